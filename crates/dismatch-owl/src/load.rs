//! Reads files and follows their imports.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::catalog::{Catalog, Target, local_path};
use crate::document::Document;
use crate::{Error, ErrorKind, Ontology, Source, Warning, limits, read, vocabulary};

const CATALOG_NAME: &str = "catalog-v001.xml";

/// Where files come from.
pub trait Files: Sync {
    /// A file's bytes.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is such a file.
    fn exists(&self, path: &Path) -> bool;
}

/// The file system, with `-` for standard input.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let too_large = || {
            let message = format!("it is larger than the limit of {} bytes", limits::FILE_SIZE);
            io::Error::new(io::ErrorKind::FileTooLarge, message)
        };
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin().take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
        } else {
            let file = std::fs::File::open(path)?;
            let size = Some(file.metadata()?.len())
                .filter(|&size| size <= limits::FILE_SIZE)
                .ok_or_else(too_large)?;
            bytes.reserve_exact(size as usize + 1);
            file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
        }
        if bytes.len() as u64 > limits::FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
    }

    fn exists(&self, path: &Path) -> bool {
        path.is_file()
    }
}

/// How to load.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// A catalog to consult before each given file's own `catalog-v001.xml`.
    pub catalog: Option<PathBuf>,
    /// Warn of an import that cannot be found, and go on.
    pub ignore_missing_imports: bool,
    /// Skip labels, synonyms and text definitions.
    pub logic_only: bool,
    /// A class that stands for owl:Thing, by IRI or short name.
    pub thing_alias: Option<String>,
}

/// An import that no file was found for so far.
struct Unresolved {
    iri: String,
    importer: usize,
    line: u32,
    mapped: Option<Target>,
}

impl Ontology {
    /// Reads the files and their imports as one ontology.
    pub fn load(paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        Self::load_from(&Disk, paths, options)
    }

    /// As [`Ontology::load`], from somewhere other than the file system.
    pub fn load_from(files: &dyn Files, paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        let mut seen = FxHashSet::default();
        let mut paths: Vec<_> =
            paths.iter().map(|path| normalised(path)).filter(|path| seen.insert(path.clone())).collect();
        let given = paths.len();
        let mut catalog = Catalog::default();
        if let Some(path) = &options.catalog {
            catalog.add(files, path)?;
        }
        let mut documents: Vec<Document> = Vec::new();
        let mut unresolved = Vec::new();
        while documents.len() < paths.len() {
            let first = documents.len();
            let read = paths[first..]
                .par_iter()
                .map(|path| read::document(&Source::open_in(files, path)?, options.logic_only));
            documents.extend(read.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?);
            for (importer, document) in documents.iter().enumerate().skip(first) {
                let beside = paths[importer].with_file_name(CATALOG_NAME);
                if !document.imports.is_empty() && files.exists(&beside) {
                    catalog.add(files, &beside)?;
                }
                for (iri, line) in document.imports.iter().filter(|(iri, _)| !provides(&documents, iri)) {
                    let direct = || {
                        local_path(iri).map(|path| {
                            Target::File(normalised(&paths[importer].with_file_name("").join(path)))
                        })
                    };
                    match catalog.resolve(iri).or_else(direct) {
                        Some(Target::File(path)) if files.exists(&path) => {
                            paths.extend(seen.insert(path.clone()).then_some(path))
                        }
                        mapped => {
                            unresolved.push(Unresolved { iri: iri.clone(), importer, line: *line, mapped })
                        }
                    }
                }
            }
        }
        let mut ontology = Self { thing_alias: options.thing_alias.clone(), ..Self::default() };
        for import in unresolved.into_iter().filter(|import| !provides(&documents, &import.iri)) {
            let file = &documents[import.importer].name;
            if !options.ignore_missing_imports {
                return Err(import.error(file, &paths[0]));
            }
            if !ontology.missing_imports.contains(&import.iri) {
                ontology.warnings.push(Warning::new(
                    file,
                    import.line,
                    format!("going on without the import {}", import.iri),
                ));
                ontology.missing_imports.push(import.iri);
            }
        }
        ontology.absorb(documents, given)?;
        Ok(ontology)
    }

    /// Reads one ontology from text. Its imports are listed as missing.
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        let document = read::document(&Source::from_bytes(name, text.into())?, false)?;
        let missing_imports = document.imports.iter().map(|(iri, _)| iri.clone()).collect();
        let mut ontology = Self { missing_imports, ..Self::default() };
        ontology.absorb(vec![document], 1)?;
        Ok(ontology)
    }
}

fn provides(documents: &[Document], iri: &str) -> bool {
    documents.iter().any(|document| document.identities.iter().any(|identity| identity == iri))
}

impl Unresolved {
    fn error(&self, file: &str, root: &Path) -> Error {
        let cause = match &self.mapped {
            Some(Target::File(path)) => format!("it is mapped to {}, which does not exist", path.display()),
            Some(Target::Remote(url)) => {
                format!("the catalog maps it to {url}, and nothing is ever downloaded")
            }
            None => "no catalog maps it to a file, and nothing is ever downloaded".to_owned(),
        };
        let help = format!(
            "save the file and add this line to {}, or pass --ignore-missing-imports:\n<uri name=\"{}\" uri=\"imports/{}\"/>",
            root.with_file_name(CATALOG_NAME).display(),
            quick_xml::escape::escape(&self.iri),
            quick_xml::escape::escape(vocabulary::short_name(&self.iri)),
        );
        Error::new(file, format!("cannot find the import {}: {cause}", self.iri))
            .of_kind(ErrorKind::MissingImport)
            .on_line(self.line)
            .with_help(help)
    }
}

/// Removes `.` and `..` where that can be done without looking at the disk.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() && !result.is_symlink() => _ = result.pop(),
            other => result.push(other),
        }
    }
    if result.as_os_str().is_empty() { path.to_owned() } else { result }
}
