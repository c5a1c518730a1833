//! What goes into the solver and what comes out.

use std::time::Duration;

use dismatch_el::{ClassId, Statement, Stop, TermId};

/// A disunification problem.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Problem {
    /// The concept names to define. Ids above `u32::MAX / 2` are reserved for the solver's helpers.
    pub variables: Vec<ClassId>,
    /// What must hold.
    pub statements: Vec<Statement>,
    /// What must hold too, but is never blamed in a [`conflict`](crate::conflict).
    pub given: Vec<Statement>,
}

impl Problem {
    /// A problem with nothing given.
    pub fn new(variables: Vec<ClassId>, statements: Vec<Statement>) -> Self {
        Self { variables, statements, given: Vec::new() }
    }

    pub(crate) fn terms(&self) -> Vec<TermId> {
        self.statements.iter().chain(&self.given).flat_map(Statement::terms).collect()
    }
}

/// A ground term in normal form for each variable, in the problem's order.
pub type Solution = Vec<(ClassId, TermId)>;

/// The search method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The SAT encoding of section 6.
    #[default]
    Sat,
    /// The goal-oriented algorithm of section 5.
    Rules,
}

/// Which solutions to list. No two are equivalent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solutions {
    /// Those with no other solution strictly more general on every variable.
    #[default]
    Minimal,
    /// Every local solution, found by SAT whatever the [`Engine`]; the minimal ones if none is local.
    All,
}

/// How to solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The search method.
    pub engine: Engine,
    /// Which solutions to list.
    pub solutions: Solutions,
    /// Only solutions built from the problem's own atoms (section 3.3).
    pub local: bool,
    /// Do not spend time on telling [`Status::Unsolvable`] from [`Status::NoLocalSolution`].
    pub skip_refutation: bool,
    /// A bound on work that does not depend on the clock: on rule applications and encoded
    /// subsumptions together, and on the conflicts of each SAT call.
    pub steps: Option<u64>,
    /// A deadline or an interruption.
    pub stop: Stop,
}

/// What is known about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// A solution was found.
    Solvable,
    /// There is no solution of any kind.
    Unsolvable,
    /// None was found, but the method is not complete for this problem.
    NoLocalSolution,
    /// A budget ran out before the first solution.
    Unknown,
}

/// The result of a search, beside its solutions.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Outcome {
    /// Whether there is a solution.
    pub status: Status,
    /// Whether every solution of the kind asked for was listed.
    pub exhaustive: bool,
    /// Whether a budget ended the search.
    pub interrupted: bool,
    /// Sizes and times.
    pub stats: Stats,
}

/// Sizes and times of a search.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    /// Atoms of the problem, variables included, with definitions unfolded.
    pub atoms: usize,
    /// Propositional variables.
    pub literals: usize,
    /// Clauses given to the SAT solver.
    pub clauses: usize,
    /// Rule applications and encoded subsumptions.
    pub steps: u64,
    /// Time inside the SAT solver.
    pub sat_time: Duration,
    /// Time in all.
    pub total_time: Duration,
}
