//! The identity that the finding of some proposals will have, by which the baseline knows it.

use crate::finding::id::{FindingId, Identity};
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::rule::Rule;
use crate::knowledge::Knowledge;

/// The proposals have one cause, and the first stands for them all.
pub(crate) fn of(knowledge: &Knowledge<'_>, proposals: &[&Proposal]) -> Identity {
    let ontology = knowledge.ontology;
    let first = proposals[0];
    let classes = first.subject.classes();
    let expression = |term| ontology.functional(&first.suggestions.terms, term);
    if let Subject::Class(_) = first.subject {
        // A verdict on one definition says nothing about another.
        return Identity::of(
            ontology,
            Rule::DefinableClass,
            &classes,
            &expression(first.best().definitions[0].1),
        );
    }
    let mut identity = Identity::of(ontology, Rule::UnifiableClasses, &classes, "");
    for other in &proposals[1..] {
        identity.aliases.push(FindingId::of(ontology, Rule::UnifiableClasses, &other.subject.classes(), ""));
    }
    identity.aliases.push(FindingId::of(ontology, Rule::DuplicateName, &classes, ""));
    let definitions = match first.joined_names().map(|(variable, other)| knowledge.ordered(variable, other)) {
        Some((a, b)) => vec![(a, ontology.term(b))],
        None => first.best().definitions.clone(),
    };
    for (variable, term) in definitions {
        identity.cause.push(format!(
            "EquivalentClasses(<{}> {})",
            ontology.class(variable).iri,
            expression(term)
        ));
    }
    identity
}
