//! The triples that carry logic. Annotations go straight to the document, or are dropped.

use dismatch_el::id_type;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::held::{Held, Raw};
use crate::NameKind;
use crate::document::{Base, Document, Iri, Node, Op};
use crate::notes;
use crate::notes::NoteKind;
use crate::vocabulary::{self, OWL, RDF, RDFS};

id_type! {
    pub(super) Blank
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
    /// The filler of a cardinality.
    OnClass,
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
    Pair(Op),
    DisjointUnion,
    Chain,
    /// A named class is described as if it were an expression, as OWL 1 allowed.
    Described(Part),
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

/// What is said of a blank node beside its description: it annotates an axiom, or is an individual.
#[derive(Default)]
pub(super) struct Remarks {
    pub(super) triples: Vec<(Iri, Resource, Box<str>)>,
    pub(super) first_line: u32,
    pub(super) last_line: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    held: Held,
    has_ontology_iri: bool,
    pub(super) remarks: IndexMap<Resource, Remarks, FxBuildHasher>,
    blanks: FxHashMap<Box<str>, Blank>,
    pub(super) literals: Vec<Node>,
    pub(super) descriptions: FxHashMap<Resource, Description>,
    pub(super) triples: Vec<Triple>,
}

pub(super) enum Meaning {
    Part(Part),
    Verb(Verb),
    Import,
    Version,
    Nothing,
}

pub(super) fn meaning(predicate: &str) -> Option<Meaning> {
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
            "onClass" | "onDataRange" => Meaning::Part(Part::OnClass),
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

impl Part {
    /// Whether it says which kind of expression its subject is.
    pub(super) fn is_constructor(self) -> bool {
        use Part::*;
        matches!(
            self,
            SomeValuesFrom
                | AllValuesFrom
                | HasValue
                | HasSelf
                | MinCardinality
                | MaxCardinality
                | ExactCardinality
                | IntersectionOf
                | UnionOf
                | ComplementOf
                | OneOf
                | OnDatatype
                | InverseOf
        )
    }
}

impl Graph {
    fn resource(&mut self, document: &mut Document, raw: Raw<'_>) -> Resource {
        match raw {
            Raw::Iri(iri) => {
                let in_first =
                    document.base.first_by_name.as_ref().and_then(|first| iri.strip_prefix(first.as_str()));
                Resource::Iri(match in_first.filter(|rest| rest.starts_with('#')) {
                    Some(fragment) => document.iri(&[Base::FIRST, fragment].concat()),
                    None => document.iri(iri),
                })
            }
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
            // What only holds the text of an annotation is no individual.
            (Some(Meaning::Verb(Verb::Type)), Raw::Blank(_), Raw::Iri(kind))
                if kind.starts_with(vocabulary::OBO_IN_OWL) =>
            {
                return;
            }
            (Some(Meaning::Verb(Verb::Type)), Raw::Iri(iri), Raw::Iri(kind))
                if kind.strip_prefix(OWL) == Some("Ontology") =>
            {
                // A file may also declare what it imports. Its own IRI comes first.
                let at = usize::from(std::mem::replace(&mut self.has_ontology_iri, true));
                let is_import = document.imports.iter().any(|(import, _)| import == iri);
                return if !is_import {
                    document.identities.insert(at.min(document.identities.len()), iri.into())
                };
            }
            (Some(Meaning::Part(Part::InverseOf)), Raw::Iri(_), _) => Verb::Pair(Op::InverseObjectProperties),
            (Some(Meaning::Verb(verb)), ..) => verb,
            (Some(Meaning::Part(part)), ..) => return self.describe(document, subject, part, object, line),
            (Some(Meaning::Import), _, Raw::Iri(iri)) => {
                document
                    .identities
                    .retain(|own| own != iri || matches!(subject, Raw::Iri(importer) if importer == iri));
                return document.imports.push((iri.into(), line));
            }
            (Some(Meaning::Version), _, Raw::Iri(iri)) => return document.identities.push(iri.into()),
            (_, Raw::Blank(label), _) => {
                if self.held.subject != label {
                    self.release(document);
                    self.held.restart(label);
                }
                return self.held.push(predicate, object, line);
            }
            (meaning, Raw::Iri(_), _) => {
                if let Some(kind) = document.wanted.kind(predicate)
                    && let Resource::Iri(subject) = self.resource(document, subject)
                {
                    match object {
                        Raw::Literal { text, language, .. } => {
                            document.note(subject, kind, text, language, line);
                            return;
                        }
                        Raw::Iri(node) => document.refer(subject, kind, node, line),
                        Raw::Blank(label) => document.refer(subject, kind, &format!("_:{label}"), line),
                    }
                }
                if meaning.is_some() || vocabulary::is_built_in_annotation(predicate) {
                    return;
                }
                Verb::Other(document.iri(predicate))
            }
            _ => return,
        };
        let [subject, object] = [subject, object].map(|raw| self.resource(document, raw));
        self.triples.push(Triple { subject, verb, object, line });
    }

    /// Keeps the triples that were held back, unless they annotate an annotation and tell us nothing.
    pub(super) fn release(&mut self, document: &mut Document) {
        let held = std::mem::take(&mut self.held);
        let is_about_annotation = held.triples().any(|(predicate, object, _)| {
            predicate.strip_prefix(OWL) == Some("annotatedProperty")
                && matches!(object, Raw::Iri(iri) if vocabulary::is_built_in_annotation(iri))
        });
        let is_telling = || {
            held.triples().any(|(predicate, object, _)| match object {
                Raw::Iri(text) | Raw::Literal { text, .. } if notes::marks_equivalence(predicate, text) => {
                    true
                }
                _ => predicate == vocabulary::SYNONYM_TYPE,
            })
        };
        for (predicate, object, line) in
            held.triples().take(if !is_about_annotation || is_telling() { usize::MAX } else { 0 })
        {
            let text = match object {
                Raw::Iri(text) | Raw::Literal { text, .. } => text,
                Raw::Blank(_) => "",
            };
            if let (Some(kind @ NoteKind::Name(NameKind::Label)), Raw::Literal { language, .. }) =
                (document.wanted.kind(predicate), object)
            {
                let subject = document.iri(&format!("_:{}", held.subject));
                document.note(subject, kind, text, language, line);
            }
            let [subject, object] =
                [Raw::Blank(&held.subject), object].map(|raw| self.resource(document, raw));
            let remarks = self
                .remarks
                .entry(subject)
                .or_insert_with(|| Remarks { first_line: line, ..Remarks::default() });
            remarks.triples.push((document.iri(predicate), object, text.into()));
            remarks.last_line = line;
        }
        self.held = held;
        self.held.restart("");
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
        if part.is_constructor() && matches!(subject, Resource::Iri(_)) {
            self.triples.push(Triple { subject, verb: Verb::Described(part), object, line });
        }
    }
}
