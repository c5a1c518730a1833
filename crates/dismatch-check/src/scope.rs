//! Which classes are the user's own, and so worth a finding.

use dismatch_el::ClassId;
use dismatch_owl::{Entity, Ontology};
use rustc_hash::FxHashMap;

use crate::CheckOptions;

pub(crate) struct Scope(Vec<bool>);

/// The start that an IRI shares with the others of its ontology.
pub(crate) fn namespace<'a>(ontology: &'a Ontology, iri: &'a str) -> &'a str {
    ontology
        .split_iri(iri)
        .map_or_else(|| &iri[..iri.rfind(['#', '/']).map_or(0, |at| at + 1)], |(_, namespace, _)| namespace)
}

fn is_from_given_file(ontology: &Ontology, entity: &Entity) -> bool {
    entity.origin.is_none_or(|origin| !ontology.files()[origin.file as usize].imported)
}

/// The namespace that most classes of the given files have.
pub fn main_namespace(ontology: &Ontology) -> Option<&str> {
    let mut counts = FxHashMap::<&str, (usize, usize)>::default();
    for entity in ontology
        .classes()
        .map(|class| ontology.class(class))
        .filter(|entity| is_from_given_file(ontology, entity))
    {
        let (labelled, all) = counts.entry(namespace(ontology, &entity.iri)).or_default();
        (*labelled, *all) = (*labelled + usize::from(!entity.names.is_empty()), *all + 1);
    }
    counts.into_iter().max_by_key(|&(namespace, counts)| (counts, namespace)).map(|(namespace, _)| namespace)
}

impl Scope {
    /// Without base IRIs, a class is imported if it is labelled or declared only in an import, unless it is in
    /// the main namespace: projects keep their own classes in imported modules too.
    pub(crate) fn new(ontology: &Ontology, options: &CheckOptions) -> Self {
        let has_imports = !options.include_imported && ontology.files().iter().any(|file| file.imported);
        let main = has_imports.then(|| main_namespace(ontology)).flatten();
        let is_own = |entity: &Entity| match &options.base_iris[..] {
            [] => main.is_none_or(|main| {
                is_from_given_file(ontology, entity) || namespace(ontology, &entity.iri) == main
            }),
            bases => bases.iter().any(|base| entity.iri.starts_with(base)),
        };
        Self(ontology.concept_names().map(|class| is_own(ontology.class(class))).collect())
    }

    pub(crate) fn includes(&self, class: ClassId) -> bool {
        self.0[class.index()]
    }
}
