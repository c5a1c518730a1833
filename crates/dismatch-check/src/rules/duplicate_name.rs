//! `duplicate-name`

use std::collections::BTreeMap;

use dismatch_el::ClassId;
use dismatch_owl::{Entity, Name, NameKind};
use dismatch_reasoner::Exhausted;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::{About, Rule, Severity};
use crate::checker::Checker;
use crate::{Axiom, Finding, describe};

pub(super) const ABOUT: About = About {
    name: "duplicate-name",
    severity: Severity::Warning,
    summary: "Classes have the same label or exact synonym in one language, ignoring case and spacing.",
    details: "\
People and text-mining tools cannot tell such classes apart. Text without a language tag counts as
English. Classes that share several names are one finding, and a shared label scores above a shared synonym.

    EX:1 label \"heart attack\"
    EX:2 exact synonym \"Heart  attack\"",
    advice: "Merge the classes if they mean the same. Otherwise rename one, or make the synonym broad, narrow or related.",
    find: Some(find),
};

/// Scores by how many of the classes have the name as their label: none, one, or more.
const SCORES: [f64; 3] = [0.4, 0.6, 0.9];

pub(crate) fn name_text(entity: &Entity, name: &Name) -> String {
    let kind = if name.kind == NameKind::Label { "label" } else { "exact synonym" };
    format!("{} has the {kind} \"{}\"", entity.short_name(), name.text)
}

fn comparable(text: &str) -> String {
    let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if spaced.is_ascii() {
        spaced.to_ascii_lowercase()
    } else {
        spaced.nfc().collect::<String>().to_lowercase()
    }
}

fn find(checker: &Checker<'_>) -> Result<Vec<Finding>, Exhausted> {
    let (knowledge, ontology) = (checker.knowledge, checker.ontology);
    let is_consistent = knowledge.inconsistency().is_none();
    let mut bearers = FxHashMap::<(&str, String), SmallVec<[(ClassId, &Name); 1]>>::default();
    for class in ontology
        .classes()
        .filter(|&class| knowledge.is_live(class) || !is_consistent && !ontology.class(class).deprecated)
    {
        for name in ontology.class(class).names.iter().filter(|name| name.kind <= NameKind::ExactSynonym) {
            let entries = bearers.entry((name.primary_language(), comparable(&name.text))).or_default();
            if entries.last().is_none_or(|last| last.0 != class) {
                entries.push((class, name));
            }
        }
    }
    let mut groups = BTreeMap::<Vec<ClassId>, Vec<_>>::new();
    for (key, mut entries) in bearers.into_iter().filter(|(_, entries)| entries.len() > 1) {
        entries.sort_by_key(|entry| knowledge.rank(entry.0));
        let labels = entries.iter().filter(|entry| entry.1.kind == NameKind::Label).count();
        groups.entry(entries.iter().map(|entry| entry.0).collect()).or_default().push((
            std::cmp::Reverse(labels),
            key,
            entries,
        ));
    }
    let findings =
        groups.into_iter().filter(|(classes, _)| checker.wants(classes)).map(|(classes, mut shared)| {
            shared.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
            let (std::cmp::Reverse(labels), _, first) = &shared[0];
            let message =
                format!("{} share the name \"{}\"", describe::listed(ontology, &classes), first[0].1.text);
            let explanation = shared.iter().flat_map(|entry| &entry.2).map(|&(class, name)| Axiom {
                text: name_text(ontology.class(class), name),
                location: describe::location(ontology, Some(name.origin)),
            });
            let own =
                first.iter().filter(|entry| checker.scope.includes(entry.0)).map(|entry| entry.1.origin);
            Finding {
                score: SCORES[(*labels).min(2)],
                explanation: explanation.collect(),
                location: describe::location(ontology, own.max()),
                ..checker.finding(Rule::DuplicateName, &classes, "", message)
            }
        });
    Ok(findings.collect())
}
