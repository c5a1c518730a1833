//! `duplicate-name`

mod sharing;
mod weigh;

use dismatch_el::ClassId;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::sharing::{Sharing, cause, groups, is_literal};
use self::weigh::weighed;
use super::about::About;
use super::context::RuleContext;
use crate::finding::id::FindingId;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, DraftFinding, Mark};
use crate::options::CheckOptions;
use crate::solve::context::SearchContext;

pub(super) const ABOUT: About = About {
    summary: "Classes have the same label, exact synonym or identifier.",
    details: "\
People and text-mining tools cannot tell such classes apart. Case, punctuation, plurals, spelling and inverted
order make no difference. Signs, primes and numbers do. A shared abbreviation is only `info`, and so is one word
for two kinds of thing, unless it is the label of two of your own classes.

    EX:1 label \"heart attack\"
    EX:2 exact synonym \"Heart-attacks\"",
    advice: "Merge the classes if they mean the same. Otherwise rename one, or make the synonym broad, narrow or related.",
    find: None,
};

pub(crate) fn find(context: &RuleContext<'_>, searching: &SearchContext<'_>) -> Vec<DraftFinding> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let is_compared = |&class: &ClassId| {
        knowledge.is_live(class) || knowledge.inconsistency().is_some() && !ontology.class(class).deprecated
    };
    let groups = groups(
        context,
        &ontology
            .classes()
            .filter(is_compared)
            .filter(|&class| context.options.is_in_focus([class]))
            .collect::<Vec<_>>(),
        0..ontology.identifiers().len(),
    );
    let findings =
        groups.into_par_iter().filter(|(classes, shared)| !is_settled(context, searching, classes, shared));
    findings
        .map(|(classes, shared)| weighed(context, searching, finding(context, &classes, &shared), &shared))
        .collect()
}

/// The findings of those pairs that share a mark, whatever other classes have it.
pub(crate) fn of_pairs(context: &RuleContext<'_>, pairs: &[DraftFinding]) -> Vec<DraftFinding> {
    let mut identifiers = FxHashMap::<_, Vec<_>>::default();
    for (position, identifier) in context.knowledge.ontology.identifiers().iter().enumerate() {
        identifiers.entry(identifier.class).or_default().push(position);
    }
    let each = pairs.par_iter().flat_map_iter(|pair| {
        let own = pair.classes.iter().filter_map(|class| identifiers.get(class)).flatten().copied();
        let found = groups(context, &pair.classes, own).into_iter();
        found.map(|(classes, shared)| DraftFinding {
            score: pair.score,
            ..finding(context, &classes, &shared)
        })
    });
    each.collect()
}

/// Variants of a name need no report once the curators have said that the classes are one, or are not.
fn is_settled(
    context: &RuleContext<'_>,
    searching: &SearchContext<'_>,
    classes: &[ClassId],
    shared: &[Sharing],
) -> bool {
    let knowledge = &context.knowledge;
    let is_decided = || {
        knowledge.inconsistency().is_some()
            || classes.iter().all(|&class| knowledge.are_equivalent(class, classes[0]))
            || matches!(*classes, [a, b] if searching.keeps_apart(a, b))
    };
    !is_literal(knowledge.ontology, shared) && is_decided()
}

fn finding(context: &RuleContext<'_>, classes: &[ClassId], shared: &[Sharing]) -> DraftFinding {
    let ontology = context.knowledge.ontology;
    let mut finding = context.finding(Rule::DuplicateName, classes, "", Claim::Shared(shared[0][0].0));
    let own = shared[0].iter().filter(|entry| context.own.has(entry.0.class(ontology)));
    finding.place = own.filter_map(|entry| entry.0.written(ontology).1).max();
    finding.explanation = shared.iter().flatten().map(|entry| Cited::Mark(entry.0)).collect();
    finding.identity.cause = shared.iter().map(|sharing| cause(ontology, sharing)).collect();
    finding.identity.cause.sort();
    if classes.len() == 2 {
        finding.identity.aliases.push(FindingId::of(ontology, Rule::UnifiableClasses, classes, ""));
    }
    finding
}

/// One pair is one finding: that of a name takes over the suggestion of a pair in its group. Where no name is
/// written and only IRIs are alike, the suggestion stands alone. Returns the findings of all rules.
pub(crate) fn merged(mut names: Vec<DraftFinding>, pairs: Vec<DraftFinding>) -> Vec<DraftFinding> {
    let mut groups_of = FxHashMap::<ClassId, Vec<usize>>::default();
    for (at, finding) in names.iter().enumerate() {
        finding.classes.iter().for_each(|&class| groups_of.entry(class).or_default().push(at));
    }
    let mut kept = Vec::new();
    let mut replaced = FxHashSet::default();
    for pair in pairs {
        let &[a, b] = &pair.classes[..] else {
            kept.push(pair);
            continue;
        };
        let with_both =
            groups_of.get(&a).into_iter().flatten().copied().filter(|&at| names[at].classes.contains(&b));
        let Some(at) = with_both.min_by_key(|&at| names[at].classes.len()) else {
            kept.push(pair);
            continue;
        };
        let group = &mut names[at];
        let is_unwritten =
            group.explanation.iter().all(|cited| matches!(cited, Cited::Mark(Mark::Name(_, None))));
        if is_unwritten && group.classes.len() == 2 {
            replaced.insert(at);
            kept.push(pair);
        } else if group.suggestions.is_none() {
            // An excuse for a name does not cover definitions that unify.
            let mut best = pair.suggestions.iter().flat_map(|suggestions| &suggestions.ranked[0].definitions);
            let is_by_names = best.any(|definition| pair.classes.contains(&definition.0));
            group.is_minor &= is_by_names || pair.score < CheckOptions::DEFAULT_MIN_SCORE;
            group.reasons.retain(|_| group.is_minor);
            group.reasons.extend(pair.reasons);
            group.score = group.score.max(pair.score);
            group.suggestions = pair.suggestions;
            group
                .identity
                .aliases
                .extend(pair.identity.aliases.into_iter().filter(|_| group.classes.len() == 2));
        }
    }
    kept.extend(names.into_iter().enumerate().filter(|(at, _)| !replaced.contains(at)).map(|entry| entry.1));
    kept
}
