//! Tries the candidates best first, stops when the top is settled, and keeps one finding for each cause.

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::guards::Guards;
use super::{Candidate, Unified, Unifier, Verdict};
use crate::{Progress, Summary};

/// How many findings are reported when the user names variables and no number.
const DEFAULT_TOP: usize = 100;
/// Pairs are solved in batches of a fixed size, so that where the search stops does not depend on threads.
const BATCH: usize = 64;
/// With the user's variables estimates are rough, so this many candidates are tried even if the top is full.
const LEAST_TRIED: usize = 1024;
/// With the user's variables, the most candidates that are tried for each finding that is asked for.
const TRIED_PER_FINDING: usize = 50;
/// How many of those are tried again without guards, which is slower.
const RETRIED_PER_FINDING: usize = 10;

struct Search<'u, 'a> {
    unifier: &'u Unifier<'a>,
    top: Option<usize>,
    least_score: f64,
    /// By falling score.
    found: Vec<Unified>,
    undecided: usize,
}

impl Unifier<'_> {
    /// The pairs to report, best first. What is left out is counted in `summary`.
    pub(crate) fn search(&self, summary: &mut Summary) -> Result<Vec<Unified>, Exhausted> {
        let options = self.options;
        let top = options.top.or(options.variables.as_ref().map(|_| DEFAULT_TOP));
        let least_score = if top.is_some() || options.pairs.is_some() { 0.0 } else { options.min_score };
        let (candidates, unranked) = self.candidates(least_score)?;
        let is_bounded = options.variables.is_some() && options.pairs.is_none();
        let most = |per_finding: usize| {
            top.filter(|_| is_bounded)
                .map_or(usize::MAX, |top| top.max(DEFAULT_TOP).saturating_mul(per_finding))
        };
        let mut search = Search { unifier: self, top, least_score, found: Vec::new(), undecided: 0 };
        let first: Vec<_> = candidates.iter().take(most(TRIED_PER_FINDING)).collect();
        let (tried, distinct) = search.pass(&first, Guards::On);
        summary.pairs_tried = tried;
        summary.untried_pairs = candidates.len() - tried + unranked;
        if options.variables.is_some() {
            let is_needed = tried < LEAST_TRIED || !is_bounded || search.last_of_top().is_none();
            let again =
                &distinct[..if is_needed { most(RETRIED_PER_FINDING).min(distinct.len()) } else { 0 }];
            summary.untried_pairs += distinct.len() - search.pass(again, Guards::Off).0;
        }
        summary.undecided_pairs = search.undecided;
        if search.undecided > 0 {
            let cause = self.checker.check_time().err().as_ref().map(Exhausted::to_string);
            summary.stopped_by = cause.or(Some("a pair needed more than --max-steps or --max-facts".into()));
            summary.untried_pairs = summary.untried_pairs.saturating_sub(search.undecided);
        }
        let distinct: FxHashSet<_> = search.distinct_causes().map(|unified| unified.pair).collect();
        let mut found = search.found;
        found.retain(|unified| {
            distinct.contains(&unified.pair) && self.checker.wants(&[unified.pair.0, unified.pair.1])
        });
        summary.more_findings = top.map_or(0, |top| found.len().saturating_sub(top));
        found.truncate(top.unwrap_or(usize::MAX));
        Ok(found)
    }
}

impl Search<'_, '_> {
    /// Returns how many candidates were tried, and those of them that did not unify.
    fn pass<'c>(&mut self, candidates: &[&'c Candidate], guards: Guards) -> (usize, Vec<&'c Candidate>) {
        let unifier = self.unifier;
        let (mut tried, mut distinct) = (0, Vec::new());
        for batch in candidates.chunks(BATCH) {
            if self.is_settled(batch[0], tried) {
                break;
            }
            if unifier.checker.check_time().is_err() {
                self.undecided += candidates.len() - tried;
                break;
            }
            (unifier.checker.progress)(Progress::Solving(tried, candidates.len()));
            let verdicts: Vec<_> =
                batch.par_iter().map(|candidate| unifier.solve(candidate, guards)).collect();
            for (verdict, &candidate) in verdicts.into_iter().zip(batch) {
                match verdict {
                    Verdict::Unified(unified) => {
                        self.found.extend((unified.score >= self.least_score).then_some(unified))
                    }
                    Verdict::Undecided => self.undecided += 1,
                    Verdict::Distinct => distinct.push(candidate),
                }
            }
            tried += batch.len();
            if self.top.is_some() {
                self.sort();
            }
        }
        self.sort();
        (tried, distinct)
    }

    /// Of equal findings with one cause, the one with the later ids is shown: mostly the newer classes.
    fn sort(&mut self) {
        let knowledge = self.unifier.knowledge;
        let iris = |unified: &Unified| (knowledge.rank(unified.pair.0), knowledge.rank(unified.pair.1));
        self.found.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| iris(b).cmp(&iris(a))));
    }

    /// The last finding of a top that is full.
    fn last_of_top(&self) -> Option<&Unified> {
        let top = self.top?;
        let scope = &self.unifier.checker.scope;
        let mut own = self
            .distinct_causes()
            .filter(|unified| scope.includes(unified.pair.0) || scope.includes(unified.pair.1));
        own.nth(top.saturating_sub(1))
    }

    /// Whether no later candidate is likely to reach the top.
    fn is_settled(&self, next: &Candidate, tried: usize) -> bool {
        let options = self.unifier.options;
        let is_beaten = |last: &Unified| {
            if options.variables.is_some() { tried >= LEAST_TRIED } else { last.score >= next.estimate }
        };
        options.pairs.is_none() && self.last_of_top().is_some_and(is_beaten)
    }

    /// Leaves out each pair that a better finding's suggestion or a reported pair of twins makes equivalent,
    /// and each that explains a class or an expression worse than another does. A user who lists pairs gets
    /// an answer for every one.
    fn distinct_causes(&self) -> impl Iterator<Item = &Unified> {
        let options = self.unifier.options;
        let (mut settled, mut explained) = (FxHashSet::default(), FxHashSet::default());
        let pairs: FxHashSet<_> = self.found.iter().map(|unified| unified.pair).collect();
        self.found.iter().filter(move |unified| {
            let follows_from_twins =
                unified.twins.is_some_and(|twins| twins != unified.pair && pairs.contains(&twins));
            let is_rival =
                options.variables.is_none() && unified.claims.iter().any(|claim| explained.contains(claim));
            if options.pairs.is_none() && (settled.contains(&unified.pair) || is_rival || follows_from_twins)
            {
                return false;
            }
            settled.extend(unified.equivalences.iter().copied());
            explained.extend(&unified.claims);
            true
        })
    }
}
