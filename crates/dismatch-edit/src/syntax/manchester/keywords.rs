//! The keywords of Manchester syntax, and what they mean.

use crate::expression::Expression;
use crate::fact::Kind;
use crate::syntax::tokens::Tokens;
use crate::vocabulary::OWL;

pub(crate) const ANNOTATIONS: &str = "Annotations:";

/// The frames that are about one entity.
pub(crate) const ENTITY_FRAMES: [&str; 6] =
    ["Class:", "ObjectProperty:", "DataProperty:", "AnnotationProperty:", "Individual:", "Datatype:"];

const OTHER_FRAMES: [&str; 10] = [
    "Ontology:",
    "Import:",
    "Prefix:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];

/// In the order in which the OWL API writes them.
pub(super) const SECTIONS: [&str; 18] = [
    ANNOTATIONS,
    "EquivalentTo:",
    "SubClassOf:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "HasKey:",
    "SuperClassOf:",
    "Domain:",
    "Range:",
    "Characteristics:",
    "SubPropertyOf:",
    "SuperPropertyOf:",
    "SubPropertyChain:",
    "InverseOf:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
];

fn among(keywords: &[&'static str], word: &str) -> Option<&'static str> {
    keywords.iter().copied().find(|keyword| word.ends_with(':') && keyword.eq_ignore_ascii_case(word))
}

pub(crate) fn frame(word: &str) -> Option<&'static str> {
    among(&ENTITY_FRAMES, word).or_else(|| among(&OTHER_FRAMES, word))
}

pub(crate) fn section(word: &str) -> Option<&'static str> {
    among(&SECTIONS, word)
}

/// Whether an item of a list ends before this token.
pub(crate) fn ends_item(tokens: &Tokens<'_>) -> bool {
    tokens.is_over() || tokens.word() == "," || frame(tokens.word()).or(section(tokens.word())).is_some()
}

/// Whether all items of a section together make one axiom.
pub(crate) fn is_one_axiom(heading: &str) -> bool {
    matches!(heading, "DisjointUnionOf:" | "HasKey:")
}

/// The keyword that functional syntax has for a restriction.
pub(crate) fn restriction(word: &str) -> Option<&'static str> {
    let known = [
        ("some", "SomeValuesFrom"),
        ("only", "AllValuesFrom"),
        ("value", "HasValue"),
        ("self", "HasSelf"),
        ("min", "MinCardinality"),
        ("max", "MaxCardinality"),
        ("exactly", "ExactCardinality"),
    ];
    known.into_iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

/// The two classes that need no prefix.
pub(crate) fn built_in_class(word: &str) -> Option<Expression> {
    matches!(word, "Thing" | "Nothing").then(|| Expression::Name(format!("{OWL}{word}")))
}

/// What a section says, in a frame with this keyword and subject.
pub(crate) fn kind_of_section(frame: &str, subject: &Expression, heading: &str) -> Kind {
    match (frame, heading, subject.name()) {
        ("Class:", "SubClassOf:" | "SuperClassOf:", _) => Kind::SubClass,
        ("Class:", "EquivalentTo:", _) => Kind::Equivalent,
        ("Class:", "DisjointWith:", _) => Kind::Disjoint,
        (_, "Types:", _) => Kind::Member,
        (_, "Domain:", Some(property)) => Kind::Domain(property.into()),
        (_, "Range:", Some(property)) => Kind::Range(property.into()),
        _ => Kind::Other(heading.into()),
    }
}

/// What a frame that is just a list says.
pub(crate) fn kind_of_frame(frame: &str) -> Kind {
    match frame {
        "EquivalentClasses:" => Kind::Equivalent,
        "DisjointClasses:" => Kind::Disjoint,
        _ => Kind::Other(frame.into()),
    }
}
