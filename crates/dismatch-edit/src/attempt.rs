//! One try at making some jobs together, from what they ask for to files that have been verified.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use crate::diff::Edited;
use crate::edits::{self, Target};
use crate::expectation::{Expectation, FileChanges};
use crate::foresight::{self, trials::Trials};
use crate::gains::Gains;
use crate::intent::Intent;
use crate::job::{JobId, Objection, Objections, Request, unless};
use crate::sources::{FileId, Sources};
use crate::verify::{Verified, verify};

/// Jobs that can be made together, as far as one can tell without editing.
pub(crate) struct Attempt<'a> {
    request: &'a Request<'a>,
    sources: &'a Sources<'a>,
    intent: Intent<'a>,
    expectation: Expectation<'a>,
}

/// An attempt to which nothing has objected.
#[derive(Default)]
pub(crate) struct Success {
    pub(crate) files: Vec<Edited>,
    pub(crate) remarks: Vec<(JobId, String)>,
    pub(crate) gains: Gains,
}

impl<'a> Attempt<'a> {
    pub(crate) fn prepare(
        request: &'a Request<'a>,
        sources: &'a Sources<'a>,
        trials: &mut Trials<'_>,
        jobs: &[JobId],
    ) -> Result<Self, Objections> {
        let mut intent = Intent::of(request, jobs)?;
        foresight::examine(request, trials, &mut intent)?;
        let expectation = Expectation::new(request, sources, &intent)?;
        Ok(Self { request, sources, intent, expectation })
    }

    fn edit_file(&self, id: FileId, changes: &FileChanges<'_>) -> Result<Edited, Objections> {
        let name = self.sources.files[&id].name;
        let left_alone = |reason: &str| Objection::to_all(format!("{name} is not edited: {reason}"));
        let file = self.sources.files[&id].editable.as_ref().map_err(|reason| left_alone(reason))?;
        let text = edits::edited_text(
            &Target { id, name, file, changes },
            &self.intent,
            &self.sources.focus,
            &self.request.budget.stop,
        )?;
        let bytes = file.encoded.write(&text).map_err(left_alone)?;
        Ok(Edited { path: name.into(), bytes: Arc::new(bytes), old_bytes: file.bytes.clone() })
    }

    pub(crate) fn edit(&self) -> Result<BTreeMap<FileId, Edited>, Objections> {
        let each = self.expectation.files.par_iter().map(|(&id, changes)| (id, self.edit_file(id, changes)));
        let mut files = BTreeMap::new();
        let mut objections = Vec::new();
        for (id, result) in each.collect::<Vec<_>>() {
            match result {
                Ok(file) => _ = files.insert(id, file),
                Err(more) => objections.extend(more),
            }
        }
        unless(objections).map(|()| files)
    }

    pub(crate) fn verify(
        self,
        trials: &mut Trials<'_>,
        files: BTreeMap<FileId, Edited>,
    ) -> Result<Success, Objections> {
        let verified = verify(self.request, self.sources, &self.intent, &self.expectation, &files)?;
        self.conclude(trials, files, verified)
    }

    pub(crate) fn unverified(
        self,
        trials: &mut Trials<'_>,
        files: BTreeMap<FileId, Edited>,
    ) -> Result<Success, Objections> {
        self.conclude(trials, files, Verified { remarks: Vec::new(), closure: None })
    }

    fn conclude(
        self,
        trials: &mut Trials<'_>,
        files: BTreeMap<FileId, Edited>,
        Verified { remarks, closure }: Verified,
    ) -> Result<Success, Objections> {
        let Self { request, intent, expectation, .. } = self;
        let gains = if intent.merges.is_empty() {
            Gains::default()
        } else {
            let alone = trials.alone(&intent).map_err(Objection::out_of_budget)?;
            Gains::new(request, &intent, closure.as_ref(), alone)
        };
        let files = files.into_values().filter(|file| file.bytes != file.old_bytes).collect();
        Ok(Success { files, remarks: [expectation.remarks, remarks].concat(), gains })
    }
}

#[cfg(test)]
mod tests;
