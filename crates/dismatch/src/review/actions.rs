//! What the live page can ask for.

use std::sync::Mutex;

use dismatch_check::{Stop, Verdict};
use dismatch_owl::Error;
use serde::Deserialize;
use serde_json::{Value, json};

use super::applying::{Applier, EditId};
use super::following::Follower;
use super::questions::{self, Term};
use super::saving::{Numbered, PageId, Receipts};
use super::status::{self, Known};
use super::{constraints, edits, locked};
use crate::project::Project;

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Action {
    Poll {
        page: PageId,
        #[serde(default)]
        known: Known,
    },
    Save {
        page: PageId,
        changes: Vec<Numbered>,
    },
    Constrain {
        text: String,
        #[serde(default)]
        wording: String,
    },
    Unconstrain {
        text: String,
    },
    Check,
    Ask {
        classes: Vec<String>,
        #[serde(default)]
        variables: Vec<String>,
    },
    Lookup {
        term: Term,
    },
    Complete {
        text: String,
    },
    Uses {
        class: String,
    },
    Mappings,
    /// What this verdict on these findings would do.
    Foresee {
        ids: Vec<String>,
        verdict: Verdict,
    },
    Preview,
    Apply {
        edit: EditId,
    },
    Undo {
        edit: EditId,
    },
}

/// All that the requests share.
pub(super) struct Review {
    pub(super) follower: Follower,
    receipts: Receipts,
    applier: Applier,
    /// A curator who moves fast asks for more edits than can be drafted. Those that wait here can be dropped unmade.
    drafting: Mutex<()>,
}

impl Review {
    pub(super) fn new(follower: Follower) -> Self {
        Self {
            follower,
            receipts: Receipts::default(),
            applier: Applier::default(),
            drafting: Mutex::default(),
        }
    }

    /// `stop` is requested when nobody waits for the answer any more. It ends reasoning, and never a write.
    pub(super) fn act(&self, action: Action, stop: &Stop) -> Result<Value, Error> {
        let follower = &self.follower;
        let loaded = || follower.latest().reading.project;
        let current = || follower.reading().map(|reading| stopped_by(reading.project, stop));
        match action {
            Action::Poll { page, known } => {
                // This is read first, so that the decisions below have at least the changes that it confirms.
                let saved = self.receipts.last_saved(&page);
                let mut status = status::of(follower, &known);
                status["saved"] = saved.into();
                status["undoable"] = self.applier.undoable();
                Ok(status)
            }
            Action::Save { page, changes } => {
                Ok(json!({ "saved": self.receipts.save(follower, page, &changes)? }))
            }
            Action::Constrain { text, wording } => {
                constraints::add(&loaded(), &text, &wording)?;
                self.read_lists()
            }
            Action::Unconstrain { text } => {
                constraints::remove(&loaded(), &text)?;
                self.read_lists()
            }
            Action::Check => self.read_lists(),
            Action::Ask { classes, variables } => questions::ask(follower, &current()?, &classes, &variables),
            Action::Lookup { term } => questions::look_up(&current()?, &term),
            Action::Complete { text } => Ok(questions::completions(&loaded(), &text)),
            Action::Uses { class } => questions::uses_of(&loaded(), &class),
            Action::Mappings => questions::mappings(&follower.latest().checked),
            Action::Foresee { ids, verdict } => self.foresee(&ids, &verdict, stop),
            Action::Preview => {
                if current()?.first_changed().is_some() {
                    follower.note_new_sources();
                }
                self.applier.preview(current()?)
            }
            Action::Apply { edit } => self.applier.apply(edit).inspect(|_| follower.note_new_sources()),
            Action::Undo { edit } => self.applier.undo(edit).inspect(|_| follower.note_new_sources()),
        }
    }

    /// The check that follows is not waited for, so that the next solution can be shown at once.
    fn read_lists(&self) -> Result<Value, Error> {
        self.follower.check_again();
        self.follower.reading().map(|_| json!({}))
    }

    fn foresee(&self, ids: &[String], verdict: &Verdict, stop: &Stop) -> Result<Value, Error> {
        let _turn = locked(&self.drafting);
        let checked = self.follower.checked()?;
        if stop.is_due() {
            return Ok(Value::Null);
        }
        let project = stopped_by(checked.reading.project.clone(), stop);
        Ok(edits::foreseen(&self.follower, &project, &checked.report, ids, verdict))
    }
}

fn stopped_by(mut project: Project, stop: &Stop) -> Project {
    project.stop = stop.clone();
    project
}
