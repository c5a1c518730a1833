//! One check, stage by stage.

use std::cmp::Reverse;

use dismatch_owl::Ontology;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use crate::baseline::ledger::Ledger;
use crate::finding::DraftFinding;
use crate::finding::groups::Groups;
use crate::finding::report::{Finding, Report};
use crate::finding::rule::{Rule, Severity};
use crate::options::{CheckOptions, Progress};
use crate::plan::{self, Plan, SharedNames};
use crate::rules::context::RuleContext;
use crate::rules::{duplicate_name, duplicate_text, proposed, slips};
use crate::scope::ownership;
use crate::search::road;
use crate::solve::context::SearchContext;
use crate::{render, select};

pub(crate) struct Check<'a> {
    pub(crate) options: &'a CheckOptions,
    pub(crate) ledger: &'a Ledger,
    pub(crate) progress: &'a (dyn Fn(Progress) + Sync),
}

type RuleResult = (Rule, Result<Vec<DraftFinding>, Exhausted>);

impl Check<'_> {
    /// `searching` indexes the ontology's words, and is called only if something needs them. The gate comes after
    /// this, because it needs the user's files.
    pub(crate) fn run<'s>(
        &self,
        context: &RuleContext<'_>,
        searching: impl FnOnce() -> SearchContext<'s> + Send,
    ) -> Report {
        let plan = Plan::new(context);
        let mut report = self.begin(context, &plan);

        // Propose, solve, verify, score and select. The rules that need only the reasoner run beside that.
        let ((searching, mut findings), by_rules) = rayon::join(
            || {
                let searching = plan.needs_words().then(searching);
                let findings =
                    searching.as_ref().map(|searching| self.search(context, searching, &plan, &mut report));
                (searching, findings.unwrap_or_default())
            },
            || apply_rules(context, &plan),
        );
        findings.extend(finished(by_rules, &mut report));
        duplicate_text::drop_reported(&mut findings);

        let mut findings = in_scope(&plan, findings, &mut report);
        self.sort(context, &mut findings);
        // A focused check only tells which findings there are.
        if self.options.focus.is_none() {
            if let Some(searching) = &searching {
                if plan.marks_conflicts() {
                    self.mark_conflicts(searching, &mut findings, &mut report);
                }
                if let Err(cause) = slips::explain(searching, &mut findings) {
                    report
                        .warnings
                        .push(format!("slips in equivalent classes were not sought, because {cause}"));
                }
            }
            report.profiles = render::profiles::of(&context.knowledge, &findings);
        }
        report.findings = self.render(context, findings);
        render::families::mark(context.knowledge.ontology, &mut report.findings);
        report
    }

    /// The report where a budget ran out before the ontology was classified.
    pub(crate) fn unclassified(&self, ontology: &Ontology, cause: Exhausted) -> Report {
        let mut report =
            Report::empty(ontology, self.options, &ownership::own_classes(ontology, self.options));
        report.give_up(&plan::wanted_rules(ontology, self.options), &cause);
        report
    }

    fn begin(&self, context: &RuleContext<'_>, plan: &Plan<'_>) -> Report {
        (self.progress)(Progress::Searching);
        let mut report = Report::empty(context.knowledge.ontology, self.options, context.own);
        report.sight.coverage = plan.rules.iter().map(|&rule| (rule, plan.coverage.clone())).collect();
        report.warnings.extend_from_slice(&plan.warnings);
        report.give_up(&plan.blocked, &"the ontology is inconsistent");
        report
    }

    /// The findings of the searches and of `duplicate-name`, where one pair is one finding.
    fn search(
        &self,
        context: &RuleContext<'_>,
        searching: &SearchContext<'_>,
        plan: &Plan<'_>,
        report: &mut Report,
    ) -> Vec<DraftFinding> {
        let find_names = || match plan.shared_names {
            SharedNames::AmongAllClasses => duplicate_name::find(context, searching),
            SharedNames::InFoundPairs | SharedNames::Nowhere => Vec::new(),
        };
        // Only a top has to wait for the names, because it leaves their pairs out of its count.
        let (proposed, mut names) = if plan.has_top() {
            let names = find_names();
            let namesakes = duplicate_name::written_groups(&names);
            (self.run_searches(context, searching, plan, &namesakes, report), names)
        } else {
            rayon::join(
                || self.run_searches(context, searching, plan, &Groups::default(), report),
                find_names,
            )
        };
        if plan.shared_names == SharedNames::InFoundPairs {
            names = duplicate_name::of_pairs(context, &proposed);
        }
        let mut findings = duplicate_name::merged(names, proposed);
        findings.retain(|finding| plan.rules.contains(&finding.identity.rule));
        findings
    }

    fn run_searches(
        &self,
        context: &RuleContext<'_>,
        searching: &SearchContext<'_>,
        plan: &Plan<'_>,
        namesakes: &Groups,
        report: &mut Report,
    ) -> Vec<DraftFinding> {
        if !plan.searches.is_empty() {
            report.warnings.extend(searching.warnings());
        }
        let mut findings = Vec::new();
        for search in &plan.searches {
            let found =
                road::run(&**search, searching, self.ledger, namesakes, self.progress).and_then(|outcome| {
                    report.account_for(&context.knowledge, self.options, search.rule(), &outcome);
                    proposed::findings(context, outcome.selection.shown)
                });
            match found {
                Ok(found) => findings.extend(found),
                Err(cause) => report.give_up(&plan.rules_served_by(&**search), &cause),
            }
        }
        findings
    }

    /// By severity, then by falling score.
    fn sort(&self, context: &RuleContext<'_>, findings: &mut [DraftFinding]) {
        findings.sort_by_cached_key(|finding| {
            // The bits of numbers that are not negative sort as the numbers do.
            let importance = Reverse((self.severity(finding), finding.score.to_bits()));
            let first_class = finding.classes.first().map(|&class| context.knowledge.rank(class));
            (importance, finding.identity.rule, first_class, finding.identity.id.clone())
        });
    }

    fn mark_conflicts(
        &self,
        searching: &SearchContext<'_>,
        findings: &mut [DraftFinding],
        report: &mut Report,
    ) {
        if let Err(cause) = select::mark_conflicts(searching, self.ledger, findings) {
            report.warnings.push(format!("the suggestions were not verified together, because {cause}"));
        }
    }

    fn render(&self, context: &RuleContext<'_>, findings: Vec<DraftFinding>) -> Vec<Finding> {
        let each = findings.into_par_iter().map(|finding| {
            let severity = self.severity(&finding);
            let is_tentative = finding.identity.rule.is_ranked() && finding.score < self.options.min_score;
            render::finding(&context.knowledge, context.own, finding, severity, is_tentative)
        });
        each.collect()
    }

    fn severity(&self, finding: &DraftFinding) -> Severity {
        let rule = finding.identity.rule;
        if finding.is_minor { Severity::Info } else { self.options.severity(rule).unwrap_or(rule.severity()) }
    }
}

fn apply_rules(context: &RuleContext<'_>, plan: &Plan<'_>) -> Vec<RuleResult> {
    plan.rules.par_iter().filter_map(|&rule| Some((rule, rule.finder()?(context)))).collect()
}

/// The findings of the rules that ran to their end.
fn finished(results: Vec<RuleResult>, report: &mut Report) -> Vec<DraftFinding> {
    let mut findings = Vec::new();
    for (rule, result) in results {
        match result {
            Ok(found) => findings.extend(found),
            Err(cause) => report.give_up(&[rule], &cause),
        }
    }
    findings
}

fn in_scope(plan: &Plan<'_>, mut findings: Vec<DraftFinding>, report: &mut Report) -> Vec<DraftFinding> {
    for finding in &mut findings {
        plan.scope.apply_to(finding);
    }
    let (own, others): (Vec<_>, Vec<_>) = findings.into_iter().partition(|finding| finding.is_own);
    report.summary.imported_findings += others.len();
    report.sight.unshown.extend(others.into_iter().map(|finding| finding.identity));
    own
}
