//! Suggested definitions as an ontology.

use std::collections::BTreeSet;
use std::io::{self, Write};

use dismatch_check::{Definition, Report};
use dismatch_owl::{OwlSyntax, write_ontology};

const ONTOLOGY_IRI: &str = "urn:dismatch:suggestions";

/// The best suggestions that were verified together, each definition once.
pub(crate) fn best_definitions(report: &Report) -> Vec<&Definition> {
    let findings = report.findings.iter().filter(|finding| !finding.conflicts);
    let mut written = BTreeSet::new();
    let best = findings.filter_map(|finding| finding.suggestions.first());
    best.flat_map(|best| &best.definitions).filter(|definition| written.insert(&definition.axiom)).collect()
}

pub(crate) fn write(out: &mut dyn Write, definitions: &[&Definition], syntax: OwlSyntax) -> io::Result<()> {
    let axioms: Vec<_> = definitions.iter().map(|definition| definition.axiom.clone()).collect();
    out.write_all(&write_ontology(ONTOLOGY_IRI, &axioms, syntax).map_err(io::Error::other)?)
}
