//! RDF/XML, in which the OWL API writes one element for each subject and one inside it for each statement.

mod elements;
mod scan;

use quick_xml::escape::{escape, partial_escape};

use super::dialect::{Addition, Dialect, Page, Unfit, unwritable};
use super::placement::{Neighbour, Place, among, neighbour, with_heading};
use super::rdf::{BlockStyle, blocks_after, placed, predicate_of};
use crate::expression::Expression;
use crate::focus::Focus;
use crate::outline::{Entity, Node, Outline, Remark, Span, Statement};
use crate::splice::{Splice, indent, line_start, starts_line};
use crate::vocabulary::{OWL, RDF, XSD};

/// What opens the comment that the OWL API puts above the element of an entity.
const HEADING: &str = "<!-- http";

pub(super) struct RdfXml;

/// The name that an element's text starts with.
fn name_of(element: &str) -> &str {
    element[1..].split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or_default()
}

/// The name of an element or attribute.
struct Tag {
    name: String,
    /// The attribute that declares its namespace, if the root does not.
    declaration: String,
}

struct Writer<'p> {
    page: &'p Page<'p>,
    /// One step of indentation.
    step: &'p str,
}

impl<'p> Writer<'p> {
    fn new(page: &'p Page<'p>) -> Self {
        let mut margins = page.outline.declarations.iter().map(|known| indent(page.text, known.span.start));
        Self { page, step: margins.next().filter(|blanks| !blanks.is_empty()).unwrap_or("    ") }
    }

    fn tag(&self, iri: &str) -> Tag {
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/']).map_or(0, |at| at + 1));
        let prefixes = self.page.outline.prefixes.iter().filter(|entry| entry.1 == namespace);
        match prefixes.map(|entry| &*entry.0).max_by_key(|prefix| !prefix.is_empty()) {
            Some("") => Tag { name: local.into(), declaration: String::new() },
            Some(prefix) => Tag { name: format!("{prefix}:{local}"), declaration: String::new() },
            None => Tag { name: local.into(), declaration: format!(" xmlns=\"{}\"", escape(namespace)) },
        }
    }

    fn owl(&self, local: &str) -> Tag {
        self.tag(&format!("{OWL}{local}"))
    }

    fn reference(&self, iri: &str) -> String {
        match self.page.outline.mentions(iri).first() {
            Some(span) => self.page.at(span).into(),
            None => escape(iri).into(),
        }
    }

    fn attribute(&self, local: &str, value: &str) -> String {
        format!(" {}=\"{value}\"", self.tag(&format!("{RDF}{local}")).name)
    }

    fn element(&self, tag: &Tag, attributes: &str, children: &[String], margin: &str) -> String {
        let Tag { name, declaration } = tag;
        if children.is_empty() {
            return format!("<{name}{declaration}{attributes}/>");
        }
        let lines: String = children.iter().map(|child| format!("\n{margin}{}{child}", self.step)).collect();
        format!("<{name}{declaration}{attributes}>{lines}\n{margin}</{name}>")
    }

    fn property(&self, tag: &Tag, value: &Expression, margin: &str) -> Result<String, Unfit> {
        Ok(match value.name() {
            Some(iri) => self.element(tag, &self.attribute("resource", &self.reference(iri)), &[], margin),
            None => self.element(tag, "", &[self.description(value, &[margin, self.step].concat())?], margin),
        })
    }

    fn description(&self, expression: &Expression, margin: &str) -> Result<String, Unfit> {
        let inner = [margin, self.step].concat();
        match expression {
            Expression::Name(iri) => {
                let about = self.attribute("about", &self.reference(iri));
                Ok(self.element(&self.tag(&format!("{RDF}Description")), &about, &[], margin))
            }
            Expression::Some(role, filler) => {
                let role = self.property(&self.owl("onProperty"), &Expression::named(role), &inner)?;
                let filler = self.property(&self.owl("someValuesFrom"), filler, &inner)?;
                Ok(self.element(&self.owl("Restriction"), "", &[role, filler], margin))
            }
            Expression::And(parts) | Expression::Or(parts) => {
                let junction =
                    if matches!(expression, Expression::And(_)) { "intersectionOf" } else { "unionOf" };
                let members = parts.iter().map(|part| self.description(part, &[&inner, self.step].concat()));
                let members = members.collect::<Result<Vec<_>, _>>()?;
                let list = self.element(
                    &self.owl(junction),
                    &self.attribute("parseType", "Collection"),
                    &members,
                    &inner,
                );
                Ok(self.element(&self.owl("Class"), "", &[list], margin))
            }
            Expression::Other(..) | Expression::Literal(_) => Err(unwritable()),
        }
    }

    /// An element under another name, with the same attributes and content.
    fn retagged(element: &str, Tag { name, declaration }: &Tag) -> String {
        let old_name = name_of(element);
        let mut rest = &element["<".len() + old_name.len()..];
        if let Some((_, after)) =
            rest.strip_prefix(" xmlns=\"").and_then(|namespace| namespace.split_once('"'))
        {
            rest = after;
        }
        match rest.rsplit_once(&format!("</{old_name}")) {
            Some((inside, _)) => format!("<{name}{declaration}{inside}</{name}>"),
            None => format!("<{name}{declaration}{rest}"),
        }
    }

    fn addition(&self, addition: Addition<'_>, margin: &str) -> Result<String, Unfit> {
        let tag = self.tag(predicate_of(addition));
        match addition {
            Addition::Definition(expression) => self.property(&tag, expression, margin),
            Addition::Link { target, .. } => self.property(&tag, &Expression::named(target), margin),
            Addition::Deprecation => {
                let Tag { name, declaration } = &tag;
                Ok(format!(
                    "<{name}{declaration}{}>true</{name}>",
                    self.attribute("datatype", &format!("{XSD}boolean"))
                ))
            }
            Addition::Copy(statement) => Ok(self.page.at(&statement.body).into()),
            Addition::CopyAs(statement, _) => Ok(Self::retagged(self.page.at(&statement.body), &tag)),
        }
    }
}

impl Dialect for RdfXml {
    fn scan(&self, text: &str, _: &Focus) -> Result<Outline, Unfit> {
        scan::outline(text)
    }

    fn rename(&self, page: &Page<'_>, name: &Span, _: &str, new: &str) -> Vec<Splice> {
        vec![Splice::replace(name, Writer::new(page).reference(new))]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        let writer = Writer::new(page);
        let margin = indent(page.text, node.span.start);
        let is_list_member = node.item.is_some();
        let text = if is_list_member {
            writer.description(new, margin)?
        } else {
            let tag = Tag { name: name_of(page.at(&node.span)).into(), declaration: String::new() };
            writer.property(&tag, new, margin)?
        };
        Ok(Splice::replace(&node.span, text))
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let writer = Writer::new(page);
        let step = writer.step;
        let about = writer.attribute("about", &writer.reference(iri));
        let mut new = writer.element(&writer.owl(entity.keyword()), &about, &[], step);
        let mut gap = format!("\n\n{step}");
        if page.text.contains(HEADING) && !iri.contains("--") {
            new = format!("<!-- {iri} -->{gap}{new}");
            gap = format!("\n{step}\n{gap}");
        }
        let end = page.outline.end;
        Some(match neighbour(page, iri, entity, |entity| entity) {
            Neighbour::Before(next) => {
                Splice::insert(with_heading(page.text, next.span.start, HEADING), new + &gap)
            }
            Neighbour::After(previous) => Splice::insert(previous.span.end, gap + &new),
            Neighbour::None if starts_line(page.text, end) => {
                Splice::insert(line_start(page.text, end), format!("{step}{new}\n"))
            }
            Neighbour::None => Splice::insert(end, new),
        })
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let writer = Writer::new(page);
        let frame = page.frame(subject)?;
        let outer = indent(page.text, frame.head.start);
        let margin = match page.outline.statements_in(frame).first() {
            Some(first) => indent(page.text, first.body.start).into(),
            None => [outer, writer.step].concat(),
        };
        let mut splices = Vec::new();
        for (addition, place) in placed(page, frame, additions) {
            let element = writer.addition(addition, &margin)?;
            let below = |at| Splice::insert(at, format!("\n{margin}{element}"));
            splices.push(match place {
                Place::After(previous) | Place::NewGroup(Some(previous)) => below(previous.body.end),
                Place::Before(next) => Splice::insert(next.body.start, format!("{element}\n{margin}")),
                Place::NewGroup(None) => below(frame.head.end),
            });
        }
        let head = page.at(&frame.head);
        if head.ends_with("/>") && !splices.is_empty() {
            let children: String = splices.drain(..).map(|splice| splice.text).collect();
            let closing = frame.head.end - "/>".len()..frame.head.end;
            splices.push(Splice::replace(&closing, format!(">{children}\n{outer}</{}>", name_of(head))));
        }
        let style = BlockStyle { separator: &format!("\n{outer}"), name: &|iri| writer.reference(iri) };
        splices.extend(blocks_after(page, subject, frame, additions, &style));
        Ok(splices)
    }

    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice> {
        let known = Vec::from_iter(&statement.remarks);
        let margin = known.first().map_or("", |first| indent(page.text, first.span.start));
        remarks.iter().filter_map(|remark| among(page, &known, remark, &format!("\n{margin}"))).collect()
    }

    fn escaped(&self, text: &str) -> String {
        partial_escape(text).into()
    }
}
