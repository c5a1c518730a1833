//! What can be done about a finding, as typed data. `dismatch-edit` makes an edit of it.

use dismatch_el::{AxiomId, ClassId, TermId, Terms};
use dismatch_owl::{Ontology, Origin};

use super::entry::SynonymScope;
use super::suggestion::Suggestions;

/// One change to an ontology.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Fix {
    Remove(Removal),
    Define(Terms, Vec<(ClassId, TermId)>),
    Merge {
        survivor: ClassId,
        loser: ClassId,
    },
    Rename {
        class: ClassId,
        label: String,
    },
    /// Gives an exact synonym another scope.
    Weaken {
        class: ClassId,
        synonym: String,
        scope: SynonymScope,
    },
}

/// Something that can go, while the ontology still means the same.
/// `Ontology::spans` has every place where its axiom is stated.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Removal {
    Axiom(AxiomId),
    /// Keeps one of the statements of an axiom. That at this position among its spans is a repeat.
    Repeat(AxiomId, usize),
    Conjunct {
        axiom: AxiomId,
        conjunction: TermId,
        part: TermId,
        implied_by: TermId,
    },
    /// Puts a name in the place of an expression that is equivalent to it.
    Expression {
        axiom: AxiomId,
        expression: TermId,
        name: ClassId,
    },
}

impl Removal {
    pub(crate) fn place(self, ontology: &Ontology) -> Option<Origin> {
        let position = if let Self::Repeat(_, position) = self { position } else { 0 };
        ontology.spans(self.axiom()).nth(position).map(|span| span.start)
    }

    pub fn axiom(self) -> AxiomId {
        let (Self::Axiom(axiom)
        | Self::Repeat(axiom, _)
        | Self::Conjunct { axiom, .. }
        | Self::Expression { axiom, .. }) = self;
        axiom
    }

    /// Whether annotations would go with it.
    pub(crate) fn loses_provenance(self, ontology: &Ontology) -> bool {
        matches!(self, Self::Axiom(axiom) if ontology.spans(axiom).any(|span| !span.annotations.is_empty()))
    }
}

/// What a reported finding keeps of the ontology's ids, to be fixed by.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remedy {
    pub(crate) removal: Option<Removal>,
    pub(crate) classes: Vec<ClassId>,
    pub(crate) suggestions: Option<Suggestions>,
}
