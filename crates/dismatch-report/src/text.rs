//! Text for a terminal.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use dismatch_check::{Axiom, Finding, Report, Rule, Severity};

use crate::Settings;
use crate::prose::{self, one_line};

/// Findings of one rule beyond this many are only counted. Pairs and definitions have `--top` for that.
const SHOWN_PER_RULE: usize = 20;
/// A longer list of classes or axioms is cut, unless all is asked for.
const SHOWN_LINES: usize = 24;

pub(crate) struct Pen<'a> {
    pub(crate) out: &'a mut dyn Write,
    pub(crate) colour: bool,
}

impl Pen<'_> {
    fn style(&self, style: Style) -> Style {
        if self.colour { style } else { Style::new() }
    }

    /// An indented line with a caption in the margin and a remark at the end.
    pub(crate) fn field(&mut self, caption: &str, text: &str, remark: &str) -> io::Result<()> {
        let dim = self.style(Style::new().dimmed());
        write!(self.out, "  {dim}{caption:>8}{dim:#}  {}", one_line(text))?;
        if remark.is_empty() {
            writeln!(self.out)
        } else {
            writeln!(self.out, "  {dim}{}{dim:#}", one_line(remark))
        }
    }

    pub(crate) fn bold(&mut self, text: &str) -> io::Result<()> {
        let bold = self.style(Style::new().bold());
        writeln!(self.out, "{bold}{}{bold:#}", one_line(text))
    }

    fn fields(
        &mut self,
        caption: &str,
        lines: impl ExactSizeIterator<Item = (String, String)>,
        most: usize,
    ) -> io::Result<()> {
        let hidden = lines.len().saturating_sub(most);
        let all = lines.take(most).chain((hidden > 0).then(|| (format!("and {hidden} more"), String::new())));
        all.enumerate().try_for_each(|(at, (text, remark))| {
            self.field(if at == 0 { caption } else { "" }, &text, &remark)
        })
    }

    pub(crate) fn heading(&mut self, finding: &Finding, text: &str) -> io::Result<()> {
        let colour = match finding.severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info => AnsiColor::Cyan,
        };
        let style = self.style(colour.on_default().bold());
        write!(self.out, "{style}{}[{}]{style:#}: ", finding.severity.name(), finding.rule.name())?;
        self.bold(text)
    }

    fn finding(&mut self, finding: &Finding, most: usize) -> io::Result<()> {
        self.heading(finding, &finding.message)?;
        self.field("at", &finding.location.to_string(), &format!("id {}", finding.id))?;
        let classes = finding.classes.iter().map(|class| {
            let mark = if class.foreign { ", not yours" } else { "" };
            (format!("'{}'", class.name.label), format!("{}{mark}", prose::identifier(&class.name)))
        });
        self.fields(
            if finding.rule == Rule::DuplicateProperty { "names" } else { "classes" },
            classes,
            most,
        )?;
        let caption = match finding.rule {
            Rule::UnifiableClasses => "given",
            Rule::DefinableClass => "like",
            _ => "because",
        };
        self.fields(caption, finding.explanation.iter().map(|axiom| placed(finding, axiom)), most)?;
        for (rank, suggestion) in finding.suggestions.iter().enumerate() {
            let equations =
                suggestion.definitions.iter().map(|definition| (prose::equation(definition), String::new()));
            self.fields(if rank == 0 { "suggest" } else { "or" }, equations, most)?;
            let effects = if rank == 0 { prose::effects(suggestion) } else { Vec::new() };
            self.fields("then", effects.into_iter().map(|effect| (effect, String::new())), most)?;
            let spared = if rank == 0 { &suggestion.redundant_axioms[..] } else { &[] };
            self.fields("spares", spared.iter().map(|axiom| placed(finding, axiom)), most)?;
        }
        let evidence = finding
            .evidence
            .iter()
            .map(|item| (format!("{} {}", if item.supports { '+' } else { '-' }, item.text), String::new()));
        let caption =
            if finding.suggestions.is_empty() { "note".to_owned() } else { format!("{:.2}", finding.score) };
        self.fields(&caption, evidence, most)
    }

    /// The other members, one a line, with what each would change.
    fn family(&mut self, pattern: &str, members: &[&Finding]) -> io::Result<()> {
        self.field(
            "family",
            &format!("{} more as {pattern}", members.len()),
            "--verbose gives their evidence",
        )?;
        for finding in members {
            let Some(best) = finding.suggestions.first() else { continue };
            for definition in &best.definitions {
                let remark = format!("id {}", finding.id);
                self.field(&format!("{:.2}", finding.score), &prose::equation(definition), &remark)?;
            }
            for effect in prose::effects(best) {
                self.field("", &format!("  then {effect}"), "")?;
            }
        }
        Ok(())
    }

    fn in_brief(&mut self, finding: &Finding) -> io::Result<()> {
        self.field(&format!("{:.2}", finding.score), &finding.message, &format!("id {}", finding.id))?;
        let mut best = finding.suggestions.iter().take(1).flat_map(|best| &best.definitions);
        best.try_for_each(|definition| self.field("", &prose::equation(definition), ""))
    }
}

/// An axiom with its line, and with its file if that is not the finding's.
fn placed(finding: &Finding, axiom: &Axiom) -> (String, String) {
    (axiom.text.clone(), prose::place_within(finding, &axiom.location))
}

pub(crate) fn write(out: &mut dyn Write, report: &Report, settings: &Settings) -> io::Result<()> {
    let mut pen = Pen { out, colour: settings.colour };
    let mut counts = BTreeMap::<Rule, usize>::new();
    let is_hidden = |rule: Rule, count: usize| {
        !settings.verbose
            && !matches!(rule, Rule::UnifiableClasses | Rule::DefinableClass)
            && count > SHOWN_PER_RULE
    };
    let (possible, supported): (Vec<_>, Vec<_>) =
        report.findings.iter().partition(|finding| finding.tentative);
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for &finding in supported.iter().filter(|_| !settings.verbose) {
        if let Some(family) = &finding.family {
            families.entry(family).or_default().push(finding);
        }
    }
    for finding in supported {
        let family = finding.family.as_ref().and_then(|family| Some((family, families.get(family)?)));
        if family.is_some_and(|(_, members)| members[0].id != finding.id) {
            continue;
        }
        let count = counts.entry(finding.rule).or_default();
        *count += 1;
        if !is_hidden(finding.rule, *count) {
            pen.finding(finding, if settings.verbose { usize::MAX } else { SHOWN_LINES })?;
            if let Some((pattern, members)) = family.filter(|(_, members)| members.len() > 1) {
                pen.family(pattern, &members[1..])?;
            }
            if *count == 1 {
                pen.field("advice", &finding.advice, "")?;
            }
            writeln!(pen.out)?;
        }
    }
    for (rule, count) in counts.into_iter().filter(|&(rule, count)| is_hidden(rule, count)) {
        writeln!(
            pen.out,
            "More {} findings, which --verbose shows: {}.",
            rule.name(),
            count - SHOWN_PER_RULE
        )?;
    }
    if !possible.is_empty() {
        pen.bold(&format!("Merely possible, as they score below --min-score: {}", possible.len()))?;
        for finding in possible {
            if settings.verbose {
                pen.finding(finding, usize::MAX).and_then(|()| writeln!(pen.out))?
            } else {
                pen.in_brief(finding)?
            }
        }
        writeln!(pen.out, "{}", if settings.verbose { "" } else { "--verbose gives their evidence.\n" })?;
    }
    prose::notes(report).iter().try_for_each(|note| writeln!(pen.out, "{}", one_line(note)))?;
    pen.bold(&prose::summary_line(report))
}
