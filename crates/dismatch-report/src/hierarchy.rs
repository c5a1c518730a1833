//! The inferred hierarchy, as `classify` prints it.

use std::io::{self, Write};

use dismatch_check::{Hierarchy, OntologySummary, Report};
use serde_json::{Value, json};

use crate::Format;
use crate::prose::{self, one_line};

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// Writes a hierarchy as text, JSON or its closure.
pub fn write_hierarchy(out: &mut dyn Write, hierarchy: &Hierarchy<'_>, format: Format) -> io::Result<()> {
    match format {
        Format::Closure => closure(out, hierarchy),
        Format::Text => text(out, hierarchy),
        Format::Json => crate::json::write(out, &json(hierarchy)),
        _ => Err(format.unfit("a hierarchy")),
    }
}

fn closure(out: &mut dyn Write, hierarchy: &Hierarchy<'_>) -> io::Result<()> {
    let iri = |class| hierarchy.ontology().class(class).iri.as_bytes();
    let mut line =
        |sub: &[u8], sup: &[u8]| [sub, b"\t", sup, b"\n"].iter().try_for_each(|part| out.write_all(part));
    hierarchy.classes().try_for_each(|class| {
        if hierarchy.is_unsatisfiable(class) {
            line(iri(class), NOTHING.as_bytes())
        } else {
            hierarchy.ancestors(class).into_iter().try_for_each(|ancestor| line(iri(class), iri(ancestor)))
        }
    })
}

fn text(out: &mut dyn Write, hierarchy: &Hierarchy<'_>) -> io::Result<()> {
    let ontology = hierarchy.ontology();
    let name = |class| {
        one_line(&ontology.manchester(ontology.terms(), ontology.term(class), dismatch_owl::Style::Labels))
    };
    for class in hierarchy.classes() {
        if hierarchy.is_unsatisfiable(class) {
            writeln!(out, "{} EquivalentTo owl:Nothing", name(class))?;
            continue;
        }
        let (equivalents, parents) = hierarchy.equivalents_and_parents(class);
        let related = equivalents
            .iter()
            .map(|&other| ("EquivalentTo", other))
            .chain(parents.iter().map(|&other| ("SubClassOf", other)));
        related
            .into_iter()
            .try_for_each(|(verb, other)| writeln!(out, "{} {verb} {}", name(class), name(other)))?;
    }
    let mut notes = prose::ontology_notes(&OntologySummary::of(ontology));
    if !hierarchy.is_consistent() {
        notes.push(prose::INCONSISTENT.to_owned());
    }
    notes.iter().try_for_each(|note| writeln!(out, "# {}", one_line(note)))
}

fn json(hierarchy: &Hierarchy<'_>) -> Value {
    let ontology = hierarchy.ontology();
    let classes = hierarchy.classes().map(|class| {
let entity = ontology.class(class);
let unsatisfiable = hierarchy.is_unsatisfiable(class);
        let (equivalents, parents) = if unsatisfiable { Default::default() } else { hierarchy.equivalents_and_parents(class) };
        let [equivalents, parents] = [equivalents, parents].map(|classes| classes.into_iter().map(|other| &*ontology.class(other).iri).collect::<Value>());
        json!({ "iri": entity.iri, "label": entity.label(), "unsatisfiable": unsatisfiable, "equivalents": equivalents, "parents": parents })
    });
    json!({ "schema": Report::SCHEMA, "ontology": OntologySummary::of(ontology), "inconsistent": !hierarchy.is_consistent(), "classes": classes.collect::<Value>() })
}
