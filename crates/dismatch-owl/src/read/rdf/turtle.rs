//! Turtle and N-Triples, through `oxttl`.

use oxttl::TurtleParser;

use super::held::Raw;
use crate::document::Document;
use crate::{Error, Source};

/// Hands each triple to `visit`, with its line.
pub(super) fn each_triple(
    source: &Source,
    document: &mut Document,
    mut visit: impl FnMut(&mut Document, Raw<'_>, &str, Raw<'_>, u32),
) -> Result<(), Error> {
    let parser = TurtleParser::new().lenient().with_base_iri(document.base.iri());
    let mut parser = parser.map_err(|cause| Error::new(&source.name, cause.to_string()))?.low_level();
    // The parser gives no positions for triples, so it is fed a line at a time.
    for (line, offset, text) in source.lines() {
        parser.extend_from_slice(text.as_bytes());
        parser.extend_from_slice(b"\n");
        let is_last = offset + text.len() == source.text.len();
        if is_last {
            parser.end();
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|cause| match is_last {
                true if cause.message().contains("end") => source.truncated("a statement"),
                _ => source
                    .error(cause.location().start.offset as usize, format!("bad Turtle: {}", cause.message()))
                    .caused_by(cause),
            })?;
            let subject = Raw::of_subject(&triple.subject);
            let object = Raw::of_object(&triple.object);
            visit(document, subject, triple.predicate.as_str(), object, line);
        }
    }
    document
        .prefixes
        .extend(parser.prefixes().map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())));
    document.prefixes.sort();
    Ok(())
}
