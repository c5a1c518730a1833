//! OBO Graphs JSON.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::document::{Document, Iri, Lines, Node, Op};
use crate::notes::NoteKind;
use crate::source::LineCounter;
use crate::{Error, NameKind, Source, vocabulary};

/// Each item is kept as text at first, which tells where it is.
type Items<'a> = Vec<&'a RawValue>;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    graphs: Vec<Graph<'a>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Graph<'a> {
    id: Option<String>,
    meta: Option<Meta>,
    #[serde(borrow)]
    nodes: Items<'a>,
    edges: Items<'a>,
    equivalent_nodes_sets: Items<'a>,
    logical_definition_axioms: Items<'a>,
    domain_range_axioms: Items<'a>,
    property_chain_axioms: Items<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Meta {
    version: Option<String>,
    definition: Option<Value>,
    synonyms: Vec<Value>,
    xrefs: Vec<Value>,
    comments: Vec<String>,
    basic_property_values: Vec<Value>,
    deprecated: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Value {
    pred: String,
    val: String,
    synonym_type: Option<String>,
    meta: Option<Box<Meta>>,
}

impl Value {
    /// What a cross-reference is, given its own annotations.
    fn reference_kind(&self) -> NoteKind {
        let about = self.meta.iter().flat_map(|meta| &meta.basic_property_values);
        NoteKind::CrossReference.annotated_with(&Vec::from_iter(about.map(|value| (&value.pred, &value.val))))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entity {
    id: String,
    lbl: Option<String>,
    r#type: Option<String>,
    property_type: Option<String>,
    meta: Option<Meta>,
}

#[derive(Deserialize)]
struct Edge {
    #[serde(alias = "subj")]
    sub: String,
    pred: String,
    obj: String,
    meta: Option<Meta>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Equivalents {
    node_ids: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Definition {
    defined_class_id: String,
    #[serde(default)]
    genus_ids: Vec<String>,
    /// The writer puts `null` for a part that the format cannot hold.
    #[serde(default)]
    restrictions: Vec<Option<Restriction>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Restriction {
    property_id: Option<String>,
    filler_id: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct AboutProperty {
    predicate_id: String,
    #[serde(default)]
    domain_class_ids: Vec<String>,
    #[serde(default)]
    range_class_ids: Vec<String>,
    #[serde(default)]
    all_values_from_edges: Vec<Edge>,
    #[serde(default)]
    chain_predicate_ids: Vec<String>,
}

struct Reader<'a> {
    source: &'a Source,
    document: &'a mut Document,
    lines: LineCounter,
    kinds: FxHashMap<Iri, Op>,
    has_untyped_nodes: bool,
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    let File { graphs } = parse(source, &source.text)?;
    if graphs.is_empty() {
        return Err(Error::syntax(&source.name, "this is JSON with no graph in it"));
    }
    document.leaves_property_kinds_open = true;
    let mut reader = Reader {
        source,
        document,
        lines: LineCounter::default(),
        kinds: FxHashMap::default(),
        has_untyped_nodes: false,
    };
    for graph in graphs {
        reader
            .document
            .identities
            .extend(graph.id.into_iter().chain(graph.meta.and_then(|meta| meta.version)));
        reader.each(&graph.nodes, Reader::entity)?;
        if reader.has_untyped_nodes {
            reader.each(&graph.edges, Reader::individual)?;
        }
        reader.each(&graph.edges, Reader::edge)?;
        reader.each(&graph.equivalent_nodes_sets, Reader::equivalents)?;
        reader.each(&graph.logical_definition_axioms, Reader::definition)?;
        reader.each(&graph.domain_range_axioms, Reader::property)?;
        reader.each(&graph.property_chain_axioms, Reader::property)?;
    }
    Ok(())
}

fn offset_in(source: &Source, part: &str) -> usize {
    part.as_ptr().addr() - source.text.as_ptr().addr()
}

/// `part` is a slice of the source's text.
fn parse<'a, T: Deserialize<'a>>(source: &Source, part: &'a str) -> Result<T, Error> {
    serde_json::from_str(part).map_err(|cause| {
        let before: usize =
            part.split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
        let offset = offset_in(source, part) + before + cause.column().saturating_sub(1);
        let text = cause.to_string();
        let message = format!("bad OBO Graphs JSON: {}", text.split(" at line ").next().unwrap_or_default());
        if cause.is_eof() { source.truncated("the JSON") } else { source.error(offset, message) }
            .caused_by(cause)
    })
}

impl<'a> Reader<'a> {
    fn each<T: Deserialize<'a>>(
        &mut self,
        items: &[&'a RawValue],
        read: fn(&mut Self, T, Lines),
    ) -> Result<(), Error> {
        for text in items.iter().map(|item| item.get()) {
            let start = offset_in(self.source, text);
            let [first, last] =
                [start, start + text.len()].map(|at| self.lines.line(self.source.text.as_bytes(), at));
            let item = parse(self.source, text)?;
            read(self, item, Lines { first, last });
        }
        Ok(())
    }

    fn iri(&mut self, id: &str) -> Iri {
        self.document.iri(&vocabulary::obo_iri(id))
    }

    fn named(&mut self, id: &str) -> Node {
        Node::Iri(self.iri(id))
    }

    fn all(&mut self, ids: &[String]) -> Vec<Node> {
        ids.iter().map(|id| self.named(id)).collect()
    }

    fn entity(&mut self, entity: Entity, Lines { first: line, .. }: Lines) {
        let subject = self.iri(&entity.id);
        let kind = match (entity.r#type.as_deref(), entity.property_type.as_deref()) {
            (Some("CLASS"), _) => Some(Op::Class),
            (Some("INDIVIDUAL"), _) => Some(Op::NamedIndividual),
            (_, Some("OBJECT")) => Some(Op::ObjectProperty),
            (_, Some("DATA")) => Some(Op::DataProperty),
            (_, Some("ANNOTATION")) => Some(Op::AnnotationProperty),
            _ => None,
        };
        self.document.declarations.extend(kind.map(|kind| (kind, subject, line)));
        self.kinds.extend(kind.map(|kind| (subject, kind)));
        self.has_untyped_nodes |= entity.r#type.is_none();
        let meta = entity.meta.unwrap_or_default();
        let fixed = entity.lbl.iter().map(|label| (NoteKind::Name(NameKind::Label), &**label));
        let fixed = fixed
            .chain(meta.definition.iter().map(|value| (NoteKind::Definition, &*value.val)))
            .chain(meta.xrefs.iter().map(|value| (value.reference_kind(), &*value.val)))
            .chain(meta.deprecated.then_some((NoteKind::Deprecated, "true")));
        fixed.for_each(|(kind, text)| _ = self.document.note(subject, kind, text, None, line));
        for value in meta.synonyms.iter().chain(&meta.basic_property_values) {
            let property = if value.pred.contains(':') {
                vocabulary::obo_iri(&value.pred)
            } else {
                Cow::Owned([vocabulary::OBO_IN_OWL, &value.pred].concat())
            };
            let kind = self.document.wanted.kind(&property);
            if let Some(note) =
                kind.and_then(|kind| self.document.note(subject, kind, &value.val, None, line))
            {
                note.synonym_type =
                    value.synonym_type.as_deref().map(|iri| vocabulary::short_name(iri).into());
            }
        }
    }

    /// A node without a `type` field is an individual if an edge gives it a class.
    fn individual(&mut self, edge: Edge, _: Lines) {
        if matches!(&*edge.pred, "type" | "rdf:type") {
            let subject = self.iri(&edge.sub);
            self.kinds.entry(subject).or_insert(Op::NamedIndividual);
        }
    }

    fn edge(&mut self, Edge { sub, pred, obj, meta }: Edge, lines: Lines) {
        let subject = self.iri(&sub);
        let object = self.named(&obj);
        let is_individual = self.kinds.get(&subject) == Some(&Op::NamedIndividual);
        let subject = Node::Iri(subject);
        let axiom = match &*pred {
            "is_a" | "rdfs:subClassOf" => Op::SubClassOf.of([subject, object]),
            "subPropertyOf" | "rdfs:subPropertyOf" => Op::SubObjectPropertyOf.of([subject, object]),
            "inverseOf" | "owl:inverseOf" => Op::InverseObjectProperties.of([subject, object]),
            "type" | "rdf:type" => Op::ClassAssertion.of([object, subject]),
            _ => match self.iri(&pred) {
                property if self.kinds.get(&property) == Some(&Op::AnnotationProperty) => return,
                property if is_individual => {
                    Op::ObjectPropertyAssertion.of([Node::Iri(property), subject, object])
                }
                property => {
                    Op::SubClassOf.of([subject, Op::ObjectSomeValuesFrom.of([Node::Iri(property), object])])
                }
            },
        };
        let meta = meta.unwrap_or_default();
        meta.xrefs.iter().for_each(|value| self.document.remark("hasDbXref", &value.val));
        meta.comments.iter().for_each(|comment| self.document.remark("comment", comment));
        meta.basic_property_values.iter().for_each(|value| self.document.remark(&value.pred, &value.val));
        self.document.add(axiom, lines);
    }

    fn equivalents(&mut self, Equivalents { node_ids }: Equivalents, lines: Lines) {
        let members = self.all(&node_ids);
        if members.len() > 1 {
            self.document.add(Op::EquivalentClasses.of(members), lines);
        }
    }

    fn definition(&mut self, definition: Definition, lines: Lines) {
        let mut parts = self.all(&definition.genus_ids);
        for restriction in definition.restrictions {
            parts.push(match restriction.and_then(|found| found.property_id.zip(found.filler_id)) {
                Some((property, filler)) => {
                    Op::ObjectSomeValuesFrom.of([self.named(&property), self.named(&filler)])
                }
                None => Node::Anonymous,
            });
        }
        let expression = if parts.is_empty() { Node::Anonymous } else { Op::ObjectIntersectionOf.of(parts) };
        let axiom = Op::EquivalentClasses.of([self.named(&definition.defined_class_id), expression]);
        self.document.add(axiom, lines);
    }

    fn property(&mut self, about: AboutProperty, lines: Lines) {
        let property = self.named(&about.predicate_id);
        let mut axioms = Vec::new();
        for (op, ids) in [
            (Op::ObjectPropertyDomain, &about.domain_class_ids),
            (Op::ObjectPropertyRange, &about.range_class_ids),
        ] {
            axioms.extend(self.all(ids).into_iter().map(|class| op.of([property.clone(), class])));
        }
        for edge in &about.all_values_from_edges {
            axioms.push(Op::SubClassOf.of([self.named(&edge.sub), Op::ObjectAllValuesFrom.of([])]));
        }
        if !about.chain_predicate_ids.is_empty() {
            axioms.push(
                Op::SubObjectPropertyOf
                    .of([Op::ObjectPropertyChain.of(self.all(&about.chain_predicate_ids)), property]),
            );
        }
        axioms.into_iter().for_each(|axiom| self.document.add(axiom, lines));
    }
}
