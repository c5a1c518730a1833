//! `dismatch fix`

use std::collections::{BTreeMap, BTreeSet};

use dismatch_check::{Baseline, Decision, Report, Review, Rule, Wishes};
use dismatch_el::ClassId;
use dismatch_owl::{Error, Names, Source};
use dismatch_report::one_line;

use crate::arguments::Fix;
use crate::project::Project;
use crate::repairs::{self, Job, Repairs};
use crate::{Exit, output, terminal};

/// Fixes beyond this many are only counted. `--diff` shows them all.
const LISTED: usize = 20;

pub(crate) fn run(arguments: &Fix) -> Result<Exit, Error> {
    let project = Project::open(arguments.selection.clone())?;
    let (baseline, kept) = (project.baseline()?, kept(&project, &arguments.kept)?);
    let report = checked(&project, arguments, &baseline);
    let is_default = arguments.rules.is_empty() && arguments.findings.is_empty();
    let is_wanted = |review: &Review| {
        is_default
            || arguments.findings.contains(&review.id)
            || arguments.rules.iter().any(|rule| rule.name() == review.rule)
    };
    let (mut jobs, lost) = repairs::accepted(&project, &report, is_wanted)?;
    let held_back = add_chosen(&project, arguments, (&report, &baseline), &mut jobs)?;
    for (iri, &class) in &kept {
        let mut concerned = jobs
            .iter_mut()
            .filter(|job| job.finding.classes.iter().any(|one| one.name.iri == *iri))
            .peekable();
        concerned
            .peek()
            .ok_or_else(|| Error::new("--keep", format!("none of the findings to fix is about <{iri}>")))?;
        concerned.for_each(|job| job.kept = vec![class]);
    }
    let repairs = {
        let _spinner = terminal::spinner("Editing");
        Repairs::plan(&project, &jobs)
    };
    let say = |text: String| terminal::say(one_line(&text));
    repairs.made.iter().take(LISTED).for_each(|line| say(line.clone()));
    (repairs.made.len() > LISTED).then(|| say(format!("… and {} more.", repairs.made.len() - LISTED)));
    match arguments.diff {
        true => output::write_text(None, &repairs.diff())?,
        false => repairs.write(&project, &mut |file| say(format!("Edited {}.", file.path.display())))?,
    }
    repairs.by_hand.iter().for_each(|line| say(format!("By hand: {line}")));
    lost.iter().for_each(|review| {
        say(format!(
            "The accepted finding {} is gone, or now suggests something else: {}",
            review.id, review.message
        ))
    });
    held_back.iter().for_each(|(caution, count)| {
        say(format!("Fixes that {caution}, and need an accepted finding or --finding: {count}."))
    });
    terminal::warn(&report.warnings);
    say(match (repairs.made.len(), repairs.by_hand.len()) {
        (0, 0) if is_default && lost.is_empty() => {
            "No finding is accepted. Accept some in `dismatch review`, or pass --rule or --finding.".into()
        }
        (0, 0) => "Nothing to fix.".into(),
        (made, left) => format!(
            "{} {made}, left {left} to be done by hand.",
            if arguments.diff { "Would fix" } else { "Fixed" }
        ),
    });
    Ok(match () {
        () if !repairs.by_hand.is_empty() => Exit::Failure,
        () if report.is_complete() => Exit::Success,
        () => Exit::OutOfBudget,
    })
}

/// By IRI.
fn kept(project: &Project, names: &[String]) -> Result<BTreeMap<String, ClassId>, Error> {
    let (ontology, mut classes) = (project.session.ontology(), Vec::new());
    for name in names {
        classes.extend(Names::of(ontology).variables(&Source::from_bytes("--keep", name.clone().into())?)?);
    }
    Ok(classes.into_iter().map(|class| (ontology.class(class).iri.to_string(), class)).collect())
}

/// Runs the rules that are asked for. A finding's id does not tell its rule, so definitions are sought if one is missing.
fn checked(project: &Project, arguments: &Fix, baseline: &Baseline) -> Report {
    let (mut options, _spinner) = (project.options(), terminal::spinner("Searching"));
    let is_about_pairs = |rule: &Rule| matches!(rule, Rule::UnifiableClasses | Rule::DuplicateName);
    for &rule in Rule::ALL.iter().filter(|_| !arguments.rules.is_empty()) {
        if arguments.rules.contains(&rule) {
            options.severities.insert(rule, Some(rule.severity()));
        } else if arguments.findings.is_empty()
            && !(is_about_pairs(&rule) && arguments.rules.iter().any(is_about_pairs))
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

/// Adds what `--finding` and `--rule` choose. Returns how many fixes are held back, by the reason.
fn add_chosen(
    project: &Project,
    arguments: &Fix,
    (report, baseline): (&Report, &Baseline),
    jobs: &mut Vec<Job>,
) -> Result<BTreeMap<&'static str, usize>, Error> {
    let (taken, mut held_back): (BTreeSet<_>, _) =
        (jobs.iter().map(|job| job.finding.id.clone()).collect(), BTreeMap::new());
    let is_known = |id: &&String| {
        report.findings.iter().any(|finding| finding.id == **id)
            || jobs.iter().any(|job| job.entry.as_ref() == Some(id))
    };
    if let Some(unknown) = arguments.findings.iter().find(|id| !is_known(id)) {
        return Err(Error::new("--finding", format!("no finding has the id {unknown}"))
            .with_help("it may be fixed already; otherwise pass the options with which it was found"));
    }
    for (finding, entry) in report
        .findings
        .iter()
        .zip(baseline.entries_for(&report.findings))
        .filter(|one| !taken.contains(&one.0.id))
    {
        if !arguments.findings.contains(&finding.id) {
            if !arguments.rules.contains(&finding.rule)
                || entry.is_some_and(|entry| entry.decision == Decision::Rejected)
            {
                continue;
            }
            if let Some(caution) = project
                .session
                .repair(finding, &project.own, Wishes::default())
                .and_then(|repair| repair.caution)
            {
                *held_back.entry(caution).or_default() += 1;
                continue;
            }
        }
        jobs.push(Job { finding: finding.clone(), suggestion: 0, kept: Vec::new(), entry: None });
    }
    Ok(held_back)
}
