//! How much of the files a check is about, so that "No findings" gives no false comfort.

use std::collections::BTreeSet;

use dismatch_el::{Axiom, ClassId};
use dismatch_owl::vocabulary::SKOS;
use dismatch_owl::{EntityKind, Ontology};

use super::iris::namespace;
use super::{merged, ownership};
use crate::finding::report::OwnClasses;
use crate::knowledge::ClassSet;
use crate::options::CheckOptions;

/// The classes that are examined are few if the user's files hold more than this many times as many things.
const FEW: usize = 10;

pub(crate) struct Examined<'e> {
    ontology: &'e Ontology,
    options: &'e CheckOptions,
    own: &'e ClassSet,
    described: ClassSet,
}

impl<'e> Examined<'e> {
    pub(crate) fn new(ontology: &'e Ontology, options: &'e CheckOptions, own: &'e ClassSet) -> Self {
        Self { ontology, options, own, described: merged::described(ontology) }
    }

    fn live_classes(&self) -> impl Iterator<Item = ClassId> {
        self.ontology.classes().filter(|&class| !self.ontology.class(class).deprecated)
    }

    pub(crate) fn summary(&self) -> OwnClasses {
        let ontology = self.ontology;
        let is_merged = |&class: &ClassId| {
            self.described.has(class)
                && !self.own.has(class)
                && ownership::is_from_given_file(ontology, ontology.class(class))
        };
        let merged = self.live_classes().filter(is_merged).count();
        let mut inferred_namespaces = BTreeSet::new();
        if merged > 0 && self.options.base_iris.is_empty() {
            let own = ontology.classes().filter(|&class| self.own.has(class) && self.described.has(class));
            inferred_namespaces.extend(own.map(|class| namespace(ontology, &ontology.class(class).iri)));
        }
        OwnClasses {
            examined: self.live_classes().filter(|&class| self.own.has(class)).count(),
            merged,
            inferred_namespaces: inferred_namespaces.into_iter().map(String::from).collect(),
        }
    }

    /// Those that are not classes too.
    fn skos_concepts(&self, is_held: impl Fn(ClassId) -> bool) -> usize {
        let ontology = self.ontology;
        let Some(concept) = ontology.class_with_iri(&format!("{SKOS}Concept")) else { return 0 };
        let members = ontology.axioms().iter().filter_map(|axiom| match *axiom {
            Axiom::SubClass(sub, sup) if sup == ontology.term(concept) => ontology.terms().as_class(sub),
            _ => None,
        });
        members
            .filter(|&member| {
                is_held(member) && ontology.class_with_iri(&ontology.class(member).iri).is_none()
            })
            .count()
    }

    /// Says so if none or few of the things in the user's files are examined.
    pub(crate) fn warning(&self) -> Option<String> {
        let ontology = self.ontology;
        let project_files = ownership::project_files(ontology);
        let is_held =
            |id: ClassId| ontology.class(id).origin.is_none_or(|origin| project_files[origin.file as usize]);
        let is_of_skos = |class| ontology.class(class).iri.starts_with(SKOS);
        let examined = self.live_classes().filter(|&class| self.own.has(class) && !is_of_skos(class)).count();
        let classes =
            self.live_classes().filter(|&class| self.described.has(class) && is_held(class)).count();
        let is_individual = |&id: &ClassId| ontology.class(id).kind == EntityKind::Individual && is_held(id);
        let individuals = ontology.concept_names().filter(is_individual).count();
        let concepts = self.skos_concepts(is_held);
        let start = match examined {
            0 => "no class of yours was examined".to_owned(),
            1 => "only 1 class was examined".to_owned(),
            _ => format!("only {examined} classes were examined"),
        };
        if concepts > examined {
            Some(format!(
                "{start}. SKOS concepts are no classes, and are not compared; the files hold {concepts}"
            ))
        } else if classes > examined * FEW {
            Some(format!(
                "{start}, of {classes} in your files. Say which are yours with --base-iri or `base-iris`"
            ))
        } else if individuals > examined * FEW {
            Some(format!("{start}. Individuals are not compared, and the files hold {individuals}"))
        } else if ontology.classes().next().is_none() {
            Some("the ontology has no classes; is this the right file?".into())
        } else if examined == 0 {
            Some(format!("{start}; is this the right file?"))
        } else {
            None
        }
    }
}
