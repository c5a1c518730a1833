//! The classes that an axiom outside EL describes a class with, as `has_member only Shingle` does.

use crate::document::{Iri, Node, Op};

/// The class that an axiom is about, with each name that stands inside one of its restrictions.
pub(super) fn of_axiom(op: Op, parts: &[Node]) -> Vec<(Iri, Iri)> {
    let (Op::SubClassOf | Op::EquivalentClasses, [Node::Iri(subject), description]) = (op, parts) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    let mut todo = vec![(description, false)];
    while let Some((node, is_filler)) = todo.pop() {
        match node {
            &Node::Iri(iri) if is_filler => found.push((*subject, iri)),
            Node::Op(Op::ObjectIntersectionOf | Op::ObjectUnionOf | Op::ObjectComplementOf, parts) => {
                todo.extend(parts.iter().map(|part| (part, is_filler)));
            }
            Node::Op(_, parts) => todo.extend(parts.last().map(|filler| (filler, true))),
            _ => {}
        }
    }
    found
}
