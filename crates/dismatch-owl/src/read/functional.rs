//! OWL 2 functional syntax.

use std::borrow::Cow;

use super::quoted::{double_quoted, shown, unescaped};
use crate::document::{Document, Lines, Node, Op};
use crate::notes::Extent;
use crate::source::LineCounter;
use crate::{Error, Source, limits, notes};

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// A keyword with its opening bracket.
    Open(&'a str),
    Close,
    Iri(&'a str),
    Word(&'a str),
    /// Still escaped.
    Text(&'a str),
    End,
}

/// A property and a value.
type Annotation<'a> = (Cow<'a, str>, Cow<'a, str>);

/// A literal's text, language and datatype.
type Literal<'a> = (Cow<'a, str>, Option<&'a str>, Option<Cow<'a, str>>);

struct Parser<'a> {
    source: &'a Source,
    document: &'a mut Document,
    /// Where the last token starts and ends.
    start: usize,
    end: usize,
    lines: LineCounter,
    /// The line of the `owl-axioms` header that holds the text, in an OBO file.
    fixed_line: Option<u32>,
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    read_embedded(source, document, None)
}

pub(super) fn read_embedded(
    source: &Source,
    document: &mut Document,
    fixed_line: Option<u32>,
) -> Result<(), Error> {
    let mut parser = Parser { source, document, start: 0, end: 0, lines: LineCounter::default(), fixed_line };
    loop {
        match parser.next()? {
            Token::Open(word) if Op::named(word) == Some(Op::Prefix) => parser.prefix()?,
            Token::Open(word) if Op::named(word) == Some(Op::Ontology) => break parser.ontology()?,
            other => return Err(parser.unexpected(other, "`Prefix(` or `Ontology(`")),
        }
    }
    match parser.next()? {
        Token::End => Ok(()),
        other => Err(parser.unexpected(other, "nothing after the ontology's closing bracket")),
    }
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Result<Token<'a>, Error> {
        let text = self.source.text.as_str();
        let mut rest = text[self.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after).trim_start();
        }
        self.start = text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b')') => (Token::Close, 1),
            Some(b'<') => match memchr::memchr2(b'>', b'\n', rest.as_bytes()) {
                Some(end) if rest.as_bytes()[end] == b'>' => (Token::Iri(&rest[1..end]), end + 1),
                Some(_) => return Err(self.source.error(self.start, "this IRI lacks its closing `>`")),
                None => return Err(self.source.truncated("an IRI")),
            },
            _ if rest.starts_with(['"', '“']) => {
                let unclosed =
                    || self.source.error(self.start, "this text never ends; the file may be truncated");
                double_quoted(rest)
                    .map(|(inside, length)| (Token::Text(inside), length))
                    .ok_or_else(unclosed)?
            }
            _ => {
                let end = rest
                    .bytes()
                    .position(|byte| byte <= b' ' || b"()<\"".contains(&byte))
                    .unwrap_or(rest.len());
                let (word, after) = rest.split_at(end);
                match after.trim_ascii_start().strip_prefix('(') {
                    Some(inside) => (Token::Open(word), rest.len() - inside.len()),
                    None if end == 0 => {
                        return Err(self.source.error(self.start, "unexpected control character"));
                    }
                    None => (Token::Word(word), end),
                }
            }
        };
        self.end = self.start + length;
        Ok(token)
    }

    fn unexpected(&self, token: Token<'_>, wanted: &str) -> Error {
        if token == Token::End || self.end == self.source.text.len() && token != Token::Close {
            return self.source.truncated("the ontology");
        }
        let found = shown(&self.source.text[self.start..self.end]);
        self.source.error(self.start, format!("expected {wanted}, found {found}"))
    }

    fn line(&mut self) -> u32 {
        self.fixed_line.unwrap_or_else(|| self.lines.line(self.source.text.as_bytes(), self.start))
    }

    /// Skips to the bracket that closes the current element.
    fn skip(&mut self) -> Result<(), Error> {
        let mut depth = 1;
        while depth > 0 {
            match self.next()? {
                Token::Open(_) => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return Err(self.source.truncated("an axiom")),
                _ => {}
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        match self.next()? {
            Token::Close => Ok(()),
            other => Err(self.unexpected(other, "`)`")),
        }
    }

    fn prefix(&mut self) -> Result<(), Error> {
        let mut name = String::new();
        loop {
            match self.next()? {
                Token::Word(part) => name.push_str(part),
                Token::Iri(namespace) if name.ends_with(":=") => {
                    self.document.prefixes.push((name[..name.len() - 2].to_owned(), namespace.to_owned()));
                    return self.close();
                }
                other => return Err(self.unexpected(other, "`name:=<IRI>`")),
            }
        }
    }

    fn iri(&self, token: Token<'a>) -> Result<Cow<'a, str>, Error> {
        let (prefix, local) = match token {
            Token::Iri(iri) => return Ok(iri.into()),
            Token::Word(word) => {
                word.split_once(':').ok_or_else(|| self.unexpected(token, "an IRI or a prefixed name"))?
            }
            _ => return Err(self.unexpected(token, "an IRI or a prefixed name")),
        };
        match self.document.namespace(prefix) {
            Some(namespace) => Ok([namespace, local].concat().into()),
            None if prefix == "_" => Ok(format!("_:{local}").into()),
            None => Err(self
                .source
                .error(self.start, format!("the prefix `{prefix}:` is not declared"))
                .with_help(format!("add `Prefix({prefix}:=<…>)` before `Ontology(`"))),
        }
    }

    fn ontology(&mut self) -> Result<(), Error> {
        let mut in_header = true;
        loop {
            let word = match self.next()? {
                Token::Close => return Ok(()),
                Token::Open(word) => word,
                token @ (Token::Iri(_) | Token::Word(_)) if in_header => {
                    let iri = self.iri(token)?.into_owned();
                    if self.fixed_line.is_none() {
                        self.document.identities.push(iri);
                    }
                    continue;
                }
                other => return Err(self.unexpected(other, "an axiom")),
            };
            in_header = false;
            match self.op(word)? {
                op if op.is_dropped() => self.skip()?,
                Op::AnnotationAssertion => self.annotation_assertion()?,
                Op::Import => {
                    let token = self.next()?;
                    let import = (self.iri(token)?.into_owned(), self.line());
                    self.document.imports.push(import);
                    self.close()?;
                }
                op => {
                    let first = self.line();
                    let axiom = self.element(op, 0)?;
                    let last = self.line();
                    self.document.add(axiom, Lines { first, last });
                }
            }
        }
    }

    fn op(&self, word: &str) -> Result<Op, Error> {
        Op::named(word)
            .ok_or_else(|| self.source.error(self.start, format!("{} is not an OWL keyword", shown(word))))
    }

    /// The rest of an `Annotation(`: its property, and its value as text or as an IRI.
    fn annotation(&mut self) -> Result<Annotation<'a>, Error> {
        let mut token = self.next()?;
        while let Token::Open(_) = token {
            self.skip()?;
            token = self.next()?;
        }
        let property = self.iri(token)?;
        let value = match self.next()? {
            Token::Text(text) => self.literal(text)?.0,
            Token::Iri(name) | Token::Word(name) => name.into(),
            other => return Err(self.unexpected(other, "the annotation's value")),
        };
        self.close().map(|()| (property, value))
    }

    /// Reads the rest of an `Annotation(`, and gives it if it is a synonym type or a source.
    fn telling_annotation(&mut self) -> Result<Option<Annotation<'a>>, Error> {
        // A look at the text spares reading the many annotations that are not.
        let rest = self.source.text[self.end..].trim_ascii_start();
        let property = rest[..rest.find([' ', '\n']).unwrap_or(0)].trim_end_matches('>');
        let is_telling = property.ends_with("hasSynonymType") || property.ends_with("source");
        if self.document.wanted.extent == Extent::Logic || !is_telling {
            return self.skip().map(|()| None);
        }
        self.annotation().map(Some)
    }

    fn annotation_assertion(&mut self) -> Result<(), Error> {
        let mut token = self.next()?;
        let mut about = Vec::new();
        while let Token::Open(_) = token {
            about.extend(self.telling_annotation()?);
            token = self.next()?;
        }
        let kind = self.document.wanted.kind(&self.iri(token)?).map(|kind| kind.annotated_with(&about));
        let subject = self.next()?;
        let subject =
            kind.map(|kind| self.iri(subject).map(|iri| (self.document.iri(&iri), kind))).transpose()?;
        match (self.next()?, subject) {
            (Token::Text(text), Some((subject, kind))) => {
                let (text, language, _) = self.literal(text)?;
                let line = self.line();
                if let Some(note) = self.document.note(subject, kind, &text, language, line) {
                    note.synonym_type = notes::synonym_type(&about);
                }
            }
            (Token::Text(text), None) => _ = self.literal(text)?,
            (node, Some((subject, kind))) => {
                let node = self.iri(node)?;
                let line = self.line();
                self.document.refer(subject, kind, &node, line);
            }
            (_, None) => {}
        }
        self.close()
    }

    fn literal(&mut self, escaped: &'a str) -> Result<Literal<'a>, Error> {
        let text = unescaped(escaped, |c| c);
        let rest = self.source.text[self.end..].trim_ascii_start();
        let Some(mark) = ["^^", "@"].into_iter().find(|mark| rest.starts_with(mark)) else {
            return Ok((text, None, None));
        };
        self.end = self.source.text.len() - rest.len() + mark.len();
        match (mark, self.next()?) {
            ("@", Token::Word(language)) => Ok((text, Some(language), None)),
            (_, Token::Word("xsd:string")) => Ok((text, None, None)),
            (_, token) => Ok((text, None, Some(self.iri(token)?))),
        }
    }

    fn element(&mut self, op: Op, depth: usize) -> Result<Node, Error> {
        if depth > limits::NESTING {
            return Err(self.source.too_deep(self.start));
        }
        if op.is_opaque() {
            return self.skip().map(|()| op.of([]));
        }
        let mut parts = Vec::with_capacity(2);
        loop {
            parts.push(match self.next()? {
                Token::Close => return Ok(op.of(parts)),
                Token::Open(word) => match self.op(word)? {
                    Op::Annotation => {
                        let (property, value) = self.annotation()?;
                        self.document.remark(&property, &value);
                        continue;
                    }
                    inner => self.element(inner, depth + 1)?,
                },
                Token::Text(text) => {
                    let (text, language, datatype) = self.literal(text)?;
                    Node::literal(&text, language, datatype.as_deref())
                }
                Token::Word(word) if word.starts_with("_:") => Node::Anonymous,
                Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    Node::Number(word.parse().unwrap_or(u64::MAX))
                }
                name => self.document.named(&self.iri(name)?),
            });
        }
    }
}
