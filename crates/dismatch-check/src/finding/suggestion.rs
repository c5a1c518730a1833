//! Verified definitions, and what adopting them would change.

use dismatch_el::{AxiomId, ClassId, TermId, Terms};

/// Two classes in the order of their IRIs.
pub(crate) type Pair = (ClassId, ClassId);

/// What adopting definitions changes between named classes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    /// New subsumptions that are not half of an equivalence.
    pub(crate) subsumptions: Vec<(ClassId, ClassId)>,
    pub(crate) equivalences: Vec<Pair>,
    /// Asserted axioms that would follow. Only sought for a likely definition.
    pub(crate) superseded: Vec<AxiomId>,
}

impl Effects {
    pub(crate) fn equivalents_of(&self, class: ClassId) -> Vec<ClassId> {
        let both_ways = self.equivalences.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        both_ways.filter(|pair| pair.0 == class).map(|pair| pair.1).collect()
    }
}

/// Definitions that the reasoner has confirmed together.
#[derive(Clone, Debug)]
pub(crate) struct Suggestion {
    pub(crate) definitions: Vec<(ClassId, TermId)>,
    pub(crate) effects: Effects,
}

/// Alternatives, best first, with the store of their terms.
#[derive(Clone, Debug)]
pub(crate) struct Suggestions {
    pub(crate) terms: Terms,
    pub(crate) ranked: Vec<Suggestion>,
}

impl Suggestions {
    /// The definitions of the best one, copied into another store.
    pub(crate) fn best_in(&self, terms: &mut Terms) -> Vec<(ClassId, TermId)> {
        let definitions = self.ranked[0].definitions.iter();
        definitions.map(|&(class, term)| (class, terms.copy(&self.terms, term))).collect()
    }
}
