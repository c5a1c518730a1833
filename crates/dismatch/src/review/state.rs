//! What the live page can ask for, and the state behind it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use dismatch_check::{
    Baseline, BaselineEntry, Decision, Finding, Question, Renaming, Report, Verdict, Weakening,
};
use dismatch_el::ClassId;
use dismatch_owl::{Entity, Error, Names, Source};
use dismatch_report::page_data;
use serde::Deserialize;
use serde_json::{Value, json};

use super::files::{self, Stamps};
use crate::arguments::Selection;
use crate::project::Project;
use crate::repairs::Repairs;
use crate::repairs::account::Detail;
use crate::repairs::jobs::{self, Job};

const COMPLETIONS: usize = 12;

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Action {
    /// What has changed since these versions of the findings and of the decisions.
    Poll {
        findings: u64,
        decisions: u64,
    },
    Check,
    /// Without a decision, the findings are open again.
    Decide {
        ids: Vec<String>,
        decision: Option<Decision>,
        note: Option<String>,
        #[serde(default)]
        suggestion: usize,
        keep: Option<String>,
        rename: Option<Renaming>,
        weaken: Option<Weakening>,
    },
    Constrain {
        text: String,
        #[serde(default)]
        wording: String,
    },
    Unconstrain {
        text: String,
    },
    /// One class asks for its definition, and two for what makes them equivalent.
    Ask {
        classes: Vec<String>,
        #[serde(default)]
        variables: Vec<String>,
    },
    Complete {
        text: String,
    },
    /// Of these findings' fixes, or else of all accepted ones.
    Diff {
        ids: Option<Vec<String>>,
    },
    Apply,
}

pub(super) struct ReviewState {
    /// As it was given, since the configuration may change too.
    selection: Selection,
    project: Project,
    report: Report,
    /// The latest answers, which stand in for the report's findings.
    answers: BTreeMap<String, Finding>,
    sources: Stamps,
    configuration: Stamps,
    constraints: Stamps,
    baseline: Stamps,
    /// Why the files as they are now cannot be read.
    trouble: Option<String>,
    /// They count the changes to the findings, and to the decisions and constraints.
    versions: [u64; 2],
}

impl ReviewState {
    pub(super) fn open(selection: Selection) -> Result<Self, Error> {
        let project = Project::open(selection.clone())?;
        let files = project.session.ontology().files().iter().map(|file| PathBuf::from(&file.name));
        let configuration = Stamps::of(project.extras.path.clone());
        let lists = [&project.selection.variables, &project.selection.pairs];
        let mut sources = Stamps::of(files.chain(lists.into_iter().flatten().cloned()));
        if project.snapshot.first_changed().is_some() {
            sources.forget();
        }
        let [constraints, baseline] =
            [&project.constraints_path, &project.baseline_path].map(|path| Stamps::of([path.clone()]));
        let report = checked(&project)?;
        Ok(Self {
            selection,
            project,
            report,
            answers: BTreeMap::new(),
            sources,
            configuration,
            constraints,
            baseline,
            trouble: None,
            versions: [1, 1],
        })
    }

    fn check(&mut self) -> Result<(), Error> {
        self.report = checked(&self.project)?;
        self.answers.clear();
        self.versions[0] += 1;
        Ok(())
    }

    /// Takes in what was changed beside the page.
    fn follow(&mut self) {
        let [sources, configuration, constraints, baseline] =
            [&mut self.sources, &mut self.configuration, &mut self.constraints, &mut self.baseline]
                .map(Stamps::renew);
        let followed = if sources || configuration || (constraints || baseline) && self.trouble.is_some() {
            Self::open(self.selection.clone())
                .map(|new| *self = Self { versions: [self.versions[0] + 1, self.versions[1]], ..new })
        } else if constraints {
            self.project.read_lists().and_then(|()| self.check())
        } else {
            self.versions[1] += u64::from(baseline);
            return;
        };
        self.trouble = followed.err().map(|error| error.to_string());
        self.versions[1] += 1;
    }

    pub(super) fn act(&mut self, action: Action) -> Result<Value, Error> {
        self.follow();
        match action {
            Action::Poll { findings, decisions } => return self.state([findings, decisions]),
            Action::Ask { classes, variables } => return self.ask(&classes, &variables),
            Action::Complete { text } => return Ok(self.completions(&text)),
            Action::Diff { ids } => return self.repair(ids, false),
            Action::Apply => return self.repair(None, true),
            Action::Check => self.check()?,
            Action::Decide { ids, decision, note, suggestion, keep, rename, weaken } => {
                let findings = self.findings(&ids)?;
                let verdict = |earlier: Option<BaselineEntry>| {
                    // Only a survivor takes the place of a new name, so that changing the note does not lose it.
                    let names = earlier.as_ref().filter(|_| keep.is_none());
                    Some(Verdict {
                        decision: decision?,
                        suggestion,
                        keep: keep.clone(),
                        rename: rename.clone().or_else(|| names?.rename.clone()),
                        weaken: weaken.clone().or_else(|| names?.weaken.clone()),
                        note: note.clone().or(earlier.map(|entry| entry.note)).unwrap_or_default(),
                    })
                };
                self.project.change_baseline(|baseline| decide(baseline, &findings, verdict))?;
                self.baseline.renew();
            }
            Action::Constrain { text, wording } => {
                self.change_constraints(|project| files::add_constraint(project, &text, &wording))?
            }
            Action::Unconstrain { text } => {
                self.change_constraints(|project| files::remove_constraint(project, &text))?
            }
        }
        self.versions[1] += 1;
        Ok(json!({}))
    }

    /// The whole check is not run again, so that the next solution can be shown at once.
    fn change_constraints(
        &mut self,
        change: impl FnOnce(&Project) -> Result<(), Error>,
    ) -> Result<(), Error> {
        change(&self.project)?;
        // The configuration may have been told of the file.
        self.configuration.renew();
        self.constraints.renew();
        self.project.read_lists()
    }

    fn findings(&self, ids: &[String]) -> Result<Vec<Finding>, Error> {
        let all: BTreeMap<_, _> = self
            .report
            .findings
            .iter()
            .chain(self.answers.values())
            .map(|finding| (&finding.id, finding))
            .collect();
        let gone = || Error::new("review", "the finding is gone, as the files have changed");
        ids.iter().map(|id| all.get(id).map(|&finding| finding.clone()).ok_or_else(gone)).collect()
    }

    fn state(&self, known: [u64; 2]) -> Result<Value, Error> {
        let mut state = json!({ "versions": self.versions, "trouble": self.trouble });
        if known[0] != self.versions[0] {
            state["data"] = page_data(&self.report);
        }
        if known != self.versions {
            let baseline = self.project.baseline()?;
            let project = &self.project;
            let covering = self
                .report
                .findings
                .iter()
                .map(|finding| &finding.id)
                .zip(baseline.entries_for(&self.report.findings));
            let mut reviews: BTreeMap<_, _> = baseline.entries().map(|entry| (&entry.id, entry)).collect();
            reviews.extend(covering.filter_map(|(id, entry)| Some((id, entry?))));
            state["reviews"] = json!(reviews);
            state["accepted"] =
                json!(baseline.entries().filter(|entry| entry.decision == Decision::Accepted).count());
            state["constraints"] = json!(
                project
                    .options()
                    .constraints
                    .iter()
                    .map(|line| self.constraint(&line.text))
                    .collect::<Vec<_>>()
            );
            state["files"] =
                json!({ "baseline": project.baseline_path, "constraints": project.constraints_path });
            state["check_reads_constraints"] =
                json!(project.has_named_constraints || project.extras.path.is_some());
        }
        Ok(state)
    }

    /// A constraint's text, and the same with labels in place of IRIs.
    fn constraint(&self, text: &str) -> Value {
        let ontology = self.project.session.ontology();
        let entity = |iri: &str| {
            let role = || ontology.roles().map(|role| ontology.role(role)).find(|role| *role.iri == *iri);
            ontology.class_with_iri(iri).map(|class| ontology.class(class)).or_else(role)
        };
        let pieces = text.split(['<', '>']).map(|piece| {
            entity(piece).map_or_else(|| piece.to_owned(), |found| format!("'{}'", found.label()))
        });
        json!({ "text": text, "wording": pieces.collect::<String>() })
    }

    fn classes(&self, names: &[String]) -> Result<Vec<ClassId>, Error> {
        let ontology = self.project.session.ontology();
        let mut classes = Vec::new();
        let mut known = Names::of(ontology);
        for name in names {
            match ontology.class_with_iri(name) {
                Some(class) => classes.push(class),
                None => classes
                    .extend(known.variables(&Source::from_bytes("the question", name.clone().into())?)?),
            }
        }
        Ok(classes)
    }

    fn ask(&mut self, classes: &[String], variables: &[String]) -> Result<Value, Error> {
        let question = match self.classes(classes)?[..] {
            [class] => Question::Definition(class),
            [a, b] if a != b => Question::Pair([a, b], self.classes(variables)?),
            _ => return Err(Error::new("the question", "name one class, or two different ones")),
        };
        let answer = self.project.session.answer(&question, &self.project.options());
        self.answers
            .extend(answer.report.findings.iter().map(|finding| (finding.id.clone(), finding.clone())));
        let conflict: Vec<_> = answer.conflict.iter().map(|line| self.constraint(&line.text)).collect();
        Ok(json!({ "data": page_data(&answer.report), "conflict": conflict }))
    }

    /// The classes and properties with the shortest labels that have this text, each with a name that is not ambiguous.
    fn completions(&self, text: &str) -> Value {
        let ontology = self.project.session.ontology();
        let text = text.to_lowercase();
        let entities = ontology
            .classes()
            .map(|class| ontology.class(class))
            .chain(ontology.roles().map(|role| ontology.role(role)));
        let place = |entity: &Entity| {
            entity
                .label()
                .to_lowercase()
                .find(&text)
                .or_else(|| (entity.short_name().to_lowercase() == text.replace(':', "_")).then_some(0))
        };
        let mut found: Vec<_> = entities
            .filter(|entity| !entity.deprecated)
            .filter_map(|entity| Some((place(entity)? > 0, entity)))
            .collect();
        found.sort_by_key(|&(is_inside, entity)| {
            (is_inside, entity.label().len(), entity.label(), &entity.iri)
        });
        let each = found.iter().take(COMPLETIONS).map(|(_, entity)| {
            let is_alone =
                found.iter().filter(|other| other.1.label().eq_ignore_ascii_case(entity.label())).count()
                    == 1;
            let name = if is_alone {
                format!("'{}'", entity.label().replace('\'', "\\'"))
            } else {
                format!("<{}>", entity.iri)
            };
            json!({ "name": name, "label": entity.label(), "id": entity.short_name() })
        });
        each.collect()
    }

    fn repair(&mut self, ids: Option<Vec<String>>, writes: bool) -> Result<Value, Error> {
        if let Some(trouble) = &self.trouble {
            return Err(Error::new("review", format!("the files cannot be read as they are now: {trouble}")));
        }
        let (jobs, lost) = jobs::accepted(&self.project, &self.project.baseline()?, &self.report, |entry| {
            ids.as_ref().is_none_or(|ids| ids.contains(&entry.id))
        });
        let tasks = jobs.iter().map(|job| job.task(&self.project)).collect();
        let repairs = Repairs::plan(&self.project, tasks);
        let mut edited = Vec::new();
        if writes {
            repairs.write(&self.project, &mut |file| edited.push(file.path.clone()))?;
            // An edit may keep a file's size and fall within the clock's step.
            if !edited.is_empty() {
                self.sources.forget();
            }
        }
        let lost = lost
            .iter()
            .map(|entry| format!("{}: it is gone, or now suggests something else.", entry.message));
        let by_hand: Vec<_> = repairs.by_hand.iter().cloned().chain(lost).collect();
        let made = repairs.account.lines(self.project.session.ontology(), Detail::Brief);
        let diff = String::from_utf8_lossy(&repairs.diff()).into_owned();
        Ok(json!({ "made": made, "by_hand": by_hand, "diff": diff, "edited": edited }))
    }
}

/// Replaces each finding's entry by the verdict that `verdict` makes of that entry.
fn decide(
    baseline: &mut Baseline,
    findings: &[Finding],
    verdict: impl Fn(Option<BaselineEntry>) -> Option<Verdict>,
) {
    let entries: Vec<_> = baseline.entries_for(findings).into_iter().map(|entry| entry.cloned()).collect();
    for (finding, entry) in findings.iter().zip(entries) {
        if let Some(entry) = entry.as_ref().filter(|entry| entry.classes.len() <= finding.classes.len()) {
            baseline.remove(&entry.id);
        }
        if let Some(verdict) = verdict(entry) {
            baseline.decide(finding, verdict);
        }
    }
}

/// With the decided findings, also those that only a question led to.
fn checked(project: &Project) -> Result<Report, Error> {
    let baseline = project.baseline()?;
    let mut report = project.session.check_reviewed(&project.options(), &baseline);
    for Job { finding, .. } in jobs::accepted(project, &baseline, &report, |entry| !entry.choice.is_empty()).0
    {
        match report.findings.iter_mut().find(|known| known.id == finding.id) {
            Some(known) => *known = finding,
            None => report.findings.push(finding),
        }
    }
    Ok(report)
}
