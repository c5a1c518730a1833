//! What becomes of one annotation of a class that is merged or renamed.

use std::collections::BTreeSet;

use dismatch_owl::{AnnotationUse, Ontology};
use rustc_hash::FxHashMap;

use crate::fact::{Fact, Note};
use crate::intent::Intent;
use crate::job::JobId;
use crate::sources::{FileId, Sources};
use crate::vocabulary::EDITOR_PREFERRED_TERM;

#[derive(Clone)]
pub(crate) struct NoteEdit {
    pub(crate) job: JobId,
    pub(crate) here: Here,
    /// Where else it is to be said, with its own annotations.
    pub(crate) copy: Option<Destination>,
}

/// What becomes of an annotation in its present place.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Here {
    Stays,
    Goes,
    MarkedObsolete,
    Reworded(String),
}

#[derive(Clone)]
pub(crate) struct Destination {
    pub(crate) subject: String,
    pub(crate) property: String,
}

/// Whether a property gives the name by which a class is shown.
pub(crate) fn is_label(ontology: &Ontology, property: &str) -> bool {
    property == EDITOR_PREFERRED_TERM || ontology.annotation_use(property) == Some(AnnotationUse::Label)
}

pub(crate) fn is_synonym(ontology: &Ontology, property: &str) -> bool {
    let usage = ontology.annotation_use(property);
    property != EDITOR_PREFERRED_TERM
        && matches!(usage, Some(AnnotationUse::ExactSynonym | AnnotationUse::OtherSynonym))
}

/// An annotation, and the file in which it stands.
#[derive(Clone, Copy)]
pub(super) struct Placed<'s> {
    pub(super) file: FileId,
    pub(super) fact: &'s Fact,
    pub(super) note: Note<'s>,
}

/// The annotations of the classes whose names are at stake, and what is decided about them.
pub(super) struct NoteEdits<'s> {
    pub(super) sources: &'s Sources<'s>,
    by_subject: FxHashMap<&'s str, BTreeSet<(&'s Fact, FileId)>>,
    edits: FxHashMap<(FileId, &'s Fact), NoteEdit>,
    /// What the user is told about the decisions.
    pub(super) remarks: Vec<(JobId, String)>,
}

impl<'s> NoteEdits<'s> {
    pub(super) fn new(sources: &'s Sources<'s>, intent: &'s Intent<'_>) -> Self {
        let merged = intent.merges.iter().flat_map(|merge| [merge.loser, merge.named_survivor]);
        let classes = merged.chain(intent.name_changes.iter().map(|change| change.class));
        let mut by_subject: FxHashMap<_, _> =
            classes.map(|class| (intent.iri(class), BTreeSet::new())).collect();
        for (file, record) in sources.records() {
            if let Some(notes) = record.fact.as_note().and_then(|note| by_subject.get_mut(note.subject)) {
                notes.insert((&record.fact, file));
            }
        }
        Self { sources, by_subject, edits: FxHashMap::default(), remarks: Vec::new() }
    }

    /// The annotations of a class in all files, in an order that does not depend on theirs.
    pub(super) fn notes_of(&self, iri: &str) -> Vec<Placed<'s>> {
        let notes = self.by_subject.get(iri).into_iter().flatten();
        notes.filter_map(|&(fact, file)| Some(Placed { file, fact, note: fact.as_note()? })).collect()
    }

    pub(super) fn decide(&mut self, placed: Placed<'s>, edit: NoteEdit) {
        self.edits.insert((placed.file, placed.fact), edit);
    }

    pub(super) fn get(&self, file: FileId, fact: &'s Fact) -> Option<&NoteEdit> {
        if self.edits.is_empty() { None } else { self.edits.get(&(file, fact)) }
    }
}
