use std::collections::BTreeSet;
use std::fmt::{Error, Write};

use super::{COMMENT, OBO, OIO, Syntax, each, literal, members, node_label, remarks};
use crate::model::{Class, Part, id};

pub(super) const SYNTAX: Syntax = Syntax { name: "ttl", write, only };

fn only(class: usize) -> String {
    format!("owl:allValuesFrom obo:X_{}", id(class))
}

fn inside(one: &Part) -> String {
    let restriction =
        |role, filler| format!("a owl:Restriction ;\n    owl:onProperty obo:R_{role} ;\n    {filler}");
    match one {
        Part::Some(role, filler) => restriction(*role, format!("owl:someValuesFrom {}", part(filler))),
        &Part::Only(at) => restriction(2, only(at)),
        Part::And(parts) => {
            format!("owl:intersectionOf ( {}\n    ) ;\n    a owl:Class", each(parts, part, "\n      "))
        }
        Part::Class(_) => String::new(),
    }
}

fn part(one: &Part) -> String {
    if let &Part::Class(at) = one { format!("obo:X_{}", id(at)) } else { format!("[ {}\n  ]", inside(one)) }
}

fn reified(class: usize, property: &str, object: &str, remarks: &[String]) -> String {
    if remarks.is_empty() {
        return String::new();
    }
    let triple = format!(
        "owl:annotatedSource obo:X_{class} ;\n  owl:annotatedProperty {property} ;\n  owl:annotatedTarget {object}"
    );
    format!("\n[ a owl:Axiom ;\n  {triple} ;\n  {}\n] .\n", remarks.join(" ;\n  "))
}

fn write(classes: &[Class], module: usize) -> Result<String, Error> {
    let mut text = format!("@prefix obo: <{OBO}> .\n@prefix oio: <{OIO}> .\n");
    text += "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";
    (0..3).try_for_each(|role| writeln!(text, "obo:R_{role} a owl:ObjectProperty ."))?;
    let mut described = BTreeSet::new();
    for (id, class) in members(classes, module) {
        let mut after = String::new();
        write!(text, "\n# {COMMENT}\nobo:X_{id} a owl:Class")?;
        if let Some(definition) = &class.definition {
            write!(text, " ;\n  owl:equivalentClass {}", part(definition))?;
        }
        for (position, parent) in class.parents.iter().enumerate() {
            let label = node_label(id, position, parent).map(|label| format!("_:{label}"));
            if let Some(label) = label.as_ref().filter(|&label| described.insert(label.clone())) {
                writeln!(after, "\n{label} {} .", inside(&parent.part))?;
            }
            let object = label.unwrap_or_else(|| part(&parent.part));
            let source =
                Vec::from_iter(parent.source.as_ref().map(|source| format!("oio:source \"{source}\"")));
            after += &reified(id, "rdfs:subClassOf", &object, &source);
            let before = if position == 0 { " ;\n  rdfs:subClassOf " } else { " ,\n                  " };
            write!(text, "{before}{object}")?;
        }
        if class.has_key {
            write!(text, " ;\n  owl:hasKey ( obo:K_{id} )")?;
        }
        for synonym in &class.synonyms {
            write!(text, " ;\n  oio:hasRelatedSynonym {}", literal(synonym))?;
            after += &reified(id, "oio:hasRelatedSynonym", &literal(synonym), &remarks(synonym));
        }
        write!(text, " ;\n  rdfs:label \"{}\"@en .\n{after}", class.label)?;
    }
    Ok(text)
}
