//! Filters RDF/XML before it is parsed as RDF.
//!
//! Most of a real file is annotations that we never use, and those are dropped here at a fraction of the cost.
//! An element is dropped only once all of it has been seen to be an annotation. What the RDF parser would refuse or
//! lose is mended. Lines keep their numbers.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::meaning;
use super::mend;
use crate::document::Document;
use crate::notes::Extent;
use crate::read::xml::Elements;
use crate::vocabulary::{self, OWL, RDF};
use crate::{Error, Source, notes};

/// What an element's name says about its use.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// `owl:Axiom`
    Reification,
    AnnotatedProperty,
    AnnotatedEnd,
    AnnotationDeclaration,
    OtherDeclaration,
    Unused,
    /// An annotation that we use, unless it annotates another.
    Note,
    Needed,
}

struct Filter<'a> {
    source: &'a Source,
    document: &'a mut Document,
    output: Vec<u8>,
    /// How much of the text has been dealt with.
    done: usize,
    uses: FxHashMap<Vec<u8>, Use>,
    /// The annotation properties that have been declared so far.
    annotations: FxHashSet<String>,
    /// The prefix of RDF's namespace.
    rdf: String,
}

/// Which elements pass the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Keep {
    WhatIsUsed,
    Everything,
}

/// The text up to the first error, and that error.
pub(super) fn slimmed(source: &Source, document: &mut Document, keep: Keep) -> (Vec<u8>, Result<(), Error>) {
    let mut filter = Filter {
        source,
        document,
        output: Vec::new(),
        done: 0,
        uses: FxHashMap::default(),
        annotations: FxHashSet::default(),
        rdf: "rdf".into(),
    };
    let result = filter.copy(Elements::new(source), keep);
    (filter.output, result)
}

/// Whether an element has at most one attribute, and so cannot describe its object or rebind a prefix unseen.
fn is_simple(element: &BytesStart<'_>) -> bool {
    let attributes = element.attributes_raw();
    memchr::memchr_iter(b'=', attributes).nth(1).is_none()
        && !attributes.trim_ascii_start().starts_with(b"xmlns")
}

/// Reads to the end of the element that has just started.
fn is_leaf(elements: &mut Elements<'_>) -> Result<bool, Error> {
    let depth = elements.depth();
    let mut is_leaf = true;
    while elements.depth() >= depth {
        is_leaf &= !matches!(elements.next()?, Some(Event::Start(_)));
    }
    Ok(is_leaf)
}

impl Filter<'_> {
    fn copy(&mut self, mut elements: Elements<'_>, keep: Keep) -> Result<(), Error> {
        // Below a namespace declaration, the names that were looked up at the root may mean something else.
        let mut rebound_at = usize::MAX;
        while let Some(event) = elements.next()? {
            let start = elements.start;
            let depth = elements.depth();
            // Comments and the XML declaration lie between events.
            self.drop_until(start);
            match event {
                Event::Start(element) => {
                    if depth == 1 {
                        self.declare_prefixes(&element);
                    }
                    let rebinds =
                        depth > 1 && element.attributes_raw().windows(5).any(|window| window == b"xmlns");
                    rebound_at = if depth > rebound_at {
                        rebound_at
                    } else if rebinds {
                        depth
                    } else {
                        usize::MAX
                    };
                    let usage = if keep == Keep::WhatIsUsed && depth > 1 && depth < rebound_at {
                        self.use_of(&element)
                    } else {
                        Use::Needed
                    };
                    let is_droppable = match usage {
                        Use::Unused if is_simple(&element) => is_leaf(&mut elements)?,
                        Use::Reification if depth == 2 => {
                            self.is_idle_reification(&element, &mut elements)?
                        }
                        _ => {
                            self.note_declaration(usage, &element, &elements)?;
                            self.keep_element(&element, &mut elements)?;
                            continue;
                        }
                    };
                    if !is_droppable {
                        self.copy(
                            Elements::within(self.source, start..elements.end(), depth - 1),
                            Keep::Everything,
                        )?;
                    }
                }
                Event::CData(data) => {
                    self.output.extend(quick_xml::escape::escape(String::from_utf8_lossy(&data)).as_bytes());
                    self.done = elements.end();
                }
                Event::Text(text) if text.iter().all(u8::is_ascii_whitespace) => {}
                _ => self.keep_until(elements.end()),
            }
        }
        Ok(())
    }

    /// Reads an `owl:Axiom` to its end, and tells whether it only annotates an annotation with what we do not use.
    fn is_idle_reification(
        &mut self,
        start: &BytesStart<'_>,
        elements: &mut Elements<'_>,
    ) -> Result<bool, Error> {
        let depth = elements.depth();
        let content_start = elements.end();
        let mut is_idle = start.attributes_raw().trim_ascii().is_empty();
        let mut is_about_annotation = false;
        while elements.depth() >= depth {
            let Some(Event::Start(child)) = elements.next()? else { continue };
            is_idle &= elements.depth() == depth + 1
                && match self.use_of(&child) {
                    Use::AnnotatedProperty => {
                        let property = child.attributes().with_checks(false).flatten().next();
                        is_about_annotation = property.is_some_and(|found| {
                            str::from_utf8(&found.value).is_ok_and(|iri| self.is_annotation(iri))
                        });
                        true
                    }
                    Use::AnnotatedEnd | Use::Unused | Use::Note => is_simple(&child),
                    _ => false,
                };
        }
        let content = &self.source.text[content_start..elements.end()];
        Ok(is_idle && is_about_annotation && !notes::may_mark_equivalence(content))
    }

    fn is_annotation(&self, property: &str) -> bool {
        vocabulary::is_built_in_annotation(property) || self.annotations.contains(property)
    }

    fn note_declaration(
        &mut self,
        usage: Use,
        element: &BytesStart<'_>,
        elements: &Elements<'_>,
    ) -> Result<(), Error> {
        if matches!(usage, Use::AnnotationDeclaration | Use::OtherDeclaration)
            && let Some(iri) = elements.attribute(element, &format!("{}:about", self.rdf))?
            && if usage == Use::OtherDeclaration {
                self.annotations.remove(&*iri)
            } else {
                self.annotations.insert(iri.into_owned())
            }
        {
            self.uses.clear();
        }
        Ok(())
    }

    fn declare_prefixes(&mut self, root: &BytesStart<'_>) {
        for attribute in root.attributes().flatten() {
            let name = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
            let prefix = name.strip_prefix("xmlns").map(|rest| rest.trim_start_matches(':').to_owned());
            self.document.prefixes.extend(prefix.zip(attribute.unescape_value().ok().map(String::from)));
        }
        let declared = self
            .document
            .prefixes
            .iter()
            .filter(|(prefix, namespace)| namespace == RDF && !prefix.is_empty());
        self.rdf = declared
            .map(|(prefix, _)| prefix.clone())
            .min_by_key(|prefix| prefix != "rdf")
            .unwrap_or("rdf".into());
    }

    fn drop_until(&mut self, end: usize) {
        let newlines = self.source.text.as_bytes()[self.done.min(end)..end]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        self.output.resize(self.output.len() + newlines, b'\n');
        self.done = self.done.max(end);
    }

    fn keep_until(&mut self, end: usize) {
        self.output.extend(&self.source.text.as_bytes()[self.done..end]);
        self.done = end;
    }

    fn use_of(&mut self, element: &BytesStart<'_>) -> Use {
        let name = element.name().into_inner();
        self.uses.get(name).copied().unwrap_or_else(|| {
            let text = String::from_utf8_lossy(name);
            let (prefix, local) = text.split_once(':').unwrap_or(("", &text));
            let iri = [self.document.namespace(prefix).unwrap_or_default(), local].concat();
            let wanted = &self.document.wanted;
            let usage = match iri.strip_prefix(OWL) {
                Some("Axiom") => Use::Reification,
                Some("annotatedProperty") => Use::AnnotatedProperty,
                Some("annotatedSource" | "annotatedTarget") => Use::AnnotatedEnd,
                Some("AnnotationProperty") => Use::AnnotationDeclaration,
                Some("ObjectProperty" | "DatatypeProperty") => Use::OtherDeclaration,
                _ if iri == vocabulary::SYNONYM_TYPE && wanted.extent != Extent::Logic => Use::Needed,
                _ if wanted.kind(&iri).is_some() => Use::Note,
                // A name in upper case may be a class, whose element is a node and no property.
                _ if self.is_annotation(&iri)
                    && meaning(&iri).is_none()
                    && (!iri.starts_with(vocabulary::OBO_IN_OWL)
                        || local.starts_with(char::is_lowercase)) =>
                {
                    Use::Unused
                }
                _ => Use::Needed,
            };
            self.uses.insert(name.to_owned(), usage);
            usage
        })
    }

    /// Copies a start tag, mending the attributes that need it. An XML literal is copied whole, as plain text.
    fn keep_element(&mut self, element: &BytesStart<'_>, elements: &mut Elements<'_>) -> Result<(), Error> {
        let mut is_xml_literal = false;
        for attribute in element.attributes().with_checks(false).map_while(Result::ok) {
            let key = attribute.key.into_inner();
            let value = &*attribute.value;
            let marks_literal = key.ends_with(b"parseType") && value == b"Literal"
                || value.ends_with(b"#XMLLiteral") && key.ends_with(b"datatype");
            is_xml_literal |= marks_literal;
            let mended = if marks_literal {
                Some((format!("{}:datatype", self.rdf), format!("{RDF}XMLLiteral")))
            } else {
                mend::attribute(key, value, &self.rdf, elements.depth() == 2)
            };
            let Some((new_key, new_value)) = mended else { continue };
            for (old, new) in [(key, new_key), (value, new_value)] {
                // Both are slices of the text, so their addresses tell where they are.
                let at = old.as_ptr().addr() - self.source.text.as_ptr().addr();
                self.keep_until(at);
                self.output.extend(new.as_bytes());
                self.drop_until(at + old.len());
            }
        }
        self.keep_until(elements.end());
        if is_xml_literal {
            self.output.extend(quick_xml::escape::escape(elements.text()?.replace('\n', " ")).as_bytes());
            self.drop_until(elements.start);
            self.keep_until(elements.end());
        }
        Ok(())
    }
}
