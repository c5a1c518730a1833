//! Two classes of one ontology whose names mean the same in other words, by weights that are set by hand.
//!
//! How their labels are spelt then says nothing against them. Their axioms, texts and cross-references still do,
//! because a vocabulary may lump together what the curators keep apart on purpose.

use dismatch_words::Contrast;

use super::score::Score;
use crate::evidence::feature::Feature;
use crate::evidence::rewordings::kinds::{Loan, Rewording, Tie};

/// What a shared parent adds. Only the firmest reasons make a report without one.
const SHARED_PARENT: f64 = 0.12;
const NEARBY_PARENT: f64 = 0.06;
/// What is added where the ontology bears a vocabulary out, by a rewording or by texts that agree this far.
const SECOND_REASON: f64 = 0.1;
const SAME_TEXTS: f64 = 0.6;
/// What is left of the score where the curators wrote a text for each class, and those agree less than this.
const OTHER_TEXTS: f64 = 0.85;
const ALIKE_TEXTS: f64 = 0.3;
/// The same where they refer to different entries of one source.
const OTHER_REFERENCES: f64 = 0.85;
/// Other words never show as much as the very same name and text do.
const HIGHEST: f64 = 0.9;

fn worth(feature: Feature) -> Option<f64> {
    Some(match feature {
        Feature::Reworded(Rewording::Alias(_)) => 0.8,
        Feature::Reworded(Rewording::Paraphrase | Rewording::Version) => 0.74,
        Feature::Reworded(
            Rewording::WordForm
            | Rewording::Gist(_)
            | Rewording::Code(_)
            | Rewording::EmptyHead(_)
            | Rewording::Acronym(_),
        ) => 0.63,
        Feature::Lent(Loan { tie: Tie::Label, .. }) => 0.78,
        Feature::Lent(Loan { tie: Tie::Mapping | Tie::Synonym | Tie::Part, .. }) => 0.63,
        Feature::Lent(Loan { tie: Tie::Reference, .. }) => 0.5,
        _ => return None,
    })
}

pub(super) fn score(features: &[Feature]) -> Option<Score> {
    let worths = || features.iter().filter_map(|&feature| worth(feature));
    let mut score = Score { value: worths().max_by(f64::total_cmp)?, ..Score::default() };
    if worths().count() > 1 {
        score.value += SECOND_REASON;
    }
    let mut left = 1.0;
    let mut against = Vec::new();
    for &feature in features {
        match feature {
            Feature::Reworded(_) | Feature::Lent(_) => score.reasons.insert(0, (feature, true)),
            Feature::SharedParent | Feature::NearbyParent if !is_nested(features) => {
                score.value +=
                    if matches!(feature, Feature::SharedParent) { SHARED_PARENT } else { NEARBY_PARENT };
                score.reasons.push((feature, true));
            }
            Feature::TextsAgree(share) if share >= SAME_TEXTS && is_only_lent(features) => {
                score.value += SECOND_REASON;
                score.reasons.push((feature, true));
            }
            Feature::TextsAgree(share) if share < ALIKE_TEXTS => {
                left *= OTHER_TEXTS;
                score.reasons.push((feature, false));
            }
            Feature::OtherReferences => {
                left *= OTHER_REFERENCES;
                score.reasons.push((feature, false));
            }
            Feature::NamesContrast(Contrast::Between(..)) if is_only_lent(features) => against.push(feature),
            Feature::TextsContrast(_)
            | Feature::Convention(_)
            | Feature::OtherTags
            | Feature::Related
            | Feature::OneBelowOther { .. } => against.push(feature),
            _ => {}
        }
    }
    score.value = score.value.min(HIGHEST) * left;
    Some(score.penalised(&against))
}

fn is_nested(features: &[Feature]) -> bool {
    features.iter().any(|feature| matches!(feature, Feature::OneBelowOther { .. }))
}

/// A vocabulary's word does not make opposites or different numbers the same.
fn is_only_lent(features: &[Feature]) -> bool {
    !features.iter().any(|feature| matches!(feature, Feature::Reworded(_)))
}
