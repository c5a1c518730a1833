use std::fmt::{Error, Write};

use super::{COMMENT, Syntax, members};
use crate::model::{Class, Part, id};

pub(super) const SYNTAX: Syntax = Syntax { name: "obo", write, only: |at| format!("R:2 X:{}", id(at)) };

fn value(classes: &[Class], part: &Part, source: Option<&String>) -> String {
    let mut qualifiers = Vec::from_iter(source.map(|source| format!("source=\"{source}\"")));
    let (role, at) = match part {
        Part::Some(role, filler) => match **filler {
            Part::Class(at) => (format!("R:{role} "), at),
            _ => return String::new(),
        },
        &Part::Only(at) => {
            qualifiers.insert(0, "all_only=\"true\"".into());
            ("R:2 ".into(), at)
        }
        &Part::Class(at) => (String::new(), at),
        Part::And(_) => return String::new(),
    };
    let qualifiers =
        if qualifiers.is_empty() { String::new() } else { format!(" {{{}}}", qualifiers.join(", ")) };
    format!("{role}X:{}{qualifiers} ! {}", id(at), classes[at].label)
}

fn write(classes: &[Class], module: usize) -> Result<String, Error> {
    let mut text =
        format!("format-version: 1.2\nsynonymtypedef: OMO:0003000 \"abbreviation\"\nontology: x/{module}\n");
    for (id, class) in members(classes, module) {
        writeln!(text, "\n[Term]\nid: X:{id}\n! {COMMENT}\nname: {}", class.label)?;
        for synonym in &class.synonyms {
            let kind = if synonym.is_abbreviation { "OMO:0003000 " } else { "" };
            let source = synonym.source.as_deref().unwrap_or_default();
            writeln!(text, "synonym: \"{}\" RELATED {kind}[{source}]", synonym.text)?;
        }
        if let Some(Part::And(parts)) = &class.definition {
            parts
                .iter()
                .try_for_each(|part| writeln!(text, "intersection_of: {}", value(classes, part, None)))?;
        }
        for parent in &class.parents {
            let tag = if matches!(parent.part, Part::Class(_)) { "is_a" } else { "relationship" };
            writeln!(text, "{tag}: {}", value(classes, &parent.part, parent.source.as_ref()))?;
        }
    }
    Ok(text + "\n[Typedef]\nid: R:0\n\n[Typedef]\nid: R:1\n\n[Typedef]\nid: R:2\n")
}
