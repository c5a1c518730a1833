//! From findings to edited files, for `fix` and for the review page.

use std::collections::BTreeMap;

use dismatch_check::{Decision, Finding, Report, Review, Wishes};
use dismatch_edit::{Edited, Request, Snapshot};
use dismatch_el::ClassId;
use dismatch_owl::{Error, ErrorKind, Ontology};

use crate::output;
use crate::project::Project;

/// A finding that is to be fixed.
pub(crate) struct Job {
    pub(crate) finding: Finding,
    pub(crate) suggestion: usize,
    pub(crate) kept: Vec<ClassId>,
    /// The id of the baseline's entry that accepts it.
    pub(crate) entry: Option<String>,
}

/// What becomes of some jobs. Each has a line that says what is, or would have to be, done.
#[derive(Default)]
pub(crate) struct Repairs {
    pub(crate) files: Vec<Edited>,
    pub(crate) made: Vec<String>,
    pub(crate) by_hand: Vec<String>,
    settled_entries: Vec<String>,
}

/// The accepted findings, and the accepted entries whose finding is gone or now suggests something else.
pub(crate) fn accepted(
    project: &Project,
    report: &Report,
    is_wanted: impl Fn(&Review) -> bool,
) -> Result<(Vec<Job>, Vec<Review>), Error> {
    let (baseline, options) = (project.baseline()?, project.options());
    let entries = baseline.entries_for(&report.findings).into_iter().zip(&report.findings);
    let reported: BTreeMap<_, _> =
        entries.filter_map(|(entry, finding)| Some((&entry?.id, finding))).collect();
    let (mut jobs, mut lost) = (Vec::new(), Vec::new());
    for review in
        baseline.entries().filter(|review| review.decision == Decision::Accepted && is_wanted(review))
    {
        let kept =
            review.keep.iter().filter_map(|iri| project.session.ontology().class_with_iri(iri)).collect();
        match project.session.finding_of(review, reported.get(&review.id).copied(), &options) {
            Some((finding, suggestion)) => {
                jobs.push(Job { finding, suggestion, kept, entry: Some(review.id.clone()) })
            }
            None => lost.push(review.clone()),
        }
    }
    Ok((jobs, lost))
}

impl Repairs {
    pub(crate) fn plan(project: &Project, jobs: &[Job]) -> Self {
        let (mut repairs, mut planned, mut fixes) = (Self::default(), Vec::new(), Vec::new());
        for job @ Job { finding, suggestion, kept, .. } in jobs {
            match project.session.repair(finding, &project.own, Wishes { suggestion: *suggestion, kept }) {
                Some(repair) => {
                    planned.push((job, repair.instruction));
                    fixes.push(repair.fixes);
                }
                None => repairs
                    .by_hand
                    .push(format!("{}: {}. {}", finding.location, finding.message, finding.advice)),
            }
        }
        let load =
            |files: &Snapshot| Ontology::load_from(files, &project.selection.inputs, &project.extras.loading);
        let (ontology, snapshot, own_files) =
            (project.session.ontology(), &project.snapshot, &project.own.files);
        let plan = dismatch_edit::plan(&Request {
            ontology,
            snapshot,
            own_files,
            load: &load,
            budget: &project.budget(),
            fixes: &fixes,
        });
        for (at, (job, instruction)) in planned.into_iter().enumerate() {
            let line = format!("{}: {instruction}", job.finding.location);
            match plan.refused.get(&at) {
                Some(reason) => repairs.by_hand.push(format!("{line}. It was left, because {reason}.")),
                None => {
                    repairs.made.push(line);
                    repairs.settled_entries.extend(job.entry.clone());
                }
            }
        }
        Self { files: plan.files, ..repairs }
    }

    pub(crate) fn diff(&self) -> String {
        self.files.iter().map(Edited::diff).collect()
    }

    /// Replaces the files, and tells `done` of each at once, so that a run which is cut short has said which are new.
    pub(crate) fn write(&self, project: &Project, done: &mut dyn FnMut(&Edited)) -> Result<(), Error> {
        let untouched = |error: Error| error.with_help("no file was changed");
        let staged =
            self.files.iter().map(|file| output::stage(Some(&file.path), |out| out.write_all(&file.bytes)));
        let staged = staged.collect::<Result<Vec<_>, _>>().map_err(untouched)?;
        if let Some(path) = project.snapshot.first_changed().filter(|_| !staged.is_empty()) {
            return Err(untouched(
                Error::new(path.display().to_string(), "the file has changed since it was read")
                    .of_kind(ErrorKind::Io),
            ));
        }
        for (at, file) in staged.into_iter().enumerate() {
            let names = |files: &[Edited]| {
                files.iter().map(|file| file.path.display().to_string()).collect::<Vec<_>>().join(", ")
            };
            file.commit().map_err(|error| match self.files.split_at(at) {
                ([], _) => untouched(error),
                (new, old) => {
                    error.with_help(format!("edited: {}; left as they were: {}", names(new), names(old)))
                }
            })?;
            done(&self.files[at]);
        }
        project.change_baseline(|baseline| self.settled_entries.iter().for_each(|id| baseline.remove(id)))
    }
}
