//! XML elements with their bytes, and names as IRIs.

use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;

use crate::outline::Span;
use crate::syntax::dialect::Unfit;

pub(super) struct Attribute {
    pub(super) name: String,
    /// With its entities replaced.
    pub(super) value: String,
    /// Between the quotes.
    pub(super) span: Span,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) opening: Span,
    /// Where the closing tag starts, or the end of an empty element.
    pub(super) content_end: usize,
    pub(super) attributes: Vec<Attribute>,
    pub(super) children: Vec<Element>,
    /// The text directly inside it, with its entities replaced.
    pub(super) text: String,
}

impl Element {
    pub(super) fn attribute(&self, namespace: &str, local: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.strip_prefix(namespace) == Some(local))
    }
}

/// The root, and the prefixes that it declares.
pub(super) fn parse(text: &str) -> Result<(Element, Vec<(String, String)>), Unfit> {
    let mut reader = NsReader::from_str(text);
    let mut open = Vec::<Element>::new();
    let mut entities = Vec::new();
    let mut prefixes = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| cause.to_string())?;
        let end = reader.buffer_position() as usize;
        let closed = match event {
            Event::DocType(_) => {
                entities = declared_entities(&text[start..end]);
                None
            }
            Event::Start(ref tag) | Event::Empty(ref tag) => {
                let element = element(
                    &reader,
                    text,
                    (tag, start..end),
                    &entities,
                    open.is_empty().then_some(&mut prefixes),
                )?;
                if matches!(event, Event::Empty(_)) {
                    Some(element)
                } else {
                    open.push(element);
                    None
                }
            }
            Event::End(_) => open.pop().map(|element| Element {
                span: element.span.start..end,
                content_end: start,
                ..element
            }),
            Event::Text(_) | Event::CData(_) => {
                let written = &text[start..end];
                if let Some(element) = open.last_mut().filter(|_| !written.trim_ascii().is_empty()) {
                    match written.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")) {
                        Some(data) => element.text.push_str(data),
                        None => element.text.push_str(&expanded(written, &entities)),
                    }
                }
                None
            }
            Event::Eof => return Err("its root element is not closed".into()),
            _ => None,
        };
        match (closed, open.last_mut()) {
            (Some(element), Some(parent)) => parent.children.push(element),
            (Some(root), None) => return Ok((root, prefixes)),
            (None, _) => {}
        }
    }
}

fn declared_entities(doctype: &str) -> Vec<(String, String)> {
    let each = doctype.split("<!ENTITY").skip(1).filter_map(|declaration| {
        let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
        Some((format!("&{name};"), rest.split(['"', '\'']).nth(1)?.to_owned()))
    });
    each.collect()
}

fn expanded(raw: &str, entities: &[(String, String)]) -> String {
    if !raw.contains('&') {
        return raw.into();
    }
    let text =
        entities.iter().rev().fold(raw.to_owned(), |text, (entity, value)| text.replace(entity, value));
    quick_xml::escape::unescape(&text).map_or_else(|_| text.clone(), String::from)
}

fn element(
    reader: &NsReader<&[u8]>,
    text: &str,
    (tag, span): (&BytesStart<'_>, Span),
    entities: &[(String, String)],
    mut prefixes: Option<&mut Vec<(String, String)>>,
) -> Result<Element, Unfit> {
    let iri = |namespace: ResolveResult<'_>, local: &[u8]| {
        let namespace = if let ResolveResult::Bound(bound) = namespace {
            String::from_utf8_lossy(bound.0).into_owned()
        } else {
            String::new()
        };
        expanded(&namespace, entities) + &String::from_utf8_lossy(local)
    };
    let mut attributes = Vec::new();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| cause.to_string())?;
        // The reader borrows from the text, so an address tells where a value is.
        let start = (attribute.value.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize);
        let span = start..start.saturating_add(attribute.value.len());
        let value =
            expanded(text.get(span.clone()).ok_or("an attribute is not where it was read")?, entities);
        match attribute.key.0.strip_prefix(b"xmlns") {
            Some(prefix) => prefixes.iter_mut().for_each(|all| {
                all.push((String::from_utf8_lossy(prefix).trim_start_matches(':').into(), value.clone()))
            }),
            None => {
                let (namespace, local) = reader.resolve_attribute(attribute.key);
                attributes.push(Attribute { name: iri(namespace, local.as_ref()), value, span });
            }
        }
    }
    let (namespace, local) = reader.resolve_element(tag.name());
    Ok(Element {
        name: iri(namespace, local.as_ref()),
        opening: span.clone(),
        content_end: span.end,
        span,
        attributes,
        children: Vec::new(),
        text: String::new(),
    })
}
