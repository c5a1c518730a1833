//! `redundant-subclass-axiom`

use dismatch_el::{Axiom, AxiomId, ClassId, Term, TermId, Terms};
use dismatch_owl::{Ontology, Style};
use dismatch_reasoner::{Exhausted, Reasoner, Trial};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::about::About;
use super::context::{RuleContext, cited};
use crate::finding::fix::Removal;
use crate::finding::report::Evidence;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::knowledge::told::each_class;
use crate::limits::CLASSES_PER_QUERY;

pub(super) const ABOUT: About = About {
    summary: "A SubClassOf axiom follows from the other SubClassOf and property axioms, or is stated twice.",
    details: "\
It has to be kept in step with them, and hides which parents are direct. Definitions and domains are left
aside, because curators assert their consequences on purpose. All reported axioms can be removed together.

    thumb SubClassOf finger
    finger SubClassOf digit
    thumb SubClassOf digit",
    advice: "Remove the axiom, unless it carries annotations that you want to keep.",
    find: Some(find),
};

/// Asking about so many is quicker than going through all that is above a class.
const FEW_PARENTS: usize = 16;

/// An axiom about a named class, by its position among the axioms that count.
#[derive(Clone, Copy)]
struct Suspect {
    id: AxiomId,
    subject: ClassId,
    goal: (TermId, TermId),
}

fn find(context: &RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let terms = context.knowledge.terms;
    let counts = |axiom: &Axiom| {
        matches!(axiom, Axiom::SubClass(..) | Axiom::SubRole(..) | Axiom::Reflexive(_) | Axiom::Range(..))
    };
    let (originals, axioms): (Vec<_>, Vec<_>) = ontology
        .axioms()
        .iter()
        .enumerate()
        // Reasoners for EL do not see what a cardinality implies, so curators assert that on purpose.
        .filter(|&(at, axiom)| {
            counts(axiom) && ontology.spans(AxiomId::new(at)).all(|span| !span.is_weakened)
        })
        .map(|(at, axiom)| (AxiomId::new(at), axiom.clone()))
        .unzip();
    let (reasoner, mut suspects) = suspects(context, &axioms)?;
    // Of two axioms that imply each other only the first goes, so the order must not be the file's.
    let key = |suspect: &Suspect| ontology.axiom_in(&axioms[suspect.id.index()], Style::Iris);
    suspects.sort_by_cached_key(|suspect| (!context.own.has(suspect.subject), key(suspect)));
    let mut removed = FxHashSet::default();
    for suspect in &suspects {
        knowledge.check_time()?;
        if reasoner.follows_without(
            terms,
            suspect.goal,
            &|id| id == suspect.id || removed.contains(&id),
            knowledge.budget,
        )? {
            removed.insert(suspect.id);
        }
    }
    suspects.retain(|suspect| removed.contains(&suspect.id));
    let findings = suspects.par_iter().map(|suspect| {
        knowledge.check_time()?;
        let claim = Claim::Redundant(Removal::Axiom(originals[suspect.id.index()]));
        let mut finding =
            context.finding(Rule::RedundantSubclassAxiom, &[suspect.subject], &key(suspect), claim);
        if context.own.has(suspect.subject) {
            finding.reasons = provenance(ontology, originals[suspect.id.index()]);
            let reasons = reasoner.justify(
                terms,
                &axioms,
                suspect.goal,
                &|id| removed.contains(&id),
                knowledge.budget,
            )?;
            finding.explanation = cited(reasons.into_iter().flatten().map(|id| originals[id.index()]));
        }
        Ok(finding)
    });
    let kept = (0..axioms.len()).filter(|&at| !removed.contains(&AxiomId::new(at)));
    let repeats: Vec<_> = kept.filter_map(|at| repeated(context, originals[at])).map(Ok).collect();
    findings.chain(repeats).collect()
}

/// Modules and imports repeat each other by design, so only a repeat within one file counts.
fn repeated(context: &RuleContext<'_>, id: AxiomId) -> Option<DraftFinding> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let files = || ontology.spans(id).map(|span| span.start.file);
    let position = 1 + files().zip(files().skip(1)).position(|(one, next)| one == next)?;
    let axiom @ &Axiom::SubClass(sub, sup) = &ontology.axioms()[id.index()] else { return None };
    let subject =
        knowledge.terms.as_class(sub).filter(|&class| knowledge.is_live(class) && sup != TermId::TOP)?;
    let detail = format!("again {}", ontology.axiom_in(axiom, Style::Iris));
    let claim = Claim::Redundant(Removal::Repeat(id, position));
    let finding = context.finding(Rule::RedundantSubclassAxiom, &[subject], &detail, claim);
    Some(DraftFinding { explanation: cited([id]), reasons: provenance(ontology, id), ..finding })
}

/// Where an axiom stands, and what removing it there would lose.
fn provenance(ontology: &Ontology, axiom: AxiomId) -> Vec<Evidence> {
    let is_repeated = ontology.spans(axiom).nth(1).is_some();
    let each = ontology.spans(axiom).filter_map(|span| {
        let place = format!("{}:{}", ontology.files()[span.start.file as usize].name, span.start.line);
        let mut annotations = span.annotations.to_vec();
        annotations.sort();
        let text = match (is_repeated, annotations.join("; ")) {
            (false, listed) if listed.is_empty() => return None,
            (false, listed) => format!("it is annotated with {listed}"),
            (true, listed) if listed.is_empty() => format!("it is stated at {place}"),
            (true, listed) => format!("at {place} it is annotated with {listed}"),
        };
        Some(Evidence { supports: annotations.is_empty(), text })
    });
    each.collect()
}

/// Whether the whole ontology shows at once that no parent follows from another. That spares reasoning about them
/// again without the definitions.
fn are_independent(
    terms: &Terms,
    query: &mut Trial<'_>,
    parents: &[(TermId, AxiomId)],
) -> Result<bool, Exhausted> {
    let names = parents.iter().map(|parent| parent.0).filter(|&parent| terms.as_class(parent).is_some());
    let restrictions = parents.iter().filter(|parent| matches!(terms.get(parent.0), Term::Some(..))).count();
    // One restriction can follow from another, but a name only through a general axiom.
    if restrictions > 1 || names.clone().count() + restrictions < parents.len() || parents.len() > FEW_PARENTS
    {
        return Ok(false);
    }
    for sub in names.chain([TermId::TOP]) {
        for &(sup, _) in parents.iter().filter(|parent| parent.0 != sub) {
            if query.entails(terms, sub, sup)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The axioms that another parent of their subject, or a general axiom that applies to it, leads to.
fn suspects(context: &RuleContext<'_>, axioms: &[Axiom]) -> Result<(Reasoner, Vec<Suspect>), Exhausted> {
    let knowledge = &context.knowledge;
    let terms = context.knowledge.terms;
    let mut parents = FxHashMap::<TermId, Vec<(TermId, AxiomId)>>::default();
    for (at, axiom) in axioms.iter().enumerate() {
        if let Axiom::SubClass(sub, sup) = *axiom {
            parents.entry(sub).or_default().push((sup, AxiomId::new(at)));
        }
    }
    let has_general = parents.keys().any(|&sub| terms.as_class(sub).is_none());
    let is_about_itself = |subject: ClassId, term: TermId| {
        let mut only_subject = true;
        each_class(terms, term, &mut |used| only_subject &= used == subject);
        only_subject
    };
    let mut cases = Vec::new();
    for subject in context.knowledge.ontology.classes().filter(|&class| knowledge.is_live(class)) {
        let term = context.knowledge.ontology.term(subject);
        let Some(own) = parents.get(&term).filter(|_| context.options.is_in_focus([subject])) else {
            continue;
        };
        let general = has_general.then(|| {
            knowledge.reasoner.subsumers_in_brief(term).filter(|&above| terms.as_class(above).is_none())
        });
        let general = general.into_iter().flatten().filter_map(|above| parents.get(&above)).flatten();
        let sources: Vec<_> = own.iter().chain(general).copied().collect();
        // With one source, only a trivial axiom or a reflexive property could make it redundant.
        if sources.len() > 1 || is_about_itself(subject, own[0].0) {
            cases.push((subject, own, sources));
        }
    }
    let batches = cases.par_chunks(CLASSES_PER_QUERY).map(|cases| {
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let each = cases.iter().map(|(subject, own, sources)| {
            let is_plain =
                sources.len() == own.len() && own.iter().all(|one| !is_about_itself(*subject, one.0));
            Ok(is_plain && are_independent(terms, &mut query, own)?)
        });
        each.collect::<Result<Vec<_>, _>>()
    });
    let mut is_cleared = batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
    cases.retain(|_| is_cleared.next() == Some(false));
    let sought: Vec<_> = cases.iter().flat_map(|case| case.1).map(|parent| parent.0).collect();
    let roots = cases.iter().flat_map(|case| &case.2).map(|source| source.0).chain([TermId::TOP]);
    let reasoner = Reasoner::for_roots(terms, axioms, &sought, roots, knowledge.budget)?;
    let suspects = cases.par_iter().flat_map_iter(|&(subject, own, ref sources)| {
        // How many sources lead to each atom. The axiom that states it is one of them.
        let mut routes: FxHashMap<_, usize> =
            own.iter().flat_map(|parent| terms.atoms(parent.0)).map(|atom| (atom, 0)).collect();
        for source in sources.iter().map(|source| source.0) {
            if routes.len() <= FEW_PARENTS {
                routes
                    .iter_mut()
                    .for_each(|(&atom, count)| *count += usize::from(reasoner.is_below(source, atom)));
            } else {
                reasoner
                    .subsumers(source)
                    .for_each(|above| _ = routes.entry(above).and_modify(|count| *count += 1));
            }
        }
        let is_suspect = move |parent: &&(TermId, AxiomId)| {
            terms.atoms(parent.0).all(|atom| routes[&atom] > 1 || is_about_itself(subject, atom))
        };
        // Every class is below owl:Thing, and editors write that down by themselves.
        let own = own.iter().filter(|parent| parent.0 != TermId::TOP).filter(is_suspect);
        own.map(move |&(sup, id)| Suspect {
            id,
            subject,
            goal: (context.knowledge.ontology.term(subject), sup),
        })
    });
    let suspects = suspects.collect();
    Ok((reasoner, suspects))
}
