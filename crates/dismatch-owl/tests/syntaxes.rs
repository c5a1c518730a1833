//! What each reader makes of good input, also beside horned-owl.

mod common;

use common::{EVERYTHING, HAND, KRSS, conversions};
use dismatch_el::AxiomId;
use dismatch_owl::{NameKind, Ontology};
use horned_owl::io::{ParserConfiguration, obo, ofn};
use horned_owl::model::Build;
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;

fn axioms(ontology: &Ontology) -> Vec<String> {
    let mut texts: Vec<_> = ontology.axioms().iter().map(|axiom| ontology.axiom_text(axiom)).collect();
    texts.sort();
    texts
}

fn names(ontology: &Ontology) -> Vec<String> {
    let each = ontology.classes().map(|class| ontology.class(class)).map(|class| {
        let names: Vec<_> = class.names.iter().map(|name| (name.kind, &name.text)).collect();
        format!("{} {} {names:?}", class.iri, class.deprecated)
    });
    let mut all: Vec<_> = each.collect();
    all.sort();
    all
}

#[test]
fn every_syntax_gives_what_horned_owl_wrote() {
    let original = Ontology::from_text("e.ofn", EVERYTHING).unwrap();
    assert_eq!(original.axioms().len(), 18);
    let kinds: Vec<_> = original.ignored().keys().collect();
    assert_eq!(
        kinds,
        [
            "ObjectMinCardinality (partly used)",
            "SubClassOf with ObjectAllValuesFrom",
            "SymmetricObjectProperty"
        ]
    );
    for (syntax, text) in conversions(EVERYTHING).unwrap() {
        let converted = Ontology::from_text(syntax, &text).unwrap();
        assert_eq!(axioms(&converted), axioms(&original), "{syntax}");
        assert_eq!(names(&converted), names(&original), "{syntax}");
        assert_eq!(converted.ignored(), original.ignored(), "{syntax}");
    }
}

#[test]
fn obo_follows_the_owl_api() {
    let ontology = Ontology::from_text("hand.obo", HAND).unwrap();
    assert_eq!(
        axioms(&ontology),
        [
            "BFO_0000050 Domain EX_9",
            "BFO_0000050 o in SubPropertyOf in",
            "BFO_0000050 some hand SubClassOf EX_9",
            "EX_2 DisjointWith hand",
            "EX_7 EquivalentTo EX_8",
            "EX_7 EquivalentTo hand and BFO_0000050 some EX_2",
            "EX_9 EquivalentTo EX_2 or hand",
            "Transitive: BFO_0000050",
            "hand SubClassOf BFO_0000050 some EX_4",
            "hand SubClassOf limb_part",
            "hand and in some EX_3 SubClassOf BFO_0000050 some EX_2",
            "in o BFO_0000050 SubPropertyOf in",
        ]
    );
    assert_eq!(ontology.ignored().values().sum::<usize>(), 3);
    assert!(ontology.class_with_iri("http://example.org/my/limb_part").is_some());
    let hand = ontology.class(ontology.class_with_iri("http://purl.obolibrary.org/obo/EX_1").unwrap());
    assert_eq!(hand.text_definition.as_deref(), Some("The \"end\" of an arm."));
    let kinds: Vec<_> = hand.names.iter().map(|name| name.kind).collect();
    assert_eq!(kinds, [NameKind::Label, NameKind::ExactSynonym, NameKind::BroadOrNarrowSynonym]);
    let is_a =
        ontology.axioms().iter().position(|axiom| ontology.axiom_text(axiom) == "hand SubClassOf limb_part");
    assert_eq!(ontology.origin(AxiomId::new(is_a.unwrap())).line, 12);
}

#[test]
fn obo_agrees_with_horned_owl_where_that_reads_it() {
    let text = "format-version: 1.2\nontology: ex\n\n[Term]\nid: EX:1\nname: hand\nsynonym: \"manus\" EXACT []\nis_a: EX:2\n\
                relationship: RO:1 EX:3\ndisjoint_from: EX:3\n\n[Term]\nid: EX:4\nintersection_of: EX:1\nintersection_of: RO:1 EX:2\n\
                is_obsolete: true\n\n[Typedef]\nid: RO:1\nis_transitive: true\nis_a: RO:2\nrange: EX:2\n";
    let (theirs, _): (SetOntology<_>, _) =
        obo::reader::read(&mut text.as_bytes(), ParserConfiguration::new(Build::new_rc())).unwrap();
    let functional = ofn::writer::write(Vec::new(), &RcComponentMappedOntology::from(theirs), None).unwrap();
    let theirs = Ontology::from_text("theirs.ofn", &String::from_utf8(functional).unwrap()).unwrap();
    let ours = Ontology::from_text("ours.obo", text).unwrap();
    assert_eq!((axioms(&ours), names(&ours)), (axioms(&theirs), names(&theirs)));
}

#[test]
fn krss_is_read_as_uel_writes_it() {
    let ontology = Ontology::from_text("t.krss", KRSS).unwrap();
    let expected = [
        "A EquivalentTo B and r some Thing",
        "B and C SubClassOf D",
        "C SubClassOf r some A",
        "Transitive: r",
        "r SubPropertyOf s",
    ];
    assert_eq!(axioms(&ontology), expected);
}

#[test]
fn rdf_xml_may_be_as_loose_as_the_owl_api_allows() {
    let text = r##"<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [ <!ENTITY owl 'http://www.w3.org/2002/07/owl#'> ]>
<rdf:RDF xml:base="http://e.org/o" xmlns:owl="&owl;" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
<owl:Class rdf:ID="1.0">
  <rdfs:seeAlso rdf:resource="not an IRI"/>
  <rdfs:label xml:lang="en_GB">a<!-- no --><![CDATA[<b>]]></rdfs:label>
  <rdfs:subClassOf rdf:resource="#two words"/>
</owl:Class>
<owl:Class rdf:about="#Old"><owl:intersectionOf rdf:parseType="Collection"><owl:Class rdf:about="#P"/><owl:Class rdf:about="#Q"/></owl:intersectionOf></owl:Class>
<owl:AllDisjointClasses><owl:members rdf:parseType="Collection">
  <owl:Class rdf:about="#P"/><owl:Class rdf:about="#R"/><owl:Class rdf:about="#S"/>
</owl:members></owl:AllDisjointClasses>
</rdf:RDF>"##;
    let ontology = Ontology::from_text("loose.owl", text).unwrap();
    assert_eq!(
        axioms(&ontology),
        ["'a<b>' SubClassOf two%20words", "Old EquivalentTo P and Q", "P DisjointWith R, S"]
    );
    assert_eq!(ontology.origin(AxiomId::new(1)).line, 8);
}

#[test]
fn keywords_may_be_in_any_case_and_quotes_curly() {
    for text in [
        "ONTOLOGY(subclassof(<e:A> <e:B>) annotationassertion(rdfs:label <e:A> “a”))",
        "prefix: : <e:>\nCLASS: A annotations: rdfs:label “a” SUBCLASSOF: B",
        "[term]\nID: e:A\nName: a\n  IS_A:   B  \n",
    ] {
        assert_eq!(axioms(&Ontology::from_text("case", text).unwrap()), ["a SubClassOf B"], "{text}");
    }
}

#[test]
fn every_place_that_states_an_axiom_is_kept_with_its_lines() {
    let rdf = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:s='http://www.w3.org/2000/01/rdf-schema#'>";
    let triple = "<rdf:Description rdf:about='e:A'><s:subClassOf rdf:resource='e:B'/></rdf:Description>";
    let owl_xml = "<SubClassOf><Class IRI='e:A'/><Class IRI='e:B'/></SubClassOf>";
    for (text, expected) in [
        ("Ontology(\nSubClassOf(<e:A>\n<e:B>)\nSubClassOf(<e:A> <e:B>))".to_owned(), [(2, 3), (4, 4)]),
        ("Class: A SubClassOf:\nr some\nB,\n\nr some B\n\nClass: B".into(), [(2, 3), (5, 5)]),
        ("(implies A\nB)\n(implies A B)".into(), [(1, 2), (3, 3)]),
        ("[Term]\nid: A:1\nis_a: A:2\nis_a: A:2\n".into(), [(3, 3), (4, 4)]),
        (format!("<Ontology>{}\n{owl_xml}</Ontology>", owl_xml.replace("/><", "/>\n<")), [(1, 3), (4, 4)]),
        (format!("{rdf}\n{triple}\n{triple}</rdf:RDF>"), [(2, 2), (3, 3)]),
    ] {
        let ontology = Ontology::from_text("f", &text).unwrap();
        let spans = ontology.spans(AxiomId::new(0)).map(|span| (span.start.line, span.last_line));
        assert_eq!((ontology.axioms().len(), spans.collect::<Vec<_>>()), (1, expected.to_vec()), "{text}");
    }
}

#[test]
fn every_syntax_tells_an_exact_cross_reference_from_another() {
    let functional = "Prefix(:=<http://example.org/o#>) Prefix(o:=<http://www.geneontology.org/formats/oboInOwl#>)
        Ontology(<http://example.org/o> Declaration(Class(:A))
        AnnotationAssertion(Annotation(o:source \"PMID:1\") Annotation(o:source \"EX:equivalentTo\") o:hasDbXref :A \"DO:1\")
        AnnotationAssertion(Annotation(o:source \"EX:relatedTo\") o:hasDbXref :A \"DO:2\"))";
    let obo = "[Term]\nid: EX:1\nxref: DO:1 {source=\"PMID:1\", source=\"EX:equivalentTo\"}\nxref: DO:2 {source=\"EX:x\"}";
    let graphs = r#"{"graphs": [{"nodes": [{"id": "EX:1", "type": "CLASS", "meta": {"xrefs": [{"val": "DO:2"},
        {"val": "DO:1", "meta": {"basicPropertyValues":
          [{"pred": "http://www.geneontology.org/formats/oboInOwl#source", "val": "EX:equivalentTo"}]}}]}}]}]}"#;
    let mut texts = vec![functional.to_owned(), obo.to_owned(), graphs.to_owned()];
    texts.extend(conversions(functional).unwrap().into_iter().map(|(_, text)| text));
    for text in texts {
        let ontology = Ontology::from_text("o", &text).unwrap();
        assert_eq!(
            Vec::from_iter(ontology.mappings().iter().map(|mapping| &*mapping.value)),
            ["DO:1"],
            "{text}"
        );
        assert_eq!(ontology.class(ontology.mappings()[0].class).cross_references.len(), 2);
    }
}
