//! What both engines offer: a search for an acyclic assignment (section 3.3).

use dismatch_el::{TermId, with_stack};
use rustc_hash::FxHashMap;

use crate::goal::GoalId;
use crate::space::{Interrupted, Space};

pub(crate) trait Search {
    /// An assignment that meets all goals, or none if no local one does.
    fn find(&mut self, space: &mut Space<'_>, goals: &[GoalId]) -> Result<Option<Assignment>, Interrupted>;

    /// Adds a goal to every later search.
    fn require(&mut self, space: &mut Space<'_>, goal: GoalId) -> Result<(), Interrupted>;
}

/// The paper's `S`: the non-variable atoms of each variable.
#[derive(Default)]
pub(crate) struct Assignment(pub(crate) FxHashMap<TermId, Vec<TermId>>);

impl Assignment {
    /// The paper's `σ_S` for these variables.
    pub(crate) fn substitution(&self, space: &mut Space<'_>, variables: &[TermId]) -> Vec<TermId> {
        Application { assignment: self, spells_out_parents: false, done: FxHashMap::default() }
            .each(space, variables)
    }

    /// The same, with what a primitive name gains from the variables above it written beside it. These terms
    /// keep their meaning under a more general assignment, so that two can be compared.
    pub(crate) fn meanings(&self, space: &mut Space<'_>, variables: &[TermId]) -> Vec<TermId> {
        let spells_out_parents = space.background.is_acyclic_terminology();
        Application { assignment: self, spells_out_parents, done: FxHashMap::default() }
            .each(space, variables)
    }
}

struct Application<'a> {
    assignment: &'a Assignment,
    spells_out_parents: bool,
    done: FxHashMap<TermId, TermId>,
}

impl Application<'_> {
    fn each(&mut self, space: &mut Space<'_>, terms: &[TermId]) -> Vec<TermId> {
        terms.iter().map(|&term| self.apply(space, term)).collect()
    }

    fn apply(&mut self, space: &mut Space<'_>, term: TermId) -> TermId {
        if space.is_ground(term) || space.is_kept_name(term) {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let image = with_stack(|| {
            if space.is_variable(term) {
                let images = self.each(space, self.assignment.0.get(&term).map_or(&[], Vec::as_slice));
                return space.terms.and(images);
            }
            if let Some(definition) = space.definition(term) {
                return self.apply(space, definition);
            }
            if self.spells_out_parents && space.terms.as_class(term).is_some() {
                let above = space.open_atoms_above(term);
                let images = self.each(space, &above);
                return space.terms.and(images.into_iter().chain([term]));
            }
            let shape = space.terms.get(term).clone();
            let parts = space.terms.parts(term).to_vec();
            self.each(space, &parts);
            space.terms.rebuild(&shape, |_, part| self.done.get(&part).copied().unwrap_or(part))
        });
        self.done.insert(term, image);
        image
    }
}
