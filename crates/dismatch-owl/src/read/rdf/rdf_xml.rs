//! RDF/XML. This is the only module that knows `rio_xml`.

use rio_api::model::{Literal, Subject, Term, Triple};
use rio_api::parser::TriplesParser;
use rio_xml::{RdfXmlError, RdfXmlParser};

use super::held::Raw;
use super::mend;
use super::slim::{self, Keep};
use crate::document::Document;
use crate::source::LineCounter;
use crate::{Error, Source};

/// Hands each triple to `visit`, with its line.
pub(super) fn each_triple(
    source: &Source,
    document: &mut Document,
    keep: Keep,
    mut visit: impl FnMut(&mut Document, Raw<'_>, &str, Raw<'_>, u32),
) -> Result<(), Error> {
    // What comes before an error is read too: the start of a large file tells which ontology it is.
    let (slim, filtered) = slim::slimmed(source, document, keep);
    let mut parser = RdfXmlParser::new(&slim[..], oxiri::Iri::parse(document.base.iri().to_owned()).ok());
    let mut lines = LineCounter::default();
    while !parser.is_end() {
        let start = parser.buffer_position();
        let mut accept = |triple: Triple<'_>| {
            if let Some((subject, object)) = raw(triple.subject, triple.object) {
                let restored = [subject, object]
                    .map(|raw| if let Raw::Iri(iri) = raw { mend::restored(iri) } else { None });
                let [subject, object] = [(subject, &restored[0]), (object, &restored[1])]
                    .map(|(raw, iri)| iri.as_deref().map_or(raw, Raw::Iri));
                visit(document, subject, triple.predicate.iri, object, lines.line(&slim, start));
            }
            Ok::<_, RdfXmlError>(())
        };
        if let Err(cause) = parser.parse_step(&mut accept) {
            filtered?;
            let error = Error::syntax(&source.name, format!("bad RDF/XML: {cause}"));
            return Err(error.on_line(lines.line(&slim, start)).caused_by(cause));
        }
    }
    filtered
}

fn raw<'a>(subject: Subject<'a>, object: Term<'a>) -> Option<(Raw<'a>, Raw<'a>)> {
    let convert = |term| match term {
        Term::NamedNode(node) => Some(Raw::Iri(node.iri)),
        Term::BlankNode(node) => Some(Raw::Blank(node.id)),
        Term::Literal(Literal::Simple { value }) => {
            Some(Raw::Literal { text: value, language: None, datatype: None })
        }
        Term::Literal(Literal::LanguageTaggedString { value, language }) => {
            Some(Raw::Literal { text: value, language: Some(language), datatype: None })
        }
        Term::Literal(Literal::Typed { value, datatype }) => {
            Some(Raw::Literal { text: value, language: None, datatype: Some(datatype.iri) })
        }
        Term::Triple(_) => None,
    };
    convert(subject.into()).zip(convert(object))
}
