//! Finds the earlier record of a finding, also where its id has changed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::finding::entry::{BaselineEntry, Decision};
use crate::finding::id::Identity;
use crate::finding::report::Finding;
use crate::finding::rule::Rule;

/// Records of findings: a baseline's entries, or the findings of an earlier version.
#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) records: Vec<BaselineEntry>,
    by_id: FxHashMap<String, usize>,
    /// By each class of a group, or by the first definition of a suggestion.
    by_part: FxHashMap<String, SmallVec<[usize; 1]>>,
}

pub(crate) fn is_about_groups(rule: Rule) -> bool {
    matches!(rule, Rule::EquivalentClasses | Rule::DuplicateName | Rule::DuplicateProperty)
}

pub(crate) fn record_of(finding: &Finding) -> BaselineEntry {
    let Identity { classes, cause, .. } = finding.identity.clone();
    let id = finding.id.clone();
    let rule = finding.rule.name().into();
    let message = finding.message.clone();
    BaselineEntry {
        id,
        rule,
        message,
        classes,
        cause,
        choice: Vec::new(),
        keep: None,
        apart: Vec::new(),
        rename: None,
        weaken: None,
        decision: Decision::Known,
        note: String::new(),
    }
}

/// `whole` is sorted.
fn includes(whole: &[String], part: &[String]) -> bool {
    part.iter().all(|item| whole.binary_search(item).is_ok())
}

impl Ledger {
    pub(crate) fn new(mut records: Vec<BaselineEntry>) -> Self {
        let mut ledger = Self::default();
        for (position, record) in records.iter_mut().enumerate() {
            record.classes.sort();
            record.cause.sort();
            ledger.by_id.insert(record.id.clone(), position);
            let parts = match Rule::named(&record.rule) {
                Some(Rule::UnifiableClasses) => &record.cause[..record.cause.len().min(1)],
                Some(rule) if is_about_groups(rule) => &record.classes,
                _ => &[],
            };
            parts.iter().for_each(|part| ledger.by_part.entry(part.clone()).or_default().push(position));
        }
        Self { records, ..ledger }
    }

    /// The records that stand for a finding, the closest first: under one of its ids, with its suggestion,
    /// or of a larger group that it is the rest of.
    pub(crate) fn covering<'a>(&'a self, finding: &'a Identity) -> impl Iterator<Item = &'a BaselineEntry> {
        let by_id =
            std::iter::once(&finding.id).chain(&finding.aliases).filter_map(|id| self.by_id.get(id.as_str()));
        let is_group = is_about_groups(finding.rule);
        let part = if is_group { finding.classes.first() } else { finding.cause.iter().min() };
        let alike = part.and_then(|part| self.by_part.get(part)).into_iter().flatten().filter(move |&&at| {
            let record = &self.records[at];
            record.rule == finding.rule.name()
                && includes(&record.cause, &finding.cause)
                && if is_group {
                    includes(&record.classes, &finding.classes)
                } else {
                    record.cause.len() == finding.cause.len()
                }
        });
        by_id.chain(alike).map(|&at| &self.records[at])
    }

    pub(crate) fn has_decisions(&self) -> bool {
        self.records.iter().any(|record| record.decision != Decision::Known)
    }

    /// [`Decision::Known`] also for a finding without a record.
    pub(crate) fn decision_on(&self, finding: &Identity) -> Decision {
        self.covering(finding).next().map_or(Decision::Known, |record| record.decision)
    }
}
