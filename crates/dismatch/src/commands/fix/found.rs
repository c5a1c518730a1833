//! The findings that the options and the baseline choose for fixing.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_check::{Baseline, BaselineEntry, Decision, Report, Rule};
use dismatch_owl::{Error, Names, Source};

use crate::arguments::Fix;
use crate::project::Project;
use crate::repairs::jobs::{self, Job, Mandate};
use crate::terminal;

#[derive(Default)]
pub(super) struct Found {
    pub(super) jobs: Vec<Job>,
    /// The accepted entries whose finding is gone.
    pub(super) lost: Vec<BaselineEntry>,
    /// How many fixes wait for a curator's say, by the reason.
    pub(super) held_back: BTreeMap<&'static str, usize>,
    pub(super) warnings: Vec<String>,
    /// Whether a budget ran out before all findings were known.
    pub(super) is_partial: bool,
}

impl Fix {
    fn chooses_findings(&self) -> bool {
        self.definitions || !self.rules.is_empty() || !self.findings.is_empty()
    }

    /// Whether no option says what to fix, so that the baseline does.
    pub(super) fn leaves_it_to_baseline(&self) -> bool {
        let spelled_out = [&self.merges, &self.renamings, &self.weakenings];
        !self.chooses_findings() && spelled_out.iter().all(|values| values.is_empty())
    }
}

/// Runs the rules that are asked for. A finding's id does not tell its rule, so definitions are sought if one is missing.
fn checked(project: &Project, arguments: &Fix, baseline: &Baseline) -> Report {
    let _spinner = terminal::spinner("Searching");
    let mut options = project.options();
    if arguments.definitions {
        // As for `define`, the configuration's lists and its number of findings are those of the check.
        options.top = arguments.selection.top;
        options.variables = options.variables.filter(|_| arguments.selection.variables.is_some());
        options.pairs = None;
        options.define_only();
        return project.session.check_reviewed(&options, baseline);
    }
    let rules = &arguments.rules;
    let is_about_pairs = |rule: &Rule| matches!(rule, Rule::UnifiableClasses | Rule::DuplicateName);
    for &rule in Rule::ALL.iter().filter(|_| !rules.is_empty()) {
        if rules.contains(&rule) {
            options.severities.insert(rule, Some(rule.severity()));
        } else if arguments.findings.is_empty()
            && !(is_about_pairs(&rule) && rules.iter().any(is_about_pairs))
        {
            options.severities.insert(rule, None);
        }
    }
    let mut report = project.session.check_reviewed(&options, baseline);
    let definitions = baseline
        .entries()
        .filter(|review| review.decision == Decision::Accepted && review.rule == Rule::DefinableClass.name());
    let found: BTreeSet<_> = report.findings.iter().map(|finding| finding.id.clone()).collect();
    if arguments.findings.iter().chain(definitions.map(|review| &review.id)).any(|id| !found.contains(id)) {
        options.define_only();
        let more = project.session.check_reviewed(&options, baseline).findings;
        report.findings.extend(more.into_iter().filter(|finding| !found.contains(&finding.id)));
    }
    report
}

impl Found {
    pub(super) fn new(project: &Project, arguments: &Fix) -> Result<Self, Error> {
        let mut found = Self::default();
        if arguments.chooses_findings() || arguments.leaves_it_to_baseline() {
            let baseline = project.baseline()?;
            let report = checked(project, arguments, &baseline);
            (found.jobs, found.lost) = jobs::accepted(project, &baseline, &report, |review| {
                arguments.leaves_it_to_baseline()
                    || arguments.findings.contains(&review.id)
                    || arguments.rules.iter().any(|rule| rule.name() == review.rule)
                    || arguments.definitions && review.rule == Rule::DefinableClass.name()
            });
            found.add_chosen(project, arguments, &report, &baseline)?;
            found.is_partial = !report.is_complete();
            found.warnings = report.warnings;
        }
        arguments.kept.iter().try_for_each(|name| found.keep(project, name))?;
        Ok(found)
    }

    /// Adds what `--finding`, `--rule` and `--definitions` choose.
    fn add_chosen(
        &mut self,
        project: &Project,
        arguments: &Fix,
        report: &Report,
        baseline: &Baseline,
    ) -> Result<(), Error> {
        let is_known = |id: &&String| {
            report.findings.iter().any(|finding| finding.id == **id)
                || self.jobs.iter().filter_map(Job::entry).any(|entry| entry.id == **id)
        };
        if let Some(unknown) = arguments.findings.iter().find(|id| !is_known(id)) {
            return Err(Error::new("--finding", format!("no finding has the id {unknown}"))
                .with_help("it may be fixed already; otherwise pass the options with which it was found"));
        }
        let taken: BTreeSet<_> = self.jobs.iter().map(|job| job.finding.id.clone()).collect();
        let entries = report.findings.iter().zip(baseline.entries_for(&report.findings));
        for (finding, entry) in entries.filter(|(finding, _)| !taken.contains(&finding.id)) {
            if arguments.findings.contains(&finding.id) {
                self.jobs.push(Job::new(finding, Mandate::Named));
            } else if entry.is_some_and(|entry| entry.decision == Decision::Rejected) {
                continue;
            } else if arguments.definitions && finding.rule == Rule::DefinableClass {
                self.jobs.push(Job::new(finding, Mandate::Rule));
            } else if arguments.rules.contains(&finding.rule) {
                match finding.caution(project.session.ontology()) {
                    Some(caution) => *self.held_back.entry(caution).or_default() += 1,
                    None => self.jobs.push(Job::new(finding, Mandate::Rule)),
                }
            }
        }
        Ok(())
    }

    /// Makes the classes of one `--keep` the survivors of the findings that are about them.
    fn keep(&mut self, project: &Project, name: &str) -> Result<(), Error> {
        let ontology = project.session.ontology();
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
