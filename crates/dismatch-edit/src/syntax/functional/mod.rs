//! Functional syntax, in which the OWL API writes one axiom a line, grouped by subject.

mod scan;

use super::dialect::{Addition, Dialect, Page, Unfit, unwritable};
use super::placement::{Neighbour, Place, among, neighbour, place, with_heading};
use crate::expression::Expression;
use crate::fact::Kind;
use crate::focus::Focus;
use crate::outline::{Entity, Frame, Node, Outline, Remark, Span, Statement};
use crate::splice::{Splice, copied, indent, line_end, line_start, starts_line};
use crate::vocabulary::DEPRECATED;

/// What opens the comment that the OWL API puts above the axioms of a class.
const HEADING: &str = "# Class: ";

pub(super) struct Functional;

fn written(page: &Page<'_>, expression: &Expression) -> Result<String, Unfit> {
    let parts = expression.parts().iter().map(|part| written(page, part));
    let parts = parts.collect::<Result<Vec<_>, _>>()?.join(" ");
    match expression {
        Expression::Name(iri) => Ok(page.written(iri)),
        Expression::Some(role, _) => Ok(format!("ObjectSomeValuesFrom({} {parts})", page.written(role))),
        Expression::And(_) => Ok(format!("ObjectIntersectionOf({parts})")),
        Expression::Or(_) => Ok(format!("ObjectUnionOf({parts})")),
        Expression::Other(..) | Expression::Literal(_) => Err(unwritable()),
    }
}

fn axiom(page: &Page<'_>, subject: &str, addition: Addition<'_>) -> Result<String, Unfit> {
    let name = page.written(subject);
    let note = |property, value| format!("AnnotationAssertion({} {name} {value})", page.written(property));
    let copy = |statement: &Statement, property: Option<Splice>| {
        let holder = statement.holder.iter().map(|holder| Splice::replace(&holder.span, name.clone()));
        copied(page.text, &statement.body, holder.chain(property).collect())
    };
    Ok(match addition {
        Addition::Definition(expression) => {
            format!("EquivalentClasses({name} {})", written(page, expression)?)
        }
        Addition::Deprecation => note(DEPRECATED, page.truth()),
        Addition::Link { property, target } => note(property, page.written(target)),
        Addition::Copy(statement) => copy(statement, None),
        Addition::CopyAs(statement, property) => copy(
            statement,
            statement.property.as_ref().map(|old| Splice::replace(old, page.written(property))),
        ),
    })
}

/// Annotations come before the logic.
fn order(kind: Kind, value: Option<Expression>) -> ((bool, Kind), Option<Expression>) {
    ((kind.is_logical(), kind), value)
}

/// A line below an axiom and its comment.
fn after(text: &str, axiom: &Span, new: &str) -> Splice {
    let end = line_end(text, axiom.end);
    let is_last = text[axiom.end..end].trim_start().chars().next().is_none_or(|c| c == '#');
    Splice::insert(if is_last { end } else { axiom.end }, format!("\n{}{new}", indent(text, axiom.start)))
}

fn before(text: &str, at: usize, new: &str) -> Splice {
    if starts_line(text, at) {
        Splice::insert(line_start(text, at), format!("{}{new}\n", indent(text, at)))
    } else {
        Splice::insert(at, format!(" {new} "))
    }
}

/// The first axioms about a class go between those of its neighbours, under a heading if these have one.
fn new_frame(page: &Page<'_>, subject: &str, axioms: &str) -> Splice {
    let text = page.text;
    let heading_of = |frame: &Frame| {
        let start = with_heading(text, frame.head.start, HEADING);
        (start < frame.head.start).then_some(start)
    };
    let headed = page.outline.frames.iter().filter(|(_, frame)| heading_of(frame).is_some());
    let next = headed.clone().filter(|(iri, _)| ***iri > *subject).min_by_key(|entry| entry.0);
    let name = page.written(subject);
    let paragraph =
        format!("{HEADING}{name} ({})\n\n{axioms}", page.caption(subject).unwrap_or(name.clone()));
    match (next.and_then(|(_, frame)| heading_of(frame)), headed.map(|(_, frame)| frame.end).max()) {
        (Some(start), _) => Splice::insert(start, format!("{paragraph}\n\n")),
        (None, Some(end)) => Splice::insert(line_end(text, end), format!("\n\n{paragraph}")),
        (None, None) => before(text, page.outline.end, axioms),
    }
}

impl Dialect for Functional {
    fn scan(&self, text: &str, _: &Focus) -> Result<Outline, Unfit> {
        scan::outline(text)
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        Ok(Splice::replace(&node.span, written(page, new)?))
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let new = format!("Declaration({}({}))", entity.keyword(), page.written(iri));
        Some(match neighbour(page, iri, entity, std::cmp::Reverse) {
            Neighbour::Before(next) => before(page.text, next.span.start, &new),
            Neighbour::After(previous) => after(page.text, &previous.span, &new),
            Neighbour::None => {
                let is_header = |kind: &Kind| matches!(kind, Kind::Other(word) if word == "Import" || word == "Annotation");
                let first = page.outline.statements.iter().find(|statement| !is_header(&statement.kind));
                before(page.text, first.map_or(page.outline.end, |first| first.body.start), &new)
            }
        })
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let mut axioms = Vec::new();
        for &addition in additions {
            axioms.push((order(addition.kind(), addition.value()), axiom(page, subject, addition)?));
        }
        axioms.sort();
        let Some(frame) = page.outline.frames.get(subject) else {
            let lines: Vec<_> = axioms.into_iter().map(|(_, axiom)| axiom).collect();
            return Ok(vec![new_frame(page, subject, &lines.join("\n"))]);
        };
        let known = page.outline.statements_in(frame);
        let order_of = |statement: &Statement| order(statement.kind.clone(), statement.value().cloned());
        let each = axioms.iter().map(|(order, axiom)| match place(&known, order_of, order) {
            Place::After(previous) | Place::NewGroup(Some(previous)) => {
                after(page.text, &previous.body, axiom)
            }
            Place::Before(next) => before(page.text, next.body.start, axiom),
            Place::NewGroup(None) => before(page.text, frame.head.start, axiom),
        });
        Ok(each.collect())
    }

    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice> {
        let known = Vec::from_iter(&statement.remarks);
        remarks.iter().filter_map(|remark| among(page, &known, remark, " ")).collect()
    }

    fn recaption(&self, page: &Page<'_>, iri: &str, old: &str, new: &str) -> Vec<Splice> {
        let Some(frame) = page.outline.frames.get(iri) else { return Vec::new() };
        let start = with_heading(page.text, frame.head.start, HEADING);
        let end = line_end(page.text, start);
        if start == frame.head.start || !page.text[start..end].ends_with(&format!(" ({old})")) {
            return Vec::new();
        }
        let label_end = end - ")".len();
        vec![Splice::replace(&(label_end - old.len()..label_end), new.into())]
    }
}
