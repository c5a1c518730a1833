//! Differences between labels that an ontology makes again and again, and so on purpose.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use rustc_hash::FxHashMap;

use super::lexicon::{Lexicon, Word};

/// A difference that this many pairs of labels show is a convention.
const LEAST_PAIRS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Difference {
    /// One label is the other with this word added.
    Added(Word),
    /// One label is the plural of the other.
    Plural,
}

pub(super) struct Conventions(FxHashMap<Difference, usize>);

pub(super) fn is_plural_pair(ontology: &Ontology, a: ClassId, b: ClassId) -> bool {
    let [a, b] = [a, b].map(|class| ontology.class(class).label());
    a.strip_suffix('s') == Some(b) || b.strip_suffix('s') == Some(a)
}

impl Conventions {
    pub(super) fn new(ontology: &Ontology, lexicon: &Lexicon) -> Self {
        let (mut bearers, mut counts) = (FxHashMap::default(), FxHashMap::default());
        for class in ontology.classes() {
            if bearers
                .insert(lexicon.label(class), class)
                .is_some_and(|other| is_plural_pair(ontology, class, other))
            {
                *counts.entry(Difference::Plural).or_default() += 1;
            }
        }
        let mut shortened = Vec::new();
        for label in bearers.keys().filter(|label| label.len() > 1) {
            for (at, &word) in label.iter().enumerate() {
                shortened.clear();
                shortened.extend(label[..at].iter().chain(&label[at + 1..]));
                if bearers.contains_key(&shortened[..]) {
                    *counts.entry(Difference::Added(word)).or_default() += 1;
                }
            }
        }
        Self(counts)
    }

    /// How many pairs of labels differ so, if that is enough for a convention.
    pub(super) fn pairs_with(&self, difference: Difference) -> Option<usize> {
        self.0.get(&difference).copied().filter(|&pairs| pairs >= LEAST_PAIRS)
    }
}
