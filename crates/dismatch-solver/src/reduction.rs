//! Section 4: from dismatching to local disunification.
//!
//! The choices of the paper's algorithm become disjunctions of one goal, which SAT encodes with selector
//! literals. The two flattening rules matter only to an engine that needs flat input, and are in
//! `sat/flatten.rs`.

use dismatch_el::{RoleId, Term, TermId, with_stack};
use rustc_hash::FxHashMap;

use crate::goal::{Goal, GoalId};
use crate::space::{Interrupted, Space, Split, Way};

/// Beyond acyclic terminologies a ground term may have successors without end.
const WITNESS_DEPTH_IN_GENERAL_ONTOLOGIES: usize = 2;
/// Definitions that double at each unfolding would need exponentially many helper variables.
const MOST_HELPERS: usize = 5_000;

/// What to do with a dissubsumption that has variables on both sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Undecidable {
    /// Solve it locally. Solutions are right, but some may be missed.
    Keep,
    /// Take it as true. Only a failure means something.
    Drop,
}

pub(crate) struct Reduced {
    pub(crate) goal: GoalId,
    /// Whether some dissubsumption had variables on both sides, or some witnesses were not tried.
    pub(crate) approximate: bool,
    pub(crate) has_stand_ins: bool,
}

pub(crate) fn reduce(
    space: &mut Space<'_>,
    goal: GoalId,
    policy: Undecidable,
) -> Result<Reduced, Interrupted> {
    let mut constants = Vec::new();
    let mut roles = Vec::new();
    for &atom in &space.atoms {
        match *space.terms.get(atom) {
            Term::Class(_) => constants.push(atom),
            Term::Some(role, _) => roles.push(role),
            _ => {}
        }
    }
    let result = Reduced { goal, approximate: false, has_stand_ins: false };
    let mut reduction =
        Reduction { space, policy, constants, roles, done: FxHashMap::default(), helpers: 0, result };
    let goal = reduction.goal(goal)?;
    Ok(Reduced { goal, ..reduction.result })
}

struct Reduction<'s, 'a> {
    space: &'s mut Space<'a>,
    policy: Undecidable,
    constants: Vec<TermId>,
    roles: Vec<RoleId>,
    done: FxHashMap<(TermId, TermId), GoalId>,
    helpers: usize,
    result: Reduced,
}

impl Reduction<'_, '_> {
    fn goal(&mut self, id: GoalId) -> Result<GoalId, Interrupted> {
        let each = |this: &mut Self, parts: Vec<_>| {
            parts.into_iter().map(|part| this.goal(part)).collect::<Result<_, _>>()
        };
        let goal = match self.space.goals.get(id).clone() {
            Goal::Holds(..) => return Ok(id),
            Goal::Fails(sub, sup) => return self.dissubsumption(sub, sup, 0),
            Goal::All(parts) => Goal::All(each(self, parts)?),
            Goal::Any(parts) => Goal::Any(each(self, parts)?),
        };
        Ok(self.space.goals.add(goal))
    }

    fn dissubsumption(&mut self, sub: TermId, sup: TermId, depth: usize) -> Result<GoalId, Interrupted> {
        if let Some(&known) = self.done.get(&(sub, sup)) {
            return Ok(known);
        }
        self.space.step()?;
        let goal = with_stack(|| match self.space.split(sub, sup) {
            // Atomic Decomposition, cases a to d.
            Split::Known(subsumed) => Ok(self.space.goals.constant(!subsumed)),
            Split::Parts(atoms) => self.right_decomposition(sub, &atoms, depth),
            Split::Ways(ways) => self.left_decomposition(&ways, sup, depth),
            Split::BelowVariable if self.space.is_ground(sub) => self.solve_left_ground(sub, sup, depth),
            Split::BelowVariable => Ok(self.undecidable(sub, sup)),
        })?;
        self.done.insert((sub, sup), goal);
        Ok(goal)
    }

    /// Right Decomposition: `C ⋢ D₁ ⊓ … ⊓ Dₘ` needs `C ⋢ Dᵢ` for some `i`.
    fn right_decomposition(
        &mut self,
        sub: TermId,
        atoms: &[TermId],
        depth: usize,
    ) -> Result<GoalId, Interrupted> {
        let choices =
            atoms.iter().map(|&atom| self.dissubsumption(sub, atom, depth)).collect::<Result<_, _>>()?;
        Ok(self.space.goals.add(Goal::Any(choices)))
    }

    /// Left Decomposition: `C₁ ⊓ … ⊓ Cₙ ⋢ D` needs `Cᵢ ⋢ D` for every `i`.
    fn left_decomposition(
        &mut self,
        ways: &[Way],
        atom: TermId,
        depth: usize,
    ) -> Result<GoalId, Interrupted> {
        let blocked = ways.iter().map(|&way| match way {
            // Atomic Decomposition, case e.
            Way::Fillers(sub, sup) => self.dissubsumption(sub, sup, depth),
            Way::Variable(variable) if self.space.is_ground(atom) => {
                Ok(self.space.goals.add(Goal::Fails(variable, atom)))
            }
            Way::Variable(variable) => Ok(self.undecidable(variable, atom)),
        });
        let blocked = blocked.collect::<Result<_, _>>()?;
        Ok(self.space.goals.add(Goal::All(blocked)))
    }

    /// Solving Left-Ground Dissubsumptions: `C ⋢ X` needs an atom above `X` and not above `C`, either a
    /// constant or `∃r.Z` for a new variable `Z`.
    fn solve_left_ground(
        &mut self,
        ground: TermId,
        variable: TermId,
        depth: usize,
    ) -> Result<GoalId, Interrupted> {
        let mut signature = self.space.background.signature(self.space.terms, ground);
        self.result.has_stand_ins |= signature.has_stand_ins;
        let mut constants = self.constants.clone();
        constants.extend(signature.classes.iter().map(|&class| self.space.terms.class(class)));
        constants.extend(self.space.undefined_part);
        let mut choices = Vec::new();
        for constant in constants {
            if !self.space.background.entails(self.space.terms, ground, constant) {
                choices.push(self.space.goals.add(Goal::Holds(variable, constant)));
            }
        }
        signature.roles.extend(&self.roles);
        signature.roles.sort_unstable();
        signature.roles.dedup();
        for role in signature.roles {
            choices.push(self.existential_witness(ground, variable, role, depth)?);
        }
        Ok(self.space.goals.add(Goal::Any(choices)))
    }

    fn existential_witness(
        &mut self,
        ground: TermId,
        variable: TermId,
        role: RoleId,
        depth: usize,
    ) -> Result<GoalId, Interrupted> {
        // With no dissubsumption to meet, ⊤ is the best value for `Z`.
        if self.space.background.successors(self.space.terms, ground, role).is_empty() {
            let witness = self.space.terms.some(role, TermId::TOP);
            self.space.atoms.insert(witness);
            return Ok(self.space.goals.add(Goal::Holds(variable, witness)));
        }
        let too_deep =
            depth >= WITNESS_DEPTH_IN_GENERAL_ONTOLOGIES && !self.space.background.is_acyclic_terminology();
        if too_deep || self.helpers >= MOST_HELPERS {
            self.result.approximate = true;
            return Ok(self.space.goals.constant(self.policy == Undecidable::Drop));
        }
        self.helpers += 1;
        let helper = self.space.helper_variable();
        let witness = self.space.terms.some(role, helper);
        self.space.atoms.insert(witness);
        let above = self.space.goals.add(Goal::Holds(variable, witness));
        let distinct = self.dissubsumption(ground, witness, depth + 1)?;
        Ok(self.space.goals.add(Goal::All(vec![above, distinct])))
    }

    fn undecidable(&mut self, sub: TermId, sup: TermId) -> GoalId {
        self.result.approximate = true;
        match self.policy {
            Undecidable::Keep => self.space.goals.add(Goal::Fails(sub, sup)),
            Undecidable::Drop => self.space.goals.constant(true),
        }
    }
}
