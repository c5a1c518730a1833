//! What every reader produces: one file's axioms as trees in the shape of OWL's functional syntax.

use dismatch_el::id_type;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{NameKind, Warning, vocabulary};

id_type! {
    /// An IRI of one document.
    pub(crate) Iri
}

macro_rules! constructors {
    ($($name:ident)*) => {
        /// A keyword of functional syntax and OWL/XML.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Op {
            $($name,)*
            /// An RDF triple that is an assertion or an annotation, depending on its property's declaration.
            Triple,
        }

        impl Op {
            pub(crate) fn named(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => [$(Self::$name),*].into_iter().find(|op| op.name().eq_ignore_ascii_case(word)),
                }
            }

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                    Self::Triple => "Triple",
                }
            }
        }
    };
}

constructors! {
    AnnotationAssertion Annotation SubClassOf Declaration Class ObjectProperty DataProperty AnnotationProperty
    NamedIndividual Datatype Prefix Ontology Import
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom ObjectAllValuesFrom
    ObjectHasValue ObjectHasSelf ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality DataExactCardinality
    DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    ObjectInverseOf ObjectPropertyChain
    EquivalentClasses DisjointClasses DisjointUnion
    SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties InverseObjectProperties
    ObjectPropertyDomain ObjectPropertyRange FunctionalObjectProperty InverseFunctionalObjectProperty
    ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties DataPropertyDomain DataPropertyRange
    FunctionalDataProperty DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion ObjectPropertyAssertion NegativeObjectPropertyAssertion
    DataPropertyAssertion NegativeDataPropertyAssertion
    SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange
    DLSafeRule DescriptionGraphRule
}

impl Op {
    /// Whether only the axiom's kind is of interest, so that a reader can skip its body.
    pub(crate) fn is_opaque(self) -> bool {
        matches!(
            self,
            Self::HasKey | Self::DLSafeRule | Self::DescriptionGraphRule | Self::DatatypeRestriction
        )
    }

    /// Whether the element carries neither logic nor names.
    pub(crate) fn is_dropped(self) -> bool {
        matches!(
            self,
            Self::Annotation
                | Self::SubAnnotationPropertyOf
                | Self::AnnotationPropertyDomain
                | Self::AnnotationPropertyRange
        )
    }

    pub(crate) fn of(self, parts: impl Into<Box<[Node]>>) -> Node {
        Node::Op(self, parts.into())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Iri(Iri),
    /// A literal in functional syntax, with a full datatype IRI or a language.
    Literal(Box<str>),
    /// An anonymous individual, or an RDF node that describes no expression.
    Anonymous,
    Op(Op, Box<[Node]>),
}

impl Node {
    pub(crate) fn literal(text: &str, language: Option<&str>, datatype: Option<&str>) -> Self {
        let quoted = text.replace('\\', "\\\\").replace('"', "\\\"");
        let is_plain = |datatype: &&str| datatype.strip_prefix(vocabulary::RDF) == Some("PlainLiteral");
        Self::Literal(match (language, datatype.filter(|datatype| !is_plain(datatype))) {
            (Some(language), _) => format!("\"{quoted}\"@{}", language.to_ascii_lowercase()).into(),
            (None, Some(datatype)) => format!("\"{quoted}\"^^<{datatype}>").into(),
            (None, None) => format!("\"{quoted}\"^^<{}string>", vocabulary::XSD).into(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoteKind {
    Name(NameKind),
    Definition,
    Deprecated,
}

/// An annotation that we use.
pub(crate) struct Note {
    pub(crate) subject: Iri,
    pub(crate) kind: NoteKind,
    pub(crate) text: Box<str>,
    pub(crate) language: Option<Box<str>>,
    pub(crate) line: u32,
}

/// The first and last line of an axiom.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub(crate) first: u32,
    pub(crate) last: u32,
}

impl From<u32> for Lines {
    fn from(line: u32) -> Self {
        Self { first: line, last: line }
    }
}

#[derive(Default)]
pub(crate) struct Document {
    pub(crate) name: String,
    /// Whether to keep names and text definitions.
    pub(crate) logic_only: bool,
    pub(crate) iris: IndexSet<Box<str>, FxBuildHasher>,
    pub(crate) declarations: Vec<(Op, Iri, u32)>,
    pub(crate) axioms: Vec<(Node, Lines)>,
    pub(crate) notes: Vec<Note>,
    /// The ontology's IRI, then its version IRI.
    pub(crate) identities: Vec<String>,
    pub(crate) imports: Vec<(String, u32)>,
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) warnings: Vec<Warning>,
}

impl Document {
    pub(crate) fn iri(&mut self, iri: &str) -> Iri {
        Iri::new(self.iris.get_index_of(iri).unwrap_or_else(|| {
            let is_broken = iri.bytes().any(vocabulary::breaks_iri);
            self.iris.insert_full(if is_broken { vocabulary::mended_iri(iri).into() } else { iri.into() }).0
        }))
    }

    pub(crate) fn named(&mut self, iri: &str) -> Node {
        Node::Iri(self.iri(iri))
    }

    /// What an annotation property tells us, if that is to be kept.
    pub(crate) fn wanted(&self, property: &str) -> Option<NoteKind> {
        vocabulary::note_kind(property).filter(|&kind| self.keeps(kind))
    }

    pub(crate) fn keeps(&self, kind: NoteKind) -> bool {
        !self.logic_only || kind == NoteKind::Deprecated
    }

    pub(crate) fn note(
        &mut self,
        subject: Iri,
        kind: NoteKind,
        text: &str,
        language: Option<&str>,
        line: u32,
    ) {
        let text = text.trim();
        let is_true = || text.eq_ignore_ascii_case("true") || text == "1";
        if self.keeps(kind) && !text.is_empty() && (kind != NoteKind::Deprecated || is_true()) {
            let language = language.filter(|tag| !tag.is_empty()).map(|tag| tag.to_ascii_lowercase().into());
            self.notes.push(Note { subject, kind, text: text.into(), language, line });
        }
    }

    /// Adds an axiom or declaration.
    pub(crate) fn add(&mut self, axiom: Node, lines: impl Into<Lines>) {
        let lines = lines.into();
        if let Node::Op(Op::Declaration, parts) = &axiom
            && let [Node::Op(kind, entity)] = &parts[..]
            && let [Node::Iri(iri)] = entity[..]
        {
            self.declarations.push((*kind, iri, lines.first));
        } else {
            self.axioms.push((axiom, lines));
        }
    }

    /// The namespace of a prefix that is declared or standard.
    pub(crate) fn namespace(&self, prefix: &str) -> Option<&str> {
        let declared =
            self.prefixes.iter().rev().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        declared
            .chain(vocabulary::STANDARD_PREFIXES)
            .find(|&(name, _)| name == prefix)
            .map(|(_, found)| found)
    }
}
