//! Reviewed findings, which no longer fail a build, and their file.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_owl::{Error, ErrorKind, Source};
use serde::{Deserialize, Serialize};

use super::ledger::{Ledger, record_of};
use crate::finding::entry::{BaselineEntry, Decision};
use crate::finding::report::{Finding, Report};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: u32,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    inputs: BTreeSet<String>,
    findings: Vec<BaselineEntry>,
}

const OLDEST_WRITTEN_VERSION: u32 = 2;

/// The first version of the format that can hold this entry.
fn least_version(entry: &BaselineEntry) -> u32 {
    if entry.decision == Decision::Open || !entry.apart.is_empty() {
        5
    } else if entry.rename.is_some() || entry.weaken.is_some() {
        4
    } else if !entry.choice.is_empty() || entry.keep.is_some() {
        3
    } else {
        OLDEST_WRITTEN_VERSION
    }
}

/// Where git has marked a conflict. No line of JSON starts so.
fn conflict_marker(text: &str) -> Option<usize> {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        if ["<<<<<<<", "=======", ">>>>>>>", "|||||||"].iter().any(|marker| line.starts_with(marker)) {
            return Some(offset);
        }
        offset += line.len();
    }
    None
}

/// A set of entries, one for each finding that a curator has seen.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    pub(crate) entries: BTreeMap<String, BaselineEntry>,
    /// The files that it was made from, relative to its own.
    pub(crate) inputs: BTreeSet<String>,
}

impl Baseline {
    /// Version 1 lacks the inputs, and each entry's classes and cause. [`least_version`] has the later additions.
    const VERSION: u32 = 5;

    /// Reads a baseline file.
    pub fn parse(source: &Source) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        if let Some(offset) = conflict_marker(source.text()) {
            return Err(source
                .error(offset, "the baseline has a merge conflict that is not resolved yet")
                .of_kind(ErrorKind::Syntax)
                .with_help("keep the entries of both sides, as each may hold a curator's decisions"));
        }
        let explain = |cause: serde_json::Error| {
            Error::new(source.name(), format!("not a valid baseline: {cause}"))
                .of_kind(ErrorKind::Syntax)
                .on_line(cause.line().max(1) as u32)
                .with_help("mend it, or restore it from version control; a new one would lack its decisions and notes")
                .caused_by(cause)
        };
        let Versioned { version } = serde_json::from_str(source.text()).map_err(explain)?;
        if !(1..=Self::VERSION).contains(&version) {
            let message =
                format!("this baseline has version {version}, and the latest known is {}", Self::VERSION);
            return Err(Error::new(source.name(), message).with_help("upgrade dismatch"));
        }
        let file: File = serde_json::from_str(source.text()).map_err(explain)?;
        let mut entries = BTreeMap::new();
        for entry in file.findings {
            if let Some(other) =
                entries.insert(entry.id.clone(), entry.clone()).filter(|other| *other != entry)
            {
                let offset = source.text().rfind(&other.id).unwrap_or(0);
                return Err(source
                    .error(offset, "two different entries have this id")
                    .with_help("keep one of them"));
            }
        }
        Ok(Self { entries, inputs: file.inputs })
    }

    /// The file's text, sorted by id.
    pub fn to_json(&self) -> String {
        let findings = self.entries.values().cloned().collect();
        // A file that needs nothing of the latest version stays readable to a colleague's older release.
        let version = self.entries.values().map(least_version).max().unwrap_or(OLDEST_WRITTEN_VERSION);
        let file = File { version, inputs: self.inputs.clone(), findings };
        serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
    }

    pub(crate) fn ledger(&self) -> Ledger {
        Ledger::new(self.entries.values().cloned().collect())
    }

    /// Adds the findings that are new. Decisions and notes stay as they are.
    pub fn add(&mut self, findings: &[Finding]) {
        self.add_after(findings, &self.ledger());
    }

    /// Each entry takes over the decision and note of the closest record.
    pub(crate) fn add_after(&mut self, findings: &[Finding], ledger: &Ledger) {
        for finding in findings {
            let mut entry = record_of(finding);
            match ledger.covering(&finding.identity).next() {
                Some(earlier) if !earlier.suppresses() => entry.note.clone_from(&earlier.note),
                // Which of two rules reports a pair depends on the options, and one entry serves both.
                Some(earlier) if earlier.rule != entry.rule => continue,
                Some(earlier) => {
                    let BaselineEntry { id, message, classes, cause, .. } = entry;
                    entry = BaselineEntry { id, message, classes, cause, ..earlier.clone() };
                }
                None => {}
            }
            self.entries.insert(entry.id.clone(), entry);
        }
    }

    /// The entries, by id.
    #[doc(hidden)]
    pub fn entries(&self) -> impl Iterator<Item = &BaselineEntry> {
        self.entries.values()
    }

    /// The entry with this id.
    #[doc(hidden)]
    pub fn entry(&self, id: &str) -> Option<&BaselineEntry> {
        self.entries.get(id)
    }

    /// For each finding, the entry that stands for it.
    #[doc(hidden)]
    pub fn entries_for<'f>(
        &self,
        findings: impl IntoIterator<Item = &'f Finding>,
    ) -> Vec<Option<&BaselineEntry>> {
        let ledger = self.ledger();
        findings
            .into_iter()
            .map(|finding| self.entries.get(&ledger.covering(&finding.identity).next()?.id))
            .collect()
    }

    /// Removes an entry.
    pub fn remove(&mut self, id: &str) {
        self.entries.remove(id);
    }

    /// The entries that match none of a report's findings.
    pub fn stale(&self, report: &Report) -> Vec<BaselineEntry> {
        let ledger = self.ledger();
        let covering = report.findings.iter().flat_map(|finding| ledger.covering(&finding.identity));
        let in_use: BTreeSet<_> = covering.map(|entry| &entry.id).collect();
        self.entries.values().filter(|entry| !in_use.contains(&entry.id)).cloned().collect()
    }

    /// Takes the reviewed findings out of a report, and lists every entry in it as suppressed or `stale`.
    pub fn apply(&self, report: &mut Report, stale: Vec<BaselineEntry>) {
        self.apply_with(report, stale, &self.ledger());
    }

    pub(crate) fn apply_with(&self, report: &mut Report, stale: Vec<BaselineEntry>, ledger: &Ledger) {
        let is_new = |finding: &Finding| {
            let closest = self.entries.get(&finding.id).or_else(|| ledger.covering(&finding.identity).next());
            !closest.is_some_and(BaselineEntry::suppresses)
        };
        report.findings.retain(is_new);
        let stale_ids: BTreeSet<_> = stale.iter().map(|entry| &entry.id).collect();
        let current = self.entries.values().filter(|entry| !stale_ids.contains(&entry.id));
        (report.suppressed, report.noted) = current.cloned().partition(BaselineEntry::suppresses);
        report.stale = stale;
    }
}
