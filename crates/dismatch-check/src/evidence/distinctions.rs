//! Signs that the curators know of both classes and mean them to differ.

use dismatch_el::{ClassId, Term, TermId};

use super::conventions::{Difference, is_plural_pair};
use super::lexicon::{Kinship, Word};
use super::{CONTRASTED, Score, Scorer};
use crate::describe;
use crate::told::each_class;

/// What is left of a score for each sign.
const SPELT_OUT: f64 = 0.78;
const CONVENTION: f64 = 0.8;
const ONE_BELOW_OTHER: f64 = 0.8;
const RELATED: f64 = 0.6;

/// Whether one class has the other's label as a synonym.
#[derive(Clone, Copy)]
pub(super) enum Alias {
    None,
    Related,
    Exact,
}

impl Scorer<'_> {
    /// `matched` are the two names that agree best.
    pub(super) fn weigh_wording(
        &self,
        [a, b]: [ClassId; 2],
        matched: [&[Word]; 2],
        alias: Alias,
        score: &mut Score,
    ) {
        let lexicon = &self.lexicon;
        let in_texts = || {
            self.opposites(lexicon.text_definition(a), lexicon.text_definition(b))
                .filter(|_| self.text_agreement(a, b) > Some(0.5))
        };
        if let Some(contrast) = self
            .contrast(lexicon.label(a), lexicon.label(b))
            .or_else(|| self.contrast(matched[0], matched[1]))
        {
            score.contrast(CONTRASTED, || format!("their names differ in {}", self.describe(&contrast)));
        } else if let Some(contrast) = in_texts() {
            score.contrast(CONTRASTED.sqrt(), || {
                format!("their text definitions differ in {}", self.describe(&contrast))
            });
        }
        if let Some(pairs) = self.convention(a, b) {
            score.weaken(CONVENTION, || format!("{pairs} pairs of labels differ in the same way"));
        }
        match alias {
            Alias::None => self.weigh_spelt_out([a, b], score),
            Alias::Related => self.weigh_template([a, b], score),
            Alias::Exact => {}
        }
    }

    /// The top-level atoms of a class's parents and definition.
    pub(super) fn stated_above(&self, class: ClassId) -> impl Iterator<Item = TermId> {
        let (told, terms) = (&self.knowledge.told, self.knowledge.terms);
        told.parent_atoms(class).chain(told.definition(class).into_iter().flat_map(|term| terms.atoms(term)))
    }

    pub(super) fn weigh_relations(&self, [a, b]: [ClassId; 2], score: &mut Score) {
        let knowledge = self.knowledge;
        let mentions = |class: ClassId, other: ClassId| {
            self.stated_above(class).any(|atom| matches!(*knowledge.terms.get(atom), Term::Some(_, filler) if filler == knowledge.ontology.term(other)))
        };
        if mentions(a, b) || mentions(b, a) {
            score.weaken(RELATED, || "an axiom relates one to the other".into());
        } else if let Some((sub, sup)) =
            [(a, b), (b, a)].into_iter().find(|&(sub, sup)| knowledge.is_below(sub, sup))
        {
            let name = |class| describe::quoted(knowledge.ontology, class);
            score.weaken(ONE_BELOW_OTHER, || {
                format!("{} is below {} already, perhaps on purpose", name(sub), name(sup))
            });
        }
    }

    /// For a pair whose variables lie inside its definitions. Labels with little in common say nothing.
    pub(super) fn weigh_pair_labels(&self, [a, b]: [ClassId; 2], score: &mut Score) {
        let labels = [a, b].map(|class| self.lexicon.label(class));
        let (left, right) = self.leftovers(labels[0], labels[1]);
        let is_content =
            |word: &&Word| !self.lexicon.is_preposition(**word) && !self.lexicon.is_marker(**word);
        if labels[0].iter().filter(is_content).count() == left.iter().filter(is_content).count() {
            return;
        }
        let is_polar = |&word: &Word| self.is_telling(word) && !self.lexicon.is_marker(word);
        let one_sided =
            || left.iter().chain(&right).copied().find(is_polar).map(super::contrast::Contrast::OneSided);
        match self
            .opposites(labels[0], labels[1])
            .filter(|_| labels[0].len().max(labels[1].len()) > 2)
            .or_else(one_sided)
        {
            Some(contrast) => score.contrast(CONTRASTED, || {
                format!("the names of the two classes differ in {}", self.describe(&contrast))
            }),
            None => self.weigh_spelt_out([a, b], score),
        }
    }

    fn convention(&self, a: ClassId, b: ClassId) -> Option<usize> {
        let (left, right) = self.leftovers(self.lexicon.label(a), self.lexicon.label(b));
        let difference = match (&left[..], &right[..]) {
            (&[word], []) | ([], &[word]) => Difference::Added(word),
            ([], []) if is_plural_pair(self.knowledge.ontology, a, b) => Difference::Plural,
            _ => return None,
        };
        self.conventions.pairs_with(difference)
    }

    /// Looks for a word of only one label that this class's text and axioms use more, or that the other's lack.
    fn weigh_spelt_out(&self, classes: [ClassId; 2], score: &mut Score) {
        let lexicon = &self.lexicon;
        let labels = classes.map(|class| lexicon.label(class));
        let (left, right) = self.leftovers(labels[0], labels[1]);
        if left.is_empty() && right.is_empty() || lexicon.fused(labels[0]) == lexicon.fused(labels[1]) {
            return;
        }
        let descriptions =
            classes.map(|class| [lexicon.text_definition(class), &self.context_words(class)].concat());
        let count = |words: &[Word], word: Word| {
            words.iter().filter(|&&other| lexicon.kinship(word, other) >= Kinship::Stem).count()
        };
        let is_spelt_out = |own: usize, word: Word| {
            let [mine, others] = [own, 1 - own].map(|side| count(&descriptions[side], word));
            let is_described = !lexicon.text_definition(classes[1 - own]).is_empty();
            !lexicon.is_preposition(word) && (mine > others || is_described && others == 0)
        };
        let mut lone = [left, right]
            .into_iter()
            .enumerate()
            .flat_map(|(own, words)| words.into_iter().map(move |word| (own, word)));
        if let Some((_, word)) = lone.find(|&(own, word)| is_spelt_out(own, word)) {
            score.weaken(SPELT_OUT, || {
                format!("only one label has \"{}\", and their definitions bear that out", lexicon.text(word))
            });
        } else {
            self.weigh_template(classes, score);
        }
    }

    fn weigh_template(&self, [a, b]: [ClassId; 2], score: &mut Score) {
        if self.text_agreement(a, b).is_some_and(|agreement| (0.5..1.0).contains(&agreement)) {
            score.weaken(SPELT_OUT.sqrt(), || {
                "their labels differ, and so do text definitions that follow one pattern".into()
            });
        }
    }

    /// The words of the classes that a class's own axioms mention.
    pub(super) fn context_words(&self, class: ClassId) -> Vec<Word> {
        let mut words = Vec::new();
        for term in self.stated_above(class) {
            each_class(self.knowledge.terms, term, &mut |used| words.extend(self.lexicon.label(used)));
        }
        words
    }
}
