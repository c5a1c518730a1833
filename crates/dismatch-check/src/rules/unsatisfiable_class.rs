//! `unsatisfiable-class`

use std::collections::VecDeque;

use dismatch_el::{Axiom, AxiomId, ClassId, Term, TermId, Terms};
use dismatch_reasoner::Exhausted;
use petgraph::graphmap::DiGraphMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::about::About;
use super::context::{RuleContext, cited};
use crate::evidence::thresholds::INHERITED;
use crate::finding::report::Evidence;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::knowledge::Knowledge;
use crate::limits::{EXPLAINED_HEIRS, EXPLAINED_STEPS};

pub(super) const ABOUT: About = About {
    summary: "A class can have no instance.",
    details: "\
Such a class is below every other, so it would match everything; it takes part in no other rule.
Root causes come first. A class that is unsatisfiable only because another one is has a lower score.
An inconsistent ontology gives one finding, about owl:Thing.

    Process DisjointWith Material
    Clot SubClassOf Process
    Clot SubClassOf Material",
    advice: "One of the axioms in the explanation is wrong. Fix root causes first; the others often go with them.",
    find: Some(find),
};

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let justify = |term| {
        let found = knowledge.reasoner.justify(
            knowledge.terms,
            ontology.axioms(),
            (term, TermId::BOTTOM),
            &|_| false,
            knowledge.budget,
        );
        found.map(Option::unwrap_or_default)
    };
    if let Some(witness) = knowledge.inconsistency() {
        let finding = context.finding(Rule::UnsatisfiableClass, &[], "", Claim::Inconsistent);
        let axioms = justify(witness)?;
        let place = axioms.first().map(|&axiom| ontology.origin(axiom));
        return Ok(vec![DraftFinding { place, explanation: cited(axioms), ..finding }]);
    }
    let is_reported =
        |&class: &ClassId| knowledge.is_unsatisfiable(class) && !ontology.class(class).deprecated;
    let classes: Vec<_> = ontology.classes().filter(is_reported).collect();
    let distant = if classes.len() > EXPLAINED_STEPS { distant_heirs(context) } else { FxHashMap::default() };
    let findings = classes.into_par_iter().map(|class| {
        knowledge.check_time()?;
        let (because_of, axioms) = match distant.get(&class) {
            Some(&(cause, axiom)) => (Some(cause), vec![axiom]),
            None if !context.own.has(class) => (None, Vec::new()),
            None => {
                let axioms = justify(ontology.term(class))?;
                (inherited_from(knowledge, class, &axioms)?, axioms)
            }
        };
        let mut finding =
            context.finding(Rule::UnsatisfiableClass, &[class], "", Claim::Unsatisfiable { because_of });
        finding.score = if because_of.is_some() { INHERITED } else { 1.0 };
        finding.explanation = cited(axioms);
        if distant.contains_key(&class) {
            let text =
                "the explanation goes on in the finding of the class that it inherits this from".into();
            finding.reasons.push(Evidence { supports: true, text });
        }
        Ok(finding)
    });
    findings.collect()
}

/// Another class of the explanation that is unsatisfiable without this class's own axioms.
fn inherited_from(
    knowledge: &Knowledge<'_>,
    class: ClassId,
    axioms: &[AxiomId],
) -> Result<Option<ClassId>, Exhausted> {
    let ontology = knowledge.ontology;
    let terms = knowledge.terms;
    let is_own = |id: AxiomId| match &ontology.axioms()[id.index()] {
        Axiom::SubClass(sub, _) => *sub == ontology.term(class),
        other => other.terms().contains(&ontology.term(class)),
    };
    let mentioned = terms.classes_in(axioms.iter().flat_map(|id| ontology.axioms()[id.index()].terms()));
    for other in mentioned.into_iter().filter(|&other| other != class && knowledge.is_unsatisfiable(other)) {
        if knowledge.reasoner.follows_without(
            terms,
            (ontology.term(other), TermId::BOTTOM),
            &is_own,
            knowledge.budget,
        )? {
            return Ok(Some(other));
        }
    }
    Ok(None)
}

/// The classes that are too far from a root cause, or too many, to repeat its explanation. Each comes with a
/// reported class that is nearer, and the axiom that ties it to that one.
fn distant_heirs(context: &RuleContext<'_>) -> FxHashMap<ClassId, (ClassId, AxiomId)> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let terms = context.knowledge.terms;
    let is_reported = |&class: &ClassId| {
        knowledge.is_unsatisfiable(class) && context.own.has(class) && !ontology.class(class).deprecated
    };
    let mut heirs = DiGraphMap::<ClassId, AxiomId>::new();
    for (at, axiom) in ontology.axioms().iter().enumerate() {
        let (subs, sups): (&[TermId], &[TermId]) = match axiom {
            Axiom::SubClass(sub, sup) => (std::slice::from_ref(sub), std::slice::from_ref(sup)),
            Axiom::Equivalent(members) => (members, members),
            _ => continue,
        };
        for heir in subs.iter().filter_map(|&sub| terms.as_class(sub)).filter(is_reported) {
            let mut needed = Vec::new();
            sups.iter().for_each(|&sup| add_needed(terms, sup, &mut needed));
            for cause in needed.into_iter().filter(|cause| *cause != heir && is_reported(cause)) {
                heirs.add_edge(cause, heir, AxiomId::new(at));
            }
        }
    }
    // Causes come before their heirs, so whatever is not reached yet starts a line of descent.
    let components = petgraph::algo::kosaraju_scc(&heirs).into_iter().rev();
    let starts =
        components.filter_map(|classes| classes.into_iter().min_by_key(|&class| knowledge.rank(class)));
    let mut steps = FxHashMap::default();
    let mut distant = FxHashMap::default();
    for start in starts {
        if *steps.entry(start).or_insert(0) > 0 {
            continue;
        }
        let mut queue = VecDeque::from([start]);
        while let Some(cause) = queue.pop_front() {
            let mut next: Vec<_> = heirs.edges(cause).filter(|edge| !steps.contains_key(&edge.1)).collect();
            next.sort_by_key(|edge| knowledge.rank(edge.1));
            for (_, heir, &axiom) in next {
                steps.insert(heir, steps[&cause] + 1);
                queue.push_back(heir);
                if steps[&heir] > EXPLAINED_STEPS || steps.len() - distant.len() > EXPLAINED_HEIRS {
                    distant.insert(heir, (cause, axiom));
                }
            }
        }
    }
    distant
}

/// The classes that must have an instance if the term is to have one.
fn add_needed(terms: &Terms, term: TermId, needed: &mut Vec<ClassId>) {
    for atom in terms.atoms(term) {
        match *terms.get(atom) {
            Term::Class(class) => needed.push(class),
            Term::Some(_, filler) => add_needed(terms, filler, needed),
            _ => {}
        }
    }
}
