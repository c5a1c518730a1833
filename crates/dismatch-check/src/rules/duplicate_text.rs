//! `duplicate-text`

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::about::About;
use super::context::RuleContext;
use crate::evidence::thresholds::LEAST_TEXT_WORDS;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, DraftFinding};

pub(super) const ABOUT: About = About {
    summary: "Two classes have the same text definition, and no other rule reports them.",
    details: "\
Either the two mean the same, or the text was copied from one to the other and not adapted. A short text does not
count, and neither does one that three or more classes have, which is mostly a placeholder or a text for a whole family.

    'left lung' definition \"The lung on the left side of the chest.\"
    'right lung' definition \"The lung on the left side of the chest.\"",
    advice: "If the classes differ, rewrite one of the texts until it says how. If they mean the same, merge them.",
    find: Some(find),
};

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    knowledge.check_time()?;
    let mut bearers = FxHashMap::<&str, SmallVec<[ClassId; 2]>>::default();
    bearers.reserve(knowledge.ontology.concept_names().len());
    for class in knowledge.ontology.classes().filter(|&class| knowledge.is_live(class)) {
        if let Some(text) = &knowledge.ontology.class(class).text_definition {
            bearers.entry(text.trim_end_matches('.')).or_default().push(class);
        }
    }
    let mut findings = Vec::new();
    for (text, classes) in bearers {
        let [a, b] = classes[..] else { continue };
        if text.split_whitespace().count() >= LEAST_TEXT_WORDS && !knowledge.are_equivalent(a, b) {
            let classes = <[ClassId; 2]>::from(knowledge.ordered(a, b));
            let mut finding = context.finding(Rule::DuplicateText, &classes, "", Claim::SameText);
            finding.explanation = classes.map(Cited::Text).into();
            findings.push(finding);
        }
    }
    Ok(findings)
}

/// Takes out the findings of this rule about two classes that another rule reports as duplicates.
pub(crate) fn drop_reported(findings: &mut Vec<DraftFinding>) {
    let is_text = |finding: &DraftFinding| finding.identity.rule == Rule::DuplicateText;
    let texts = findings.iter().filter(|finding| is_text(finding));
    let partners: FxHashMap<_, _> = texts.map(|finding| (finding.classes[0], finding.classes[1])).collect();
    let mut reported = FxHashSet::default();
    for finding in findings.iter().filter(|finding| finding.identity.rule.is_about_pairs()) {
        let has_partner =
            |class: &&ClassId| partners.get(class).is_some_and(|other| finding.classes.contains(other));
        reported.extend(finding.classes.iter().filter(has_partner).copied());
    }
    findings.retain(|finding| !is_text(finding) || !reported.contains(&finding.classes[0]));
}
