//! `redundant-conjunct`

use dismatch_el::{AxiomId, ClassId, Term, TermId};
use dismatch_owl::Style;
use dismatch_reasoner::{Exhausted, Trial};
use rayon::prelude::*;

use super::about::About;
use super::context::{Context, cited};
use crate::finding::rule::Rule;
use crate::finding::{Claim, Finding, Fix};
use crate::limits::CLASSES_PER_QUERY;

pub(super) const ABOUT: About = About {
    summary: "A part of a definition follows from another part of it.",
    details: "\
The part adds nothing, and may stand where something else was meant. Nested conjunctions are looked at
too. The only named class of a conjunction, its genus, is never reported.

    'thumb bone' EquivalentTo bone and 'part of' some thumb and 'part of' some digit
    thumb SubClassOf digit",
    advice: "Remove the part, or correct it if it was meant to say more.",
    find: Some(find),
};

fn find(context: &Context<'_>) -> Result<Vec<Finding>, Exhausted> {
    let knowledge = &context.knowledge;
    let defined = knowledge.defined_classes();
    let batches = defined.par_chunks(CLASSES_PER_QUERY).map(|classes| {
        knowledge.check_time()?;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let mut findings = Vec::new();
        for &class in classes {
            for &definition in knowledge.told.definitions(class) {
                for conjunction in knowledge.terms.subterms([definition.0]) {
                    findings.extend(in_conjunction(context, &mut query, class, definition, conjunction)?);
                }
            }
        }
        Ok(findings)
    });
    Ok(batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

fn in_conjunction(
    context: &Context<'_>,
    query: &mut Trial<'_>,
    class: ClassId,
    (_definition, axiom): (TermId, AxiomId),
    conjunction: TermId,
) -> Result<Vec<Finding>, Exhausted> {
    let (knowledge, ontology, terms) =
        (&context.knowledge, context.knowledge.ontology, context.knowledge.terms);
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
    for (implied_by, part) in implications {
        if !kept.contains(&part) || !kept.contains(&implied_by) || is_only_genus(part, &kept) {
            continue;
        }
        // What follows only through the definition itself would be lost with the part.
        let reasons = knowledge.reasoner.justify(
            terms,
            ontology.axioms(),
            (implied_by, part),
            &|id| id == axiom,
            knowledge.budget,
        )?;
        let Some(reasons) = reasons else { continue };
        kept.retain(|&remaining| remaining != part);
        let detail =
            format!("{} in {}", ontology.functional(terms, part), ontology.functional(terms, conjunction));
        let claim = Claim::Redundant(Fix::RemoveConjunct { axiom, part, implied_by });
        findings.push(Finding {
            explanation: cited(reasons),
            ..context.finding(Rule::RedundantConjunct, &[class], &detail, claim)
        });
    }
    Ok(findings)
}
