//! The duplicates that curators have accepted. They are findings no longer, but still belong in a set of mappings.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;

use crate::baseline::file::Baseline;
use crate::finding::entry::{BaselineEntry, Decision};
use crate::finding::report::{AcceptedDuplicate, Report};
use crate::finding::rule::Rule;
use crate::render::describe;

impl Report {
    /// The same report with the duplicates that a baseline accepts, and with no findings.
    #[doc(hidden)]
    #[must_use]
    pub fn with_accepted_only(&self, ontology: &Ontology, baseline: &Baseline) -> Self {
        let entries: Vec<_> = baseline.entries().cloned().collect();
        Self { findings: Vec::new(), accepted: duplicates(ontology, &entries), ..self.clone() }
    }
}

/// Those of the entries in force that are about the ontologies at hand.
pub(super) fn duplicates(ontology: &Ontology, entries: &[BaselineEntry]) -> Vec<AcceptedDuplicate> {
    // A curator who gives a class another name has accepted that the name was wrong, and not that the classes are one.
    let is_merge = |entry: &&BaselineEntry| {
        entry.decision == Decision::Accepted && entry.rename.is_none() && entry.weaken.is_none()
    };
    entries.iter().filter(is_merge).filter_map(|entry| duplicate(ontology, entry)).collect()
}

fn duplicate(ontology: &Ontology, entry: &BaselineEntry) -> Option<AcceptedDuplicate> {
    let rule =
        Rule::named(&entry.rule).filter(|&rule| rule == Rule::EquivalentClasses || rule.is_about_pairs())?;
    let joined = entry.classes.iter().filter(|iri| !entry.apart.contains(iri));
    let loaded = joined.filter_map(|iri| ontology.class_with_iri(iri));
    let mut classes: Vec<_> = loaded.filter(|&class| !ontology.class(class).deprecated).collect();
    let is_theirs = |class: &ClassId| ontology.other_with(*class).is_some();
    let belongs_here = if ontology.has_others() {
        classes.iter().any(is_theirs) && !classes.iter().all(is_theirs)
    } else {
        !entry.is_from_comparison()
    };
    if classes.len() < 2 || !belongs_here {
        return None;
    }
    classes.sort_by_key(is_theirs);
    let classes = classes.into_iter().map(|class| describe::named(ontology, class)).collect();
    Some(AcceptedDuplicate { id: entry.id.clone(), rule, classes })
}
