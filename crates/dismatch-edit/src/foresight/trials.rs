//! Tries what jobs add on the classified ontology, and finds those that do harm.

use std::collections::BTreeMap;

use dismatch_el::{Axiom, Statement, TermId, Terms, minimal_subset};
use dismatch_reasoner::{Exhausted, Trial};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::harm::{Harm, Judge};
use crate::intent::Intent;
use crate::job::{JobId, Objection, Objections, Request, unless};

/// New subsumptions between names, sorted.
pub(crate) type Consequences = Vec<(TermId, TermId)>;

/// The axioms that each job adds.
type Additions = BTreeMap<JobId, Vec<Axiom>>;

pub(crate) struct Trials<'r> {
    request: &'r Request<'r>,
    /// What follows from each job by itself, as far as that has been asked.
    alone: FxHashMap<JobId, Consequences>,
}

fn additions(intent: &Intent<'_>) -> Additions {
    let mut additions = Additions::new();
    for (job, axiom) in intent.additions() {
        additions.entry(job).or_default().push(axiom);
    }
    additions
}

fn holds(trial: &mut Trial<'_>, terms: &Terms, statement: &Statement) -> Result<bool, Exhausted> {
    let mut failure = None;
    let mut entails =
        |sub, sup| trial.entails(terms, sub, sup).inspect_err(|&cause| failure = Some(cause)) == Ok(true);
    let verdict = statement.holds(&mut entails);
    failure.map_or(Ok(verdict), Err)
}

/// The user's constraints that hold before the edit, with their positions.
struct Constraints {
    terms: Terms,
    holding: Vec<(usize, Statement)>,
}

impl Constraints {
    fn new(request: &Request<'_>, intent: &Intent<'_>) -> Result<Self, Exhausted> {
        let mut terms = intent.terms.clone();
        let mut query = request.reasoner.query(request.budget);
        let mut holding = Vec::new();
        for (position, line) in request.constraints.iter().enumerate() {
            let statement = line.statement_in(&mut terms);
            if holds(&mut query, &terms, &statement)? {
                holding.push((position, statement));
            }
        }
        Ok(Self { terms, holding })
    }
}

impl<'r> Trials<'r> {
    pub(crate) fn new(request: &'r Request<'r>) -> Self {
        Self { request, alone: FxHashMap::default() }
    }

    /// What follows from each of the intent's jobs by itself. Other jobs may be there too.
    pub(crate) fn alone(
        &mut self,
        intent: &Intent<'_>,
    ) -> Result<&FxHashMap<JobId, Consequences>, Exhausted> {
        let Request { reasoner, budget, .. } = *self.request;
        let mut additions = additions(intent);
        additions.retain(|job, _| !self.alone.contains_key(job));
        let each = additions.into_par_iter().map(|(job, axioms)| {
            Ok((job, reasoner.try_axioms(&intent.terms, &axioms, budget)?.consequences(&intent.terms)))
        });
        self.alone.extend(each.collect::<Result<Vec<_>, _>>()?);
        Ok(&self.alone)
    }

    fn harm_in(&self, judge: &Judge<'_>, new: &Consequences) -> Option<Harm> {
        judge.harm(new, |sub, sup| {
            self.request.reasoner.is_below(sub, sup) || new.binary_search(&(sub, sup)).is_ok()
        })
    }

    fn harm_of(
        &self,
        judge: &Judge<'_>,
        constraints: &Constraints,
        axioms: &[Axiom],
    ) -> Result<Option<Harm>, Exhausted> {
        let terms = &constraints.terms;
        let mut trial = self.request.reasoner.try_axioms(terms, axioms, self.request.budget)?;
        if let Some(harm) = self.harm_in(judge, &trial.consequences(terms)) {
            return Ok(Some(harm));
        }
        for (position, statement) in &constraints.holding {
            if !holds(&mut trial, terms, statement)? {
                return Ok(Some(Harm::BrokenConstraint(*position)));
            }
        }
        Ok(None)
    }

    fn culprits(&mut self, intent: &Intent<'_>) -> Result<Objections, Exhausted> {
        let additions = additions(intent);
        if additions.is_empty() {
            return Ok(Vec::new());
        }
        let jobs: Vec<_> = additions.keys().copied().collect();
        let axioms_of =
            |jobs: &[JobId]| jobs.iter().flat_map(|job| &additions[job]).cloned().collect::<Vec<_>>();
        let judge = Judge::new(self.request, intent);
        let constraints = Constraints::new(self.request, intent)?;
        if self.harm_of(&judge, &constraints, &axioms_of(&jobs))?.is_none() {
            return Ok(Vec::new());
        }
        self.alone(intent)?;
        let by_themselves = jobs.iter().filter_map(|&job| {
            let harm = self.harm_in(&judge, &self.alone[&job])?;
            Some(Objection::to(job, harm.reason(self.request)))
        });
        let objections: Vec<_> = by_themselves.collect();
        if !objections.is_empty() {
            return Ok(objections);
        }
        let harm_of = |jobs: &[JobId]| self.harm_of(&judge, &constraints, &axioms_of(jobs));
        let together = minimal_subset(&jobs, |jobs| !matches!(harm_of(jobs), Ok(None)));
        let Some(harm) = harm_of(&together)? else { return Ok(Vec::new()) };
        let company = if together.len() > 1 { "together with an earlier fix, " } else { "" };
        Ok(vec![Objection {
            job: together.last().copied(),
            reason: format!("{company}{}", harm.reason(self.request)),
        }])
    }

    pub(super) fn object_to_harm(&mut self, intent: &Intent<'_>) -> Result<(), Objections> {
        unless(self.culprits(intent).map_err(Objection::out_of_budget)?)
    }
}
