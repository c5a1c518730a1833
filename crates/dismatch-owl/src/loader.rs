//! Reads files and follows their imports.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Base, Document, inherit};
use crate::files::is_same_file;
use crate::imports::{Import, Resolver};
use crate::notes::{Extent, Wanted};
use crate::table::layout::{self, Layout, Recipe, Replacing};
use crate::table::sheet::{self, Sheet};
use crate::table::substitute::{Part, Presence, Substituted, Substitution};
use crate::table::{Side, UnknownNames};
use crate::{Error, Source, read};

/// The files of one ontology, as far as they have been read.
pub(crate) struct Loader<'a> {
    layout: &'a Layout<'a>,
    wanted: Wanted,
    pub(crate) paths: Vec<PathBuf>,
    documents: Vec<Document>,
    /// The cells of each file that is a table. Its document is empty.
    sheets: Vec<Option<Sheet>>,
    /// The text of each file that cannot be read twice.
    kept: Vec<Option<Source>>,
    /// The file that was found for each import.
    found: FxHashMap<String, usize>,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(layout: &'a Layout<'a>, wanted: Wanted) -> Self {
        Self {
            layout,
            wanted,
            paths: Vec::new(),
            documents: Vec::new(),
            sheets: Vec::new(),
            kept: Vec::new(),
            found: FxHashMap::default(),
        }
    }

    fn base(&self, file: usize) -> Base {
        const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
        let folder = self.paths[0].with_file_name("");
        let iri = |path: &Path| {
            let name = path.strip_prefix(&folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
            format!("file:///{}", utf8_percent_encode(name.trim_start_matches('/'), NOT_IN_PATH))
        };
        let is_other = file > 0;
        Base {
            own: is_other.then(|| iri(&self.paths[file])),
            first_by_name: is_other.then(|| iri(&self.paths[0])),
        }
    }

    /// The content decides. The name only does where that looks like both a table and an ontology, or like neither.
    fn is_table(&self, file: usize, source: &Source) -> bool {
        if layout::is_named_as_table(&self.paths[file]) {
            !read::is_ontology(source) || sheet::is_table(source)
        } else {
            !read::is_ontology(source) && sheet::is_table(source)
        }
    }

    fn document(&self, file: usize, source: &Source) -> Result<Document, Error> {
        let mut document = read::document(source, self.wanted.clone(), self.base(file))?;
        if layout::says_it_is_generated(source.text()) && !self.layout.is_edited(&self.paths[file]) {
            document.generated_from =
                Some(format!("other files (as its first lines say; {})", layout::OVERRIDE));
        }
        Ok(document)
    }

    /// Reads the files from this position on, in place of any that were read.
    fn read_from(&mut self, first: usize) -> Result<(), Error> {
        self.documents.truncate(first);
        self.sheets.truncate(first);
        let kept = self.kept.split_off(first).into_iter().chain(std::iter::repeat_with(|| None));
        let waiting: Vec<_> = (first..self.paths.len()).zip(kept).collect();
        let read = waiting.into_par_iter().map(|(file, kept)| {
            let source = kept.map_or_else(|| Source::open_in(self.layout.files, &self.paths[file]), Ok)?;
            let sheet = self.is_table(file, &source).then(|| Sheet::read(&source)).transpose()?;
            let document = match sheet {
                Some(_) => Document::new(source.name(), self.wanted.clone(), Base::default()),
                None => self.document(file, &source)?,
            };
            Ok((document, sheet, (!self.layout.files.exists(&self.paths[file])).then_some(source)))
        });
        for result in read.collect::<Vec<Result<_, Error>>>() {
            let (document, sheet, kept) = result?;
            self.sheets.push(sheet);
            self.documents.push(document);
            self.kept.push(kept);
        }
        Ok(())
    }

    fn provides(&self, iri: &str) -> bool {
        self.documents.iter().any(|document| document.identities.iter().any(|identity| identity == iri))
    }

    /// For each file, the first of these files that it is, or that leads to it. The given files are never reached.
    pub(crate) fn reached_from(&self, roots: &[usize], given: usize) -> Vec<Option<usize>> {
        let mut sources = vec![None; self.documents.len()];
        for (position, &root) in roots.iter().enumerate() {
            let mut todo = vec![root];
            while let Some(file) = todo.pop() {
                if file >= given && sources[file].is_none() {
                    sources[file] = Some(position);
                    todo.extend(self.documents[file].imports.iter().filter_map(|(iri, _)| {
                        let provider =
                            || self.documents.iter().position(|document| document.identities.contains(iri));
                        self.found.get(iri).copied().or_else(provider)
                    }));
                }
            }
        }
        sources
    }

    fn add_import(&mut self, import: &Import, path: PathBuf) {
        let file = self.add(path);
        self.found.insert(import.iri.clone(), file);
    }

    /// Returns its position.
    pub(crate) fn add(&mut self, path: PathBuf) -> usize {
        self.paths.iter().position(|known| is_same_file(known, &path)).unwrap_or_else(|| {
            self.paths.push(path);
            self.paths.len() - 1
        })
    }

    /// Reads the files and all that they import. Returns the imports for which there is no file.
    pub(crate) fn read_all(
        &mut self,
        resolver: &mut Resolver<'_>,
        searches: bool,
    ) -> Result<Vec<Import>, Error> {
        let mut unmapped = Vec::new();
        let mut missing = Vec::new();
        let mut met = FxHashSet::default();
        while self.documents.len() < self.paths.len() {
            let first = self.documents.len();
            self.read_from(first)?;
            let written =
                self.documents.iter().zip(&self.paths).skip(first).flat_map(|(document, importer)| {
                    document.imports.iter().map(|(iri, line)| Import {
                        iri: iri.clone(),
                        importer: importer.clone(),
                        line: *line,
                    })
                });
            for import in written.filter(|import| !self.provides(&import.iri)).collect::<Vec<_>>() {
                match resolver.mapped(&import)? {
                    Some(path) => self.add_import(&import, path),
                    None => unmapped.push(import),
                }
            }
            // A search comes last, since a file that a catalog leads to may have the IRI.
            if self.documents.len() == self.paths.len() {
                unmapped.retain(|import| !self.provides(&import.iri) && met.insert(import.iri.clone()));
                for import in std::mem::take(&mut unmapped) {
                    match searches.then(|| resolver.search(&import)).flatten() {
                        Some(path) => self.add_import(&import, path),
                        None => missing.push(import),
                    }
                }
            }
        }
        missing.retain(|import| !self.provides(&import.iri));
        Ok(missing)
    }

    /// Takes the imports out of `missing` that have not been built, and whose tables are there.
    pub(crate) fn unbuilt(
        &self,
        missing: &mut Vec<Import>,
        resolver: &Resolver<'_>,
        sides: &[Side],
    ) -> Vec<Part> {
        let layout = self.layout;
        let mut parts = Vec::new();
        missing.retain(|import| {
            let Some(path) =
                resolver.expected(import).filter(|_| layout.options.replacing != Replacing::None)
            else {
                return true;
            };
            let Some(recipe) = layout.recipe(&path).filter(Recipe::has_tables) else { return true };
            let mut document =
                Document::new(&path.display().to_string(), self.wanted.clone(), Base::default());
            document.identities.push(import.iri.clone());
            let side =
                self.paths.iter().position(|path| *path == import.importer).and_then(|file| sides[file]);
            parts.push(Part {
                path,
                document,
                sheet: None,
                side,
                presence: Presence::Unbuilt,
                recipe: Some(recipe),
            });
            false
        });
        parts
    }

    /// Reads what is still lacking, and then the tables. The first `given` files were asked for by name, and never
    /// give way to tables.
    pub(crate) fn finish(
        mut self,
        given: usize,
        sides: Vec<Side>,
        unbuilt: Vec<Part>,
        missing: &[Import],
    ) -> Result<Substituted, Error> {
        let layout = self.layout;
        let recipe = |(path, sheet): (&PathBuf, &Option<Sheet>)| {
            if sheet.is_some() { None } else { layout.recipe(path) }
        };
        let recipes: Vec<_> = self.paths.par_iter().zip(&self.sheets).map(recipe).collect();
        let has_tables = self.sheets.iter().any(Option::is_some)
            || recipes.iter().flatten().any(Recipe::has_tables)
            || !unbuilt.is_empty();
        // Cells name entities by their labels, and what is not wanted has been dropped unbuilt.
        if has_tables && self.wanted.extent == Extent::Logic {
            self.wanted.extent = Extent::Whole;
            self.read_from(0)?;
        }
        if inherit(&mut self.wanted, &self.documents) {
            self.read_from(0)?;
        }
        let mut parts = Vec::new();
        let contents = self.documents.into_iter().zip(self.sheets);
        for (file, ((mut document, sheet), recipe)) in contents.zip(recipes).enumerate() {
            let presence = if file < given { Presence::Given } else { Presence::Imported };
            if let Some(recipe) = &recipe {
                document.generated_from = Some(recipe.source.clone());
            }
            let may_give_way = layout.options.replacing == Replacing::All && presence == Presence::Imported;
            let recipe = recipe.filter(|recipe| may_give_way && recipe.is_at_hand());
            parts.push(Part {
                path: self.paths[file].clone(),
                document,
                sheet,
                side: sides[file],
                presence,
                recipe,
            });
        }
        parts.extend(unbuilt);
        let unknown_names =
            if missing.is_empty() { UnknownNames::AreErrors } else { UnknownNames::GetStandIns };
        Substitution { layout, wanted: self.wanted, unknown_names }.run(parts)
    }
}
