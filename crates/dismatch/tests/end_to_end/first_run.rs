//! `init` and then `check` are enough, in repositories as people lay them out.

use crate::common::{Outcome, Scratch};

/// A module with one duplicate of its own.
fn module(iri: &str, imports: &[&str]) -> String {
    format!(
        "{}Class: <{iri}/A> EquivalentTo: r some <{iri}/F> Class: <{iri}/B> EquivalentTo: r some <{iri}/F>",
        header(iri, imports)
    )
}

fn header(iri: &str, imports: &[&str]) -> String {
    format!(
        "Ontology: <{iri}>\n{}",
        imports.iter().map(|import| format!("Import: <{import}>\n")).collect::<String>()
    )
}

fn repository(files: &[(&str, String)]) -> Result<Scratch, Box<dyn std::error::Error>> {
    let scratch = Scratch::with(&Vec::from_iter(files.iter().map(|(name, text)| (*name, &**text))))?;
    scratch.must("git init -q")?;
    Ok(scratch)
}

#[test]
fn init_chooses_as_a_curator_would_and_hides_no_finding() -> Outcome {
    let own = "http://e.org/geo/main";
    let [m1, m2] = ["http://e.org/geo/m1", "http://e.org/geo/m2"];
    let plain = || module(own, &[]);
    let shapes = || "<e:s> a <http://www.w3.org/ns/shacl#NodeShape> .".to_owned();
    let upper = module("http://other.org/upper", &[]);
    for (files, inputs, findings) in [
        (
            vec![("geo.owl", plain()), ("src/ontology/geo-edit.omn", plain())],
            r#"["src/ontology/geo-edit.omn"]"#,
            1,
        ),
        (
            vec![("shapes.ttl", shapes()), ("package.json", "{}".into()), ("data/geo.omn", plain())],
            r#"["data/geo.omn"]"#,
            1,
        ),
        (
            vec![("geo.owl", plain()), ("geo.omn", plain()), ("geo-full.owl", module(m1, &[]))],
            r#"["geo.omn"]"#,
            1,
        ),
        (
            vec![
                ("examples/a.omn", module(m1, &[])),
                ("releases/1.0/geo.omn", plain()),
                ("o/geo.omn", plain()),
            ],
            r#"["o/geo.omn"]"#,
            1,
        ),
        (
            vec![("v1.9/geo.omn", plain()), ("v1.10/geo.omn", plain()), ("test/t.omn", module(m1, &[]))],
            r#"["v1.10/geo.omn"]"#,
            1,
        ),
        (
            vec![
                ("o/all.omn", header(own, &[m1, m2])),
                ("o/a.omn", module(m1, &[m2])),
                ("o/b.omn", module(m2, &[])),
            ],
            r#"["o/all.omn"]"#,
            2,
        ),
        (
            // The file that should import all modules forgets one.
            vec![
                ("all.omn", header("http://e.org/all", &["http://e.org/a", "http://e.org/b"])),
                ("a.omn", module("http://e.org/a", &[])),
                ("b.omn", module("http://e.org/b", &[])),
                ("c.omn", module("http://e.org/c", &[])),
            ],
            r#"["all.omn", "c.omn"]"#,
            3,
        ),
        (vec![("a.omn", module(m1, &[])), ("b.omn", module(m2, &[]))], r#"["a.omn", "b.omn"]"#, 2),
        (
            vec![
                ("main.omn", module(own, &[m1, "http://other.org/upper"])),
                ("m/a.omn", module(m1, &[])),
                ("lib/u.omn", upper.clone()),
            ],
            r#"["main.omn"]"#,
            2,
        ),
    ] {
        let scratch = repository(&files)?;
        let said = scratch.must("dismatch init")?.stderr;
        assert!(scratch.read("dismatch.toml")?.contains(&format!("inputs = {inputs}\n")), "{said}");
        for command in ["check", "check . --no-config"] {
            let run = scratch.run(&format!(
                "dismatch {command} --severity unifiable-classes=off --severity duplicate-name=off -f json"
            ))?;
            assert_eq!(run.of_findings("id")?.len(), findings, "{inputs}");
        }
    }
    Ok(())
}

/// An ontology with this many classes under its IRI.
fn sized(iri: &str, imports: &[&str], classes: usize) -> String {
    let frames = (0..classes).map(|at| format!("Class: <{iri}#C{at}> SubClassOf: <{iri}#Top>\n"));
    header(iri, imports) + &frames.collect::<String>()
}

#[test]
fn init_goes_by_declarations_and_by_the_share_of_classes() -> Outcome {
    let own = || sized("http://e.org/geo", &[], 9);
    let part = |name: &str| sized(&format!("http://{name}.org/part"), &[], 5);
    for (files, input) in [
        (vec![("geo-edit.omn", own()), ("src/ontology/geo-edit.omn", own())], "src/ontology/geo-edit.omn"),
        (
            vec![
                ("o/geo-odk.yaml", "id: geo\nedit_format: omn".into()),
                ("o/geo-edit.omn", header("http://e.org/geo", &[])),
                ("o/geo-edit.ofn", own()),
            ],
            "o/geo-edit.omn",
        ),
        (
            vec![
                ("o/main.omn", sized("http://e.org/geo", &["http://e.org/alias"], 1)),
                (
                    "o/catalog-v001.xml",
                    r#"<catalog><uri name="http://e.org/alias" uri="../a.omn"/></catalog>"#.into(),
                ),
                ("a.omn", part("a")),
            ],
            "o/main.omn",
        ),
        (vec![("merged.omn", own()), ("o/geo.omn", own())], "o/geo.omn"),
        (vec![("images.omn", sized("http://e.org/images", &[], 1)), ("2.1/geo.omn", own())], "2.1/geo.omn"),
        (
            vec![("o/covid-19.omn", own()), ("o/lib/upper.omn", sized("http://up.org/u", &[], 3))],
            "o/covid-19.omn",
        ),
        (vec![("geo.omn", own()), ("geo-2.omn", own())], "geo.omn"),
        (
            vec![
                ("about/prod.omn", header("http://p.org/prod", &["http://a.org/part", "http://b.org/part"])),
                (
                    "about/dev.omn",
                    header(
                        "http://d.org/dev",
                        &["http://a.org/part", "http://b.org/part", "http://c.org/part"],
                    ),
                ),
                ("a/a.omn", part("a")),
                ("b/b.omn", part("b")),
                ("c/c.omn", part("c")),
            ],
            "about/dev.omn",
        ),
    ] {
        let scratch = repository(&files)?;
        let said = scratch.must("dismatch init")?.stderr;
        assert!(
            scratch.read("dismatch.toml")?.contains(&format!("inputs = [\"{input}\"]\n")),
            "{input}: {said}"
        );
    }
    Ok(())
}

#[test]
fn one_stray_class_in_the_edit_file_hides_no_module() -> Outcome {
    let obo = "http://purl.obolibrary.org/obo";
    for prefix in ["KITE", "SAIL"] {
        let namesakes = format!(
            r#"Class: <{obo}/{prefix}_1> Annotations: rdfs:label "sail" Class: <{obo}/{prefix}_2> Annotations: rdfs:label "sail""#
        );
        let stray = format!(r#"Class: <{obo}/YARN_1> Annotations: rdfs:label "twine""#);
        let module = format!("{obo}/kite/dev/sails.owl");
        let scratch = repository(&[
            ("kite_edit.omn", header(&format!("{obo}/kite_edit.owl"), &[&module]) + &stray),
            ("modules/sails.omn", header(&module, &[]) + &namesakes),
        ])?;
        assert!(scratch.must("dismatch init; dismatch check")?.stdout.contains("share the name"), "{prefix}");
    }
    Ok(())
}

#[test]
fn init_says_what_it_left_out_and_refuses_only_a_tie() -> Outcome {
    let scratch = repository(&[
        ("a.omn", module("http://a.org/a", &[])),
        ("b.omn", module("http://b.org/b", &[])),
        ("p.ttl", "<e:a> <e:b> 1 .".into()),
    ])?;
    let tie = scratch.run("dismatch init")?;
    assert!(
        tie.code == Some(2) && tie.stderr.contains("a.omn") && tie.stderr.contains("b.omn"),
        "{}",
        tie.stderr
    );
    let said = scratch.must("mkdir old; mv b.omn old; dismatch init")?.stderr;
    assert!(
        said.contains("old/b.omn is an example, a test, an import or old")
            && said.contains("p.ttl has no classes"),
        "{said}"
    );
    assert!(scratch.must("dismatch check p.ttl --no-config")?.stdout.contains("has no classes"));
    Ok(())
}

#[test]
fn the_step_that_init_names_works_and_every_report_names_what_is_missing() -> Outcome {
    let files = [
        ("o.omn", module("http://e.org/o", &["http://e.org/gone.owl", "http://e.org/up"])),
        ("c.xml", r#"<catalog><uri name="http://e.org/up" uri="up.txt"/></catalog>"#.into()),
        ("up.txt", "Class: Up".into()),
    ];
    let scratch = repository(&files)?;
    assert!(
        scratch
            .must("dismatch init --catalog c.xml")?
            .stderr
            .contains("--output imports/gone.owl http://e.org/gone.owl")
    );
    for format in ["text", "json", "html", "markdown", "sarif", "github", "junit", "tsv", "sssom"] {
        let report = scratch
            .must(&format!("dismatch check --fail-on off -f {format}"))?
            .stdout
            .replace("&#x2f;", "/")
            .replace('\\', "");
        assert!(report.contains("gone.owl") && !report.contains("e.org/up"), "{format}: {report}");
    }
    Ok(())
}

#[test]
fn the_configuration_names_further_properties() -> Outcome {
    let ontology = r#"Class: A Annotations: <http://e.org/name> "tarn" Class: B Annotations: <http://e.org/aka> "tarn", <http://e.org/gloss> "A lake.""#;
    let keys = "label-properties = ['http://e.org/name']\nsynonym-properties = ['http://e.org/aka']\ndefinition-properties = ['http://e.org/gloss']";
    let report = Scratch::with(&[("o.omn", ontology), ("dismatch.toml", keys)])?
        .must("dismatch check o.omn -f json")?
        .json()?;
    let classes = &report["findings"][0]["classes"];
    assert_eq!(
        (classes[0]["label"].as_str(), classes[1]["text_definition"].as_str()),
        (Some("tarn"), Some("A lake."))
    );
    Ok(())
}

#[test]
fn since_finds_an_import_by_its_iri_where_it_was() -> Outcome {
    let scratch = repository(&[
        ("o.omn", header("http://e.org/o", &["http://e.org/m"])),
        ("m.omn", module("http://e.org/m", &[])),
    ])?;
    scratch.must("git add -A; git commit -qm first; mkdir modules; git mv m.omn modules; dismatch check o.omn --since HEAD")?;
    Ok(())
}
