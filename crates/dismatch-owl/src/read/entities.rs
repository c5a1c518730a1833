//! XML's internal entities. `quick-xml` leaves a DOCTYPE unread, and `rio_xml` takes only its simplest form.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::{Error, ErrorKind, Source, limits};

/// What may hold an `&` or a `<!ENTITY` that means nothing.
const OPAQUE: [(&str, &str); 3] = [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")];
const PREDEFINED: [&str; 5] = ["amp", "lt", "gt", "quot", "apos"];

/// The length of the comment, instruction or CDATA section that a text starts with.
fn opaque_length(text: &str) -> Option<usize> {
    let (open, close) = OPAQUE.into_iter().find(|(open, _)| text.starts_with(open))?;
    Some(text[open.len()..].find(close).map_or(text.len(), |at| open.len() + at + close.len()))
}

fn quoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    text[1..].split_once(quote).map(|(inside, _)| inside)
}

/// The text with its internal entities written out and no DOCTYPE. Lines keep their numbers.
pub(crate) fn expanded(source: &Source) -> Result<Cow<'_, Source>, Error> {
    let mut rest = source.text.trim_start();
    while let Some(length) = opaque_length(rest) {
        rest = rest[length..].trim_start();
    }
    if !rest.get(.."<!DOCTYPE".len()).is_some_and(|start| start.eq_ignore_ascii_case("<!DOCTYPE")) {
        return Ok(Cow::Borrowed(source));
    }
    let mut entities = Entities { source, declared: FxHashMap::default(), expanded: FxHashMap::default() };
    let body = entities.read_doctype(rest).ok_or_else(|| source.truncated("the DOCTYPE"))?;
    // A file that declares an entity past the limit is refused, whether or not it uses it.
    for value in Vec::from_iter(entities.declared.values().flatten().copied()) {
        match entities.expand(value, &mut String::new(), limits::ENTITY_SIZE, 0) {
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            _ => {}
        }
    }
    let start = source.text.len() - body.len();
    let mut text: String = source.text[..start].chars().filter(|&c| c == '\n').collect();
    text.reserve(body.len());
    let limit = (source.text.len() * limits::EXPANSION_RATIO).max(limits::SMALL_SIZE);
    entities.expand(body, &mut text, limit, 0)?;
    Ok(Cow::Owned(Source { name: source.name.clone(), text, warning: None }))
}

struct Entities<'a> {
    source: &'a Source,
    /// An external entity has no value.
    declared: FxHashMap<&'a str, Option<&'a str>>,
    expanded: FxHashMap<&'a str, String>,
}

impl<'a> Entities<'a> {
    /// Returns what follows the DOCTYPE that the text starts with.
    fn read_doctype(&mut self, mut rest: &'a str) -> Option<&'a str> {
        let mut depth = 0;
        loop {
            rest = &rest[rest.find(['<', '>', '"', '\''])?..];
            if let Some((name, value)) = rest
                .strip_prefix("<!ENTITY")
                .and_then(|rest| rest.trim_start().split_once(char::is_whitespace))
                && !PREDEFINED.contains(&name)
            {
                self.declared.entry(name).or_insert(quoted(value.trim_start()));
            }
            let skipped = opaque_length(rest).or_else(|| quoted(rest).map(|inside| inside.len() + 2));
            if skipped.is_none() {
                depth += i32::from(rest.starts_with('<')) - i32::from(rest.starts_with('>'));
            }
            rest = &rest[skipped.unwrap_or(1)..];
            if depth == 0 {
                return Some(rest);
            }
        }
    }

    /// `text` is a slice of the source.
    fn expand(&mut self, text: &'a str, out: &mut String, limit: usize, depth: usize) -> Result<(), Error> {
        let source = self.source;
        let error = |at: usize, message| {
            source.error(text.as_ptr().addr() - source.text.as_ptr().addr() + at, message)
        };
        let mut copied = 0;
        let mut opaque_until = 0;
        let mut openings = memchr::memmem::find_iter(text.as_bytes(), "<!").peekable();
        for at in memchr::memchr_iter(b'&', text.as_bytes()) {
            while let Some(start) = openings.next_if(|&start| start < at) {
                if start >= opaque_until {
                    opaque_until = start + opaque_length(&text[start..]).unwrap_or(0);
                }
            }
            let end =
                text[at + 1..].find([';', '&', ' ', '\n', '<']).map_or(at + 1, |length| at + 1 + length);
            let name = &text[at + 1..end];
            let Some(&value) =
                self.declared.get(name).filter(|_| at >= opaque_until && text[end..].starts_with(';'))
            else {
                continue;
            };
            let external = || {
                error(at, format!("`&{name};` is an external entity, and those are never read"))
                    .with_help("write its content in place")
            };
            let value = value.ok_or_else(external)?;
            if !self.expanded.contains_key(name) {
                if depth > limits::NESTING {
                    return Err(error(at, format!("`&{name};` is defined by itself, or nested too deeply")));
                }
                let mut inner = String::new();
                self.expand(value, &mut inner, limits::ENTITY_SIZE, depth + 1)?;
                // Without markup it may stand in an attribute, whose quotes it must not close.
                if !inner.contains('<') {
                    inner = inner.replace('"', "&quot;").replace('\'', "&apos;");
                }
                self.expanded.insert(name, inner.replace('\n', " "));
            }
            out.push_str(&text[copied..at]);
            out.push_str(&self.expanded[name]);
            copied = end + 1;
            if out.len() > limit {
                return Err(error(at, format!("entities expand to more than the limit of {limit} bytes"))
                    .of_kind(ErrorKind::Limit));
            }
        }
        out.push_str(&text[copied..]);
        Ok(())
    }
}
