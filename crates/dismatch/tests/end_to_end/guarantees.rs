//! The promises of `docs/guarantees.md` that no other file tests, and that each promise names a test.

use serde_json::Value;

use crate::common::{Outcome, Scratch, items, repository, text};

fn example() -> Result<(Scratch, Value), Box<dyn std::error::Error>> {
    let scratch = Scratch::with(&[])?;
    scratch.copy("ontologies", ".")?;
    let report = scratch.run("dismatch check emergency.omn --top 30 -f json")?.json()?;
    Ok((scratch, report))
}

#[test]
fn every_suggestion_joins_its_pair_and_empties_no_class() -> Outcome {
    let (scratch, report) = example()?;
    let mut tested = 0;
    let empty = |closure: &str| closure.matches("owl#Nothing").count();
    let before = empty(&scratch.must("dismatch classify emergency.omn -f closure")?.stdout);
    for finding in items(&report["findings"]) {
        for suggestion in items(&finding["suggestions"]) {
            let axioms: String =
                items(&suggestion["definitions"]).map(|definition| text(&definition["axiom"])).collect();
            scratch.write("added.ofn", &format!("Ontology({axioms})"))?;
            let closure = scratch.must("dismatch classify emergency.omn added.ofn -f closure")?.stdout;
            let [a, b] = [0, 1].map(|at| text(&finding["classes"][at]["iri"]));
            assert!(
                closure.contains(&format!("{a}\t{b}\n")) && closure.contains(&format!("{b}\t{a}\n")),
                "{axioms}"
            );
            assert_eq!(empty(&closure), before, "{axioms}");
            tested += 1;
        }
    }
    assert!(tested >= 4);
    Ok(())
}

#[test]
fn an_entailed_finding_follows_from_its_explanation_alone() -> Outcome {
    let scratch = Scratch::with(&[])?;
    let mut tested = 0;
    let rng = &mut fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let axiom = |_| {
            let [a, b, c] = [(); 3].map(|()| format!("<e:C{}>", rng.usize(..9)));
            match rng.u32(..12) {
                0..8 => format!("SubClassOf({a} {b})"),
                8..11 => format!(
                    "EquivalentClasses({a} ObjectIntersectionOf({b} ObjectSomeValuesFrom(<e:r> {c})))"
                ),
                _ => format!("DisjointClasses({a} ObjectSomeValuesFrom(<e:r> {b}))"),
            }
        };
        let lines: Vec<_> = (0..14).map(axiom).collect();
        scratch.write("o.ofn", &format!("Ontology({})", lines.join("\n")))?;
        for finding in items(&scratch.run("dismatch check o.ofn -f json")?.json()?["findings"]) {
            let line = |of: &Value| &*lines[of["line"].as_u64().unwrap_or(0) as usize - 1];
            let iris: Vec<_> = items(&finding["classes"]).map(|class| text(&class["iri"])).collect();
            let goal = match text(&finding["rule"]) {
                "equivalent-classes" => format!("EquivalentClasses(<{}>)", iris.join("> <")),
                "unsatisfiable-class" => format!("SubClassOf(<{}> owl:Nothing)", iris[0]),
                "redundant-subclass-axiom" => line(&finding["location"]).to_owned(),
                _ => continue,
            };
            scratch.write(
                "why.ofn",
                &format!("Ontology({})", items(&finding["explanation"]).map(line).collect::<String>()),
            )?;
            scratch.write("goal.ofn", &format!("Ontology({goal})"))?;
            scratch.must("dismatch solve why.ofn --positive goal.ofn")?;
            tested += 1;
        }
    }
    assert!(tested > 20, "{tested}");
    Ok(())
}

#[test]
fn what_is_left_out_is_counted_in_the_report() -> Outcome {
    let ontology = "Import: <http://e.org/gone>\nClass: A SubClassOf: r only B\nClass: <up:C> SubClassOf: <up:D> Class: <up:D> SubClassOf: <up:C>";
    let run = Scratch::with(&[("o.omn", ontology)])?
        .must("dismatch check o.omn --ignore-missing-imports --base-iri urn:")?;
    for note in [
        "1 SubClassOf with ObjectAllValuesFrom",
        "Missing import: http://e.org/gone",
        "imported classes only, not shown: 1",
    ] {
        assert!(run.stdout.contains(note), "{}", run.stdout);
    }
    Ok(())
}

#[test]
fn a_check_changes_no_input() -> Outcome {
    let (scratch, _) = example()?;
    let before = scratch.read("emergency.omn")?;
    scratch.run(
        "dismatch check emergency.omn --update-baseline -o a.owl -o b.html; ln -s emergency.omn link.omn",
    )?;
    for output in ["-o emergency.omn", "-o link.omn", "--baseline link.omn --update-baseline"] {
        assert_eq!(scratch.run(&format!("dismatch check emergency.omn {output}"))?.code, Some(2), "{output}");
    }
    assert_eq!(scratch.read("emergency.omn")?, before);
    Ok(())
}

#[test]
fn each_budget_gives_status_3_and_says_what_is_undecided() -> Outcome {
    let (scratch, _) = example()?;
    for (budget, field) in [
        ("--max-facts 1", "unfinished_rules"),
        ("--timeout 0", "unfinished_rules"),
        ("--max-steps 1", "undecided_pairs"),
    ] {
        let run = scratch.run(&format!("dismatch check emergency.omn {budget} --fail-on off -f json"))?;
        let left = run.json()?["summary"][field].take();
        assert!(run.code == Some(3) && (left.as_u64() > Some(0) || items(&left).count() > 0), "{budget}");
        let solve = format!(
            "dismatch solve head-injury.omn --pair Case_A Case_B --variables head-injury.variables.txt {budget} -f json"
        );
        let run = scratch.run(&solve)?;
        assert_eq!((run.code, text(&run.json()?["status"])), (Some(3), "unknown"), "{budget}");
    }
    Ok(())
}

#[test]
fn every_promise_names_tests_that_exist() -> Outcome {
    let page = std::fs::read_to_string(repository().join("docs/guarantees.md"))?;
    let tests = Scratch::with(&[])?
        .must(&format!("grep -rh -A1 '#.test.' '{}/crates'", repository().display()))?
        .stdout;
    let promises: Vec<_> = page.split("\n- ").skip(1).collect();
    assert!(promises.len() > 10);
    for promise in promises {
        let names =
            promise.split_once("<!-- tests:").and_then(|(_, rest)| rest.split_once("-->")).ok_or(promise)?.0;
        for name in names.split_whitespace() {
            assert!(tests.contains(&format!("fn {name}(")), "{name}");
        }
    }
    Ok(())
}

#[test]
fn a_large_obo_file_is_the_same_however_many_threads_read_it() -> Outcome {
    let padding = "x".repeat(1000);
    let terms = (1..4000).map(|at| {
        format!("[Term]\nid: X:{at}\nname: kind {}\ncomment: {padding}\nis_a: X:{}\n\n", at % 3990, at / 2)
    });
    // One definition stands at both ends, and so does what makes `near` a shorthand.
    let text = format!(
        "format-version: 1.2\n\n[Term]\nid: X:a\nintersection_of: X:7\n\n{}[Term]\nid: X:a\nintersection_of: near X:9\n\n\
         [Term]\nid: X:b\nintersection_of: X:7\nintersection_of: R:1 X:9\nstray\n\n[Typedef]\nid: near\nxref: R:1\n",
        terms.collect::<String>()
    );
    let scratch = Scratch::with(&[("large.obo", &text), ("bad.obo", &text.replace("id: X:b", "id: X b"))])?;
    let line_of = |part| text.lines().position(|line| line == part).map(|at| at + 1).ok_or("no such line");
    for (file, expected) in [
        ("large.obo", ["X_a and X_b".into(), format!("large.obo:{}", line_of("stray")?)]),
        ("bad.obo", ["expected one id".into(), format!("bad.obo:{}", line_of("id: X:b")?)]),
    ] {
        let [alone, shared] =
            [1, 3].map(|threads| scratch.run(&format!("dismatch check {file} --threads {threads} 2>&1")));
        let alone = alone?.stdout;
        let shared = shared?.stdout;
        assert_eq!(alone, shared);
        assert!(expected.iter().all(|part| shared.replace('\'', "").contains(part)), "{shared}");
    }
    Ok(())
}

#[test]
fn many_classes_with_one_definition_are_one_finding_within_a_small_budget() -> Outcome {
    let twins = (0..1000).map(|at| format!("Class: C{at} EquivalentTo: r some F\n"));
    let text =
        format!("ObjectProperty: r Class: F Class: Below SubClassOf: C999\n{}", twins.collect::<String>());
    let scratch = Scratch::with(&[("o.omn", &text)])?;
    let report = scratch.run("dismatch check o.omn --max-facts 100000 --format json")?.json()?;
    assert_eq!(report["findings"][0]["classes"].as_array().map(Vec::len), Some(1000));
    let closure =
        scratch.must("dismatch classify o.omn --max-facts 100000 --format closure | grep -c Below")?;
    assert_eq!(closure.stdout.trim(), "1000");
    Ok(())
}
