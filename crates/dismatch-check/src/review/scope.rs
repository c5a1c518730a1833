//! Which classes are the user's own, and so worth a finding.

use dismatch_owl::{Entity, Ontology};
use rustc_hash::FxHashMap;

use crate::knowledge::ClassSet;
use crate::options::CheckOptions;

/// The start that an IRI shares with the others of its ontology.
fn namespace<'a>(ontology: &'a Ontology, iri: &'a str) -> &'a str {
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

/// Without base IRIs, a class is imported if it is labelled or declared only in an import, unless it is in
/// the main namespace: projects keep their own classes in imported modules too.
pub(crate) fn own_classes(ontology: &Ontology, options: &CheckOptions) -> ClassSet {
    let has_imports = !options.include_imported && ontology.files().iter().any(|file| file.imported);
    let main = has_imports.then(|| main_namespace(ontology)).flatten();
    let is_own = |entity: &Entity| match &options.base_iris[..] {
        [] => main.is_none_or(|main| {
            is_from_given_file(ontology, entity) || namespace(ontology, &entity.iri) == main
        }),
        bases => bases.iter().any(|base| entity.iri.starts_with(base)),
    };
    ClassSet::of(ontology, |class| is_own(ontology.class(class)))
}

pub(crate) fn warnings(ontology: &Ontology, options: &CheckOptions) -> Vec<String> {
    let is_unused =
        |base: &&String| !ontology.classes().any(|class| ontology.class(class).iri.starts_with(*base));
    options
        .base_iris
        .iter()
        .filter(is_unused)
        .map(|base| format!("no class has the base IRI {base}"))
        .collect()
}
