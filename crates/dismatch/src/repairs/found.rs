//! The findings that the options and the baseline choose for fixing.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_check::{Baseline, BaselineEntry, Decision, Report, Rule};
use dismatch_owl::{Error, Names, Source};

use super::Task;
use super::jobs::{self, Job, Mandate};
use crate::project::Project;
use crate::terminal;

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) jobs: Vec<Job>,
    /// The accepted entries whose finding is gone.
    pub(crate) lost: Vec<BaselineEntry>,
    /// How many fixes wait for a curator's say, by the reason.
    pub(crate) held_back: BTreeMap<&'static str, usize>,
    pub(crate) warnings: Vec<String>,
    /// Whether a budget ran out before all findings were known.
    pub(crate) is_partial: bool,
}

/// Which findings to fix. The default leaves that to the baseline.
#[derive(Default)]
pub(crate) struct Wanted<'a> {
    pub(crate) rules: &'a [Rule],
    pub(crate) findings: &'a [String],
    /// Whether all suggested definitions are wanted.
    pub(crate) definitions: bool,
}

impl Wanted<'_> {
    pub(crate) fn is_left_to_baseline(&self) -> bool {
        !self.definitions && self.rules.is_empty() && self.findings.is_empty()
    }

    fn includes(&self, entry: &BaselineEntry) -> bool {
        self.is_left_to_baseline()
            || self.findings.contains(&entry.id)
            || self.rules.iter().any(|rule| rule.name() == entry.rule)
            || self.definitions && entry.rule == Rule::DefinableClass.name()
    }
}

/// Runs the rules that are asked for. A finding's id does not tell its rule, so definitions are sought if one is missing.
fn checked(project: &Project, wanted: &Wanted<'_>, baseline: &Baseline) -> Report {
    let _spinner = terminal::spinner("Searching");
    if wanted.definitions {
        return project.session.check_reviewed(&project.options_for_definitions(), baseline);
    }
    let mut options = project.options();
    let rules = wanted.rules;
    let is_about_pairs = |rule: &Rule| matches!(rule, Rule::UnifiableClasses | Rule::DuplicateName);
    for &rule in Rule::ALL.iter().filter(|_| !rules.is_empty()) {
        if rules.contains(&rule) {
            options.severities.insert(rule, Some(rule.severity()));
        } else if wanted.findings.is_empty() && !(is_about_pairs(&rule) && rules.iter().any(is_about_pairs)) {
            options.severities.insert(rule, None);
        }
    }
    let mut report = project.session.check_reviewed(&options, baseline);
    let definitions = baseline
        .entries()
        .filter(|review| review.decision == Decision::Accepted && review.rule == Rule::DefinableClass.name());
    let found: BTreeSet<_> = report.findings.iter().map(|finding| finding.id.clone()).collect();
    if wanted.findings.iter().chain(definitions.map(|review| &review.id)).any(|id| !found.contains(id)) {
        options.define_only();
        let more = project.session.check_reviewed(&options, baseline).findings;
        report.findings.extend(more.into_iter().filter(|finding| !found.contains(&finding.id)));
    }
    report
}

impl Found {
    pub(crate) fn new(project: &Project, wanted: &Wanted<'_>) -> Result<Self, Error> {
        let baseline = project.baseline.read()?;
        let report = checked(project, wanted, &baseline);
        let (jobs, lost) = jobs::accepted(project, &baseline, &report, |entry| wanted.includes(entry));
        let mut found = Self { jobs, lost, is_partial: !report.is_complete(), ..Self::default() };
        found.add_chosen(project, wanted, &report, &baseline)?;
        found.warnings = report.warnings;
        Ok(found)
    }

    pub(crate) fn tasks(&self, project: &Project) -> Vec<Task> {
        self.jobs.iter().map(|job| job.task(project)).collect()
    }

    /// Adds what `--finding`, `--rule` and `--definitions` choose.
    fn add_chosen(
        &mut self,
        project: &Project,
        wanted: &Wanted<'_>,
        report: &Report,
        baseline: &Baseline,
    ) -> Result<(), Error> {
        let is_known = |id: &&String| {
            report.findings.iter().any(|finding| finding.id == **id)
                || self.jobs.iter().filter_map(Job::entry).any(|entry| entry.id == **id)
        };
        if let Some(unknown) = wanted.findings.iter().find(|id| !is_known(id)) {
            return Err(Error::new("--finding", format!("no finding has the id {unknown}"))
                .with_help("it may be fixed already; otherwise pass the options with which it was found"));
        }
        let taken: BTreeSet<_> = self.jobs.iter().map(|job| job.finding.id.clone()).collect();
        let entries = report.findings.iter().zip(baseline.entries_for(&report.findings));
        for (finding, entry) in entries.filter(|(finding, _)| !taken.contains(&finding.id)) {
            if wanted.findings.contains(&finding.id) {
                self.jobs.push(Job::new(finding, Mandate::Named));
            } else if entry.is_some_and(|entry| entry.decision == Decision::Rejected) {
                continue;
            } else if wanted.definitions && finding.rule == Rule::DefinableClass {
                self.jobs.push(Job::new(finding, Mandate::Rule));
            } else if wanted.rules.contains(&finding.rule) {
                match finding.caution(project.ontology()) {
                    Some(caution) => *self.held_back.entry(caution).or_default() += 1,
                    None => self.jobs.push(Job::new(finding, Mandate::Rule)),
                }
            }
        }
        Ok(())
    }

    /// Makes the classes of one `--keep` the survivors of the findings that are about them.
    pub(crate) fn keep(&mut self, project: &Project, name: &str) -> Result<(), Error> {
        let ontology = project.ontology();
        for class in Names::of(ontology).variables(&Source::from_bytes("--keep", name.into())?)? {
            let iri = &*ontology.class(class).iri;
            let is_concerned = |job: &Job| job.finding.classes.iter().any(|one| one.name.iri == iri);
            if !self.jobs.iter().any(is_concerned) {
                return Err(Error::new("--keep", format!("none of the findings to fix is about <{iri}>")));
            }
            self.jobs.iter_mut().filter(|job| is_concerned(job)).for_each(|job| job.kept = vec![class]);
        }
        Ok(())
    }
}
