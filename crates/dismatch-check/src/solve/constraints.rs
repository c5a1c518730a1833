//! The user's constraints: which bear on a pair, and which can never be met.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement};
use dismatch_solver::{Problem, Status};

use super::variables::Variables;
use crate::knowledge::Knowledge;
use crate::knowledge::oracle::{Oracle, View};
use crate::knowledge::told::Through;
use crate::options::CheckOptions;

/// A constraint with what is known of it before any pair is tried.
#[derive(Clone)]
pub(crate) struct Constraint<'a> {
    pub(crate) statement: &'a Statement,
    /// The possible variables that it mentions, also through definitions.
    pub(crate) variables: Vec<ClassId>,
    pub(crate) holds_now: bool,
}

impl<'a> Constraint<'a> {
    pub(crate) fn analysed(
        knowledge: &Knowledge<'_>,
        variables: &Variables<'_>,
        statements: &'a [Statement],
    ) -> Vec<Self> {
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let each = statements.iter().map(|statement| Self {
            statement,
            variables: variables.reached(knowledge.terms.classes_in(statement.terms()), Through::Definitions),
            holds_now: statement
                .holds(&mut |sub, sup| query.entails(knowledge.terms, sub, sup).unwrap_or(false)),
        });
        each.collect()
    }

    pub(crate) fn mentions_any(&self, variables: &[ClassId]) -> bool {
        self.variables.iter().any(|variable| variables.contains(variable))
    }

    pub(crate) fn is_hopeless(
        &self,
        knowledge: &Knowledge<'_>,
        variables: &Variables<'_>,
        options: &CheckOptions,
    ) -> bool {
        if self.holds_now {
            return false;
        }
        // Without a list any undefined class could be a variable, and only the reasoner's facts are certain.
        if !variables.are_listed() && !self.variables.is_empty() {
            let mut query = knowledge.reasoner.query(knowledge.budget);
            return !could_hold(self.statement, true, &mut |sub, sup| {
                query.entails(knowledge.terms, sub, sup).unwrap_or(false)
            });
        }
        let mentioned = knowledge.terms.classes_in(self.statement.terms());
        let reached = variables.reached(
            mentioned.into_iter().filter(|_| variables.are_listed()),
            Through::DefinitionsAndParents,
        );
        let mut problem = Problem::new(reached, vec![self.statement.clone()]);
        problem.given = knowledge.own_axioms(&problem.variables);
        let confirmed = RefCell::default();
        let mut oracle =
            Oracle::new(knowledge, &problem, View::Open(Through::DefinitionsAndParents), &confirmed);
        let terms = &mut knowledge.terms.clone();
        let first = &mut |_: &mut _, _| ControlFlow::Break(());
        let outcome = dismatch_solver::solve(terms, &problem, &mut oracle, &options.for_solver(), first);
        matches!(outcome.status, Status::Unsolvable | Status::NoLocalSolution)
    }
}

/// Whether a statement could get the `wanted` value, given that definitions never take an entailment away.
fn could_hold(
    statement: &Statement,
    wanted: bool,
    entailed: &mut impl FnMut(dismatch_el::TermId, dismatch_el::TermId) -> bool,
) -> bool {
    match statement {
        &Statement::Subsumed(sub, sup) => wanted || !entailed(sub, sup),
        Statement::Not(inner) => could_hold(inner, !wanted, entailed),
        Statement::All(parts) | Statement::Any(parts) if matches!(statement, Statement::All(_)) == wanted => {
            parts.iter().all(|part| could_hold(part, wanted, entailed))
        }
        Statement::All(parts) | Statement::Any(parts) => {
            parts.iter().any(|part| could_hold(part, wanted, entailed))
        }
    }
}
