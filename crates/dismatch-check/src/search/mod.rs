//! From pairs of classes to verified, scored suggestions.
//!
//! | stage | from | to |
//! |---|---|---|
//! | [`candidates::find`] | the ontology | [`Candidate`]s, likeliest first |
//! | [`solve::solve`] | a candidate | what is solved and verified, or an [`Obstacle`] |
//! | [`score::score`] | that | a [`Scored`] pair |
//! | [`Audience`] | scored pairs | those that concern the user, and are not rejected |
//! | [`choose::one_for_each_cause`] | those | causes, of which the best are reported |

pub(crate) mod across;
mod candidates;
mod choose;
mod constraints;
pub(crate) mod context;
pub(crate) mod define;
mod diagnose;
mod guards;
mod schedule;
pub(crate) mod score;
mod solve;
pub(crate) mod training;
mod variables;

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::candidates::Candidate;
use self::choose::Cause;
use self::context::SearchContext;
use self::guards::Guards;
use self::schedule::Schedule;
use self::score::Scored;
use self::solve::Demands;
use crate::finding::obstacle::Obstacle;
use crate::finding::report::DroppedPairs;
use crate::finding::suggestion::Pair;
use crate::knowledge::ClassSet;
use crate::limits::BATCH;
use crate::options::Progress;

/// Who the findings are for.
pub(crate) struct Audience<'a> {
    pub(crate) own: &'a ClassSet,
    /// Whether a curator has rejected the finding of these pairs, which have one cause.
    pub(crate) has_rejected: &'a (dyn Fn(&[&Scored]) -> bool + Sync),
    pub(crate) progress: &'a (dyn Fn(Progress) + Sync),
}

/// Where each candidate ended up. A cause is a list of pairs, of which the first stands for all.
#[derive(Default)]
pub(crate) struct Found {
    /// Best first.
    pub(crate) top: Vec<Vec<Scored>>,
    pub(crate) beyond_top: Vec<Vec<Scored>>,
    pub(crate) out_of_scope: Vec<Vec<Scored>>,
    pub(crate) dropped: DroppedPairs,
    pub(crate) tried: usize,
    pub(crate) untried: usize,
    pub(crate) undecided: usize,
    /// Each pair that the user listed, with what stopped it.
    pub(crate) listed: Vec<(Pair, Option<Obstacle>)>,
}

pub(crate) fn search(context: &SearchContext<'_>, audience: &Audience<'_>) -> Result<Found, Exhausted> {
    let schedule = Schedule::new(context.options);
    let (candidates, (by_definitions, undecided)) = rayon::join(
        || candidates::find(context, schedule.least_estimate()),
        || {
            if context.options.pairs.is_none() {
                define::duplicates::find(context)
            } else {
                Default::default()
            }
        },
    );
    let (candidates, unranked) = candidates?;
    let mut run = Run { context, audience, schedule, scored: Vec::new(), stopped: FxHashMap::default() };
    let first: Vec<_> = candidates.iter().take(run.schedule.most_tried()).collect();
    let tried = run.pass(&first, Guards::On);
    let mut untried = candidates.len() - tried + unranked;
    if context.variables.are_listed() {
        let is_distinct = |candidate: &&Candidate| {
            run.stopped.get(&candidate.pair).is_some_and(|&met| met != Obstacle::Budget)
        };
        let distinct: Vec<_> = first.iter().copied().filter(is_distinct).collect();
        let is_top_full = run.last_of_top().is_some();
        let most = run.schedule.most_retried(tried, is_top_full);
        untried += distinct.len() - run.pass(&distinct[..most.min(distinct.len())], Guards::Off);
    }
    let listed = run.listed(&candidates);
    let tried = tried + run.add(by_definitions);
    let found = run.finish();
    Ok(Found { tried, untried, listed, undecided: found.undecided + undecided, ..found })
}

struct Run<'r, 'a> {
    context: &'r SearchContext<'a>,
    audience: &'r Audience<'r>,
    schedule: Schedule<'a>,
    /// By falling score.
    scored: Vec<Scored>,
    stopped: FxHashMap<Pair, Obstacle>,
}

impl Run<'_, '_> {
    /// Takes candidates through solving and scoring until the top is settled. Returns how many it took.
    fn pass(&mut self, candidates: &[&Candidate], guards: Guards) -> usize {
        let context = self.context;
        let mut taken = 0;
        for batch in candidates.chunks(BATCH) {
            if self.last_of_top().is_some_and(|score| self.schedule.is_settled(score, batch[0], taken)) {
                break;
            }
            (self.audience.progress)(Progress::Solving(taken, candidates.len()));
            let results = batch.par_iter().map(|candidate| {
                context.knowledge.check_time().map_err(|_| Obstacle::Budget)?;
                let verified =
                    solve::solve(context, candidate, Demands { guards, constraints: &context.constraints })?;
                Ok(score::score(context, verified))
            });
            for (result, candidate) in results.collect::<Vec<_>>().into_iter().zip(batch) {
                match result {
                    Ok(scored) => {
                        self.stopped.remove(&candidate.pair);
                        self.scored.push(scored);
                    }
                    Err(obstacle) => _ = self.stopped.insert(candidate.pair, obstacle),
                }
            }
            taken += batch.len();
        }
        taken
    }

    /// Adds pairs that likely definitions make equivalent. Returns how many of them were not tried before.
    fn add(&mut self, pairs: Vec<Scored>) -> usize {
        let known: FxHashMap<_, _> =
            self.scored.iter().enumerate().map(|(at, scored)| (scored.pair, at)).collect();
        let mut added = 0;
        for new in pairs {
            match known.get(&new.pair) {
                Some(&at) => self.scored[at].absorb(new, self.context.options.min_score),
                None => {
                    added += usize::from(self.stopped.remove(&new.pair).is_none());
                    self.scored.push(new);
                }
            }
        }
        added
    }

    /// The causes that concern the user's own classes, or else those that do not.
    fn causes(&self, in_scope: bool) -> Vec<Cause> {
        let is_wanted = |&at: &usize| {
            let Scored { pair: (a, b), score, .. } = self.scored[at];
            score >= self.schedule.least_score && self.audience.own.has_any(&[a, b]) == in_scope
        };
        let is_rejected = |cause: &Cause| {
            (self.audience.has_rejected)(&cause.iter().map(|&at| &self.scored[at]).collect::<Vec<_>>())
        };
        choose::one_for_each_cause(
            self.context,
            &self.scored,
            (0..self.scored.len()).filter(is_wanted),
            is_rejected,
        )
    }

    /// The score of the last finding of a top that is full.
    fn last_of_top(&mut self) -> Option<f64> {
        let top = self.schedule.top.filter(|&top| self.scored.len() >= top)?;
        score::sort(self.context, &mut self.scored);
        self.causes(true).get(top.saturating_sub(1)).map(|cause| self.scored[cause[0]].score)
    }

    fn listed(&self, candidates: &[Candidate]) -> Vec<(Pair, Option<Obstacle>)> {
        let context = self.context;
        let mut seen = FxHashSet::default();
        let pairs = context.options.pairs.iter().flatten().map(|&(a, b)| context.knowledge.ordered(a, b));
        let pairs: Vec<_> = pairs.filter(|&pair| seen.insert(pair)).collect();
        let listed = candidates.iter().filter(|candidate| seen.contains(&candidate.pair));
        let by_pair: FxHashMap<_, _> = listed.map(|candidate| (candidate.pair, candidate)).collect();
        let obstacle = |pair| match by_pair.get(&pair) {
            Some(candidate) => {
                self.stopped.get(&pair).map(|&met| diagnose::obstacle(context, candidate, met))
            }
            None => diagnose::closed(context, pair),
        };
        pairs.into_par_iter().map(|pair| (pair, obstacle(pair))).collect()
    }

    fn finish(mut self) -> Found {
        score::sort(self.context, &mut self.scored);
        let mut found = Found::default();
        for obstacle in self.stopped.values() {
            *match obstacle {
                Obstacle::Budget => &mut found.undecided,
                Obstacle::Guard(_) | Obstacle::Unsatisfiable(_) => &mut found.dropped.guard,
                Obstacle::Constraint(_) => &mut found.dropped.constraint,
                Obstacle::FarReaching => &mut found.dropped.far_reaching,
                _ => &mut found.dropped.no_solution,
            } += 1;
        }
        let causes = [true, false].map(|in_scope| self.causes(in_scope));
        found.dropped.low_score =
            self.scored.iter().filter(|scored| scored.score < self.schedule.least_score).count();
        found.dropped.same_cause =
            self.scored.len() - found.dropped.low_score - causes[0].len() - causes[1].len();
        let mut scored: Vec<_> = self.scored.into_iter().map(Some).collect();
        let mut pairs = |cause: Cause| cause.into_iter().filter_map(|at| scored[at].take()).collect();
        [found.top, found.out_of_scope] = causes.map(|causes| causes.into_iter().map(&mut pairs).collect());
        found.beyond_top = found.top.split_off(self.schedule.top.unwrap_or(usize::MAX).min(found.top.len()));
        found
    }
}
