//! Guards against nonsense, derived from the ontology.

use dismatch_el::{ClassId, Statement, TermId};
use dismatch_solver::Solution;

use super::attempts::Attempts;
use crate::verify::Effects;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guards {
    On,
    /// Only for the user's own variables, and only if nothing else works.
    Off,
}

impl Attempts<'_, '_> {
    /// Dissubsumptions that keep a variable from swallowing a parent or entering an unrelated branch.
    /// Disjointness, domains and ranges are the reasoner's part.
    pub(super) fn guards(&self, variable: ClassId) -> Vec<Statement> {
        let (knowledge, branches) = (self.unifier.knowledge, &self.unifier.branches);
        let (term, pair) = (knowledge.ontology.term(variable), [self.pair.0, self.pair.1]);
        let is_the_finding = |parent: TermId| {
            pair.contains(&variable)
                && pair
                    .iter()
                    .any(|&class| knowledge.reasoner.is_below(parent, knowledge.ontology.term(class)))
        };
        let parents = knowledge
            .told
            .parent_atoms(variable)
            .filter(|&parent| knowledge.terms.as_class(parent).is_some() && !is_the_finding(parent));
        let swallowed = parents.chain([TermId::TOP]).map(|parent| Statement::Subsumed(parent, term));
        let mentioned = knowledge.terms.classes_in(
            pair.map(|class| knowledge.told.definition(class).unwrap_or(knowledge.ontology.term(class))),
        );
        let mut foreign: Vec<_> = mentioned
            .iter()
            .flat_map(|&class| branches.of(class))
            .filter(|&&top| branches.is_foreign(variable, top))
            .collect();
        foreign.sort_unstable();
        foreign.dedup();
        let crossed = foreign.into_iter().map(|&top| Statement::Subsumed(term, knowledge.ontology.term(top)));
        swallowed.chain(crossed).map(Statement::negated).collect()
    }

    /// Whether a variable becomes equivalent to a bystander, or something is carried into an unrelated branch.
    pub(super) fn breaks_guard(&self, definitions: &Solution, effects: &Effects) -> bool {
        let knowledge = self.unifier.knowledge;
        let is_intended = |variable: ClassId, other: ClassId| {
            let mut meant = definitions.iter().filter_map(|definition| self.terms.as_class(definition.1));
            let is_in_pair = |class| {
                [self.pair.0, self.pair.1]
                    .iter()
                    .any(|&member| knowledge.is_below(class, member) && knowledge.is_below(member, class))
            };
            is_in_pair(variable)
                || is_in_pair(other)
                || meant.any(|meant| knowledge.is_below(meant, other) && knowledge.is_below(other, meant))
        };
        let swallows = |variable, other| {
            definitions.iter().any(|definition| definition.0 == variable) && !is_intended(variable, other)
        };
        effects.equivalences.iter().any(|&(a, b)| swallows(a, b) || swallows(b, a))
            || effects.subsumptions.iter().any(|&(sub, sup)| self.unifier.branches.is_foreign(sub, sup))
    }
}
