//! Why a pair that the user listed has no suggestion. Demands are lifted one by one until it has one.

use super::attempts::{Constraints, Demands, Verified, solve};
use super::candidate::Candidate;
use super::guards::{self, Guards};
use crate::finding::obstacle::{Guard, Obstacle};
use crate::finding::suggestion::Pair;
use crate::knowledge::verify::FactLimit;
use crate::solve::constraints::Constraint;
use crate::solve::context::SearchContext;
use crate::solve::solver::Solver;

/// What keeps a pair from being a candidate at all.
pub(crate) fn closed(context: &SearchContext<'_>, (a, b): Pair) -> Option<Obstacle> {
    let not_live = [a, b].into_iter().find(|&class| !context.knowledge.is_live(class));
    not_live
        .map(Obstacle::NotLive)
        .or(context.knowledge.are_equivalent(a, b).then_some(Obstacle::AlreadyEquivalent))
}

/// `met` is what the search itself came up against.
pub(crate) fn obstacle(context: &SearchContext<'_>, candidate: &Candidate, met: Obstacle) -> Obstacle {
    if met != Obstacle::NoSolution {
        return met;
    }
    let lifted = |guards, constraints| {
        solve(context, candidate, Demands { guards, constraints, fact_limit: FactLimit::None })
    };
    let by_constraint = |guards| {
        if context.constraints.is_empty() {
            return None;
        }
        broken_constraint(context, &lifted(guards, Constraints::Lifted).ok()?)
    };
    by_constraint(Guards::On).unwrap_or_else(|| match lifted(Guards::Off, Constraints::Binding) {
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
    let is_required =
        |constraint: &Constraint<'_>| constraint.holds_now || constraint.mentions_any(&variables);
    let verdict =
        Solver::new(context, is_required, FactLimit::None).confirm(&found.terms, definitions.clone(), None);
    verdict.err().filter(|obstacle| matches!(obstacle, Obstacle::Constraint(_)))
}
