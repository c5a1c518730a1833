//! Compares the logic of the ontology that the edited files hold with that of the old one.
//!
//! The axioms must be the old ones with just the intended changes, and what was removed must still follow. Tidying
//! then leaves the meaning as it was. After a merge or a definition, the two classifications are compared too.

use dismatch_check::Removal;
use dismatch_el::{Axiom, AxiomId, ClassId, RoleId, Term, TermId, Terms, with_stack};
use dismatch_owl::Ontology;
use dismatch_reasoner::{Exhausted, Reasoner};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::expression::Expression;
use crate::foresight::harm::Judge;
use crate::intent::{Fate, Ground, Intent};
use crate::job::{Objection, Objections, Request, unless};
use crate::wording::Wording;

/// Of the subsumptions that an edit would lose, this many are traced to the job that loses them.
const MOST_TRACED: usize = 200;

/// What follows from the edited ontology, over the ids of the old one.
pub(crate) struct Closure {
    pub(crate) reasoner: Reasoner,
    /// The subsumptions between names that are new.
    pub(crate) gained: Vec<(TermId, TermId)>,
}

/// An axiom about other terms and properties, in a normal form. One that says nothing gives nothing.
fn mapped(
    axiom: &Axiom,
    mut term: impl FnMut(TermId) -> TermId,
    role: impl Fn(RoleId) -> RoleId,
) -> Option<Axiom> {
    let mut members = |members: &[TermId]| {
        let mut members: Vec<_> = members.iter().map(|&member| term(member)).collect();
        members.sort_unstable();
        members.dedup();
        (members.len() > 1).then(|| members.into())
    };
    match *axiom {
        Axiom::Equivalent(ref old) => members(old).map(Axiom::Equivalent),
        Axiom::Disjoint(ref old) => members(old).map(Axiom::Disjoint),
        Axiom::SubClass(sub, sup) => {
            let [sub, sup] = [sub, sup].map(term);
            (sub != sup).then_some(Axiom::SubClass(sub, sup))
        }
        Axiom::SubRole(ref chain, sup) => {
            Some(Axiom::SubRole(chain.iter().copied().map(&role).collect(), role(sup)))
        }
        Axiom::Reflexive(property) => Some(Axiom::Reflexive(role(property))),
        Axiom::Domain(property, class) => Some(Axiom::Domain(role(property), term(class))),
        Axiom::Range(property, class) => Some(Axiom::Range(role(property), term(class))),
    }
}

/// For each term of `from`, the one in `terms` that has these classes and properties in the place of its own.
fn translation(terms: &mut Terms, from: &Terms, classes: &[ClassId], roles: &[RoleId]) -> Vec<TermId> {
    let mut table: Vec<TermId> = Vec::with_capacity(from.ids().len());
    for id in from.ids() {
        table.push(match *from.get(id) {
            Term::Class(class) => terms.class(classes[class.index()]),
            Term::Some(role, filler) => terms.some(roles[role.index()], table[filler.index()]),
            Term::HasSelf(role) => terms.has_self(roles[role.index()]),
            ref shape => terms.rebuild(shape, |_, part| table[part.index()]),
        });
    }
    table
}

/// The axioms of the edited ontology over the ids of the old one, each with its position.
fn new_axioms(terms: &mut Terms, old: &Ontology, new: &Ontology) -> Result<Vec<(usize, Axiom)>, Objections> {
    let unknown = |iri: &str| Objection::to_all(format!("the edited text would bring the new name <{iri}>"));
    let classes = new.concept_names().map(|class| new.class(class));
    let classes = classes
        .map(|entity| old.concept_with_iri(&entity.iri, entity.kind).ok_or_else(|| unknown(&entity.iri)));
    let classes = classes.collect::<Result<Vec<_>, _>>()?;
    let roles = new
        .roles()
        .map(|role| &new.role(role).iri)
        .map(|iri| old.role_with_iri(iri).ok_or_else(|| unknown(iri)));
    let roles = roles.collect::<Result<Vec<_>, _>>()?;
    let table = translation(terms, new.terms(), &classes, &roles);
    let translated = |axiom| mapped(axiom, |term| table[term.index()], |role| roles[role.index()]);
    Ok(new.axioms().iter().enumerate().filter_map(|(at, axiom)| Some((at, translated(axiom)?))).collect())
}

struct Comparison<'c> {
    request: &'c Request<'c>,
    intent: &'c Intent<'c>,
    terms: Terms,
    /// For each of the intent's terms, the one with survivors in the place of losers. It is empty without merges.
    rewired: Vec<TermId>,
}

impl Comparison<'_> {
    fn rewired(&self, term: TermId) -> TermId {
        self.rewired.get(term.index()).copied().unwrap_or(term)
    }

    /// A term after the removals inside it, and rewired.
    fn tidied(&mut self, term: TermId, removals: &[Removal]) -> TermId {
        let old_terms = &self.intent.terms;
        let mut parts = old_terms.parts(term).to_vec();
        for &removal in removals {
            match removal {
                Removal::Expression { expression, name, .. } if expression == term => {
                    return self.rewired(self.intent.ontology.term(name));
                }
                Removal::Conjunct { conjunction, part, .. } if conjunction == term => {
                    parts.retain(|&kept| kept != part)
                }
                _ => {}
            }
        }
        let parts: Vec<_> =
            parts.into_iter().map(|part| with_stack(|| self.tidied(part, removals))).collect();
        match *old_terms.get(term) {
            Term::And(_) => self.terms.and(parts),
            Term::Or(_) => self.terms.or(parts),
            Term::Some(role, _) => self.terms.some(role, parts[0]),
            Term::Not(_) => self.terms.not(parts[0]),
            _ => self.rewired(term),
        }
    }

    /// The axioms that there must be, each with the old one that it comes from.
    fn expected(&mut self) -> Vec<(Option<AxiomId>, Axiom)> {
        let intent = self.intent;
        let mut expected = Vec::with_capacity(intent.ontology.axioms().len());
        for (at, axiom) in intent.ontology.axioms().iter().enumerate() {
            let id = AxiomId::new(at);
            let new = match intent.fates.get(&id).map(|fated| &fated.fate) {
                Some(Fate::Removed(_)) => None,
                Some(Fate::Changed(changes)) => {
                    mapped(axiom, |term| self.tidied(term, &changes.removals), |role| role)
                }
                _ => mapped(axiom, |term| self.rewired(term), |role| role),
            };
            expected.extend(new.map(|axiom| (Some(id), axiom)));
        }
        let added = intent
            .additions()
            .into_iter()
            .filter_map(|(_, axiom)| mapped(&axiom, |term| self.rewired(term), |role| role));
        expected.extend(added.map(|axiom| (None, axiom)));
        expected
    }

    /// Returns the new axioms.
    fn compare_axioms(&mut self, new: &Ontology) -> Result<Vec<Axiom>, Objections> {
        let old = self.intent.ontology;
        let found = new_axioms(&mut self.terms, old, new)?;
        let expected = self.expected();
        let found_set: FxHashSet<_> = found.iter().map(|entry| &entry.1).collect();
        if let Some((id, _)) = expected.iter().find(|entry| !found_set.contains(&entry.1)) {
            let text = id.map_or("a new definition".into(), |id| old.axiom_text(&old.axioms()[id.index()]));
            return Err(Objection::to_all(format!("the edited text would not keep what {text} says")));
        }
        let expected_set: FxHashSet<_> = expected.iter().map(|entry| &entry.1).collect();
        if let Some(&(at, _)) = found.iter().find(|entry| !expected_set.contains(&entry.1)) {
            return Err(Objection::to_all(format!(
                "the edited text would have the axiom {}",
                new.axiom_text(&new.axioms()[at])
            )));
        }
        Ok(found.into_iter().map(|entry| entry.1).collect())
    }

    /// The subsumptions that justify each removal, with its axiom. They must hold without all that was removed.
    fn justifications(&self) -> Vec<(AxiomId, TermId, TermId)> {
        let ontology = self.intent.ontology;
        let mut goals = Vec::new();
        for (&id, fated) in &self.intent.fates {
            let mut must_hold = |sub, sup| goals.push((id, self.rewired(sub), self.rewired(sup)));
            match (&fated.fate, &ontology.axioms()[id.index()]) {
                (Fate::Removed(Ground::SelfRelation) | Fate::StatedOnce(_), _) => {}
                (Fate::Removed(_), &Axiom::SubClass(sub, sup)) => must_hold(sub, sup),
                (Fate::Removed(_), other) => {
                    let members = other.terms();
                    members
                        .iter()
                        .zip(members.iter().cycle().skip(1))
                        .for_each(|(&sub, &sup)| must_hold(sub, sup));
                }
                (Fate::Changed(changes), _) => {
                    for &removal in &changes.removals {
                        match removal {
                            Removal::Conjunct { part, implied_by, .. } => must_hold(implied_by, part),
                            Removal::Expression { expression, name, .. } => {
                                must_hold(expression, ontology.term(name));
                                must_hold(ontology.term(name), expression);
                            }
                            Removal::Axiom(_) | Removal::Repeat(..) => {}
                        }
                    }
                }
            }
        }
        goals
    }

    /// Several removals may each rest on what another takes away, so no job is blamed by itself.
    fn unjustified(
        &self,
        reasoner: &Reasoner,
        goals: &[(AxiomId, TermId, TermId)],
    ) -> Result<Objections, Exhausted> {
        let ontology = self.intent.ontology;
        let part_size = goals.len().div_ceil(rayon::current_num_threads()).max(1);
        let parts = goals.par_chunks(part_size).map(|goals| {
            let mut query = reasoner.query(self.request.budget);
            for &(id, sub, sup) in goals {
                if !query.entails(&self.terms, sub, sup)? {
                    return Ok(Some(id));
                }
            }
            Ok(None)
        });
        let Some(id) = parts.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().next() else {
            return Ok(Vec::new());
        };
        let axiom = ontology.axiom_text(&ontology.axioms()[id.index()]);
        Ok(Objection::to_all(format!("after it and the other fixes, {axiom} would no longer follow")))
    }

    /// The subsumptions between names that `having` has, and that `lacking` has not between the images of the names.
    fn difference(
        &self,
        having: &Reasoner,
        lacking: &Reasoner,
        image: impl Fn(TermId) -> TermId + Sync,
    ) -> Vec<(TermId, TermId)> {
        let ontology = self.intent.ontology;
        let names: Vec<_> =
            ontology.concept_names().map(|class| ontology.term(class)).chain([TermId::TOP]).collect();
        let each = names.into_par_iter().flat_map_iter(|sub| {
            let above = having
                .subsumers(sub)
                .filter(|&sup| sup == TermId::BOTTOM || self.terms.as_class(sup).is_some());
            let image = &image;
            above.filter(move |&sup| !lacking.is_below(image(sub), image(sup))).map(move |sup| (sub, sup))
        });
        let mut pairs: Vec<_> = each.collect();
        pairs.sort_unstable();
        pairs
    }

    /// Only a relation that a merge leaves behind can take a subsumption along.
    fn objections_to_loss(&self, lost: &[(TermId, TermId)]) -> Result<Objections, Exhausted> {
        let Request { ontology, reasoner, budget, .. } = *self.request;
        let text = |term| Wording(ontology).expression(&Expression::of(ontology, ontology.terms(), term));
        let each = lost.par_iter().take(MOST_TRACED).map(|&(sub, sup)| {
            let axioms = reasoner.justify(ontology.terms(), ontology.axioms(), (sub, sup), &|_| false, budget)?;
            let mut fates = axioms.iter().flatten().filter_map(|id| self.intent.fates.get(id));
            let loss = format!("{} would no longer be below {}", text(sub), text(sup));
            Ok(match fates.find(|fated| matches!(fated.fate, Fate::Removed(Ground::SelfRelation))) {
                Some(fated) => Objection::to(
                    fated.job,
                    format!(
                        "{} would relate the class to itself, and without it {loss}. Decide whether that axiom can go",
                        Wording(ontology).fact(&fated.fact)
                    ),
                ),
                None => Objection { job: None, reason: loss },
            })
        });
        each.collect()
    }

    fn compare_closures(&self, reasoner: Reasoner) -> Result<Closure, Objections> {
        let old = self.request.reasoner;
        let lost = self.difference(old, &reasoner, |term| self.rewired(term));
        unless(self.objections_to_loss(&lost).map_err(Objection::out_of_budget)?)?;
        let gained = self.difference(&reasoner, old, |term| term);
        match Judge::new(self.request, self.intent).harm(&gained, |sub, sup| reasoner.is_below(sub, sup)) {
            Some(harm) => Err(Objection::to_all(harm.reason(self.request))),
            None => Ok(Closure { reasoner, gained }),
        }
    }
}

pub(super) fn compare(
    request: &Request<'_>,
    intent: &Intent<'_>,
    new: &Ontology,
) -> Result<Option<Closure>, Objections> {
    let mut comparison = Comparison { request, intent, terms: intent.terms.clone(), rewired: Vec::new() };
    if !intent.merges.is_empty() {
        let roles: Vec<_> = intent.ontology.roles().collect();
        comparison.rewired = translation(&mut comparison.terms, &intent.terms, &intent.successors(), &roles);
    }
    let axioms = comparison.compare_axioms(new)?;
    let goals = comparison.justifications();
    let sought: Vec<_> = goals.iter().map(|goal| goal.2).collect();
    let adds_meaning = !intent.merges.is_empty() || !intent.definitions.is_empty();
    let names = intent.ontology.concept_names().map(|class| intent.ontology.term(class)).chain([TermId::TOP]);
    let roots = names.filter(|_| adds_meaning);
    let reasoner = Reasoner::for_roots(&comparison.terms, &axioms, &sought, roots, request.budget);
    let reasoner = reasoner.map_err(Objection::out_of_budget)?;
    unless(comparison.unjustified(&reasoner, &goals).map_err(Objection::out_of_budget)?)?;
    if adds_meaning { comparison.compare_closures(reasoner).map(Some) } else { Ok(None) }
}
