//! Helpers that the solver's tests share.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use dismatch_el::{TermId, Terms};
use dismatch_solver::{Engine, NoOntology, Options, Problem, Solutions, Status, solve};

pub(crate) type Images = BTreeSet<Vec<TermId>>;

pub(crate) fn options(engine: Engine, solutions: Solutions, local: bool) -> Options {
    let mut options = Options::default();
    options.engine = engine;
    options.solutions = solutions;
    options.local = local;
    options
}

/// The status and all solutions, which must be distinct and listed to the end.
pub(crate) fn solutions(terms: &mut Terms, problem: &Problem, options: &Options) -> (Status, Images) {
    let mut found = Images::new();
    let outcome = solve(terms, problem, &mut NoOntology, options, &mut |_, solution| {
        assert!(found.insert(solution.iter().map(|definition| definition.1).collect()), "listed twice");
        ControlFlow::Continue(())
    });
    assert!(outcome.exhaustive);
    (outcome.status, found)
}
