//! What became of the candidates of one search.

use rustc_hash::FxHashMap;

use super::obstacle::Obstacle;

/// Why a candidate that was tried is no finding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dropped {
    NoPattern,
    NoSolution,
    Guard,
    Constraint,
    FarReaching,
    Undecided,
    LowScore,
    OutOfScope,
    /// A better finding has the same cause, or has taken one of its classes.
    SameCause,
    /// Together with better suggestions it would empty a class or merge two.
    Conflict,
    /// Together with better suggestions it would break one of the user's constraints.
    ConflictWithConstraint,
    BeyondTop,
}

impl From<Obstacle> for Dropped {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::NoPattern => Self::NoPattern,
            Obstacle::NotLive(_)
            | Obstacle::AlreadyEquivalent
            | Obstacle::NoVariable
            | Obstacle::NoSolution => Self::NoSolution,
            Obstacle::Guard(_) | Obstacle::Unsatisfiable(_) => Self::Guard,
            Obstacle::Constraint(_) => Self::Constraint,
            Obstacle::FarReaching => Self::FarReaching,
            Obstacle::Budget => Self::Undecided,
        }
    }
}

/// Each candidate that was tried is a finding, or else is counted as dropped.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) tried: usize,
    pub(crate) untried: usize,
    dropped: FxHashMap<Dropped, usize>,
}

impl Tally {
    pub(crate) fn add(&mut self, reason: Dropped, count: usize) {
        *self.dropped.entry(reason).or_default() += count;
    }

    pub(crate) fn count(&self, reason: Dropped) -> usize {
        self.dropped.get(&reason).copied().unwrap_or(0)
    }
}
