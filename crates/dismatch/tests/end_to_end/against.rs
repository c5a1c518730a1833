//! `check --against`

use crate::common::{Outcome, Scratch};

fn ontologies(mine: &str, theirs: &str) -> std::io::Result<Scratch> {
    let file = |name: &str, frames: &str| {
        format!(
            "Prefix: : <http://e.org/{name}#>\nPrefix: up: <http://up.org/>\nOntology: <http://e.org/{name}>\n{frames}"
        )
    };
    Scratch::with(&[("mine.omn", &file("mine", mine)), ("theirs.omn", &file("theirs", theirs))])
}

/// Each pair as the short names of the user's class and the other, sorted.
fn pairs(scratch: &Scratch, arguments: &str) -> Result<Vec<String>, Box<dyn std::error::Error>> {
    let report =
        scratch.run(&format!("dismatch check mine.omn --against theirs.omn -f json {arguments}"))?.json()?;
    let short = |class: &serde_json::Value| {
        class["iri"].as_str().and_then(|iri| iri.rsplit('#').next()).map(String::from)
    };
    let each = report["findings"].as_array().into_iter().flatten().map(|finding| {
        finding["classes"].as_array().into_iter().flatten().filter_map(short).collect::<Vec<_>>().join("=")
    });
    let mut pairs: Vec<_> = each.collect();
    pairs.sort();
    Ok(pairs)
}

#[test]
fn only_pairs_across_are_reported_and_a_class_has_one_partner() -> Outcome {
    let scratch = ontologies(
        r#"Class: A Annotations: rdfs:label "gill raker" SubClassOf: Organ Class: A2 Annotations: rdfs:label "raker of gills"
           Class: Left_fin SubClassOf: Organ Class: X EquivalentTo: r some Y Class: Z EquivalentTo: r some Y"#,
        "Class: Gill_Raker SubClassOf: Body_Part Class: Right_fin SubClassOf: Body_Part Class: Scale Class: Scales",
    )?;
    assert_eq!(pairs(&scratch, "")?, ["A=Gill_Raker"]);
    assert_eq!(pairs(&scratch, "--severity duplicate-name=off")?, ["A=Gill_Raker"]);
    assert_eq!(pairs(&scratch, "--severity unifiable-classes=off")?, ["A=Gill_Raker"]);
    assert_eq!(scratch.run("dismatch check mine.omn --against mine.omn")?.code, Some(2));
    Ok(())
}

#[test]
fn the_weaker_pair_gives_way_where_classes_would_collapse_or_be_empty() -> Outcome {
    let mine = "Class: Notochord Class: Primary_pith_sheath SubClassOf: Notochord";
    for theirs in [
        "Class: Notochord SubClassOf: Primary_pith_sheathing",
        "Class: Notochord DisjointWith: Primary_pith_sheathing",
    ] {
        assert_eq!(pairs(&ontologies(mine, theirs)?, "")?, ["Notochord=Notochord"], "{theirs}");
    }
    let agreeing = "Class: Primary_pith_sheathing SubClassOf: Notochord";
    assert_eq!(pairs(&ontologies(mine, agreeing)?, "")?.len(), 2);
    Ok(())
}

#[test]
fn constraints_forbid_and_demand_pairs() -> Outcome {
    let scratch =
        ontologies("Class: Tarn SubClassOf: Lake Class: Fell", "Class: Tarns SubClassOf: Bog Class: Hill")?;
    assert_eq!(pairs(&scratch, "")?, ["Tarn=Tarns"]);
    scratch.write("c.txt", "Tarn NotSubClassOf Bog\nFell EquivalentTo Hill")?;
    assert_eq!(pairs(&scratch, "--constraints c.txt")?, ["Fell=Hill"]);
    Ok(())
}

#[test]
fn agreed_pairs_support_their_neighbours() -> Outcome {
    let mine = "Class: Outer_stem_cortex_layer SubClassOf: part_of some Shoot";
    let with_whole = |whole| {
        ontologies(mine, &format!("Class: Shoot Class: Outer_cortex_layer_cells SubClassOf: in some {whole}"))
    };
    assert_eq!(pairs(&with_whole("Shoot")?, "")?.len(), 2);
    assert_eq!(pairs(&with_whole("Adrenal")?, "")?, ["Shoot=Shoot"]);
    Ok(())
}

#[test]
fn defined_classes_unify_through_agreed_pairs_and_through_expressions() -> Outcome {
    let mine = "Class: Case EquivalentTo: Patient and up:has some Injury";
    let all = ["Case=Casualty", "Injury=Injury", "Patient=Patient"];
    assert_eq!(pairs(&ontologies(mine, &mine.replace("Case", "Casualty"))?, "")?, all);
    let with_own_property = mine.replace("up:has", "has");
    assert_eq!(
        pairs(&ontologies(&with_own_property, &with_own_property.replace("Case", "Casualty"))?, "")?,
        all
    );
    let scratch = ontologies(
        "Class: Case EquivalentTo: up:Patient and up:has some Head_injury Class: Head_injury SubClassOf: up:Injury",
        "Class: Casualty EquivalentTo: up:Patient and up:has some (up:Injury and up:site some up:Head)",
    )?;
    assert_eq!(pairs(&scratch, "")?, ["Case=Casualty"]);
    assert_eq!(scratch.run("dismatch check mine.omn --against theirs.omn --max-steps 1")?.code, Some(3));
    Ok(())
}

#[test]
fn each_other_ontology_gives_a_partner_and_the_output_can_be_adopted_whole() -> Outcome {
    let scratch = ontologies("Class: Tarn", "Class: Tarns")?;
    scratch.write("third.omn", "Class: <http://third.org/o#tarn>")?;
    assert_eq!(pairs(&scratch, "--against third.omn")?, ["Tarn=Tarns", "Tarn=tarn"]);
    scratch.must("dismatch check mine.omn --against theirs.omn --against third.omn -o links.ofn")?;
    let closure =
        scratch.must("dismatch classify mine.omn theirs.omn third.omn links.ofn -f closure")?.stdout;
    assert_eq!(closure.lines().count(), 6, "{closure}");
    Ok(())
}

#[test]
fn a_rejected_pair_frees_its_class_and_outlasts_a_plain_check() -> Outcome {
    let scratch = ontologies("Class: Gill_raker_bud", "Class: Gill_Raker_Bud Class: Gill_raker_buds")?;
    let first = pairs(&scratch, "")?;
    scratch.must("dismatch check mine.omn --against theirs.omn --update-baseline")?;
    let name = "dismatch-baseline.json";
    scratch.write(name, &scratch.read(name)?.replace("\"known\"", "\"rejected\""))?;
    scratch.must("dismatch check mine.omn --update-baseline")?;
    let second = pairs(&scratch, "")?;
    assert!(first.len() == 1 && second.len() == 1 && first != second, "{first:?} {second:?}");
    Ok(())
}

#[test]
fn a_listed_pair_may_join_two_hierarchies() -> Outcome {
    let scratch = ontologies(
        "Class: Fell SubClassOf: Landform Class: Tarn",
        "Class: Hill SubClassOf: Place Class: Tarns",
    )?;
    scratch.write("p.tsv", "Fell\tHill")?;
    assert_eq!(pairs(&scratch, "--pairs p.tsv")?, ["Fell=Hill"]);
    Ok(())
}

#[test]
fn since_reports_only_the_classes_that_a_change_repeats() -> Outcome {
    let scratch = ontologies("Class: Tarn", "Class: Tarns Class: Gill_raker")?;
    scratch
        .must("git init -q; git add mine.omn; git commit -qm first; echo ' Class: GillRaker' >>mine.omn")?;
    assert_eq!(pairs(&scratch, "--since HEAD")?, ["GillRaker=Gill_raker"]);
    Ok(())
}

#[test]
fn any_choice_can_be_adopted_whole() -> Outcome {
    let words = ["alder", "birch", "cedar", "damson", "gorse", "hazel", "juniper", "kapok", "larch"];
    let mut rng = fastrand::Rng::with_seed(7);
    let mut joined = 0;
    for _ in 0..12 {
        let mut frames = || {
            let mut order = words;
            rng.shuffle(&mut order);
            let each = (1..order.len()).map(|at| match (order[at], order[rng.usize(..at)], rng.u8(..6)) {
                (class, other, 0) => format!("Class: {class} DisjointWith: {other}\n"),
                (class, other, 1) => format!("Class: {class} EquivalentTo: up:r some {other}\n"),
                (class, other, _) => format!("Class: {class} SubClassOf: {other}\n"),
            });
            each.collect::<String>()
        };
        let scratch = ontologies(&frames(), &frames())?;
        scratch.must("dismatch check mine.omn --against theirs.omn --fail-on off -o links.ofn")?;
        let closure =
            |more| scratch.must(&format!("dismatch classify mine.omn theirs.omn {more} -f closure"));
        let before = closure("")?.stdout;
        let after = closure("links.ofn")?.stdout;
        let is_equivalent = |closure: &str, a, b| {
            [(a, b), (b, a)].iter().all(|(a, b)| closure.contains(&format!("{a}\t{b}\n")))
        };
        for (line, (a, b)) in after.lines().filter_map(|line| Some((line, line.split_once('\t')?))) {
            let is_new = is_equivalent(&after, a, b) && !is_equivalent(&before, a, b);
            assert!(!is_new || a.contains("mine") != b.contains("mine"), "{line}");
            assert!(!b.ends_with("Nothing") || before.contains(line), "{line}");
            joined += usize::from(is_new);
        }
    }
    assert!(joined > 80, "{joined}");
    Ok(())
}

#[test]
fn a_subclass_constraint_demands_no_pair() -> Outcome {
    let scratch = ontologies("Class: Dog SubClassOf: Pet", "Class: Dogs SubClassOf: Animal")?;
    scratch.write("c.txt", "Dog SubClassOf Animal")?;
    assert_eq!(pairs(&scratch, "--constraints c.txt")?, ["Dog=Dogs"]);
    scratch.write("c.txt", "Animal SubClassOf Dog")?;
    assert!(!pairs(&scratch, "--constraints c.txt")?.contains(&"Dog=Animal".to_owned()));
    Ok(())
}

#[test]
fn a_further_ontology_changes_no_match_with_the_first() -> Outcome {
    let scratch = ontologies(
        r#"Class: M Annotations: rdfs:label "myocardial infarction",
           <http://www.geneontology.org/formats/oboInOwl#hasExactSynonym> "heart attack""#,
        r#"Class: T Annotations: rdfs:label "heart attack""#,
    )?;
    scratch.write("third.omn", r#"Class: <http://third.org/o#U> Annotations: rdfs:label "heart attack""#)?;
    let first_score = |more: &str| -> Result<_, Box<dyn std::error::Error>> {
        let run = scratch.run(&format!("dismatch check mine.omn --against theirs.omn {more} -f json"))?;
        Ok(run.json()?["findings"][0]["score"].as_f64().ok_or("no finding")?)
    };
    assert_eq!(pairs(&scratch, "--against third.omn")?, ["M=T", "M=U"]);
    assert_eq!(first_score("")?, first_score("--against third.omn")?);
    Ok(())
}

#[test]
fn what_could_not_be_compared_or_chosen_is_said() -> Outcome {
    let said = |mine, theirs| -> std::io::Result<String> {
        Ok(ontologies(mine, theirs)?.run("dismatch check mine.omn --against theirs.omn 2>&1")?.stdout)
    };
    let emptied = said(
        "Class: Tarn SubClassOf: up:Lake, up:Place",
        "Class: Tarns Class: up:Lake DisjointWith: up:Place",
    )?;
    assert!(
        emptied.contains("unsatisfiable when the ontologies are read together were not compared: 'Tarn'"),
        "{emptied}"
    );
    let refused = said("Class: Tarn SubClassOf: up:Lake", "Class: Tarns DisjointWith: up:Lake")?;
    assert!(refused.contains("merge two classes of one ontology, not shown: 1"), "{refused}");
    Ok(())
}

#[test]
fn a_label_in_a_further_language_matches_only_that_language() -> Outcome {
    let mine = r#"Class: M Annotations: rdfs:label "poison"@en, rdfs:label "Gift"@de"#;
    let with_label = |label| ontologies(mine, &format!("Class: T Annotations: rdfs:label {label}"));
    assert_eq!(pairs(&with_label(r#""Gift"@de"#)?, "")?, ["M=T"]);
    assert_eq!(pairs(&with_label(r#""gift"@en"#)?, "")?, [""; 0]);
    Ok(())
}

#[test]
fn a_shared_citation_is_no_evidence_and_a_shared_identifier_is() -> Outcome {
    let sharing = |reference: &str| {
        let annotation =
            format!(r#"Annotations: <http://www.geneontology.org/formats/oboInOwl#hasDbXref> "{reference}""#);
        pairs(&ontologies(&format!("Class: Liver {annotation}"), &format!("Class: Hepar {annotation}"))?, "")
    };
    for citation in ["PMID:12345", "doi:10.1000/182", "https://doi.org/10.1000/182", "ISBN:0198506732"] {
        assert_eq!(sharing(citation)?, [""; 0], "{citation}");
    }
    assert_eq!(sharing("FMA:7197")?, ["Liver=Hepar"]);
    Ok(())
}

#[test]
fn an_accepted_pair_is_never_displaced() -> Outcome {
    let scratch = ontologies("Class: Gill_raker_bud", "Class: Gill_raker_buds")?;
    scratch.must("dismatch check mine.omn --against theirs.omn --update-baseline")?;
    scratch.must("sed -i.old 's/\"known\"/\"accepted\"/' dismatch-baseline.json; echo ' Class: Gill_Raker_Bud' >>theirs.omn")?;
    assert_eq!(pairs(&scratch, "")?, [""; 0]);
    scratch.must("rm dismatch-baseline.json")?;
    assert_eq!(pairs(&scratch, "")?, ["Gill_raker_bud=Gill_Raker_Bud"]);
    Ok(())
}
