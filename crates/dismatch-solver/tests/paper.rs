//! The paper's examples.

mod common;

use std::ops::ControlFlow;

use common::{options, solutions};
use dismatch_el::{ClassId, RoleId, Statement, TermId, Terms};
use dismatch_solver::{Engine, NoOntology, Options, Problem, Solutions, Status, conflict, solve};

struct HeadInjury {
    terms: Terms,
    problem: Problem,
    constraints: [Statement; 2],
    intended: Vec<TermId>,
}

fn head_injury(injury_on_both_sides: bool) -> HeadInjury {
    let mut terms = Terms::new();
    let [head_injury, severe_finding, patient, injury, head, severe] =
        [0, 1, 2, 3, 4, 5].map(|index| terms.class(ClassId::new(index)));
    let [finding, site, severity] = [0, 1, 2].map(RoleId::new);
    let on_head = terms.some(site, head);
    let is_severe = terms.some(severity, severe);
    let extra = if injury_on_both_sides { injury } else { TermId::TOP };
    let [first, second] = [[head_injury, is_severe, extra], [severe_finding, injury, on_head]].map(|parts| {
        let filler = terms.and(parts);
        let has_finding = terms.some(finding, filler);
        terms.and([patient, has_finding])
    });
    HeadInjury {
        problem: Problem::new(
            vec![ClassId::new(0), ClassId::new(1)],
            vec![Statement::equivalent(first, second)],
        ),
        constraints: [(head_injury, patient), (severe_finding, on_head)]
            .map(|(a, b)| Statement::Subsumed(a, b).negated()),
        intended: vec![terms.and([injury, on_head]), is_severe],
        terms,
    }
}

fn count_local(example: &mut HeadInjury) -> usize {
    solutions(&mut example.terms, &example.problem, &options(Engine::Sat, Solutions::All, false)).1.len()
}

#[test]
fn each_constraint_halves_the_local_solutions() {
    let mut example = head_injury(false);
    assert_eq!(count_local(&mut example), 64);
    for (constraint, expected) in example.constraints.clone().into_iter().zip([32, 16]) {
        example.problem.statements.push(constraint);
        assert_eq!(count_local(&mut example), expected);
    }
    assert_eq!(count_local(&mut head_injury(true)), 128);
}

#[test]
fn the_one_minimal_solution_is_the_intended_one() {
    for engine in [Engine::Sat, Engine::Rules] {
        let HeadInjury { mut terms, problem, intended, .. } = head_injury(false);
        assert_eq!(
            solutions(&mut terms, &problem, &options(engine, Solutions::Minimal, false)).1,
            [intended].into()
        );
    }
}

#[test]
fn section_3_3_is_solvable_but_not_locally() {
    let mut terms = Terms::new();
    let [x, y, a, b, c] = [0, 1, 2, 3, 4].map(|index| terms.class(ClassId::new(index)));
    let [some_x, some_b] = [x, b].map(|filler| terms.some(RoleId::new(0), filler));
    let statements = vec![
        Statement::Subsumed(x, b),
        Statement::Subsumed(terms.and([a, b, c]), x),
        Statement::Subsumed(some_x, y),
        Statement::Subsumed(TermId::TOP, y).negated(),
        Statement::Subsumed(y, some_b).negated(),
    ];
    let problem = Problem::new(vec![ClassId::new(0), ClassId::new(1)], statements);
    for engine in [Engine::Sat, Engine::Rules] {
        for (local, expected) in [(false, Status::Solvable), (true, Status::NoLocalSolution)] {
            assert_eq!(
                solutions(&mut terms, &problem, &options(engine, Solutions::Minimal, local)).0,
                expected
            );
        }
    }
}

#[test]
fn a_conflict_leaves_out_the_innocent_statements() {
    let HeadInjury { mut terms, mut problem, constraints, intended } = head_injury(false);
    let head_injury = terms.class(ClassId::new(0));
    problem.statements.extend(constraints);
    problem.statements.push(Statement::Subsumed(head_injury, intended[0]).negated());
    assert_eq!(conflict(&mut terms, &problem, &mut NoOntology, &Options::default()), Some(vec![0, 3]));
}

#[test]
fn a_spent_budget_gives_no_verdict() {
    for engine in [Engine::Sat, Engine::Rules] {
        let HeadInjury { mut terms, problem, .. } = head_injury(false);
        let mut options = options(engine, Solutions::Minimal, false);
        options.steps = Some(3);
        let outcome =
            solve(&mut terms, &problem, &mut NoOntology, &options, &mut |_, _| ControlFlow::Continue(()));
        assert_eq!((outcome.status, outcome.exhaustive), (Status::Unknown, false));
    }
}
