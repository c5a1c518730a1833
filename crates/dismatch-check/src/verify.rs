//! The reasoner's last word on a solution.

use dismatch_el::{Axiom, ClassId, Statement, TermId, Terms};
use dismatch_reasoner::{Budget, Exhausted};

use crate::knowledge::Knowledge;

/// A definition that takes more names than this to write out is of no use, and counts as a spent budget.
const LARGEST_DEFINITION: usize = 100_000;

/// Definitions that give rise to more new facts than this rearrange an ontology rather than complete it.
const MODEST_FACTS: u64 = 50_000;

/// How much definitions may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Any,
    Modest,
}

/// What adopting definitions changes between named classes.
#[derive(Clone, Default)]
pub(crate) struct Effects {
    /// New subsumptions that are not half of an equivalence.
    pub(crate) subsumptions: Vec<(ClassId, ClassId)>,
    /// Each pair in the order of its IRIs.
    pub(crate) equivalences: Vec<(ClassId, ClassId)>,
}

impl Knowledge<'_> {
    /// The effects of adopting the definitions, if then all statements hold and no class is newly unsatisfiable.
    pub(crate) fn verify(
        &self,
        terms: &Terms,
        definitions: &[(ClassId, TermId)],
        statements: &[&Statement],
        reach: Reach,
    ) -> Result<Option<Effects>, Exhausted> {
        if definitions.iter().any(|definition| terms.written_size(definition.1) > LARGEST_DEFINITION) {
            return Err(Exhausted::Facts);
        }
        let axioms = definitions
            .iter()
            .map(|&(class, term)| Axiom::Equivalent([self.ontology.term(class), term].into()));
        let is_bounded = reach == Reach::Modest && MODEST_FACTS < self.budget.facts;
        let budget = Budget {
            facts: if is_bounded { MODEST_FACTS } else { self.budget.facts },
            ..self.budget.clone()
        };
        let mut trial = match self.reasoner.try_axioms(terms, &axioms.collect::<Vec<_>>(), &budget) {
            Err(Exhausted::Facts) if is_bounded => return Ok(None),
            other => other?.with_budget(self.budget),
        };
        let consequences = trial.consequences(terms);
        let mut failure = None;
        let mut entails = |sub, sup| {
            trial.entails(terms, sub, sup).inspect_err(|&cause| failure = Some(cause)).unwrap_or(false)
        };
        let holds = consequences.iter().all(|&(_, sup)| sup != TermId::BOTTOM)
            && statements.iter().all(|statement| statement.holds(&mut entails));
        failure.map_or_else(|| Ok(holds.then(|| self.effects(terms, &consequences))), Err)
    }

    fn effects(&self, terms: &Terms, consequences: &[(TermId, TermId)]) -> Effects {
        let mut effects = Effects::default();
        for &(sub, sup) in consequences {
            let Some((a, b)) = terms
                .as_class(sub)
                .zip(terms.as_class(sup))
                .filter(|&(a, b)| self.is_live(a) && self.is_live(b))
            else {
                continue;
            };
            if self.is_below(b, a) || consequences.binary_search(&(sup, sub)).is_ok() {
                effects.equivalences.push(self.ordered(a, b));
            } else {
                effects.subsumptions.push((a, b));
            }
        }
        effects.equivalences.sort_unstable();
        effects.equivalences.dedup();
        effects
    }
}
