//! Replaces the ontology's files and the baseline together, and takes that back.

use std::path::Path;

use dismatch_check::{Baseline, BaselineEntry};
use dismatch_edit::Edited;
use dismatch_owl::{Error, ErrorKind};

use super::{Repairs, names};
use crate::baseline_file::{BaselineEdit, BaselineFile};
use crate::output::{self, Staged};
use crate::project::Project;

/// What is needed to put the files back.
pub(crate) struct Written {
    /// The edits that lead from the new files to the old ones.
    reversals: Vec<Edited>,
    baseline: BaselineFile,
    settled_entries: Vec<BaselineEntry>,
}

fn refusal(path: &Path, message: &str) -> Error {
    untouched(Error::new(path.display().to_string(), message).of_kind(ErrorKind::Io))
}

fn untouched(error: Error) -> Error {
    error.with_help("no file was changed")
}

fn stage(file: &Edited) -> Result<Staged, Error> {
    if !output::is_writable(&file.path) {
        return Err(refusal(&file.path, "the file is read-only or gone"));
    }
    let staged = output::stage(Some(&file.path), |out| out.write_all(&file.bytes)).map_err(untouched)?;
    if staged.keeps_owner() {
        return Ok(staged);
    }
    Err(refusal(&file.path, "the edited file could not keep its owner and group")
        .with_help("no file was changed; run this as the file's owner, or use --diff"))
}

/// Tells `done` of each file at once, so that a run which is cut short has said which are new.
fn commit(
    files: &[Edited],
    staged: Vec<Staged>,
    edit: BaselineEdit<'_>,
    done: &mut dyn FnMut(&Edited),
) -> Result<(), Error> {
    let staged_baseline = edit.stage().map_err(untouched)?;
    for (at, file) in staged.into_iter().enumerate() {
        file.commit().map_err(|error| match files.split_at(at) {
            ([], _) => untouched(error),
            (new, old) => error.with_help(format!(
                "edited: {}; left as they were: {}",
                names(new).join(", "),
                names(old).join(", ")
            )),
        })?;
        done(&files[at]);
    }
    staged_baseline.map_or(Ok(()), Staged::commit)
}

/// The entry as the baseline has it now, if at most its note has changed.
fn unchanged(baseline: &Baseline, planned: &BaselineEntry) -> Option<BaselineEntry> {
    let current = baseline.entry(&planned.id)?;
    let mut expected = planned.clone();
    expected.note.clone_from(&current.note);
    (expected == *current).then_some(expected)
}

impl Repairs {
    /// Replaces the files, unless anything that the plan rests on has changed since it was read.
    pub(crate) fn write(&self, project: &Project, done: &mut dyn FnMut(&Edited)) -> Result<Written, Error> {
        let files = &self.draft.files;
        let staged = files.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = project.first_changed().filter(|_| !staged.is_empty()) {
            return Err(refusal(&path, "the file has changed since it was read"));
        }
        let mut edit = project.baseline.edit()?;
        let mut settled_entries = Vec::new();
        for planned in self.draft.account.made.iter().filter_map(|made| made.entry.as_ref()) {
            let Some(entry) = unchanged(&edit.baseline, planned) else {
                let message = format!("a decision has changed since it was read: {}", planned.message);
                return Err(refusal(&project.baseline.path, &message));
            };
            edit.baseline.remove(&entry.id);
            settled_entries.push(entry);
        }
        commit(files, staged, edit, done)?;
        let reversals = files.iter().map(Edited::reversed).collect();
        Ok(Written { reversals, baseline: project.baseline.clone(), settled_entries })
    }
}

impl Written {
    pub(crate) fn paths(&self) -> Vec<String> {
        names(&self.reversals)
    }

    /// Puts the files back, and the entries that the repairs had settled.
    pub(crate) fn undo(&self) -> Result<(), Error> {
        let staged = self.reversals.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
        if let Some(file) = self.reversals.iter().find(|file| !file.fits_the_disk()) {
            let message = "the file has changed since the fixes were applied, and that change would be lost";
            return Err(refusal(&file.path, message));
        }
        let mut edit = self.baseline.edit()?;
        for entry in &self.settled_entries {
            edit.baseline.restore(entry.clone());
        }
        commit(&self.reversals, staged, edit, &mut |_| {})
    }
}
