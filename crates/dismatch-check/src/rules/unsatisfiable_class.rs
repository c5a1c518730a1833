//! `unsatisfiable-class`

use dismatch_el::{ClassId, TermId};
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use super::{About, Rule, Severity};
use crate::checker::Checker;
use crate::{Class, Finding, Named, describe};

pub(super) const ABOUT: About = About {
    name: "unsatisfiable-class",
    severity: Severity::Error,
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

/// The score of a class that inherits its trouble.
const DERIVED: f64 = 0.5;

fn find(checker: &Checker<'_>) -> Result<Vec<Finding>, Exhausted> {
    let (knowledge, ontology) = (checker.knowledge, checker.ontology);
    let justify = |term| {
        knowledge.reasoner.justify(
            knowledge.terms,
            ontology.axioms(),
            (term, TermId::BOTTOM),
            &|_| false,
            knowledge.budget,
        )
    };
    if let Some(witness) = knowledge.inconsistency() {
        let mut finding =
            checker.finding(Rule::UnsatisfiableClass, &[], "", "The ontology is inconsistent".into());
        let name = Named {
            iri: "http://www.w3.org/2002/07/owl#Thing".into(),
            label: "Thing".into(),
            curie: Some("owl:Thing".into()),
        };
        finding.classes.push(Class { name, definition: Vec::new(), text_definition: None });
        finding.explanation = checker.explanation(justify(witness)?);
        finding.location =
            finding.explanation.first().map_or(finding.location.clone(), |axiom| axiom.location.clone());
        return Ok(vec![finding]);
    }
    let is_reported = |&class: &ClassId| {
        knowledge.is_unsatisfiable(class) && !ontology.class(class).deprecated && checker.wants(&[class])
    };
    let classes: Vec<_> = ontology.classes().filter(is_reported).collect();
    let findings = classes.into_par_iter().map(|class| {
        checker.check_time()?;
        let axioms = justify(ontology.term(class))?;
        let cause = inherited_from(checker, class, axioms.as_deref().unwrap_or_default())?;
        let reason = cause
            .map(|cause| format!(", because {} is", describe::quoted(ontology, cause)))
            .unwrap_or_default();
        let message = format!("{} is unsatisfiable{reason}", describe::quoted(ontology, class));
        let finding = checker.finding(Rule::UnsatisfiableClass, &[class], "", message);
        Ok(Finding {
            score: if cause.is_some() { DERIVED } else { 1.0 },
            explanation: checker.explanation(axioms),
            ..finding
        })
    });
    findings.collect()
}

/// Another class of the explanation that is unsatisfiable without this class's own axioms.
fn inherited_from(
    checker: &Checker<'_>,
    class: ClassId,
    axioms: &[dismatch_el::AxiomId],
) -> Result<Option<ClassId>, Exhausted> {
    let (knowledge, ontology) = (checker.knowledge, checker.ontology);
    let is_own = |id: dismatch_el::AxiomId| match &ontology.axioms()[id.index()] {
        dismatch_el::Axiom::SubClass(sub, _) => *sub == ontology.term(class),
        other => other.terms().contains(&ontology.term(class)),
    };
    let mentioned =
        knowledge.terms.classes_in(axioms.iter().flat_map(|id| ontology.axioms()[id.index()].terms()));
    for other in mentioned.into_iter().filter(|&other| other != class && knowledge.is_unsatisfiable(other)) {
        if knowledge.reasoner.follows_without(
            knowledge.terms,
            (ontology.term(other), TermId::BOTTOM),
            &is_own,
            knowledge.budget,
        )? {
            return Ok(Some(other));
        }
    }
    Ok(None)
}
