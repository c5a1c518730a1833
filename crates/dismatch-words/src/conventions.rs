//! Differences between labels that their authors make again and again, and so on purpose.

use rustc_hash::FxHashMap;

use crate::similarity::leftovers;
use crate::vocabulary::{Vocabulary, Word};

/// A small difference between two labels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Difference {
    /// One label is the other with this word added.
    Added(Word),
    /// One label is the plural of the other.
    Plural,
}

fn is_plural_pair(a: &str, b: &str) -> bool {
    a.strip_suffix('s') == Some(b) || b.strip_suffix('s') == Some(a)
}

impl Difference {
    /// The only difference between two labels, each as it is written and as words.
    pub fn between(vocabulary: &Vocabulary, a: (&str, &[Word]), b: (&str, &[Word])) -> Option<Self> {
        let (left, right) = leftovers(vocabulary, a.1, b.1);
        match (&left[..], &right[..]) {
            (&[word], []) | ([], &[word]) => Some(Self::Added(word)),
            ([], []) if is_plural_pair(a.0, b.0) => Some(Self::Plural),
            _ => None,
        }
    }
}

/// How many pairs of labels show each difference.
#[derive(Default)]
pub struct Conventions(FxHashMap<Difference, usize>);

impl Conventions {
    /// Counts among labels, each as it is written and as words.
    pub fn new<'a>(labels: impl Iterator<Item = (&'a str, &'a [Word])>) -> Self {
        let (mut bearers, mut counts) = (FxHashMap::default(), FxHashMap::default());
        for (text, words) in labels {
            if bearers.insert(words, text).is_some_and(|other| is_plural_pair(text, other)) {
                *counts.entry(Difference::Plural).or_default() += 1;
            }
        }
        let mut shortened = Vec::new();
        for label in bearers.keys().filter(|label| label.len() > 1) {
            for (at, &word) in label.iter().enumerate() {
                shortened.clear();
                shortened.extend(label[..at].iter().chain(&label[at + 1..]));
                if bearers.contains_key(&shortened[..]) {
                    *counts.entry(Difference::Added(word)).or_default() += 1;
                }
            }
        }
        Self(counts)
    }

    /// How many pairs of labels differ so.
    pub fn pairs_with(&self, difference: Difference) -> usize {
        self.0.get(&difference).copied().unwrap_or(0)
    }
}
