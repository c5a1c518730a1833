//! Large groups of names that axioms make equivalent.
//!
//! Each of n such names is below all the others, which would be n² facts. So only the first few are derived. Each
//! further one is *spare*: its axioms apply to the group's first name, and it holds wherever that one does. A name
//! that is a premise together with others cannot be spare. Proofs use the axioms as they are.

use dismatch_el::{Axiom, TermId, Terms};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::index::Rules;

/// How many names of a group are derived like any other.
const DERIVED_NAMES: usize = 32;

#[derive(Default)]
pub(crate) struct EquivalentNames {
    /// For each spare name, the first of its group.
    firsts: FxHashMap<TermId, TermId>,
    spares: FxHashMap<TermId, Vec<TermId>>,
}

impl EquivalentNames {
    /// Sets the shortcuts in `rules` that lead past the spare names.
    pub(crate) fn new(terms: &Terms, axioms: &[Axiom], rules: &mut [Rules]) -> Self {
        let mut same = UnionFind::<u32>::new(rules.len());
        let mut members = Vec::new();
        for axiom in axioms {
            let Axiom::Equivalent(all) = axiom else { continue };
            all.windows(2).for_each(|pair| _ = same.union(pair[0].index() as u32, pair[1].index() as u32));
            members.extend_from_slice(all);
        }
        let mut members: Vec<_> =
            members.into_iter().map(|term| (same.find_mut(term.index() as u32), term)).collect();
        members.sort_unstable();
        members.dedup();
        let mut equivalent_names = Self::default();
        for group in members.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > DERIVED_NAMES) {
            equivalent_names.add(terms, &group.iter().map(|member| member.1).collect::<Vec<_>>(), rules);
        }
        equivalent_names
    }

    fn add(&mut self, terms: &Terms, group: &[TermId], rules: &mut [Rules]) {
        let mut names = group.iter().copied().filter(|&term| terms.as_class(term).is_some());
        let Some(first) = names.next() else { return };
        let spares: Vec<_> =
            names.skip(DERIVED_NAMES - 1).filter(|name| rules[name.index()].is_only_told()).collect();
        self.firsts.extend(spares.iter().map(|&spare| (spare, first)));
        let told = group.iter().flat_map(|member| &rules[member.index()].told).map(|told| told.0);
        let mut above: Vec<_> = told.filter(|term| spares.binary_search(term).is_err()).collect();
        above.sort_unstable();
        above.dedup();
        group.iter().for_each(|member| rules[member.index()].shortcuts = Some(Box::new([first].into())));
        rules[first.index()].shortcuts = Some(Box::new(above.into()));
        self.spares.insert(first, spares);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.firsts.is_empty()
    }

    /// The term that is derived wherever this one holds.
    #[inline]
    pub(crate) fn stand_in(&self, term: TermId) -> TermId {
        self.firsts.get(&term).copied().unwrap_or(term)
    }

    /// What a derived term stands for. A spare name is derived only here and there, and stands for nothing.
    pub(crate) fn expanded(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let spares = self.spares.get(&term).into_iter().flatten().copied();
        (self.stand_in(term) == term).then_some(term).into_iter().chain(spares)
    }
}
