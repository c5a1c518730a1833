//! The baseline on disk, which a curator, a review page and a fix may all be changing.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use dismatch_check::Baseline;
use dismatch_owl::{Error, Source};

use crate::arguments::Selection;
use crate::config::Extras;
use crate::output::{self, Staged};

/// Held from reading the file to replacing it, so that no change is lost to another.
static EDITING: Mutex<()> = Mutex::new(());

/// It need not exist yet.
#[derive(Clone)]
pub(crate) struct BaselineFile {
    pub(crate) path: PathBuf,
}

/// The baseline, taken out to be changed. All other changes wait for this one, so it must be short.
pub(crate) struct BaselineEdit<'f> {
    pub(crate) baseline: Baseline,
    file: &'f BaselineFile,
    text_before: String,
    _turn: MutexGuard<'static, ()>,
}

impl BaselineFile {
    /// The one that an option names, or else the configuration's.
    pub(crate) fn chosen(selection: &Selection, extras: &Extras) -> Self {
        Self { path: selection.baseline.as_ref().unwrap_or(&extras.baseline).clone() }
    }

    /// As it is on disk now. A missing file is an empty baseline.
    pub(crate) fn read(&self) -> Result<Baseline, Error> {
        if self.path.exists() { self.read_existing() } else { Ok(Baseline::default()) }
    }

    pub(crate) fn read_existing(&self) -> Result<Baseline, Error> {
        Baseline::parse(&Source::open(&self.path)?)
    }

    pub(crate) fn edit(&self) -> Result<BaselineEdit<'_>, Error> {
        let turn = EDITING.lock().unwrap_or_else(PoisonError::into_inner);
        let baseline = self.read()?;
        Ok(BaselineEdit { text_before: baseline.to_json(), baseline, file: self, _turn: turn })
    }
}

impl BaselineEdit<'_> {
    /// The new file, unless nothing has changed.
    pub(crate) fn stage(&self) -> Result<Option<Staged>, Error> {
        let text = self.baseline.to_json();
        if text == self.text_before {
            return Ok(None);
        }
        output::stage(Some(&self.file.path), |out| out.write_all(text.as_bytes())).map(Some)
    }

    pub(crate) fn save(self) -> Result<(), Error> {
        self.stage()?.map_or(Ok(()), Staged::commit)
    }
}
