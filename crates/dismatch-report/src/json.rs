//! JSON, and its schemas.

use std::io::{self, Write};

use dismatch_check::{Answer, LookupReport, Report, Solution};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;

pub(crate) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// The answer of `dismatch solve`.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "the fields are streamed, and only described here")]
struct SolveReport {
    /// The version of this format.
    schema: u32,
    /// No two are equivalent.
    solutions: Vec<Solution>,
    #[serde(flatten)]
    answer: Answer,
}

fn schema_of<T: JsonSchema>() -> String {
    let schema = SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<T>();
    format!("{:#}\n", schema.as_value())
}

/// The JSON Schema of a check's report.
pub fn check_schema() -> String {
    schema_of::<Report>()
}

/// The JSON Schema of the answer of `lookup`.
pub fn lookup_schema() -> String {
    schema_of::<LookupReport>()
}

/// The JSON Schema of the answer of `solve`.
pub fn solve_schema() -> String {
    schema_of::<SolveReport>()
}
