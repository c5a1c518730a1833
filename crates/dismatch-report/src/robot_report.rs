//! The columns of `robot report`.

use std::io::{self, Write};

use dismatch_check::{Report, Rule, Severity};

use crate::{prose, table};

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let rows = report.findings.iter().map(|finding| {
        let level = match finding.severity {
            Severity::Error => "ERROR",
            Severity::Warning => "WARN",
            Severity::Info => "INFO",
        };
        let property = match finding.rule {
            Rule::DuplicateName | Rule::DuplicateProperty => "rdfs:label",
            Rule::UnsatisfiableClass | Rule::RedundantSubclassAxiom => "rdfs:subClassOf",
            _ => "owl:equivalentClass",
        };
        let mut classes = finding.classes.iter().map(|class| prose::identifier(&class.name));
        let subject = classes.next().unwrap_or_default();
        let others = classes.collect::<Vec<_>>().join("|");
        let value = if others.is_empty() {
            finding.message.clone()
        } else {
            format!("{others} ({})", finding.message)
        };
        [
            level.into(),
            finding.rule.name().into(),
            subject.into(),
            property.into(),
            value + &prose::table_row(finding),
        ]
    });
    let ontology = report.ontology.iri.as_deref().unwrap_or_default();
    let missing = report
        .ontology
        .missing_imports
        .iter()
        .map(|iri| ["WARN", "missing-import", ontology, "owl:imports", iri].map(String::from));
    table::write(out, ["Level", "Rule Name", "Subject", "Property", "Value"], rows.chain(missing))
}
