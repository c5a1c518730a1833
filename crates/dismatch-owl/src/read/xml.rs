//! What the XML readers share: entities, and events with checked nesting.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::errors::IllFormedError;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::{Error, ErrorKind, Source, limits};

/// The text with its internal entities written out and no DOCTYPE. Lines keep their numbers.
pub(crate) fn expand_entities(source: &Source) -> Result<Cow<'_, Source>, Error> {
    let mut reader = Reader::from_str(&source.text);
    let doctype = loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::DocType(_)) => break start..reader.buffer_position() as usize,
            Ok(Event::Decl(_) | Event::Comment(_) | Event::Text(_) | Event::PI(_)) => {}
            _ => return Ok(Cow::Borrowed(source)),
        }
    };
    let mut entities = FxHashMap::default();
    for (at, mark) in source.text[doctype.clone()].match_indices("<!ENTITY") {
        let at = doctype.start + at;
        let declaration = source.text[at + mark.len()..doctype.end].trim_start();
        let (name, value) = declaration.split_once(char::is_whitespace).unwrap_or_default();
        let value = value.trim_start();
        let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''));
        let value = quote.and_then(|quote| value[1..].split_once(quote)).map(|(inside, _)| inside);
        let expanded =
            value.map(|value| expand(source, value, at, &entities, limits::ENTITY_SIZE)).transpose()?;
        let escaped =
            expanded.map(|text| text.replace('"', "&quot;").replace('\'', "&apos;").replace('\n', " "));
        entities.entry(name).or_insert(escaped);
    }
    let limit = (source.text.len() * limits::EXPANSION_RATIO).max(limits::SMALL_SIZE);
    let body = expand(source, &source.text[doctype.end..], doctype.end, &entities, limit)?;
    let newlines: String = source.text[..doctype.end].chars().filter(|&c| c == '\n').collect();
    Ok(Cow::Owned(Source { name: source.name.clone(), text: newlines + &body, warning: None }))
}

/// `entities` has no value for an external entity.
fn expand(
    source: &Source,
    text: &str,
    offset: usize,
    entities: &FxHashMap<&str, Option<String>>,
    limit: usize,
) -> Result<String, Error> {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for at in memchr::memchr_iter(b'&', text.as_bytes()) {
        let end = text[at + 1..].find([';', '&', ' ', '\n', '<']).map_or(at + 1, |length| at + 1 + length);
        let name = &text[at + 1..end];
        let Some(value) = entities.get(name).filter(|_| text[end..].starts_with(';')) else { continue };
        let Some(value) = value else {
            return Err(source
                .error(offset + at, format!("`&{name};` is an external entity, and those are never read"))
                .with_help("write its content in place"));
        };
        result.push_str(&text[copied..at]);
        result.push_str(value);
        copied = end + 1;
        if result.len() > limit {
            let message = format!("entities expand to more than the limit of {limit} bytes");
            return Err(source.error(offset + at, message).of_kind(ErrorKind::Limit));
        }
    }
    Ok(result + &text[copied..])
}

/// The offset and local name of the root element.
pub(crate) fn root(source: &Source) -> Result<(usize, String), Error> {
    let mut elements = Elements::new(source);
    while let Some(event) = elements.next()? {
        if let Event::Start(element) = event {
            return Ok((elements.start, String::from_utf8_lossy(element.local_name().as_ref()).into_owned()));
        }
    }
    Err(source.truncated("the XML prolog"))
}

/// Start, end, text and CDATA events. An empty element gives a start and an end.
pub(crate) struct Elements<'a> {
    source: &'a Source,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// Where the last event starts.
    pub(crate) start: usize,
}

impl<'a> Elements<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        let mut reader = Reader::from_str(&source.text);
        reader.config_mut().expand_empty_elements = true;
        Self { source, reader, depth: 0, start: 0 }
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// Where the last event ends.
    pub(crate) fn end(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    pub(crate) fn next(&mut self) -> Result<Option<Event<'a>>, Error> {
        loop {
            self.start = self.end();
            let event = self.reader.read_event().map_err(|cause| self.unreadable(cause))?;
            match event {
                // An expression takes two elements a level in RDF/XML.
                Event::Start(_) if self.depth > 2 * limits::NESTING => {
                    return Err(self.source.too_deep(self.start));
                }
                Event::Start(_) => self.depth += 1,
                Event::End(_) => self.depth = self.depth.saturating_sub(1),
                Event::Text(_) | Event::CData(_) => {}
                Event::Eof if self.depth > 0 => return Err(self.source.truncated("an element")),
                Event::Eof => return Ok(None),
                _ => continue,
            }
            return Ok(Some(event));
        }
    }

    fn unreadable(&self, cause: quick_xml::Error) -> Error {
        let error = match cause {
            quick_xml::Error::Syntax(_) if self.end() >= self.source.text.len() => {
                self.source.truncated("a tag")
            }
            quick_xml::Error::IllFormed(IllFormedError::MissingEndTag(_)) => {
                self.source.truncated("an element")
            }
            _ => self.source.error(self.reader.error_position() as usize, format!("bad XML: {cause}")),
        };
        error.caused_by(cause)
    }

    /// Skips to the end of the element that has just started.
    pub(crate) fn skip(&mut self, element: &BytesStart<'_>) -> Result<(), Error> {
        self.depth -= 1;
        self.reader.read_to_end(element.name()).map(drop).map_err(|cause| self.unreadable(cause))
    }

    /// The text up to the end of the element that has just started.
    pub(crate) fn text(&mut self) -> Result<String, Error> {
        let (depth, mut text) = (self.depth, String::new());
        while self.depth >= depth {
            match self.next()? {
                Some(Event::Text(part)) => {
                    text.push_str(&part.unescape().map_err(|cause| self.error(cause))?)
                }
                Some(Event::CData(part)) => text.push_str(&String::from_utf8_lossy(&part)),
                Some(_) => {}
                None => break,
            }
        }
        Ok(text)
    }

    pub(crate) fn attribute<'e>(
        &self,
        element: &'e BytesStart<'_>,
        name: &str,
    ) -> Result<Option<Cow<'e, str>>, Error> {
        let found = element.try_get_attribute(name).map_err(|cause| self.error(cause))?;
        found.map(|attribute| attribute.unescape_value().map_err(|cause| self.error(cause))).transpose()
    }

    pub(crate) fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.source.error(self.start, format!("bad XML: {cause}"))
    }
}
