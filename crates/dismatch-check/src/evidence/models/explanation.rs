//! How well an expression explains a class, by weights that are set by hand.

use super::score::Score;
use crate::evidence::feature::{Feature, Support};

// These shares add up to 1.
const COVERED_SHARE: f64 = 0.35;
const SUPPORT_SHARE: f64 = 0.5;
const PARENTS_SHARE: f64 = 0.15;

/// The genus's share in how well the conjuncts are borne out.
const GENUS_SHARE: f64 = 0.4;
/// What words count for beside an entailment.
const BY_WORDS: f64 = 0.9;
/// Below this support, a suggestion loses more the more subclasses would inherit it.
const WELL_SUPPORTED: f64 = 0.8;
/// It loses at most this much each time their number doubles.
const SUBCLASS_COST: f64 = 0.03;
/// With a variable on each side any two definitions unify, so the loss is greater.
const SUBCLASS_COST_WITH_TWO_VARIABLES: f64 = 0.2;

/// How far the conjuncts among these features are borne out.
pub(crate) fn support(features: &[Feature]) -> f64 {
    // One conjunct that nothing bears out is not made up for by many that go without saying.
    let weigh = |genus: bool| {
        let values = features.iter().filter_map(|feature| match *feature {
            Feature::Conjunct { is_genus, support, .. } if is_genus == genus => {
                Some(if let Support::Words(share) = support { BY_WORDS * share } else { 1.0 })
            }
            _ => None,
        });
        let (sum, count, least) = values
            .fold((0.0, 0.0, 1.0), |(sum, count, least), value| (sum + value, count + 1.0, value.min(least)));
        (count > 0.0).then(|| (sum / count + least) / 2.0)
    };
    match (weigh(true), weigh(false)) {
        (Some(genus), Some(differentiae)) => GENUS_SHARE * genus + (1.0 - GENUS_SHARE) * differentiae,
        (genus, differentiae) => genus.or(differentiae).unwrap_or(0.0),
    }
}

/// `variables` is how many are defined together.
pub(super) fn score(features: &[Feature], variables: usize) -> Score {
    let support = support(features);
    let mut by_name = 0.0;
    let mut by_parents = 0.5;
    let mut left = 1.0;
    let mut score = Score::default();
    for &feature in features {
        let supports = match feature {
            Feature::NameCovered { share, .. } => {
                by_name = share;
                share >= 0.5
            }
            Feature::Conjunct { support, .. } => !matches!(support, Support::Words(share) if share < 0.5),
            Feature::ParentsRestated { restated, parents, .. } => {
                by_parents = restated as f64 / parents as f64;
                by_parents >= 0.5
            }
            Feature::Subclasses { count, .. } if support < WELL_SUPPORTED => {
                let per_doubling =
                    if variables > 1 { SUBCLASS_COST_WITH_TWO_VARIABLES } else { SUBCLASS_COST };
                let cost = per_doubling * (1.0 + count as f64).log2();
                left = (1.0 - cost * (1.0 - support / WELL_SUPPORTED)).max(0.0);
                false
            }
            _ => continue,
        };
        score.reasons.push((feature, supports));
    }
    score.value = (COVERED_SHARE * by_name + SUPPORT_SHARE * support + PARENTS_SHARE * by_parents) * left;
    score.penalised(features)
}
