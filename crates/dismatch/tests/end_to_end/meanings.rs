//! Duplicates that share no spelling, and namesakes that are no duplicates.

use crate::common::{Outcome, Scratch, items, text};

type Pairs = Result<Vec<String>, Box<dyn std::error::Error>>;

const NONE: [&str; 0] = [];

/// The labels of each warning or error.
fn flagged_in(scratch: &Scratch, arguments: &str) -> Pairs {
    let report = scratch.run(&format!("dismatch check -f json {arguments}"))?.json()?;
    let loud = items(&report["findings"]).filter(|finding| finding["severity"] != "info");
    let labels =
        loud.map(|finding| Vec::from_iter(items(&finding["classes"]).map(|class| text(&class["label"]))));
    Ok(labels.map(|labels| labels.join(" = ")).collect())
}

fn flagged(stanzas: &str) -> Pairs {
    flagged_in(&Scratch::with(&[("o.obo", stanzas)])?, "o.obo")
}

fn term(id: &str, label: &str, lines: &str) -> String {
    format!("[Term]\nid: {id}\nname: {label}\n{lines}\n\n")
}

/// The first has these further lines.
fn siblings(a: &str, lines: &str, b: &str) -> String {
    term("EX:1", a, &format!("is_a: EX:0\n{lines}")) + &term("EX:2", b, "is_a: EX:0")
}

fn sea_words() -> String {
    let synonyms =
        "synonym: \"helm bar\" EXACT []\nsynonym: \"steering stick\" EXACT []\nsynonym: \"wheel\" RELATED []";
    term("SEA:1", "tiller", &format!("{synonyms}\nis_a: SEA:2\ndisjoint_from: SEA:2"))
        + &term(
            "SEA:3",
            "head",
            "synonym: \"privy\" EXACT []\nsynonym: \"latrine\" EXACT []\nis_obsolete: true",
        )
}

fn with_sea_words(stanzas: &str, arguments: &str) -> Pairs {
    let scratch = Scratch::with(&[("o.obo", stanzas), ("sea.obo", &sea_words())])?;
    flagged_in(&scratch, &format!("o.obo --vocabulary sea.obo {arguments}"))
}

#[test]
fn a_vocabulary_lends_the_exact_names_of_its_live_classes_and_no_axioms() -> Outcome {
    assert_eq!(with_sea_words(&siblings("helm bars", "", "Tiller"), "")?, ["helm bars = Tiller"]);
    assert_eq!(
        with_sea_words(&siblings("oak tiller", "", "oak helm bar"), "")?,
        ["oak tiller = oak helm bar"]
    );
    assert_eq!(with_sea_words(&siblings("tiller to deck line", "", "deck to helm bar line"), "")?, NONE);
    assert_eq!(with_sea_words(&siblings("helm bar", "", "wheel"), "")?, NONE);
    assert_eq!(with_sea_words(&siblings("privy", "", "latrine"), "")?, NONE);
    Ok(())
}

#[test]
fn more_vocabularies_that_agree_take_nothing_away() -> Outcome {
    let thrice = "--vocabulary sea.obo --vocabulary sea.obo";
    assert_eq!(with_sea_words(&siblings("helm bar", "", "tiller"), thrice)?.len(), 1);
    assert_eq!(with_sea_words(&siblings("oak tiller", "", "oak helm bar"), thrice)?.len(), 1);
    Ok(())
}

#[test]
fn the_evidence_names_the_entry_and_the_configuration_names_the_vocabulary() -> Outcome {
    let scratch = Scratch::with(&[
        ("o.obo", &siblings("helm bar", "", "steering stick")),
        ("sea.obo", &sea_words()),
        ("dismatch.toml", "inputs = [\"o.obo\"]\nvocabularies = [\"sea.obo\"]"),
    ])?;
    let said = scratch.must("mkdir below && cd below && dismatch check")?.stdout;
    assert!(said.contains("both labels are names of 'tiller' (SEA:1) in a vocabulary"), "{said}");
    assert_eq!(scratch.run("dismatch check -o sea.obo -f text")?.code, Some(2));
    let id = scratch.must("dismatch check -f json")?.of_findings("id")?.concat();
    scratch.must(&format!("dismatch fix --finding {id} --keep EX:1"))?;
    assert!(scratch.read("o.obo")?.contains("replaced_by: EX:1"));
    assert_eq!(scratch.read("sea.obo")?, sea_words());
    Ok(())
}

#[test]
fn the_users_own_axioms_and_texts_count_against_a_vocabulary() -> Outcome {
    for lines in ["is_a: EX:2", "relationship: part_of EX:2", "disjoint_from: EX:2"] {
        assert_eq!(with_sea_words(&siblings("helm bar", lines, "tiller"), "")?, NONE, "{lines}");
    }
    let described = term("EX:1", "helm bar", "def: \"A brace that stiffens the wheel house.\" []")
        + &term("EX:2", "tiller", "def: \"A lever for turning a rudder by hand.\" []");
    assert_eq!(with_sea_words(&described, "")?, NONE);
    Ok(())
}

#[test]
fn a_vocabulary_joins_two_ontologies_by_names_and_by_mappings() -> Outcome {
    let words = sea_words() + &term("SEA:4", "bilge", "xref: EX:2\nxref: THEIRS:2");
    let scratch = Scratch::with(&[
        ("o.obo", &siblings("helm bar", "", "sump")),
        ("theirs.obo", &(term("THEIRS:1", "tiller", "is_a: EX:0") + &term("THEIRS:2", "well", "is_a: EX:0"))),
        ("sea.obo", &words),
    ])?;
    assert_eq!(flagged_in(&scratch, "o.obo --against theirs.obo")?, NONE);
    let mut found = flagged_in(&scratch, "o.obo --against theirs.obo --vocabulary sea.obo")?;
    found.sort();
    assert_eq!(found, ["helm bar = tiller", "sump = well"]);
    Ok(())
}

#[test]
fn imports_and_skos_thesauri_are_vocabularies() -> Outcome {
    let pair = siblings("helm bar", "", "steering stick");
    let scratch = Scratch::with(&[
        ("plain.obo", &pair),
        ("importing.obo", &format!("import: sea.obo\n\n{pair}")),
        ("sea.obo", &sea_words().replace("disjoint_from", "comment")),
        (
            "sea.ttl",
            "@prefix s: <http://www.w3.org/2004/02/skos/core#> .
             <http://example.org/c1> a s:Concept ; s:prefLabel \"helm bar\" ; s:altLabel \"steering stick\" .",
        ),
    ])?;
    for arguments in ["importing.obo", "plain.obo --vocabulary sea.ttl"] {
        assert!(
            flagged_in(&scratch, arguments)?.contains(&"helm bar = steering stick".into()),
            "{arguments}"
        );
    }
    Ok(())
}

#[test]
fn a_vocabulary_that_is_missing_or_has_nothing_to_lend_is_named() -> Outcome {
    let scratch =
        Scratch::with(&[("o.obo", &siblings("oar", "", "sail")), ("bare.obo", &term("B:1", "oar", ""))])?;
    let missing = scratch.run("dismatch check o.obo --vocabulary none.obo")?;
    assert!(missing.code == Some(2) && missing.stderr.contains("none.obo"), "{}", missing.stderr);
    let said = scratch.must("dismatch check o.obo --vocabulary bare.obo")?.stderr;
    assert!(said.contains("bare.obo:1: this vocabulary adds nothing"), "{said}");
    Ok(())
}

#[test]
fn a_pair_that_a_vocabulary_shows_is_not_new_since_a_commit_without_that_file() -> Outcome {
    let scratch = Scratch::with(&[("o.obo", &siblings("helm bar", "", "tiller"))])?;
    scratch.must(
        "git init -q && git add . && git -c user.name=t -c user.email=t@example.org commit -qm first",
    )?;
    scratch.write("sea.obo", &sea_words())?;
    assert_eq!(flagged_in(&scratch, "o.obo --vocabulary sea.obo")?.len(), 1);
    assert_eq!(flagged_in(&scratch, "o.obo --vocabulary sea.obo --since HEAD")?, NONE);
    Ok(())
}

#[test]
fn siblings_whose_labels_or_texts_say_the_same_are_a_pair() -> Outcome {
    for (a, lines, b) in [
        ("nephritis", "", "inflamed kidney"),
        ("thickened bark", "", "bark thickening"),
        ("Loom v2", "", "Loom 2.0"),
        ("Marlow syndrome", "", "Marlow"),
        ("gross register tonnage", "", "GRT"),
        ("sacral nerve 2", "", "S2 nerve"),
        ("keelson", "def: \"A timber above the keel. Also called inner keel.\" []", "inner keel"),
        ("rust", "def: \"A sign that is characterized by a browning of iron.\" []", "iron browning"),
    ] {
        assert_eq!(flagged(&siblings(a, lines, b))?, [format!("{a} = {b}")]);
    }
    Ok(())
}

#[test]
fn a_weak_rewording_needs_a_shared_parent() -> Outcome {
    for (a, b) in [("liver disease", "liver"), ("gross register tonnage", "GRT"), ("fluvial", "river")] {
        assert_eq!(flagged(&(term("EX:1", a, "") + &term("EX:2", b, "")))?, NONE, "{a}");
    }
    Ok(())
}

#[test]
fn a_rewording_crosses_branches_only_below_one_root() -> Outcome {
    let branches = |root: &str| {
        let fillers = (10..70)
            .map(|n| term(&format!("EX:{n}"), &format!("sign {n}"), &format!("is_a: EX:{}", 3 + n % 2)));
        fillers.collect::<String>()
            + &term("EX:3", "urinary sign", root)
            + &term("EX:4", "general sign", root)
            + &term("EX:1", "nephritis", "is_a: EX:3")
            + &term("EX:2", "kidney inflammation", "is_a: EX:4")
    };
    assert_eq!(flagged(&branches("is_a: EX:0"))?, ["nephritis = kidney inflammation"]);
    assert_eq!(flagged(&branches(""))?, NONE);
    Ok(())
}

#[test]
fn an_exact_mapping_is_a_warning_as_an_id_or_an_iri_and_another_mapping_is_not() -> Outcome {
    let mapped = |first: &str, second: &str| {
        flagged(&(term("EX:1", "gill rot", first) + &term("EX:2", "Orrin disease", second)))
    };
    let exact = "xref: DO:7 {source=\"EX:equivalentTo\"}";
    let by_iri = "property_value: skos:exactMatch http://purl.obolibrary.org/obo/DO_7";
    assert_eq!(mapped(exact, by_iri)?, ["gill rot = Orrin disease"]);
    assert_eq!(mapped(exact, "xref: DO:7 {source=\"EX:relatedTo\"}")?, NONE);
    assert_eq!(mapped(exact, &format!("{exact}\nequivalent_to: EX:1"))?, NONE);
    Ok(())
}

#[test]
fn a_template_marks_a_cross_reference_as_exact_in_the_column_beside_it() -> Outcome {
    let with_source = |source: &str| {
        let table = format!(
            "Id,Label,Reference,Source\nID,LABEL,A oboInOwl:hasDbXref,>A oboInOwl:source\n\
             EX:1,gill rot,DO:7,EX:equivalentTo\nEX:2,Orrin disease,DO:7,{source}\n"
        );
        flagged_in(&Scratch::with(&[("terms.csv", &table)])?, "terms.csv")
    };
    assert_eq!(with_source("EX:equivalentTo")?, ["gill rot = Orrin disease"]);
    assert_eq!(with_source("EX:relatedTo")?, NONE);
    Ok(())
}

#[test]
fn an_obsolete_filler_stands_for_what_finally_replaced_it() -> Outcome {
    let defined =
        |id, label, filler| term(id, label, &format!("intersection_of: EX:0\nintersection_of: in {filler}"));
    let with_successor = |last: &str| {
        defined("EX:1", "swollen toe", "EX:3")
            + &defined("EX:2", "pedicel edema", "EX:5")
            + &term("EX:3", "toe", "is_obsolete: true\nreplaced_by: EX:4")
            + &term("EX:4", "stalk", &format!("is_obsolete: true\nreplaced_by: {last}"))
    };
    assert_eq!(flagged(&with_successor("EX:5"))?, ["swollen toe = pedicel edema"]);
    assert_eq!(flagged(&with_successor("EX:3"))?, NONE);
    Ok(())
}

#[test]
fn like_names_for_different_things_are_no_warning() -> Outcome {
    let apart = |a, b| term("EX:1", a, "is_a: EX:3") + &term("EX:2", b, "is_a: EX:4");
    for stanzas in [
        apart("recA of strain 5", "RecA of strain 5"),
        siblings("pentanal", "", "pentane"),
        siblings("titania film", "", "titanium film"),
        siblings("tiles", "relationship: has_member EX:2 {all_only=\"true\"}", "tile"),
        siblings("valves", "relationship: has_part EX:5", "valve") + &term("EX:5", "left half", "is_a: EX:2"),
        siblings("Oyster (organism)", "", "Oyster (substance)"),
    ] {
        assert_eq!(flagged(&stanzas)?, NONE, "{stanzas}");
    }
    assert_eq!(flagged(&apart("Cell of strain 5", "cell of strain 5"))?.len(), 1);
    Ok(())
}

#[test]
fn a_class_below_its_foreign_namesake_is_no_warning() -> Outcome {
    let placed = |parent: &str| {
        let stanzas =
            term("EX:1", "hull", &format!("is_a: {parent}")) + &term("SEA:1", "hull", "is_a: SEA:0");
        flagged_in(
            &Scratch::with(&[("o.obo", &stanzas)])?,
            "o.obo --base-iri http://purl.obolibrary.org/obo/EX_",
        )
    };
    assert_eq!(placed("SEA:1")?, NONE);
    assert_eq!(placed("SEA:0")?, ["hull = hull"]);
    Ok(())
}

#[test]
fn one_label_in_disjoint_branches_is_a_warning_unless_that_is_the_habit() -> Outcome {
    let repeated = |count: usize| {
        let each = (0..count).map(|n| {
            let label = format!("sorting {n}");
            term(&format!("EX:1{n}"), &label, "is_a: EX:1") + &term(&format!("EX:2{n}"), &label, "is_a: EX:2")
        });
        flagged(&(term("EX:1", "operation", "disjoint_from: EX:2") + &each.collect::<String>()))
    };
    assert_eq!([repeated(2)?.len(), repeated(6)?.len()], [2, 0]);
    Ok(())
}

#[test]
fn namesakes_take_no_place_in_a_top_and_lookalikes_come_before_children() -> Outcome {
    let stanzas = siblings("main mast", "", "main mast")
        + &term("EX:3", "anchor chain locker hatch", "is_a: EX:0")
        + &term("EX:4", "anchor chain locker hatch cover", "is_a: EX:3")
        + &term("EX:5", "rope ladder rung wedge peg", "is_a: EX:0")
        + &term("EX:6", "rope ladder rung wedge peg hole", "is_a: EX:0");
    let found = flagged_in(&Scratch::with(&[("o.obo", &stanzas)])?, "o.obo --top 1")?;
    assert_eq!(
        found,
        ["main mast = main mast", "rope ladder rung wedge peg = rope ladder rung wedge peg hole"]
    );
    Ok(())
}

#[test]
fn a_name_or_text_past_the_limit_is_named_and_still_compared_whole() -> Outcome {
    let page = "word ".repeat(5000);
    let stanzas = siblings(&page, &format!("def: \"{page}\" []"), &page);
    let run = Scratch::with(&[("o.obo", &stanzas)])?.must("dismatch check o.obo -f json")?;
    assert!(
        run.stderr.contains("o.obo:3: a name of EX_1 is longer than the limit of 5000 bytes"),
        "{}",
        run.stderr
    );
    assert!(run.stderr.contains("In all, 3 names and texts"));
    assert_eq!(run.of_findings("rule")?, ["duplicate-name"]);
    Ok(())
}

#[test]
fn one_number_in_two_forms_is_one_value() -> Outcome {
    let ontology = "Prefix(:=<http://example.org/o#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)
Ontology(<http://example.org/o>
EquivalentClasses(:A ObjectIntersectionOf(:Tablet DataHasValue(:mg \"2.0\"^^xsd:decimal)))
EquivalentClasses(:B ObjectIntersectionOf(:Tablet DataHasValue(:mg \"2\"^^xsd:integer)))
EquivalentClasses(:C ObjectIntersectionOf(:Tablet DataHasValue(:mg \"20\"^^xsd:integer)))
)";
    let scratch = Scratch::with(&[("o.ofn", ontology)])?;
    assert_eq!(flagged_in(&scratch, "o.ofn")?, ["A = B"]);
    Ok(())
}
