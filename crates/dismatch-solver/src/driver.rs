//! From a problem to its solutions and status: reduce, search, generalise, confirm.

use std::ops::ControlFlow;
use std::time::Instant;

use dismatch_el::{Statement, TermId, Terms, minimal_subset};
use rustc_hash::FxHashMap;

use crate::engine::Search;
use crate::fold::fold;
use crate::goal::{Goal, GoalId};
use crate::reduction::{Undecidable, reduce};
use crate::refutation;
use crate::rules::Rules;
use crate::sat::tuned::Tuned;
use crate::space::{Interrupted, Space};
use crate::{Background, Engine, Options, Outcome, Problem, Solution, Solutions, Status};

type Sink<'a> = dyn FnMut(&mut Terms, Solution) -> ControlFlow<()> + 'a;

/// Hands each solution to `sink` as soon as it is found, until `sink` breaks.
pub fn solve(
    terms: &mut Terms,
    problem: &Problem,
    background: &mut dyn Background,
    options: &Options,
    sink: &mut dyn FnMut(&mut Terms, Solution) -> ControlFlow<()>,
) -> Outcome {
    let statements = problem.statements.iter().chain(&problem.given).collect();
    Driver::new(Space::new(terms, problem, background, options), problem, statements, sink).run()
}

/// For a problem with no solution, the positions of a minimal set of statements that have none.
/// `None` if a budget ran out.
pub fn conflict(
    terms: &mut Terms,
    problem: &Problem,
    background: &mut dyn Background,
    options: &Options,
) -> Option<Vec<usize>> {
    let options = &Options { solutions: Solutions::Minimal, skip_refutation: true, ..options.clone() };
    let mut interrupted = false;
    let positions: Vec<_> = (0..problem.statements.len()).collect();
    let found = minimal_subset(&positions, |subset| {
        // Each subset keeps the whole problem's atoms, or it could fail for lack of them alone.
        let space = Space::new(terms, problem, background, options);
        let statements = subset.iter().map(|&position| &problem.statements[position]).chain(&problem.given);
        let status = Driver::new(space, problem, statements.collect(), &mut |_, _| ControlFlow::Break(()))
            .run()
            .status;
        interrupted |= status == Status::Unknown;
        status != Status::Solvable
    });
    (!interrupted).then_some(found)
}

/// The tuned encoding in DIMACS format, with acyclicity written out. `None` if a budget ran out.
pub fn dimacs(
    terms: &mut Terms,
    problem: &Problem,
    background: &mut dyn Background,
    options: &Options,
) -> Option<String> {
    let mut space = Space::new(terms, problem, background, options);
    let mut goal =
        space.goals.conjunction(&problem.statements.iter().chain(&problem.given).collect::<Vec<_>>());
    if !options.local {
        goal = reduce(&mut space, goal, Undecidable::Keep).ok()?.goal;
    }
    Tuned::dimacs(&mut space, goal).ok()
}

/// Why a listing ended before its last solution.
enum Cut {
    Interrupted,
    Enough,
}

impl From<Interrupted> for Cut {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

struct Driver<'a, 's> {
    space: Space<'a>,
    problem: &'a Problem,
    statements: Vec<&'a Statement>,
    variables: Vec<TermId>,
    sink: &'a mut Sink<'s>,
    found: usize,
    /// Kept only where the engines cannot tell all equivalent solutions apart themselves.
    earlier: Vec<Solution>,
    /// Whether a solution may have been passed over.
    partial: bool,
}

impl<'a, 's> Driver<'a, 's> {
    fn new(
        space: Space<'a>,
        problem: &'a Problem,
        statements: Vec<&'a Statement>,
        sink: &'a mut Sink<'s>,
    ) -> Self {
        let variables = problem.variables.iter().map(|&variable| space.terms.class(variable)).collect();
        Self { space, problem, statements, variables, sink, found: 0, earlier: Vec::new(), partial: false }
    }

    fn run(mut self) -> Outcome {
        let started = Instant::now();
        let result = self.decide();
        let interrupted = matches!(result, Err(Cut::Interrupted)) || self.space.background.gave_up();
        let status = match result {
            _ if self.found > 0 => Status::Solvable,
            Ok(status) if !interrupted => status,
            _ => Status::Unknown,
        };
        let exhaustive = result.is_ok() && !interrupted && !(self.partial && self.found > 0);
        self.space.stats.total_time = started.elapsed();
        Outcome { status, exhaustive, interrupted, stats: self.space.stats }
    }

    fn decide(&mut self) -> Result<Status, Cut> {
        let options = self.space.options;
        let goal = self.space.goals.conjunction(&self.statements);
        match options.solutions {
            Solutions::All => self.list_all(goal)?,
            Solutions::Minimal if options.local => self.list_minimal(goal)?,
            Solutions::Minimal => {}
        }
        let mut is_exact = false;
        if self.found == 0 && !options.local {
            let reduced = reduce(&mut self.space, goal, Undecidable::Keep)?;
            self.list_minimal(reduced.goal)?;
            is_exact =
                !reduced.approximate && !self.partial && !self.space.background.admits_circular_definitions();
            // A more general solution may be among those that an approximate reduction misses.
            self.partial |= reduced.has_stand_ins || reduced.approximate;
        }
        if self.found > 0 {
            return Ok(Status::Solvable);
        }
        // An exact search was the refutation already.
        let is_refuted = refutation::is_possible(&self.space, &self.statements)
            && (is_exact
                || !options.skip_refutation && {
                    let mut engine = self.engine();
                    refutation::refute(&mut self.space, goal, &mut *engine)?
                });
        Ok(if is_refuted { Status::Unsolvable } else { Status::NoLocalSolution })
    }

    fn engine(&self) -> Box<dyn Search> {
        match self.space.options.engine {
            Engine::Sat => Box::new(Tuned::new(self.space.options)),
            Engine::Rules => Box::new(Rules::default()),
        }
    }

    fn list_all(&mut self, goal: GoalId) -> Result<(), Cut> {
        let mut engine = Tuned::new(self.space.options);
        engine.require(&mut self.space, goal)?;
        engine.assign_every_entailed_atom(&mut self.space)?;
        while let Some(assignment) = engine.find(&mut self.space, &[])? {
            engine.exclude(&assignment);
            let images = assignment.substitution(&mut self.space, &self.variables);
            self.offer(&images)?;
        }
        Ok(())
    }

    /// Walks from any solution to more general ones until there is none, then rules out all that are at
    /// least as specific. Subset-minimal assignments would not do: some of them are not minimal solutions.
    fn list_minimal(&mut self, goal: GoalId) -> Result<(), Cut> {
        let mut engine = self.engine();
        engine.require(&mut self.space, goal)?;
        let mut next = engine.find(&mut self.space, &[])?;
        while let Some(assignment) = next {
            let images = assignment.substitution(&mut self.space, &self.variables);
            let meanings = assignment.meanings(&mut self.space, &self.variables);
            let pairs = || self.variables.iter().zip(&meanings);
            let goals = &mut self.space.goals;
            let escapes =
                pairs().map(|(&variable, &image)| goals.add(Goal::Fails(variable, image))).collect();
            let not_as_specific = goals.add(Goal::Any(escapes));
            let above: Vec<_> =
                pairs().map(|(&variable, &image)| goals.add(Goal::Holds(image, variable))).collect();
            engine.require(&mut self.space, not_as_specific)?;
            next = engine.find(&mut self.space, &above)?;
            if next.is_none() {
                self.offer(&images)?;
                next = engine.find(&mut self.space, &[])?;
            }
        }
        Ok(())
    }

    fn offer(&mut self, images: &[TermId]) -> Result<(), Cut> {
        let mut done = FxHashMap::default();
        let folded = images.iter().map(|&image| fold(&mut self.space, image, &mut done));
        let folded = folded.collect::<Result<Vec<_>, _>>()?;
        let solution: Solution = self.problem.variables.iter().copied().zip(folded).collect();
        let Space { terms, background, .. } = &mut self.space;
        if !background.is_acyclic_terminology() {
            let mut same = |a, b| background.entails(terms, a, b) && background.entails(terms, b, a);
            if self.earlier.iter().any(|other| other.iter().zip(&solution).all(|(a, b)| same(a.1, b.1))) {
                return Ok(());
            }
            self.earlier.push(solution.clone());
        }
        let confirmed = background.confirm(terms, &self.statements, &solution);
        self.space.step()?;
        if !confirmed {
            self.partial = true;
            return Ok(());
        }
        self.found += 1;
        if (self.sink)(self.space.terms, solution).is_break() { Err(Cut::Enough) } else { Ok(()) }
    }
}
