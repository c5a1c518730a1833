//! Manchester syntax in a cell or a pattern.

use super::dictionary::Sort;
use crate::document::{Node, Op};
use crate::read::manchester::expression::{Dialect, Place};
use crate::read::manchester::lexer::{Lexer, Token};
use crate::read::quoted::unescaped;
use crate::{Error, Source, vocabulary};

/// What joins the two sides of a general axiom.
const CONNECTIVES: [(&str, Op); 3] = [
    ("SubClassOf", Op::SubClassOf),
    ("EquivalentTo", Op::EquivalentClasses),
    ("DisjointWith", Op::DisjointClasses),
];

/// What a text is expected to be.
#[derive(Clone, Copy)]
pub(super) enum Phrase {
    Class,
    Property,
    /// Two class expressions and what joins them.
    Axiom,
}

/// Turns a name, without its quotes, into a node.
pub(super) type Resolve<'r> = dyn FnMut(&str, Sort) -> Result<Node, Error> + 'r;

struct Parser<'a, 'r> {
    lexer: Lexer<'a>,
    resolve: &'a mut Resolve<'r>,
}

impl Parser<'_, '_> {
    fn connective(&self) -> Option<Op> {
        let Token::Word(word) = self.lexer.token else { return None };
        let fits = |entry: &(&str, Op)| entry.0.eq_ignore_ascii_case(word.trim_end_matches(':'));
        CONNECTIVES.into_iter().find(fits).map(|entry| entry.1)
    }

    fn axiom(&mut self) -> Result<Node, Error> {
        let left = self.expression(0)?;
        let op = self.connective().ok_or_else(|| self.lexer.unexpected("`SubClassOf` or `EquivalentTo`"))?;
        self.lexer.advance()?;
        Ok(op.of([left, self.expression(0)?]))
    }
}

impl<'a> Dialect<'a> for Parser<'a, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }

    fn resolve(&mut self, place: Place) -> Result<Node, Error> {
        let sort = match place {
            Place::Class => Sort::Class,
            Place::Property => Sort::Property,
            Place::Individual => Sort::Individual,
        };
        match self.lexer.token {
            Token::Label(text) | Token::Text(text) => (self.resolve)(unescaped(text, |c| c).trim(), sort),
            _ => (self.resolve)(&self.lexer.source.text[self.lexer.start..self.lexer.end], sort),
        }
    }

    fn datatype(&mut self, token: Token<'a>) -> Result<String, Error> {
        match token {
            Token::Iri(iri) => Ok(iri.to_owned()),
            Token::Word(name) => Ok(vocabulary::obo_iri(name).into_owned()),
            _ => Err(self.lexer.unexpected("a datatype")),
        }
    }

    fn at_keyword(&mut self) -> bool {
        self.connective().is_some()
    }

    fn allow(&mut self, _: Op) -> Result<(), Error> {
        Ok(())
    }
}

/// The error is not placed yet.
pub(super) fn parse(text: String, phrase: Phrase, resolve: &mut Resolve<'_>) -> Result<Node, Error> {
    let source = Source { name: String::new(), text, warning: None };
    let mut parser = Parser { lexer: Lexer::new(&source, 0..source.text.len())?, resolve };
    let node = match phrase {
        Phrase::Class => parser.expression(0)?,
        Phrase::Property => parser.property()?,
        Phrase::Axiom => parser.axiom()?,
    };
    if parser.lexer.token == Token::End {
        return Ok(node);
    }
    let error = parser.lexer.unexpected("the end of the expression");
    Err(error.with_help("in an expression, put a label with spaces in single quotes"))
}

/// Refuses a text that cells have been filled into, if it has grown too long.
pub(super) fn check_length(length: usize) -> Result<(), Error> {
    if length <= crate::limits::FILLED_TEXT {
        return Ok(());
    }
    let message =
        format!("what is made from this is longer than the limit of {} bytes", crate::limits::FILLED_TEXT);
    Err(Error::new("", message).of_kind(crate::ErrorKind::Limit))
}
