//! Writes a module of the model in each syntax, much as the OWL API lays it out.

mod functional;
mod manchester;
mod obo;
mod rdf_xml;
mod turtle;

use crate::model::{Class, Parent, Part, Synonym, id};

const OBO: &str = "http://purl.obolibrary.org/obo/";
const OIO: &str = "http://www.geneontology.org/formats/oboInOwl#";
/// What the property of each key starts with.
pub(crate) const KEY: &str = "K_1";
pub(crate) const COMMENT: &str = "keep me, ça va";

pub(crate) struct Syntax {
    pub(crate) name: &'static str,
    pub(crate) write: fn(&[Class], usize) -> Result<String, std::fmt::Error>,
    /// The text by which a universal restriction names a class.
    pub(crate) only: fn(usize) -> String,
}

pub(crate) const SYNTAXES: [Syntax; 5] =
    [obo::SYNTAX, functional::SYNTAX, manchester::SYNTAX, turtle::SYNTAX, rdf_xml::SYNTAX];

fn each(parts: &[Part], write: impl Fn(&Part) -> String, between: &str) -> String {
    parts.iter().map(write).collect::<Vec<_>>().join(between)
}

/// The classes of a module, with their ids.
fn members(classes: &[Class], module: usize) -> impl Iterator<Item = (usize, &Class)> {
    classes
        .iter()
        .enumerate()
        .filter(move |(_, class)| class.module == module)
        .map(|(at, class)| (id(at), class))
}

/// A synonym as most syntaxes write a literal.
fn literal(synonym: &Synonym) -> String {
    format!("\"{}\"{}", synonym.text, synonym.language.map(|tag| format!("@{tag}")).unwrap_or_default())
}

/// The annotations of a synonym, with a blank between property and value.
fn remarks(synonym: &Synonym) -> Vec<String> {
    let kind = synonym.is_abbreviation.then(|| "oio:hasSynonymType obo:OMO_0003000".to_owned());
    synonym.source.iter().map(|source| format!("oio:hasDbXref \"{source}\"")).chain(kind).collect()
}

/// The label of a parent's blank node in RDF. All classes share the node of a plain restriction.
fn node_label(class: usize, position: usize, parent: &Parent) -> Option<String> {
    if let Part::Some(role, filler) = &parent.part
        && let Part::Class(at) = **filler
    {
        return Some(format!("shared{role}x{at}"));
    }
    match &parent.part {
        Part::Class(_) => None,
        _ => parent.source.as_ref().map(|_| format!("own{class}x{position}")),
    }
}
