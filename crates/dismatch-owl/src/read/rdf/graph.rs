//! The triples that carry logic. Annotations go straight to the document, or are dropped.

use dismatch_el::id_type;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::document::{Document, Iri, Node};
use crate::vocabulary::{self, OWL, RDF, RDFS};

id_type! {
    pub(super) Blank
}

/// A subject or object as a syntax reader gives it.
#[derive(Clone, Copy)]
pub(super) enum Raw<'a> {
    Iri(&'a str),
    Blank(&'a str),
    Literal { text: &'a str, language: Option<&'a str>, datatype: Option<&'a str> },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Resource {
    Iri(Iri),
    Blank(Blank),
    /// A position in [`Graph::literals`].
    Literal(u32),
}

/// The predicates that describe an expression, a list, or an axiom with a node of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    First,
    Rest,
    OnProperty,
    SomeValuesFrom,
    AllValuesFrom,
    HasValue,
    HasSelf,
    MinCardinality,
    MaxCardinality,
    ExactCardinality,
    IntersectionOf,
    UnionOf,
    ComplementOf,
    OneOf,
    OnDatatype,
    InverseOf,
    Members,
    SourceIndividual,
    AssertionProperty,
    Target,
}

/// The predicates that state an axiom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Type,
    Pair(crate::document::Op),
    DisjointUnion,
    Chain,
    /// A named class is described as if it were an expression, as OWL 1 allowed.
    Described,
    Other(Iri),
}

pub(super) struct Triple {
    pub(super) subject: Resource,
    pub(super) verb: Verb,
    pub(super) object: Resource,
    pub(super) line: u32,
}

#[derive(Default)]
pub(super) struct Description {
    pub(super) parts: SmallVec<[(Part, Resource); 2]>,
    pub(super) line: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    blanks: FxHashMap<Box<str>, Blank>,
    pub(super) literals: Vec<Node>,
    pub(super) descriptions: FxHashMap<Resource, Description>,
    pub(super) triples: Vec<Triple>,
}

enum Meaning {
    Part(Part),
    Verb(Verb),
    Import,
    Version,
    Nothing,
}

fn meaning(predicate: &str) -> Option<Meaning> {
    use crate::document::Op;
    let pair = |op| Meaning::Verb(Verb::Pair(op));
    let (namespace, local) = predicate.split_at(predicate.rfind('#')? + 1);
    Some(match (local, namespace) {
        ("type", RDF) => Meaning::Verb(Verb::Type),
        ("first", RDF) => Meaning::Part(Part::First),
        ("rest", RDF) => Meaning::Part(Part::Rest),
        ("subClassOf", RDFS) => pair(Op::SubClassOf),
        ("subPropertyOf", RDFS) => pair(Op::SubObjectPropertyOf),
        ("domain", RDFS) => pair(Op::ObjectPropertyDomain),
        ("range", RDFS) => pair(Op::ObjectPropertyRange),
        (_, OWL) => match local {
            "onProperty" | "onProperties" => Meaning::Part(Part::OnProperty),
            "someValuesFrom" => Meaning::Part(Part::SomeValuesFrom),
            "allValuesFrom" => Meaning::Part(Part::AllValuesFrom),
            "hasValue" => Meaning::Part(Part::HasValue),
            "hasSelf" => Meaning::Part(Part::HasSelf),
            "minCardinality" | "minQualifiedCardinality" => Meaning::Part(Part::MinCardinality),
            "maxCardinality" | "maxQualifiedCardinality" => Meaning::Part(Part::MaxCardinality),
            "cardinality" | "qualifiedCardinality" => Meaning::Part(Part::ExactCardinality),
            "intersectionOf" => Meaning::Part(Part::IntersectionOf),
            "unionOf" => Meaning::Part(Part::UnionOf),
            "complementOf" | "datatypeComplementOf" => Meaning::Part(Part::ComplementOf),
            "oneOf" => Meaning::Part(Part::OneOf),
            "onDatatype" => Meaning::Part(Part::OnDatatype),
            "inverseOf" => Meaning::Part(Part::InverseOf),
            "members" | "distinctMembers" => Meaning::Part(Part::Members),
            "sourceIndividual" => Meaning::Part(Part::SourceIndividual),
            "assertionProperty" => Meaning::Part(Part::AssertionProperty),
            "targetIndividual" | "targetValue" => Meaning::Part(Part::Target),
            "equivalentClass" => pair(Op::EquivalentClasses),
            "disjointWith" => pair(Op::DisjointClasses),
            "equivalentProperty" => pair(Op::EquivalentObjectProperties),
            "propertyDisjointWith" => pair(Op::DisjointObjectProperties),
            "sameAs" => pair(Op::SameIndividual),
            "differentFrom" => pair(Op::DifferentIndividuals),
            "hasKey" => pair(Op::HasKey),
            "disjointUnionOf" => Meaning::Verb(Verb::DisjointUnion),
            "propertyChainAxiom" => Meaning::Verb(Verb::Chain),
            "imports" => Meaning::Import,
            "versionIRI" => Meaning::Version,
            _ => Meaning::Nothing,
        },
        _ => return None,
    })
}

/// Whether a triple with this predicate can matter even where its subject is a class.
pub(super) fn matters_to_classes(document: &Document, predicate: &str) -> bool {
    document.wanted(predicate).is_some()
        || meaning(predicate).is_some_and(|meaning| !matches!(meaning, Meaning::Nothing))
}

impl Graph {
    fn resource(&mut self, document: &mut Document, raw: Raw<'_>) -> Resource {
        match raw {
            Raw::Iri(iri) => Resource::Iri(document.iri(iri)),
            Raw::Blank(label) => Resource::Blank(self.blanks.get(label).copied().unwrap_or_else(|| {
                let blank = Blank::new(self.blanks.len());
                self.blanks.insert(label.into(), blank);
                blank
            })),
            Raw::Literal { text, language, datatype } => {
                self.literals.push(Node::literal(text, language, datatype));
                Resource::Literal(self.literals.len() as u32 - 1)
            }
        }
    }

    pub(super) fn add(
        &mut self,
        document: &mut Document,
        subject: Raw<'_>,
        predicate: &str,
        object: Raw<'_>,
        line: u32,
    ) {
        let verb = match (meaning(predicate), subject, object) {
            (Some(Meaning::Verb(Verb::Type)), Raw::Blank(_), Raw::Iri(kind))
                if matches!(
                    kind.strip_prefix(OWL),
                    Some("Restriction" | "Class" | "Axiom" | "Annotation")
                ) =>
            {
                return;
            }
            (Some(Meaning::Part(Part::InverseOf)), Raw::Iri(_), _) => {
                Verb::Pair(crate::document::Op::InverseObjectProperties)
            }
            (Some(Meaning::Verb(verb)), ..) => verb,
            (Some(Meaning::Part(part)), ..) => return self.describe(document, subject, part, object, line),
            (Some(Meaning::Import), _, Raw::Iri(iri)) => {
                let relative = iri.strip_prefix("file:///").filter(|_| document.identities.is_empty());
                return document
                    .imports
                    .push((relative.filter(|path| !path.contains('/')).unwrap_or(iri).into(), line));
            }
            (Some(Meaning::Version), _, Raw::Iri(iri)) => return document.identities.push(iri.into()),
            (_, Raw::Iri(iri), Raw::Literal { text, language, .. })
                if vocabulary::note_kind(predicate).is_some() =>
            {
                if let Some(kind) = document.wanted(predicate) {
                    let subject = document.iri(iri);
                    document.note(subject, kind, text, language, line);
                }
                return;
            }
            (None, Raw::Iri(_), Raw::Literal { .. }) if vocabulary::is_annotation(predicate) => return,
            (None, Raw::Iri(_), _) => Verb::Other(document.iri(predicate)),
            _ => return,
        };
        let [subject, object] = [subject, object].map(|raw| self.resource(document, raw));
        self.triples.push(Triple { subject, verb, object, line });
    }

    fn describe(
        &mut self,
        document: &mut Document,
        subject: Raw<'_>,
        part: Part,
        object: Raw<'_>,
        line: u32,
    ) {
        let [subject, object] = [subject, object].map(|raw| self.resource(document, raw));
        let description = self
            .descriptions
            .entry(subject)
            .or_insert_with(|| Description { line, ..Description::default() });
        description.parts.push((part, object));
        let defines = matches!(
            part,
            Part::IntersectionOf | Part::UnionOf | Part::ComplementOf | Part::OneOf | Part::OnProperty
        );
        if defines && matches!(subject, Resource::Iri(_)) {
            self.triples.push(Triple { subject, verb: Verb::Described, object: subject, line });
        }
    }
}
