//! Manchester syntax, as frames and sections whose items are rows of tokens and brackets.

use dismatch_el::with_stack;

use super::Record;
use crate::expression::{Expression, LIST};
use crate::fact::Kind;
use crate::syntax::manchester::keywords::{self, ANNOTATIONS, ENTITY_FRAMES, ends_item};
use crate::syntax::tokens::{Family, Tokens};

/// A token, or a bracket with all that is inside it.
#[derive(Clone)]
struct Piece<'t> {
    word: &'t str,
    meaning: Expression,
}

fn piece<'t>(tokens: &mut Tokens<'t>) -> Piece<'t> {
    let word = tokens.word();
    let closing = match word {
        "(" => ")",
        "{" => "}",
        "[" => "]",
        _ => {
            let leaf = tokens.leaf().meaning;
            return Piece { word, meaning: keywords::built_in_class(word).unwrap_or(leaf) };
        }
    };
    tokens.advance();
    let mut inside = Vec::new();
    while !tokens.is_over() && tokens.eat(closing).is_none() {
        inside.push(with_stack(|| piece(tokens)));
    }
    let members = inside.split(|piece| piece.word == ",").map(expression);
    let meaning = match word {
        "(" => expression(&inside),
        "{" => Expression::constructed("OneOf", members.collect()),
        _ => Expression::tagged("Facets", members),
    };
    Piece { word, meaning }
}

/// Splits a row at the word that binds least. A row that fits no rule is kept as a list.
fn expression(row: &[Piece<'_>]) -> Expression {
    let is = |piece: &Piece<'_>, word: &str| piece.word.eq_ignore_ascii_case(word);
    for (words, keyword) in [(&["or"][..], "UnionOf"), (&["and", "that"], "IntersectionOf")] {
        let operands: Vec<_> = row.split(|piece| words.iter().any(|word| is(piece, word))).collect();
        if operands.len() > 1 {
            return Expression::constructed(keyword, operands.into_iter().map(expression).collect());
        }
    }
    let restriction = row.get(1).and_then(|second| keywords::restriction(second.word));
    match (row, restriction) {
        ([only], _) => only.meaning.clone(),
        ([first, rest @ ..], _) if is(first, "not") => {
            Expression::constructed("ComplementOf", vec![with_stack(|| expression(rest))])
        }
        ([property, _, rest @ ..], Some(keyword)) => {
            let (count, filler) =
                rest.split_at(usize::from(keyword.ends_with("Cardinality")).min(rest.len()));
            let operands = [count, filler].into_iter().filter(|row| !row.is_empty());
            let operands = operands.map(|row| with_stack(|| expression(row)));
            Expression::constructed(
                keyword,
                std::iter::once(property.meaning.clone()).chain(operands).collect(),
            )
        }
        _ => Expression::tagged(LIST, row.iter().map(|piece| piece.meaning.clone())),
    }
}

/// What stands before the next comma or keyword.
fn item(tokens: &mut Tokens<'_>) -> Expression {
    let mut row = Vec::new();
    while !ends_item(tokens) {
        row.push(piece(tokens));
    }
    expression(&row)
}

fn items(tokens: &mut Tokens<'_>) -> Vec<Expression> {
    let mut found = vec![item(tokens)];
    while tokens.eat(",").is_some() {
        found.push(item(tokens));
    }
    found
}

/// The annotations that stand before an item.
fn annotations(tokens: &mut Tokens<'_>) -> Vec<Expression> {
    let mut found = Vec::new();
    let mut goes_on = tokens.eat(ANNOTATIONS).is_some();
    while goes_on {
        let nested = with_stack(|| annotations(tokens));
        let property = property(tokens);
        found.push(Expression::tagged(&property, [vec![piece(tokens).meaning], nested].concat()));
        goes_on = tokens.eat(",").is_some();
    }
    found
}

fn property(tokens: &mut Tokens<'_>) -> String {
    let Piece { word, meaning } = piece(tokens);
    meaning.name().unwrap_or(word).into()
}

/// One item of a section, in a frame with this keyword and subject.
fn statement(tokens: &mut Tokens<'_>, frame: &str, subject: &Expression, heading: &str) -> Record {
    let annotations = annotations(tokens);
    let kind = match heading {
        ANNOTATIONS => Kind::Note(property(tokens)),
        _ => keywords::kind_of_section(frame, subject, heading),
    };
    let value =
        if keywords::is_one_axiom(heading) { Expression::tagged(LIST, items(tokens)) } else { item(tokens) };
    let mut sides = kind.sides(subject.clone(), value);
    if heading == "SuperClassOf:" {
        sides.reverse();
    }
    Record::new(kind, sides, annotations)
}

pub(super) fn records(text: &str) -> Vec<Record> {
    let mut tokens = Tokens::new(text, Family::Owl);
    let mut records = Vec::new();
    let mut frame = "";
    let mut subject = Expression::tagged(LIST, []);
    while !tokens.is_over() {
        let word = &text[tokens.advance()];
        match (keywords::frame(word), keywords::section(word)) {
            (Some("Prefix:"), _) => tokens.prefix(),
            (Some(keyword), _)
                if ENTITY_FRAMES.contains(&keyword) || matches!(keyword, "Ontology:" | "Import:") =>
            {
                frame = keyword;
                subject = item(&mut tokens);
                // The frame of an expression declares nothing: it only holds general axioms.
                if keyword != "Class:" || subject.name().is_some() {
                    let sides = vec![subject.clone(), Expression::plain_text(keyword)];
                    records.push(Record::new(Kind::Declaration, sides, Vec::new()));
                }
            }
            (Some(keyword), _) => {
                let annotations = annotations(&mut tokens);
                records.push(Record::new(keywords::kind_of_frame(keyword), items(&mut tokens), annotations));
            }
            (None, Some(heading)) => {
                records.push(statement(&mut tokens, frame, &subject, heading));
                while tokens.eat(",").is_some() {
                    records.push(statement(&mut tokens, frame, &subject, heading));
                }
            }
            (None, None) => records.push(Record::comment(word)),
        }
    }
    records.extend(tokens.comments.iter().map(|comment| Record::comment(comment)));
    records
}
