//! Where in the hierarchy a requested term would stand.

use dismatch_el::ClassId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use crate::finding::suggestion::Effects;

/// The nearest classes on each side, in the order of their IRIs.
#[derive(Default)]
pub(crate) struct Placement {
    pub(crate) parents: Vec<ClassId>,
    pub(crate) subclasses: Vec<ClassId>,
}

pub(crate) struct Placements<'k, 'a> {
    knowledge: &'k Knowledge<'a>,
    /// The existing classes below each request that has a definition.
    below: FxHashMap<ClassId, Vec<ClassId>>,
}

impl<'k, 'a> Placements<'k, 'a> {
    pub(crate) fn new(knowledge: &'k Knowledge<'a>) -> Self {
        let mut below = FxHashMap::<_, Vec<_>>::default();
        for class in knowledge.existing_classes() {
            for request in knowledge.ancestors(class).filter(|&above| knowledge.ontology.is_requested(above))
            {
                below.entry(request).or_default().push(class);
            }
        }
        Self { knowledge, below }
    }

    /// `effects` are those of its likely definition.
    pub(crate) fn of(&self, request: ClassId, effects: &Effects) -> Placement {
        let knowledge = self.knowledge;
        if !knowledge.is_live(request) {
            return Placement::default();
        }
        let is_requested = |class| knowledge.ontology.is_requested(class);
        let equivalent = effects.equivalents_of(request);
        let is_apart = |&class: &ClassId| {
            knowledge.is_live(class)
                && !knowledge.are_equivalent(class, request)
                && !equivalent.contains(&class)
        };
        let mut above = knowledge.all_ancestors(request);
        let mut below = self.below.get(&request).cloned().unwrap_or_default();
        for &(sub, sup) in &effects.subsumptions {
            if sub == request {
                above.push(sup);
            } else if sup == request && !is_requested(sub) {
                below.push(sub);
            }
        }
        above.retain(is_apart);
        below.retain(is_apart);
        let all_below: FxHashSet<_> = below.iter().copied().collect();
        below.retain(|&class| {
            knowledge
                .ancestors(class)
                .all(|other| !all_below.contains(&other) || knowledge.is_below(other, class))
        });
        below.sort_unstable_by_key(|&class| knowledge.rank(class));
        below.dedup();
        Placement { parents: knowledge.most_specific(&above), subclasses: below }
    }
}
