//! A classified ontology, and the questions that the rules ask of it.

pub(crate) mod branches;
pub(crate) mod neighbours;
pub(crate) mod oracle;
pub(crate) mod placement;
pub(crate) mod superseded;

pub(crate) mod told;
pub(crate) mod verify;

use std::sync::OnceLock;

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_owl::{EntityKind, Ontology};
use dismatch_reasoner::{Budget, Exhausted, Reasoner};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::told::Told;
use crate::finding::suggestion::Pair;
use crate::limits::MOST_REPLACEMENTS;

/// All that is derived from an ontology. It lasts as long as a session.
pub(crate) struct Classification {
    told: Told,
    pub(crate) reasoner: Reasoner,
    /// For each concept name, the named classes above it, sorted. Most questions are about these.
    ancestors: Vec<Box<[ClassId]>>,
    /// The names that `ancestors` leaves out, because an equivalent one stands for them.
    spare: FxHashSet<ClassId>,
    states: Vec<State>,
    ranks: Vec<u32>,
    inconsistency: Option<TermId>,
    descendants: OnceLock<Vec<usize>>,
    uses: OnceLock<Vec<usize>>,
}

/// An ontology and its classification, for the time of one question.
#[derive(Clone, Copy)]
pub(crate) struct Knowledge<'a> {
    pub(crate) ontology: &'a Ontology,
    /// The ontology's terms, and those of the question.
    pub(crate) terms: &'a Terms,
    pub(crate) told: &'a Told,
    pub(crate) reasoner: &'a Reasoner,
    pub(crate) budget: &'a Budget,
    derived: &'a Classification,
}

/// A set of concept names.
pub(crate) struct ClassSet(Vec<bool>);

impl ClassSet {
    pub(crate) fn of(ontology: &Ontology, is_member: impl FnMut(ClassId) -> bool) -> Self {
        Self(ontology.concept_names().map(is_member).collect())
    }

    pub(crate) fn has(&self, class: ClassId) -> bool {
        self.0[class.index()]
    }

    pub(crate) fn has_any(&self, classes: &[ClassId]) -> bool {
        classes.iter().any(|&class| self.has(class))
    }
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

impl Classification {
    pub(crate) fn new(ontology: &Ontology, budget: &Budget) -> Result<Self, Exhausted> {
        let terms = ontology.terms();
        let (reasoner, (told, ranks)) = rayon::join(
            || Reasoner::new(terms, ontology.axioms(), budget),
            || (Told::new(ontology), ranks(ontology)),
        );
        let reasoner = reasoner?;
        let as_class =
            |term| terms.as_class(term).filter(|&class| ontology.class(class).kind == EntityKind::Class);
        let classes: Vec<_> = terms.ids().map(as_class).collect();
        let summarise = |above: &mut Vec<ClassId>, class: ClassId| {
            let term = ontology.term(class);
            let others = reasoner.subsumers_in_brief(term).filter(|&above| above != term);
            above.clear();
            others.for_each(|other| above.extend(classes[other.index()]));
            above.sort_unstable();
            let state = if reasoner.is_below(term, TermId::BOTTOM) {
                State::Unsatisfiable
            } else if classes[term.index()].is_some() && !ontology.class(class).deprecated {
                State::Live
            } else {
                State::Other
            };
            (Box::from(&above[..]), state)
        };
        let (ancestors, states) = (0..ontology.concept_names().len())
            .into_par_iter()
            .map(ClassId::new)
            .map_init(Vec::new, summarise)
            .unzip();
        let individuals =
            ontology.concept_names().filter(|&id| ontology.class(id).kind == EntityKind::Individual);
        let mut witnesses = std::iter::once(TermId::TOP).chain(individuals.map(|id| ontology.term(id)));
        let inconsistency = witnesses.find(|&term| reasoner.is_below(term, TermId::BOTTOM));
        Ok(Self {
            spare: ontology.classes().filter(|&class| reasoner.is_spare(ontology.term(class))).collect(),
            told,
            reasoner,
            ancestors,
            states,
            ranks,
            inconsistency,
            descendants: OnceLock::new(),
            uses: OnceLock::new(),
        })
    }

    /// `ontology` is the one that was classified.
    pub(crate) fn view<'a>(
        &'a self,
        ontology: &'a Ontology,
        terms: &'a Terms,
        budget: &'a Budget,
    ) -> Knowledge<'a> {
        Knowledge { ontology, terms, told: &self.told, reasoner: &self.reasoner, budget, derived: self }
    }
}

impl<'a> Knowledge<'a> {
    pub(crate) fn check_time(&self) -> Result<(), Exhausted> {
        if self.budget.stop.is_due() { Err(Exhausted::Stopped) } else { Ok(()) }
    }

    pub(crate) fn are_equivalent(&self, a: ClassId, b: ClassId) -> bool {
        self.is_below(a, b) && self.is_below(b, a)
    }

    pub(crate) fn is_below(&self, sub: ClassId, sup: ClassId) -> bool {
        sub == sup
            || self.derived.ancestors[sub.index()].binary_search(&sup).is_ok()
            || self.is_unsatisfiable(sub)
            || self.derived.spare.contains(&sup)
                && self.reasoner.is_below(self.ontology.term(sub), self.ontology.term(sup))
    }

    /// Whether a class could be defined as a kind of another. A term that is only asked for has no place yet.
    pub(crate) fn may_be_below(&self, class: ClassId, genus: ClassId) -> bool {
        (self.is_below(class, genus) || self.ontology.is_requested(class)) && !self.is_below(genus, class)
    }

    pub(crate) fn is_unsatisfiable(&self, class: ClassId) -> bool {
        self.derived.states[class.index()] == State::Unsatisfiable
    }

    /// The term, owl:Thing or an individual, whose unsatisfiability makes the ontology inconsistent.
    pub(crate) fn inconsistency(&self) -> Option<TermId> {
        self.derived.inconsistency
    }

    /// Whether a finding may be about this: a satisfiable class that is not deprecated.
    pub(crate) fn is_live(&self, class: ClassId) -> bool {
        self.derived.states[class.index()] == State::Live
    }

    /// The class that has replaced an obsolete one. A replacement may have been replaced in its turn.
    pub(crate) fn successor(&self, class: ClassId) -> Option<ClassId> {
        let ontology = self.ontology;
        let next =
            |&class: &ClassId| ontology.replacement(class).filter(|_| ontology.class(class).deprecated);
        std::iter::successors(next(&class), next).take(MOST_REPLACEMENTS).find(|&class| self.is_live(class))
    }

    /// In the order of their IRIs.
    pub(crate) fn live_classes(&self) -> Vec<ClassId> {
        let mut by_rank = vec![None; self.derived.ranks.len()];
        for class in self.ontology.concept_names().filter(|&class| self.is_live(class)) {
            by_rank[self.rank(class) as usize] = Some(class);
        }
        by_rank.into_iter().flatten().collect()
    }

    /// The same without the terms that are only asked for.
    pub(crate) fn existing_classes(&self) -> Vec<ClassId> {
        let mut classes = self.live_classes();
        classes.retain(|&class| !self.ontology.is_requested(class));
        classes
    }

    /// The live classes that have a definition.
    pub(crate) fn defined_classes(&self) -> Vec<ClassId> {
        let is_defined = |&class: &ClassId| self.told.definition(class).is_some() && self.is_live(class);
        self.ontology.classes().filter(is_defined).collect()
    }

    /// The named classes above a class, itself left out.
    pub(crate) fn all_ancestors(&self, class: ClassId) -> Vec<ClassId> {
        if self.derived.spare.is_empty() {
            return self.ancestors(class).collect();
        }
        let above =
            self.reasoner.subsumers(self.ontology.term(class)).filter_map(|term| self.terms.as_class(term));
        above
            .filter(|&above| above != class && self.ontology.class(above).kind == EntityKind::Class)
            .collect()
    }

    /// The same with only the first few of a large group that axioms make equivalent.
    pub(crate) fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> + use<'a> {
        self.derived.ancestors[class.index()].iter().copied()
    }

    /// How many live classes are strictly below a class.
    pub(crate) fn descendants(&self, class: ClassId) -> usize {
        let counts = self.derived.descendants.get_or_init(|| {
            let mut counts = vec![0; self.ontology.concept_names().len()];
            let live = self.ontology.classes().filter(|&class| self.is_live(class));
            live.flat_map(|class| self.ancestors(class)).for_each(|ancestor| counts[ancestor.index()] += 1);
            counts
        });
        counts[class.index()]
    }

    /// How many axioms mention a class, beside those that have it as their subject.
    pub(crate) fn uses(&self, class: ClassId) -> usize {
        let counts = self.derived.uses.get_or_init(|| {
            let mut counts = vec![0; self.ontology.concept_names().len()];
            for axiom in self.ontology.axioms() {
                told::each_use(self.ontology.terms(), axiom, &mut |used| counts[used.index()] += 1);
            }
            counts
        });
        counts[class.index()]
    }

    /// The most specific of these classes, in the order of their IRIs.
    pub(crate) fn most_specific(&self, classes: &[ClassId]) -> Vec<ClassId> {
        let mut classes = classes.to_vec();
        classes.sort_by_cached_key(|&class| {
            (std::cmp::Reverse(self.derived.ancestors[class.index()].len()), self.rank(class))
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

    /// The most specific classes above all of these, as terms.
    pub(crate) fn common_genus(&self, classes: &[ClassId]) -> Vec<TermId> {
        let is_common =
            |&above: &ClassId| classes.iter().all(|&class| class != above && self.is_below(class, above));
        let common: Vec<_> =
            classes.iter().take(1).flat_map(|&first| self.ancestors(first)).filter(is_common).collect();
        self.most_specific(&common).into_iter().map(|class| self.ontology.term(class)).collect()
    }

    /// The top-level atoms of a class's parents.
    pub(crate) fn parent_atoms(&self, class: ClassId) -> impl Iterator<Item = TermId> + use<'a> {
        let terms = self.terms;
        let atoms = self.told.parents(class).iter().flat_map(|&parent| terms.atoms(parent));
        atoms.filter(|&atom| told::is_plain(terms, atom))
    }

    /// The live classes that are asserted to be below one, in the order of their IRIs.
    pub(crate) fn children(&self, class: ClassId) -> Vec<ClassId> {
        let term = self.ontology.term(class);
        let mut children = self.told.below_or_beside(class).to_vec();
        children.retain(|&child| self.is_live(child) && self.parent_atoms(child).any(|atom| atom == term));
        children.sort_unstable_by_key(|&child| self.rank(child));
        children.dedup();
        children
    }

    /// The top-level atoms of a class's parents and definition.
    pub(crate) fn stated_above(&self, class: ClassId) -> impl Iterator<Item = TermId> + use<'a> {
        let terms = self.terms;
        self.parent_atoms(class)
            .chain(self.told.definition(class).into_iter().flat_map(|term| terms.atoms(term)))
    }

    /// Whether this is a class that is not deprecated and that no axiom defines, not even one outside EL.
    pub(crate) fn is_undefined(&self, class: ClassId) -> bool {
        let entity = self.ontology.class(class);
        entity.kind == EntityKind::Class
            && !entity.deprecated
            && !entity.defined_beyond_el
            && !self.told.has_equivalent(class)
    }

    /// A variable keeps its axioms: its definition must imply its parents, and equal any that it has already.
    pub(crate) fn own_axioms(&self, variables: &[ClassId]) -> Vec<Statement> {
        let each = variables.iter().flat_map(|&variable| {
            let term = self.ontology.term(variable);
            let parents = self.parent_atoms(self.told.primitive_behind(variable).unwrap_or(variable));
            let parents = parents.map(move |parent| Statement::Subsumed(term, parent));
            parents.chain(
                self.told.unfolding(variable).map(|definition| Statement::equivalent(term, definition)),
            )
        });
        each.collect()
    }

    /// The position of a class's IRI among all. Unlike its id, that does not depend on the order of a file.
    pub(crate) fn rank(&self, class: ClassId) -> u32 {
        self.derived.ranks[class.index()]
    }

    /// A pair in the order of its IRIs.
    pub(crate) fn ordered(&self, a: ClassId, b: ClassId) -> Pair {
        if self.rank(a) <= self.rank(b) { (a, b) } else { (b, a) }
    }
}
