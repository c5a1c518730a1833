//! Markdown for a pull-request comment.

use std::fmt::Write as _;
use std::io::{self, Write};

use dismatch_check::{Finding, Report};

use crate::prose;

/// GitHub refuses a comment of more characters than this. Bytes are counted, which errs on the safe side.
const COMMENT_LIMIT: usize = 65_536;
/// Room that is kept for the notes at the end.
const NOTES_LIMIT: usize = 4_000;
/// Characters of one piece of text, and lines of one list.
const TEXT_LIMIT: usize = 600;
const LIST_LIMIT: usize = 12;

fn escaped(text: &str) -> String {
    let mut result = String::new();
    for c in prose::one_line(text).chars().take(TEXT_LIMIT) {
        match c {
            '<' => result.push_str("&lt;"),
            '>' => result.push_str("&gt;"),
            '&' => result.push_str("&amp;"),
            // A zero-width space keeps GitHub from notifying a user or linking an issue.
            '@' | '#' => _ = write!(result, "\\{c}&#8203;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '!' | ':' => _ = write!(result, "\\{c}"),
            _ => result.push(c),
        }
    }
    if text.chars().count() > TEXT_LIMIT { result + "…" } else { result }
}

fn section(finding: &Finding) -> String {
    let severity = finding.severity.name();
    let rule = finding.rule.name();
    let mut text = format!(
        "**{severity}** `{rule}`: {}\n\n- At {}, id `{}`\n",
        escaped(&finding.message),
        escaped(&finding.location.to_string()),
        finding.id
    );
    if let Some(foreign) = prose::foreign_classes(finding) {
        _ = writeln!(text, "- {}", escaped(&foreign));
    }
    for definition in finding.suggestions.iter().take(1).flat_map(|best| &best.definitions).take(LIST_LIMIT) {
        _ = writeln!(
            text,
            "- Suggested, with score {:.2}: {}",
            finding.score,
            escaped(&prose::equation(definition))
        );
    }
    for axiom in finding.explanation.iter().take(LIST_LIMIT) {
        let place = escaped(&prose::place_within(finding, &axiom.location));
        _ = writeln!(text, "- On {place}: {}", escaped(&axiom.text));
    }
    text + "\n"
}

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut text = format!("## dismatch\n\n{}.\n\n", prose::summary_line(report));
    let mut advised = Vec::new();
    for (shown, finding) in report.findings.iter().enumerate() {
        let mut section = section(finding);
        if !advised.contains(&finding.rule) {
            advised.push(finding.rule);
            _ = writeln!(section, "> {}\n", finding.advice);
        }
        if text.len() + section.len() > COMMENT_LIMIT - NOTES_LIMIT {
            _ = writeln!(text, "Findings that do not fit in a comment: {}.\n", report.findings.len() - shown);
            break;
        }
        text += &section;
    }
    for note in prose::notes(report).iter().map(|note| format!("- {}\n", escaped(note))) {
        if text.len() + note.len() < COMMENT_LIMIT {
            text += &note;
        }
    }
    out.write_all(text.as_bytes())
}
