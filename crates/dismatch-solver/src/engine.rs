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
        let mut done = FxHashMap::default();
        variables.iter().map(|&variable| self.apply(space, variable, &mut done)).collect()
    }

    fn apply(&self, space: &mut Space<'_>, term: TermId, done: &mut FxHashMap<TermId, TermId>) -> TermId {
        if space.is_ground(term) {
            return term;
        }
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let image = with_stack(|| {
            if space.is_variable(term) {
                let atoms = self.0.get(&term).into_iter().flatten();
                let images: Vec<_> = atoms.map(|&atom| self.apply(space, atom, done)).collect();
                return space.terms.and(images);
            }
            if let Some(definition) = space.definition(term) {
                return self.apply(space, definition, done);
            }
            let shape = space.terms.get(term).clone();
            let parts = space.terms.parts(term).to_vec();
            let images: FxHashMap<_, _> =
                parts.into_iter().map(|part| (part, self.apply(space, part, done))).collect();
            space.terms.rebuild(&shape, |_, part| images[&part])
        });
        done.insert(term, image);
        image
    }
}
