//! What the vocabularies lend: the names and mappings of their classes, and nothing else.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::document::{Document, Op};
use crate::files::normalised;
use crate::imports::Resolver;
use crate::loader::Loader;
use crate::lower::annotate::put_in_order;
use crate::notes::{NoteKind, Wanted};
use crate::table::layout::{Layout, Replacing};
use crate::{Entity, EntityKind, Error, Files, LoadOptions, Name, NameKind, Origin, Warning};

/// The live classes of all vocabularies. They have only labels, exact synonyms and cross-references.
#[derive(Debug, Default)]
pub(crate) struct Thesaurus {
    pub(crate) entries: Vec<Entity>,
    pub(crate) vocabularies: usize,
    /// The vocabularies and their imports.
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) warnings: Vec<Warning>,
}

impl Thesaurus {
    pub(crate) fn load(files: &dyn Files, options: &LoadOptions, wanted: &Wanted) -> Result<Self, Error> {
        let each = options.vocabularies.par_iter().map(|path| Self::load_one(files, path, options, wanted));
        let mut all = Self { vocabularies: options.vocabularies.len(), ..Self::default() };
        for one in each.collect::<Vec<_>>() {
            let one = one?;
            all.entries.extend(one.entries);
            all.paths.extend(one.paths);
            all.warnings.extend(one.warnings);
        }
        Ok(all)
    }

    fn load_one(
        files: &dyn Files,
        path: &Path,
        options: &LoadOptions,
        wanted: &Wanted,
    ) -> Result<Self, Error> {
        let mut tables = options.tables.clone();
        tables.replacing = Replacing::None;
        let layout = Layout::new(files, &tables);
        let mut loader = Loader::new(&layout, wanted.only_names());
        let path = normalised(path);
        loader.add(path.clone());
        let mut resolver = Resolver::new(files, &path, options.catalog.as_deref())?;
        let missing = loader.read_all(&mut resolver, false)?;
        let paths = loader.paths.clone();
        let read = loader.finish(1, vec![None; paths.len()], Vec::new(), &missing)?;
        let entries = entries(read.documents.into_iter().map(|(document, _)| document).collect());

        let mut warnings = Vec::new();
        if let Some(first) = missing.first() {
            let more =
                if missing.len() > 1 { format!(" and {} more", missing.len() - 1) } else { String::new() };
            warnings.push(
                first.warning(format!("the vocabulary is used without its import {}{more}", first.iri)),
            );
        }
        if entries.iter().all(|entry| entry.names.len() + entry.cross_references.len() < 2) {
            let message = "this vocabulary adds nothing, because no class in it has a synonym or a mapping";
            warnings.push(Warning::new(&path.display().to_string(), 1, message));
        }
        Ok(Self { entries, paths, warnings, ..Self::default() })
    }
}

/// Anything with a name counts unless it is a property, so that a SKOS thesaurus can serve too.
fn entries(mut documents: Vec<Document>) -> Vec<Entity> {
    let notes: Vec<_> = documents.iter_mut().map(|document| std::mem::take(&mut document.notes)).collect();
    let mut entries = IndexMap::<&str, Entity, FxBuildHasher>::default();
    for (document, notes) in documents.iter().zip(notes) {
        let declarations = document.declarations.iter();
        let properties: FxHashSet<_> = declarations
            .filter(|entry| !matches!(entry.0, Op::Class | Op::NamedIndividual))
            .map(|entry| entry.1)
            .collect();
        for note in notes.into_iter().filter(|note| !properties.contains(&note.subject)) {
            let iri = document.text(note.subject);
            let entry = entries.entry(iri).or_insert_with(|| Entity::new(iri, EntityKind::Class, None));
            let kind = match note.kind {
                NoteKind::Name(kind) => kind,
                NoteKind::SpareLabel => NameKind::ExactSynonym,
                NoteKind::CrossReference | NoteKind::ExactMapping => {
                    entry.cross_references.push(note.text);
                    continue;
                }
                _ => {
                    entry.deprecated |= note.kind == NoteKind::Deprecated;
                    continue;
                }
            };
            // No report points into a vocabulary.
            let mut name = Name::new(note.text, note.language, kind, Origin { file: 0, line: note.line });
            name.synonym_type = note.synonym_type;
            entry.names.push(name);
        }
    }
    let mut entries: Vec<_> = entries.into_values().filter(|entry| !entry.deprecated).collect();
    // Where no synonym says that it is exact, as in SKOS, those without a scope are all that there is.
    let has_scopes =
        entries.iter().flat_map(|entry| &entry.names).any(|name| name.kind == NameKind::ExactSynonym);
    entries.par_iter_mut().for_each(|entry| {
        for name in entry.names.iter_mut().filter(|name| !has_scopes && name.kind == NameKind::RelatedSynonym)
        {
            name.kind = NameKind::ExactSynonym;
        }
        entry.names.retain(|name| name.kind <= NameKind::ExactSynonym);
        put_in_order(entry);
        entry.origin = None;
    });
    entries
}
