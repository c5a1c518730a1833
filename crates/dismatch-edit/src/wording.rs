//! Statements as a curator reads them: in the manner of Manchester syntax, and with labels.

use dismatch_el::ClassId;
use dismatch_owl::{EntityKind, Ontology};

use crate::expression::Expression;
use crate::fact::{Fact, Kind};
use crate::vocabulary::short_name;

/// A longer text is cut.
const LONGEST_TEXT: usize = 80;

#[derive(Clone, Copy)]
pub(crate) struct Wording<'o>(pub(crate) &'o Ontology);

impl Wording<'_> {
    /// A class by its label and its id, since classes that are merged often share a label.
    pub(crate) fn class(self, class: ClassId) -> String {
        dismatch_check::label_and_id(self.0, class)
    }

    pub(crate) fn name(self, iri: &str) -> String {
        let concept = [EntityKind::Class, EntityKind::Individual, EntityKind::StandIn]
            .into_iter()
            .find_map(|kind| self.0.concept_with_iri(iri, kind));
        let role = || self.0.role_with_iri(iri).map(|role| self.0.role(role));
        let entity = concept.map(|class| self.0.class(class)).or_else(role);
        let label = entity.map_or(short_name(iri), |entity| entity.label());
        if label.contains(' ') { format!("'{label}'") } else { label.into() }
    }

    pub(crate) fn expression(self, expression: &Expression) -> String {
        let operand = |part: &Expression| match part {
            Expression::And(_) | Expression::Or(_) => format!("({})", self.expression(part)),
            _ => self.expression(part),
        };
        let operands: Vec<_> = expression.parts().iter().map(operand).collect();
        match expression {
            Expression::Name(iri) => self.name(iri),
            Expression::And(_) => operands.join(" and "),
            Expression::Or(_) => operands.join(" or "),
            Expression::Some(role, _) => format!("{} some {}", self.name(role), operands[0]),
            Expression::Other(tag, _) => format!("{}({})", short_name(tag), operands.join(", ")),
            Expression::Literal(literal) => {
                let mut text: String = literal.text.chars().take(LONGEST_TEXT).collect();
                if text.len() < literal.text.len() {
                    text.push('…');
                }
                format!("\"{text}\"{}", literal.language().map(|tag| format!("@{tag}")).unwrap_or_default())
            }
        }
    }

    pub(crate) fn fact(self, fact: &Fact) -> String {
        let sides: Vec<_> = fact.sides.iter().map(|side| self.expression(side)).collect();
        match &fact.kind {
            Kind::SubClass => sides.join(" SubClassOf "),
            Kind::Equivalent => sides.join(" EquivalentTo "),
            Kind::Disjoint => sides.join(" DisjointWith "),
            Kind::Member => sides.join(" Type "),
            Kind::Note(property) => sides.join(&format!(" {} ", short_name(property))),
            Kind::Domain(property) => format!("{} Domain {}", self.name(property), sides.join(" ")),
            Kind::Range(property) => format!("{} Range {}", self.name(property), sides.join(" ")),
            Kind::Other(keyword) => format!("{} {}", short_name(keyword), sides.join(" ")),
            Kind::Declaration => format!("the declaration {}", sides.join(" ")),
            Kind::Comment => format!("the comment {}", sides.join(" ")),
        }
    }

    /// Annotations of a statement, each as its property and value.
    pub(crate) fn annotations<'e>(self, annotations: impl IntoIterator<Item = &'e Expression>) -> String {
        let each = annotations.into_iter().map(|annotation| {
            let value = annotation.parts().first().map(|value| self.expression(value)).unwrap_or_default();
            format!("{} {value}", short_name(annotation.tag()))
        });
        each.collect::<Vec<_>>().join(", ")
    }
}
