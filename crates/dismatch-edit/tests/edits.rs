//! What single edits look like, byte for byte.

#[expect(dead_code, reason = "the texts are compared, and not read again")]
mod common;

use common::{Outcome, fixed};
use dismatch_check::Rule;

fn edited(text: &str, rule: Rule) -> Outcome<String> {
    let result = fixed(text.as_bytes(), |finding| finding.rule == rule)?;
    result
        .refused
        .into_iter()
        .next()
        .map_or_else(|| Ok(String::from_utf8(result.bytes)?), |reason| Err(reason.into()))
}

#[test]
fn a_merge_follows_obo_practice() -> Outcome<()> {
    let before = "format-version: 1.2\n
[Term]\nid: X:1\nname: depot\ndef: \"Old.\" []\nsynonym: \"store\" EXACT []\nxref: W:1\nis_a: X:3 ! building\n
[Term]\nid: X:2\nname: store\ndef: \"New.\" []\nis_a: X:3 ! building\n
[Term]\nid: X:3\nname: building\n
[Term]\nid: X:4\nname: silo\nis_a: X:1 ! depot\nis_a: X:2 ! store\n
[Term]\nid: X:5\nname: barn\nis_a: X:2 ! store\n";
    let after = "format-version: 1.2\n
[Term]\nid: X:1\nname: obsolete depot\ndef: \"Old.\" []\nis_obsolete: true\nreplaced_by: X:2\n
[Term]\nid: X:2\nname: store\ndef: \"New.\" []\nsynonym: \"depot\" EXACT []\nxref: W:1\nis_a: X:3 ! building\n
[Term]\nid: X:3\nname: building\n
[Term]\nid: X:4\nname: silo\nis_a: X:2 ! store\n
[Term]\nid: X:5\nname: barn\nis_a: X:2 ! store\n";
    assert_eq!(edited(before, Rule::DuplicateName)?, after);
    Ok(())
}

#[test]
fn an_item_leaves_its_list_as_if_it_had_never_been_there() -> Outcome<()> {
    for (before, after) in [
        ("SubClassOf: B, C", "SubClassOf: B"),
        ("SubClassOf: C, B", "SubClassOf: B"),
        ("SubClassOf:\n  B,\n  C,\n  D", "SubClassOf:\n  B,\n  D"),
        ("SubClassOf: B, # near\n C", "SubClassOf: B # near\n "),
        ("\n  SubClassOf: C\n  SubClassOf: B", "\n  SubClassOf: B"),
        ("SubClassOf: B, B", "SubClassOf: B"),
    ] {
        let text = |middle| format!("Class: B SubClassOf: C\nClass: A {middle}\nClass: Z\n");
        assert_eq!(edited(&text(before), Rule::RedundantSubclassAxiom)?, text(after));
    }
    Ok(())
}

#[test]
fn a_conjunction_of_one_is_no_conjunction() -> Outcome<()> {
    let text = |filler| {
        format!(
            "Prefix(:=<x:>) Ontology(SubClassOf(:B ObjectSomeValuesFrom(:s :C)) EquivalentClasses(:A ObjectSomeValuesFrom(:r {filler})))"
        )
    };
    assert_eq!(
        edited(&text("ObjectIntersectionOf(:B ObjectSomeValuesFrom(:s :C))"), Rule::RedundantConjunct)?,
        text(":B")
    );
    Ok(())
}

#[test]
fn encodings_and_line_ends_stay() -> Outcome<()> {
    let text = |parents| format!("# Öl\nClass: B SubClassOf: C\nClass: A SubClassOf: {parents}\n");
    let encodings: [fn(String) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.replace('\n', "\r").into(),
    ];
    for encode in encodings {
        assert_eq!(fixed(&encode(text("B, C")), |_| true)?.bytes, encode(text("B")));
    }
    Ok(())
}

#[test]
fn what_cannot_be_done_safely_is_left_and_the_rest_is_done() -> Outcome<()> {
    let text =
        "Class: A Annotations: rdfs:label \"twin\" DisjointWith: B Class: B Annotations: rdfs:label \"twin\"
        Class: D SubClassOf: E, F Class: E SubClassOf: F";
    let result = fixed(text.as_bytes(), |_| true)?;
    assert_eq!((String::from_utf8(result.bytes)?, result.refused.len()), (text.replace("E, F", "E"), 1));
    let krss = "(define-primitive-concept A B) (define-primitive-concept A C) (define-primitive-concept B C)";
    assert!(fixed(krss.as_bytes(), |_| true)?.refused[0].contains("only OBO, functional syntax"));
    Ok(())
}

#[test]
fn unions_are_told_apart() -> Outcome<()> {
    let text = |first| {
        format!("Class: B SubClassOf: r some (C or D) Class: A SubClassOf: B, {first}r some (C or E)")
    };
    assert_eq!(edited(&text("r some (C or D), "), Rule::RedundantSubclassAxiom)?, text(""));
    Ok(())
}
