//! One check: runs the rules, and puts what they find into a report.

use std::cmp::Reverse;

use dismatch_el::Statement;
use dismatch_owl::Ontology;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use crate::baseline::ledger::Ledger;
use crate::finding::report::{OntologySummary, Report};
use crate::finding::rule::{Rule, Severity};
use crate::finding::{ACROSS, DraftFinding};
use crate::knowledge::together::{self, Merges};
use crate::options::{CheckOptions, Progress};
use crate::render::{self, outcomes};
use crate::rules::{self, definable_class, duplicate_name, unifiable_classes};
use crate::scope;
use crate::search::across::{self, sides::Sides};
use crate::search::score::Scored;
use crate::search::{self, Audience, Found, define};

const INCONSISTENT: &str =
    "the ontology is inconsistent, so everything follows from it and only names were compared";

pub(crate) struct Check<'a> {
    pub(crate) options: &'a CheckOptions,
    pub(crate) reviewed: &'a Ledger,
    pub(crate) progress: &'a (dyn Fn(Progress) + Sync),
}

impl Check<'_> {
    fn rules(&self, ontology: &Ontology) -> impl Iterator<Item = Rule> {
        let applies = |rule| {
            !ontology.has_others()
                || matches!(rule, Rule::EquivalentClasses | Rule::UnifiableClasses | Rule::DuplicateName)
        };
        Rule::ALL.iter().copied().filter(move |&rule| self.options.severity(rule).is_some() && applies(rule))
    }

    fn empty_report(&self, ontology: &Ontology) -> Report {
        let (summary, findings, suppressed, stale, listed_pairs, profiles, sight) = Default::default();
        let constraints = self.options.constraints.iter().map(|line| line.text.clone()).collect();
        let warnings = scope::warnings(ontology, self.options);
        let ontology = OntologySummary::of(ontology);
        let schema = Report::SCHEMA;
        Report {
            schema,
            ontology,
            summary,
            findings,
            suppressed,
            stale,
            constraints,
            warnings,
            listed_pairs,
            profiles,
            sight,
        }
    }

    /// The report where a budget ran out before the ontology was classified.
    pub(crate) fn unclassified(&self, ontology: &Ontology, cause: Exhausted) -> Report {
        let mut report = self.empty_report(ontology);
        self.rules(ontology).for_each(|rule| give_up(&mut report, rule, &cause));
        report
    }

    /// `searching` is only called if there is a search.
    pub(crate) fn run<'s>(
        &self,
        context: &rules::context::RuleContext<'_>,
        searching: impl FnOnce() -> search::context::SearchContext<'s> + Send,
    ) -> Report {
        let knowledge = &context.knowledge;
        let mut report = self.empty_report(knowledge.ontology);
        let can_run = |rule: &Rule| {
            knowledge.inconsistency().is_none()
                || matches!(rule, Rule::UnsatisfiableClass | Rule::DuplicateName)
                    && !knowledge.ontology.has_others()
        };
        let (rules, skipped): (Vec<_>, Vec<_>) = self.rules(knowledge.ontology).partition(can_run);
        report.warnings.extend(knowledge.inconsistency().map(|_| INCONSISTENT.to_owned()));
        skipped.into_iter().for_each(|rule| give_up(&mut report, rule, &"the ontology is inconsistent"));
        (self.progress)(Progress::Searching);
        let of_pairs: Vec<_> = rules.iter().copied().filter(|rule| rule.is_about_pairs()).collect();
        let defines = rules.contains(&Rule::DefinableClass);
        let mut holding = Vec::new();
        let searches = || {
            if of_pairs.is_empty() && !defines {
                return (Vec::new(), None);
            }
            let searching = searching();
            holding = searching.holding();
            if defines || of_pairs.contains(&Rule::UnifiableClasses) || knowledge.ontology.has_others() {
                report.warnings.extend(searching.warnings());
            }
            let (mut findings, unfinished) = self.duplicates(context, &searching, &of_pairs, &mut report);
            findings.extend(
                defines.then(|| self.definable(context, &searching, &mut report)).into_iter().flatten(),
            );
            (findings, unfinished)
        };
        let ((mut findings, unfinished), results) = rayon::join(searches, || {
            rules.par_iter().filter_map(|&rule| Some((rule, rule.finder()?(context)))).collect::<Vec<_>>()
        });
        for (rule, result) in results {
            match result {
                Ok(found) => findings.extend(found),
                Err(cause) => give_up(&mut report, rule, &cause),
            }
        }
        let is_across = knowledge.ontology.has_others();
        if let Some(cause) = unfinished {
            let searched = of_pairs.iter().filter(|&&rule| is_across || rule == Rule::UnifiableClasses);
            searched.for_each(|&rule| give_up(&mut report, rule, &cause));
        }
        report.summary.unfinished_rules.sort();
        let is_whole = |rule: &Rule| {
            !report.summary.unfinished_rules.contains(rule)
                && (!rule.is_ranked() || self.searched_all(&report))
        };
        report.sight.whole_rules = rules
            .into_iter()
            .filter(|rule| is_whole(rule) && knowledge.inconsistency().is_none() && !is_across)
            .collect();
        if is_across {
            keep_across(context, &mut findings);
        }
        let (mut own, imported): (Vec<_>, Vec<_>) = findings.into_iter().partition(|finding| finding.is_own);
        report.summary.imported_findings += imported.len();
        report.sight.unshown.extend(imported.into_iter().map(|finding| finding.identity));
        let severity = |finding: &DraftFinding| {
            if finding.is_minor {
                Severity::Info
            } else {
                self.options.severity(finding.identity.rule).unwrap_or(finding.identity.rule.severity())
            }
        };
        own.sort_by_cached_key(|finding| {
            // The bits of numbers that are not negative sort as the numbers do.
            let first = finding.classes.first().map(|&class| knowledge.rank(class));
            (
                Reverse((severity(finding), finding.score.to_bits())),
                finding.identity.rule,
                first,
                finding.identity.id.clone(),
            )
        });
        // What a comparison chooses, and the definitions alone, have been verified together. A focused check only
        // tells which findings there are.
        let is_verified = is_across && self.options.pairs.is_none() && self.options.variables.is_none()
            || of_pairs.is_empty()
            || self.options.focus.is_some();
        if !is_verified && let Err(cause) = self.mark_conflicts(context, &mut own, &holding) {
            report.warnings.push(format!("the suggestions were not verified together, because {cause}"));
        }
        if self.options.focus.is_none() {
            report.profiles = render::profiles::of(knowledge, &own);
        }
        let is_tentative = |finding: &DraftFinding| {
            finding.identity.rule.is_ranked() && finding.score < self.options.min_score
        };
        let rendered =
            own.into_par_iter().map(|finding| (severity(&finding), is_tentative(&finding), finding));
        report.findings = rendered
            .map(|(severity, is_tentative, finding)| {
                render::finding(knowledge, finding, severity, is_tentative)
            })
            .collect();
        report
    }

    /// A suggestion that a curator has rejected stands in the way of no other.
    fn mark_conflicts(
        &self,
        context: &rules::context::RuleContext<'_>,
        findings: &mut [DraftFinding],
        holding: &[&Statement],
    ) -> Result<(), Exhausted> {
        let mut suggesting: Vec<_> =
            findings.iter_mut().filter(|finding| finding.suggestions.is_some()).collect();
        suggesting.sort_by_key(|finding| self.reviewed.has_rejected(&finding.identity));
        suggesting.iter_mut().skip(1).for_each(|finding| finding.is_adoptable = false);
        let all: Vec<_> = suggesting.iter().flat_map(|finding| &finding.suggestions).collect();
        let verdicts = together::adoptable(&context.knowledge, &all, holding, Merges::Meant)?;
        suggesting.into_iter().zip(verdicts).for_each(|(finding, verdict)| finding.is_adoptable = verdict);
        Ok(())
    }

    fn definable(
        &self,
        context: &rules::context::RuleContext<'_>,
        searching: &search::context::SearchContext<'_>,
        report: &mut Report,
    ) -> Vec<DraftFinding> {
        let result = define::search(searching, context.own, self.progress);
        let (found, counts) =
            result.inspect_err(|cause| give_up(report, Rule::DefinableClass, cause)).unwrap_or_default();
        if counts.undecided > 0 {
            report.summary.stopped_by = Some(spent(context, "class"));
        }
        report.summary.undefined_classes = counts;
        found.into_iter().map(|likely| definable_class::finding(context, likely)).collect()
    }

    /// Whether the search saw every pair that one with default settings would.
    fn searched_all(&self, report: &Report) -> bool {
        let CheckOptions { pairs, variables, top, min_score, .. } = self.options;
        let summary = &report.summary;
        let is_lenient = top.is_some() || *min_score <= CheckOptions::DEFAULT_MIN_SCORE;
        pairs.is_none()
            && variables.is_none()
            && is_lenient
            && summary.untried_pairs + summary.undecided_pairs + summary.undefined_classes.undecided == 0
            && summary.undefined_classes.beyond_top == 0
    }

    /// The findings of `unifiable-classes` and `duplicate-name`, as far as they are among the rules, and what ended
    /// the search.
    fn duplicates(
        &self,
        context: &rules::context::RuleContext<'_>,
        searching: &search::context::SearchContext<'_>,
        rules: &[Rule],
        report: &mut Report,
    ) -> (Vec<DraftFinding>, Option<Exhausted>) {
        let [wants_pairs, wants_names] =
            [Rule::UnifiableClasses, Rule::DuplicateName].map(|rule| rules.contains(&rule));
        let is_across = context.knowledge.ontology.has_others();
        let (pairs, names) = rayon::join(
            || {
                if wants_pairs || wants_names && is_across {
                    self.unifiable(context, searching, report)
                } else {
                    Ok(Vec::new())
                }
            },
            || if wants_names && !is_across { duplicate_name::find(context, searching) } else { Vec::new() },
        );
        let unfinished = pairs.as_ref().err().copied();
        let pairs = pairs.unwrap_or_default();
        let names = if wants_names && is_across { duplicate_name::of_pairs(context, &pairs) } else { names };
        let mut findings = duplicate_name::merged(names, pairs);
        findings.retain(|finding| rules.contains(&finding.identity.rule));
        (findings, unfinished)
    }

    fn unifiable(
        &self,
        context: &rules::context::RuleContext<'_>,
        searching: &search::context::SearchContext<'_>,
        report: &mut Report,
    ) -> Result<Vec<DraftFinding>, Exhausted> {
        let has_rejections = self.reviewed.has_rejections();
        let has_rejected = |pairs: &[&Scored]| {
            has_rejections && self.reviewed.has_rejected(&unifiable_classes::identity(context, pairs))
        };
        let audience = Audience { own: context.own, has_rejected: &has_rejected, progress: self.progress };
        let Found { top, beyond_top, out_of_scope, dropped, tried, untried, undecided, listed } =
            if context.knowledge.ontology.has_others()
                && self.options.pairs.is_none()
                && self.options.variables.is_none()
            {
                across::search(searching, &audience)?
            } else {
                search::search(searching, &audience)?
            };
        let summary = &mut report.summary;
        summary.pairs_tried = tried;
        summary.untried_pairs = untried;
        summary.undecided_pairs = undecided;
        summary.dropped_pairs = dropped;
        summary.more_findings = beyond_top.len();
        summary.imported_findings += out_of_scope.len();
        if undecided > 0 {
            summary.stopped_by = Some(spent(context, "pair"));
        }
        let unshown = beyond_top.iter().chain(&out_of_scope);
        report
            .sight
            .unshown
            .extend(unshown.map(|pairs| unifiable_classes::identity(context, &Vec::from_iter(pairs))));
        let outcome = |(pair, obstacle)| {
            outcomes::listed_pair(context.knowledge.ontology, &self.options.constraints, pair, obstacle)
        };
        report.listed_pairs = listed.into_iter().map(outcome).collect();
        Ok(top
            .into_iter()
            .map(|pairs| unifiable_classes::finding(context, &searching.sources, pairs))
            .collect())
    }
}

/// Keeps the findings about one of the user's classes and one of another ontology.
fn keep_across(context: &rules::context::RuleContext<'_>, findings: &mut Vec<DraftFinding>) {
    let sides = Sides { knowledge: context.knowledge, own: context.own };
    findings.retain_mut(|finding| {
        finding.identity.cause = vec![format!("{ACROSS} {}", finding.identity.classes.join(" "))];
        finding.classes.iter().any(|&class| sides.is_mine(class))
            && finding.classes.iter().any(|&class| sides.is_theirs(class))
    });
}

/// Which budget ran out for a pair or a class.
fn spent(context: &rules::context::RuleContext<'_>, what: &str) -> String {
    let cause = context.knowledge.check_time().err().as_ref().map(Exhausted::to_string);
    cause.unwrap_or_else(|| format!("a {what} needed more than --max-steps or --max-facts"))
}

fn give_up(report: &mut Report, rule: Rule, cause: &dyn std::fmt::Display) {
    report.summary.unfinished_rules.push(rule);
    report.summary.stopped_by = Some(cause.to_string());
}
