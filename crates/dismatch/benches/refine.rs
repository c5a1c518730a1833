//! Times solving again after a new constraint, beside a full check of the same ontology.
//!
//! usage: refine ONTOLOGY

use std::path::PathBuf;
use std::time::{Duration, Instant};

use dismatch_check::{Budget, CheckOptions, Finding, Question, Rule, Session, check};
use dismatch_owl::{LoadOptions, Names, Ontology, Source};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const FINDINGS: usize = 30;

/// Forbids the last part of the first suggestion, as a click on the review page does.
fn solve_again(session: &Session<'_>, finding: &Finding) -> Outcome<Duration> {
    let ontology = session.ontology();
    let definitions = &finding.suggestions[0].definitions;
    let class = |iri: &str| ontology.class_with_iri(iri).ok_or("unknown class");
    let question = match &finding.classes[..] {
        [a, b] => {
            let variables = definitions.iter().map(|definition| class(&definition.variable.iri));
            Question::Pair([class(&a.name.iri)?, class(&b.name.iri)?], variables.collect::<Result<_, _>>()?)
        }
        _ => Question::Definition(class(&finding.classes[0].name.iri)?),
    };
    let part = definitions[0].conjuncts.last().ok_or("no conjunct")?;
    let text = format!("<{}> NotSubClassOf {}", definitions[0].variable.iri, part.expression);
    let started = Instant::now();
    let mut options = CheckOptions::default();
    options.constraints = Names::of(ontology).statements(&Source::from_bytes("constraint", text.into())?)?;
    std::hint::black_box(session.answer(&question, &options));
    Ok(started.elapsed())
}

fn main() -> Outcome<()> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from)
    else {
        return Ok(());
    };
    let started = Instant::now();
    let mut options = CheckOptions::default();
    let ontology = Ontology::load(&[path], &LoadOptions::default())?;
    check(&ontology, &options, &|_| {});
    let full = started.elapsed();
    println!(
        "full check: {full:.2?}\n\n| solving again | findings | median | slowest | slowest ÷ check |\n|---|---|---|---|---|"
    );
    let session = Session::new(ontology, &Budget::default())?;
    options.top = Some(FINDINGS);
    options.severities.insert(Rule::DefinableClass, Some(Rule::DefinableClass.severity()));
    let findings = session.check(&options, &|_| {}).findings;
    for rule in [Rule::UnifiableClasses, Rule::DefinableClass] {
        let each = findings
            .iter()
            .filter(|finding| finding.rule == rule)
            .map(|finding| solve_again(&session, finding));
        let mut times = each.collect::<Outcome<Vec<_>>>()?;
        times.sort();
        if let Some(slowest) = times.last() {
            let count = times.len();
            let median = times[times.len() / 2];
            let share = slowest.div_duration_f64(full);
            println!("| {} | {count} | {median:.0?} | {slowest:.0?} | {share:.3} |", rule.name());
        }
    }
    Ok(())
}
