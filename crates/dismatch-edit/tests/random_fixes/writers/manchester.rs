use std::fmt::{Error, Write};

use super::{COMMENT, OBO, OIO, Syntax, each, literal, members, remarks};
use crate::model::{Class, Part, id};

pub(super) const SYNTAX: Syntax = Syntax { name: "omn", write, only: |at| part(&Part::Only(at)) };

fn part(one: &Part) -> String {
    let operand =
        |one: &Part| if matches!(one, Part::Class(_)) { part(one) } else { format!("({})", part(one)) };
    match one {
        &Part::Class(at) => format!("obo:X_{}", id(at)),
        Part::Some(role, filler) if matches!(**filler, Part::Class(_)) => {
            format!("obo:R_{role} some {}", part(filler))
        }
        Part::Some(role, filler) => format!("obo:R_{role} some \n            ({})", part(filler)),
        &Part::Only(at) => format!("obo:R_2 only obo:X_{}", id(at)),
        Part::And(parts) => each(parts, operand, "\n         and "),
    }
}

/// What stands before an entry that has these annotations.
fn annotated(remarks: &[String]) -> String {
    if remarks.is_empty() {
        return String::new();
    }
    format!("\n            Annotations: {}\n        ", remarks.join(",\n                         "))
}

fn write(classes: &[Class], module: usize) -> Result<String, Error> {
    let mut text = format!("Prefix: obo: <{OBO}>\nPrefix: oio: <{OIO}>\nOntology: <{OBO}x/{module}.owl>\n");
    (0..3).try_for_each(|role| writeln!(text, "\nObjectProperty: obo:R_{role}"))?;
    for (id, class) in members(classes, module) {
        write!(text, "\n# {COMMENT}\nClass: obo:X_{id}\n\n    Annotations: \n")?;
        for synonym in &class.synonyms {
            writeln!(
                text,
                "        {}oio:hasRelatedSynonym {},",
                annotated(&remarks(synonym)),
                literal(synonym)
            )?;
        }
        writeln!(text, "        rdfs:label \"{}\"@en", class.label)?;
        if let Some(definition) = &class.definition {
            writeln!(text, "    \n    EquivalentTo: \n        {}", part(definition))?;
        }
        for (position, parent) in class.parents.iter().enumerate() {
            let source =
                Vec::from_iter(parent.source.as_ref().map(|source| format!("oio:source \"{source}\"")));
            let before = if position == 0 { "    \n    SubClassOf: " } else { "," };
            write!(text, "{before}\n        {}{}", annotated(&source), part(&parent.part))?;
        }
        text.push('\n');
        if class.has_key {
            writeln!(text, "    \n    HasKey: \n        obo:K_{id}")?;
        }
    }
    Ok(text)
}
