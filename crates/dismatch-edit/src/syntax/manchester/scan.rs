//! Finds the frames, sections and expressions of a text in Manchester syntax.

use dismatch_el::with_stack;

use super::keywords::{self, ANNOTATIONS, ENTITY_FRAMES, ends_item};
use crate::expression::{Expression, LIST};
use crate::fact::Kind;
use crate::outline::{
    Declaration, Entity, Frame, Mention, Node, Outline, Remark, Span, Statement, StatementId,
};
use crate::syntax::tokens::{Family, Tokens};

fn leaf(tokens: &mut Tokens<'_>) -> Node {
    match keywords::built_in_class(tokens.word()) {
        Some(class) => Node::leaf(tokens.advance(), class),
        None => tokens.leaf(),
    }
}

/// One or more operands with one of these words between them. Each of several can be removed.
fn operands(tokens: &mut Tokens<'_>, separators: &[&str], operand: fn(&mut Tokens<'_>) -> Node) -> Vec<Node> {
    let mut parts = vec![with_stack(|| operand(tokens))];
    let mut gaps = Vec::new();
    while let Some(separator) = separators.iter().find_map(|word| tokens.eat(word)) {
        gaps.push(separator);
        parts.push(with_stack(|| operand(tokens)));
    }
    if parts.len() > 1 {
        let list = tokens.outline.list(None);
        let mut gaps = gaps.into_iter();
        for part in &mut parts {
            let item = tokens.outline.item(list, part.span.clone());
            tokens.outline.items[item.index()].separator = gaps.next();
            part.item = Some(item);
        }
    }
    parts
}

fn joined(keyword: &str, mut parts: Vec<Node>) -> Node {
    match &parts[..] {
        [first, .., last] => Node::constructed(first.span.start..last.span.end, keyword, parts),
        _ => parts.remove(0),
    }
}

fn expression(tokens: &mut Tokens<'_>) -> Node {
    joined("UnionOf", operands(tokens, &["or"], conjunction))
}

fn conjunction(tokens: &mut Tokens<'_>) -> Node {
    joined("IntersectionOf", operands(tokens, &["and", "that"], primary))
}

fn ends_operand(tokens: &Tokens<'_>) -> bool {
    ends_item(tokens)
        || [")", "and", "or", "that"].iter().any(|word| tokens.word().eq_ignore_ascii_case(word))
}

/// The tokens up to a closing bracket, without the commas.
fn bracketed(tokens: &mut Tokens<'_>, closing: &str) -> Vec<Node> {
    let mut members = Vec::new();
    while !tokens.is_over() && tokens.eat(closing).is_none() {
        if tokens.eat(",").is_none() {
            members.push(leaf(tokens));
        }
    }
    members
}

/// A name, or something in brackets. Its span has the brackets.
fn atom(tokens: &mut Tokens<'_>) -> Node {
    let start = tokens.span.start;
    if tokens.eat("(").is_some() {
        let inner = expression(tokens);
        tokens.eat(")");
        return Node { span: start..tokens.previous_end, ..inner };
    }
    if tokens.eat("{").is_some() {
        let members = bracketed(tokens, "}");
        return Node::constructed(start..tokens.previous_end, "OneOf", members);
    }
    if tokens.eat("inverse").is_some() {
        let property = with_stack(|| atom(tokens));
        return Node::constructed(start..tokens.previous_end, "InverseOf", vec![property]);
    }
    let name = leaf(tokens);
    if tokens.eat("[").is_none() {
        return name;
    }
    let parts = [vec![name], bracketed(tokens, "]")].concat();
    Node::constructed(start..tokens.previous_end, "Facets", parts)
}

fn primary(tokens: &mut Tokens<'_>) -> Node {
    let start = tokens.span.start;
    if ends_operand(tokens) {
        return Node::constructed(start..start, LIST, Vec::new());
    }
    if tokens.eat("not").is_some() {
        let operand = with_stack(|| primary(tokens));
        return Node::constructed(start..tokens.previous_end, "ComplementOf", vec![operand]);
    }
    let first = atom(tokens);
    let Some(keyword) = keywords::restriction(tokens.word()) else { return first };
    tokens.advance();
    let mut parts = vec![first];
    if keyword.ends_with("Cardinality") {
        parts.push(leaf(tokens));
    }
    if keyword != "HasSelf" && !ends_operand(tokens) {
        parts.push(with_stack(|| primary(tokens)));
    }
    Node::constructed(start..tokens.previous_end, keyword, parts)
}

/// An expression, or several things in a row, as a chain of properties is.
fn value(tokens: &mut Tokens<'_>) -> Node {
    let mut parts = vec![expression(tokens)];
    while !ends_item(tokens) {
        parts.push(leaf(tokens));
    }
    joined(LIST, parts)
}

/// Takes the annotations that stand before an item.
fn remarks(tokens: &mut Tokens<'_>) -> Vec<Remark> {
    let mut found = Vec::new();
    let mut goes_on = tokens.eat(ANNOTATIONS).is_some();
    while goes_on {
        let start = tokens.span.start;
        let nested = with_stack(|| remarks(tokens)).into_iter().map(|remark| remark.meaning);
        let property = leaf(tokens).meaning;
        let operands = std::iter::once(leaf(tokens).meaning).chain(nested);
        let meaning = Expression::tagged(property.name().unwrap_or_default(), operands);
        found.push(Remark { meaning, span: start..tokens.previous_end });
        goes_on = tokens.eat(",").is_some();
    }
    found
}

/// What opens a frame.
struct Head {
    keyword: &'static str,
    subject: Node,
    /// Only a named class holds its statements: those of other frames never move.
    holder: Option<Mention>,
}

fn section(tokens: &mut Tokens<'_>, head: &Head, heading: &str) -> Vec<StatementId> {
    let heading_span = tokens.advance();
    let whole = tokens.outline.lone_item(heading_span);
    let list = tokens.outline.list(Some(whole));
    let mut statements = Vec::new();
    loop {
        let start = tokens.span.start;
        let remarks = remarks(tokens);
        let property = (heading == ANNOTATIONS).then(|| leaf(tokens));
        let text = tokens.content();
        let value = if property.is_some() {
            leaf(tokens)
        } else if keywords::is_one_axiom(heading) {
            joined(LIST, operands(tokens, &[","], value))
        } else {
            value(tokens)
        };
        let kind = match &property {
            Some(property) => Kind::Note(property.meaning.name().unwrap_or_default().into()),
            None => keywords::kind_of_section(head.keyword, &head.subject.meaning, heading),
        };
        let mut sides = kind.sides(head.subject.clone(), value);
        if heading == "SuperClassOf:" {
            sides.reverse();
        }
        let body: Span = start..tokens.previous_end.max(start);
        let item = tokens.outline.item(list, body.clone());
        statements.push(tokens.outline.add(Statement {
            holder: head.holder.clone(),
            property: property.map(|property| property.span),
            text,
            remarks,
            ..Statement::new(kind, sides, heading, body, item)
        }));
        tokens.outline.items[whole.index()].span.end = tokens.previous_end;
        let Some(comma) = tokens.eat(",") else { return statements };
        tokens.outline.items[item.index()].separator = Some(comma);
    }
}

/// A frame that is one axiom, with a list of classes.
fn axiom_frame(tokens: &mut Tokens<'_>, keyword: &str, start: usize) {
    let remarks = remarks(tokens);
    let sides = operands(tokens, &[","], value);
    let body = start..tokens.previous_end;
    let item = tokens.outline.lone_item(body.clone());
    let statement = Statement::new(keywords::kind_of_frame(keyword), sides, keyword, body, item);
    tokens.outline.add(Statement { remarks, ..statement });
}

fn frame(tokens: &mut Tokens<'_>, keyword: &'static str) {
    let start = tokens.advance().start;
    match keyword {
        "Prefix:" => return tokens.prefix(),
        "EquivalentClasses:" | "DisjointClasses:" => return axiom_frame(tokens, keyword, start),
        _ => {}
    }
    let subject = expression(tokens);
    let name = subject.meaning.name().map(|iri| Mention { iri: iri.into(), span: subject.span.clone() });
    let head = Head { keyword, subject, holder: name.clone().filter(|_| keyword == "Class:") };
    let mut frame = Frame { head: start..tokens.previous_end, ..Frame::default() };
    if ENTITY_FRAMES.contains(&keyword) {
        let item = tokens.outline.lone_item(frame.head.clone());
        let sides = vec![head.subject.clone()];
        let statement = Statement::new(Kind::Declaration, sides, keyword, frame.head.clone(), item);
        tokens.outline.add(Statement { holder: head.holder.clone(), ..statement });
    }
    while !tokens.is_over() && keywords::frame(tokens.word()).is_none() {
        match keywords::section(tokens.word()) {
            Some(heading) => frame.statements.extend(section(tokens, &head, heading)),
            None => drop(leaf(tokens)),
        }
    }
    frame.end = tokens.previous_end;
    if let Some((entity, name)) = Entity::with_keyword(keyword.trim_end_matches(':')).zip(name) {
        tokens.outline.declarations.push(Declaration { entity, iri: name.iri, span: start..frame.end });
    }
    if let Some(holder) = head.holder {
        tokens.outline.offer_frame(&holder.iri, frame);
    }
}

pub(super) fn outline(text: &str) -> Outline {
    let mut tokens = Tokens::new(text, Family::Owl);
    while !tokens.is_over() {
        match keywords::frame(tokens.word()) {
            Some(keyword) => frame(&mut tokens, keyword),
            None => drop(leaf(&mut tokens)),
        }
    }
    tokens.outline
}
