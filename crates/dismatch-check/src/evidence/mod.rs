//! Scores a suggestion by evidence that a curator would accept. Nothing here knows any one ontology.

mod contrast;
mod conventions;
mod distinctions;
mod explanation;
mod lexicon;
mod likeness;
mod words;

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_owl::Ontology;
use rustc_hash::FxHashSet;

use self::contrast::Contrasts;
use self::conventions::Conventions;
pub(crate) use self::lexicon::{Lexicon, Stem, Word};
use crate::Evidence;
use crate::knowledge::Knowledge;
use crate::unify::Guess;
use crate::verify::Effects;

/// With two variables, the better explained one counts for this much.
const LEAD_SHARE: f64 = 0.5;
/// One well explained variable does not make up for another that nothing explains.
const MOST_ABOVE_WORST: f64 = 1.6;
/// How much of the gap to a full score the pair's own likeness can close.
const PAIR_SHARE: f64 = 0.6;
/// Classes with a likeness above this look like one.
const ALIKE: f64 = 0.6;
/// How much of that gap is closed when the variable has no rival.
const ONLY_FIT_SHARE: f64 = 0.45;
/// That alone lifts a suggestion which the words speak against no higher than this, just short of a report.
const DOUBTFUL: f64 = crate::CheckOptions::DEFAULT_MIN_SCORE - 0.02;
/// What is left of a score when a contrast separates the two sides.
const CONTRASTED: f64 = 0.45;
/// What is lost each time the number of classes that would move doubles.
const MOVE_COST: f64 = 0.05;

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
    is_contrasted: bool,
    /// Whether the words speak against it, though by no clear contrast.
    is_doubtful: bool,
}

impl Score {
    fn new(notes: Notes) -> Self {
        Self { value: 0.0, evidence: Vec::new(), notes, is_contrasted: false, is_doubtful: false }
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

    /// Adds that no other class could stand for the expression where it is written.
    pub(crate) fn note_only_fit(&mut self) {
        if self.is_contrasted {
            return;
        }
        let raised = self.value + (1.0 - self.value) * ONLY_FIT_SHARE * (2.0 * self.value).min(1.0);
        self.value = if self.is_doubtful { raised.min(DOUBTFUL).max(self.value) } else { raised };
        self.note(true, || {
            "among definitions of this shape, no other class of that genus stands in the expression's place"
                .into()
        });
    }

    /// Weakens the score by something that other evidence must not make up for.
    fn contrast(&mut self, factor: f64, reason: impl FnOnce() -> String) {
        self.is_contrasted = true;
        self.weaken(factor, reason);
    }

    pub(crate) fn weaken(&mut self, factor: f64, reason: impl FnOnce() -> String) {
        self.value *= factor;
        self.note(false, reason);
    }
}

/// What can be learnt from an ontology's words alone.
pub(crate) struct Language {
    lexicon: Lexicon,
    contrasts: Contrasts,
    conventions: Conventions,
}

impl Language {
    pub(crate) fn new(ontology: &Ontology, more_contrasts: &[Vec<String>]) -> Self {
        let lexicon = Lexicon::new(ontology);
        Self {
            contrasts: Contrasts::new(&lexicon, more_contrasts),
            conventions: Conventions::new(ontology, &lexicon),
            lexicon,
        }
    }
}

pub(crate) struct Scorer<'a> {
    knowledge: &'a Knowledge<'a>,
    lexicon: Lexicon,
    contrasts: Contrasts,
    conventions: Conventions,
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(knowledge: &'a Knowledge<'a>, language: Language) -> Self {
        let Language { lexicon, contrasts, conventions } = language;
        Self { knowledge, lexicon, contrasts, conventions }
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    /// The score before `weigh_effects`, which can only lower it.
    pub(crate) fn score(
        &self,
        terms: &Terms,
        pair: (ClassId, ClassId),
        guesses: &[Guess],
        notes: Notes,
    ) -> Score {
        let mut score = Score::new(notes);
        let mut values = Vec::new();
        for (variable, atoms) in guesses {
            let own = match atoms.first().and_then(|&only| terms.as_class(only)).filter(|_| atoms.len() == 1)
            {
                Some(other) => self.likeness(*variable, other, notes),
                None => self.explanation(terms, *variable, atoms, guesses.len(), notes),
            };
            values.push(own.value);
            score.is_contrasted |= own.is_contrasted;
            score.is_doubtful |= own.is_doubtful;
            score.evidence.extend(own.evidence);
        }
        let best = values.iter().copied().fold(0.0, f64::max);
        let worst = values.iter().copied().fold(best, f64::min);
        score.value = (LEAD_SHARE * best + (1.0 - LEAD_SHARE) * worst).min(MOST_ABOVE_WORST * worst);
        if !guesses.is_empty() && guesses.iter().all(|guess| guess.0 != pair.0 && guess.0 != pair.1) {
            self.weigh_pair(pair, &mut score);
        }

        score
    }

    fn weigh_pair(&self, (a, b): (ClassId, ClassId), score: &mut Score) {
        let likeness = self.likeness(a, b, score.notes);
        if likeness.value > ALIKE && !score.is_contrasted {
            score.value += (1.0 - score.value) * PAIR_SHARE * likeness.value;
            score.evidence.extend(likeness.evidence);
        } else {
            self.weigh_pair_labels([a, b], score);
        }
    }

    /// A definition that was meant all along pulls in few classes that were not there before.
    pub(crate) fn weigh_effects(
        &self,
        pair: (ClassId, ClassId),
        guesses: &[Guess],
        effects: &Effects,
        score: &mut Score,
    ) {
        let concerned = |class: ClassId| {
            class == pair.0 || class == pair.1 || guesses.iter().any(|guess| guess.0 == class)
        };
        let follows_its_parent = |class| {
            guesses
                .iter()
                .map(|guess| guess.0)
                .chain([pair.0, pair.1])
                .any(|above| self.knowledge.is_below(class, above))
        };
        let moved =
            effects.subsumptions.iter().filter(|&&(sub, sup)| concerned(sup) && !follows_its_parent(sub));
        let moved = moved.map(|subsumption| subsumption.0).collect::<FxHashSet<_>>().len();
        match moved {
            0 => score.note(true, || "no other class would move below the classes concerned".into()),
            _ => score.weaken((1.0 - MOVE_COST * (1.0 + moved as f64).log2()).max(0.0), || {
                format!(
                    "{moved} other {} would move below the classes concerned",
                    if moved == 1 { "class" } else { "classes" }
                )
            }),
        }
    }

    /// The stems of a class's label and exact synonyms.
    pub(crate) fn stems_of_class(&self, class: ClassId) -> impl Iterator<Item = Stem> {
        self.lexicon
            .names(class)
            .filter(|name| name.is_exact())
            .flat_map(|name| name.words)
            .map(|&word| self.lexicon.stem(word))
    }

    /// The stems of the labels of the classes in an expression.
    pub(crate) fn label_stems(&self, terms: &Terms, atoms: &[TermId]) -> Vec<Stem> {
        let mut stems = Vec::new();
        let mut add =
            |class| stems.extend(self.lexicon.label(class).iter().map(|&word| self.lexicon.stem(word)));
        atoms.iter().for_each(|&atom| crate::told::each_class(terms, atom, &mut add));
        stems
    }

    /// A rough measure of how many of these stems a class's definition has, less those that it has beside them.
    pub(crate) fn shared_weight(&self, class: ClassId, stems: &FxHashSet<Stem>) -> i64 {
        let mut weight = 0;
        let mut add = |used| {
            for &word in self.lexicon.label(used) {
                weight += (self.lexicon.weight(word)
                    * if stems.contains(&self.lexicon.stem(word)) { 300.0 } else { -100.0 })
                    as i64;
            }
        };
        self.knowledge
            .told
            .definition(class)
            .into_iter()
            .for_each(|term| crate::told::each_class(self.knowledge.terms, term, &mut add));
        weight
    }
}
