//! Tables take the place of the files that a build generates from them.

use crate::common::{Outcome, Scratch};

const EDIT: &str = "src/ontology/ex-edit.owl";
const PARTS: &str = "src/templates/parts.tsv";
const TRAITS: &str = "src/patterns/data/manual/trait.tsv";
const COMPONENT: &str = "src/ontology/components/ex-parts.owl";
const DEFINITIONS: &str = "src/patterns/definitions.owl";

fn ontology(name: &str, content: &str) -> String {
    format!(
        "Prefix(:=<http://purl.obolibrary.org/obo/>)\nOntology(<http://purl.obolibrary.org/obo/{name}>\n{content}\n)\n"
    )
}

fn edit_file(further_imports: &str) -> String {
    let content = format!(
        r#"Import(<http://purl.obolibrary.org/obo/ex/parts.owl>) Import(<http://purl.obolibrary.org/obo/ex/definitions.owl>)
{further_imports}
Declaration(Class(:EX_1))
AnnotationAssertion(rdfs:label :EX_1 "valve")
Declaration(Class(:EX_2))
AnnotationAssertion(rdfs:label :EX_2 "pump")
Declaration(Class(:EX_3))
AnnotationAssertion(rdfs:label :EX_3 "clack")
AnnotationAssertion(:IAO_0000115 :EX_3 "It clacks.")
Declaration(ObjectProperty(:R_1))
AnnotationAssertion(rdfs:label :R_1 "part of")"#
    );
    ontology("ex.owl", &content)
}

/// A project of the ODK, with generated files that are up to date.
fn project() -> Result<Scratch, Box<dyn std::error::Error>> {
    let declaration = "id: ex\npattern_pipelines_group: { products: [{ id: manual }] }
components: { products: [{ filename: ex-parts.owl, use_template: TRUE, templates: [parts.tsv] }] }";
    let catalog = r#"<catalog><uri name="http://purl.obolibrary.org/obo/ex/parts.owl" uri="components/ex-parts.owl"/>
<uri name="http://purl.obolibrary.org/obo/ex/definitions.owl" uri="../patterns/definitions.owl"/></catalog>"#;
    let pattern = "relations: { of: 'R:2' }\nvars: { quality: x, bearer: x }\nname: { text: '%s trait', vars: [bearer] }
equivalentTo: { text: \"%s and 'of' some %s\", vars: [quality, bearer] }";
    let parts = r#"AnnotationAssertion(rdfs:label :EX_10 "pump valve")
EquivalentClasses(:EX_10 ObjectIntersectionOf(:EX_1 ObjectSomeValuesFrom(:R_1 :EX_2)))"#;
    let traits = r#"AnnotationAssertion(rdfs:label :EX_20 "pump trait")
EquivalentClasses(:EX_20 ObjectIntersectionOf(:Q_1 ObjectSomeValuesFrom(:R_2 :EX_2)))"#;
    let scratch = Scratch::with(&[
        (EDIT, &edit_file("")),
        ("src/ontology/ex-odk.yaml", declaration),
        ("src/ontology/catalog-v001.xml", catalog),
        (COMPONENT, &ontology("ex/parts.owl", parts)),
        (
            PARTS,
            "Id\tName\tKind\tWhole\tParent\tText\nID\tLABEL\tEC %\tEC 'part of' some %\tSC % SPLIT=|\tA definition\nEX:10\tpump valve\tvalve\tpump\t\tIn a pump.\n",
        ),
        (DEFINITIONS, &ontology("ex/definitions.owl", traits)),
        ("src/patterns/dosdp-patterns/trait.yaml", pattern),
        (TRAITS, "defined_class\tdefined_class_name\tquality\tbearer\nEX:20\t\tQ:1\tEX:2\n"),
        ("src/patterns/data/todo/trait.tsv", "defined_class\tquality\tbearer\nEX:29\tQ:1\tEX:2\n"),
    ])?;
    scratch.must("git init -q; dismatch init; git add -A; git commit -qm first")?;
    Ok(scratch)
}

fn add_row(scratch: &Scratch, table: &str, row: &str) -> std::io::Result<()> {
    scratch.write(table, &format!("{}{row}\n", scratch.read(table)?))
}

#[test]
fn a_row_counts_before_the_build_and_every_format_points_at_it() -> Outcome {
    let scratch = project()?;
    assert!(scratch.must("dismatch check")?.stdout.contains("Read 2 tables in place of 2 generated files."));
    add_row(&scratch, PARTS, "EX:11\tflapper\tvalve\tpump")?;
    for (format, expected) in [
        ("text", "parts.tsv:4"),
        ("markdown", "parts.tsv\\:4"),
        ("github", "parts.tsv,line=4"),
        ("junit", "parts.tsv"),
        ("sarif", "\"startLine\": 4"),
        ("json", "\"row\": 4"),
        ("html", "\"row\":4"),
        ("tsv", "parts.tsv:4"),
        ("sssom", "parts.tsv:4"),
    ] {
        let run = scratch.run(&format!("dismatch check -f {format}"))?;
        assert!(
            run.code == Some(1)
                && run.stdout.replace("\": ", "\":").contains(&expected.replace("\": ", "\":")),
            "{format}: {}",
            run.stdout
        );
    }
    scratch.must("dismatch check --ignore-tables")?;
    Ok(())
}

#[test]
fn since_sees_added_changed_and_deleted_rows() -> Outcome {
    let scratch = project()?;
    add_row(&scratch, TRAITS, "EX:21\tknack\tQ:1\tEX:2")?;
    scratch.must("git commit -qam duplicate; dismatch check --since HEAD")?;
    assert_eq!(scratch.run("dismatch check --since HEAD~1")?.code, Some(1));
    scratch
        .write("src/patterns/data/default/trait.tsv", "defined_class\tquality\tbearer\nEX:22\tQ:1\tEX:2\n")?;
    let run = scratch.run("dismatch check --since HEAD")?;
    assert!(
        run.code == Some(1) && run.stdout.contains("at  src/patterns/data/default/trait.tsv:2"),
        "{}",
        run.stdout
    );
    scratch.must(&format!("rm -r src/patterns/data/default; sed -i.old 2d {TRAITS}"))?;
    assert!(
        scratch
            .must("dismatch check")?
            .stderr
            .contains("no table has a row for 1 of its 1 terms, such as EX_20")
    );
    Ok(())
}

#[test]
fn a_table_that_cannot_be_read_gives_way_to_the_generated_file() -> Outcome {
    let scratch = project()?;
    add_row(&scratch, PARTS, "EX:11\tflapper\tvavle\tpump")?;
    let report = scratch.must("dismatch check")?.stdout;
    assert!(
        report.contains("ex-parts.owl was read and not its tables")
            && report.contains("row 4, column C ('Kind')"),
        "{report}"
    );
    assert!(scratch.must("dismatch check -f github")?.stdout.contains("::warning"));
    let unbuilt = scratch.run(&format!("rm {COMPONENT}; dismatch check"))?;
    assert!(unbuilt.code == Some(2) && unbuilt.stderr.contains("vavle"), "{}", unbuilt.stderr);
    assert!(scratch.must("dismatch check --ignore-missing-imports")?.stdout.contains("1 import is missing"));
    assert_eq!(scratch.run(&format!("sed -i.old s/vavle/valve/ {PARTS}; dismatch check"))?.code, Some(1));
    Ok(())
}

#[test]
fn a_generated_file_with_sources_that_were_not_found_is_kept() -> Outcome {
    let scratch = project()?;
    let classes: String = (100..130).map(|at| format!("SubClassOf(:EX_{at} :EX_1)\n")).collect();
    scratch.write(DEFINITIONS, &ontology("ex/definitions.owl", &classes))?;
    assert!(scratch.must("dismatch check")?.stdout.contains("no table has a row for 30 of its 30 terms"));
    scratch.write(TRAITS, "")?;
    assert!(scratch.must("dismatch check")?.stdout.contains("no table has a row for 30 of its 30 terms"));
    // A table that merely has the name of a file is not its source.
    let scratch = Scratch::with(&[
        ("o.ofn", &ontology("o.owl", "Import(<m.owl>)")),
        ("m.owl", &ontology("m.owl", "SubClassOf(:EX_1 :EX_0) SubClassOf(:EX_2 :EX_0)")),
        ("m.csv", "id,name\nID,LABEL\nEX:9,asked for\n"),
    ])?;
    assert!(scratch.must("dismatch check o.ofn")?.stdout.contains("m.owl was read and not its tables"));
    Ok(())
}

#[test]
fn names_of_a_missing_import_are_recognised_from_the_last_build() -> Outcome {
    let scratch = project()?;
    let own = "EquivalentClasses(:EX_4 ObjectIntersectionOf(:UP_1 ObjectSomeValuesFrom(:R_1 :EX_2)))";
    scratch.write(EDIT, &edit_file(&format!("Import(<http://e.org/upper.owl>) {own}")))?;
    scratch.write(COMPONENT, &ontology("ex/parts.owl", "SubClassOf(:EX_11 :UP_1)"))?;
    scratch.write(
        DEFINITIONS,
        &ontology(
            "ex/definitions.owl",
            r#"AnnotationAssertion(rdfs:label :EX_21 "hull trait") SubClassOf(:EX_21 :UP_2)"#,
        ),
    )?;
    add_row(
        &scratch,
        PARTS,
        "EX:11\tgauge\t\t\tdevice\nEX:12\tfitting\tdevice\tpump\nEX:13\tslat\tplank\tpump\nEX:14\tlath\tplank\tpump",
    )?;
    add_row(&scratch, TRAITS, "EX:21\t\tQ:1\tUP:2\nEX:22\thull trait\tQ:2\tEX:1")?;
    let run = scratch.run("dismatch check --ignore-missing-imports -f json")?;
    let messages = run.of_findings("message")?.join("\n");
    for expected in [
        "'fitting' and 'EX_4' are equivalent",
        "'slat' and 'lath' are equivalent",
        "share the name \"hull trait\"",
    ] {
        assert!(messages.contains(expected), "{messages}");
    }
    assert!(
        run.stderr.contains("row 6, column C ('Kind'): no file here has the class `plank`")
            && !run.stderr.contains("device"),
        "{}",
        run.stderr
    );
    Ok(())
}

#[test]
fn a_missing_name_leads_to_the_replacement_of_its_obsolete_bearer() -> Outcome {
    let ontology = "import: http://e.org/upper.owl\n\n[Term]\nid: EX:1\nname: obsolete device\nis_obsolete: true\nreplaced_by: UP:1\n";
    let scratch = Scratch::with(&[("o.obo", ontology), ("t.csv", "id,parent\nID,SC %\nEX:2,device\n")])?;
    let run = scratch.must("dismatch classify o.obo t.csv --ignore-missing-imports")?;
    assert!(
        run.stdout.contains("EX_2 SubClassOf UP_1") && run.stderr.contains("has replaced"),
        "{}",
        run.stdout
    );
    Ok(())
}

#[test]
fn the_options_of_the_build_are_obeyed() -> Outcome {
    let scratch = project()?;
    let declaration = scratch.read("src/ontology/ex-odk.yaml")?;
    let restricted = "{ id: manual, dosdp_tools_options: --restrict-axioms-to=logical }";
    scratch.write("src/ontology/ex-odk.yaml", &declaration.replace("{ id: manual }", restricted))?;
    scratch.write("src/ontology/config/context.json", r#"{"@context": {"NEW": "http://e.org/new/"}}"#)?;
    add_row(&scratch, TRAITS, "NEW:1\tknack\tQ:1\tEX:2")?;
    let report = scratch.run("dismatch check")?.stdout;
    assert!(report.contains("http://e.org/new/1") && !report.contains("knack"), "{report}");
    Ok(())
}

#[test]
fn an_ontology_that_mentions_a_tables_words_is_no_table() -> Outcome {
    let text = "format-version: 1.2\nremark: the columns, ID, LABEL\n\n[Term]\nid: EX:1\nname: one\n";
    assert!(Scratch::with(&[("o.obo", text)])?.must("dismatch check o.obo")?.stdout.contains("in 1 class"));
    Ok(())
}

#[test]
fn fix_names_the_cells_and_changes_no_generated_file() -> Outcome {
    let scratch = project()?;
    add_row(&scratch, PARTS, "EX:11\tflapper\t\t\tvalve|pump valve")?;
    add_row(&scratch, PARTS, "EX:12\tflap\t\t\tvalve|flapper")?;
    scratch.must("git commit -qam rows")?;
    for (options, expected) in [
        ("--rule redundant-subclass-axiom", "parts.tsv, row 5, column E ('Parent')"),
        (
            "--merge EX:10 EX:3",
            "parts.tsv, row 3, column A ('Id'); src/templates/parts.tsv, row 4, column E ('Parent')",
        ),
        ("--merge EX:2 EX:3", "trait.tsv, row 2, column D ('bearer')"),
        ("--merge EX:10 EX:3 --ignore-tables", "it is generated from src/templates/parts.tsv"),
    ] {
        let run = scratch.run(&format!("dismatch fix {options}"))?;
        assert!(run.code == Some(1) && run.stderr.contains(expected), "{options}: {}", run.stderr);
    }
    let pattern = "src/patterns/dosdp-patterns/trait.yaml";
    add_row(&scratch, pattern, "\nclasses: { clack: 'EX:3' }\nsubClassOf: { text: \"'of' some 'clack'\" }")?;
    let constant = scratch.run(&format!("dismatch fix --merge EX:3 EX:1; git checkout -q {pattern}"))?;
    assert!(constant.stderr.contains(&format!("has to change: {pattern}")), "{}", constant.stderr);
    // Without its pattern, a table is not read, and without its table a file is still known to be generated.
    let unread = scratch.run(
        "mv src/patterns/dosdp-patterns p; dismatch fix --merge EX:20 EX:3; mv p src/patterns/dosdp-patterns",
    )?;
    assert!(unread.stderr.contains("trait.tsv, row 2, from which"), "{}", unread.stderr);
    let alone =
        scratch.run("mv src/patterns/data d; dismatch fix --merge EX:20 EX:3; mv d src/patterns/data")?;
    assert!(alone.stderr.contains("definitions.owl is not edited: it is generated"), "{}", alone.stderr);
    scratch.must("git diff --exit-code")?;
    Ok(())
}

#[test]
fn a_class_is_merged_into_a_row_without_a_second_definition() -> Outcome {
    let scratch = project()?;
    scratch.must("dismatch fix --merge EX:3 EX:10")?;
    assert_eq!(scratch.must("git diff --name-only")?.stdout.trim(), EDIT);
    let edited = scratch.read(EDIT)?;
    assert!(edited.contains("obsolete clack") && edited.matches("It clacks.").count() == 1, "{edited}");
    Ok(())
}

#[test]
fn a_label_that_a_cell_uses_is_not_renamed() -> Outcome {
    let scratch = project()?;
    add_row(&scratch, PARTS, "EX:11\tvalves")?;
    let id = scratch.run("dismatch check -f json")?.of_findings("id")?.remove(0);
    let run = scratch.run(&format!("dismatch fix --finding {id} --rename EX:1 tap"))?;
    assert!(run.stderr.contains("parts.tsv, row 3, column C ('Kind')"), "{}", run.stderr);
    Ok(())
}

#[test]
fn tables_are_found_by_name_or_by_the_configuration() -> Outcome {
    let module = ontology("m.owl", "SubClassOf(<http://e.org/t#1> <http://e.org/t#0>)");
    let template = "id,same\nID,EC %\nt:1,(R:1 some t:0)\nt:2,(R:1 some t:0)\n";
    let prefixes = "prefixes = { t = 'http://e.org/t#' }\ninclude-imported = true\n";
    for (generated, table, keys, code) in [
        ("modules/m.owl", "templates/m.csv", "", 1),
        ("m.owl", "m.csv", "", 1),
        ("m.owl", "m.csv", "edited-files = ['m.owl']", 0),
        ("built/m.owl", "sheets/terms.csv", "", 0),
        ("built/m.owl", "sheets/terms.csv", "tables = { 'built/m.owl' = ['sheets'] }", 1),
    ] {
        let scratch = Scratch::with(&[
            ("o.ofn", &ontology("o.owl", &format!("Import(<{generated}>)"))),
            (generated, &module),
            (table, template),
            ("dismatch.toml", &format!("{prefixes}{keys}")),
        ])?;
        let run = scratch.run("dismatch check o.ofn -f json")?;
        assert_eq!(
            (run.code, run.stdout.contains("http://e.org/t#2")),
            (Some(code), code == 1),
            "{generated} {keys}"
        );
    }
    Ok(())
}

#[test]
fn a_file_that_says_it_is_generated_is_not_edited() -> Outcome {
    let text = "# Generated by make. DO NOT EDIT.\nClass: A SubClassOf: B, C\nClass: B SubClassOf: C\n";
    let scratch = Scratch::with(&[("o.omn", text)])?;
    assert_eq!(scratch.run("dismatch fix o.omn --rule redundant-subclass-axiom")?.code, Some(1));
    scratch.must("echo \"edited-files = ['o.omn']\" >dismatch.toml; dismatch fix o.omn --rule redundant-subclass-axiom")?;
    Ok(())
}
