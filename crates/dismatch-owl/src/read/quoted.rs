//! Quoted text with backslash escapes, in straight or curly quotes.

use std::borrow::Cow;

/// The text inside the double quotes that `text` starts with, still escaped, and the length with the quotes.
pub(crate) fn double_quoted(text: &str) -> Option<(&str, usize)> {
    if let Some(inside) = text.strip_prefix('“') {
        return inside.find('”').map(|end| (&inside[..end], end + '“'.len_utf8() + '”'.len_utf8()));
    }
    let inside = text.strip_prefix('"')?;
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'"', b'\\', inside.as_bytes().get(at..)?)?;
        if inside.as_bytes()[at] == b'"' {
            return Some((&inside[..at], at + 2));
        }
        at += 2;
    }
}

/// Replaces each backslash and the character after it by what `meaning` makes of that character.
pub(crate) fn unescaped(text: &str, meaning: fn(char) -> char) -> Cow<'_, str> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut chars = text.chars();
    std::iter::from_fn(|| chars.next().map(|c| if c == '\\' { chars.next().map_or(c, meaning) } else { c }))
        .collect()
}

/// The start of a token, for an error message.
pub(crate) fn shown(token: &str) -> String {
    format!("`{}`", token.chars().take(40).collect::<String>())
}
