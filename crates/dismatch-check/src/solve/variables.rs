//! Which classes may be given a definition.

use dismatch_el::{ClassId, TermId};
use rustc_hash::FxHashSet;

use crate::knowledge::Knowledge;
use crate::knowledge::told::Through;

pub(crate) struct Variables<'a> {
    knowledge: Knowledge<'a>,
    /// The user's. Without any, every undefined class is one.
    listed: Option<FxHashSet<ClassId>>,
}

impl<'a> Variables<'a> {
    pub(crate) fn new(knowledge: Knowledge<'a>, listed: Option<&[ClassId]>) -> Self {
        Self { knowledge, listed: listed.map(|classes| classes.iter().copied().collect()) }
    }

    pub(crate) fn are_listed(&self) -> bool {
        self.listed.is_some()
    }

    pub(crate) fn has(&self, class: ClassId) -> bool {
        self.listed
            .as_ref()
            .map_or_else(|| self.knowledge.is_undefined(class), |listed| listed.contains(&class))
            && self.knowledge.is_live(class)
    }

    pub(crate) fn named_by(&self, term: TermId) -> Option<ClassId> {
        self.knowledge.terms.as_class(term).filter(|&class| self.has(class))
    }

    /// The variables among these classes and all that they lead to.
    pub(crate) fn reached(&self, from: impl IntoIterator<Item = ClassId>, through: Through) -> Vec<ClassId> {
        let mut reached = self.knowledge.told.reachable(from, through);
        reached.retain(|&class| self.has(class));
        reached
    }
}
