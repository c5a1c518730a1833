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
    // The rows are gathered first so that a failure to write keeps its kind, a closed pipe above all.
    let mut table = csv::WriterBuilder::new().delimiter(b'\t').from_writer(Vec::new());
    table.write_record(header)?;
    rows.into_iter().try_for_each(|row| table.write_record(row.iter().map(|text| cell(text))))?;
    out.write_all(&table.into_inner().map_err(|cause| cause.into_error())?)
}
