//! Boolean combinations of subsumptions: the disunification problems of the paper's section 3.

use crate::TermId;

/// Something that can be required of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// The first term is subsumed by the second.
    Subsumed(TermId, TermId),
    /// The statement is false.
    Not(Box<Statement>),
    /// All statements are true.
    All(Vec<Statement>),
    /// At least one statement is true.
    Any(Vec<Statement>),
}

impl Statement {
    /// `a ≡ b`
    pub fn equivalent(a: TermId, b: TermId) -> Self {
        Self::All(vec![Self::Subsumed(a, b), Self::Subsumed(b, a)])
    }

    /// The opposite statement.
    #[must_use]
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Both sides of every subsumption.
    pub fn terms(&self) -> Vec<TermId> {
        match self {
            Self::Subsumed(sub, sup) => vec![*sub, *sup],
            Self::Not(inner) => inner.terms(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::terms).collect(),
        }
    }

    /// The same statement about other terms.
    #[doc(hidden)]
    #[must_use]
    pub fn map(&self, image: &mut impl FnMut(TermId) -> TermId) -> Self {
        match self {
            Self::Subsumed(sub, sup) => Self::Subsumed(image(*sub), image(*sup)),
            Self::Not(inner) => inner.map(image).negated(),
            Self::All(parts) => Self::All(parts.iter().map(|part| part.map(image)).collect()),
            Self::Any(parts) => Self::Any(parts.iter().map(|part| part.map(image)).collect()),
        }
    }

    /// The truth value, given that of each subsumption.
    pub fn holds(&self, subsumed: &mut impl FnMut(TermId, TermId) -> bool) -> bool {
        match self {
            Self::Subsumed(sub, sup) => subsumed(*sub, *sup),
            Self::Not(inner) => !inner.holds(subsumed),
            Self::All(parts) => parts.iter().all(|part| part.holds(subsumed)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(subsumed)),
        }
    }
}
