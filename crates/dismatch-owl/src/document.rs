//! What every reader produces: one file's axioms as trees in the shape of OWL's functional syntax.

use dismatch_el::id_type;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::cells::{Cells, Column};
use crate::notes::{Extent, NoteKind, Wanted};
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
        matches!(self, Self::Annotation | Self::AnnotationPropertyDomain | Self::AnnotationPropertyRange)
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
    /// A cardinality.
    Number(u64),
    Op(Op, Box<[Node]>),
}

impl Node {
    /// Puts for each IRI the one at its position.
    pub(crate) fn renumber(&mut self, iris: &[Iri]) {
        match self {
            Self::Iri(iri) => *iri = iris[iri.index()],
            Self::Op(_, parts) => parts.iter_mut().for_each(|part| part.renumber(iris)),
            Self::Literal(_) | Self::Anonymous | Self::Number(_) => {}
        }
    }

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

/// An annotation that we use.
#[derive(Clone)]
pub(crate) struct Note {
    pub(crate) subject: Iri,
    pub(crate) kind: NoteKind,
    pub(crate) text: Box<str>,
    pub(crate) language: Option<Box<str>>,
    pub(crate) synonym_type: Option<Box<str>>,
    pub(crate) line: u32,
}

impl Note {
    /// Untagged text counts as English.
    pub(crate) fn is_english(&self) -> bool {
        self.language.as_ref().is_none_or(|tag| tag.starts_with("en"))
    }
}

/// An annotation whose value is a node, which may have the text as its label.
struct Reference {
    subject: Iri,
    kind: NoteKind,
    node: Iri,
    line: u32,
}

/// One statement of an axiom.
pub(crate) struct Stated {
    pub(crate) axiom: Node,
    pub(crate) lines: Lines,
    /// Each as "property: value".
    pub(crate) annotations: Box<[Box<str>]>,
    /// Whether this is RDF's way to annotate an axiom, which may be stated as a triple too.
    pub(crate) is_reification: bool,
    /// In a table, the columns that it comes from.
    pub(crate) columns: Box<[Column]>,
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

/// IRIs for files that have none. They do not depend on where the files are.
#[derive(Clone, Default)]
pub(crate) struct Base {
    /// This file's, unless it is the first.
    pub(crate) own: Option<String>,
    /// What a relative IRI to the first file resolves to.
    pub(crate) first_by_name: Option<String>,
}

impl Base {
    pub(crate) const FIRST: &str = "file:///ontology";

    pub(crate) fn iri(&self) -> &str {
        self.own.as_deref().unwrap_or(Self::FIRST)
    }
}

#[derive(Default)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) wanted: Wanted,
    /// What relative IRIs are resolved against where the file does not say.
    pub(crate) base: Base,
    /// Whether the syntax leaves open if an axiom about properties is about annotation properties.
    pub(crate) leaves_property_kinds_open: bool,
    pub(crate) iris: IndexSet<Box<str>, FxBuildHasher>,
    pub(crate) declarations: Vec<(Op, Iri, u32)>,
    pub(crate) axioms: Vec<Stated>,
    /// The annotations of the axiom that is being read.
    remarks: Vec<Box<str>>,
    references: Vec<Reference>,
    /// Pairs of a property and one above it, which may be annotation properties.
    pub(crate) subproperties: Vec<(Iri, Iri)>,
    pub(crate) notes: Vec<Note>,
    /// The ontology's IRI, then its version IRI.
    pub(crate) identities: Vec<String>,
    pub(crate) title: Option<String>,
    pub(crate) imports: Vec<(String, u32)>,
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) warnings: Vec<Warning>,
    /// The kind of each construct that was not read.
    pub(crate) left_out: Vec<String>,
    /// Only a table has them.
    pub(crate) cells: Option<Cells>,
    /// What a build makes the file from, in words.
    pub(crate) generated_from: Option<String>,
}

impl Document {
    pub(crate) fn new(name: &str, wanted: Wanted, base: Base) -> Self {
        Self { name: name.to_owned(), wanted, base, ..Self::default() }
    }

    /// Makes room for what this many lines of OBO usually say. Growing a list would copy it again and again, whereas
    /// room that stays empty costs nothing.
    pub(crate) fn reserve(&mut self, lines: usize) {
        _ = self.notes.try_reserve(lines);
        _ = self.axioms.try_reserve(lines / 2);
    }

    pub(crate) fn iri(&mut self, iri: &str) -> Iri {
        Iri::new(self.iris.get_index_of(iri).unwrap_or_else(|| {
            let is_broken = iri.bytes().any(vocabulary::breaks_iri);
            self.iris.insert_full(if is_broken { vocabulary::mended_iri(iri).into() } else { iri.into() }).0
        }))
    }

    /// Adds what was read from a later part of the file, which has no header. Returns its IRIs as they are here.
    pub(crate) fn append(&mut self, later: Self) -> Vec<Iri> {
        let iris: Vec<_> = later.iris.into_iter().map(|iri| Iri::new(self.iris.insert_full(iri).0)).collect();
        let here = |iri: Iri| iris[iri.index()];
        self.declarations
            .extend(later.declarations.into_iter().map(|(kind, iri, line)| (kind, here(iri), line)));
        self.subproperties.extend(later.subproperties.into_iter().map(|(sub, sup)| (here(sub), here(sup))));
        self.notes.extend(later.notes.into_iter().map(|note| Note { subject: here(note.subject), ..note }));
        self.axioms.extend(later.axioms.into_iter().map(|mut stated| {
            stated.axiom.renumber(&iris);
            stated
        }));
        self.warnings.extend(later.warnings);
        iris
    }

    pub(crate) fn named(&mut self, iri: &str) -> Node {
        Node::Iri(self.iri(iri))
    }

    pub(crate) fn text(&self, iri: Iri) -> &str {
        &self.iris[iri.index()]
    }

    pub(crate) fn note(
        &mut self,
        subject: Iri,
        kind: NoteKind,
        text: &str,
        language: Option<&str>,
        line: u32,
    ) -> Option<&mut Note> {
        let text = text.trim();
        let is_true = || text.eq_ignore_ascii_case("true") || text == "1";
        if !self.wanted.keeps(kind) || text.is_empty() || kind == NoteKind::Deprecated && !is_true() {
            return None;
        }
        let language = language.filter(|tag| !tag.is_empty()).map(|tag| tag.to_ascii_lowercase().into());
        self.notes.push(Note { subject, kind, text: text.into(), language, synonym_type: None, line });
        self.notes.last_mut()
    }

    /// `node` is an IRI, or `_:` and the name of a blank node.
    pub(crate) fn refer(&mut self, subject: Iri, kind: NoteKind, node: &str, line: u32) {
        let node = self.iri(node);
        self.references.push(Reference { subject, kind, node, line });
    }

    /// Turns each reference into a note with its node's label. A class is no mere holder of a text.
    pub(crate) fn resolve_references(&mut self) {
        if self.references.is_empty() {
            return;
        }
        let classes: FxHashSet<_> =
            self.declarations.iter().filter(|entry| entry.0 == Op::Class).map(|entry| entry.1).collect();
        let labels = self.notes.iter().filter(|note| note.kind == NoteKind::Name(NameKind::Label));
        let labels = labels.filter(|note| !classes.contains(&note.subject));
        let labels: FxHashMap<_, _> =
            labels.map(|note| (note.subject, (note.text.clone(), note.language.clone()))).collect();
        for Reference { subject, kind, node, line } in std::mem::take(&mut self.references) {
            let names_itself = (kind.is_reference() || matches!(kind, NoteKind::Identifier(_)))
                && !self.text(node).starts_with("_:");
            let itself = || (self.text(node).into(), None);
            let label = match kind {
                NoteKind::Replacement => Some(itself()),
                _ => labels.get(&node).cloned().or_else(|| names_itself.then(itself)),
            };
            if let Some((text, language)) = label {
                self.note(subject, kind, &text, language.as_deref(), line);
            }
        }
    }

    /// Annotates the axiom that is added next.
    pub(crate) fn remark(&mut self, property: &str, value: &str) {
        if self.wanted.extent == Extent::Whole {
            self.remarks.push(format!("{}: {}", vocabulary::short_name(property), value.trim()).into());
        }
    }

    pub(crate) fn forget_remarks(&mut self) {
        self.remarks.clear();
    }

    /// Adds an axiom or declaration.
    pub(crate) fn add(&mut self, axiom: Node, lines: impl Into<Lines>) {
        let lines = lines.into();
        let annotations = std::mem::take(&mut self.remarks).into();
        if let Node::Op(op, parts) = &axiom {
            match (op, &parts[..]) {
                (Op::Declaration, [Node::Op(kind, entity)]) => {
                    if let [Node::Iri(iri)] = entity[..] {
                        return self.declarations.push((*kind, iri, lines.first));
                    }
                }
                (Op::SubAnnotationPropertyOf, &[Node::Iri(sub), Node::Iri(sup)]) => {
                    return self.subproperties.push((sub, sup));
                }
                (Op::SubObjectPropertyOf, &[Node::Iri(sub), Node::Iri(sup)]) => {
                    self.subproperties.push((sub, sup))
                }
                _ => {}
            }
        }
        if self.wanted.extent == Extent::Names {
            return;
        }
        self.axioms.push(Stated {
            axiom,
            lines,
            annotations,
            is_reification: false,
            columns: Box::default(),
        });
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

/// Makes the properties below wanted ones wanted too, and tells whether there are any. Files must then be read
/// again, because what is not wanted is dropped unbuilt.
pub(crate) fn inherit<'d>(wanted: &mut Wanted, documents: impl IntoIterator<Item = &'d Document>) -> bool {
    let pairs = documents.into_iter().flat_map(|document| {
        document.subproperties.iter().map(|&(sub, sup)| (document.text(sub), document.text(sup)))
    });
    wanted.inherit(&pairs.collect::<Vec<_>>())
}
