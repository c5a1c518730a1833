//! Ontologies in Manchester syntax.

use super::expression::{Dialect, Place};
use super::lexer::{Lexer, Token};
use crate::document::{Document, Iri, Lines, Node, Op};
use crate::read::quoted::unescaped;
use crate::source::LineCounter;
use crate::{Error, Source, limits, notes, vocabulary};

const FRAMES: [(&str, Op); 16] = [
    ("Class", Op::Class),
    ("ObjectProperty", Op::ObjectProperty),
    ("DataProperty", Op::DataProperty),
    ("AnnotationProperty", Op::AnnotationProperty),
    ("Individual", Op::NamedIndividual),
    ("Datatype", Op::Datatype),
    ("Prefix", Op::Prefix),
    ("Ontology", Op::Ontology),
    ("Import", Op::Import),
    ("EquivalentClasses", Op::EquivalentClasses),
    ("DisjointClasses", Op::DisjointClasses),
    ("EquivalentProperties", Op::EquivalentObjectProperties),
    ("DisjointProperties", Op::DisjointObjectProperties),
    ("SameIndividual", Op::SameIndividual),
    ("DifferentIndividuals", Op::DifferentIndividuals),
    ("Rule", Op::DLSafeRule),
];

fn frame(word: &str) -> Option<Op> {
    FRAMES.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|&(_, op)| op)
}

pub(in crate::read) fn starts_frame(word: &str) -> bool {
    frame(word).is_some()
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    document: &'a mut Document,
    lines: LineCounter,
}

pub(in crate::read) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    let mut parser =
        Parser { lexer: Lexer::new(source, 0..source.text.len())?, document, lines: LineCounter::default() };
    while parser.lexer.token != Token::End {
        parser.frame().map_err(|error| {
            if parser.lexer.token == Token::End { source.truncated("a frame") } else { error }
        })?;
    }
    Ok(())
}

impl<'a> Dialect<'a> for Parser<'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }

    fn resolve(&mut self, _: Place) -> Result<Node, Error> {
        if matches!(self.lexer.token, Token::Word(word) if word.starts_with("_:")) {
            return Ok(Node::Anonymous);
        }
        let iri = self.iri(self.lexer.token)?;
        Ok(self.document.named(&iri))
    }

    fn datatype(&mut self, token: Token<'a>) -> Result<String, Error> {
        self.iri(token)
    }

    fn at_keyword(&mut self) -> bool {
        self.keyword().is_some()
    }

    fn allow(&mut self, _: Op) -> Result<(), Error> {
        Ok(())
    }
}

impl<'a> Parser<'a> {
    /// The current token without its colon, if it is a keyword.
    fn keyword(&self) -> Option<&'a str> {
        let Token::Word(word) = self.lexer.token else { return None };
        word.strip_suffix(':').filter(|name| {
            name.bytes().all(|byte| byte.is_ascii_alphabetic()) && self.document.namespace(name).is_none()
        })
    }

    fn line(&mut self) -> u32 {
        self.lines.line(self.lexer.source.text.as_bytes(), self.lexer.start)
    }

    /// From a line to that of the last token that was read.
    fn lines_from(&mut self, first: u32) -> Lines {
        let last = self.lines.line(self.lexer.source.text.as_bytes(), self.lexer.previous_end);
        Lines { first, last }
    }

    fn add(&mut self, axiom: Node, first: u32) {
        let lines = self.lines_from(first);
        self.document.add(axiom, lines);
    }

    fn iri(&self, token: Token<'a>) -> Result<String, Error> {
        let (prefix, local) = match token {
            Token::Iri(iri) => return Ok(iri.to_owned()),
            Token::Word("Thing") => return Ok(vocabulary::THING.to_owned()),
            Token::Word("Nothing") => return Ok(vocabulary::NOTHING.to_owned()),
            Token::Word(name @ ("integer" | "decimal" | "float" | "string")) => ("xsd", name.into()),
            Token::Word(word) => {
                word.split_once(':').map_or(("", word.into()), |(prefix, local)| (prefix, local.into()))
            }
            Token::Label(label) => ("", unescaped(label, |c| c)),
            _ => return Err(self.lexer.unexpected("a name")),
        };
        match self.document.namespace(prefix) {
            Some(namespace) => Ok([namespace, &local].concat()),
            None if prefix == "_" => Ok(format!("_:{local}")),
            None if prefix.is_empty() => Ok(vocabulary::minted_iri(&local)),
            None => Err(self
                .lexer
                .source
                .error(self.lexer.start, format!("the prefix `{prefix}:` is not declared"))
                .with_help(format!("add `Prefix: {prefix}: <…>` at the top"))),
        }
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        loop {
            self.leading_annotations(0)?
                .iter()
                .for_each(|(property, value)| self.document.remark(property, value));
            items.push(item(self)?);
            if !self.lexer.eat_mark(',')? {
                return Ok(items);
            }
        }
    }

    fn frame(&mut self) -> Result<(), Error> {
        if self.lexer.is("Annotations:") {
            return self.leading_annotations(0).map(drop);
        }
        let op = self
            .keyword()
            .and_then(frame)
            .ok_or_else(|| self.lexer.unexpected("a keyword such as `Class:`"))?;
        let line = self.line();
        self.lexer.advance()?;
        let parts = match op {
            Op::Prefix => {
                let (Token::Word(name), Token::Iri(namespace)) = (self.lexer.token, self.lexer.peek()) else {
                    return Err(self.lexer.unexpected("`name: <IRI>`"));
                };
                self.document.prefixes.push((name.trim_end_matches(':').to_owned(), namespace.to_owned()));
                return self.lexer.advance().and_then(|_| self.lexer.advance()).map(drop);
            }
            Op::Ontology => {
                while self.at_name() {
                    self.document.identities.push(self.iri(self.lexer.token)?);
                    self.lexer.advance()?;
                }
                return Ok(());
            }
            Op::Import => {
                self.document.imports.push((self.iri(self.lexer.token)?, line));
                return self.lexer.advance().map(drop);
            }
            Op::EquivalentClasses | Op::DisjointClasses => self.list(|this| this.expression(0))?,
            Op::EquivalentObjectProperties | Op::DisjointObjectProperties => self.list(Self::property)?,
            Op::SameIndividual | Op::DifferentIndividuals => self.list(Self::value)?,
            Op::DLSafeRule => self.skip_to_keyword()?,
            kind => return self.entity(kind, line),
        };
        self.add(op.of(parts), line);
        Ok(())
    }

    fn skip_to_keyword(&mut self) -> Result<Vec<Node>, Error> {
        self.leading_annotations(0)?;
        while self.lexer.token != Token::End && self.keyword().is_none() {
            self.lexer.advance()?;
        }
        Ok(Vec::new())
    }

    fn entity(&mut self, kind: Op, line: u32) -> Result<(), Error> {
        // The OWL API writes a general axiom as the frame of an expression.
        let blank = if let Token::Word(word) = self.lexer.token {
            word.starts_with("_:").then_some(word)
        } else {
            None
        };
        let subject = match kind {
            Op::Class => self.expression(0)?,
            Op::ObjectProperty => self.property()?,
            _ => self.name(Place::Individual)?,
        };
        let iri = if let Node::Iri(iri) = subject { Some(iri) } else { None };
        let described = iri.or_else(|| blank.map(|name| self.document.iri(name)));
        self.document.declarations.extend(iri.map(|iri| (kind, iri, line)));
        while let Some(section) = self.keyword().filter(|word| !starts_frame(word)) {
            let start = self.lexer.start;
            let line = self.line();
            self.lexer.advance()?;
            match section.to_ascii_lowercase().as_str() {
                "annotations" => _ = self.annotations(described, 0)?,
                "haskey" => {
                    self.skip_to_keyword().map(|parts| self.document.add(Op::HasKey.of(parts), line))?
                }
                "disjointunionof" => {
                    let members = self.list(|this| this.expression(0))?;
                    self.add(Op::DisjointUnion.of([vec![subject.clone()], members].concat()), line);
                }
                section => drop(self.list(|this| {
                    let line = this.line();
                    let axiom = this.axiom(kind, subject.clone(), section)?;
                    let axiom = axiom.ok_or_else(|| {
                        this.lexer
                            .source
                            .error(start, "this keyword is unknown, or out of place in this frame")
                    })?;
                    match axiom {
                        _ if kind != Op::AnnotationProperty => this.add(axiom, line),
                        Node::Op(Op::SubObjectPropertyOf, parts) => {
                            this.add(Op::SubAnnotationPropertyOf.of(parts), line)
                        }
                        _ => this.document.forget_remarks(),
                    }
                    Ok(())
                })?),
            }
        }
        Ok(())
    }

    fn axiom(&mut self, kind: Op, subject: Node, section: &str) -> Result<Option<Node>, Error> {
        Ok(Some(match (section, kind) {
            ("subclassof", Op::Class) => Op::SubClassOf.of([subject, self.expression(0)?]),
            ("superclassof", Op::Class) => Op::SubClassOf.of([self.expression(0)?, subject]),
            ("equivalentto", Op::Class) => Op::EquivalentClasses.of([subject, self.expression(0)?]),
            ("disjointwith", Op::Class) => Op::DisjointClasses.of([subject, self.expression(0)?]),
            ("equivalentto", Op::Datatype) => Op::DatatypeDefinition.of([subject, self.expression(0)?]),
            ("types", Op::NamedIndividual) => Op::ClassAssertion.of([self.expression(0)?, subject]),
            ("sameas", Op::NamedIndividual) => Op::SameIndividual.of([subject, self.value()?]),
            ("differentfrom", Op::NamedIndividual) => Op::DifferentIndividuals.of([subject, self.value()?]),
            ("facts", Op::NamedIndividual) => {
                let op = if self.lexer.eat("not")? {
                    Op::NegativeObjectPropertyAssertion
                } else {
                    Op::ObjectPropertyAssertion
                };
                op.of([self.property()?, subject, self.value()?])
            }
            (_, Op::Class | Op::Datatype | Op::NamedIndividual) => return Ok(None),
            ("domain", _) => Op::ObjectPropertyDomain.of([subject, self.expression(0)?]),
            ("range", _) => Op::ObjectPropertyRange.of([subject, self.expression(0)?]),
            ("subpropertyof", _) => Op::SubObjectPropertyOf.of([subject, self.property()?]),
            ("superpropertyof", _) => Op::SubObjectPropertyOf.of([self.property()?, subject]),
            ("equivalentto", _) => Op::EquivalentObjectProperties.of([subject, self.property()?]),
            ("disjointwith", _) => Op::DisjointObjectProperties.of([subject, self.property()?]),
            ("inverseof", _) => Op::InverseObjectProperties.of([subject, self.property()?]),
            ("subpropertychain", _) => {
                let mut chain = vec![self.property()?];
                while self.lexer.eat("o")? {
                    chain.push(self.property()?);
                }
                Op::SubObjectPropertyOf.of([Op::ObjectPropertyChain.of(chain), subject])
            }
            ("characteristics", _) => {
                let word = if let Token::Word(word) = self.lexer.token { word } else { "?" };
                let op = Op::named(&format!("{word}ObjectProperty"));
                let op = op.ok_or_else(|| self.lexer.unexpected("a characteristic such as `Transitive`"))?;
                self.lexer.advance().map(|_| op.of([subject]))?
            }
            _ => return Ok(None),
        }))
    }

    /// Reads the annotations of whatever comes next, as properties and values.
    fn leading_annotations(&mut self, depth: usize) -> Result<Vec<(String, String)>, Error> {
        if depth > limits::NESTING {
            return Err(self.lexer.source.too_deep(self.lexer.start));
        }
        let mut found = Vec::new();
        while self.lexer.eat("Annotations:")? {
            found.extend(self.annotations(None, depth + 1)?);
        }
        Ok(found)
    }

    /// Those of a subject become its notes. Any others are returned.
    fn annotations(&mut self, subject: Option<Iri>, depth: usize) -> Result<Vec<(String, String)>, Error> {
        let mut others = Vec::new();
        loop {
            let about = self.leading_annotations(depth)?;
            let property = self.iri(self.lexer.token)?;
            let line = self.line();
            let wanted =
                subject.zip(self.document.wanted.kind(&property).map(|kind| kind.annotated_with(&about)));
            self.lexer.advance()?;
            let value = match (self.literal()?, wanted) {
                (Some(value), Some((subject, kind))) => {
                    if let Some(note) = self.document.note(subject, kind, &value.text, value.language, line) {
                        note.synonym_type = notes::synonym_type(&about);
                    }
                    value.text
                }
                (Some(value), None) => value.text,
                (None, _) if self.at_name() => {
                    let written = &self.lexer.source.text[self.lexer.start..self.lexer.end];
                    let node = self.iri(self.lexer.token).unwrap_or_else(|_| written.to_owned());
                    wanted
                        .into_iter()
                        .for_each(|(subject, kind)| self.document.refer(subject, kind, &node, line));
                    self.lexer.advance().map(|_| node)?
                }
                (None, _) => return Err(self.lexer.unexpected("the annotation's value")),
            };
            if subject.is_none() {
                others.push((property, value));
            }
            if !self.lexer.eat_mark(',')? {
                return Ok(others);
            }
        }
    }
}
