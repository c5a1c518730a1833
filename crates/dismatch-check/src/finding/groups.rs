//! Finds the groups of classes that hold a pair.

use dismatch_el::ClassId;
use rustc_hash::FxHashMap;

use super::suggestion::Pair;

/// For each class, the positions of its groups, in order.
#[derive(Default)]
pub(crate) struct Groups(FxHashMap<ClassId, Vec<usize>>);

impl Groups {
    pub(crate) fn new<'g>(groups: impl Iterator<Item = &'g [ClassId]>) -> Self {
        let mut positions = FxHashMap::<ClassId, Vec<usize>>::default();
        for (position, classes) in groups.enumerate() {
            classes.iter().for_each(|&class| positions.entry(class).or_default().push(position));
        }
        Self(positions)
    }

    pub(crate) fn with_both(&self, (a, b): Pair) -> impl Iterator<Item = usize> {
        let [first, second] = [a, b].map(|class| self.0.get(&class).map_or(&[][..], Vec::as_slice));
        first.iter().copied().filter(|position| second.binary_search(position).is_ok())
    }
}
