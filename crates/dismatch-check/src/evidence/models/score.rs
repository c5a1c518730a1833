//! A score with its reasons, and what each sign against a finding takes from it.

use crate::evidence::feature::Feature;
use crate::options::CheckOptions;

/// A score just short of a report.
pub(super) const DOUBTFUL: f64 = CheckOptions::DEFAULT_MIN_SCORE - 0.02;
/// What is lost each time the number of classes that would move doubles.
const MOVE_COST: f64 = 0.05;

// What is left of a score for each sign against it

const CONTRASTED: f64 = 0.45;
const SPELT_OUT: f64 = 0.78;
const CONVENTION: f64 = 0.8;
const ONE_BELOW_OTHER: f64 = 0.8;
const RELATED: f64 = 0.6;
const SUBSTITUTED: f64 = 0.88;
const UNGUARDED: f64 = 0.3;

/// A feature that moved a score, and whether it speaks for the finding.
pub(crate) type Reason = (Feature, bool);

#[derive(Default)]
pub(crate) struct Score {
    pub(super) value: f64,
    pub(crate) reasons: Vec<Reason>,
    pub(super) objection: Objection,
}

/// How clearly the words speak against a suggestion. Other evidence must not make up for a contrast.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Objection {
    #[default]
    None,
    Doubt,
    Contrast,
}

impl Score {
    /// Rounded, so that the order of additions does not show.
    pub(crate) fn value(&self) -> f64 {
        (self.value.clamp(0.0, 1.0) * 1000.0).round() / 1000.0
    }

    /// Applies the features that count against a score by a fixed factor.
    pub(super) fn penalised(mut self, features: &[Feature]) -> Self {
        for (&feature, (factor, objection)) in
            features.iter().filter_map(|feature| Some((feature, penalty(feature)?)))
        {
            self.value *= factor;
            self.objection = self.objection.max(objection);
            self.reasons.push((feature, false));
        }
        self
    }
}

fn penalty(feature: &Feature) -> Option<(f64, Objection)> {
    Some(match *feature {
        Feature::NamesContrast(_)
        | Feature::PairContrast(_)
        | Feature::OtherTags
        | Feature::Opposed { .. }
        | Feature::NarrowerGenus { .. } => (CONTRASTED, Objection::Contrast),
        Feature::TextsContrast(_) => (CONTRASTED.sqrt(), Objection::Contrast),
        Feature::Unexplained { .. } => (CONTRASTED.sqrt(), Objection::Doubt),
        Feature::Substituted { .. } => (SUBSTITUTED, Objection::Doubt),
        Feature::Convention(_) => (CONVENTION, Objection::None),
        Feature::SpeltOut(_) | Feature::Copied(_) | Feature::LooselyAlike(..) => (SPELT_OUT, Objection::None),
        Feature::Templated => (SPELT_OUT.sqrt(), Objection::None),
        Feature::Related => (RELATED, Objection::None),
        Feature::OneBelowOther { .. } => (ONE_BELOW_OTHER, Objection::None),
        Feature::Moved(moved @ 1..) => {
            ((1.0 - MOVE_COST * (1.0 + moved as f64).log2()).max(0.0), Objection::None)
        }
        Feature::Collapses { .. } => (ONE_BELOW_OTHER, Objection::None),
        Feature::Unguarded => (UNGUARDED, Objection::None),
        _ => return None,
    })
}
