//! `duplicate-name`

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_reasoner::Exhausted;
use dismatch_words::comparable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::about::About;
use super::context::Context;
use crate::evidence::model::SHARED_NAME;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, Finding, NameOf};

pub(super) const ABOUT: About = About {
    summary: "Classes have the same label or exact synonym in one language, ignoring case and spacing.",
    details: "\
People and text-mining tools cannot tell such classes apart. Text without a language tag counts as
English. Classes that share several names are one finding, and a shared label scores above a shared synonym.

    EX:1 label \"heart attack\"
    EX:2 exact synonym \"Heart  attack\"",
    advice: "Merge the classes if they mean the same. Otherwise rename one, or make the synonym broad, narrow or related.",
    find: Some(find),
};

fn find(context: &Context<'_>) -> Result<Vec<Finding>, Exhausted> {
    let (knowledge, ontology) = (&context.knowledge, context.knowledge.ontology);
    let name = |of: &NameOf| &ontology.class(of.class).names[of.position];
    let is_compared = |&class: &ClassId| {
        knowledge.is_live(class) || knowledge.inconsistency().is_some() && !ontology.class(class).deprecated
    };
    let mut bearers = FxHashMap::<(&str, String), SmallVec<[NameOf; 1]>>::default();
    for class in ontology.classes().filter(is_compared) {
        let names = ontology.class(class).names.iter().enumerate();
        for (position, name) in names.filter(|(_, name)| name.kind <= NameKind::ExactSynonym) {
            let entries = bearers.entry((name.primary_language(), comparable(&name.text))).or_default();
            if entries.last().is_none_or(|last| last.class != class) {
                entries.push(NameOf { class, position });
            }
        }
    }
    let mut groups = BTreeMap::<Vec<ClassId>, Vec<_>>::new();
    for (key, mut entries) in bearers.into_iter().filter(|(_, entries)| entries.len() > 1) {
        entries.sort_by_key(|entry| knowledge.rank(entry.class));
        let labels = entries.iter().filter(|entry| name(entry).kind == NameKind::Label).count();
        groups.entry(entries.iter().map(|entry| entry.class).collect()).or_default().push((
            Reverse(labels),
            key,
            entries,
        ));
    }
    let findings = groups.into_iter().map(|(classes, mut shared)| {
        shared.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        let (Reverse(labels), _, first) = &shared[0];
        let mut finding = context.finding(Rule::DuplicateName, &classes, "", Claim::SharedName(first[0]));
        finding.score = SHARED_NAME[(*labels).min(2)];
        finding.place =
            first.iter().filter(|entry| context.own.has(entry.class)).map(|entry| name(entry).origin).max();
        finding.explanation = shared.iter().flat_map(|entry| &entry.2).copied().map(Cited::Name).collect();
        finding.identity.cause = shared.into_iter().map(|(_, (_, text), _)| text).collect();
        finding.identity.cause.sort();
        finding
    });
    Ok(findings.collect())
}
