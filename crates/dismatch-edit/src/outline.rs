//! What a scanner finds in a text: statements, expressions and names, each with its bytes.

use std::ops::Range;

use dismatch_el::id_type;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expression::Expression;
use crate::fact::{Fact, Kind};

pub(crate) type Span = Range<usize>;

id_type! {
    pub(crate) ItemId
}

id_type! {
    pub(crate) ListId
}

id_type! {
    pub(crate) StatementId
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
    /// In its normal form.
    pub(crate) meaning: Expression,
    pub(crate) parts: Vec<Node>,
    /// Its item, if it is an operand that can be removed.
    pub(crate) item: Option<ItemId>,
    /// Whether it is described elsewhere, under a blank node's name.
    pub(crate) is_shared: bool,
}

impl Node {
    pub(crate) fn new(span: Span, meaning: Expression, parts: Vec<Self>) -> Self {
        Self { span, meaning: meaning.into_normal(), parts, item: None, is_shared: false }
    }

    pub(crate) fn leaf(span: Span, meaning: Expression) -> Self {
        Self::new(span, meaning, Vec::new())
    }

    /// What a keyword of functional syntax makes of these operands.
    pub(crate) fn constructed(span: Span, keyword: &str, operands: Vec<Self>) -> Self {
        let meanings = operands.iter().map(|operand| operand.meaning.clone()).collect();
        Self::new(span, Expression::constructed(keyword, meanings), operands)
    }
}

/// A place where an IRI is written.
#[derive(Clone)]
pub(crate) struct Mention {
    pub(crate) iri: String,
    pub(crate) span: Span,
}

/// An annotation of a statement, such as its source.
#[derive(Clone)]
pub(crate) struct Remark {
    /// Tagged with its property.
    pub(crate) meaning: Expression,
    pub(crate) span: Span,
}

/// RDF's way to annotate a statement: a block that spells the statement out again.
pub(crate) struct Reification {
    pub(crate) block: ItemId,
    /// Where it names the statement's subject and property.
    pub(crate) subject: Span,
    pub(crate) property: Span,
    pub(crate) value: Node,
    /// The value's text between its quotes.
    pub(crate) text: Option<Span>,
    /// Where its last triple ends.
    pub(crate) last_triple_end: usize,
}

pub(crate) struct Statement {
    pub(crate) kind: Kind,
    pub(crate) sides: Vec<Node>,
    /// The entity in whose stanza or frame it stands.
    pub(crate) holder: Option<Mention>,
    /// The tag, section or predicate that it stands under.
    pub(crate) heading: String,
    /// What to copy to say the same of another subject.
    pub(crate) body: Span,
    /// Where the body names an annotation's property.
    pub(crate) property: Option<Span>,
    /// An annotation's text between its quotes, still escaped.
    pub(crate) text: Option<Span>,
    /// What goes when it is removed. There is nothing where only a reification states it.
    pub(crate) items: Vec<ItemId>,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) reifications: Vec<Reification>,
    /// The blocks that describe its blank nodes, which other statements may use too.
    pub(crate) blanks: Vec<ItemId>,
    /// A named entity that is described inside its body, as RDF/XML allows.
    pub(crate) enclosed: Option<String>,
}

impl Statement {
    pub(crate) fn new(kind: Kind, sides: Vec<Node>, heading: &str, body: Span, item: ItemId) -> Self {
        Self {
            kind,
            sides,
            holder: None,
            heading: heading.into(),
            body,
            property: None,
            text: None,
            items: vec![item],
            remarks: Vec::new(),
            reifications: Vec::new(),
            blanks: Vec::new(),
            enclosed: None,
        }
    }

    pub(crate) fn holder(&self) -> Option<&str> {
        self.holder.as_ref().map(|holder| &*holder.iri)
    }

    pub(crate) fn fact(&self) -> Fact {
        Fact::new(self.kind.clone(), self.sides.iter().map(|side| side.meaning.clone()).collect())
    }

    /// What it says of its holder.
    pub(crate) fn value(&self) -> Option<&Expression> {
        self.sides.last().map(|side| &side.meaning)
    }

    /// Its sides, and its value wherever a reification repeats it.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.sides.iter().chain(self.reifications.iter().map(|reification| &reification.value))
    }

    /// Every place where its text is written.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &Span> {
        self.text.iter().chain(self.reifications.iter().flat_map(|reification| &reification.text))
    }
}

/// The place where a file says most about one subject.
#[derive(Clone, Default)]
pub(crate) struct Frame {
    /// What names the subject.
    pub(crate) head: Span,
    pub(crate) end: usize,
    pub(crate) statements: Vec<StatementId>,
}

/// The kinds of entity that an edit may have to declare, in the order in which most syntaxes list them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entity {
    AnnotationProperty,
    ObjectProperty,
    Class,
}

impl Entity {
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::AnnotationProperty => "AnnotationProperty",
            Self::ObjectProperty => "ObjectProperty",
            Self::Class => "Class",
        }
    }

    pub(crate) fn with_keyword(keyword: &str) -> Option<Self> {
        let all = [Self::AnnotationProperty, Self::ObjectProperty, Self::Class];
        all.into_iter().find(|entity| entity.keyword() == keyword)
    }
}

/// The axiom, frame or block that declares an entity.
pub(crate) struct Declaration {
    pub(crate) entity: Entity,
    pub(crate) iri: String,
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) statements: Vec<Statement>,
    pub(crate) items: Vec<Item>,
    pub(crate) lists: Vec<List>,
    pub(crate) frames: FxHashMap<String, Frame>,
    pub(crate) declarations: Vec<Declaration>,
    /// Wherever each IRI is written.
    pub(crate) names: FxHashMap<String, Vec<Span>>,
    pub(crate) prefixes: Vec<(String, String)>,
    /// Where a new frame goes if there is no better place.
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

    pub(crate) fn span(&self, item: ItemId) -> Span {
        self.items[item.index()].span.clone()
    }

    pub(crate) fn add(&mut self, statement: Statement) -> StatementId {
        self.statements.push(statement);
        StatementId::new(self.statements.len() - 1)
    }

    pub(crate) fn mention(&mut self, iri: &str, span: Span) {
        match self.names.get_mut(iri) {
            Some(spans) => spans.push(span),
            None => _ = self.names.insert(iri.into(), vec![span]),
        }
    }

    pub(crate) fn mentions(&self, iri: &str) -> &[Span] {
        self.names.get(iri).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn offer_frame(&mut self, subject: &str, frame: Frame) {
        if self.frames.get(subject).is_none_or(|known| known.statements.len() < frame.statements.len()) {
            self.frames.insert(subject.into(), frame);
        }
    }

    pub(crate) fn statements_in(&self, frame: &Frame) -> Vec<&Statement> {
        frame.statements.iter().map(|id| &self.statements[id.index()]).collect()
    }

    /// All that goes with these statements. A blank node stays while another statement uses it.
    pub(crate) fn items_of(&self, statements: &[&Statement]) -> Vec<ItemId> {
        let going: FxHashSet<_> = statements.iter().map(|&statement| std::ptr::from_ref(statement)).collect();
        let staying = self.statements.iter().filter(|&other| !going.contains(&std::ptr::from_ref(other)));
        let blanks_in_use: FxHashSet<_> = staying.flat_map(|other| &other.blanks).collect();
        let mut items = Vec::new();
        for statement in statements {
            items.extend(&statement.items);
            items.extend(statement.reifications.iter().map(|reification| reification.block));
            items.extend(statement.blanks.iter().filter(|blank| !blanks_in_use.contains(blank)));
        }
        items
    }
}
