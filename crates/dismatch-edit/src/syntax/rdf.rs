//! From RDF descriptions, as Turtle and RDF/XML nest them, to the statements of OWL.

use dismatch_el::with_stack;
use rustc_hash::FxHashMap;

use super::dialect::{Addition, DEPRECATED, EXACT_SYNONYM, RDF, RDFS, REPLACED_BY, kind_of_predicate};
use crate::expression::{Kind, OWL};
use crate::outline::{Frame, ItemId, Literal, Node, Outline, Span, Statement};

/// Blank nodes may lead in a circle.
const MOST_REFERENCES: usize = 64;

pub(super) enum Value {
    Iri(String),
    /// The name of a blank node.
    Blank(String),
    Literal(Option<Literal>),
    Description(Vec<Triple>),
    List(Vec<Object>),
}

pub(super) struct Object {
    pub(super) value: Value,
    /// What another value would take the place of.
    pub(super) span: Span,
    pub(super) item: ItemId,
}

pub(super) struct Triple {
    pub(super) predicate: String,
    pub(super) object: Object,
}

/// A description at the top of a file. Its subject's item is all of it.
pub(super) struct Block {
    pub(super) subject: Object,
    pub(super) triples: Vec<Triple>,
    /// What opens it.
    pub(super) head: Span,
}

struct Mapping<'b> {
    blanks: FxHashMap<&'b str, &'b Block>,
}

fn owl<'t>(triples: &'t [Triple], local: &str) -> Option<&'t Object> {
    triples
        .iter()
        .find(|triple| triple.predicate.strip_prefix(OWL) == Some(local))
        .map(|triple| &triple.object)
}

impl Mapping<'_> {
    /// Adds the descriptions of the blank nodes on the way to `items`.
    fn node(&self, object: &Object, items: &mut Vec<ItemId>) -> Node {
        let span = object.span.clone();
        match &object.value {
            Value::Iri(iri) => Node::name(span, iri),
            Value::Description(triples) => with_stack(|| self.described(span, triples, items)),
            Value::Blank(name) if items.len() < MOST_REFERENCES && self.blanks.contains_key(&**name) => {
                let block = self.blanks[&**name];
                items.push(block.subject.item);
                Node { is_shared: true, ..self.described(span, &block.triples, items) }
            }
            Value::List(members) => {
                Node::other(span, members.iter().map(|member| self.node(member, items)).collect())
            }
            Value::Blank(_) | Value::Literal(_) => Node::other(span, Vec::new()),
        }
    }

    fn members(&self, members: &[Object], items: &mut Vec<ItemId>) -> Vec<Node> {
        members.iter().map(|member| Node { item: Some(member.item), ..self.node(member, items) }).collect()
    }

    fn described(&self, span: Span, triples: &[Triple], items: &mut Vec<ItemId>) -> Node {
        let value = |local| owl(triples, local).map(|object| &object.value);
        match (value("onProperty"), owl(triples, "someValuesFrom"), value("intersectionOf")) {
            (Some(Value::Iri(role)), Some(filler), _) => Node::some(span, role, self.node(filler, items)),
            (.., Some(Value::List(members))) => Node::and(span, self.members(members, items)),
            _ => match value("unionOf") {
                Some(Value::List(members)) => Node::or(span, self.members(members, items)),
                _ => Node::other(
                    span,
                    owl(triples, "complementOf").map(|object| self.node(object, items)).into_iter().collect(),
                ),
            },
        }
    }

    fn statement(
        &self,
        subject: Node,
        predicate: &str,
        object: &Object,
        mut items: Vec<ItemId>,
    ) -> Statement {
        let (kind, value) =
            (kind_of_predicate(predicate, subject.meaning.name()), self.node(object, &mut items));
        let sides =
            if matches!(kind, Kind::Domain(_) | Kind::Range(_)) { vec![value] } else { vec![subject, value] };
        let literal = if let Value::Literal(literal) = &object.value { literal.clone() } else { None };
        Statement {
            literal,
            items,
            ..Statement::new(kind, sides, predicate, object.span.clone(), object.item)
        }
    }
}

pub(super) fn add_statements(outline: &mut Outline, blocks: &[Block]) {
    let blanks = blocks.iter().filter_map(|block| {
        if let Value::Blank(name) = &block.subject.value { Some((&**name, block)) } else { None }
    });
    let mapping = Mapping { blanks: blanks.collect() };
    for Block { subject, triples, head } in blocks {
        if let [Some(source), Some(Object { value: Value::Iri(predicate), .. }), Some(target)] =
            ["annotatedSource", "annotatedProperty", "annotatedTarget"].map(|local| owl(triples, local))
        {
            let statement = mapping.statement(
                mapping.node(source, &mut Vec::new()),
                predicate,
                target,
                vec![subject.item],
            );
            outline.statements.push(Statement { is_annotated: true, is_reification: true, ..statement });
            continue;
        }
        let node = match &subject.value {
            Value::Iri(iri) => Node::name(subject.span.clone(), iri),
            // A general axiom's left side is the block itself, and cannot give way to a name.
            _ => {
                Node { is_shared: true, ..mapping.described(subject.span.clone(), triples, &mut Vec::new()) }
            }
        };
        let mut frame = Frame { head: head.clone(), entries: Vec::new() };
        for Triple { predicate, object } in triples {
            let statement = mapping.statement(node.clone(), predicate, object, vec![object.item]);
            if node.meaning.name().is_some() || matches!(statement.kind, Kind::SubClass | Kind::Equivalent) {
                frame.entries.push((predicate.clone(), object.span.clone()));
                outline.statements.push(statement);
            }
        }
        if let Some(iri) = node.meaning.name() {
            // A subject with no statement but its type is named here all the same.
            outline.statements.push(Statement::new(
                Kind::Declaration,
                vec![node.clone()],
                "",
                head.clone(),
                subject.item,
            ));
            outline.offer_frame(iri, frame);
        }
    }
}

pub(super) fn predicate_of(addition: Addition<'_>) -> String {
    match addition {
        Addition::Definition(_) => format!("{OWL}equivalentClass"),
        Addition::Synonym(_) => EXACT_SYNONYM.into(),
        Addition::Deprecation => DEPRECATED.into(),
        Addition::ReplacedBy(_) => REPLACED_BY.into(),
        Addition::Moved(statement) => statement.heading.clone(),
    }
}

/// The OWL API writes the logic first, and then the annotations by their properties.
pub(super) fn rank(predicate: &str) -> (usize, String) {
    let order = [(RDF, "type"), (OWL, "equivalentClass"), (RDFS, "subClassOf"), (OWL, "disjointWith")];
    let position =
        order.iter().position(|&(namespace, local)| predicate.strip_prefix(namespace) == Some(local));
    (position.unwrap_or(order.len()), predicate.into())
}
