//! What the XML readers share: events with checked nesting.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::errors::IllFormedError;
use quick_xml::events::{BytesStart, Event};

use crate::{Error, Source, limits};

/// The root element's offset and local name, and whether it has a subject as RDF gives one.
pub(crate) fn root(source: &Source) -> Result<(usize, String, bool), Error> {
    let mut elements = Elements::new(source);
    while let Some(event) = elements.next()? {
        if let Event::Start(element) = event {
            let name = String::from_utf8_lossy(element.local_name().as_ref()).into_owned();
            let mut keys = element.attributes().flatten().map(|attribute| attribute.key.into_inner());
            return Ok((
                elements.start,
                name,
                keys.any(|key| key.ends_with(b":about") || key.ends_with(b":ID")),
            ));
        }
    }
    Err(source.truncated("the XML prolog"))
}

/// Start, end, text and CDATA events. An empty element gives a start and an end.
pub(crate) struct Elements<'a> {
    source: &'a Source,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// Where in the source the reader's text starts, and how many elements are open there.
    outside: (usize, usize),
    /// Where the last event starts.
    pub(crate) start: usize,
}

impl<'a> Elements<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        Self::within(source, 0..source.text.len(), 0)
    }

    /// Reads a part of the source again, around which this many elements are open.
    pub(crate) fn within(source: &'a Source, part: Range<usize>, depth: usize) -> Self {
        let mut reader = Reader::from_str(&source.text[part.clone()]);
        reader.config_mut().expand_empty_elements = true;
        Self { source, reader, depth, outside: (part.start, depth), start: part.start }
    }

    /// The unread text up to a mark.
    pub(crate) fn ahead(&self, mark: &str) -> &'a str {
        self.source.text[self.end()..].split(mark).next().unwrap_or_default()
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// Where the last event ends.
    pub(crate) fn end(&self) -> usize {
        self.outside.0 + self.reader.buffer_position() as usize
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
                Event::Eof if self.depth > self.outside.1 => return Err(self.source.truncated("an element")),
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
            _ => self
                .source
                .error(self.outside.0 + self.reader.error_position() as usize, format!("bad XML: {cause}")),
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
        let depth = self.depth;
        let mut text = String::new();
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
