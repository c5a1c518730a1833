//! Turtle, in which the OWL API aligns predicates and objects below each other.

mod scan;

use super::dialect::{Addition, Dialect, Page, Unfit, unwritable};
use super::placement::{Neighbour, Place, among, neighbour, with_heading};
use super::rdf::{BlockStyle, blocks_after, placed, predicate_of};
use crate::expression::Expression;
use crate::focus::Focus;
use crate::outline::{Entity, Frame, Node, Outline, Remark, Statement};
use crate::splice::{Splice, below, indent, line_end, starts_line};
use crate::vocabulary::{OWL, TYPE};

/// What opens the comment that the OWL API puts above the block of an entity.
const HEADING: &str = "###  ";

pub(super) struct Turtle;

fn blanks(text: &str) -> String {
    " ".repeat(text.chars().count())
}

fn type_predicate(page: &Page<'_>) -> String {
    if page.outline.mentions(TYPE).is_empty() { "a".into() } else { page.written(TYPE) }
}

/// `margin` puts a line below the expression's start.
fn written(page: &Page<'_>, expression: &Expression, margin: &str) -> Result<String, Unfit> {
    let owl = |local| page.written(&format!("{OWL}{local}"));
    let is_a = type_predicate(page);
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
        Expression::And(parts) | Expression::Or(parts) => {
            let junction =
                owl(if matches!(expression, Expression::And(_)) { "intersectionOf" } else { "unionOf" });
            let inner = format!("{margin}  {} ", blanks(&junction));
            let members = parts.iter().map(|part| written(page, part, &format!("{inner}  ")));
            let members = members.collect::<Result<Vec<_>, _>>()?.join(&format!("\n{inner}  "));
            Ok(format!("[ {junction} ( {members}\n{inner}) ;\n{margin}  {is_a} {}\n{margin}]", owl("Class")))
        }
        Expression::Other(..) | Expression::Literal(_) => Err(unwritable()),
    }
}

fn object(page: &Page<'_>, addition: Addition<'_>, column: &str) -> Result<String, Unfit> {
    match addition {
        Addition::Definition(expression) => written(page, expression, column),
        Addition::Deprecation => Ok(page.truth()),
        Addition::Link { target, .. } => Ok(page.written(target)),
        Addition::Copy(statement) | Addition::CopyAs(statement, _) => Ok(page.at(&statement.body).into()),
    }
}

/// The blanks before a predicate of this block that starts a line.
fn predicate_margin(page: &Page<'_>, frame: &Frame) -> String {
    let predicate_start = |statement: &&Statement| {
        let objects = &page.outline.lists[page.outline.items[statement.items.first()?.index()].list.index()];
        Some(page.outline.span(objects.owner?).start)
    };
    let starts: Vec<_> = page.outline.statements_in(frame).iter().filter_map(predicate_start).collect();
    let model = starts.iter().find(|&&start| starts_line(page.text, start)).or(starts.first());
    below(page.text, model.copied().unwrap_or(frame.head.start))
}

/// Whether a block is one triple in full, as in N-Triples, whose parsers know no `;` or `,`.
fn is_one_triple_a_line(page: &Page<'_>) -> bool {
    let outline = &page.outline;
    outline.prefixes.is_empty() && outline.items.iter().all(|item| item.separator.is_none())
}

impl Dialect for Turtle {
    fn scan(&self, text: &str, _: &Focus) -> Result<Outline, Unfit> {
        Ok(scan::outline(text))
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        Ok(Splice::replace(&node.span, written(page, new, &below(page.text, node.span.start))?))
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let class = page.written(&format!("{OWL}{}", entity.keyword()));
        let mut new = format!("{} {} {class} .", page.written(iri), type_predicate(page));
        let mut gap = if is_one_triple_a_line(page) { "\n" } else { "\n\n" };
        if page.text.contains(&format!("\n{HEADING}")) {
            new = format!("{HEADING}{iri}\n{new}");
            gap = "\n\n\n";
        }
        Some(match neighbour(page, iri, entity, |entity| entity) {
            Neighbour::Before(next) => {
                Splice::insert(with_heading(page.text, next.span.start, HEADING), new + gap)
            }
            Neighbour::After(previous) => Splice::insert(previous.span.end, format!("{gap}{new}")),
            Neighbour::None => Splice::insert(page.text.len(), format!("\n{new}\n")),
        })
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let frame = page.frame(subject)?;
        let first = *page.outline.statements_in(frame).first().ok_or("a subject has no predicate")?;
        let margin = predicate_margin(page, frame);
        let is_n_triples = is_one_triple_a_line(page);
        let mut splices = Vec::new();
        let mut open_predicate = None;
        for (addition, place) in placed(page, frame, additions) {
            let predicate = page.written(predicate_of(addition));
            let column = match place {
                Place::After(known) | Place::Before(known) => below(page.text, known.body.start),
                Place::NewGroup(_) => format!("{margin}{} ", blanks(&predicate)),
            };
            let object = object(page, addition, &column)?;
            splices.push(match place {
                _ if is_n_triples && object.contains('\n') => {
                    return Err("an expression is not written into N-Triples".into());
                }
                _ if is_n_triples => Splice::insert(
                    line_end(page.text, frame.end),
                    format!("\n{} {predicate} {object} .", page.at(&frame.head)),
                ),
                Place::After(previous) => Splice::insert(previous.body.end, format!(" ,\n{column}{object}")),
                Place::Before(next) => Splice::insert(next.body.start, format!("{object} ,\n{column}")),
                Place::NewGroup(previous) => {
                    let at = previous
                        .map_or_else(|| last_of_group(page, frame, first), |previous| previous.body.end);
                    if open_predicate.replace(predicate.clone()).is_some_and(|open| open == predicate) {
                        Splice::insert(at, format!(" ,\n{column}{object}"))
                    } else {
                        Splice::insert(at, format!(" ;\n{margin}{predicate} {object}"))
                    }
                }
            });
        }
        let style = BlockStyle { separator: "\n\n", name: &|iri| page.written(iri) };
        splices.extend(blocks_after(page, subject, frame, additions, &style));
        Ok(splices)
    }

    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice> {
        let Some(reification) = statement.reifications.first() else { return Vec::new() };
        let end = reification.last_triple_end;
        let margin = indent(page.text, reification.property.start);
        let mut within_groups = Vec::new();
        let mut new_groups = Vec::new();
        for remark in remarks {
            let property = remark.meaning.tag();
            let known: Vec<_> =
                statement.remarks.iter().filter(|known| known.meaning.tag() == property).collect();
            match known.first() {
                Some(first) => {
                    let comma = format!(" ,\n{}", below(page.text, first.span.start));
                    within_groups.extend(among(page, &known, remark, &comma));
                }
                None => {
                    let triple = format!(" ;\n{margin}{} {}", page.written(property), page.at(&remark.span));
                    new_groups.push(Splice::insert(end, triple));
                }
            }
        }
        [within_groups, new_groups].concat()
    }
}

/// Where the objects of the same predicate as this statement's end.
fn last_of_group(page: &Page<'_>, frame: &Frame, statement: &Statement) -> usize {
    let group =
        page.outline.statements_in(frame).into_iter().filter(|known| known.heading == statement.heading);
    group.map(|known| known.body.end).max().unwrap_or(statement.body.end)
}
