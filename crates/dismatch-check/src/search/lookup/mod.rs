//! The search for the classes that requested terms may mean, and for the definitions that they would have.
//!
//! | file | finds |
//! |---|---|
//! | [`namesakes`] | the classes with a term's very name |
//! | [`index`], [`lookalikes`] | those with words like its own |
//! | [`matches`] | the best of both, and those that its definition is equivalent to |
//! | [`verifying`] | what the reasoner has against each of those |
//! | [`repeats`] | the terms that are asked for twice |

mod index;
mod lookalikes;
mod matches;
pub(crate) mod namesakes;
pub(crate) mod repeats;
pub(crate) mod training;
mod verifying;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;

use self::matches::Match;
use self::namesakes::Namesakes;
use super::define::likely::{Likely, likely};
use super::define::ranking::Ranker;
use super::pairs::{candidates, scoring};
use super::road::{Road, Search, Solvable};
use crate::evidence::models::definition::{DefinitionModel, LEAST_LIKELY};
use crate::evidence::thresholds::LEAST_ESTIMATE;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::Coverage;
use crate::finding::rule::Rule;
use crate::knowledge::verify::FactLimit;
use crate::limits::MATCHES;
use crate::scope::Scope;
use crate::select::policy::{Conflicts, Grouping, Policy};
use crate::solve::context::SearchContext;
use crate::solve::definition::AllowedBelow;
use crate::solve::pair::candidate::Candidate;
use crate::solve::pair::guards::Guards;

/// The pair of each of its proposals has the requested term first.
pub(crate) struct LookupSearch<'a> {
    pub(crate) requests: &'a [ClassId],
    pub(crate) namesakes: &'a Namesakes<'a>,
}

impl LookupSearch<'_> {
    fn matches(&self, context: &SearchContext<'_>) -> Vec<Match> {
        let each = lookalikes::find(&context.sources, self.requests, |request, lookalikes| {
            let namesakes = self.namesakes.get(&request).map_or(&[][..], Vec::as_slice);
            matches::best(&context.sources, request, lookalikes, namesakes)
        });
        each.into_iter().flatten().collect()
    }

    /// The classes that become equivalent to a given definition if undefined classes get one. Where such a class is among
    /// the `matches` too, it keeps what those found.
    fn propose_unifiable(&self, road: &mut Road<'_, '_>, matches: &[Match]) {
        let context = road.context;
        let knowledge = &context.knowledge;
        let is_requested = |class| knowledge.ontology.is_requested(class);
        if self.requests.iter().all(|&request| knowledge.is_undefined(request)) {
            return;
        }
        let mut all = candidates::by_structure(context, LEAST_ESTIMATE);
        all.retain(|candidate| is_requested(candidate.pair.0) != is_requested(candidate.pair.1));
        all.sort_by(|a, b| {
            let ranks = |(a, b)| (knowledge.rank(a), knowledge.rank(b));
            b.estimate.total_cmp(&a.estimate).then(ranks(a.pair).cmp(&ranks(b.pair)))
        });
        for &request in self.requests.iter().filter(|&&request| !knowledge.is_undefined(request)) {
            let own = all.iter().filter_map(|candidate| {
                let (a, b) = candidate.pair;
                let class = [(a, b), (b, a)].into_iter().find(|pair| pair.0 == request)?.1;
                Some(Unifiable { request, class, candidate })
            });
            road.solve_all(&Vec::from_iter(own.take(MATCHES)), |found| {
                let mut proposal =
                    scoring::solved_and_scored(context, found.candidate, Guards::On, FactLimit::Modest)?;
                if let Some(known) = matches.iter().find(|known| known.subject() == found.subject()) {
                    proposal.score = proposal.score.max(known.score);
                    proposal.evidence.splice(0..0, known.evidence.iter().take(1).cloned());
                }
                Ok(Proposal { subject: found.subject(), ..proposal })
            });
        }
    }

    fn propose_definitions(&self, road: &mut Road<'_, '_>) {
        let context = road.context;
        let knowledge = &context.knowledge;
        let mut undefined = self.requests.to_vec();
        undefined.retain(|&request| knowledge.is_live(request) && knowledge.is_undefined(request));
        let ranker =
            Ranker::new(context, DefinitionModel::RequestedTerm, AllowedBelow::Duplicates, LEAST_LIKELY);
        road.solve_all(&undefined, |&request| likely(&ranker, request).map(Likely::into_proposal));
    }
}

impl Search for LookupSearch<'_> {
    fn rule(&self) -> Rule {
        Rule::UnifiableClasses
    }

    fn policy(&self) -> Policy<'_> {
        // Each term is answered as if it were the only one, so no suggestion stands in another's way.
        Policy {
            least_score: 0.0,
            top: None,
            scope: Scope::Listed,
            grouping: Grouping::Separate,
            conflicts: Conflicts::Marked,
        }
    }

    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted> {
        let context = road.context;
        let (matches, _) = rayon::join(
            || self.matches(context),
            || context.patterns().habits(&context.knowledge, context.branches),
        );
        // Of two proposals with one score, the road keeps the first.
        self.propose_unifiable(road, &matches);
        road.solve_all(&matches, |found| verifying::proposal(context, found));
        self.propose_definitions(road);
        context.knowledge.check_time()?;
        Ok(Coverage::Partial)
    }
}

impl Solvable for Match {
    fn subject(&self) -> Subject {
        Subject::Pair((self.request, self.class))
    }
}

struct Unifiable<'c> {
    request: ClassId,
    class: ClassId,
    candidate: &'c Candidate,
}

impl Solvable for Unifiable<'_> {
    fn subject(&self) -> Subject {
        Subject::Pair((self.request, self.class))
    }
}
