//! The axioms of OWL 2 EL. Assertions about individuals are written as class axioms.

use crate::{RoleId, TermId};

/// A logical axiom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    /// The first term is subsumed by the second.
    SubClass(TermId, TermId),
    /// All terms are equivalent.
    Equivalent(Box<[TermId]>),
    /// No two terms share an instance.
    Disjoint(Box<[TermId]>),
    /// The chain of one or more roles implies the last role. Transitivity is `r ∘ r ⊑ r`.
    SubRole(Box<[RoleId]>, RoleId),
    /// The role relates everything to itself.
    Reflexive(RoleId),
    /// Whatever has the role is an instance of the term.
    Domain(RoleId, TermId),
    /// Whatever the role points to is an instance of the term.
    Range(RoleId, TermId),
}

impl Axiom {
    /// The terms that stand directly in the axiom.
    pub fn terms(&self) -> Vec<TermId> {
        match self {
            Self::SubClass(sub, sup) => vec![*sub, *sup],
            Self::Equivalent(terms) | Self::Disjoint(terms) => terms.to_vec(),
            Self::Domain(_, term) | Self::Range(_, term) => vec![*term],
            Self::SubRole(..) | Self::Reflexive(_) => Vec::new(),
        }
    }
}
