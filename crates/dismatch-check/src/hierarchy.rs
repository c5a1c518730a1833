//! The inferred class hierarchy.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_reasoner::{Budget, Exhausted};

use crate::knowledge::{Classification, Knowledge};

/// The entailed subsumptions between an ontology's named classes.
pub struct Hierarchy<'a> {
    ontology: &'a Ontology,
    budget: &'a Budget,
    classification: Classification,
}

impl<'a> Hierarchy<'a> {
    /// Classifies an ontology.
    pub fn of(ontology: &'a Ontology, budget: &'a Budget) -> Result<Self, Exhausted> {
        Ok(Self { ontology, budget, classification: Classification::new(ontology, budget)? })
    }

    fn knowledge(&self) -> Knowledge<'_> {
        self.classification.view(self.ontology, self.ontology.terms(), self.budget)
    }

    /// The ontology.
    pub fn ontology(&self) -> &'a Ontology {
        self.ontology
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> bool {
        self.knowledge().inconsistency().is_none()
    }

    /// The named classes, in the order of their IRIs.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> {
        let mut classes: Vec<_> = self.ontology().classes().collect();
        classes.sort_unstable_by_key(|&class| self.knowledge().rank(class));
        classes.into_iter()
    }

    /// Whether the class can have no instance. In an inconsistent ontology none can.
    pub fn is_unsatisfiable(&self, class: ClassId) -> bool {
        !self.is_consistent() || self.knowledge().is_unsatisfiable(class)
    }

    /// Every other named class above a satisfiable class, equivalent ones included, in the order of their IRIs.
    pub fn ancestors(&self, class: ClassId) -> Vec<ClassId> {
        let mut ancestors = self.knowledge().all_ancestors(class);
        ancestors.sort_unstable_by_key(|&other| self.knowledge().rank(other));
        ancestors
    }

    /// A satisfiable class's equivalents, and the classes directly above it, one of each set of equivalents.
    pub fn equivalents_and_parents(&self, class: ClassId) -> (Vec<ClassId>, Vec<ClassId>) {
        let (equivalents, above): (_, Vec<_>) =
            self.ancestors(class).into_iter().partition(|&other| self.knowledge().is_below(other, class));
        (equivalents, self.knowledge().most_specific(&above))
    }
}
