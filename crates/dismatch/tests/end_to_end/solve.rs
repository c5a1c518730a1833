//! `solve`

use crate::common::{Outcome, Scratch};

#[test]
fn the_introduction_has_its_known_numbers_of_solutions() -> Outcome {
    let scratch = Scratch::with(&[("one.txt", "Head_injury NotSubClassOf Patient")])?;
    scratch.copy("ontologies", ".")?;
    let solve = "dismatch solve head-injury.omn --pair Case_A Case_B --variables head-injury.variables.txt --format json";
    for (options, count, exhaustive) in [
        ("", 1, true),
        ("--engine rules", 1, true),
        ("--solutions all", 64, true),
        ("--solutions all --constraints one.txt", 32, true),
        ("--solutions all --limit 5", 5, false),
    ] {
        let answer = scratch.run(&format!("{solve} {options}"))?.json()?;
        assert_eq!(
            (answer["solutions"].as_array().map(Vec::len), answer["exhaustive"].as_bool()),
            (Some(count), Some(exhaustive)),
            "{options}"
        );
    }
    assert_eq!(scratch.run(&format!("{solve} --solutions all --engine rules"))?.code, Some(2));
    Ok(())
}

#[test]
fn a_conflict_is_named_by_file_and_line() -> Outcome {
    let scratch = Scratch::with(&[
        ("goal", "X SubClassOf A and B\nY SubClassOf C\n\nX NotSubClassOf A\n"),
        ("v", "X\nY"),
    ])?;
    let run = scratch.run("dismatch solve --goal goal --variables v")?;
    assert_eq!(run.code, Some(1));
    assert_eq!(
        run.stdout,
        "unsolvable: there is no solution\n  conflict  goal:1: X SubClassOf A and B\n            goal:4: X NotSubClassOf A\n"
    );
    Ok(())
}

#[test]
fn uel_files_work_as_they_are() -> Outcome {
    let scratch = Scratch::with(&[
        (
            "t.krss",
            "(define-concept x#A (and x#P (some x#r x#X)))\n(define-concept x#B (and x#P x#Any (some x#r (and x#Q (some x#s x#Any)))))",
        ),
        ("positive.krss", "(equivalent x#A x#B)"),
        ("negative.krss", "(implies x#X x#P)"),
        ("variables", "x#X\n"),
    ])?;
    let options = "--positive positive.krss --negative negative.krss --variables variables --thing-alias x#Any --stats --dimacs e.cnf";
    let run = scratch.run(&format!("dismatch solve t.krss {options} -o solution.owl && dismatch classify solution.owl && dismatch solve t.krss {options}"))?;
    assert!(
        run.stdout.starts_with("X SubClassOf Q\nSolution 1\n  X ≡ Q and s some Thing\n"),
        "{}{}",
        run.stdout,
        run.stderr
    );
    assert!(run.stderr.contains("clauses: ") && scratch.read("e.cnf")?.starts_with("p cnf "));
    Ok(())
}

#[test]
fn a_stopped_search_leaves_a_valid_partial_answer() -> Outcome {
    let constants: Vec<_> = (0..40).map(|index| format!("A{index}")).collect();
    let scratch =
        Scratch::with(&[("goal", &format!("{} SubClassOf X", constants.join(" and "))), ("v", "X")])?;
    let endless = "dismatch solve --goal goal --variables v --solutions all --limit 0 --format json";
    // The signal is sent once a solution has come, so the handler is in place.
    let interrupted = format!(
        "{endless} >out & until grep -qs axiom out; do sleep 0.05; done; kill -INT $!; wait $!; code=$?; cat out; exit $code"
    );
    for line in [format!("{endless} --max-steps 2500"), interrupted] {
        let run = scratch.run(&line)?;
        let answer = run.json()?;
        assert_eq!(
            (run.code, answer["status"].as_str(), answer["exhaustive"].as_bool()),
            (Some(3), Some("solvable"), Some(false))
        );
    }
    assert_eq!(scratch.run(&format!("{endless} --timeout 0"))?.json()?["status"], "unknown");
    Ok(())
}
