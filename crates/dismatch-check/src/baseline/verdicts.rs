//! Records what a curator decides and notes. A decision never changes a note, nor a note a decision.

use serde::Deserialize;

use super::file::Baseline;
use super::ledger::record_of;
use crate::finding::entry::{BaselineEntry, Decision, Renaming, Weakening};
use crate::finding::report::Finding;
use crate::finding::rule::Rule;

/// What a curator says of a finding. The fields mean what those of an entry do.
#[doc(hidden)]
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Verdict {
    pub decision: Decision,
    /// If it is empty, an accepted finding gets its best suggestion.
    pub choice: Vec<String>,
    pub keep: Option<String>,
    pub apart: Vec<String>,
    pub rename: Option<Renaming>,
    pub weaken: Option<Weakening>,
}

impl Verdict {
    /// The entry with this verdict in place of its own.
    fn given_to(&self, entry: BaselineEntry) -> BaselineEntry {
        let Self { decision, choice, keep, apart, rename, weaken } = self.clone();
        BaselineEntry { decision, choice, keep, apart, rename, weaken, ..entry }
    }
}

fn best_choice(finding: &Finding) -> Vec<String> {
    // A shared name is mended by a merge or a new name, whatever is suggested beside it.
    let best = finding.suggestions.first().filter(|_| finding.rule != Rule::DuplicateName);
    best.iter().flat_map(|best| &best.definitions).map(|definition| definition.axiom.clone()).collect()
}

#[doc(hidden)]
impl Baseline {
    /// Gives the verdict to each finding whose present decision `may_replace` allows.
    pub fn decide(
        &mut self,
        findings: &[&Finding],
        verdict: &Verdict,
        may_replace: impl Fn(Decision) -> bool,
    ) {
        let entries = self.entries_for(findings.iter().copied());
        let entries: Vec<_> = entries.into_iter().map(|entry| entry.cloned()).collect();
        for (finding, earlier) in findings.iter().zip(entries) {
            if !may_replace(earlier.as_ref().map_or(Decision::Open, |earlier| earlier.decision)) {
                continue;
            }
            let mut entry = verdict.given_to(record_of(finding));
            if entry.decision == Decision::Accepted && entry.choice.is_empty() {
                entry.choice = best_choice(finding);
            }
            let Some(earlier) = earlier else {
                self.put(entry);
                continue;
            };
            entry.note = earlier.note;
            if earlier.classes.len() > entry.classes.len() {
                // The entry of the larger group stays for its other classes, so even an open one has to stand before it.
                self.entries.insert(entry.id.clone(), entry);
            } else {
                self.remove(&earlier.id);
                self.put(entry);
            }
        }
    }

    /// Takes the decision of an entry back, and keeps its note. Its finding need not exist.
    pub fn withdraw(&mut self, id: &str) {
        let open = Verdict { decision: Decision::Open, ..Verdict::default() };
        if let Some(entry) = self.entries.get(id) {
            self.put(open.given_to(entry.clone()));
        }
    }

    /// Replaces a finding's note by what `revised` makes of it.
    pub fn note(&mut self, finding: &Finding, revised: impl FnOnce(&str) -> String) {
        let earlier = self.entries_for([finding])[0].cloned();
        let mut entry =
            earlier.unwrap_or_else(|| BaselineEntry { decision: Decision::Open, ..record_of(finding) });
        entry.note = revised(&entry.note);
        self.put(entry);
    }

    /// Brings back an entry that was removed, unless the finding has a new one.
    pub fn restore(&mut self, entry: BaselineEntry) {
        self.entries.entry(entry.id.clone()).or_insert(entry);
    }

    /// An entry that says nothing is not kept.
    fn put(&mut self, entry: BaselineEntry) {
        if entry.suppresses() || !entry.note.is_empty() {
            self.entries.insert(entry.id.clone(), entry);
        } else {
            self.remove(&entry.id);
        }
    }
}
