//! Scores a suggestion by evidence that a curator would accept. Nothing here knows any one ontology.

pub(crate) mod clue_reasons;
pub(crate) mod clues;
pub(crate) mod feature;
pub(crate) mod features;
mod lenders;
pub(crate) mod lexicon;
pub(crate) mod models;
pub(crate) mod namesakes;
pub(crate) mod patterns;
pub(crate) mod reasons;
pub(crate) mod resemblance;
pub(crate) mod rewordings;
pub(crate) mod shared;
pub(crate) mod sieve;
pub(crate) mod signal;
pub(crate) mod sources;
pub(crate) mod tags;
pub(crate) mod thresholds;
