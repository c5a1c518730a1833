//! Axioms from a graph, after the W3C's "OWL 2 Mapping to RDF Graphs".

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Meaning, Part, Remarks, Resource, Triple, Verb, meaning};
use crate::document::{Document, Iri, Lines, Node, Op};
use crate::notes::NoteKind;
use crate::vocabulary::{self, OWL, RDF, RDFS};
use crate::{Error, ErrorKind, limits, notes};

/// An axiom is put on the line where its expression starts, if that is at most this far above its triple.
const EXPRESSION_LINES: u32 = 200;
const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// Each as property and value.
type Annotations<'a> = Vec<(&'static str, &'a str)>;

struct Mapper<'a> {
    graph: &'a Graph,
    document: &'a mut Document,
    datatypes: FxHashSet<Iri>,
    line: u32,
    /// How many more nodes may be built. A blank node is written out at each use.
    allowance: usize,
    /// The properties of restrictions, which need no declaration.
    restricted: FxHashSet<Iri>,
    /// The annotations of notes, by the subject, kind and text of the note.
    about_notes: FxHashMap<(Iri, NoteKind, &'a str), Annotations<'a>>,
}

pub(super) fn read_axioms(mut graph: Graph, document: &mut Document) -> Result<(), Error> {
    graph.release(document);
    let graph = &graph;
    document.leaves_property_kinds_open = true;
    let allowance = (graph.triples.len() + graph.descriptions.len()) * limits::EXPANSION_RATIO
        + (limits::SMALL_SIZE >> 4);
    let mut mapper = Mapper {
        graph,
        document,
        datatypes: FxHashSet::default(),
        line: 1,
        allowance,
        restricted: FxHashSet::default(),
        about_notes: FxHashMap::default(),
    };
    let (types, others): (Vec<_>, Vec<_>) =
        graph.triples.iter().partition(|triple| triple.verb == Verb::Type);
    for triple in types.into_iter().chain(others) {
        let starts = [triple.subject, triple.object]
            .into_iter()
            .filter(|resource| matches!(resource, Resource::Blank(_)));
        let starts =
            starts.filter_map(|blank| graph.descriptions.get(&blank)).map(|description| description.line);
        mapper.line = starts.filter(|line| line + EXPRESSION_LINES > triple.line).fold(triple.line, u32::min);
        if let Some(axiom) = mapper.axiom(triple)? {
            mapper.document.add(axiom, Lines { first: mapper.line, last: triple.line });
        }
    }
    graph.remarks.values().try_for_each(|remarks| mapper.remarks(remarks))?;
    let Mapper { document, about_notes, .. } = mapper;
    for note in &mut document.notes {
        if let Some(about) = about_notes.get(&(note.subject, note.kind, &note.text)) {
            (note.kind, note.synonym_type) = (note.kind.annotated_with(about), notes::synonym_type(about));
        }
    }
    Ok(())
}

impl<'a> Mapper<'a> {
    /// A reification states its axiom, as it does for the OWL API, and annotates it.
    fn remarks(&mut self, remarks: &'a Remarks) -> Result<(), Error> {
        let lines = Lines { first: remarks.first_line, last: remarks.last_line };
        self.line = lines.first;
        let find = |iri: &str| remarks.triples.iter().find(|triple| self.document.text(triple.0) == iri);
        let [source, property, target] =
            ["Source", "Property", "Target"].map(|end| find(&format!("{OWL}annotated{end}")));
        let (Some(&(_, subject, _)), Some((_, property, predicate)), Some((_, object, text))) =
            (source, property, target)
        else {
            for &(property, ..) in remarks.triples.iter().filter(|_| source.is_none() && target.is_none()) {
                self.document
                    .add(Op::Triple.of([Node::Iri(property), Node::Anonymous, Node::Anonymous]), lines);
            }
            return Ok(());
        };
        if let Resource::Iri(subject) = subject
            && let Some(kind) = self.document.wanted.kind(predicate)
        {
            for (property, _, value) in &remarks.triples {
                let mut telling = [vocabulary::SYNONYM_TYPE, vocabulary::SOURCE].into_iter();
                if let Some(property) = telling.find(|&known| known == self.document.text(*property)) {
                    self.about_notes.entry((subject, kind, text.trim())).or_default().push((property, value));
                }
            }
        }
        let verb = match (meaning(predicate), *property) {
            (Some(Meaning::Verb(verb)), _) => verb,
            (None, Resource::Iri(iri)) if matches!(subject, Resource::Iri(_)) => Verb::Other(iri),
            _ => return Ok(()),
        };
        let Some(axiom) = self.axiom(&Triple { subject, verb, object: *object, line: lines.first })? else {
            return Ok(());
        };
        for (property, _, value) in &remarks.triples {
            let property = self.document.text(*property).to_owned();
            if !property.strip_prefix(OWL).is_some_and(|local| local.starts_with("annotated")) {
                self.document.remark(&property, value);
            }
        }
        let before = self.document.axioms.len();
        self.document.add(axiom, lines);
        self.document.axioms[before..].iter_mut().for_each(|stated| stated.is_reification = true);
        Ok(())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(&self.document.name, message).on_line(self.line)
    }

    fn part(&self, of: Resource, wanted: Part) -> Option<Resource> {
        self.graph
            .descriptions
            .get(&of)?
            .parts
            .iter()
            .find(|(part, _)| *part == wanted)
            .map(|&(_, value)| value)
    }

    fn axiom(&mut self, triple: &Triple) -> Result<Option<Node>, Error> {
        let Triple { subject, object, .. } = *triple;
        Ok(Some(match triple.verb {
            Verb::Type => return self.typing(subject, object),
            Verb::Pair(Op::HasKey) => Op::HasKey.of([]),
            Verb::Pair(Op::EquivalentClasses) | Verb::Described(_) if matches!(subject, Resource::Iri(iri) if self.datatypes.contains(&iri)) => {
                Op::DatatypeDefinition.of([])
            }
            Verb::Pair(op) => op.of([self.node(subject, 0)?, self.node(object, 0)?]),
            Verb::Described(part) => Op::EquivalentClasses
                .of([self.node(subject, 0)?, self.expression(subject, (part, object), 0)?]),
            Verb::DisjointUnion => {
                Op::DisjointUnion.of([vec![self.node(subject, 0)?], self.list(object, 0)?].concat())
            }
            Verb::Chain => Op::SubObjectPropertyOf
                .of([Op::ObjectPropertyChain.of(self.list(object, 0)?), self.node(subject, 0)?]),
            Verb::Other(property) => {
                let value = if matches!(object, Resource::Blank(_)) {
                    Node::Anonymous
                } else {
                    self.node(object, 0)?
                };
                Op::Triple.of([Node::Iri(property), self.node(subject, 0)?, value])
            }
        }))
    }

    fn typing(&mut self, subject: Resource, kind: Resource) -> Result<Option<Node>, Error> {
        let text = if let Resource::Iri(iri) = kind { &*self.document.iris[iri.index()] } else { "" };
        let (namespace, local) = text.split_at(text.rfind('#').map_or(0, |at| at + 1));
        let (declared, op) = match (local, namespace) {
            ("Class", OWL | RDFS) => (Some(Op::Class), None),
            ("ObjectProperty", OWL) => (Some(Op::ObjectProperty), None),
            ("DatatypeProperty", OWL) => (Some(Op::DataProperty), None),
            ("AnnotationProperty", OWL) => (Some(Op::AnnotationProperty), None),
            ("NamedIndividual", OWL) => (Some(Op::NamedIndividual), None),
            ("Datatype", RDFS) => (Some(Op::Datatype), None),
            ("DeprecatedClass", OWL) => (Some(Op::Annotation), None),
            ("TransitiveProperty", OWL) => (Some(Op::ObjectProperty), Some(Op::TransitiveObjectProperty)),
            ("ReflexiveProperty", OWL) => (Some(Op::ObjectProperty), Some(Op::ReflexiveObjectProperty)),
            ("IrreflexiveProperty", OWL) => (None, Some(Op::IrreflexiveObjectProperty)),
            ("SymmetricProperty", OWL) => (None, Some(Op::SymmetricObjectProperty)),
            ("AsymmetricProperty", OWL) => (None, Some(Op::AsymmetricObjectProperty)),
            ("FunctionalProperty", OWL) => (None, Some(Op::FunctionalObjectProperty)),
            ("InverseFunctionalProperty", OWL) => (None, Some(Op::InverseFunctionalObjectProperty)),
            ("AllDisjointClasses", OWL) => return self.members(Op::DisjointClasses, subject),
            ("AllDifferent", OWL) => return self.members(Op::DifferentIndividuals, subject),
            ("AllDisjointProperties", OWL) => return self.members(Op::DisjointObjectProperties, subject),
            ("NegativePropertyAssertion", OWL) => {
                let parts = [Part::AssertionProperty, Part::SourceIndividual, Part::Target];
                let parts = parts
                    .into_iter()
                    .map(|part| self.required(subject, part, 0))
                    .collect::<Result<Vec<_>, _>>()?;
                return Ok(Some(Op::NegativeObjectPropertyAssertion.of(parts)));
            }
            ("Imp", SWRL) => return Ok(Some(Op::DLSafeRule.of([]))),
            (_, OWL | RDF | RDFS | SWRL) if !matches!(text, vocabulary::THING | vocabulary::NOTHING) => {
                (None, None)
            }
            _ => {
                let individual =
                    if let Resource::Iri(iri) = subject { Node::Iri(iri) } else { Node::Anonymous };
                return Ok(Some(Op::ClassAssertion.of([self.node(kind, 0)?, individual])));
            }
        };
        match (declared, subject) {
            (Some(Op::Annotation), Resource::Iri(iri)) => {
                self.document.note(iri, NoteKind::Deprecated, "true", None, self.line);
            }
            (Some(Op::Datatype), Resource::Iri(iri)) => _ = self.datatypes.insert(iri),
            (Some(kind), Resource::Iri(iri)) => self.document.declarations.push((kind, iri, self.line)),
            _ => {}
        }
        op.map(|op| Ok(op.of([self.node(subject, 0)?]))).transpose()
    }

    fn members(&mut self, op: Op, subject: Resource) -> Result<Option<Node>, Error> {
        let list = self
            .part(subject, Part::Members)
            .ok_or_else(|| self.error(format!("this {} has no owl:members", op.name())))?;
        let members = self.list(list, 0)?;
        Ok((!members.is_empty()).then(|| op.of(members)))
    }

    fn required(&mut self, of: Resource, part: Part, depth: usize) -> Result<Node, Error> {
        self.part(of, part).map_or(Ok(Node::Anonymous), |value| self.node(value, depth + 1))
    }

    fn spend(&mut self) -> Result<(), Error> {
        let message = "blank nodes are circular, or shared so often that they expand past the limit";
        self.allowance =
            self.allowance.checked_sub(1).ok_or_else(|| self.error(message).of_kind(ErrorKind::Limit))?;
        Ok(())
    }

    fn node(&mut self, resource: Resource, depth: usize) -> Result<Node, Error> {
        self.spend()?;
        match resource {
            Resource::Iri(iri) => Ok(Node::Iri(iri)),
            Resource::Literal(index) => Ok(self.graph.literals[index as usize].clone()),
            Resource::Blank(_) if depth > limits::NESTING => Err(self
                .error(format!(
                    "an expression is circular, or its nesting is deeper than the limit of {} levels",
                    limits::NESTING
                ))
                .of_kind(ErrorKind::Limit)),
            Resource::Blank(_) => self.described(resource, depth),
        }
    }

    /// A blank node that is described in two ways is no expression that can be read.
    fn described(&mut self, resource: Resource, depth: usize) -> Result<Node, Error> {
        let parts = self.graph.descriptions.get(&resource).map_or(&[][..], |description| &description.parts);
        let mut constructors = parts.iter().copied().filter(|part| part.0.is_constructor());
        // A node that is written twice repeats its lists and literals, but not its names.
        let differs = |first: (Part, Resource), other: (Part, Resource)| {
            first.0 != other.0 || matches!(first.1, Resource::Iri(_)) && first.1 != other.1
        };
        match constructors.next() {
            Some(first) if !constructors.any(|other| differs(first, other)) => {
                self.expression(resource, first, depth)
            }
            _ => Ok(Node::Anonymous),
        }
    }

    fn restricted_property(&mut self, restriction: Resource, depth: usize) -> Result<Node, Error> {
        let property = self.required(restriction, Part::OnProperty, depth)?;
        if let Node::Iri(iri) = property
            && self.restricted.insert(iri)
        {
            self.document.declarations.push((Op::ObjectProperty, iri, self.line));
        }
        Ok(property)
    }

    fn cardinality(
        &mut self,
        op: Op,
        restriction: Resource,
        count: Resource,
        depth: usize,
    ) -> Result<Node, Error> {
        let count = match self.node(count, depth + 1)? {
            Node::Literal(text) => text.split('"').nth(1).and_then(|digits| digits.trim().parse().ok()),
            _ => None,
        };
        let Some(count) = count else { return Ok(op.of([])) };
        let mut parts = vec![Node::Number(count), self.restricted_property(restriction, depth)?];
        parts.extend(
            self.part(restriction, Part::OnClass).map(|filler| self.node(filler, depth + 1)).transpose()?,
        );
        Ok(op.of(parts))
    }

    fn expression(
        &mut self,
        resource: Resource,
        (part, value): (Part, Resource),
        depth: usize,
    ) -> Result<Node, Error> {
        Ok(match part {
            Part::SomeValuesFrom | Part::HasValue => {
                let op = if part == Part::HasValue { Op::ObjectHasValue } else { Op::ObjectSomeValuesFrom };
                op.of([self.restricted_property(resource, depth)?, self.node(value, depth + 1)?])
            }
            Part::HasSelf => Op::ObjectHasSelf.of([self.restricted_property(resource, depth)?]),
            Part::IntersectionOf => match self.list(value, depth)? {
                parts if parts.is_empty() => self.document.named(vocabulary::THING),
                parts => Op::ObjectIntersectionOf.of(parts),
            },
            Part::UnionOf => Op::ObjectUnionOf.of(self.list(value, depth)?),
            Part::OneOf => Op::ObjectOneOf.of(self.list(value, depth)?),
            Part::ComplementOf => Op::ObjectComplementOf.of([self.node(value, depth + 1)?]),
            Part::InverseOf => Op::ObjectInverseOf.of([]),
            Part::AllValuesFrom => Op::ObjectAllValuesFrom.of([]),
            Part::MinCardinality => self.cardinality(Op::ObjectMinCardinality, resource, value, depth)?,
            Part::MaxCardinality => Op::ObjectMaxCardinality.of([]),
            Part::ExactCardinality => self.cardinality(Op::ObjectExactCardinality, resource, value, depth)?,
            Part::OnDatatype => Op::DatatypeRestriction.of([]),
            _ => Node::Anonymous,
        })
    }

    fn list(&mut self, mut cell: Resource, depth: usize) -> Result<Vec<Node>, Error> {
        let mut items = Vec::new();
        while !matches!(cell, Resource::Iri(iri) if self.document.iris[iri.index()].strip_prefix(RDF) == Some("nil"))
        {
            let next = self.part(cell, Part::First).zip(self.part(cell, Part::Rest));
            let (first, rest) =
                next.ok_or_else(|| self.error("an RDF list breaks off; the file may be truncated"))?;
            items.push(self.node(first, depth + 1)?);
            cell = rest;
        }
        Ok(items)
    }
}
