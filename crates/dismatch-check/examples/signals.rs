//! Prints a line of JSON for each pair that a search compares. `fit/fit.py` reads them.
//!
//! usage: signals ONTOLOGY [OTHER [VOCABULARY]]

use std::io::Write;
use std::path::PathBuf;

use dismatch_check::{Budget, Session};
use dismatch_owl::{LoadOptions, Ontology};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let mut options = LoadOptions::default();
    let (first, others) = paths.split_at_checked(1).ok_or("usage: signals ONTOLOGY [OTHER [VOCABULARY]]")?;
    options.ignore_missing_imports = true;
    options.against.extend(others.first().cloned());
    options.vocabularies.extend(others.get(1).cloned());
    let session = Session::new(Ontology::load(first, &options)?, &Budget::default())?;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for example in session.examples() {
        writeln!(out, "{}", serde_json::to_string(&example)?)?;
    }
    Ok(out.flush()?)
}
