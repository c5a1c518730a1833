//! The joint trial. Two suggestions that are each harmless can make a class unsatisfiable together, so the reasoner
//! adopts them in their order, and refuses each that does not go with those before it.

use dismatch_el::{Axiom, ClassId, TermId, Terms};
use dismatch_reasoner::{Exhausted, StepwiseTrial};
use rustc_hash::{FxHashMap, FxHashSet};

use super::policy::Conflicts;
use crate::finding::suggestion::{Pair, Suggestions};
use crate::finding::tally::Dropped;
use crate::limits::{JOINT_CLASSIFICATIONS, JOINT_STEP_PARTS, LEAST_JOINT_INFERENCES};
use crate::solve::context::SearchContext;

/// The definitions of some suggestions, in one store of terms. Each has been verified alone.
pub(super) struct Offers {
    pub(super) terms: Terms,
    pub(super) definitions: Vec<Vec<(ClassId, TermId)>>,
}

impl Offers {
    pub(super) fn new<'s>(context: &SearchContext<'_>, all: impl Iterator<Item = &'s Suggestions>) -> Self {
        let mut terms = context.knowledge.terms.clone();
        let definitions = all.map(|suggestions| suggestions.best_in(&mut terms)).collect();
        Self { terms, definitions }
    }

    pub(super) fn axioms(&self, context: &SearchContext<'_>, offer: usize) -> impl Iterator<Item = Axiom> {
        let ontology = context.knowledge.ontology;
        self.definitions[offer]
            .iter()
            .map(|&(class, term)| Axiom::Equivalent([ontology.term(class), term].into()))
    }
}

/// Why an offer does not go with those before it.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    Unsatisfiable(TermId),
    Merged(Pair),
    /// A position among the user's constraints.
    Breaks(usize),
    DefinedTwice,
    Circular,
    /// Finding out would take too long.
    Unconfirmed,
}

impl From<Fault> for Dropped {
    fn from(fault: Fault) -> Self {
        if let Fault::Breaks(_) = fault { Self::ConflictWithConstraint } else { Self::Conflict }
    }
}

pub(super) struct JointTrial<'t, 'a> {
    context: &'t SearchContext<'a>,
    offers: &'t Offers,
    conflicts: Conflicts<'t>,
    trial: StepwiseTrial<'a>,
    /// The work that the trial may take in all, where an offer may stay unconfirmed.
    most_inferences: Option<u64>,
    defined: FxHashMap<ClassId, TermId>,
    /// The classes that the adopted offers make equivalent. Kept only under [`Conflicts::Matched`].
    pub(super) merged: Vec<Pair>,
    /// The offers that were refused, in their order.
    pub(super) refused: Vec<(usize, Fault)>,
}

impl<'t, 'a> JointTrial<'t, 'a> {
    /// `order` has the positions of the offers to try, the best first.
    pub(super) fn run(
        context: &'t SearchContext<'a>,
        offers: &'t Offers,
        order: &[usize],
        conflicts: Conflicts<'t>,
    ) -> Result<Self, Exhausted> {
        let knowledge = &context.knowledge;
        let expected: Vec<_> =
            order.iter().flat_map(|&offer| &offers.definitions[offer]).map(|one| one.1).collect();
        let affordable = LEAST_JOINT_INFERENCES.max(JOINT_CLASSIFICATIONS * knowledge.reasoner.inferences());
        let trial = knowledge.reasoner.stepwise(&offers.terms, &expected, knowledge.budget)?;
        let mut joint = Self {
            context,
            offers,
            conflicts,
            most_inferences: matches!(conflicts, Conflicts::Marked).then_some(affordable),
            trial,
            defined: FxHashMap::default(),
            merged: Vec::new(),
            refused: Vec::new(),
        };
        joint.adopt_in_order(order)?;
        Ok(joint)
    }

    /// Steps double while they succeed and halve when they fail, so the work stays linear however many offers clash.
    fn adopt_in_order(&mut self, mut waiting: &[usize]) -> Result<(), Exhausted> {
        let mut size = 1;
        while let Some(&first) = waiting.first() {
            self.context.knowledge.check_time()?;
            let step = &waiting[..size.min(waiting.len())];
            match self.try_step(step)? {
                Ok(adopted) => {
                    waiting = &waiting[adopted..];
                    size = 2 * adopted;
                }
                Err(fault) if step.len() == 1 || matches!(fault, Fault::DefinedTwice | Fault::Circular) => {
                    self.refused.push((first, fault));
                    waiting = &waiting[1..];
                }
                // Each such failure takes a part of the work that is allowed.
                Err(Fault::Unconfirmed) => size = 1,
                Err(_) => size = step.len() / 2,
            }
        }
        Ok(())
    }

    /// Adopts these offers, or those before one that is plainly wrong, and returns how many that were.
    fn try_step(&mut self, step: &[usize]) -> Result<Result<usize, Fault>, Exhausted> {
        let mut axioms = Vec::new();
        let mut count = 0;
        for &offer in step {
            match self.plain_fault(offer) {
                Some(fault) if count == 0 => return Ok(Err(fault)),
                Some(_) => break,
                None => count += 1,
            }
            self.defined.extend(self.offers.definitions[offer].iter().copied());
            axioms.extend(self.offers.axioms(self.context, offer));
        }
        let Some(fault) = self.fault_with(&axioms)? else {
            self.trial.keep();
            return Ok(Ok(count));
        };
        self.trial.take_back();
        for (class, _) in step[..count].iter().flat_map(|&offer| &self.offers.definitions[offer]) {
            self.defined.remove(class);
        }
        Ok(Err(fault))
    }

    /// What can be told without the reasoner.
    fn plain_fault(&self, offer: usize) -> Option<Fault> {
        let definitions = &self.offers.definitions[offer];
        match self.conflicts {
            // A class gets a partner from each of the other ontologies.
            Conflicts::Matched(_) => None,
            _ if definitions.iter().any(|(class, _)| self.defined.contains_key(class)) => {
                Some(Fault::DefinedTwice)
            }
            Conflicts::Dropped if definitions.iter().any(|&(class, term)| self.leads_to(term, class)) => {
                Some(Fault::Circular)
            }
            _ => None,
        }
    }

    /// Whether a term mentions a class, once the definitions in it are spelled out.
    fn leads_to(&self, term: TermId, class: ClassId) -> bool {
        let knowledge = &self.context.knowledge;
        let terms = &self.offers.terms;
        let mut seen = FxHashSet::default();
        let mut todo = vec![term];
        while let Some(term) = todo.pop() {
            let name = terms.as_class(term);
            let unfolding =
                name.and_then(|name| self.defined.get(&name).copied().or(knowledge.told.unfolding(name)));
            todo.extend(terms.parts(term).iter().copied().chain(unfolding).filter(|&part| seen.insert(part)));
        }
        seen.contains(&knowledge.ontology.term(class))
    }

    /// Adds the axioms in an open step, and looks at what follows.
    fn fault_with(&mut self, axioms: &[Axiom]) -> Result<Option<Fault>, Exhausted> {
        let allowed = match self.most_inferences {
            Some(most) if self.trial.inferences() >= most => return Ok(Some(Fault::Unconfirmed)),
            Some(most) => most / JOINT_STEP_PARTS,
            None => u64::MAX,
        };
        let before = self.trial.inferences();
        let gained = match self.trial.add(&self.offers.terms, axioms, allowed) {
            Err(Exhausted::Facts) if self.trial.inferences() - before > allowed => {
                return Ok(Some(Fault::Unconfirmed));
            }
            gained => gained?,
        };
        let knowledge = &self.context.knowledge;
        let emptied = gained.iter().filter(|&&(_, sup)| sup == TermId::BOTTOM).map(|&(sub, _)| sub);
        let by_iri = |&term: &TermId| self.offers.terms.as_class(term).map(|class| knowledge.rank(class));
        if let Some(term) = emptied.min_by_key(by_iri) {
            return Ok(Some(Fault::Unsatisfiable(term)));
        }
        for (position, constraint) in self.context.constraints.iter().enumerate() {
            if constraint.holds_now && !self.holds(position)? {
                return Ok(Some(Fault::Breaks(position)));
            }
        }
        let sides = match self.conflicts {
            Conflicts::Marked => return Ok(None),
            Conflicts::Dropped => None,
            Conflicts::Matched(sides) => Some(sides),
        };
        let merged = self.merged_by(&gained)?;
        let is_forbidden = |&&(a, b): &&Pair| sides.is_none_or(|sides| sides.of(a) == sides.of(b));
        if let Some(&pair) = merged.iter().find(is_forbidden) {
            return Ok(Some(Fault::Merged(pair)));
        }
        self.merged.extend(merged);
        Ok(None)
    }

    /// The live classes that these new subsumptions make equivalent, in the order of their IRIs.
    fn merged_by(&mut self, gained: &[(TermId, TermId)]) -> Result<Vec<Pair>, Exhausted> {
        let knowledge = &self.context.knowledge;
        let terms = &self.offers.terms;
        let live = |term| terms.as_class(term).filter(|&class| knowledge.is_live(class));
        let mut merged = Vec::new();
        for &(sub, sup) in gained {
            if let Some((a, b)) = live(sub).zip(live(sup))
                && self.trial.entails(terms, sup, sub)?
            {
                merged.push(knowledge.ordered(a, b));
            }
        }
        merged.sort_unstable_by_key(|&(a, b)| (knowledge.rank(a), knowledge.rank(b)));
        merged.dedup();
        Ok(merged)
    }

    /// Whether the user's constraint at this position holds with what has been adopted.
    pub(super) fn holds(&mut self, position: usize) -> Result<bool, Exhausted> {
        let mut failure = Ok(());
        let holds = self.context.constraints[position].statement.holds(&mut |sub, sup| {
            let answer = self.trial.entails(&self.offers.terms, sub, sup);
            answer.inspect_err(|&cause| failure = Err(cause)).unwrap_or(false)
        });
        failure.map(|()| holds)
    }
}
