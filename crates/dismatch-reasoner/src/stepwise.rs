//! A trial that takes axioms a few at a time, and can take the latest ones back.

use dismatch_el::{Axiom, TermId, Terms};

use crate::budget::{Budget, Exhausted};
use crate::context::ContextId;
use crate::index::Indexer;
use crate::reasoner::Reasoner;
use crate::trial::{Holders, Trial};

/// After each [`add`](Self::add) comes either [`keep`](Self::keep) or [`take_back`](Self::take_back). A step costs in
/// proportion to what it changes, however much was kept before it.
pub struct StepwiseTrial<'a> {
    reasoner: &'a Reasoner,
    trial: Trial<'a>,
    /// What the kept steps have derived.
    holders: Holders,
    groups: usize,
    kept_facts: u64,
}

impl Reasoner {
    /// `expected` are terms that the axioms will have. Indexing them now spares every step a copy of the long lists of
    /// rules that a common genus has.
    #[doc(hidden)]
    pub fn stepwise(
        &self,
        terms: &Terms,
        expected: &[TermId],
        budget: &Budget,
    ) -> Result<StepwiseTrial<'_>, Exhausted> {
        let mut stepwise = StepwiseTrial {
            reasoner: self,
            trial: self.query(budget),
            holders: Holders::default(),
            groups: self.groups,
            kept_facts: 0,
        };
        let saturation = &mut stepwise.trial.saturation;
        saturation.contexts.begin_step();
        let mut indexer = Indexer::new(terms, &mut saturation.rules, self.groups);
        expected.iter().for_each(|&term| indexer.seek(term));
        indexer.finish();
        let additions = indexer.additions;
        self.catch_up(terms, additions, saturation, &stepwise.holders)?;
        stepwise.keep();
        Ok(stepwise)
    }
}

impl StepwiseTrial<'_> {
    /// Adds class axioms, and returns each `(name, name or ⊥)` subsumption that is new with them, sorted. If that takes
    /// more than `most_inferences`, it fails as if the budget for facts were spent.
    pub fn add(
        &mut self,
        terms: &Terms,
        axioms: &[Axiom],
        most_inferences: u64,
    ) -> Result<Vec<(TermId, TermId)>, Exhausted> {
        self.trial.satisfied.clear();
        let saturation = &mut self.trial.saturation;
        let additions = self.reasoner.index(terms, axioms, saturation, &mut self.groups);
        saturation.most_inferences = saturation.inferences.saturating_add(most_inferences);
        let saturated = self.reasoner.catch_up(terms, additions, saturation, &self.holders);
        saturation.most_inferences = u64::MAX;
        saturated?;
        let changes = self.trial.saturation.contexts.changes_in_step();
        Ok(self.trial.gained(terms, changes.map(|(_, before, after)| (before, after))))
    }

    /// Whether `sub ⊑ sup` follows with the axioms of the open step.
    pub fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> Result<bool, Exhausted> {
        self.trial.entails(terms, sub, sup)
    }

    /// Lets the axioms of the open step stay.
    pub fn keep(&mut self) {
        for (index, before, after) in self.trial.saturation.contexts.changes_in_step() {
            if after.subsumers.len() > before.subsumers.len() {
                for &term in after.subsumers.difference(&before.subsumers) {
                    self.holders.entry(term).or_default().push(ContextId::new(index));
                }
            }
        }
        self.kept_facts = self.trial.saturation.facts;
        self.begin_step();
    }

    /// Forgets the axioms of the open step, also after [`add`](Self::add) has failed.
    pub fn take_back(&mut self) {
        let saturation = &mut self.trial.saturation;
        saturation.agenda.clear();
        saturation.rules.take_step_back();
        for context in saturation.contexts.take_step_back() {
            saturation.roots.remove(&context.root);
        }
        saturation.facts = self.kept_facts;
        self.begin_step();
    }

    /// The work of all steps so far, as [`Reasoner::inferences`] counts it.
    pub fn inferences(&self) -> u64 {
        self.trial.saturation.inferences
    }

    fn begin_step(&mut self) {
        self.trial.saturation.rules.begin_step();
        self.trial.saturation.contexts.begin_step();
        self.trial.satisfied.clear();
    }
}
