//! An SSSOM mapping set: the findings that say two classes may be one.

use std::collections::BTreeMap;
use std::io::{self, Write};

use dismatch_check::{Named, Report, Rule};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{Settings, table};

const BUILT_IN: [(&str, &str); 6] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("semapv", "https://w3id.org/semapv/vocab/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("sssom", "https://w3id.org/sssom/"),
];
const UNSPECIFIED_LICENSE: &str = "https://w3id.org/sssom/license/unspecified";

/// Prefixes by namespace.
struct CurieMap(BTreeMap<String, String>);

impl CurieMap {
    /// The class's own CURIE where its prefix is free and well formed, and else one with a numbered prefix.
    fn shorten(&mut self, name: &Named) -> String {
        let own = name.curie.as_deref().and_then(|curie| curie.split_once(':'));
        let local = own.map_or_else(
            || &name.iri[name.iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1)..],
            |(_, local)| local,
        );
        let namespace = &name.iri[..name.iri.len() - local.len()];
        if !self.0.contains_key(namespace) {
            let is_well_formed = |prefix: &String| {
                prefix.starts_with(|c: char| c.is_ascii_alphabetic())
                    && prefix.chars().all(|c| c.is_ascii_alphanumeric() || "_.-".contains(c))
            };
            let mut choices = own
                .map(|(prefix, _)| prefix.to_owned())
                .into_iter()
                .chain((1..).map(|number| format!("ns{number}")));
            let prefix =
                choices.find(|prefix| is_well_formed(prefix) && self.0.values().all(|taken| taken != prefix));
            self.0.insert(namespace.to_owned(), prefix.unwrap_or_default());
        }
        format!("{}:{local}", self.0[namespace])
    }
}

/// Programs read this file, so a label is there unchanged or not at all. It is left out if a spreadsheet would run
/// it, if it has a line break, or if `pandas` would take it for a missing value or the start of a comment.
fn label(name: &Named) -> String {
    const MISSING: [&str; 11] =
        ["NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "1.#IND", "1.#QNAN"];
    let label = &name.label;
    let is_safe = table::cell(label) == *label && !MISSING.contains(&&**label) && !label.contains('#');
    if is_safe { label.clone() } else { String::new() }
}

pub(crate) fn write(out: &mut dyn Write, report: &Report, settings: &Settings) -> io::Result<()> {
    let mut curies =
        CurieMap(BUILT_IN.iter().map(|&(prefix, namespace)| (namespace.into(), prefix.into())).collect());
    let mut rows = Vec::new();
    let mut digest = Sha256::new();
    for finding in &report.findings {
        let (predicate, justification) = match finding.rule {
            Rule::EquivalentClasses => ("owl:equivalentClass", "semapv:LogicalReasoning"),
            Rule::UnifiableClasses => ("skos:exactMatch", "semapv:CompositeMatching"),
            Rule::DuplicateName => ("skos:closeMatch", "semapv:LexicalMatching"),
            _ => continue,
        };
        digest.update(&finding.id);
        let Some((first, others)) = finding.classes.split_first() else { continue };
        for (subject, object) in others.iter().map(|other| (&first.name, &other.name)) {
            let subject_id = curies.shorten(subject);
            let object_id = curies.shorten(object);
            let confidence = finding.score.to_string();
            let comment = format!("{} {}", finding.rule.name(), finding.id);
            rows.push([
                subject_id,
                label(subject),
                predicate.into(),
                object_id,
                label(object),
                justification.into(),
                confidence,
                comment,
            ]);
        }
    }
    // A JSON string is a valid YAML string.
    let quoted = |text: &str| Value::from(text).to_string();
    writeln!(out, "# curie_map:")?;
    for (prefix, namespace) in
        curies.0.iter().map(|(namespace, prefix)| (prefix, namespace)).collect::<BTreeMap<_, _>>()
    {
        writeln!(out, "#   {}: {}", quoted(prefix), quoted(namespace))?;
    }
    let hash: String = digest.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    writeln!(out, "# mapping_set_id: https://w3id.org/sssom/mappings/{hash}")?;
    writeln!(
        out,
        "# license: {}",
        quoted(settings.mapping_license.as_deref().unwrap_or(UNSPECIFIED_LICENSE))
    )?;
    writeln!(out, "# mapping_tool: dismatch\n# mapping_tool_version: {}", quoted(env!("CARGO_PKG_VERSION")))?;
    if !report.ontology.missing_imports.is_empty() {
        writeln!(
            out,
            "# comment: {}",
            quoted(&format!("Missing imports: {}", report.ontology.missing_imports.join(" ")))
        )?;
    }
    let header = [
        "subject_id",
        "subject_label",
        "predicate_id",
        "object_id",
        "object_label",
        "mapping_justification",
        "confidence",
        "comment",
    ];
    table::write(out, header, rows)
}
