//! From repairs to edited files, for `fix` and for the review page.

pub(crate) mod account;
pub(crate) mod jobs;

use std::path::Path;

use dismatch_check::Repair;
use dismatch_edit::{Edited, Outcome, Request, Snapshot};
use dismatch_owl::{Error, ErrorKind, Ontology};

use self::account::{Account, Made};
use crate::output::{self, Staged};
use crate::paths;
use crate::project::Project;

/// A repair that is asked for.
pub(crate) struct Task {
    /// The file and line that it is about.
    pub(crate) place: String,
    /// Where there is none, what a curator has to do.
    pub(crate) repair: Result<Repair, String>,
    /// Whether a curator chose just this one.
    pub(crate) is_chosen: bool,
    /// The id of the baseline's entry that it settles.
    pub(crate) entry: Option<String>,
}

/// What becomes of some tasks. Each has a line that says what is, or would have to be, done.
#[derive(Default)]
pub(crate) struct Repairs {
    files: Vec<Edited>,
    pub(crate) account: Account,
    pub(crate) by_hand: Vec<String>,
    settled_entries: Vec<String>,
}

fn untouched(error: Error) -> Error {
    error.with_help("no file was changed")
}

fn stage(file: &Edited) -> Result<Staged, Error> {
    let staged = output::stage(Some(&file.path), |out| out.write_all(&file.bytes)).map_err(untouched)?;
    if staged.keeps_owner() {
        return Ok(staged);
    }
    let error =
        Error::new(file.path.display().to_string(), "the edited file could not keep its owner and group");
    Err(error
        .of_kind(ErrorKind::Io)
        .with_help("no file was changed; run this as the file's owner, or use --diff"))
}

impl Repairs {
    pub(crate) fn plan(project: &Project, tasks: Vec<Task>) -> Self {
        let mut repairs = Self::default();
        let mut jobs = Vec::new();
        let mut planned = Vec::new();
        for Task { place, repair, is_chosen, entry } in tasks {
            match repair {
                Ok(Repair { fixes, instruction }) => {
                    jobs.push(dismatch_edit::Job { fixes, is_chosen });
                    planned.push((format!("{place}: {instruction}"), entry));
                }
                Err(advice) => repairs.by_hand.push(format!("{place}: {advice}")),
            }
        }
        let options = project.options();
        // What an edit does to the files has nothing to do with the vocabularies.
        let mut loading = project.extras.loading.clone();
        loading.vocabularies.clear();
        let plan = dismatch_edit::plan(&Request {
            ontology: project.session.ontology(),
            reasoner: project.session.reasoner(),
            snapshot: &project.snapshot,
            own: &project.own,
            is_writable: &|name| output::is_writable(Path::new(name)),
            load: &|files: &Snapshot| Ontology::load_from(files, &project.selection.inputs, &loading),
            constraints: &options.constraints,
            budget: &options.budget,
            jobs: &jobs,
        });
        for ((line, entry), outcome) in planned.into_iter().zip(plan.outcomes) {
            match outcome {
                Outcome::ByHand(reason) => {
                    repairs.by_hand.push(format!("{line}. It was left, because {reason}."))
                }
                Outcome::Made { remarks, gains } => {
                    repairs.account.made.push(Made { line, remarks, gains });
                    repairs.settled_entries.extend(entry);
                }
            }
        }
        repairs.account.joint_gains = plan.joint_gains;
        repairs.files = plan.files;
        repairs
    }

    /// A patch whose paths count from the top of the repository, or else from the current folder.
    pub(crate) fn diff(&self) -> Vec<u8> {
        let each = self.files.iter().map(|file| {
            let path = paths::in_repository(&file.path);
            file.diff(&path.unwrap_or_else(|| paths::relative(&file.path, Path::new("."))))
        });
        each.collect::<Vec<_>>().concat()
    }

    /// Replaces the files, and tells `done` of each at once, so that a run which is cut short has said which are new.
    pub(crate) fn write(&self, project: &Project, done: &mut dyn FnMut(&Edited)) -> Result<(), Error> {
        let staged = self.files.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = project.snapshot.first_changed().filter(|_| !staged.is_empty()) {
            return Err(untouched(
                Error::new(path.display().to_string(), "the file has changed since it was read")
                    .of_kind(ErrorKind::Io),
            ));
        }
        for (at, file) in staged.into_iter().enumerate() {
            let names = |files: &[Edited]| {
                files.iter().map(|file| file.path.display().to_string()).collect::<Vec<_>>().join(", ")
            };
            file.commit().map_err(|error| match self.files.split_at(at) {
                ([], _) => untouched(error),
                (new, old) => {
                    error.with_help(format!("edited: {}; left as they were: {}", names(new), names(old)))
                }
            })?;
            done(&self.files[at]);
        }
        project.change_baseline(|baseline| self.settled_entries.iter().for_each(|id| baseline.remove(id)))
    }
}
