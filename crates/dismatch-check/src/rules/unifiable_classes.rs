//! `unifiable-classes`: tries the candidate pairs, best first, and reports each cause once.

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{About, Rule, Severity};
use crate::checker::Checker;
use crate::unify::{Candidate, Unified, Unifier, Verdict};
use crate::{Finding, Progress, Report, describe};

pub(super) const ABOUT: About = About {
    name: "unifiable-classes",
    severity: Severity::Warning,
    summary: "Two classes that are not yet equivalent become so if undefined classes get the suggested definitions.",
    details: "\
One idea was probably modelled twice, and no reasoner can see it while a definition is missing. Every
suggestion is confirmed by the reasoner. Whether it is what the authors meant is for a curator to say, and
the score ranks how likely that is. Other pairs with the same cause are listed with the suggestion.

    A EquivalentTo Patient and finding some 'head injury'
    B EquivalentTo Patient and finding some (injury and site some head)

Suggested: `'head injury' EquivalentTo injury and site some head`.",
    advice: "If the suggestion says what was meant, adopt it and merge the two classes. If they are meant to differ, sharpen a definition or a name until it shows how.",
    find: None,
};

/// How many findings are reported when the user names variables and no number.
const DEFAULT_TOP: usize = 100;
/// Pairs are solved in batches of a fixed size, so that where the search stops does not depend on threads.
const BATCH: usize = 128;
/// With the user's variables, at least this many candidates are tried, because estimates are rough there.
const LEAST_TRIED: usize = 2048;

pub(crate) fn run(checker: &Checker<'_>, report: &mut Report) {
    let options = checker.options;
    let unifier = Unifier::new(checker);
    report.warnings.extend(unifier.warnings());
    let top = options.top.or(options.variables.as_ref().map(|_| DEFAULT_TOP));
    let least_score = if top.is_some() || options.pairs.is_some() { 0.0 } else { options.min_score };
    let (candidates, unranked) = match unifier.candidates(least_score) {
        Ok(found) => found,
        Err(cause) => return report.record(Rule::UnifiableClasses, Err(cause)),
    };
    let summary = &mut report.summary;
    let mut found: Vec<Unified> = Vec::new();
    for batch in candidates.chunks(BATCH) {
        if top.is_some_and(|top| has_enough(checker, &found, top, &batch[0], summary.pairs_tried)) {
            break;
        }
        if checker.check_time().is_err() {
            summary.undecided_pairs += candidates.len() - summary.pairs_tried;
            break;
        }
        (checker.progress)(Progress::Solving(summary.pairs_tried, candidates.len()));
        for verdict in batch.par_iter().map(|candidate| unifier.solve(candidate)).collect::<Vec<_>>() {
            match verdict {
                Verdict::Unified(unified) => found.extend((unified.score >= least_score).then_some(unified)),
                Verdict::Undecided => summary.undecided_pairs += 1,
                Verdict::Distinct => {}
            }
        }
        summary.pairs_tried += batch.len();
        let iris = |unified: &Unified| {
            (checker.knowledge.iri(unified.pair.0), checker.knowledge.iri(unified.pair.1))
        };
        // Of equal findings with one cause, the one with the later ids is shown: those are mostly the newer classes.
        found.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| iris(b).cmp(&iris(a))));
    }
    if summary.undecided_pairs > 0 {
        let cause = checker.check_time().err().as_ref().map(Exhausted::to_string);
        summary.stopped_by = cause
            .or(Some(format!("the solver reached its limit of {} steps for one pair", options.max_steps)));
    } else {
        summary.untried_pairs = candidates.len() - summary.pairs_tried + unranked;
    }
    let mut reported = distinct_causes(checker, &found);
    reported.retain(|unified| checker.wants(&[unified.pair.0, unified.pair.1]));
    summary.more_findings = top.map_or(0, |top| reported.len().saturating_sub(top));
    reported.truncate(top.unwrap_or(usize::MAX));
    report.findings.extend(reported.into_iter().map(|unified| finding(checker, unified)));
}

/// Whether no later candidate is likely to reach the top.
fn has_enough(checker: &Checker<'_>, found: &[Unified], top: usize, next: &Candidate, tried: usize) -> bool {
    let options = checker.options;
    let is_own =
        |unified: &&Unified| checker.scope.includes(unified.pair.0) || checker.scope.includes(unified.pair.1);
    let last = distinct_causes(checker, found).into_iter().filter(is_own).nth(top.saturating_sub(1));
    options.pairs.is_none()
        && last.is_some_and(|last| {
            if options.variables.is_some() { tried >= LEAST_TRIED } else { last.score >= next.estimate }
        })
}

/// Leaves out each pair that a better finding's suggestion makes equivalent too, and each that explains an
/// expression worse than another class does. A user who lists pairs gets an answer for every one.
fn distinct_causes<'a>(checker: &Checker<'_>, found: &'a [Unified]) -> Vec<&'a Unified> {
    let mut settled = FxHashSet::<(ClassId, ClassId)>::default();
    let mut explained = FxHashSet::default();
    let is_new = |unified: &&Unified| {
        let is_rival = checker.options.variables.is_none()
            && unified.claims.iter().any(|claim| explained.contains(claim));
        if checker.options.pairs.is_none() && (settled.contains(&unified.pair) || is_rival) {
            return false;
        }
        settled.extend(&unified.equivalences);
        explained.extend(unified.claims.iter().cloned());
        true
    };
    found.iter().filter(is_new).collect()
}

fn finding(checker: &Checker<'_>, unified: &Unified) -> Finding {
    let (ontology, pair) = (checker.ontology, [unified.pair.0, unified.pair.1]);
    let classes = describe::listed(ontology, &pair);
    let message = match unified.variables.iter().all(|variable| pair.contains(variable)) {
        true => format!("{classes} may mean the same"),
        false => format!(
            "{classes} become equivalent by defining {}",
            describe::listed(ontology, &unified.variables)
        ),
    };
    let definitions = pair.iter().filter_map(|&class| checker.knowledge.told.definitions(class).first());
    Finding {
        score: unified.score,
        suggestions: unified.suggestions.clone(),
        evidence: unified.evidence.clone(),
        explanation: checker.explanation(Some(definitions.map(|definition| definition.1).collect())),
        ..checker.finding(Rule::UnifiableClasses, &pair, "", message)
    }
}
