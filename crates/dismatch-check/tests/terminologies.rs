//! The promise of completeness for acyclic terminologies, on random ones.

#[expect(dead_code, reason = "these checks set their own options")]
mod common;

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use common::{expression, frames, load, terminology};
use dismatch_check::{Answer, CheckOptions, Engine, Report, Rule, SolveOptions, Status, check, solve};
use dismatch_owl::Error;
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn status(ontology: &str, variables: &str, goal: &str, engine: Engine) -> Result<Status, Error> {
    Ok(answer(ontology, variables, goal, engine)?.status)
}

fn answer(ontology: &str, variables: &str, goal: &str, engine: Engine) -> Result<Answer, Error> {
    let (ontology, variables, statements) = load(ontology, variables, goal)?;
    let mut request = SolveOptions::new(variables, statements);
    request.engine = engine;
    Ok(solve(&ontology, &request, &mut |_| ControlFlow::Break(())))
}

/// The pairs of the findings, and those that are listed as following from them.
fn unifiable(report: &Report, with_consequences: bool) -> BTreeSet<[String; 2]> {
    let findings = report.findings.iter().filter(|finding| finding.rule == Rule::UnifiableClasses);
    let pairs = findings.flat_map(|finding| {
        let following = finding.suggestions[0].new_equivalences.iter().filter(move |_| with_consequences);
        following
            .map(|pair| pair.clone().map(|name| name.label))
            .chain([[0, 1].map(|at| finding.classes[at].name.label.clone())])
    });
    pairs.collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    /// The other side has no ontology: every axiom is an equation, and a primitive class has a constant of its own.
    #[test]
    fn asking_the_reasoner_loses_nothing_that_unfolding_finds(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let axioms = terminology(rng, 9);
        let goal = format!("{} {} {}\n", expression(rng, 9), ["EquivalentTo", "SubClassOf"][rng.usize(..2)], expression(rng, 9));
        let equations = (2..).zip(&axioms).map(|(class, (is_defined, body))| match (class, is_defined) {
            (2, _) => format!("C2 SubClassOf {body}\n"),
            (_, true) => format!("C{class} EquivalentTo {body}\n"),
            (_, false) => format!("C{class} EquivalentTo Own{class} and {body}\n"),
        });
        let all_variables: String = (1..9).map(|class| format!("C{class}\n")).collect();
        let unfolded = status("Class: C0", &all_variables, &equations.chain([goal.clone()]).collect::<String>(), Engine::Sat)?;
        for engine in [Engine::Sat, Engine::Rules] {
            // Beside what unfolding finds there can only be circular solutions. `verdicts.rs` tests those.
            let found = answer(&frames(&axioms), "C1\nC2", &goal, engine)?;
            let is_right = match unfolded {
                Status::Solvable => found.status == Status::Solvable,
                _ => found.status != Status::Solvable || found.circular,
            };
            prop_assert!(is_right, "{:?} for {}\n{}", found.status, frames(&axioms), goal);
        }
    }

    #[test]
    fn the_index_loses_no_pair_that_trying_all_pairs_finds(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let axioms = terminology(rng, 11);
        let hierarchy = if rng.bool() { "\nObjectProperty: r3 SubPropertyOf: r4 Domain: C0" } else { "" };
        let (ontology, variables, _) = load(&(frames(&axioms) + hierarchy), ["C1", "C3", "C2\nC3"][rng.usize(..3)], "")?;
        let mut options = CheckOptions::default();
        options.variables = Some(variables);
        let indexed = check(&ontology, &options, &|_| {});
        let is_defined = |&class: &_| ontology.class(class).label()[1..].parse().is_ok_and(|at: usize| at > 1 && axioms[at - 2].0);
        let defined: Vec<_> = ontology.classes().filter(is_defined).collect();
        options.pairs = Some(defined.iter().flat_map(|&a| defined.iter().map(move |&b| (a, b))).collect());
        let exhaustive = check(&ontology, &options, &|_| {});
        prop_assert!(unifiable(&exhaustive, false).is_subset(&unifiable(&indexed, true)), "{}", frames(&axioms));
    }
}

#[test]
fn beyond_terminologies_nothing_is_called_unsolvable() {
    let goal = "r some X EquivalentTo s some A";
    assert_eq!(status("Class: A SubClassOf: B", "X", goal, Engine::Sat).unwrap(), Status::Unsolvable);
    for beyond in [
        "ObjectProperty: t SubPropertyOf: u",
        "Class: A SubClassOf: t some A",
        "Class: A SubClassOf: t only B",
    ] {
        assert_eq!(status(beyond, "X", goal, Engine::Sat).unwrap(), Status::NoLocalSolution, "{beyond}");
    }
}

#[test]
fn a_witness_may_come_from_elsewhere_in_the_ontology() {
    let goal = "A NotSubClassOf X\nX NotSubClassOf B";
    assert_eq!(
        status("Class: A Class: B Class: C SubClassOf: B", "X", goal, Engine::Sat).unwrap(),
        Status::Unsolvable
    );
    assert_eq!(
        status("Class: A Class: B Class: C SubClassOf: A", "X", goal, Engine::Sat).unwrap(),
        Status::Solvable
    );
}

#[test]
fn a_solution_that_makes_a_class_unsatisfiable_is_not_given() {
    let ontology = "Class: P DisjointWith: Q Class: Child SubClassOf: X, Q";
    assert_eq!(status(ontology, "X", "X SubClassOf P", Engine::Sat).unwrap(), Status::NoLocalSolution);
}
