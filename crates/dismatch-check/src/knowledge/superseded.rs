//! The asserted axioms that a new definition would make redundant.

use std::sync::OnceLock;

use dismatch_el::{Axiom, AxiomId, ClassId, TermId, Terms};
use dismatch_reasoner::Exhausted;
use rustc_hash::FxHashMap;

use super::Knowledge;
use crate::finding::suggestion::Suggestions;

/// The SubClassOf axioms by their two sides.
pub(crate) struct Assertions<'a> {
    knowledge: &'a Knowledge<'a>,
    ids: OnceLock<FxHashMap<(TermId, TermId), AxiomId>>,
}

impl<'a> Assertions<'a> {
    pub(crate) fn new(knowledge: &'a Knowledge<'a>) -> Self {
        Self { knowledge, ids: OnceLock::new() }
    }

    fn id(&self, sides: (TermId, TermId)) -> Option<AxiomId> {
        let ids = self.ids.get_or_init(|| {
            let axioms = self.knowledge.ontology.axioms().iter().enumerate();
            let ids = axioms.filter_map(|(at, axiom)| match *axiom {
                Axiom::SubClass(sub, sup) => Some(((sub, sup), AxiomId::new(at))),
                _ => None,
            });
            ids.collect()
        });
        ids.get(&sides).copied()
    }

    pub(crate) fn note_superseded(
        &self,
        Suggestions { terms, ranked }: &mut Suggestions,
    ) -> Result<(), Exhausted> {
        for suggestion in ranked {
            for &(class, definition) in &suggestion.definitions {
                suggestion.effects.superseded.extend(self.superseded(terms, class, definition)?);
            }
        }
        Ok(())
    }

    /// The class's superclasses that the definition implies, and its subclasses that meet it by their other axioms.
    fn superseded(
        &self,
        terms: &mut Terms,
        class: ClassId,
        definition: TermId,
    ) -> Result<Vec<AxiomId>, Exhausted> {
        let knowledge = self.knowledge;
        let ontology = self.knowledge.ontology;
        let term = self.knowledge.ontology.term(class);
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let mut found = Vec::new();
        for &parent in knowledge.told.parents(class).iter().filter(|&&parent| parent != TermId::TOP) {
            if query.entails(terms, definition, parent)? {
                found.push((term, parent));
            }
        }
        for child in knowledge.children(class) {
            let others = terms.and(knowledge.stated_above(child).filter(|&atom| atom != term));
            let is_new = query.entails(terms, others, definition)? && !query.entails(terms, others, term)?;
            if is_new {
                found.push((ontology.term(child), term));
            }
        }
        let mut ids: Vec<_> = found.iter().filter_map(|&sides| self.id(sides)).collect();
        ids.retain(|&id| ontology.spans(id).all(|span| !span.is_weakened));
        ids.sort_by_key(|&id| ontology.origin(id));
        Ok(ids)
    }
}
