//! Every weight and threshold, and how features become a score.

use dismatch_words::Credits;

use super::feature::{Feature, Features, OfPair, Reading, Support};
use super::signal::{Signal, signals};
use crate::options::CheckOptions;

// What words count for

pub(super) const CREDITS: Credits = Credits {
    inflection: 0.9,
    stem: 0.6,
    substitute: 0.85,
    start: 0.75,
    lone_word: 0.88,
    reordered_name: 0.93,
    reworded_text: 0.95,
};
/// What a match counts for on each side that is a synonym of this kind.
pub(super) const RELATED_SYNONYM: f64 = 0.92;
pub(super) const BROAD_OR_NARROW_SYNONYM: f64 = 0.75;
pub(super) const ABBREVIATION: f64 = 0.7;
/// A synonym of one word with at most this many letters is an abbreviation.
pub(super) const ABBREVIATION_LETTERS: usize = 5;
/// A synonym that more classes have than this is a category, and names none of them.
pub(super) const MOST_BEARERS: usize = 2;
/// A text definition with fewer words is too short to tell that two classes are one.
pub(super) const LEAST_TEXT_WORDS: usize = 5;
/// Synonyms have scopes if one in this many is exact.
pub(super) const SCOPED_SHARE: usize = 10;
/// What a match counts for where the name is put together from the class's logical definition.
pub(super) const IMPLIED_NAME: f64 = 0.98;
/// What a word counts for if it is found only in a text definition or a loose synonym.
pub(super) const INDIRECT: f64 = 0.75;
/// The same in a synonym of a class of the expression.
pub(super) const IN_SYNONYM: f64 = 0.9;
/// The same in the text of the class with the shorter label.
pub(super) const IN_OTHER_TEXT: f64 = 0.7;
/// How much of a missing word's weight its context can supply.
pub(super) const FROM_CONTEXT: f64 = 0.75;
/// A difference that this many pairs of labels show is a convention.
pub(super) const CONVENTION_PAIRS: usize = 8;
/// Texts that agree this far follow one pattern.
pub(super) const ONE_PATTERN: f64 = 0.5;

// Patterns. The weights of their clues are in `odds.rs`.

/// A label with less of a class's name than this does not name it at all.
pub(super) const LEAST_WORDED: f64 = 0.34;
/// With this much of its name in the label, a class of a definition is a variable of its pattern.
pub(super) const WELL_WORDED: f64 = 0.5;
/// What is left of the score of two classes with one likely definition, for each thing that sets them apart.
const SET_APART: f64 = 0.6;
/// How many cases the habit for a wider kind of class counts as.
pub(super) const WIDER_CASES: f64 = 2.0;

// Two classes. The shares add up to 1.

const NAME_SHARE: f64 = 0.55;
const LABEL_SHARE: f64 = 0.12;
const TEXT_SHARE: f64 = 0.25;
const PLACE_SHARE: f64 = 0.08;
const OTHER_PLACE: f64 = 0.4;
/// The agreement of text definitions where one is missing. Two people's words for one thing agree no better.
const UNKNOWN_TEXT: f64 = 0.45;
/// Text definitions that agree less than this are about different things.
const UNRELATED_TEXT: f64 = 0.07;
/// The least score of two classes with a text definition that only they have.
const SAME_TEXT: f64 = 0.72;
/// How much of the gap to a full score is closed by a cross-reference that only they have.
const REFERENCE_SHARE: f64 = 0.25;
/// A quick estimate need not know how much less than this two classes' names agree.
pub(super) const UNLIKE_NAMES: f64 = 0.6;
/// Classes with a likeness above this look like one.
const ALIKE: f64 = 0.6;

// Two classes, as `fit/fit.py` prints them: within one ontology, and across two

const FITTED_BIAS: [f64; 2] = [-5.25, -2.90];

fn fitted(signal: Signal) -> [f64; 2] {
    match signal {
        Signal::Names => [1.98, 2.24],
        Signal::SameName => [0.52, 2.82],
        Signal::Labels => [1.51, 1.16],
        Signal::InContext => [3.84, 5.62],
        Signal::Texts => [0.34, 2.00],
        Signal::SameText => [1.34, 3.00],
        Signal::Reference => [0.00, 5.00],
        Signal::SharedParent => [0.00, 0.50],
        Signal::Above => [0.00, 2.29],
        Signal::Below => [0.00, 1.22],
        Signal::Definitions => [0.00, 8.00],
        Signal::TextsDiffer => [-0.04, -0.30],
        Signal::OtherReferences => [-2.03, -1.00],
        Signal::Opposites => [-2.26, -3.03],
        Signal::NamesContrast => [-0.59, 0.00],
        Signal::TextsContrast => [-0.42, -0.50],
        Signal::Convention => [0.00, -1.01],
        Signal::SpeltOut => [-0.97, -0.05],
        Signal::Templated => [-0.18, -0.30],
        Signal::Related => [-1.39, -0.50],
        Signal::OneBelowOther => [0.00, -0.30],
        Signal::Outdone => [0.00, -9.71],
    }
}

/// A feature that moves the log-odds less than this is not worth a line.
const LEAST_REASON: f64 = 0.15;
/// These spread the log-odds within one ontology over the scores below a report.
const LESSER_SLOPE: f64 = 0.25;
const LESSER_SHIFT: f64 = 1.2;
/// A class has one partner at most, so a pair that wins is likelier than its features alone say.
const LEAST_ODDS_ACROSS: f64 = -0.4;
const ACROSS_SLOPE: f64 = 0.5;
/// Matching neighbours do not make a report of two classes whose names agree less than this.
const LEAST_NAMES_ACROSS: f64 = 0.4;
/// Two classes are agreed, and support their neighbours, if their names agree this far and no others' do better.
pub(crate) const AGREED_NAMES: f64 = 0.8;
/// What an agreed pair counts for with each further step that it is away.
pub(crate) const PER_STEP: f64 = 0.6;

// A variable and an expression. The shares add up to 1.

const COVERED_SHARE: f64 = 0.35;
const SUPPORT_SHARE: f64 = 0.5;
const PARENTS_SHARE: f64 = 0.15;
/// The genus's share in how well the conjuncts are borne out.
const GENUS_SHARE: f64 = 0.4;
/// What words count for beside an entailment.
const BY_WORDS: f64 = 0.9;
/// Below this support, a suggestion loses more the more subclasses would inherit it: at most the cost
/// each time their number doubles. The cost is higher with a variable on each side, where any two
/// definitions unify.
const WELL_SUPPORTED: f64 = 0.8;
const SUBCLASS_COST: [f64; 2] = [0.03, 0.2];

// A whole suggestion

/// With two variables, the better explained one counts for this much.
const LEAD_SHARE: f64 = 0.5;
/// One well explained variable does not make up for another that nothing explains.
const MOST_ABOVE_WORST: f64 = 1.6;
/// How much of the gap to a full score the pair's own likeness can close.
const PAIR_SHARE: f64 = 0.6;
/// How much of that gap is closed when the variable has no rival.
const ONLY_FIT_SHARE: f64 = 0.45;
/// That alone lifts a suggestion which the words speak against no higher than this, just short of a report.
const DOUBTFUL: f64 = CheckOptions::DEFAULT_MIN_SCORE - 0.02;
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

// Choosing candidates

/// No guess below this is solved, even when the user asks for the best few whatever their score.
pub(crate) const LEAST_ESTIMATE: f64 = 0.3;
/// Names that have less than this share of their words in common are not compared, within one ontology and across.
pub(crate) const LEAST_OVERLAP: [f64; 2] = [0.5, 0.3];
/// For a variable on each side, one of the two must be explained this well by the other side's conjuncts.
pub(crate) const LEAST_LEAD: f64 = 0.5;
/// In a shortlist, an asserted parent weighs as much as a rare word.
pub(crate) const PARENT_WEIGHT: f64 = 5.0;
/// What a word's weight counts for in a shortlist if it is shared, and if it is not.
pub(crate) const IN_SHORTLIST: [f64; 2] = [200.0, -100.0];
/// The same among the partners of a class that depends on the user's variables.
pub(crate) const AMONG_PARTNERS: [f64; 2] = [300.0, -100.0];

// Other rules

/// Classes or properties with one label or identifier. Those that share a synonym score no higher.
pub(crate) const SHARED_LABEL: f64 = 0.9;
/// Classes that share only synonyms are a warning from this score on.
pub(crate) const LEAST_BY_SYNONYMS: f64 = 0.45;
/// Properties that share a synonym.
pub(crate) const SHARED_SYNONYM: f64 = 0.6;
/// A class that is unsatisfiable because another one is.
pub(crate) const INHERITED: f64 = 0.5;

/// A feature that moved a score, and whether it speaks for the finding.
pub(crate) type Reason = (Feature, bool);

#[derive(Default)]
pub(crate) struct Score {
    value: f64,
    pub(crate) reasons: Vec<Reason>,
    objection: Objection,
}

/// How clearly the words speak against a suggestion. Other evidence must not make up for a contrast.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Objection {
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
    fn penalised(mut self, features: &[Feature]) -> Self {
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

fn likeness(features: &[Feature]) -> Score {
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

/// The log-odds that two classes are one. `column` is a position in the rows of [`fitted`].
fn odds(features: &[Feature], column: usize) -> Score {
    let mut score = Score { value: FITTED_BIAS[column], ..Score::default() };
    for &feature in features {
        let weight: f64 = signals(feature).map(|(signal, value)| fitted(signal)[column] * value).sum();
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

fn logistic(value: f64) -> f64 {
    1.0 / (1.0 + (-value).exp())
}

/// Ranks two classes of one ontology that are too little alike to be reported unasked.
fn lesser_likeness(features: &[Feature]) -> Score {
    let score = odds(features, 0);
    Score { value: DOUBTFUL * logistic(LESSER_SLOPE * score.value + LESSER_SHIFT), ..score }
}

/// Two classes of different ontologies. The default least score stands for [`LEAST_ODDS_ACROSS`].
pub(crate) fn across(features: &[Feature]) -> Score {
    let score = odds(features, 1);
    let least = CheckOptions::DEFAULT_MIN_SCORE;
    let value = logistic(ACROSS_SLOPE * (score.value - LEAST_ODDS_ACROSS) + (least / (1.0 - least)).ln());
    let is_own_evidence = |feature: &Feature| match *feature {
        Feature::NamesAgree { share, .. } | Feature::LabelsAgreeInContext { share, .. } => {
            share >= LEAST_NAMES_ACROSS
        }
        Feature::TextsAgree(share) => share >= ONE_PATTERN,
        _ => matches!(feature, Feature::SharedReference(..) | Feature::DefinitionsMatch),
    };
    Score { value: if features.iter().any(is_own_evidence) { value } else { value.min(DOUBTFUL) }, ..score }
}

/// The score of two classes by the weights that are set by hand.
pub(crate) fn by_hand(features: &[Feature]) -> f64 {
    likeness(features).value()
}

/// Whether two classes with these features look like one.
pub(super) fn could_be_alike(features: &[Feature]) -> bool {
    likeness(features).value > ALIKE
}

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
fn explanation(features: &[Feature], variables: usize) -> Score {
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
                let cost = SUBCLASS_COST[usize::from(variables > 1)] * (1.0 + count as f64).log2();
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

fn with_pair(mut score: Score, pair: &OfPair) -> Score {
    let alike = likeness(&pair.likeness);
    if alike.value <= ALIKE || score.objection == Objection::Contrast {
        return score.penalised(pair.distinction.as_slice());
    }
    score.value += (1.0 - score.value) * PAIR_SHARE * alike.value;
    score.reasons.extend(alike.reasons);
    score
}

pub(crate) fn score(features: &Features) -> Score {
    let mut score = Score::default();
    let mut best = 0.0f64;
    let mut worst = f64::INFINITY;
    for reading in &features.definitions {
        let own = match reading {
            Reading::AsName(own) => likeness(own),
            Reading::AsExpression(own) => explanation(own, features.definitions.len()),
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
            lesser_likeness(own).penalised(&unguarded.collect::<Vec<_>>())
        }
        (score, ..) => score,
    }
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
