//! Which names and identifiers mean a duplicate, and how loudly that is said.

use crate::common::{Outcome, Scratch};

const PREFIXES: &str = "Prefix: oio: <http://www.geneontology.org/formats/oboInOwl#>
    Prefix: obo: <http://purl.obolibrary.org/obo/>\n";

/// Each finding as its severity and rule.
fn found(frames: &str, arguments: &str) -> Result<Vec<String>, Box<dyn std::error::Error>> {
    let scratch = Scratch::with(&[("o.omn", &format!("{PREFIXES}{frames}"))])?;
    let run = scratch.run(&format!("dismatch check o.omn -f json {arguments}"))?;
    let each = run.of_findings("severity")?.into_iter().zip(run.of_findings("rule")?);
    Ok(each.map(|(severity, rule)| format!("{severity} {rule}")).collect())
}

fn class(id: &str, label: &str, rest: &str) -> String {
    format!("Class: {id} Annotations: rdfs:label \"{label}\" {rest}\n")
}

fn siblings(a: &str, b: &str) -> String {
    class("A", a, "SubClassOf: P") + &class("B", b, "SubClassOf: P")
}

#[test]
fn one_pair_is_one_finding_and_either_id_suppresses_it() -> Outcome {
    let scratch = Scratch::with(&[("o.omn", &siblings("plum jam", "Plum-jams"))])?;
    let report = scratch.must("dismatch check o.omn -f json")?.json()?;
    assert_eq!(report["findings"].as_array().map(Vec::len), Some(1));
    assert_eq!(report["findings"][0]["rule"], "duplicate-name");
    assert!(report["findings"][0]["suggestions"][0]["definitions"][0]["axiom"].is_string());
    for off in ["duplicate-name", "unifiable-classes"] {
        let only = format!("dismatch check o.omn --severity {off}=off --fail-on warning");
        assert_eq!(scratch.run(&only)?.code, Some(1));
        scratch.must(&format!("{only} --baseline {off}.json --update-baseline"))?;
        scratch.must(&format!("dismatch check o.omn --fail-on warning --baseline {off}.json"))?;
    }
    Ok(())
}

#[test]
fn variants_count_however_many_there_are_and_whether_or_not_they_are_defined() -> Outcome {
    let twins = (0..20).map(|n| {
        let defined = |id: &str, label: String| {
            class(&format!("{id}{n}"), &label, &format!("EquivalentTo: P and {id}r some F{n}"))
        };
        defined("A", format!("zone {n} pith cell")) + &defined("B", format!("pith cells of zone {n}"))
    });
    assert_eq!(found(&twins.collect::<String>(), "")?, ["warning duplicate-name"; 20]);
    Ok(())
}

#[test]
fn a_constraint_or_an_axiom_settles_a_variant_and_not_the_very_same_label() -> Outcome {
    for (label, expected) in [("plum jams", 0), ("plum jam", 1)] {
        let scratch =
            Scratch::with(&[("o.omn", &siblings("plum jam", label)), ("c.txt", "A NotEquivalentTo B")])?;
        assert_eq!(
            scratch.run("dismatch check o.omn --constraints c.txt -f json")?.of_findings("id")?.len(),
            expected
        );
        assert_eq!(found(&(siblings("plum jam", label) + "Class: A EquivalentTo: B"), "")?.len(), expected);
    }
    Ok(())
}

#[test]
fn one_word_for_two_kinds_of_thing_is_info_unless_it_labels_two_own_classes() -> Outcome {
    let own = "obo:EX_1";
    let base = "--base-iri http://purl.obolibrary.org/obo/EX_";
    let phenotype = class(own, "sterile", "SubClassOf: Phenotype and has some obo:Q_1")
        + &class("obo:Q_1", "sterile", "");
    let abbreviated = class("A", "low tide", ", oio:hasExactSynonym \"LT\"")
        + &class("B", "left", ", oio:hasExactSynonym \"LT\"");
    let role = class("A", "buffer", "SubClassOf: Entity")
        + &class("B", "buffer role", ", oio:hasExactSynonym \"buffer\" SubClassOf: R")
        + &class("R", "role", "SubClassOf: Entity");
    let disjoint = class(own, "bank", "SubClassOf: Place")
        + &class("obo:Q_1", "bank", "SubClassOf: Firm")
        + "Class: Firm DisjointWith: Place";
    let family = class("A", "benzene", "SubClassOf: B") + &class("B", "benzenes", "");
    for (frames, arguments) in
        [(&phenotype, base), (&abbreviated, ""), (&role, ""), (&disjoint, base), (&family, "")]
    {
        assert_eq!(found(frames, arguments)?, ["info duplicate-name"], "{frames}");
    }
    let unjoined = class(own, "lens", "SubClassOf: Tool") + &class("obo:Q_1", "lens", "SubClassOf: Device");
    for (frames, arguments) in [(&phenotype, ""), (&disjoint, ""), (&unjoined, base)] {
        assert_eq!(found(frames, arguments)?, ["warning duplicate-name"], "{frames}");
    }
    Ok(())
}

#[test]
fn classes_with_one_label_are_told_apart_by_their_curies() -> Outcome {
    let scratch = Scratch::with(&[(
        "o.omn",
        &(PREFIXES.to_owned() + &class("obo:EX_1", "tarn", "") + &class("obo:EX_2", "tarn", "")),
    )])?;
    assert!(scratch.must("dismatch check o.omn")?.stdout.contains("'tarn' (EX:1) and 'tarn' (EX:2) share"));
    Ok(())
}

#[test]
fn identifiers_and_ids_under_two_hosts_are_names() -> Outcome {
    let valued = |property: &str| {
        let value = format!(", {property} \"CAS:1\"");
        class("A", "marlowol", &value) + &class("B", "tessarol", &value)
    };
    assert_eq!(found(&valued("obo:key"), "")?, [""; 0]);
    for (written, option) in
        [("obo:key", "http://purl.obolibrary.org/obo/key"), ("oio:hasDbXref", "oboInOwl:hasDbXref")]
    {
        assert_eq!(
            found(&valued(written), &format!("--identifier-property {option}"))?,
            ["warning duplicate-name"]
        );
    }
    let scratch = Scratch::with(&[
        ("o.omn", "Class: A"),
        ("dismatch.toml", "identifier-properties = ['http://e.org/typo']"),
    ])?;
    assert!(
        scratch
            .must("dismatch check o.omn")?
            .stderr
            .contains("no class has a value of the identifier property")
    );
    let first = class("obo:EX_1", "newt serum", "");
    assert_eq!(
        found(&(first.clone() + "Class: <https://example.org/EX_1>"), "")?,
        ["warning duplicate-name"]
    );
    assert_eq!(found(&(first + &class("<https://example.org/EX_1>", "gravel", "")), "")?, [""; 0]);
    Ok(())
}

#[test]
fn one_text_counts_unless_it_is_boilerplate_or_a_copy() -> Outcome {
    let with_text = |labels: &[&str]| {
        let rest =
            ", obo:IAO_0000115 \"A shallow granite hollow that holds rain water in winter.\" SubClassOf: P";
        labels.iter().enumerate().map(|(n, label)| class(&format!("C{n}"), label, rest)).collect::<String>()
    };
    assert_eq!(found(&with_text(&["rock pan", "weathering basin"]), "")?, ["warning unifiable-classes"]);
    assert_eq!(found(&with_text(&["rock pan", "weathering basin", "gnamma"]), "")?, [""; 0]);
    assert_eq!(found(&with_text(&["granite pan", "basalt pan"]), "")?, ["info duplicate-text"]);
    Ok(())
}

#[test]
fn synonyms_teach_words_and_a_cross_reference_supports_a_pair() -> Outcome {
    let lesson =
        |id, noun| class(id, &format!("lienal {noun}"), &format!(", oio:hasExactSynonym \"spleen {noun}\""));
    let pair = siblings("benign lienal cortex cyst", "benign spleen cortex cyst");
    assert_eq!(found(&pair, "")?, [""; 0]);
    assert_eq!(
        found(&(pair + &lesson("V", "vein") + &lesson("N", "nerve")), "")?,
        ["warning unifiable-classes"]
    );
    let related =
        class("A", "silent mutation", ", oio:hasRelatedSynonym \"synonymous variant\" SubClassOf: P")
            + &class("B", "synonymous variant", "SubClassOf: P");
    let referring = |ids: &str| {
        ids.split(' ')
            .map(|id| format!("Class: {id} Annotations: oio:hasDbXref \"W:7\"\n"))
            .collect::<String>()
    };
    assert_eq!(found(&(related.clone() + &referring("A B")), "")?, ["warning unifiable-classes"]);
    assert_eq!(found(&(related + &referring("A B P")), "")?, [""; 0]);
    Ok(())
}

#[test]
fn a_top_does_not_run_dry_while_classes_have_words_in_common() -> Outcome {
    let words = ["alder", "birch", "cedar", "damson", "gorse", "hazel", "juniper", "kapok"];
    let frames = words.map(|word| class(word, &format!("{word} pith cell wall"), "SubClassOf: P")).concat();
    assert_eq!((found(&frames, "")?.len(), found(&frames, "--top 15")?.len()), (0, 15));
    Ok(())
}

#[test]
fn asserted_equivalences_can_be_reported() -> Outcome {
    assert_eq!(found("Class: A EquivalentTo: B", "--asserted-equivalences allow")?, [""; 0]);
    assert_eq!(
        found("Class: A EquivalentTo: B", "--asserted-equivalences report")?,
        ["error equivalent-classes"]
    );
    Ok(())
}

#[test]
fn a_base_iri_hides_duplicate_properties_only_in_a_file_with_imports_merged_in() -> Outcome {
    let own = class("obo:EX_1", "pump", "")
        + "ObjectProperty: obo:R_1 Annotations: rdfs:label \"in\" ObjectProperty: obo:R_2 Annotations: rdfs:label \"in\"\n";
    let base = "--base-iri http://purl.obolibrary.org/obo/EX_";
    assert_eq!(found(&own, base)?, ["warning duplicate-property"]);
    assert_eq!(found(&(own + &class("obo:Q_1", "cellar", "")), base)?, [""; 0]);
    Ok(())
}
