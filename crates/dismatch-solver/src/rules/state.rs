//! The current problem `Γ` and assignment `S`. Both only grow, so backtracking cuts them to a mark.

use std::rc::Rc;

use dismatch_el::TermId;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::goal::GoalId;

/// An element of `Γ`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Holds(TermId, TermId),
    Fails(TermId, TermId),
    Goal(GoalId),
}

/// One choice of a nondeterministic rule.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    Add(Item),
    Extend { variable: TermId, atom: TermId },
    Witness { variable: TermId, atom: TermId, not_above: TermId },
}

/// The levels of the decisions that something rests on, sorted.
#[derive(Clone, Default)]
pub(super) struct Blame(Rc<[usize]>);

impl Blame {
    pub(super) fn decision(level: usize) -> Self {
        Self([level].into())
    }

    pub(super) fn with(&self, other: &Self) -> Self {
        if self.0.is_empty() || other.0.is_empty() {
            return if self.0.is_empty() { other.clone() } else { self.clone() };
        }
        let mut levels = [&self.0[..], &other.0].concat();
        levels.sort();
        levels.dedup();
        Self(levels.into())
    }

    pub(super) fn latest(&self) -> Option<usize> {
        self.0.last().copied()
    }

    pub(super) fn without_latest(&self) -> Self {
        Self(self.0[..self.0.len().saturating_sub(1)].into())
    }
}

/// The lists that are kept for each variable `X`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum List {
    /// `S_X`
    Atoms,
    /// Each `C` of an initially solved `C ⊑ X`.
    Below,
    /// Each `D` of an initially solved `X ⋢ D`.
    Never,
}

/// When a nondeterministic rule is applied. Dissubsumptions wait, as subsumptions mostly settle them.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    Early,
    Late,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    items: usize,
    trail: usize,
    swaps: usize,
    choices: [(usize, usize); 2],
}

#[derive(Default)]
pub(super) struct State {
    items: IndexMap<Item, Blame, FxBuildHasher>,
    solved: usize,
    lists: FxHashMap<(TermId, List), IndexMap<TermId, Blame, FxBuildHasher>>,
    trail: Vec<(TermId, List)>,
    /// For each turn: the items that need a choice, and how many have had it.
    choices: [(Vec<Item>, usize); 2],
    swaps: Vec<(Turn, usize, usize)>,
}

impl State {
    pub(super) fn add(&mut self, item: Item, blame: Blame) {
        self.items.entry(item).or_insert(blame);
    }

    pub(super) fn blame_of(&self, item: Item) -> Option<&Blame> {
        self.items.get(&item)
    }

    pub(super) fn next_unsolved(&mut self) -> Option<(Item, Blame)> {
        let (&item, blame) = self.items.get_index(self.solved)?;
        self.solved += 1;
        Some((item, blame.clone()))
    }

    pub(super) fn postpone(&mut self, item: Item, turn: Turn) {
        self.choices[turn as usize].0.push(item);
    }

    /// The items of the earliest turn that still wait for a choice.
    pub(super) fn waiting(&self) -> Option<(Turn, &[Item])> {
        let lists = [Turn::Early, Turn::Late].into_iter().zip(&self.choices);
        lists.map(|(turn, (items, made))| (turn, &items[*made..])).find(|(_, items)| !items.is_empty())
    }

    /// Takes an item by its position in [`State::waiting`].
    pub(super) fn choose(&mut self, turn: Turn, position: usize) -> (Item, Blame) {
        let (items, made) = &mut self.choices[turn as usize];
        items.swap(*made, *made + position);
        self.swaps.push((turn, *made, *made + position));
        let item = items[*made];
        *made += 1;
        (item, self.items[&item].clone())
    }

    /// Returns whether the term is new in the list.
    pub(super) fn record(&mut self, variable: TermId, list: List, term: TermId, blame: &Blame) -> bool {
        let entries = self.lists.entry((variable, list)).or_default();
        let is_new = !entries.contains_key(&term);
        if is_new {
            entries.insert(term, blame.clone());
            self.trail.push((variable, list));
        }
        is_new
    }

    pub(super) fn entries(&self, variable: TermId, list: List) -> impl Iterator<Item = (TermId, &Blame)> {
        self.lists.get(&(variable, list)).into_iter().flatten().map(|(&term, blame)| (term, blame))
    }

    pub(super) fn atoms_of(&self, variable: TermId) -> impl Iterator<Item = (TermId, &Blame)> {
        self.entries(variable, List::Atoms)
    }

    /// Why the variable has the atom, if it does.
    pub(super) fn assigned(&self, variable: TermId, atom: TermId) -> Option<&Blame> {
        self.lists.get(&(variable, List::Atoms))?.get(&atom)
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = TermId> {
        self.lists.keys().filter(|(_, list)| *list == List::Atoms).map(|&(variable, _)| variable)
    }

    /// Marks are set only when no eager rule applies.
    pub(super) fn mark(&self) -> Mark {
        let choices = self.choices.each_ref().map(|(items, made)| (items.len(), *made));
        Mark { items: self.items.len(), trail: self.trail.len(), swaps: self.swaps.len(), choices }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        while self.items.len() > mark.items {
            self.items.pop();
        }
        self.solved = mark.items;
        for key in self.trail.drain(mark.trail..) {
            self.lists.get_mut(&key).and_then(IndexMap::pop);
        }
        for (turn, a, b) in self.swaps.drain(mark.swaps..).rev() {
            self.choices[turn as usize].0.swap(a, b);
        }
        for ((items, made), (length, made_before)) in self.choices.iter_mut().zip(mark.choices) {
            items.truncate(length);
            *made = made_before;
        }
    }
}
