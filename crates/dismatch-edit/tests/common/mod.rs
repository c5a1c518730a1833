//! Fixes texts in memory.

use std::path::PathBuf;
use std::sync::Arc;

use dismatch_check::{Budget, CheckOptions, Finding, Fix, Rule, Session, Wishes};
use dismatch_edit::{Job, Request, Snapshot, plan};
use dismatch_owl::{LoadOptions, Ontology};

pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Some files that are read as one ontology.
pub(crate) struct Project {
    paths: Vec<PathBuf>,
    snapshot: Snapshot,
    pub(crate) session: Session<'static>,
}

pub(crate) struct Fixed {
    pub(crate) files: Vec<Vec<u8>>,
    /// The positions of the jobs that were made.
    pub(crate) made: Vec<usize>,
    pub(crate) remarks: Vec<String>,
    pub(crate) refused: Vec<String>,
}

impl Project {
    pub(crate) fn new(files: &[impl AsRef<[u8]>]) -> Outcome<Self> {
        let paths: Vec<_> = (0..files.len()).map(|at| PathBuf::from(format!("file{at}"))).collect();
        let contents = files.iter().map(|bytes| Arc::new(bytes.as_ref().to_vec()));
        let snapshot = Snapshot::default().with(paths.iter().cloned().zip(contents));
        let ontology = Ontology::load_from(&snapshot, &paths, &LoadOptions::default())?;
        Ok(Self { paths, snapshot, session: Session::new(ontology, &Budget::default())? })
    }

    pub(crate) fn findings(&self) -> Vec<Finding> {
        let mut options = CheckOptions::default();
        options.severities.insert(Rule::DefinableClass, Some(Rule::DefinableClass.severity()));
        self.session.check(&options, &|_| {}).findings
    }

    pub(crate) fn fixes_for(&self, finding: &Finding) -> Option<Vec<Fix>> {
        let own = self.session.ownership(&CheckOptions::default());
        Some(self.session.repair(finding, &own, Wishes::default()).ok()?.fixes)
    }

    pub(crate) fn fixed(&self, jobs: Vec<Vec<Fix>>) -> Outcome<Fixed> {
        let jobs: Vec<_> = jobs.into_iter().map(|fixes| Job { fixes, is_chosen: true }).collect();
        let plan = plan(&Request {
            ontology: self.session.ontology(),
            reasoner: self.session.reasoner(),
            snapshot: &self.snapshot,
            own: &self.session.ownership(&CheckOptions::default()),
            is_writable: &|_| true,
            load: &|files| Ontology::load_from(files, &self.paths, &LoadOptions::default()),
            constraints: &[],
            budget: &Budget::default(),
            jobs: &jobs,
        });
        let edited = self.snapshot.with(plan.files.into_iter().map(|file| (file.path, file.bytes)));
        let files = self.paths.iter().map(|path| dismatch_owl::Files::read(&edited, path));
        let files = files.collect::<Result<_, _>>()?;
        let mut fixed = Fixed { files, made: Vec::new(), remarks: Vec::new(), refused: Vec::new() };
        for (at, outcome) in plan.outcomes.into_iter().enumerate() {
            match outcome {
                dismatch_edit::Outcome::ByHand(reason) => fixed.refused.push(reason),
                dismatch_edit::Outcome::Made { remarks, .. } => {
                    fixed.made.push(at);
                    fixed.remarks.extend(remarks);
                }
            }
        }
        Ok(fixed)
    }
}
