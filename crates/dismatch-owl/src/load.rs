//! Loads an ontology: the options, and the steps from files to the model.

use std::path::PathBuf;

use crate::document::{Base, inherit};
use crate::files::normalised;
use crate::generated::Generated;
use crate::imports::Resolver;
use crate::loader::Loader;
use crate::notes::{Extent, NoteKind, Wanted};
use crate::table::layout::{Layout, TableOptions};
use crate::thesaurus::Thesaurus;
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
    /// Ontologies that only lend their names and mappings, one a file. Their axioms are not read.
    pub vocabularies: Vec<PathBuf>,
    /// Where tables are, and whether they take the place of the files that are generated from them.
    #[doc(hidden)]
    pub tables: TableOptions,
}

fn property_iri(name: &str) -> String {
    vocabulary::obo_iri(name.trim_matches(['<', '>'])).into_owned()
}

impl LoadOptions {
    fn wanted(&self) -> Wanted {
        let mut wanted = Wanted::new(if self.logic_only { Extent::Logic } else { Extent::Whole });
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

impl Ontology {
    /// Reads the files and their imports as one ontology.
    pub fn load(paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        Self::load_from(&Disk, paths, options)
    }

    /// As [`Ontology::load`], from somewhere other than the file system.
    pub fn load_from(files: &dyn Files, paths: &[PathBuf], options: &LoadOptions) -> Result<Self, Error> {
        let (ontology, thesaurus) = rayon::join(
            || Self::load_without_vocabularies(files, paths, options),
            || Thesaurus::load(files, options, &options.wanted()),
        );
        let mut ontology = ontology?;
        let thesaurus = thesaurus?;
        ontology.warnings.extend_from_slice(&thesaurus.warnings);
        ontology.consulted.extend_from_slice(&thesaurus.paths);
        ontology.thesaurus = thesaurus.into();
        Ok(ontology)
    }

    fn load_without_vocabularies(
        files: &dyn Files,
        paths: &[PathBuf],
        options: &LoadOptions,
    ) -> Result<Self, Error> {
        let layout = Layout::new(files, &options.tables);
        let mut loader = Loader::new(&layout, options.wanted());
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
        let sides = loader.reached_from(&others, given);
        let unbuilt = loader.unbuilt(&mut missing, &resolver, &sides);
        if let Some(first) = missing.first().filter(|_| !options.ignore_missing_imports) {
            return Err(resolver.error(first, &missing));
        }
        let read = loader.finish(given, sides, unbuilt, &missing)?;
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
        ontology.warnings.extend(ontology.generated.iter().filter_map(Generated::warning));
        ontology.warnings.extend(read.warnings);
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
