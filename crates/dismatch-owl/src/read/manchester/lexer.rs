//! Tokens of Manchester syntax.

use std::ops::Range;

use crate::read::quoted::{double_quoted, shown};
use crate::{Error, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Word(&'a str),
    Iri(&'a str),
    /// In single quotes, still escaped.
    Label(&'a str),
    /// In double quotes, still escaped.
    Text(&'a str),
    Mark(char),
    End,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub(crate) source: &'a Source,
    pub(crate) token: Token<'a>,
    /// Where the token starts and ends.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Where the token before it ends.
    pub(crate) previous_end: usize,
    limit: usize,
}

const MARKS: [char; 7] = ['(', ')', '[', ']', '{', '}', ','];

/// Whether a name reads back as one [`Token::Word`].
pub(crate) fn is_one_word(name: &str) -> bool {
    let breaks =
        |c: char| c.is_whitespace() || c.is_control() || MARKS.contains(&c) || "<>\"'‘’“”\\;".contains(c);
    !name.is_empty() && !name.starts_with(['#', ':']) && !name.contains(breaks)
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: &'a Source, range: Range<usize>) -> Result<Self, Error> {
        let mut lexer = Self {
            source,
            token: Token::End,
            start: range.start,
            end: range.start,
            previous_end: range.start,
            limit: range.end,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on, and returns the token that was current.
    pub(crate) fn advance(&mut self) -> Result<Token<'a>, Error> {
        self.previous_end = self.end;
        let mut rest = self.source.text[self.end..self.limit].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after).trim_start();
        }
        let start = self.limit - rest.len();
        let unclosed = |what: &str| self.source.error(start, format!("this {what} is never closed"));
        let (token, length) = match rest.chars().next() {
            None => {
                self.start = self.end;
                return Ok(std::mem::replace(&mut self.token, Token::End));
            }
            Some(mark) if MARKS.contains(&mark) => (Token::Mark(mark), 1),
            // A facet such as `<10` is no IRI.
            Some('<') if !rest[1..].starts_with(|c: char| c.is_ascii_digit() || " =+-\"".contains(c)) => {
                let end = rest
                    .find(['>', '\n'])
                    .filter(|&end| rest[end..].starts_with('>'))
                    .ok_or_else(|| unclosed("IRI"))?;
                (Token::Iri(&rest[1..end]), end + 1)
            }
            Some('"' | '“') => double_quoted(rest)
                .map(|(text, length)| (Token::Text(text), length))
                .ok_or_else(|| unclosed("text"))?,
            Some('\'' | '‘' | '’') => single_quoted(rest)
                .map(|(text, length)| (Token::Label(text), length))
                .ok_or_else(|| unclosed("quote"))?,
            Some(_) => {
                let ends = |&(at, c): &(usize, char)| {
                    at > 0 && (c.is_whitespace() || MARKS.contains(&c) || c == '"' || c == '<')
                };
                let end = rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at);
                (Token::Word(&rest[..end]), end)
            }
        };
        self.start = start;
        self.end = start + length;
        Ok(std::mem::replace(&mut self.token, token))
    }

    pub(crate) fn peek(&self) -> Token<'a> {
        let mut ahead = self.clone();
        ahead.advance().map_or(Token::End, |_| ahead.token)
    }

    /// Whether the token is this keyword, in any letter case.
    pub(crate) fn is(&self, keyword: &str) -> bool {
        matches!(self.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub(crate) fn eat(&mut self, keyword: &str) -> Result<bool, Error> {
        if self.is(keyword) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(crate) fn eat_mark(&mut self, mark: char) -> Result<bool, Error> {
        if self.token == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(crate) fn expect_mark(&mut self, mark: char) -> Result<(), Error> {
        if self.eat_mark(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub(crate) fn unexpected(&self, wanted: &str) -> Error {
        let found = match self.token {
            Token::End => "nothing more".to_owned(),
            _ => shown(&self.source.text[self.start..self.end]),
        };
        self.source.error(self.start, format!("expected {wanted}, found {found}"))
    }
}

/// A quote closes a label only at the end of a word, so that `5'-nucleotidase` needs no escape.
pub(crate) fn single_quoted(text: &str) -> Option<(&str, usize)> {
    let mut chars = text.char_indices();
    let start = chars.next()?.1.len_utf8();
    while let Some((at, c)) = chars.next() {
        let end = at + c.len_utf8();
        match c {
            '\n' => break,
            '\\' => _ = chars.next(),
            '\'' | '’'
                if text[end..]
                    .chars()
                    .next()
                    .is_none_or(|next| next.is_whitespace() || ")]},;".contains(next)) =>
            {
                return Some((&text[start..at], end));
            }
            _ => {}
        }
    }
    None
}
