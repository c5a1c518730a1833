//! Differences between labels that their authors make again and again, and so on purpose.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::similarity::leftovers;
use crate::vocabulary::{Vocabulary, Word};

/// For each word, how many labels are another label with that word added.
#[derive(Default)]
pub struct Conventions(FxHashMap<Word, usize>);

impl Conventions {
    /// Counts among these labels.
    pub fn new<'a>(labels: impl Iterator<Item = &'a [Word]>) -> Self {
        let labels = FxHashSet::from_iter(labels);
        let mut counts = FxHashMap::default();
        let mut shortened = Vec::new();
        for label in labels.iter().filter(|label| label.len() > 1) {
            for (at, &word) in label.iter().enumerate() {
                shortened.clear();
                shortened.extend(label[..at].iter().chain(&label[at + 1..]));
                if labels.contains(&shortened[..]) {
                    *counts.entry(word).or_default() += 1;
                }
            }
        }
        Self(counts)
    }

    /// How many pairs of labels differ as these do, where one only adds a word.
    pub fn pairs_like(&self, vocabulary: &Vocabulary, a: &[Word], b: &[Word]) -> usize {
        let (left, right) = leftovers(vocabulary, a, b);
        match (&left[..], &right[..]) {
            ([word], []) | ([], [word]) => self.0.get(word).copied().unwrap_or(0),
            _ => 0,
        }
    }
}
