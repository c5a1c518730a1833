//! The one way from a problem to suggestions. The solver finds them, and the reasoner has the last word.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_solver::{Problem, Status};

use super::constraints::Constraint;
use super::context::SearchContext;
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::Suggestion;
use crate::knowledge::oracle::{Oracle, View};
use crate::knowledge::verify::{FactLimit, Refusal, verify};

/// Which classes and properties a solution may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbols {
    /// Those of the problem. One from elsewhere would meet a guard by accident.
    Local,
    Any,
}

/// Solves and verifies under some of the user's constraints.
pub(crate) struct Solver<'c, 'a> {
    context: &'c SearchContext<'a>,
    /// The constraints that must hold afterwards, and the position of each among the user's.
    required: Vec<&'a Statement>,
    positions: Vec<usize>,
    fact_limit: FactLimit,
}

pub(crate) struct Solved {
    pub(crate) suggestions: Vec<Suggestion>,
    pub(crate) is_solvable: bool,
    /// What the reasoner last objected to, or else that a budget ran out.
    pub(crate) obstacle: Option<Obstacle>,
}

impl<'c, 'a> Solver<'c, 'a> {
    pub(crate) fn new(
        context: &'c SearchContext<'a>,
        is_required: impl Fn(&Constraint<'a>) -> bool,
        fact_limit: FactLimit,
    ) -> Self {
        let constraints = context.constraints.iter().enumerate();
        let required = constraints.filter(|(_, constraint)| is_required(constraint));
        let (positions, required) =
            required.map(|(position, constraint)| (position, constraint.statement)).unzip();
        Self { context, required, positions, fact_limit }
    }

    /// At most `most` of the problem's solutions.
    pub(crate) fn solve(
        &self,
        terms: &mut Terms,
        problem: &Problem,
        view: View,
        symbols: Symbols,
        most: usize,
    ) -> Solved {
        let mut options = self.context.options.for_solver();
        options.local = symbols == Symbols::Local;
        let confirmed = RefCell::default();
        let mut oracle = Oracle::new(&self.context.knowledge, problem, view, &confirmed);
        oracle.also_required = &self.required;
        oracle.fact_limit = self.fact_limit;
        let mut solutions = Vec::new();
        let outcome = dismatch_solver::solve(terms, problem, &mut oracle, &options, &mut |_, solution| {
            solutions.push(solution);
            if solutions.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let obstacle = if outcome.interrupted {
            Some(Obstacle::Budget)
        } else {
            oracle.refusal.map(|refusal| self.obstacle(refusal))
        };
        let verified = solutions.into_iter().zip(confirmed.take());
        Solved {
            suggestions: verified.map(|(definitions, effects)| Suggestion { definitions, effects }).collect(),
            is_solvable: outcome.status == Status::Solvable,
            obstacle,
        }
    }

    /// Verifies definitions that need no solving. `goal` must then hold too.
    pub(crate) fn confirm(
        &self,
        terms: &Terms,
        definitions: Vec<(ClassId, TermId)>,
        goal: Option<&Statement>,
    ) -> Result<Suggestion, Obstacle> {
        let statements: Vec<_> = self.required.iter().copied().chain(goal).collect();
        match verify(&self.context.knowledge, terms, &definitions, &statements, self.fact_limit) {
            Ok(Ok(effects)) => Ok(Suggestion { definitions, effects }),
            Ok(Err(refusal)) => Err(self.obstacle(refusal)),
            Err(_) => Err(Obstacle::Budget),
        }
    }

    fn obstacle(&self, refusal: Refusal) -> Obstacle {
        match refusal {
            Refusal::Fails(at) => {
                self.positions.get(at).copied().map_or(Obstacle::NoSolution, Obstacle::Constraint)
            }
            Refusal::Unsatisfiable(class) => Obstacle::Unsatisfiable(class),
            Refusal::FarReaching => Obstacle::FarReaching,
        }
    }
}
