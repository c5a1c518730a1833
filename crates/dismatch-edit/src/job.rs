//! What is asked for, and why some of it cannot be done.

use dismatch_check::{Fix, Ownership};
use dismatch_el::id_type;
use dismatch_owl::{Error, Line, Ontology};
use dismatch_reasoner::{Budget, Exhausted, Reasoner};

use crate::snapshot::Snapshot;

/// An ontology, and the fixes to make in it.
pub struct Request<'r> {
    /// What the fixes' ids refer to.
    pub ontology: &'r Ontology,
    /// Its classification.
    pub reasoner: &'r Reasoner,
    /// The files that it was read from.
    pub snapshot: &'r Snapshot,
    /// Which files and classes are the user's.
    pub own: &'r Ownership,
    /// Whether the file with this name may be replaced.
    pub is_writable: &'r (dyn Fn(&str) -> bool + Sync),
    /// Reads the ontology again, in the same way, from other bytes.
    pub load: &'r (dyn Fn(&Snapshot) -> Result<Ontology, Error> + Sync),
    /// Those that hold before an edit must hold after it.
    pub constraints: &'r [Line],
    /// For all reasoning.
    pub budget: &'r Budget,
    /// Where two do not go together, the earlier one is made.
    pub jobs: &'r [Job],
}

/// Fixes that are made all or not at all, such as those of one finding.
pub struct Job {
    /// What to change.
    pub fixes: Vec<Fix>,
    /// Whether a curator chose just this job. Otherwise it must take no annotation away.
    pub is_chosen: bool,
}

id_type! {
    /// A position among a request's jobs.
    pub(crate) JobId
}

/// A reason not to make an edit.
#[derive(Debug)]
pub(crate) struct Objection {
    /// The job to blame, if that is known.
    pub(crate) job: Option<JobId>,
    /// A clause that can follow "because".
    pub(crate) reason: String,
}

pub(crate) type Objections = Vec<Objection>;

impl Objection {
    pub(crate) fn to(job: JobId, reason: impl Into<String>) -> Self {
        Self { job: Some(job), reason: reason.into() }
    }

    pub(crate) fn to_all(reason: impl Into<String>) -> Objections {
        vec![Self { job: None, reason: reason.into() }]
    }

    pub(crate) fn out_of_budget(cause: Exhausted) -> Objections {
        Self::to_all(format!("the edit cannot be verified: {cause}"))
    }
}

/// Success, unless there are objections.
pub(crate) fn unless(objections: Objections) -> Result<(), Objections> {
    if objections.is_empty() { Ok(()) } else { Err(objections) }
}
