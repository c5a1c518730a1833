//! Apply: what `dismatch fix` does, with a look at the edit in between, and a way back.

use std::sync::Mutex;

use dismatch_owl::Error;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{edits, locked};
use crate::project::Project;
use crate::repairs::Repairs;
use crate::repairs::found::{Found, Wanted};
use crate::repairs::writing::Written;

/// Each step back keeps two copies of its files in memory.
const MOST_UNDOS: usize = 10;

/// Names a preview, and later the edit that was made from it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct EditId(u64);

struct Preview {
    project: Project,
    repairs: Repairs,
}

#[derive(Default)]
struct Desk {
    /// The id of the latest preview. Only that one can be applied.
    last: EditId,
    preview: Option<Preview>,
    /// The oldest first.
    applied: Vec<(EditId, Written)>,
}

#[derive(Default)]
pub(super) struct Applier {
    /// Held while files are replaced.
    desk: Mutex<Desk>,
    /// What the last of the applied edits is, for those who must not wait.
    undoable: Mutex<Value>,
}

impl Applier {
    pub(super) fn undoable(&self) -> Value {
        locked(&self.undoable).clone()
    }

    /// Plans all accepted fixes as `dismatch fix` does.
    pub(super) fn preview(&self, project: Project) -> Result<Value, Error> {
        let found = Found::new(&project, &Wanted::default())?;
        let repairs = Repairs::plan(&project, found.tasks(&project));
        // A plan that was cut short must not take the place of one that a page is showing.
        if project.stop.is_due() {
            return Err(Error::new("review", "the preview was cancelled"));
        }
        let mut answer = edits::described(&project, &repairs.draft, &found.lost);
        answer["files"] = repairs.draft.paths().into();
        let mut desk = locked(&self.desk);
        desk.last = EditId(desk.last.0 + 1);
        desk.preview = Some(Preview { project, repairs });
        answer["edit"] = json!(desk.last);
        answer["is_partial"] = found.is_partial.into();
        Ok(answer)
    }

    /// Writes just what the preview showed.
    pub(super) fn apply(&self, edit: EditId) -> Result<Value, Error> {
        let mut desk = locked(&self.desk);
        let is_latest = desk.last == edit;
        let Some(Preview { project, repairs }) = desk.preview.take_if(|_| is_latest) else {
            return Err(Error::new("review", "this preview is out of date").with_help("no file was changed"));
        };
        let written = repairs.write(&project, &mut |_| {})?;
        let answer = json!({ "edited": written.paths() });
        if desk.applied.len() == MOST_UNDOS {
            desk.applied.remove(0);
        }
        desk.applied.push((edit, written));
        self.publish(&desk);
        Ok(answer)
    }

    pub(super) fn undo(&self, edit: EditId) -> Result<Value, Error> {
        let mut desk = locked(&self.desk);
        let Some((_, written)) = desk.applied.last().filter(|last| last.0 == edit) else {
            return Err(Error::new("review", "these are not the last fixes that were applied")
                .with_help("no file was changed"));
        };
        written.undo()?;
        let answer = json!({ "edited": written.paths() });
        desk.applied.pop();
        self.publish(&desk);
        Ok(answer)
    }

    fn publish(&self, desk: &Desk) {
        let last =
            desk.applied.last().map(|(edit, written)| json!({ "edit": edit, "files": written.paths() }));
        *locked(&self.undoable) = last.into();
    }
}
