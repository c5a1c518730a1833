//! What one statement of a file says, whatever the syntax: an axiom, an annotation or a declaration.

use dismatch_el::Axiom;
use dismatch_owl::{Ontology, Style};

use crate::expression::{Expression, Literal, ONE, sorted};
use crate::vocabulary::{OWL, RDFS, THING, TYPE, is_built_in};

/// The tag of the annotation that stands for a comment at the end of an OBO line.
pub(crate) const LINE_COMMENT: &str = "line comment";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Declaration,
    Equivalent,
    SubClass,
    Disjoint,
    /// An individual, and a class that it belongs to.
    Member,
    /// The domain of this property.
    Domain(String),
    Range(String),
    /// Some other statement, by its keyword.
    Other(String),
    /// A subject, and its value for this annotation property.
    Note(String),
    /// Text that is only for those who read the file.
    Comment,
}

impl Kind {
    /// The kind and the sides of an axiom in functional syntax. `meaning` tells what an operand says.
    pub(crate) fn of_axiom<T>(
        keyword: &str,
        mut operands: Vec<T>,
        meaning: impl Fn(&T) -> &Expression,
    ) -> (Self, Vec<T>) {
        let first = operands.first().and_then(|first| meaning(first).name()).map(String::from);
        let kind = match (keyword, first) {
            ("Declaration", _) => Self::Declaration,
            ("SubClassOf", _) => Self::SubClass,
            ("EquivalentClasses", _) => Self::Equivalent,
            ("DisjointClasses", _) => Self::Disjoint,
            ("ClassAssertion", _) => Self::Member,
            ("ObjectPropertyDomain" | "DataPropertyDomain", Some(property)) => Self::Domain(property),
            ("ObjectPropertyRange" | "DataPropertyRange", Some(property)) => Self::Range(property),
            ("AnnotationAssertion", Some(property)) => Self::Note(property),
            _ => Self::Other(keyword.into()),
        };
        match kind {
            Self::Member => operands.reverse(),
            Self::Domain(_) | Self::Range(_) | Self::Note(_) => drop(operands.remove(0)),
            _ => {}
        }
        (kind, operands)
    }

    /// The kind of an RDF triple.
    pub(crate) fn of_triple(subject: &Expression, predicate: &str, object: &Expression) -> Self {
        if predicate == TYPE {
            let is_declaration = object.name().is_some_and(|class| class != THING && is_built_in(class));
            return if is_declaration { Self::Declaration } else { Self::Member };
        }
        match (predicate.strip_prefix(RDFS), predicate.strip_prefix(OWL), subject.name()) {
            (Some("subClassOf"), ..) => Self::SubClass,
            (Some("domain"), _, Some(property)) => Self::Domain(property.into()),
            (Some("range"), _, Some(property)) => Self::Range(property.into()),
            (_, Some("equivalentClass"), _) => Self::Equivalent,
            (_, Some("disjointWith"), _) => Self::Disjoint,
            (_, Some("deprecated" | "versionInfo" | "priorVersion"), _) => Self::Note(predicate.into()),
            (Some("subPropertyOf"), ..) | (_, Some(_), _) => Self::Other(predicate.into()),
            _ => Self::Note(predicate.into()),
        }
    }

    /// The sides of a statement that a syntax writes as a subject and a value.
    pub(crate) fn sides<T>(&self, subject: T, value: T) -> Vec<T> {
        match self {
            Self::Domain(_) | Self::Range(_) => vec![value],
            _ => vec![subject, value],
        }
    }

    pub(crate) fn is_logical(&self) -> bool {
        !matches!(self, Self::Declaration | Self::Note(_) | Self::Comment)
    }
}

/// A statement without its annotations, in a normal form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact {
    pub(crate) kind: Kind,
    pub(crate) sides: Vec<Expression>,
}

impl Fact {
    pub(crate) fn new(kind: Kind, sides: Vec<Expression>) -> Self {
        let mut sides: Vec<_> = sides.into_iter().map(Expression::into_normal).collect();
        match kind {
            Kind::Equivalent => sides = sorted(sides),
            // A class that is disjoint with itself is empty, so here a repeat matters.
            Kind::Disjoint => sides.sort(),
            _ => {}
        }
        Self { kind, sides }
    }

    pub(crate) fn note(subject: &str, property: &str, value: Expression) -> Self {
        Self::new(Kind::Note(property.into()), vec![Expression::named(subject), value])
    }

    pub(crate) fn of(ontology: &Ontology, axiom: &Axiom) -> Self {
        let terms = axiom.terms().into_iter();
        let mut sides: Vec<_> = terms.map(|term| Expression::of(ontology, ontology.terms(), term)).collect();
        let kind = match *axiom {
            Axiom::SubClass(..) if sides[0].tag() == ONE => {
                sides[0] = sides[0].parts()[0].clone();
                Kind::Member
            }
            Axiom::SubClass(..) => Kind::SubClass,
            Axiom::Equivalent(_) => Kind::Equivalent,
            Axiom::Disjoint(_) => Kind::Disjoint,
            Axiom::Domain(role, _) => Kind::Domain(ontology.role(role).iri.to_string()),
            Axiom::Range(role, _) => Kind::Range(ontology.role(role).iri.to_string()),
            Axiom::SubRole(..) | Axiom::Reflexive(_) => Kind::Other(ontology.axiom_in(axiom, Style::Iris)),
        };
        Self::new(kind, sides)
    }

    pub(crate) fn map(&self, image: impl Fn(&Expression) -> Expression) -> Self {
        Self::new(self.kind.clone(), self.sides.iter().map(image).collect())
    }

    /// Whether it only says that something is itself.
    pub(crate) fn is_trivial(&self) -> bool {
        match (&self.kind, &self.sides[..]) {
            (Kind::SubClass, [sub, sup]) => sub == sup,
            (Kind::Equivalent, sides) => sides.len() < 2,
            _ => false,
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sides.iter().flat_map(Expression::names)
    }

    pub(crate) fn as_note(&self) -> Option<Note<'_>> {
        match (&self.kind, &self.sides[..]) {
            (Kind::Note(property), [Expression::Name(subject), value]) => {
                Some(Note { subject, property, value })
            }
            _ => None,
        }
    }
}

/// An annotation of something with an IRI.
#[derive(Clone, Copy)]
pub(crate) struct Note<'f> {
    pub(crate) subject: &'f str,
    pub(crate) property: &'f str,
    pub(crate) value: &'f Expression,
}

impl<'f> Note<'f> {
    pub(crate) fn literal(self) -> Option<&'f Literal> {
        self.value.literal()
    }
}

/// Whether an annotation of an axiom says that a reasoner, and no curator, put the axiom there.
pub(crate) fn marks_as_inferred(annotation: &Expression) -> bool {
    annotation.tag().ends_with("is_inferred")
}
