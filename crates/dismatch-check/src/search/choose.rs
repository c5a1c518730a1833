//! From scored pairs to one for each cause.

use dismatch_el::{ClassId, TermId, Terms};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::context::SearchContext;
use super::score::Scored;
use crate::finding::suggestion::Pair;

/// Scored pairs with one suggestion, by their positions. The first stands for them all.
pub(super) type Cause = Vec<usize>;

/// What a suggestion says, in one store of terms, so that two can be compared.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Gist {
    JoinedNames(Pair),
    Definitions(Vec<(ClassId, TermId)>),
    /// A user who lists pairs gets an answer for every one.
    Listed(Pair),
}

/// Something that can have only one partner.
#[derive(PartialEq, Eq, Hash)]
enum Claim {
    Variable(ClassId),
    Expression(TermId),
}

/// Groups the pairs at these positions, which come best first, by their suggestion. Leaves out each group that
/// a better one makes equivalent, and each that explains a class or an expression worse than another does.
/// A rejected group displaces nothing.
pub(super) fn one_for_each_cause(
    context: &SearchContext<'_>,
    scored: &[Scored],
    positions: impl Iterator<Item = usize>,
    is_rejected: impl Fn(&Cause) -> bool,
) -> Vec<Cause> {
    let mut terms = Terms::new();
    let mut groups = IndexMap::<Gist, Cause, FxBuildHasher>::default();
    for at in positions {
        groups.entry(gist(context, &scored[at], &mut terms)).or_default().push(at);
    }
    let mut settled = FxHashSet::default();
    let mut claimed = FxHashSet::default();
    let mut causes = Vec::new();
    for (gist, mut cause) in groups {
        let claims = match &gist {
            Gist::Definitions(definitions) if !context.variables.are_listed() => claims(definitions, &terms),
            _ => Vec::new(),
        };
        if !matches!(gist, Gist::Listed(_)) {
            // Two twins are reported in place of the pairs that follow from them.
            cause.sort_by_key(|&at| {
                (settled.contains(&scored[at].pair), gist != Gist::JoinedNames(scored[at].pair))
            });
            if settled.contains(&scored[cause[0]].pair) || claims.iter().any(|claim| claimed.contains(claim))
            {
                continue;
            }
        }
        if !is_rejected(&cause) {
            settled.extend(scored[cause[0]].best().effects.equivalences.iter().copied());
            claimed.extend(claims);
        }
        causes.push(cause);
    }
    causes.sort_by_key(|cause| cause[0]);
    causes
}

fn gist(context: &SearchContext<'_>, scored: &Scored, terms: &mut Terms) -> Gist {
    let copied =
        |&(variable, term): &(ClassId, TermId)| (variable, terms.copy(&scored.suggestions.terms, term));
    match scored.joined_names() {
        _ if context.options.pairs.is_some() => Gist::Listed(scored.pair),
        Some((variable, other)) => Gist::JoinedNames(context.knowledge.ordered(variable, other)),
        None => Gist::Definitions(scored.best().definitions.iter().map(copied).collect()),
    }
}

fn claims(definitions: &[(ClassId, TermId)], terms: &Terms) -> Vec<Claim> {
    let compound = definitions.iter().filter(|definition| terms.as_class(definition.1).is_none());
    compound.flat_map(|&(variable, term)| [Claim::Variable(variable), Claim::Expression(term)]).collect()
}
