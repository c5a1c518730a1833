//! The log-odds that two classes are one under a fitted model, with the features that moved them.

use super::likeness::ALIKE;
use super::linear::Model;
use super::score::Score;
use crate::evidence::feature::Feature;
use crate::evidence::signal::{Signal, signals};

/// A feature that moves the log-odds less than this is not worth a line.
const LEAST_REASON: f64 = 0.15;

pub(super) fn of(model: &Model<Signal>, features: &[Feature]) -> Score {
    let mut score = Score { value: model.bias, ..Score::default() };
    for &feature in features {
        let weight = model.weigh(signals(feature));
        score.value += weight;
        let supports = match feature {
            Feature::NamesAgree { share, .. } | Feature::LabelsAgree(share) => share >= ALIKE,
            _ => weight > 0.0,
        };
        let is_said = |share| {
            features
                .iter()
                .any(|other| matches!(*other, Feature::NamesAgree { share: best, .. } if best == share))
        };
        let is_repeat = matches!(feature, Feature::LabelsAgree(share) if is_said(share));
        if weight.abs() >= LEAST_REASON && !is_repeat {
            score.reasons.push((feature, supports));
        }
    }
    score
}
