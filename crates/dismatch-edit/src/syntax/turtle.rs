//! Turtle, in which the OWL API aligns predicates and objects below each other.

use dismatch_el::with_stack;

use super::dialect::{Addition, Dialect, Entity, Page, RDF, Unfit, anchor, unwritable};
use super::rdf::{Block, Object, Triple, Value, add_statements, predicate_of, rank};
use super::tokens::{Class, Tokens};
use crate::expression::{Expression, OWL};
use crate::outline::{ItemId, ListId, Node, Outline, Span};
use crate::splice::{Splice, below, indent, line_end, starts_line};

pub(super) struct Turtle;

fn object(tokens: &mut Tokens<'_>, list: ListId) -> Object {
    let (start, literal) = (tokens.span.start, tokens.literal());
    let item = tokens.outline.item(list, start..start);
    let value = if tokens.eat("[").is_some() {
        let triples = with_stack(|| triples(tokens, None));
        tokens.eat("]");
        Value::Description(triples)
    } else if tokens.eat("(").is_some() {
        let (list, mut members) = (tokens.outline.list(None), Vec::new());
        while !tokens.is_over() && tokens.eat(")").is_none() {
            members.push(with_stack(|| object(tokens, list)));
        }
        // Nothing stands between them, and yet the last one's removal must take its line break along.
        members.iter().for_each(|member| {
            tokens.outline.items[member.item.index()].separator = Some(member.span.end..member.span.end)
        });
        Value::List(members)
    } else if tokens.word().starts_with("_:") {
        Value::Blank(tokens.text[tokens.advance()].into())
    } else if let Some((iri, _)) = tokens.name() {
        Value::Iri(iri)
    } else {
        tokens.advance();
        Value::Literal(literal)
    };
    tokens.outline.items[item.index()].span.end = tokens.previous_end;
    Object { value, span: start..tokens.previous_end, item }
}

fn triples(tokens: &mut Tokens<'_>, owner: Option<ItemId>) -> Vec<Triple> {
    let (predicates, mut found) = (tokens.outline.list(owner), Vec::new());
    while matches!(tokens.class, Class::Iri | Class::Word) {
        let item = tokens.outline.item(predicates, tokens.span.clone());
        let predicate = tokens.name().map(|name| name.0).unwrap_or_else(|| {
            tokens.advance();
            format!("{RDF}type")
        });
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
    let mut own =
        if let Value::Description(inner) = &mut subject.value { std::mem::take(inner) } else { Vec::new() };
    own.extend(triples(tokens, own.is_empty().then_some(subject.item)));
    tokens.eat(".");
    tokens.outline.items[subject.item.index()].span.end = tokens.previous_end;
    Block { head: subject.span.clone(), subject, triples: own }
}

fn blanks(text: &str) -> String {
    " ".repeat(text.chars().count())
}

/// `margin` puts a line below the expression's start.
fn written(page: &Page<'_>, expression: &Expression, margin: &str) -> Result<String, Unfit> {
    let (owl, is_a) = (|local| page.written(&format!("{OWL}{local}")), type_predicate(page));
    match expression {
        Expression::Name(iri) => Ok(page.written(iri)),
        Expression::Some(role, filler) => {
            let some = owl("someValuesFrom");
            let filler = written(page, filler, &format!("{margin}  {} ", blanks(&some)))?;
            let lines = [
                format!("[ {is_a} {}", owl("Restriction")),
                format!("{} {}", owl("onProperty"), page.written(role)),
                format!("{some} {filler}"),
            ];
            Ok(format!("{}\n{margin}]", lines.join(&format!(" ;\n{margin}  "))))
        }
        Expression::And(parts) => {
            let and = owl("intersectionOf");
            let inner = format!("{margin}  {} ", blanks(&and));
            let parts = parts
                .iter()
                .map(|part| written(page, part, &format!("{inner}  ")))
                .collect::<Result<Vec<_>, _>>()?;
            Ok(format!(
                "[ {and} ( {}\n{inner}) ;\n{margin}  {is_a} {}\n{margin}]",
                parts.join(&format!("\n{inner}  ")),
                owl("Class")
            ))
        }
        Expression::Other(..) => Err(unwritable()),
    }
}

fn type_predicate(page: &Page<'_>) -> String {
    let iri = format!("{RDF}type");
    if page.outline.names.contains_key(&iri) { page.written(&iri) } else { "a".into() }
}

impl Dialect for Turtle {
    fn scan(&self, text: &str) -> Result<Outline, Unfit> {
        let (mut tokens, mut blocks) = (Tokens::new(text, true), Vec::new());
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
        Ok(tokens.outline)
    }

    fn rename(&self, page: &Page<'_>, span: Span, iri: &str) -> Vec<Splice> {
        vec![Splice { span, text: page.written(iri) }]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        Ok(Splice { span: node.span.clone(), text: written(page, new, &below(page.text, node.span.start))? })
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let kind = format!("{OWL}{}", entity.keyword());
        let like = page
            .outline
            .statements
            .iter()
            .rfind(|one| one.sides.get(1).and_then(|side| side.meaning.name()) == Some(&kind));
        let end_of = |at: usize| {
            page.outline.statements.iter().find(|one| {
                one.heading.is_empty() && page.outline.items[one.items[0].index()].span.contains(&at)
            })
        };
        let at = like
            .and_then(|one| end_of(one.body.start))
            .map(|one| line_end(page.text, page.outline.items[one.items[0].index()].span.end));
        let heading = if page.text.contains("\n###  ") { format!("\n###  {iri}\n") } else { String::new() };
        let new =
            format!("\n\n{heading}{} {} {} .", page.written(iri), type_predicate(page), page.written(&kind));
        Some(at.map_or_else(
            || Splice::insert(page.text.len(), format!("{new}\n")),
            |at| Splice::insert(at, new.clone()),
        ))
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let (frame, text, mut splices) = (page.frame(subject)?, page.text, Vec::new());
        let first = frame.entries.first().ok_or("a subject has no predicate")?;
        let second_line = frame
            .entries
            .iter()
            .find(|entry| entry.0 != first.0 && text[frame.head.start..entry.1.start].contains('\n'));
        let first_predicate = text.len() - text[frame.head.end..].trim_start().len();
        let margin = second_line
            .map_or_else(|| below(text, first_predicate), |entry| indent(text, entry.1.start).to_owned());
        let mut additions: Vec<_> =
            additions.iter().map(|&addition| (predicate_of(addition), addition)).collect();
        additions.sort_by_key(|entry| rank(&entry.0));
        for group in additions.chunk_by(|a, b| a.0 == b.0) {
            let (predicate, (heading, after)) =
                (page.written(&group[0].0), anchor(frame, &group[0].0, rank).unwrap_or(first));
            let is_known = *heading == group[0].0;
            let column = if is_known && starts_line(text, after.start) {
                below(text, after.start)
            } else {
                format!("{margin}{} ", blanks(&predicate))
            };
            let objects = group.iter().map(|&(_, addition)| match addition {
                Addition::Definition(expression) => written(page, expression, &column),
                Addition::Synonym(label) => Ok(page.literal(label).into()),
                Addition::Deprecation => Ok(page.truth()),
                Addition::ReplacedBy(iri) => Ok(page.written(iri)),
                Addition::Moved(statement) => Ok(text[statement.body.clone()].into()),
            });
            let comma = format!(" ,\n{column}");
            let objects = objects.collect::<Result<Vec<_>, _>>()?.join(&comma);
            splices.push(Splice::insert(
                after.end,
                if is_known { comma + &objects } else { format!(" ;\n{margin}{predicate} {objects}") },
            ));
        }
        Ok(splices)
    }
}
