//! Guards against nonsense, derived from the ontology.

use dismatch_el::{ClassId, Statement, TermId, Terms};

use crate::finding::obstacle::Guard;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::solve::context::SearchContext;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guards {
    On,
    /// Only for the user's own variables, and only if nothing else works.
    Off,
}

/// A duplicate often arises because a curator looked in another branch. So two undefined classes that say the same may
/// be joined across branches, if those have one root, or if a missing import may give them one.
pub(crate) fn may_cross_branches(context: &SearchContext<'_>, (a, b): Pair) -> bool {
    let knowledge = &context.knowledge;
    let ontology = knowledge.ontology;
    let has_unknown_top = |class| {
        !ontology.missing_imports().is_empty()
            && context.branches.of(class).iter().all(|&top| ontology.class(top).names.is_empty())
    };
    context.sources.say_the_same(a, b)
        && knowledge.is_undefined(a)
        && knowledge.is_undefined(b)
        && (knowledge.ancestors(a).any(|above| knowledge.is_below(b, above))
            || has_unknown_top(a)
            || has_unknown_top(b))
}

/// Dissubsumptions that keep a variable from swallowing a parent or entering an unrelated branch.
/// Disjointness, domains and ranges are the reasoner's part.
pub(crate) fn statements(context: &SearchContext<'_>, pair: Pair, variable: ClassId) -> Vec<Statement> {
    let knowledge = &context.knowledge;
    let branches = context.branches;
    let term = knowledge.ontology.term(variable);
    let pair = [pair.0, pair.1];
    let is_the_finding = |parent: TermId| {
        pair.contains(&variable)
            && pair.iter().any(|&class| knowledge.reasoner.is_below(parent, knowledge.ontology.term(class)))
    };
    let parents = knowledge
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
    if may_cross_branches(context, (pair[0], pair[1])) {
        foreign.clear();
    }
    foreign.sort_unstable();
    foreign.dedup();
    let crossed = foreign.into_iter().map(|&top| Statement::Subsumed(term, knowledge.ontology.term(top)));
    swallowed.chain(crossed).map(Statement::negated).collect()
}

/// The first guard that a suggestion breaks. A definition as owl:Thing is nonsense even without guards.
pub(crate) fn broken(
    context: &SearchContext<'_>,
    terms: &Terms,
    pair: Pair,
    suggestion: &Suggestion,
    guards: Guards,
) -> Option<Guard> {
    let knowledge = &context.knowledge;
    let Suggestion { definitions, effects } = suggestion;
    let trivial = definitions.iter().find(|definition| definition.1 == TermId::TOP);
    if trivial.is_some() || guards == Guards::Off {
        return trivial.map(|&(variable, _)| Guard::Trivial { variable });
    }
    let is_in_pair =
        |class| knowledge.are_equivalent(class, pair.0) || knowledge.are_equivalent(class, pair.1);
    let swallows = |&(variable, other): &(ClassId, ClassId)| {
        let mut meant = definitions.iter().filter_map(|definition| terms.as_class(definition.1));
        definitions.iter().any(|definition| definition.0 == variable)
            && !(is_in_pair(variable)
                || is_in_pair(other)
                || meant.any(|meant| knowledge.are_equivalent(meant, other)))
    };
    let by_iris = |&(a, b): &(ClassId, ClassId)| (knowledge.rank(a), knowledge.rank(b));
    let swallowed =
        effects.equivalences.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(swallows).min_by_key(by_iris);
    swallowed.map(|(variable, bystander)| Guard::Swallows { variable, bystander }).or_else(|| {
        let foreign =
            effects.subsumptions.iter().copied().filter(|&(sub, sup)| context.branches.is_foreign(sub, sup));
        let (class, top) = foreign.min_by_key(|entry| (!is_in_pair(entry.0), by_iris(entry)))?;
        (!may_cross_branches(context, pair)).then_some(Guard::EntersBranch { class, top })
    })
}
