//! What a page is told each time it asks for news. None of it waits for reasoning.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use dismatch_check::{Baseline, Report};
use dismatch_owl::Error;
use dismatch_report::page_data;
use serde::Deserialize;
use serde_json::{Value, json};

use super::constraints;
use super::following::{Follower, Latest, Version};
use crate::project::Project;
use crate::repairs::jobs;

/// What a page has already, and is not sent again.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Known {
    findings: Option<Version>,
    baseline: Option<String>,
}

pub(super) fn of(follower: &Follower, known: &Known) -> Value {
    let Latest { reading, checked, is_reading, trouble } = follower.latest();
    let project = &reading.project;
    let has_new_findings = known.findings != Some(checked.reading.version);
    let mut status = json!({
        "reading": reading.version,
        "findings": checked.reading.version,
        "is_checking": is_reading || reading.version != checked.reading.version,
        "trouble": trouble,
        "constraints": constraints::worded(project, &project.options().constraints),
        "constraints_file": project.constraints_path.display().to_string(),
        "check_reads_constraints": project.has_named_constraints || project.extras.path.is_some(),
        "baseline_file": project.baseline.path.display().to_string(),
    });
    if has_new_findings {
        status["data"] = page_data(&checked.report);
    }
    match baseline(project) {
        Ok((_, digest)) if !has_new_findings && known.baseline.as_ref() == Some(&digest) => {}
        Ok((baseline, digest)) => status["decisions"] = decisions(&baseline, digest, &checked.report),
        Err(error) => status["trouble"] = error.to_string().into(),
    }
    status
}

/// With a digest of its text.
fn baseline(project: &Project) -> Result<(Baseline, String), Error> {
    let baseline = project.baseline.read()?;
    let mut hasher = DefaultHasher::new();
    baseline.to_json().hash(&mut hasher);
    Ok((baseline, format!("{:x}", hasher.finish())))
}

fn decisions(baseline: &Baseline, digest: String, report: &Report) -> Value {
    let covering = report.findings.iter().zip(baseline.entries_for(&report.findings));
    let ids = covering.filter_map(|(finding, entry)| Some((&finding.id, &entry?.id)));
    json!({
        "digest": digest,
        "entries": Vec::from_iter(baseline.entries()),
        "entry_ids": BTreeMap::from_iter(ids.filter(|(finding, entry)| finding != entry)),
        "fixes": baseline.entries().filter(|entry| jobs::asks_for_fix(entry)).count(),
    })
}
