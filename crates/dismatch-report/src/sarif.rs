//! SARIF 2.1.0, for code scanning.

use std::io::{self, Write};

use dismatch_check::{Finding, Location, Report, Rule, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::prose;

const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Info { "note" } else { severity.name() }
}

/// Square brackets would make a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]") })
}

fn physical(location: &Location) -> Value {
    let path = utf8_percent_encode(&location.file.replace('\\', "/"), NOT_IN_PATH).to_string();
    let uri = if path.starts_with('/') { format!("file://{path}") } else { path };
    json!({ "artifactLocation": { "uri": uri }, "region": { "startLine": location.line } })
}

fn result(finding: &Finding) -> Value {
    let related = finding.explanation.iter().enumerate();
    let related = related.map(|(id, axiom)| json!({ "id": id, "physicalLocation": physical(&axiom.location), "message": message(&axiom.text) }));
    json!({
        "ruleId": finding.rule.name(),
        "level": level(finding.severity),
        "message": message(&prose::paragraph(finding)),
        "locations": [{ "physicalLocation": physical(&finding.location) }],
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": { "dismatchFinding/v1": finding.id },
        "rank": (finding.score * 100.0).round(),
    })
}

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let rules = Rule::ALL.iter().map(|rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.summary() },
            "help": { "text": rule.advice(), "markdown": format!("{}\n\n{}", rule.details(), rule.advice()) },
            "defaultConfiguration": { "level": level(rule.severity()) },
        })
    });
    let notes: Value = prose::notes(report)
        .iter()
        .map(|note| json!({ "level": "note", "message": message(note) }))
        .collect();
    let run = json!({
        "tool": { "driver": { "name": "dismatch", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() } },
        "invocations": [{ "executionSuccessful": report.is_complete(), "toolExecutionNotifications": notes }],
        "results": report.findings.iter().map(result).collect::<Value>(),
    });
    crate::json::write(
        out,
        &json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] }),
    )
}
