//! Section 5: the goal-oriented algorithm.

mod apply;
mod select;
mod state;

use dismatch_el::TermId;

use self::state::{Blame, Branch, Item, Mark, State};
use crate::engine::{Assignment, Search};
use crate::goal::GoalId;
use crate::space::{Interrupted, Space};

/// A nondeterministic rule application whose branches are being tried.
struct Decision {
    before: Mark,
    untried: std::vec::IntoIter<Branch>,
    /// Why the choice had to be made, and the earlier decisions that its failed branches rested on.
    blame: Blame,
}

#[derive(Default)]
pub(crate) struct Rules {
    required: Vec<GoalId>,
}

impl Search for Rules {
    fn require(&mut self, _: &mut Space<'_>, goal: GoalId) -> Result<(), Interrupted> {
        self.required.push(goal);
        Ok(())
    }

    /// On failure the search jumps back to the latest decision that the failure rests on.
    fn find(&mut self, space: &mut Space<'_>, goals: &[GoalId]) -> Result<Option<Assignment>, Interrupted> {
        let mut state = State::default();
        self.required.iter().chain(goals).for_each(|&goal| state.add(Item::Goal(goal), Blame::default()));
        let mut decisions: Vec<Decision> = Vec::new();
        let mut result = Ok(());
        loop {
            space.step()?;
            if let Err(failure) = result {
                let Some(level) = Blame::latest(&failure) else { return Ok(None) };
                decisions.truncate(level + 1);
                decisions[level].blame = decisions[level].blame.with(&failure.without_latest());
                state.undo(decisions[level].before);
            } else if let Some((item, blame)) = state.next_unsolved() {
                result = state.apply_eager_rule(space, item, &blame);
                continue;
            } else if let Some((item, blame)) = state.next_choice(space) {
                let Some(branches) = state.branches(space, item) else { continue };
                decisions.push(Decision { before: state.mark(), untried: branches.into_iter(), blame });
            } else {
                let atoms =
                    |variable: TermId| (variable, state.atoms_of(variable).map(|(atom, _)| atom).collect());
                return Ok(Some(Assignment(state.variables().map(atoms).collect())));
            }
            let level = decisions.len() - 1;
            result = match decisions[level].untried.next() {
                Some(branch) => state.take(space, branch, &Blame::decision(level)),
                None => Err(decisions[level].blame.clone()),
            };
        }
    }
}
