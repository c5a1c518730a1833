//! Tab-separated rows that a spreadsheet shows as text.

use std::io::{self, Write};

use crate::prose::one_line;

/// A cell on one line, with an apostrophe before what would be taken for a formula.
pub(crate) fn cell(text: &str) -> String {
    let text = one_line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

pub(crate) fn write<const N: usize>(
    out: &mut dyn Write,
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows = rows.into_iter().map(|row| row.iter().map(|text| cell(text)).collect());
    write_rows(out, [header.map(String::from).to_vec()].into_iter().chain(rows))
}

/// The cells are written as they are.
pub(crate) fn write_rows(out: &mut dyn Write, mut rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    // The rows are gathered first so that a failure to write keeps its kind, a closed pipe above all.
    let mut table = csv::WriterBuilder::new().delimiter(b'\t').from_writer(Vec::new());
    rows.try_for_each(|row| table.write_record(row))?;
    out.write_all(&table.into_inner().map_err(|cause| cause.into_error())?)
}
