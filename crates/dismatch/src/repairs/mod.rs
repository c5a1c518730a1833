//! From repairs to edited files, for `fix` and for the review page.

pub(crate) mod account;
pub(crate) mod found;
pub(crate) mod jobs;
pub(crate) mod writing;

use std::path::Path;

use dismatch_check::{BaselineEntry, Repair};
use dismatch_edit::{Edited, Outcome, Plan, Request, Snapshot};
use dismatch_owl::Ontology;

use self::account::{Account, Kind, Left, Made, Merge};
use crate::project::Project;
use crate::{output, paths};

/// A repair that is asked for.
pub(crate) struct Task {
    /// The file and line that it is about.
    pub(crate) place: String,
    /// Where there is none, what a curator has to do.
    pub(crate) repair: Result<Repair, String>,
    /// Whether a curator chose just this one.
    pub(crate) is_chosen: bool,
    /// The baseline's entry that it settles.
    pub(crate) entry: Option<BaselineEntry>,
}

/// What becomes of some tasks, with the files as they would be.
pub(crate) struct Draft {
    files: Vec<Edited>,
    pub(crate) account: Account,
}

/// A draft whose files have been read back and verified. Nothing else is ever written.
pub(crate) struct Repairs {
    pub(crate) draft: Draft,
}

fn names(files: &[Edited]) -> Vec<String> {
    files.iter().map(|file| file.path.display().to_string()).collect()
}

impl Repairs {
    pub(crate) fn plan(project: &Project, tasks: Vec<Task>) -> Self {
        Self { draft: Draft::by(dismatch_edit::plan, project, tasks) }
    }
}

impl Draft {
    pub(crate) fn new(project: &Project, tasks: Vec<Task>) -> Self {
        Self::by(dismatch_edit::draft, project, tasks)
    }

    fn by(planner: fn(&Request<'_>) -> Plan, project: &Project, tasks: Vec<Task>) -> Self {
        let mut account = Account::default();
        let mut jobs = Vec::new();
        let mut planned = Vec::new();
        for Task { place, repair, is_chosen, entry } in tasks {
            match repair {
                Ok(Repair { fixes, instruction }) => {
                    let kind = Kind::of(&fixes);
                    let merge = Merge::of(&fixes);
                    planned.push(Made {
                        place,
                        instruction,
                        kind,
                        merge,
                        entry,
                        remarks: Vec::new(),
                        gains: None,
                    });
                    jobs.push(dismatch_edit::Job { fixes, is_chosen });
                }
                Err(reason) => {
                    account.by_hand.push(Left { place, instruction: None, reason, merge: None, entry })
                }
            }
        }
        let options = project.options();
        // What an edit does to the files has nothing to do with the vocabularies.
        let mut loading = project.extras.loading.clone();
        loading.vocabularies.clear();
        let plan = planner(&Request {
            ontology: project.ontology(),
            reasoner: project.session.reasoner(),
            snapshot: &project.snapshot,
            own: &project.own,
            is_writable: &|name| output::is_writable(Path::new(name)),
            load: &|files: &Snapshot| Ontology::load_from(files, &project.selection.inputs, &loading),
            constraints: &options.constraints,
            budget: &options.budget,
            jobs: &jobs,
        });
        for (made, outcome) in planned.into_iter().zip(plan.outcomes) {
            match outcome {
                Outcome::Made { remarks, gains } => account.made.push(Made { remarks, gains, ..made }),
                Outcome::ByHand(reason) => {
                    let Made { place, instruction, merge, entry, .. } = made;
                    account.by_hand.push(Left {
                        place,
                        instruction: Some(instruction),
                        reason,
                        merge,
                        entry,
                    });
                }
            }
        }
        account.joint_gains = plan.joint_gains;
        Self { files: plan.files, account }
    }

    pub(crate) fn paths(&self) -> Vec<String> {
        names(&self.files)
    }

    /// A patch whose paths count from the top of the repository, or else from the current folder.
    pub(crate) fn diff(&self) -> Vec<u8> {
        let each = self.files.iter().map(|file| {
            let path = paths::in_repository(&file.path);
            file.diff(&path.unwrap_or_else(|| paths::relative(&file.path, Path::new("."))))
        });
        each.collect::<Vec<_>>().concat()
    }
}
