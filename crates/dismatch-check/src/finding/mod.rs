//! Findings as typed data. They hold the ontology's ids, and `render/` turns them into a report.

pub(crate) mod answers;
pub(crate) mod entry;
pub(crate) mod fix;
pub(crate) mod groups;
pub(crate) mod id;
pub(crate) mod obstacle;
pub(crate) mod proposal;
pub(crate) mod report;
pub(crate) mod rule;
pub(crate) mod suggestion;
pub(crate) mod tally;

use dismatch_el::{AxiomId, ClassId, RoleId};
use dismatch_owl::{Entity, Name, NameKind, Ontology, Origin};

use self::fix::Removal;
use self::id::Identity;
use self::report::Evidence;
use self::suggestion::Suggestions;

/// A finding before it is put into words.
pub(crate) struct DraftFinding {
    pub(crate) identity: Identity,
    pub(crate) claim: Claim,
    /// In the order of their IRIs, unless the rule gives them roles.
    pub(crate) classes: Vec<ClassId>,
    /// Whether it is about something of the user's own.
    pub(crate) is_own: bool,
    pub(crate) score: f64,
    /// Whether there is a good reason for it, so that it is no more than `info`.
    pub(crate) is_minor: bool,
    /// Whether its best suggestion goes with those of all better findings.
    pub(crate) is_adoptable: bool,
    pub(crate) place: Option<Origin>,
    pub(crate) explanation: Vec<Cited>,
    pub(crate) suggestions: Option<Suggestions>,
    pub(crate) reasons: Vec<Evidence>,
}

/// What a finding says of its classes.
pub(crate) enum Claim {
    Inconsistent,
    Unsatisfiable {
        because_of: Option<ClassId>,
    },
    Equivalent,
    Unifiable,
    Definable,
    Shared(Mark),
    SameText,
    /// The properties come in the order of their IRIs. Without a name, they are equivalent.
    OneProperty(Vec<RoleId>, Option<String>),
    /// Something can go, and the ontology still means the same.
    Redundant(Removal),
}

/// Something that should tell one class from all others.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// A position among its names, or else the end of its IRI.
    Name(ClassId, Option<usize>),
    /// A position among the ontology's identifiers.
    Identifier(usize),
    /// A position among the ontology's exact mappings.
    Mapping(usize),
    /// The end of its IRI, as an id.
    Id(ClassId),
}

impl Mark {
    pub(crate) fn class(self, ontology: &Ontology) -> ClassId {
        match self {
            Self::Name(class, _) | Self::Id(class) => class,
            Self::Identifier(position) => ontology.identifiers()[position].class,
            Self::Mapping(position) => ontology.mappings()[position].class,
        }
    }

    /// Its text, and where that stands.
    pub(crate) fn written(self, ontology: &Ontology) -> (&str, Option<Origin>) {
        let entity = ontology.class(self.class(ontology));
        match self {
            Self::Name(_, Some(position)) => {
                (&entity.names[position].text, Some(entity.names[position].origin))
            }
            Self::Name(_, None) | Self::Id(_) => (entity.short_name(), entity.origin),
            Self::Mapping(at) => (&ontology.mappings()[at].value, Some(ontology.mappings()[at].origin)),
            Self::Identifier(at) => {
                (&ontology.identifiers()[at].value, Some(ontology.identifiers()[at].origin))
            }
        }
    }
}

/// Something in the files that a finding rests on.
#[derive(Clone, Copy)]
pub(crate) enum Cited {
    Axiom(AxiomId),
    Mark(Mark),
    /// A class's text definition.
    Text(ClassId),
    /// A position among a property's names, or else the end of its IRI.
    PropertyName(RoleId, Option<usize>),
}

/// A name as an explanation cites it.
pub(crate) fn name_text(entity: &Entity, name: &Name) -> String {
    let kind = if name.kind == NameKind::Label { "label" } else { "exact synonym" };
    format!("{} has the {kind} \"{}\"", entity.short_name(), name.text)
}

/// What an explanation adds to an axiom that only follows from what is written.
pub(crate) const BY_CARDINALITY: &str = ", by a cardinality";
