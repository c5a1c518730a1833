//! What a reader of statements may change: the ontology itself, or only terms of its own.

use std::ops::Deref;

use dismatch_el::{TermId, Terms};

use crate::{EntityKind, Ontology};

pub(crate) enum Access<'a> {
    Exclusive(&'a mut Ontology),
    /// New terms go into a clone of the ontology's store, and there can be no new names.
    Shared(&'a Ontology, Terms),
}

impl Deref for Access<'_> {
    type Target = Ontology;

    fn deref(&self) -> &Ontology {
        match self {
            Self::Exclusive(ontology) => ontology,
            Self::Shared(ontology, _) => ontology,
        }
    }
}

impl Access<'_> {
    pub(crate) fn exclusive(&mut self) -> Option<&mut Ontology> {
        if let Self::Exclusive(ontology) = self { Some(ontology) } else { None }
    }

    pub(crate) fn terms_mut(&mut self) -> &mut Terms {
        match self {
            Self::Exclusive(ontology) => &mut ontology.terms,
            Self::Shared(_, terms) => terms,
        }
    }

    /// The store of what was read, where that is not the ontology's.
    pub(crate) fn own_terms(&self) -> Option<Terms> {
        if let Self::Shared(_, terms) = self { Some(terms.clone()) } else { None }
    }

    /// A datatype or data value, which needs no declaration.
    pub(crate) fn value(&mut self, iri: &str, kind: EntityKind) -> Option<TermId> {
        let id = match self.exclusive() {
            Some(ontology) => ontology.intern_concept(iri, kind, None),
            None => self.concept_with_iri(iri, kind)?,
        };
        Some(self.term(id))
    }
}
