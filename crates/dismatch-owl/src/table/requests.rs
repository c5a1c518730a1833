//! A file of requested terms: a list of labels, a table with a label column, or a ROBOT template.

use super::robot::requests as template;
use super::sheet::{self, DELIMITERS, Row};
use crate::cells::{self, Column};
use crate::requests::{Expression, Request, RequestRow};
use crate::{Error, Source, Warning};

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

/// The delimiter, and the position of the headings among the rows.
fn find_headings(text: &str) -> Option<(u8, usize)> {
    let mut best = None;
    for delimiter in DELIMITERS {
        let leading: Vec<_> = sheet::rows(text.as_bytes(), delimiter).take(LEADING_ROWS).collect();
        for (position, row) in
            leading.iter().enumerate().filter(|(_, row)| column_of(row, Content::Label).is_some())
        {
            // In a list, a later line such as "name" or "term" is one of the terms.
            let is_a_term = position > 0
                && row.width() == 1
                && !row.cells().any(|(_, cell)| cell.eq_ignore_ascii_case("label"));
            let fit = (known_columns(row), row.width());
            if !is_a_term && best.is_none_or(|(other, _)| fit > other) {
                best = Some((fit, (delimiter, position)));
            }
        }
    }
    best.map(|(_, place)| place)
}

impl Requests {
    pub fn one(request: Request) -> Self {
        Self::with_labels(vec![vec!["label".into()]], vec![request])
    }

    pub fn read(source: &Source) -> Result<Self, Error> {
        let mut requests = match (template::read(source)?, find_headings(&source.text)) {
            (Some((headings, rows)), _) => Self::with_labels(headings, rows),
            (None, Some((delimiter, title_rows))) => Self::of_table(source, delimiter, title_rows)?,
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

    fn of_table(source: &Source, delimiter: u8, title_rows: usize) -> Result<Self, Error> {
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
        Ok(Self::with_labels(vec![headings], rows))
    }

    /// A label may have commas in it, so only a tab or a known heading shows that the lines have several columns.
    fn of_list(source: &Source) -> Result<Self, Error> {
        let mut rows = sheet::all_rows(source, b'\t')?;
        rows.retain(|row| {
            row.cells().any(|(_, cell)| !cell.starts_with('#') && cell.contains(|c| !",;| ".contains(c)))
        });
        let leading = DELIMITERS
            .into_iter()
            .flat_map(|delimiter| sheet::rows(source.text.as_bytes(), delimiter).take(LEADING_ROWS));
        let mut headed = leading.filter(|row| row.width() > 1 && known_columns(row) > 0);
        let in_columns = rows.iter().find(|row| row.cells().count() > 1).map(|row| row.lines.first);
        if let Some(line) = headed.next().map(|row| row.lines.first).or(in_columns) {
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
