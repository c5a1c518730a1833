//! Class expressions as EL terms. Individuals and data values become concept names of their own kind.

use dismatch_el::{RoleId, TermId};

use super::{Lowered, Lowering, Refusal};
use crate::document::{Iri, Node, Op};
use crate::{EntityKind, vocabulary};

impl Lowering<'_> {
    pub(super) fn class(&mut self, iri: Iri) -> TermId {
        if let Some(known) = self.class_terms[iri.index()] {
            return known;
        }
        let term = match self.text(iri) {
            vocabulary::NOTHING => TermId::BOTTOM,
            text if self.ontology.is_thing(text) => TermId::TOP,
            text if vocabulary::is_stand_in(text) => self.concept(text, EntityKind::StandIn),
            text => self.concept(text, EntityKind::Class),
        };
        *self.class_terms[iri.index()].insert(term)
    }

    pub(super) fn role(&mut self, node: &Node) -> Lowered<RoleId> {
        match *node {
            Node::Iri(iri) => match self.text(iri).strip_prefix(vocabulary::OWL) {
                Some("topObjectProperty" | "topDataProperty") => Err(Refusal::Beyond("the top property")),
                Some("bottomObjectProperty" | "bottomDataProperty") => {
                    Err(Refusal::Beyond("the bottom property"))
                }
                _ => Ok(self.ontology.intern_role(self.text(iri), Some(self.origin))),
            },
            Node::Op(Op::ObjectInverseOf, _) => Err(Refusal::Beyond(Op::ObjectInverseOf.name())),
            Node::Op(op, _) => Err(Refusal::Malformed(op)),
            Node::Anonymous | Node::Literal(_) | Node::Number(_) => {
                Err(Refusal::Beyond("an unreadable property"))
            }
        }
    }

    pub(super) fn data_role(&mut self, node: &Node) -> Lowered<RoleId> {
        let role = self.role(node)?;
        self.ontology.roles[role.index()].kind = EntityKind::DataProperty;
        Ok(role)
    }

    /// An individual or a literal.
    pub(super) fn value(&mut self, node: &Node) -> Lowered<TermId> {
        match node {
            &Node::Iri(iri) => Ok(self.concept(self.text(iri), EntityKind::Individual)),
            Node::Literal(literal) => Ok(self.concept(literal, EntityKind::Literal)),
            Node::Anonymous | Node::Number(_) => Err(Refusal::Beyond("an anonymous individual")),
            &Node::Op(op, _) => Err(Refusal::Malformed(op)),
        }
    }

    /// `∃property.{value}`
    pub(super) fn has_value(&mut self, property: &Node, value: &Node) -> Lowered<TermId> {
        let role =
            if matches!(value, Node::Literal(_)) { self.data_role(property) } else { self.role(property) }?;
        let value = self.value(value)?;
        Ok(self.ontology.terms.some(role, value))
    }

    /// Lowers every node, even after a refusal, so that all classes are known whatever the syntax.
    pub(super) fn each(
        &mut self,
        nodes: &[Node],
        lower: fn(&mut Self, &Node) -> Lowered<TermId>,
    ) -> Lowered<Vec<TermId>> {
        nodes.iter().map(|node| lower(self, node)).collect::<Vec<_>>().into_iter().collect()
    }

    pub(super) fn weakening<T>(&mut self, may_weaken: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.may_weaken, may_weaken);
        let lowered = lower(self);
        self.may_weaken = outer;
        lowered
    }

    /// An expression on the right of an axiom, where what it implies can stand in for it.
    pub(super) fn consequence(&mut self, node: &Node) -> Lowered<TermId> {
        self.weakening(true, |this| this.expression(node))
    }

    /// `min 1` is `some`. Any other count above 0 implies it.
    fn cardinality(&mut self, op: Op, count: u64, property: &Node, filler: Option<&Node>) -> Lowered<TermId> {
        let is_exact = count == 1 && matches!(op, Op::ObjectMinCardinality | Op::DataMinCardinality);
        if !is_exact && !self.may_weaken {
            return Err(Refusal::Beyond(op.name()));
        }
        let is_data = matches!(op, Op::DataMinCardinality | Op::DataExactCardinality);
        let lowered = match filler {
            Some(filler) => self.filler(is_data, property, filler),
            None => if is_data { self.data_role(property) } else { self.role(property) }
                .map(|role| (role, TermId::TOP)),
        };
        let (role, filler) = lowered?;
        self.weakened = self.weakened.or((!is_exact).then_some(op));
        Ok(self.ontology.terms.some(role, filler))
    }

    /// Where it may be weakened, an upper bound beside a lower one is left out.
    fn intersection(&mut self, parts: &[Node]) -> Lowered<TermId> {
        let is = |part: &Node, ops: [Op; 2]| matches!(part, Node::Op(op, _) if ops.contains(op));
        let is_range = self.may_weaken
            && parts.iter().any(|part| is(part, [Op::ObjectMinCardinality, Op::DataMinCardinality]));
        let each = parts.iter().map(|part| match part {
            &Node::Op(op @ (Op::ObjectMaxCardinality | Op::DataMaxCardinality), _) if is_range => {
                self.weakened = Some(op);
                Ok(TermId::TOP)
            }
            _ => self.expression(part),
        });
        let parts = each.collect::<Vec<_>>().into_iter().collect::<Lowered<Vec<_>>>()?;
        Ok(self.ontology.terms.and(parts))
    }

    pub(super) fn expression(&mut self, node: &Node) -> Lowered<TermId> {
        let (op, parts) = match node {
            &Node::Iri(iri) => return Ok(self.class(iri)),
            Node::Op(op, parts) => (*op, &parts[..]),
            Node::Anonymous | Node::Literal(_) | Node::Number(_) => {
                return Err(Refusal::Beyond("an unreadable expression"));
            }
        };
        Ok(match (op, parts) {
            (Op::ObjectSomeValuesFrom | Op::DataSomeValuesFrom, [property, filler]) => {
                let (role, filler) = self.filler(op == Op::DataSomeValuesFrom, property, filler)?;
                self.ontology.terms.some(role, filler)
            }
            (Op::ObjectIntersectionOf, [_, ..]) => self.intersection(parts)?,
            (
                Op::ObjectMinCardinality
                | Op::ObjectExactCardinality
                | Op::DataMinCardinality
                | Op::DataExactCardinality,
                &[Node::Number(count @ 1..), ref property, ref filler @ ..],
            ) => self.cardinality(op, count, property, filler.first())?,
            (Op::ObjectUnionOf | Op::ObjectOneOf, _) => {
                let parts =
                    self.each(parts, if op == Op::ObjectOneOf { Self::value } else { Self::expression })?;
                self.ontology.terms.or(parts)
            }
            (Op::ObjectComplementOf, [operand]) => {
                let operand = self.weakening(false, |this| this.expression(operand))?;
                self.ontology.terms.not(operand)
            }
            (Op::ObjectHasValue | Op::DataHasValue, [property, value]) => self.has_value(property, value)?,
            (Op::ObjectHasSelf, [property]) => {
                let role = self.role(property)?;
                self.ontology.terms.has_self(role)
            }
            (
                Op::ObjectAllValuesFrom
                | Op::ObjectMinCardinality
                | Op::ObjectMaxCardinality
                | Op::ObjectExactCardinality
                | Op::DataSomeValuesFrom
                | Op::DataAllValuesFrom
                | Op::DataMinCardinality
                | Op::DataMaxCardinality
                | Op::DataExactCardinality
                | Op::DatatypeRestriction,
                _,
            ) => return Err(Refusal::Beyond(op.name())),
            _ => return Err(Refusal::Malformed(op)),
        })
    }

    /// A property with its filler or range. RDF and Manchester syntax do not say whether they are about data.
    pub(super) fn filler(
        &mut self,
        is_data: bool,
        property: &Node,
        filler: &Node,
    ) -> Lowered<(RoleId, TermId)> {
        let names_datatype = matches!(*filler, Node::Iri(iri) if vocabulary::is_datatype(self.text(iri)));
        let role = if is_data || names_datatype { self.data_role(property) } else { self.role(property) }?;
        let is_data = self.ontology.role(role).kind == EntityKind::DataProperty;
        Ok((role, if is_data { self.data_range(filler) } else { self.expression(filler) }?))
    }

    fn data_range(&mut self, node: &Node) -> Lowered<TermId> {
        match node {
            &Node::Iri(iri) if self.text(iri).strip_prefix(vocabulary::RDFS) == Some("Literal") => {
                Ok(TermId::TOP)
            }
            &Node::Iri(iri) => Ok(self.concept(self.text(iri), EntityKind::Datatype)),
            Node::Op(Op::DataOneOf | Op::ObjectOneOf, values) if values.len() == 1 => self.value(&values[0]),
            Node::Op(Op::DataIntersectionOf | Op::ObjectIntersectionOf, parts) => {
                let parts = self.each(parts, Self::data_range)?;
                Ok(self.ontology.terms.and(parts))
            }
            _ => Err(Refusal::Beyond("a complex data range")),
        }
    }
}
