//! The score of a class as the one that a requested term means.
//!
//! The classes compete with each other and with "none of them". So a term that is equally like many classes, as a new
//! member of a series is, scores low with each. A second model says which class the term would be folded into if it is
//! none of them, and mainly orders those that come next.

use dismatch_words::Contrast;

use super::fitted::lookup::{SAME_CLASS, WIDER_CLASS};
use super::linear::{Model, logistic};
use crate::evidence::feature::Feature;
use crate::evidence::resemblance::{Resemblance, Resemblances};
use crate::finding::answers::Existence;

pub(crate) const SAME_LABEL: f64 = 1.0;
pub(crate) const SAME_DEFINITION: f64 = 1.0;
/// The name is the label of one, and an exact synonym of the other.
pub(crate) const SAME_SYNONYM: f64 = 0.97;
/// The class replaces an obsolete one with the name.
pub(crate) const REPLACEMENT: f64 = 0.95;
/// The most for a class that something tells from the term, whatever their names.
pub(crate) const TOLD_APART: f64 = Existence::EXISTS - 0.05;
/// What is left of a resemblance that the reasoner contradicts.
const CONTRADICTED: f64 = 0.6;
/// No mere resemblance shows as much as one name does.
const HIGHEST: f64 = 0.94;

/// A class with these log-odds against all alternatives just shows that the term exists.
const LEAST_ODDS: f64 = 0.9;
const SLOPE: f64 = 0.45;
/// The share of the terms without a class of their own that are folded into a wider one.
const FOLDED_SHARE: f64 = 0.1;

/// The scores of the classes that compete for one term.
pub(crate) fn scores(all: &[&Resemblances]) -> Vec<f64> {
    let odds = |model: &Model<Resemblance>| -> Vec<f64> {
        all.iter().map(|one| (model.bias + model.weigh(one.values())).exp()).collect()
    };
    let as_same = odds(&SAME_CLASS);
    let as_wider = odds(&WIDER_CLASS);
    let total = 1.0 + as_same.iter().sum::<f64>();
    let total_as_wider: f64 = as_wider.iter().sum();
    let shift = (Existence::EXISTS / (HIGHEST - Existence::EXISTS)).ln();
    let each = as_same.iter().zip(&as_wider).map(|(same, wider)| {
        let chance = (same + FOLDED_SHARE * wider / total_as_wider) / total;
        let log_odds = (chance / (1.0 - chance).max(f64::EPSILON)).ln();
        HIGHEST * logistic(SLOPE * (log_odds - LEAST_ODDS) + shift)
    });
    each.collect()
}

/// What is left of a score where the reasoner shows that the two cannot be one. A namesake is still worth a look.
pub(crate) fn contradicted(score: f64) -> f64 {
    if score >= REPLACEMENT { TOLD_APART } else { CONTRADICTED * score }
}

/// What is left where both have a logical definition, and those differ. One name is a clash even then.
pub(crate) fn defined_otherwise(score: f64) -> f64 {
    if score >= REPLACEMENT { score } else { score.min(TOLD_APART) }
}

/// However alike two names are, an opposite, another number or another order of words makes another term.
pub(crate) fn are_told_apart(features: &[Feature]) -> bool {
    let is_contrast = |feature: &Feature| {
        matches!(
            feature,
            Feature::NamesContrast(Contrast::Between(..) | Contrast::OneSided(_) | Contrast::Order)
        )
    };
    features.iter().any(is_contrast) && !features.iter().any(Feature::is_rewording)
}
