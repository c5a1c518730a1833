//! Which classes are the user's own, and so worth a finding.

use std::path::Path;

use dismatch_el::{Axiom, AxiomId, ClassId, TermId};
use dismatch_owl::{Entity, EntityKind, Ontology, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::knowledge::ClassSet;
use crate::options::CheckOptions;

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
        *labelled += usize::from(!entity.names.is_empty());
        *all += 1;
    }
    counts.into_iter().max_by_key(|&(namespace, counts)| (counts, namespace)).map(|(namespace, _)| namespace)
}

/// Hosts, and folders on them, below which the next name is another project's.
const REGISTRIES: [&str; 8] = [
    "purl.obolibrary.org/obo/",
    "purl.bioontology.org/ontology/",
    "purl.org/net/",
    "w3id.org/def/",
    "www.w3.org/ns/",
    "www.ebi.ac.uk/efo/",
    "www.semanticweb.org/",
    "www.owl-ontologies.com/",
];

fn without_scheme(iri: &str) -> &str {
    iri.split_once("://").map_or(iri, |(_, rest)| rest)
}

/// How the IRIs of an ontology's own classes may start, in lower case and without the scheme.
/// `has_classes` is whether its file has any: one that only imports vouches for its whole host.
fn own_starts(ontology_iri: &str, has_classes: bool) -> Vec<String> {
    let iri = without_scheme(ontology_iri).trim_end_matches(['/', '#']).to_lowercase();
    if let Some(rest) = iri.strip_prefix(REGISTRIES[0]) {
        let id = rest.split(['/', '.']).next().unwrap_or(rest);
        return ["_", "#", "/"]
            .map(|end| format!("{}{}{end}", REGISTRIES[0], id.trim_end_matches("-edit")))
            .into();
    }
    let folder = &iri[..iri.rfind('/').map_or(0, |at| at + 1)];
    let stem =
        iri.rfind('.').filter(|&at| at > folder.len() && !folder.is_empty()).map_or(&*iri, |at| &iri[..at]);
    let is_project = !folder.is_empty()
        && !REGISTRIES.contains(&folder)
        && (folder.matches('/').count() > 1 || !has_classes);
    let starts = [format!("{iri}#"), format!("{stem}#"), format!("{stem}/")];
    starts.into_iter().chain(is_project.then(|| folder.to_owned())).collect()
}

/// Tests whether the IRI of a given ontology points to an entity.
fn named_as_own(ontology: &Ontology) -> impl Fn(&Entity) -> bool {
    let is_own_iri = own_iris(ontology);
    move |entity| is_own_iri(&entity.iri)
}

/// Tests whether an IRI is one that the IRI of a given ontology points to.
fn own_iris(ontology: &Ontology) -> impl Fn(&str) -> bool {
    let with_classes: FxHashSet<_> = ontology
        .classes()
        .map(|class| ontology.class(class))
        .filter_map(|entity| Some(entity.origin?.file))
        .collect();
    let given = (0..).zip(ontology.files()).filter(|(_, file)| !file.imported);
    let starts =
        given.filter_map(|(at, file)| Some(own_starts(file.iri.as_deref()?, with_classes.contains(&at))));
    let mut starts: Vec<_> = starts.flatten().collect();
    starts.sort();
    starts.dedup();
    move |iri| {
        let iri = without_scheme(iri);
        starts
            .iter()
            .any(|start| iri.get(..start.len()).is_some_and(|front| front.eq_ignore_ascii_case(start)))
    }
}

/// Without base IRIs, a class is the user's own if a given file labels it, or else declares or first mentions it.
/// Projects keep their own classes in imported modules too, so those count that the ontology's IRI points to, and
/// those in the namespace of most classes that the given files label.
pub(crate) fn own_classes(ontology: &Ontology, options: &CheckOptions) -> ClassSet {
    let entities = || ontology.classes().map(|class| ontology.class(class));
    if !options.base_iris.is_empty() {
        return ClassSet::of(ontology, |class| {
            options.base_iris.iter().any(|base| ontology.class(class).iri.starts_with(base))
        });
    }
    if options.include_imported || ontology.files().iter().all(|file| !file.imported) {
        return ClassSet::of(ontology, |_| true);
    }
    let main = main_namespace(ontology);
    let is_named_as_own = named_as_own(ontology);
    let is_in = |entity: &Entity, main| Some(namespace(ontology, &entity.iri)) == main;
    let has_named = entities().any(&is_named_as_own);
    let is_labelled_here = |entity: &Entity| is_from_given_file(ontology, entity) && !entity.names.is_empty();
    let trusted = main
        .filter(|_| !has_named || entities().any(|entity| is_labelled_here(entity) && is_in(entity, main)));
    ClassSet::of(ontology, |class| {
        let entity = ontology.class(class);
        is_from_given_file(ontology, entity)
            || is_named_as_own(entity)
            || is_in(entity, trusted)
            || main.is_none() && !has_named
    })
}

/// For each property, whether it is the user's own: by its IRI, or by being in a given file into which no imports
/// were merged.
pub(crate) fn own_roles(ontology: &Ontology, options: &CheckOptions, own: &ClassSet) -> Vec<bool> {
    let mut foreign = ontology.classes().filter(|&class| !own.has(class)).map(|class| ontology.class(class));
    let is_merged = foreign.any(|entity| is_from_given_file(ontology, entity) && !entity.names.is_empty());
    let is_named_as_own = named_as_own(ontology);
    let each = ontology.roles().map(|role| ontology.role(role)).map(|entity| {
        options.base_iris.iter().any(|base| entity.iri.starts_with(base))
            || is_named_as_own(entity)
            || is_from_given_file(ontology, entity) && !is_merged
            || options.base_iris.is_empty() && options.include_imported
    });
    each.collect()
}

/// The sides of an axiom at which the class that it describes would stand.
fn subjects_of(axiom: &Axiom) -> &[TermId] {
    match axiom {
        Axiom::SubClass(sub, _) => std::slice::from_ref(sub),
        Axiom::Equivalent(members) => members,
        _ => &[],
    }
}

/// The namespace of all the user's own classes that have a name or an axiom, if they have just one.
pub fn sole_namespace(ontology: &Ontology) -> Option<&str> {
    let own = own_classes(ontology, &CheckOptions::default());
    let terms = ontology.terms();
    let subjects = ontology.axioms().iter().flat_map(subjects_of);
    let named = ontology.classes().filter(|&class| !ontology.class(class).names.is_empty());
    let described =
        subjects.filter_map(|&term| terms.as_class(term)).chain(named).filter(|&class| own.has(class));
    let classes =
        described.map(|class| ontology.class(class)).filter(|entity| entity.kind == EntityKind::Class);
    let mut namespaces = classes.map(|entity| namespace(ontology, &entity.iri));
    namespaces.next().filter(|&first| !first.is_empty() && namespaces.all(|other| other == first))
}

pub(crate) fn warnings(ontology: &Ontology, options: &CheckOptions) -> Vec<String> {
    let is_unused =
        |base: &&String| !ontology.classes().any(|class| ontology.class(class).iri.starts_with(*base));
    let unused =
        options.base_iris.iter().filter(is_unused).map(|base| format!("no class has the base IRI {base}"));
    let properties = ontology.identifier_properties().iter().enumerate();
    let valueless = properties
        .filter(|&(at, _)| ontology.identifiers().iter().all(|identifier| identifier.property != at));
    unused
        .chain(valueless.map(|(_, iri)| format!("no class has a value of the identifier property {iri}")))
        .chain(
            ontology
                .classes()
                .next()
                .is_none()
                .then(|| "the ontology has no classes; is this the right file?".into()),
        )
        .collect()
}

/// For each file, how many more of these classes are the user's own than another project's.
fn surplus_of_own(
    ontology: &Ontology,
    own: &ClassSet,
    classes: impl Iterator<Item = (u32, ClassId)>,
) -> Vec<i64> {
    let mut surplus = vec![0; ontology.files().len()];
    for (file, class) in classes {
        let is_own = own.has(class) && ontology.other_with(class).is_none();
        surplus[file as usize] += if is_own { 1 } else { -1 };
    }
    surplus
}

/// For each file, whether it is the user's to edit: a given one, or a module in which most labelled classes are the
/// user's own. A module that labels none goes by the classes that its axioms are about, or else by its IRI. What the
/// ODK fetches is another project's, whatever it holds.
pub(crate) fn own_files(ontology: &Ontology, own: &ClassSet) -> Vec<bool> {
    if ontology.files().iter().all(|file| !file.imported) {
        return vec![true; ontology.files().len()];
    }
    let is_own_iri = own_iris(ontology);
    let labelled = ontology.classes().filter_map(|class| {
        let entity = ontology.class(class);
        (!entity.names.is_empty() || is_own_iri(&entity.iri)).then_some((entity.origin?.file, class))
    });
    let by_labels = surplus_of_own(ontology, own, labelled);
    let subjects = ontology.axioms().iter().enumerate().flat_map(|(at, axiom)| {
        let classes = subjects_of(axiom).iter().filter_map(|&term| ontology.terms().as_class(term));
        classes
            .flat_map(move |class| ontology.spans(AxiomId::new(at)).map(move |span| (span.start.file, class)))
    });
    let by_axioms = surplus_of_own(ontology, own, subjects);
    let is_fetched = |name: &str| {
        Path::new(name)
            .parent()
            .is_some_and(|folder| folder.ends_with("imports") || folder.ends_with("mirror"))
    };
    let is_own_module = |at: usize, file: &SourceFile| match by_labels[at] {
        0 if by_axioms[at] == 0 => file.iri.as_deref().is_some_and(&is_own_iri),
        0 => by_axioms[at] > 0,
        surplus => surplus > 0,
    };
    let files = ontology.files().iter().enumerate();
    files.map(|(at, file)| !file.imported || is_own_module(at, file) && !is_fetched(&file.name)).collect()
}
