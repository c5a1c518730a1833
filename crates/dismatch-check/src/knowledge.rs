//! A classified ontology, and the questions that the rules ask of it.

use std::sync::OnceLock;

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_owl::{EntityKind, Ontology};
use dismatch_reasoner::{Budget, Exhausted, Reasoner};
use rayon::prelude::*;

use crate::told::Told;

/// An ontology with all that is derived from it.
pub(crate) struct Knowledge<'a> {
    pub(crate) ontology: &'a Ontology,
    pub(crate) terms: &'a Terms,
    pub(crate) told: Told<'a>,
    pub(crate) reasoner: Reasoner,
    pub(crate) budget: &'a Budget,
    /// For each concept name, the named classes above it, sorted. Most questions are about these.
    ancestors: Vec<Box<[ClassId]>>,
    states: Vec<State>,
    ranks: Vec<u32>,
    descendants: OnceLock<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Live,
    Unsatisfiable,
    /// Deprecated, or no class.
    Other,
}

fn ranks(ontology: &Ontology) -> Vec<u32> {
    let mut sorted: Vec<_> =
        ontology.concept_names().map(|class| (&*ontology.class(class).iri, class)).collect();
    sorted.sort();
    let mut ranks = vec![0; sorted.len()];
    (0..).zip(sorted).for_each(|(rank, (_, class))| ranks[class.index()] = rank);
    ranks
}

impl<'a> Knowledge<'a> {
    pub(crate) fn new(ontology: &'a Ontology, budget: &'a Budget) -> Result<Self, Exhausted> {
        let terms = ontology.terms();
        let (reasoner, (told, ranks)) = rayon::join(
            || Reasoner::new(terms, ontology.axioms(), budget),
            || (Told::new(ontology), ranks(ontology)),
        );
        let reasoner = reasoner?;
        let as_class =
            |term| terms.as_class(term).filter(|&class| ontology.class(class).kind == EntityKind::Class);
        let classes: Vec<_> = terms.ids().map(as_class).collect();
        let summarise = |class: ClassId| {
            let term = ontology.term(class);
            let others = reasoner.subsumers(term).filter(|&above| above != term);
            let mut above: Box<[_]> = others.filter_map(|above| classes[above.index()]).collect();
            above.sort_unstable();
            let state = match reasoner.is_below(term, TermId::BOTTOM) {
                true => State::Unsatisfiable,
                false if classes[term.index()].is_some() && !ontology.class(class).deprecated => State::Live,
                false => State::Other,
            };
            (above, state)
        };
        let (ancestors, states) =
            (0..ontology.concept_names().len()).into_par_iter().map(ClassId::new).map(summarise).unzip();
        Ok(Self {
            ontology,
            terms,
            told,
            reasoner,
            budget,
            ancestors,
            states,
            ranks,
            descendants: OnceLock::new(),
        })
    }

    pub(crate) fn is_below(&self, sub: ClassId, sup: ClassId) -> bool {
        sub == sup || self.ancestors[sub.index()].binary_search(&sup).is_ok() || self.is_unsatisfiable(sub)
    }

    pub(crate) fn is_unsatisfiable(&self, class: ClassId) -> bool {
        self.states[class.index()] == State::Unsatisfiable
    }

    /// The term, owl:Thing or an individual, whose unsatisfiability makes the ontology inconsistent.
    pub(crate) fn inconsistency(&self) -> Option<TermId> {
        let individuals = self
            .ontology
            .concept_names()
            .filter(|&id| self.ontology.class(id).kind == EntityKind::Individual);
        let witnesses = std::iter::once(TermId::TOP).chain(individuals.map(|id| self.ontology.term(id)));
        witnesses.into_iter().find(|&term| self.reasoner.is_below(term, TermId::BOTTOM))
    }

    /// Whether a finding may be about this: a satisfiable class that is not deprecated.
    pub(crate) fn is_live(&self, class: ClassId) -> bool {
        self.states[class.index()] == State::Live
    }

    /// The live classes that have a definition.
    pub(crate) fn defined_classes(&self) -> Vec<ClassId> {
        let is_defined = |&class: &ClassId| self.told.definition(class).is_some() && self.is_live(class);
        self.ontology.classes().filter(is_defined).collect()
    }

    /// The named classes above a class, itself left out.
    pub(crate) fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.ancestors[class.index()].iter().copied()
    }

    /// How many live classes are strictly below a class.
    pub(crate) fn descendants(&self, class: ClassId) -> usize {
        let counts = self.descendants.get_or_init(|| {
            let mut counts = vec![0; self.ontology.concept_names().len()];
            let live = self.ontology.classes().filter(|&class| self.is_live(class));
            live.flat_map(|class| self.ancestors(class)).for_each(|ancestor| counts[ancestor.index()] += 1);
            counts
        });
        counts[class.index()]
    }

    /// The most specific of these classes, in the order of their IRIs.
    pub(crate) fn most_specific(&self, classes: &[ClassId]) -> Vec<ClassId> {
        let mut classes = classes.to_vec();
        classes.sort_by_cached_key(|&class| {
            (std::cmp::Reverse(self.ancestors[class.index()].len()), self.rank(class))
        });
        let mut kept = Vec::new();
        for class in classes {
            if !kept.iter().any(|&narrower| self.is_below(narrower, class)) {
                kept.retain(|&wider| !self.is_below(class, wider));
                kept.push(class);
            }
        }
        kept.sort_by_key(|&class| self.rank(class));
        kept
    }

    /// The position of a class's IRI among all. Unlike its id, that does not depend on the order of a file.
    pub(crate) fn rank(&self, class: ClassId) -> u32 {
        self.ranks[class.index()]
    }

    /// A pair in the order of its IRIs.
    pub(crate) fn ordered(&self, a: ClassId, b: ClassId) -> (ClassId, ClassId) {
        if self.rank(a) <= self.rank(b) { (a, b) } else { (b, a) }
    }
}
