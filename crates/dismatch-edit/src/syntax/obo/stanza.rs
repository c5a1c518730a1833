//! Cuts an OBO text into its header and stanzas.

use super::clause::Clause;
use crate::focus::Focus;

/// The tags whose lines together make one definition, each with its keyword in functional syntax.
pub(crate) const JUNCTIONS: [(&str, &str); 2] =
    [("intersection_of", "IntersectionOf"), ("union_of", "UnionOf")];

/// A stanza with its `[Term]` line, or the header.
#[derive(Clone, Copy)]
pub(crate) struct Stanza<'t> {
    whole_text: &'t str,
    pub(crate) text: &'t str,
}

pub(crate) fn stanzas(text: &str) -> Vec<Stanza<'_>> {
    let starts_line = |&at: &usize| text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
    let starts = memchr::memchr_iter(b'[', text.as_bytes()).filter(starts_line);
    let bounds: Vec<_> = [0].into_iter().chain(starts).chain([text.len()]).collect();
    bounds.windows(2).map(|pair| Stanza { whole_text: text, text: &text[pair[0]..pair[1]] }).collect()
}

impl<'t> Stanza<'t> {
    pub(crate) fn is_term(self) -> bool {
        self.text.get(.."[Term]".len()).is_some_and(|start| start.eq_ignore_ascii_case("[Term]"))
    }

    /// Whether an edit may touch it. Texts and synonyms, which make up most of a file, name no class.
    pub(crate) fn is_in(self, focus: &Focus) -> bool {
        let mut lines =
            self.text.lines().filter(|line| !line.starts_with("def:") && !line.starts_with("synonym:"));
        // One search of the whole stanza is far quicker, and rules out nearly all.
        !self.is_term() || focus.is_in(self.text) && lines.any(|line| focus.is_in(line))
    }

    /// Each line that is not empty, with its clause if it is one.
    pub(crate) fn lines(self) -> impl Iterator<Item = (&'t str, Option<Clause<'t>>)> {
        let lines = self.text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map(move |line| (line, Clause::parse(self.whole_text, line).filter(|_| !line.starts_with('['))))
    }
}
