//! `dismatch fix`

use std::collections::BTreeSet;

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
    let own = ONTOLOGY.replace("ontology: x", "ontology: x/module");
    let foreign = ONTOLOGY.replace("X:", "Y:").replace("ontology: x", "ontology: y");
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
        ("dismatch fix x.obo --merge finger thumb", "finger"),
        ("dismatch fix x.obo --merge thumb X:3", "merged into itself"),
        ("dismatch fix x.obo --rename thumbs toe", "thumbs"),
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
    // The layout of an edit is no part of the format.
    let words = |name| -> Result<BTreeSet<String>, Box<dyn std::error::Error>> {
        let text = scratch.read(name)?;
        let frames = text.lines().filter(|line| line.starts_with("Class:"));
        let each = frames
            .enumerate()
            .flat_map(|(at, line)| line.split([' ', ',']).map(move |word| format!("{at} {word}")));
        Ok(each.collect())
    };
    assert_eq!(words("ontology.omn")?, words("fixed.omn")?);
    Ok(())
}

#[test]
fn a_baseline_of_version_4_tells_which_name_to_change() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v4", ".")?;
    scratch.must("dismatch check ontology.obo --baseline baseline.json --update-baseline")?;
    assert!(scratch.read("baseline.json")?.contains("\"version\": 4"));
    scratch.must("dismatch fix ontology.obo --baseline baseline.json")?;
    assert_eq!(scratch.read("ontology.obo")?, scratch.read("fixed.obo")?);
    assert!(scratch.must("dismatch check ontology.obo")?.stdout.starts_with("No findings"));
    Ok(())
}

#[test]
fn a_baseline_of_version_5_splits_a_group_and_holds_a_note_that_hides_nothing() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v5", ".")?;
    let check = "dismatch check ontology.obo --baseline baseline.json";
    let messages = scratch.run(&format!("{check} --format json"))?.of_findings("message")?;
    assert_eq!(messages, ["'cape' and 'headland' share the name \"cape\""]);
    let mappings = scratch.must(&format!("{check} --format sssom"))?.stdout;
    assert!(mappings.contains("X:3") && !mappings.contains("X:4"), "{mappings}");

    scratch.must("dismatch fix ontology.obo --baseline baseline.json")?;
    assert_eq!(scratch.read("ontology.obo")?, scratch.read("fixed.obo")?);

    assert!(scratch.must(&format!("{check} --update-baseline"))?.stdout.contains("No findings"));
    let baseline = scratch.read("baseline.json")?;
    assert!(baseline.contains("\"version\": 2") && baseline.contains("Ask the geographers."), "{baseline}");
    Ok(())
}

#[test]
fn an_entry_that_names_a_stranger_changes_nothing() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/compatibility/v4", ".")?;
    let before = scratch.read("ontology.obo")?;
    let baseline = scratch.read("baseline.json")?;
    scratch.write(
        "baseline.json",
        &baseline.replace("\"class\": \"http://purl.obolibrary.org/obo/X_", "\"class\": \"x:"),
    )?;
    let run = scratch.run("dismatch fix ontology.obo --baseline baseline.json")?;
    assert!(run.code == Some(1) && run.stderr.contains("not one of its classes"), "{}", run.stderr);
    assert_eq!(scratch.read("ontology.obo")?, before);
    Ok(())
}

#[test]
fn a_merge_of_two_named_classes_says_what_follows() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
    let run = scratch.must("dismatch fix x.obo --merge X:5 thumb --diff")?;
    assert!(
        run.stderr.contains("Newly follows: 'finger' (X:5) SubClassOf 'finger' (X:2)."),
        "{}",
        run.stderr
    );
    assert_eq!(scratch.read("x.obo")?, ONTOLOGY);
    scratch.must("dismatch fix x.obo --merge pinkie thumb")?;
    assert!(scratch.read("x.obo")?.contains("name: obsolete pinkie\nis_obsolete: true\nreplaced_by: X:3\n"));
    Ok(())
}

#[test]
fn a_merge_keeps_the_constraints() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY), ("never", "thumb NotEquivalentTo pinkie")])?;
    let run = scratch.run("dismatch fix x.obo --constraints never --merge pinkie thumb")?;
    assert!(run.code == Some(1) && run.stderr.contains("break the constraint at never:1"), "{}", run.stderr);
    assert_eq!(scratch.read("x.obo")?, ONTOLOGY);
    Ok(())
}

#[test]
fn no_survivor_is_guessed_between_unrelated_classes() -> Outcome {
    let text =
        format!("{ONTOLOGY}\n[Term]\nid: Y:1\nname: digit\nis_a: Y:2\n\n[Term]\nid: Y:2\nname: symbol\n");
    let scratch = Scratch::with(&[("x.obo", &text)])?;
    let command = format!("dismatch fix x.obo --finding {}", id_of(&scratch, "check x.obo", "\"digit\"")?);
    let run = scratch.run(&command)?;
    assert!(run.code == Some(1) && run.stderr.contains("no parent in common"), "{}", run.stderr);
    assert_eq!(scratch.read("x.obo")?, text);
    scratch.must(&format!("{command} --keep X:1"))?;
    Ok(())
}

#[test]
fn define_says_how_to_add_all_its_definitions() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("ontologies", ".")?;
    assert!(scratch.must("dismatch define emergency.omn")?.stderr.contains("dismatch fix --definitions"));
    scratch.must("dismatch fix emergency.omn --definitions")?;
    assert!(scratch.read("emergency.omn")?.contains("Class: Chemical_burn EquivalentTo:"));
    Ok(())
}

#[test]
fn a_read_only_file_is_left_alone_and_another_keeps_its_mode() -> Outcome {
    let scratch = Scratch::with(&[("x.obo", ONTOLOGY)])?;
    let command = "dismatch fix x.obo --rule redundant-subclass-axiom";
    let run = scratch.run(&format!("chmod 444 x.obo; {command}"))?;
    assert!(run.code == Some(1) && run.stderr.contains("read-only"), "{}", run.stderr);
    assert_eq!(scratch.read("x.obo")?, ONTOLOGY);
    // Only the superuser can give the file away.
    let listing = "ls -ln x.obo | awk '{ print $1, $3, $4 }'";
    let before = scratch.must(&format!("chmod 640 x.obo; chown 12:34 x.obo || true; {listing}"))?.stdout;
    assert_eq!(scratch.must(&format!("{command}; {listing}"))?.stdout, before);
    assert_ne!(scratch.read("x.obo")?, ONTOLOGY);
    Ok(())
}

#[test]
fn a_diff_applies_in_the_folder_where_it_was_made_and_at_the_top() -> Outcome {
    for folder in [".", "../.."] {
        let scratch = Scratch::with(&[("src/my terms/x.obo", ONTOLOGY)])?;
        let diff = "dismatch fix x.obo --rule redundant-subclass-axiom --diff";
        scratch.must(&format!("git init -q; cd 'src/my terms'; {diff} | git -C {folder} apply"))?;
        assert_eq!(scratch.read("src/my terms/x.obo")?, ONTOLOGY.replace("thumb\nis_a: X:1\n", "thumb\n"));
    }
    Ok(())
}

#[test]
fn a_module_that_labels_no_class_is_the_projects_own() -> Outcome {
    let root = format!("import: logic.obo\n{ONTOLOGY}");
    let module = "ontology: logic\n\n[Term]\nid: X:5\nis_a: X:2\n\n[Term]\nid: X:3\nis_a: X:1\n";
    let scratch = Scratch::with(&[("x.obo", &root), ("logic.obo", module)])?;
    scratch.must("dismatch fix x.obo --rule redundant-subclass-axiom")?;
    assert!(!scratch.read("logic.obo")?.contains("is_a: X:1"));
    Ok(())
}
