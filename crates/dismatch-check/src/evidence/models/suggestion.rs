//! The score of a whole suggestion for a pair, from those of its definitions.

use super::likeness::{self, ALIKE};
use super::score::{DOUBTFUL, Objection, Score};
use super::{explanation, weak_likeness};
use crate::evidence::feature::{Feature, Features, OfPair, Reading};
use crate::options::CheckOptions;

/// With two variables, the better explained one counts for this much.
const LEAD_SHARE: f64 = 0.5;
/// One well explained variable does not make up for another that nothing explains.
const MOST_ABOVE_WORST: f64 = 1.6;
/// How much of the gap to a full score the pair's own likeness can close.
const PAIR_SHARE: f64 = 0.6;
/// How much of that gap is closed when the variable has no rival.
const ONLY_FIT_SHARE: f64 = 0.45;
/// What is left of the score of two classes with one likely definition, for each thing that sets them apart.
const SET_APART: f64 = 0.6;

pub(crate) fn score(features: &Features) -> Score {
    let mut score = Score::default();
    let mut best = 0.0f64;
    let mut worst = f64::INFINITY;
    for reading in &features.definitions {
        let own = match reading {
            Reading::AsName(own) => likeness::score(own),
            Reading::AsExpression(own) => explanation::score(own, features.definitions.len()),
        };
        best = best.max(own.value);
        worst = worst.min(own.value);
        score.objection = score.objection.max(own.objection);
        score.reasons.extend(own.reasons);
    }
    worst = worst.min(best);
    score.value = (LEAD_SHARE * best + (1.0 - LEAD_SHARE) * worst).min(MOST_ABOVE_WORST * worst);
    score = features.pair.iter().fold(score, with_pair);
    for &feature in &features.overall {
        match feature {
            Feature::OnlyFit if score.objection != Objection::Contrast => {
                let raised =
                    score.value + (1.0 - score.value) * ONLY_FIT_SHARE * (2.0 * score.value).min(1.0);
                // Having no rival does not make a report of a suggestion that the words speak against.
                let is_doubtful = score.objection == Objection::Doubt;
                score.value = if is_doubtful { raised.min(DOUBTFUL).max(score.value) } else { raised };
            }
            Feature::Moved(0) => {}
            _ => continue,
        }
        score.reasons.push((feature, true));
    }
    match (score.penalised(&features.overall), &features.definitions[..], &features.pair) {
        (score, [Reading::AsName(own)], None) if score.value() < CheckOptions::DEFAULT_MIN_SCORE => {
            let unguarded =
                features.overall.iter().copied().filter(|feature| matches!(feature, Feature::Unguarded));
            weak_likeness::score(own).penalised(&unguarded.collect::<Vec<_>>())
        }
        (score, ..) => score,
    }
}

fn with_pair(mut score: Score, pair: &OfPair) -> Score {
    let alike = likeness::score(&pair.likeness);
    if alike.value <= ALIKE || score.objection == Objection::Contrast {
        return score.penalised(pair.distinction.as_slice());
    }
    score.value += (1.0 - score.value) * PAIR_SHARE * alike.value;
    score.reasons.extend(alike.reasons);
    score
}

/// Two classes whose definitions are the same with this chance. Their names need not agree, but must not contrast.
pub(crate) fn by_likely_definitions(chance: f64, features: &[Feature]) -> Score {
    let mut score = Score { value: chance, ..Score::default() };
    for &feature in features {
        if matches!(feature, Feature::NamesContrast(_) | Feature::Related | Feature::OtherReferences) {
            score.value *= SET_APART;
            score.reasons.push((feature, false));
        }
    }
    score
}
