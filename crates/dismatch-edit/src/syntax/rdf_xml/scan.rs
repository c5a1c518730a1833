//! Finds the descriptions of a text in RDF/XML.

use dismatch_el::with_stack;
use dismatch_owl::Source;

use super::elements::{self, Attribute, Element};
use crate::expression::Literal;
use crate::outline::{Mention, Outline};
use crate::syntax::dialect::Unfit;
use crate::syntax::rdf::{Block, Object, Triple, Value, add_statements};
use crate::syntax::tokens::absolute;
use crate::vocabulary::{RDF, TYPE};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

struct Scanner {
    base: String,
    /// The language that the root gives every text without one of its own.
    language: Option<String>,
    outline: Outline,
    blocks: Vec<Block>,
}

/// The class that an element's name gives its subject.
fn element_type(element: &Element) -> Option<String> {
    (element.name.strip_prefix(RDF) != Some("Description")).then(|| element.name.clone())
}

impl Scanner {
    fn name(&mut self, Attribute { value, span, .. }: &Attribute) -> Value {
        let iri = absolute(value, Some(&self.base));
        self.outline.mention(&iri, span.clone());
        Value::Name(Mention { iri, span: span.clone() })
    }

    fn object(&mut self, element: &Element, value: Value) -> Object {
        Object { value, span: element.span.clone(), item: self.outline.lone_item(element.span.clone()) }
    }

    /// What an element is about, if it says. An `rdf:ID` is not among the mentions, since no IRI can take its place.
    fn subject(&mut self, element: &Element) -> Option<Value> {
        if let Some(about) = element.attribute(RDF, "about") {
            return Some(self.name(about));
        }
        if let Some(id) = element.attribute(RDF, "ID") {
            let iri = absolute(&format!("#{}", id.value), Some(&self.base));
            return Some(Value::Name(Mention { iri, span: id.span.clone() }));
        }
        element.attribute(RDF, "nodeID").map(|id| Value::Blank(id.value.clone()))
    }

    /// The triples of a blank node, with the one that its element's name states.
    fn description(&mut self, element: &Element) -> Vec<Triple> {
        let mut triples = with_stack(|| self.triples(element));
        if let Some(iri) = element_type(element) {
            let span = element.opening.clone();
            let item = self.outline.lone_item(span.clone());
            let value = Value::Name(Mention { iri, span: span.clone() });
            triples.push(Triple { predicate: TYPE.into(), object: Object { value, span, item } });
        }
        triples
    }

    fn add_block(&mut self, element: &Element, subject: Value, is_nested: bool) {
        let triples = match subject {
            Value::Name(_) => with_stack(|| self.triples(element)),
            _ => self.description(element),
        };
        let subject = Object { span: element.opening.clone(), ..self.object(element, subject) };
        let head = element.opening.clone();
        self.blocks.push(Block { subject, triples, head, element_type: element_type(element), is_nested });
    }

    /// An element that stands for an object. One that has a name and says more is a block of its own too.
    fn nested(&mut self, element: &Element) -> Value {
        let (value, subject) = match self.subject(element) {
            Some(Value::Name(mention)) => (Value::Name(mention.clone()), Value::Name(mention)),
            Some(Value::Blank(name)) => (Value::Blank(name.clone()), Value::Blank(name)),
            _ => return Value::Description(self.description(element)),
        };
        if !element.children.is_empty() {
            self.add_block(element, subject, true);
        }
        value
    }

    fn literal(&self, property: &Element) -> Value {
        let datatype = property.attribute(RDF, "datatype").map(|datatype| &*datatype.value);
        let inherited = self.language.as_deref().filter(|_| datatype.is_none());
        let language = property.attribute(XML, "lang").map(|language| &*language.value).or(inherited);
        let is_empty_element = property.opening == property.span;
        let content = (!is_empty_element).then_some(property.opening.end..property.content_end);
        Value::Literal(Literal::new(&property.text, language, datatype), content)
    }

    fn value(&mut self, property: &Element) -> Value {
        if let Some(resource) = property.attribute(RDF, "resource") {
            return self.name(resource);
        }
        if let Some(id) = property.attribute(RDF, "nodeID") {
            return Value::Blank(id.value.clone());
        }
        match (property.attribute(RDF, "parseType").map(|kind| &*kind.value), property.children.first()) {
            (Some("Collection"), _) => {
                let members = property.children.iter().map(|member| {
                    let value = self.nested(member);
                    self.object(member, value)
                });
                Value::List(members.collect())
            }
            (Some("Resource"), _) => Value::Description(with_stack(|| self.triples(property))),
            (None, Some(inner)) => self.nested(inner),
            _ => self.literal(property),
        }
    }

    fn triples(&mut self, element: &Element) -> Vec<Triple> {
        let each = element.children.iter().map(|property| {
            let value = self.value(property);
            Triple { predicate: property.name.clone(), object: self.object(property, value) }
        });
        each.collect()
    }
}

pub(super) fn outline(text: &str) -> Result<Outline, Unfit> {
    let (root, prefixes) = elements::parse(text)?;
    if root.name.strip_prefix(RDF) != Some("RDF") {
        return Err("its root is not `rdf:RDF`".into());
    }
    let mut scanner = Scanner {
        base: root.attribute(XML, "base").map_or(Source::DEFAULT_BASE, |base| &base.value).into(),
        language: root.attribute(XML, "lang").map(|language| language.value.clone()),
        outline: Outline { prefixes, end: root.content_end, ..Outline::default() },
        blocks: Vec::new(),
    };
    for element in &root.children {
        let subject = scanner.subject(element).unwrap_or(Value::Description(Vec::new()));
        scanner.add_block(element, subject, false);
    }
    add_statements(&mut scanner.outline, &scanner.blocks);
    Ok(scanner.outline)
}
