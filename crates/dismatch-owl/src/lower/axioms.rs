//! OWL axioms as EL axioms. As in ELK, an axiom with a construct that the reasoner lacks is left out whole.

use dismatch_el::{Axiom, TermId};

use super::{Lowered, Lowering, Refusal};
use crate::document::{Node, Op};
use crate::vocabulary;

fn sorted(mut terms: Vec<TermId>) -> Box<[TermId]> {
    terms.sort_unstable();
    terms.dedup();
    terms.into()
}

impl Lowering<'_> {
    pub(super) fn axiom(&mut self, op: Op, parts: &[Node]) -> Lowered<Vec<Axiom>> {
        Ok(match (op, parts) {
            (Op::SubClassOf, [sub, sup]) => {
                let sub = self.expression(sub);
                let sup = self.consequence(sup);
                vec![Axiom::SubClass(sub?, sup?)]
            }
            (Op::EquivalentClasses, [_, ..]) => match self.each(parts, Self::expression) {
                Ok(members) => vec![Axiom::Equivalent(sorted(members))],
                Err(refusal) => {
                    self.mark_defined_beyond_el(parts);
                    self.necessary_halves(parts).ok_or(refusal)?
                }
            },
            (Op::DisjointClasses, [_, ..]) => match *sorted(self.each(parts, Self::expression)?) {
                [only] if parts.len() > 1 => vec![Axiom::SubClass(only, TermId::BOTTOM)],
                ref members => vec![Axiom::Disjoint(members.into())],
            },
            (Op::DisjointUnion, [whole, members @ ..]) => {
                let whole = self.expression(whole)?;
                let members = self.each(members, Self::expression)?;
                let union = self.ontology.terms.or(members.iter().copied());
                vec![Axiom::Equivalent(sorted(vec![whole, union])), Axiom::Disjoint(sorted(members))]
            }
            (Op::ClassAssertion, [class, individual]) => {
                let class = self.consequence(class)?;
                vec![Axiom::SubClass(self.value(individual)?, class)]
            }
            (Op::SameIndividual, _) => vec![Axiom::Equivalent(sorted(self.each(parts, Self::value)?))],
            (Op::DifferentIndividuals, _) => vec![Axiom::Disjoint(sorted(self.each(parts, Self::value)?))],
            (Op::Triple, [Node::Iri(property), ..])
                if !self.ontology.role_ids.contains_key(self.text(*property)) =>
            {
                Vec::new()
            }
            (Op::Triple, _) => self.axiom(Op::ObjectPropertyAssertion, parts)?,
            (Op::ObjectPropertyAssertion | Op::DataPropertyAssertion, [property, subject, value]) => {
                vec![Axiom::SubClass(self.value(subject)?, self.has_value(property, value)?)]
            }
            (
                Op::NegativeObjectPropertyAssertion | Op::NegativeDataPropertyAssertion,
                [property, subject, value],
            ) => {
                vec![Axiom::Disjoint(sorted(vec![self.value(subject)?, self.has_value(property, value)?]))]
            }
            _ => self.property_axiom(op, parts)?,
        })
    }

    fn property_axiom(&mut self, op: Op, parts: &[Node]) -> Lowered<Vec<Axiom>> {
        let names = || {
            parts
                .iter()
                .filter_map(|part| if let Node::Iri(iri) = *part { Some(self.text(iri)) } else { None })
        };
        let is_top = |iri: &str| {
            matches!(iri.strip_prefix(vocabulary::OWL), Some("topObjectProperty" | "topDataProperty"))
        };
        let is_annotation =
            |iri: &str| self.declared.annotation_properties.contains(iri) || vocabulary::is_annotation(iri);
        let is_subproperty = matches!(op, Op::SubObjectPropertyOf | Op::SubDataPropertyOf);
        let properties = || names().take(if is_subproperty { 2 } else { 1 });
        let is_about_annotations = self.document.leaves_property_kinds_open
            && properties().any(is_annotation)
            && (properties().any(vocabulary::is_built_in_annotation)
                || !properties().any(|iri| self.ontology.role_ids.contains_key(iri)));
        if is_about_annotations || is_subproperty && names().next_back().is_some_and(is_top) {
            return Ok(Vec::new());
        }
        Ok(match (op, parts) {
            (Op::SubObjectPropertyOf, [Node::Op(Op::ObjectPropertyChain, chain), result])
                if !chain.is_empty() =>
            {
                let chain = chain.iter().map(|role| self.role(role)).collect::<Lowered<_>>()?;
                vec![Axiom::SubRole(chain, self.role(result)?)]
            }
            (Op::SubObjectPropertyOf | Op::SubDataPropertyOf, [sub, sup]) => {
                vec![Axiom::SubRole([self.role(sub)?].into(), self.role(sup)?)]
            }
            (Op::EquivalentObjectProperties | Op::EquivalentDataProperties, _) => {
                let roles = parts.iter().map(|role| self.role(role)).collect::<Lowered<Vec<_>>>()?;
                self.ontology.equivalent_roles.push(roles.clone());
                let following = roles.iter().cycle().skip(1);
                roles.iter().zip(following).map(|(&sub, &sup)| Axiom::SubRole([sub].into(), sup)).collect()
            }
            (Op::TransitiveObjectProperty, [role]) => {
                let role = self.role(role)?;
                vec![Axiom::SubRole([role, role].into(), role)]
            }
            (Op::ReflexiveObjectProperty, [role]) => vec![Axiom::Reflexive(self.role(role)?)],
            (Op::ObjectPropertyDomain | Op::DataPropertyDomain, [role, domain]) => {
                vec![Axiom::Domain(self.role(role)?, self.consequence(domain)?)]
            }
            (Op::ObjectPropertyRange | Op::DataPropertyRange, [role, range]) => {
                let (role, range) =
                    self.weakening(true, |this| this.filler(op == Op::DataPropertyRange, role, range))?;
                vec![Axiom::Range(role, range)]
            }
            (
                Op::DisjointObjectProperties
                | Op::InverseObjectProperties
                | Op::FunctionalObjectProperty
                | Op::InverseFunctionalObjectProperty
                | Op::IrreflexiveObjectProperty
                | Op::SymmetricObjectProperty
                | Op::AsymmetricObjectProperty
                | Op::DisjointDataProperties
                | Op::FunctionalDataProperty
                | Op::DatatypeDefinition
                | Op::HasKey
                | Op::DLSafeRule
                | Op::DescriptionGraphRule,
                _,
            ) => return Err(Refusal::Beyond(op.name())),
            _ => return Err(Refusal::Malformed(op)),
        })
    }

    /// What the members of an equivalence that are in EL are below, where the others only have cardinalities.
    fn necessary_halves(&mut self, members: &[Node]) -> Option<Vec<Axiom>> {
        let exact: Vec<_> = members.iter().filter_map(|member| self.expression(member).ok()).collect();
        let implied = self.each(members, Self::consequence).ok().filter(|_| !exact.is_empty())?;
        let pairs = exact.iter().flat_map(|&sub| implied.iter().map(move |&sup| (sub, sup)));
        Some(pairs.filter(|(sub, sup)| sub != sup).map(|(sub, sup)| Axiom::SubClass(sub, sup)).collect())
    }

    fn mark_defined_beyond_el(&mut self, members: &[Node]) {
        for member in members {
            if let Node::Iri(iri) = *member
                && let Some(class) = self.ontology.class_with_iri(self.text(iri))
            {
                self.ontology.classes[class.index()].defined_beyond_el = true;
            }
        }
    }
}
