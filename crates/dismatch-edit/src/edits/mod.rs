//! Changes the text of one file, in steps that each do one kind of thing.

mod define;
mod draft;
mod join;
mod relocate;
mod tidy;

use dismatch_el::Stop;

use self::draft::Draft;
use crate::expectation::FileChanges;
use crate::focus::Focus;
use crate::intent::Intent;
use crate::job::Objections;
use crate::sources::{Editable, FileId};

/// The file that is edited.
pub(crate) struct Target<'t> {
    pub(crate) id: FileId,
    pub(crate) name: &'t str,
    pub(crate) file: &'t Editable,
    pub(crate) changes: &'t FileChanges<'t>,
}

pub(crate) fn edited_text(
    target: &Target<'_>,
    intent: &Intent<'_>,
    focus: &Focus,
    stop: &Stop,
) -> Result<String, Objections> {
    let mut draft = Draft::new(target.name, target.file, intent.ontology, focus, stop);
    // A definition copies the spelling of its names from the file, so it is written before any axiom is removed.
    define::edit(&mut draft, intent, target.id)?;
    tidy::edit(&mut draft, intent, target.id)?;
    relocate::edit(&mut draft, intent, target.changes)?;
    join::edit(&mut draft, target.changes)?;
    Ok(draft.text.into_owned())
}
