//! Bounds on one saturation.

use dismatch_el::Stop;

/// How far a saturation may go.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The most subsumptions and links that may be stored. Each takes 10 to 20 bytes.
    pub facts: u64,
    /// A deadline or an interruption.
    pub stop: Stop,
}

impl Budget {
    /// The default for [`Budget::facts`].
    pub const DEFAULT_FACTS: u64 = 200_000_000;
}

impl Default for Budget {
    fn default() -> Self {
        Self { facts: Self::DEFAULT_FACTS, stop: Stop::default() }
    }
}

/// The saturation did not finish, so nothing can be read from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// It needed more than [`Budget::facts`].
    Facts,
    /// [`Budget::stop`] came due.
    Stopped,
}

impl std::fmt::Display for Exhausted {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Facts => "the reasoner reached its limit on stored facts",
            Self::Stopped => "the reasoner ran out of time or was interrupted",
        })
    }
}

impl std::error::Error for Exhausted {}
