//! The rows of a table, as spreadsheets save them.

use csv::StringRecord;

use crate::cells::{self, Column};
use crate::document::Lines;
use crate::requests::RequestRow;
use crate::source::LineCounter;
use crate::{Error, Source, Warning};

pub(super) const DELIMITERS: [u8; 4] = *b"\t,;|";
/// The headings are sought in this many rows. Rows above them are a title.
const LEADING_ROWS: usize = 5;
/// A last row that is added to the text. It is swallowed where a quote is never closed.
const END: &str = "\u{0}";

/// The heading of the column that a DOSDP table has its classes in.
pub(super) const DEFINED_CLASS: &str = "defined_class";

/// A row that is not empty.
pub(crate) struct Row {
    /// As a spreadsheet counts, from 1.
    pub(super) number: u32,
    pub(super) lines: Lines,
    cells: StringRecord,
}

impl Row {
    /// Its text without the spaces around it, unless it is empty.
    pub(super) fn cell(&self, column: Column) -> Option<&str> {
        self.cells.get(column.index()).map(str::trim).filter(|text| !text.is_empty())
    }

    /// The cells that are not empty.
    pub(super) fn cells(&self) -> impl Iterator<Item = (Column, &str)> {
        (0..self.cells.len()).map(Column::new).filter_map(|column| Some((column, self.cell(column)?)))
    }

    /// How many cells it has, with the empty ones.
    pub(super) fn width(&self) -> usize {
        self.cells.len()
    }

    /// All cells as they are written.
    pub(super) fn texts(&self) -> Vec<String> {
        self.cells.iter().map(String::from).collect()
    }

    fn has(&self, text: &str) -> bool {
        self.cells().any(|(_, cell)| cell == text)
    }
}

impl RequestRow {
    pub(super) fn of(file: &str, row: &Row) -> Self {
        Self { file: file.to_owned(), line: row.lines.first, number: row.number, cells: row.texts() }
    }
}

pub(crate) enum Kind {
    /// A ROBOT template, with its row of template strings.
    Template(Row),
    /// A DOSDP table.
    Pattern,
}

pub(crate) struct Sheet {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) headings: Vec<String>,
    pub(super) rows: Vec<Row>,
    pub(super) warnings: Vec<Warning>,
}

pub(super) fn rows(text: &[u8], delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text);
    let mut lines = LineCounter::default();
    let mut breaks_in_cells = 0;
    let all = reader.into_records().map_while(Result::ok).map(move |cells| {
        // A record's position is before the blank lines above it.
        let offset = cells.position().map_or(0, |position| position.byte() as usize);
        let blank_lines = text[offset..].iter().take_while(|&&byte| byte == b'\n').count();
        let first = lines.line(text, offset + blank_lines);
        let breaks = memchr::memchr_iter(b'\n', cells.as_slice().as_bytes()).count() as u32;
        let number = first - breaks_in_cells;
        breaks_in_cells += breaks;
        Row { number, lines: Lines { first, last: first + breaks }, cells }
    });
    all.filter(|row| row.cells().next().is_some())
}

pub(super) fn all_rows(source: &Source, delimiter: u8) -> Result<Vec<Row>, Error> {
    let text = format!("{}\n{END}", source.text);
    let mut all: Vec<_> = rows(text.as_bytes(), delimiter).collect();
    check_quotes(&source.name, &all, delimiter)?;
    all.pop();
    Ok(all)
}

/// The position of the headings among a table's first rows.
fn position_of_headings(leading: &[Row]) -> Option<usize> {
    if let Some(headings) = leading.iter().position(|row| row.has(DEFINED_CLASS)) {
        return Some(headings);
    }
    let strings = (1..leading.len()).find(|&at| key_column(&leading[at]).is_some())?;
    // Below a title, the headings may be `ID` and `LABEL` too.
    let is_repeated =
        leading.get(strings + 1).is_some_and(|next| key_column(next) == key_column(&leading[strings]));
    Some(if is_repeated { strings } else { strings - 1 })
}

/// The delimiter that makes a table of a text, and the rows from its headings on.
fn table_rows(text: &str) -> Option<(u8, impl Iterator<Item = Row>)> {
    DELIMITERS.into_iter().find_map(|delimiter| {
        let mut all = rows(text.as_bytes(), delimiter);
        let leading: Vec<_> = all.by_ref().take(LEADING_ROWS).collect();
        let title_rows = position_of_headings(&leading)?;
        Some((delimiter, leading.into_iter().skip(title_rows).chain(all)))
    })
}

/// Where a row of template strings has `ID`, or else `LABEL`.
fn key_column(row: &Row) -> Option<Column> {
    let with = |text| row.cells().find(|cell| cell.1 == text).map(|cell| cell.0);
    with("ID").or_else(|| with("LABEL"))
}

pub(crate) fn is_table(source: &Source) -> bool {
    table_rows(&source.text).is_some()
}

impl Sheet {
    pub(crate) fn read(source: &Source) -> Result<Self, Error> {
        let text = format!("{}\n{END}", source.text);
        let (delimiter, all) = table_rows(&text).ok_or_else(|| Self::unrecognised(source))?;
        let mut all: Vec<_> = all.collect();
        check_quotes(&source.name, &all, delimiter)?;
        all.pop();
        let mut rows = all.into_iter();
        let headings = rows.next().ok_or_else(|| Self::unrecognised(source))?;
        let kind = if headings.has(DEFINED_CLASS) {
            Kind::Pattern
        } else {
            Kind::Template(rows.next().ok_or_else(|| Self::unrecognised(source))?)
        };
        let headings = headings.cells.iter().map(|heading| heading.trim().to_owned()).collect();
        let warnings = Vec::from_iter(source.warning.clone());
        let mut sheet = Self { name: source.name.clone(), kind, headings, rows: rows.collect(), warnings };
        sheet.warn_of_surplus_cells();
        Ok(sheet)
    }

    fn unrecognised(source: &Source) -> Error {
        Error::syntax(&source.name, "this is neither a ROBOT template nor a DOSDP table").with_help(
            "a template has `ID` or `LABEL` in the row below its headings, and a DOSDP table has the heading \
             `defined_class`; separate the cells by tabs, commas or semicolons",
        )
    }

    /// Cells beyond the last heading are a sign of a separator inside a text, which shifts the whole row.
    fn warn_of_surplus_cells(&mut self) {
        let width = self.headings.len();
        let is_too_long = |row: &&Row| row.cells.iter().skip(width).any(|cell| !cell.trim().is_empty());
        let mut too_long = self.rows.iter().filter(is_too_long);
        if let Some(first) = too_long.next() {
            let message = format!(
                "cells to the right of the last heading are not read, and the row may be shifted. Such rows: {}",
                too_long.count() + 1
            );
            self.warnings.push(Warning::new(&self.name, first.lines.first, message));
        }
    }

    pub(super) fn column(&self, heading: &str) -> Option<Column> {
        self.headings.iter().rposition(|known| known == heading).map(Column::new)
    }

    /// Moves an error to some cells of a row.
    pub(super) fn place(&self, row: &Row, columns: &[Column], error: Error) -> Error {
        let place = cells::place(row.number, columns, &self.headings);
        let placed = Error::new(&self.name, format!("{place}: {}", error.message()));
        let placed = placed.of_kind(error.kind()).on_line(row.lines.first);
        match error.help() {
            Some(help) => placed.with_help(help),
            None => placed,
        }
    }

    pub(super) fn error(&self, row: &Row, column: Column, message: impl Into<String>) -> Error {
        self.place(row, &[column], Error::syntax(&self.name, message))
    }
}

/// A quote that is not closed would hide the rows below it.
fn check_quotes(name: &str, rows: &[Row], delimiter: u8) -> Result<(), Error> {
    let holds_rows = |cell: &str| {
        cell.len() > END.len() && cell.ends_with(END)
            || delimiter == b'\t' && cell.contains('\n') && cell.matches('\t').count() > 1
    };
    for row in rows {
        let has_line_break = row.lines.last > row.lines.first;
        if has_line_break && let Some(column) = row.cells.iter().position(holds_rows) {
            let place = cells::place(row.number, &[Column::new(column)], &[]);
            let error = Error::syntax(name, format!("{place}: the quote that opens this cell is not closed"));
            return Err(error
                .on_line(row.lines.first)
                .with_help("close it, and double any quote inside the cell"));
        }
    }
    Ok(())
}
