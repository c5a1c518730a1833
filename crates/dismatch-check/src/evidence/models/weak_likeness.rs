//! Ranks two classes of one ontology that are too little alike to be reported unasked.

use super::fitted::pairs::WITHIN_ONE_ONTOLOGY;
use super::linear::logistic;
use super::pair_odds;
use super::score::{DOUBTFUL, Score};
use crate::evidence::feature::Feature;

/// These spread the log-odds over the scores below a report.
const SLOPE: f64 = 0.25;
const SHIFT: f64 = 1.2;

pub(super) fn score(features: &[Feature]) -> Score {
    let odds = pair_odds::of(&WITHIN_ONE_ONTOLOGY, features);
    Score { value: DOUBTFUL * logistic(SLOPE * odds.value + SHIFT), ..odds }
}
