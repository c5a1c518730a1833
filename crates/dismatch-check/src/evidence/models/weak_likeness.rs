//! Ranks two classes of one ontology that are too little alike to be reported unasked.

use super::fitted::pairs::WITHIN_ONE_ONTOLOGY;
use super::linear::logistic;
use super::pair_odds;
use super::score::{DOUBTFUL, Score};
use crate::evidence::feature::Feature;
use crate::evidence::rewordings::kinds::Rewording;

/// These spread the log-odds over the scores below a report.
const SLOPE: f64 = 0.25;
const SHIFT: f64 = 1.2;

// The model is fitted on merges, many of which fold a class into its parent. Those are no duplicates, and there are so
// many such pairs that they would fill the list. So they keep their order, but stand behind the classes that look alike.

/// A class and one above it count in full up to this far above the model's bias, and beyond it by this share.
const NESTED_ODDS: f64 = 1.6;
const NESTED_SHARE: f64 = 0.1;
/// Unless their names agree this far, or mean the same.
const SAME_NAMES: f64 = 0.9;

fn has_one_name(feature: &Feature) -> bool {
    match *feature {
        Feature::NamesAgree { share, .. } => share >= SAME_NAMES,
        Feature::Reworded(rewording) => !matches!(rewording, Rewording::Acronym(_)),
        _ => matches!(feature, Feature::Lent(_)),
    }
}

pub(super) fn score(features: &[Feature]) -> Score {
    let mut odds = pair_odds::of(&WITHIN_ONE_ONTOLOGY, features);
    if let Some(&nested) = features.iter().find(|feature| matches!(feature, Feature::OneBelowOther { .. })) {
        let excess = odds.value - (WITHIN_ONE_ONTOLOGY.bias + NESTED_ODDS);
        if excess > 0.0 && !features.iter().any(has_one_name) {
            odds.value -= (1.0 - NESTED_SHARE) * excess;
        }
        odds.reasons.retain(|(feature, _)| !matches!(feature, Feature::OneBelowOther { .. }));
        odds.reasons.push((nested, false));
    }
    Score { value: DOUBTFUL * logistic(SLOPE * odds.value + SHIFT), ..odds }
}
