//! Terms and axioms as text. Parts are sorted, so that the text does not depend on the order of a file.

use std::borrow::Cow;

use dismatch_el::{Axiom, RoleId, Term, TermId, Terms, with_stack};

use crate::read::manchester::{expression::is_keyword, lexer::is_one_word};
use crate::{Entity, EntityKind, Ontology, vocabulary};

/// How Manchester syntax names things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// By label, for people.
    Labels,
    /// By full IRI, which is never ambiguous.
    Iris,
}

fn name(entity: &Entity, style: Style) -> Cow<'_, str> {
    let label = entity.label();
    match (entity.kind, style) {
        (EntityKind::Literal, _) => Cow::Borrowed(&entity.iri),
        (_, Style::Iris) => format!("<{}>", entity.iri).into(),
        _ if is_one_word(label) && !is_keyword(label) && label != "Thing" => label.into(),
        _ => format!("'{}'", label.replace('\'', "\\'")).into(),
    }
}

impl Ontology {
    /// The individual or data value that a term is.
    fn as_value(&self, terms: &Terms, term: TermId) -> Option<&Entity> {
        let entity = self.class(terms.as_class(term)?);
        matches!(entity.kind, EntityKind::Individual | EntityKind::Literal).then_some(entity)
    }

    /// A term's top-level atoms in the order in which they are written: names first.
    pub fn conjuncts(&self, terms: &Terms, term: TermId) -> Vec<TermId> {
        self.written(terms, terms.atoms(term), Style::Labels).into_iter().map(|part| part.2).collect()
    }

    fn written(
        &self,
        terms: &Terms,
        parts: impl Iterator<Item = TermId>,
        style: Style,
    ) -> Vec<(bool, String, TermId)> {
        let mut parts: Vec<_> = parts
            .map(|part| (terms.as_class(part).is_none(), self.manchester(terms, part, style), part))
            .collect();
        parts.sort();
        parts
    }

    /// A term in Manchester syntax.
    pub fn manchester(&self, terms: &Terms, term: TermId, style: Style) -> String {
        let bracketed = |inner: TermId, text: String| {
            if terms.parts(inner).is_empty() { text } else { format!("({text})") }
        };
        let nested = |inner| bracketed(inner, self.manchester(terms, inner, style));
        with_stack(|| match *terms.get(term) {
            Term::Top => "Thing".to_owned(),
            Term::Bottom => "owl:Nothing".to_owned(),
            Term::Class(class) => match self.as_value(terms, term) {
                Some(value) => format!("{{{}}}", name(value, style)),
                None => name(self.class(class), style).into_owned(),
            },
            Term::Some(role, filler) => match self.as_value(terms, filler) {
                Some(value) => format!("{} value {}", name(self.role(role), style), name(value, style)),
                None => format!("{} some {}", name(self.role(role), style), nested(filler)),
            },
            Term::HasSelf(role) => format!("{} Self", name(self.role(role), style)),
            Term::Not(operand) => format!("not {}", nested(operand)),
            Term::And(ref parts) | Term::Or(ref parts) => {
                let texts =
                    self.written(terms, parts.iter().copied(), style).into_iter().map(|(_, text, part)| {
                        if matches!(terms.get(part), Term::And(_) | Term::Or(_)) {
                            bracketed(part, text)
                        } else {
                            text
                        }
                    });
                texts.collect::<Vec<_>>().join(if matches!(terms.get(term), Term::And(_)) {
                    " and "
                } else {
                    " or "
                })
            }
        })
    }

    /// A term in functional syntax, with full IRIs.
    pub fn functional(&self, terms: &Terms, term: TermId) -> String {
        self.functional_as(terms, term, "Object")
    }

    /// `sort` is how constructors start: `Object`, or `Data` inside a data restriction.
    fn functional_as(&self, terms: &Terms, term: TermId, sort: &str) -> String {
        with_stack(|| match *terms.get(term) {
            Term::Top if sort == "Data" => format!("<{}Literal>", vocabulary::RDFS),
            Term::Top => format!("<{}>", vocabulary::THING),
            Term::Bottom => format!("<{}>", vocabulary::NOTHING),
            Term::Class(class) => match self.as_value(terms, term) {
                Some(value) => format!("{sort}OneOf({})", name(value, Style::Iris)),
                None => name(self.class(class), Style::Iris).into_owned(),
            },
            Term::Some(role, filler) => {
                let property = self.role(role);
                let sort = if property.kind == EntityKind::DataProperty { "Data" } else { "Object" };
                match self.as_value(terms, filler) {
                    Some(value) => format!("{sort}HasValue(<{}> {})", property.iri, name(value, Style::Iris)),
                    None => format!(
                        "{sort}SomeValuesFrom(<{}> {})",
                        property.iri,
                        self.functional_as(terms, filler, sort)
                    ),
                }
            }
            Term::HasSelf(role) => format!("ObjectHasSelf(<{}>)", self.role(role).iri),
            Term::Not(operand) => format!("ObjectComplementOf({})", self.functional(terms, operand)),
            Term::And(ref parts) | Term::Or(ref parts) => {
                let mut texts: Vec<_> =
                    parts.iter().map(|&part| self.functional_as(terms, part, sort)).collect();
                texts.sort();
                let constructor =
                    if matches!(terms.get(term), Term::And(_)) { "IntersectionOf" } else { "UnionOf" };
                format!("{sort}{constructor}({})", texts.join(" "))
            }
        })
    }

    /// One of the ontology's axioms, with labels.
    pub fn axiom_text(&self, axiom: &Axiom) -> String {
        self.axiom_in(axiom, Style::Labels)
    }

    /// One of the ontology's axioms in Manchester syntax.
    pub fn axiom_in(&self, axiom: &Axiom, style: Style) -> String {
        let term = |term| self.manchester(&self.terms, term, style);
        let role = |role: RoleId| name(self.role(role), style);
        let members = |members: &[TermId], verb: &str| {
            let texts: Vec<_> = self
                .written(&self.terms, members.iter().copied(), style)
                .into_iter()
                .map(|part| part.1)
                .collect();
            let (first, rest) = texts.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
            format!("{first} {verb} {}", if rest.is_empty() { first.to_owned() } else { rest.join(", ") })
        };
        match *axiom {
            Axiom::SubClass(sub, sup) => match self.as_value(&self.terms, sub) {
                Some(individual) => format!("{} Type {}", name(individual, style), term(sup)),
                None => format!("{} SubClassOf {}", term(sub), term(sup)),
            },
            Axiom::Equivalent(ref all) => members(all, "EquivalentTo"),
            Axiom::Disjoint(ref all) => members(all, "DisjointWith"),
            Axiom::SubRole(ref chain, result) if chain[..] == [result, result] => {
                format!("Transitive: {}", role(result))
            }
            Axiom::SubRole(ref chain, result) => {
                let chain: Vec<_> = chain.iter().map(|&link| role(link)).collect();
                format!("{} SubPropertyOf {}", chain.join(" o "), role(result))
            }
            Axiom::Reflexive(property) => format!("Reflexive: {}", role(property)),
            Axiom::Domain(property, domain) => format!("{} Domain {}", role(property), term(domain)),
            Axiom::Range(property, range) => format!("{} Range {}", role(property), term(range)),
        }
    }
}
