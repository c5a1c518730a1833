//! One `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;

use crate::read::quoted::{double_quoted, unescaped};

pub(super) struct Clause<'a> {
    pub(super) line: u32,
    /// Where the value starts in the file.
    pub(super) offset: usize,
    /// In lower case.
    pub(super) tag: Cow<'a, str>,
    pub(super) value: &'a str,
}

/// An OBO value without its escapes.
pub fn unescape(text: &str) -> Cow<'_, str> {
    unescaped(text, |c| match c {
        'n' => '\n',
        't' => '\t',
        'W' => ' ',
        other => other,
    })
}

/// Where the first of two characters stands that is not escaped.
fn find_unescaped(text: &str, first: u8, second: u8) -> Option<usize> {
    let backslashes_before =
        |at: usize| text.as_bytes()[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
    memchr::memchr2_iter(first, second, text.as_bytes()).find(|&at| backslashes_before(at) % 2 == 0)
}

/// The pairs of the `{key="value", …}` that a text starts with, if only a comment follows it.
fn qualifier_block(text: &str) -> Option<Vec<(&str, &str)>> {
    let mut rest = text.strip_prefix('{')?;
    let mut pairs = Vec::new();
    while !rest.trim_start().starts_with('}') {
        let (key, after) = rest.split_once('=').filter(|(key, _)| !key.contains(['{', '}', '"']))?;
        let after = after.trim_start();
        let (value, length) =
            double_quoted(after).or_else(|| after.find([',', '}']).map(|end| (after[..end].trim(), end)))?;
        pairs.push((key.trim(), value));
        rest = after[length..].trim_start();
        rest = rest.strip_prefix(',').unwrap_or(rest);
    }
    let after = rest.trim_start()[1..].trim_start();
    (after.is_empty() || after.starts_with('!')).then_some(pairs)
}

impl<'a> Clause<'a> {
    pub(super) fn parse(line: u32, offset: usize, text: &'a str) -> Option<Self> {
        let colon = text.bytes().position(|byte| byte == b':')?;
        let tag = text[..colon].trim();
        let value = text[colon + 1..].trim_start();
        if tag.is_empty()
            || !tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
        {
            return None;
        }
        let tag = if tag.bytes().any(|byte| byte.is_ascii_uppercase()) {
            tag.to_ascii_lowercase().into()
        } else {
            tag.into()
        };
        Some(Self { line, offset: offset + text.len() - value.len(), tag, value: value.trim_end() })
    }

    /// The value, and what follows it from the qualifiers or the comment on.
    fn split(&self) -> (&'a str, &'a str) {
        self.value.split_at(find_unescaped(self.value, b'{', b'!').unwrap_or(self.value.len()))
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.split().0.split_whitespace()
    }

    /// Unquoted text. Chemical names hold braces that are no qualifiers.
    pub(super) fn plain(&self) -> Cow<'a, str> {
        let mut end = 0;
        while let Some(at) = find_unescaped(&self.value[end..], b'{', b'!').map(|at| end + at) {
            let rest = &self.value[at..];
            if rest.starts_with('!')
                || self.value[..at].ends_with([' ', '\t']) && qualifier_block(rest).is_some()
            {
                return unescape(self.value[..at].trim_end());
            }
            end = at + 1;
        }
        unescape(self.value)
    }

    pub(super) fn has_bad_qualifiers(&self) -> bool {
        let rest = self.split().1;
        rest.starts_with('{')
            && qualifier_block(rest).is_none()
            && (!rest.contains('}') || rest.contains("gci_"))
    }

    pub(super) fn qualifiers(&self) -> Vec<(&'a str, &'a str)> {
        qualifier_block(self.split().1).unwrap_or_default()
    }

    /// The quoted text, what follows it, and what is wrong with the line.
    pub(super) fn quoted(&self) -> (&'a str, &'a str, Option<&'static str>) {
        let Some((text, length)) = double_quoted(self.value) else {
            return ("", "", Some("has no quoted text, and was skipped"));
        };
        let after = self.value[length..].trim_start();
        let before_references =
            &after[..after.bytes().position(|byte| b"[{!".contains(&byte)).unwrap_or(after.len())];
        match before_references.rfind('"').filter(|_| self.value.starts_with('"')) {
            None => (text, after, None),
            Some(last) => {
                let end = self.value.len() - after.len() + last;
                (
                    &self.value[1..end],
                    after[last + 1..].trim_start(),
                    Some("has an unescaped quote inside its text"),
                )
            }
        }
    }
}
