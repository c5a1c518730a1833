//! Prints a line of JSON for each term, with the classes that it resembles. `fit/fit_lookup.py` reads them.
//!
//! usage: resemblances ONTOLOGY TERMS

use std::io::Write;
use std::path::PathBuf;

use dismatch_check::{Budget, Session};
use dismatch_owl::{LoadOptions, Ontology, Requests, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [ontology, terms] = &Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from))[..] else {
        return Err("usage: resemblances ONTOLOGY TERMS".into());
    };
    let mut options = LoadOptions::default();
    options.ignore_missing_imports = true;
    let mut ontology = Ontology::load(std::slice::from_ref(ontology), &options)?;
    let requests = ontology.add_requests(&Requests::read(&Source::open(terms)?)?.rows)?;
    let session = Session::new(ontology, &Budget::default())?;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for example in session.lookup_examples(&requests) {
        writeln!(out, "{}", serde_json::to_string(&example)?)?;
    }
    Ok(out.flush()?)
}
