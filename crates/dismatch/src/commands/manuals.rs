//! The commands that describe the program: `explain`, `schema`, `completions` and `man`.

use std::path::Path;

use clap::CommandFactory;
use dismatch_check::Rule;
use dismatch_owl::Error;

use crate::arguments::Arguments;
use crate::arguments::values::SchemaOf;
use crate::{Exit, output};

fn print(text: &str) -> Result<Exit, Error> {
    output::write_text(None, text).map(|()| Exit::Success)
}

pub(crate) fn explain(rule: Option<Rule>) -> Result<Exit, Error> {
    let heading =
        |rule: Rule| format!("{} ({})\n    {}\n", rule.name(), rule.severity().name(), rule.summary());
    print(&match rule {
        Some(rule) => format!("{}\n{}\n\n{}\n", heading(rule), rule.details(), rule.advice()),
        None => Rule::ALL.iter().copied().map(heading).collect(),
    })
}

pub(crate) fn schema(command: SchemaOf) -> Result<Exit, Error> {
    print(&match command {
        SchemaOf::Check => dismatch_report::check_schema(),
        SchemaOf::Lookup => dismatch_report::lookup_schema(),
        SchemaOf::Solve => dismatch_report::solve_schema(),
    })
}

pub(crate) fn completions(shell: clap_complete::Shell) -> Result<Exit, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "dismatch", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub(crate) fn man_pages(directory: &Path) -> Result<Exit, Error> {
    let written = std::fs::create_dir_all(directory)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), directory));
    written
        .map(|()| Exit::Success)
        .map_err(|cause| Error::new(directory.display().to_string(), format!("cannot write: {cause}")))
}
