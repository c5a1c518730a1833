//! SARIF 2.1.0, for code scanning.

use std::io::{self, Write};

use dismatch_check::{Finding, Location, Report, Rule, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Settings, prose};

/// GitHub refuses a file with more results, or with more than 1,000 locations in one.
const MOST_RESULTS: usize = 25_000;
const MOST_RELATED: usize = 100;
const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Info { "note" } else { severity.name() }
}

/// Braces would make a placeholder (section 3.11.5), and square brackets a link (3.11.6). A backslash is doubled so
/// that it cannot undo the escape of a bracket.
fn message(text: &str) -> Value {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '{' | '}' => escaped.push(character),
            '[' | ']' | '\\' => escaped.push('\\'),
            _ => {}
        }
        escaped.push(character);
    }
    json!({ "text": escaped })
}

/// Whole lines. Where a line's width is not known, they end at the start of the next.
fn physical(location: &Location, last_line: u32, settings: &Settings) -> Value {
    let path =
        utf8_percent_encode(&settings.path_of(&location.file).replace('\\', "/"), NOT_IN_PATH).to_string();
    let uri = if path.starts_with('/') { format!("file://{path}") } else { path };
    let width =
        settings.files.get(&location.file).and_then(|file| file.line_widths.get(last_line as usize - 1));
    let (end_line, end_column) = width.map_or((last_line + 1, 1), |width| (last_line, width + 1));
    let region =
        json!({ "startLine": location.line, "startColumn": 1, "endLine": end_line, "endColumn": end_column });
    json!({ "artifactLocation": { "uri": uri }, "region": region })
}

fn result(finding: &Finding, settings: &Settings) -> Value {
    let related = finding.explanation.iter().take(MOST_RELATED).enumerate().map(|(id, axiom)| {
        let last_line = axiom.ranges.first().map_or(axiom.location.line, |range| range.last_line);
        json!({ "id": id, "physicalLocation": physical(&axiom.location, last_line, settings), "message": message(&axiom.text) })
    });
    json!({
        "ruleId": finding.rule.name(),
        "level": level(finding.severity),
        "message": message(&prose::paragraph(finding)),
        "locations": [{ "physicalLocation": physical(&finding.location, finding.location.line, settings) }],
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": { "dismatchFinding/v1": finding.id, "primaryLocationLineHash": format!("{}:1", finding.id) },
        "rank": (finding.score * 100.0).round(),
    })
}

pub(crate) fn write(out: &mut dyn Write, report: &Report, settings: &Settings) -> io::Result<()> {
    let rules = Rule::ALL.iter().map(|rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.summary() },
            "fullDescription": { "text": format!("{} {}", rule.summary(), rule.advice()) },
            "help": { "text": rule.advice(), "markdown": format!("{}\n\n{}", rule.details(), rule.advice()) },
            "defaultConfiguration": { "level": level(rule.severity()) },
        })
    });
    let mut notes = prose::notes(report);
    let left_out = report.findings.len().saturating_sub(MOST_RESULTS);
    if left_out > 0 {
        notes.push(format!("Findings beyond what code scanning accepts: {left_out}."));
    }
    let notes: Value =
        notes.iter().map(|note| json!({ "level": "note", "message": message(note) })).collect();
    let run = json!({
        "tool": { "driver": { "name": "dismatch", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() } },
        "columnKind": "utf16CodeUnits",
        "invocations": [{ "executionSuccessful": report.is_complete(), "toolExecutionNotifications": notes }],
        "results": report.findings.iter().take(MOST_RESULTS).map(|finding| result(finding, settings)).collect::<Value>(),
    });
    crate::json::write(
        out,
        &json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] }),
    )
}
