//! A file of requested terms: a list of labels, a table with a label column, or a ROBOT template.

use std::cmp::Reverse;

use super::robot::requests as template;
use super::sheet::{self, DELIMITERS, Row};
use crate::cells::{self, Column};
use crate::requests::{Expression, Request, RequestRow};
use crate::{Error, Source, Syntax, Warning};

/// The headings are sought in this many rows. Rows above them are a title.
const LEADING_ROWS: usize = 10;
/// What separates several parents or synonyms in one cell.
const SEPARATORS: [char; 3] = ['|', ';', '\n'];

/// What a column of a plain table holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Label,
    Text,
    Parents,
    Synonyms,
    Definition,
}

/// In lower case, with only their letters. Of two headings for one content, the earlier one here is taken.
const HEADINGS: [(Content, &[&str]); 5] = [
    (
        Content::Label,
        &[
            "label",
            "labels",
            "rdfslabel",
            "preferredlabel",
            "termlabel",
            "proposedlabel",
            "termname",
            "name",
            "newterm",
            "term",
            "terms",
        ],
    ),
    (Content::Text, &["text", "textdefinition", "textualdefinition", "definition", "def", "description"]),
    (
        Content::Parents,
        &[
            "parentid",
            "parent",
            "parents",
            "parentterm",
            "parentclass",
            "parentlabel",
            "superclass",
            "subclassof",
            "isa",
        ],
    ),
    (Content::Synonyms, &["exactsynonym", "exactsynonyms", "synonym", "synonyms"]),
    (Content::Definition, &["logicaldefinition", "equivalentto", "equivalentclass"]),
];

/// The requests of one file.
#[derive(Debug)]
#[doc(hidden)]
pub struct Requests {
    /// The rows that head the table. A list gets the heading `label`.
    pub headings: Vec<Vec<String>>,
    pub rows: Vec<Request>,
    pub warnings: Vec<Warning>,
}

fn column_of(headings: &Row, content: Content) -> Option<Column> {
    let letters =
        |cell: &str| cell.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let mut names = HEADINGS.iter().filter(|entry| entry.0 == content).flat_map(|entry| entry.1);
    names.find_map(|name| headings.cells().find(|(_, cell)| letters(cell) == *name).map(|(column, _)| column))
}

/// How many columns a row would head.
fn known_columns(row: &Row) -> usize {
    HEADINGS.iter().filter(|entry| column_of(row, entry.0).is_some()).count()
}

/// A leading row that has known headings.
struct HeadingRow {
    delimiter: u8,
    /// How many rows stand above it.
    title_rows: usize,
    row: Row,
}

/// A later line of a list may be "name" or "name, given", so one such word alone does not make a heading of it.
fn heading_rows(text: &str) -> Vec<HeadingRow> {
    let mut found = Vec::new();
    for delimiter in DELIMITERS {
        let mut leading =
            sheet::rows(text.as_bytes(), delimiter).take(LEADING_ROWS + 1).enumerate().peekable();
        while let Some((title_rows, row)) = leading.next() {
            let fits_next = leading.peek().is_some_and(|(_, next)| next.width() == row.width());
            let stands_as_heading = title_rows == 0 || row.width() > 1 && fits_next;
            let is_label = row.cells().any(|(_, cell)| cell.eq_ignore_ascii_case("label"));
            if is_label || known_columns(&row) > usize::from(!stands_as_heading) {
                found.push(HeadingRow { delimiter, title_rows, row });
            }
        }
    }
    found
}

/// The first of those with a label column that have most known columns, and then most columns.
fn headings_of_table(text: &str) -> Option<HeadingRow> {
    let with_label =
        heading_rows(text).into_iter().filter(|found| column_of(&found.row, Content::Label).is_some());
    with_label.min_by_key(|found| Reverse((known_columns(&found.row), found.row.width())))
}

impl Requests {
    pub fn one(request: Request) -> Self {
        Self::with_labels(vec![vec!["label".into()]], vec![request])
    }

    pub fn read(source: &Source) -> Result<Self, Error> {
        let mut requests = match (template::read(source)?, headings_of_table(&source.text)) {
            (Some((headings, rows)), _) => Self::with_labels(headings, rows),
            (None, Some(headings)) => Self::of_table(source, &headings)?,
            (None, None) => Self::of_list(source)?,
        };
        if requests.rows.is_empty() {
            return Err(Error::syntax(&source.name, "the file has no term to look up")
                .with_help("give one label a line, or a table with a column that is headed `label`"));
        }
        requests.warnings.extend(source.warning.clone());
        Ok(requests)
    }

    /// Warns of the rows that cannot be looked up, or that may be read wrongly.
    fn with_labels(headings: Vec<Vec<String>>, mut rows: Vec<Request>) -> Self {
        let width = headings.iter().map(Vec::len).max().unwrap_or(0);
        let mut warnings = Vec::new();
        for request in &rows {
            let Some(row) = &request.row else { continue };
            let problem = if request.label.is_empty() {
                "has no label of a class, and is left out"
            } else if row.cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
                "has cells to the right of the last heading, and may be shifted by a separator inside a text"
            } else {
                continue;
            };
            warnings.push(Warning::new(&row.file, row.line, format!("row {} {problem}", row.number)));
        }
        rows.retain(|request| !request.label.is_empty());
        Self { headings, rows, warnings }
    }

    fn of_table(
        source: &Source,
        &HeadingRow { delimiter, title_rows, .. }: &HeadingRow,
    ) -> Result<Self, Error> {
        let all = sheet::all_rows(source, delimiter)?;
        let Some((heading_row, rows)) = all.get(title_rows..).and_then(<[Row]>::split_first) else {
            return Ok(Self::with_labels(Vec::new(), Vec::new()));
        };
        let headings = heading_row.texts();
        let [label, text, parents, synonyms, definition] =
            HEADINGS.map(|(content, _)| column_of(heading_row, content));
        let each = rows.iter().map(|row| {
            let cell = |column: Option<Column>| row.cell(column?);
            let values = |column| {
                cell(column)
                    .into_iter()
                    .flat_map(|cell| cell.split(SEPARATORS))
                    .map(str::trim)
                    .filter(|value| !value.is_empty())
            };
            let expression = |column: Option<Column>, text| {
                Expression::new(cells::place(row.number, column.as_slice(), &headings), text)
            };
            Request {
                label: cell(label).unwrap_or_default().to_owned(),
                synonyms: values(synonyms).map(String::from).collect(),
                text: cell(text).map(String::from),
                parents: values(parents).map(|value| expression(parents, value)).collect(),
                definition: Vec::from_iter(cell(definition).map(|value| expression(definition, value))),
                row: Some(RequestRow::of(&source.name, row)),
            }
        });
        let rows = each.collect();
        let mut requests = Self::with_labels(vec![headings], rows);
        // With only one column, nothing tells a title from a term.
        if title_rows > 0 && heading_row.width() == 1 {
            let message = "the lines above this heading were taken for a title, and were not looked up";
            requests.warnings.push(Warning::new(&source.name, heading_row.lines.first, message));
        }
        Ok(requests)
    }

    /// A label may have commas in it, so only a tab or a known heading shows that the lines have several columns.
    fn of_list(source: &Source) -> Result<Self, Error> {
        // A label may well start as Turtle or KRSS do, with "base" or a bracket.
        if source.syntax().is_ok_and(|syntax| !matches!(syntax, Syntax::Turtle | Syntax::Krss))
            || source.text.starts_with("@prefix")
        {
            return Err(Error::syntax(&source.name, "this is an ontology, and no list or table of terms")
                .with_help("to compare two ontologies, use `dismatch check --against`"));
        }
        let mut rows = sheet::all_rows(source, b'\t')?;
        rows.retain(|row| {
            row.cells().any(|(_, cell)| !cell.starts_with('#') && cell.contains(|c| !",;| ".contains(c)))
        });
        let headed = heading_rows(&source.text).into_iter().find(|found| found.row.width() > 1);
        let in_columns = rows.iter().find(|row| row.cells().count() > 1).map(|row| row.lines.first);
        if let Some(line) = headed.map(|found| found.row.lines.first).or(in_columns) {
            return Err(Error::syntax(&source.name, "this table has no column of labels")
                .on_line(line)
                .with_help("give the column with the terms the heading `label`"));
        }
        let each = rows.iter().map(|row| {
            let label: String = row.cells().map(|(_, cell)| cell).collect();
            let place = RequestRow { cells: vec![label.clone()], ..RequestRow::of(&source.name, row) };
            Request { label, row: Some(place), ..Request::default() }
        });
        Ok(Self::with_labels(vec![vec!["label".into()]], each.collect()))
    }
}
