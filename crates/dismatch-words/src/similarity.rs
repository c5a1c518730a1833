//! How far two names or texts agree.

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::vocabulary::{Kinship, Marks, Vocabulary, Word};

/// A few words.
pub type Words = SmallVec<[Word; 8]>;

/// What a match that is not exact counts for, from 0 to 1.
pub struct Credits {
    /// "ganglion" for "ganglia".
    pub inflection: f64,
    /// Another word of the same stem.
    pub stem: f64,
    /// A word that the ontology's synonyms use in its place.
    pub substitute: f64,
    /// A word that starts alike, where one text only has to cover another.
    pub start: f64,
    /// What is left of an agreement for each word that only one side has. A long name does not make such a
    /// word matter less.
    pub lone_word: f64,
    /// The same words in another order, in a name.
    pub reordered_name: f64,
    /// The most for texts that are not the same.
    pub reworded_text: f64,
}

/// The position of a word that stands in for `word`, and that `own` does not have itself.
fn substitute(vocabulary: &Vocabulary, word: Word, own: &[Word], others: &[Word]) -> Option<usize> {
    vocabulary.substitutes(word).first()?;
    others.iter().position(|&other| vocabulary.are_substitutes(word, other) && !own.contains(&other))
}

/// The words of each side that the other lacks, counting repeats.
pub fn leftovers(vocabulary: &Vocabulary, a: &[Word], b: &[Word]) -> (Words, Words) {
    let (mut right, marks) = (Words::from_slice(b), vocabulary.marks(b));
    let left = a.iter().copied().filter(|&word| {
        if !vocabulary.may_match(word, marks) {
            return true;
        }
        let partner = right.iter().position(|&other| vocabulary.stem(other) == vocabulary.stem(word));
        let is_inflected = |&other: &Word| {
            vocabulary.kinship(word, other) == Kinship::Start && vocabulary.is_latin_inflection(word, other)
        };
        let partner = partner.or_else(|| right.iter().position(is_inflected));
        let partner = partner.or_else(|| substitute(vocabulary, word, a, &right));
        partner.map(|at| right.remove(at)).is_none()
    });
    (left.collect(), right)
}

/// The weighted share of words that two names have in common, less a little for another order.
pub fn similarity(vocabulary: &Vocabulary, credits: &Credits, a: &[Word], b: &[Word]) -> f64 {
    let mut unmatched = Words::from_slice(b);
    let (mut shared, mut total, mut lone, marks) = (0.0, 0.0, 0.0, vocabulary.marks(b));
    for &word in a {
        let closest = unmatched
            .iter()
            .enumerate()
            .filter(|_| vocabulary.may_match(word, marks))
            .map(|(at, &other)| (vocabulary.kinship(word, other), Reverse(at)))
            .max();
        let credit = match closest {
            Some((Kinship::Same, _)) => 1.0,
            Some((Kinship::Stem | Kinship::Start, at))
                if vocabulary.is_latin_inflection(word, unmatched[at.0]) =>
            {
                credits.inflection
            }
            Some((Kinship::Stem, _)) => credits.stem,
            _ => 0.0,
        };
        let stand_in = substitute(vocabulary, word, a, &unmatched).filter(|_| credit < credits.substitute);
        let (credit, at) =
            stand_in.map_or((credit, closest.map(|(_, at)| at.0)), |at| (credits.substitute, Some(at)));
        let partner = at.filter(|_| credit > 0.0).map_or(word, |at| unmatched.remove(at));
        let weight = (vocabulary.weight(word) + vocabulary.weight(partner)) / 2.0;
        (shared, total, lone) =
            (shared + credit * weight, total + weight, lone + (1.0 - credit) * weight.min(1.0));
    }
    total += unmatched.iter().map(|&word| vocabulary.weight(word)).sum::<f64>();
    lone += unmatched.iter().map(|&word| vocabulary.weight(word).min(1.0)).sum::<f64>();
    let is_fused =
        || !a.is_empty() && a.len().abs_diff(b.len()) == 1 && vocabulary.fused(a) == vocabulary.fused(b);
    match if total > 0.0 { shared / total * credits.lone_word.powf(lone) } else { 0.0 } {
        value if value > 0.999 && a != b => credits.reordered_name,
        _ if is_fused() => 1.0,
        value => value,
    }
}

/// A name, with what tells at a glance how far it can agree with another.
#[derive(Clone, Copy)]
pub struct Sketch<'w> {
    /// Its words.
    pub words: &'w [Word],
    reach: Marks,
    letters: usize,
}

impl<'w> Sketch<'w> {
    /// Looks each word up once.
    pub fn new(vocabulary: &Vocabulary, words: &'w [Word]) -> Self {
        let letters = words
            .iter()
            .map(|&word| vocabulary.text(word).len() + usize::from(vocabulary.is_marker(word)))
            .sum();
        Self { words, reach: vocabulary.reach(words), letters }
    }

    /// No less than the [`similarity`] of the two, and much quicker.
    #[inline]
    pub fn most_similarity(&self, vocabulary: &Vocabulary, credits: &Credits, other: &Self) -> f64 {
        if self.letters == other.letters {
            return 1.0;
        }
        let (mut shared, mut lone, mut left) = (0.0, 0.0, 1.0);
        for (words, marks) in [(self.words, other.reach), (other.words, self.reach)] {
            for &word in words {
                let weight = vocabulary.weight(word);
                if vocabulary.may_match(word, marks) {
                    shared += weight / 2.0;
                } else {
                    (lone, left) =
                        (lone + weight, if weight >= 1.0 { left * credits.lone_word } else { left });
                }
            }
        }
        // The last digits of the two sums must not decide.
        left * shared / (shared + lone) + 1e-9
    }
}

/// The weighted share of `words` that some source has. Each source comes with what it counts for.
pub fn coverage(
    vocabulary: &Vocabulary,
    credits: &Credits,
    words: &[Word],
    sources: &[(&[Word], f64)],
) -> f64 {
    let (mut found, mut total) = (0.0, 0.0);
    let marks: SmallVec<[_; 8]> = sources.iter().map(|source| vocabulary.marks(source.0)).collect();
    for &word in words.iter().filter(|&&word| !vocabulary.is_preposition(word)) {
        let credit = |&(source, worth): &(&[Word], f64)| match source
            .iter()
            .map(|&other| vocabulary.kinship(word, other))
            .max()
        {
            Some(Kinship::Same | Kinship::Stem) => worth,
            _ if substitute(vocabulary, word, &[], source).is_some() => worth * credits.substitute,
            Some(Kinship::Start) => worth * credits.start,
            _ => 0.0,
        };
        found += vocabulary.weight(word)
            * sources
                .iter()
                .zip(&marks)
                .filter(|source| vocabulary.may_match(word, *source.1))
                .map(|source| credit(source.0))
                .fold(0.0, f64::max);
        total += vocabulary.weight(word);
    }
    if total > 0.0 { found / total } else { 0.0 }
}

/// How far two texts agree, unless one is a placeholder such as "TBD".
pub fn text_agreement(vocabulary: &Vocabulary, credits: &Credits, a: &[Word], b: &[Word]) -> Option<f64> {
    const LEAST_WORDS: usize = 3;
    if a.len().min(b.len()) < LEAST_WORDS {
        return None;
    }
    let weight = |words: &[Word]| words.iter().map(|&word| vocabulary.weight(word)).sum::<f64>();
    let (left, right) = leftovers(vocabulary, a, b);
    let agreement = 1.0 - (weight(&left) + weight(&right)) / (weight(a) + weight(b));
    // Definitions are written from templates, so a few words of difference say much.
    let agreement = agreement * if left.is_empty() && right.is_empty() { 1.0 } else { credits.lone_word };
    Some(if a == b { 1.0 } else { agreement.min(credits.reworded_text) })
}
