//! What every search hands on: a verified and scored suggestion that may become a finding.

use dismatch_el::ClassId;
use smallvec::{SmallVec, smallvec};

use super::report::Evidence;
use super::suggestion::{Pair, Suggestion, Suggestions};

/// What a candidate or a proposal is about. A search has at most one proposal for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// Two classes that could be made equivalent.
    Pair(Pair),
    /// A class that could be given a definition.
    Class(ClassId),
}

impl Subject {
    pub(crate) fn classes(self) -> SmallVec<[ClassId; 2]> {
        match self {
            Self::Pair((a, b)) => smallvec![a, b],
            Self::Class(class) => smallvec![class],
        }
    }
}

/// The score and the evidence are those of the best suggestion.
pub(crate) struct Proposal {
    pub(crate) subject: Subject,
    pub(crate) suggestions: Suggestions,
    pub(crate) score: f64,
    pub(crate) evidence: Vec<Evidence>,
    /// The classes whose definitions the finding cites.
    pub(crate) cited: Vec<ClassId>,
}

impl Proposal {
    pub(crate) fn of_pair(pair: Pair, suggestions: Suggestions, score: f64, evidence: Vec<Evidence>) -> Self {
        Self { subject: Subject::Pair(pair), suggestions, score, evidence, cited: vec![pair.0, pair.1] }
    }

    pub(crate) fn best(&self) -> &Suggestion {
        &self.suggestions.ranked[0]
    }

    /// The two classes that it makes one, if it only defines one name as another.
    pub(crate) fn joined_names(&self) -> Option<(ClassId, ClassId)> {
        let &[(variable, term)] = &self.best().definitions[..] else { return None };
        self.suggestions.terms.as_class(term).map(|other| (variable, other))
    }
}
