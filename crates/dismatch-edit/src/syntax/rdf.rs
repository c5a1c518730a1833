//! From RDF descriptions, as Turtle and RDF/XML nest them, to the statements of OWL.

use dismatch_el::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{Addition, Page};
use super::placement::{Place, place};
use crate::expression::{Expression, LIST, Literal};
use crate::fact::{Fact, Kind};
use crate::outline::{
    Declaration, Entity, Frame, ItemId, Mention, Node, Outline, Reification, Remark, Span, Statement,
    StatementId,
};
use crate::splice::{Splice, copied, with_blanks};
use crate::vocabulary::{DEPRECATED, EQUIVALENT_CLASS, OWL, TYPE};

/// Blank nodes may lead in a circle, so one statement follows no more than this many.
const MOST_BLANKS: usize = 256;

pub(super) enum Value {
    Name(Mention),
    /// The name of a blank node.
    Blank(String),
    /// With the place of its text, if that is quoted.
    Literal(Literal, Option<Span>),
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

/// The triples of one subject that are written together. Its subject's item is all of it.
pub(super) struct Block {
    pub(super) subject: Object,
    pub(super) triples: Vec<Triple>,
    /// What opens it.
    pub(super) head: Span,
    /// The class that names its element, in RDF/XML.
    pub(super) element_type: Option<String>,
    /// Whether it stands inside another block.
    pub(super) is_nested: bool,
}

impl Block {
    fn owl(&self, local: &str) -> Option<&Object> {
        let triple = self.triples.iter().find(|triple| triple.predicate.strip_prefix(OWL) == Some(local));
        triple.map(|triple| &triple.object)
    }

    /// The kinds of entity that it declares its subject to be.
    fn entities(&self) -> impl Iterator<Item = Entity> {
        let stated = self.triples.iter().filter(|triple| triple.predicate == TYPE);
        let types = stated.filter_map(|triple| Some(&triple.object.mention()?.iri)).chain(&self.element_type);
        types.filter_map(|class| Entity::with_keyword(class.strip_prefix(OWL)?))
    }
}

impl Object {
    fn mention(&self) -> Option<&Mention> {
        if let Value::Name(mention) = &self.value { Some(mention) } else { None }
    }

    fn text(&self) -> Option<Span> {
        if let Value::Literal(_, text) = &self.value { text.clone() } else { None }
    }
}

/// Whether a triple about a blank node is an axiom, and no part of the node's description.
pub(crate) fn is_general_axiom(predicate: &str) -> bool {
    let nothing = Expression::tagged(LIST, []);
    matches!(
        Kind::of_triple(&nothing, predicate, &nothing),
        Kind::SubClass | Kind::Equivalent | Kind::Disjoint
    )
}

struct Mapping<'b> {
    blanks: FxHashMap<&'b str, &'b Block>,
    /// The named entities that are described inside other blocks, by where they start.
    nested: Vec<(usize, &'b str)>,
}

impl Mapping<'_> {
    /// Adds the blocks of the blank nodes on the way to `blanks`.
    fn node(&self, object: &Object, blanks: &mut Vec<ItemId>) -> Node {
        let span = object.span.clone();
        match &object.value {
            Value::Name(mention) => Node::leaf(span, Expression::named(&mention.iri)),
            Value::Literal(literal, _) => Node::leaf(span, Expression::Literal(literal.clone())),
            Value::Description(triples) => with_stack(|| self.described(span, triples, blanks)),
            Value::Blank(name) => match self.blanks.get(&**name).filter(|_| blanks.len() < MOST_BLANKS) {
                Some(block) => {
                    blanks.push(block.subject.item);
                    let node = with_stack(|| self.described(span, &block.triples, blanks));
                    Node { is_shared: true, ..node }
                }
                None => self.described(span, &[], blanks),
            },
            Value::List(members) => {
                let each = members
                    .iter()
                    .map(|member| Node { item: Some(member.item), ..self.node(member, blanks) });
                Node::constructed(span, LIST, each.collect())
            }
        }
    }

    fn described(&self, span: Span, triples: &[Triple], blanks: &mut Vec<ItemId>) -> Node {
        let mut meanings = Vec::new();
        let mut parts = Vec::new();
        for Triple { predicate, object } in
            triples.iter().filter(|triple| !is_general_axiom(&triple.predicate))
        {
            let node = self.node(object, blanks);
            meanings.push((&**predicate, node.meaning.clone()));
            match predicate.strip_prefix(OWL) {
                Some("intersectionOf" | "unionOf") => parts.extend(node.parts),
                _ if predicate == TYPE => {}
                _ => parts.push(Node { parts: without_items(node.parts, &node.meaning), ..node }),
            }
        }
        Node::new(span, Expression::described(meanings), parts)
    }

    /// The subject of a block. A general axiom's left side is the block itself, and cannot give way to a name.
    fn subject(&self, block: &Block, blanks: &mut Vec<ItemId>) -> Node {
        match block.subject.mention() {
            Some(_) => self.node(&block.subject, blanks),
            None => {
                Node { is_shared: true, ..self.described(block.subject.span.clone(), &block.triples, blanks) }
            }
        }
    }

    fn statement(
        &self,
        subject: Node,
        predicate: &str,
        object: &Object,
        mut blanks: Vec<ItemId>,
    ) -> Statement {
        let value = self.node(object, &mut blanks);
        let kind = Kind::of_triple(&subject.meaning, predicate, &value.meaning);
        let sides = kind.sides(subject, value);
        let first_inside =
            self.nested.get(self.nested.partition_point(|nested| nested.0 < object.span.start));
        Statement {
            text: object.text(),
            blanks,
            enclosed: first_inside.filter(|nested| nested.0 < object.span.end).map(|nested| nested.1.into()),
            ..Statement::new(kind, sides, predicate, object.span.clone(), object.item)
        }
    }

    /// The statement that a block annotates, as if only the block stated it.
    fn reified(&self, block: &Block) -> Option<Statement> {
        let source = block.owl("annotatedSource")?;
        let property = block.owl("annotatedProperty")?.mention()?;
        let target = block.owl("annotatedTarget")?;
        let mut blanks = Vec::new();
        let subject = self.node(source, &mut blanks);
        let mut statement = self.statement(subject, &property.iri, target, blanks);
        let is_own_part = |predicate: &str| {
            predicate == TYPE
                || predicate.strip_prefix(OWL).is_some_and(|local| local.starts_with("annotated"))
        };
        for Triple { predicate, object } in
            block.triples.iter().filter(|triple| !is_own_part(&triple.predicate))
        {
            let value = self.node(object, &mut statement.blanks).meaning;
            statement
                .remarks
                .push(Remark { meaning: Expression::tagged(predicate, [value]), span: object.span.clone() });
        }
        statement.holder = source.mention().cloned();
        statement.items.clear();
        statement.reifications.push(Reification {
            block: block.subject.item,
            subject: source.mention().map_or(&source.span, |mention| &mention.span).clone(),
            property: property.span.clone(),
            value: statement.sides.last()?.clone(),
            text: statement.text.take(),
            last_triple_end: block.triples.iter().map(|triple| triple.object.span.end).max()?,
        });
        Some(statement)
    }

    fn add_block(&self, outline: &mut Outline, block: &Block) {
        let mut blanks = Vec::new();
        let subject = self.subject(block, &mut blanks);
        let holder = block.subject.mention();
        let whole = outline.span(block.subject.item);
        let mut frame = Frame { head: block.head.clone(), end: whole.end, statements: Vec::new() };
        for Triple { predicate, object } in &block.triples {
            if holder.is_some() || is_general_axiom(predicate) {
                let statement = self.statement(subject.clone(), predicate, object, blanks.clone());
                frame.statements.push(outline.add(Statement { holder: holder.cloned(), ..statement }));
            }
        }
        match holder {
            Some(holder) if !block.is_nested => {
                // This stands for the name in the block's head, also where the block has no triple.
                let head = Statement::new(
                    Kind::Declaration,
                    vec![subject],
                    "",
                    block.head.clone(),
                    block.subject.item,
                );
                outline.add(Statement { holder: Some(holder.clone()), ..head });
                let declaration =
                    |entity| Declaration { entity, iri: holder.iri.clone(), span: whole.clone() };
                outline.declarations.extend(block.entities().map(declaration));
                outline.offer_frame(&holder.iri, frame);
            }
            None if frame.statements.is_empty() && !matches!(block.subject.value, Value::Blank(_)) => {
                let kind = Kind::Other(TYPE.into());
                outline.add(Statement {
                    blanks,
                    ..Statement::new(kind, vec![subject], "", whole, block.subject.item)
                });
            }
            _ => {}
        }
    }
}

/// Only the members of a conjunction or a union can be removed. In other lists, a repeat means something.
fn without_items(mut parts: Vec<Node>, whole: &Expression) -> Vec<Node> {
    if whole.tag() == LIST {
        parts.iter_mut().for_each(|part| part.item = None);
    }
    parts
}

/// Gives each reification to the triple that it annotates. One that has none is a statement of its own.
fn attach(outline: &mut Outline, reified: Vec<Statement>) {
    let holders: FxHashSet<_> =
        reified.iter().map(|statement| statement.holder().map(String::from)).collect();
    let mut triples = FxHashMap::<(Option<String>, Fact), Vec<StatementId>>::default();
    for (at, statement) in outline.statements.iter().enumerate() {
        let holder = statement.holder().map(String::from);
        if holders.contains(&holder) {
            triples.entry((holder, statement.fact())).or_default().push(StatementId::new(at));
        }
    }
    for annotated in reified {
        let candidates =
            triples.get(&(annotated.holder().map(String::from), annotated.fact())).into_iter().flatten();
        let best = candidates.min_by_key(|id| {
            let triple = &outline.statements[id.index()];
            (triple.blanks.first() != annotated.blanks.first(), triple.reifications.len())
        });
        let Some(id) = best else {
            outline.add(annotated);
            continue;
        };
        let triple = &mut outline.statements[id.index()];
        triple.remarks.extend(annotated.remarks);
        triple.reifications.extend(annotated.reifications);
        triple.blanks.extend(annotated.blanks);
    }
}

pub(super) fn add_statements(outline: &mut Outline, blocks: &[Block]) {
    let mut mapping = Mapping { blanks: FxHashMap::default(), nested: Vec::new() };
    for block in blocks {
        match &block.subject.value {
            Value::Blank(name) => _ = mapping.blanks.insert(name, block),
            Value::Name(mention) if block.is_nested => mapping.nested.push((block.head.start, &mention.iri)),
            _ => {}
        }
    }
    mapping.nested.sort_unstable();
    let mut reified = Vec::new();
    for block in blocks {
        match mapping.reified(block) {
            Some(statement) => reified.push(statement),
            None => mapping.add_block(outline, block),
        }
    }
    attach(outline, reified);
}

pub(super) fn predicate_of<'a>(addition: Addition<'a>) -> &'a str {
    match addition {
        Addition::Definition(_) => EQUIVALENT_CLASS,
        Addition::Deprecation => DEPRECATED,
        Addition::Link { property, .. } | Addition::CopyAs(_, property) => property,
        Addition::Copy(statement) => &statement.heading,
    }
}

/// The OWL API writes the logic first, and then the annotations by their properties.
type Order = ((Kind, String), Option<Expression>);

fn order(kind: Kind, predicate: &str, value: Option<Expression>) -> Order {
    let kind = if predicate == TYPE { Kind::Declaration } else { kind };
    ((kind, predicate.into()), value)
}

fn order_of_statement(statement: &Statement) -> Order {
    order(statement.kind.clone(), &statement.heading, statement.value().cloned())
}

fn order_of_addition(addition: Addition<'_>) -> Order {
    order(addition.kind(), predicate_of(addition), addition.value())
}

/// The additions that need a triple, in their order, each with its place among the frame's.
pub(super) fn placed<'a, 'p>(
    page: &'p Page<'_>,
    frame: &Frame,
    additions: &[Addition<'a>],
) -> Vec<(Addition<'a>, Place<'p>)> {
    let known = page.outline.statements_in(frame);
    let mut additions = additions.to_vec();
    additions.retain(|addition| addition.original().is_none_or(|original| !original.items.is_empty()));
    additions.sort_by_cached_key(|&addition| order_of_addition(addition));
    let each = additions.into_iter();
    each.map(|addition| (addition, place(&known, order_of_statement, &order_of_addition(addition)))).collect()
}

/// How a syntax writes a block that follows a frame.
pub(super) struct BlockStyle<'s> {
    pub(super) separator: &'s str,
    pub(super) name: &'s dyn Fn(&str) -> String,
}

/// Puts the blank nodes and the reifications of copied statements below their new subject's frame.
pub(super) fn blocks_after(
    page: &Page<'_>,
    subject: &str,
    frame: &Frame,
    additions: &[Addition<'_>],
    style: &BlockStyle<'_>,
) -> Vec<Splice> {
    let outline = &page.outline;
    let mut additions = additions.to_vec();
    additions.sort_by_cached_key(|&addition| order_of_addition(addition));
    let known = outline.statements_in(frame);
    let is_free = |blank: &&ItemId| {
        let span = outline.span(**blank);
        !additions
            .iter()
            .flat_map(|addition| addition.original())
            .any(|original| original.body.contains(&span.start))
    };
    let moved = additions
        .iter()
        .filter_map(|addition| addition.original())
        .filter(|original| original.kind.is_logical());
    let mut blanks: Vec<_> = moved.flat_map(|original| &original.blanks).filter(is_free).collect();
    blanks.sort();
    blanks.dedup();
    let mut splices = Vec::new();
    for span in blanks.into_iter().map(|&blank| outline.span(blank)) {
        splices.push(Splice::insert(frame.end, format!("{}{}", style.separator, page.at(&span))));
        splices.push(Splice::remove(with_blanks(page.text, span)));
    }
    for &addition in &additions {
        let order = order_of_addition(addition);
        let earlier = known.iter().filter(|known| order_of_statement(known) <= order);
        let earlier =
            earlier.flat_map(|known| &known.reifications).map(|known| outline.span(known.block).end);
        let at = earlier.max().unwrap_or(frame.end);
        for reification in addition.original().into_iter().flat_map(|original| &original.reifications) {
            let names = vec![
                Splice::replace(&reification.subject, (style.name)(subject)),
                Splice::replace(&reification.property, (style.name)(predicate_of(addition))),
            ];
            let copy = copied(page.text, &outline.span(reification.block), names);
            splices.push(Splice::insert(at, format!("{}{copy}", style.separator)));
        }
    }
    splices
}
