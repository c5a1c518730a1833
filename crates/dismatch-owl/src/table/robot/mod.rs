//! ROBOT templates, as <https://robot.obolibrary.org/template> describes them.

mod columns;
mod logic;
pub(super) mod requests;
mod rows;

use self::rows::Reader;
use super::sheet::Row;
use super::writer::{Writer, Written};
use crate::Error;

/// Only the ids, kinds and labels of the rows, which cells of any table may then use.
pub(super) fn read_names(writer: Writer<'_>, strings: &Row) -> Result<Written, Error> {
    let templates = columns::templates(writer.sheet, strings)?;
    let mut reader = Reader::new(writer, strings, &templates);
    for row in &reader.writer.sheet.rows {
        reader.introduce(row);
    }
    Ok(reader.writer.finish(std::iter::empty(), None))
}

/// `strings` is the row of template strings.
pub(super) fn read(writer: Writer<'_>, strings: &Row) -> Result<Written, Error> {
    let sheet = writer.sheet;
    let templates = columns::templates(sheet, strings)?;
    let mut reader = Reader::new(writer, strings, &templates);
    reader.warn_of_unknown_properties();
    let key = reader.key_column();
    let (filled, empty): (Vec<_>, Vec<_>) = sheet.rows.iter().partition(|row| row.cell(key).is_some());
    reader.writer.skip(&empty, key);
    for row in filled {
        let subject = reader.subject(row)?;
        reader.annotate(subject);
        logic::read(&mut reader, subject)?;
    }
    Ok(reader.writer.finish(std::iter::once(strings).chain(&sheet.rows), None))
}
