//! Words, interned with their stems and weighted by how rare they are.

use std::hash::BuildHasher;

use rust_stemmers::{Algorithm, Stemmer};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::limits::{LONGEST_NAME, LONGEST_TEXT};
use crate::table::WordTable;
use crate::{chemistry, spelling};

/// A preposition weighs this much, whatever its frequency. Other words weigh at least 1.
const PREPOSITION_WEIGHT: f64 = 0.5;
/// Rarity is judged as if there were at least this many concepts.
const LEAST_CONCEPTS: usize = 100;
const UBIQUITOUS_SHARE: f64 = 0.1;

/// Words of different stems are akin only if they start with this many of the same letters.
const LEAST_COMMON: usize = 4;

/// A word in normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u32);

/// What is left of a word without its ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stem(u32);

/// How alike two words are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kinship {
    /// Not at all.
    None,
    /// They have most of their start in common.
    Start,
    /// They have one stem.
    Stem,
    /// They are equal.
    Same,
}

/// See [`Vocabulary::marks`].
#[derive(Clone, Copy, Debug)]
pub struct Marks(u64);

/// See [`Vocabulary::tabulated`].
pub struct PerWord<T>(Vec<T>);

impl<T> std::ops::Index<Word> for PerWord<T> {
    type Output = T;

    fn index(&self, word: Word) -> &T {
        &self.0[word.0 as usize]
    }
}

impl<T> std::ops::IndexMut<Word> for PerWord<T> {
    fn index_mut(&mut self, word: Word) -> &mut T {
        &mut self.0[word.0 as usize]
    }
}

/// What comparing two words needs, kept small so that the commoner ones stay in the cache.
struct Entry {
    stem: Stem,
    /// The first letters of the stem, unless it is shorter. Most words are told apart by these alone.
    start: Option<[u8; LEAST_COMMON]>,
    /// The position of one bit, which all words that are akin to it have too.
    mark: u8,
    /// That bit and those of its substitutes and adjectives.
    reach: u64,
    weight: f64,
    /// Its length in a fused name, modulo 256.
    letters: u8,
    has_substitutes: bool,
    is_marker: bool,
    is_preposition: bool,
}

/// A polynomial hash of some letters, and the factor by which they shift what stands before them.
#[derive(Clone, Copy)]
struct Letters(u64, u64);

impl Letters {
    const NONE: Self = Self(0, 1);
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

    fn then(self, next: Self) -> Self {
        Self(self.0.wrapping_mul(next.1).wrapping_add(next.0), self.1.wrapping_mul(next.1))
    }
}

/// The words of all texts that were read.
#[derive(Default)]
pub struct Vocabulary {
    words: Vec<Entry>,
    texts: Vec<String>,
    letters: Vec<Letters>,
    word_ids: FxHashMap<String, Word>,
    /// Each with its weight.
    stems: Vec<(String, f64)>,
    stem_ids: FxHashMap<String, Stem>,
    /// Each spelling that was met. A filler such as "the" is no word.
    written: WordTable<Option<Word>>,
    /// For each stem, the words that synonyms use in its place.
    substitutes: Vec<Box<[Word]>>,
    /// The substitutions that hold wherever the words stand, each sorted.
    firm: FxHashSet<[Stem; 2]>,
    adjectives: FxHashMap<Word, Vec<Word>>,
}

/// What a word weighs that this share of the concepts have.
fn weight_of_share(share: f64) -> f64 {
    1.0 - share.ln() / 2.0
}

pub(crate) fn stem_of(word: &str) -> String {
    if chemistry::is_substance(word) {
        return word.to_owned();
    }
    Stemmer::create(Algorithm::English).stem(word).into_owned()
}

impl Vocabulary {
    /// Appends the words of a label or synonym, in English compound order: "tip of rod" is `rod tip`.
    pub fn read_name(&mut self, name: &str, words: &mut Vec<Word>) {
        let is_identifier = !name.contains(' ') && name.starts_with(char::is_uppercase) && name.len() > 8;
        match name.contains(',').then(|| name.split_once(", ")).flatten() {
            _ if is_identifier => self.read_identifier(name, words),
            // As in "dystrophy, juvenile".
            Some((head, modifier)) if modifier.chars().all(char::is_alphabetic) && modifier.len() > 3 => {
                self.read(&format!("{modifier} {head}"), true, words);
            }
            _ => self.read(name, true, words),
        }
    }

    /// The same for a name such as `HeadInjury`. An id such as `GO_0001` has no words.
    pub fn read_identifier(&mut self, name: &str, words: &mut Vec<Word>) {
        self.read(&spelling::spaced(name), true, words);
    }

    /// Appends the words of sentences.
    pub fn read_prose(&mut self, text: &str, words: &mut Vec<Word>) {
        self.read(text, false, words);
    }

    fn read(&mut self, text: &str, is_name: bool, words: &mut Vec<Word>) {
        if text.len() > if is_name { LONGEST_NAME } else { LONGEST_TEXT } {
            return;
        }
        // What follows "of" goes to the front of its phrase, which a preposition ends.
        let mut phrase = words.len();
        let mut insert_at = words.len();
        spelling::split(text, is_name, &mut |written| match self
            .written
            .get(written)
            .unwrap_or_else(|| self.intern(written))
        {
            None if is_name && written.eq_ignore_ascii_case("of") => insert_at = phrase,
            None => {}
            Some(word) if self.is_preposition(word) => {
                words.push(word);
                phrase = words.len();
                insert_at = words.len();
            }
            Some(word) => {
                words.insert(insert_at, word);
                insert_at += 1;
            }
        });
    }

    fn intern(&mut self, written: &str) -> Option<Word> {
        let word = (!spelling::is_filler(written)).then(|| {
            *self.word_ids.entry(spelling::normal_form(written)).or_insert_with_key(|text| {
                let stem = *self.stem_ids.entry(stem_of(text)).or_insert_with_key(|stem| {
                    self.stems.push((stem.clone(), 1.0));
                    Stem(self.stems.len() as u32 - 1)
                });
                let is_marker = spelling::is_marker(text);
                let is_preposition = spelling::is_preposition(text);
                let start = self.stems[stem.0 as usize].0.as_bytes().first_chunk().copied();
                let letters = self.stems[stem.0 as usize].0.as_bytes();
                let mark =
                    (FxBuildHasher.hash_one(&letters[..letters.len().min(LEAST_COMMON)]) >> 7 & 63) as u8;
                let fused = text.bytes().chain(is_marker.then_some(b' '));
                self.letters.push(
                    fused.map(|byte| Letters(byte.into(), Letters::BASE)).fold(Letters::NONE, Letters::then),
                );
                self.texts.push(text.clone());
                self.words.push(Entry {
                    stem,
                    start,
                    mark,
                    reach: 1 << mark,
                    weight: if is_preposition { PREPOSITION_WEIGHT } else { 1.0 },
                    letters: (text.len() + usize::from(is_marker)) as u8,
                    has_substitutes: false,
                    is_marker,
                    is_preposition,
                });
                Word(self.words.len() as u32 - 1)
            })
        });
        self.written.insert(written, word);
        word
    }

    /// Weighs each stem by how few of these concepts have it.
    pub fn weigh<'w>(&mut self, concepts: impl ExactSizeIterator<Item = &'w [Word]>) {
        let total = concepts.len().max(LEAST_CONCEPTS) as f64;
        let mut counts = vec![(0, usize::MAX); self.stems.len()];
        for (concept, words) in concepts.enumerate() {
            for &word in words {
                let (count, last) = &mut counts[self.stem(word).0 as usize];
                *count += usize::from(*last != concept);
                *last = concept;
            }
        }
        for (stem, (count, _)) in self.stems.iter_mut().zip(counts) {
            stem.1 = weight_of_share(count.max(1) as f64 / total);
        }
        for entry in self.words.iter_mut().filter(|entry| !entry.is_preposition) {
            entry.weight = self.stems[entry.stem.0 as usize].1;
        }
    }

    #[inline]
    fn entry(&self, word: Word) -> &Entry {
        &self.words[word.0 as usize]
    }

    /// The normal form.
    #[inline]
    pub fn text(&self, word: Word) -> &str {
        &self.texts[word.0 as usize]
    }

    /// The stem.
    #[inline]
    pub fn stem(&self, word: Word) -> Stem {
        self.entry(word).stem
    }

    /// The letters of the stem.
    #[inline]
    pub fn stem_text(&self, word: Word) -> &str {
        &self.stems[self.stem(word).0 as usize].0
    }

    /// The word with this normal form, if some text had it.
    pub(crate) fn find_word(&self, normal: &str) -> Option<Word> {
        self.word_ids.get(normal).copied()
    }

    /// The stem of a word from elsewhere, if some text had it.
    pub(crate) fn find_stem(&self, word: &str) -> Option<Stem> {
        self.stem_ids.get(&stem_of(&spelling::normal_form(word))).copied()
    }

    /// How much a word says.
    #[inline]
    pub fn weight(&self, word: Word) -> f64 {
        self.entry(word).weight
    }

    /// Whether a large share of the concepts have it.
    pub fn is_ubiquitous(&self, word: Word) -> bool {
        !self.is_preposition(word) && self.weight(word) <= weight_of_share(UBIQUITOUS_SHARE)
    }

    /// How much the words of a stem say.
    #[inline]
    pub fn stem_weight(&self, stem: Stem) -> f64 {
        self.stems[stem.0 as usize].1
    }

    /// Whether a word numbers or locates something: `2`, `JAK1`, `II`, `beta`, `L`, `+`.
    #[inline]
    pub fn is_marker(&self, word: Word) -> bool {
        self.entry(word).is_marker
    }

    /// Whether a word only joins others.
    #[inline]
    pub fn is_preposition(&self, word: Word) -> bool {
        self.entry(word).is_preposition
    }

    pub(crate) fn set_substitutes(
        &mut self,
        substitutes: impl IntoIterator<Item = (Stem, impl AsRef<[Word]>)>,
        firm: FxHashSet<[Stem; 2]>,
    ) {
        self.firm = firm;
        self.substitutes = vec![Box::default(); self.stems.len()];
        substitutes
            .into_iter()
            .for_each(|(stem, words)| self.substitutes[stem.0 as usize] = words.as_ref().into());
        for at in 0..self.words.len() {
            let substitutes = &self.substitutes[self.words[at].stem.0 as usize];
            let reach = self.words[at].reach | self.marks(substitutes).0;
            self.words[at].has_substitutes = !substitutes.is_empty();
            self.words[at].reach = reach;
        }
    }

    /// Keeps the words, for other concepts to be read with them.
    pub fn forget_substitutes(&mut self) {
        self.words
            .iter_mut()
            .for_each(|entry| (entry.reach, entry.has_substitutes) = (1 << entry.mark, false));
        (self.substitutes, self.firm, self.adjectives) = Default::default();
    }

    /// Notes which of the words that were read are adjectives for others, as "renal" is for "kidney".
    pub fn link_adjectives(&mut self) {
        for line in include_str!("adjectives.txt").lines().filter(|line| !line.starts_with('#')) {
            let mut words =
                line.split(' ').map(|word| self.word_ids.get(&spelling::normal_form(word)).copied());
            let (Some(Some(noun)), adjectives) = (words.next(), Vec::from_iter(words.flatten())) else {
                continue;
            };
            self.words[noun.0 as usize].reach |= self.marks(&adjectives).0;
            self.adjectives.insert(noun, adjectives);
        }
    }

    /// The adjectives for a noun that do not start as it does.
    pub fn adjectives(&self, noun: Word) -> &[Word] {
        self.adjectives.get(&noun).map_or(&[], Vec::as_slice)
    }

    /// Enough of some words to tell at once that most others have nothing to do with them.
    #[inline]
    pub fn marks(&self, words: &[Word]) -> Marks {
        Marks(words.iter().fold(0, |marks, &word| marks | 1 << self.entry(word).mark))
    }

    /// The same with the marks of their substitutes, so that the question can be asked the other way round.
    #[inline]
    pub(crate) fn reach(&self, words: &[Word]) -> Marks {
        Marks(words.iter().fold(0, |marks, &word| marks | self.entry(word).reach))
    }

    /// False only if none of the marked words is akin to this one, or a substitute or adjective for it.
    #[inline]
    pub fn may_match(&self, word: Word, marks: Marks) -> bool {
        self.entry(word).reach & marks.0 != 0
    }

    /// The words that synonyms use in the place of this one.
    #[inline]
    pub fn substitutes(&self, word: Word) -> &[Word] {
        if self.entry(word).has_substitutes { &self.substitutes[self.stem(word).0 as usize] } else { &[] }
    }

    /// Whether synonyms use one for the other.
    #[inline]
    pub fn are_substitutes(&self, a: Word, b: Word) -> bool {
        self.entry(b).has_substitutes
            && self.entry(a).reach >> self.entry(b).mark & 1 == 1
            && self.entry(b).reach >> self.entry(a).mark & 1 == 1
            && self.substitutes(a).iter().any(|&word| self.stem(word) == self.stem(b))
    }

    /// A word of each name, where the names agree through a substitution that only some synonyms make.
    pub fn loose_substitution(&self, a: &[Word], b: &[Word]) -> Option<(Word, Word)> {
        let is_loose = |&(one, other): &(Word, Word)| {
            let stems = [self.stem(one).min(self.stem(other)), self.stem(one).max(self.stem(other))];
            self.are_substitutes(one, other)
                && !a.contains(&other)
                && !b.contains(&one)
                && !self.firm.contains(&stems)
                && !self.is_latin_inflection(one, other)
        };
        a.iter().flat_map(|&one| b.iter().map(move |&other| (one, other))).find(is_loose)
    }

    pub(crate) fn is_latin_inflection(&self, a: Word, b: Word) -> bool {
        spelling::is_latin_inflection(self.text(a), self.text(b))
    }

    /// A hash of the letters alone, which is the same for "foot plate" and "footplate".
    pub fn fused(&self, words: &[Word]) -> u64 {
        let letters = words.iter().map(|word| self.letters[word.0 as usize]);
        FxBuildHasher.hash_one(letters.fold(Letters::NONE, Letters::then).0)
    }

    /// The same number for names that fuse alike, and quicker to tell.
    #[inline]
    pub(crate) fn fused_length(&self, words: &[Word]) -> u8 {
        words.iter().fold(0, |length, &word| length.wrapping_add(self.entry(word).letters))
    }

    /// Whether two names differ only in where their words end.
    pub(crate) fn are_fused_alike(&self, a: &[Word], b: &[Word]) -> bool {
        self.fused_length(a) == self.fused_length(b) && self.fused(a) == self.fused(b)
    }

    pub(crate) fn all_words(&self) -> impl Iterator<Item = Word> + use<> {
        (0..self.words.len() as u32).map(Word)
    }

    /// A table with something of each word.
    pub fn tabulated<T>(&self, of: impl Fn(Word) -> T) -> PerWord<T> {
        PerWord(self.all_words().map(of).collect())
    }

    /// How alike two words are.
    #[inline]
    pub fn kinship(&self, a: Word, b: Word) -> Kinship {
        if a == b {
            return Kinship::Same;
        }
        if self.is_marker(a) || self.is_marker(b) {
            return Kinship::None;
        }
        if self.stem(a) == self.stem(b) {
            return Kinship::Stem;
        }
        let start = self.entry(a).start;
        if start.is_some() && start == self.entry(b).start && self.start_alike(a, b) {
            Kinship::Start
        } else {
            Kinship::None
        }
    }

    fn start_alike(&self, a: Word, b: Word) -> bool {
        let first = self.stem_text(a).as_bytes();
        let second = self.stem_text(b).as_bytes();
        let common = first.iter().zip(second).take_while(|(x, y)| x == y).count();
        common * 4 >= first.len().min(second.len()) * 3 || self.is_latin_inflection(a, b)
    }
}
