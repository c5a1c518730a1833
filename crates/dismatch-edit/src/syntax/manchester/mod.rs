//! Manchester syntax: frames of sections, each a list with commas.

pub(crate) mod keywords;
mod scan;

use self::keywords::{ANNOTATIONS, SECTIONS};
use super::dialect::{Addition, Dialect, Page, Unfit, unwritable};
use super::placement::{Neighbour, Place, among, neighbour, place};
use crate::expression::Expression;
use crate::fact::Kind;
use crate::focus::Focus;
use crate::outline::{Entity, Node, Outline, Remark, Statement};
use crate::splice::{Splice, below, blanks_before, copied, indent, line_end, starts_line};
use crate::vocabulary::DEPRECATED;

pub(super) struct Manchester;

/// `and` is what stands between conjuncts at the top.
fn written(page: &Page<'_>, expression: &Expression, and: &str) -> Result<String, Unfit> {
    let nested = |part: &Expression| {
        let text = written(page, part, " and ")?;
        Ok(if part.name().is_some() { text } else { format!("({text})") })
    };
    let parts = expression.parts().iter().map(nested).collect::<Result<Vec<_>, Unfit>>()?;
    match expression {
        Expression::Name(iri) => Ok(page.written(iri)),
        Expression::Some(role, _) => Ok(format!("{} some {}", page.written(role), parts[0])),
        Expression::And(_) => Ok(parts.join(and)),
        Expression::Or(_) => Ok(parts.join(" or ")),
        Expression::Other(..) | Expression::Literal(_) => Err(unwritable()),
    }
}

/// The white space that a file puts into its sections.
struct Layout {
    before_heading: String,
    /// What stands between the heading and the first item.
    before_item: String,
}

impl Layout {
    /// As in the file's first section of this kind, or else of any kind.
    fn of(page: &Page<'_>, heading: &str) -> Self {
        let outline = &page.outline;
        let list_of =
            |statement: &Statement| &outline.lists[outline.items[statement.items[0].index()].list.index()];
        let mut models = outline.statements.iter().filter(|statement| {
            statement.holder.is_some() && statement.kind != Kind::Declaration && statement.remarks.is_empty()
        });
        let model = models.clone().find(|statement| statement.heading == heading).or_else(|| models.next());
        let Some((model, section)) = model.and_then(|model| Some((model, list_of(model).owner?))) else {
            return Self { before_heading: "\n    ".into(), before_item: " ".into() };
        };
        let is_first = list_of(model).items[0] == model.items[0];
        let before_item = if is_first {
            blanks_before(page.text, model.body.start).into()
        } else if starts_line(page.text, model.body.start) {
            format!("\n{}", indent(page.text, model.body.start))
        } else {
            " ".into()
        };
        Self { before_heading: blanks_before(page.text, outline.span(section).start).into(), before_item }
    }
}

/// One new item of a section.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry<'a> {
    order: Order,
    heading: &'a str,
    /// The white space before it, where it is the first of its section.
    lead: String,
    text: String,
}

/// A section's rank, and an item's place inside it.
type Order = (Option<usize>, (Kind, Option<Expression>));

fn order(heading: &str, kind: Kind, value: Option<Expression>) -> Order {
    (SECTIONS.iter().position(|&known| known == heading), (kind, value))
}

impl<'a> Entry<'a> {
    fn new(page: &Page<'_>, addition: Addition<'a>) -> Result<Self, Unfit> {
        let heading = match addition {
            Addition::Definition(_) => "EquivalentTo:",
            Addition::Copy(statement) => &statement.heading,
            _ => ANNOTATIONS,
        };
        // An item with annotations of its own is indented in another way.
        let lead = match addition.original().filter(|original| !original.remarks.is_empty()) {
            Some(original) => blanks_before(page.text, original.body.start).into(),
            None => Layout::of(page, heading).before_item,
        };
        let text = match addition {
            Addition::Definition(expression) => match lead.split_once('\n') {
                Some((_, blanks)) => written(page, expression, &format!("\n{blanks} and "))?,
                None => written(page, expression, " and ")?,
            },
            // The short form is the OWL API's own, so only a file in its layout gets it.
            Addition::Deprecation if lead.contains('\n') => format!("{} true", page.written(DEPRECATED)),
            Addition::Deprecation => format!("{} {}", page.written(DEPRECATED), page.truth()),
            Addition::Link { property, target } => {
                format!("{} {}", page.written(property), page.written(target))
            }
            Addition::Copy(statement) => page.at(&statement.body).into(),
            Addition::CopyAs(statement, property) => {
                let new = statement.property.iter().map(|old| Splice::replace(old, page.written(property)));
                copied(page.text, &statement.body, new.collect())
            }
        };
        Ok(Self { order: order(heading, addition.kind(), addition.value()), heading, lead, text })
    }

    /// The white space before it, where it follows another item.
    fn break_before(&self) -> &str {
        self.lead.find('\n').map_or(" ", |at| &self.lead[at..])
    }

    fn after_comma(&self, at: usize) -> Splice {
        Splice::insert(at, format!(",{}{}", self.break_before(), self.text))
    }

    fn before(&self, page: &Page<'_>, next: &Statement) -> Splice {
        let gap = blanks_before(page.text, next.body.start);
        if gap.contains('\n') && self.lead.contains('\n') {
            let previous_line_end = line_end(page.text, next.body.start - gap.len());
            Splice::insert(previous_line_end, format!("{}{},", self.break_before(), self.text))
        } else {
            Splice::insert(next.body.start, format!("{}, ", self.text))
        }
    }
}

impl Dialect for Manchester {
    fn scan(&self, text: &str, _: &Focus) -> Result<Outline, Unfit> {
        Ok(scan::outline(text))
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        let text = written(page, new, " and ")?;
        let before = page.text[..node.span.start].trim_end();
        Ok(match new.name() {
            // The OWL API starts a new line for a nested conjunction, which a name does not need.
            Some(_) if before.ends_with(" some") => {
                Splice::replace(&(before.len()..node.span.end), format!(" {text}"))
            }
            None if page.at(&node.span).starts_with('(') => Splice::replace(&node.span, format!("({text})")),
            _ => Splice::replace(&node.span, text),
        })
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let new = format!("{}: {}", entity.keyword(), page.written(iri));
        Some(match neighbour(page, iri, entity, |entity| entity) {
            Neighbour::Before(next) => Splice::insert(next.span.start, format!("{new}\n\n")),
            Neighbour::After(previous) => Splice::insert(previous.span.end, format!("\n\n{new}")),
            Neighbour::None => Splice::insert(page.text.len(), format!("\n{new}\n")),
        })
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let frame = page.frame(subject)?;
        let known = page.outline.statements_in(frame);
        let order_of = |known: &Statement| order(&known.heading, known.kind.clone(), known.value().cloned());
        let entries = additions.iter().map(|&addition| Entry::new(page, addition));
        let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
        entries.sort();
        let mut splices = Vec::new();
        let mut open_section = None;
        for entry in &entries {
            let place = match place(&known, order_of, &entry.order) {
                // A comma would make one key, or one union, out of two.
                Place::After(other) | Place::Before(other) if keywords::is_one_axiom(entry.heading) => {
                    Place::NewGroup(Some(other))
                }
                place => place,
            };
            splices.push(match (place, open_section) {
                (Place::After(previous), _) => entry.after_comma(previous.body.end),
                (Place::Before(next), _) => entry.before(page, next),
                (Place::NewGroup(_), Some((heading, at)))
                    if heading == entry.heading && !keywords::is_one_axiom(heading) =>
                {
                    entry.after_comma(at)
                }
                (Place::NewGroup(previous), _) => {
                    let lead = Layout::of(page, entry.heading).before_heading;
                    let mut at = previous.map_or(frame.head.end, |previous| previous.body.end);
                    let rest_of_line = &page.text[at..line_end(page.text, at)];
                    if rest_of_line.trim_start().starts_with('#') && lead.contains('\n') {
                        at += rest_of_line.len();
                    }
                    open_section = Some((entry.heading, at));
                    Splice::insert(at, format!("{lead}{}{}{}", entry.heading, entry.lead, entry.text))
                }
            });
        }
        Ok(splices)
    }

    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice> {
        let known = Vec::from_iter(&statement.remarks);
        let separator = match known.first() {
            Some(first) if starts_line(page.text, statement.body.start) => {
                format!(", \n{}", below(page.text, first.span.start))
            }
            _ => ", ".into(),
        };
        remarks.iter().filter_map(|remark| among(page, &known, remark, &separator)).collect()
    }
}
