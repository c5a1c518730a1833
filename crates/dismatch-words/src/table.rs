//! Hashes of words, and a table by words as they are written, in which every word of every text is looked up.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A hash that is mixed well enough to be added to others, which gives a hash that ignores their order.
pub fn summand(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 31)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

pub(crate) struct WordTable<V> {
    /// Nearly all words fit into their key, which spares following a pointer to compare them.
    short: FxHashMap<[u64; 2], V>,
    long: FxHashMap<Box<str>, V>,
}

impl<V> Default for WordTable<V> {
    fn default() -> Self {
        Self { short: FxHashMap::default(), long: FxHashMap::default() }
    }
}

/// The first bytes and the last, which overlap, and the length.
#[inline]
fn packed(word: &[u8]) -> Option<[u64; 2]> {
    let length = word.len() as u64;
    Some(match *word {
        _ if length > 15 => return None,
        _ if length >= 8 => [
            u64::from_le_bytes(*word.first_chunk()?),
            u64::from_le_bytes(*word.last_chunk()?) & !0xff | length,
        ],
        _ if length >= 4 => {
            let [first, last] =
                [word.first_chunk()?, word.last_chunk()?].map(|four| u32::from_le_bytes(*four));
            [u64::from(first) << 32 | u64::from(last), length]
        }
        _ => [word.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), length],
    })
}

impl<V: Copy> WordTable<V> {
    #[inline]
    pub(crate) fn get(&self, word: &str) -> Option<V> {
        packed(word.as_bytes()).map_or_else(|| self.long.get(word), |key| self.short.get(&key)).copied()
    }

    pub(crate) fn insert(&mut self, word: &str, value: V) {
        match packed(word.as_bytes()) {
            Some(key) => self.short.insert(key, value),
            None => self.long.insert(word.into(), value),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_differ_in_length_or_any_letter_are_kept_apart() {
        let with_b = |length| (0..length).map(move |at| "a".repeat(at) + "b" + &"a".repeat(length - at - 1));
        let words: Vec<_> = (0..20).flat_map(|length| with_b(length).chain(["a".repeat(length)])).collect();
        let mut table = WordTable::default();
        words.iter().enumerate().for_each(|(at, word)| table.insert(word, at));
        assert!(words.iter().enumerate().all(|(at, word)| table.get(word) == Some(at)));
    }
}
