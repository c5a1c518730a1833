//! For a few words that are asked about, all the words that could stand for them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::paraphrase::Senses;
use crate::vocabulary::{Vocabulary, Word};

// What one word counts for in the place of another

const SAME_SENSE: f64 = 0.9;
const SAME_STEM: f64 = 0.85;
const SUBSTITUTE: f64 = 0.8;
/// This is multiplied by the share of letter triples that the two have in common, which must reach the least one.
const BY_LETTERS: f64 = 0.9;
const LEAST_TRIPLES: f64 = 0.45;

/// See [`NearWords::new`].
#[derive(Default)]
pub struct NearWords {
    by_asked: FxHashMap<Word, Vec<(Word, f64)>>,
    credits: FxHashMap<(Word, Word), f64>,
}

/// With a space at each end, so that the first and last letters count as much as the others.
fn triples(text: &str) -> SmallVec<[[u8; 3]; 16]> {
    let padded: SmallVec<[u8; 32]> = [b' '].into_iter().chain(text.bytes()).chain([b' ']).collect();
    padded.windows(3).map(|bytes| [bytes[0], bytes[1], bytes[2]]).collect()
}

impl NearWords {
    /// Reads through the vocabulary once, however many words are asked about.
    pub fn new(vocabulary: &Vocabulary, asked: impl IntoIterator<Item = Word>) -> Self {
        let mut asked: Vec<_> = asked.into_iter().filter(|&word| !vocabulary.is_preposition(word)).collect();
        asked.sort_unstable();
        asked.dedup();
        let mut near = Self::default();
        for &word in &asked {
            near.add(word, word, 1.0);
        }
        // Numbers and codes that are nearly alike are different on purpose.
        asked.retain(|&word| !vocabulary.is_marker(word));
        let plain: Vec<_> = vocabulary
            .all_words()
            .filter(|&word| !vocabulary.is_marker(word) && !vocabulary.is_preposition(word))
            .collect();
        near.add_by_meaning(vocabulary, &asked, &plain);
        near.add_by_letters(vocabulary, &asked, &plain);
        for (&(asked, other), &credit) in &near.credits {
            near.by_asked.entry(asked).or_default().push((other, credit));
        }
        for others in near.by_asked.values_mut() {
            others.sort_by(|a, b| b.1.total_cmp(&a.1));
        }
        near
    }

    fn add(&mut self, asked: Word, other: Word, credit: f64) {
        let known = self.credits.entry((asked, other)).or_default();
        *known = known.max(credit);
    }

    fn add_by_meaning(&mut self, vocabulary: &Vocabulary, asked: &[Word], others: &[Word]) {
        let senses = Senses::new(vocabulary);
        let mut by_sense = FxHashMap::<_, Vec<_>>::default();
        let mut by_stem = FxHashMap::<_, Vec<_>>::default();
        for &word in asked {
            by_sense.entry(senses.of(&[word])).or_default().push((word, SAME_SENSE));
            by_stem.entry(vocabulary.stem(word)).or_default().push((word, SAME_STEM));
            for &substitute in vocabulary.substitutes(word) {
                by_stem.entry(vocabulary.stem(substitute)).or_default().push((word, SUBSTITUTE));
            }
        }
        for &other in others {
            let alike = [by_sense.get(&senses.of(&[other])), by_stem.get(&vocabulary.stem(other))];
            for &(word, credit) in alike.into_iter().flatten().flatten() {
                self.add(word, other, credit);
            }
        }
    }

    fn add_by_letters(&mut self, vocabulary: &Vocabulary, asked: &[Word], others: &[Word]) {
        let mut with_triple = FxHashMap::<_, Vec<usize>>::default();
        for (position, &word) in asked.iter().enumerate() {
            for triple in triples(vocabulary.text(word)) {
                with_triple.entry(triple).or_default().push(position);
            }
        }
        with_triple.values_mut().for_each(Vec::dedup);
        let mut counts = vec![0; asked.len()];
        let mut met = Vec::new();
        for &other in others {
            let text = vocabulary.text(other);
            for &position in triples(text).iter().filter_map(|triple| with_triple.get(triple)).flatten() {
                if counts[position] == 0 {
                    met.push(position);
                }
                counts[position] += 1;
            }
            for position in met.drain(..) {
                let length = vocabulary.text(asked[position]).len();
                let shared = std::mem::take(&mut counts[position]).min(length);
                let share = 2.0 * shared as f64 / (length + text.len()) as f64;
                if share >= LEAST_TRIPLES {
                    self.add(asked[position], other, BY_LETTERS * share);
                }
            }
        }
    }

    /// The words that could stand for one that was asked about, the likest first.
    pub fn of(&self, asked: Word) -> &[(Word, f64)] {
        self.by_asked.get(&asked).map_or(&[], Vec::as_slice)
    }

    /// Every word that could stand for some asked one.
    pub fn all(&self) -> impl Iterator<Item = Word> + '_ {
        self.credits.keys().map(|&(_, other)| other)
    }

    /// What `other` counts for in the place of a word that was asked about, from 0 to 1.
    pub fn credit(&self, asked: Word, other: Word) -> f64 {
        self.credits.get(&(asked, other)).copied().unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn credit(asked: &str, other: &str) -> f64 {
        let mut vocabulary = Vocabulary::default();
        let mut words = Vec::new();
        vocabulary.read_prose(&format!("{asked} {other}"), &mut words);
        NearWords::new(&vocabulary, [words[0]]).credit(words[0], words[1])
    }

    #[test]
    fn senses_stems_and_letters_count_in_that_order_and_codes_do_not() {
        assert_eq!(credit("tumours", "tumor"), 1.0);
        assert_eq!(credit("renal", "kidney"), SAME_SENSE);
        assert_eq!(credit("signal", "signaling"), SAME_STEM);
        assert!((0.4..SUBSTITUTE).contains(&credit("primoridium", "primordium")));
        assert_eq!([credit("keel", "mast"), credit("notch12", "notch13")], [0.0, 0.0]);
    }
}
