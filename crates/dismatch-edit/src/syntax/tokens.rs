//! The tokens that functional syntax, Manchester syntax and Turtle share. The text has been read once, so it is valid.

use super::dialect::{RDF, RDFS, XSD};
use crate::expression::OWL;
use crate::outline::{Literal, Outline, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Iri,
    /// With its language or type. The number is how many quotes open it.
    Text(usize),
    Word,
    Mark,
    End,
}

pub(super) struct Tokens<'t> {
    pub(super) text: &'t str,
    is_turtle: bool,
    pub(super) class: Class,
    pub(super) span: Span,
    /// Where the token before it ends.
    pub(super) previous_end: usize,
    content_end: usize,
    pub(super) base: Option<String>,
    pub(super) outline: Outline,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str, is_turtle: bool) -> Self {
        let outline = Outline { end: text.len(), ..Outline::default() };
        let mut tokens = Self {
            text,
            is_turtle,
            class: Class::End,
            span: 0..0,
            previous_end: 0,
            content_end: 0,
            base: None,
            outline,
        };
        tokens.advance();
        tokens
    }

    pub(super) fn word(&self) -> &'t str {
        &self.text[self.span.clone()]
    }

    pub(super) fn is_over(&self) -> bool {
        self.class == Class::End
    }

    /// Moves on, and returns the span of the token that was current.
    pub(super) fn advance(&mut self) -> Span {
        let mut rest = self.text[self.span.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after).trim_start();
        }
        let start = self.text.len() - rest.len();
        let (class, length) = match rest.chars().next() {
            None => (Class::End, 0),
            Some('(' | ')' | '[' | ']' | '{' | '}' | ',' | ';') => (Class::Mark, 1),
            Some('.') if self.is_turtle && !rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                (Class::Mark, 1)
            }
            Some('<') if !rest[1..].starts_with(|c: char| c.is_ascii_digit() || " =+-\"".contains(c)) => {
                (Class::Iri, rest.find('>').map_or(rest.len(), |end| end + 1))
            }
            Some('"' | '\'') => self.quoted(start, rest),
            Some(_) => (Class::Word, self.word_length(rest)),
        };
        (self.class, self.previous_end) = (class, self.span.end);
        std::mem::replace(&mut self.span, start..start + length)
    }

    fn word_length(&self, rest: &str) -> usize {
        let ends = |&(at, c): &(usize, char)| {
            at > 0 && !rest[..at].ends_with('\\') && (c.is_whitespace() || "()[]{},;\"<".contains(c))
        };
        let word = &rest[..rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)];
        if self.is_turtle { word.trim_end_matches('.').len().max(word.len().min(1)) } else { word.len() }
    }

    fn quoted(&mut self, start: usize, rest: &str) -> (Class, usize) {
        let quotes =
            if self.is_turtle && (rest.starts_with("\"\"\"") || rest.starts_with("'''")) { 3 } else { 1 };
        let (bytes, mut at) = (rest.as_bytes(), quotes);
        while at < bytes.len() && !bytes[at..].starts_with(&bytes[..quotes]) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        self.content_end = start + at.min(rest.len());
        let end = (at + quotes).min(rest.len());
        let suffix = match &rest[end..] {
            after if after.starts_with("^^<") => after.find('>').map_or(0, |end| end + 1),
            after if after.starts_with(['^', '@']) => self.word_length(after),
            _ => 0,
        };
        (Class::Text(quotes), end + suffix)
    }

    pub(super) fn eat(&mut self, word: &str) -> Option<Span> {
        self.word().eq_ignore_ascii_case(word).then(|| self.advance())
    }

    pub(super) fn literal(&self) -> Option<Literal> {
        let Class::Text(quotes) = self.class else { return None };
        Some(Literal { span: self.span.clone(), content: self.span.start + quotes..self.content_end })
    }

    /// The IRI that the token names, if any.
    pub(super) fn iri(&self) -> Option<String> {
        let word = self.word();
        if self.class == Class::Iri {
            let inside = word.trim_start_matches('<').trim_end_matches('>');
            let resolved =
                || Some(oxiri::Iri::parse(self.base.as_deref()?).ok()?.resolve(inside).ok()?.into_inner());
            return Some(
                if inside.contains("://") { None } else { resolved() }.unwrap_or_else(|| inside.into()),
            );
        }
        let (prefix, local) = word
            .split_once(':')
            .or((!self.is_turtle).then_some(("", word)))
            .filter(|_| self.class == Class::Word)?;
        let declared =
            self.outline.prefixes.iter().rev().map(|(prefix, namespace)| (&**prefix, &**namespace));
        let mut known = declared.chain([
            ("owl", OWL),
            ("rdf", RDF),
            ("rdfs", RDFS),
            ("xsd", XSD),
            ("", "urn:dismatch:name#"),
        ]);
        known
            .find(|entry| entry.0 == prefix)
            .map(|(_, namespace)| format!("{namespace}{}", local.replace('\\', "")))
    }

    /// Takes a name, and notes where it is.
    pub(super) fn name(&mut self) -> Option<(String, Span)> {
        let iri = self.iri()?;
        self.outline.mention(&iri, self.span.clone());
        Some((iri, self.advance()))
    }

    /// Takes `prefix: <namespace>`, with or without an equals sign.
    pub(super) fn prefix(&mut self) {
        let prefix = self.word().split(':').next().unwrap_or_default().to_owned();
        while !self.is_over() && self.class != Class::Iri {
            self.advance();
        }
        let namespace = self.iri().unwrap_or_default();
        self.outline.prefixes.push((prefix, namespace));
        self.advance();
    }
}
