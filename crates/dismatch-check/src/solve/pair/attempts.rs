//! From a candidate to verified suggestions: choose variables, state the guards, solve and ask the reasoner.

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_solver::Problem;
use rustc_hash::FxHashSet;

use super::candidate::{Basis, Candidate};
use super::differences;
use super::guards::{self, Guards};
use crate::evidence::features::Guess;
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::knowledge::oracle::View;
use crate::knowledge::told::Through;
use crate::knowledge::verify::FactLimit;
use crate::limits::{MOST_TRIED_SINGLY, SOLUTIONS_PER_PROBLEM};
use crate::options::Parents;
use crate::solve::constraints::Constraint;
use crate::solve::context::SearchContext;
use crate::solve::solver::{Solver, Symbols};

/// A pair with at least one suggestion that the reasoner has confirmed.
pub(crate) struct Verified {
    pub(crate) pair: Pair,
    pub(crate) basis: Basis,
    pub(crate) guards: Guards,
    pub(crate) terms: Terms,
    pub(crate) suggestions: Vec<Suggestion>,
}

/// What a suggestion must satisfy beside the goal.
#[derive(Clone, Copy)]
pub(crate) struct Demands {
    pub(crate) guards: Guards,
    pub(crate) constraints: Constraints,
    pub(crate) fact_limit: FactLimit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Constraints {
    Binding,
    /// To find out whether they are what stops a pair.
    Lifted,
}

pub(crate) fn solve(
    context: &SearchContext<'_>,
    candidate: &Candidate,
    demands: Demands,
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
    demands: Demands,
    pair: Pair,
    basis: Basis,
    guesses: Vec<Guess>,
    goal: Statement,
    solver: Solver<'c, 'a>,
    /// The variables that constraints force to be defined.
    forced: Vec<ClassId>,
    terms: Terms,
    /// The solutions that have been dealt with. Another attempt often comes to the same ones.
    seen: FxHashSet<Vec<(ClassId, TermId)>>,
    found: Vec<Suggestion>,
    /// The most telling reason so far for finding nothing.
    obstacle: Obstacle,
}

impl<'c, 'a> Attempts<'c, 'a> {
    /// A constraint that is false now, and has none of the pair's variables in it, is about other pairs.
    fn new(
        context: &'c SearchContext<'a>,
        &Candidate { pair, basis, .. }: &Candidate,
        demands: Demands,
        guesses: Vec<Guess>,
        variables: &[ClassId],
    ) -> Self {
        let is_binding = demands.constraints == Constraints::Binding;
        let is_required = |constraint: &Constraint<'_>| {
            is_binding && (constraint.holds_now || constraint.mentions_any(variables))
        };
        let solver = Solver::new(context, is_required, demands.fact_limit);
        let mut forced = Vec::new();
        if context.variables.are_listed() {
            let unmet = context
                .constraints
                .iter()
                .filter(|constraint| is_required(constraint) && !constraint.holds_now);
            forced.extend(unmet.flat_map(|constraint| &constraint.variables));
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
        Self {
            context,
            demands,
            pair,
            basis,
            guesses,
            goal,
            solver,
            forced,
            terms,
            seen: FxHashSet::default(),
            found: Vec::new(),
            obstacle: Obstacle::NoVariable,
        }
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
        let is_binding = self.demands.constraints == Constraints::Binding;
        let constraints =
            context.constraints.iter().filter(|constraint| is_binding && constraint.mentions_any(&variables));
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
        let guards = self.demands.guards;
        let symbols = if guards == Guards::On { Symbols::Local } else { Symbols::Any };
        let solved = self.solver.solve(&mut self.terms, problem, view, symbols, SOLUTIONS_PER_PROBLEM);
        self.meet(solved.obstacle.unwrap_or(Obstacle::NoSolution));
        for suggestion in solved.suggestions {
            if !self.seen.insert(suggestion.definitions.clone()) {
                continue;
            }
            let suggestion = self.without_needless(suggestion);
            match guards::broken(self.context, &self.terms, self.pair, &suggestion, guards) {
                Some(guard) => self.meet(Obstacle::Guard(guard)),
                None => self.keep(suggestion),
            }
        }
        solved.is_solvable
    }

    fn without_needless(&self, mut suggestion: Suggestion) -> Suggestion {
        for position in (0..suggestion.definitions.len()).rev() {
            let mut definitions = suggestion.definitions.clone();
            definitions.remove(position);
            if !definitions.is_empty()
                && let Ok(smaller) = self.solver.confirm(&self.terms, definitions, Some(&self.goal))
            {
                suggestion = smaller;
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
