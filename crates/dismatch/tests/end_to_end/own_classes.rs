//! Which classes are the user's, and how many of them a report is about.

use crate::common::{Outcome, Scratch};

/// Classes with these ids, names and parents.
fn obo(header: &str, terms: &[(&str, &str, &str)]) -> String {
    let stanzas = terms.iter().map(|(id, name, parent)| {
        let parent = if parent.is_empty() { String::new() } else { format!("is_a: {parent}\n") };
        format!("\n[Term]\nid: {id}\nname: {name}\n{parent}")
    });
    format!("format-version: 1.2\n{header}\n{}", stanzas.collect::<String>())
}

/// Classes whose names have nothing in common.
fn many(prefix: &str, count: usize, parent: &str) -> String {
    (0..count)
        .map(|at| format!("\n[Term]\nid: {prefix}:9{at}\nname: {prefix} {at}\nis_a: {parent}\n"))
        .collect()
}

const NAMESAKES: [(&str, &str, &str); 4] =
    [("CHEM:1", "salvia", ""), ("TAXON:1", "salvia", ""), ("CHEM:2", "rinse", ""), ("EX:1", "rinse", "")];

fn reported_names(ontology: &str, options: &str) -> Result<Vec<&'static str>, Box<dyn std::error::Error>> {
    let run =
        Scratch::with(&[("o.obo", ontology)])?.must(&format!("dismatch check o.obo -f json {options}"))?;
    let messages = run.of_findings("message")?.concat();
    Ok(["rinse", "salvia"].into_iter().filter(|name| messages.contains(name)).collect())
}

#[test]
fn a_release_shows_its_own_classes_and_says_how_it_knows_them() -> Outcome {
    let release = obo("ontology: ex", &NAMESAKES);
    assert_eq!(reported_names(&release, "")?, ["rinse"]);
    assert_eq!(reported_names(&release, "--include-imported")?, ["rinse", "salvia"]);
    assert_eq!(reported_names(&release, "--base-iri http://purl.obolibrary.org/obo/TAXON_")?, ["salvia"]);
    let report = Scratch::with(&[("o.obo", &release)])?.must("dismatch check o.obo")?.stdout;
    for expected in [
        "CHEM:2, not yours",
        "under http://purl.obolibrary.org/obo/EX_ were taken",
        "in 1 class of yours, out of 4",
    ] {
        assert!(report.contains(expected), "{report}");
    }
    Ok(())
}

#[test]
fn without_a_telling_iri_the_project_that_uses_the_others_is_the_own() -> Outcome {
    let terms = [NAMESAKES.as_slice(), &[("CHEM:3", "extract", "TAXON:1")]].concat();
    assert_eq!(reported_names(&(obo("", &terms) + &many("EX", 30, "CHEM:3")), "")?, ["rinse"]);
    assert_eq!(reported_names(&(obo("", &terms) + &many("EX", 3, "CHEM:3")), "")?, ["rinse", "salvia"]);
    Ok(())
}

#[test]
fn neither_a_stray_class_nor_an_edit_file_hides_findings() -> Outcome {
    let stray = obo("ontology: ex", &NAMESAKES) + &many("CHEM", 40, "CHEM:1");
    assert_eq!(reported_names(&stray, "")?, ["rinse", "salvia"]);
    let edited = obo("ontology: ex\nimport: http://e.org/upper.owl", &NAMESAKES) + &many("EX", 40, "EX:1");
    assert_eq!(reported_names(&edited, "--ignore-missing-imports")?, ["rinse", "salvia"]);
    Ok(())
}

#[test]
fn a_file_that_only_imports_keeps_every_namespace_of_its_module() -> Outcome {
    let module = obo("ontology: http://e.org/p/module", &NAMESAKES) + &many("EX", 5, "EX:1");
    let root = "Ontology: <http://e.org/p/all> Import: <http://e.org/p/module>";
    let run = Scratch::with(&[("all.omn", root), ("module.obo", &module)])?.must("dismatch check all.omn")?;
    assert!(run.stdout.contains("salvia"), "{}", run.stdout);
    Ok(())
}

#[test]
fn a_clean_report_warns_where_little_was_examined() -> Outcome {
    let concepts = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . <e:a> a skos:Concept . <e:b> a skos:Concept .";
    let individuals: String = (0..30).map(|at| format!("Individual: i{at} Types: B\n")).collect();
    let classes = obo("", &[("EX:1", "rinse", "")]) + &many("CHEM", 15, "EX:1");
    for (text, options, warning) in [
        (concepts, "", Some("SKOS concepts are no classes")),
        (
            &format!("Class: A SubClassOf: B\n{individuals}"),
            "",
            Some("Individuals are not compared, and the files hold 30"),
        ),
        (&classes, "--base-iri http://purl.obolibrary.org/obo/EX_", Some("only 1 class was examined, of 16")),
        (&classes, "", None),
    ] {
        let report = Scratch::with(&[("o", text)])?.must(&format!("dismatch check o {options}"))?.stdout;
        assert!(
            report.contains("No findings")
                && report.contains(warning.unwrap_or("Warning")) == warning.is_some(),
            "{report}"
        );
    }
    Ok(())
}

#[test]
fn obo_graphs_has_individuals_without_a_type_and_a_description_is_a_text() -> Outcome {
    let graph = r#"{"graphs": [{"nodes": [{"id": "EX:1", "type": "CLASS"}, {"id": "EX:a"}, {"id": "EX:b"}], "edges": [
        {"sub": "EX:a", "pred": "EX:knows", "obj": "EX:b"}, {"sub": "EX:a", "pred": "type", "obj": "EX:1"}]}]}"#;
    let described = r#"Class: A Annotations: rdfs:label "berth", <http://purl.org/dc/terms/description> "A bed."
        Class: B Annotations: rdfs:label "berth""#;
    let scratch = Scratch::with(&[("g.json", graph), ("o.omn", described)])?;
    assert!(scratch.must("dismatch check g.json")?.stdout.contains("in 1 class"));
    assert!(scratch.must("dismatch check o.omn -f json")?.stdout.contains("A bed."));
    Ok(())
}
