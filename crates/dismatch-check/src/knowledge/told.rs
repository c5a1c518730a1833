//! What the axioms say of each class directly: its definitions, its parents and who mentions it.

use std::sync::OnceLock;

use dismatch_el::{Axiom, AxiomId, ClassId, Term, TermId, Terms};
use dismatch_owl::{EntityKind, Ontology};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::graphmap::UnGraphMap;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

/// Which axioms to follow from a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Through {
    Definitions,
    DefinitionsAndParents,
}

#[derive(Clone, Default)]
struct Entry {
    /// Equivalent expressions in plain EL, sorted by their text.
    definitions: SmallVec<[(TermId, AxiomId); 1]>,
    /// The one term that the solver may put in the class's place.
    unfolding: Option<TermId>,
    /// All other terms above the class.
    parents: SmallVec<[TermId; 2]>,
    /// Among names that axioms make equivalent, the one that the others unfold into.
    canonical: Option<ClassId>,
    /// Whether some equivalence axiom of any kind is about the class.
    has_equivalent: bool,
    /// The classes whose unfolding mentions it, and those whose parents do.
    users: [Vec<ClassId>; 2],
}

pub(crate) struct Told {
    terms: Terms,
    entries: Vec<Entry>,
    is_acyclic_terminology: OnceLock<bool>,
}

/// Whether a term has no union, complement or ⊥ in it.
pub(crate) fn is_plain(terms: &Terms, term: TermId) -> bool {
    !matches!(terms.get(term), Term::Or(_) | Term::Not(_) | Term::Bottom)
        && terms.parts(term).iter().all(|&part| is_plain(terms, part))
}

/// Calls `visit` for each occurrence of a concept name in one of the ontology's terms.
pub(crate) fn each_class(terms: &Terms, term: TermId, visit: &mut impl FnMut(ClassId)) {
    terms.as_class(term).into_iter().for_each(&mut *visit);
    terms.parts(term).iter().for_each(|&part| each_class(terms, part, visit));
}

impl Told {
    pub(crate) fn new(ontology: &Ontology) -> Self {
        let entries = vec![Entry::default(); ontology.concept_names().len()];
        let mut told =
            Self { terms: ontology.terms().clone(), entries, is_acyclic_terminology: OnceLock::new() };
        let terms = ontology.terms();
        let mut synonyms = Vec::new();
        for (index, axiom) in ontology.axioms().iter().enumerate() {
            match axiom {
                &Axiom::SubClass(sub, sup) => {
                    terms
                        .as_class(sub)
                        .into_iter()
                        .for_each(|class| told.entries[class.index()].parents.push(sup));
                }
                Axiom::Equivalent(members) => {
                    synonyms.extend(told.add_equivalence(members, AxiomId::new(index)))
                }
                _ => {}
            }
        }
        for entry in &mut told.entries {
            if entry.definitions.len() > 1 {
                entry.definitions.sort_by_cached_key(|definition| ontology.functional(terms, definition.0));
            }
            entry.unfolding = entry.definitions.first().map(|definition| definition.0);
            entry.parents.extend(entry.definitions.iter().skip(1).map(|definition| definition.0));
        }
        told.join_synonyms(ontology, &synonyms);
        for class in told.on_cycles(Through::Definitions) {
            let entry = &mut told.entries[class.index()];
            entry.parents.extend(entry.unfolding.take());
        }
        for (user, used, through) in told.edges(Through::DefinitionsAndParents) {
            told.entries[used.index()].users[through as usize].push(user);
        }
        told
    }

    /// Returns the pairs of names that the axiom makes equivalent.
    fn add_equivalence(&mut self, members: &[TermId], id: AxiomId) -> Vec<(ClassId, ClassId)> {
        let terms = &self.terms;
        let names: Vec<_> = members.iter().filter_map(|&member| terms.as_class(member)).collect();
        let expressions: Vec<_> =
            members.iter().copied().filter(|&member| terms.as_class(member).is_none()).collect();
        for class in &names {
            let entry = &mut self.entries[class.index()];
            entry.has_equivalent |= members.len() > 1;
            for &expression in &expressions {
                if is_plain(terms, expression) {
                    entry.definitions.push((expression, id));
                } else {
                    entry.parents.push(expression);
                }
            }
        }
        names.windows(2).map(|pair| (pair[0], pair[1])).collect()
    }

    /// Equivalent names unfold into the one of which most is said, and that one takes on all their parents. So
    /// whichever it is, the group has the same definitions and parents.
    fn join_synonyms(&mut self, ontology: &Ontology, synonyms: &[(ClassId, ClassId)]) {
        for mut group in petgraph::algo::kosaraju_scc(&UnGraphMap::<ClassId, ()>::from_edges(synonyms)) {
            group.sort_by_key(|&class| {
                let entry = &self.entries[class.index()];
                (entry.unfolding.is_some(), !entry.parents.is_empty(), &ontology.class(class).iri)
            });
            let Some((&canonical, aliases)) = group.split_last() else { continue };
            for &alias in aliases {
                let entry = &mut self.entries[alias.index()];
                let mut above = entry.parents.clone();
                match entry.unfolding {
                    Some(_) => {
                        entry.parents.push(ontology.term(canonical));
                        above = smallvec![ontology.term(alias)];
                    }
                    None => {
                        (entry.unfolding, entry.canonical) = (Some(ontology.term(canonical)), Some(canonical))
                    }
                }
                let parents = &mut self.entries[canonical.index()].parents;
                above.retain(|parent| !parents.contains(parent));
                parents.extend(above);
            }
        }
    }

    fn each_mention(&self, class: ClassId, through: Through, visit: &mut impl FnMut(ClassId, Through)) {
        let entry = &self.entries[class.index()];
        let terms = &self.terms;
        entry
            .unfolding
            .into_iter()
            .for_each(|term| each_class(terms, term, &mut |used| visit(used, Through::Definitions)));
        if through == Through::DefinitionsAndParents {
            entry.parents.iter().for_each(|&term| each_class(terms, term, &mut |used| visit(used, through)));
        }
    }

    fn edges(&self, through: Through) -> Vec<(ClassId, ClassId, Through)> {
        let mut edges = Vec::new();
        for class in (0..self.entries.len()).map(ClassId::new) {
            self.each_mention(class, through, &mut |used, how| edges.push((class, used, how)));
        }
        edges
    }

    fn on_cycles(&self, through: Through) -> Vec<ClassId> {
        let edges =
            self.edges(through).into_iter().map(|(user, used, _)| (user.index() as u32, used.index() as u32));
        let graph = DiGraph::<(), ()>::from_edges(edges);
        let is_cycle = |nodes: &Vec<NodeIndex>| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
        let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(is_cycle);
        cycles.flatten().map(|node| ClassId::new(node.index())).collect()
    }

    pub(crate) fn definitions(&self, class: ClassId) -> &[(TermId, AxiomId)] {
        &self.entries[class.index()].definitions
    }

    pub(crate) fn definition(&self, class: ClassId) -> Option<TermId> {
        self.definitions(class).first().map(|definition| definition.0)
    }

    pub(crate) fn unfolding(&self, class: ClassId) -> Option<TermId> {
        self.entries.get(class.index())?.unfolding
    }

    /// The undefined name that a class is only an alias of.
    pub(crate) fn primitive_behind(&self, class: ClassId) -> Option<ClassId> {
        self.entries[class.index()].canonical.filter(|&canonical| self.unfolding(canonical).is_none())
    }

    pub(crate) fn parents(&self, class: ClassId) -> &[TermId] {
        self.entries.get(class.index()).map_or(&[], |entry| &entry.parents)
    }

    /// Whether some equivalence axiom is about the class.
    pub(crate) fn has_equivalent(&self, class: ClassId) -> bool {
        self.entries[class.index()].has_equivalent
    }

    /// The classes whose parents mention this one, perhaps more than once.
    pub(crate) fn below_or_beside(&self, class: ClassId) -> &[ClassId] {
        &self.entries[class.index()].users[Through::DefinitionsAndParents as usize]
    }

    /// These classes and all that they lead to, nearest first.
    pub(crate) fn reachable(
        &self,
        from: impl IntoIterator<Item = ClassId>,
        through: Through,
    ) -> Vec<ClassId> {
        closure(from, |class, found| self.each_mention(class, through, &mut |used, _| found.push(used)))
    }

    /// These classes and all that lead to them.
    pub(crate) fn dependents(&self, of: impl IntoIterator<Item = ClassId>, through: Through) -> Vec<ClassId> {
        closure(of, |class, found| {
            found.extend(self.entries[class.index()].users[..=through as usize].iter().flatten())
        })
    }

    /// Whether the whole ontology is an acyclic terminology, with nothing left out of it.
    pub(crate) fn is_acyclic_terminology(&self, ontology: &Ontology) -> bool {
        *self.is_acyclic_terminology.get_or_init(|| {
            let terms = &self.terms;
            let is_simple = |term: &TermId| is_plain(terms, *term);
            let is_about_a_name = |axiom: &Axiom| match axiom {
                Axiom::SubClass(sub, sup) => {
                    *sup == TermId::TOP || terms.as_class(*sub).is_some() && is_simple(sup)
                }
                Axiom::Equivalent(members) => {
                    members.iter().all(is_simple)
                        && members.iter().filter(|&&member| terms.as_class(member).is_none()).count() <= 1
                }
                _ => false,
            };
            let is_defined_once = |entry: &Entry| {
                entry.unfolding.is_none()
                    || entry.canonical.is_some()
                    || entry.parents.iter().all(|&parent| parent == TermId::TOP)
            };
            ontology.ignored().is_empty()
                && ontology.missing_imports().is_empty()
                && ontology.axioms().iter().all(is_about_a_name)
                && ontology.classes().count() == ontology.concept_names().len()
                && ontology.roles().all(|role| ontology.role(role).kind == EntityKind::ObjectProperty)
                && terms.ids().all(|term| !matches!(terms.get(term), Term::HasSelf(_)))
                && self.entries.iter().all(is_defined_once)
                && self.on_cycles(Through::DefinitionsAndParents).is_empty()
        })
    }
}

fn closure(
    start: impl IntoIterator<Item = ClassId>,
    next: impl Fn(ClassId, &mut Vec<ClassId>),
) -> Vec<ClassId> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = start.into_iter().filter(|&class| seen.insert(class)).collect();
    let mut done = 0;
    let mut step = Vec::new();
    while let Some(&class) = found.get(done) {
        next(class, &mut step);
        found.extend(step.drain(..).filter(|&class| seen.insert(class)));
        done += 1;
    }
    found
}

/// Visits the classes that an axiom mentions, beside the one that it is about.
pub(crate) fn each_use(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(ClassId)) {
    let sides = axiom.terms();
    let first_name = sides.iter().position(|&side| terms.as_class(side).is_some());
    let subject = match axiom {
        Axiom::SubClass(..) => first_name.filter(|&at| at == 0),
        Axiom::Equivalent(_) => first_name,
        _ => None,
    };
    for (at, &side) in sides.iter().enumerate() {
        if Some(at) != subject {
            each_class(terms, side, visit);
        }
    }
}
