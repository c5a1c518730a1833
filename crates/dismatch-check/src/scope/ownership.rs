//! Which classes are the user's own, and so worth a finding.

use std::path::Path;

use dismatch_el::{AxiomId, ClassId};
use dismatch_owl::{Entity, Ontology, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};

use super::iris::{Content, Territory, namespace};
use super::merged::{self, subjects_of};
use crate::knowledge::ClassSet;
use crate::options::CheckOptions;

pub(super) fn is_from_given_file(ontology: &Ontology, entity: &Entity) -> bool {
    entity.origin.is_none_or(|origin| !ontology.files()[origin.file as usize].imported)
}

/// What the ODK fetches is another project's, whatever it holds.
fn is_fetched(file: &SourceFile) -> bool {
    Path::new(&file.name)
        .parent()
        .is_some_and(|folder| folder.ends_with("imports") || folder.ends_with("mirror"))
}

/// The namespace that most of some classes have, the labelled ones counting first.
fn commonest_namespace(ontology: &Ontology, counts_in: impl Fn(&Entity) -> bool) -> Option<&str> {
    let mut counts = FxHashMap::<&str, (usize, usize)>::default();
    for entity in ontology.classes().map(|class| ontology.class(class)).filter(|entity| counts_in(entity)) {
        let (labelled, all) = counts.entry(namespace(ontology, &entity.iri)).or_default();
        *labelled += usize::from(!entity.names.is_empty());
        *all += 1;
    }
    counts.into_iter().max_by_key(|&(namespace, counts)| (counts, namespace)).map(|(namespace, _)| namespace)
}

/// The namespace that most classes of the given files have.
pub fn main_namespace(ontology: &Ontology) -> Option<&str> {
    commonest_namespace(ontology, |entity| is_from_given_file(ontology, entity))
}

/// The IRIs that those of the given ontologies point to.
fn territory(ontology: &Ontology) -> Territory {
    let entities = ontology.classes().map(|class| ontology.class(class));
    let with_classes: FxHashSet<_> = entities.filter_map(|entity| Some(entity.origin?.file)).collect();
    let mut territory = Territory::default();
    for (at, file) in (0..).zip(ontology.files()).filter(|(_, file)| !file.imported) {
        if let Some(iri) = &file.iri {
            territory
                .add(iri, if with_classes.contains(&at) { Content::Classes } else { Content::OnlyImports });
        }
    }
    territory
}

/// For each file, whether it is given, or else a module that has its IRI from a given one or is read from tables.
pub(super) fn project_files(ontology: &Ontology) -> Vec<bool> {
    let territory = territory(ontology);
    let is_module = |at: u32, file: &SourceFile| {
        let is_named_as_import = file.name.rsplit('/').next().is_some_and(|name| name.contains("import"));
        let has_own_iri = file.iri.as_deref().is_some_and(|iri| territory.has(iri));
        let is_other = ontology.other_files().any(|other| other.name == file.name);
        (has_own_iri || ontology.is_table(at)) && !is_fetched(file) && !is_named_as_import && !is_other
    };
    (0..).zip(ontology.files()).map(|(at, file)| !file.imported || is_module(at, file)).collect()
}

/// Without base IRIs, a class is the user's own if a given file labels it, or else declares or first mentions it,
/// unless it came with an import that was merged into that file. Projects keep their own classes in imported modules
/// too, so those count that the ontology's IRI points to, and those in the namespace that the user's files mostly have.
pub(crate) fn own_classes(ontology: &Ontology, options: &CheckOptions) -> ClassSet {
    if !options.base_iris.is_empty() {
        return ClassSet::of(ontology, |class| {
            options.base_iris.iter().any(|base| ontology.class(class).iri.starts_with(base))
        });
    }
    if options.include_imported {
        return ClassSet::of(ontology, |_| true);
    }
    let foreign = merged::foreign_classes(ontology);
    if ontology.files().iter().all(|file| !file.imported) {
        return ClassSet::of(ontology, |class| !foreign.has(class));
    }
    let territory = territory(ontology);
    let mut entities = ontology.classes().map(|class| ontology.class(class));
    let has_named = entities.any(|entity| territory.has(&entity.iri));
    let main = main_namespace(ontology);
    if main.is_none() && !has_named {
        return ClassSet::of(ontology, |_| true);
    }
    let trusted = if has_named {
        [main.filter(|main| labels_some_of(ontology, main, &foreign)), None]
    } else {
        // The given files may hold just a stray class, and their modules all the others.
        [main, namespace_of_project_files(ontology)]
    };
    ClassSet::of(ontology, |class| {
        let entity = ontology.class(class);
        is_from_given_file(ontology, entity) && !foreign.has(class)
            || territory.has(&entity.iri)
            || trusted.contains(&Some(namespace(ontology, &entity.iri)))
    })
}

fn namespace_of_project_files(ontology: &Ontology) -> Option<&str> {
    let project_files = project_files(ontology);
    commonest_namespace(ontology, |entity| {
        entity.origin.is_none_or(|origin| project_files[origin.file as usize])
    })
}

/// Whether a given file labels a class of this namespace that did not come with a merged import.
fn labels_some_of(ontology: &Ontology, wanted: &str, foreign: &ClassSet) -> bool {
    let mut entities =
        ontology.classes().filter(|&class| !foreign.has(class)).map(|class| ontology.class(class));
    entities.any(|entity| {
        is_from_given_file(ontology, entity)
            && !entity.names.is_empty()
            && namespace(ontology, &entity.iri) == wanted
    })
}

/// For each property, whether it is the user's own: by its IRI, or by being in a given file into which no imports
/// were merged.
pub(crate) fn own_roles(ontology: &Ontology, options: &CheckOptions, own: &ClassSet) -> Vec<bool> {
    let mut foreign = ontology.classes().filter(|&class| !own.has(class)).map(|class| ontology.class(class));
    let is_merged = foreign.any(|entity| is_from_given_file(ontology, entity) && !entity.names.is_empty());
    let territory = territory(ontology);
    let each = ontology.roles().map(|role| ontology.role(role)).map(|entity| {
        options.base_iris.iter().any(|base| entity.iri.starts_with(base))
            || territory.has(&entity.iri)
            || is_from_given_file(ontology, entity) && !is_merged
            || options.base_iris.is_empty() && options.include_imported
    });
    each.collect()
}

/// The namespace of all the user's own classes that have a name or an axiom, if they have just one.
pub fn sole_namespace(ontology: &Ontology) -> Option<&str> {
    let own = own_classes(ontology, &CheckOptions::default());
    let described = merged::described(ontology);
    let classes = ontology.classes().filter(|&class| own.has(class) && described.has(class));
    let mut namespaces = classes.map(|class| namespace(ontology, &ontology.class(class).iri));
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
/// user's own. A module that labels none goes by the classes that its axioms are about, or else by its IRI.
pub(crate) fn own_files(ontology: &Ontology, own: &ClassSet) -> Vec<bool> {
    if ontology.files().iter().all(|file| !file.imported) {
        return vec![true; ontology.files().len()];
    }
    let territory = territory(ontology);
    let labelled = ontology.classes().filter_map(|class| {
        let entity = ontology.class(class);
        (!entity.names.is_empty() || territory.has(&entity.iri)).then_some((entity.origin?.file, class))
    });
    let by_labels = surplus_of_own(ontology, own, labelled);
    let subjects = ontology.axioms().iter().enumerate().flat_map(|(at, axiom)| {
        let classes = subjects_of(axiom).iter().filter_map(|&term| ontology.terms().as_class(term));
        classes
            .flat_map(move |class| ontology.spans(AxiomId::new(at)).map(move |span| (span.start.file, class)))
    });
    let by_axioms = surplus_of_own(ontology, own, subjects);
    let is_own_module = |at: usize, file: &SourceFile| match by_labels[at] {
        0 if by_axioms[at] == 0 => file.iri.as_deref().is_some_and(|iri| territory.has(iri)),
        0 => by_axioms[at] > 0,
        surplus => surplus > 0,
    };
    let files = ontology.files().iter().enumerate();
    files.map(|(at, file)| !file.imported || is_own_module(at, file) && !is_fetched(file)).collect()
}
