//! An SSSOM mapping set: the findings that say two classes may be one, and those that a curator has accepted.

use std::collections::BTreeMap;
use std::io::{self, Write};

use dismatch_check::{AcceptedDuplicate, CheckOptions, Finding, Named, Report, Rule};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{Settings, prose, table};

const BUILT_IN: [(&str, &str); 6] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("semapv", "https://w3id.org/semapv/vocab/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("sssom", "https://w3id.org/sssom/"),
];
const UNSPECIFIED_LICENSE: &str = "https://w3id.org/sssom/license/unspecified";

/// Above this score a match is exact. A shared label alone does not get above it within one ontology.
const EXACT_ABOVE: f64 = 0.9;

/// The first of the classes is mapped to each of the others.
struct Mapping<'a> {
    id: &'a str,
    rule: Rule,
    classes: Vec<&'a Named>,
    predicate: &'static str,
    justification: &'static str,
    confidence: f64,
    /// Empty unless it is in a table.
    row: String,
}

impl<'a> Mapping<'a> {
    fn found(finding: &'a Finding) -> Option<Self> {
        let justification = match finding.rule {
            Rule::EquivalentClasses => "semapv:LogicalReasoning",
            Rule::UnifiableClasses => "semapv:CompositeMatching",
            Rule::DuplicateName => "semapv:LexicalMatching",
            _ => return None,
        };
        let mut classes = Vec::from_iter(&finding.classes);
        classes.sort_by_key(|class| class.foreign);
        Some(Self {
            id: &finding.id,
            rule: finding.rule,
            classes: classes.into_iter().map(|class| &class.name).collect(),
            predicate: predicate(finding.rule, finding.score),
            justification,
            confidence: finding.score,
            row: prose::table_row(finding),
        })
    }

    fn accepted(duplicate: &'a AcceptedDuplicate) -> Self {
        Self {
            id: &duplicate.id,
            rule: duplicate.rule,
            classes: duplicate.classes.iter().collect(),
            predicate: predicate(duplicate.rule, 1.0),
            justification: "semapv:ManualMappingCuration",
            confidence: 1.0,
            row: String::new(),
        }
    }
}

fn predicate(rule: Rule, score: f64) -> &'static str {
    if rule == Rule::EquivalentClasses {
        "owl:equivalentClass"
    } else if score > EXACT_ABOVE {
        "skos:exactMatch"
    } else if score >= CheckOptions::DEFAULT_MIN_SCORE {
        "skos:closeMatch"
    } else {
        "skos:relatedMatch"
    }
}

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
    let accepted = report.accepted.iter().map(Mapping::accepted);
    for mapping in accepted.chain(report.findings.iter().filter_map(Mapping::found)) {
        digest.update(mapping.id);
        let Some((subject, objects)) = mapping.classes.split_first() else { continue };
        for object in objects {
            rows.push([
                curies.shorten(subject),
                label(subject),
                mapping.predicate.into(),
                curies.shorten(object),
                label(object),
                mapping.justification.into(),
                mapping.confidence.to_string(),
                format!("{} {}{}", mapping.rule.name(), mapping.id, mapping.row),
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
