//! The score of two classes of different ontologies.

use super::fitted::pairs::ACROSS_ONTOLOGIES;
use super::linear::logistic;
use super::pair_odds;
use super::score::{DOUBTFUL, Score};
use crate::evidence::feature::Feature;
use crate::evidence::thresholds::ONE_PATTERN;
use crate::options::CheckOptions;

/// These log-odds get the default least score. They are below zero because a class has one partner at most, so a pair
/// that wins is likelier than its features alone say.
const LEAST_ODDS: f64 = -0.4;
const SLOPE: f64 = 0.5;
/// Matching neighbours do not make a report of two classes whose names agree less than this.
const LEAST_NAMES: f64 = 0.4;

pub(crate) fn score(features: &[Feature]) -> Score {
    let odds = pair_odds::of(&ACROSS_ONTOLOGIES, features);
    let least = CheckOptions::DEFAULT_MIN_SCORE;
    let value = logistic(SLOPE * (odds.value - LEAST_ODDS) + (least / (1.0 - least)).ln());
    Score { value: if features.iter().any(is_own_evidence) { value } else { value.min(DOUBTFUL) }, ..odds }
}

/// Whether it is about the two classes themselves, and not about their neighbours.
fn is_own_evidence(feature: &Feature) -> bool {
    match *feature {
        Feature::NamesAgree { share, .. } | Feature::LabelsAgreeInContext { share, .. } => {
            share >= LEAST_NAMES
        }
        Feature::TextsAgree(share) => share >= ONE_PATTERN,
        _ => matches!(
            feature,
            Feature::SharedReference(..)
                | Feature::DefinitionsMatch
                | Feature::Reworded(_)
                | Feature::Lent(_)
        ),
    }
}
