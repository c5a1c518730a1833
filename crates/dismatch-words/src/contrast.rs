//! Differences between two names that are there on purpose: opposites, numbers, locants, words that are nearly alike.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::similarity::{Words, leftovers};
use crate::vocabulary::{Kinship, Stem, Vocabulary, Word};

/// One group of contrasting words a line.
const BUILT_IN: &str = include_str!("contrasts.txt");
/// Words this many edits apart, such as nitrate and nitrite, are different things and not different spellings.
const NEAR_EDITS: usize = 2;

/// What sets two names apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contrast {
    /// Opposites or different numbers, one on each side.
    Between(Word, Word),
    /// Words that are nearly the same.
    Near(Word, Word),
    /// One side has a number, a locant or a word with an opposite, and the other has nothing in its place.
    OneSided(Word),
    /// The order of the words.
    Order,
}

impl Contrast {
    /// What completes "they differ in".
    pub fn describe(self, vocabulary: &Vocabulary) -> String {
        match self {
            Self::Between(a, b) | Self::Near(a, b) => {
                format!("\"{}\" and \"{}\"", vocabulary.text(a), vocabulary.text(b))
            }
            Self::OneSided(word) => format!("\"{}\"", vocabulary.text(word)),
            Self::Order => "the order of their words".to_owned(),
        }
    }
}

/// The words of a vocabulary that exclude each other.
pub struct Contrasts<'a> {
    vocabulary: &'a Vocabulary,
    /// The groups that each stem is in.
    groups: FxHashMap<Stem, SmallVec<[usize; 1]>>,
}

fn first_pair(left: &[Word], right: &[Word], test: impl Fn(Word, Word) -> bool) -> Option<(Word, Word)> {
    left.iter().find_map(|&a| right.iter().find(|&&b| test(a, b)).map(|&b| (a, b)))
}

impl<'a> Contrasts<'a> {
    /// The built-in groups of opposites, and more.
    pub fn new(vocabulary: &'a Vocabulary, more: &[Vec<String>]) -> Self {
        let built_in = BUILT_IN.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        let all = built_in.chain(more.iter().map(|group| group.iter().map(String::as_str).collect()));
        let mut groups = FxHashMap::<Stem, SmallVec<_>>::default();
        for (group, words) in all.enumerate() {
            let stems = words.into_iter().filter_map(|word| vocabulary.find_stem(word));
            stems.for_each(|stem| groups.entry(stem).or_default().push(group));
        }
        Self { vocabulary, groups }
    }

    fn groups(&self, word: Word) -> &[usize] {
        self.groups.get(&self.vocabulary.stem(word)).map_or(&[], |groups| groups)
    }

    pub(crate) fn are_opposite(&self, a: Word, b: Word) -> bool {
        self.groups(a).iter().any(|group| self.groups(b).contains(group))
            || self.vocabulary.is_marker(a) && self.vocabulary.is_marker(b)
    }

    fn are_nearly_alike(&self, a: Word, b: Word) -> bool {
        let a = self.vocabulary.text(a);
        let b = self.vocabulary.text(b);
        let common_end = a.bytes().rev().zip(b.bytes().rev()).take_while(|(x, y)| x == y).count();
        // One edit adds at most one letter and removes one, which is quicker to count than the edits.
        let letters = |word: &str| word.chars().fold(0u64, |letters, c| letters | 1 << (c as u32 % 64));
        let could_be_near = || {
            a.len().abs_diff(b.len()) <= NEAR_EDITS
                && (letters(a) ^ letters(b)).count_ones() as usize <= 2 * NEAR_EDITS
        };
        a.len().min(b.len()) >= 3
            && (common_end >= 5 || could_be_near() && strsim::levenshtein(a, b) <= NEAR_EDITS)
    }

    /// Opposite words or different numbers, one on each side.
    pub fn opposites(&self, a: &[Word], b: &[Word]) -> Option<Contrast> {
        let (left, right) = leftovers(self.vocabulary, a, b);
        self.opposed(&left, &right)
    }

    fn opposed(&self, left: &[Word], right: &[Word]) -> Option<Contrast> {
        first_pair(left, right, |a, b| self.are_opposite(a, b)).map(|(a, b)| Contrast::Between(a, b))
    }

    /// Whether a name with this word means something else than one without.
    pub fn is_telling(&self, word: Word) -> bool {
        self.vocabulary.is_marker(word)
            || !self.vocabulary.is_preposition(word) && !self.groups(word).is_empty()
    }

    /// Any contrast between two names that are otherwise much alike.
    pub fn between(&self, a: &[Word], b: &[Word]) -> Option<Contrast> {
        if self.vocabulary.are_fused_alike(a, b) {
            return None;
        }
        let (left, right) = leftovers(self.vocabulary, a, b);
        self.opposed(&left, &right)
            .or_else(|| {
                first_pair(&left, &right, |a, b| self.are_nearly_alike(a, b))
                    .map(|(a, b)| Contrast::Near(a, b))
            })
            .or_else(|| {
                // A preposition that ends a name joins nothing. It is a code, as IN is for India.
                let is_code = |word| {
                    self.vocabulary.is_preposition(word) && [a, b].map(<[Word]>::last).contains(&Some(&word))
                };
                let mut lone = left.iter().chain(&right).copied();
                lone.find(|&word| self.is_telling(word) || is_code(word)).map(Contrast::OneSided)
            })
            .or_else(|| self.is_reordered(a, b, &[&left[..], &right].concat()).then_some(Contrast::Order))
    }

    /// Whether the words in common stand in another order, as in "A to B" and "B to A", or "tap water" and
    /// "water tap". Names are in compound order already, so "tip of rod" does not differ from "rod tip".
    fn is_reordered(&self, a: &[Word], b: &[Word], lone: &[Word]) -> bool {
        let common =
            |words: &[Word]| words.iter().filter(|word| !lone.contains(word)).copied().collect::<Words>();
        lone.len() <= 1
            && common(a).into_iter().zip(common(b)).any(|(a, b)| {
                self.vocabulary.kinship(a, b) == Kinship::None && !self.vocabulary.are_substitutes(a, b)
            })
    }
}
