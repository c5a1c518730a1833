//! Finds the axioms of a text in functional syntax.

use dismatch_el::with_stack;

use crate::expression::Expression;
use crate::fact::Kind;
use crate::outline::{
    Declaration, Entity, Frame, Mention, Node, Outline, Remark, Span, Statement, StatementId,
};
use crate::syntax::dialect::Unfit;
use crate::syntax::tokens::{Family, Tokens};

/// `Keyword(…)`
#[derive(Default)]
struct Call<'t> {
    keyword: &'t str,
    span: Span,
    operands: Vec<Node>,
    remarks: Vec<Remark>,
    /// The content of its last quoted operand.
    text: Option<Span>,
}

fn call<'t>(tokens: &mut Tokens<'t>) -> Call<'t> {
    let mut found = Call { keyword: tokens.word(), span: tokens.span.clone(), ..Call::default() };
    if tokens.is_call() {
        tokens.advance();
    } else {
        // The lists of a key have brackets and no keyword.
        found.keyword = "";
    }
    tokens.advance();
    while !tokens.is_over() && tokens.eat(")").is_none() {
        if !tokens.is_call() && tokens.word() != "(" {
            found.text = tokens.content();
            found.operands.push(tokens.leaf());
            continue;
        }
        let inner = with_stack(|| call(tokens));
        if inner.keyword == "Annotation" {
            found.remarks.push(remark(inner));
        } else {
            found.operands.push(node(tokens, inner));
        }
    }
    found.span.end = tokens.previous_end;
    found
}

fn remark(annotation: Call<'_>) -> Remark {
    let mut operands = annotation.operands.into_iter().map(|operand| operand.meaning);
    let property = operands.next();
    let property = property.as_ref().and_then(Expression::name).unwrap_or_default();
    let nested = annotation.remarks.into_iter().map(|remark| remark.meaning);
    Remark { meaning: Expression::tagged(property, operands.chain(nested)), span: annotation.span }
}

fn make_removable(tokens: &mut Tokens<'_>, operands: &mut [Node]) {
    for operand in operands {
        operand.item = Some(tokens.outline.lone_item(operand.span.clone()));
    }
}

fn node(tokens: &mut Tokens<'_>, mut call: Call<'_>) -> Node {
    if matches!(call.keyword, "ObjectIntersectionOf" | "ObjectUnionOf") {
        make_removable(tokens, &mut call.operands);
    }
    Node::constructed(call.span, call.keyword, call.operands)
}

/// The subject of an annotation or of an axiom about a class, which is its first side.
fn holder(kind: &Kind, sides: &[Node]) -> Option<Mention> {
    let has_holder = match kind {
        Kind::Note(_) | Kind::SubClass | Kind::Equivalent | Kind::Disjoint => true,
        Kind::Other(keyword) => matches!(&**keyword, "DisjointUnion" | "HasKey"),
        _ => false,
    };
    let first = sides.first().filter(|_| has_holder)?;
    Some(Mention { iri: first.meaning.name()?.into(), span: first.span.clone() })
}

fn declared_name(sides: &[Node]) -> Option<Mention> {
    let name = sides.first()?.parts.first()?;
    Some(Mention { iri: name.meaning.name()?.into(), span: name.span.clone() })
}

fn statement(tokens: &mut Tokens<'_>) {
    let Call { keyword, span, operands, remarks, text } = call(tokens);
    let property = operands.first().map(|first| first.span.clone());
    let (kind, mut sides) = Kind::of_axiom(keyword, operands, |operand| &operand.meaning);
    if kind == Kind::Equivalent {
        make_removable(tokens, &mut sides);
    }
    let outline = &mut tokens.outline;
    let mut holder = holder(&kind, &sides);
    if let Some(holder) = &holder {
        let first = || Frame { head: span.clone(), ..Frame::default() };
        let id = StatementId::new(outline.statements.len());
        let frame = outline.frames.entry(holder.iri.clone()).or_insert_with(first);
        frame.statements.push(id);
        frame.end = span.end;
    } else if kind == Kind::Declaration
        && let Some(name) = declared_name(&sides)
    {
        if let Some(entity) = Entity::with_keyword(sides[0].meaning.tag()) {
            outline.declarations.push(Declaration { entity, iri: name.iri.clone(), span: span.clone() });
        }
        holder = Some(name);
    }
    let item = outline.lone_item(span.clone());
    outline.add(Statement {
        holder,
        property,
        text,
        remarks,
        ..Statement::new(kind, sides, keyword, span, item)
    });
}

pub(super) fn outline(text: &str) -> Result<Outline, Unfit> {
    let mut tokens = Tokens::new(text, Family::Owl);
    tokens.open_ontology()?;
    while !tokens.is_over() && tokens.word() != ")" {
        if tokens.is_call() {
            statement(&mut tokens);
        } else {
            tokens.advance();
        }
    }
    Ok(Outline { end: tokens.span.start, ..tokens.outline })
}
