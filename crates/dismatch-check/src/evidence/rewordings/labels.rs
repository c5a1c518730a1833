//! The labels of all classes, by what they say.

use dismatch_el::ClassId;
use dismatch_words::{Sense, Senses, Word};

use crate::limits::MOST_SHARING;

#[derive(Clone, Copy)]
pub(super) struct Label<'w> {
    pub(super) sense: Sense,
    pub(super) class: ClassId,
    pub(super) words: &'w [Word],
}

pub(super) struct Labels<'w> {
    pub(super) senses: &'w Senses<'w>,
    /// Sorted by sense.
    pub(super) all: Vec<Label<'w>>,
}

impl<'w> Labels<'w> {
    pub(super) fn new(senses: &'w Senses<'w>, labels: &[(ClassId, &'w [Word])]) -> Self {
        let worded = labels.iter().filter(|(_, words)| !words.is_empty());
        let mut all: Vec<_> =
            worded.map(|&(class, words)| Label { sense: senses.of(words), class, words }).collect();
        all.sort_unstable_by_key(|label| label.sense);
        Self { senses, all }
    }

    /// None if there are so many that they must be a pattern.
    pub(super) fn with_sense(&self, sense: Sense) -> &[Label<'w>] {
        let rest = &self.all[self.all.partition_point(|label| label.sense < sense)..];
        let count = rest.iter().take(MOST_SHARING + 1).take_while(|label| label.sense == sense).count();
        &rest[..if count > MOST_SHARING { 0 } else { count }]
    }

    /// The classes whose label says what these words do.
    pub(super) fn saying(&self, words: &[Word]) -> impl Iterator<Item = &Label<'w>> {
        let alike = self.with_sense(self.senses.of(words)).iter();
        alike.filter(move |label| self.senses.are_paraphrases(words, label.words))
    }
}
