//! RDF/XML, in which the OWL API writes one element for each subject and one inside it for each statement.

use dismatch_el::with_stack;
use quick_xml::escape::escape;

use super::dialect::{Addition, Dialect, Entity, Page, RDF, Unfit, XSD, anchor, unwritable};
use super::rdf::{Block, Object, Triple, Value, add_statements, predicate_of, rank};
use super::xml::{self, Attribute, Element};
use crate::expression::{Expression, Kind, OWL};
use crate::outline::{Literal, Node, Outline, Span};
use crate::splice::{Splice, indent, line_start, starts_line};

pub(super) struct RdfXml;

const XML: &str = "http://www.w3.org/XML/1998/namespace";

struct Scanner {
    base: String,
    outline: Outline,
}

impl Scanner {
    fn name(&mut self, Attribute { value, span, .. }: &Attribute) -> Value {
        let resolved = || Some(oxiri::Iri::parse(&*self.base).ok()?.resolve(value).ok()?.into_inner());
        let iri = if value.contains("://") { None } else { resolved() }.unwrap_or_else(|| value.clone());
        self.outline.mention(&iri, span.clone());
        Value::Iri(iri)
    }

    fn object(&mut self, element: &Element, value: Value) -> Object {
        Object { value, span: element.span.clone(), item: self.outline.lone_item(element.span.clone()) }
    }

    /// What an element is about, if it says.
    fn subject(&mut self, element: &Element) -> Option<Value> {
        let by_id = element
            .attribute(RDF, "ID")
            .map(|id| Value::Iri(format!("{}#{}", self.base.trim_end_matches('#'), id.value)));
        let blank = element.attribute(RDF, "nodeID").map(|id| Value::Blank(id.value.clone()));
        element.attribute(RDF, "about").map(|about| self.name(about)).or(by_id).or(blank)
    }

    fn nested(&mut self, element: &Element) -> Value {
        let (subject, triples) = (self.subject(element), with_stack(|| self.triples(element)));
        subject
            .filter(|subject| matches!(subject, Value::Iri(_)) || triples.is_empty())
            .unwrap_or(Value::Description(triples))
    }

    fn triples(&mut self, element: &Element) -> Vec<Triple> {
        let each = element.children.iter().map(|property| {
            let attribute = |local| property.attribute(RDF, local);
            let value = match (
                attribute("resource"),
                attribute("nodeID"),
                attribute("parseType").map(|kind| &*kind.value),
                property.children.first(),
            ) {
                (Some(resource), ..) => self.name(resource),
                (_, Some(id), ..) => Value::Blank(id.value.clone()),
                (.., Some("Collection"), _) => {
                    let members = property.children.iter().map(|member| {
                        let value = self.nested(member);
                        self.object(member, value)
                    });
                    Value::List(members.collect())
                }
                (.., Some("Resource"), _) => Value::Description(with_stack(|| self.triples(property))),
                (.., None, Some(inner)) => self.nested(inner),
                _ => Value::Literal(Some(Literal {
                    span: property.span.clone(),
                    content: property.opening.end..property.content_end,
                })),
            };
            Triple { predicate: property.name.clone(), object: self.object(property, value) }
        });
        each.collect()
    }
}

/// The name that an element's text starts with.
fn tag_of(element: &str) -> &str {
    element[1..].split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or_default()
}

struct Writer<'p> {
    page: &'p Page<'p>,
    /// One step of indentation.
    step: &'p str,
}

impl<'p> Writer<'p> {
    fn new(page: &'p Page<'p>) -> Self {
        let heads = page.outline.statements.iter().filter(|one| one.heading.is_empty());
        let step = heads.map(|one| indent(page.text, one.body.start)).find(|blanks| !blanks.is_empty());
        Self { page, step: step.unwrap_or("    ") }
    }

    /// The name of an element or attribute, and the declaration of its prefix if the root has none.
    fn tag(&self, iri: &str) -> (String, String) {
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/']).map_or(0, |at| at + 1));
        let known = self
            .page
            .outline
            .prefixes
            .iter()
            .filter(|entry| entry.1 == namespace)
            .max_by_key(|entry| !entry.0.is_empty());
        match known.map(|entry| &*entry.0) {
            Some("") => (local.into(), String::new()),
            Some(prefix) => (format!("{prefix}:{local}"), String::new()),
            None => (local.into(), format!(" xmlns=\"{}\"", escape(namespace))),
        }
    }

    fn reference(&self, iri: &str) -> String {
        let known = self.page.outline.names.get(iri).and_then(|spans| spans.first());
        known.map_or_else(|| escape(iri).into(), |span| self.page.text[span.clone()].into())
    }

    fn rdf(&self, local: &str, value: &str) -> String {
        format!(" {}=\"{value}\"", self.tag(&format!("{RDF}{local}")).0)
    }

    fn around(
        &self,
        (tag, declaration): &(String, String),
        attributes: &str,
        children: &[String],
        margin: &str,
    ) -> String {
        let lines: String = children.iter().map(|child| format!("\n{margin}{}{child}", self.step)).collect();
        match children {
            [] => format!("<{tag}{declaration}{attributes}/>"),
            _ => format!("<{tag}{declaration}{attributes}>{lines}\n{margin}</{tag}>"),
        }
    }

    fn property(&self, tag: &(String, String), value: &Expression, margin: &str) -> Result<String, Unfit> {
        Ok(match value.name() {
            Some(iri) => self.around(tag, &self.rdf("resource", &self.reference(iri)), &[], margin),
            None => self.around(tag, "", &[self.description(value, &[margin, self.step].concat())?], margin),
        })
    }

    fn description(&self, expression: &Expression, margin: &str) -> Result<String, Unfit> {
        let (owl, inner) = (|local| self.tag(&format!("{OWL}{local}")), [margin, self.step].concat());
        Ok(match expression {
            Expression::Name(iri) => self.around(
                &self.tag(&format!("{RDF}Description")),
                &self.rdf("about", &self.reference(iri)),
                &[],
                margin,
            ),
            Expression::Some(role, filler) => {
                let role = self.property(&owl("onProperty"), &Expression::Name(role.clone()), &inner)?;
                self.around(
                    &owl("Restriction"),
                    "",
                    &[role, self.property(&owl("someValuesFrom"), filler, &inner)?],
                    margin,
                )
            }
            Expression::And(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.description(part, &[&inner, self.step].concat()))
                    .collect::<Result<Vec<_>, _>>()?;
                let list =
                    self.around(&owl("intersectionOf"), &self.rdf("parseType", "Collection"), &parts, &inner);
                self.around(&owl("Class"), "", &[list], margin)
            }
            Expression::Other(..) => return Err(unwritable()),
        })
    }

    fn addition(&self, addition: Addition<'_>, margin: &str) -> Result<String, Unfit> {
        let (text, tag) = (self.page.text, self.tag(&predicate_of(addition)));
        let (name, declaration) = &tag;
        match addition {
            Addition::Definition(expression) => self.property(&tag, expression, margin),
            Addition::ReplacedBy(iri) => self.property(&tag, &Expression::Name(iri.into()), margin),
            Addition::Deprecation => Ok(format!(
                "<{name}{declaration}{}>true</{name}>",
                self.rdf("datatype", &format!("{XSD}boolean"))
            )),
            Addition::Synonym(label) => {
                let (start, end) = (
                    label.body.start + 1 + tag_of(&text[label.body.clone()]).len(),
                    label.literal.as_ref().map_or(label.body.end, |literal| literal.content.end),
                );
                Ok(format!("<{name}{declaration}{}</{name}>", &text[start..end]))
            }
            Addition::Moved(statement) => Ok(text[statement.body.clone()].into()),
        }
    }
}

impl Dialect for RdfXml {
    fn scan(&self, text: &str) -> Result<Outline, Unfit> {
        let (root, prefixes) = xml::parse(text)?;
        if root.name.strip_prefix(RDF) != Some("RDF") {
            return Err("its root is not `rdf:RDF`".into());
        }
        let base = root.attribute(XML, "base").map(|base| base.value.clone()).unwrap_or_default();
        let mut scanner =
            Scanner { base, outline: Outline { prefixes, end: root.content_end, ..Outline::default() } };
        let blocks = root.children.iter().map(|element| {
            let value = scanner.subject(element).unwrap_or(Value::Description(Vec::new()));
            let subject = Object { span: element.opening.clone(), ..scanner.object(element, value) };
            Block { subject, triples: scanner.triples(element), head: element.opening.clone() }
        });
        let blocks: Vec<_> = blocks.collect();
        add_statements(&mut scanner.outline, &blocks);
        Ok(scanner.outline)
    }

    fn rename(&self, page: &Page<'_>, span: Span, iri: &str) -> Vec<Splice> {
        vec![Splice { span, text: Writer::new(page).reference(iri) }]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        let (writer, margin, span) =
            (Writer::new(page), indent(page.text, node.span.start), node.span.clone());
        let text = match node.item {
            Some(_) => writer.description(new, margin)?,
            None => {
                writer.property(&(tag_of(&page.text[span.clone()]).into(), String::new()), new, margin)?
            }
        };
        Ok(Splice { span, text })
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let (writer, text) = (Writer::new(page), page.text);
        let (tag, step) = (writer.tag(&format!("{OWL}{}", entity.keyword())), writer.step);
        let heading = if text.contains("<!-- http") && !iri.contains("--") {
            format!("<!-- {iri} -->\n\n{step}")
        } else {
            String::new()
        };
        let new = heading + &writer.around(&tag, &writer.rdf("about", &writer.reference(iri)), &[], step);
        let is_alike = |head: &Span| tag_of(&text[head.clone()]) == tag.0;
        let last = page
            .outline
            .statements
            .iter()
            .rfind(|one| one.kind == Kind::Declaration && one.heading.is_empty() && is_alike(&one.body));
        let end = page.outline.end;
        Some(match last {
            Some(last) => {
                Splice::insert(page.outline.items[last.items[0].index()].span.end, format!("\n\n{step}{new}"))
            }
            None => Splice::insert(
                if starts_line(text, end) { line_start(text, end) } else { end },
                format!("{step}{new}\n"),
            ),
        })
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let (writer, frame, text) = (Writer::new(page), page.frame(subject)?, page.text);
        let (outer, head) = (indent(text, frame.head.start), &text[frame.head.clone()]);
        let margin = frame
            .entries
            .first()
            .map_or_else(|| [outer, writer.step].concat(), |first| indent(text, first.1.start).into());
        let (mut additions, mut splices) = (additions.to_vec(), Vec::new());
        additions.sort_by_key(|&addition| rank(&predicate_of(addition)));
        for addition in additions {
            let at = anchor(frame, &predicate_of(addition), rank).map_or(frame.head.end, |entry| entry.1.end);
            splices.push(Splice::insert(at, format!("\n{margin}{}", writer.addition(addition, &margin)?)));
        }
        if head.ends_with("/>") && !splices.is_empty() {
            let children: String = splices.drain(..).map(|splice| splice.text).collect();
            splices.push(Splice {
                span: frame.head.end - 2..frame.head.end,
                text: format!(">{children}\n{outer}</{}>", tag_of(head)),
            });
        }
        Ok(splices)
    }
}
