//! Counts of what goes with what.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// How often a value came with a key, and how often the key came at all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Share {
    pub(crate) count: u32,
    pub(crate) total: u32,
}

impl Share {
    /// One case more is assumed, so that one of one is no certainty.
    pub(crate) fn cautious(self) -> f64 {
        f64::from(self.count) / f64::from(self.total + 1)
    }
}

pub(crate) struct Tally<K, V> {
    counts: FxHashMap<(K, V), u32>,
    /// The values of each key in the order of their first coming.
    keys: FxHashMap<K, (u32, SmallVec<[V; 1]>)>,
}

impl<K, V> Default for Tally<K, V> {
    fn default() -> Self {
        Self { counts: FxHashMap::default(), keys: FxHashMap::default() }
    }
}

impl<K: Copy + Eq + Hash, V: Copy + Eq + Hash> Tally<K, V> {
    pub(super) fn add(&mut self, key: K, value: V) {
        let count = self.counts.entry((key, value)).or_default();
        let (total, values) = self.keys.entry(key).or_default();
        if *count == 0 {
            values.push(value);
        }
        *count += 1;
        *total += 1;
    }

    /// Puts each key's commonest values first.
    pub(super) fn rank(&mut self) {
        for (&key, (_, values)) in self.keys.iter_mut().filter(|entry| entry.1.1.len() > 1) {
            values.sort_by_cached_key(|&value| Reverse(self.counts[&(key, value)]));
        }
    }

    pub(crate) fn total(&self, key: K) -> u32 {
        self.keys.get(&key).map_or(0, |entry| entry.0)
    }

    pub(crate) fn count(&self, key: K, value: V) -> u32 {
        self.counts.get(&(key, value)).copied().unwrap_or(0)
    }

    pub(crate) fn share(&self, key: K, value: V) -> Share {
        // Most keys have one value, which spares a look into the larger table.
        match self.keys.get(&key).map(|(total, values)| (*total, &values[..])) {
            None => Share::default(),
            Some((total, &[only])) => Share { count: if only == value { total } else { 0 }, total },
            Some((total, _)) => Share { count: self.count(key, value), total },
        }
    }

    pub(crate) fn commonest(&self, key: K, most: usize) -> impl Iterator<Item = V> {
        self.keys.get(&key).into_iter().flat_map(move |entry| entry.1.iter().take(most).copied())
    }
}
