//! Valid files in unusual forms, and slips that the OWL API accepts.

use dismatch_owl::{Error, LoadOptions, NameKind, Ontology, Style};

const OIO: &str = "http://www.geneontology.org/formats/oboInOwl#";
const NAMESPACES: &str = r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:oio="http://www.geneontology.org/formats/oboInOwl#" xmlns="e:""#;
const TURTLE: &str = "@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";
const A_BELOW_B: &str = r#"<owl:Class rdf:about="e:A"><rdfs:subClassOf rdf:resource="e:B"/></owl:Class>"#;

fn rdf(body: &str) -> String {
    format!("<rdf:RDF {NAMESPACES}>{body}</rdf:RDF>")
}

fn axioms(text: &str) -> Result<Vec<String>, Error> {
    let ontology = Ontology::from_text("f", text)?;
    let mut texts: Vec<_> = ontology
        .axioms()
        .iter()
        .map(|axiom| ontology.axiom_in(axiom, Style::Iris).replace("<e:", "").replace('>', ""))
        .collect();
    texts.sort();
    Ok(texts)
}

fn names(ontology: &Ontology) -> Vec<(NameKind, &str)> {
    let first = ontology.classes().take(1).flat_map(|class| &ontology.class(class).names);
    first.map(|name| (name.kind, &*name.text)).collect()
}

#[test]
fn a_logical_triple_is_kept_wherever_it_is_nested() {
    let reified = |source: &str, more: &str| {
        format!(
            r#"<owl:Axiom>{source}<owl:annotatedProperty rdf:resource="http://www.w3.org/2000/01/rdf-schema#comment"/><owl:annotatedTarget>x</owl:annotatedTarget>{more}</owl:Axiom>"#
        )
    };
    for body in [
        format!(r#"<owl:Class rdf:about="e:C"><rdfs:seeAlso>{A_BELOW_B}</rdfs:seeAlso></owl:Class>"#),
        format!(r#"<owl:Class rdf:about="e:C"><oio:x rdf:parseType="Collection">{A_BELOW_B}</oio:x></owl:Class>"#),
        reified(&format!("<owl:annotatedSource>{A_BELOW_B}</owl:annotatedSource>"), ""),
        reified(r#"<owl:annotatedSource rdf:resource="e:A"/>"#, &format!("<oio:source>{A_BELOW_B}</oio:source>")),
        r#"<owl:Axiom><owl:annotatedSource rdf:resource="e:A"/><owl:annotatedTarget rdf:resource="e:B"/>
           <owl:annotatedProperty rdf:resource="http://www.w3.org/2000/01/rdf-schema#subClassOf"/></owl:Axiom>"#.into(),
        r#"<owl:Class rdf:about="e:A" xmlns:oio="http://www.w3.org/2000/01/rdf-schema#"><oio:subClassOf rdf:resource="e:B"/></owl:Class>"#.into(),
    ] {
        assert_eq!(axioms(&rdf(&body)).unwrap(), ["A SubClassOf B"], "{body}");
    }
    let punned = r#"<owl:Class rdf:about="e:A"><r rdf:resource="e:B"/></owl:Class><owl:ObjectProperty rdf:about="e:r"/>"#;
    assert_eq!(axioms(&rdf(punned)).unwrap(), ["A Type r value B"]);
}

#[test]
fn unusual_xml_is_read() {
    let with_entity = rdf(&A_BELOW_B.replace("e:", "&a;"));
    for text in [
        format!(r#"<!DOCTYPE r [<!-- <!ENTITY a "old:"> it's > --><!ENTITY a 'e:'>]>{with_entity}"#),
        format!(
            r#"<?xml version="1.0"?><!-- c --><!DOCTYPE r [<!ENTITY a "&b;:"><!ENTITY b "e"><!ENTITY % p "x>">]>{with_entity}"#
        ),
        format!(
            "<!DOCTYPE r [<!ENTITY all '{A_BELOW_B}'><!ENTITY x SYSTEM 'x'>]>{}",
            rdf("&all;<!-- &x; -->")
        ),
        A_BELOW_B.replacen("rdf:about", &format!("{NAMESPACES} rdf:about"), 1),
        rdf(&A_BELOW_B.replace("rdf:", "")),
        rdf(&format!(
            r#"{A_BELOW_B}<owl:Class rdf:about="e:A"><rdfs:label rdf:parseType="Literal"/><rdfs:label xml:lang="English (UK)">a</rdfs:label></owl:Class>"#
        )),
        rdf(r#"<owl:Class rdf:about="e:A"><rdfs:subClassOf rdf:nodeID="_:1"/></owl:Class>
            <owl:Class rdf:nodeID="_:1"><owl:intersectionOf rdf:parseType="Collection"><owl:Class rdf:about="e:B"/></owl:intersectionOf></owl:Class>"#),
    ] {
        assert_eq!(axioms(&text).unwrap(), ["A SubClassOf B"], "{text}");
    }
    assert_eq!(axioms(&rdf(&A_BELOW_B.replace("e:A", "e:A[1]#x#5%"))).unwrap(), ["A[1]#x#5% SubClassOf B"]);
    let marked_up = rdf(
        r#"<owl:Class rdf:about="e:A"><rdfs:label rdf:parseType="Literal">H<sub>2</sub>O</rdfs:label></owl:Class>"#,
    );
    assert_eq!(names(&Ontology::from_text("f", &marked_up).unwrap()), [(NameKind::Label, "H2O")]);
    assert!(
        axioms(&format!("<!DOCTYPE r [<!ENTITY a '&a;'>]>{with_entity}"))
            .unwrap_err()
            .message()
            .contains("by itself")
    );
}

#[test]
fn a_cardinality_gives_what_it_implies_and_no_more() {
    for (frame, expected, ignored) in [
        ("EquivalentTo: r min 1 B", &["A EquivalentTo r some B"][..], &[][..]),
        ("SubClassOf: r min 1", &["A SubClassOf r some Thing"], &[]),
        (
            "SubClassOf: s some (r exactly 2 B)",
            &["A SubClassOf s some (r some B)"],
            &["ObjectExactCardinality (partly used)"],
        ),
        (
            "EquivalentTo: G and r min 2 B",
            &["A SubClassOf G and r some B"],
            &["ObjectMinCardinality (partly used)"],
        ),
        (
            "SubClassOf: r min 1 B and r max 3 B",
            &["A SubClassOf r some B"],
            &["ObjectMaxCardinality (partly used)"],
        ),
        ("SuperClassOf: r min 2 B", &[], &["SubClassOf with ObjectMinCardinality"]),
        ("SubClassOf: not (r min 2 B)", &[], &["SubClassOf with ObjectMinCardinality"]),
        ("DisjointWith: r exactly 1 B", &[], &["DisjointClasses with ObjectExactCardinality"]),
        ("SubClassOf: r exactly 0 B", &[], &["SubClassOf with ObjectExactCardinality"]),
        ("SubClassOf: d some xsd:integer[>5, <10]", &[], &["SubClassOf with a complex data range"]),
    ] {
        let text = format!("Prefix: : <e:> DataProperty: d Class: A {frame}");
        assert_eq!(axioms(&text).unwrap(), expected, "{frame}");
        assert_eq!(
            Vec::from_iter(Ontology::from_text("f", &text).unwrap().ignored().keys()),
            ignored,
            "{frame}"
        );
    }
}

#[test]
fn rdf_that_says_more_than_usual_loses_nothing() {
    let twice = axioms(&format!(
        "{TURTLE} :A owl:intersectionOf (:B :C); owl:unionOf (:E :F) . :D owl:disjointWith :D ."
    ));
    assert_eq!(
        twice.unwrap(),
        ["A EquivalentTo B and C", "A EquivalentTo E or F", "D SubClassOf owl:Nothing"]
    );
    let part = "<http://purl.org/dc/terms/hasPart>";
    let below_dublin_core = format!(
        "{TURTLE} :p rdfs:subPropertyOf {part} . :A rdfs:subClassOf [owl:onProperty :p; owl:someValuesFrom :B] ."
    );
    assert_eq!(axioms(&below_dublin_core).unwrap().len(), 2);
    assert_eq!(axioms(&format!("{TURTLE} :p rdfs:subPropertyOf {part} .")).unwrap().len(), 0);
}

#[test]
fn obo_comments_qualifiers_and_tags_are_read_as_the_owl_api_reads_them() {
    for (line, label) in [
        (r#"foo {comment="a {b}"}"#, "foo"),
        ("bar! comment", "bar"),
        (r#"qux {comment="wow ! x"} ! c"#, "qux"),
        (r#"N-{2-[x]} acid {source="a"}"#, "N-{2-[x]} acid"),
        (r"cut (?\!P)", "cut (?!P)"),
    ] {
        assert_eq!(
            names(&Ontology::from_text("f", &format!("[Term]\nid: A:1\nname: {line}\n")).unwrap()),
            [(NameKind::Label, label)]
        );
    }
    let terms = "idspace: E e:\n[Term]\nid: E:A\nintersection_of: E:B\nintersection_of: E:r E:C\nrelationship: E:m E:C\n";
    let text = format!(
        "logical-definition-view-relation: E:v\n{terms}[Typedef]\nid: never\nxref: E:m\nis_metadata_tag: true\n"
    );
    assert_eq!(axioms(&text).unwrap(), ["A EquivalentTo v some (B and r some C)"]);
}

#[test]
fn names_may_come_by_reference_or_through_another_property() {
    let class = r#"<owl:Class rdf:about="e:A">"#;
    for text in [
        rdf(&format!("{class}<oio:hasExactSynonym><oio:Synonym><rdfs:label>a</rdfs:label></oio:Synonym></oio:hasExactSynonym></owl:Class>")),
        format!("{TURTLE} :A a owl:Class; <{OIO}hasExactSynonym> :n . :n rdfs:label 'a' ."),
        format!(r#"Ontology(Declaration(Class(<e:A>)) AnnotationAssertion(<{OIO}hasExactSynonym> <e:A> _:n) AnnotationAssertion(rdfs:label _:n "a"))"#),
        rdf(&format!(r#"<owl:AnnotationProperty rdf:about="e:p"><rdfs:subPropertyOf rdf:resource="{OIO}hasExactSynonym"/></owl:AnnotationProperty>{class}<p>a</p></owl:Class>"#)),
        format!(r#"Class: A Annotations: q "a" AnnotationProperty: q SubPropertyOf: p AnnotationProperty: p SubPropertyOf: <{OIO}hasExactSynonym>"#),
        "[Term]\nid: A:1\nproperty_value: P:1 \"a\" xsd:string\n[Typedef]\nid: P:1\nis_metadata_tag: true\nis_a: http://www.geneontology.org/formats/oboInOwl#hasExactSynonym".into(),
    ] {
        let ontology = Ontology::from_text("f", &text).unwrap();
        assert_eq!((names(&ontology), ontology.ignored().len()), (vec![(NameKind::ExactSynonym, "a")], 0), "{text}");
    }
    let defined = Ontology::from_text(
        "f",
        &format!("{TURTLE} :A a owl:Class; <{OIO}hasDefinition> [rdfs:label 'what it is'] ."),
    )
    .unwrap();
    assert_eq!(
        defined.class(defined.classes().next().unwrap()).text_definition.as_deref(),
        Some("what it is")
    );
}

#[test]
fn a_property_may_be_named_or_be_declared_in_another_file() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.ttl", "b.ttl"].map(|name| folder.path().join(name));
    std::fs::write(&paths[0], format!("{TURTLE} :A a owl:Class; :title 'z'; :also 'y' .")).unwrap();
    std::fs::write(&paths[1], format!("{TURTLE} :title rdfs:subPropertyOf rdfs:label .")).unwrap();
    let mut options = LoadOptions::default();
    options.synonym_properties.push("http://x/none".into());
    assert_eq!(names(&Ontology::load(&paths, &options).unwrap()), [(NameKind::Label, "z")]);
    std::fs::write(
        &paths[0],
        format!("{TURTLE} :A a owl:Class; rdfs:label 'z'; :title 'a'; <http://x/none> 'b' ."),
    )
    .unwrap();
    let expected = [(NameKind::Label, "z"), (NameKind::ExactSynonym, "a"), (NameKind::ExactSynonym, "b")];
    assert_eq!(names(&Ontology::load(&paths, &options).unwrap()), expected);
}

#[test]
fn files_without_a_base_stay_apart_and_can_name_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let file = |import: &str, parent: &str| {
        rdf(&format!(
            r#"<owl:Ontology rdf:about="">{import}</owl:Ontology><owl:Class rdf:ID="Bank"><rdfs:subClassOf rdf:resource="{parent}"/></owl:Class>"#
        ))
    };
    std::fs::write(folder.path().join("a.owl"), file(r#"<owl:imports rdf:resource="b.owl"/>"#, "b.owl#Bank"))
        .unwrap();
    std::fs::write(folder.path().join("b.owl"), file("", "a.owl#Bank")).unwrap();
    let ontology = Ontology::load(&[folder.path().join("a.owl")], &LoadOptions::default()).unwrap();
    let iris: Vec<_> = ontology.classes().map(|class| &*ontology.class(class).iri).collect();
    assert_eq!((iris, ontology.axioms().len()), (vec!["file:///ontology#Bank", "file:///b.owl#Bank"], 2));
}

#[test]
fn json_has_lines_and_its_own_errors() {
    let json_ld = "{\"@context\": {\"e\": \"http://e/\"}, \"@graph\": [\n{\"@id\": \"e:X\"},\n{\"@id\": \"e:A\",\n\"http://www.w3.org/2000/01/rdf-schema#subClassOf\": {\"@id\": \"e:B\"}}]}";
    let graphs =
        "{\"graphs\": [{\"edges\": [\n\n{\"sub\": \"A:1\", \"pred\": \"is_a\", \"obj\": \"A:2\"}]}]}";
    for text in [json_ld, graphs] {
        assert_eq!(Ontology::from_text("f", text).unwrap().origin(dismatch_el::AxiomId::new(0)).line, 3);
    }
    for (text, expected) in [
        (
            r#"{"@context": "https://example.org/c.jsonld", "@id": "e:A"}"#,
            "f:1:2: this JSON-LD refers to a context elsewhere",
        ),
        (r#"{"name": "a package"}"#, "neither OBO Graphs nor JSON-LD"),
        (&graphs.replace("\"A:2\"", "7"), "f:3:39: bad OBO Graphs JSON: invalid type"),
        (&graphs[..40], "truncated"),
        (&json_ld[..70], "truncated"),
        (&"[{\"a:a\":".repeat(5000), "deeper than the limit"),
    ] {
        let error = Ontology::from_text("f", text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let partial = r#"{"graphs": [{"logicalDefinitionAxioms": [{"definedClassId": "A:1", "genusIds": ["A:2"], "restrictions": [null]}]}]}"#;
    let ontology = Ontology::from_text("f", partial).unwrap();
    assert_eq!((ontology.axioms().len(), ontology.ignored().len()), (0, 1));
}
