//! OWL/XML.

use oxiri::Iri;
use quick_xml::events::{BytesStart, Event};

use super::xml::Elements;
use crate::document::{Document, Lines, Node, Op};
use crate::source::LineCounter;
use crate::{Error, Source, limits};

struct Parser<'a> {
    source: &'a Source,
    document: &'a mut Document,
    elements: Elements<'a>,
    base: String,
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    let mut parser = Parser { source, document, elements: Elements::new(source), base: String::new() };
    let Some(root) = parser.child()? else { return Ok(()) };
    for name in ["ontologyIRI", "versionIRI"] {
        parser.document.identities.extend(parser.elements.attribute(&root, name)?.map(String::from));
    }
    let base = parser.elements.attribute(&root, "xml:base")?.map(String::from);
    parser.base = base.or_else(|| parser.document.identities.first().cloned()).unwrap_or_default();
    let mut lines = LineCounter::default();
    while let Some(element) = parser.child()? {
        let line = lines.line(source.text.as_bytes(), parser.elements.start);
        match parser.op(&element)? {
            Op::Prefix => {
                let [name, namespace] = ["name", "IRI"].map(|name| parser.elements.attribute(&element, name));
                parser
                    .document
                    .prefixes
                    .extend(name?.zip(namespace?).map(|(name, iri)| (name.into(), iri.into())));
                parser.elements.skip(&element)?;
            }
            Op::Import => parser.document.imports.push((parser.elements.text()?.trim().to_owned(), line)),
            Op::AnnotationAssertion => parser.annotation_assertion(line)?,
            op if op.is_dropped() => parser.elements.skip(&element)?,
            op => {
                let axiom = parser.element(op, &element)?;
                let last = lines.line(source.text.as_bytes(), parser.elements.end() - 1);
                parser.document.add(axiom, Lines { first: line, last });
            }
        }
    }
    Ok(())
}

impl<'a> Parser<'a> {
    /// The next child of the current element.
    fn child(&mut self) -> Result<Option<BytesStart<'a>>, Error> {
        loop {
            match self.elements.next()? {
                Some(Event::Start(element)) => return Ok(Some(element)),
                Some(Event::End(_)) | None => return Ok(None),
                Some(_) => {}
            }
        }
    }

    fn op(&self, element: &BytesStart<'_>) -> Result<Op, Error> {
        let name = String::from_utf8_lossy(element.local_name().into_inner());
        Op::named(&name)
            .ok_or_else(|| self.source.error(self.elements.start, format!("<{name}> is not an OWL element")))
    }

    fn resolved(&self, reference: &str) -> String {
        if reference.contains("://") {
            return reference.to_owned();
        }
        // horned-owl writes prefixed names where IRIs belong.
        if let Some(iri) = reference
            .split_once(':')
            .and_then(|(prefix, local)| Some([self.document.namespace(prefix)?, local].concat()))
        {
            return iri;
        }
        // The OWL API writes a name below a base that ends in `/` or `#` by cutting the base off.
        let resolved =
            Iri::parse(self.base.as_str()).and_then(|base| base.resolve(reference)).map(Iri::into_inner);
        resolved
            .ok()
            .filter(|_| reference.contains([':', '#']) || reference.starts_with('.'))
            .unwrap_or_else(|| format!("{}{reference}", self.base))
    }

    fn expanded(&self, curie: &str) -> Result<String, Error> {
        let (prefix, local) = curie.split_once(':').unwrap_or(("", curie));
        let undeclared =
            || self.source.error(self.elements.start, format!("the prefix `{prefix}:` is not declared"));
        Ok([self.document.namespace(prefix).ok_or_else(undeclared)?, local].concat())
    }

    /// The IRI that an element gives, read to the element's end.
    fn iri(&mut self, element: &BytesStart<'_>) -> Result<String, Error> {
        let [full, short] = ["IRI", "abbreviatedIRI"].map(|name| self.elements.attribute(element, name));
        let start = self.elements.start;
        let text = self.elements.text()?;
        match (full?, short?, element.local_name().as_ref()) {
            (Some(iri), ..) => Ok(self.resolved(&iri)),
            (_, Some(curie), _) => self.expanded(&curie),

            (.., b"IRI") => Ok(self.resolved(text.trim())),
            (.., b"AbbreviatedIRI") => self.expanded(text.trim()),
            (.., b"AnonymousIndividual") => Ok(String::new()),
            _ => Err(self.source.error(start, "this element needs an IRI or abbreviatedIRI attribute")),
        }
    }

    fn annotation_assertion(&mut self, line: u32) -> Result<(), Error> {
        let (mut kind, mut subject) = (None, None);
        while let Some(element) = self.child()? {
            match (element.local_name().as_ref(), kind, subject) {
                (b"AnnotationProperty", ..) => {
                    let property = self.iri(&element)?;
                    kind = self.document.wanted(&property);
                }
                (b"Literal", Some(kind), Some(subject)) => {
                    let language = self.elements.attribute(&element, "xml:lang")?;
                    self.document.note(subject, kind, &self.elements.text()?, language.as_deref(), line);
                }
                (_, Some(_), None) => {
                    let iri = self.iri(&element)?;
                    subject = Some(self.document.iri(&iri));
                }
                _ => self.elements.skip(&element)?,
            }
        }
        Ok(())
    }

    fn element(&mut self, op: Op, start: &BytesStart<'_>) -> Result<Node, Error> {
        if self.elements.depth() > limits::NESTING {
            return Err(self.source.too_deep(self.elements.start));
        }
        if op.is_opaque() {
            return self.elements.skip(start).map(|()| op.of([]));
        }
        let mut parts = Vec::new();
        while let Some(element) = self.child()? {
            parts.push(match element.local_name().as_ref() {
                b"Annotation" => {
                    self.elements.skip(&element)?;
                    continue;
                }
                b"AnonymousIndividual" => self.elements.skip(&element).map(|()| Node::Anonymous)?,
                b"Literal" => {
                    let [language, datatype] =
                        ["xml:lang", "datatypeIRI"].map(|name| self.elements.attribute(&element, name));
                    Node::literal(&self.elements.text()?, language?.as_deref(), datatype?.as_deref())
                }
                _ => match self.op(&element)? {
                    kind @ (Op::Class
                    | Op::ObjectProperty
                    | Op::DataProperty
                    | Op::AnnotationProperty
                    | Op::NamedIndividual
                    | Op::Datatype) => {
                        let iri = self.iri(&element)?;
                        let name = self.document.named(&iri);
                        if op == Op::Declaration { kind.of([name]) } else { name }
                    }
                    inner => self.element(inner, &element)?,
                },
            });
        }
        Ok(op.of(parts))
    }
}
