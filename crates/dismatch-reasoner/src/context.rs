//! A context holds all that is derived about one root concept. Together they are the canonical model.

use dismatch_el::{RoleId, TermId, id_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::index::GroupId;

id_type! {
    pub(crate) ContextId
}

/// The conjuncts of a context's root: a term, then the ranges of the role that leads to it.
pub(crate) type Root = SmallVec<[TermId; 2]>;
/// Contexts by their root. Nearly all roots are one term, and those are looked up faster apart.
#[derive(Default)]
pub(crate) struct Roots {
    single: FxHashMap<TermId, ContextId>,
    ranged: FxHashMap<Root, ContextId>,
}

impl Roots {
    #[inline]
    pub(crate) fn get(&self, root: &[TermId]) -> Option<&ContextId> {
        if let [only] = root { self.single.get(only) } else { self.ranged.get(root) }
    }

    pub(crate) fn remove(&mut self, root: &[TermId]) {
        match *root {
            [only] => self.single.remove(&only),
            _ => self.ranged.remove(root),
        };
    }

    pub(crate) fn insert(&mut self, root: &[TermId], id: ContextId) {
        match *root {
            [only] => self.single.insert(only, id),
            _ => self.ranged.insert(root.into(), id),
        };
    }
}

#[derive(Clone, Default)]
pub(crate) struct Context {
    pub(crate) root: Root,
    pub(crate) subsumers: FxHashSet<TermId>,
    pub(crate) incoming: Vec<Incoming>,
    /// Links that can be the right part of a chain.
    pub(crate) composable: Vec<(RoleId, ContextId)>,
    /// All other links from here.
    pub(crate) outgoing: Vec<(RoleId, ContextId)>,
    /// The member of each disjoint group that was derived first.
    pub(crate) disjoint: Vec<(GroupId, TermId)>,
}

/// The links of one role into a context.
#[derive(Clone)]
pub(crate) struct Incoming {
    pub(crate) role: RoleId,
    pub(crate) sources: FxHashSet<ContextId>,
    /// The sought existentials that every source gains.
    pub(crate) carried: SmallVec<[TermId; 4]>,
}

impl Context {
    #[inline]
    pub(crate) fn has(&self, term: TermId) -> bool {
        self.subsumers.contains(&term)
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = (RoleId, ContextId)> {
        self.composable.iter().chain(&self.outgoing).copied()
    }
}

/// A conclusion of the calculus.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    /// `root ⊑ term`
    Subsumer(ContextId, TermId),
    /// `source root ⊑ ∃role.(target root)`
    Link(ContextId, RoleId, ContextId),
}
