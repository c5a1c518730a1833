//! What some jobs ask for, taken together.

use std::collections::BTreeMap;

use dismatch_check::{Fix, Removal, SynonymScope};
use dismatch_el::{Axiom, AxiomId, ClassId, TermId, Terms, with_stack};
use dismatch_owl::vocabulary::is_stand_in;
use dismatch_owl::{EntityKind, Ontology};
use rustc_hash::FxHashMap;

use crate::expression::Expression;
use crate::fact::Fact;
use crate::job::{JobId, Objection, Objections, Request, unless};
use crate::wording::Wording;

/// What becomes of the statements of one axiom.
pub(crate) enum Fate {
    Removed(Ground),
    /// In this file, one of them stays.
    StatedOnce(usize),
    Changed(Changes),
}

/// Why an axiom is removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ground {
    /// It follows from the others, and removing it is the fix.
    Redundant,
    /// It is a definition that has no place after a merge, and follows from what is left.
    SpareDefinition,
    /// After a merge it would relate the survivor to itself.
    SelfRelation,
}

pub(crate) struct FatedAxiom {
    pub(crate) job: JobId,
    pub(crate) fact: Fact,
    pub(crate) fate: Fate,
}

/// What becomes of the inside of one axiom.
#[derive(Default)]
pub(crate) struct Changes {
    pub(crate) removals: Vec<Removal>,
    /// Each a conjunction, and a part that goes.
    pub(crate) conjuncts: Vec<(Expression, Expression)>,
    /// Each an expression, and the name that takes its place.
    pub(crate) names: Vec<(Expression, Expression)>,
}

impl Changes {
    pub(crate) fn drops(&self, conjunction: &Expression, part: &Expression) -> bool {
        self.conjuncts.iter().any(|(whole, dropped)| whole == conjunction && dropped == part)
    }

    pub(crate) fn applied(&self, expression: &Expression) -> Expression {
        expression.rewritten(&|whole| {
            if let Some((_, name)) = self.names.iter().find(|entry| entry.0 == *whole) {
                return Some(name.clone());
            }
            let Expression::And(parts) = whole else { return None };
            let kept = parts.iter().filter(|part| !self.drops(whole, part));
            Some(Expression::and(kept.map(|part| self.applied(part))))
        })
    }
}

pub(crate) struct Definition {
    pub(crate) job: JobId,
    pub(crate) class: ClassId,
    pub(crate) term: TermId,
    pub(crate) expression: Expression,
}

#[derive(Clone, Copy)]
pub(crate) struct Merge {
    pub(crate) job: JobId,
    pub(crate) loser: ClassId,
    /// The class that the job names, which another job may merge in turn.
    pub(crate) named_survivor: ClassId,
}

pub(crate) struct NameChange<'r> {
    pub(crate) job: JobId,
    pub(crate) class: ClassId,
    pub(crate) change: NewName<'r>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NewName<'r> {
    Label(&'r str),
    WeakerSynonym(&'r str, SynonymScope),
}

pub(crate) struct Intent<'r> {
    pub(crate) ontology: &'r Ontology,
    /// The ontology's terms, and those of the definitions.
    pub(crate) terms: Terms,
    pub(crate) fates: BTreeMap<AxiomId, FatedAxiom>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) merges: Vec<Merge>,
    pub(crate) name_changes: Vec<NameChange<'r>>,
    /// For the IRI of each loser, its position among the merges.
    losers: FxHashMap<&'r str, usize>,
}

impl<'r> Intent<'r> {
    /// Objects to each job that does not go with the earlier ones.
    pub(crate) fn of(request: &Request<'r>, jobs: &[JobId]) -> Result<Self, Objections> {
        let mut intent = Self {
            ontology: request.ontology,
            terms: request.ontology.terms().clone(),
            fates: BTreeMap::new(),
            definitions: Vec::new(),
            merges: Vec::new(),
            name_changes: Vec::new(),
            losers: FxHashMap::default(),
        };
        let mut objections = Vec::new();
        for &job in jobs {
            let added = request.jobs[job.index()].fixes.iter().try_for_each(|fix| intent.add(job, fix));
            objections.extend(added.err().map(|reason| Objection::to(job, reason)));
        }
        for &NameChange { job, class, .. } in &intent.name_changes {
            if intent.merges.iter().any(|merge| [merge.loser, merge.named_survivor].contains(&class)) {
                objections.push(Objection::to(job, "another fix merges the class; check again afterwards"));
            }
        }
        unless(objections).map(|()| intent)
    }

    fn add(&mut self, job: JobId, fix: &'r Fix) -> Result<(), String> {
        match *fix {
            Fix::Remove(removal) => {
                self.add_removal(job, removal);
                Ok(())
            }
            Fix::Define(ref terms, ref definitions) => {
                definitions.iter().try_for_each(|&(class, term)| self.add_definition(job, class, terms, term))
            }
            Fix::Merge { survivor, loser } => self.add_merge(Merge { job, loser, named_survivor: survivor }),
            Fix::Rename { class, ref label } => {
                self.add_name(NameChange { job, class, change: NewName::Label(label) })
            }
            Fix::Weaken { class, ref synonym, scope } => {
                self.add_name(NameChange { job, class, change: NewName::WeakerSynonym(synonym, scope) })
            }
        }
    }

    pub(crate) fn add_removal(&mut self, job: JobId, removal: Removal) {
        let ontology = self.ontology;
        let axiom = removal.axiom();
        let expression = |term: TermId| Expression::of(ontology, ontology.terms(), term);
        let fated = self.fates.entry(axiom).or_insert_with(|| FatedAxiom {
            job,
            fact: Fact::of(ontology, &ontology.axioms()[axiom.index()]),
            fate: Fate::Changed(Changes::default()),
        });
        match (removal, &mut fated.fate) {
            (_, Fate::Removed(_)) => return,
            (Removal::Axiom(_), fate) => *fate = Fate::Removed(Ground::Redundant),
            (Removal::Repeat(_, position), fate) => {
                let file = ontology.spans(axiom).nth(position).map_or(0, |span| span.start.file);
                *fate = Fate::StatedOnce(file as usize);
            }
            (Removal::Conjunct { conjunction, part, .. }, Fate::Changed(changes)) => {
                changes.removals.push(removal);
                changes.conjuncts.push((expression(conjunction), expression(part)));
            }
            (Removal::Expression { expression: long, name, .. }, Fate::Changed(changes)) => {
                changes.removals.push(removal);
                changes.names.push((expression(long), expression(ontology.term(name))));
            }
            (_, Fate::StatedOnce(_)) => return,
        }
        fated.job = job;
    }

    /// Removes an axiom that a merge leaves no place for.
    pub(crate) fn leave_behind(&mut self, job: JobId, axiom: AxiomId, ground: Ground) {
        let fact = Fact::of(self.ontology, &self.ontology.axioms()[axiom.index()]);
        self.fates.insert(axiom, FatedAxiom { job, fact, fate: Fate::Removed(ground) });
    }

    fn add_definition(
        &mut self,
        job: JobId,
        class: ClassId,
        terms: &Terms,
        term: TermId,
    ) -> Result<(), String> {
        let term = self.terms.copy(terms, term);
        let expression = Expression::of(self.ontology, &self.terms, term);
        if let Some(unknown) = expression.names().into_iter().find(|iri| is_stand_in(iri)) {
            let name = Wording(self.ontology).name(unknown);
            return Err(format!("the id of {name} is not known while an import is missing"));
        }
        match self.definitions.iter().find(|known| known.class == class) {
            Some(known) if known.term != term => return Err("another fix defines the same class".into()),
            Some(_) => {}
            None => self.definitions.push(Definition { job, class, term, expression }),
        }
        Ok(())
    }

    fn add_merge(&mut self, merge: Merge) -> Result<(), String> {
        let wording = Wording(self.ontology);
        let Merge { loser, named_survivor, .. } = merge;
        if let Some(&class) =
            [loser, named_survivor].iter().find(|&&class| self.ontology.class(class).deprecated)
        {
            return Err(format!("{} is obsolete already", wording.class(class)));
        }
        let is_individual =
            |class| self.ontology.concept_with_iri(self.iri(class), EntityKind::Individual).is_some();
        if is_individual(loser) && !is_individual(named_survivor) {
            let name = wording.class(loser);
            return Err(format!(
                "{name} is also used as an individual. Decide what becomes of that individual"
            ));
        }
        let heir = self.survivor(loser);
        match (heir == loser, heir == self.survivor(named_survivor)) {
            (true, false) => {
                self.losers.insert(&self.ontology.class(loser).iri, self.merges.len());
                self.merges.push(merge);
                Ok(())
            }
            (false, true) => Ok(()),
            (true, true) => Err(format!("another fix keeps {}", wording.class(loser))),
            (false, false) => Err(format!("another fix merges it into {}", wording.class(heir))),
        }
    }

    fn add_name(&mut self, new: NameChange<'r>) -> Result<(), String> {
        for known in self.name_changes.iter().filter(|known| known.class == new.class) {
            match (known.change, new.change) {
                _ if known.change == new.change => return Ok(()),
                (NewName::WeakerSynonym(one, _), NewName::WeakerSynonym(other, _)) if one != other => {}
                (NewName::WeakerSynonym(synonym, _), NewName::Label(label))
                | (NewName::Label(label), NewName::WeakerSynonym(synonym, _))
                    if synonym != label => {}
                _ => return Err("another fix changes the same name".into()),
            }
        }
        self.name_changes.push(new);
        Ok(())
    }

    pub(crate) fn iri(&self, class: ClassId) -> &'r str {
        &self.ontology.class(class).iri
    }

    /// The merge that this class is the loser of.
    pub(crate) fn merge_of(&self, iri: &str) -> Option<Merge> {
        self.losers.get(iri).map(|&at| self.merges[at])
    }

    /// The class that stands for this one after all merges, which may be itself.
    pub(crate) fn survivor(&self, mut class: ClassId) -> ClassId {
        while let Some(merge) = self.merge_of(self.iri(class)) {
            class = merge.named_survivor;
        }
        class
    }

    pub(crate) fn survivor_iri<'i>(&self, iri: &'i str) -> &'i str
    where
        'r: 'i,
    {
        self.merge_of(iri).map_or(iri, |merge| self.iri(self.survivor(merge.loser)))
    }

    /// For each concept name, the one that stands for it. An individual or a datatype with a loser's IRI goes the
    /// same way.
    pub(crate) fn successors(&self) -> Vec<ClassId> {
        let mut successors: Vec<_> = self.ontology.concept_names().collect();
        for &Merge { loser, .. } in &self.merges {
            for kind in [EntityKind::Class, EntityKind::Individual, EntityKind::Datatype] {
                let namesake = |class| self.ontology.concept_with_iri(self.iri(class), kind);
                if let Some((lost, kept)) = namesake(loser).zip(namesake(self.survivor(loser))) {
                    successors[lost.index()] = kept;
                }
            }
        }
        successors
    }

    /// The first merge whose loser is named in an expression.
    pub(crate) fn merge_in(&self, expression: &Expression) -> Option<Merge> {
        match expression {
            _ if self.merges.is_empty() => None,
            Expression::Name(iri) => self.merge_of(iri),
            _ => expression.parts().iter().find_map(|part| with_stack(|| self.merge_in(part))),
        }
    }

    /// With the survivor in the place of each loser.
    pub(crate) fn rewired(&self, expression: &Expression) -> Expression {
        expression.rewritten(&|part| part.name().map(|iri| Expression::named(self.survivor_iri(iri))))
    }

    /// Whether an annotation of `subject` with this value links two classes that become one. It then stays as it is.
    pub(crate) fn links_merged_classes(&self, subject: &str, value: &Expression) -> bool {
        value.name().is_some_and(|iri| self.survivor_iri(iri) == self.survivor_iri(subject))
    }

    /// What the merges and definitions add to the ontology's meaning, each with its job.
    pub(crate) fn additions(&self) -> Vec<(JobId, Axiom)> {
        let equivalence = |class, term| Axiom::Equivalent([self.ontology.term(class), term].into());
        let defined = self.definitions.iter().map(|new| (new.job, equivalence(new.class, new.term)));
        let merged = self
            .merges
            .iter()
            .map(|merge| (merge.job, equivalence(merge.loser, self.ontology.term(merge.named_survivor))));
        defined.chain(merged).collect()
    }
}
