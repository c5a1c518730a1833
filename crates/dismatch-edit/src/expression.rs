//! Expressions and values over IRIs, which mean the same in every file and every reading of it.

use dismatch_el::{Term, TermId, Terms, with_stack};
use dismatch_owl::{EntityKind, Ontology};

use crate::vocabulary::{NOTHING, OWL, RDF, RDFS, THING, TYPE, XSD};

/// The tags of what [`Expression::Other`] holds, where every syntax must agree on them.
pub(crate) const NOT: &str = "not";
pub(crate) const ONE: &str = "one of";
pub(crate) const LIST: &str = "list";
const SELF: &str = "self";
const DESCRIPTION: &str = "description";

/// A text with its language or type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(crate) text: String,
    /// Empty for a plain string. Otherwise `@` and a language, or `^^` and the IRI of a type.
    tag: String,
}

impl Literal {
    pub(crate) fn new(text: &str, language: Option<&str>, datatype: Option<&str>) -> Self {
        let is_plain = |iri: &&str| {
            iri.strip_prefix(XSD) == Some("string") || iri.strip_prefix(RDF) == Some("PlainLiteral")
        };
        let tag = match (language, datatype.filter(|iri| !is_plain(iri))) {
            (Some(language), _) if !language.is_empty() => format!("@{}", language.to_ascii_lowercase()),
            (_, Some(datatype)) => format!("^^{datatype}"),
            _ => String::new(),
        };
        Self { text: text.replace("\r\n", "\n"), tag }
    }

    pub(crate) fn plain(text: &str) -> Self {
        Self::new(text, None, None)
    }

    pub(crate) fn truth() -> Self {
        Self::new("true", None, Some(&format!("{XSD}boolean")))
    }

    /// Reads a data value as an ontology names it: `"text"@language` or `"text"^^<type>`.
    fn of_data_value(name: &str) -> Self {
        let (quoted, tag) = name.rsplit_once('"').unwrap_or((name, ""));
        let text = quoted.strip_prefix('"').unwrap_or(quoted).replace("\\\"", "\"").replace("\\\\", "\\");
        let datatype = tag.strip_prefix("^^<").and_then(|rest| rest.strip_suffix('>'));
        Self::new(&text, tag.strip_prefix('@'), datatype)
    }

    pub(crate) fn language(&self) -> Option<&str> {
        self.tag.strip_prefix('@')
    }

    /// Another text in the same language.
    pub(crate) fn reworded(&self, text: String) -> Self {
        Self { text, tag: self.tag.clone() }
    }

    /// Whether a reader would take the two for one name. A text without a language may be in any.
    pub(crate) fn is_same_name(&self, other: &Self) -> bool {
        self.text == other.text && self.may_share_language(other)
    }

    pub(crate) fn may_share_language(&self, other: &Self) -> bool {
        self.language().zip(other.language()).is_none_or(|(own, others)| own == others)
    }
}

/// The variants are in the order in which the OWL API writes them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Expression {
    Name(String),
    And(Vec<Expression>),
    Or(Vec<Expression>),
    Some(String, Box<Expression>),
    /// Any other construct, by a tag and with all its operands. An annotation has its property as the tag.
    Other(String, Vec<Expression>),
    Literal(Literal),
}

impl Expression {
    pub(crate) fn named(iri: &str) -> Self {
        Self::Name(iri.into())
    }

    pub(crate) fn plain_text(text: &str) -> Self {
        Self::Literal(Literal::plain(text))
    }

    pub(crate) fn tagged(tag: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Other(tag.into(), operands.into_iter().collect())
    }

    /// What a keyword of functional syntax makes of its operands. Their order and repeats stay as they are written.
    pub(crate) fn constructed(keyword: &str, operands: Vec<Self>) -> Self {
        let construct = keyword.strip_prefix("Object").or(keyword.strip_prefix("Data")).unwrap_or(keyword);
        let one = |member: Self| Self::tagged(ONE, [member]);
        match (construct, &operands[..]) {
            ("IntersectionOf", _) => Self::And(operands),
            ("UnionOf", _) => Self::Or(operands),
            ("OneOf", _) => Self::Or(operands.into_iter().map(one).collect()),
            ("SomeValuesFrom", [Self::Name(role), filler]) => Self::Some(role.clone(), filler.clone().into()),
            ("HasValue", [Self::Name(role), value]) => Self::Some(role.clone(), one(value.clone()).into()),
            // Functional syntax puts the number first, and Manchester the property.
            (
                "MinCardinality",
                [count, Self::Name(role), filler @ ..] | [Self::Name(role), count, filler @ ..],
            ) if count.is_one() => {
                Self::Some(role.clone(), filler.first().cloned().unwrap_or(Self::named(THING)).into())
            }
            ("HasSelf", [role, ..]) => Self::tagged(SELF, [role.clone()]),
            ("ComplementOf", _) => Self::tagged(NOT, operands),
            _ => Self::tagged(keyword, operands),
        }
    }

    /// What a blank node with these predicates and objects stands for.
    pub(crate) fn described(mut triples: Vec<(&str, Self)>) -> Self {
        let is_implied_type = |(predicate, object): &(&str, Self)| {
            let class = object.name().unwrap_or_default();
            *predicate == TYPE
                && (matches!(class.strip_prefix(OWL), Some("Class" | "Restriction"))
                    || class.strip_prefix(RDFS) == Some("Datatype"))
        };
        triples.retain(|triple| !is_implied_type(triple));
        triples.sort();
        triples.dedup();
        let local_names: Vec<_> =
            triples.iter().map(|triple| triple.0.strip_prefix(OWL).unwrap_or("")).collect();
        let object = |at: usize| triples[at].1.clone();
        let members = || triples[0].1.parts().to_vec();
        let has_list = matches!(triples.first(), Some((_, Self::Other(tag, _))) if tag == LIST);
        match local_names[..] {
            ["intersectionOf"] if has_list => Self::constructed("IntersectionOf", members()),
            ["unionOf"] if has_list => Self::constructed("UnionOf", members()),
            ["oneOf"] if has_list => Self::constructed("OneOf", members()),
            ["complementOf"] => Self::constructed("ComplementOf", vec![object(0)]),
            ["onProperty", "someValuesFrom"] => {
                Self::constructed("SomeValuesFrom", vec![object(0), object(1)])
            }
            ["hasValue", "onProperty"] => Self::constructed("HasValue", vec![object(1), object(0)]),
            ["minCardinality", "onProperty"] if object(0).is_one() => {
                Self::constructed("MinCardinality", vec![object(0), object(1)])
            }
            ["minQualifiedCardinality", "onClass" | "onDataRange", "onProperty"] if object(0).is_one() => {
                Self::constructed("MinCardinality", vec![object(0), object(2), object(1)])
            }
            ["hasSelf", "onProperty"] => Self::constructed("HasSelf", vec![object(1)]),
            _ => {
                let each = triples.into_iter().map(|(predicate, object)| Self::tagged(predicate, [object]));
                Self::tagged(DESCRIPTION, each)
            }
        }
    }

    /// The conjunction of normal parts, itself normal.
    pub(crate) fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match part {
            Self::And(inner) => inner,
            other => vec![other],
        });
        let mut parts = sorted(flat.filter(|part| part.name() != Some(THING)).collect());
        match parts.len() {
            0 => Self::named(THING),
            1 => parts.remove(0),
            _ => Self::And(parts),
        }
    }

    fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match part {
            Self::Or(inner) => inner,
            other => vec![other],
        });
        let mut parts = sorted(flat.collect());
        if parts.len() == 1 { parts.remove(0) } else { Self::Or(parts) }
    }

    pub(crate) fn of(ontology: &Ontology, terms: &Terms, term: TermId) -> Self {
        let part = |part: TermId| with_stack(|| Self::of(ontology, terms, part));
        let parts = terms.parts(term).iter().copied().map(part);
        match *terms.get(term) {
            Term::Top => Self::named(THING),
            Term::Bottom => Self::named(NOTHING),
            Term::Class(class) => {
                let entity = ontology.class(class);
                match entity.kind {
                    EntityKind::Individual => Self::tagged(ONE, [Self::named(&entity.iri)]),
                    EntityKind::Literal => {
                        Self::tagged(ONE, [Self::Literal(Literal::of_data_value(&entity.iri))])
                    }
                    _ => Self::named(&entity.iri),
                }
            }
            Term::Some(role, filler) => Self::Some(ontology.role(role).iri.to_string(), part(filler).into()),
            Term::HasSelf(role) => Self::tagged(SELF, [Self::named(&ontology.role(role).iri)]),
            Term::And(_) => Self::and(parts),
            Term::Or(_) => Self::or(parts),
            Term::Not(_) => Self::tagged(NOT, parts),
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Name(iri) = self { Some(iri) } else { None }
    }

    pub(crate) fn literal(&self) -> Option<&Literal> {
        if let Self::Literal(literal) = self { Some(literal) } else { None }
    }

    fn is_one(&self) -> bool {
        self.literal().map_or(self.tag(), |number| &number.text) == "1"
    }

    /// The tag of another construct, or the property of an annotation.
    pub(crate) fn tag(&self) -> &str {
        if let Self::Other(tag, _) = self { tag } else { "" }
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Name(_) | Self::Literal(_) => &[],
            Self::Some(_, filler) => std::slice::from_ref(filler),
            Self::And(parts) | Self::Or(parts) | Self::Other(_, parts) => parts,
        }
    }

    pub(crate) fn conjuncts(&self) -> &[Self] {
        if let Self::And(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Goes from the outside in, and gives a normal form. Where `step` has a replacement, that stands as it is.
    pub(crate) fn rewritten(&self, step: &dyn Fn(&Self) -> Option<Self>) -> Self {
        let inner = |part: &Self| with_stack(|| part.rewritten(step));
        step(self).unwrap_or_else(|| match self {
            Self::Name(_) | Self::Literal(_) => self.clone(),
            Self::Some(role, filler) => Self::Some(role.clone(), inner(filler).into()),
            Self::And(parts) => Self::and(parts.iter().map(inner)),
            Self::Or(parts) => Self::or(parts.iter().map(inner)),
            Self::Other(tag, parts) => Self::tagged(tag, parts.iter().map(inner)),
        })
    }

    /// With the operands of each conjunction and union flat, sorted and without repeats.
    pub(crate) fn into_normal(self) -> Self {
        if self.parts().is_empty() { self } else { self.rewritten(&|_| None) }
    }

    /// Whether it, or anything inside it, passes the test.
    pub(crate) fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| with_stack(|| part.any(test)))
    }

    /// The IRIs of the names inside it. The property of an existential restriction is none.
    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        let mut open = vec![self];
        while let Some(expression) = open.pop() {
            names.extend(expression.name());
            open.extend(expression.parts());
        }
        names
    }
}

pub(crate) fn sorted(mut parts: Vec<Expression>) -> Vec<Expression> {
    parts.sort();
    parts.dedup();
    parts
}
