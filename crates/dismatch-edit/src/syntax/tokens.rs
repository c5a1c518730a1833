//! The tokens that functional syntax, Manchester syntax and Turtle share. The text has been read once, so it is valid.

use crate::expression::{Expression, Literal};
use crate::outline::{Mention, Node, Outline, Span};
use crate::vocabulary::{STANDARD_PREFIXES, XSD};

/// Turtle differs from OWL's own syntaxes in its quotes, escapes and full stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Owl,
    Turtle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Iri,
    /// With its language or type. The number is how many quotes open it.
    Text(usize),
    Word,
    Mark,
    End,
}

pub(crate) struct Tokens<'t> {
    pub(crate) text: &'t str,
    family: Family,
    pub(crate) class: Class,
    pub(crate) span: Span,
    /// Where the token before it ends.
    pub(crate) previous_end: usize,
    content_end: usize,
    pub(crate) base: Option<String>,
    pub(crate) outline: Outline,
    pub(crate) comments: Vec<&'t str>,
}

impl<'t> Tokens<'t> {
    pub(crate) fn new(text: &'t str, family: Family) -> Self {
        let outline = Outline { end: text.len(), ..Outline::default() };
        let mut tokens = Self {
            text,
            family,
            class: Class::End,
            span: 0..0,
            previous_end: 0,
            content_end: 0,
            base: None,
            outline,
            comments: Vec::new(),
        };
        tokens.advance();
        tokens
    }

    /// Whether the token is a keyword of functional syntax, with its bracket to come.
    pub(crate) fn is_call(&self) -> bool {
        self.class == Class::Word
            && self.text[self.span.end..].trim_start().starts_with('(')
            && !self.word().contains(':')
    }

    pub(crate) fn word(&self) -> &'t str {
        &self.text[self.span.clone()]
    }

    pub(crate) fn is_over(&self) -> bool {
        self.class == Class::End
    }

    /// Moves on, and returns the span of the token that was current.
    pub(crate) fn advance(&mut self) -> Span {
        let mut rest = self.text[self.span.end..].trim_start();
        while rest.starts_with('#') {
            let (comment, after) = rest.split_once('\n').unwrap_or((rest, ""));
            self.comments.push(comment.trim_end());
            rest = after.trim_start();
        }
        let start = self.text.len() - rest.len();
        let (class, length) = match rest.chars().next() {
            None => (Class::End, 0),
            Some('(' | ')' | '[' | ']' | '{' | '}' | ',' | ';') => (Class::Mark, 1),
            Some('.')
                if self.family == Family::Turtle && !rest[1..].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                (Class::Mark, 1)
            }
            Some('<') if !rest[1..].starts_with(|c: char| c.is_ascii_digit() || " =+-\"".contains(c)) => {
                (Class::Iri, rest.find('>').map_or(rest.len(), |end| end + 1))
            }
            Some('"' | '\'') => self.quoted(start, rest),
            Some(_) => (Class::Word, self.word_length(rest)),
        };
        self.class = class;
        self.previous_end = self.span.end;
        std::mem::replace(&mut self.span, start..start + length)
    }

    fn word_length(&self, rest: &str) -> usize {
        let ends = |&(at, c): &(usize, char)| {
            at > 0 && !rest[..at].ends_with('\\') && (c.is_whitespace() || "()[]{},;\"<".contains(c))
        };
        let word = &rest[..rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)];
        if self.family == Family::Turtle {
            word.trim_end_matches('.').len().max(word.len().min(1))
        } else {
            word.len()
        }
    }

    fn quoted(&mut self, start: usize, rest: &str) -> (Class, usize) {
        let quotes =
            if self.family == Family::Turtle && (rest.starts_with("\"\"\"") || rest.starts_with("'''")) {
                3
            } else {
                1
            };
        let bytes = rest.as_bytes();
        let mut at = quotes;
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

    pub(crate) fn eat(&mut self, word: &str) -> Option<Span> {
        self.word().eq_ignore_ascii_case(word).then(|| self.advance())
    }

    /// What stands between the token's quotes, if it has any.
    pub(crate) fn content(&self) -> Option<Span> {
        let Class::Text(quotes) = self.class else { return None };
        Some(self.span.start + quotes..self.content_end)
    }

    fn literal(&self) -> Option<Literal> {
        let Class::Text(quotes) = self.class else {
            let datatype = format!("{XSD}{}", datatype_of_bare(self.word())?);
            return Some(Literal::new(self.word(), None, Some(&datatype)));
        };
        let text = unescaped(&self.text[self.content()?], self.family);
        let tag = self.text.get(self.content_end + quotes..self.span.end).unwrap_or_default();
        let datatype = tag.strip_prefix("^^").map(|name| self.resolved(name).unwrap_or_else(|| name.into()));
        Some(Literal::new(&text, tag.strip_prefix('@'), datatype.as_deref()))
    }

    /// The IRI that the token names, if any.
    pub(crate) fn iri(&self) -> Option<String> {
        if matches!(self.class, Class::Iri | Class::Word) { self.resolved(self.word()) } else { None }
    }

    fn resolved(&self, name: &str) -> Option<String> {
        if let Some(inside) = name.strip_prefix('<') {
            return Some(absolute(inside.trim_end_matches('>'), self.base.as_deref()));
        }
        let (prefix, local) = match name.split_once(':') {
            Some(parts) => parts,
            None if self.family == Family::Owl => ("", name),
            None => return None,
        };
        let declared =
            self.outline.prefixes.iter().rev().map(|(prefix, namespace)| (&**prefix, &**namespace));
        let standard = STANDARD_PREFIXES.into_iter().chain([("", "urn:dismatch:name#")]);
        let (_, namespace) = declared.chain(standard).find(|entry| entry.0 == prefix)?;
        Some(format!("{namespace}{}", local.replace('\\', "")))
    }

    /// Takes a name, and notes where it is.
    pub(crate) fn name(&mut self) -> Option<Mention> {
        let iri = self.iri()?;
        self.outline.mention(&iri, self.span.clone());
        Some(Mention { iri, span: self.advance() })
    }

    /// Takes any token, as a literal, a name or else just the word that it is.
    pub(crate) fn leaf(&mut self) -> Node {
        if let Some(literal) = self.literal() {
            return Node::leaf(self.advance(), Expression::Literal(literal));
        }
        match self.name() {
            Some(Mention { iri, span }) => Node::leaf(span, Expression::Name(iri)),
            None => {
                let meaning = Expression::tagged(self.word(), []);
                Node::leaf(self.advance(), meaning)
            }
        }
    }

    /// Takes the prefixes of a text in functional syntax, and the `Ontology(` after them.
    pub(crate) fn open_ontology(&mut self) -> Result<(), &'static str> {
        while self.eat("Prefix").is_some() {
            self.advance();
            self.prefix();
            self.advance();
        }
        self.eat("Ontology").and_then(|_| self.eat("(")).map(drop).ok_or("it has no `Ontology(`")
    }

    /// Takes `prefix: <namespace>`, with or without an equals sign.
    pub(crate) fn prefix(&mut self) {
        let prefix = self.word().split(':').next().unwrap_or_default().to_owned();
        while !self.is_over() && self.class != Class::Iri {
            self.advance();
        }
        let namespace = self.iri().unwrap_or_default();
        self.outline.prefixes.push((prefix, namespace));
        self.advance();
    }
}

/// An IRI that may be relative to a base.
pub(crate) fn absolute(reference: &str, base: Option<&str>) -> String {
    let resolved = || Some(oxiri::Iri::parse(base?).ok()?.resolve(reference).ok()?.into_inner());
    if reference.contains("://") { reference.into() } else { resolved().unwrap_or_else(|| reference.into()) }
}

/// The type of a number or a truth value that is written without quotes.
fn datatype_of_bare(word: &str) -> Option<&'static str> {
    let starts_as_number = word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    match word {
        "true" | "false" => Some("boolean"),
        _ if word.parse::<i128>().is_ok() => Some("integer"),
        _ if starts_as_number && word.parse::<f64>().is_ok() => Some("decimal"),
        _ => None,
    }
}

fn unescaped(text: &str, family: Family) -> String {
    let mut result = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            result.push(character);
            continue;
        }
        let escaped = characters.next().unwrap_or(character);
        let mut by_code = |length| {
            let digits: String = characters.by_ref().take(length).collect();
            u32::from_str_radix(&digits, 16)
                .ok()
                .and_then(char::from_u32)
                .unwrap_or(char::REPLACEMENT_CHARACTER)
        };
        result.push(match (family, escaped) {
            (Family::Turtle, 'n') => '\n',
            (Family::Turtle, 'r') => '\r',
            (Family::Turtle, 't') => '\t',
            (Family::Turtle, 'u') => by_code(4),
            (Family::Turtle, 'U') => by_code(8),
            _ => escaped,
        });
    }
    result
}
