//! Well-known IRIs.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub const SYNONYM_TYPE: &str = "http://www.geneontology.org/formats/oboInOwl#hasSynonymType";
pub(crate) const SOURCE: &str = "http://www.geneontology.org/formats/oboInOwl#source";
pub const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
pub(crate) const DUBLIN_CORE_TERMS: &str = "http://purl.org/dc/terms/";
pub(crate) const DUBLIN_CORE_ELEMENTS: &str = "http://purl.org/dc/elements/1.1/";

pub const STANDARD_PREFIXES: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// Whether a property can only be an annotation property.
pub(crate) fn is_built_in_annotation(property: &str) -> bool {
    property.starts_with(OBO_IN_OWL)
        || matches!(property.strip_prefix(RDFS), Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
        || matches!(property.strip_prefix(OWL), Some("versionInfo" | "deprecated" | "priorVersion"))
        || matches!(property.strip_prefix(OBO), Some("IAO_0000115" | "IAO_0000118"))
}

/// Whether a property is an annotation property, unless some file uses it as another kind.
pub(crate) fn is_annotation(property: &str) -> bool {
    is_built_in_annotation(property)
        || property.starts_with(SKOS)
        || property.starts_with("http://purl.org/dc/")
}

/// Whether a reference starts with a scheme such as `http:`.
pub(crate) fn is_absolute(reference: &str) -> bool {
    reference.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    })
}

/// An IRI as it is, and an id such as `GO:1` by the OBO convention.
pub fn obo_iri(id: &str) -> Cow<'_, str> {
    match id.split_once(':') {
        Some((prefix, local)) if !local.starts_with('/') && prefix != "urn" => {
            let standard = STANDARD_PREFIXES
                .into_iter()
                .chain([("skos", SKOS), ("oboInOwl", OBO_IN_OWL)])
                .find(|known| known.0 == prefix);
            standard
                .map_or_else(
                    || format!("{OBO}{prefix}_{local}"),
                    |(_, namespace)| format!("{namespace}{local}"),
                )
                .into()
        }
        _ => id.into(),
    }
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

/// The name that ends an IRI or a prefixed name.
pub(crate) fn local_part(name: &str) -> &str {
    short_name(name.trim()).rsplit(':').next().unwrap_or(name)
}

/// Whether a character has no place in an IRI.
pub(crate) fn breaks_iri(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'\\' | b'^' | b'`')
}

/// Percent-encodes what has no place in an IRI.
pub(crate) fn mended_iri(iri: &str) -> String {
    if iri.is_ascii() && !iri.bytes().any(breaks_iri) {
        return iri.to_owned();
    }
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

const STAND_INS: &str = "urn:dismatch:missing:";

/// An IRI for what a table names, and only a missing import can have.
pub(crate) fn stand_in_iri(sort: &str, name: &str) -> String {
    format!("{STAND_INS}{sort}#{}", utf8_percent_encode(name, percent_encoding::NON_ALPHANUMERIC))
}

/// Whether an IRI only stands in for one that is not known.
pub fn is_stand_in(iri: &str) -> bool {
    iri.starts_with(STAND_INS)
}
