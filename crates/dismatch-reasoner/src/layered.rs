//! A table that reads through to a shared one and copies an entry before changing it.

use rustc_hash::FxHashMap;

pub(crate) struct Layered<'a, T> {
    base: &'a [T],
    /// Boxed, so that the table stays small enough for the cache while it is searched and grown.
    edited: FxHashMap<usize, Box<T>>,
    added: Vec<T>,
    blank: T,
    /// Present while a step is open.
    undo: Option<Undo<T>>,
}

/// The table as it was when a step began.
struct Undo<T> {
    len: usize,
    /// The entries that have changed since. One that was still shared has no copy here.
    entries: FxHashMap<usize, Option<T>>,
}

impl<'a, T: Clone + Default> Layered<'a, T> {
    pub(crate) fn over(base: &'a [T]) -> Self {
        Self { base, edited: FxHashMap::default(), added: Vec::new(), blank: T::default(), undo: None }
    }

    pub(crate) fn len(&self) -> usize {
        self.base.len() + self.added.len()
    }

    /// An entry; a blank one past the end.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &T {
        match self.base.get(index) {
            Some(shared) => self.edited.get(&index).map_or(shared, Box::as_ref),
            None => self.added.get(index - self.base.len()).unwrap_or(&self.blank),
        }
    }

    #[inline]
    pub(crate) fn edit(&mut self, index: usize) -> &mut T {
        if self.undo.is_some() {
            self.remember(index);
        }
        if let Some(shared) = self.base.get(index) {
            return self.edited.entry(index).or_insert_with(|| Box::new(shared.clone()));
        }
        let slot = index - self.base.len();
        if slot >= self.added.len() {
            self.added.resize_with(slot + 1, T::default);
        }
        &mut self.added[slot]
    }

    #[inline(never)]
    fn remember(&mut self, index: usize) {
        let Some(undo) = self.undo.as_mut().filter(|undo| index < undo.len) else { return };
        undo.entries.entry(index).or_insert_with(|| match index.checked_sub(self.base.len()) {
            Some(slot) => Some(self.added[slot].clone()),
            None => self.edited.get(&index).map(|entry| T::clone(entry)),
        });
    }

    /// Opens a step. What was changed in the one before can no longer be taken back.
    pub(crate) fn begin_step(&mut self) {
        self.undo = Some(Undo { len: self.len(), entries: FxHashMap::default() });
    }

    /// Each entry that the open step has changed or added, with its position, before and after.
    pub(crate) fn changes_in_step(&self) -> impl Iterator<Item = (usize, &T, &T)> {
        self.undo.iter().flat_map(move |undo| {
            let changed = undo
                .entries
                .iter()
                .map(|(&index, copy)| (index, copy.as_ref().unwrap_or_else(|| &self.base[index])));
            let added = (undo.len..self.len()).map(|index| (index, &self.blank));
            changed.chain(added).map(|(index, before)| (index, before, self.get(index)))
        })
    }

    /// Returns the entries that the step had added.
    pub(crate) fn take_step_back(&mut self) -> Vec<T> {
        let Some(undo) = self.undo.take() else { return Vec::new() };
        for (index, copy) in undo.entries {
            match copy {
                Some(before) => *self.edit(index) = before,
                None => _ = self.edited.remove(&index),
            }
        }
        self.added.split_off(undo.len - self.base.len())
    }

    /// Each shared entry that was copied, before and after.
    pub(crate) fn edits(&self) -> impl Iterator<Item = (&T, &T)> {
        self.edited.iter().map(|(&index, after)| (&self.base[index], &**after))
    }

    /// The entries past the end of the shared table.
    pub(crate) fn into_added(self) -> Vec<T> {
        self.added
    }
}
