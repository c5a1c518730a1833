//! `dismatch lookup`

use serde_json::Value;

use crate::common::{Outcome, Scratch, items, text};

type Answer = Result<Value, Box<dyn std::error::Error>>;

const BOATS: &str = r#"ontology: ex

[Term]
id: EX:1
name: boat part
disjoint_from: EX:2

[Term]
id: EX:2
name: animal part

[Term]
id: EX:3
name: tiller
def: "A lever that turns the rudder by hand." []
synonym: "helm bar" EXACT []
synonym: "wheel" RELATED []
synonym: "TiL" EXACT []
is_a: EX:1

[Term]
id: EX:4
name: upper forward deck rail
is_a: EX:1

[Term]
id: EX:5
name: obsolete steering stick
is_obsolete: true
replaced_by: EX:3

[Term]
id: EX:6
name: obsolete figurehead
is_obsolete: true
"#;

const CYSTS: &str =
    "Class: Liver SubClassOf: Organ Class: Lung SubClassOf: Organ Class: Gill SubClassOf: Organ
    Class: Gill_arch SubClassOf: Gill Class: Cyst SubClassOf: Lesion
    Class: Cyst_of_liver EquivalentTo: Cyst and site some Liver
    Class: Cyst_of_lung EquivalentTo: Cyst and site some Lung
    Class: Branchial_trouble EquivalentTo: Lesion and site some Gill
    Class: Orrin_bubble SubClassOf: Cyst, site some Gill_arch
    Class: Fin_injury SubClassOf: Injury Class: Fin
    Class: Case_7 EquivalentTo: Patient and finding some Fin_injury";

fn scratch() -> std::io::Result<Scratch> {
    Scratch::with(&[("boats.obo", BOATS), ("cysts.omn", CYSTS)])
}

fn answers(scratch: &Scratch, arguments: &str) -> Answer {
    let run = scratch.run(&format!("dismatch lookup -f json {arguments}"))?;
    let terms = run.json().map_err(|_| run.stderr)?["terms"].take();
    let exists = items(&terms).any(|term| term["verdict"] == "exists");
    assert_eq!(run.code, Some(i32::from(exists)), "{arguments}");
    Ok(terms)
}

fn answer(arguments: &str) -> Answer {
    Ok(answers(&scratch()?, arguments)?[0].take())
}

fn verdict_and_match(term: &Value) -> String {
    format!("{} {}", text(&term["verdict"]), text(&term["matches"][0]["class"]["label"]))
}

fn labels(classes: &Value) -> Vec<&str> {
    items(classes).map(|class| text(&class["label"])).collect()
}

#[test]
fn a_name_an_id_or_a_replaced_name_exists_and_a_contrast_does_not() -> Outcome {
    for name in
        ["Tillers", "'bar of the helm'", "EX:3", "'steering sticks'", "TiL", "rudder-lever --synonym tiller"]
    {
        assert_eq!(verdict_and_match(&answer(&format!("{name} boats.obo"))?), "exists tiller", "{name}");
    }
    assert_eq!(verdict_and_match(&answer("TIL boats.obo")?), "similar tiller");
    for name in ["lower forward deck rail", "upper forward deck rail 2", "upper forward rail deck"] {
        let term = answer(&format!("'{name}' boats.obo"))?;
        assert!(term["verdict"] != "exists" && term["matches"][0]["class"]["curie"] == "EX:4", "{term}");
    }
    assert_eq!(verdict_and_match(&answer("anchor boats.obo")?), "new ");
    Ok(())
}

#[test]
fn an_obsolete_namesake_without_a_replacement_is_shown() -> Outcome {
    let term = answer("figurehead boats.obo")?;
    assert_eq!((text(&term["verdict"]), labels(&term["obsolete"])), ("similar", vec!["obsolete figurehead"]));
    Ok(())
}

#[test]
fn a_text_finds_a_class_and_a_disjoint_parent_counts_against_a_namesake() -> Outcome {
    let by_text = answer("Pinne boats.obo --text 'A lever that turns the rudder by hand.'")?;
    assert_eq!(verdict_and_match(&by_text), "exists tiller");
    let apart = answer("tiller boats.obo --parent 'animal part'")?;
    assert_eq!(verdict_and_match(&apart), "similar tiller");
    assert!(apart["matches"][0]["evidence"].to_string().contains("unsatisfiable"));
    let impossible = answer("fin boats.obo --parent EX:1 --parent 'animal part (EX:2)'")?;
    assert!(text(&impossible["problems"][0]).contains("unsatisfiable"), "{impossible}");
    Ok(())
}

#[test]
fn vocabularies_lend_names_and_other_ontologies_are_searched_too() -> Outcome {
    let scratch = scratch()?;
    scratch.write("sea.obo", "[Term]\nid: SEA:1\nname: tiller\nsynonym: \"whipstaff\" EXACT []\n\n[Term]\nid: SEA:2\nname: anchor\n")?;
    assert_eq!(answers(&scratch, "whipstaff boats.obo")?[0]["verdict"], "new");
    assert_eq!(
        verdict_and_match(&answers(&scratch, "whipstaff boats.obo --vocabulary sea.obo")?[0]),
        "exists tiller"
    );
    assert_eq!(answers(&scratch, "anchor boats.obo --vocabulary sea.obo")?[0]["verdict"], "new");
    let elsewhere = &answers(&scratch, "anchor boats.obo --against sea.obo")?[0];
    assert!(elsewhere["verdict"] == "exists" && elsewhere["matches"][0]["class"]["foreign"] == true);
    Ok(())
}

#[test]
fn a_new_term_gets_its_likely_definition_and_its_place() -> Outcome {
    let term = answer("'cyst of gill' cysts.omn")?;
    assert_ne!(term["verdict"], "exists");
    assert_eq!(term["definition"]["manchester"], "Cyst and site some Gill");
    assert_eq!(labels(&term["parents"]), ["Branchial_trouble", "Cyst"]);
    assert_eq!(labels(&term["subclasses"]), ["Orrin_bubble"]);
    Ok(())
}

#[test]
fn a_given_definition_is_classified_and_unified_under_the_constraints() -> Outcome {
    let equivalent = answer("x cysts.omn --definition 'Lesion and Cyst and site some Lung'")?;
    assert_eq!(verdict_and_match(&equivalent), "exists Cyst_of_lung");
    let placed = answer("x cysts.omn --definition 'Cyst and site some Organ' --parent Injury")?;
    assert_eq!(labels(&placed["subclasses"]), ["Cyst_of_liver", "Cyst_of_lung", "Orrin_bubble"]);
    assert_eq!(placed["problems"][0], "the definition does not imply the parent 'Injury'");

    let scratch = scratch()?;
    let asked = "casualty cysts.omn --definition 'Patient and finding some (Injury and site some Fin)'";
    let suggested = |arguments: &str| -> Answer {
        let terms = answers(&scratch, arguments)?;
        let found = items(&terms[0]["matches"]).find(|found| found["class"]["label"] == "Case_7");
        Ok(found.map_or(Value::Null, |found| found["suggestion"]["definitions"][0]["manchester"].clone()))
    };
    assert_eq!(suggested(asked)?, "Injury and site some Fin");
    assert_eq!(suggested(&asked.replace("casualty", "Case_7"))?, "Injury and site some Fin");
    scratch.write("never.txt", "Fin_injury NotSubClassOf site some Fin")?;
    assert_eq!(suggested(&format!("{asked} --constraints never.txt"))?, Value::Null);
    Ok(())
}

#[test]
fn rows_are_compared_with_each_other_and_may_be_each_others_parents() -> Outcome {
    let scratch = scratch()?;
    scratch.write("terms.csv", "Label,Parent\nkeel bolt,boat part\nlong keel bolt,keel bolt\nbolt of the keel,EX:1 ! boat part\noar,nonesuch\n")?;
    let terms = answers(&scratch, "--terms terms.csv boats.obo")?;
    let repeated: Vec<_> = items(&terms).map(|term| term["repeats"]["index"].as_u64()).collect();
    assert_eq!(repeated, [None, None, Some(0), None]);
    assert_eq!(labels(&terms[1]["parents"]), ["keel bolt"]);
    assert!(
        text(&terms[3]["problems"][0]).starts_with("terms.csv:5: row 5, column B ('Parent'): unknown class")
    );
    Ok(())
}

#[test]
fn a_term_gets_the_same_matches_alone_and_among_others() -> Outcome {
    let scratch = scratch()?;
    scratch.write("terms.txt", "deck\ndeck lamp\nlower deck rail\ndeck rail\nrail\n")?;
    let among_others = answers(&scratch, "--terms terms.txt boats.obo")?;
    assert_eq!(among_others[3]["matches"], answers(&scratch, "'deck rail' boats.obo")?[0]["matches"]);
    Ok(())
}

#[test]
fn a_table_gives_one_result_however_a_spreadsheet_saves_it() -> Outcome {
    let scratch = scratch()?;
    let utf_16: Vec<_> = "\u{feff}Label\tParent\r\ntiller\tboat part\r\nöse, small\tboat part\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        &b"Parent,Term name\nboat part,tiller\nboat part,\"\xf6se, small\"\n"[..],
        "sep=;\nRequests, May;;\n;;\nID;LABEL;Parent\n1;tiller;boat part\n;;\n\n2;öse, small;boat part\n"
            .as_bytes(),
        "Id\tName\tUp\nID\tLABEL\tSC %\n\ttiller\tboat part\nEX:9\töse, small\tEX:1\n".as_bytes(),
        &utf_16,
    ] {
        std::fs::write(scratch.0.path().join("terms"), bytes)?;
        let terms = answers(&scratch, "--terms terms boats.obo")?;
        assert_eq!(labels(&terms), ["tiller", "öse, small"]);
        assert_eq!(labels(&terms[1]["parents"]), ["boat part"]);
    }
    scratch.write("terms", "# wanted\ntiller\n\nöse, small\nname, given\nname\n")?;
    assert_eq!(
        labels(&answers(&scratch, "--terms terms boats.obo")?),
        ["tiller", "öse, small", "name, given", "name"]
    );
    Ok(())
}

#[test]
fn a_template_gives_definitions_and_keeps_its_columns() -> Outcome {
    let scratch = scratch()?;
    scratch.write(
        "terms.csv",
        "Label,Kind,Where,Note\nLABEL,EC %,EC site some %,\n-1 bleb,Cyst,Liver,\"a\nb\"\n",
    )?;
    let table = scratch.run("dismatch lookup --terms terms.csv cysts.omn -f tsv")?.stdout;
    let start = "Label\tKind\tWhere\tNote\tverdict\tmatch\t";
    assert!(table.starts_with(start) && table.contains("\nLABEL\tEC %\tEC site some %\t\t\t"), "{table}");
    assert!(
        table.contains("\n-1 bleb\tCyst\tLiver\t\"a\nb\"\texists\t")
            && table.contains("\tCyst_of_liver\t1.00\t"),
        "{table}"
    );
    Ok(())
}

#[test]
fn text_from_the_ontology_stays_text() -> Outcome {
    let scratch = Scratch::with(&[(
        "o.obo",
        "[Term]\nid: EX:1\nname: =keel \u{1b}[31m\nsynonym: \"keel\" EXACT []\n",
    )])?;
    assert!(scratch.run("dismatch lookup keel o.obo -f tsv")?.stdout.contains("\t'=keel  [31m\t"));
    assert!(scratch.run("dismatch lookup keel o.obo")?.stdout.contains("'=keel  [31m'"));
    Ok(())
}

#[test]
fn bad_input_names_its_cause_and_no_input_is_written_over() -> Outcome {
    let scratch = scratch()?;
    scratch.write("headless.csv", "Wish;Parent\noar;boat part\n")?;
    scratch.write("open.csv", "label,text\noar,\"never closed\nsail,x\n")?;
    scratch.write("empty.csv", "label\n\n")?;
    scratch.write("terms.tsv", "oar\n")?;
    for (arguments, cause) in [
        ("' ' boats.obo", "the label is empty"),
        ("boats.obo cysts.omn", "stands where the label should"),
        ("oar boats.obo --parent 'boat prat'", "the nearest are 'boat part'"),
        ("oar cysts.omn --definition 'Cyst and site only Gill'", "outside EL"),
        ("--terms headless.csv boats.obo", "headless.csv:1: this table has no column of labels"),
        ("--terms open.csv boats.obo", "row 2, column B: the quote"),
        ("--terms empty.csv boats.obo", "no term to look up"),
        ("--terms boats.obo cysts.omn", "is an ontology"),
        ("--terms terms.tsv boats.obo -o terms.tsv", "will not be written over"),
    ] {
        let run = scratch.run(&format!("dismatch lookup {arguments}"))?;
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
    assert_eq!(scratch.run("dismatch lookup oar boats.obo --timeout 0")?.code, Some(3));
    Ok(())
}
