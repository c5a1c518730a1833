//! Tells a release's own classes from those of the imports that were merged into it.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use dismatch_el::{Axiom, ClassId, TermId};
use dismatch_owl::Ontology;

use super::iris::{Territory, id_prefix, project};
use crate::knowledge::ClassSet;

/// Fewer classes than this under a file's IRI may be strays, unless they are one in so many of its classes.
const LEAST_NAMED: usize = 10;
const ONE_NAMED_IN: usize = 20;
/// Where the IRI says nothing, a project is taken for the file's own only from this size and this share.
const LEAST_UNNAMED: usize = 20;
const ONE_UNNAMED_IN: usize = 10;
/// A file with imports is one that curators edit, and what it says of other projects' classes is theirs to mend. It is
/// taken for a release only if it has labels for so many of those that they are one in this many of its classes.
const ONE_MERGED_IN: usize = 4;

/// The described classes of one file, by project.
type Projects<'o> = BTreeMap<&'o str, Vec<ClassId>>;

/// For each project, the others that the axioms about its classes use.
type Uses<'o> = BTreeMap<&'o str, BTreeSet<&'o str>>;

/// The sides of an axiom at which the class that it describes would stand.
pub(super) fn subjects_of(axiom: &Axiom) -> &[TermId] {
    match axiom {
        Axiom::SubClass(sub, _) => std::slice::from_ref(sub),
        Axiom::Equivalent(members) => members,
        _ => &[],
    }
}

/// The classes that have a name or an axiom, and are not just mentioned.
pub(super) fn described(ontology: &Ontology) -> ClassSet {
    let mut has_axiom = vec![false; ontology.concept_names().len()];
    for &subject in ontology.axioms().iter().flat_map(subjects_of) {
        if let Some(class) = ontology.terms().as_class(subject) {
            has_axiom[class.index()] = true;
        }
    }
    ClassSet::of(ontology, |class| has_axiom[class.index()] || !ontology.class(class).names.is_empty())
}

struct Inference<'o> {
    ontology: &'o Ontology,
    described: ClassSet,
    uses: OnceCell<Uses<'o>>,
}

impl<'o> Inference<'o> {
    fn iri(&self, class: ClassId) -> &'o str {
        &self.ontology.class(class).iri
    }

    /// The projects whose classes a file's IRI points to, or that use the same prefix for their ids.
    fn by_iri(&self, ontology_iri: &str, projects: &Projects<'o>) -> Option<BTreeSet<&'o str>> {
        let territory = Territory::of(ontology_iri);
        let described = self.ontology.classes().filter(|&class| self.described.has(class));
        let named: Vec<_> = described.map(|class| self.iri(class)).filter(|iri| territory.has(iri)).collect();
        let total: usize = projects.values().map(Vec::len).sum();
        if named.is_empty() || named.len() < LEAST_NAMED && named.len() * ONE_NAMED_IN < total {
            return None;
        }
        let prefixes: BTreeSet<_> = named.iter().filter_map(|iri| id_prefix(iri)).collect();
        let has_prefix =
            |&class: &ClassId| id_prefix(self.iri(class)).is_some_and(|prefix| prefixes.contains(prefix));
        let alike = projects
            .iter()
            .filter(|(_, classes)| classes.iter().any(has_prefix))
            .map(|(&project, _)| project);
        Some(named.iter().filter_map(|iri| project(iri)).chain(alike).collect())
    }

    fn find_uses(&self) -> Uses<'o> {
        let terms = self.ontology.terms();
        let mut uses = Uses::new();
        for axiom in self.ontology.axioms() {
            let subjects = subjects_of(axiom).iter().filter_map(|&term| terms.as_class(term));
            for user in subjects.filter_map(|class| project(self.iri(class))) {
                let used =
                    terms.classes_in(axiom.terms()).into_iter().filter_map(|class| project(self.iri(class)));
                uses.entry(user).or_default().extend(used.filter(|&used| used != user));
            }
        }
        uses
    }

    /// An ontology uses its imports, and they never use it. So a large project that no other uses is the file's own,
    /// and what it leads to is not.
    fn by_use(&self, projects: &Projects<'o>) -> Option<BTreeSet<&'o str>> {
        let total: usize = projects.values().map(Vec::len).sum();
        if projects.len() < 2 {
            return None;
        }
        let uses = self.uses.get_or_init(|| self.find_uses());
        let is_used = |project: &str| uses.values().any(|used| used.contains(project));
        let is_large = |size: usize| size >= LEAST_UNNAMED && size * ONE_UNNAMED_IN >= total;
        let tops = projects.iter().filter(|(project, classes)| is_large(classes.len()) && !is_used(project));
        let mut todo: Vec<_> = tops.map(|(&project, _)| project).collect();
        let mut imported = BTreeSet::new();
        while let Some(next) = todo.pop() {
            todo.extend(uses.get(next).into_iter().flatten().filter(|&&used| imported.insert(used)));
        }
        let own = projects.keys().copied().filter(|project| !imported.contains(project));
        Some(own.collect()).filter(|_| !imported.is_empty())
    }
}

fn has_imports(ontology: &Ontology) -> bool {
    let imported = ontology.files().iter().filter(|file| file.imported).count();
    imported > ontology.other_files().count() || !ontology.missing_imports().is_empty()
}

/// Whether the other projects' classes in a file came with merged imports.
fn is_release(ontology: &Ontology, projects: &Projects<'_>, own: &BTreeSet<&str>) -> bool {
    let total: usize = projects.values().map(Vec::len).sum();
    let others =
        projects.iter().filter(|(project, _)| !own.contains(*project)).flat_map(|(_, classes)| classes);
    let labelled = others.filter(|&&class| !ontology.class(class).names.is_empty()).count();
    !has_imports(ontology) || labelled * ONE_MERGED_IN >= total
}

/// The classes of the given files that are other projects'. All classes of a table are the user's, and so are those
/// of a file whose project cannot be told.
pub(super) fn foreign_classes(ontology: &Ontology) -> ClassSet {
    let inference = Inference { ontology, described: described(ontology), uses: OnceCell::new() };
    let home = |class| ontology.class(class).origin.map(|origin| origin.file);
    let mut files = BTreeMap::<u32, Projects<'_>>::new();
    for class in ontology.classes().filter(|&class| inference.described.has(class)) {
        let file =
            home(class).filter(|&file| !ontology.files()[file as usize].imported && !ontology.is_table(file));
        if let Some((file, project)) = file.zip(project(inference.iri(class))) {
            files.entry(file).or_default().entry(project).or_default().push(class);
        }
    }
    let mut own = BTreeSet::new();
    let mut merged_files = BTreeSet::new();
    for (&file, projects) in &files {
        // Most files have the classes of one project, which need not be looked into.
        let iri = ontology.files()[file as usize].iri.as_deref().filter(|_| projects.len() > 1);
        let inferred =
            iri.and_then(|iri| inference.by_iri(iri, projects)).or_else(|| inference.by_use(projects));
        match inferred.filter(|of_file| is_release(ontology, projects, of_file)) {
            Some(of_file) => {
                own.extend(of_file);
                merged_files.insert(file);
            }
            None => own.extend(projects.keys()),
        }
    }
    ClassSet::of(ontology, |class| {
        home(class).is_some_and(|file| merged_files.contains(&file))
            && project(inference.iri(class)).is_some_and(|project| !own.contains(project))
    })
}
