//! Which item to make the next choice for. Any order is correct; the most constrained first fails soonest.

use dismatch_el::TermId;

use super::state::{Blame, Branch, Item, List, State, Turn};
use crate::space::{Space, Split};

/// How many of the waiting items are compared.
const COMPARED: usize = 1024;

impl State {
    pub(super) fn next_choice(&mut self, space: &mut Space<'_>) -> Option<(Item, Blame)> {
        let (turn, waiting) = self.waiting()?;
        let mut best = (usize::MAX, 0);
        for (position, &item) in
            waiting.iter().enumerate().take(if matches!(turn, Turn::Early) { COMPARED } else { 0 })
        {
            let branches = self.branches(space, item).unwrap_or_default();
            best = best.min((
                branches.into_iter().filter(|&branch| !self.fails_at_once(space, branch)).count(),
                position,
            ));
            if best.0 <= 1 {
                break;
            }
        }
        Some(self.choose(turn, best.1))
    }

    fn fails_at_once(&self, space: &mut Space<'_>, branch: Branch) -> bool {
        let mut is_false = |sub: TermId, sup: TermId| matches!(space.split(sub, sup), Split::Known(false));
        let mut cannot_take =
            |variable, atom| self.entries(variable, List::Below).any(|(sub, _)| is_false(sub, atom));
        match branch {
            Branch::Extend { variable, atom } | Branch::Witness { variable, atom, .. } => {
                cannot_take(variable, atom)
            }
            Branch::Add(Item::Holds(sub, sup)) => {
                cannot_take(sub, sup) || self.atoms_of(sup).any(|(atom, _)| is_false(sub, atom))
            }
            Branch::Add(_) => false,
        }
    }
}
