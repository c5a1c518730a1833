//! The dismatching problem of two classes: which definitions make them equivalent, and make no nonsense?

pub(crate) mod attempts;
pub(crate) mod candidate;
pub(crate) mod diagnose;
mod differences;
pub(crate) mod guards;
