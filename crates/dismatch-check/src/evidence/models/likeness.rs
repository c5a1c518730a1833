//! How much two classes of one ontology look like one, by weights that are set by hand.

use super::rewording;
use super::score::Score;
use crate::evidence::feature::Feature;
use crate::evidence::thresholds::ONE_PATTERN;

// These shares add up to 1.
const NAME_SHARE: f64 = 0.55;
const LABEL_SHARE: f64 = 0.12;
const TEXT_SHARE: f64 = 0.25;
const PLACE_SHARE: f64 = 0.08;

/// What the place counts for where the two share no parent.
const OTHER_PLACE: f64 = 0.4;
/// The agreement of text definitions where one is missing. Two people's words for one thing agree no better.
const UNKNOWN_TEXT: f64 = 0.45;
/// Text definitions that agree less than this are about different things.
const UNRELATED_TEXT: f64 = 0.07;
/// The least score of two classes with a text definition that only they have.
const SAME_TEXT: f64 = 0.72;
/// How much of the gap to a full score is closed by a cross-reference that only they have.
const REFERENCE_SHARE: f64 = 0.25;
/// Classes with a likeness above this look like one.
pub(super) const ALIKE: f64 = 0.6;

pub(crate) fn score(features: &[Feature]) -> Score {
    let by_spelling = by_spelling(features);
    rewording::score(features).filter(|reworded| reworded.value > by_spelling.value).unwrap_or(by_spelling)
}

fn by_spelling(features: &[Feature]) -> Score {
    let mut by_name = 0.0f64;
    let mut by_label = 0.0;
    let mut by_text = None;
    let mut by_place = OTHER_PLACE;
    let mut score = Score::default();
    for &feature in features {
        match feature {
            Feature::NamesAgree { share, .. } => {
                by_name = by_name.max(share);
                score.reasons.push((feature, share >= ALIKE));
            }
            Feature::LabelsAgreeInContext { share, .. } if share > by_name => {
                by_name = share;
                score.reasons.push((feature, true));
            }
            Feature::LabelsAgree(share) => {
                // Where the labels are the names that agree best, that has been said.
                if share != by_name {
                    score.reasons.push((feature, share >= ALIKE));
                }
                by_label = share;
            }
            Feature::TextsAgree(share) => {
                by_text = Some(share);
                score.reasons.push((feature, share >= ONE_PATTERN));
            }
            Feature::SharedParent => {
                by_place = 1.0;
                score.reasons.push((feature, true));
            }
            _ => {}
        }
    }
    let text_worth = match by_text {
        Some(share) if share < UNRELATED_TEXT => -UNKNOWN_TEXT,
        share => share.unwrap_or(0.0).max(UNKNOWN_TEXT),
    };
    score.value = NAME_SHARE * by_name.powi(2)
        + LABEL_SHARE * by_label
        + TEXT_SHARE * text_worth
        + PLACE_SHARE * by_place;
    if by_text == Some(1.0) {
        score.value = score.value.max(SAME_TEXT + (1.0 - SAME_TEXT) * by_name.powi(2));
    }
    for &feature in features.iter().filter(|feature| matches!(feature, Feature::SharedReference(..))) {
        score.value += (1.0 - score.value) * REFERENCE_SHARE;
        score.reasons.push((feature, true));
    }
    score.penalised(features)
}

/// Whether two classes with these features look like one.
pub(crate) fn could_be_alike(features: &[Feature]) -> bool {
    score(features).value > ALIKE
}
