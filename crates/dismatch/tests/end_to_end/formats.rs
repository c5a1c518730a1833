//! Text from an ontology stays text. `tests/formats.py` checks the same files with other parsers.

use crate::common::{Outcome, Scratch, text};

#[test]
fn hostile_labels_stay_text_in_every_format() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("tests/fixtures", ".")?;
    let output = |format: &str| {
        scratch.run(&format!("dismatch check hostile.ofn --format {format}")).map(|run| run.stdout)
    };
    assert!(
        !output("text")?.contains('\u{1b}')
            && output("text")?.lines().all(|line| !line.trim_start().starts_with("::"))
    );
    assert_eq!(output("html")?.matches("</script>").count(), 3);
    assert!(
        !output("markdown")?.contains(['<'])
            && !output("markdown")?.contains("[link](")
            && !output("markdown")?.contains("@team")
    );
    assert!(output("github")?.lines().all(|line| line.contains(" file=hostile.ofn,line=")));
    assert!(!output("junit")?.contains("<script") && !output("junit")?.contains('\u{1b}'));
    for format in ["tsv", "sssom", "robot-template"] {
        let text = output(format)?;
        let rows: Vec<Vec<_>> = text
            .lines()
            .filter(|line| !line.starts_with('#'))
            .map(|line| line.split('\t').collect())
            .collect();
        assert!(rows.len() > 2 && rows.iter().all(|row| row.len() == rows[0].len()), "{text}");
        assert!(rows.iter().flatten().all(|cell| !cell.trim_start_matches('"').starts_with('=')), "{text}");
    }
    Ok(())
}

#[test]
fn several_formats_come_from_one_run_and_the_owl_makes_the_pairs_equivalent() -> Outcome {
    let scratch = Scratch::with(&[])?;
    scratch.copy("ontologies", ".")?;
    scratch.run("dismatch check head-injury.omn -o a.owl -o b.ofn -o c.owx -o d.sssom.tsv -o e.sarif")?;
    assert!(
        scratch.read("d.sssom.tsv")?.starts_with("# curie_map:")
            && scratch.read("e.sarif")?.contains("\"2.1.0\"")
    );
    for file in ["a.owl", "b.ofn", "c.owx"] {
        assert!(
            scratch
                .run(&format!("dismatch classify head-injury.omn {file}"))?
                .stdout
                .contains("Case_A EquivalentTo Case_B"),
            "{file}"
        );
    }
    Ok(())
}

#[test]
fn markdown_fits_a_comment_and_says_what_it_left_out() -> Outcome {
    let pairs: String = (0..1000)
        .map(|i| format!("(define-concept A{i} (some r F{i}))(define-concept B{i} (some r F{i}))\n"))
        .collect();
    let text = Scratch::with(&[("o.krss", &pairs)])?.run("dismatch check o.krss --format markdown")?.stdout;
    assert!(text.chars().count() <= 65_536 && text.contains("Findings that do not fit in a comment: "));
    Ok(())
}

#[test]
fn the_robot_template_has_bare_iris_and_gives_their_kinds() -> Outcome {
    let ontology = "Prefix: : <http://e.org/> Class: A EquivalentTo: Bent and in some Tip_of_rod
        Class: B EquivalentTo: Bent and in some (Tip and <http://e.org/of(1)> value rod and note value \"<i>\")";
    let scratch = Scratch::with(&[("o.omn", ontology), ("v.txt", "Tip_of_rod")])?;
    let text = scratch
        .must("dismatch check o.omn --variables v.txt -f robot-template")?
        .stdout
        .replace("http://e.org/", "e:");
    let rows: Vec<_> =
        text.lines().skip(1).map(|row| row.split('\t').take(3).collect::<Vec<_>>().join("|")).collect();
    let definition = r#"e:Tip_of_rod|owl:Class|"(e:Tip) and ('e:of(1)' value e:rod) and (e:note value ""<i>""^^xsd:string)""#;
    let kinds = [
        "e:Tip|owl:Class|",
        "e:note|owl:DatatypeProperty|",
        "e:of(1)|owl:ObjectProperty|",
        "e:rod|owl:NamedIndividual|",
    ];
    assert_eq!(rows, [&["ID|TYPE|EC %"], &kinds[..], &[definition]].concat());
    Ok(())
}

/// The subject, predicate, object and justification of each mapping.
fn mappings(scratch: &Scratch, command: &str) -> std::io::Result<Vec<String>> {
    let text = scratch.run(&format!("dismatch {command} --format sssom"))?.stdout;
    let rows = text.lines().filter(|line| !line.starts_with('#')).skip(1);
    let shortened = rows.map(|row| {
        let cells: Vec<_> = row.split('\t').collect();
        [0, 2, 3, 5].map(|column| cells[column].rsplit(':').next().unwrap_or_default()).join(" ")
    });
    Ok(shortened.collect())
}

#[test]
fn a_mapping_starts_at_the_users_class_follows_the_score_and_stays_once_accepted() -> Outcome {
    let mine = r#"Prefix: : <http://z.org/o#> Class: M1 Annotations: rdfs:label "shoot"
        Class: M2 Annotations: rdfs:label "outer stem cortex layer" SubClassOf: M1"#;
    let theirs = r#"Prefix: : <http://a.org/o#> Class: T1 Annotations: rdfs:label "shoot"
        Class: T2 Annotations: rdfs:label "outer cortex layer cells" SubClassOf: T1"#;
    let scratch = Scratch::with(&[("mine.omn", mine), ("theirs.omn", theirs)])?;
    let comparison = "check mine.omn --against theirs.omn";
    assert_eq!(
        mappings(&scratch, comparison)?,
        ["M1 exactMatch T1 LexicalMatching", "M2 closeMatch T2 CompositeMatching"]
    );
    let own_first = mappings(&scratch, "check mine.omn theirs.omn --base-iri http://z.org/")?;
    assert!(!own_first.is_empty() && own_first.iter().all(|row| row.starts_with('M')), "{own_first:?}");

    scratch.must(&format!("dismatch {comparison} --update-baseline"))?;
    let known = scratch.read("dismatch-baseline.json")?;
    scratch.write("dismatch-baseline.json", &known.replace("\"known\"", "\"accepted\""))?;
    let mut accepted = mappings(&scratch, comparison)?;
    accepted.sort();
    assert_eq!(
        accepted,
        ["M1 exactMatch T1 ManualMappingCuration", "M2 exactMatch T2 ManualMappingCuration"]
    );
    scratch.write("dismatch-baseline.json", &known.replace("\"known\"", "\"rejected\""))?;
    assert_eq!(mappings(&scratch, comparison)?, [""; 0]);
    Ok(())
}

#[test]
fn sarif_has_no_placeholder_or_link_that_a_label_made() -> Outcome {
    let label = r#"Annotations: rdfs:label "2-{0}acid [a](1)""#;
    let scratch = Scratch::with(&[("o.omn", &format!("Class: A {label} Class: B {label}"))])?;
    let run = scratch.run("dismatch check o.omn --format sarif")?.json()?["runs"][0].take();
    let message = text(&run["results"][0]["message"]["text"]);
    assert!(message.contains(r"2-{{0}}acid \[a\](1)"), "{message}");
    assert_eq!(run["columnKind"], "utf16CodeUnits");
    Ok(())
}
