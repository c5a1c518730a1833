//! From proposals to one group for each cause.

use dismatch_el::{ClassId, TermId, Terms};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::policy::Grouping;
use crate::finding::entry::Decision;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::suggestion::Pair;
use crate::knowledge::Knowledge;

/// Proposals with one suggestion.
pub(super) struct Cause {
    /// Positions among the proposals. The first stands for them all.
    pub(super) members: Vec<usize>,
    /// What the baseline says of its finding.
    pub(super) decision: Decision,
}

impl Cause {
    pub(super) fn is_rejected(&self) -> bool {
        self.decision == Decision::Rejected
    }
}

/// What a suggestion says, in one store of terms, so that two can be compared.
#[derive(PartialEq, Eq, Hash)]
enum Gist {
    JoinedNames(Pair),
    Definitions(Vec<(ClassId, TermId)>),
}

/// Something that can have only one explanation.
#[derive(PartialEq, Eq, Hash)]
enum Explained {
    Variable(ClassId),
    Expression(TermId),
}

/// Groups the proposals at these positions, which come best first. Leaves out each group that a better one makes
/// needless. A rejected group displaces nothing.
pub(super) fn one_for_each(
    knowledge: &Knowledge<'_>,
    grouping: Grouping,
    proposals: &[Proposal],
    positions: &[usize],
    decision_on: impl Fn(&[usize]) -> Decision,
) -> Vec<Cause> {
    let cause = |members: Vec<usize>| Cause { decision: decision_on(&members), members };
    if grouping == Grouping::Separate {
        return positions.iter().map(|&at| cause(vec![at])).collect();
    }
    let mut terms = Terms::new();
    let mut groups = IndexMap::<Gist, Vec<usize>, FxBuildHasher>::default();
    for &at in positions {
        let gist = match proposals[at].joined_names() {
            Some((variable, other)) => Gist::JoinedNames(knowledge.ordered(variable, other)),
            None => Gist::Definitions(proposals[at].suggestions.best_in(&mut terms)),
        };
        groups.entry(gist).or_default().push(at);
    }
    let mut settled = FxHashSet::default();
    let mut taken = FxHashSet::default();
    let mut causes = Vec::new();
    for (gist, mut members) in groups {
        let explained = match &gist {
            Gist::Definitions(definitions) if grouping == Grouping::ByBestExplanation => {
                explained_by(definitions, &terms)
            }
            _ => Vec::new(),
        };
        // Two names that mean the same are reported in place of the pairs that follow from that.
        let is_the_joined_pair =
            |subject| matches!(gist, Gist::JoinedNames(pair) if subject == Subject::Pair(pair));
        members.sort_by_key(|&at| {
            (settled.contains(&proposals[at].subject), !is_the_joined_pair(proposals[at].subject))
        });
        let first = &proposals[members[0]];
        if settled.contains(&first.subject) || explained.iter().any(|one| taken.contains(one)) {
            continue;
        }
        let cause = cause(members);
        if !cause.is_rejected() {
            settled.extend(first.best().effects.equivalences.iter().copied().map(Subject::Pair));
            taken.extend(explained);
        }
        causes.push(cause);
    }
    causes.sort_by_key(|cause| cause.members[0]);
    causes
}

fn explained_by(definitions: &[(ClassId, TermId)], terms: &Terms) -> Vec<Explained> {
    let compound = definitions.iter().filter(|definition| terms.as_class(definition.1).is_none());
    compound
        .flat_map(|&(variable, term)| [Explained::Variable(variable), Explained::Expression(term)])
        .collect()
}
