//! Chooses the pairs of two ontologies together. The SAT solver chooses by score, the reasoner adopts the whole
//! choice, and each fault that it finds becomes a clause for the next round.

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conflicts::{Judge, Outcome};
use crate::evidence::feature::Feature;
use crate::evidence::reasons;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::suggestion::Suggestions;
use crate::finding::tally::Dropped;
use crate::knowledge::verify::FactLimit;
use crate::scope::sides::Sides;
use crate::solve::context::SearchContext;
use crate::solve::solver::Solver;

type Verdict = Result<(), Dropped>;

/// A verdict on each offer, and the further pairs that the chosen ones make equivalent.
pub(super) fn choose(
    context: &SearchContext<'_>,
    sides: Sides<'_>,
    offers: &[&Proposal],
    least: f64,
) -> Result<(Vec<Verdict>, Vec<Proposal>), Exhausted> {
    let mut terms = context.knowledge.terms.clone();
    let definitions: Vec<_> = offers.iter().map(|offer| offer.suggestions.best_in(&mut terms)).collect();
    let knowledge = context.knowledge.with_terms(&terms);
    let judge = Judge { context, knowledge, sides: &sides, definitions: &definitions };
    // One clear pair outweighs two that barely count.
    let weights: Vec<_> = offers.iter().map(|offer| (offer.score - least).powi(4) + f64::EPSILON).collect();
    let mut clauses = one_partner(&sides, offers);
    let mut blamed = FxHashMap::default();
    loop {
        knowledge.check_time()?;
        let chosen = dismatch_solver::select(&weights, &clauses, &context.options.for_solver())
            .ok_or(Exhausted::Stopped)?;
        let adopted = judge.adopt(&chosen)?;
        let before = clauses.len();
        let explainer = judge.explainer(&chosen);
        let culprits = adopted.faults.par_iter().map(|&fault| explainer.culprits(fault));
        for (set, fault) in culprits.collect::<Result<Vec<_>, _>>()?.into_iter().zip(&adopted.faults) {
            // Without an explanation the whole choice is ruled out, so that every round makes progress.
            let set = if set.is_empty() { chosen.clone() } else { set };
            set.iter().for_each(|&at| _ = blamed.entry(at).or_insert(*fault));
            clauses.push(set);
        }
        // A constraint that is not met binds the pairs that it mentions.
        for position in if clauses.len() == before { judge.unmet(&chosen)? } else { Vec::new() } {
            let mentioned = knowledge.terms.classes_in(context.constraints[position].statement.terms());
            for &at in
                chosen.iter().filter(|&&at| definitions[at].iter().any(|one| mentioned.contains(&one.0)))
            {
                blamed.insert(at, Outcome::Fails(position));
                clauses.push(vec![at]);
            }
        }
        if clauses.len() > before {
            continue;
        }
        let verdict = |at| match blamed.get(&at) {
            _ if chosen.binary_search(&at).is_ok() => Ok(()),
            Some(Outcome::Fails(_)) => Err(Dropped::ConflictWithConstraint),
            Some(_) => Err(Dropped::Conflict),
            None => Err(Dropped::SameCause),
        };
        let named: FxHashSet<_> = chosen.iter().map(|&at| offers[at].subject).collect();
        let further = adopted.joined.iter().map(|&(a, b)| knowledge.ordered(a, b));
        let further: Vec<_> = further.filter(|&pair| !named.contains(&Subject::Pair(pair))).collect();
        let solver = Solver::new(context, |_| false, FactLimit::None);
        let followers = further.into_par_iter().map(|pair| {
            let set = explainer.culprits(Outcome::Equivalent(pair))?;
            let all = set.iter().flat_map(|&at| definitions[at].clone()).collect();
            let score = set.iter().map(|&at| offers[at].score).fold(1.0, f64::min);
            let mut suggestion = solver.confirm(&terms, all, None).map_err(|_| Exhausted::Stopped)?;
            suggestion.effects.equivalences.retain(|&other| other != pair);
            let suggestions = Suggestions { terms: terms.clone(), ranked: vec![suggestion] };
            let evidence = reasons::worded(&context.sources, &terms, &[(Feature::Follows, true)]);
            Ok(Proposal::of_pair(pair, suggestions, score, evidence))
        });
        return Ok(((0..offers.len()).map(verdict).collect(), followers.collect::<Result<_, _>>()?));
    }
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
