//! What a change introduced.

use dismatch_owl::Ontology;
use rustc_hash::FxHashSet;

use super::ledger::{Ledger, record_of};
use crate::finding::report::Report;
use crate::finding::{BY_CARDINALITY, name_text};

impl Report {
    /// Keeps the findings that the report of an `earlier` version lacks, and points each at the first line of
    /// its explanation that is new.
    pub fn keep_introduced(&mut self, earlier: &Ontology, earlier_report: &Self) {
        let ledger = Ledger::new(earlier_report.findings.iter().map(record_of).collect());
        // A pair that stood behind another with the same cause was there before.
        let known: FxHashSet<_> =
            earlier_report.findings.iter().flat_map(|finding| &finding.identity.aliases).collect();
        let before = self.findings.len();
        self.findings.retain(|finding| {
            !known.contains(&finding.identity.id) && ledger.covering(&finding.identity).next().is_none()
        });
        self.summary.earlier_findings = before - self.findings.len();
        if let Some(cause) = &earlier_report.summary.stopped_by {
            self.warnings.push(format!(
                "the earlier version was not checked in full, because {cause}; what was not seen there counts as new"
            ));
        }
        if self.findings.is_empty() {
            return;
        }
        let entities = earlier.classes().map(|class| earlier.class(class));
        let names = entities.flat_map(|entity| entity.names.iter().map(|name| name_text(entity, name)));
        let written: FxHashSet<_> =
            earlier.axioms().iter().map(|axiom| earlier.axiom_text(axiom)).chain(names).collect();
        for finding in self.findings.iter_mut().filter(|finding| finding.remedy.removal.is_none()) {
            if let Some(new) = finding
                .explanation
                .iter()
                .find(|axiom| !written.contains(axiom.text.trim_end_matches(BY_CARDINALITY)))
            {
                finding.location = new.location.clone();
            }
        }
    }
}
