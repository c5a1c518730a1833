//! Which cells of a table say what, so that a curator can be sent to them.

use dismatch_el::id_type;

id_type! {
    /// A column of a table.
    pub Column
}

impl Column {
    /// As a spreadsheet names it: A to Z, then AA.
    fn letters(self) -> String {
        let letter = char::from(b'A' + (self.index() % 26) as u8);
        match self.index() / 26 {
            0 => letter.to_string(),
            before => format!("{}{letter}", Self::new(before - 1).letters()),
        }
    }
}

/// What a cell has to do with an entity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mention {
    /// It says that its row is about the entity.
    Subject,
    /// It refers to the entity by an id or an IRI.
    ByIdentifier,
    /// It refers to the entity by its label.
    ByLabel,
    /// The pattern that its row is filled into names the entity.
    InPattern,
    /// It gives the entity a label.
    Label,
    /// It gives the entity this synonym.
    Synonym(Box<str>),
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) line: u32,
    /// A text that a pattern makes may come from no one column.
    pub(crate) column: Option<Column>,
    pub(crate) iri: Box<str>,
    pub(crate) mention: Mention,
}

/// What is kept of a table once it has been read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    pub(crate) headings: Vec<String>,
    /// The file of a DOSDP table's pattern.
    pub(crate) pattern: Option<String>,
    /// The first line and the number of each row. They differ below a cell with a line break.
    pub(crate) rows: Vec<(u32, u32)>,
    pub(crate) mentions: Vec<Cell>,
}

/// As in `row 3, column C ('Parent')`.
pub(crate) fn place(row: u32, columns: &[Column], headings: &[String]) -> String {
    let named = columns.iter().map(|column| match headings.get(column.index()) {
        Some(heading) if !heading.is_empty() => format!("{} ('{heading}')", column.letters()),
        _ => column.letters(),
    });
    match &named.collect::<Vec<_>>()[..] {
        [] => format!("row {row}"),
        [only] => format!("row {row}, column {only}"),
        [others @ .., last] => format!("row {row}, columns {} and {last}", others.join(", ")),
    }
}

impl Cells {
    pub(crate) fn row(&self, line: u32) -> u32 {
        self.rows.binary_search_by_key(&line, |row| row.0).map_or(line, |at| self.rows[at].1)
    }

    pub(crate) fn place(&self, line: u32, columns: &[Column]) -> String {
        place(self.row(line), columns, &self.headings)
    }
}

#[cfg(test)]
mod tests {
    use super::Column;

    #[test]
    fn columns_are_lettered_as_in_a_spreadsheet() {
        let letters = [0, 25, 26, 701, 702].map(|index| Column::new(index).letters());
        assert_eq!(letters, ["A", "Z", "AA", "ZZ", "AAA"]);
    }
}
