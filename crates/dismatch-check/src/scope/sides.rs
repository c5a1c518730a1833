//! Which ontology a class belongs to.

use std::collections::BTreeSet;

use dismatch_el::ClassId;

use crate::finding::suggestion::Pair;
use crate::knowledge::{ClassSet, Knowledge};

#[derive(Clone, Copy)]
pub(crate) struct Sides<'a> {
    pub(crate) knowledge: Knowledge<'a>,
    pub(crate) own: &'a ClassSet,
}

impl Sides<'_> {
    /// The position of the other ontology that has it. The user's files and their imports are one side.
    pub(crate) fn of(&self, class: ClassId) -> Option<usize> {
        self.knowledge.ontology.other_with(class)
    }

    pub(crate) fn is_mine(&self, class: ClassId) -> bool {
        self.own.has(class) && self.of(class).is_none()
    }

    pub(crate) fn is_theirs(&self, class: ClassId) -> bool {
        self.of(class).is_some()
    }

    /// The user's class first, if the two are on different sides.
    pub(crate) fn oriented(&self, (a, b): Pair) -> Option<Pair> {
        [(a, b), (b, a)].into_iter().find(|&(mine, theirs)| self.is_mine(mine) && self.is_theirs(theirs))
    }

    /// The positions of the other ontologies that have classes of their own.
    pub(crate) fn others(&self) -> Vec<usize> {
        let others: BTreeSet<_> =
            self.knowledge.ontology.classes().filter_map(|class| self.of(class)).collect();
        others.into_iter().collect()
    }

    /// The live classes of the user, and those of one other ontology.
    pub(crate) fn classes(&self, other: usize) -> (Vec<ClassId>, Vec<ClassId>) {
        let live = self.knowledge.ontology.classes().filter(|&class| self.knowledge.is_live(class));
        live.filter(|&class| self.is_mine(class) || self.of(class) == Some(other))
            .partition(|&class| self.is_mine(class))
    }

    /// The classes of either side that cannot be compared, in the order of their IRIs.
    pub(crate) fn unsatisfiable(&self) -> Vec<ClassId> {
        let ontology = self.knowledge.ontology;
        let unsatisfiable = ontology.classes().filter(|&class| self.knowledge.is_unsatisfiable(class));
        let mut classes: Vec<_> = unsatisfiable
            .filter(|&class| {
                !ontology.class(class).deprecated && (self.is_mine(class) || self.is_theirs(class))
            })
            .collect();
        classes.sort_by_key(|&class| self.knowledge.rank(class));
        classes
    }
}
