//! A table that reads through to a shared one and copies an entry before changing it.

use rustc_hash::FxHashMap;

pub(crate) struct Layered<'a, T> {
    base: &'a [T],
    edited: FxHashMap<usize, T>,
    added: Vec<T>,
    blank: T,
}

impl<'a, T: Clone + Default> Layered<'a, T> {
    pub(crate) fn over(base: &'a [T]) -> Self {
        Self { base, edited: FxHashMap::default(), added: Vec::new(), blank: T::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.base.len() + self.added.len()
    }

    /// An entry; a blank one past the end.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &T {
        match self.base.get(index) {
            Some(shared) => self.edited.get(&index).unwrap_or(shared),
            None => self.added.get(index - self.base.len()).unwrap_or(&self.blank),
        }
    }

    #[inline]
    pub(crate) fn edit(&mut self, index: usize) -> &mut T {
        if let Some(shared) = self.base.get(index) {
            return self.edited.entry(index).or_insert_with(|| shared.clone());
        }
        let slot = index - self.base.len();
        if slot >= self.added.len() {
            self.added.resize_with(slot + 1, T::default);
        }
        &mut self.added[slot]
    }

    /// Each shared entry that was copied, before and after.
    pub(crate) fn edits(&self) -> impl Iterator<Item = (&T, &T)> {
        self.edited.iter().map(|(&index, after)| (&self.base[index], after))
    }

    /// The entries past the end of the shared table.
    pub(crate) fn into_added(self) -> Vec<T> {
        self.added
    }
}
