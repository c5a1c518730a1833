//! From features to scores.
//!
//! | model | scores | weights |
//! |---|---|---|
//! | [`likeness`] | two classes of one ontology | set by hand |
//! | [`rewording`] | the same, where their names mean the same in other words | set by hand |
//! | [`explanation`] | a class against the expression that would define it | set by hand |
//! | [`suggestion`] | a whole suggestion for a pair, from those two | set by hand |
//! | [`composition`] | a definition that a label is composed of | set by hand |
//! | [`weak_likeness`] | two classes of one ontology that score too low to be reported unasked | fitted |
//! | [`comparison`] | two classes of different ontologies | fitted |
//! | [`definition`] | a definition for any undefined class, or for one that the user has listed | fitted |
//! | [`lookup`] | a class as the one that a requested term means | fitted |
//!
//! Each fitted model is a [`linear::Model`], and `just fit` writes its weights into [`fitted`].

pub(crate) mod comparison;
pub(crate) mod composition;
pub(crate) mod definition;
pub(crate) mod explanation;
mod fitted;
pub(crate) mod likeness;
pub(crate) mod linear;
pub(crate) mod lookup;
mod pair_odds;
mod rewording;
pub(crate) mod score;
pub(crate) mod suggestion;
mod weak_likeness;
