//! The axioms that have no place after a merge: a second definition, a definition of the survivor by itself, a
//! definition of another project's class, and a relation between the two classes that become one.

use std::collections::BTreeMap;

use dismatch_check::Removal;
use dismatch_el::{Axiom, AxiomId, ClassId, Term, TermId, Terms};
use dismatch_reasoner::{Exhausted, Reasoner};

use crate::expression::Expression;
use crate::intent::{Fate, Ground, Intent, Merge};
use crate::job::{Objection, Objections, Request, unless};
use crate::wording::Wording;

/// One class's side of an equivalence between two things.
struct Defining {
    /// There is none for a definition that another fix adds.
    axiom: Option<AxiomId>,
    class: ClassId,
    term: TermId,
}

/// A definition that must go, if it follows from what is left.
struct Unplaced {
    merge: Merge,
    axiom: AxiomId,
    class: ClassId,
    term: TermId,
    /// What a curator has to decide if it does not follow.
    decision: String,
}

fn is_removed(intent: &Intent<'_>, axiom: AxiomId) -> bool {
    intent.fates.get(&axiom).is_some_and(|fated| matches!(fated.fate, Fate::Removed(_)))
}

/// For each survivor, the definitions of all classes that become it. Its own come first.
fn definitions(intent: &Intent<'_>, successors: &[ClassId]) -> BTreeMap<ClassId, Vec<Defining>> {
    let mut groups: BTreeMap<_, _> =
        intent.merges.iter().map(|merge| (intent.survivor(merge.loser), Vec::new())).collect();
    let mut offer = |axiom, class: ClassId, term| {
        if let Some(group) = groups.get_mut(&successors[class.index()]) {
            group.push(Defining { axiom, class, term });
        }
    };
    for new in &intent.definitions {
        offer(None, new.class, new.term);
    }
    for (at, axiom) in intent.ontology.axioms().iter().enumerate() {
        if let Axiom::Equivalent(members) = axiom
            && let [one, other] = members[..]
        {
            for (name, term) in [(one, other), (other, one)] {
                if let Some(class) = intent.terms.as_class(name) {
                    offer(Some(AxiomId::new(at)), class, term);
                }
            }
        }
    }
    for (&survivor, group) in &mut groups {
        group.sort_by_key(|definition: &Defining| definition.class != survivor);
    }
    groups
}

fn unplaced(
    request: &Request<'_>,
    intent: &Intent<'_>,
    survivor: ClassId,
    group: &[Defining],
) -> Vec<Unplaced> {
    let wording = Wording(intent.ontology);
    let name = Expression::named(intent.iri(survivor));
    let count_of = |class| group.iter().filter(|definition| definition.class == class).count();
    let room = group.iter().map(|definition| count_of(definition.class)).max().unwrap_or(1);
    let mut kept = Vec::new();
    let mut unplaced = Vec::new();
    for &Defining { axiom, class, term } in group {
        let old = Expression::of(intent.ontology, &intent.terms, term);
        let new = match axiom.and_then(|axiom| intent.fates.get(&axiom)).map(|fated| &fated.fate) {
            Some(Fate::Changed(changes)) => intent.rewired(&changes.applied(&old)),
            _ => intent.rewired(&old),
        };
        if new == name {
            continue;
        }
        let own_merge = intent.merge_of(intent.iri(class));
        let mut merges_inside = old.names().into_iter().filter_map(|iri| intent.merge_of(iri));
        let blamed =
            own_merge.or_else(|| merges_inside.find(|merge| intent.survivor(merge.loser) == survivor));
        let was_circular = old.names().contains(&intent.iri(class));
        let definition = || format!("{} is defined as {}", wording.class(class), wording.expression(&old));
        let decision = if !was_circular && new.any(&|part| *part == name) {
            Some(format!(
                "{}, so the class that stays would be defined by itself. Decide what becomes of that definition",
                definition()
            ))
        } else if own_merge.is_some() && request.own.is_foreign(intent.ontology, survivor) {
            Some(format!(
                "{}, and another project's class is not yours to define. Decide whether that definition can go",
                definition()
            ))
        } else if own_merge.is_some() && kept.len() >= room && !kept.contains(&new) {
            let other = wording.expression(&kept[0]);
            Some(format!(
                "{}, and the class that stays as {other}. Decide which of the two logical definitions stays",
                definition()
            ))
        } else {
            None
        };
        match (decision, axiom.zip(blamed)) {
            (Some(decision), Some((axiom, merge))) => {
                unplaced.push(Unplaced { merge, axiom, class, term, decision })
            }
            _ if kept.contains(&new) => {}
            _ => kept.push(new),
        }
    }
    unplaced
}

/// The merge that makes one class out of two different ones.
fn joining(intent: &Intent<'_>, successors: &[ClassId], one: TermId, other: TermId) -> Option<Merge> {
    let one = intent.terms.as_class(one)?;
    let other = intent.terms.as_class(other)?;
    if one == other || successors[one.index()] != successors[other.index()] {
        return None;
    }
    intent.merge_of(intent.iri(one)).or_else(|| intent.merge_of(intent.iri(other)))
}

/// Drops what merges would turn into `X SubClassOf r some X`, and the second X of `X SubClassOf X and …`.
fn drop_self_references(intent: &mut Intent<'_>, successors: &[ClassId], axiom: AxiomId) {
    let ontology = intent.ontology;
    let &Axiom::SubClass(sub, sup) = &ontology.axioms()[axiom.index()] else { return };
    match ontology.terms().get(sup) {
        &Term::Some(_, filler) => {
            // A cardinality says more than the axiom does, and is not ours to drop.
            if let Some(merge) = joining(intent, successors, sub, filler)
                && ontology.spans(axiom).all(|span| !span.is_weakened)
            {
                intent.leave_behind(merge.job, axiom, Ground::SelfRelation);
            }
        }
        Term::And(parts) => {
            let each = parts.iter().filter_map(|&part| Some((joining(intent, successors, sub, part)?, part)));
            let joined: Vec<_> = each.collect();
            // With nothing else in it, the whole axiom says nothing and goes.
            if joined.len() == parts.len() {
                return;
            }
            for (merge, part) in joined {
                intent.add_removal(
                    merge.job,
                    Removal::Conjunct { axiom, conjunction: sup, part, implied_by: sub },
                );
            }
        }
        _ => {}
    }
}

/// Objects to each merge with a definition that says more than what is left.
fn undecided(
    request: &Request<'_>,
    intent: &Intent<'_>,
    unplaced: Vec<Unplaced>,
) -> Result<Objections, Exhausted> {
    let terms: &Terms = &intent.terms;
    let old =
        intent.ontology.axioms().iter().enumerate().filter(|&(at, _)| !is_removed(intent, AxiomId::new(at)));
    let added = intent.additions().into_iter().map(|(_, axiom)| axiom);
    let axioms: Vec<_> = old.map(|(_, axiom)| axiom.clone()).chain(added).collect();
    let sought: Vec<_> = unplaced.iter().map(|definition| definition.term).collect();
    let reasoner = Reasoner::unclassified(terms, &axioms, &sought);
    let mut query = reasoner.query(request.budget);
    let mut objections = Vec::new();
    for Unplaced { merge, class, term, decision, .. } in unplaced {
        let name = intent.ontology.term(class);
        if !query.entails(terms, name, term)? || !query.entails(terms, term, name)? {
            objections.push(Objection::to(merge.job, decision));
        }
    }
    Ok(objections)
}

pub(super) fn choose(request: &Request<'_>, intent: &mut Intent<'_>) -> Result<(), Objections> {
    if intent.merges.is_empty() {
        return Ok(());
    }
    let successors = intent.successors();
    for axiom in (0..intent.ontology.axioms().len()).map(AxiomId::new) {
        drop_self_references(intent, &successors, axiom);
    }
    let groups = definitions(intent, &successors);
    let unplaced: Vec<_> =
        groups.iter().flat_map(|(&survivor, group)| unplaced(request, intent, survivor, group)).collect();
    if unplaced.is_empty() {
        return Ok(());
    }
    for definition in &unplaced {
        intent.leave_behind(definition.merge.job, definition.axiom, Ground::SpareDefinition);
    }
    unless(undecided(request, intent, unplaced).map_err(Objection::out_of_budget)?)
}
