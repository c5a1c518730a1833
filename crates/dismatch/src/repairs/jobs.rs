//! The findings that are to be fixed, and the repair that each of them gets.

use std::collections::BTreeMap;

use dismatch_check::{Baseline, BaselineEntry, Decision, Finding, Repair, Report, Wishes};
use dismatch_el::ClassId;

use super::Task;
use crate::project::Project;

/// Who wants a finding fixed.
pub(crate) enum Mandate {
    /// This entry of the baseline accepts it.
    Entry(Box<BaselineEntry>),
    /// An option names it.
    Named,
    /// An option names its rule, and nobody may have looked at it.
    Rule,
}

/// A finding that is to be fixed.
pub(crate) struct Job {
    pub(crate) finding: Finding,
    pub(crate) suggestion: usize,
    pub(crate) kept: Vec<ClassId>,
    pub(crate) mandate: Mandate,
}

pub(crate) fn asks_for_fix(entry: &BaselineEntry) -> bool {
    entry.decision == Decision::Accepted && !entry.is_from_comparison()
}

/// The accepted findings, and the accepted entries whose finding is gone or now suggests something else.
pub(crate) fn accepted(
    project: &Project,
    baseline: &Baseline,
    report: &Report,
    is_wanted: impl Fn(&BaselineEntry) -> bool,
) -> (Vec<Job>, Vec<BaselineEntry>) {
    let options = project.options();
    let entries = baseline.entries_for(&report.findings).into_iter().zip(&report.findings);
    let reported: BTreeMap<_, _> =
        entries.filter_map(|(entry, finding)| Some((&entry?.id, finding))).collect();
    let mut jobs = Vec::new();
    let mut lost = Vec::new();
    for review in baseline.entries().filter(|review| asks_for_fix(review) && is_wanted(review)) {
        let kept = review.keep.iter().filter_map(|iri| project.ontology().class_with_iri(iri)).collect();
        match project.session.finding_of(review, reported.get(&review.id).copied(), &options) {
            Some((finding, suggestion)) => jobs.push(Job {
                finding,
                suggestion,
                kept,
                mandate: Mandate::Entry(Box::new(review.clone())),
            }),
            None => lost.push(review.clone()),
        }
    }
    (jobs, lost)
}

impl Job {
    pub(crate) fn new(finding: &Finding, mandate: Mandate) -> Self {
        Self { finding: finding.clone(), suggestion: 0, kept: Vec::new(), mandate }
    }

    pub(crate) fn entry(&self) -> Option<&BaselineEntry> {
        if let Mandate::Entry(entry) = &self.mandate { Some(entry) } else { None }
    }

    /// The class with an IRI that the entry gives. An entry speaks only for the classes of its finding.
    fn class(&self, project: &Project, iri: &str) -> Result<ClassId, String> {
        let is_concerned = self.finding.classes.iter().any(|class| class.name.iri == iri);
        let class = project.ontology().class_with_iri(iri).filter(|_| is_concerned);
        class.ok_or_else(|| {
            format!("Its entry in the baseline names <{iri}>, which is not one of its classes.")
        })
    }

    /// What the entry asks for in place of a merge.
    fn new_names(&self, project: &Project, entry: &BaselineEntry) -> Result<Option<Repair>, String> {
        let ontology = project.ontology();
        let mut repairs = Vec::new();
        if let Some(new) = &entry.rename {
            repairs.push(Repair::rename(ontology, self.class(project, &new.class)?, &new.label));
        }
        if let Some(new) = &entry.weaken {
            repairs.push(Repair::weaken(ontology, self.class(project, &new.class)?, &new.synonym, new.scope));
        }
        if !repairs.is_empty() && !self.kept.is_empty() {
            return Err("Both a merge and a new name are asked for. Choose one of them.".into());
        }
        Ok(repairs.into_iter().reduce(Repair::followed_by))
    }

    fn repair(&self, project: &Project) -> Result<Repair, String> {
        let mut apart = Vec::new();
        if let Some(entry) = self.entry() {
            if let Some(repair) = self.new_names(project, entry)? {
                return Ok(repair);
            }
            // A survivor that was chosen is never replaced by a guess.
            entry.keep.as_ref().map(|iri| self.class(project, iri)).transpose()?;
            apart.extend(entry.apart.iter().filter_map(|iri| project.ontology().class_with_iri(iri)));
        }
        let wishes = Wishes { suggestion: self.suggestion, kept: &self.kept, apart: &apart };
        project.session.repair(&self.finding, &project.own, wishes)
    }

    pub(crate) fn task(&self, project: &Project) -> Task {
        let Finding { location, message, .. } = &self.finding;
        Task {
            place: location.to_string(),
            repair: self.repair(project).map_err(|advice| format!("{message}. {advice}")),
            is_chosen: !matches!(self.mandate, Mandate::Rule),
            entry: self.entry().cloned(),
        }
    }
}
