//! One problem, with an ontology as its background.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Terms};
use dismatch_owl::{Line, Ontology};
use dismatch_reasoner::Budget;
use dismatch_solver::{Background, Engine, Options, Outcome, Problem, Solutions};
use schemars::JsonSchema;
use serde::Serialize;

use crate::finding::report::{Axiom, Location, OntologySummary, Solution};
use crate::finding::suggestion::Suggestion;
use crate::knowledge::Knowledge;
use crate::knowledge::oracle::{Oracle, View};
use crate::knowledge::told::Through;
use crate::options::Parents;
use crate::render::describe;

/// What to solve, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The classes to define.
    pub variables: Vec<ClassId>,
    /// What must hold.
    pub statements: Vec<Line>,
    /// The search method.
    pub engine: Engine,
    /// Which solutions to list.
    pub solutions: Solutions,
    /// Only solutions built from the goal's own atoms.
    pub local: bool,
    /// What a variable's own axioms mean.
    pub parents: Parents,
    /// The solver's budget.
    pub max_steps: Option<u64>,
    /// The reasoner's budget, and the deadline.
    pub budget: Budget,
}

impl SolveOptions {
    /// Asks for the minimal solutions, with [`Parents::Implied`].
    pub fn new(variables: Vec<ClassId>, statements: Vec<Line>) -> Self {
        Self {
            variables,
            statements,
            engine: Engine::default(),
            solutions: Solutions::default(),
            local: false,
            parents: Parents::Implied,
            max_steps: None,
            budget: Budget::default(),
        }
    }
}

/// What is known about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// A solution was found and verified.
    Solvable,
    /// There is no solution of any kind.
    Unsolvable,
    /// None was found, but the method is not complete for this problem.
    NoLocalSolution,
    /// A budget ran out before the first solution.
    Unknown,
}

/// The result of [`solve`](crate::solve), beside its solutions.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Answer {
    /// Whether there is a solution.
    pub status: Status,
    /// Whether every solution of the kind asked for was listed.
    pub exhaustive: bool,
    /// Whether a budget or an interruption ended the search.
    pub interrupted: bool,
    /// Whether the definitions may lead back to their own variables, through other classes. Over an acyclic
    /// terminology, such solutions are sought only if there are no others.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub circular: bool,
    /// Whether the ontology is inconsistent, so that every subsumption holds.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub inconsistent: bool,
    /// Where there is no solution: a minimal set of statements that has none.
    pub conflict: Vec<Axiom>,
    /// The background.
    pub ontology: OntologySummary,
    /// Sizes and times, which differ from run to run.
    #[serde(skip)]
    pub stats: SolveStats,
}

/// Sizes and times of a search.
pub type SolveStats = dismatch_solver::Stats;

impl Answer {
    pub(crate) fn unknown(ontology: &Ontology) -> Self {
        let conflict = Vec::new();
        let stats = SolveStats::default();
        let ontology = OntologySummary::of(ontology);
        Self {
            status: Status::Unknown,
            exhaustive: false,
            interrupted: true,
            circular: false,
            inconsistent: false,
            conflict,
            ontology,
            stats,
        }
    }
}

struct Task<'a> {
    knowledge: Knowledge<'a>,
    terms: Terms,
    problem: Problem,
    options: Options,
    view: View,
}

impl<'a> Task<'a> {
    fn new(knowledge: Knowledge<'a>, request: &SolveOptions) -> Self {
        let mut terms = knowledge.terms.clone();
        let statements = request.statements.iter().map(|line| line.statement_in(&mut terms)).collect();
        let mut problem = Problem::new(request.variables.clone(), statements);
        problem.given = knowledge.own_axioms(&request.variables);
        let mut options = Options::default();
        options.engine = request.engine;
        options.solutions = request.solutions;
        options.local = request.local;
        options.steps = request.max_steps;
        options.stop = request.budget.stop.clone();
        Self { knowledge, terms, problem, options, view: View::Open(Through::DefinitionsAndParents) }
    }

    fn with_oracle<T>(
        &mut self,
        run: impl FnOnce(&mut Terms, &Problem, &mut Oracle<'_>, &Options) -> T,
    ) -> T {
        let confirmed = RefCell::default();
        let mut oracle = Oracle::new(&self.knowledge, &self.problem, self.view, &confirmed);
        run(&mut self.terms, &self.problem, &mut oracle, &self.options)
    }

    fn list(&mut self, sink: &mut dyn FnMut(Solution) -> ControlFlow<()>) -> Outcome {
        let ontology = self.knowledge.ontology;
        self.with_oracle(|terms, problem, oracle, options| {
            let confirmed = oracle.confirmed;
            dismatch_solver::solve(terms, problem, oracle, options, &mut |terms, definitions| {
                let effects = confirmed.borrow_mut().pop().unwrap_or_default();
                sink(describe::solution(ontology, terms, &Suggestion { definitions, effects }))
            })
        })
    }

    /// Solutions that refer to their own variables, for a terminology that has no others.
    fn list_circular(&mut self, sink: &mut dyn FnMut(Solution) -> ControlFlow<()>) -> Option<Outcome> {
        let is_worth_it = |_: &mut Terms, _: &Problem, oracle: &mut Oracle<'_>, _: &Options| {
            oracle.is_acyclic_terminology() && oracle.admits_circular_definitions()
        };
        self.with_oracle(is_worth_it).then_some(())?;
        let acyclic = std::mem::replace(&mut self.view, View::Circular);
        let outcome = self.list(sink);
        self.view = acyclic;
        Some(outcome)
    }

    fn is_solvable(&mut self) -> bool {
        self.list(&mut |_| ControlFlow::Break(())).status == dismatch_solver::Status::Solvable
    }

    /// Gives up as few of the variables' own axioms as it must.
    fn adopt_parents(&mut self) {
        let axioms = std::mem::take(&mut self.problem.given);
        if !self.is_solvable() {
            return;
        }
        for axiom in axioms {
            self.problem.given.push(axiom);
            if !self.is_solvable() {
                self.problem.given.pop();
            }
        }
    }
}

pub(crate) fn solve(
    knowledge: Knowledge<'_>,
    request: &SolveOptions,
    sink: &mut dyn FnMut(Solution) -> ControlFlow<()>,
) -> Answer {
    use dismatch_solver::Status as Found;
    let mut task = Task::new(knowledge, request);
    let mut outcome = task.list(sink);
    let has_none = |outcome: &Outcome| matches!(outcome.status, Found::Unsolvable | Found::NoLocalSolution);
    let adopts = has_none(&outcome) && request.parents == Parents::Adopted && !task.problem.given.is_empty();
    if adopts {
        task.adopt_parents();
        outcome = task.list(sink);
    }
    let circular = (outcome.status == Found::NoLocalSolution).then(|| task.list_circular(sink)).flatten();
    let is_circular = circular.as_ref().is_some_and(|outcome| outcome.status == Found::Solvable);
    let outcome = circular.unwrap_or(outcome);
    let blamed = has_none(&outcome).then(|| {
        task.with_oracle(|terms, problem, oracle, options| {
            dismatch_solver::conflict(terms, problem, oracle, options)
        })
    });
    let conflict = blamed.flatten().unwrap_or_default().into_iter().map(|position| {
        let line = &request.statements[position];
        let location = Location { file: line.file.clone(), line: line.number, row: None };
        Axiom { text: line.text.clone(), location, ranges: Vec::new() }
    });
    let status = match outcome.status {
        Found::Solvable => Status::Solvable,
        // Adopted parents are general axioms, for which the method is not complete.
        Found::Unsolvable if !adopts => Status::Unsolvable,
        Found::Unsolvable | Found::NoLocalSolution => Status::NoLocalSolution,
        Found::Unknown => Status::Unknown,
    };
    let Outcome { exhaustive, interrupted, stats, .. } = outcome;
    let exhaustive = exhaustive && !is_circular;
    let inconsistent = knowledge.inconsistency().is_some();
    Answer {
        status,
        exhaustive,
        interrupted,
        circular: is_circular,
        inconsistent,
        conflict: conflict.collect(),
        stats,
        ..Answer::unknown(knowledge.ontology)
    }
}

pub(crate) fn dimacs(knowledge: Knowledge<'_>, request: &SolveOptions) -> Option<String> {
    Task::new(knowledge, request).with_oracle(|terms, problem, oracle, options| {
        dismatch_solver::dimacs(terms, problem, oracle, options)
    })
}
