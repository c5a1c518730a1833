//! What a scanner finds in a text: statements, expressions and names, each with its bytes.

use std::ops::Range;

use dismatch_el::id_type;
use rustc_hash::FxHashMap;

use crate::expression::{Expression, Fact, Kind};

pub(crate) type Span = Range<usize>;

id_type! {
    pub(crate) ItemId
}

id_type! {
    pub(crate) ListId
}

/// Something that can be removed from a list.
pub(crate) struct Item {
    pub(crate) span: Span,
    /// The comma or word between it and the next.
    pub(crate) separator: Option<Span>,
    pub(crate) list: ListId,
}

#[derive(Default)]
pub(crate) struct List {
    pub(crate) items: Vec<ItemId>,
    /// What goes when the last item does, such as the heading's whole section.
    pub(crate) owner: Option<ItemId>,
}

/// An expression as it is written.
#[derive(Clone)]
pub(crate) struct Node {
    /// What a replacement takes the place of.
    pub(crate) span: Span,
    pub(crate) meaning: Expression,
    pub(crate) parts: Vec<Node>,
    /// Its item, if it is a conjunct.
    pub(crate) item: Option<ItemId>,
    /// Whether it is described elsewhere, under a blank node's name.
    pub(crate) is_shared: bool,
}

impl Node {
    fn new(span: Span, meaning: Expression, parts: Vec<Self>) -> Self {
        Self { span, meaning, parts, item: None, is_shared: false }
    }

    pub(crate) fn name(span: Span, iri: &str) -> Self {
        Self::new(span, Expression::Name(iri.into()), Vec::new())
    }

    pub(crate) fn some(span: Span, role: &str, filler: Self) -> Self {
        Self::new(span, Expression::Some(role.into(), Box::new(filler.meaning.clone())), vec![filler])
    }

    pub(crate) fn and(span: Span, parts: Vec<Self>) -> Self {
        Self::new(span, Expression::and(parts.iter().map(|part| part.meaning.clone())), parts)
    }

    pub(crate) fn or(span: Span, parts: Vec<Self>) -> Self {
        Self::new(span, Expression::or(parts.iter().map(|part| part.meaning.clone()).collect()), parts)
    }

    pub(crate) fn other(span: Span, parts: Vec<Self>) -> Self {
        Self::new(span, Expression::UNKNOWN, parts)
    }
}

/// An annotation's text.
#[derive(Clone)]
pub(crate) struct Literal {
    /// With its quotes, language and type.
    pub(crate) span: Span,
    /// Between the quotes, still escaped.
    pub(crate) content: Span,
}

pub(crate) struct Statement {
    pub(crate) kind: Kind,
    /// The subject comes first.
    pub(crate) sides: Vec<Node>,
    pub(crate) literal: Option<Literal>,
    /// The tag, section or predicate that it stands under.
    pub(crate) heading: String,
    /// What to copy to say the same of another subject.
    pub(crate) body: Span,
    /// What goes when it is removed.
    pub(crate) items: Vec<ItemId>,
    pub(crate) is_annotated: bool,
    /// Whether it is RDF's way to annotate another statement.
    pub(crate) is_reification: bool,
}

impl Statement {
    pub(crate) fn new(kind: Kind, sides: Vec<Node>, heading: &str, body: Span, item: ItemId) -> Self {
        Self {
            kind,
            sides,
            literal: None,
            heading: heading.into(),
            body,
            items: vec![item],
            is_annotated: false,
            is_reification: false,
        }
    }

    pub(crate) fn subject(&self) -> Option<&str> {
        self.sides.first()?.meaning.name()
    }

    pub(crate) fn fact(&self) -> Fact {
        Fact::new(self.kind.clone(), self.sides.iter().map(|side| side.meaning.clone()).collect())
    }
}

/// The place where a file says most about one subject.
#[derive(Clone, Default)]
pub(crate) struct Frame {
    /// What names the subject.
    pub(crate) head: Span,
    /// Each statement's heading and body.
    pub(crate) entries: Vec<(String, Span)>,
}

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) statements: Vec<Statement>,
    pub(crate) items: Vec<Item>,
    pub(crate) lists: Vec<List>,
    pub(crate) frames: FxHashMap<String, Frame>,
    /// Wherever each IRI is written.
    pub(crate) names: FxHashMap<String, Vec<Span>>,
    pub(crate) prefixes: Vec<(String, String)>,
    /// Where a new frame goes.
    pub(crate) end: usize,
}

impl Outline {
    pub(crate) fn list(&mut self, owner: Option<ItemId>) -> ListId {
        self.lists.push(List { items: Vec::new(), owner });
        ListId::new(self.lists.len() - 1)
    }

    pub(crate) fn item(&mut self, list: ListId, span: Span) -> ItemId {
        let id = ItemId::new(self.items.len());
        self.items.push(Item { span, separator: None, list });
        self.lists[list.index()].items.push(id);
        id
    }

    /// An item that no separator joins to others.
    pub(crate) fn lone_item(&mut self, span: Span) -> ItemId {
        let list = self.list(None);
        self.item(list, span)
    }

    pub(crate) fn mention(&mut self, iri: &str, span: Span) {
        match self.names.get_mut(iri) {
            Some(spans) => spans.push(span),
            None => _ = self.names.insert(iri.into(), vec![span]),
        }
    }

    pub(crate) fn offer_frame(&mut self, subject: &str, frame: Frame) {
        if self.frames.get(subject).is_none_or(|known| known.entries.len() < frame.entries.len()) {
            self.frames.insert(subject.into(), frame);
        }
    }
}
