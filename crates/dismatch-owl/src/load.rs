//! Reads files and follows their imports.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Base, Document};
use crate::files::{is_same_file, normalised};
use crate::imports::{Import, Resolver};
use crate::notes::{NoteKind, Wanted};
use crate::table::layout::{self, Layout, Recipe, TableOptions};
use crate::table::sheet::Sheet;
use crate::table::substitute::{Part, Presence, Substitution};
use crate::{Disk, Error, Files, NameKind, Ontology, Source, Warning, read, vocabulary};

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
    /// Meet an import that no catalog leads to with a file of the repository that has its IRI.
    pub search_for_imports: bool,
    /// Further properties that give labels, by IRI or OBO id. Beside `rdfs:label` they give exact synonyms.
    pub label_properties: Vec<String>,
    /// Further properties that give exact synonyms.
    pub synonym_properties: Vec<String>,
    /// Further properties that give text definitions.
    pub definition_properties: Vec<String>,
    /// Annotation properties of which no two classes may have the same value.
    pub identifier_properties: Vec<String>,
    /// Other ontologies, one a file. A check then asks which classes of the given files exist in those too.
    pub against: Vec<PathBuf>,
    /// Where tables are, and whether they take the place of the files that are generated from them.
    #[doc(hidden)]
    pub tables: TableOptions,
}

fn property_iri(name: &str) -> String {
    vocabulary::obo_iri(name.trim_matches(['<', '>'])).into_owned()
}

impl LoadOptions {
    fn wanted(&self) -> Wanted {
        let mut wanted = Wanted::new(self.logic_only);
        for (properties, kind) in [
            (&self.definition_properties, NoteKind::SpareDefinition),
            (&self.synonym_properties, NoteKind::Name(NameKind::ExactSynonym)),
            (&self.label_properties, NoteKind::SpareLabel),
        ] {
            properties.iter().for_each(|name| wanted.add(&property_iri(name), kind));
        }
        for (position, iri) in
            (0..=u16::MAX).zip(self.identifier_properties.iter().map(|name| property_iri(name)))
        {
            if wanted.kind(&iri).is_none() {
                wanted.add(&iri, NoteKind::Identifier(position));
            }
        }
        wanted
    }
}

/// The files of one ontology, as far as they have been read.
struct Loader<'a> {
    files: &'a dyn Files,
    wanted: Wanted,
    paths: Vec<PathBuf>,
    documents: Vec<Document>,
    /// The cells of each file that is a table. Its document is empty.
    sheets: Vec<Option<Sheet>>,
    /// The text of each file that cannot be read twice.
    kept: Vec<Option<Source>>,
    /// The file that was found for each import.
    found: FxHashMap<String, usize>,
}

impl Loader<'_> {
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

    fn document(&self, file: usize, source: &Source) -> Result<Document, Error> {
        if layout::is_named_as_table(&self.paths[file]) && source.syntax().is_err() {
            return Err(Sheet::unrecognised(source));
        }
        let mut document = read::document(source, self.wanted.clone(), self.base(file))?;
        if layout::says_it_is_generated(source.text()) {
            document.generated_from = Some("other files, as its first lines say".into());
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
            let source = kept.map_or_else(|| Source::open_in(self.files, &self.paths[file]), Ok)?;
            let sheet = Sheet::recognise(&source)?;
            let document = match sheet {
                Some(_) => Document::new(source.name(), self.wanted.clone(), Base::default()),
                None => self.document(file, &source)?,
            };
            Ok((document, sheet, (!self.files.exists(&self.paths[file])).then_some(source)))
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
    fn reached_from(&self, roots: &[usize], given: usize) -> Vec<Option<usize>> {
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
    fn add(&mut self, path: PathBuf) -> usize {
        self.paths.iter().position(|known| is_same_file(known, &path)).unwrap_or_else(|| {
            self.paths.push(path);
            self.paths.len() - 1
        })
    }

    /// Reads the files and all that they import. Returns the imports for which there is no file.
    fn read_all(&mut self, resolver: &mut Resolver<'_>, searches: bool) -> Result<Vec<Import>, Error> {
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

    /// For each file, how it is generated.
    fn recipes(&self, layout: &Layout<'_>) -> Vec<Option<Recipe>> {
        let each = self.paths.par_iter().zip(&self.sheets);
        each.map(|(path, sheet)| if sheet.is_some() { None } else { layout.recipe(path) }).collect()
    }

    /// Takes the imports out of `missing` that have not been built, and whose tables are there.
    fn unbuilt(
        &self,
        missing: &mut Vec<Import>,
        resolver: &Resolver<'_>,
        layout: &Layout<'_>,
        sides: &[Option<usize>],
    ) -> Vec<Part> {
        let mut parts = Vec::new();
        missing.retain(|import| {
            let Some(path) = resolver.expected(import).filter(|_| layout.options.replace_generated) else {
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

    /// Tables name entities by their labels, and what is not wanted has been dropped unbuilt.
    fn want_labels(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.wanted.logic_only) { self.read_from(0) } else { Ok(()) }
    }

    /// The first `given` files were asked for by name, and are read as they are.
    fn into_parts(
        self,
        recipes: Vec<Option<Recipe>>,
        sides: Vec<Option<usize>>,
        given: usize,
        options: &TableOptions,
    ) -> Vec<Part> {
        let files = self.paths.into_iter().zip(self.documents).zip(self.sheets).zip(recipes).zip(sides);
        let parts = files.enumerate().map(|(file, ((((path, mut document), sheet), recipe), side))| {
            let presence = if file < given { Presence::Given } else { Presence::Imported };
            if let Some(recipe) = &recipe {
                document.generated_from = Some(recipe.source.clone());
            }
            let recipe = recipe.filter(|recipe| {
                options.replace_generated && presence == Presence::Imported && recipe.is_at_hand()
            });
            Part { path, document, sheet, side, presence, recipe }
        });
        parts.collect()
    }
}

/// Makes the properties below wanted ones wanted too, and tells whether there are any. Files must then be read
/// again, because what is not wanted is dropped unbuilt.
fn inherit(wanted: &mut Wanted, documents: &[Document]) -> bool {
    let pairs = documents.iter().flat_map(|document| {
        document.subproperties.iter().map(|&(sub, sup)| (document.text(sub), document.text(sup)))
    });
    wanted.inherit(&pairs.collect::<Vec<_>>())
}

impl Ontology {
    /// Reads the files and their imports as one ontology.
    pub fn load(paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        Self::load_from(&Disk, paths, options)
    }

    /// As [`Ontology::load`], from somewhere other than the file system.
    pub fn load_from(files: &dyn Files, paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        let mut loader = Loader {
            files,
            wanted: options.wanted(),
            paths: Vec::new(),
            documents: Vec::new(),
            sheets: Vec::new(),
            kept: Vec::new(),
            found: FxHashMap::default(),
        };
        paths.iter().for_each(|path| _ = loader.add(normalised(path)));
        let given = loader.paths.len();
        let root = loader.paths.first().cloned().unwrap_or_default();
        let others: Vec<_> = options.against.iter().map(|path| loader.add(normalised(path))).collect();
        if let Some(&file) = others.iter().find(|&&file| file < given) {
            let name = loader.paths[file].display().to_string();
            return Err(Error::new(name, "an ontology cannot be compared against itself"));
        }
        let mut resolver = Resolver::new(files, &root, options.catalog.as_deref())?;
        let mut missing = loader.read_all(&mut resolver, options.search_for_imports)?;
        let layout = Layout { files, options: &options.tables };
        let sides = loader.reached_from(&others, given);
        let unbuilt = loader.unbuilt(&mut missing, &resolver, &layout, &sides);
        if let Some(first) = missing.first().filter(|_| !options.ignore_missing_imports) {
            return Err(resolver.error(first, &missing));
        }
        let recipes = loader.recipes(&layout);
        let has_tables =
            loader.sheets.iter().any(Option::is_some) || recipes.iter().flatten().any(Recipe::has_tables);
        if has_tables || !unbuilt.is_empty() {
            loader.want_labels()?;
        }
        if inherit(&mut loader.wanted, &loader.documents) {
            loader.read_from(0)?;
        }
        let wanted = loader.wanted.clone();
        let mut parts = loader.into_parts(recipes, sides, given, &options.tables);
        parts.extend(unbuilt);
        let read =
            Substitution { layout: &layout, wanted: &wanted, are_imports_missing: !missing.is_empty() }
                .run(parts)?;
        let (documents, sides) = read.documents.into_iter().unzip();

        let mut ontology = Self { thing_alias: options.thing_alias.clone(), ..Self::default() };
        ontology.import_help = (!missing.is_empty()).then(|| resolver.help(&missing));
        ontology.warnings = resolver.into_warnings();
        ontology.other_of_file = sides;
        ontology.generated = read.generated;
        ontology.consulted = read.consulted;
        ontology.identifier_properties =
            options.identifier_properties.iter().map(|name| property_iri(name)).collect();
        for import in missing {
            ontology.warnings.push(import.warning(format!("going on without the import {}", import.iri)));
            ontology.missing_imports.push(import.iri);
        }
        for (iri, flaw) in read.missing {
            if !options.ignore_missing_imports {
                return Err(flaw);
            }
            ontology.warnings.push(Warning::new(
                &root.display().to_string(),
                1,
                format!("going on without the import {iri}: {flaw}"),
            ));
            ontology.missing_imports.push(iri);
        }
        ontology.absorb(documents, read.given)?;
        Ok(ontology)
    }

    /// Reads one ontology from text. Its imports are listed as missing.
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        let source = Source::from_bytes(name, text.into())?;
        let mut wanted = Wanted::default();
        let mut documents = vec![read::document(&source, wanted.clone(), Base::default())?];
        if inherit(&mut wanted, &documents) {
            documents = vec![read::document(&source, wanted, Base::default())?];
        }
        let missing_imports = documents[0].imports.iter().map(|(iri, _)| iri.clone()).collect();
        let mut ontology = Self { missing_imports, ..Self::default() };
        ontology.absorb(documents, 1)?;
        Ok(ontology)
    }
}
