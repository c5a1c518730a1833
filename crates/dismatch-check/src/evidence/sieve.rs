//! Tells quickly which of many hashes came only once. Most keys are one class's alone, and need not be sorted.

use fixedbitset::FixedBitSet;

/// With this many bits for each key, a sieve seldom takes one for another.
const BITS_PER_KEY: usize = 16;

pub(crate) struct Sieve {
    met: FixedBitSet,
    met_again: FixedBitSet,
}

impl Sieve {
    pub(crate) fn new(keys: usize) -> Self {
        let size = (BITS_PER_KEY * keys).next_power_of_two();
        Self { met: FixedBitSet::with_capacity(size), met_again: FixedBitSet::with_capacity(size) }
    }

    fn slot(&self, key: u64) -> usize {
        (key >> 20) as usize & (self.met.len() - 1)
    }

    pub(crate) fn add(&mut self, key: u64) {
        let slot = self.slot(key);
        if self.met.put(slot) {
            self.met_again.insert(slot);
        }
    }

    pub(crate) fn may_have(&self, key: u64) -> bool {
        self.met.contains(self.slot(key))
    }

    pub(crate) fn may_be_repeated(&self, key: u64) -> bool {
        self.met_again.contains(self.slot(key))
    }
}
