//! Which proposals become findings. Every search takes these steps, and each step counts what it drops.
//!
//! 1. The least score.
//! 2. The scope.
//! 3. One finding for each cause.
//! 4. The joint trial, in which the reasoner adopts the suggestions together.
//! 5. The top.
//!
//! A finding that a curator has rejected stands in no other's way at any step. It stays a finding, which the gate
//! then takes out of the report.

mod causes;
mod culprits;
pub(crate) mod identity;
mod joint;
mod matching;
pub(crate) mod policy;

use std::cmp::Ordering;

use dismatch_reasoner::Exhausted;
use rustc_hash::FxHashSet;

use self::causes::Cause;
use self::joint::{JointTrial, Offers};
use self::matching::Verdicts;
use self::policy::{Conflicts, Policy};
use crate::baseline::ledger::Ledger;
use crate::finding::DraftFinding;
use crate::finding::entry::Decision;
use crate::finding::groups::Groups;
use crate::finding::id::Identity;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::tally::{Dropped, Tally};
use crate::solve::context::SearchContext;

pub(crate) struct Selector<'s, 'a> {
    pub(crate) context: &'s SearchContext<'a>,
    pub(crate) policy: Policy<'s>,
    pub(crate) ledger: &'s Ledger,
    /// A pair within one of these is reported for its name anyway, and takes no place in the top.
    pub(crate) namesakes: &'s Groups,
}

pub(crate) struct Selection {
    /// Best first.
    pub(crate) shown: Vec<(Identity, Proposal)>,
    /// The findings that are out of scope or beyond the top.
    pub(crate) unshown: Vec<Identity>,
}

/// The causes that have come through all steps before the top, best first.
struct Sifted {
    kept: Vec<Cause>,
    /// Those that would be kept too, and are reported for their names.
    named: Vec<Cause>,
    rejected: Vec<Cause>,
    out_of_scope: Vec<Cause>,
}

impl Selector<'_, '_> {
    pub(crate) fn select(
        &self,
        mut proposals: Vec<Proposal>,
        tally: &mut Tally,
    ) -> Result<Selection, Exhausted> {
        let Sifted { mut kept, named, rejected, out_of_scope } = self.sift(&mut proposals, tally)?;
        let beyond_top = kept.split_off(self.policy.top.unwrap_or(usize::MAX).min(kept.len()));
        tally.add(Dropped::BeyondTop, beyond_top.len());
        let identity = |cause: &Cause| self.identity(&proposals, &cause.members);
        let unshown = beyond_top.iter().chain(&out_of_scope).map(identity).collect();
        let mut identities = vec![None; proposals.len()];
        for cause in kept.iter().chain(&named).chain(&rejected) {
            identities[cause.members[0]] = Some(identity(cause));
        }
        let shown = identities
            .into_iter()
            .zip(proposals)
            .filter_map(|(identity, proposal)| Some((identity?, proposal)));
        let mut shown: Vec<_> = shown.collect();
        shown.sort_by(|a, b| self.best_first(&a.1, &b.1));
        Ok(Selection { shown, unshown })
    }

    /// The score of the last finding of the top, if these proposals fill it.
    pub(crate) fn last_of_top(&self, proposals: &mut Vec<Proposal>) -> Result<Option<f64>, Exhausted> {
        let count = proposals.len();
        let Some(top) = self.policy.top.filter(|&top| count >= top) else { return Ok(None) };
        let kept = self.sift(proposals, &mut Tally::default())?.kept;
        let last = kept.get(top.saturating_sub(1)).map(|cause| proposals[cause.members[0]].score);
        proposals.truncate(count);
        Ok(last)
    }

    /// Sorts the proposals, and adds those at the end that follow from the chosen ones.
    fn sift(&self, proposals: &mut Vec<Proposal>, tally: &mut Tally) -> Result<Sifted, Exhausted> {
        proposals.sort_by(|a, b| self.best_first(a, b));
        let good_enough = proposals.partition_point(|proposal| proposal.score >= self.policy.least_score);
        tally.add(Dropped::LowScore, proposals.len() - good_enough);

        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..good_enough).partition(|&at| self.policy.scope.contains(&proposals[at].subject.classes()));
        let in_scope = self.causes(proposals, &inside);
        let out_of_scope = self.causes(proposals, &outside);
        tally.add(Dropped::OutOfScope, out_of_scope.len());
        tally.add(Dropped::SameCause, good_enough - in_scope.len() - out_of_scope.len());

        let (rejected, open): (Vec<_>, Vec<_>) = in_scope.into_iter().partition(Cause::is_rejected);
        let kept = self.without_conflicts(proposals, open, &rejected, tally)?;
        let is_named = |cause: &Cause| match proposals[cause.members[0]].subject {
            Subject::Pair(pair) => self.namesakes.with_both(pair).next().is_some(),
            Subject::Class(_) => false,
        };
        let (named, kept) = kept.into_iter().partition(is_named);
        Ok(Sifted { kept, named, rejected, out_of_scope })
    }

    fn causes(&self, proposals: &[Proposal], positions: &[usize]) -> Vec<Cause> {
        let has_decisions = self.ledger.has_decisions();
        let decision_on = |members: &[usize]| {
            if has_decisions {
                self.ledger.decision_on(&self.identity(proposals, members))
            } else {
                Decision::Known
            }
        };
        causes::one_for_each(&self.context.knowledge, self.policy.grouping, proposals, positions, decision_on)
    }

    fn without_conflicts(
        &self,
        proposals: &mut Vec<Proposal>,
        mut causes: Vec<Cause>,
        rejected: &[Cause],
        tally: &mut Tally,
    ) -> Result<Vec<Cause>, Exhausted> {
        // The mark is set later, once the findings of all rules are in their final order.
        if let Conflicts::Marked = self.policy.conflicts {
            return Ok(causes);
        }
        causes.sort_by_key(|cause| cause.decision != Decision::Accepted);
        let Verdicts { dropped, following } = self.try_together(proposals, &causes)?;
        let mut kept = Vec::new();
        for (cause, dropped) in causes.into_iter().zip(dropped) {
            match dropped {
                Some(reason) => tally.add(reason, 1),
                None => kept.push(cause),
            }
        }
        let rejected: FxHashSet<_> =
            rejected.iter().map(|cause| proposals[cause.members[0]].subject).collect();
        for follower in following.into_iter().filter(|follower| !rejected.contains(&follower.subject)) {
            kept.push(Cause { members: vec![proposals.len()], decision: Decision::Known });
            proposals.push(follower);
            tally.tried += 1;
        }
        kept.sort_by(|a, b| self.best_first(&proposals[a.members[0]], &proposals[b.members[0]]));
        Ok(kept)
    }

    fn try_together(&self, proposals: &[Proposal], causes: &[Cause]) -> Result<Verdicts, Exhausted> {
        let leading: Vec<_> = causes.iter().map(|cause| &proposals[cause.members[0]]).collect();
        if let Conflicts::Matched(sides) = self.policy.conflicts {
            // One clear pair outweighs two that barely count, and one that a curator has accepted outweighs all.
            let weight = |(cause, proposal): (&Cause, &&Proposal)| match cause.decision {
                Decision::Accepted => causes.len() as f64,
                _ => (proposal.score - self.policy.least_score).powi(4) + f64::EPSILON,
            };
            let weights: Vec<_> = causes.iter().zip(&leading).map(weight).collect();
            return matching::choose(self.context, sides, &leading, &weights);
        }
        let offers = Offers::new(self.context, leading.iter().map(|proposal| &proposal.suggestions));
        let order = Vec::from_iter(0..causes.len());
        let mut dropped = vec![None; causes.len()];
        for (offer, fault) in JointTrial::run(self.context, &offers, &order, self.policy.conflicts)?.refused {
            dropped[offer] = Some(fault.into());
        }
        Ok(Verdicts { dropped, following: Vec::new() })
    }

    fn identity(&self, proposals: &[Proposal], members: &[usize]) -> Identity {
        identity::of(&self.context.knowledge, &Vec::from_iter(members.iter().map(|&at| &proposals[at])))
    }

    /// Between equal scores the earlier IRIs win, so that a newer class does not take a finding over.
    fn best_first(&self, a: &Proposal, b: &Proposal) -> Ordering {
        let iris = |proposal: &Proposal| {
            proposal.subject.classes().into_iter().map(|class| self.context.knowledge.rank(class))
        };
        b.score.total_cmp(&a.score).then_with(|| iris(a).cmp(iris(b)))
    }
}

/// The joint trial under [`Conflicts::Marked`], for findings that come best first.
pub(crate) fn mark_conflicts(
    context: &SearchContext<'_>,
    ledger: &Ledger,
    findings: &mut [DraftFinding],
) -> Result<(), Exhausted> {
    let mut suggesting: Vec<_> =
        findings.iter_mut().filter(|finding| finding.suggestions.is_some()).collect();
    if suggesting.len() < 2 {
        return Ok(());
    }
    suggesting.sort_by_key(|finding| ledger.decision_on(&finding.identity) == Decision::Rejected);
    let offers = Offers::new(context, suggesting.iter().flat_map(|finding| &finding.suggestions));
    let order = Vec::from_iter(0..suggesting.len());
    let refused = JointTrial::run(context, &offers, &order, Conflicts::Marked).map(|trial| trial.refused);
    match &refused {
        Ok(refused) => refused.iter().for_each(|&(offer, _)| suggesting[offer].is_adoptable = false),
        // A budget ran out, and only the first is known to be adoptable.
        Err(_) => suggesting[1..].iter_mut().for_each(|finding| finding.is_adoptable = false),
    }
    refused.map(drop)
}
