//! Differences between two names that are there on purpose: opposites, numbers, locants, near twins.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Scorer;
use super::lexicon::{Kinship, Lexicon, Stem, Word};

/// One group of contrasting words a line.
const BUILT_IN: &str = include_str!("contrasts.txt");
/// Words this many edits apart, such as nitrate and nitrite, are different things and not different spellings.
const NEAR_EDITS: usize = 2;

pub(super) type Words = SmallVec<[Word; 8]>;

/// The groups that each stem is in.
pub(super) struct Contrasts(FxHashMap<Stem, SmallVec<[usize; 1]>>);

impl Contrasts {
    pub(super) fn new(lexicon: &Lexicon, more: &[Vec<String>]) -> Self {
        let built_in = BUILT_IN.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        let groups = built_in.chain(more.iter().map(|group| group.iter().map(String::as_str).collect()));
        let mut contrasts = FxHashMap::<Stem, SmallVec<_>>::default();
        for (group, words) in groups.enumerate() {
            words
                .into_iter()
                .filter_map(|word| lexicon.find_stem(word))
                .for_each(|stem| contrasts.entry(stem).or_default().push(group));
        }
        Self(contrasts)
    }

    fn groups(&self, stem: Stem) -> &[usize] {
        self.0.get(&stem).map_or(&[], |groups| groups)
    }
}

pub(super) enum Contrast {
    Between(Word, Word),
    /// One side has a number, a locant or a word with an opposite, and the other has nothing in its place.
    OneSided(Word),
    Order,
}

impl Scorer<'_> {
    /// The words of each side that the other lacks, counting repeats.
    pub(super) fn leftovers(&self, a: &[Word], b: &[Word]) -> (Words, Words) {
        let mut right = Words::from_slice(b);
        let left = a.iter().copied().filter(|&word| {
            let partner = right.iter().position(|&other| self.lexicon.stem(other) == self.lexicon.stem(word));
            let is_inflected = |&other: &Word| {
                self.lexicon.kinship(word, other) == Kinship::Start && self.is_latin_inflection(word, other)
            };
            let partner = partner.or_else(|| right.iter().position(is_inflected));
            partner.map(|at| right.remove(at)).is_none()
        });
        (left.collect(), right)
    }

    fn are_opposite(&self, a: Word, b: Word) -> bool {
        let [left, right] = [a, b].map(|word| self.contrasts.groups(self.lexicon.stem(word)));
        left.iter().any(|group| right.contains(group))
            || self.lexicon.is_marker(a) && self.lexicon.is_marker(b)
    }

    fn are_near_twins(&self, a: Word, b: Word) -> bool {
        let (a, b) = (self.lexicon.text(a), self.lexicon.text(b));
        let common_end = a.bytes().rev().zip(b.bytes().rev()).take_while(|(x, y)| x == y).count();
        a.len().min(b.len()) >= 3
            && (common_end >= 5
                || a.len().abs_diff(b.len()) <= NEAR_EDITS && strsim::levenshtein(a, b) <= NEAR_EDITS)
    }

    fn first_pair(left: &[Word], right: &[Word], test: impl Fn(Word, Word) -> bool) -> Option<Contrast> {
        left.iter().find_map(|&a| right.iter().find(|&&b| test(a, b)).map(|&b| Contrast::Between(a, b)))
    }

    /// Opposite words or different numbers, one on each side.
    pub(super) fn opposites(&self, a: &[Word], b: &[Word]) -> Option<Contrast> {
        let (left, right) = self.leftovers(a, b);
        Self::first_pair(&left, &right, |a, b| self.are_opposite(a, b))
    }

    pub(super) fn is_telling(&self, word: Word) -> bool {
        self.lexicon.is_marker(word)
            || !self.lexicon.is_preposition(word)
                && !self.contrasts.groups(self.lexicon.stem(word)).is_empty()
    }

    /// Any contrast between two names that are otherwise much alike.
    pub(super) fn contrast(&self, a: &[Word], b: &[Word]) -> Option<Contrast> {
        if self.lexicon.fused(a) == self.lexicon.fused(b) {
            return None;
        }
        let (left, right) = self.leftovers(a, b);
        Self::first_pair(&left, &right, |a, b| self.are_opposite(a, b) || self.are_near_twins(a, b))
            .or_else(|| {
                left.iter().chain(&right).copied().find(|&word| self.is_telling(word)).map(Contrast::OneSided)
            })
            .or_else(|| self.is_reordered(a, b, (&left, &right)).then_some(Contrast::Order))
    }

    /// As in ganglion and ganglia, or cortex and cortical.
    pub(super) fn is_latin_inflection(&self, a: Word, b: Word) -> bool {
        const ENDINGS: [&str; 14] =
            ["", "a", "e", "i", "us", "um", "on", "is", "al", "ar", "ary", "ic", "ex", "ical"];
        let (a, b) = (self.lexicon.text(a), self.lexicon.text(b));
        let is_numbered = |word: &str| word.ends_with("ii");
        !is_numbered(a)
            && !is_numbered(b)
            && ENDINGS.iter().filter_map(|ending| a.strip_suffix(ending)).any(|root| {
                root.len() >= 4 && b.strip_prefix(root).is_some_and(|rest| ENDINGS.contains(&rest))
            })
    }

    /// Whether the words in common stand in another order, as in "A to B" and "B to A", or "tap water" and
    /// "water tap". Names are in compound order already, so "tip of rod" does not differ from "rod tip".
    fn is_reordered(&self, a: &[Word], b: &[Word], (left, right): (&[Word], &[Word])) -> bool {
        let common = |words: &[Word], own: &[Word]| {
            words.iter().filter(|word| !own.contains(word)).copied().collect::<Words>()
        };
        let own = [left, right].concat();
        own.len() <= 1
            && common(a, &own)
                .into_iter()
                .zip(common(b, &own))
                .any(|(a, b)| self.lexicon.kinship(a, b) == Kinship::None)
    }

    pub(super) fn describe(&self, contrast: &Contrast) -> String {
        match *contrast {
            Contrast::Between(a, b) => {
                format!("\"{}\" and \"{}\"", self.lexicon.text(a), self.lexicon.text(b))
            }
            Contrast::OneSided(word) => format!("\"{}\"", self.lexicon.text(word)),
            Contrast::Order => "the order of their words".to_owned(),
        }
    }
}
