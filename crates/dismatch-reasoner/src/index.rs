//! Stage 2: for each term, the rules that deriving it can trigger.

use dismatch_el::{Axiom, AxiomId, RoleId, Term, TermId, Terms, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::layered::Layered;

id_type! {
    /// A set of pairwise disjoint terms.
    pub(crate) GroupId
}

/// The rules with one term among their premises.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// Terms that follow at once, with the axiom that says so (none for a part of a union).
    pub(crate) told: SmallVec<[(TermId, Option<AxiomId>); 2]>,
    /// What is followed in place of `told` in a large group of equivalent names, unless a proof is wanted.
    pub(crate) shortcuts: Option<Box<SmallVec<[TermId; 1]>>>,
    /// (another conjunct, a sought conjunction of both), sorted.
    pub(crate) conjunctions: Vec<(TermId, TermId)>,
    /// (r, ∃r.this) for each sought existential.
    pub(crate) existentials: SmallVec<[(RoleId, TermId); 2]>,
    pub(crate) disjoint: Vec<(GroupId, Option<AxiomId>)>,
    /// Whether the term is derived from its parts. Only terms on the left of some axiom need to be.
    sought: bool,
    asserted: bool,
}

impl Rules {
    /// Whether the term is the only premise of each.
    pub(crate) fn is_only_told(&self) -> bool {
        self.conjunctions.is_empty() && self.existentials.is_empty() && self.disjoint.is_empty()
    }
}

/// A new rule, which contexts that are already saturated have missed.
pub(crate) enum Addition {
    Told(TermId, TermId),
    Sought(TermId),
    Disjoint(TermId, GroupId),
}

pub(crate) struct Indexer<'a, 'base> {
    terms: &'a Terms,
    rules: &'a mut Layered<'base, Rules>,
    pub(crate) groups: usize,
    pub(crate) additions: Vec<Addition>,
    conjunctions: Vec<TermId>,
}

impl<'a, 'base> Indexer<'a, 'base> {
    pub(crate) fn new(terms: &'a Terms, rules: &'a mut Layered<'base, Rules>, groups: usize) -> Self {
        Self { terms, rules, groups, additions: Vec::new(), conjunctions: Vec::new() }
    }

    pub(crate) fn add(&mut self, axiom: &Axiom, id: Option<AxiomId>) {
        match axiom {
            Axiom::SubClass(sub, sup) => self.subclass(*sub, *sup, id),
            Axiom::Equivalent(members) => {
                for pair in members.windows(2) {
                    self.subclass(pair[0], pair[1], id);
                    self.subclass(pair[1], pair[0], id);
                }
            }
            Axiom::Disjoint(members) => self.disjoint(members, id),
            Axiom::Domain(_, term) | Axiom::Range(_, term) => self.assert(*term),
            Axiom::SubRole(..) | Axiom::Reflexive(_) => {}
        }
    }

    fn subclass(&mut self, sub: TermId, sup: TermId, id: Option<AxiomId>) {
        self.seek(sub);
        self.assert(sup);
        self.tell(sub, sup, id);
    }

    fn tell(&mut self, sub: TermId, sup: TermId, id: Option<AxiomId>) {
        let rules = self.rules.edit(sub.index());
        rules.told.push((sup, id));
        rules.shortcuts.iter_mut().for_each(|shortcuts| shortcuts.push(sup));
        self.additions.push(Addition::Told(sub, sup));
    }

    fn disjoint(&mut self, members: &[TermId], id: Option<AxiomId>) {
        let group = GroupId::new(self.groups);
        self.groups += 1;
        for &member in members {
            self.seek(member);
            self.rules.edit(member.index()).disjoint.push((group, id));
            self.additions.push(Addition::Disjoint(member, group));
        }
    }

    /// Finds the complements in a term on the right of an axiom.
    fn assert(&mut self, term: TermId) {
        let mut todo = vec![term];
        while let Some(term) = todo.pop() {
            if self.terms.parts(term).is_empty() || self.rules.get(term.index()).asserted {
                continue;
            }
            self.rules.edit(term.index()).asserted = true;
            match *self.terms.get(term) {
                Term::Not(operand) => self.disjoint(&[term, operand], None),
                _ => todo.extend(self.terms.parts(term)),
            }
        }
    }

    pub(crate) fn seek(&mut self, term: TermId) {
        let mut todo = vec![term];
        while let Some(term) = todo.pop() {
            if self.terms.parts(term).is_empty() || self.rules.get(term.index()).sought {
                continue;
            }
            self.rules.edit(term.index()).sought = true;
            match self.terms.get(term) {
                Term::And(_) => self.conjunctions.push(term),
                &Term::Some(role, filler) => self.rules.edit(filler.index()).existentials.push((role, term)),
                Term::Or(parts) => parts.iter().for_each(|&part| self.tell(part, term, None)),
                _ => continue,
            }
            self.additions.push(Addition::Sought(term));
            todo.extend(self.terms.parts(term));
        }
    }

    /// Files each conjunction under every conjunct, keyed by its rarest other conjunct.
    pub(crate) fn finish(&mut self) {
        let mut uses = FxHashMap::<TermId, usize>::default();
        for &part in self.conjunctions.iter().flat_map(|&conjunction| self.terms.parts(conjunction)) {
            *uses.entry(part).or_insert_with(|| self.rules.get(part.index()).conjunctions.len()) += 1;
        }
        for &conjunction in &self.conjunctions {
            let mut parts = self.terms.parts(conjunction).to_vec();
            parts.sort_by_key(|part| uses[part]);
            for (rank, part) in parts.iter().enumerate() {
                let partner = parts[usize::from(rank == 0)];
                self.rules.edit(part.index()).conjunctions.push((partner, conjunction));
            }
        }
        for part in uses.keys() {
            // On trial, a few are added to a long sorted list, which this sort merges quickly.
            self.rules.edit(part.index()).conjunctions.sort();
        }
    }
}
