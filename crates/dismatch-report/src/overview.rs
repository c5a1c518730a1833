//! A report on one screen: how many findings each rule has, and the first few of them.

use std::io::{self, Write};

use dismatch_check::{Finding, Report, Rule};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::prose::{self, counted, one_line};
use crate::text::Pen;
use crate::{Settings, text};

const SHOWN_CAUTIONS: usize = 3;
/// An empty line, the count of further cautions, where to find the rest, and the summary.
const CLOSING_LINES: usize = 4;
const INDENT: &str = "  ";

/// The room that a terminal has for a report.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub lines: usize,
    pub columns: usize,
}

/// The findings of one rule and severity.
struct Block<'r> {
    findings: Vec<&'r Finding>,
    shown: usize,
}

/// Whether the usual text fits, with its long lines wrapped.
pub(crate) fn has_room(screen: Screen, report: &Report) -> io::Result<bool> {
    let mut whole = Vec::new();
    text::write(&mut whole, report, &Settings::default())?;
    let whole = String::from_utf8_lossy(&whole);
    let lines: usize = whole.lines().map(|line| line.width().div_ceil(screen.columns.max(1)).max(1)).sum();
    Ok(lines <= screen.lines || report.findings.len() < 2)
}

fn clipped(text: &str, columns: usize) -> String {
    let text = one_line(text);
    if text.width() <= columns {
        return text;
    }
    let mut width = 0;
    let start = text.chars().take_while(|character| {
        width += character.width().unwrap_or(0);
        width < columns
    });
    start.chain(['…']).collect()
}

/// The blocks share the lines evenly, and what is left over goes to the gravest.
fn blocks(report: &Report, lines: usize) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block<'_>> = Vec::new();
    for finding in &report.findings {
        let is_alike = |first: &Finding| first.severity == finding.severity && first.rule == finding.rule;
        match blocks.iter_mut().find(|block| is_alike(block.findings[0])) {
            Some(block) => block.findings.push(finding),
            None => blocks.push(Block { findings: vec![finding], shown: 0 }),
        }
    }
    let mut free = lines.saturating_sub(blocks.len());
    for round in 0..lines {
        for block in blocks.iter_mut().filter(|block| block.findings.len() > round).take(free) {
            block.shown += 1;
            free -= 1;
        }
    }
    blocks
}

/// A suggested definition says more than that there is one.
fn gist(finding: &Finding) -> String {
    let definition = finding.suggestions.first().and_then(|best| best.definitions.first());
    match definition {
        Some(definition) if finding.rule == Rule::DefinableClass => prose::equation(definition),
        _ => finding.message.clone(),
    }
}

pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report,
    settings: &Settings,
    screen: Screen,
) -> io::Result<()> {
    let mut pen = Pen { out, colour: settings.colour };
    let cautions = prose::cautions(report);
    let shown_cautions = &cautions[..cautions.len().min(SHOWN_CAUTIONS)];
    let room = screen.lines.saturating_sub(shown_cautions.len() + CLOSING_LINES);
    for Block { findings, shown } in blocks(report, room) {
        let mut title = counted(findings.len(), "finding", "findings");
        if shown > 0 && shown < findings.len() {
            title += ", such as";
        }
        pen.heading(findings[0], &title)?;
        for finding in &findings[..shown] {
            writeln!(pen.out, "{}", clipped(&format!("{INDENT}{}", gist(finding)), screen.columns))?;
        }
    }
    writeln!(pen.out)?;
    for caution in shown_cautions {
        writeln!(pen.out, "{}", clipped(caution, screen.columns))?;
    }
    if cautions.len() > shown_cautions.len() {
        writeln!(pen.out, "More notes like these: {}.", cautions.len() - shown_cautions.len())?;
    }
    writeln!(pen.out, "This is an overview. Add --verbose for every finding and note in full.")?;
    pen.bold(&prose::summary_line(report))
}
