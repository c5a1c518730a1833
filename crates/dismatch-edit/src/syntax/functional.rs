//! Functional syntax, in which the OWL API writes one axiom a line, grouped by subject.

use dismatch_el::with_stack;

use super::dialect::{
    Addition, DEPRECATED, Dialect, EXACT_SYNONYM, Entity, Page, REPLACED_BY, Unfit, anchor, unwritable,
};
use super::tokens::{Class, Tokens};
use crate::expression::{Expression, Kind};
use crate::outline::{Literal, Node, Outline, Span, Statement};
use crate::splice::{Splice, indent, line_end, line_start, starts_line};

pub(super) struct Functional;

/// `Keyword(…)`, without its annotations.
#[derive(Default)]
struct Call<'t> {
    keyword: &'t str,
    span: Span,
    arguments: Vec<Node>,
    literal: Option<Literal>,
    is_annotated: bool,
}

fn is_call(tokens: &Tokens<'_>) -> bool {
    tokens.class == Class::Word
        && tokens.text[tokens.span.end..].trim_start().starts_with('(')
        && !tokens.word().contains(':')
}

fn call<'t>(tokens: &mut Tokens<'t>) -> Call<'t> {
    let mut found = Call { keyword: tokens.word(), span: tokens.advance(), ..Call::default() };
    tokens.advance();
    while !tokens.is_over() && tokens.eat(")").is_none() {
        if is_call(tokens) {
            match with_stack(|| call(tokens)) {
                inner if inner.keyword == "Annotation" => found.is_annotated = true,
                inner => found.arguments.push(node(tokens, inner)),
            }
        } else if let Some((iri, span)) = tokens.name() {
            found.arguments.push(Node::name(span, &iri));
        } else {
            found.literal = tokens.literal();
            found.arguments.push(Node::other(tokens.advance(), Vec::new()));
        }
    }
    found.span.end = tokens.previous_end;
    found
}

fn node(tokens: &mut Tokens<'_>, Call { keyword, span, mut arguments, .. }: Call<'_>) -> Node {
    match (keyword, arguments.first().and_then(|first| first.meaning.name()).map(String::from)) {
        ("ObjectSomeValuesFrom", Some(role)) if arguments.len() == 2 => {
            Node::some(span, &role, arguments.remove(1))
        }
        ("ObjectIntersectionOf", _) => {
            arguments
                .iter_mut()
                .for_each(|part| part.item = Some(tokens.outline.lone_item(part.span.clone())));
            Node::and(span, arguments)
        }
        ("ObjectUnionOf", _) => Node::or(span, arguments),
        ("Class", Some(_)) => arguments.remove(0),
        _ => Node::other(span, arguments),
    }
}

fn statement(tokens: &mut Tokens<'_>) {
    let Call { keyword, span, arguments: mut sides, literal, is_annotated } = call(tokens);
    let mut property = || {
        if sides.is_empty() {
            String::new()
        } else {
            sides.remove(0).meaning.name().unwrap_or_default().to_owned()
        }
    };
    let kind = match keyword {
        "SubClassOf" => Kind::SubClass,
        "EquivalentClasses" => Kind::Equivalent,
        "DisjointClasses" => Kind::Disjoint,
        "DisjointUnion" | "HasKey" => Kind::Other(keyword.into()),
        "Declaration" => Kind::Declaration,
        "ObjectPropertyDomain" => Kind::Domain(property()),
        "ObjectPropertyRange" => Kind::Range(property()),
        "AnnotationAssertion" => Kind::Note(property()),
        _ => return,
    };
    let heading = match &kind {
        Kind::Note(property) => format!("{keyword} {property}"),
        _ => keyword.to_owned(),
    };
    let item = tokens.outline.lone_item(span.clone());
    let statement =
        Statement { literal, is_annotated, ..Statement::new(kind, sides, &heading, span.clone(), item) };
    if let Some(subject) =
        statement.subject().filter(|_| !matches!(statement.kind, Kind::Domain(_) | Kind::Range(_)))
    {
        let frame = tokens.outline.frames.entry(subject.into()).or_default();
        frame.entries.extend((statement.kind != Kind::Declaration).then_some((heading, span)));
    }
    tokens.outline.statements.push(statement);
}

fn written(page: &Page<'_>, expression: &Expression) -> Result<String, Unfit> {
    let parts =
        expression.parts().iter().map(|part| written(page, part)).collect::<Result<Vec<_>, _>>()?.join(" ");
    match expression {
        Expression::Name(iri) => Ok(page.written(iri)),
        Expression::Some(role, _) => Ok(format!("ObjectSomeValuesFrom({} {parts})", page.written(role))),
        Expression::And(_) => Ok(format!("ObjectIntersectionOf({parts})")),
        Expression::Other(..) => Err(unwritable()),
    }
}

fn rank(heading: &str) -> (usize, String) {
    let order = ["AnnotationAssertion", "EquivalentClasses", "SubClassOf", "Disjoint"];
    (order.iter().position(|keyword| heading.starts_with(keyword)).unwrap_or(order.len()), heading.into())
}

/// A line below an axiom and its comment.
fn after(text: &str, axiom: &Span, new: &str) -> Splice {
    let (end, blanks) = (line_end(text, axiom.end), indent(text, axiom.start));
    let is_last = text[axiom.end..end].trim_start().chars().next().is_none_or(|c| c == '#');
    Splice::insert(if is_last { end } else { axiom.end }, format!("\n{blanks}{new}"))
}

fn before(text: &str, at: usize, new: &str) -> Splice {
    match starts_line(text, at) {
        true => Splice::insert(line_start(text, at), format!("{}{new}\n", indent(text, at))),
        false => Splice::insert(at, format!(" {new} ")),
    }
}

impl Dialect for Functional {
    fn scan(&self, text: &str) -> Result<Outline, Unfit> {
        let mut tokens = Tokens::new(text, false);
        while tokens.eat("Prefix").is_some() {
            tokens.advance();
            tokens.prefix();
            tokens.advance();
        }
        tokens.eat("Ontology").and_then(|_| tokens.eat("(")).ok_or("it has no `Ontology(`")?;
        while !tokens.is_over() && tokens.word() != ")" {
            if is_call(&tokens) { statement(&mut tokens) } else { _ = tokens.advance() }
        }
        Ok(Outline { end: tokens.span.start, ..tokens.outline })
    }

    fn rename(&self, page: &Page<'_>, span: Span, iri: &str) -> Vec<Splice> {
        vec![Splice { span, text: page.written(iri) }]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        Ok(Splice { span: node.span.clone(), text: written(page, new)? })
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let opening = format!("Declaration({}(", entity.keyword());
        let new = format!("{opening}{}))", page.written(iri));
        let declarations =
            page.outline.statements.iter().filter(|statement| statement.kind == Kind::Declaration);
        let text = |statement: &&Statement| &page.text[statement.body.clone()];
        let nearest = declarations.max_by_key(|one| (text(one).starts_with(&opening), *text(one) < *new));
        Some(nearest.map_or_else(
            || before(page.text, page.outline.end, &new),
            |one| after(page.text, &one.body, &new),
        ))
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let name = page.written(subject);
        let note = |property: &str, value: &str| {
            (
                format!("AnnotationAssertion {property}"),
                format!("AnnotationAssertion({} {name} {value})", page.written(property)),
            )
        };
        let mut entries = Vec::new();
        for &addition in additions {
            entries.push(match addition {
                Addition::Definition(expression) => (
                    "EquivalentClasses".into(),
                    format!("EquivalentClasses({name} {})", written(page, expression)?),
                ),
                Addition::Synonym(label) => note(EXACT_SYNONYM, page.literal(label)),
                Addition::Deprecation => note(DEPRECATED, &page.truth()),
                Addition::ReplacedBy(iri) => note(REPLACED_BY, &page.written(iri)),
                Addition::Moved(Statement { heading, body, sides, .. }) => (
                    heading.clone(),
                    [
                        &page.text[body.start..sides[0].span.start],
                        &name,
                        &page.text[sides[0].span.end..body.end],
                    ]
                    .concat(),
                ),
            });
        }
        entries.sort_by_key(|entry| rank(&entry.0));
        let frame = page.outline.frames.get(subject).cloned().unwrap_or_default();
        let each = entries.iter().map(|(heading, new)| match anchor(&frame, heading, rank) {
            Some((_, axiom)) => after(page.text, axiom, new),
            None => {
                before(page.text, frame.entries.first().map_or(page.outline.end, |first| first.1.start), new)
            }
        });
        Ok(each.collect())
    }
}
