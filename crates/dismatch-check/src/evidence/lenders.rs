//! The words of the names that the vocabularies lend.

use std::ops::Range;

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_words::{Vocabulary, Word};

use super::namesakes::is_short_form;
use super::rewordings::kinds::Entry;
use super::rewordings::names::Names;

/// Each name with the position of its entry. Those of one entry stand together, with its label first.
#[derive(Default)]
pub(super) struct Lenders {
    text: Vec<Word>,
    names: Vec<(usize, Range<usize>)>,
    in_references: Vec<(usize, Range<usize>)>,
}

/// Whether a class lends its names too, because it comes with an import of the user's ontology.
pub(super) fn is_imported(ontology: &Ontology, class: ClassId) -> bool {
    let origin = ontology.class(class).origin;
    origin.is_some_and(|origin| ontology.files()[origin.file as usize].imported)
        && ontology.other_with(class).is_none()
}

/// Some sources have names where others have numbers, as in `ncithesaurus:Nasal_Cavity`.
fn name_in(reference: &str) -> Option<&str> {
    let end = reference.rsplit([':', '/', '#']).next()?;
    (end.contains(char::is_lowercase) && end.chars().all(|c| c.is_alphabetic() || "_-".contains(c)))
        .then_some(end)
}

impl Lenders {
    pub(super) fn read(ontology: &Ontology, vocabulary: &mut Vocabulary) -> Self {
        let mut lenders = Self::default();
        let mut words_of = |name: &str| {
            let start = lenders.text.len();
            vocabulary.read_name(name, &mut lenders.text);
            start..lenders.text.len()
        };
        for (position, entity) in ontology.vocabulary_entries().iter().enumerate() {
            for name in entity.names.iter().filter(|name| !is_short_form(name)) {
                lenders.names.push((position, words_of(&name.text)));
            }
            for name in entity.cross_references.iter().filter_map(|reference| name_in(reference)) {
                lenders.in_references.push((position, words_of(name)));
            }
        }
        lenders
    }

    /// The names of each entry.
    pub(super) fn concepts(&self) -> impl Iterator<Item = impl Iterator<Item = &[Word]>> + Clone {
        let entries = Vec::from_iter(self.names.chunk_by(|a, b| a.0 == b.0)).into_iter();
        entries.map(|names| names.iter().map(|(_, words)| &self.text[words.clone()]))
    }

    /// Without any of the ontology's own.
    pub(super) fn names(&self, ontology: &Ontology) -> Names<'_> {
        let worded = |names: &[(usize, Range<usize>)]| {
            names
                .iter()
                .map(|(position, words)| (Entry::Vocabulary(*position), &self.text[words.clone()]))
                .collect()
        };
        Names {
            lenders: ontology.vocabulary_count(),
            labels: Vec::new(),
            synonyms: Vec::new(),
            lent: worded(&self.names),
            lent_by_reference: worded(&self.in_references),
        }
    }
}
