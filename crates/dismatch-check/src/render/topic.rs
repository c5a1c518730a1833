//! What findings of one rule have in common, so that a curator can decide them at once.

use dismatch_el::{Term, TermId, Terms};
use dismatch_owl::Ontology;

use super::describe::quoted;
use crate::finding::fix::Removal;
use crate::finding::{Claim, DraftFinding};

pub(super) fn of(ontology: &Ontology, finding: &DraftFinding) -> Option<String> {
    match finding.claim {
        Claim::Unsatisfiable { because_of } => {
            Some(format!("caused by {}", quoted(ontology, because_of.or(finding.classes.first().copied())?)))
        }
        Claim::Redundant(Removal::Axiom(axiom) | Removal::Repeat(axiom, _)) => {
            Some(about(ontology, ontology.terms(), *ontology.axioms()[axiom.index()].terms().last()?))
        }
        Claim::Redundant(Removal::Conjunct { part, .. }) => Some(about(ontology, ontology.terms(), part)),
        Claim::Redundant(Removal::Expression { name, .. }) => {
            Some(format!("spelling out {}", quoted(ontology, name)))
        }
        Claim::Definable => finding
            .suggestions
            .as_ref()
            .map(|all| about(ontology, &all.terms, all.ranked[0].definitions[0].1)),
        _ => None,
    }
}

fn about(ontology: &Ontology, terms: &Terms, term: TermId) -> String {
    let roles = terms
        .atoms(term)
        .filter_map(|atom| if let Term::Some(role, _) = *terms.get(atom) { Some(role) } else { None });
    let mut labels: Vec<_> = roles.map(|role| format!("'{}'", ontology.role(role).label())).collect();
    labels.sort();
    labels.dedup();
    if labels.is_empty() {
        "about named superclasses".into()
    } else {
        format!("about {}", labels.join(" and "))
    }
}
