//! Compares an ontology that was read from edited files with what the edits were meant to make of it.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use dismatch_el::{ClassId, TermId};
use dismatch_owl::{Entity, Ontology};
use dismatch_reasoner::{Budget, Reasoner};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::expression::Fact;
use crate::intent::Intent;

pub(crate) fn compare_statements(old: &Ontology, new: &Ontology, intent: &Intent<'_>) -> Result<(), String> {
    let [required, allowed] = intent.expected();
    let found: FxHashMap<_, _> = new.axioms().iter().map(|axiom| (Fact::of(new, axiom), axiom)).collect();
    let unmeant = found.iter().filter(|(fact, _)| !required.contains(fact) && !allowed.contains(fact));
    if let Some(text) = unmeant.map(|(_, axiom)| new.axiom_text(axiom)).min() {
        return Err(format!("the edited text would have the axiom {text}"));
    }
    // These are counted as ignored, but are among the axioms as they are written.
    let is_whole =
        |kind: &str| ["ObjectUnionOf (", "ObjectComplementOf ("].iter().any(|start| kind.starts_with(start));
    let count = |ontology: &Ontology| {
        ontology.ignored().iter().filter(|entry| !is_whole(entry.0)).map(|entry| entry.1).sum::<usize>()
    };
    if required.iter().any(|fact| !found.contains_key(fact))
        || intent.merges.is_empty() && count(old) > count(new)
    {
        return Err("the edited text would lack an axiom".into());
    }
    old.classes().map(|class| old.class(class)).try_for_each(|before| compare_names(before, new, intent))
}

fn compare_names(before: &Entity, new: &Ontology, intent: &Intent<'_>) -> Result<(), String> {
    let entity = |iri| new.class_with_iri(iri).map(|class| new.class(class));
    let words = |entity: &Entity| -> BTreeSet<_> {
        entity
            .names
            .iter()
            .map(|name| name.text.clone())
            .chain(entity.cross_references.iter().cloned())
            .collect()
    };
    let heir = intent.survivor_of(&before.iri);
    let (old_words, new_words) = (words(before), entity(heir).map(words).unwrap_or_default());
    let is_right = match entity(&before.iri) {
        Some(after) if heir != &*before.iri => {
            after.deprecated
                && old_words.iter().all(|word| new_words.contains(word) || words(after).contains(word))
        }
        Some(_) if intent.merges.iter().any(|merge| merge.1.survivor == heir) => {
            old_words.is_subset(&new_words)
        }
        Some(after) => {
            (after.deprecated, &after.text_definition, new_words)
                == (before.deprecated, &before.text_definition, old_words)
        }
        // It was only ever mentioned in an axiom that has gone.
        None => old_words.is_empty() && heir == &*before.iri,
    };
    is_right
        .then_some(())
        .ok_or_else(|| format!("the edited text would not have the right names for '{}'", before.label()))
}

/// What follows about the named classes.
pub(crate) struct Closure {
    /// For each class with any, a hash of the classes above it.
    above: FxHashMap<Box<str>, u64>,
    unsatisfiable: FxHashSet<Box<str>>,
}

impl Closure {
    pub(crate) fn of(ontology: &Ontology, budget: &Budget) -> Result<Self, String> {
        let reasoner = Reasoner::new(ontology.terms(), ontology.axioms(), budget)
            .map_err(|cause| format!("the edit cannot be verified, because {cause}"))?;
        let (iri, mut closure) = (
            |class: ClassId| &ontology.class(class).iri,
            Self { above: FxHashMap::default(), unsatisfiable: FxHashSet::default() },
        );
        let hashes: Vec<_> =
            ontology.concept_names().map(|class| FxBuildHasher.hash_one(iri(class))).collect();
        for class in ontology.concept_names() {
            let above =
                reasoner.subsumers(ontology.term(class)).filter_map(|term| ontology.terms().as_class(term));
            match above
                .filter(|&other| other != class)
                .map(|other| hashes[other.index()])
                .reduce(u64::wrapping_add)
            {
                _ if reasoner.is_below(ontology.term(class), TermId::BOTTOM) => {
                    _ = closure.unsatisfiable.insert(iri(class).clone())
                }
                Some(hash) => _ = closure.above.insert(iri(class).clone(), hash),
                None => {}
            }
        }
        Ok(closure)
    }

    /// Fixes that only tidy up must leave all of it as it is, and no fix may make a class unsatisfiable.
    pub(crate) fn compare(&self, later: &Self, new: &Ontology, is_tidying: bool) -> Result<(), String> {
        let label =
            |iri: &str| new.class_with_iri(iri).map_or(iri, |class| new.class(class).label()).to_owned();
        if let Some(iri) = later.unsatisfiable.difference(&self.unsatisfiable).min() {
            return Err(format!("'{}' would become unsatisfiable", label(iri)));
        }
        let differing = self
            .above
            .keys()
            .chain(later.above.keys())
            .filter(|&iri| self.above.get(iri) != later.above.get(iri));
        match differing
            .chain(self.unsatisfiable.difference(&later.unsatisfiable))
            .min()
            .filter(|_| is_tidying)
        {
            Some(iri) => Err(format!("the superclasses of '{}' would change", label(iri))),
            None => Ok(()),
        }
    }
}
