//! How many candidates are tried, and when a top is settled.

use crate::evidence::thresholds::LEAST_ESTIMATE;
use crate::limits::{DEFAULT_TOP, LEAST_TRIED, MOST_WEAK_CANDIDATES, RETRIED_PER_FINDING, TRIED_PER_FINDING};
use crate::options::CheckOptions;
use crate::solve::pair::candidate::Candidate;

pub(super) struct Schedule<'a> {
    options: &'a CheckOptions,
    pub(super) top: Option<usize>,
    pub(super) least_score: f64,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(options: &'a CheckOptions) -> Self {
        let top = options.top.or(options.variables.as_ref().map(|_| DEFAULT_TOP));
        let least_score = if top.is_some() || options.pairs.is_some() { 0.0 } else { options.min_score };
        Self { options, top, least_score }
    }

    pub(super) fn least_estimate(&self) -> f64 {
        self.least_score.max(LEAST_ESTIMATE)
    }

    /// The user's variables can give more candidates than could ever be tried.
    fn is_bounded(&self) -> bool {
        self.options.variables.is_some() && self.options.pairs.is_none()
    }

    fn most(&self, per_finding: usize) -> usize {
        self.top
            .filter(|_| self.is_bounded())
            .map_or(usize::MAX, |top| top.max(DEFAULT_TOP).saturating_mul(per_finding))
    }

    /// How many of the candidates, which come best first, may be tried.
    pub(super) fn most_tried(&self, candidates: &[Candidate]) -> usize {
        if self.top.is_some() || self.options.pairs.is_some() {
            return self.most(TRIED_PER_FINDING);
        }
        let likely =
            candidates.partition_point(|candidate| candidate.estimate >= CheckOptions::DEFAULT_MIN_SCORE);
        likely + MOST_WEAK_CANDIDATES
    }

    /// How many of the pairs that did not unify are tried again without guards, given the last score of a full top.
    pub(super) fn most_retried(&self, tried: usize, last_of_top: Option<f64>) -> usize {
        let is_settled = last_of_top.is_some() && self.is_bounded() && tried >= LEAST_TRIED;
        if is_settled { 0 } else { self.most(RETRIED_PER_FINDING) }
    }

    /// Whether no later candidate is likely to reach a full top, whose last finding has this score.
    pub(super) fn is_settled(&self, last_score: f64, next_estimate: f64, tried: usize) -> bool {
        self.options.pairs.is_none()
            && if self.options.variables.is_some() {
                tried >= LEAST_TRIED
            } else {
                last_score >= next_estimate
            }
    }
}
