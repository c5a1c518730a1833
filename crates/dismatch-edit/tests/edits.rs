//! What single edits look like, byte for byte.

mod common;

use common::{Fixed, Outcome, Project};
use dismatch_check::{Finding, Fix, Rule, SynonymScope};
use dismatch_el::ClassId;
use dismatch_owl::Names;

fn fixed(bytes: &[u8], is_chosen: impl Fn(&Finding) -> bool) -> Outcome<Fixed> {
    let project = Project::new(&[bytes])?;
    let findings = project.findings();
    project.fixed(
        findings.iter().filter(|one| is_chosen(one)).filter_map(|one| project.fixes_for(one)).collect(),
    )
}

/// The new text, or else the first reason for a refusal.
fn text_of(mut result: Fixed) -> Outcome<String> {
    match result.refused.into_iter().next() {
        Some(reason) => Err(reason.into()),
        None => Ok(String::from_utf8(result.files.remove(0))?),
    }
}

fn edited(text: &str, rule: Rule) -> Outcome<String> {
    text_of(fixed(text.as_bytes(), |finding| finding.rule == rule)?)
}

/// Makes one fix about the classes with these names.
fn made<const N: usize>(text: &str, names: [&str; N], fix: impl Fn([ClassId; N]) -> Fix) -> Outcome<Fixed> {
    let project = Project::new(&[text])?;
    let mut known = Names::of(project.session.ontology());
    let classes = names.iter().map(|name| known.class("test", name)).collect::<Result<Vec<_>, _>>()?;
    project.fixed(vec![vec![fix(classes[..].try_into()?)]])
}

/// Merges B into A.
fn merged(text: &str) -> Outcome<Fixed> {
    made(text, ["B", "A"], |[loser, survivor]| Fix::Merge { survivor, loser })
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
[Term]\nid: X:1\nname: obsolete depot\ndef: \"Old.\" []\nsynonym: \"store\" EXACT []\nis_obsolete: true\nreplaced_by: X:2\n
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
        assert_eq!(fixed(&encode(text("B, C")), |_| true)?.files, [encode(text("B"))]);
    }
    Ok(())
}

#[test]
fn what_cannot_be_done_safely_is_left_and_the_rest_is_done() -> Outcome<()> {
    let text =
        "Class: A Annotations: rdfs:label \"twin\" DisjointWith: B Class: B Annotations: rdfs:label \"twin\"
        Class: D SubClassOf: E, F Class: E SubClassOf: F";
    let result = fixed(text.as_bytes(), |_| true)?;
    assert_eq!(result.files, [text.replace("E, F", "E").as_bytes()]);
    assert_eq!((result.made.len(), result.refused.len()), (1, 1));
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

#[test]
fn a_merge_that_needs_a_decision_says_which() -> Outcome<()> {
    for (text, decision) in [
        (
            "Class: A EquivalentTo: P and r some X Class: B EquivalentTo: P and r some Y",
            "which of the two logical",
        ),
        ("Class: B EquivalentTo: A and r some X", "defined by itself"),
        ("Class: A SubClassOf: M Class: M SubClassOf: B", "would become equivalent"),
        (
            "Class: A SubClassOf: P Class: B SubClassOf: Q Class: P DisjointWith: Q",
            "would become unsatisfiable",
        ),
        ("Class: C EquivalentTo: r some A Class: D EquivalentTo: r some B", "would become equivalent"),
        ("Class: B SubClassOf: r some A Class: C EquivalentTo: r some A", "would no longer be below"),
        ("Class: A Class: B Individual: B Types: K", "also used as an individual"),
        ("Class: A Class: B Annotations: owl:deprecated true", "obsolete already"),
    ] {
        let result = merged(text)?;
        assert!(result.refused.concat().contains(decision), "{text}: {:?}", result.refused);
        assert_eq!(result.files, [text.as_bytes()]);
    }
    Ok(())
}

#[test]
fn what_a_merge_removes_is_listed() -> Outcome<()> {
    for (text, listed) in [
        ("Class: B SubClassOf: Annotations: rdfs:comment \"why\" A", "comment \"why\""),
        ("Class: B SubClassOf: part_of some A", "B SubClassOf part_of some A"),
        (
            "Class: P SubClassOf: Q Class: A EquivalentTo: P and r some X Class: B EquivalentTo: P and Q and r some X",
            "Q",
        ),
    ] {
        let result = merged(text)?;
        assert!(
            result.remarks.concat().contains(listed),
            "{text}: {:?} {:?}",
            result.remarks,
            result.refused
        );
    }
    Ok(())
}

#[test]
fn a_merge_in_skos_writes_no_obo_property() -> Outcome<()> {
    let text = "@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:A a owl:Class ; skos:prefLabel \"kettle\"@en .
:B a owl:Class ; skos:prefLabel \"boiler\"@en , \"Kessel\"@de .
";
    let after = text_of(merged(text)?)?;
    for wanted in ["skos:altLabel \"boiler\"@en", "\"Kessel\"@de", "\"obsolete boiler\"@en", "isReplacedBy"] {
        assert!(after.contains(wanted), "{wanted} is not in {after}");
    }
    assert!(!after.contains("obo"), "{after}");
    Ok(())
}

#[test]
fn a_name_is_changed_with_its_sources_and_captions() -> Outcome<()> {
    let text = |name: &str, scope: &str| {
        format!(
            "[Term]\nid: X:1\nname: {name}\nsynonym: \"radix\" {scope} [PMID:1]\n\n[Term]\nid: X:2\nname: taproot\nis_a: X:1 ! {name}\n"
        )
    };
    let before = text("root", "EXACT");
    let rename = |label: &str| made(&before, ["X:1"], |[class]| Fix::Rename { class, label: label.into() });
    assert_eq!(text_of(rename("plant root")?)?, text("plant root", "EXACT"));
    assert!(rename("taproot")?.refused[0].contains("has that name too"));
    let weaken =
        |[class]: [ClassId; 1]| Fix::Weaken { class, synonym: "radix".into(), scope: SynonymScope::Broad };
    assert_eq!(text_of(made(&before, ["X:1"], weaken)?)?, text("root", "BROAD"));
    Ok(())
}

#[test]
fn a_definition_is_tidied_while_its_twin_is_merged() -> Outcome<()> {
    let definition = "intersection_of: X:1\nintersection_of: r X:2\nintersection_of: r X:3\n";
    let text =
        format!("[Term]\nid: X:3\nis_a: X:2\n\n[Term]\nid: X:4\n{definition}\n[Term]\nid: X:5\n{definition}");
    let is_chosen = |finding: &Finding| finding.classes[0].name.iri.ends_with('4');
    let result = fixed(text.as_bytes(), is_chosen)?;
    assert_eq!(result.made.len(), 2, "{:?}", result.refused);
    assert_eq!(text_of(result)?.matches("intersection_of").count(), 2);
    Ok(())
}

#[test]
fn at_least_one_is_removed_like_some() -> Outcome<()> {
    let turtle = "@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :r a owl:ObjectProperty .
        :B rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :C ] . :A rdfs:subClassOf :B";
    let functional = "Prefix(:=<x:>) Ontology(SubClassOf(:B ObjectSomeValuesFrom(:r :C)) SubClassOf(:A :B)";
    for (start, redundant, end) in [
        ("Class: B SubClassOf: r some C Class: A SubClassOf: B", ", r min 1 C", ""),
        (functional, "SubClassOf(:A ObjectMinCardinality(1 :r))", ")"),
        (turtle, " , [ owl:onProperty :r ; owl:minCardinality 1 ]", " ."),
        (turtle, " , [ owl:onProperty :r ; owl:minQualifiedCardinality 1 ; owl:onClass :C ]", " ."),
    ] {
        assert_eq!(
            edited(&format!("{start}{redundant}{end}"), Rule::RedundantSubclassAxiom)?,
            format!("{start}{end}")
        );
    }
    Ok(())
}

#[test]
fn a_survivor_does_not_become_its_own_parent() -> Outcome<()> {
    for parent in ["A and r some X", "A and (r some X)"] {
        let after = text_of(merged(&format!("Class: A\nClass: B SubClassOf: {parent}\n"))?)?;
        assert!(after.contains("Class: A SubClassOf: r some X\n"), "{after}");
    }
    Ok(())
}

#[test]
fn classes_that_are_individuals_too_are_merged_as_both() -> Outcome<()> {
    let text = "Prefix(:=<x:>) Ontology(SubClassOf(:A :P) SubClassOf(:B :P) Declaration(NamedIndividual(:B))
        ClassAssertion(:K :A) ClassAssertion(:L :B))";
    assert!(text_of(merged(text)?)?.contains("ClassAssertion(:L :A)"));
    Ok(())
}
