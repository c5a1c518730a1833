//! `redundant-conjunct`

use dismatch_el::{AxiomId, ClassId, Term, TermId};
use dismatch_owl::Style;
use dismatch_reasoner::{Exhausted, Trial};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::about::About;
use super::context::{RuleContext, cited};
use crate::finding::fix::Removal;
use crate::finding::id::FindingId;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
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

/// A conjunction inside a class's definition.
struct Site {
    class: ClassId,
    axiom: AxiomId,
    conjunction: TermId,
    /// The definition, if an earlier one of the class has the same conjunction.
    repeated_in: Option<TermId>,
}

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let defined = knowledge.defined_classes();
    let batches = defined.par_chunks(CLASSES_PER_QUERY).map(|classes| {
        knowledge.check_time()?;
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let mut findings = Vec::new();
        for &class in classes {
            let mut seen = FxHashSet::default();
            for same in knowledge.told.definitions(class).chunk_by(|a, b| a.0 == b.0) {
                let (definition, axiom) = same[0];
                for conjunction in knowledge.terms.subterms([definition]) {
                    let repeated_in = (!seen.insert(conjunction)).then_some(definition);
                    let site = Site { class, axiom, conjunction, repeated_in };
                    findings.extend(in_conjunction(context, &mut query, site)?);
                }
            }
        }
        Ok(findings)
    });
    Ok(batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

fn in_conjunction(
    context: &RuleContext<'_>,
    query: &mut Trial<'_>,
    Site { class, axiom, conjunction, repeated_in }: Site,
) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let terms = context.knowledge.terms;
    let Term::And(parts) = terms.get(conjunction) else { return Ok(Vec::new()) };
    let is_name = |part: TermId| terms.as_class(part).is_some();
    let is_only_genus =
        |part, kept: &[TermId]| is_name(part) && kept.iter().all(|&other| other == part || !is_name(other));
    let mut implications = Vec::new();
    for &part in parts.iter().filter(|&&part| !is_only_genus(part, parts)) {
        for &other in parts.iter().filter(|&&other| other != part) {
            if query.entails(terms, other, part)? {
                implications.push((other, part));
            }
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
        let claim = Claim::Redundant(Removal::Conjunct { axiom, conjunction, part, implied_by });
        let mut finding = context.finding(Rule::RedundantConjunct, &[class], &detail, claim);
        finding.explanation = cited(reasons);
        if let Some(definition) = repeated_in {
            let detail = format!("{detail} of {}", ontology.functional(terms, definition));
            // Baselines of version 1 have one id for both.
            let shared = std::mem::replace(
                &mut finding.identity.id,
                FindingId::of(context.knowledge.ontology, Rule::RedundantConjunct, &[class], &detail),
            );
            finding.identity.aliases.push(shared);
        }
        findings.push(finding);
    }
    Ok(findings)
}
