//! The annotations that we use: names, text definitions, cross-references and deprecation.

use rustc_hash::FxHashMap;

use crate::{NameKind, vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NoteKind {
    Name(NameKind),
    /// The label of an entity that has no other, and else an exact synonym.
    SpareLabel,
    Definition,
    /// The text definition of an entity that has no other.
    SpareDefinition,
    CrossReference,
    /// A cross-reference that is said to mean exactly the same.
    ExactMapping,
    /// A value of the identifier property at this position.
    Identifier(u16),
    Deprecated,
    /// The id or IRI of what has replaced an obsolete entity.
    Replacement,
}

/// What the values of an annotation property are to a class.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnnotationUse {
    Label,
    ExactSynonym,
    OtherSynonym,
    Definition,
    /// A cross-reference or an identifier.
    Reference,
}

impl NoteKind {
    pub(crate) fn annotation_use(self) -> Option<AnnotationUse> {
        match self {
            Self::Name(NameKind::Label) | Self::SpareLabel => Some(AnnotationUse::Label),
            Self::Name(NameKind::ExactSynonym) => Some(AnnotationUse::ExactSynonym),
            Self::Name(NameKind::RelatedSynonym | NameKind::BroadOrNarrowSynonym) => {
                Some(AnnotationUse::OtherSynonym)
            }
            Self::Definition | Self::SpareDefinition => Some(AnnotationUse::Definition),
            Self::CrossReference | Self::ExactMapping | Self::Identifier(_) => Some(AnnotationUse::Reference),
            Self::Name(NameKind::Shorthand) | Self::Deprecated | Self::Replacement => None,
        }
    }

    pub(crate) fn is_reference(self) -> bool {
        matches!(self, Self::CrossReference | Self::ExactMapping)
    }

    /// The kind of a note that has these annotations itself, each as property and value.
    pub(crate) fn annotated_with(self, about: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let is_marked =
            || about.iter().any(|(property, value)| marks_equivalence(property.as_ref(), value.as_ref()));
        if self == Self::CrossReference && is_marked() { Self::ExactMapping } else { self }
    }
}

/// The short name of the synonym type among a note's own annotations.
pub(crate) fn synonym_type(about: &[(impl AsRef<str>, impl AsRef<str>)]) -> Option<Box<str>> {
    let (_, iri) = about.iter().find(|(property, _)| property.as_ref().ends_with("hasSynonymType"))?;
    Some(vocabulary::local_part(iri.as_ref()).into())
}

/// How the `source` of a cross-reference ends if that is exact, as in `MONDO:equivalentTo`.
const EQUIVALENCE_MARKS: [&str; 2] = ["equivalentTo", "exactMatch"];

pub(crate) fn marks_equivalence(property: &str, value: &str) -> bool {
    let has_mark =
        || value.trim().rsplit([':', '#']).next().is_some_and(|end| EQUIVALENCE_MARKS.contains(&end));
    property == vocabulary::SOURCE && has_mark()
}

/// False only if a piece of a file marks no cross-reference as exact, so that its annotations need not be read.
pub(crate) fn may_mark_equivalence(text: &str) -> bool {
    EQUIVALENCE_MARKS.iter().any(|mark| text.contains(mark))
}

/// How much of a file is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    #[default]
    Whole,
    /// The axioms, and of the annotations only deprecation.
    Logic,
    /// No axioms, and no text definitions.
    Names,
}

/// Which annotations to keep.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    pub(crate) extent: Extent,
    /// Properties beside the well-known ones.
    further: FxHashMap<Box<str>, NoteKind>,
}

impl Wanted {
    pub(crate) fn new(extent: Extent) -> Self {
        Self { extent, ..Self::default() }
    }

    pub(crate) fn only_names(&self) -> Self {
        Self { extent: Extent::Names, further: self.further.clone() }
    }

    pub(crate) fn keeps(&self, kind: NoteKind) -> bool {
        match kind {
            NoteKind::Deprecated => true,
            NoteKind::Definition | NoteKind::SpareDefinition => self.extent == Extent::Whole,
            _ => self.extent != Extent::Logic,
        }
    }

    /// What an annotation property tells us, if that is to be kept.
    pub(crate) fn kind(&self, property: &str) -> Option<NoteKind> {
        let further = || if self.further.is_empty() { None } else { self.further.get(property).copied() };
        further().or_else(|| well_known(property)).filter(|&kind| self.keeps(kind))
    }

    pub(crate) fn add(&mut self, property: &str, kind: NoteKind) {
        self.further.insert(property.into(), kind);
    }

    /// Adds the properties that are below wanted ones. Returns whether there are any.
    pub(crate) fn inherit(&mut self, subproperties: &[(&str, &str)]) -> bool {
        let before = self.further.len();
        loop {
            let inherited =
                subproperties.iter().filter(|(sub, _)| self.kind(sub).is_none()).filter_map(|&(sub, sup)| {
                    match self.kind(sup)? {
                        NoteKind::Name(NameKind::Label) => Some((sub, NoteKind::SpareLabel)),
                        NoteKind::Definition => Some((sub, NoteKind::SpareDefinition)),
                        NoteKind::Deprecated | NoteKind::Replacement => None,
                        kind => Some((sub, kind)),
                    }
                });
            let inherited: Vec<_> = inherited.collect();
            if inherited.is_empty() {
                return self.further.len() > before;
            }
            inherited.into_iter().for_each(|(property, kind)| self.add(property, kind));
        }
    }
}

pub(crate) fn well_known(property: &str) -> Option<NoteKind> {
    use vocabulary::{DUBLIN_CORE_ELEMENTS, DUBLIN_CORE_TERMS, OBO, OBO_IN_OWL, OWL, RDFS, SKOS};
    let (namespace, local) = property.split_at(property.rfind(['#', '/'])? + 1);
    Some(match (local, namespace) {
        ("label", RDFS) | ("prefLabel", SKOS) => NoteKind::Name(NameKind::Label),
        ("hasExactSynonym", OBO_IN_OWL) => NoteKind::Name(NameKind::ExactSynonym),
        ("hasNarrowSynonym" | "hasBroadSynonym", OBO_IN_OWL) => {
            NoteKind::Name(NameKind::BroadOrNarrowSynonym)
        }
        ("hasRelatedSynonym" | "hasSynonym", OBO_IN_OWL)
        | ("altLabel" | "hiddenLabel", SKOS)
        | ("IAO_0000118", OBO) => NoteKind::Name(NameKind::RelatedSynonym),
        ("shorthand", OBO_IN_OWL) => NoteKind::Name(NameKind::Shorthand),
        ("IAO_0000115", OBO) | ("definition", SKOS) => NoteKind::Definition,
        ("hasDefinition", OBO_IN_OWL) | ("description", DUBLIN_CORE_TERMS | DUBLIN_CORE_ELEMENTS) => {
            NoteKind::SpareDefinition
        }
        ("hasDbXref", OBO_IN_OWL) => NoteKind::CrossReference,
        ("exactMatch", SKOS) => NoteKind::ExactMapping,
        ("deprecated", OWL) => NoteKind::Deprecated,
        ("IAO_0100001", OBO) => NoteKind::Replacement,
        _ => return None,
    })
}

/// The well-known property that has this label in the OBO ontologies, for where no loaded file labels it.
pub(crate) fn property_labelled(label: &str) -> Option<String> {
    let id = match &*label.to_lowercase().replace([' ', '_', '-'], "") {
        "label" => "rdfs:label",
        "comment" => "rdfs:comment",
        "definition" | "textualdefinition" => "IAO:0000115",
        "alternativeterm" | "alternativelabel" => "IAO:0000118",
        "hasexactsynonym" => "oboInOwl:hasExactSynonym",
        "hasrelatedsynonym" => "oboInOwl:hasRelatedSynonym",
        "hasnarrowsynonym" => "oboInOwl:hasNarrowSynonym",
        "hasbroadsynonym" => "oboInOwl:hasBroadSynonym",
        "hassynonymtype" => "oboInOwl:hasSynonymType",
        "databasecrossreference" | "hascrossreference" | "hasdbxref" => "oboInOwl:hasDbXref",
        "deprecated" => "owl:deprecated",
        "termreplacedby" => "IAO:0100001",
        _ => return None,
    };
    Some(vocabulary::obo_iri(id).into_owned())
}
