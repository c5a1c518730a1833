//! Goals and constraints: one statement a line, or the axioms of an ontology.

use dismatch_el::{Axiom, ClassId, RoleId, Statement, TermId, Terms};

use crate::document::{Base, Iri, Node, Op};
use crate::lists::{Row, rows, unquoted};
use crate::names::Unresolved;
use crate::notes::Wanted;
use crate::read::manchester::expression::{Dialect, Place};
use crate::read::manchester::lexer::{Lexer, Token};
use crate::{EntityKind, Error, Names, Source, limits, read};

/// A statement and where it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// The statement.
    pub statement: Statement,
    /// Its text.
    pub text: String,
    /// The file.
    pub file: String,
    /// The line, from 1.
    pub number: u32,
    /// The store of the statement's terms, where that is not the ontology's.
    pub(crate) terms: Option<Terms>,
}

impl Line {
    /// The statement over a store that has grown from the ontology's.
    #[doc(hidden)]
    pub fn statement_in(&self, terms: &mut Terms) -> Statement {
        let Some(own) = &self.terms else { return self.statement.clone() };
        self.statement.map(&mut |term| terms.copy(own, term))
    }
}

/// Each operator's spellings, whether it is an equivalence, and whether it is negated.
const OPERATORS: [([&str; 2], bool, bool); 4] = [
    (["SubClassOf", "⊑"], false, false),
    (["NotSubClassOf", "⋢"], false, true),
    (["EquivalentTo", "≡"], true, false),
    (["NotEquivalentTo", "≢"], true, true),
];

fn operator(word: &str) -> Option<(bool, bool)> {
    let word = word.strip_suffix(':').unwrap_or(word);
    let found = OPERATORS
        .iter()
        .find(|(spellings, ..)| spellings.iter().any(|known| known.eq_ignore_ascii_case(word)));
    found.map(|&(_, is_equivalence, is_negated)| (is_equivalence, is_negated))
}

impl Names<'_> {
    /// Reads a goal or constraints file.
    pub fn statements(&mut self, source: &Source) -> Result<Vec<Line>, Error> {
        self.warnings.extend(source.warning.clone());
        let rows = rows(source);
        let has_operator = |row: &Row<'_>| {
            row.text
                .split(|c: char| c.is_whitespace() || ",;\"".contains(c))
                .any(|word| operator(word).is_some())
        };
        let leading = rows.iter().take_while(|row| !has_operator(row)).count();
        let start = rows[..leading].iter().rposition(Row::has_header_words).map_or(0, |at| at + 1);
        let lines = rows[start..].iter().map(|row| {
            let statement = match self.cells_as_statement(source, row) {
                Some(statement) => statement,
                None => self.statement(source, row.offset..row.offset + row.text.len())?,
            };
            let text = row.text.to_owned();
            let file = source.name.clone();
            let terms = self.ontology.own_terms();
            Ok(Line { statement, text, file, number: row.number, terms })
        });
        lines.collect()
    }

    /// A statement that a spreadsheet has quoted, padded, or spread over three cells.
    fn cells_as_statement(&mut self, source: &Source, row: &Row<'_>) -> Option<Statement> {
        row.readings().find_map(|mut cells| {
            match &mut cells[..] {
                [only] if only != row.text => {}
                [sub, verb, sup] if operator(verb).is_some() => {
                    for cell in [sub, sup]
                        .into_iter()
                        .filter(|cell| self.find(cell, Place::Class).is_ok() && cell.contains(' '))
                    {
                        *cell = format!("'{}'", cell.replace('\'', "\\'"));
                    }
                }
                _ => return None,
            }
            let joined = Source { name: source.name.clone(), text: cells.join(" "), warning: None };
            self.statement(&joined, 0..joined.text.len()).ok()
        })
    }

    fn statement(&mut self, source: &Source, range: std::ops::Range<usize>) -> Result<Statement, Error> {
        let mut parser = Parser { lexer: Lexer::new(source, range)?, names: self };
        let statement = parser.statement(0)?;
        if parser.lexer.token == Token::End {
            Ok(statement)
        } else {
            Err(parser.lexer.unexpected("the end of the line"))
        }
    }

    /// `origin` is what stands for its file.
    pub(crate) fn class_expression(&mut self, origin: &str, text: String) -> Result<TermId, Error> {
        let source = Source { name: origin.to_owned(), text, warning: None };
        let mut parser = Parser { lexer: Lexer::new(&source, 0..source.text.len())?, names: self };
        let term = parser.term()?;
        if parser.lexer.token == Token::End {
            Ok(term)
        } else {
            Err(parser.lexer.unexpected("the end of the expression"))
        }
    }

    /// Reads an ontology as a goal, as the UEL solver does: each axiom must hold or, if `negated`, must not.
    pub fn axioms_as_statements(&mut self, source: &Source, negated: bool) -> Result<Vec<Line>, Error> {
        if source.text.trim().is_empty() {
            return Ok(Vec::new());
        }
        let document = read::document(source, Wanted::default(), Base::default())?;
        self.warnings.extend(document.warnings.iter().cloned());
        let fixed = || Error::new(&source.name, "axioms as a goal need `Names::known` or `Names::open`");
        let axioms = self.ontology.exclusive().ok_or_else(fixed)?.lower_apart(&document)?;
        self.forget_index();
        let lines = axioms.into_iter().map(|(axiom, number)| {
            let statement = match &axiom {
                &Axiom::SubClass(sub, sup) => Statement::Subsumed(sub, sup),
                Axiom::Equivalent(members) => Statement::All(
                    members.windows(2).map(|pair| Statement::equivalent(pair[0], pair[1])).collect(),
                ),
                _ => {
                    return Err(Error::syntax(
                        &source.name,
                        "a goal may hold only SubClassOf and EquivalentClasses axioms",
                    )
                    .on_line(number));
                }
            };
            let text = self.ontology.axiom_text(&axiom);
            let (statement, text) =
                if negated { (statement.negated(), format!("not [{text}]")) } else { (statement, text) };
            Ok(Line { statement, text, file: source.name.clone(), number, terms: None })
        });
        lines.collect()
    }
}

/// The `Iri` of a node here is the index of a term or a role, as its place says.
struct Parser<'a, 'n, 'o> {
    lexer: Lexer<'a>,
    names: &'n mut Names<'o>,
}

impl<'a> Dialect<'a> for Parser<'a, '_, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }

    fn resolve(&mut self, place: Place) -> Result<Node, Error> {
        let name = unquoted(&self.lexer.source.text[self.lexer.start..self.lexer.end]);
        let index = match place {
            Place::Class => self.names.class_term(&name).map(TermId::index),
            Place::Property => self.names.role(&name).map(RoleId::index),
            Place::Individual => {
                self.names.resolve(&name, place).map(|at| self.names.ontology.term(ClassId::new(at)).index())
            }
        };
        index.map(|index| Node::Iri(Iri::new(index))).map_err(|cause| {
            let unquoted_label = matches!((self.lexer.token, self.lexer.peek()), (Token::Word(_), Token::Word(next))
                if operator(next).is_none() && !read::manchester::expression::is_keyword(next));
            let note = if unquoted_label { " (a label with spaces goes in single quotes)" } else { "" };
            cause.into_error(|message| self.lexer.source.error(self.lexer.start, message + note))
        })
    }

    fn datatype(&mut self, token: Token<'a>) -> Result<String, Error> {
        match token {
            Token::Iri(iri) => Ok(iri.to_owned()),
            Token::Word(name) => self.names.as_iri(name).ok_or_else(|| self.lexer.unexpected("a datatype")),
            _ => Err(self.lexer.unexpected("a datatype")),
        }
    }

    fn at_keyword(&mut self) -> bool {
        matches!(self.lexer.token, Token::Word(word) if operator(word).is_some())
    }

    fn allow(&mut self, op: Op) -> Result<(), Error> {
        if matches!(op, Op::ObjectSomeValuesFrom | Op::ObjectHasValue | Op::ObjectHasSelf) {
            return Ok(());
        }
        Err(self.lexer.source.error(self.lexer.start, format!("{} is outside EL", op.name())).with_help(
            "expressions use `and`, `some` and `value`; to combine statements, put each in [square brackets]",
        ))
    }
}

impl Parser<'_, '_, '_> {
    fn statement(&mut self, depth: usize) -> Result<Statement, Error> {
        let starts_formula = |token| {
            token == Token::Mark('[')
                || matches!(token, Token::Word(word) if word.eq_ignore_ascii_case("not"))
        };
        if self.lexer.token == Token::Mark('[') || self.lexer.is("not") && starts_formula(self.lexer.peek()) {
            return self.joined("or", Statement::Any, |this| {
                this.joined("and", Statement::All, |this| this.bracketed(depth))
            });
        }
        let left = self.term()?;
        let verb = if let Token::Word(word) = self.lexer.token { operator(word) } else { None };
        let (is_equivalence, is_negated) = verb.ok_or_else(|| {
            self.lexer.unexpected("SubClassOf, NotSubClassOf, EquivalentTo or NotEquivalentTo")
        })?;
        self.lexer.advance()?;
        let right = self.term()?;
        let statement = if is_equivalence {
            Statement::equivalent(left, right)
        } else {
            Statement::Subsumed(left, right)
        };
        Ok(if is_negated { statement.negated() } else { statement })
    }

    fn joined(
        &mut self,
        keyword: &str,
        join: fn(Vec<Statement>) -> Statement,
        part: impl Fn(&mut Self) -> Result<Statement, Error>,
    ) -> Result<Statement, Error> {
        let mut parts = vec![part(self)?];
        while self.lexer.eat(keyword)? {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn bracketed(&mut self, depth: usize) -> Result<Statement, Error> {
        if depth > limits::NESTING {
            return Err(self.lexer.source.too_deep(self.lexer.start));
        }
        if self.lexer.eat("not")? {
            return Ok(self.bracketed(depth + 1)?.negated());
        }
        self.lexer.expect_mark('[')?;
        let statement = self.statement(depth + 1)?;
        self.lexer.expect_mark(']').map(|()| statement)
    }

    fn term(&mut self) -> Result<TermId, Error> {
        let start = self.lexer.start;
        let node = self.expression(0)?;
        self.lower(&node).map_err(|cause| cause.into_error(|message| self.lexer.source.error(start, message)))
    }

    /// Only the constructors that `allow` lets through get here.
    fn lower(&mut self, node: &Node) -> Result<TermId, Unresolved> {
        let parts = match node {
            Node::Iri(index) => return Ok(TermId::new(index.index())),
            Node::Literal(literal) => {
                let value = self.names.ontology.value(literal, EntityKind::Literal);
                return value.ok_or_else(|| Unresolved::unused(literal));
            }
            Node::Op(op, parts) => (*op, &parts[..]),
            Node::Anonymous | Node::Number(_) => return Ok(TermId::TOP),
        };
        Ok(match parts {
            (Op::ObjectSomeValuesFrom | Op::ObjectHasValue, [Node::Iri(role), filler]) => {
                let filler = self.lower(filler)?;
                self.names.ontology.terms_mut().some(RoleId::new(role.index()), filler)
            }
            (Op::ObjectHasSelf, [Node::Iri(role)]) => {
                self.names.ontology.terms_mut().has_self(RoleId::new(role.index()))
            }
            (_, conjuncts) => {
                let conjuncts =
                    conjuncts.iter().map(|part| self.lower(part)).collect::<Result<Vec<_>, _>>()?;
                self.names.ontology.terms_mut().and(conjuncts)
            }
        })
    }
}
