//! The store that interns concept terms.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{ClassId, RoleId, TermId};

/// The outermost constructor of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// ⊤
    Top,
    /// ⊥
    Bottom,
    /// A concept name.
    Class(ClassId),
    /// ∃r.C
    Some(RoleId, TermId),
    /// Two or more atoms, sorted by id.
    And(Box<[TermId]>),
    /// ∃r.Self
    HasSelf(RoleId),
    /// A union. Outside EL: it follows from each part, and nothing follows from it.
    Or(Box<[TermId]>),
    /// A complement. Outside EL: it is disjoint from its operand, and follows from nothing.
    Not(TermId),
}

#[derive(Clone, Debug, Default)]
struct Layer {
    terms: Vec<Term>,
    lookup: HashTable<(TermId, u32)>,
}

impl Layer {
    fn find(&self, hash: u64, term: &Term) -> Option<TermId> {
        self.lookup.find(hash, |&(_, slot)| self.terms[slot as usize] == *term).map(|&(id, _)| id)
    }

    fn push(&mut self, hash: u64, id: TermId, term: Term) {
        let slot = self.terms.len() as u32;
        self.terms.push(term);
        let terms = &self.terms;
        self.lookup.insert_unique(hash, (id, slot), |&(_, at)| FxBuildHasher.hash_one(&terms[at as usize]));
    }
}

/// Interned terms. Conjunctions are flattened, sorted and free of repeats.
///
/// After [`Terms::share`], a clone is cheap and keeps every id, so each thread can add terms of its own.
#[derive(Clone, Debug)]
pub struct Terms {
    shared: Arc<Layer>,
    own: Layer,
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    /// A store that holds ⊤ and ⊥.
    pub fn new() -> Self {
        let mut terms = Self { shared: Arc::default(), own: Layer::default() };
        terms.intern(Term::Top);
        terms.intern(Term::Bottom);
        terms
    }

    /// Lets later clones share all terms made so far.
    pub fn share(&mut self) {
        let own = std::mem::take(&mut self.own);
        let shared = Arc::make_mut(&mut self.shared);
        if shared.terms.is_empty() {
            *shared = own;
            return;
        }
        for term in own.terms {
            shared.push(FxBuildHasher.hash_one(&term), TermId::new(shared.terms.len()), term);
        }
    }

    /// Every id, oldest first. A term comes after its parts.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (0..self.shared.terms.len() + self.own.terms.len()).map(TermId::new)
    }

    /// The term behind an id of this store.
    #[inline]
    pub fn get(&self, id: TermId) -> &Term {
        match self.shared.terms.get(id.index()) {
            Some(term) => term,
            None => &self.own.terms[id.index() - self.shared.terms.len()],
        }
    }

    /// The id of a term, if it has been made.
    pub fn find(&self, term: &Term) -> Option<TermId> {
        self.find_hashed(FxBuildHasher.hash_one(term), term)
    }

    fn find_hashed(&self, hash: u64, term: &Term) -> Option<TermId> {
        self.shared.find(hash, term).or_else(|| self.own.find(hash, term))
    }

    fn intern(&mut self, term: Term) -> TermId {
        let hash = FxBuildHasher.hash_one(&term);
        self.find_hashed(hash, &term).unwrap_or_else(|| {
            let id = TermId::new(self.ids().len());
            self.own.push(hash, id, term);
            id
        })
    }

    /// A concept name.
    pub fn class(&mut self, class: ClassId) -> TermId {
        self.intern(Term::Class(class))
    }

    /// ∃role.filler
    pub fn some(&mut self, role: RoleId, filler: TermId) -> TermId {
        self.intern(Term::Some(role, filler))
    }

    /// ∃role.Self
    pub fn has_self(&mut self, role: RoleId) -> TermId {
        self.intern(Term::HasSelf(role))
    }

    /// ¬operand
    pub fn not(&mut self, operand: TermId) -> TermId {
        self.intern(Term::Not(operand))
    }

    /// The conjunction of the parts; ⊤ if there are none.
    pub fn and(&mut self, parts: impl IntoIterator<Item = TermId>) -> TermId {
        let atoms = parts.into_iter().flat_map(|part| self.atoms(part)).collect();
        self.combine(atoms, TermId::TOP, Term::And)
    }

    /// The union of the parts; ⊥ if there are none.
    pub fn or(&mut self, parts: impl IntoIterator<Item = TermId>) -> TermId {
        self.combine(parts.into_iter().collect(), TermId::BOTTOM, Term::Or)
    }

    fn combine(&mut self, mut parts: Vec<TermId>, empty: TermId, make: fn(Box<[TermId]>) -> Term) -> TermId {
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => empty,
            [only] => only,
            _ => self.intern(make(parts.into())),
        }
    }

    /// The top-level atoms of a term: none for ⊤, the parts of a conjunction, or else the term itself.
    #[inline]
    pub fn atoms(&self, id: TermId) -> impl Iterator<Item = TermId> + Clone + '_ {
        let (parts, only): (&[TermId], _) = match self.get(id) {
            Term::Top => (&[], None),
            Term::And(parts) => (parts, None),
            _ => (&[], Some(id)),
        };
        parts.iter().copied().chain(only)
    }

    /// The terms directly inside a term.
    #[inline]
    pub fn parts(&self, id: TermId) -> &[TermId] {
        match self.get(id) {
            Term::And(parts) | Term::Or(parts) => parts,
            Term::Some(_, part) | Term::Not(part) => std::slice::from_ref(part),
            Term::Top | Term::Bottom | Term::Class(_) | Term::HasSelf(_) => &[],
        }
    }

    /// The concept name that a term is, if it is one.
    #[inline]
    pub fn as_class(&self, id: TermId) -> Option<ClassId> {
        match *self.get(id) {
            Term::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The roots and everything inside them, each once.
    pub fn subterms(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<TermId> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            found.extend(self.parts(term).iter().filter(|&&part| seen.insert(part)));
            next += 1;
        }
        found
    }

    /// The concept names inside the roots, each once.
    pub fn classes_in(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<ClassId> {
        self.subterms(roots).into_iter().filter_map(|term| self.as_class(term)).collect()
    }

    /// Builds a term of this shape, which may come from another store, from new parts.
    pub fn rebuild(&mut self, shape: &Term, mut map: impl FnMut(&mut Self, TermId) -> TermId) -> TermId {
        match shape {
            Term::Some(role, filler) => {
                let filler = map(self, *filler);
                self.some(*role, filler)
            }
            Term::Not(operand) => {
                let operand = map(self, *operand);
                self.not(operand)
            }
            Term::And(parts) | Term::Or(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| map(self, part)).collect();
                if matches!(shape, Term::And(_)) { self.and(parts) } else { self.or(parts) }
            }
            leaf => self.intern(leaf.clone()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conjunction_ignores_order_nesting_repeats_and_top() {
        let mut terms = Terms::new();
        let [a, b, c] = [0, 1, 2].map(|index| terms.class(ClassId::new(index)));
        let inner = terms.and([c, b]);
        assert_eq!(terms.and([inner, a, TermId::TOP, b]), terms.and([a, b, c]));
        assert_eq!(terms.and([a, a]), a);
        assert_eq!(terms.and([]), TermId::TOP);
    }

    #[test]
    fn clones_keep_shared_ids_and_grow_apart() {
        let mut terms = Terms::new();
        let a = terms.class(ClassId::new(0));
        terms.share();
        let mut clone = terms.clone();
        let some = clone.some(RoleId::new(0), a);
        assert_eq!(clone.class(ClassId::new(0)), a);
        assert_eq!(terms.find(&Term::Some(RoleId::new(0), a)), None);
        clone.share();
        assert_eq!(clone.some(RoleId::new(0), a), some);
    }
}
