//! Helpers that the readers' tests share.

use horned_owl::io::{ParserConfiguration, ofn, omn, owx, rdf};
use horned_owl::model::Build;
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;

pub(crate) const EVERYTHING: &str = include_str!("../fixtures/everything.ofn");
pub(crate) const HAND: &str = include_str!("../fixtures/hand.obo");
pub(crate) const KRSS: &str = include_str!("../fixtures/terminology.krss");

/// An ontology as horned-owl reads it and then writes it in each syntax.
pub(crate) fn conversions(
    functional: &str,
) -> Result<Vec<(&'static str, String)>, Box<dyn std::error::Error>> {
    let (ontology, prefixes): (SetOntology<_>, _) =
        ofn::reader::read(&mut functional.as_bytes(), ParserConfiguration::new(Build::new_rc()))?;
    let ontology = RcComponentMappedOntology::from(ontology);
    let written = [
        ("ofn", ofn::writer::write(Vec::new(), &ontology, Some(&prefixes))?),
        ("owx", owx::writer::write(Vec::new(), &ontology, Some(&prefixes))?),
        ("omn", omn::writer::write(Vec::new(), &ontology, Some(&prefixes))?),
        ("owl", rdf::writer::write(Vec::new(), &ontology, None)?),
        ("ttl", rdf::writer::write_to_rdf_format(Vec::new(), &ontology, "ttl")?),
    ];
    written.into_iter().map(|(name, bytes)| Ok((name, String::from_utf8(bytes)?))).collect()
}
