//! What explains the words that only one of two labels has. Two teams word one thing differently far more often than
//! one team does, so this counts only across ontologies.

use dismatch_el::ClassId;
use dismatch_words::{Words, leftovers, letter_agreement, summand};
use rustc_hash::FxHashMap;

use crate::evidence::feature::Feature;
use crate::evidence::sources::Sources;
use crate::finding::suggestion::Pair;

pub(super) struct Differences<'s, 'a> {
    sources: &'s Sources<'a>,
    /// The agreed pairs, by a hash of the words in which their labels differ. Each list is in the order of IRIs.
    agreed: FxHashMap<u64, Vec<Pair>>,
}

impl<'s, 'a> Differences<'s, 'a> {
    pub(super) fn new(sources: &'s Sources<'a>, agreed: impl Iterator<Item = Pair>) -> Self {
        let mut differences = Self { sources, agreed: FxHashMap::default() };
        for pair in agreed {
            if let Some(hash) = differences.hash(&differences.lone_words(pair)) {
                differences.agreed.entry(hash).or_default().push(pair);
            }
        }
        differences
            .agreed
            .values_mut()
            .for_each(|alike| alike.sort_by_key(|pair| sources.knowledge.rank(pair.0)));
        differences
    }

    fn lone_words(&self, (mine, theirs): Pair) -> (Words, Words) {
        let lexicon = self.sources.lexicon;
        leftovers(self.sources.vocabulary, lexicon.label(mine), lexicon.label(theirs))
    }

    fn hash(&self, (left, right): &(Words, Words)) -> Option<u64> {
        let sides = left.iter().map(|&word| (0, word)).chain(right.iter().map(|&word| (1, word)));
        let hashes = sides.map(|(side, word)| summand((side, self.sources.vocabulary.stem(word))));
        hashes.reduce(u64::wrapping_add)
    }

    /// `above` has the classes that each of the two is a kind or a part of, also through others.
    pub(super) fn observe(&self, pair: Pair, above: [impl Iterator<Item = ClassId>; 2]) -> Vec<Feature> {
        let lone = self.lone_words(pair);
        let mut features = Vec::from_iter(self.as_agreed(pair, &lone));
        let by_letters = letter_agreement(self.sources.vocabulary, &lone.0, &lone.1);
        if by_letters > 0.0 {
            features.push(Feature::LoneWordsAlike(by_letters));
        }
        features.extend(self.said_above(&lone, above));
        features
    }

    /// If one ontology's "bladder" is the other's "urinary bladder", the same is likely to hold for their walls.
    fn as_agreed(&self, pair: Pair, lone: &(Words, Words)) -> Option<Feature> {
        let &(mine, theirs) = self.agreed.get(&self.hash(lone)?)?.iter().find(|&&other| other != pair)?;
        Some(Feature::DifferAsAgreed(mine, theirs))
    }

    /// One ontology may leave to its hierarchy what the other says in a label.
    fn said_above(
        &self,
        (left, right): &(Words, Words),
        [above_mine, above_theirs]: [impl Iterator<Item = ClassId>; 2],
    ) -> Option<Feature> {
        let mut said = 0.0;
        for (words, classes) in [(left, above_theirs), (right, above_mine)] {
            if !words.is_empty() {
                let known: Vec<_> =
                    classes.flat_map(|class| self.sources.lexicon.label(class)).copied().collect();
                said += words.len() as f64 * self.sources.coverage(words, &[(&known, 1.0)]);
            }
        }
        (said > 0.0).then(|| Feature::LoneWordsAbove(said / (left.len() + right.len()) as f64))
    }
}
