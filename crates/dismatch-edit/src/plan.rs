//! Finds as many jobs as can be made together. One that fails is left out, and the others are made.

use std::collections::BTreeMap;

use crate::attempt::{Attempt, Success};
use crate::diff::Edited;
use crate::foresight::trials::Trials;
use crate::gains::Gain;
use crate::job::{JobId, Objections, Request};
use crate::sources::Sources;
use crate::tables;

/// Where no job can be blamed for a failure, the jobs are halved. After this many halvings, the rest wait for
/// another run, since each attempt reads the ontology again.
const MOST_HALVINGS: usize = 32;

/// What becomes of one job.
pub enum Outcome {
    /// It is among the edits.
    Made {
        /// Sentences about what it removes or leaves behind.
        remarks: Vec<String>,
        /// The subsumptions that it newly brings, if it is a merge.
        gains: Option<Vec<Gain>>,
    },
    /// It is left to a curator, for a reason that can follow "because".
    ByHand(String),
}

/// What can be done.
#[derive(Default)]
pub struct Plan {
    /// The files that change.
    pub files: Vec<Edited>,
    /// For each job of the request.
    pub outcomes: Vec<Outcome>,
    /// The subsumptions that only several of the jobs together bring, if any of them is a merge.
    pub joint_gains: Vec<Gain>,
}

/// How far an attempt goes.
#[derive(Clone, Copy)]
enum Depth {
    Edited,
    ReadBack,
}

struct Planner<'p> {
    depth: Depth,
    request: &'p Request<'p>,
    sources: &'p Sources<'p>,
    trials: Trials<'p>,
    made: Vec<JobId>,
    success: Success,
    refused: BTreeMap<JobId, String>,
    halvings: usize,
}

impl Planner<'_> {
    fn attempt(&mut self, jobs: &[JobId]) -> Result<Success, Objections> {
        let attempt = Attempt::prepare(self.request, self.sources, &mut self.trials, jobs)?;
        let files = attempt.edit()?;
        match self.depth {
            Depth::Edited => attempt.unverified(&mut self.trials, files),
            Depth::ReadBack => attempt.verify(&mut self.trials, files),
        }
    }

    /// Adds as many of these jobs as can be to those that are made already.
    fn settle(&mut self, mut open: Vec<JobId>) {
        while !open.is_empty() {
            let all = [&self.made[..], &open].concat();
            let objections = match self.attempt(&all) {
                Ok(success) => {
                    self.made = all;
                    self.success = success;
                    return;
                }
                Err(objections) => objections,
            };
            let count = open.len();
            for objection in &objections {
                if let Some(job) = objection.job.filter(|job| open.binary_search(job).is_ok()) {
                    self.refused.entry(job).or_insert_with(|| objection.reason.clone());
                }
            }
            open.retain(|job| !self.refused.contains_key(job));
            if open.len() == count {
                return self.halve(open, objections.first().map_or("", |first| &first.reason));
            }
        }
    }

    fn halve(&mut self, mut jobs: Vec<JobId>, reason: &str) {
        if let [only] = jobs[..] {
            self.refused.insert(only, reason.into());
        } else if self.halvings < MOST_HALVINGS {
            self.halvings += 1;
            let second_half = jobs.split_off(jobs.len() / 2);
            self.settle(jobs);
            self.settle(second_half);
        } else {
            let reason = format!("it was tried together with others, of which one failed: {reason}");
            self.refused.extend(jobs.into_iter().map(|job| (job, reason.clone())));
        }
    }
}

/// Edits the texts, and reads them back.
pub fn plan(request: &Request<'_>) -> Plan {
    plan_to(Depth::ReadBack, request)
}

/// What [`plan`] is expected to give, in a fraction of its time. The texts are not read back, so they may be shown
/// and must not be written.
pub fn draft(request: &Request<'_>) -> Plan {
    plan_to(Depth::Edited, request)
}

fn plan_to(depth: Depth, request: &Request<'_>) -> Plan {
    let sources = Sources::read(request);
    let jobs: Vec<_> = (0..request.jobs.len()).map(JobId::new).collect();
    let in_tables = jobs
        .iter()
        .filter_map(|&job| Some((job, tables::refusal(request.ontology, &request.jobs[job.index()])?)));
    let refused: BTreeMap<_, _> = in_tables.collect();
    let open = jobs.iter().copied().filter(|job| !refused.contains_key(job)).collect();
    let mut planner = Planner {
        depth,
        request,
        sources: &sources,
        trials: Trials::new(request),
        made: Vec::new(),
        success: Success::default(),
        refused,
        halvings: 0,
    };
    planner.settle(open);
    let Planner { success: Success { files, remarks: all_remarks, mut gains }, mut refused, .. } = planner;
    let mut remarks = BTreeMap::<_, Vec<_>>::new();
    for (job, remark) in all_remarks {
        remarks.entry(job).or_default().push(remark);
    }
    let outcome = |job: JobId| match refused.remove(&job) {
        Some(reason) => Outcome::ByHand(reason),
        None => Outcome::Made {
            remarks: remarks.remove(&job).unwrap_or_default(),
            gains: gains.by_job.remove(&job),
        },
    };
    let outcomes = jobs.into_iter().map(outcome).collect();
    Plan { files, outcomes, joint_gains: gains.joint }
}
