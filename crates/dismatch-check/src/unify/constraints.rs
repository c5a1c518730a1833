//! The user's constraints: which bear on a pair, and which can never be met.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement};
use dismatch_solver::{Options, Problem, Status};

use super::Unifier;
use crate::describe;
use crate::oracle::{Oracle, View};
use crate::told::Through;

/// A constraint with what is known of it before any pair is tried.
pub(super) struct Constraint<'a> {
    pub(super) statement: &'a Statement,
    /// The possible variables that it mentions, also through definitions.
    pub(super) variables: Vec<ClassId>,
    pub(super) holds_now: bool,
}

impl<'a> Unifier<'a> {
    pub(super) fn analyse_constraints(&self) -> Vec<Constraint<'a>> {
        let knowledge = self.knowledge;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let each = self.options.constraints.iter().map(|line| {
            let mut variables = knowledge
                .told
                .reachable(knowledge.terms.classes_in(line.statement.terms()), Through::Definitions);
            variables.retain(|&class| self.is_variable(class));
            let holds_now = line
                .statement
                .holds(&mut |sub, sup| query.entails(knowledge.terms, sub, sup).unwrap_or(false));
            Constraint { statement: &line.statement, variables, holds_now }
        });
        each.collect()
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let ontology = self.knowledge.ontology;
        let unusable = self.options.variables.iter().flatten().filter_map(|&class| {
            let reason = match () {
                () if !self.knowledge.is_live(class) => "is deprecated or unsatisfiable, and is not used",
                () if !self.knowledge.told.is_undefined(class) => "has a definition already, which it keeps",
                () => return None,
            };
            Some(format!("the variable {} {reason}", describe::quoted(ontology, class)))
        });
        let hopeless = self
            .options
            .constraints
            .iter()
            .zip(&self.constraints)
            .filter(|(_, constraint)| self.is_hopeless(constraint));
        let hopeless = hopeless.map(|(line, _)| {
            format!("{}:{}: no solution can meet the constraint `{}`", line.file, line.number, line.text)
        });
        unusable.chain(hopeless).collect()
    }

    fn is_hopeless(&self, constraint: &Constraint<'_>) -> bool {
        if constraint.holds_now {
            return false;
        }
        // Without a list any undefined class could be a variable, and only the reasoner's facts are certain.
        if self.listed.is_none() && !constraint.variables.is_empty() {
            let mut query = self.knowledge.reasoner.query(self.knowledge.budget);
            return !could_hold(constraint.statement, true, &mut |sub, sup| {
                query.entails(self.knowledge.terms, sub, sup).unwrap_or(false)
            });
        }
        let mut reached = self.knowledge.told.reachable(
            self.knowledge.terms.classes_in(constraint.statement.terms()),
            Through::DefinitionsAndParents,
        );
        reached.retain(|&class| self.listed.is_some() && self.is_variable(class));
        let mut problem = Problem::new(reached, vec![constraint.statement.clone()]);
        problem.given = crate::solve::own_axioms(self.knowledge, &problem.variables);
        let (confirmed, mut options) = (RefCell::default(), Options::default());
        (options.steps, options.stop, options.skip_refutation) =
            (Some(self.options.max_steps), self.options.budget.stop.clone(), true);
        let mut oracle =
            Oracle::new(self.knowledge, &problem, View::Open(Through::DefinitionsAndParents), &confirmed);
        let outcome = dismatch_solver::solve(
            &mut self.knowledge.terms.clone(),
            &problem,
            &mut oracle,
            &options,
            &mut |_, _| ControlFlow::Break(()),
        );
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
