//! OWL in RDF: a syntax reader streams triples into a graph, which is then read as axioms.

mod graph;
mod mapping;
mod rdf_xml;
mod slim;
mod turtle;

pub(super) use rdf_xml::read as read_xml;
pub(super) use turtle::read as read_turtle;

/// The base of relative IRIs where a file gives none. It does not depend on where the file is.
const DEFAULT_BASE: &str = "file:///ontology";
