//! Finds the descriptions of a text in Turtle.

use dismatch_el::with_stack;
use dismatch_owl::Source;

use crate::expression::{Expression, Literal};
use crate::outline::{ItemId, ListId, Mention, Outline};
use crate::syntax::rdf::{Block, Object, Triple, Value, add_statements};
use crate::syntax::tokens::{Class, Family, Tokens};
use crate::vocabulary::TYPE;

fn collection(tokens: &mut Tokens<'_>) -> Vec<Object> {
    let list = tokens.outline.list(None);
    let mut members = Vec::new();
    while !tokens.is_over() && tokens.eat(")").is_none() {
        let member = with_stack(|| object(tokens, list));
        // Nothing stands between the members, and yet the last one's removal must take its line break along.
        tokens.outline.items[member.item.index()].separator = Some(member.span.end..member.span.end);
        members.push(member);
    }
    members
}

fn value(tokens: &mut Tokens<'_>) -> Value {
    if tokens.eat("[").is_some() {
        let triples = with_stack(|| triples(tokens, None));
        tokens.eat("]");
        return Value::Description(triples);
    }
    if tokens.eat("(").is_some() {
        return Value::List(collection(tokens));
    }
    if tokens.word().starts_with("_:") {
        return Value::Blank(tokens.text[tokens.advance()].into());
    }
    let content = tokens.content();
    let leaf = tokens.leaf();
    match leaf.meaning {
        Expression::Name(iri) => Value::Name(Mention { iri, span: leaf.span }),
        Expression::Literal(literal) => Value::Literal(literal, content),
        _ => Value::Literal(Literal::plain(&tokens.text[leaf.span]), None),
    }
}

fn object(tokens: &mut Tokens<'_>, list: ListId) -> Object {
    let start = tokens.span.start;
    let item = tokens.outline.item(list, start..start);
    let value = value(tokens);
    tokens.outline.items[item.index()].span.end = tokens.previous_end;
    Object { value, span: start..tokens.previous_end, item }
}

fn triples(tokens: &mut Tokens<'_>, owner: Option<ItemId>) -> Vec<Triple> {
    let predicates = tokens.outline.list(owner);
    let mut found = Vec::new();
    while matches!(tokens.class, Class::Iri | Class::Word) {
        let item = tokens.outline.item(predicates, tokens.span.clone());
        // Only `a` is no name.
        let predicate = tokens.leaf().meaning.name().unwrap_or(TYPE).to_owned();
        let objects = tokens.outline.list(Some(item));
        loop {
            let object = object(tokens, objects);
            let comma = tokens.eat(",");
            tokens.outline.items[object.item.index()].separator.clone_from(&comma);
            tokens.outline.items[item.index()].span.end = object.span.end;
            found.push(Triple { predicate: predicate.clone(), object });
            if comma.is_none() {
                break;
            }
        }
        tokens.outline.items[item.index()].separator = tokens.eat(";");
        while tokens.eat(";").is_some() {}
    }
    found
}

fn block(tokens: &mut Tokens<'_>) -> Block {
    let list = tokens.outline.list(None);
    let mut subject = object(tokens, list);
    let mut own = match &mut subject.value {
        Value::Description(inner) => std::mem::take(inner),
        _ => Vec::new(),
    };
    // The block goes with its last predicate, unless the brackets of its subject say something too.
    let owner = if own.is_empty() { Some(subject.item) } else { None };
    own.extend(triples(tokens, owner));
    tokens.eat(".");
    tokens.outline.items[subject.item.index()].span.end = tokens.previous_end;
    Block { head: subject.span.clone(), subject, triples: own, element_type: None, is_nested: false }
}

pub(super) fn outline(text: &str) -> Outline {
    let mut tokens = Tokens::new(text, Family::Turtle);
    tokens.base = Some(Source::DEFAULT_BASE.into());
    let mut blocks = Vec::new();
    while !tokens.is_over() {
        if tokens.eat("@prefix").or_else(|| tokens.eat("prefix")).is_some() {
            tokens.prefix();
        } else if tokens.eat("@base").or_else(|| tokens.eat("base")).is_some() {
            tokens.base = tokens.iri();
            tokens.advance();
        } else if tokens.eat(".").is_none() {
            blocks.push(block(&mut tokens));
        }
    }
    add_statements(&mut tokens.outline, &blocks);
    tokens.outline
}
