//! Goals in negation normal form (section 3.1).
//!
//! An engine makes only the chosen branch of a disjunction true, so it solves an implicant of the goal. A
//! full valuation would add dissubsumptions that nobody asked for.

use dismatch_el::{Statement, TermId, id_type};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

id_type! {
    pub(crate) GoalId
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    Holds(TermId, TermId),
    Fails(TermId, TermId),
    All(Vec<GoalId>),
    Any(Vec<GoalId>),
}

#[derive(Default)]
pub(crate) struct Goals(IndexSet<Goal, FxBuildHasher>);

impl Goals {
    pub(crate) fn add(&mut self, goal: Goal) -> GoalId {
        match goal {
            Goal::All(parts) | Goal::Any(parts) if parts.len() == 1 => parts[0],
            _ => GoalId::new(self.0.insert_full(goal).0),
        }
    }

    pub(crate) fn get(&self, id: GoalId) -> &Goal {
        &self.0[id.index()]
    }

    pub(crate) fn constant(&mut self, value: bool) -> GoalId {
        self.add(if value { Goal::All(Vec::new()) } else { Goal::Any(Vec::new()) })
    }

    pub(crate) fn conjunction(&mut self, statements: &[&Statement]) -> GoalId {
        let parts = statements.iter().map(|statement| self.normal_form(statement, true)).collect();
        self.add(Goal::All(parts))
    }

    fn normal_form(&mut self, statement: &Statement, wanted: bool) -> GoalId {
        let goal = match statement {
            &Statement::Subsumed(sub, sup) if wanted => Goal::Holds(sub, sup),
            &Statement::Subsumed(sub, sup) => Goal::Fails(sub, sup),
            Statement::Not(inner) => return self.normal_form(inner, !wanted),
            Statement::All(parts) | Statement::Any(parts) => {
                let parts = parts.iter().map(|part| self.normal_form(part, wanted)).collect();
                if matches!(statement, Statement::All(_)) == wanted {
                    Goal::All(parts)
                } else {
                    Goal::Any(parts)
                }
            }
        };
        self.add(goal)
    }
}
