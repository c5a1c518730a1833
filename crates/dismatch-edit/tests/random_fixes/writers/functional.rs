use std::fmt::{Error, Write};

use super::{COMMENT, OBO, OIO, Syntax, each, literal, members, remarks};
use crate::model::{Class, Part, id};

pub(super) const SYNTAX: Syntax = Syntax { name: "ofn", write, only: |at| part(&Part::Only(at)) };

fn part(one: &Part) -> String {
    match one {
        &Part::Class(at) => format!("obo:X_{}", id(at)),
        Part::Some(role, filler) => format!("ObjectSomeValuesFrom(obo:R_{role} {})", part(filler)),
        &Part::Only(at) => format!("ObjectAllValuesFrom(obo:R_2 obo:X_{})", id(at)),
        Part::And(parts) => format!("ObjectIntersectionOf({})", each(parts, part, " ")),
    }
}

fn write(classes: &[Class], module: usize) -> Result<String, Error> {
    let mut text = format!("Prefix(obo:=<{OBO}>)\nPrefix(oio:=<{OIO}>)\nOntology(<{OBO}x/{module}.owl>\n");
    members(classes, module).try_for_each(|(id, _)| writeln!(text, "Declaration(Class(obo:X_{id}))"))?;
    for (id, class) in members(classes, module) {
        writeln!(text, "\n# {COMMENT}\nAnnotationAssertion(rdfs:label obo:X_{id} \"{}\"@en)", class.label)?;
        for synonym in &class.synonyms {
            let remarks: String =
                remarks(synonym).iter().map(|remark| format!("Annotation({remark}) ")).collect();
            writeln!(
                text,
                "AnnotationAssertion({remarks}oio:hasRelatedSynonym obo:X_{id} {})",
                literal(synonym)
            )?;
        }
        if class.has_key {
            writeln!(text, "HasKey(obo:X_{id} (obo:K_{id}) ())")?;
        }
        if let Some(definition) = &class.definition {
            writeln!(text, "EquivalentClasses(obo:X_{id} {})", part(definition))?;
        }
        for parent in &class.parents {
            let source = parent.source.as_ref().map(|source| format!("Annotation(oio:source \"{source}\") "));
            writeln!(text, "SubClassOf({}obo:X_{id} {})", source.unwrap_or_default(), part(&parent.part))?;
        }
    }
    Ok(text + ")")
}
