//! Why a pair, or a class to define, gets no suggestion.

use dismatch_el::ClassId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The class is deprecated or unsatisfiable.
    NotLive(ClassId),
    AlreadyEquivalent,
    /// No class where the two differ may be given a definition.
    NoVariable,
    /// The ontology has no definition or restriction to learn from.
    NoPattern,
    NoSolution,
    /// The definitions would leave this class, or else the ontology, without instances.
    Unsatisfiable(Option<ClassId>),
    Guard(Guard),
    /// A position among the user's constraints.
    Constraint(usize),
    /// More new facts would follow than `limits::MODEST_FACTS`.
    FarReaching,
    Budget,
}

/// A kind of nonsense that definitions would make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    Trivial {
        variable: ClassId,
    },
    Swallows {
        variable: ClassId,
        bystander: ClassId,
    },
    EntersBranch {
        class: ClassId,
        top: ClassId,
    },
    /// The definitions need a class or property that the pair does not mention.
    FarFetched,
}
