//! The search for two classes that become equivalent if undefined classes get definitions.

pub(super) mod candidates;
mod replaced;
mod same_definition;
mod schedule;
pub(super) mod scoring;

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::schedule::Schedule;
use super::road::{Road, Search, Solvable};
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::Subject;
use crate::finding::report::Coverage;
use crate::finding::rule::Rule;
use crate::finding::suggestion::Pair;
use crate::knowledge::verify::FactLimit;
use crate::options::CheckOptions;
use crate::scope::Scope;
use crate::select::policy::{Conflicts, Grouping, Policy};
use crate::solve::pair::candidate::{Basis, Candidate};
use crate::solve::pair::diagnose;
use crate::solve::pair::guards::Guards;

pub(crate) struct PairSearch<'a> {
    options: &'a CheckOptions,
    scope: Scope<'a>,
    schedule: Schedule<'a>,
}

impl<'a> PairSearch<'a> {
    pub(crate) fn new(options: &'a CheckOptions, scope: Scope<'a>) -> Self {
        Self { options, scope, schedule: Schedule::new(options) }
    }

    /// A pair that is out of scope is solved only to be counted, so it must be one that a default check would report.
    fn is_worth_solving(&self, candidate: &Candidate) -> bool {
        self.options.pairs.is_some()
            || candidate.estimate >= CheckOptions::DEFAULT_MIN_SCORE
            || self.scope.contains(&candidate.subject().classes())
    }

    fn fact_limit(&self, candidate: &Candidate) -> FactLimit {
        let is_long_shot = candidate.basis != Basis::Request
            && candidate.guesses.len() > 1
            && candidate.estimate < CheckOptions::DEFAULT_MIN_SCORE;
        if self.options.pairs.is_some() {
            // A user who lists a pair wants its answer, however much that would change.
            FactLimit::None
        } else if is_long_shot {
            FactLimit::Slight
        } else {
            FactLimit::Modest
        }
    }

    /// Returns how many of the candidates were taken.
    fn solve(
        &self,
        road: &mut Road<'_, '_>,
        candidates: &[&Candidate],
        guards: Guards,
    ) -> Result<usize, Exhausted> {
        let context = road.context;
        road.solve_until_settled(
            candidates,
            |last_score, next, taken| self.schedule.is_settled(last_score, next.estimate, taken),
            |candidate| scoring::solved_and_scored(context, candidate, guards, self.fact_limit(candidate)),
        )
    }

    /// Tries the pairs again that the guards may have stopped.
    fn retry_without_guards(&self, road: &mut Road<'_, '_>, tried: &[&Candidate]) -> Result<(), Exhausted> {
        let is_refused = |candidate: &&Candidate| {
            road.obstacle(candidate.subject()).is_some_and(|met| met != Obstacle::Budget)
        };
        let refused: Vec<_> = tried.iter().copied().filter(is_refused).collect();
        let most = self.schedule.most_retried(tried.len(), road.last_of_top()?);
        let retried = self.solve(road, &refused[..most.min(refused.len())], Guards::Off)?;
        road.untried += refused.len() - retried;
        Ok(())
    }
}

impl Search for PairSearch<'_> {
    fn rule(&self) -> Rule {
        Rule::UnifiableClasses
    }

    fn policy(&self) -> Policy<'_> {
        let grouping = match (&self.options.pairs, &self.options.variables) {
            (Some(_), _) => Grouping::Separate,
            (None, Some(_)) => Grouping::BySuggestion,
            (None, None) => Grouping::ByBestExplanation,
        };
        let Schedule { least_score, top, .. } = self.schedule;
        Policy { least_score, top, scope: self.scope, grouping, conflicts: Conflicts::Marked }
    }

    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted> {
        let context = road.context;
        let (found, same_definition) = rayon::join(
            || candidates::find(context, self.schedule.least_estimate()),
            || same_definition::find(context),
        );
        let (mut candidates, unranked) = found?;
        candidates.retain(|candidate| self.is_worth_solving(candidate));
        let likeliest: Vec<_> = candidates.iter().take(self.schedule.most_tried(&candidates)).collect();
        let taken = self.solve(road, &likeliest, Guards::On)?;
        road.untried = candidates.len() - taken + unranked;
        if context.variables.are_listed() {
            self.retry_without_guards(road, &likeliest[..taken])?;
        }
        if let Some(pairs) = &self.options.pairs {
            road.listed = outcomes_of_listed(road, pairs, &candidates);
        }
        road.add(same_definition.proposals, |known, new| {
            same_definition::absorb(known, new, self.options.min_score);
        });
        if self.options.pairs.is_none() && self.options.variables.is_none() {
            road.solve_all(&replaced::find(context), |found| replaced::solved(context, found));
        }
        for class in same_definition.undecided {
            road.stop(Subject::Class(class), Obstacle::Budget);
        }
        let is_narrowed = self.options.pairs.is_some()
            || self.options.variables.is_some()
            || self.schedule.least_score > CheckOptions::DEFAULT_MIN_SCORE;
        Ok(if is_narrowed { Coverage::Partial } else { Coverage::all() })
    }
}

impl Solvable for Candidate {
    fn subject(&self) -> Subject {
        Subject::Pair(self.pair)
    }
}

fn outcomes_of_listed(
    road: &Road<'_, '_>,
    listed: &[Pair],
    candidates: &[Candidate],
) -> Vec<(Pair, Option<Obstacle>)> {
    let context = road.context;
    let mut seen = FxHashSet::default();
    let pairs = listed.iter().map(|&(a, b)| context.knowledge.ordered(a, b));
    let pairs: Vec<_> = pairs.filter(|&pair| seen.insert(pair)).collect();
    let by_pair: FxHashMap<_, _> = candidates.iter().map(|candidate| (candidate.pair, candidate)).collect();
    let obstacle = |pair| match by_pair.get(&pair) {
        Some(candidate) => {
            road.obstacle(candidate.subject()).map(|met| diagnose::obstacle(context, candidate, met))
        }
        None => diagnose::closed(context, pair),
    };
    pairs.into_par_iter().map(|pair| (pair, obstacle(pair))).collect()
}
