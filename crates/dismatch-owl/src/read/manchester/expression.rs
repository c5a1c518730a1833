//! Class expressions in Manchester syntax.

use super::lexer::{Lexer, Token};
use crate::document::{Node, Op};
use crate::read::quoted::unescaped;
use crate::{Error, limits, vocabulary};

const RESTRICTIONS: [(&str, Op); 7] = [
    ("some", Op::ObjectSomeValuesFrom),
    ("only", Op::ObjectAllValuesFrom),
    ("value", Op::ObjectHasValue),
    ("self", Op::ObjectHasSelf),
    ("min", Op::ObjectMinCardinality),
    ("max", Op::ObjectMaxCardinality),
    ("exactly", Op::ObjectExactCardinality),
];

/// Whether a word has a meaning in expressions or statements, so that a name spelt like it needs quotes.
pub(crate) fn is_keyword(word: &str) -> bool {
    let others = [
        "and",
        "or",
        "not",
        "that",
        "inverse",
        "SubClassOf",
        "NotSubClassOf",
        "EquivalentTo",
        "NotEquivalentTo",
    ];
    RESTRICTIONS.iter().map(|entry| entry.0).chain(others).any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// What a name stands for, going by its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Class,
    Property,
    Individual,
}

/// What differs between an ontology and a statement.
pub(crate) trait Dialect<'a> {
    fn lexer(&mut self) -> &mut Lexer<'a>;

    /// The current token as a name.
    fn resolve(&mut self, place: Place) -> Result<Node, Error>;

    /// The IRI of a literal's datatype.
    fn datatype(&mut self, token: Token<'a>) -> Result<String, Error>;

    /// Whether the current token ends an expression though it looks like a name.
    fn at_keyword(&mut self) -> bool;

    /// Refuses the constructor at the current token, if it is not allowed.
    fn allow(&mut self, op: Op) -> Result<(), Error>;

    fn expression(&mut self, depth: usize) -> Result<Node, Error> {
        let mut parts = vec![self.conjunction(depth)?];
        while self.lexer().is("or") {
            self.allow(Op::ObjectUnionOf)?;
            self.lexer().advance()?;
            parts.push(self.conjunction(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Op::ObjectUnionOf.of(parts) })
    }

    fn conjunction(&mut self, depth: usize) -> Result<Node, Error> {
        let mut parts = vec![self.primary(depth)?];
        while self.lexer().eat("and")? || self.lexer().eat("that")? {
            parts.push(self.primary(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Op::ObjectIntersectionOf.of(parts) })
    }

    fn primary(&mut self, depth: usize) -> Result<Node, Error> {
        let lexer = self.lexer();
        if depth > limits::NESTING {
            return Err(lexer.source.too_deep(lexer.start));
        }
        if lexer.eat_mark('(')? {
            let inner = self.expression(depth + 1)?;
            return self.lexer().expect_mark(')').map(|()| inner);
        }
        if lexer.token == Token::Mark('{') {
            return self.enumeration();
        }
        if lexer.is("not") {
            self.allow(Op::ObjectComplementOf)?;
            self.lexer().advance()?;
            return Ok(Op::ObjectComplementOf.of([self.primary(depth + 1)?]));
        }
        let restriction = |token| {
            RESTRICTIONS
                .iter()
                .find(|(keyword, _)| matches!(token, Token::Word(word) if word.eq_ignore_ascii_case(keyword)))
        };
        if !lexer.is("inverse") && restriction(lexer.peek()).is_none() {
            return self.class_or_datatype();
        }
        let property = self.property()?;
        let &(_, op) = restriction(self.lexer().token)
            .ok_or_else(|| self.lexer().unexpected("`some` or another restriction"))?;
        self.allow(op)?;
        self.lexer().advance()?;
        match op {
            Op::ObjectSomeValuesFrom | Op::ObjectAllValuesFrom => {
                Ok(op.of([property, self.primary(depth + 1)?]))
            }
            Op::ObjectHasValue => Ok(op.of([property, self.value()?])),
            Op::ObjectHasSelf => Ok(op.of([property])),
            _ => {
                let count =
                    if let Token::Word(count) = self.lexer().token { count.parse().ok() } else { None };
                let mut parts =
                    vec![Node::Number(count.ok_or_else(|| self.lexer().unexpected("a number"))?), property];
                self.lexer().advance()?;
                if self.at_name()
                    || self.lexer().is("not")
                    || matches!(self.lexer().token, Token::Mark('(' | '{'))
                {
                    parts.push(self.primary(depth + 1)?);
                }
                Ok(op.of(parts))
            }
        }
    }

    fn at_name(&mut self) -> bool {
        match self.lexer().token {
            // Capitalised, these are likely names: `Value`, `Self`, `Max`.
            Token::Word(word) if word.starts_with(char::is_lowercase) && is_keyword(word) => false,
            Token::Word(_) => !self.lexer().is("and") && !self.lexer().is("or") && !self.at_keyword(),
            Token::Iri(_) | Token::Label(_) | Token::Text(_) => true,
            Token::Mark(_) | Token::End => false,
        }
    }

    fn name(&mut self, place: Place) -> Result<Node, Error> {
        if !self.at_name() {
            return Err(self.lexer().unexpected(match place {
                Place::Class => "a class or an expression",
                Place::Property => "a property",
                Place::Individual => "an individual",
            }));
        }
        let name = self.resolve(place)?;
        self.lexer().advance().map(|_| name)
    }

    fn class_or_datatype(&mut self) -> Result<Node, Error> {
        let name = self.name(Place::Class)?;
        if self.lexer().token != Token::Mark('[') {
            return Ok(name);
        }
        self.allow(Op::DatatypeRestriction)?;
        while !matches!(self.lexer().token, Token::Mark(']') | Token::End) {
            self.lexer().advance()?;
        }
        self.lexer().expect_mark(']').map(|()| Op::DatatypeRestriction.of([]))
    }

    fn enumeration(&mut self) -> Result<Node, Error> {
        self.lexer().advance()?;
        let mut members = vec![self.value()?];
        while self.lexer().token == Token::Mark(',') {
            self.allow(Op::ObjectUnionOf)?;
            self.lexer().advance()?;
            members.push(self.value()?);
        }
        self.lexer().expect_mark('}').map(|()| Op::ObjectOneOf.of(members))
    }

    fn property(&mut self) -> Result<Node, Error> {
        if !self.lexer().is("inverse") {
            return self.name(Place::Property);
        }
        self.allow(Op::ObjectInverseOf)?;
        self.lexer().advance()?;
        let bracketed = self.lexer().eat_mark('(')?;
        let property = self.name(Place::Property)?;
        if bracketed {
            self.lexer().expect_mark(')')?;
        }
        Ok(Op::ObjectInverseOf.of([property]))
    }

    /// An individual or a literal.
    fn value(&mut self) -> Result<Node, Error> {
        match self.literal()? {
            Some(literal) => Ok(Node::literal(&literal.text, literal.language, literal.datatype.as_deref())),
            None => self.name(Place::Individual),
        }
    }

    fn literal(&mut self) -> Result<Option<Literal<'a>>, Error> {
        let (text, datatype) = match self.lexer().token {
            Token::Text(text) => (unescaped(text, |c| c).into_owned(), None),
            Token::Word(word) => {
                let Some(datatype) = datatype_of_bare(word) else { return Ok(None) };
                let digits = if datatype == "float" { &word[..word.len() - 1] } else { word };
                (digits.to_owned(), Some([vocabulary::XSD, datatype].concat()))
            }
            _ => return Ok(None),
        };
        self.lexer().advance()?;
        let mut literal = Literal { text, language: None, datatype };
        let Token::Word(suffix) = self.lexer().token else { return Ok(Some(literal)) };
        match (suffix.strip_prefix('@'), suffix.strip_prefix("^^")) {
            (Some(language), _) => literal.language = Some(language),
            (_, Some("")) => {
                self.lexer().advance()?;
                let token = self.lexer().token;
                literal.datatype = Some(self.datatype(token)?);
            }
            (_, Some(name)) => literal.datatype = Some(self.datatype(Token::Word(name))?),
            _ => return Ok(Some(literal)),
        }
        self.lexer().advance().map(|_| Some(literal))
    }
}

pub(crate) struct Literal<'a> {
    pub(crate) text: String,
    pub(crate) language: Option<&'a str>,
    datatype: Option<String>,
}

fn datatype_of_bare(word: &str) -> Option<&'static str> {
    let is_number = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) && text.parse::<f64>().is_ok()
    };
    match word {
        "true" | "false" => Some("boolean"),
        _ if word.parse::<i128>().is_ok() => Some("integer"),
        _ if is_number(word) => Some("decimal"),
        _ if word.strip_suffix(['f', 'F']).is_some_and(is_number) => Some("float"),
        _ => None,
    }
}
