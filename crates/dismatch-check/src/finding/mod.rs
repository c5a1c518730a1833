//! Findings as typed data. They hold the ontology's ids, and `render/` turns them into a report.

pub(crate) mod id;
pub(crate) mod obstacle;
pub(crate) mod report;
pub(crate) mod rule;
pub(crate) mod suggestion;

use dismatch_el::{AxiomId, ClassId, TermId};
use dismatch_owl::{Entity, Name, NameKind, Ontology, Origin};

use self::id::Identity;
use self::report::Evidence;
use self::suggestion::Suggestions;

pub(crate) struct Finding {
    pub(crate) identity: Identity,
    pub(crate) claim: Claim,
    /// In the order of their IRIs.
    pub(crate) classes: Vec<ClassId>,
    pub(crate) score: f64,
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
    SharedName(NameOf),
    /// Something can go, and the ontology still means the same.
    Redundant(Removal),
}

/// The fix for a redundancy. That for a pair is to adopt its suggestion.
/// `Ontology::spans` has every place where its axiom is stated.
#[derive(Clone, Copy)]
pub(crate) enum Removal {
    Axiom(AxiomId),
    /// Keeps one of the statements of an axiom, and removes that at this position among its spans.
    Repeat(AxiomId, usize),
    Conjunct {
        axiom: AxiomId,
        part: TermId,
        implied_by: TermId,
    },
}

impl Removal {
    pub(crate) fn place(self, ontology: &Ontology) -> Option<Origin> {
        let position = if let Self::Repeat(_, position) = self { position } else { 0 };
        ontology.spans(self.axiom()).nth(position).map(|span| span.start)
    }

    fn axiom(self) -> AxiomId {
        let (Self::Axiom(axiom) | Self::Repeat(axiom, _) | Self::Conjunct { axiom, .. }) = self;
        axiom
    }
}

/// A position among a class's names.
#[derive(Clone, Copy)]
pub(crate) struct NameOf {
    pub(crate) class: ClassId,
    pub(crate) position: usize,
}

/// Something in the files that a finding rests on.
#[derive(Clone, Copy)]
pub(crate) enum Cited {
    Axiom(AxiomId),
    Name(NameOf),
}

/// A name as an explanation cites it.
pub(crate) fn name_text(entity: &Entity, name: &Name) -> String {
    let kind = if name.kind == NameKind::Label { "label" } else { "exact synonym" };
    format!("{} has the {kind} \"{}\"", entity.short_name(), name.text)
}

/// What an explanation adds to an axiom that only follows from what is written.
pub(crate) const BY_CARDINALITY: &str = ", by a cardinality";
