//! An inverted index from words and asserted parents to items, within groups.

use dismatch_el::{ClassId, TermId};
use dismatch_words::{Stem, Vocabulary};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::evidence::sources::Sources;
use crate::evidence::thresholds::{NOT_SHARED, PARENT_WEIGHT, SHARED_IN_SHORTLIST};
use crate::limits::MOST_POSTINGS;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Word(Stem),
    Atom(TermId),
}

pub(super) fn name_keys(sources: &Sources<'_>, class: ClassId) -> impl Iterator<Item = Key> {
    sources.stems_of_class(class).map(Key::Word).chain(sources.knowledge.parent_atoms(class).map(Key::Atom))
}

pub(super) fn expression_keys(sources: &Sources<'_>, atoms: &[TermId]) -> impl Iterator<Item = Key> {
    let words = sources.label_words(sources.knowledge.terms, atoms.iter().copied());
    words
        .into_iter()
        .map(|word| Key::Word(sources.vocabulary.stem(word)))
        .chain(atoms.iter().copied().map(Key::Atom))
}

#[derive(Default)]
pub(super) struct KeyIndex {
    postings: FxHashMap<(u64, Key), SmallVec<[u32; 2]>>,
    /// Each item's value and keys.
    items: Vec<(usize, Vec<Key>)>,
}

fn distinct(keys: impl Iterator<Item = Key>) -> Vec<Key> {
    let mut keys: Vec<_> = keys.collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

impl KeyIndex {
    pub(super) fn add(&mut self, group: u64, value: usize, keys: impl Iterator<Item = Key>) {
        let keys = distinct(keys);
        keys.iter()
            .for_each(|&key| self.postings.entry((group, key)).or_default().push(self.items.len() as u32));
        self.items.push((value, keys));
    }

    /// The group's items that have most of these keys and fewest other words: at most `most`, and of
    /// equally good ones all or none.
    pub(super) fn best(
        &self,
        vocabulary: &Vocabulary,
        group: u64,
        keys: impl Iterator<Item = Key>,
        most: usize,
    ) -> Vec<usize> {
        let wanted = distinct(keys);
        let lists = wanted
            .iter()
            .filter_map(|&key| self.postings.get(&(group, key)))
            .filter(|items| items.len() <= MOST_POSTINGS);
        let mut items: Vec<_> = lists.flatten().copied().collect();
        items.sort_unstable();
        items.dedup();
        // Whole numbers add up the same in any order.
        let worth = |key: &Key| match (*key, wanted.binary_search(key).is_ok()) {
            (Key::Atom(_), is_shared) => i64::from(is_shared) * (SHARED_IN_SHORTLIST * PARENT_WEIGHT) as i64,
            (Key::Word(stem), is_shared) => {
                (vocabulary.stem_weight(stem) * if is_shared { SHARED_IN_SHORTLIST } else { NOT_SHARED })
                    as i64
            }
        };
        let items = items.into_iter().map(|item| &self.items[item as usize]);
        let mut ranked: Vec<(usize, i64)> =
            items.map(|(value, keys)| (*value, keys.iter().map(worth).sum())).collect();
        let cut = (ranked.len() > most)
            .then(|| ranked.select_nth_unstable_by_key(most, |entry| std::cmp::Reverse(entry.1)).1.1);
        ranked.into_iter().filter(|entry| cut.is_none_or(|cut| entry.1 > cut)).map(|entry| entry.0).collect()
    }
}
