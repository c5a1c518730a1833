//! Signs that two classes with one name are two kinds of thing by design.

use dismatch_el::{ClassId, TermId};

use crate::evidence::sources::Sources;
use crate::knowledge::branches::Branches;
use crate::knowledge::told::each_class;

/// Whether an axiom of one has the other as a filler, as a phenotype has its quality. A class near the other counts
/// too, where the two are in no one hierarchy.
pub(crate) fn one_refers_to_other(sources: &Sources<'_>, branches: &Branches, [a, b]: [ClassId; 2]) -> bool {
    let knowledge = &sources.knowledge;
    let refers = |class: ClassId, other: ClassId| {
        let is_near = |filler: ClassId| {
            let is_parent = |above| knowledge.parent_atoms(other).any(|parent| parent == above);
            knowledge.is_below(filler, other)
                || knowledge.is_below(other, filler)
                || knowledge.parent_atoms(filler).any(is_parent)
        };
        let mut found = false;
        let are_apart = branches.are_unrelated(class, other);
        for atom in knowledge.stated_above(class).filter(|&atom| knowledge.terms.as_class(atom).is_none()) {
            each_class(knowledge.terms, atom, &mut |filler| {
                found |= filler == other || are_apart && is_near(filler)
            });
        }
        found || knowledge.ontology.has_filler_beyond_el(class, other)
    };
    refers(a, b) || refers(b, a)
}

/// Whether a class is described by kinds of the other, as "parameres" has the left and the right paramere as parts.
pub(crate) fn consists_of(sources: &Sources<'_>, whole: ClassId, part: ClassId) -> bool {
    let knowledge = &sources.knowledge;
    let restrictions = knowledge.stated_above(whole).filter(|&atom| knowledge.terms.as_class(atom).is_none());
    knowledge.terms.classes_in(restrictions).into_iter().any(|filler| knowledge.is_below(filler, part))
}

/// Whether one label is the other with the name of a kind that only its class is of, as "buffer role" is.
pub(crate) fn label_names_kind(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> bool {
    let knowledge = &sources.knowledge;
    let lexicon = sources.lexicon;
    let names_kind = |class: ClassId, other: ClassId| {
        let kind = lexicon.label(class).strip_prefix(lexicon.label(other)).filter(|kind| !kind.is_empty());
        knowledge
            .ancestors(class)
            .any(|above| kind == Some(lexicon.label(above)) && !knowledge.is_below(other, above))
    };
    names_kind(a, b) || names_kind(b, a)
}

pub(crate) fn are_disjoint(sources: &Sources<'_>, classes: [ClassId; 2]) -> bool {
    let knowledge = &sources.knowledge;
    let mut terms = sources.knowledge.terms.clone();
    let both = terms.and(classes.map(|class| knowledge.ontology.term(class)));
    knowledge.inconsistency().is_none()
        && knowledge.reasoner.query(knowledge.budget).entails(&terms, both, TermId::BOTTOM).unwrap_or(false)
}
