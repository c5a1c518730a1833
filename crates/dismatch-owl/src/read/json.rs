//! A quick look through JSON, for what its parsers do not tell: its kind, its depth, and where its nodes are.

use rustc_hash::FxHashMap;

use super::quoted::double_quoted;
use crate::{Error, Source, limits, vocabulary};

/// An expression takes up to four levels of JSON.
const MOST_LEVELS: usize = 4 * limits::NESTING;

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// Whether the top object has the key of OBO Graphs.
    pub(super) has_graphs: bool,
    /// The line of the object that describes each node, by the end of its `@id`, which a context cannot change.
    lines: FxHashMap<&'a str, u32>,
}

impl<'a> Outline<'a> {
    pub(super) fn of(source: &'a Source) -> Result<Self, Error> {
        let text = source.text.as_str();
        let mut outline = Self::default();
        let mut at = 0;
        let mut line = 1;
        let mut depth = 0usize;
        let mut previous = b' ';
        while let Some(&byte) = text.as_bytes().get(at) {
            match byte {
                b'\n' => line += 1,
                b'{' | b'[' if depth >= MOST_LEVELS => return Err(source.too_deep(at)),
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.saturating_sub(1),
                b'"' => {
                    let Some((key, length)) = double_quoted(&text[at..]) else { break };
                    at += length - 1;
                    let value =
                        || text[at + 1..].trim_ascii_start().strip_prefix(':').map(str::trim_ascii_start);
                    if key == "graphs" && depth == 1 && value().is_some() {
                        return Ok(Self { has_graphs: true, ..outline });
                    }
                    if matches!(key, "@id" | "id")
                        && let Some((value, (id, length))) =
                            value().and_then(|value| Some((value, double_quoted(value)?)))
                        && !(previous == b'{' && value[length..].trim_ascii_start().starts_with('}'))
                    {
                        outline.lines.entry(vocabulary::local_part(id)).or_insert(line);
                    }
                }
                _ => {}
            }
            previous = if byte.is_ascii_whitespace() { previous } else { byte };
            at += 1;
        }
        Ok(outline)
    }

    pub(super) fn line_of(&self, iri: &str) -> Option<u32> {
        self.lines.get(vocabulary::local_part(iri)).copied()
    }
}
