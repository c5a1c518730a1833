//! OWL in RDF: a syntax reader streams triples into a graph, which is then read as axioms.

mod graph;
mod held;
mod json_ld;
mod mapping;
mod mend;
mod rdf_xml;
mod slim;
mod turtle;

pub use held::Raw;
pub(super) use json_ld::read as read_json_ld;
pub(super) use slim::Keep;

use self::graph::Graph;
use super::Syntax;
use crate::document::Document;
use crate::{Error, Source};

/// Hands each triple of a text in RDF/XML or Turtle to `visit`, with its line. Of Turtle, all are kept.
pub(super) fn each_triple(
    source: &Source,
    syntax: Syntax,
    document: &mut Document,
    keep: Keep,
    visit: impl FnMut(&mut Document, Raw<'_>, &str, Raw<'_>, u32),
) -> Result<(), Error> {
    match syntax {
        Syntax::RdfXml => rdf_xml::each_triple(source, document, keep, visit),
        _ => turtle::each_triple(source, document, visit),
    }
}

pub(super) fn read(source: &Source, syntax: Syntax, document: &mut Document) -> Result<(), Error> {
    let mut graph = Graph::default();
    each_triple(source, syntax, document, Keep::WhatIsUsed, |document, subject, predicate, object, line| {
        graph.add(document, subject, predicate, object, line);
    })?;
    mapping::read_axioms(graph, document)
}
