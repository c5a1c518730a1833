//! The ontology's top-level branches. A definition must not carry a class into an unrelated one.

use dismatch_el::ClassId;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Knowledge;
use crate::limits::{COMMON_ROOT_SHARE, LEAST_BELOW_COMMON_ROOT, MOST_BRANCHES};

pub(crate) struct Branches {
    /// For each class, the tops of the branches strictly above it.
    above: Vec<SmallVec<[ClassId; 2]>>,
    /// Pairs of branches that share a class already.
    related: FxHashSet<(ClassId, ClassId)>,
}

impl Branches {
    pub(crate) fn new(knowledge: &Knowledge<'_>) -> Self {
        let classes: Vec<_> = knowledge.ontology.concept_names().collect();
        // Two ontologies share no root, and joining their branches is the aim.
        if knowledge.ontology.has_others() {
            return Self { above: vec![SmallVec::new(); classes.len()], related: FxHashSet::default() };
        }
        let is_live: Vec<_> = classes.iter().map(|&class| knowledge.is_live(class)).collect();
        let live = || {
            classes
                .iter()
                .copied()
                .filter(|&class| is_live[class.index()] && !knowledge.ontology.is_requested(class))
        };
        let most = ((live().count() as f64 * COMMON_ROOT_SHARE) as usize).max(LEAST_BELOW_COMMON_ROOT);
        let is_common_root = |class: ClassId| knowledge.descendants(class) >= most;
        let is_top = |class: ClassId| {
            !is_common_root(class)
                && knowledge
                    .ancestors(class)
                    .all(|above| is_common_root(above) || knowledge.is_below(above, class))
        };
        let tops: Vec<_> = classes.par_iter().map(|&class| is_live[class.index()] && is_top(class)).collect();
        let tops_above = |&class: &ClassId| {
            if is_live[class.index()] {
                knowledge
                    .ancestors(class)
                    .filter(|above| tops[above.index()] && !knowledge.is_below(*above, class))
                    .collect()
            } else {
                SmallVec::new()
            }
        };
        let few =
            |tops: SmallVec<[ClassId; 2]>| if tops.len() <= MOST_BRANCHES { tops } else { SmallVec::new() };
        let above: Vec<_> = classes.par_iter().map(tops_above).map(few).collect();
        let distinct: FxHashSet<_> = above.iter().collect();
        let related = distinct
            .into_iter()
            .flat_map(|tops| tops.iter().flat_map(|&a| tops.iter().map(move |&b| (a, b))))
            .collect();
        Self { above, related }
    }

    pub(crate) fn of(&self, class: ClassId) -> &[ClassId] {
        &self.above[class.index()]
    }

    /// Whether `top` is the top of a branch that has nothing in common with those of the class.
    pub(crate) fn is_foreign(&self, class: ClassId, top: ClassId) -> bool {
        let own = self.of(class);
        self.related.contains(&(top, top))
            && !own.is_empty()
            && own.iter().all(|&branch| !self.related.contains(&(branch, top)))
    }

    pub(crate) fn are_unrelated(&self, a: ClassId, b: ClassId) -> bool {
        self.of(b).iter().any(|&top| self.is_foreign(a, top))
            || self.of(a).iter().any(|&top| self.is_foreign(b, top))
    }
}
