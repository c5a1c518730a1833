//! Finds the file for each import, and says what to do about those that have none.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::catalog::{Catalog, Target, local_path};
use crate::files::{absolute, beside};
use crate::survey::{self, Header};
use crate::{Disk, Error, ErrorKind, Files, Warning, vocabulary};

const CATALOG_NAME: &str = "catalog-v001.xml";
/// Outside a repository, files are sought this far below the first one's folder.
const DEPTH_WITHOUT_REPOSITORY: usize = 1;

/// An import, and where it is written.
#[derive(Clone)]
pub(crate) struct Import {
    pub(crate) iri: String,
    pub(crate) importer: PathBuf,
    pub(crate) line: u32,
}

pub(crate) struct Resolver<'a> {
    files: &'a dyn Files,
    /// The first file that was given.
    root: &'a Path,
    catalog: Catalog,
    nearby: Option<Vec<(PathBuf, Header)>>,
    /// What was found by its IRI, with no catalog entry.
    uncatalogued: Vec<(Import, PathBuf)>,
    warnings: Vec<Warning>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(files: &'a dyn Files, root: &'a Path, catalog: Option<&Path>) -> Result<Self, Error> {
        let mut resolver = Self {
            files,
            root,
            catalog: Catalog::default(),
            nearby: None,
            uncatalogued: Vec::new(),
            warnings: Vec::new(),
        };
        catalog.map_or(Ok(()), |path| resolver.catalog.add(files, path)).map(|()| resolver)
    }

    /// The file that a catalog or a path leads to.
    pub(crate) fn mapped(&mut self, import: &Import) -> Result<Option<PathBuf>, Error> {
        let catalog = import.importer.with_file_name(CATALOG_NAME);
        if self.files.exists(&catalog) {
            self.catalog.add(self.files, &catalog)?;
        }
        let mapped = self.expected(import);
        let direct = local_path(&import.iri).map(|path| beside(&import.importer, path));
        // In RDF without a base, a relative path has become one from the first file's folder.
        let rebased =
            import.iri.strip_prefix("file:///").and_then(local_path).map(|path| beside(self.root, path));
        Ok([mapped, direct, rebased].into_iter().flatten().find(|path| self.files.exists(path)))
    }

    /// Where a catalog expects the file of an import, whether or not it is there.
    pub(crate) fn expected(&self, import: &Import) -> Option<PathBuf> {
        if let Some(Target::File(path)) = self.catalog.resolve(&import.iri) { Some(path) } else { None }
    }

    /// The nearest file of the repository that has the import's IRI.
    pub(crate) fn search(&mut self, import: &Import) -> Option<PathBuf> {
        let files = self.files;
        let folder = self.root.with_file_name("");
        let nearby = self.nearby.get_or_insert_with(|| {
            let (top, depth) = survey::repository_top(&folder)
                .map_or((folder, DEPTH_WITHOUT_REPOSITORY), |top| (top, usize::MAX));
            let paths = [survey::ontology_files(&top, depth), files.unlisted()].concat();
            paths.par_iter().map(|path| (path.clone(), Header::identifying(files, path))).collect()
        });
        let importer = absolute(&import.importer);
        let fitting = nearby.iter().filter_map(|(path, header)| {
            let fit = header.fit(&import.iri)?;
            let real = absolute(path);
            let shared = real.components().zip(importer.components()).take_while(|(a, b)| a == b).count();
            let is_other_syntax = path.extension() != import.importer.extension();
            (real != importer)
                .then_some(((fit, Reverse(shared), real.components().count(), is_other_syntax), path))
        });
        let found = fitting.min()?.1.clone();
        match self.catalog.resolve(&import.iri) {
            Some(Target::File(stale)) => self.warnings.push(import.warning(format!(
                "the catalog maps {} to {}, which does not exist; {} has that IRI and is used instead",
                import.iri,
                stale.display(),
                found.display()
            ))),
            _ => self.uncatalogued.push((import.clone(), found.clone())),
        }
        Some(found)
    }

    pub(crate) fn into_warnings(mut self) -> Vec<Warning> {
        if let Some((import, path)) = self.uncatalogued.first() {
            let others = match self.uncatalogued.len() - 1 {
                0 => String::new(),
                more => format!(", and so it is for {more} more imports"),
            };
            let message = format!(
                "no catalog maps {} to a file; {} has that IRI and is used{others}",
                import.iri,
                path.display()
            );
            self.warnings.push(import.warning(message));
        }
        self.warnings
    }

    pub(crate) fn error(&self, first: &Import, missing: &[Import]) -> Error {
        let cause = match self.catalog.resolve(&first.iri) {
            Some(Target::File(path)) => format!("it is mapped to {}, which does not exist", path.display()),
            Some(Target::Remote(url)) => {
                format!("the catalog maps it to {url}, and nothing is ever downloaded")
            }
            None if local_path(&first.iri).is_some() => "there is no such file".to_owned(),
            None => "no catalog maps it to a file, and nothing is ever downloaded".to_owned(),
        };
        let others =
            if missing.len() > 1 { format!(" (and {} more)", missing.len() - 1) } else { String::new() };
        Error::new(first.file(), format!("cannot find the import {}{others}: {cause}", first.iri))
            .of_kind(ErrorKind::MissingImport)
            .on_line(first.line)
            .with_help(format!("pass --ignore-missing-imports to go on without, or {}", self.help(missing)))
    }

    /// The commands that download the imports, and the catalog lines that are still needed then.
    pub(crate) fn help(&self, missing: &[Import]) -> String {
        let mut commands = Vec::new();
        let mut lines = Vec::new();
        let mut taken = Vec::new();
        for Import { iri, .. } in missing {
            let target = self.catalog.resolve(iri);
            let url = if let Some(Target::Remote(url)) = &target { url } else { iri };
            let path = match &target {
                Some(Target::File(path)) => path.clone(),
                _ => {
                    let name = free_name(iri, &mut taken);
                    lines.push(format!(
                        "<uri name=\"{}\" uri=\"imports/{name}\"/>",
                        quick_xml::escape::escape(iri)
                    ));
                    self.root.with_file_name("imports").join(name)
                }
            };
            let path = path.display().to_string();
            commands.push(
                if ["http://", "https://", "ftp://"].iter().any(|scheme| url.starts_with(scheme)) {
                    format!(
                        "curl --fail --location --create-dirs --output {} {}",
                        shell_word(&path),
                        shell_word(url)
                    )
                } else {
                    format!("# put {iri} at {path}")
                },
            );
        }
        let catalog = self.root.with_file_name(CATALOG_NAME);
        let place = if self.files.exists(&catalog) {
            format!("then add this to {}, in place of any line for the same IRI:", catalog.display())
        } else {
            format!(
                "then create {}, with this inside <catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">:",
                catalog.display()
            )
        };
        let steps = commands.into_iter().chain((!lines.is_empty()).then_some(place)).chain(lines);
        steps.fold("get the files:".to_owned(), |help, step| format!("{help}\n{}", step.replace('\n', " ")))
    }
}

/// The files that a catalog or a path leads to, for these imports of a file.
pub fn catalogued_imports(importer: &Path, iris: &[String]) -> Vec<PathBuf> {
    let Ok(mut resolver) = Resolver::new(&Disk, importer, None) else { return Vec::new() };
    let imports = iris.iter().map(|iri| Import { iri: iri.clone(), importer: importer.to_owned(), line: 1 });
    imports.filter_map(|import| resolver.mapped(&import).ok().flatten()).collect()
}

impl Import {
    fn file(&self) -> String {
        if self.importer == Path::new("-") { "<stdin>".into() } else { self.importer.display().to_string() }
    }

    pub(crate) fn warning(&self, message: String) -> Warning {
        Warning::new(&self.file(), self.line, message)
    }
}

/// A plain file name for an IRI.
fn free_name(iri: &str, taken: &mut Vec<String>) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    let name = vocabulary::short_name(iri).replace(|c| !is_plain(c), "_");
    let name = if survey::is_ontology_file(name.as_ref()) { name } else { format!("{name}.owl") };
    let mut choices = std::iter::once(name.clone()).chain((2..).map(|number| format!("{number}-{name}")));
    taken.extend(choices.find(|choice| !taken.contains(choice)));
    taken.last().cloned().unwrap_or(name)
}

fn shell_word(text: &str) -> String {
    shlex::try_quote(text).unwrap_or_default().into_owned()
}
