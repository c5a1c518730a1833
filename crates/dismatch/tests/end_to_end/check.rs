//! `check` and `classify`: exit status, errors, and output that repeats.

use crate::common::{Outcome, Scratch};

#[expect(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../benches/support/generate.rs"]
mod generate;

pub(crate) const TWINS: &str = "(define-concept A (some r F))\n(define-concept B (some r F))\n";

#[test]
fn the_example_has_a_finding_of_every_rule() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("ontologies", ".")?;
    let run = scratch.run("dismatch check emergency.omn")?;
    assert_eq!((run.code, &*run.stderr), (Some(1), ""));
    insta::assert_snapshot!(run.stdout);
    Ok(())
}

#[test]
fn the_exit_status_says_how_it_went() -> Outcome {
    let scratch = Scratch::with(&[("twins.krss", TWINS)])?;
    for (options, code) in [
        ("", 1),
        ("--fail-on off", 0),
        ("--severity equivalent-classes=warning", 0),
        ("--severity equivalent-classes=warning --fail-on warning", 1),
        ("--base-iri http://elsewhere.example/", 0),
        ("--max-facts 1", 3),
        ("--timeout 0", 3),
        ("--timeout soon", 2),
        ("--format json --format sarif", 2),
    ] {
        assert_eq!(
            scratch.run(&format!("dismatch check twins.krss {options}"))?.code,
            Some(code),
            "{options}"
        );
    }
    Ok(())
}

#[test]
fn bad_input_names_file_place_and_remedy() -> Outcome {
    let files = [
        ("twins.krss", TWINS),
        ("v.txt", "A\nFF\n"),
        ("bad.ofn", "Ontology(\n Oops(<a>))"),
        ("i.ofn", "Ontology(\nImport(<http://e.org/x>))"),
    ];
    let scratch = Scratch::with(&files)?;
    for (arguments, expected) in [
        ("nowhere.owl", &["nowhere.owl: there is no such file", "help"][..]),
        ("bad.ofn", &["bad.ofn:2:2: `Oops` is not an OWL keyword", " ^"]),
        ("twins.krss --variables v.txt", &["v.txt:2:1: unknown class `FF`", "the nearest are 'F'"]),
        ("i.ofn", &["i.ofn:2: cannot find the import", "<uri name=\"http://e.org/x\""]),
        ("twins.krss -o twins.krss", &["will not be written over"]),
        ("", &["dismatch init"]),
    ] {
        let run = scratch.run(&format!("dismatch check {arguments}"))?;
        assert!(
            run.code == Some(2)
                && run.stdout.is_empty()
                && expected.iter().all(|part| run.stderr.contains(part)),
            "{}",
            run.stderr
        );
    }
    assert_eq!(scratch.read("twins.krss")?, TWINS);
    Ok(())
}

#[test]
fn threads_do_not_change_a_byte() -> Outcome {
    let scratch = Scratch::with(&[
        ("go.ofn", &generate::like_go(1500, 1)),
        ("snomed.ofn", &generate::like_snomed(1000, 1)),
    ])?;
    for file in ["go.ofn", "snomed.ofn"] {
        let [one, many] = [1, 5].map(|threads| {
            scratch.run(&format!("dismatch check {file} --top 40 --format json --threads {threads}"))
        });
        let one = one?;
        assert!(one.json()?["findings"].as_array().is_some_and(|findings| findings.len() >= 20));
        assert!(one.stdout == many?.stdout);
    }
    Ok(())
}

#[test]
fn the_closure_leaves_out_thing_and_gives_an_unsatisfiable_class_one_line() -> Outcome {
    let text = "Ontology(SubClassOf(<e:A> <e:B>) SubClassOf(<e:B> <e:C>) SubClassOf(<e:C> owl:Thing) SubClassOf(<e:U> <e:A>) DisjointClasses(<e:U> <e:C>))";
    let run = Scratch::with(&[("o", text)])?.run("gzip <o | dismatch classify - --format closure")?;
    assert_eq!(run.stdout, "e:A\te:B\ne:A\te:C\ne:B\te:C\ne:U\thttp://www.w3.org/2002/07/owl#Nothing\n");
    Ok(())
}

#[test]
fn a_closed_pipe_is_no_error() -> Outcome {
    let scratch = Scratch::with(&[("go.ofn", &generate::like_go(3000, 1))])?;
    let run = scratch.run("{ dismatch classify go.ofn --format closure; echo $? >status; } | head -n 1")?;
    assert_eq!((run.stdout.lines().count(), &*run.stderr, &*scratch.read("status")?), (1, "", "0\n"));
    Ok(())
}
