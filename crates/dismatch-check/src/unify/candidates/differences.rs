//! Where two classes differ, and what the variables there would have to mean.

use dismatch_el::{ClassId, Term, TermId};

use crate::unify::{Guess, Unifier};

impl Unifier<'_> {
    pub(in crate::unify) fn guesses(&self, (a, b): (ClassId, ClassId)) -> Vec<Guess> {
        let (knowledge, mut guesses) = (self.knowledge, Vec::new());
        let [term_a, term_b] = [a, b].map(|class| knowledge.ontology.term(class));
        if self.is_variable(a) || self.is_variable(b) {
            guesses.extend(
                [(a, term_b), (b, term_a)]
                    .into_iter()
                    .filter(|guess| self.is_variable(guess.0))
                    .map(|(class, other)| (class, vec![other])),
            );
        } else if let Some((first, second)) = knowledge.told.definition(a).zip(knowledge.told.definition(b)) {
            self.align(first, second, &mut guesses);
        }
        guesses
    }

    fn align(&self, first: TermId, second: TermId, guesses: &mut Vec<Guess>) {
        let terms = self.knowledge.terms;
        let only_in = |one, other| {
            terms
                .atoms(one)
                .filter(|&atom| terms.atoms(other).all(|shared| shared != atom))
                .collect::<Vec<_>>()
        };
        let (left, right) = (only_in(first, second), only_in(second, first));
        for (own, other) in [(&left, &right), (&right, &left)] {
            for variable in own.iter().filter_map(|&atom| self.as_variable(atom)) {
                // Where the variable has company, that must go into a variable of the other side.
                let partner = other
                    .iter()
                    .find(|&&atom| own.len() > 1 && other.len() > 1 && self.as_variable(atom).is_some());
                let mut meaning: Vec<_> =
                    other.iter().copied().filter(|atom| Some(atom) != partner).collect();
                meaning.extend(
                    partner
                        .and_then(|&atom| self.as_variable(atom))
                        .into_iter()
                        .flat_map(|partner| self.common_genus(&[variable, partner])),
                );
                if !meaning.is_empty() && guesses.iter().all(|guess| guess.0 != variable) {
                    guesses.push((variable, meaning));
                }
            }
        }
        for (&one, &other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
            if let (&Term::Some(r, first), &Term::Some(s, second)) = (terms.get(one), terms.get(other))
                && r == s
            {
                self.align(first, second, guesses);
            }
        }
    }
}
