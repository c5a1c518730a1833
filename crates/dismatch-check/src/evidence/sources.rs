//! What features are read from: the ontology's logic and its words.

use dismatch_el::{ClassId, Term, TermId, Terms};
use dismatch_words::{Contrasts, Known, Stem, Vocabulary, Word, Words};

use super::lexicon::{Lexicon, NameWords};
use super::thresholds::CREDITS;
use crate::knowledge::Knowledge;
use crate::knowledge::neighbours::Neighbours;
use crate::knowledge::told::each_class;

pub(crate) struct Sources<'a> {
    pub(crate) knowledge: Knowledge<'a>,
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) vocabulary: &'a Vocabulary,
    pub(crate) contrasts: Contrasts<'a>,
    pub(crate) neighbours: &'a Neighbours,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(
        knowledge: Knowledge<'a>,
        lexicon: &'a Lexicon,
        neighbours: &'a Neighbours,
        more_contrasts: &[Vec<String>],
    ) -> Self {
        let vocabulary = &lexicon.vocabulary;
        Self {
            knowledge,
            lexicon,
            vocabulary,
            neighbours,
            contrasts: Contrasts::new(vocabulary, more_contrasts),
        }
    }

    pub(super) fn leftovers(&self, a: &[Word], b: &[Word]) -> (Words, Words) {
        dismatch_words::leftovers(self.vocabulary, a, b)
    }

    pub(super) fn similarity(&self, a: &[Word], b: &[Word]) -> f64 {
        dismatch_words::similarity(self.vocabulary, &CREDITS, a, b)
    }

    /// Each source comes with what it counts for.
    pub(crate) fn coverage<const N: usize>(&self, words: &[Word], sources: &[(&[Word], f64); N]) -> f64 {
        self.coverage_by(*sources)(words)
    }

    /// The same for many names.
    pub(super) fn coverage_by<const N: usize>(
        &self,
        sources: [(&[Word], f64); N],
    ) -> impl Fn(&[Word]) -> f64 {
        let known = sources.map(|(words, worth)| Known::new(self.vocabulary, words, worth));
        move |words| dismatch_words::coverage(self.vocabulary, &CREDITS, words, &known)
    }

    pub(super) fn text_agreement(&self, classes: [ClassId; 2]) -> Option<f64> {
        let [a, b] = classes.map(|class| self.lexicon.text_definition(class));
        let is_boilerplate = a == b && self.lexicon.shared.is_boilerplate(classes[0]);
        dismatch_words::text_agreement(self.vocabulary, &CREDITS, a, b).filter(|_| !is_boilerplate)
    }

    /// Whether two classes have names that mean the same in other words, or a text that only they have.
    pub(crate) fn say_the_same(&self, a: ClassId, b: ClassId) -> bool {
        let Lexicon { rewordings, shared, .. } = self.lexicon;
        let [text, other_text] = [a, b].map(|class| self.lexicon.text_definition(class));
        rewordings.own(a, b).is_some()
            || rewordings.loan(a, b).is_some()
            || !text.is_empty() && text == other_text && !shared.is_boilerplate(a)
    }

    /// The stems of a class's label and exact synonyms.
    pub(crate) fn stems_of_class(&self, class: ClassId) -> impl Iterator<Item = Stem> {
        let words = self.lexicon.names(class).filter(NameWords::is_exact).flat_map(|name| name.words);
        words.map(|&word| self.vocabulary.stem(word))
    }

    /// The words of the labels of the classes in these terms.
    pub(crate) fn label_words(&self, terms: &Terms, atoms: impl IntoIterator<Item = TermId>) -> Vec<Word> {
        let mut words = Vec::new();
        for atom in atoms {
            each_class(terms, atom, &mut |class| words.extend(self.lexicon.label(class)));
        }
        words
    }

    /// The words of the classes that a class's own axioms mention.
    pub(super) fn context_words(&self, class: ClassId) -> Vec<Word> {
        self.label_words(self.knowledge.terms, self.knowledge.stated_above(class))
    }

    /// The words of the classes and properties in a class's logical definition.
    pub(super) fn definition_words(&self, class: ClassId) -> Vec<Word> {
        let terms = self.knowledge.terms;
        let mut words = Vec::new();
        let mut todo = Vec::from_iter(self.knowledge.told.definition(class));
        while let Some(term) = todo.pop() {
            todo.extend(terms.parts(term));
            match *terms.get(term) {
                Term::Some(role, _) => words.extend(self.lexicon.role_label(role)),
                Term::Class(used) => words.extend(self.lexicon.label(used)),
                _ => {}
            }
        }
        words
    }

    /// The name that a logical definition spells out: its fillers' labels, then its genus's. Empty if one of
    /// them has no words.
    pub(crate) fn implied_name(&self, class: ClassId) -> Vec<Word> {
        let knowledge = &self.knowledge;
        let mut parts = Vec::new();
        for atom in knowledge.told.definition(class).into_iter().flat_map(|term| knowledge.terms.atoms(term))
        {
            let is_genus = knowledge.terms.as_class(atom).is_some();
            each_class(knowledge.terms, atom, &mut |used| parts.push((is_genus, knowledge.rank(used), used)));
        }
        parts.sort_unstable();
        let labels = parts.iter().map(|part| self.lexicon.label(part.2));
        if parts.len() < 2 || labels.clone().any(<[Word]>::is_empty) {
            Vec::new()
        } else {
            labels.flatten().copied().collect()
        }
    }
}
