//! One pair: choose variables, state the guards, solve and verify.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement, Terms};
use dismatch_solver::{Options, Problem, Solution, Status};

use super::guards::Guards;
use super::suggestions::Suggestion;
use super::{Basis, Candidate, Guess, Unifier, Verdict};
use crate::Parents;
use crate::oracle::{Oracle, View};
use crate::solve::own_axioms;
use crate::told::Through;
use crate::verify::{Effects, Reach};

const SOLUTIONS_PER_PROBLEM: usize = 4;
/// With more variables than this in a pair, they are tried only all together.
const MOST_TRIED_SINGLY: usize = 6;
pub(super) struct Attempts<'u, 'a> {
    pub(super) unifier: &'u Unifier<'a>,
    pub(super) pair: (ClassId, ClassId),
    pub(super) basis: Basis,
    guesses: Vec<Guess>,
    goal: Statement,
    /// The constraints that the result must satisfy.
    required: Vec<&'a Statement>,
    /// The variables that constraints force to be defined.
    forced: Vec<ClassId>,
    pub(super) terms: Terms,
    pub(super) found: Vec<Suggestion>,
    pub(super) interrupted: bool,
}

impl<'a> Unifier<'a> {
    pub(super) fn solve(&self, candidate: &Candidate, guards: Guards) -> Verdict {
        let (knowledge, (a, b)) = (self.knowledge, candidate.pair);
        let is_request = candidate.basis == Basis::Request;
        let guesses = if is_request { self.guesses(candidate.pair) } else { candidate.guesses.clone() };
        let differing: Vec<_> = guesses.iter().map(|guess| guess.0).collect();
        let mut near = differing.clone();
        if self.listed.is_some() {
            near = knowledge
                .told
                .reachable([a, b], Through::Definitions)
                .into_iter()
                .filter(|&class| self.is_variable(class))
                .collect();
        }
        let mut attempts = Attempts::new(self, candidate, guesses, &near);
        let singly = near
            .iter()
            .filter(|_| is_request && near.len() <= MOST_TRIED_SINGLY)
            .map(|&variable| vec![variable]);
        let mut sets: Vec<_> = singly.chain([near.clone(), differing]).collect();
        // Of two undefined classes one is defined as the other, never both as something else.
        sets.retain(|set| !(set.is_empty() || set.contains(&a) && set.contains(&b)));
        sets.iter_mut().for_each(|set| set.sort_by_key(|&class| knowledge.rank(class)));
        sets.sort_by_key(|set| {
            (set.len(), set.iter().map(|&class| knowledge.rank(class)).collect::<Vec<_>>())
        });
        sets.dedup();
        sets.iter().for_each(|set| attempts.run(set, View::Opaque, guards));
        if is_request && attempts.found.is_empty() {
            sets.iter().for_each(|set| attempts.run(set, View::Open(Through::Definitions), guards));
        }
        if guards == Guards::Off && attempts.found.is_empty() {
            let mut far = knowledge.told.reachable([a, b], Through::DefinitionsAndParents);
            far.retain(|&class| self.is_variable(class));
            attempts.run(&far, View::Open(Through::DefinitionsAndParents), Guards::Off);
        }
        attempts.verdict()
    }
}

impl<'u, 'a> Attempts<'u, 'a> {
    /// A constraint that is false now, and has none of the pair's variables in it, is about other pairs.
    fn new(
        unifier: &'u Unifier<'a>,
        candidate: &Candidate,
        guesses: Vec<Guess>,
        variables: &[ClassId],
    ) -> Self {
        let Candidate { pair, basis, .. } = *candidate;
        let (mut required, mut forced) = (Vec::new(), Vec::new());
        for constraint in &unifier.constraints {
            let applies = constraint.variables.iter().any(|variable| variables.contains(variable));
            required.extend((applies || constraint.holds_now).then_some(constraint.statement));
            if applies && !constraint.holds_now && unifier.listed.is_some() {
                forced.extend(&constraint.variables);
            }
        }
        let knowledge = unifier.knowledge;
        let forms = |class: ClassId| {
            let definitions = knowledge.told.definitions(class).iter().map(|definition| definition.0);
            let is_its_own_form = knowledge.told.definition(class).is_none() || variables.contains(&class);
            if is_its_own_form { vec![knowledge.ontology.term(class)] } else { definitions.collect() }
        };
        let ways = forms(pair.0)
            .into_iter()
            .flat_map(|a| forms(pair.1).into_iter().map(move |b| Statement::equivalent(a, b)));
        let goal = Statement::Any(ways.collect());
        Self {
            unifier,
            pair,
            basis,
            guesses,
            goal,
            required,
            forced,
            terms: unifier.knowledge.terms.clone(),
            found: Vec::new(),
            interrupted: false,
        }
    }

    fn run(&mut self, variables: &[ClassId], view: View, guards: Guards) {
        let (unifier, knowledge) = (self.unifier, self.unifier.knowledge);
        let mut variables = [variables, &self.forced].concat();
        variables.sort_by_key(|&class| knowledge.rank(class));
        variables.dedup();
        if variables.is_empty() {
            return;
        }
        let mentions_variable = |constraint: &&super::constraints::Constraint<'_>| {
            constraint.variables.iter().any(|class| variables.contains(class))
        };
        let constraints = unifier
            .constraints
            .iter()
            .filter(mentions_variable)
            .map(|constraint| constraint.statement.clone());
        let mut problem = Problem::new(variables.clone(), constraints.chain([self.goal.clone()]).collect());
        if guards == Guards::On {
            problem.statements.extend(variables.iter().flat_map(|&variable| self.guards(variable)));
        }
        let axioms = own_axioms(knowledge, &variables);
        let may_adopt = unifier.options.parents == Parents::Adopted && !axioms.is_empty();
        // The most general solution often says too little: it need not repeat what the variable's axioms
        // supply. So it is first asked to be at least as specific as the other side of the pair.
        let guessed = self.guesses.iter().filter(|guess| variables.contains(&guess.0));
        let below = |variable, atom| Statement::Subsumed(knowledge.ontology.term(variable), atom);
        let as_guessed: Vec<_> =
            guessed.flat_map(|(variable, atoms)| atoms.iter().map(|&atom| below(*variable, atom))).collect();
        let genus = if variables.len() > 1 { unifier.common_genus(&variables) } else { Vec::new() };
        let in_genus: Vec<_> = variables
            .iter()
            .flat_map(|&variable| genus.iter().map(move |&atom| below(variable, atom)))
            .collect();
        let rounds = [
            (!as_guessed.is_empty()).then_some(as_guessed),
            (self.basis == Basis::Request || variables.len() > 1).then_some(in_genus),
        ];
        for wishes in rounds.into_iter().flatten() {
            problem.given = [&axioms[..], &wishes].concat();
            let mut is_solved = self.solve(&problem, view, guards);
            // Several variables can imply their parents by borrowing each other's, which is seldom what was meant.
            if may_adopt && (!is_solved || variables.len() > 1) {
                problem.given = wishes;
                is_solved |= self.solve(&problem, view, guards);
            }
            if is_solved {
                return;
            }
        }
    }

    /// Returns whether the problem has a solution.
    fn solve(&mut self, problem: &Problem, view: View, guards: Guards) -> bool {
        let (knowledge, settings) = (self.unifier.knowledge, self.unifier.options);
        let mut options = Options::default();
        // Under guards only local solutions are wanted: a symbol from elsewhere would meet a guard by accident.
        (options.engine, options.local, options.skip_refutation) =
            (settings.engine, guards == Guards::On, true);
        (options.steps, options.stop) = (Some(settings.max_steps), settings.budget.stop.clone());
        let confirmed = RefCell::default();
        let mut oracle = Oracle::new(knowledge, problem, view, &confirmed);
        oracle.also_required = &self.required;
        oracle.reach =
            if guards == Guards::Off && settings.pairs.is_some() { Reach::Any } else { Reach::Modest };
        let mut solutions = Vec::new();
        let outcome =
            dismatch_solver::solve(&mut self.terms, problem, &mut oracle, &options, &mut |_, solution| {
                solutions.push(solution);
                if solutions.len() < SOLUTIONS_PER_PROBLEM {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
        self.interrupted |= outcome.interrupted;
        for (solution, effects) in solutions.into_iter().zip(confirmed.take()) {
            let (solution, effects) = self.without_needless(solution, effects);
            self.consider(solution, effects, guards);
        }
        outcome.status == Status::Solvable
    }

    fn without_needless(&self, mut solution: Solution, mut effects: Effects) -> (Solution, Effects) {
        let statements = [&[&self.goal][..], &self.required].concat();
        for position in (0..solution.len()).rev() {
            let fewer = [&solution[..position], &solution[position + 1..]].concat();
            if !fewer.is_empty()
                && let Ok(Some(remaining)) =
                    self.unifier.knowledge.verify(&self.terms, &fewer, &statements, Reach::Modest)
            {
                (solution, effects) = (fewer, remaining);
            }
        }
        (solution, effects)
    }
}
