//! Which words of a label stand for which class.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{Kinship, Marks, Word};

use super::shape::scattered;
use crate::evidence::lexicon::{Lexicon, NameWords};
use crate::evidence::thresholds::{CREDITS, LEAST_WORDED, RELATED_SYNONYM};

/// Some positions in a label.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Places(u32);

impl Places {
    pub(crate) fn range(start: usize, end: usize) -> Self {
        Self(((1u64 << end) - (1u64 << start)) as u32)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    fn iter(self) -> impl Iterator<Item = usize> {
        let remaining = std::iter::successors(Some(self.0), |&bits| Some(bits & bits.wrapping_sub(1)));
        remaining.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn first(self) -> u32 {
        self.0.trailing_zeros()
    }
}

/// Words in any order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Bag(pub(super) u64);

impl Bag {
    pub(super) fn of(words: impl IntoIterator<Item = Word>) -> Self {
        Self(words.into_iter().map(scattered).fold(0, u64::wrapping_add))
    }
}

/// How a label names a class.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wording {
    pub(crate) places: Places,
    /// How much of the class's name is there. It is 1 only for a label or exact synonym, word for word.
    pub(crate) share: f64,
    pub(crate) is_by_label: bool,
    /// A word of the class's name that is not there, the rarest.
    pub(crate) lacks: Option<Word>,
}

impl Wording {
    pub(crate) fn is_whole(&self) -> bool {
        self.share >= 1.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(crate) words: &'a [Word],
    marks: Marks,
}

impl<'a> Label<'a> {
    /// A name too long for [`Places`] is a sentence, and has no words here.
    pub(crate) fn new(lexicon: &'a Lexicon, words: &'a [Word]) -> Self {
        Self {
            lexicon,
            words: if words.len() <= u32::BITS as usize { words } else { &[] },
            marks: lexicon.vocabulary.marks(words),
        }
    }

    pub(crate) fn all(&self) -> Places {
        Places::range(0, self.words.len())
    }

    /// The place of the main word, which is the last one before any preposition.
    pub(crate) fn head(&self) -> Places {
        let end =
            self.words.iter().take_while(|&&word| !self.lexicon.vocabulary.is_preposition(word)).count();
        Places::range(end.saturating_sub(1), end)
    }

    pub(crate) fn at(&self, places: Places) -> impl Iterator<Item = Word> + use<'a> {
        let words = self.words;
        places.iter().map(move |at| words[at])
    }

    /// The words that are left when these are taken.
    pub(crate) fn rest(&self, taken: Places) -> Bag {
        Bag::of(self.at(self.all().without(taken)))
    }

    /// The same without prepositions, as words.
    pub(crate) fn leftovers(&self, taken: Places) -> impl Iterator<Item = Word> + use<'a> {
        let vocabulary = &self.lexicon.vocabulary;
        self.at(self.all().without(taken)).filter(|&word| !vocabulary.is_preposition(word))
    }

    pub(crate) fn weight(&self, places: Places) -> f64 {
        self.at(places).map(|word| self.lexicon.vocabulary.weight(word)).sum()
    }

    /// Where all words of a class's name are, unless they are the whole label.
    pub(crate) fn naming(&self, class: ClassId) -> Option<Places> {
        let Wording { places, lacks, .. } = self.wording(class, Places::default());
        (lacks.is_none() && !places.is_empty() && places != self.all()).then_some(places)
    }

    /// The words that are not taken, and that the genus does not account for.
    pub(crate) fn beside(
        &self,
        genus: Option<ClassId>,
        taken: Places,
    ) -> impl Iterator<Item = Word> + use<'a> {
        self.leftovers(
            taken.with(genus.map_or_else(Places::default, |genus| self.wording(genus, taken).places)),
        )
    }

    /// By that name of the class which explains most, among the words that are not taken.
    pub(crate) fn wording(&self, class: ClassId, taken: Places) -> Wording {
        let mut best = (0.0, Wording::default());
        let free = self.all().without(taken);
        for name in self.lexicon.names(class).filter(|name| name.kind <= NameKind::RelatedSynonym) {
            let vocabulary = &self.lexicon.vocabulary;
            let possible = |&word: &Word| {
                vocabulary.weight(word)
                    * (f64::from(u8::from(vocabulary.may_match(word, self.marks))) - LEAST_WORDED)
            };
            if name.words.iter().map(possible).sum::<f64>() < 0.0 {
                continue;
            }
            let wording = self.aligned(&name, free);
            if wording.share >= LEAST_WORDED {
                let gain = wording.share * self.weight(wording.places);
                best = if gain > best.0 { (gain, wording) } else { best };
            }
            if best.1.is_whole() && best.1.places == free {
                break;
            }
        }
        best.1
    }

    fn aligned(&self, name: &NameWords<'_>, free: Places) -> Wording {
        let vocabulary = &self.lexicon.vocabulary;
        let mut places = Places::default();
        let mut found = 0.0;
        let mut total = 0.0;
        let mut lacks = None::<Word>;
        for &word in name.words {
            let mut best = (0.0, 0);
            let open =
                if vocabulary.may_match(word, self.marks) { free.without(places) } else { Places::default() };
            for (at, other) in open.iter().map(|at| (at, self.words[at])) {
                let credit = match vocabulary.kinship(word, other) {
                    Kinship::Same => 1.0,
                    _ if name.words.len() == 1 && vocabulary.adjectives(word).contains(&other) => 1.0,
                    Kinship::Stem => CREDITS.inflection,
                    Kinship::Start => CREDITS.start,
                    Kinship::None if vocabulary.are_substitutes(word, other) => CREDITS.substitute,
                    Kinship::None => 0.0,
                };
                best = if credit > best.0 { (credit, at) } else { best };
            }
            let weight = vocabulary.weight(word);
            found += best.0 * weight;
            total += weight;
            if best.0 > 0.0 {
                places = places.with(Places::range(best.1, best.1 + 1));
            } else if lacks.is_none_or(|other| vocabulary.weight(other) < weight) {
                lacks = Some(word);
            }
        }
        let share = if total > 0.0 { found / total } else { 0.0 };
        let share = share * if name.is_exact() { 1.0 } else { RELATED_SYNONYM };
        Wording { places, share, is_by_label: name.kind == NameKind::Label, lacks }
    }
}
