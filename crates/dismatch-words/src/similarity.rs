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
    let mut right = Words::from_slice(b);
    let marks = vocabulary.marks(b);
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
    let mut shared = 0.0;
    let mut total = 0.0;
    let mut lone = 0.0;
    let marks = vocabulary.marks(b);
    for &word in a {
        let possible = if vocabulary.may_match(word, marks) { &unmatched[..] } else { &[] };
        let closest = possible
            .iter()
            .enumerate()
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
        let stand_in =
            if credit < credits.substitute { substitute(vocabulary, word, a, possible) } else { None };
        let (credit, at) =
            stand_in.map_or((credit, closest.map(|(_, at)| at.0)), |at| (credits.substitute, Some(at)));
        let partner = at.filter(|_| credit > 0.0).map_or(word, |at| unmatched.remove(at));
        let weight = (vocabulary.weight(word) + vocabulary.weight(partner)) / 2.0;
        shared += credit * weight;
        total += weight;
        lone += (1.0 - credit) * weight.min(1.0);
    }
    total += unmatched.iter().map(|&word| vocabulary.weight(word)).sum::<f64>();
    lone += unmatched.iter().map(|&word| vocabulary.weight(word).min(1.0)).sum::<f64>();
    let is_fused = || !a.is_empty() && a.len().abs_diff(b.len()) == 1 && vocabulary.are_fused_alike(a, b);
    match if total > 0.0 { shared / total * credits.lone_word.powf(lone) } else { 0.0 } {
        value if value > 0.999 && a != b => credits.reordered_name,
        _ if is_fused() => 1.0,
        value => value,
    }
}

/// The share of letter pairs that some words have in common with others, where that is more than by chance.
pub fn letter_agreement(vocabulary: &Vocabulary, a: &[Word], b: &[Word]) -> f64 {
    const BY_CHANCE: f64 = 0.3;
    if a.is_empty() || b.is_empty() {
        return 0.0;
    }
    // An adjective may have no letter of its noun, as with "brain" and "cerebral".
    if let (&[a], &[b]) = (a, b)
        && (vocabulary.adjectives(a).contains(&b) || vocabulary.adjectives(b).contains(&a))
    {
        return 1.0;
    }
    // Numbers and codes that are nearly alike are different on purpose.
    let [a, b] = [a, b].map(|words| {
        let plain = words.iter().filter(|&&word| !vocabulary.is_marker(word));
        plain.map(|&word| vocabulary.text(word)).collect::<String>()
    });
    let share = if a.is_empty() { 0.0 } else { strsim::sorensen_dice(&a, &b) };
    if share > BY_CHANCE { share } else { 0.0 }
}

/// A name, with what tells at a glance how far it can agree with another.
#[derive(Clone, Copy)]
pub struct Sketch<'w> {
    /// Its words.
    pub words: &'w [Word],
    reach: Marks,
    letters: u8,
}

impl<'w> Sketch<'w> {
    /// Looks each word up once.
    pub fn new(vocabulary: &Vocabulary, words: &'w [Word]) -> Self {
        Self { words, reach: vocabulary.reach(words), letters: vocabulary.fused_length(words) }
    }

    /// No less than the [`similarity`] of the two, and much quicker.
    #[inline]
    pub fn most_similarity(&self, vocabulary: &Vocabulary, credits: &Credits, other: &Self) -> f64 {
        if self.letters == other.letters && vocabulary.are_fused_alike(self.words, other.words) {
            return 1.0;
        }
        let mut shared = 0.0;
        let mut lone = 0.0;
        let mut left = 1.0;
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

fn credit_in(vocabulary: &Vocabulary, credits: &Credits, word: Word, source: &[Word]) -> f64 {
    let mut starts_alike = false;
    for &other in source {
        match vocabulary.kinship(word, other) {
            Kinship::Same | Kinship::Stem => return 1.0,
            Kinship::Start => starts_alike = true,
            Kinship::None => {}
        }
    }
    match substitute(vocabulary, word, &[], source) {
        Some(_) => credits.substitute,
        None if starts_alike => credits.start,
        None => 0.0,
    }
}

/// Words among which others are sought, and what finding one there counts for.
#[derive(Clone, Copy)]
pub struct Known<'w> {
    words: &'w [Word],
    worth: f64,
    marks: Marks,
}

impl<'w> Known<'w> {
    /// Looks each word up once.
    pub fn new(vocabulary: &Vocabulary, words: &'w [Word], worth: f64) -> Self {
        Self { words, worth, marks: vocabulary.marks(words) }
    }
}

/// The weighted share of `words` that some source has.
pub fn coverage(vocabulary: &Vocabulary, credits: &Credits, words: &[Word], sources: &[Known<'_>]) -> f64 {
    let mut found = 0.0;
    let mut total = 0.0;
    for &word in words.iter().filter(|&&word| !vocabulary.is_preposition(word)) {
        let mut best = 0.0f64;
        for &Known { words: source, worth, marks } in sources {
            if worth > best && vocabulary.may_match(word, marks) {
                best = best.max(worth * credit_in(vocabulary, credits, word, source));
            }
        }
        found += vocabulary.weight(word) * best;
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
