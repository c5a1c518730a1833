//! The classes of the findings, as the review page compares them.

use std::collections::BTreeMap;

use dismatch_el::{AxiomId, ClassId};
use dismatch_owl::{NameKind, Ontology, Style};

use super::describe;
use crate::finding::DraftFinding;
use crate::finding::report::{Axiom, Profile};
use crate::knowledge::{Knowledge, told};
use crate::limits::{LISTED_EFFECTS, PROFILED_CLASSES, PROFILED_STEPS};

pub(crate) fn of(knowledge: &Knowledge<'_>, findings: &[DraftFinding]) -> BTreeMap<String, Profile> {
    let ontology = knowledge.ontology;
    let mut profiles = BTreeMap::new();
    let mut level: Vec<_> =
        findings.iter().flat_map(|finding| finding.classes.iter().take(PROFILED_CLASSES)).copied().collect();
    for step in 0..=PROFILED_STEPS {
        level.sort_unstable();
        level.dedup();
        for class in std::mem::take(&mut level) {
            profiles.entry(ontology.class(class).iri.to_string()).or_insert_with(|| {
                let stated = knowledge.stated_above(class).filter_map(|atom| knowledge.terms.as_class(atom));
                let mut parents: Vec<_> =
                    stated.filter(|_| step < PROFILED_STEPS).take(LISTED_EFFECTS).collect();
                parents.sort_unstable_by_key(|&parent| knowledge.rank(parent));
                parents.dedup();
                level.extend(&parents);
                let parents =
                    parents.into_iter().map(|parent| ontology.class(parent).iri.to_string()).collect();
                Profile {
                    label: ontology.class(class).label().into(),
                    parents,
                    ..if step == 0 { details(knowledge, class) } else { Profile::default() }
                }
            });
        }
    }
    profiles
}

fn details(knowledge: &Knowledge<'_>, class: ClassId) -> Profile {
    let ontology = knowledge.ontology;
    let entity = knowledge.ontology.class(class);
    let restrictions = knowledge
        .parent_atoms(class)
        .filter(|&atom| knowledge.terms.as_class(atom).is_none())
        .take(LISTED_EFFECTS);
    let mut restrictions: Vec<_> =
        restrictions.map(|atom| ontology.manchester(knowledge.terms, atom, Style::Labels)).collect();
    restrictions.sort();
    let synonyms = entity.names.iter().filter(|name| *name.text != *entity.label()).map(|name| {
        let scope = match name.kind {
            NameKind::Label => "label",
            NameKind::ExactSynonym => "exact",
            NameKind::BroadOrNarrowSynonym => "broad or narrow",
            _ => "related",
        };
        (name.text.to_string(), scope)
    });
    let references =
        entity.cross_references.iter().take(LISTED_EFFECTS).map(|reference| reference.to_string()).collect();
    let is_equivalent = |&other: &ClassId| knowledge.is_live(class) && knowledge.is_below(other, class);
    let equivalents = knowledge.ancestors(class).filter(is_equivalent).take(PROFILED_CLASSES);
    let mut equivalents: Vec<_> = equivalents.map(|other| ontology.class(other).label().to_owned()).collect();
    equivalents.sort();
    Profile {
        restrictions,
        equivalents,
        synonyms: synonyms.take(LISTED_EFFECTS).collect(),
        references,
        uses: knowledge.uses(class),
        ..Profile::default()
    }
}

/// The axioms that [`Profile::uses`] counts.
#[doc(hidden)]
pub fn uses(ontology: &Ontology, class: ClassId) -> impl Iterator<Item = Axiom> {
    let ids = (0..ontology.axioms().len()).map(AxiomId::new).filter(move |id| {
        let mut is_used = false;
        told::each_use(ontology.terms(), &ontology.axioms()[id.index()], &mut |used| {
            is_used |= used == class
        });
        is_used
    });
    ids.map(|id| describe::axiom(ontology, id))
}
