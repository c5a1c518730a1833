//! Minimal sets of axioms behind an entailment: find one proof, then drop what it can do without.

use dismatch_el::{Axiom, AxiomId, RoleId, Term, TermId, Terms, minimal_subset};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Exhausted};
use crate::context::Fact;
use crate::index::Indexer;
use crate::reasoner::Reasoner;
use crate::saturation::Saturation;

/// The axioms and roles that one proof uses.
#[derive(Default)]
struct Proof {
    axioms: Vec<AxiomId>,
    roles: FxHashSet<RoleId>,
}

impl Reasoner {
    /// Whether `sub ⊑ sup` follows without the SubClass and Equivalent axioms that are `left_out`.
    pub fn follows_without(
        &self,
        terms: &Terms,
        (sub, sup): (TermId, TermId),
        left_out: &dyn Fn(AxiomId) -> bool,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        Ok(self.prove(terms, (sub, sup), left_out, budget)?.is_some())
    }

    /// A minimal set of axioms from which `sub ⊑ sup` follows, under the terms of
    /// [`Reasoner::follows_without`]. `axioms` are those that the reasoner was built from.
    pub fn justify(
        &self,
        terms: &Terms,
        axioms: &[Axiom],
        goal: (TermId, TermId),
        left_out: &dyn Fn(AxiomId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Exhausted> {
        let Some(mut proof) = self.prove(terms, goal, left_out, budget)? else { return Ok(None) };
        let used = |role: &RoleId| proof.roles.contains(role);
        let about_used_roles = self.role_axioms.iter().filter(|id| match &axioms[id.index()] {
            Axiom::SubRole(chain, _) => chain.iter().all(used),
            Axiom::Reflexive(role) | Axiom::Range(role, _) => used(role),
            _ => false,
        });
        proof.axioms.extend(about_used_roles);
        shrink(terms, axioms, &proof.axioms, &[goal], budget).map(Some)
    }

    /// A minimal set of axioms from which all of these terms are equivalent.
    pub fn justify_equivalence(
        &self,
        terms: &Terms,
        axioms: &[Axiom],
        members: &[TermId],
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Exhausted> {
        let goals: Vec<_> =
            members.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]).collect();
        self.justify_all(terms, axioms, &goals, &|_| false, budget)
    }

    /// As [`Reasoner::justify`], for several subsumptions at once.
    #[doc(hidden)]
    pub fn justify_all(
        &self,
        terms: &Terms,
        axioms: &[Axiom],
        goals: &[(TermId, TermId)],
        left_out: &dyn Fn(AxiomId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Exhausted> {
        let mut used = Vec::new();
        for &goal in goals {
            let Some(found) = self.justify(terms, axioms, goal, left_out, budget)? else { return Ok(None) };
            used.extend(found);
        }
        let mut seen = FxHashSet::default();
        used.retain(|&id| seen.insert(id));
        shrink(terms, axioms, &used, goals, budget).map(Some)
    }

    fn prove(
        &self,
        terms: &Terms,
        (sub, sup): (TermId, TermId),
        left_out: &dyn Fn(AxiomId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Proof>, Exhausted> {
        let mut saturation = Saturation::new(&self.roles, &self.selves, &self.rules, budget);
        let mut indexer = Indexer::new(terms, &mut saturation.rules, self.groups);
        indexer.seek(sup);
        indexer.finish();
        saturation.agenda.reasons = Some(FxHashMap::default());
        saturation.left_out = Some(left_out);
        let root = saturation.context(&[sub]);
        let Some(goal) = saturation.run(terms, Some(Fact::Subsumer(root, sup)))? else { return Ok(None) };
        let mut reasons = saturation.agenda.reasons.take().unwrap_or_default();
        let mut proof = Proof::default();
        let mut todo = vec![goal];
        while let Some(fact) = todo.pop() {
            let Some(reason) = reasons.remove(&fact) else { continue };
            proof.axioms.extend(reason.axiom);
            if let Fact::Link(_, role, _) = fact {
                proof.roles.extend(self.roles.above(role));
            } else if let Fact::Subsumer(_, term) = fact
                && let Term::HasSelf(role) = *terms.get(term)
            {
                proof.roles.extend(self.roles.above(role));
            }
            todo.extend(reason.premises);
        }
        proof.roles.extend(self.roles.reflexive.iter().flat_map(|&role| self.roles.above(role)));
        proof.axioms.reverse();
        let mut seen = FxHashSet::default();
        proof.axioms.retain(|&id| seen.insert(id));
        Ok(Some(proof))
    }
}

/// A minimal subset of `candidates` that entails every goal.
fn shrink(
    terms: &Terms,
    axioms: &[Axiom],
    candidates: &[AxiomId],
    goals: &[(TermId, TermId)],
    budget: &Budget,
) -> Result<Vec<AxiomId>, Exhausted> {
    let mut excerpt = Excerpt::new(terms);
    let copies: Vec<_> = candidates.iter().map(|id| excerpt.axiom(&axioms[id.index()])).collect();
    let goals: Vec<_> = goals.iter().map(|&(sub, sup)| (excerpt.term(sub), excerpt.term(sup))).collect();
    let (subs, sups): (Vec<_>, Vec<_>) = goals.iter().copied().unzip();
    let mut failure = None;
    let positions: Vec<_> = (0..copies.len()).collect();
    let kept = minimal_subset(&positions, |subset| {
        if failure.is_some() {
            return true;
        }
        let subset: Vec<_> = subset.iter().map(|&position| copies[position].clone()).collect();
        match Reasoner::for_roots(&excerpt.terms, &subset, &sups, subs.iter().copied(), budget) {
            Ok(reasoner) => goals.iter().all(|&(sub, sup)| reasoner.is_below(sub, sup)),
            Err(exhausted) => {
                failure = Some(exhausted);
                true
            }
        }
    });
    failure.map_or_else(|| Ok(kept.into_iter().map(|position| candidates[position]).collect()), Err)
}

/// A few axioms with their terms and roles renumbered, so that tables over them are small.
struct Excerpt<'a> {
    source: &'a Terms,
    terms: Terms,
    copies: FxHashMap<TermId, TermId>,
    roles: FxHashMap<RoleId, RoleId>,
}

impl<'a> Excerpt<'a> {
    fn new(source: &'a Terms) -> Self {
        Self { source, terms: Terms::new(), copies: FxHashMap::default(), roles: FxHashMap::default() }
    }

    fn role(&mut self, role: RoleId) -> RoleId {
        let next = RoleId::new(self.roles.len());
        *self.roles.entry(role).or_insert(next)
    }

    fn term(&mut self, term: TermId) -> TermId {
        let mut inside_out = self.source.subterms([term]);
        inside_out.sort_unstable();
        for old in inside_out {
            let shape = match *self.source.get(old) {
                Term::Some(role, filler) => Term::Some(self.role(role), filler),
                Term::HasSelf(role) => Term::HasSelf(self.role(role)),
                ref other => other.clone(),
            };
            let copy = self.terms.rebuild(&shape, |_, part| self.copies[&part]);
            self.copies.insert(old, copy);
        }
        self.copies[&term]
    }

    fn axiom(&mut self, axiom: &Axiom) -> Axiom {
        match axiom {
            Axiom::SubClass(sub, sup) => Axiom::SubClass(self.term(*sub), self.term(*sup)),
            Axiom::Equivalent(members) => {
                Axiom::Equivalent(members.iter().map(|&term| self.term(term)).collect())
            }
            Axiom::Disjoint(members) => {
                Axiom::Disjoint(members.iter().map(|&term| self.term(term)).collect())
            }
            Axiom::SubRole(chain, result) => {
                Axiom::SubRole(chain.iter().map(|&role| self.role(role)).collect(), self.role(*result))
            }
            Axiom::Reflexive(role) => Axiom::Reflexive(self.role(*role)),
            Axiom::Domain(role, term) => Axiom::Domain(self.role(*role), self.term(*term)),
            Axiom::Range(role, term) => Axiom::Range(self.role(*role), self.term(*term)),
        }
    }
}
