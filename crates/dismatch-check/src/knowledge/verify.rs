//! The reasoner's last word on a solution.

use dismatch_el::{Axiom, ClassId, Statement, TermId, Terms};
use dismatch_reasoner::{Budget, Exhausted};

use super::Knowledge;
use crate::finding::suggestion::Effects;
use crate::limits::{LARGEST_DEFINITION, MODEST_FACTS, SLIGHT_FACTS};

/// How many new facts may follow from definitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FactLimit {
    None,
    Modest,
    Slight,
}

/// Why the reasoner does not confirm definitions.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    /// The statement at this position would be false.
    Fails(usize),
    /// This class, or else the ontology, would have no instance.
    Unsatisfiable(Option<ClassId>),
    FarReaching,
}

/// The effects of adopting the definitions, if then all statements hold and no class is newly unsatisfiable.
pub(crate) fn verify(
    knowledge: &Knowledge<'_>,
    terms: &Terms,
    definitions: &[(ClassId, TermId)],
    statements: &[&Statement],
    fact_limit: FactLimit,
) -> Result<Result<Effects, Refusal>, Exhausted> {
    if definitions.iter().any(|definition| terms.written_size(definition.1) > LARGEST_DEFINITION) {
        return Err(Exhausted::Facts);
    }
    let axioms = definitions
        .iter()
        .map(|&(class, term)| Axiom::Equivalent([knowledge.ontology.term(class), term].into()));
    let most = match fact_limit {
        FactLimit::None => u64::MAX,
        FactLimit::Modest => MODEST_FACTS,
        FactLimit::Slight => SLIGHT_FACTS,
    };
    let is_bounded = most < knowledge.budget.facts;
    let facts = most.min(knowledge.budget.facts);
    let budget = Budget { facts, ..knowledge.budget.clone() };
    let mut trial = match knowledge.reasoner.try_axioms(terms, &axioms.collect::<Vec<_>>(), &budget) {
        Err(Exhausted::Facts) if is_bounded => return Ok(Err(Refusal::FarReaching)),
        other => other?.with_budget(knowledge.budget),
    };
    let consequences = trial.consequences(terms);
    let mut emptied = consequences.iter().filter(|&&(_, sup)| sup == TermId::BOTTOM).peekable();
    if emptied.peek().is_some() {
        let classes = emptied.filter_map(|&(sub, _)| terms.as_class(sub));
        return Ok(Err(Refusal::Unsatisfiable(classes.min_by_key(|&class| knowledge.rank(class)))));
    }
    let mut failure = None;
    let mut entails = |sub, sup| {
        knowledge.inconsistency().is_some()
            || trial.entails(terms, sub, sup).inspect_err(|&cause| failure = Some(cause)).unwrap_or(false)
    };
    let failing = statements.iter().position(|statement| !statement.holds(&mut entails));
    match (failure, failing) {
        (Some(cause), _) => Err(cause),
        (_, Some(position)) => Ok(Err(Refusal::Fails(position))),
        _ => Ok(Ok(effects(knowledge, terms, &consequences))),
    }
}

fn effects(knowledge: &Knowledge<'_>, terms: &Terms, consequences: &[(TermId, TermId)]) -> Effects {
    let mut effects = Effects::default();
    let live = |term| terms.as_class(term).filter(|&class| knowledge.is_live(class));
    for &(sub, sup) in consequences {
        let Some((a, b)) = live(sub).zip(live(sup)) else { continue };
        if knowledge.is_below(b, a) || consequences.binary_search(&(sup, sub)).is_ok() {
            effects.equivalences.push(knowledge.ordered(a, b));
        } else {
            effects.subsumptions.push((a, b));
        }
    }
    effects.equivalences.sort_unstable();
    effects.equivalences.dedup();
    effects
}
