//! Expressions and axioms over IRIs, which mean the same in every file and every reading of it.

use dismatch_el::{Axiom, Term, TermId, Terms, with_stack};
use dismatch_owl::{EntityKind, Ontology, Style};

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
const OR: &str = "or";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Expression {
    Name(String),
    Some(String, Box<Expression>),
    /// Sorted, names first.
    And(Vec<Expression>),
    /// What no syntax here can write, by a tag that tells its kinds apart.
    Other(String, Vec<Expression>),
}

impl Expression {
    pub(crate) const UNKNOWN: Self = Self::Other(String::new(), Vec::new());

    pub(crate) fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat =
            parts.into_iter().flat_map(|part| if let Self::And(inner) = part { inner } else { vec![part] });
        let mut parts = sorted(flat.filter(|part| part.name() != Some(THING)).collect());
        match parts.len() {
            0 => Self::Name(THING.into()),
            1 => parts.remove(0),
            _ => Self::And(parts),
        }
    }

    pub(crate) fn or(parts: Vec<Self>) -> Self {
        Self::Other(OR.into(), sorted(parts))
    }

    pub(crate) fn of(ontology: &Ontology, terms: &Terms, term: TermId) -> Self {
        let parts = || {
            terms
                .parts(term)
                .iter()
                .map(|&part| with_stack(|| Self::of(ontology, terms, part)))
                .collect::<Vec<_>>()
        };
        let is_class =
            |term| terms.as_class(term).is_none_or(|class| ontology.class(class).kind == EntityKind::Class);
        match *terms.get(term) {
            Term::Top => Self::Name(THING.into()),
            Term::Bottom => Self::Name(format!("{OWL}Nothing")),
            Term::Class(class) if is_class(term) => Self::Name(ontology.class(class).iri.to_string()),
            Term::Class(class) => Self::Other(ontology.class(class).iri.to_string(), Vec::new()),
            Term::Some(role, filler)
                if is_class(filler) && ontology.role(role).kind == EntityKind::ObjectProperty =>
            {
                Self::Some(ontology.role(role).iri.to_string(), Box::new(parts().remove(0)))
            }
            Term::Some(role, _) | Term::HasSelf(role) => {
                Self::Other(ontology.role(role).iri.to_string(), parts())
            }
            Term::And(_) => Self::and(parts()),
            Term::Or(_) => Self::or(parts()),
            Term::Not(_) => Self::Other("not".into(), parts()),
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Name(iri) = self { Some(iri) } else { None }
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Name(_) => &[],
            Self::Some(_, filler) => std::slice::from_ref(filler),
            Self::And(parts) | Self::Other(_, parts) => parts,
        }
    }

    pub(crate) fn conjuncts(&self) -> &[Self] {
        if let Self::And(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// From the outside in: where `step` has a replacement, that stands as it is.
    pub(crate) fn rewritten(&self, step: &dyn Fn(&Self) -> Option<Self>) -> Self {
        let inner = |part: &Self| with_stack(|| part.rewritten(step));
        step(self).unwrap_or_else(|| match self {
            Self::Name(_) => self.clone(),
            Self::Some(role, filler) => Self::Some(role.clone(), Box::new(inner(filler))),
            Self::And(parts) => Self::and(parts.iter().map(inner)),
            Self::Other(tag, parts) => match sorted(parts.iter().map(inner).collect()) {
                mut only if tag == OR && only.len() == 1 => only.remove(0),
                parts => Self::Other(tag.clone(), parts),
            },
        })
    }

    /// As a scanner sees it.
    pub(crate) fn blurred(&self) -> Self {
        self.rewritten(&|part| matches!(part, Self::Other(tag, _) if tag != OR).then_some(Self::UNKNOWN))
    }

    pub(crate) fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| with_stack(|| part.any(test)))
    }
}

fn sorted(mut parts: Vec<Expression>) -> Vec<Expression> {
    parts.sort();
    parts.dedup();
    parts
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    SubClass,
    Equivalent,
    Disjoint,
    /// Of this property.
    Domain(String),
    Range(String),
    /// An annotation with this property.
    Note(String),
    Declaration,
    /// Some other logical statement.
    Other(String),
}

/// An axiom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub(crate) kind: Kind,
    pub(crate) sides: Vec<Expression>,
}

impl Fact {
    pub(crate) fn new(kind: Kind, sides: Vec<Expression>) -> Self {
        Self { sides: if kind == Kind::SubClass { sides } else { sorted(sides) }, kind }
    }

    pub(crate) fn of(ontology: &Ontology, axiom: &Axiom) -> Self {
        let kind = match *axiom {
            Axiom::SubClass(..) => Kind::SubClass,
            Axiom::Equivalent(_) => Kind::Equivalent,
            Axiom::Disjoint(_) => Kind::Disjoint,
            Axiom::Domain(role, _) => Kind::Domain(ontology.role(role).iri.to_string()),
            Axiom::Range(role, _) => Kind::Range(ontology.role(role).iri.to_string()),
            Axiom::SubRole(..) | Axiom::Reflexive(_) => Kind::Other(ontology.axiom_in(axiom, Style::Iris)),
        };
        Self::new(
            kind,
            axiom.terms().into_iter().map(|term| Expression::of(ontology, ontology.terms(), term)).collect(),
        )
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
}

/// What becomes of the inside of one axiom.
#[derive(Clone, Default)]
pub(crate) struct Changes {
    /// Each a conjunction, and a part that goes.
    pub(crate) conjuncts: Vec<(Expression, Expression)>,
    /// Each an expression, and the name that takes its place.
    pub(crate) names: Vec<(Expression, Expression)>,
}

impl Changes {
    pub(crate) fn drops(&self, conjunction: &Expression, part: &Expression) -> bool {
        self.conjuncts.iter().any(|(whole, dropped)| whole == conjunction && dropped == part)
    }

    pub(crate) fn applied(&self, expression: &Expression) -> Expression {
        expression.rewritten(&|whole| {
            let name = self.names.iter().find(|entry| entry.0 == *whole).map(|entry| entry.1.clone());
            let kept = whole.conjuncts().iter().filter(|part| !self.drops(whole, part));
            name.or_else(|| {
                matches!(whole, Expression::And(_))
                    .then(|| Expression::and(kept.map(|part| self.applied(part))))
            })
        })
    }

    pub(crate) fn blurred(&self) -> Self {
        let each = |pairs: &[(Expression, Expression)]| {
            pairs.iter().map(|(a, b)| (a.blurred(), b.blurred())).collect()
        };
        Self { conjuncts: each(&self.conjuncts), names: each(&self.names) }
    }
}
