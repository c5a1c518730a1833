//! The answers of a lookup: for a terminal, as JSON, and beside the columns of the request.

use std::io::{self, Write};

use dismatch_check::{Evidence, Existence, LookupReport, Named, Term, TermMatch};
use dismatch_owl::Requests;

use crate::prose::{self, counted, identifier, one_line};
use crate::text::Pen;
use crate::{Format, Settings, json, table};

// One term is to fit one screen, and many terms are to be skimmed.

const MATCHES_OF_ONE_TERM: usize = 5;
const MATCHES_OF_MANY_TERMS: usize = 2;
/// Only the first of those are described, and the others are named.
const DESCRIBED_MATCHES: usize = 2;
const SHOWN_REASONS: usize = 3;
const SHOWN_CLASSES: usize = 4;
const SHOWN_CHARACTERS: usize = 150;

const COLUMNS: [&str; 11] = [
    "verdict",
    "match",
    "match label",
    "score",
    "evidence",
    "other matches",
    "repeats",
    "logical definition",
    "placed below",
    "placed above",
    "problems",
];

/// `requests` are those that the report answers.
pub fn write_lookup(
    out: &mut dyn Write,
    report: &LookupReport,
    requests: &Requests,
    format: Format,
    settings: &Settings,
) -> io::Result<()> {
    match format {
        Format::Json => json::write(out, report),
        Format::Tsv => write_table(out, report, requests),
        _ => write_text(&mut Pen { out, colour: settings.colour }, report, settings),
    }
}

fn with_id(name: &Named) -> String {
    format!("'{}' ({})", name.label, identifier(name))
}

fn listed(names: &[Named], total: usize, most: usize) -> String {
    let mut parts: Vec<_> = names.iter().take(most).map(|name| format!("'{}'", name.label)).collect();
    if total > parts.len() {
        parts.push(format!("and {} more", total - parts.len()));
    }
    parts.join(", ")
}

fn signed(reason: &Evidence) -> String {
    format!("{} {}", if reason.supports { '+' } else { '-' }, reason.text)
}

fn repeated(report: &LookupReport, term: &Term) -> Option<String> {
    let repeat = term.repeats.as_ref()?;
    let row = report.terms[repeat.index].row.map(|row| format!(" in row {row}")).unwrap_or_default();
    Some(format!("'{}'{row}, as {}", repeat.label, repeat.reason))
}

/// How much of an answer is shown.
struct Extent {
    matches: usize,
    described: usize,
    reasons: usize,
    classes: usize,
    characters: usize,
    is_whole: bool,
}

impl Extent {
    fn new(report: &LookupReport, term: &Term, settings: &Settings) -> Self {
        if settings.verbose {
            let all = usize::MAX;
            return Self {
                matches: all,
                described: all,
                reasons: all,
                classes: all,
                characters: all,
                is_whole: true,
            };
        }
        let close =
            term.matches.iter().filter(|found| Existence::of_score(found.score) != Existence::New).count();
        let (matches, described) = match (report.terms.len(), term.verdict) {
            (1, Existence::Exists) => (close.min(MATCHES_OF_ONE_TERM), DESCRIBED_MATCHES),
            (1, _) => (MATCHES_OF_ONE_TERM, close.clamp(1, DESCRIBED_MATCHES)),
            (_, Existence::New) => (1, 0),
            _ => (close.min(MATCHES_OF_MANY_TERMS), 1),
        };
        Self {
            matches,
            described,
            reasons: SHOWN_REASONS,
            classes: SHOWN_CLASSES,
            characters: SHOWN_CHARACTERS,
            is_whole: false,
        }
    }

    fn cut(&self, text: &str) -> String {
        text.char_indices()
            .nth(self.characters)
            .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
    }

    /// What speaks against a match is never cut off.
    fn reasons<'e>(&self, evidence: &'e [Evidence]) -> impl Iterator<Item = &'e Evidence> {
        let against = evidence.iter().filter(|reason| !reason.supports);
        let in_favour = evidence.iter().filter(|reason| reason.supports);
        in_favour.take(self.reasons.saturating_sub(against.clone().count()).max(1)).chain(against)
    }
}

fn write_text(pen: &mut Pen<'_>, report: &LookupReport, settings: &Settings) -> io::Result<()> {
    for term in &report.terms {
        write_term(pen, report, term, &Extent::new(report, term, settings))?;
        writeln!(pen.out)?;
    }
    let warnings = report.warnings.iter().map(|warning| format!("Warning: {warning}"));
    let missing = report.ontology.missing_imports.iter().map(|iri| format!("Missing import: {iri}"));
    let notes: Vec<_> =
        if settings.verbose { prose::ontology_notes(&report.ontology) } else { missing.collect() };
    warnings.chain(notes).try_for_each(|note| writeln!(pen.out, "{}", one_line(&note)))?;
    pen.bold(&lookup_summary(report))
}

/// The answers in one line.
pub fn lookup_summary(report: &LookupReport) -> String {
    let [existing, similar, new] = [Existence::Exists, Existence::Similar, Existence::New]
        .map(|verdict| report.terms.iter().filter(|term| term.verdict == verdict).count());
    let classes = counted(report.ontology.classes, "class", "classes");
    let incomplete = if report.complete { "" } else { "; the lookup is incomplete" };
    format!(
        "{}, {similar} similar, {new} new, among {classes}{incomplete}",
        counted(existing, "term exists", "terms exist")
    )
}

fn write_term(pen: &mut Pen<'_>, report: &LookupReport, term: &Term, extent: &Extent) -> io::Result<()> {
    let row = term.row.map(|row| format!(" (row {row})")).unwrap_or_default();
    pen.bold(&format!("{}: '{}'{row}", term.verdict.name(), extent.cut(&term.label)))?;
    if let Some(repeated) = repeated(report, term) {
        pen.field("repeats", &repeated, "")?;
    }
    for problem in &term.problems {
        pen.field("problem", problem, "")?;
    }
    for class in term.obsolete.iter().take(extent.classes) {
        pen.field(
            "obsolete",
            &format!("'{}', which nothing replaces", class.name.label),
            identifier(&class.name),
        )?;
    }
    for (position, found) in term.matches.iter().take(extent.matches).enumerate() {
        let mark = if found.class.foreign { ", not yours" } else { "" };
        let remark = format!("{}{mark}", identifier(&found.class.name));
        pen.field(&format!("{:.2}", found.score), &format!("'{}'", found.class.name.label), &remark)?;
        if position < extent.described {
            describe(pen, found, extent)?;
        }
        for definition in found.suggestion.iter().flat_map(|suggestion| &suggestion.definitions) {
            pen.field("", &format!("  equivalent if {}", prose::equation(definition)), "")?;
        }
    }
    // Where the term exists, nobody needs to know where it would go.
    if term.verdict == Existence::Exists && !extent.is_whole {
        return Ok(());
    }
    if let Some(definition) = &term.definition {
        match definition.score {
            Some(score) => pen.field("likely", &definition.manchester, &format!("score {score:.2}"))?,
            None => pen.field("defined", &definition.manchester, "")?,
        }
        for reason in extent.reasons(&definition.evidence).filter(|_| extent.described > 0) {
            pen.field("", &format!("  {}", signed(reason)), "")?;
        }
    }
    if !term.parents.is_empty() {
        pen.field("below", &listed(&term.parents, term.parents.len(), extent.classes), "")?;
    }
    if !term.subclasses.is_empty() {
        pen.field("above", &listed(&term.subclasses, term.subclass_count, extent.classes), "")?;
    }
    Ok(())
}

fn describe(pen: &mut Pen<'_>, found: &TermMatch, extent: &Extent) -> io::Result<()> {
    if let Some(text) = &found.class.text_definition {
        pen.field("", &format!("  \"{}\"", extent.cut(text)), "")?;
    }
    if !found.parents.is_empty() {
        pen.field(
            "",
            &format!("  a kind of {}", listed(&found.parents, found.parents.len(), extent.classes)),
            "",
        )?;
    }
    extent.reasons(&found.evidence).try_for_each(|reason| pen.field("", &format!("  {}", signed(reason)), ""))
}

/// The request's own cells stay as they are. A template's row of template strings gets empty cells, so that ROBOT
/// skips the new columns.
fn write_table(out: &mut dyn Write, report: &LookupReport, requests: &Requests) -> io::Result<()> {
    let own = requests.rows.iter().map(|request| {
        request.row.as_ref().map_or_else(|| vec![request.label.clone()], |row| row.cells.clone())
    });
    let own: Vec<_> = requests.headings.iter().cloned().chain(own).collect();
    let width = own
        .iter()
        .map(|cells| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1))
        .max()
        .unwrap_or(0);
    let headings = (0..requests.headings.len())
        .map(|at| if at == 0 { COLUMNS.map(String::from) } else { Default::default() });
    let added = headings.chain(report.terms.iter().map(|term| answer_cells(report, term)));
    let rows = own.into_iter().zip(added).map(|(mut cells, added)| {
        cells.resize(width, String::new());
        cells.extend(added.iter().map(|text| table::cell(text)));
        cells
    });
    table::write_rows(out, rows)
}

fn answer_cells(report: &LookupReport, term: &Term) -> [String; COLUMNS.len()] {
    let joined = |names: &mut dyn Iterator<Item = &Named>| names.map(with_id).collect::<Vec<_>>().join(" | ");
    // A weak match under this heading would be taken for the answer.
    let best = term.matches.first().filter(|best| Existence::of_score(best.score) != Existence::New);
    let of_best = |cell: fn(&TermMatch) -> String| best.map(cell).unwrap_or_default();
    let obsolete =
        term.obsolete.iter().map(|class| format!("the obsolete {} has this name", with_id(&class.name)));
    [
        term.verdict.name().to_owned(),
        of_best(|best| identifier(&best.class.name).to_owned()),
        of_best(|best| best.class.name.label.clone()),
        of_best(|best| format!("{:.2}", best.score)),
        of_best(|best| {
            let reasons = best.evidence.iter().map(|reason| {
                if reason.supports { reason.text.clone() } else { format!("but {}", reason.text) }
            });
            let definitions = best.suggestion.iter().flat_map(|suggestion| &suggestion.definitions);
            reasons
                .chain(definitions.map(|definition| format!("equivalent if {}", prose::equation(definition))))
                .collect::<Vec<_>>()
                .join("; ")
        }),
        joined(
            &mut term
                .matches
                .iter()
                .take(MATCHES_OF_ONE_TERM)
                .skip(usize::from(best.is_some()))
                .map(|found| &found.class.name),
        ),
        repeated(report, term).unwrap_or_default(),
        term.definition.as_ref().map(|definition| definition.manchester.clone()).unwrap_or_default(),
        joined(&mut term.parents.iter()),
        joined(&mut term.subclasses.iter()),
        term.problems.iter().cloned().chain(obsolete).collect::<Vec<_>>().join("; "),
    ]
}
