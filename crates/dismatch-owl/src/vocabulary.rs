//! Well-known IRIs.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::NameKind;
use crate::document::NoteKind;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
pub(crate) const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub(crate) const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

pub(crate) const STANDARD_PREFIXES: [(&str, &str); 4] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// What an annotation property tells us, if it is one that we use.
pub(crate) fn note_kind(property: &str) -> Option<NoteKind> {
    let (namespace, local) = property.split_at(property.rfind(['#', '/'])? + 1);
    Some(match (local, namespace) {
        ("label", RDFS) | ("prefLabel", SKOS) => NoteKind::Name(NameKind::Label),
        ("hasExactSynonym", OBO_IN_OWL) => NoteKind::Name(NameKind::ExactSynonym),
        ("hasNarrowSynonym" | "hasBroadSynonym", OBO_IN_OWL) => {
            NoteKind::Name(NameKind::BroadOrNarrowSynonym)
        }
        ("hasRelatedSynonym" | "hasSynonym", OBO_IN_OWL) | ("altLabel", SKOS) | ("IAO_0000118", OBO) => {
            NoteKind::Name(NameKind::RelatedSynonym)
        }
        ("shorthand", OBO_IN_OWL) => NoteKind::Name(NameKind::Shorthand),
        ("IAO_0000115", OBO) | ("definition", SKOS) => NoteKind::Definition,
        ("deprecated", OWL) => NoteKind::Deprecated,
        _ => return None,
    })
}

/// Whether a property is an annotation property even where no file declares it.
pub(crate) fn is_annotation(property: &str) -> bool {
    let namespaces = [OBO_IN_OWL, SKOS, "http://purl.org/dc/"];
    namespaces.iter().any(|namespace| property.starts_with(namespace))
        || matches!(property.strip_prefix(RDFS), Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
        || matches!(property.strip_prefix(OWL), Some("versionInfo" | "deprecated" | "priorVersion"))
}

pub(crate) fn is_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || matches!(iri.strip_prefix(RDF), Some("PlainLiteral" | "XMLLiteral" | "langString"))
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
        || iri.strip_prefix(RDFS) == Some("Literal")
}

/// The name that ends an IRI.
pub(crate) fn short_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['/', '#']);
    let separator = trimmed.rfind(['#', '/']).or_else(|| trimmed.rfind(':'));
    separator.map_or(iri, |at| &trimmed[at + 1..])
}

/// Whether a character has no place in an IRI.
pub(crate) fn breaks_iri(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'\\' | b'^' | b'`')
}

/// Percent-encodes what has no place in an IRI.
pub(crate) fn mended_iri(iri: &str) -> String {
    let mut mended = String::with_capacity(iri.len());
    for c in iri.trim().chars() {
        match u8::try_from(c) {
            Ok(byte) if breaks_iri(byte) => mended.push_str(percent_encoding::percent_encode_byte(byte)),
            _ => mended.push(c),
        }
    }
    mended
}

/// An IRI for a name that has none.
pub(crate) fn minted_iri(name: &str) -> String {
    const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'[').add(b']').add(b'#');
    let encoded = |part| mended_iri(&utf8_percent_encode(part, RESERVED).to_string());
    match name.rsplit_once('#') {
        _ if name.contains("://") || name.starts_with("urn:") => mended_iri(name),
        Some((space, local)) => format!("urn:dismatch:{}#{}", encoded(space), encoded(local)),
        None => format!("urn:dismatch:name#{}", encoded(name)),
    }
}
