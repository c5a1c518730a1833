//! Filters RDF/XML before it is parsed as RDF.
//!
//! Most of a real file is annotations that we never use, and those are dropped here at a fraction of the
//! cost. What the RDF parser would refuse or lose is mended: spaces in IRIs, `en_US`, CDATA. Lines keep
//! their numbers.

use std::sync::LazyLock;

use memchr::memmem::Finder;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::graph::matters_to_classes;
use crate::document::Document;
use crate::read::xml::Elements;
use crate::{Error, Source, vocabulary};

/// What an element's name says about its use.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// `owl:Axiom`: annotations of an axiom that is stated elsewhere too.
    AxiomAnnotations,
    Class,
    /// An annotation where the subject is a class, but perhaps an assertion elsewhere.
    NotForClasses,
    Needed,
}

struct Filter<'a> {
    text: &'a [u8],
    output: Vec<u8>,
    /// How much of the text has been dealt with.
    done: usize,
    uses: FxHashMap<Vec<u8>, Use>,
}

pub(super) fn slimmed(source: &Source, document: &mut Document) -> Result<Vec<u8>, Error> {
    let mut filter =
        Filter { text: source.text.as_bytes(), output: Vec::new(), done: 0, uses: FxHashMap::default() };
    let mut elements = Elements::new(source);
    let mut in_class = false;
    while let Some(event) = elements.next()? {
        let start = elements.start;
        // Comments and the XML declaration lie between events.
        filter.drop_until(start);
        match event {
            Event::Start(element) => {
                if elements.depth() == 1 {
                    declare_prefixes(&element, document);
                }
                let usage = filter.use_of(&element, document);
                in_class = if elements.depth() == 2 { usage == Use::Class } else { in_class };
                let unused = match elements.depth() {
                    2 => usage == Use::AxiomAnnotations,
                    3 => in_class && usage == Use::NotForClasses,
                    _ => false,
                };
                if unused {
                    elements.skip(&element)?;
                    if !describes_named_blank_node(&filter.text[start..elements.end()]) {
                        continue;
                    }
                } else {
                    filter.keep_tag(&element, &elements);
                }
                filter.keep_until(elements.end());
            }
            Event::CData(data) => {
                filter.output.extend(quick_xml::escape::escape(String::from_utf8_lossy(&data)).as_bytes());
                filter.done = elements.end();
            }
            Event::Text(text) if text.iter().all(u8::is_ascii_whitespace) => {}
            _ => filter.keep_until(elements.end()),
        }
    }
    Ok(filter.output)
}

/// Whether an unused element may hold the only description of a blank node that is used elsewhere.
fn describes_named_blank_node(element: &[u8]) -> bool {
    static NODE_ID: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("nodeID="));
    NODE_ID.find(element).is_some()
}

fn declare_prefixes(root: &BytesStart<'_>, document: &mut Document) {
    for attribute in root.attributes().flatten() {
        let name = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
        let prefix = name.strip_prefix("xmlns").map(|rest| rest.trim_start_matches(':').to_owned());
        document.prefixes.extend(prefix.zip(attribute.unescape_value().ok().map(String::from)));
    }
}

impl Filter<'_> {
    fn drop_until(&mut self, end: usize) {
        let newlines = self.text[self.done.min(end)..end].iter().filter(|&&byte| byte == b'\n').count();
        self.output.resize(self.output.len() + newlines, b'\n');
        self.done = self.done.max(end);
    }

    fn keep_until(&mut self, end: usize) {
        self.output.extend(&self.text[self.done..end]);
        self.done = end;
    }

    fn use_of(&mut self, element: &BytesStart<'_>, document: &Document) -> Use {
        let name = element.name().into_inner();
        if element.attributes_raw().windows(5).any(|window| window == b"xmlns") {
            return Use::Needed;
        }
        self.uses.get(name).copied().unwrap_or_else(|| {
            let text = String::from_utf8_lossy(name);
            let (prefix, local) = text.split_once(':').unwrap_or(("", &text));
            let usage = match (document.namespace(prefix), local) {
                (Some(vocabulary::OWL), "Axiom") => Use::AxiomAnnotations,
                (Some(vocabulary::OWL), "Class") => Use::Class,
                (Some(namespace), _) if !matters_to_classes(document, &[namespace, local].concat()) => {
                    Use::NotForClasses
                }
                _ => Use::Needed,
            };
            self.uses.insert(name.to_owned(), usage);
            usage
        })
    }

    /// Copies a start tag, mending the attributes that need it.
    fn keep_tag(&mut self, element: &BytesStart<'_>, elements: &Elements<'_>) {
        for attribute in element.attributes().with_checks(false).map_while(Result::ok) {
            let (key, value) = (attribute.key.into_inner(), &*attribute.value);
            let Some((new_key, new_value)) = mended(key, value, elements.depth() == 2) else { continue };
            for (old, new) in [(key, &new_key[..]), (value, new_value.as_bytes())] {
                // Both are slices of the text, so their addresses tell where they are.
                let at = old.as_ptr().addr() - self.text.as_ptr().addr();
                self.keep_until(at);
                self.output.extend(new);
                self.drop_until(at + old.len());
            }
        }
    }
}

/// An attribute in a form that the RDF parser accepts, if it is in one that only the OWL API does.
fn mended(key: &[u8], value: &[u8], is_top_level: bool) -> Option<(Vec<u8>, String)> {
    let text = || String::from_utf8_lossy(value);
    let is_iri = key.ends_with(b":about") || key.ends_with(b":resource") || key.ends_with(b":datatype");
    let is_name = || {
        value.first().is_some_and(u8::is_ascii_alphabetic)
            && value.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte))
    };
    match key {
        b"xml:lang" if value.is_empty() => Some((key.into(), "en".into())),
        b"xml:lang" if value.contains(&b'_') => Some((key.into(), text().replace('_', "-"))),
        [prefix @ .., b':', b'I', b'D'] if is_top_level || !is_name() => {
            Some(([prefix, b":about"].concat(), format!("#{}", vocabulary::mended_iri(&text()))))
        }
        _ if is_iri && value.iter().any(|&byte| vocabulary::breaks_iri(byte)) => {
            Some((key.into(), vocabulary::mended_iri(&text())))
        }
        _ => None,
    }
}
