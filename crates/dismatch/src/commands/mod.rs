//! One file for each command.

pub(crate) mod check;
pub(crate) mod classify;
pub(crate) mod fix;
pub(crate) mod init;
pub(crate) mod lookup;
pub(crate) mod manuals;
pub(crate) mod solve;

use std::path::{Path, PathBuf};

use dismatch_owl::{Error, LoadOptions, Ontology, Source};

use crate::terminal;

/// Freeing a large ontology takes noticeable time.
fn kept_to_the_end<T>(large: T) -> &'static mut T {
    Box::leak(Box::new(large))
}

fn load(paths: &[PathBuf], options: &LoadOptions) -> Result<&'static mut Ontology, Error> {
    let spinner = terminal::spinner("Reading");
    let ontology = Ontology::load(paths, options)?;
    drop(spinner);
    terminal::warn(ontology.warnings());
    Ok(kept_to_the_end(ontology))
}

fn open(path: Option<&PathBuf>) -> Result<Option<Source>, Error> {
    path.map(|path| Source::open(path)).transpose()
}

fn check_one_standard_input<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Error> {
    match paths.into_iter().filter(|path| *path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Error::new("-", "standard input can stand for only one file")),
    }
}

fn files_of(ontology: &Ontology) -> impl Iterator<Item = PathBuf> {
    let parts = ontology.files().iter().map(|file| PathBuf::from(&file.name));
    parts.chain(ontology.consulted_files().iter().cloned())
}
