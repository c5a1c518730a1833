//! From clues to the chance that a definition is the one that a curator would write.
//!
//! The instances for one class compete with each other and with "none of them", as in a conditional logit model.

use super::fitted::definitions::{ANY_CLASS, LISTED_CLASS};
use crate::evidence::clues::{Clue, Clues};

/// The most that the class's axioms are expected to add to the log-odds, where they have the filler and where not.
pub(crate) const GAIN_WITH_STATED_FILLER: f64 = 6.0;
pub(crate) const GAIN_WITHOUT_STATED_FILLER: f64 = 2.5;
/// The same for the class's place in the hierarchy.
pub(crate) const GAIN_WITH_SUBCLASSES: f64 = 2.0;
pub(crate) const GAIN_WITHOUT_SUBCLASSES: f64 = 0.5;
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

/// There is a model for each way in which a class comes to be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefinitionModel {
    /// It has no definition. Most such classes have none of any pattern.
    AnyClass,
    /// The user has listed it, and so says that it has one.
    ListedClass,
    /// It is only asked for, so it has hardly an axiom that could bear a definition out. Its words must say it all.
    RequestedTerm,
}

impl DefinitionModel {
    /// Against none of the instances being right.
    pub(crate) fn log_odds(self, clues: &Clues, wordiness: f64) -> f64 {
        let model = match self {
            Self::AnyClass => &ANY_CLASS,
            Self::ListedClass | Self::RequestedTerm => &LISTED_CLASS,
        };
        // No class is below a requested term yet, so that some would move there says nothing.
        let counted = clues.values().filter(|&(clue, _)| self != Self::RequestedTerm || clue != Clue::Moved);
        let fitted = model.bias + model.weigh(counted);
        match unanimous_cases(clues, wordiness) {
            0 => fitted,
            cases => fitted.max((ODDS_PER_CASE * cases as f64).min(MOST_UNANIMOUS_ODDS).ln()),
        }
    }

    /// The score of the first of the instances that compete for a class, given the log-odds of all.
    pub(crate) fn score_of_first(self, log_odds: &[f64]) -> f64 {
        let total = 1.0 + log_odds.iter().map(|odds| odds.exp()).sum::<f64>();
        let chance = log_odds.first().map_or(0.0, |odds| odds.exp() / total);
        let score = self.head_start() * chance / (self.head_start() * chance + 1.0 - chance);
        (score * 1000.0).round() / 1000.0
    }

    /// The least log-odds with which an instance can have this score.
    pub(crate) fn least_odds_for(self, score: f64) -> f64 {
        (score / (1.0 - score).max(0.001) / self.head_start()).ln()
    }

    fn head_start(self) -> f64 {
        match self {
            Self::AnyClass | Self::RequestedTerm => 1.0,
            Self::ListedClass => ASKED,
        }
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
