//! An inverted index from words and asserted parents to items, within groups.

use dismatch_el::TermId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::evidence::Stem;

/// A feature that more items of a group have than this says too little to be followed.
const MOST_ITEMS: usize = 400;
/// An asserted parent counts for this many words.
const PARENT_WEIGHT: f64 = 2.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Feature {
    Word(Stem),
    Atom(TermId),
}

#[derive(Default)]
pub(super) struct FeatureIndex(FxHashMap<(u64, Feature), SmallVec<[u32; 2]>>);

fn distinct(features: impl Iterator<Item = Feature>) -> Vec<Feature> {
    let mut features: Vec<_> = features.collect();
    features.sort_unstable();
    features.dedup();
    features
}

impl FeatureIndex {
    pub(super) fn add(&mut self, group: u64, item: usize, features: impl Iterator<Item = Feature>) {
        distinct(features).into_iter().for_each(|feature| self.0.entry((group, feature)).or_default().push(item as u32));
    }

    /// The group's items that share the rarest features: at most `most`, and of equally good ones all or none.
    pub(super) fn best(&self, group: u64, features: impl Iterator<Item = Feature>, most: usize) -> Vec<usize> {
        let mut weights = FxHashMap::<u32, u64>::default();
        for feature in distinct(features) {
            let Some(items) = self.0.get(&(group, feature)).filter(|items| items.len() <= MOST_ITEMS) else { continue };
            let factor = if matches!(feature, Feature::Atom(_)) { PARENT_WEIGHT } else { 1.0 };
            // Whole numbers add up the same in any order.
            let weight = (1000.0 * factor * (2.0 * MOST_ITEMS as f64 / items.len() as f64).ln()) as u64;
            items.iter().for_each(|&item| *weights.entry(item).or_default() += weight);
        }
        let mut ranked: Vec<_> = weights.into_iter().collect();
        let cut = (ranked.len() > most).then(|| ranked.select_nth_unstable_by_key(most, |entry| std::cmp::Reverse(entry.1)).1.1);
        ranked.into_iter().filter(|entry| cut.is_none_or(|cut| entry.1 > cut)).map(|entry| entry.0 as usize).collect()
    }
}
