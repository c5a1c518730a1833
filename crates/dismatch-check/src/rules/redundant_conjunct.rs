//! `redundant-conjunct`

use dismatch_el::{AxiomId, ClassId, Term, TermId};
use dismatch_owl::Style;
use dismatch_reasoner::{Exhausted, Trial};
use rayon::prelude::*;

use super::{About, Rule, Severity};
use crate::checker::Checker;
use crate::{Finding, describe};

pub(super) const ABOUT: About = About {
    name: "redundant-conjunct",
    severity: Severity::Info,
    summary: "A part of a definition follows from another part of it.",
    details: "\
The part adds nothing, and may stand where something else was meant. Nested conjunctions are looked at
too. The only named class of a conjunction, its genus, is never reported.

    'thumb bone' EquivalentTo bone and 'part of' some thumb and 'part of' some digit
    thumb SubClassOf digit",
    advice: "Remove the part, or correct it if it was meant to say more.",
    find: Some(find),
};

/// Classes share a view of the reasoner in batches of this size.
const BATCH: usize = 512;

fn find(checker: &Checker<'_>) -> Result<Vec<Finding>, Exhausted> {
    let knowledge = checker.knowledge;
    let defined = knowledge.defined_classes();
    let batches = defined.par_chunks(BATCH).map(|classes| {
        checker.check_time()?;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let mut findings = Vec::new();
        for &class in classes {
            for &(definition, axiom) in knowledge.told.definitions(class) {
                for conjunction in knowledge.terms.subterms([definition]) {
                    findings.extend(in_conjunction(checker, &mut query, (class, axiom), conjunction)?);
                }
            }
        }
        Ok(findings)
    });
    Ok(batches.collect::<Result<Vec<_>, _>>()?.concat())
}

fn in_conjunction(
    checker: &Checker<'_>,
    query: &mut Trial<'_>,
    (class, axiom): (ClassId, AxiomId),
    conjunction: TermId,
) -> Result<Vec<Finding>, Exhausted> {
    let (knowledge, ontology, terms) = (checker.knowledge, checker.ontology, checker.knowledge.terms);
    let Term::And(parts) = terms.get(conjunction) else { return Ok(Vec::new()) };
    let is_name = |part: TermId| terms.as_class(part).is_some();
    let is_only_genus =
        |part, kept: &[TermId]| is_name(part) && kept.iter().all(|&other| other == part || !is_name(other));
    let mut implications = Vec::new();
    for &part in parts.iter().filter(|&&part| !is_only_genus(part, parts)) {
        for &other in parts.iter().filter(|&&other| other != part) {
            implications.extend(query.entails(terms, other, part)?.then_some((other, part)));
        }
    }
    let exact = |term| ontology.manchester(terms, term, Style::Iris);
    implications.sort_by_cached_key(|&(other, part)| (is_name(part), exact(part), exact(other)));
    let mut kept = parts.to_vec();
    let mut findings = Vec::new();
    for (other, part) in implications {
        if !kept.contains(&part) || !kept.contains(&other) || is_only_genus(part, &kept) {
            continue;
        }
        // What follows only through the definition itself would be lost with the part.
        let reasons = knowledge.reasoner.justify(
            terms,
            ontology.axioms(),
            (other, part),
            &|id| id == axiom,
            knowledge.budget,
        )?;
        if reasons.is_none() {
            continue;
        }
        kept.retain(|&remaining| remaining != part);
        if checker.wants(&[class]) {
            let [shown_part, shown_other] =
                [part, other].map(|term| ontology.manchester(terms, term, Style::Labels));
            let message = format!(
                "In the definition of {}, {shown_part} follows from {shown_other}",
                describe::quoted(ontology, class)
            );
            let detail = format!(
                "{} in {}",
                ontology.functional(terms, part),
                ontology.functional(terms, conjunction)
            );
            findings.push(Finding {
                location: describe::axiom(ontology, axiom).location,
                explanation: checker.explanation(reasons),
                ..checker.finding(Rule::RedundantConjunct, &[class], &detail, message)
            });
        }
    }
    Ok(findings)
}
