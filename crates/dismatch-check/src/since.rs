//! What a change introduced.

use dismatch_owl::Ontology;
use rustc_hash::FxHashSet;

use crate::rules::duplicate_name::name_text;
use crate::{Finding, Report, Rule};

impl Report {
    /// Keeps the findings that the report of an `earlier` version lacks, and points each at the first line of
    /// its explanation that is new.
    pub fn keep_introduced(&mut self, earlier: &Ontology, earlier_report: &Self) {
        let known: FxHashSet<_> = earlier_report.findings.iter().map(|finding| &finding.id).collect();
        let before = self.findings.len();
        self.findings
            .retain(|finding| !known.contains(&finding.id) && !is_remainder(finding, earlier_report));
        self.summary.earlier_findings = before - self.findings.len();
        self.summary.undecided_pairs += earlier_report.summary.undecided_pairs;
        self.summary.unfinished_rules.extend(&earlier_report.summary.unfinished_rules);
        self.summary.unfinished_rules.sort();
        self.summary.unfinished_rules.dedup();
        self.summary.stopped_by =
            self.summary.stopped_by.take().or(earlier_report.summary.stopped_by.clone());
        if self.findings.is_empty() {
            return;
        }
        let entities = earlier.classes().map(|class| earlier.class(class));
        let names = entities.flat_map(|entity| entity.names.iter().map(|name| name_text(entity, name)));
        let written: FxHashSet<_> =
            earlier.axioms().iter().map(|axiom| earlier.axiom_text(axiom)).chain(names).collect();
        for finding in &mut self.findings {
            let points_at_new_line = |axiom: &&crate::Axiom| !written.contains(&axiom.text);
            if let Some(new) = finding.explanation.iter().find(points_at_new_line)
                && !matches!(finding.rule, Rule::RedundantSubclassAxiom | Rule::RedundantConjunct)
            {
                finding.location = new.location.clone();
            }
        }
    }
}

/// Whether the finding is what is left of a larger group, part of which was fixed.
fn is_remainder(finding: &Finding, earlier: &Report) -> bool {
    let includes = |larger: &Finding| {
        finding
            .classes
            .iter()
            .all(|class| larger.classes.iter().any(|other| other.name.iri == class.name.iri))
    };
    matches!(finding.rule, Rule::EquivalentClasses | Rule::DuplicateName)
        && earlier.findings.iter().any(|larger| larger.rule == finding.rule && includes(larger))
}
