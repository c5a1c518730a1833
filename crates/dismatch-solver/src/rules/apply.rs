//! The six eager and three nondeterministic rules. A failure says which decisions it rests on.

use dismatch_el::TermId;
use rustc_hash::FxHashSet;

use super::state::{Blame, Branch, Item, List, State, Turn};
use crate::goal::Goal;
use crate::space::{Space, Split, Way};

type Applied = Result<(), Blame>;

impl State {
    /// Solves the item, or leaves it to a nondeterministic rule.
    pub(super) fn apply_eager_rule(&mut self, space: &mut Space<'_>, item: Item, blame: &Blame) -> Applied {
        match item {
            Item::Holds(sub, sup) => return self.subsumption(space, sub, sup, blame),
            Item::Fails(sub, sup) => return self.dissubsumption(space, sub, sup, blame),
            Item::Goal(id) => match space.goals.get(id) {
                &Goal::Holds(sub, sup) => self.add(Item::Holds(sub, sup), blame.clone()),
                &Goal::Fails(sub, sup) => self.add(Item::Fails(sub, sup), blame.clone()),
                Goal::All(parts) => parts.iter().for_each(|&part| self.add(Item::Goal(part), blame.clone())),
                Goal::Any(parts) => {
                    let negative = parts.iter().all(|&part| matches!(space.goals.get(part), Goal::Fails(..)));
                    self.postpone(item, if negative && !parts.is_empty() { Turn::Late } else { Turn::Early });
                }
            },
        }
        Ok(())
    }

    fn subsumption(&mut self, space: &mut Space<'_>, sub: TermId, sup: TermId, blame: &Blame) -> Applied {
        if let Some(opposite) = self.blame_of(Item::Fails(sub, sup)) {
            return Err(blame.with(opposite));
        }
        match space.split(sub, sup) {
            // Eager Ground Solving, and Eager Solving where `D` is a conjunct.
            Split::Known(true) => {}
            Split::Known(false) => return Err(blame.clone()),
            Split::Parts(atoms) => {
                atoms.iter().for_each(|&atom| self.add(Item::Holds(sub, atom), blame.clone()))
            }
            Split::BelowVariable => self.constrain(sup, List::Below, sub, blame),
            Split::Ways(ways) => {
                // Eager Solving, or else a rule that has only one choice.
                let Some(branches) = self.ways_to_branches(space, &ways, sup) else { return Ok(()) };
                match branches[..] {
                    [] => return Err(blame.clone()),
                    [only] => return self.take(space, only, blame),
                    _ => {}
                }
                match self.eager_extension(space, sub) {
                    Some((variable, why)) => return self.extend(space, variable, sup, &blame.with(&why)),
                    None => self.postpone(Item::Holds(sub, sup), Turn::Early),
                }
            }
        }
        Ok(())
    }

    /// Eager Extension: a variable among the conjuncts that is assigned all the others.
    fn eager_extension(&self, space: &Space<'_>, sub: TermId) -> Option<(TermId, Blame)> {
        let conjuncts = space.terms.atoms(sub);
        conjuncts.clone().filter(|&atom| space.is_variable(atom)).find_map(|variable| {
            let mut others = conjuncts.clone().filter(|&atom| atom != variable);
            let why =
                others.try_fold(Blame::default(), |why, atom| Some(why.with(self.assigned(variable, atom)?)));
            Some((variable, why?))
        })
    }

    fn dissubsumption(&mut self, space: &mut Space<'_>, sub: TermId, sup: TermId, blame: &Blame) -> Applied {
        if let Some(opposite) = self.blame_of(Item::Holds(sub, sup)) {
            return Err(blame.with(opposite));
        }
        match space.split(sub, sup) {
            // Eager Ground Solving, Eager Solving, Eager Top Solving, and Eager Atomic Decomposition a to d.
            Split::Known(true) => return Err(blame.clone()),
            Split::Known(false) => {}
            Split::Parts(_) | Split::BelowVariable => self.postpone(Item::Fails(sub, sup), Turn::Late),
            // Eager Left Decomposition
            Split::Ways(ways) => {
                for &way in ways.iter() {
                    match way {
                        Way::Variable(variable) => self.constrain(variable, List::Never, sup, blame),
                        // Eager Atomic Decomposition e
                        Way::Fillers(given, wanted) => self.add(Item::Fails(given, wanted), blame.clone()),
                    }
                }
            }
        }
        Ok(())
    }

    /// The choices for a postponed item; none if it has been solved meanwhile.
    pub(super) fn branches(&self, space: &mut Space<'_>, item: Item) -> Option<Vec<Branch>> {
        let items: Vec<_> = match item {
            Item::Goal(id) => match space.goals.get(id) {
                Goal::Any(parts) => parts.iter().map(|&part| Item::Goal(part)).collect(),
                _ => return None,
            },
            Item::Holds(sub, sup) | Item::Fails(sub, sup) => match space.split(sub, sup) {
                Split::Known(_) => return None,
                Split::Ways(ways) => return self.ways_to_branches(space, &ways, sup),
                // Right Decomposition, from section 4.
                Split::Parts(atoms) => atoms.iter().map(|&atom| Item::Fails(sub, atom)).collect(),
                Split::BelowVariable => return Some(self.local_extension(space, sub, sup)),
            },
        };
        items
            .iter()
            .all(|&item| self.blame_of(item).is_none())
            .then(|| items.into_iter().map(Branch::Add).collect())
    }

    /// Decomposition and Extension.
    fn ways_to_branches(&self, space: &mut Space<'_>, ways: &[Way], atom: TermId) -> Option<Vec<Branch>> {
        let mut branches = Vec::new();
        for &way in ways {
            match way {
                Way::Variable(variable) if self.assigned(variable, atom).is_some() => return None,
                Way::Variable(variable) => branches.push(Branch::Extend { variable, atom }),
                Way::Fillers(given, wanted) => match space.split(given, wanted) {
                    Split::Known(false) => {}
                    Split::Known(true) => return None,
                    _ if self.blame_of(Item::Holds(given, wanted)).is_some() => return None,
                    _ => branches.push(Branch::Add(Item::Holds(given, wanted))),
                },
            }
        }
        Some(branches)
    }

    /// Local Extension, trying first the atoms that the variable has already.
    fn local_extension(&self, space: &Space<'_>, not_above: TermId, variable: TermId) -> Vec<Branch> {
        let mut atoms: Vec<_> = space.atoms.iter().copied().collect();
        atoms.sort_by_key(|&atom| self.assigned(variable, atom).is_none());
        atoms.into_iter().map(|atom| Branch::Witness { variable, atom, not_above }).collect()
    }

    pub(super) fn take(&mut self, space: &mut Space<'_>, branch: Branch, blame: &Blame) -> Applied {
        match branch {
            Branch::Add(item) => {
                self.add(item, blame.clone());
                Ok(())
            }
            Branch::Extend { variable, atom } => self.extend(space, variable, atom, blame),
            Branch::Witness { variable, atom, not_above } => {
                self.add(Item::Fails(not_above, atom), blame.clone());
                self.extend(space, variable, atom, blame)
            }
        }
    }

    /// Adds an atom to `S_X`, and expands `Γ` for it.
    fn extend(&mut self, space: &mut Space<'_>, variable: TermId, atom: TermId, blame: &Blame) -> Applied {
        self.check_acyclic(space, variable, atom, blame)?;
        if self.record(variable, List::Atoms, atom, blame) {
            for list in [List::Below, List::Never] {
                let each = self
                    .entries(variable, list)
                    .map(|(term, why)| (expansion(list, term, atom), blame.with(why)));
                each.collect::<Vec<_>>().into_iter().for_each(|(item, why)| self.add(item, why));
            }
        }
        Ok(())
    }

    /// Records an initially solved item, and expands it for all of `S_X`.
    fn constrain(&mut self, variable: TermId, list: List, term: TermId, blame: &Blame) {
        if self.record(variable, list, term, blame) {
            let each =
                self.atoms_of(variable).map(|(atom, why)| (expansion(list, term, atom), blame.with(why)));
            each.collect::<Vec<_>>().into_iter().for_each(|(item, why)| self.add(item, why));
        }
    }

    fn check_acyclic(&self, space: &mut Space<'_>, variable: TermId, atom: TermId, blame: &Blame) -> Applied {
        let mut seen = FxHashSet::default();
        let mut todo = vec![(atom, blame.clone())];
        while let Some((atom, path)) = todo.pop() {
            for &inner in space.variables_inside(atom).iter().filter(|&&inner| seen.insert(inner)) {
                if inner == variable {
                    return Err(path);
                }
                todo.extend(self.atoms_of(inner).map(|(atom, why)| (atom, path.with(why))));
            }
        }
        Ok(())
    }
}

fn expansion(list: List, term: TermId, atom: TermId) -> Item {
    if list == List::Below { Item::Holds(term, atom) } else { Item::Fails(atom, term) }
}
