//! JSON-LD, through `oxjsonld`.

use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdSyntaxError};

use super::graph::Graph;
use super::held::Raw;
use super::mapping;
use crate::document::Document;
use crate::read::json::Outline;
use crate::{Error, Source, vocabulary};

pub(in crate::read) fn read(
    source: &Source,
    outline: &Outline<'_>,
    document: &mut Document,
) -> Result<(), Error> {
    let parser = JsonLdParser::new().lenient().with_base_iri(document.base.iri());
    let mut parser =
        parser.map_err(|cause| Error::new(&source.name, cause.to_string()))?.for_slice(&source.text);
    let mut graph = Graph::default();
    let mut line = 1;
    let mut is_empty = true;
    for quad in &mut parser {
        let quad = quad.map_err(|cause| error(source, cause))?;
        // A key that no context defines says nothing.
        if !vocabulary::is_absolute(quad.predicate.as_str()) {
            continue;
        }
        let subject = Raw::of_subject(&quad.subject);
        // The parser gives no positions, so a triple is put where its subject is described.
        if let Raw::Iri(name) | Raw::Blank(name) = subject {
            line = outline.line_of(name).unwrap_or(line);
        }
        graph.add(document, subject, quad.predicate.as_str(), Raw::of_object(&quad.object), line);
        is_empty = false;
    }
    if is_empty {
        return Err(Error::syntax(
            &source.name,
            "this is JSON, but neither OBO Graphs nor JSON-LD with a statement in it",
        ));
    }
    document
        .prefixes
        .extend(parser.prefixes().map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())));
    document.prefixes.sort();
    mapping::read_axioms(graph, document)
}

fn error(source: &Source, cause: JsonLdSyntaxError) -> Error {
    let at = |key| source.text.find(key).unwrap_or(0);
    let error = match (cause.code(), cause.location()) {
        (Some(JsonLdErrorCode::LoadingRemoteContextFailed | JsonLdErrorCode::LoadingDocumentFailed), _) => {
            source
                .error(
                    at("\"@context\""),
                    "this JSON-LD refers to a context elsewhere, and nothing is ever downloaded",
                )
                .with_help("write the context into the file, or convert the file to another syntax")
        }
        (_, Some(place)) if place.end.offset as usize >= source.text.trim_end().len() => {
            source.truncated("the JSON")
        }
        (_, Some(place)) => source.error(place.start.offset as usize, format!("bad JSON-LD: {cause}")),
        (_, None) => Error::syntax(&source.name, format!("bad JSON-LD: {cause}")),
    };
    error.caused_by(cause)
}
