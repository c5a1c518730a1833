//! `dismatch fix`

use crate::common::{Outcome, Scratch};

const ONTOLOGY: &str = "format-version: 1.2\nontology: x\n
[Term]\nid: X:1\nname: digit\n
[Term]\nid: X:2\nname: finger\nis_a: X:1\n
[Term]\nid: X:3\nname: thumb\nis_a: X:1\nis_a: X:2\n
[Term]\nid: X:4\nname: pinkie\nis_a: X:1 {source=\"PMID:1\"}\nis_a: X:2\n
[Term]\nid: X:5\nname: finger\nis_a: X:1\n";

fn id_of(scratch: &Scratch, command: &str, words: &str) -> Result<String, Box<dyn std::error::Error>> {
    let run = scratch.run(&format!("dismatch {command} --format json"))?;
    let at = run.of_findings("message")?.iter().position(|message| message.contains(words)).ok_or(words)?;
    Ok(run.of_findings("id")?.swap_remove(at))
}

#[test]
fn a_rule_alone_neither_merges_nor_loses_annotations() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
    let command = "dismatch fix x.obo --rule redundant-subclass-axiom --rule duplicate-name";
    let diff = scratch.must(&format!("{command} --diff"))?;
    assert_eq!(
        diff.stdout.lines().filter(|line| line.starts_with(['-', '+'])).collect::<Vec<_>>(),
        ["--- a/x.obo", "+++ b/x.obo", "-is_a: X:1"]
    );
    assert_eq!(scratch.read("x.obo")?, ONTOLOGY);
    assert!(
        diff.stderr.contains("would lose the axiom's annotations") && diff.stderr.contains("would merge")
    );
    scratch.must(&format!("{command}; {command}"))?;
    assert_eq!(scratch.read("x.obo")?, ONTOLOGY.replace("thumb\nis_a: X:1\n", "thumb\n"));
    Ok(())
}

#[test]
fn the_more_used_class_survives_unless_another_is_kept() -> Outcome {
    for (option, survivor, reason) in
        [("", "X:2", "used more (2 against 0)"), ("--keep X:5", "X:5", "chosen to stay")]
    {
        let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
        let run = scratch.must(&format!(
            "dismatch fix x.obo --finding {} {option}",
            id_of(&scratch, "check x.obo", "share the name")?
        ))?;
        assert!(
            run.stderr.contains(reason)
                && scratch.read("x.obo")?.contains(&format!("replaced_by: {survivor}\n")),
            "{}",
            run.stderr
        );
    }
    Ok(())
}

#[test]
fn accepted_findings_are_fixed_and_leave_the_baseline() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
    assert!(
        scratch
            .must("dismatch check x.obo --update-baseline; dismatch fix x.obo")?
            .stderr
            .contains("No finding is accepted")
    );
    scratch.write(
        "dismatch-baseline.json",
        &scratch.read("dismatch-baseline.json")?.replace("\"known\"", "\"accepted\""),
    )?;
    assert!(scratch.must("dismatch fix x.obo; dismatch check x.obo")?.stdout.starts_with("No findings"));
    Ok(())
}

#[test]
fn a_definition_is_added_by_its_id() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("ontologies", ".")?;
    scratch.must(&format!(
        "dismatch fix emergency.omn --finding {}",
        id_of(&scratch, "define emergency.omn", "Chemical_burn")?
    ))?;
    assert!(scratch.read("emergency.omn")?.contains(
        "Class: Chemical_burn EquivalentTo: Burn and (caused_by some Chemical) SubClassOf: Burn\n"
    ));
    Ok(())
}

#[test]
fn a_module_is_edited_and_an_import_from_another_project_is_not() -> Outcome {
    let (own, foreign) = (
        ONTOLOGY.replace("ontology: x", "ontology: x/module"),
        ONTOLOGY.replace("X:", "Y:").replace("ontology: x", "ontology: y"),
    );
    let root = "ontology: x\nimport: own.obo\nimport: y.obo\n\n[Term]\nid: X:9\nname: toe\n";
    let scratch = Scratch::with(&[("x.obo", root), ("own.obo", &own), ("y.obo", &foreign)])?;
    let run = scratch.run("dismatch fix x.obo --include-imported --rule redundant-subclass-axiom")?;
    assert!(
        run.code == Some(1)
            && run.stderr.contains("By hand: y.obo:")
            && run.stderr.contains("another project"),
        "{}",
        run.stderr
    );
    assert!(scratch.read("own.obo")? != own && scratch.read("y.obo")? == foreign);
    Ok(())
}

#[test]
fn a_failed_write_and_bad_options_change_nothing() -> Outcome {
    let long = format!("{ONTOLOGY}{}", "! padding\n".repeat(1000));
    let scratch = Scratch::with(&[("x.obo", &long)])?;
    for (command, words) in [
        (
            "trap '' XFSZ; ulimit -f 2; dismatch fix x.obo --rule redundant-subclass-axiom",
            "no file was changed",
        ),
        ("dismatch fix x.obo --finding 123", "no finding has the id 123"),
        ("dismatch fix x.obo --rule redundant-subclass-axiom --keep digit", "none of the findings"),
        ("dismatch fix - --rule redundant-conjunct <x.obo", "standard input"),
    ] {
        let run = scratch.run(command)?;
        assert!(run.code == Some(2) && run.stderr.contains(words), "{command}: {}", run.stderr);
        assert_eq!(scratch.read("x.obo")?, long);
    }
    Ok(())
}

/// The command reads the ontology, and then waits for the constraints, which come through a pipe.
#[test]
fn a_file_that_changed_since_it_was_read_is_not_replaced() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
    let run = scratch.run("mkfifo c; { echo '! mine' >>x.obo; } >c & dismatch fix x.obo --constraints c --rule redundant-subclass-axiom")?;
    assert!(run.code == Some(2) && run.stderr.contains("has changed since it was read"), "{}", run.stderr);
    assert_eq!(scratch.read("x.obo")?, format!("{ONTOLOGY}! mine\n"));
    Ok(())
}

#[test]
fn a_baseline_of_version_3_tells_which_suggestion_and_which_survivor() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v3", ".")?;
    scratch.must("dismatch fix ontology.omn --baseline baseline.json")?;
    assert_eq!(scratch.read("ontology.omn")?, scratch.read("fixed.omn")?);
    Ok(())
}
