//! Reads the edited files again, and refuses an edit that is not just what was meant.
//!
//! The three checks use nothing of how the edit was made.

mod conservation;
pub(crate) mod meaning;
mod quality;

use std::collections::BTreeMap;

use dismatch_owl::Source;
use rayon::prelude::*;

use self::meaning::Closure;
use crate::diff::Edited;
use crate::expectation::Expectation;
use crate::intent::Intent;
use crate::inventory::Inventory;
use crate::job::{JobId, Objection, Objections, Request};
use crate::sources::{FileId, Sources};

/// What an edit turned out to do.
pub(crate) struct Verified {
    /// What the user is told about each job, beside what was expected.
    pub(crate) remarks: Vec<(JobId, String)>,
    /// What follows now, if that may have changed.
    pub(crate) closure: Option<Closure>,
}

fn unreadable(cause: &str) -> Objections {
    Objection::to_all(format!("the edited text cannot be read: {cause}"))
}

fn inventory(sources: &Sources<'_>, edited: &Edited) -> Result<Inventory, Objections> {
    let source =
        Source::from_bytes("", edited.bytes.to_vec()).map_err(|cause| unreadable(cause.message()))?;
    Inventory::of(&source, &sources.focus).map_err(|cause| unreadable(&cause))
}

fn statements(
    sources: &Sources<'_>,
    intent: &Intent<'_>,
    expectation: &Expectation<'_>,
    edited: &BTreeMap<FileId, Edited>,
) -> Result<Vec<(JobId, String)>, Objections> {
    let inventories = edited.par_iter().map(|(&id, file)| Ok((id, inventory(sources, file)?)));
    let inventories: BTreeMap<_, _> = inventories.collect::<Result<_, Objections>>()?;
    let mut remarks = Vec::new();
    for (id, after) in &inventories {
        remarks.extend(conservation::compare(intent, &sources.files[id], &expectation.files[id], after)?);
    }
    quality::compare(intent, sources, &inventories).map(|()| remarks)
}

pub(crate) fn verify(
    request: &Request<'_>,
    sources: &Sources<'_>,
    intent: &Intent<'_>,
    expectation: &Expectation<'_>,
    edited: &BTreeMap<FileId, Edited>,
) -> Result<Verified, Objections> {
    let meaning = || {
        let snapshot =
            request.snapshot.with(edited.values().map(|file| (file.path.clone(), file.bytes.clone())));
        let ontology = (request.load)(&snapshot).map_err(|cause| unreadable(cause.message()))?;
        let closure = meaning::compare(request, intent, &ontology);
        // Freeing an ontology takes a while, and nobody need wait for it.
        rayon::spawn(move || drop(ontology));
        closure
    };
    let (closure, remarks) = rayon::join(meaning, || statements(sources, intent, expectation, edited));
    Ok(Verified { remarks: remarks?, closure: closure? })
}
