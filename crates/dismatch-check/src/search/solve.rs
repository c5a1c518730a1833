//! From a candidate to verified suggestions: choose variables, state the guards, solve and ask the reasoner.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement, Terms};
use dismatch_solver::{Problem, Status};

use super::candidates::{Basis, Candidate, differences};
use super::constraints::Constraint;
use super::context::SearchContext;
use super::guards::{self, Guards};
use crate::evidence::features::Guess;
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::knowledge::oracle::{Oracle, View};
use crate::knowledge::told::Through;
use crate::knowledge::verify::{FactLimit, Refusal, verify};
use crate::limits::{MOST_TRIED_SINGLY, SOLUTIONS_PER_PROBLEM};
use crate::options::Parents;

/// A pair with at least one suggestion that the reasoner has confirmed.
pub(super) struct Verified {
    pub(super) pair: Pair,
    pub(super) basis: Basis,
    pub(super) guards: Guards,
    pub(super) terms: Terms,
    pub(super) suggestions: Vec<Suggestion>,
}

/// What a suggestion must satisfy beside the goal.
#[derive(Clone, Copy)]
pub(super) struct Demands<'c, 'a> {
    pub(super) guards: Guards,
    pub(super) constraints: &'c [Constraint<'a>],
}

pub(super) fn solve(
    context: &SearchContext<'_>,
    candidate: &Candidate,
    demands: Demands<'_, '_>,
) -> Result<Verified, Obstacle> {
    let knowledge = &context.knowledge;
    let pair @ (a, b) = candidate.pair;
    let is_request = candidate.basis == Basis::Request;
    let guesses = if is_request { differences::guesses(context, pair) } else { candidate.guesses.clone() };
    let differing: Vec<_> = guesses.iter().map(|guess| guess.0).collect();
    let near = if context.variables.are_listed() {
        context.variables.reached([a, b], Through::Definitions)
    } else {
        differing.clone()
    };
    let mut attempts = Attempts::new(context, candidate, demands, guesses, &near);
    let singly =
        near.iter().filter(|_| is_request && near.len() <= MOST_TRIED_SINGLY).map(|&variable| vec![variable]);
    let mut sets: Vec<_> = singly.chain([near.clone(), differing]).collect();
    // Of two undefined classes one is defined as the other, never both as something else.
    sets.retain(|set| !(set.is_empty() || set.contains(&a) && set.contains(&b)));
    sets.iter_mut().for_each(|set| set.sort_by_key(|&class| knowledge.rank(class)));
    sets.sort_by_key(|set| (set.len(), set.iter().map(|&class| knowledge.rank(class)).collect::<Vec<_>>()));
    sets.dedup();
    sets.iter().for_each(|set| attempts.run(set, View::Opaque));
    if is_request && attempts.found.is_empty() {
        sets.iter().for_each(|set| attempts.run(set, View::Open(Through::Definitions)));
    }
    if demands.guards == Guards::Off && context.variables.are_listed() && attempts.found.is_empty() {
        let far = context.variables.reached([a, b], Through::DefinitionsAndParents);
        attempts.run(&far, View::Open(Through::DefinitionsAndParents));
    }
    let Attempts { terms, found: suggestions, obstacle, .. } = attempts;
    if suggestions.is_empty() {
        Err(obstacle)
    } else {
        Ok(Verified { pair, basis: candidate.basis, guards: demands.guards, terms, suggestions })
    }
}

struct Attempts<'c, 'a> {
    context: &'c SearchContext<'a>,
    demands: Demands<'c, 'a>,
    pair: Pair,
    basis: Basis,
    guesses: Vec<Guess>,
    goal: Statement,
    /// The positions of the constraints that the result must satisfy.
    required: Vec<usize>,
    /// The variables that constraints force to be defined.
    forced: Vec<ClassId>,
    terms: Terms,
    found: Vec<Suggestion>,
    /// The most telling reason so far for finding nothing.
    obstacle: Obstacle,
}

impl<'c, 'a> Attempts<'c, 'a> {
    /// A constraint that is false now, and has none of the pair's variables in it, is about other pairs.
    fn new(
        context: &'c SearchContext<'a>,
        &Candidate { pair, basis, .. }: &Candidate,
        demands: Demands<'c, 'a>,
        guesses: Vec<Guess>,
        variables: &[ClassId],
    ) -> Self {
        let mut required = Vec::new();
        let mut forced = Vec::new();
        for (position, constraint) in demands.constraints.iter().enumerate() {
            let applies = constraint.mentions_any(variables);
            if applies || constraint.holds_now {
                required.push(position);
            }
            if applies && !constraint.holds_now && context.variables.are_listed() {
                forced.extend(&constraint.variables);
            }
        }
        let knowledge = &context.knowledge;
        let forms = |class: ClassId| {
            let definitions = knowledge.told.definitions(class).iter().map(|definition| definition.0);
            let is_its_own_form = knowledge.told.definition(class).is_none() || variables.contains(&class);
            if is_its_own_form { vec![knowledge.ontology.term(class)] } else { definitions.collect() }
        };
        let ways = forms(pair.0)
            .into_iter()
            .flat_map(|a| forms(pair.1).into_iter().map(move |b| Statement::equivalent(a, b)));
        let goal = Statement::Any(ways.collect());
        let terms = knowledge.terms.clone();
        let found = Vec::new();
        let obstacle = Obstacle::NoVariable;
        Self { context, demands, pair, basis, guesses, goal, required, forced, terms, found, obstacle }
    }

    fn required(&self) -> Vec<&'a Statement> {
        self.required.iter().map(|&position| self.demands.constraints[position].statement).collect()
    }

    fn meet(&mut self, obstacle: Obstacle) {
        if matches!(self.obstacle, Obstacle::NoVariable | Obstacle::NoSolution)
            || obstacle == Obstacle::Budget
        {
            self.obstacle = obstacle;
        }
    }

    fn run(&mut self, variables: &[ClassId], view: View) {
        let context = self.context;
        let knowledge = &self.context.knowledge;
        let mut variables = [variables, &self.forced].concat();
        variables.sort_by_key(|&class| knowledge.rank(class));
        variables.dedup();
        if variables.is_empty() {
            return;
        }
        let constraints =
            self.demands.constraints.iter().filter(|constraint| constraint.mentions_any(&variables));
        let statements = constraints.map(|constraint| constraint.statement).chain([&self.goal]);
        let mut problem = Problem::new(variables.clone(), statements.cloned().collect());
        if self.demands.guards == Guards::On {
            problem.statements.extend(
                variables.iter().flat_map(|&variable| guards::statements(context, self.pair, variable)),
            );
        }
        let axioms = knowledge.own_axioms(&variables);
        let may_adopt = context.options.parents == Parents::Adopted && !axioms.is_empty();
        // The most general solution often says too little: it need not repeat what the variable's axioms
        // supply. So it is first asked to be at least as specific as the other side of the pair.
        let guessed = self.guesses.iter().filter(|guess| variables.contains(&guess.0));
        let below = |variable, atom| Statement::Subsumed(knowledge.ontology.term(variable), atom);
        let as_guessed: Vec<_> =
            guessed.flat_map(|(variable, atoms)| atoms.iter().map(|&atom| below(*variable, atom))).collect();
        let genus = if variables.len() > 1 { knowledge.common_genus(&variables) } else { Vec::new() };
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
            let mut is_solved = self.solve(&problem, view);
            // Several variables can imply their parents by borrowing each other's, which is seldom what was meant.
            if may_adopt && (!is_solved || variables.len() > 1) {
                problem.given = wishes;
                is_solved |= self.solve(&problem, view);
            }
            if is_solved {
                return;
            }
        }
    }

    /// Returns whether the problem has a solution.
    fn solve(&mut self, problem: &Problem, view: View) -> bool {
        let context = self.context;
        let guards = self.demands.guards;
        let required = self.required();
        let mut options = context.options.for_solver();
        // Under guards only local solutions are wanted: a symbol from elsewhere would meet a guard by accident.
        options.local = guards == Guards::On;
        let confirmed = RefCell::default();
        let mut oracle = Oracle::new(&context.knowledge, problem, view, &confirmed);
        oracle.also_required = &required;
        oracle.fact_limit = if context.options.pairs.is_some() { FactLimit::None } else { FactLimit::Modest };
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
        self.meet(match oracle.refusal {
            _ if outcome.interrupted => Obstacle::Budget,
            Some(Refusal::Fails(position)) => Obstacle::Constraint(self.required[position]),
            Some(Refusal::Unsatisfiable(class)) => Obstacle::Unsatisfiable(class),
            Some(Refusal::FarReaching) => Obstacle::FarReaching,
            None => Obstacle::NoSolution,
        });
        for (definitions, effects) in solutions.into_iter().zip(confirmed.take()) {
            let suggestion = self.without_needless(Suggestion { definitions, effects });
            match guards::broken(context, &self.terms, self.pair, &suggestion, guards) {
                Some(guard) => self.meet(Obstacle::Guard(guard)),
                None => self.keep(suggestion),
            }
        }
        outcome.status == Status::Solvable
    }

    fn without_needless(&self, mut suggestion: Suggestion) -> Suggestion {
        let statements = [vec![&self.goal], self.required()].concat();
        for position in (0..suggestion.definitions.len()).rev() {
            let mut definitions = suggestion.definitions.clone();
            definitions.remove(position);
            if !definitions.is_empty()
                && let Ok(Ok(effects)) =
                    verify(&self.context.knowledge, &self.terms, &definitions, &statements, FactLimit::Modest)
            {
                suggestion = Suggestion { definitions, effects };
            }
        }
        suggestion
    }

    fn keep(&mut self, mut suggestion: Suggestion) {
        let term = |class| self.context.knowledge.ontology.term(class);
        // Defining A as B and B as A is one suggestion.
        let is_same = |other: &Suggestion| match (&other.definitions[..], &suggestion.definitions[..]) {
            (&[(a, as_a)], &[(b, as_b)]) if term(a) == as_b && term(b) == as_a => true,
            (known, new) => known == new,
        };
        if !self.found.iter().any(is_same) {
            suggestion.effects.equivalences.retain(|&pair| pair != self.pair);
            self.found.push(suggestion);
        }
    }
}
