//! Keeps the project and its findings in step with the files.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use dismatch_check::{BaselineEntry, Finding, Report, Rule};
use dismatch_owl::Error;
use serde::{Deserialize, Serialize};

use super::locked;
use super::stamps::Stamps;
use crate::arguments::Review;
use crate::project::Project;
use crate::repairs::jobs::{self, Job};

/// More accepted definitions than this come from a review of their own, and not from questions. To solve each again
/// would take long, and Apply lists them in any case.
const MOST_ADDED_DEFINITIONS: usize = 25;

/// What is reviewed.
#[derive(Clone, Copy)]
enum Subject {
    Findings,
    Definitions,
    Matches,
}

impl Subject {
    /// Whether the finding of an accepted entry belongs in the list, although the check has not found it.
    fn may_add(self, entry: &BaselineEntry, accepted_definitions: usize) -> bool {
        match self {
            Self::Findings if is_definition(entry) => accepted_definitions <= MOST_ADDED_DEFINITIONS,
            Self::Findings => !entry.choice.is_empty(),
            Self::Definitions => is_definition(entry),
            Self::Matches => false,
        }
    }
}

fn is_definition(entry: &BaselineEntry) -> bool {
    entry.rule == Rule::DefinableClass.name()
}

/// Counts the times that files were read.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Version(u64);

#[derive(Clone)]
pub(super) struct Reading {
    pub(super) project: Project,
    pub(super) version: Version,
}

/// The findings of one reading. They can be fixed only in its project, whose ids they hold.
pub(super) struct Checked {
    pub(super) reading: Reading,
    pub(super) report: Report,
}

/// What can be had without waiting.
#[derive(Clone)]
pub(super) struct Latest {
    pub(super) reading: Reading,
    pub(super) checked: Arc<Checked>,
    /// Whether the files are being read again.
    pub(super) is_reading: bool,
    /// Why the files as they are now cannot be read.
    pub(super) trouble: Option<String>,
}

/// Which files a reading rests on.
struct Watch {
    /// A change to one of these needs a new classification.
    sources: Stamps,
    lists: Stamps,
}

impl Watch {
    fn of(project: &Project) -> Self {
        let parts = project.ontology().files().iter().map(|file| Path::new(&file.name));
        let mut sources = Stamps::of(parts.chain(project.extras.path.as_deref()));
        let lists = Stamps::of(project.list_paths());
        if project.first_changed().is_some() {
            sources.mark_as_changed();
        }
        Self { sources, lists }
    }
}

pub(super) struct Follower {
    subject: Subject,
    /// Held while files are read.
    watch: Mutex<Watch>,
    /// Whether a new check is wanted, even if no file seems to have changed.
    wants_check: AtomicBool,
    /// Held during a check.
    checking: Mutex<()>,
    latest: Mutex<Latest>,
    /// By id, each finding that a page may have seen. A decision on it is saved even if it has gone since.
    shown: Mutex<HashMap<String, Arc<Finding>>>,
}

impl Follower {
    pub(super) fn open(arguments: &Review) -> Result<Self, Error> {
        let subject = match arguments {
            Review { definitions: true, .. } => Subject::Definitions,
            Review { against, .. } if !against.is_empty() => Subject::Matches,
            _ => Subject::Findings,
        };
        let project = Project::open(&arguments.selection, &arguments.against)?;
        let watch = Watch::of(&project);
        let reading = Reading { project, version: Version(1) };
        let checked = Arc::new(check(reading.clone(), subject)?);
        let follower = Self {
            subject,
            watch: Mutex::new(watch),
            wants_check: AtomicBool::default(),
            checking: Mutex::default(),
            latest: Mutex::new(Latest {
                reading,
                checked: checked.clone(),
                is_reading: false,
                trouble: None,
            }),
            shown: Mutex::default(),
        };
        follower.remember(&checked.report);
        Ok(follower)
    }

    pub(super) fn latest(&self) -> Latest {
        locked(&self.latest).clone()
    }

    pub(super) fn remember(&self, report: &Report) {
        let each = report.findings.iter().map(|finding| (finding.id.clone(), Arc::new(finding.clone())));
        let copies: Vec<_> = each.collect();
        locked(&self.shown).extend(copies);
    }

    pub(super) fn shown(&self, id: &str) -> Option<Arc<Finding>> {
        locked(&self.shown).get(id).cloned()
    }

    pub(super) fn note_new_sources(&self) {
        locked(&self.watch).sources.mark_as_changed();
    }

    /// Has the lists read and the check run again. This does not wait.
    pub(super) fn check_again(&self) {
        self.wants_check.store(true, Ordering::SeqCst);
    }

    /// The project as it is on disk now. This waits for whatever has to be read again.
    pub(super) fn reading(&self) -> Result<Reading, Error> {
        let mut watch = locked(&self.watch);
        let has_new_sources = watch.sources.renew();
        let wants_check = self.wants_check.swap(false, Ordering::SeqCst);
        let has_new_lists = watch.lists.renew() || wants_check;
        if has_new_sources || has_new_lists {
            let Latest { reading, trouble, .. } = self.latest();
            locked(&self.latest).is_reading = true;
            let project = if has_new_sources || trouble.is_some() {
                reading.project.reopened().inspect(|project| *watch = Watch::of(project))
            } else {
                reading.project.with_current_lists()
            };
            let mut latest = locked(&self.latest);
            latest.is_reading = false;
            latest.trouble = project.as_ref().err().map(Error::to_string);
            if let Ok(project) = project {
                latest.reading = Reading { project, version: Version(reading.version.0 + 1) };
            }
        }
        match self.latest() {
            Latest { trouble: Some(trouble), .. } => {
                Err(Error::new("review", format!("the files cannot be read as they are now: {trouble}")))
            }
            latest => Ok(latest.reading),
        }
    }

    /// The findings of the files as they are now. This waits for a check, if one is needed.
    pub(super) fn checked(&self) -> Result<Arc<Checked>, Error> {
        let _turn = locked(&self.checking);
        let reading = self.reading()?;
        let last = self.latest().checked;
        if last.reading.version == reading.version {
            return Ok(last);
        }
        let checked = Arc::new(check(reading, self.subject)?);
        self.remember(&checked.report);
        locked(&self.latest).checked = checked.clone();
        Ok(checked)
    }
}

/// With the decided findings, also those that only a question led to.
fn check(reading: Reading, subject: Subject) -> Result<Checked, Error> {
    let project = &reading.project;
    let baseline = project.baseline.read()?;
    let options = match subject {
        Subject::Definitions => project.options_for_definitions(),
        Subject::Findings | Subject::Matches => project.options(),
    };
    let mut report = project.session.check_reviewed(&options, &baseline);
    let definitions =
        baseline.entries().filter(|entry| jobs::asks_for_fix(entry) && is_definition(entry)).count();
    let (chosen, _) =
        jobs::accepted(project, &baseline, &report, |entry| subject.may_add(entry, definitions));
    for Job { finding, .. } in chosen {
        match report.findings.iter_mut().find(|known| known.id == finding.id) {
            Some(known) => *known = finding,
            None => report.findings.push(finding),
        }
    }
    Ok(Checked { reading, report })
}
