//! Random annotated ontologies mean the same in every syntax.

use std::collections::BTreeSet;
use std::fmt::Write;

use dismatch_el::AxiomId;
use dismatch_owl::{Ontology, Style};
use dismatch_reasoner::{Budget, Reasoner};
use fastrand::Rng;
use horned_owl::io::{ParserConfiguration, ofn, omn, owx, rdf};
use horned_owl::model::Build;
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;
use serde_json::json;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

const OBO: &str = "http://purl.obolibrary.org/obo/";
const OIO: &str = "http://www.geneontology.org/formats/oboInOwl#";
const LABEL: &str = "<http://www.w3.org/2000/01/rdf-schema#label>";
const BASE: &str = "http://example.org/onto";
const TEXTS: [&str; 5] = ["plain", "a <b> & c", "brace {d} ! e", "Zoë's", "x=1"];

struct Generator {
    rng: Rng,
    classes: usize,
}

impl Generator {
    /// Some IRIs continue the ontology's, which writers shorten.
    fn class(&mut self) -> String {
        let at = self.rng.usize(..self.classes);
        format!("<{BASE}{}C{at}>", ["#", "/part#", ".owl#", "-more/"][at % 4])
    }

    fn role(&mut self) -> String {
        format!("<{BASE}#r{}>", self.rng.usize(..3))
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.rng.u32(..if depth == 0 { 1 } else { 6 }) {
            0 | 1 => self.class(),
            2 => format!("ObjectIntersectionOf({} {})", self.class(), self.restriction(depth)),
            _ => self.restriction(depth),
        }
    }

    fn restriction(&mut self, depth: usize) -> String {
        let start = if self.rng.u32(..5) == 0 { "ObjectMinCardinality(1 " } else { "ObjectSomeValuesFrom(" };
        format!("{start}{} {})", self.role(), self.expression(depth - 1))
    }

    fn ontology(&mut self, has_general_axioms: bool) -> Fallible<String> {
        let mut lines = BTreeSet::new();
        let mut subjects = BTreeSet::new();
        for _ in 0..self.classes * 2 {
            let class = self.class();
            let text = TEXTS[self.rng.usize(..TEXTS.len())];
            let (keyword, operands) = match self.rng.u32(..12) {
                0..5 => ("SubClassOf", format!("{class} {}", self.expression(2))),
                5 => (
                    "SubClassOf",
                    format!("{class} ObjectExactCardinality(2 {} {})", self.role(), self.class()),
                ),
                6 | 7 => ("EquivalentClasses", format!("{class} {}", self.restriction(2))),
                8 if has_general_axioms => ("SubClassOf", format!("{} {class}", self.restriction(2))),
                9 => ("ObjectPropertyDomain", format!("{} {class}", self.role())),
                10 => ("AnnotationAssertion", format!("{LABEL} {class} \"{text}\"")),
                _ => ("AnnotationAssertion", format!("<{OIO}hasExactSynonym> {class} \"{text}\"")),
            };
            let annotation = match (self.rng.bool(), operands.contains("Synonym")) {
                (false, _) => String::new(),
                (true, false) => format!("Annotation(<{OIO}source> \"{text}\") "),
                (true, true) => format!("Annotation(<{OIO}hasSynonymType> <{OBO}OMO_0003000>) "),
            };
            // RDF cannot tell an axiom with and without annotations apart.
            if subjects.insert((keyword, operands.clone())) {
                lines.insert(format!("{keyword}({annotation}{operands})\n"));
            }
        }
        let mut text = format!("Ontology(<{BASE}>\n");
        for at in 0..self.classes {
            writeln!(
                text,
                "Declaration(Class(<{BASE}{}C{at}>))",
                ["#", "/part#", ".owl#", "-more/"][at % 4]
            )?;
        }
        (0..3).try_for_each(|at| writeln!(text, "Declaration(ObjectProperty(<{BASE}#r{at}>))"))?;
        ["source", "hasExactSynonym", "hasSynonymType"]
            .iter()
            .try_for_each(|name| writeln!(text, "Declaration(AnnotationProperty(<{OIO}{name}>))"))?;
        Ok(text + &String::from_iter(lines) + ")\n")
    }
}

/// The closure, each axiom with its annotations, and each class's names and cross-references.
fn meaning(text: &str) -> Fallible<BTreeSet<String>> {
    let ontology = Ontology::from_text("f", text)?;
    let terms = ontology.terms();
    let mut found = BTreeSet::new();
    let reasoner = Reasoner::new(terms, ontology.axioms(), &Budget::default())?;
    for class in ontology.classes() {
        let entity = ontology.class(class);
        let above = reasoner.subsumers(ontology.term(class));
        found.extend(
            above
                .filter_map(|term| terms.as_class(term))
                .map(|sup| format!("{} below {}", entity.iri, ontology.class(sup).iri)),
        );
        found.extend(
            entity
                .names
                .iter()
                .map(|name| format!("{} {:?} {} {:?}", entity.iri, name.kind, name.text, name.synonym_type)),
        );
        found.extend(entity.cross_references.iter().map(|reference| format!("{} {reference}", entity.iri)));
    }
    for (at, axiom) in ontology.axioms().iter().enumerate() {
        let annotations: BTreeSet<_> =
            ontology.spans(AxiomId::new(at)).flat_map(|span| &span.annotations).collect();
        found.insert(format!("{} {annotations:?}", ontology.axiom_in(axiom, Style::Iris)));
    }
    Ok(found)
}

fn assert_same(syntax: &str, converted: &str, expected: &BTreeSet<String>) -> Fallible<()> {
    let found = meaning(converted)?;
    let [lost, invented] = [expected.difference(&found), found.difference(expected)]
        .map(|lines| lines.take(3).collect::<Vec<_>>());
    assert!(lost.is_empty() && invented.is_empty(), "{syntax}: lost {lost:?}, invented {invented:?}");
    Ok(())
}

fn by_horned_owl(functional: &str) -> Fallible<Vec<(&'static str, Vec<u8>)>> {
    let (ontology, _): (SetOntology<_>, _) =
        ofn::reader::read(&mut functional.as_bytes(), ParserConfiguration::new(Build::new_rc()))?;
    let ontology = RcComponentMappedOntology::from(ontology);
    let turtle = rdf::writer::write_to_rdf_format(Vec::new(), &ontology, "ttl")?;
    let mut triples = oxttl::TurtleParser::new().for_slice(&turtle).collect::<Result<Vec<_>, _>>()?;
    let mut json_ld = oxjsonld::JsonLdSerializer::new().for_writer(Vec::new());
    triples.iter().try_for_each(|triple| {
        json_ld.serialize_quad(triple.as_ref().in_graph(oxrdf::GraphNameRef::DefaultGraph))
    })?;
    triples.sort_by_key(ToString::to_string);
    Ok(vec![
        ("N-Triples", triples.iter().rev().flat_map(|triple| format!("{triple} .\n").into_bytes()).collect()),
        ("JSON-LD", json_ld.finish()?),
        ("Turtle", turtle),
        ("OWL/XML", owx::writer::write(Vec::new(), &ontology, None)?),
        ("Manchester", omn::writer::write(Vec::new(), &ontology, None)?),
        ("RDF/XML", rdf::writer::write(Vec::new(), &ontology, None)?),
    ])
}

#[test]
fn the_syntaxes_of_owl_agree() -> Fallible<()> {
    for seed in 0..30 {
        let has_general_axioms = seed % 2 == 0;
        let functional = Generator { rng: Rng::with_seed(seed), classes: 12 }.ontology(has_general_axioms)?;
        let expected = meaning(&functional)?;
        for (syntax, bytes) in by_horned_owl(&functional)? {
            // Manchester syntax has no place for a general axiom.
            if syntax != "Manchester" || !has_general_axioms {
                assert_same(&format!("{syntax}, seed {seed}"), &String::from_utf8(bytes)?, &expected)?;
            }
        }
    }
    Ok(())
}

#[test]
fn the_syntaxes_of_obo_agree_with_them() -> Fallible<()> {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let mut functional = String::new();
        let mut obo = String::new();
        let mut nodes = Vec::new();
        let mut edges = Vec::new();
        let mut definitions = Vec::new();
        for class in 0..10 {
            let [parent, filler] = [(); 2].map(|()| rng.usize(..10));
            let [own, above, other, role] =
                [("EX", class), ("EX", parent), ("EX", filler), ("RO", filler % 2)]
                    .map(|(space, id)| format!("{OBO}{space}_{id}"));
            let text = TEXTS[rng.usize(..TEXTS.len())];
            write!(
                obo,
                "[Term]\nid: EX:{class}\nname: {} ! remark\nxref: DB:{class} \"why\"\n",
                text.replace('!', "\\!")
            )?;
            writeln!(
                obo,
                "synonym: \"{text}\" EXACT OMO:0003000 [PMID:1]\nis_a: EX:{parent} {{source=\"{text}\"}} ! remark"
            )?;
            write!(
                functional,
                "AnnotationAssertion({LABEL} <{own}> \"{text}\") AnnotationAssertion(<{OIO}hasDbXref> <{own}> \"DB:{class}\")"
            )?;
            write!(
                functional,
                "AnnotationAssertion(Annotation(<{OIO}hasSynonymType> <{OBO}OMO_0003000>) <{OIO}hasExactSynonym> <{own}> \"{text}\")"
            )?;
            write!(functional, "SubClassOf(Annotation(<{OIO}source> \"{text}\") <{own}> <{above}>)")?;
            let synonym =
                json!({ "pred": "hasExactSynonym", "val": text, "synonymType": format!("{OBO}OMO_0003000") });
            let meta = json!({ "synonyms": [synonym], "xrefs": [{ "val": format!("DB:{class}") }] });
            nodes.push(json!({ "id": own, "lbl": text, "type": "CLASS", "meta": meta }));
            let source = json!({ "basicPropertyValues": [{ "pred": format!("{OIO}source"), "val": text }] });
            edges.push(json!({ "sub": own, "pred": "is_a", "obj": above, "meta": source }));
            let restriction = format!("ObjectSomeValuesFrom(<{role}> <{other}>)");
            if rng.bool() {
                writeln!(obo, "relationship: RO:{} EX:{filler}", filler % 2)?;
                write!(functional, "SubClassOf(<{own}> {restriction})")?;
                edges.push(json!({ "sub": own, "pred": role, "obj": other }));
            } else {
                writeln!(
                    obo,
                    "intersection_of: EX:{parent}\nintersection_of: RO:{} EX:{filler}",
                    filler % 2
                )?;
                write!(
                    functional,
                    "EquivalentClasses(<{own}> ObjectIntersectionOf(<{above}> {restriction}))"
                )?;
                let restrictions = [json!({ "propertyId": role, "fillerId": other })];
                definitions.push(
                    json!({ "definedClassId": own, "genusIds": [above], "restrictions": restrictions }),
                );
            }
        }
        let expected = meaning(&format!("Ontology({functional})"))?;
        assert_same("OBO", &obo, &expected)?;
        let graphs =
            json!({ "graphs": [{ "nodes": nodes, "edges": edges, "logicalDefinitionAxioms": definitions }] });
        assert_same("OBO Graphs", &format!("{graphs:#}"), &expected)?;
    }
    Ok(())
}

#[test]
#[ignore = "needs OWL_CONVERTER, a program that takes `convert IN OUT` and writes with the OWL API"]
fn what_the_owl_api_writes_agrees() -> Fallible<()> {
    let folder = tempfile::tempdir()?;
    for (seed, extensions) in [(1, &["owl", "owx", "ttl", "ofn"][..]), (2, &["omn"])] {
        let source = folder.path().join("in.ofn");
        let functional = Generator { rng: Rng::with_seed(seed), classes: 300 }.ontology(seed == 1)?;
        std::fs::write(&source, &functional)?;
        for extension in extensions {
            let target = folder.path().join(format!("out.{extension}"));
            assert!(
                std::process::Command::new(std::env::var("OWL_CONVERTER")?)
                    .arg("convert")
                    .args([&source, &target])
                    .status()?
                    .success()
            );
            assert_same(extension, &std::fs::read_to_string(target)?, &meaning(&functional)?)?;
        }
    }
    Ok(())
}
