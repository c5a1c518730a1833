//! Prints a line of JSON for each definition that is ranked for the listed classes. `fit/fit_definitions.py` reads them.
//!
//! usage: clues ONTOLOGY CLASSES

use std::io::Write;
use std::path::PathBuf;

use dismatch_check::{Budget, Session};
use dismatch_owl::{LoadOptions, Names, Ontology, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [ontology, classes] = &Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from))[..] else {
        return Err("usage: clues ONTOLOGY CLASSES".into());
    };
    let session = Session::new(
        Ontology::load(std::slice::from_ref(ontology), &LoadOptions::default())?,
        &Budget::default(),
    )?;
    let classes = Names::of(session.ontology()).variables(&Source::open(classes)?)?;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for example in session.definition_examples(&classes) {
        writeln!(out, "{}", serde_json::to_string(&example)?)?;
    }
    Ok(out.flush()?)
}
