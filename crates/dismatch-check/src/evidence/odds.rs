//! From clues to the chance that a definition is the one that a curator would write.
//!
//! The instances for one class compete with each other and with "none of them", as in a conditional logit model.

use std::sync::LazyLock;

use strum::{EnumCount, IntoEnumIterator};

use super::clues::{Clue, Clues};

/// The most that the class's axioms are expected to add to the log-odds: where they lack the filler, and have it.
pub(crate) const GAIN_BY_AXIOMS: [f64; 2] = [2.5, 6.0];
/// The same for the class's place: without subclasses, and with.
pub(crate) const GAIN_BY_PLACE: [f64; 2] = [0.5, 2.0];
/// An instance whose log-odds are further below the best one's is no rival of it.
pub(crate) const RIVAL_GAP: f64 = 3.0;

/// An alternative is shown if it is at most this far below.
pub(crate) const CLOSE_GAP: f64 = 1.5;
/// The least chance of a definition by which a class is compared with others.
pub(crate) const LEAST_LIKELY: f64 = 0.5;
/// The odds are this many times better for a class that the user asked about. An even chance then scores 0.7.
const ASKED: f64 = 7.0 / 3.0;
/// A pattern's labels say nothing if less than this share of them name its fillers.
pub(crate) const WORDLESS: f64 = 0.15;
/// Axioms alone suggest a definition only if so many classes of the genus are defined by the pattern.
const LEAST_PRECEDENTS: usize = 2;

/// The odds that each of some unanimous cases gives, and the most that they give together.
const ODDS_PER_CASE: f64 = 2.5;
const MOST_UNANIMOUS_ODDS: f64 = 9.0;

// As `fit/fit_definitions.py` prints them: for any undefined class, and for one that the user asked about

const BIAS: [f64; 2] = [-7.30, -5.31];

fn weights(clue: Clue) -> [f32; 2] {
    match clue {
        Clue::Template => [1.13, 1.95],
        Clue::TemplateCases => [0.76, 0.23],
        Clue::OtherTemplate => [0.00, -0.59],
        Clue::Link => [0.00, 0.00],
        Clue::LinkCases => [0.09, 0.40],
        Clue::Modifier => [2.31, 0.24],
        Clue::ModifierCases => [0.00, 0.66],
        Clue::ModifierFiller => [0.47, 1.32],
        Clue::Explained => [0.35, 0.04],
        Clue::Covered => [1.31, 1.35],
        Clue::Leftovers => [-0.06, -0.88],
        Clue::TellingLeftover => [-0.28, -0.26],
        Clue::FillerWorded => [0.00, 0.19],
        Clue::FillerWhole => [0.00, 0.00],
        Clue::FillerLacks => [0.00, -0.39],
        Clue::FillerByLabel => [0.00, 0.60],
        Clue::FillerTelling => [0.00, -0.39],
        Clue::FillerInsideName => [-0.39, -0.79],
        Clue::GenusWorded => [0.00, 0.00],
        Clue::GenusWhole => [0.00, 0.00],
        Clue::GenusUnworded => [0.00, -0.02],
        Clue::GenusInsideFiller => [0.00, -0.24],
        Clue::Overlap => [-0.22, -0.21],
        Clue::FillerInSynonym => [0.00, 0.21],
        Clue::SynonymExplained => [0.73, 1.19],
        Clue::TextExplained => [1.21, 1.02],
        Clue::FillerInText => [0.75, 1.17],
        Clue::GenusInText => [0.40, 0.76],
        Clue::PropertyInText => [0.61, 0.07],
        Clue::UsualForGenus => [0.05, 0.00],
        Clue::UsualForFiller => [0.09, 0.16],
        Clue::UsualForBoth => [0.21, 0.26],
        Clue::UnusualBranches => [-1.55, -0.93],
        Clue::GenusUses => [0.68, 0.19],
        Clue::UsesTogether => [0.01, 0.37],
        Clue::FillerUses => [0.23, 0.38],
        Clue::GenusAsserted => [2.45, 2.19],
        Clue::NoGenus => [-0.66, 0.05],
        Clue::Entailed => [1.42, 1.14],
        Clue::Asserted => [0.60, 2.50],
        Clue::AssertedUnworded => [2.07, 1.11],
        Clue::FillerAbove => [-1.24, -1.09],
        Clue::Unworded => [-0.37, -0.91],
        Clue::ParentsImplied => [0.00, 0.00],
        Clue::SomeParentImplied => [0.65, 0.41],
        Clue::ParentsLeft => [-0.83, -1.30],
        Clue::RestrictionsLeft => [-2.04, -1.87],
        Clue::ChildrenAgree => [1.85, 2.04],
        Clue::Moved => [-0.78, -0.31],
    }
}

static TABLES: LazyLock<[[f32; Clue::COUNT]; 2]> = LazyLock::new(|| {
    let mut tables = [[0.0; Clue::COUNT]; 2];
    Clue::iter().for_each(|clue| [tables[0][clue as usize], tables[1][clue as usize]] = weights(clue));
    tables
});

/// Against none of the instances being right.
pub(crate) fn log_odds(clues: &Clues, is_asked: bool, wordiness: f64) -> f64 {
    let column = usize::from(is_asked);
    let fitted = BIAS[column] + clues.weighed(&TABLES[column]);
    match unanimous_cases(clues, wordiness) {
        0 => fitted,
        cases => fitted.max((ODDS_PER_CASE * cases as f64).min(MOST_UNANIMOUS_ODDS).ln()),
    }
}

/// The weights come from ontologies with hundreds of definitions, and make little of two or three. Those are enough
/// if they all agree, and nothing at all speaks against following them.
fn unanimous_cases(clues: &Clues, wordiness: f64) -> usize {
    let against = [
        Clue::OtherTemplate,
        Clue::FillerLacks,
        Clue::FillerInsideName,
        Clue::FillerAbove,
        Clue::Overlap,
        Clue::UnusualBranches,
        Clue::ParentsLeft,
        Clue::RestrictionsLeft,
    ];
    if !clues.has(Clue::GenusAsserted)
        || against.iter().any(|&clue| clues.has(clue))
        || !is_sufficient(clues, wordiness)
    {
        return 0;
    }
    let is_spelt_out =
        clues.has(Clue::Explained) && clues.has(Clue::FillerWhole) && clues.has(Clue::GenusWhole);
    let is_pinned = is_spelt_out
        || !clues.has(Clue::Moved) && (clues.has(Clue::TextExplained) || clues.has(Clue::Asserted));
    let by_genus = Some(clues.counted(Clue::UsesTogether))
        .filter(|&cases| is_pinned && cases >= clues.counted(Clue::GenusUses).max(LEAST_PRECEDENTS));
    by_genus.unwrap_or(0).max(if is_spelt_out { clues.counted(Clue::TemplateCases) } else { 0 })
}

/// The weights are fitted on classes that do have a definition, and most undefined classes have none of any
/// pattern. So something must show that an instance says all that the class means: its words, or where the
/// pattern's labels say nothing, its axioms.
pub(crate) fn is_sufficient(clues: &Clues, wordiness: f64) -> bool {
    let has_precedents = clues.counted(Clue::UsesTogether) >= LEAST_PRECEDENTS;
    let is_borne_out = clues.has(Clue::Entailed) || clues.has(Clue::ChildrenAgree);
    // "Nasal bone" is a name, and no description. Such a class has more said of it than a pattern could say.
    let is_description = clues.has(Clue::FillerByLabel)
        || clues.has(Clue::TextExplained)
        || (clues.has(Clue::Entailed)
            || clues.has(Clue::FillerWhole)
            || clues.counted(Clue::ModifierCases) >= LEAST_PRECEDENTS)
            && clues.superclasses_left() <= usize::from(is_borne_out);
    clues.is_accounted_for() && is_description
        || wordiness < WORDLESS && clues.has(Clue::Asserted) && has_precedents
}

/// The score of each of the instances that compete for a class, given their log-odds.
pub(crate) fn scores(odds: &[f64], is_asked: bool) -> Vec<f64> {
    let total = 1.0 + odds.iter().map(|odds| odds.exp()).sum::<f64>();
    let each = odds
        .iter()
        .map(|odds| odds.exp() / total)
        .map(|chance| if is_asked { ASKED * chance / (ASKED * chance + 1.0 - chance) } else { chance });
    each.map(|score| (score * 1000.0).round() / 1000.0).collect()
}

/// The least log-odds with which an instance can have this score.
pub(crate) fn least_for(score: f64, is_asked: bool) -> f64 {
    (score / (1.0 - score).max(0.001) / if is_asked { ASKED } else { 1.0 }).ln()
}
