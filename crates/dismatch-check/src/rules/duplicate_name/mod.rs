//! `duplicate-name`

mod excuses;
mod sharing;
mod weigh;

use dismatch_el::ClassId;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::excuses::Habit;
use self::sharing::{Sharing, cause, groups, is_literal};
use self::weigh::weighed;
use super::about::About;
use super::context::RuleContext;
use crate::finding::groups::Groups;
use crate::finding::id::FindingId;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, DraftFinding, Mark};
use crate::options::CheckOptions;
use crate::solve::context::SearchContext;

pub(super) const ABOUT: About = About {
    summary: "Classes have the same label, exact synonym, identifier or exact mapping.",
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
        sharing::identifiers(ontology),
    );
    let open =
        groups.into_par_iter().filter(|(classes, shared)| !is_settled(context, searching, classes, shared));
    let groups: Vec<_> = open.collect();
    let habit =
        Habit::new(context, searching, groups.iter().map(|(classes, shared)| (&classes[..], &shared[0])));
    let each = groups.par_iter().map(|(classes, shared)| {
        weighed(context, searching, &habit, finding(context, classes, shared), shared)
    });
    each.collect()
}

/// The findings of those pairs that share a mark, whatever other classes have it.
pub(crate) fn of_pairs(context: &RuleContext<'_>, pairs: &[DraftFinding]) -> Vec<DraftFinding> {
    let mut identifiers = FxHashMap::<_, Vec<_>>::default();
    for mark in sharing::identifiers(context.knowledge.ontology) {
        identifiers.entry(mark.class(context.knowledge.ontology)).or_default().push(mark);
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

/// Where no name is written and only the IRIs of two classes are alike, their suggestion stands alone.
fn gives_way(finding: &DraftFinding) -> bool {
    finding.classes.len() == 2
        && finding.explanation.iter().all(|cited| matches!(cited, Cited::Mark(Mark::Name(_, None))))
}

/// The groups whose findings will take over the suggestions of their pairs.
pub(crate) fn written_groups(names: &[DraftFinding]) -> Groups {
    Groups::new(names.iter().filter(|finding| !gives_way(finding)).map(|finding| &finding.classes[..]))
}

/// One pair is one finding: that of a name takes over the suggestion of a pair in its group.
/// Returns the findings of all rules.
pub(crate) fn merged(mut names: Vec<DraftFinding>, pairs: Vec<DraftFinding>) -> Vec<DraftFinding> {
    let groups = Groups::new(names.iter().map(|finding| &finding.classes[..]));
    let mut kept = Vec::new();
    let mut replaced = FxHashSet::default();
    for pair in pairs {
        let &[a, b] = &pair.classes[..] else {
            kept.push(pair);
            continue;
        };
        let Some(at) = groups.with_both((a, b)).min_by_key(|&at| names[at].classes.len()) else {
            kept.push(pair);
            continue;
        };
        let group = &mut names[at];
        if gives_way(group) {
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
