//! Suggested definitions as an ontology.

use std::collections::BTreeSet;
use std::io::{self, Write};

use dismatch_check::{Definition, Report};
use dismatch_owl::{OwlSyntax, write_ontology};

const ONTOLOGY_IRI: &str = "urn:dismatch:suggestions";

/// Each finding's best suggestion, unless a better finding has defined one of its variables. Those of a comparison
/// were verified together, and are all kept.
pub(crate) fn best_definitions(report: &Report) -> Vec<&Definition> {
    let mut defined = BTreeSet::new();
    let mut definitions = Vec::new();
    for best in report.findings.iter().filter_map(|finding| finding.suggestions.first()) {
        if !report.ontology.against.is_empty() && report.listed_pairs.is_empty() {
            definitions
                .extend(best.definitions.iter().filter(|definition| defined.insert(&definition.axiom)));
        } else if best.definitions.iter().all(|definition| !defined.contains(&definition.variable.iri)) {
            defined.extend(best.definitions.iter().map(|definition| &definition.variable.iri));
            definitions.extend(&best.definitions);
        }
    }
    definitions
}

pub(crate) fn write(out: &mut dyn Write, definitions: &[&Definition], syntax: OwlSyntax) -> io::Result<()> {
    let axioms: Vec<_> = definitions.iter().map(|definition| definition.axiom.clone()).collect();
    out.write_all(&write_ontology(ONTOLOGY_IRI, &axioms, syntax).map_err(io::Error::other)?)
}
