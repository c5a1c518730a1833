use std::collections::BTreeSet;
use std::fmt::{Error, Write};

use super::{COMMENT, OBO, OIO, Syntax, each, members, node_label};
use crate::model::{Class, Part, Synonym, id};

pub(super) const SYNTAX: Syntax = Syntax { name: "owl", write, only };

const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

fn only(class: usize) -> String {
    property("owl:allValuesFrom", &Part::Class(class)).trim().into()
}

fn property(tag: &str, one: &Part) -> String {
    match one {
        &Part::Class(at) => format!("        <{tag} rdf:resource=\"&obo;X_{}\"/>\n", id(at)),
        _ => format!("        <{tag}>\n{}        </{tag}>\n", node(one, "")),
    }
}

fn node(one: &Part, label: &str) -> String {
    let restriction = |role, filler| {
        let on = format!("        <owl:onProperty rdf:resource=\"&obo;R_{role}\"/>\n");
        format!("    <owl:Restriction{label}>\n{on}{filler}    </owl:Restriction>\n")
    };
    match one {
        &Part::Class(at) => format!("    <rdf:Description rdf:about=\"&obo;X_{}\"/>\n", id(at)),
        Part::Some(role, filler) => restriction(*role, property("owl:someValuesFrom", filler)),
        &Part::Only(at) => restriction(2, property("owl:allValuesFrom", &Part::Class(at))),
        Part::And(parts) => format!(
            "    <owl:Class{label}>\n    <owl:intersectionOf rdf:parseType=\"Collection\">\n{}    </owl:intersectionOf>\n    </owl:Class>\n",
            each(parts, |one| node(one, ""), "")
        ),
    }
}

fn reified(class: usize, property: &str, target: &str, remarks: &str) -> String {
    if remarks.is_empty() {
        return String::new();
    }
    let source = format!("        <owl:annotatedSource rdf:resource=\"&obo;X_{class}\"/>\n");
    let property = format!("        <owl:annotatedProperty rdf:resource=\"{property}\"/>\n");
    format!("    <owl:Axiom>\n{source}{property}{target}{remarks}    </owl:Axiom>\n")
}

fn text_property(tag: &str, text: Option<&String>, language: Option<&str>) -> String {
    let language = language.map(|tag| format!(" xml:lang=\"{tag}\"")).unwrap_or_default();
    text.map(|text| format!("        <{tag}{language}>{text}</{tag}>\n")).unwrap_or_default()
}

fn remarks(synonym: &Synonym) -> String {
    let kind = "        <oio:hasSynonymType rdf:resource=\"&obo;OMO_0003000\"/>\n";
    text_property("oio:hasDbXref", synonym.source.as_ref(), None)
        + if synonym.is_abbreviation { kind } else { "" }
}

fn write(classes: &[Class], module: usize) -> Result<String, Error> {
    let mut text = format!("<?xml version=\"1.0\"?>\n<!DOCTYPE rdf:RDF [ <!ENTITY obo \"{OBO}\"> ]>\n");
    write!(text, "<rdf:RDF xmlns:obo=\"&obo;\" xmlns:oio=\"{OIO}\" xmlns:rdfs=\"{RDFS}\"")?;
    text += " xmlns:owl=\"http://www.w3.org/2002/07/owl#\" xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n";
    (0..3).try_for_each(|role| writeln!(text, "    <owl:ObjectProperty rdf:about=\"&obo;R_{role}\"/>"))?;
    let mut described = BTreeSet::new();
    for (id, class) in members(classes, module) {
        let mut after = String::new();
        writeln!(text, "\n    <!-- {COMMENT} -->\n    <owl:Class rdf:about=\"&obo;X_{id}\">")?;
        text.extend(class.definition.iter().map(|one| property("owl:equivalentClass", one)));
        for (position, parent) in class.parents.iter().enumerate() {
            let label = node_label(id, position, parent).map(|label| format!(" rdf:nodeID=\"{label}\""));
            let triple = |tag| match &label {
                Some(label) => format!("        <{tag}{label}/>\n"),
                None => property(tag, &parent.part),
            };
            text += &triple("rdfs:subClassOf");
            if let Some(label) = label.as_ref().filter(|&label| described.insert(label.clone())) {
                after += &node(&parent.part, label);
            }
            let source = text_property("oio:source", parent.source.as_ref(), None);
            after += &reified(id, &format!("{RDFS}subClassOf"), &triple("owl:annotatedTarget"), &source);
        }
        if class.has_key {
            let member = format!("            <rdf:Description rdf:about=\"&obo;K_{id}\"/>");
            writeln!(
                text,
                "        <owl:hasKey rdf:parseType=\"Collection\">\n{member}\n        </owl:hasKey>"
            )?;
        }
        for synonym in &class.synonyms {
            let triple = |tag| text_property(tag, Some(&synonym.text), synonym.language);
            text += &triple("oio:hasRelatedSynonym");
            after += &reified(
                id,
                &format!("{OIO}hasRelatedSynonym"),
                &triple("owl:annotatedTarget"),
                &remarks(synonym),
            );
        }
        text += &text_property("rdfs:label", Some(&class.label), Some("en"));
        write!(text, "    </owl:Class>\n{after}")?;
    }
    Ok(text + "</rdf:RDF>\n")
}
