//! Compares the engines with brute force and with the literal encoding on random problems.

mod common;

use std::ops::ControlFlow;

use common::{Images, options, solutions};
use dismatch_el::{ClassId, RoleId, Statement, Term, TermId, Terms};
use dismatch_solver::{Engine, Options, Problem, Solutions, Status, solve_literally};
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VARIABLES: [ClassId; 2] = [ClassId::new(0), ClassId::new(1)];
const MOST_ATOMS: usize = 5;

fn term(rng: &mut Rng, terms: &mut Terms, depth: u32, ground: bool) -> TermId {
    let atoms: Vec<_> = (0..[0, 1, 1, 1, 1, 2, 2][rng.usize(..7)])
        .map(|_| {
            if depth > 0 && rng.u32(..3) == 0 {
                let filler = term(rng, terms, depth - 1, ground);
                terms.some(RoleId::new(rng.usize(..2)), filler)
            } else {
                terms.class(ClassId::new(rng.usize(if ground { 2 } else { 0 }..4)))
            }
        })
        .collect();
    terms.and(atoms)
}

fn statement(rng: &mut Rng, terms: &mut Terms, dismatching: bool) -> Statement {
    let ground_side = rng.bool();
    match rng.u32(..10) {
        0 => Statement::Any((0..2).map(|_| statement(rng, terms, dismatching)).collect()),
        1..5 => {
            let [sub, sup] =
                [true, false].map(|side| term(rng, terms, 2, dismatching && side == ground_side));
            Statement::Subsumed(sub, sup).negated()
        }
        _ => Statement::Subsumed(term(rng, terms, 2, false), term(rng, terms, 2, false)),
    }
}

fn non_variable_atoms(terms: &Terms, problem: &Problem) -> Vec<TermId> {
    let mut atoms = terms.subterms(problem.statements.iter().flat_map(Statement::terms));
    atoms.retain(|&atom| match terms.get(atom) {
        Term::Class(class) => !VARIABLES.contains(class),
        other => matches!(other, Term::Some(..)),
    });
    atoms
}

fn problem(seed: u64, dismatching: bool) -> (Terms, Problem) {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let mut terms = Terms::new();
        let statements: Vec<_> =
            (0..rng.u32(1..4)).map(|_| statement(rng, &mut terms, dismatching)).collect();
        let used = terms.classes_in(statements.iter().flat_map(Statement::terms));
        let problem = Problem::new(VARIABLES.into(), statements);
        if VARIABLES.iter().all(|x| used.contains(x))
            && non_variable_atoms(&terms, &problem).len() <= MOST_ATOMS
        {
            return (terms, problem);
        }
    }
}

fn solves(terms: &mut Terms, problem: &Problem, images: &[TermId]) -> bool {
    Statement::All(problem.statements.clone()).holds(&mut |sub, sup| {
        let [sub, sup] =
            [sub, sup].map(|term| terms.substitute(term, |class| images.get(class.index()).copied()));
        terms.is_subsumed(sub, sup)
    })
}

/// Tries every acyclic assignment of these atoms.
fn brute_force(terms: &mut Terms, problem: &Problem, atoms: &[TermId]) -> Images {
    let subsets: Vec<_> = (0..1usize << atoms.len())
        .map(|mask| terms.and((0..atoms.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| atoms[bit])))
        .collect();
    let mut found = Images::new();
    for &first in &subsets {
        for &second in &subsets {
            let assigned = [first, second];
            let images =
                assigned.map(|term| terms.substitute(term, |class| assigned.get(class.index()).copied()));
            if terms.classes_in(images).iter().all(|class| !VARIABLES.contains(class))
                && solves(terms, problem, &images)
            {
                found.insert(images.map(|image| terms.reduced(image)).into());
            }
        }
    }
    found
}

fn at_least_as_general(terms: &Terms, general: &[TermId], specific: &[TermId]) -> bool {
    specific.iter().zip(general).all(|(&sub, &sup)| terms.is_subsumed(sub, sup))
}

fn minimal(terms: &Terms, all: &Images) -> Images {
    let beaten =
        |one: &Vec<_>| all.iter().any(|other| other != one && at_least_as_general(terms, other, one));
    all.iter().filter(|one| !beaten(one)).cloned().collect()
}

fn literal(terms: &mut Terms, problem: &Problem, options: &Options, limit: usize) -> Images {
    let mut found = Images::new();
    let outcome = solve_literally(terms, problem, options, &mut |_, solution| {
        found.insert(solution.iter().map(|definition| definition.1).collect());
        if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert!(!outcome.interrupted);
    found
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn local_solutions_are_those_of_brute_force(seed: u64) {
        let (mut terms, problem) = problem(seed, false);
        let atoms = non_variable_atoms(&terms, &problem);
        let all = brute_force(&mut terms, &problem, &atoms);
        let every = options(Engine::Sat, Solutions::All, true);
        prop_assert_eq!(&solutions(&mut terms, &problem, &every).1, &all);
        prop_assert_eq!(&literal(&mut terms, &problem, &every, usize::MAX), &all);
        for engine in [Engine::Sat, Engine::Rules] {
            let found = solutions(&mut terms, &problem, &options(engine, Solutions::Minimal, true)).1;
            prop_assert_eq!(found, minimal(&terms, &all));
        }
    }

    #[test]
    fn dismatching_is_decided_exactly(seed: u64) {
        let (mut terms, problem) = problem(seed, true);
        let [by_sat, by_rules] = [Engine::Sat, Engine::Rules]
            .map(|engine| solutions(&mut terms, &problem, &options(engine, Solutions::Minimal, false)));
        prop_assert_eq!(&by_sat, &by_rules);
        let (status, found) = by_sat;
        prop_assert_eq!(status, if found.is_empty() { Status::Unsolvable } else { Status::Solvable });
        prop_assert_eq!(&minimal(&terms, &found), &found);
        prop_assert!(found.iter().all(|images| solves(&mut terms, &problem, images)));

        // Atoms that are not the problem's own give non-local solutions, each of which must be covered.
        let own = non_variable_atoms(&terms, &problem);
        let constants = own.iter().copied().filter(|&atom| terms.as_class(atom).is_some());
        let fillers: Vec<_> = constants.chain([TermId::TOP]).collect();
        let rng = &mut Rng::with_seed(seed);
        let mixed: Vec<_> = own.iter().map(|&atom| match *terms.get(atom) {
            Term::Some(role, _) if rng.bool() => terms.some(role, fillers[rng.usize(..fillers.len())]),
            _ => atom,
        }).collect();
        let mut others = brute_force(&mut terms, &problem, &mixed);
        let by_paper = literal(&mut terms, &problem, &Options::default(), 1);
        prop_assert_eq!(by_paper.is_empty(), found.is_empty());
        others.extend(by_paper);
        for other in &others {
            prop_assert!(found.iter().any(|general| at_least_as_general(&terms, general, other)));
        }
    }
}
