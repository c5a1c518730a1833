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
pub(super) use rdf_xml::{each_triple as each_xml_triple, read as read_xml};
pub(super) use slim::Keep;
pub(super) use turtle::{each_triple as each_turtle_triple, read as read_turtle};
