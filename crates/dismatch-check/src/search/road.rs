//! The road that every search takes: it proposes candidates, those are solved, verified and scored in batches, and
//! the selection makes findings of them.

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::baseline::ledger::Ledger;
use crate::finding::groups::Groups;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::Coverage;
use crate::finding::rule::Rule;
use crate::finding::suggestion::Pair;
use crate::finding::tally::{Dropped, Tally};
use crate::limits::{BATCH, LARGEST_BATCH};
use crate::options::Progress;
use crate::select::policy::Policy;
use crate::select::{Selection, Selector};
use crate::solve::context::SearchContext;

pub(crate) trait Search: Sync {
    /// The rule that its findings are reported under.
    fn rule(&self) -> Rule;

    fn policy(&self) -> Policy<'_>;

    /// Hands its candidates to the road, best first, and says what it covered.
    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted>;
}

/// What became of a search.
pub(crate) struct Outcome {
    pub(crate) selection: Selection,
    pub(crate) tally: Tally,
    pub(crate) coverage: Coverage,
    /// Each pair that the user listed, with what stopped it.
    pub(crate) listed: Vec<(Pair, Option<Obstacle>)>,
}

pub(crate) fn run(
    search: &dyn Search,
    context: &SearchContext<'_>,
    ledger: &Ledger,
    namesakes: &Groups,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, Exhausted> {
    let mut road = Road {
        context,
        selector: Selector { context, policy: search.policy(), ledger, namesakes },
        progress,
        proposals: Vec::new(),
        tried: FxHashMap::default(),
        untried: 0,
        listed: Vec::new(),
    };
    let mut coverage = search.propose(&mut road)?;
    let mut tally = Tally::default();
    tally.tried = road.tried.len();
    tally.untried = road.untried;
    for &obstacle in road.tried.values().flatten() {
        tally.add(obstacle.into(), 1);
    }
    if tally.untried > 0 || tally.count(Dropped::Undecided) > 0 {
        coverage = Coverage::Partial;
    }
    let selection = road.selector.select(road.proposals, &mut tally)?;
    Ok(Outcome { selection, tally, coverage, listed: road.listed })
}

/// Something that is worth solving.
pub(crate) trait Solvable: Sync {
    fn subject(&self) -> Subject;
}

/// One search under way.
pub(crate) struct Road<'r, 'a> {
    pub(crate) context: &'r SearchContext<'a>,
    selector: Selector<'r, 'a>,
    progress: &'r (dyn Fn(Progress) + Sync),
    proposals: Vec<Proposal>,
    /// What stopped each subject that was tried. One that nothing stopped has a proposal.
    tried: FxHashMap<Subject, Option<Obstacle>>,
    /// At most this many candidates were left for a larger top.
    pub(crate) untried: usize,
    pub(crate) listed: Vec<(Pair, Option<Obstacle>)>,
}

impl Road<'_, '_> {
    /// Takes each candidate through `attempt`, which solves, verifies and scores it.
    pub(crate) fn solve_all<C: Solvable>(
        &mut self,
        candidates: &[C],
        attempt: impl Fn(&C) -> Result<Proposal, Obstacle> + Sync,
    ) {
        for (done, batch) in (0..).step_by(LARGEST_BATCH).zip(candidates.chunks(LARGEST_BATCH)) {
            self.solve_batch(batch, (done, candidates.len()), &attempt);
        }
    }

    /// The same until the top is full and `is_settled` holds, given the top's last score, the next candidate and how
    /// many were taken. Returns how many were taken.
    pub(crate) fn solve_until_settled<C: Solvable>(
        &mut self,
        candidates: &[C],
        is_settled: impl Fn(f64, &C, usize) -> bool,
        attempt: impl Fn(&C) -> Result<Proposal, Obstacle> + Sync,
    ) -> Result<usize, Exhausted> {
        let Some(top) = self.selector.policy.top else {
            self.solve_all(candidates, attempt);
            return Ok(candidates.len());
        };
        let mut done = 0;
        while let Some(next) = candidates.get(done) {
            if self.last_of_top()?.is_some_and(|score| is_settled(score, next, done)) {
                break;
            }
            // The top cannot be full before it has as many proposals as places.
            let size =
                top.saturating_sub(self.proposals.len()).clamp(BATCH, LARGEST_BATCH).next_multiple_of(BATCH);
            let batch = &candidates[done..candidates.len().min(done + size)];
            self.solve_batch(batch, (done, candidates.len()), &attempt);
            done += batch.len();
        }
        Ok(done)
    }

    fn solve_batch<C: Solvable>(
        &mut self,
        batch: &[C],
        (done, total): (usize, usize),
        attempt: &(impl Fn(&C) -> Result<Proposal, Obstacle> + Sync),
    ) {
        (self.progress)(match batch[0].subject() {
            Subject::Pair(_) => Progress::Solving(done, total),
            Subject::Class(_) => Progress::Defining(done, total),
        });
        let knowledge = &self.context.knowledge;
        let results = batch.par_iter().map(|candidate| {
            knowledge.check_time().map_err(|_| Obstacle::Budget)?;
            attempt(candidate)
        });
        let mut proposals = Vec::new();
        for (candidate, result) in batch.iter().zip(results.collect::<Vec<_>>()) {
            match result {
                Ok(proposal) => proposals.push(proposal),
                Err(obstacle) => self.stop(candidate.subject(), obstacle),
            }
        }
        self.add(proposals, |known, new| {
            if new.score > known.score {
                *known = new;
            }
        });
    }

    /// Adds proposals. Where a subject has one already, `merge` makes one of the two.
    pub(crate) fn add(&mut self, proposals: Vec<Proposal>, merge: impl Fn(&mut Proposal, Proposal)) {
        let mut repeats = FxHashMap::<_, Vec<_>>::default();
        for proposal in proposals {
            match self.tried.insert(proposal.subject, None) {
                Some(None) => repeats.entry(proposal.subject).or_default().push(proposal),
                _ => self.proposals.push(proposal),
            }
        }
        if repeats.is_empty() {
            return;
        }
        for known in &mut self.proposals {
            for new in repeats.remove(&known.subject).unwrap_or_default() {
                merge(known, new);
            }
        }
    }

    /// Notes what stopped a subject, unless an earlier attempt gave it a proposal.
    pub(crate) fn stop(&mut self, subject: Subject, obstacle: Obstacle) {
        if let Some(earlier) = self.tried.entry(subject).or_insert(Some(obstacle)) {
            *earlier = obstacle;
        }
    }

    pub(crate) fn obstacle(&self, subject: Subject) -> Option<Obstacle> {
        self.tried.get(&subject).copied().flatten()
    }

    /// The score of the last finding of the top, if the proposals so far fill it.
    pub(crate) fn last_of_top(&mut self) -> Result<Option<f64>, Exhausted> {
        self.selector.last_of_top(&mut self.proposals)
    }
}

impl<C: Solvable> Solvable for &C {
    fn subject(&self) -> Subject {
        (*self).subject()
    }
}
