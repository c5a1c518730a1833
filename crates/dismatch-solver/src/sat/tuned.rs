//! The encoding of section 6, built on demand.
//!
//! It differs from the paper's definition (see `literal.rs`) in three ways.
//!
//! - `[C ⊑ D]` and `[C ⋢ D]` are separate literals that each imply what they say, and exist only where
//!   the goal can come to need them. Those that group II fixes are constants.
//! - A variable can be assigned only the atoms that something asks of it, unless group IV needs a witness.
//! - Transitivity (III) is kept only through a variable, `C ⊑ X ⊑ D`. All other cases follow from II.e by
//!   induction on role depth.

use dismatch_el::{TermId, with_stack};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::clauses::{Clauses, Lit, Verdict};
use super::order::Order;
use crate::Options;
use crate::engine::{Assignment, Search};
use crate::goal::{Goal, GoalId};
use crate::space::{Interrupted, Space, Split, Way};

/// The literals about one variable `X`.
#[derive(Default)]
struct Variable {
    /// `[X ⊑ D]`, which puts `D` into the assignment.
    atoms: IndexMap<TermId, Lit, FxBuildHasher>,
    /// `[C ⊑ X]`
    below: Vec<(TermId, Lit)>,
    /// `[X ⋢ D]`
    never: Vec<(TermId, Lit)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sign {
    Holds,
    Fails,
}

/// A literal whose clauses are still to be written.
enum Pending {
    Claim(Sign, TermId, TermId, Lit),
    /// Both literals together imply the claim.
    Consequence([Lit; 2], Sign, TermId, TermId),
}

pub(crate) struct Tuned {
    clauses: Clauses,
    order: Order,
    variables: IndexMap<TermId, Variable, FxBuildHasher>,
    claims: FxHashMap<(Sign, TermId, TermId), Lit>,
    selectors: FxHashMap<GoalId, Lit>,
    pending: Vec<Pending>,
}

impl Tuned {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            clauses: Clauses::new(options),
            order: Order::default(),
            variables: IndexMap::default(),
            claims: FxHashMap::default(),
            selectors: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    pub(crate) fn dimacs(space: &mut Space<'_>, goal: GoalId) -> Result<String, Interrupted> {
        let mut this = Self::new(space.options);
        this.clauses.text = Some(String::new());
        this.require(space, goal)?;
        this.order.add_transitivity(&mut this.clauses);
        Ok(this.clauses.into_dimacs())
    }

    /// Makes `[X ⊑ D]` true exactly when it holds, so that equivalent solutions have one assignment.
    pub(crate) fn assign_every_entailed_atom(&mut self, space: &mut Space<'_>) -> Result<(), Interrupted> {
        for variable in space.occurring.clone() {
            for atom in space.atoms.clone() {
                let assigned = self.assigned(space, variable, atom);
                if assigned != Lit::FALSE {
                    let fails = self.claim(space, Sign::Fails, variable, atom);
                    self.clauses.add([assigned, fails]);
                }
            }
        }
        self.write_pending(space)
    }

    pub(crate) fn exclude(&mut self, assignment: &Assignment) {
        let differences = self.variables.iter().flat_map(|(name, variable)| {
            let chosen = move |atom| assignment.0.get(name).is_some_and(|atoms| atoms.contains(atom));
            variable.atoms.iter().map(move |(atom, &lit)| if chosen(atom) { !lit } else { lit })
        });
        self.clauses.add(differences);
    }

    /// Group I: a selector that implies the goal.
    fn selector(&mut self, space: &mut Space<'_>, id: GoalId) -> Lit {
        if let Some(&known) = self.selectors.get(&id) {
            return known;
        }
        let goal = space.goals.get(id).clone();
        let selector = match &goal {
            &Goal::Holds(sub, sup) => self.claim(space, Sign::Holds, sub, sup),
            &Goal::Fails(sub, sup) => self.claim(space, Sign::Fails, sub, sup),
            Goal::All(parts) | Goal::Any(parts) => {
                let parts = with_stack(|| parts.iter().map(|&part| self.selector(space, part)).collect());
                let selector = self.clauses.fresh();
                self.imply(selector, parts, matches!(goal, Goal::All(_)));
                selector
            }
        };
        self.selectors.insert(id, selector);
        selector
    }

    fn imply(&mut self, premise: Lit, parts: Vec<Lit>, all: bool) {
        if all {
            parts.into_iter().for_each(|part| self.clauses.add([!premise, part]));
        } else {
            self.clauses.add(parts.into_iter().chain([!premise]));
        }
    }

    /// `[sub ⊑ sup]` or `[sub ⋢ sup]`.
    fn claim(&mut self, space: &mut Space<'_>, sign: Sign, sub: TermId, sup: TermId) -> Lit {
        match space.split(sub, sup) {
            // II.a to II.d
            Split::Known(subsumed) => Lit::from(subsumed == (sign == Sign::Holds)),
            Split::Ways(_) if sign == Sign::Holds && space.is_variable(sub) => self.assigned(space, sub, sup),
            _ => *self.claims.entry((sign, sub, sup)).or_insert_with(|| {
                let lit = self.clauses.fresh();
                self.pending.push(Pending::Claim(sign, sub, sup, lit));
                lit
            }),
        }
    }

    /// `[X ⊑ D]` for a non-variable atom `D`.
    fn assigned(&mut self, space: &mut Space<'_>, name: TermId, atom: TermId) -> Lit {
        let variable = self.variables.entry(name).or_default();
        if let Some(&known) = variable.atoms.get(&atom) {
            return known;
        }
        let inside = space.variables_inside(atom);
        if inside.contains(&name) {
            return Lit::FALSE;
        }
        let lit = self.clauses.fresh();
        variable.atoms.insert(atom, lit);
        // I.b and III, for the claims that came before this atom.
        let holds = variable
            .below
            .iter()
            .map(|&(sub, below)| Pending::Consequence([below, lit], Sign::Holds, sub, atom));
        let fails = variable
            .never
            .iter()
            .map(|&(sup, never)| Pending::Consequence([never, lit], Sign::Fails, atom, sup));
        self.pending.extend(holds.chain(fails));
        // V.c
        for &inner in inside.iter() {
            let greater = self.order.greater(&mut self.clauses, name, inner);
            self.clauses.add([!lit, greater]);
        }
        lit
    }

    fn write_pending(&mut self, space: &mut Space<'_>) -> Result<(), Interrupted> {
        while let Some(pending) = self.pending.pop() {
            space.step()?;
            match pending {
                Pending::Claim(sign, sub, sup, lit) => self.define(space, sign, sub, sup, lit),
                Pending::Consequence([first, second], sign, sub, sup) => {
                    let claim = self.claim(space, sign, sub, sup);
                    self.clauses.add([!first, !second, claim]);
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, space: &mut Space<'_>, sign: Sign, sub: TermId, sup: TermId, lit: Lit) {
        match (space.split(sub, sup), sign) {
            (Split::Known(_), _) => {}
            (Split::Parts(atoms), _) => {
                let parts = atoms.iter().map(|&atom| self.claim(space, sign, sub, atom)).collect();
                self.imply(lit, parts, sign == Sign::Holds);
            }
            // III: what is assigned to X is not below D either.
            (Split::Ways(_), Sign::Fails) if space.is_variable(sub) => {
                let variable = self.variables.entry(sub).or_default();
                variable.never.push((sup, lit));
                let each = variable.atoms.iter();
                self.pending
                    .extend(each.map(|(&atom, &has)| Pending::Consequence([lit, has], sign, atom, sup)));
            }
            // I.a and II.e
            (Split::Ways(ways), _) => {
                let parts = ways.iter().map(|&way| match way {
                    Way::Variable(variable) => self.claim(space, sign, variable, sup),
                    Way::Fillers(given, wanted) => self.claim(space, sign, given, wanted),
                });
                let parts = parts.collect();
                self.imply(lit, parts, sign == Sign::Fails);
            }
            // I.b
            (Split::BelowVariable, Sign::Holds) => {
                let variable = self.variables.entry(sup).or_default();
                variable.below.push((sub, lit));
                let each = variable.atoms.iter();
                self.pending
                    .extend(each.map(|(&atom, &has)| Pending::Consequence([lit, has], sign, sub, atom)));
            }
            (Split::BelowVariable, Sign::Fails) => self.require_witness(space, sub, sup, lit),
        }
    }

    /// Group IV: `C ⋢ X` needs an atom of `X` that is not above `C`.
    fn require_witness(&mut self, space: &mut Space<'_>, sub: TermId, variable: TermId, lit: Lit) {
        let mut witnesses = Vec::new();
        for atom in space.atoms.clone() {
            let distinct = self.claim(space, Sign::Fails, sub, atom);
            if distinct != Lit::FALSE {
                let assigned = self.assigned(space, variable, atom);
                let witness = self.clauses.fresh();
                self.imply(witness, vec![assigned, distinct], true);
                witnesses.push(witness);
            }
        }
        self.imply(lit, witnesses, false);
    }

    fn assignment(&self) -> Assignment {
        let chosen = |variable: &Variable| {
            variable
                .atoms
                .iter()
                .filter(|&(_, &lit)| self.clauses.value(lit))
                .map(|(&atom, _)| atom)
                .collect()
        };
        Assignment(self.variables.iter().map(|(&name, variable)| (name, chosen(variable))).collect())
    }
}

impl Search for Tuned {
    fn require(&mut self, space: &mut Space<'_>, goal: GoalId) -> Result<(), Interrupted> {
        let selector = self.selector(space, goal);
        self.clauses.add([selector]);
        self.write_pending(space)
    }

    fn find(&mut self, space: &mut Space<'_>, goals: &[GoalId]) -> Result<Option<Assignment>, Interrupted> {
        let assumed: Vec<_> = goals.iter().map(|&goal| self.selector(space, goal)).collect();
        self.write_pending(space)?;
        while self.clauses.solve(&assumed, &mut space.stats)? == Verdict::Sat {
            space.step()?;
            let cycles = self.order.cycles(&self.clauses);
            if cycles.is_empty() {
                return Ok(Some(self.assignment()));
            }
            cycles.into_iter().for_each(|cycle| self.clauses.add(cycle));
        }
        Ok(None)
    }
}
