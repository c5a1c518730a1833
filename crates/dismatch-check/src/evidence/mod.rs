//! Scores a suggestion by evidence that a curator would accept. Nothing here knows any one ontology.

mod contrast;
mod explanation;
mod lexicon;
mod likeness;
mod words;

use dismatch_el::{ClassId, TermId, Terms};
use rustc_hash::FxHashSet;

use self::contrast::Contrasts;
use self::lexicon::Lexicon;
pub(crate) use self::lexicon::{Stem, Word};
use crate::Evidence;
use crate::oracle::{Effects, Knowledge};
use crate::unify::Guess;

/// With two variables, the better explained one counts for this much.
const LEAD_SHARE: f64 = 0.6;
/// How much of the gap to a full score the pair's own likeness can close.
const PAIR_SHARE: f64 = 0.6;
/// What is left of a score when a contrast separates the two sides.
const CONTRASTED: f64 = 0.45;
/// What is lost each time the number of classes that would move doubles.
const MOVE_COST: f64 = 0.04;

/// Whether to put the reasons for a score into words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notes {
    Kept,
    Dropped,
}

pub(crate) struct Score {
    value: f64,
    evidence: Vec<Evidence>,
    notes: Notes,
}

impl Score {
    fn new(notes: Notes) -> Self {
        Self { value: 0.0, evidence: Vec::new(), notes }
    }

    /// Rounded, so that the order of additions does not show.
    pub(crate) fn value(&self) -> f64 {
        (self.value.clamp(0.0, 1.0) * 1000.0).round() / 1000.0
    }

    pub(crate) fn evidence(&self) -> &[Evidence] {
        &self.evidence
    }

    fn note(&mut self, supports: bool, text: impl FnOnce() -> String) {
        self.evidence.extend((self.notes == Notes::Kept).then(|| Evidence { supports, text: text() }));
    }

    pub(crate) fn weaken(&mut self, factor: f64, reason: impl FnOnce() -> String) {
        self.value *= factor;
        self.note(false, reason);
    }
}

pub(crate) struct Scorer<'a> {
    knowledge: &'a Knowledge<'a>,
    lexicon: Lexicon,
    contrasts: Contrasts,
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(knowledge: &'a Knowledge<'a>, more_contrasts: &[Vec<String>]) -> Self {
        let lexicon = Lexicon::new(knowledge.ontology);
        Self { knowledge, contrasts: Contrasts::new(&lexicon, more_contrasts), lexicon }
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    /// Without `effects`, the score is the best that they could leave.
    pub(crate) fn score(&self, terms: &Terms, pair: (ClassId, ClassId), guesses: &[Guess], effects: Option<&Effects>, notes: Notes) -> Score {
        let mut score = Score::new(notes);
        let mut values = Vec::new();
        for (variable, atoms) in guesses {
            let own = match atoms.first().and_then(|&only| terms.as_class(only)).filter(|_| atoms.len() == 1) {
                Some(other) => self.likeness(*variable, other, notes),
                None => self.explanation(terms, *variable, atoms, notes),
            };
            values.push(own.value);
            score.evidence.extend(own.evidence);
        }
        let best = values.iter().copied().fold(0.0, f64::max);
        score.value = LEAD_SHARE * best + (1.0 - LEAD_SHARE) * values.iter().copied().fold(best, f64::min);
        if !guesses.is_empty() && guesses.iter().all(|guess| guess.0 != pair.0 && guess.0 != pair.1) {
            self.weigh_pair(pair, &mut score);
        }
        effects.into_iter().for_each(|effects| self.weigh_effects(pair, guesses, effects, &mut score));
        score
    }

    fn weigh_pair(&self, (a, b): (ClassId, ClassId), score: &mut Score) {
        let likeness = self.likeness(a, b, score.notes);
        if likeness.value > 0.5 {
            score.value += (1.0 - score.value) * PAIR_SHARE * (2.0 * likeness.value - 1.0);
            score.evidence.extend(likeness.evidence);
        } else if let Some(contrast) = self.opposites(self.lexicon.label(a), self.lexicon.label(b)) {
            score.weaken(CONTRASTED, || format!("the names of the two classes differ in {}", self.describe(&contrast)));
        }
    }

    /// A definition that was meant all along pulls in few classes that were not there before.
    fn weigh_effects(&self, pair: (ClassId, ClassId), guesses: &[Guess], effects: &Effects, score: &mut Score) {
        let concerned = |class: ClassId| class == pair.0 || class == pair.1 || guesses.iter().any(|guess| guess.0 == class);
        let follows_its_parent = |class| guesses.iter().map(|guess| guess.0).chain([pair.0, pair.1]).any(|above| self.knowledge.is_below(class, above));
        let moved = effects.subsumptions.iter().filter(|&&(sub, sup)| concerned(sup) && !follows_its_parent(sub));
        let moved = moved.map(|subsumption| subsumption.0).collect::<FxHashSet<_>>().len();
        match moved {
            0 => score.note(true, || "no other class would move below the classes concerned".into()),
            _ => score.weaken((1.0 - MOVE_COST * (1.0 + moved as f64).log2()).max(0.0), || {
                format!("{moved} other {} would move below the classes concerned", if moved == 1 { "class" } else { "classes" })
            }),
        }
    }

    /// The stems of a class's label and exact synonyms.
    pub(crate) fn stems_of_class(&self, class: ClassId) -> impl Iterator<Item = Stem> {
        self.lexicon.names(class).filter(|name| name.is_exact).flat_map(|name| name.words).map(|&word| self.lexicon.stem(word))
    }

    /// The stems of the labels of the classes in an expression.
    pub(crate) fn label_stems(&self, terms: &Terms, atoms: &[TermId]) -> Vec<Stem> {
        let mut stems = Vec::new();
        let mut add = |class| stems.extend(self.lexicon.label(class).iter().map(|&word| self.lexicon.stem(word)));
        atoms.iter().for_each(|&atom| crate::told::each_class(terms, atom, &mut add));
        stems
    }

    /// A rough measure of how many of these stems a class's definition has, less those that it has beside them.
    pub(crate) fn shared_weight(&self, class: ClassId, stems: &FxHashSet<Stem>) -> i64 {
        let mut weight = 0;
        let mut add = |used| {
            for &word in self.lexicon.label(used) {
                weight += (self.lexicon.weight(word) * if stems.contains(&self.lexicon.stem(word)) { 300.0 } else { -100.0 }) as i64;
            }
        };
        self.knowledge.told.definition(class).into_iter().for_each(|term| crate::told::each_class(self.knowledge.terms, term, &mut add));
        weight
    }
}
