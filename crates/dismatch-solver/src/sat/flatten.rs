//! Flat problems, as the literal encoding needs them: section 3.2 and the two flattening rules of section 4.

use dismatch_el::{Term, TermId};
use rustc_hash::FxHashMap;

use super::clauses::{Clauses, Lit};
use crate::goal::{Goal, GoalId};
use crate::space::Space;

/// Each entry must hold if its selector does.
#[derive(Default)]
pub(crate) struct Flat {
    /// `C₁ ⊓ … ⊓ Cₙ ⊑ D` over flat atoms.
    pub(crate) subsumptions: Vec<(Lit, Vec<TermId>, TermId)>,
    /// `X ⋢ Y` over variables.
    pub(crate) dissubsumptions: Vec<(Lit, TermId, TermId)>,
    /// Atoms that count for locality though they may be in no entry, as those of `C ⊑ ⊤`.
    pub(crate) mentioned: Vec<TermId>,
}

pub(crate) struct Flattener<'s, 'a> {
    pub(crate) space: &'s mut Space<'a>,
    pub(crate) clauses: &'s mut Clauses,
    pub(crate) flat: Flat,
    pub(crate) abbreviations: FxHashMap<TermId, TermId>,
}

impl Flattener<'_, '_> {
    pub(crate) fn goal(&mut self, id: GoalId, selector: Lit) {
        match self.space.goals.get(id).clone() {
            Goal::Holds(sub, sup) => self.subsumption(selector, sub, sup),
            Goal::Fails(sub, sup) => {
                let sup = self.right_ground(sub, sup).unwrap_or(sup);
                let entry = (selector, self.abbreviation(sub), self.abbreviation(sup));
                self.flat.dissubsumptions.push(entry);
            }
            Goal::All(parts) => parts.into_iter().for_each(|part| self.goal(part, selector)),
            Goal::Any(parts) => {
                let choices: Vec<_> = parts.iter().map(|_| self.clauses.fresh()).collect();
                self.clauses.add(choices.iter().copied().chain([!selector]));
                parts.into_iter().zip(choices).for_each(|(part, choice)| self.goal(part, choice));
            }
        }
    }

    /// Flattening Right-Ground Dissubsumptions: `X ⋢ ∃r.D` becomes `X ⋢ ∃r.X_D` and `D ⊑ X_D`.
    fn right_ground(&mut self, sub: TermId, sup: TermId) -> Option<TermId> {
        let applies = !self.space.options.local && self.space.is_variable(sub) && self.space.is_ground(sup);
        applies.then(|| self.generalised(sup))
    }

    /// Flattening Left-Ground Subsumptions: a non-flat `∃r.D` becomes `∃r.X_D`, with `D ⊑ X_D`.
    fn generalised(&mut self, atom: TermId) -> TermId {
        match *self.space.terms.get(atom) {
            Term::Some(role, filler) if self.space.terms.as_class(filler).is_none() => {
                let helper = self.space.helper_variable();
                let atoms: Vec<_> = self.space.terms.atoms(filler).collect();
                let flat = atoms.into_iter().map(|atom| self.generalised(atom)).collect();
                self.flat.subsumptions.push((Lit::TRUE, flat, helper));
                self.space.terms.some(role, helper)
            }
            _ => atom,
        }
    }

    fn subsumption(&mut self, selector: Lit, sub: TermId, sup: TermId) {
        let left = self.flat_atoms(sub);
        self.flat.mentioned.extend(&left);
        for atom in self.flat_atoms(sup) {
            self.flat.subsumptions.push((selector, left.clone(), atom));
        }
    }

    fn flat_atoms(&mut self, term: TermId) -> Vec<TermId> {
        let atoms: Vec<_> = self.space.terms.atoms(term).collect();
        let flat = atoms.into_iter().map(|atom| match *self.space.terms.get(atom) {
            Term::Some(role, filler) if self.space.terms.as_class(filler).is_none() => {
                let name = self.abbreviation(filler);
                self.space.terms.some(role, name)
            }
            _ => atom,
        });
        flat.collect()
    }

    /// A variable that is equivalent to the term.
    fn abbreviation(&mut self, term: TermId) -> TermId {
        if self.space.is_variable(term) {
            return term;
        }
        if let Some(&known) = self.abbreviations.get(&term) {
            return known;
        }
        let helper = self.space.helper_variable();
        self.abbreviations.insert(term, helper);
        self.subsumption(Lit::TRUE, helper, term);
        self.subsumption(Lit::TRUE, term, helper);
        helper
    }
}
