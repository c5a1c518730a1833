//! The baseline loses no work, and hides nothing new.

use serde_json::{Value, json};

use crate::common::{Outcome, Scratch};

const TWINS: &str = "Class: A EquivalentTo: r some F\nClass: B EquivalentTo: r some F\n";
const TUMOURS: &str = "Class: Tumour_of_skin SubClassOf: Disease\nClass: SkinTumor SubClassOf: Disease\n";
const INCONSISTENT: &str = "Class: P DisjointWith: Q\nIndividual: i Types: P, Q\n";
const UPDATE: &str = "dismatch check o.omn --update-baseline";
const FILE: &str = "dismatch-baseline.json";

fn bent(first: &str, second: &str, state: &str, relation: &str) -> String {
    format!(
        "Class: Tip_of_rod SubClassOf: Tip\nClass: {first} EquivalentTo: {state} and in some Tip_of_rod
         Class: {second} EquivalentTo: {state} and in some (Tip and {relation} some Rod)\n"
    )
}

/// A folder whose baseline has every finding of the ontology with this decision and a note, as a release
/// would have written it in this version of the format.
fn reviewed(ontology: &str, decision: &str, version: u32) -> Result<Scratch, Box<dyn std::error::Error>> {
    let scratch = Scratch::with(&[("o.omn", ontology)])?;
    scratch.run(UPDATE)?;
    let mut file: Value = serde_json::from_str(&scratch.read(FILE)?)?;
    for entry in file["findings"].as_array_mut().into_iter().flatten() {
        entry["decision"] = decision.into();
        entry["note"] = "curator note".into();
        entry
            .as_object_mut()
            .into_iter()
            .for_each(|fields| fields.retain(|key, _| version > 1 || key != "classes" && key != "cause"));
    }
    let file = if version == 1 { json!({ "version": 1, "findings": file["findings"] }) } else { file };
    scratch.write(FILE, &file.to_string())?;
    Ok(scratch)
}

fn notes(scratch: &Scratch) -> std::io::Result<usize> {
    Ok(scratch.read(FILE)?.matches("curator note").count())
}

#[test]
fn no_narrower_run_drops_a_decision_and_a_full_one_does() -> Outcome {
    let whole = format!("{TWINS}{TUMOURS}Class: X SubClassOf: Y, Z Class: Y SubClassOf: Z\n");
    for version in [1, 2] {
        for (ontology, options) in [
            (whole.clone(), "--min-score 0.99"),
            (whole.clone(), "--top 0"),
            (whole.clone(), "--base-iri http://elsewhere.example/"),
            (whole.clone(), "--severity equivalent-classes=off --severity unifiable-classes=off"),
            (whole.clone(), "--max-facts 1"),
            (whole.clone(), "--max-steps 1"),
            (whole.clone(), "--pairs p.tsv"),
            (whole.clone(), "--variables v.txt"),
            (whole.clone(), "--constraints c.txt"),
            (format!("{whole}{INCONSISTENT}"), ""),
            ("Import: <http://example.org/gone>".into(), "--ignore-missing-imports"),
        ] {
            let scratch = reviewed(&whole, "rejected", version)?;
            let lists =
                [("p.tsv", "X\tY"), ("v.txt", "X"), ("c.txt", "SkinTumor NotSubClassOf Tumour_of_skin")];
            lists
                .iter()
                .chain([&("o.omn", &*ontology)])
                .try_for_each(|(name, text)| scratch.write(name, text))?;
            assert_ne!(scratch.run(&format!("{UPDATE} {options}"))?.code, Some(2), "{options}");
            assert_eq!(notes(&scratch)?, 3, "version {version}: {options}");
        }
        let scratch = reviewed(&whole, "rejected", version)?;
        scratch.write("o.omn", "Class: A Class: B Class: SkinTumor Class: X")?;
        assert_eq!((scratch.must(UPDATE)?.stderr.matches("curator note").count(), notes(&scratch)?), (3, 0));
    }
    Ok(())
}

#[test]
fn a_run_on_some_of_the_files_or_on_another_ontology_drops_no_decision() -> Outcome {
    let scratch = Scratch::with(&[("o.omn", TWINS), ("more.omn", TUMOURS), ("other.omn", "Class: Z")])?;
    scratch.must(&format!("{UPDATE} more.omn"))?;
    scratch.write(FILE, &scratch.read(FILE)?.replace(r#""note": """#, r#""note": "curator note""#))?;
    scratch.must(&format!("{UPDATE}; dismatch check other.omn --update-baseline"))?;
    assert_eq!(notes(&scratch)?, 2);
    scratch.must(&format!("rm more.omn other.omn; {UPDATE}"))?;
    assert_eq!(notes(&scratch)?, 1);
    Ok(())
}

#[test]
fn a_known_inconsistency_does_not_pass_the_gate() -> Outcome {
    let run = reviewed(INCONSISTENT, "known", 2)?.run("dismatch check o.omn")?;
    assert!(
        run.code == Some(3) && run.stdout.contains("did not finish: equivalent-classes"),
        "{}",
        run.stdout
    );
    Ok(())
}

#[test]
fn a_group_may_shrink_but_not_grow() -> Outcome {
    let third = |name| format!("{TWINS}Class: {name} EquivalentTo: r some F\n");
    for (version, rest) in [(1, ""), (1, "Class: C"), (2, "")] {
        let scratch = reviewed(&third("C"), "accepted", version)?;
        scratch.write("o.omn", &format!("{TWINS}{rest}"))?;
        scratch.must(&format!("dismatch check o.omn; {UPDATE}"))?;
        assert_eq!(notes(&scratch)?, 1);
        scratch.write("o.omn", &third("C"))?;
        assert_eq!(scratch.run("dismatch check o.omn")?.code, Some(1));
        scratch.must(UPDATE)?;
        assert_eq!(notes(&scratch)?, 1);
    }
    Ok(())
}

#[test]
fn a_review_covers_every_pair_with_its_cause() -> Outcome {
    let [early, late] = [bent("A", "B", "Bent", "part_of"), bent("D", "E", "Worn", "part_of")];
    for (version, first, then) in [
        (1, &early, format!("{early}{late}")),
        (1, &late, format!("{early}{late}")),
        (2, &early, late.clone()),
    ] {
        let scratch = reviewed(first, "rejected", version)?;
        scratch.write("o.omn", &then)?;
        let report = scratch.must("dismatch check o.omn --fail-on warning -f json")?.json()?;
        assert_eq!(report["stale"], json!([]));
        scratch.must(UPDATE)?;
        assert_eq!(notes(&scratch)?, 1);
    }
    Ok(())
}

#[test]
fn only_a_rejected_suggestion_frees_its_rival() -> Outcome {
    for (decision, shown) in [("rejected", 1), ("accepted", 0), ("known", 0)] {
        let scratch = reviewed(
            &(bent("A", "B", "Bent", "part_of") + &bent("D", "E", "Worn", "attached_to")),
            decision,
            1,
        )?;
        assert_eq!(scratch.must("dismatch check o.omn -f json")?.of_findings("id")?.len(), shown);
        let since = scratch.must(
            "git init -q; git add -A; git commit -qm first; dismatch check o.omn --since HEAD -f json",
        )?;
        assert_eq!(since.of_findings("id")?.len(), 0);
    }
    Ok(())
}

#[test]
fn a_baseline_of_version_2_still_works() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v2", ".")?;
    let report = scratch
        .must("dismatch check ontology.omn --baseline baseline.json --fail-on info -f json")?
        .json()?;
    assert_eq!(
        report["suppressed"],
        serde_json::from_str::<Value>(&scratch.read("baseline.json")?)?["findings"]
    );
    Ok(())
}

#[test]
fn an_update_keeps_what_was_decided_while_the_check_ran() -> Outcome {
    let scratch = reviewed(TWINS, "rejected", 2)?;
    // The constraints are read after the baseline, so opening their pipe waits until the check is under way.
    scratch.must(&format!(
        "mv {FILE} decided.json; mkfifo constraints
         {UPDATE} --constraints constraints &
         mv decided.json {FILE} 3>constraints
         wait $!"
    ))?;
    assert_eq!(notes(&scratch)?, 1);
    Ok(())
}

#[test]
fn a_merge_conflict_in_the_baseline_is_named_and_left_as_it_is() -> Outcome {
    let conflict =
        "{\r\n<<<<<<< HEAD\r\n  \"version\": 2\r\n=======\r\n  \"version\": 3\r\n>>>>>>> topic\r\n}\r\n";
    let scratch = Scratch::with(&[("o.omn", "Class: A"), ("dismatch-baseline.json", conflict)])?;
    let run = scratch.run("dismatch check o.omn --update-baseline")?;
    assert_eq!(run.code, Some(2));
    assert!(
        run.stderr.contains("merge conflict") && run.stderr.contains("dismatch-baseline.json:2"),
        "{}",
        run.stderr
    );
    assert_eq!(scratch.read("dismatch-baseline.json")?, conflict);
    Ok(())
}
