//! Chooses the pairs of two ontologies together.
//!
//! Taking the best pair first would let one wrong pair keep many right ones out. So the SAT solver chooses the set with
//! the highest scores, the joint trial adopts it, and each conflict that shows becomes a clause for the next round.

use std::sync::LazyLock;

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::culprits::Culprits;
use super::joint::{Fault, JointTrial, Offers};
use super::policy::Conflicts;
use crate::evidence::feature::Feature;
use crate::evidence::reasons;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::suggestion::{Pair, Suggestions};
use crate::finding::tally::Dropped;
use crate::knowledge::verify::FactLimit;
use crate::limits::MATCHING_ROUNDS;
use crate::scope::sides::Sides;
use crate::solve::context::SearchContext;
use crate::solve::solver::Solver;

pub(super) struct Verdicts {
    /// For each proposal, why it was not chosen, if it was not.
    pub(super) dropped: Vec<Option<Dropped>>,
    /// The further pairs that the chosen ones make equivalent.
    pub(super) following: Vec<Proposal>,
}

/// `weights` has what each proposal is worth, and falls.
pub(super) fn choose(
    context: &SearchContext<'_>,
    sides: Sides<'_>,
    proposals: &[&Proposal],
    weights: &[f64],
) -> Result<Verdicts, Exhausted> {
    let offers = Offers::new(context, proposals.iter().map(|proposal| &proposal.suggestions));
    let culprits = LazyLock::new(|| Culprits::new(context, &offers));
    let mut clauses = one_partner(&sides, proposals);
    let mut blamed = FxHashMap::default();
    let mut round = 0;
    let (is_adopted, merged) = loop {
        round += 1;
        let chosen = dismatch_solver::select(weights, &clauses, &context.options.for_solver())
            .ok_or(Exhausted::Stopped)?;
        let mut trial = JointTrial::run(context, &offers, &chosen, Conflicts::Matched(sides))?;
        let mut is_adopted = vec![false; proposals.len()];
        chosen.iter().for_each(|&offer| is_adopted[offer] = true);
        for &(offer, fault) in &trial.refused {
            is_adopted[offer] = false;
            blamed.insert(offer, fault);
        }
        let conflicts = if !trial.refused.is_empty() && round < MATCHING_ROUNDS {
            explained(&culprits, &trial.refused, &is_adopted)?
        } else {
            unmet_constraints(context, &offers, &mut trial, &is_adopted)?
        };
        if conflicts.is_empty() {
            break (is_adopted, trial.merged);
        }
        for (set, fault) in conflicts {
            for &offer in &set {
                blamed.entry(offer).or_insert(fault);
            }
            clauses.push(set);
        }
    };

    let adopted = (0..proposals.len()).filter(|&offer| is_adopted[offer]);
    let reported: FxHashSet<_> = adopted.map(|offer| proposals[offer].subject).collect();
    let is_further =
        |&pair: &Pair| sides.oriented(pair).is_some() && !reported.contains(&Subject::Pair(pair));
    let following = merged.into_par_iter().filter(is_further).map(|pair| {
        let causes = culprits.of_equivalence(pair, &|offer| is_adopted[offer])?;
        follower(context, pair, &Vec::from_iter(causes.into_iter().map(|offer| proposals[offer])))
    });
    let reason = |offer| blamed.get(&offer).map_or(Dropped::SameCause, |&fault| fault.into());
    Ok(Verdicts {
        following: following.collect::<Result<_, _>>()?,
        dropped: (0..proposals.len()).map(|offer| (!is_adopted[offer]).then(|| reason(offer))).collect(),
    })
}

/// Offers that must not all be chosen, and why.
type Conflict = (Vec<usize>, Fault);

/// Each refused offer, together with the adopted ones that it clashes with.
fn explained(
    culprits: &Culprits<'_, '_>,
    refused: &[(usize, Fault)],
    is_adopted: &[bool],
) -> Result<Vec<Conflict>, Exhausted> {
    let each = refused.par_iter().map(|&(offer, fault)| {
        let mut set = culprits.of_fault(fault, &|other| other == offer || is_adopted[other])?;
        if !set.contains(&offer) {
            set.push(offer);
        }
        Ok((set, fault))
    });
    each.collect()
}

/// A constraint that the choice does not meet rules out each adopted offer that defines one of its classes.
fn unmet_constraints(
    context: &SearchContext<'_>,
    offers: &Offers,
    trial: &mut JointTrial<'_, '_>,
    is_adopted: &[bool],
) -> Result<Vec<Conflict>, Exhausted> {
    let mut unmet = FxHashMap::default();
    for (position, constraint) in context.constraints.iter().enumerate() {
        if !constraint.holds_now && !trial.holds(position)? {
            let mentioned = offers.terms.classes_in(constraint.statement.terms());
            unmet.extend(mentioned.into_iter().map(|class| (class, position)));
        }
    }
    let adopted = (0..is_adopted.len()).filter(|&offer| is_adopted[offer]);
    let conflicts = adopted.filter_map(|offer| {
        let &position = offers.definitions[offer].iter().find_map(|(class, _)| unmet.get(class))?;
        Some((vec![offer], Fault::Breaks(position)))
    });
    Ok(conflicts.collect())
}

/// The proposal for a pair that these others make equivalent. It is as good as the worst of them.
fn follower(context: &SearchContext<'_>, pair: Pair, causes: &[&Proposal]) -> Result<Proposal, Exhausted> {
    let mut terms = context.knowledge.terms.clone();
    let definitions = causes.iter().flat_map(|cause| cause.suggestions.best_in(&mut terms)).collect();
    // They have been adopted together, so only a budget can stop this.
    let confirmed = Solver::new(context, |_| false, FactLimit::None).confirm(&terms, definitions, None);
    let mut suggestion =
        confirmed.map_err(|_| context.knowledge.check_time().err().unwrap_or(Exhausted::Facts))?;
    suggestion.effects.equivalences.retain(|&other| other != pair);
    let score = causes.iter().map(|cause| cause.score).fold(1.0, f64::min);
    let evidence = reasons::worded(&context.sources, &terms, &[(Feature::Follows, true)]);
    Ok(Proposal::of_pair(pair, Suggestions { terms, ranked: vec![suggestion] }, score, evidence))
}

/// Two offers exclude each other if they give one class two partners in one ontology.
fn one_partner(sides: &Sides<'_>, offers: &[&Proposal]) -> Vec<Vec<usize>> {
    let mut rivals = FxHashMap::<_, Vec<usize>>::default();
    let mut clauses = Vec::new();
    for (at, offer) in offers.iter().enumerate() {
        let Subject::Pair((a, b)) = offer.subject else { continue };
        for (class, partner) in [(a, b), (b, a)] {
            let earlier = rivals.entry((class, sides.of(partner))).or_default();
            clauses.extend(earlier.iter().map(|&other| vec![other, at]));
            earlier.push(at);
        }
    }
    clauses
}
