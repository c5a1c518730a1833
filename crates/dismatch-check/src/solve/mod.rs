//! From a candidate to suggestions that the reasoner has confirmed.
//!
//! [`pair`] and [`definition`] state the two kinds of dismatching problem. [`solver`] solves and verifies both.

pub(crate) mod constraints;
pub(crate) mod context;
pub(crate) mod definition;
pub(crate) mod pair;
pub(crate) mod solver;
pub(crate) mod variables;
