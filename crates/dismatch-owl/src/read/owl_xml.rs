//! OWL/XML.

use quick_xml::events::{BytesStart, Event};

use super::xml::Elements;
use crate::document::{Document, Lines, Node, Op};
use crate::notes::Extent;
use crate::source::LineCounter;
use crate::{Error, Source, limits, notes, vocabulary};

struct Parser<'a> {
    source: &'a Source,
    document: &'a mut Document,
    elements: Elements<'a>,
    base: String,
    /// Whether any annotation of an annotation may tell us something.
    has_telling_annotations: bool,
}

fn is_telling(text: &str) -> bool {
    text.contains("hasSynonymType") || notes::may_mark_equivalence(text)
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    let has_telling_annotations = document.wanted.extent != Extent::Logic && is_telling(&source.text);
    let mut parser = Parser {
        source,
        document,
        elements: Elements::new(source),
        base: String::new(),
        has_telling_annotations,
    };
    let Some(root) = parser.child()? else { return Ok(()) };
    for name in ["ontologyIRI", "versionIRI"] {
        parser.document.identities.extend(parser.elements.attribute(&root, name)?.map(String::from));
    }
    let base = parser.elements.attribute(&root, "xml:base")?.map(String::from);
    parser.base = base
        .or_else(|| parser.document.identities.first().cloned())
        .unwrap_or_else(|| parser.document.base.iri().to_owned());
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
        // horned-owl writes prefixed names where IRIs belong.
        let prefixed = reference.split_once(':').filter(|(_, local)| !local.starts_with("//"));
        match prefixed.and_then(|(prefix, local)| Some([self.document.namespace(prefix)?, local].concat())) {
            Some(iri) => iri,
            None if vocabulary::is_absolute(reference) => reference.to_owned(),
            // The OWL API shortens an IRI by cutting the base off its start, and reads it by putting it back.
            None if reference.starts_with('#') => [self.base.trim_end_matches('#'), reference].concat(),
            None => [&self.base, reference].concat(),
        }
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
            (.., b"AnonymousIndividual") => {
                Ok(format!("_:{}", self.elements.attribute(element, "nodeID")?.unwrap_or_default()))
            }
            _ => Err(self.source.error(start, "this element needs an IRI or abbreviatedIRI attribute")),
        }
    }

    /// The rest of an `<Annotation>`: its property, and its value as text or as an IRI.
    fn annotation(&mut self) -> Result<(String, String), Error> {
        let mut property = String::new();
        let mut value = String::new();
        while let Some(element) = self.child()? {
            match element.local_name().as_ref() {
                b"Annotation" => self.elements.skip(&element)?,
                b"AnnotationProperty" => property = self.iri(&element)?,
                _ => value = self.elements.text()?,
            }
        }
        Ok((property, value))
    }

    fn annotation_assertion(&mut self, line: u32) -> Result<(), Error> {
        let mut kind = None;
        let mut subject = None;
        let mut about = Vec::new();
        while let Some(element) = self.child()? {
            match (element.local_name().as_ref(), kind, subject) {
                (b"Annotation", ..)
                    if self.has_telling_annotations && is_telling(self.elements.ahead("</")) =>
                {
                    about.push(self.annotation()?);
                }
                (b"AnnotationProperty", ..) => {
                    let property = self.iri(&element)?;
                    kind = self.document.wanted.kind(&property).map(|kind| kind.annotated_with(&about));
                }
                (b"Literal", Some(kind), Some(subject)) => {
                    let language = self.elements.attribute(&element, "xml:lang")?;
                    if let Some(note) =
                        self.document.note(subject, kind, &self.elements.text()?, language.as_deref(), line)
                    {
                        note.synonym_type = notes::synonym_type(&about);
                    }
                }
                (_, Some(kind), subject_so_far) => {
                    let iri = self.iri(&element)?;
                    match subject_so_far {
                        Some(subject) => self.document.refer(subject, kind, &iri, line),
                        None => subject = Some(self.document.iri(&iri)),
                    }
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
        let count = if op.name().ends_with("Cardinality") {
            self.elements.attribute(start, "cardinality")?
        } else {
            None
        };
        let mut parts = Vec::from_iter(count.and_then(|count| count.trim().parse().ok()).map(Node::Number));
        while let Some(element) = self.child()? {
            parts.push(match element.local_name().as_ref() {
                b"Annotation" => {
                    let (property, value) = self.annotation()?;
                    self.document.remark(&property, &value);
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
