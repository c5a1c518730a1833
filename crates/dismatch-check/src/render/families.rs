//! Suggested definitions that differ only in their filler. A curator judges them as one.

use dismatch_el::{Term, TermId};
use dismatch_owl::{Ontology, Style};
use rustc_hash::FxHashMap;

use crate::evidence::thresholds::LEAST_FAMILY;
use crate::finding::report::Finding;
use crate::finding::rule::Rule;

/// Gives each finding of a large enough family its pattern.
pub(crate) fn mark(ontology: &Ontology, findings: &mut [Finding]) {
    let mut families = FxHashMap::<_, Vec<_>>::default();
    for finding in findings.iter_mut().filter(|finding| finding.rule == Rule::DefinableClass) {
        let Some(suggestions) = &finding.remedy.suggestions else { continue };
        let terms = &suggestions.terms;
        let [first, second] = Vec::from_iter(terms.atoms(suggestions.ranked[0].definitions[0].1))[..] else {
            continue;
        };
        for (genus, restriction) in [(first, second), (second, first)] {
            if let (Some(genus), Term::Some(role, _)) = (terms.as_class(genus), terms.get(restriction)) {
                families.entry((genus, *role)).or_default().push(finding);
                break;
            }
        }
    }
    for ((genus, role), members) in families.into_iter().filter(|(_, members)| members.len() >= LEAST_FAMILY)
    {
        let mut terms = ontology.terms().clone();
        let open = terms.some(role, TermId::TOP);
        let [genus, open] =
            [ontology.term(genus), open].map(|term| ontology.manchester(&terms, term, Style::Labels));
        let property = open.rsplit_once(" some ").map_or(&*open, |(property, _)| property);
        let pattern = format!("{genus} and {property} some …");
        for finding in members {
            finding.topic = Some(format!("as {pattern}"));
            finding.family = Some(pattern.clone());
        }
    }
}
