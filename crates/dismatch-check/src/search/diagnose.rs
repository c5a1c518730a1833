//! Why a pair that the user listed has no suggestion. Demands are lifted one by one until it has one.

use super::candidates::Candidate;
use super::context::SearchContext;
use super::guards::{self, Guards};
use super::solve::{Demands, Verified, solve};
use crate::finding::obstacle::{Guard, Obstacle};
use crate::finding::suggestion::Pair;
use crate::knowledge::verify::{FactLimit, Refusal, verify};

/// What keeps a pair from being a candidate at all.
pub(super) fn closed(context: &SearchContext<'_>, (a, b): Pair) -> Option<Obstacle> {
    let not_live = [a, b].into_iter().find(|&class| !context.knowledge.is_live(class));
    not_live
        .map(Obstacle::NotLive)
        .or(context.knowledge.are_equivalent(a, b).then_some(Obstacle::AlreadyEquivalent))
}

/// `met` is what the search itself came up against.
pub(super) fn obstacle(context: &SearchContext<'_>, candidate: &Candidate, met: Obstacle) -> Obstacle {
    if met != Obstacle::NoSolution {
        return met;
    }
    let lifted = |guards, constraints| solve(context, candidate, Demands { guards, constraints });
    let by_constraint = |guards| {
        let found = (!context.constraints.is_empty()).then(|| lifted(guards, &[]))?.ok()?;
        broken_constraint(context, &found)
    };
    by_constraint(Guards::On).unwrap_or_else(|| match lifted(Guards::Off, &context.constraints) {
        Ok(found) => {
            let broken = |one| guards::broken(context, &found.terms, found.pair, one, Guards::On);
            Obstacle::Guard(found.suggestions.iter().find_map(broken).unwrap_or(Guard::FarFetched))
        }
        Err(Obstacle::NoSolution) => by_constraint(Guards::Off).unwrap_or(met),
        // The pair itself was decided; only the reason for that is not known.
        Err(Obstacle::Budget) => met,
        Err(other) => other,
    })
}

fn broken_constraint(context: &SearchContext<'_>, found: &Verified) -> Option<Obstacle> {
    let definitions = &found.suggestions.first()?.definitions;
    let variables: Vec<_> = definitions.iter().map(|definition| definition.0).collect();
    let bearing = context
        .constraints
        .iter()
        .enumerate()
        .filter(|(_, one)| one.holds_now || one.mentions_any(&variables));
    let (positions, statements): (Vec<_>, Vec<_>) =
        bearing.map(|(position, one)| (position, one.statement)).unzip();
    match verify(&context.knowledge, &found.terms, definitions, &statements, FactLimit::None) {
        Ok(Err(Refusal::Fails(at))) => Some(Obstacle::Constraint(positions[at])),
        _ => None,
    }
}
