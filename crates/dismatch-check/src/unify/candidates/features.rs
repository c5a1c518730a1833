//! An inverted index from words and asserted parents to items, within groups.

use dismatch_el::TermId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::evidence::{Lexicon, Stem};

/// A feature that more items of a group have than this says too little to be followed.
const MOST_ITEMS: usize = 200;
/// An asserted parent weighs as much as a rare word.
const PARENT_WEIGHT: f64 = 5.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Feature {
    Word(Stem),
    Atom(TermId),
}

#[derive(Default)]
pub(super) struct FeatureIndex {
    postings: FxHashMap<(u64, Feature), SmallVec<[u32; 2]>>,
    /// Each item's value and features.
    items: Vec<(usize, Vec<Feature>)>,
}

fn distinct(features: impl Iterator<Item = Feature>) -> Vec<Feature> {
    let mut features: Vec<_> = features.collect();
    features.sort_unstable();
    features.dedup();
    features
}

impl FeatureIndex {
    pub(super) fn add(&mut self, group: u64, value: usize, features: impl Iterator<Item = Feature>) {
        let features = distinct(features);
        features.iter().for_each(|&feature| {
            self.postings.entry((group, feature)).or_default().push(self.items.len() as u32)
        });
        self.items.push((value, features));
    }

    /// The group's items that have most of these features and fewest other words: at most `most`, and of
    /// equally good ones all or none.
    pub(super) fn best(
        &self,
        lexicon: &Lexicon,
        group: u64,
        features: impl Iterator<Item = Feature>,
        most: usize,
    ) -> Vec<usize> {
        let wanted = distinct(features);
        let lists = wanted
            .iter()
            .filter_map(|&feature| self.postings.get(&(group, feature)))
            .filter(|items| items.len() <= MOST_ITEMS);
        let mut items: Vec<_> = lists.flatten().copied().collect();
        items.sort_unstable();
        items.dedup();
        // Whole numbers add up the same in any order.
        let worth = |feature: &Feature| match (*feature, wanted.binary_search(feature).is_ok()) {
            (Feature::Atom(_), is_shared) => i64::from(is_shared) * (200.0 * PARENT_WEIGHT) as i64,
            (Feature::Word(stem), is_shared) => {
                (lexicon.stem_weight(stem) * if is_shared { 200.0 } else { -100.0 }) as i64
            }
        };
        let items = items.into_iter().map(|item| &self.items[item as usize]);
        let mut ranked: Vec<(usize, i64)> =
            items.map(|(value, features)| (*value, features.iter().map(worth).sum())).collect();
        let cut = (ranked.len() > most)
            .then(|| ranked.select_nth_unstable_by_key(most, |entry| std::cmp::Reverse(entry.1)).1.1);
        ranked.into_iter().filter(|entry| cut.is_none_or(|cut| entry.1 > cut)).map(|entry| entry.0).collect()
    }
}
