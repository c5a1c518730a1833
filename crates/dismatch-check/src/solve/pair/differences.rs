//! Where two classes differ, and what the variables there would have to mean.

use dismatch_el::{ClassId, Term, TermId};

use crate::evidence::features::Guess;
use crate::solve::context::SearchContext;

pub(crate) fn guesses(context: &SearchContext<'_>, (a, b): (ClassId, ClassId)) -> Vec<Guess> {
    let knowledge = &context.knowledge;
    let mut guesses = Vec::new();
    let [term_a, term_b] = [a, b].map(|class| knowledge.ontology.term(class));
    if context.variables.has(a) || context.variables.has(b) {
        guesses.extend(
            [(a, term_b), (b, term_a)]
                .into_iter()
                .filter(|guess| context.variables.has(guess.0))
                .map(|(class, other)| (class, vec![other])),
        );
    } else if let Some((first, second)) = knowledge.told.definition(a).zip(knowledge.told.definition(b)) {
        align(context, first, second, &mut guesses);
    }
    guesses
}

fn align(context: &SearchContext<'_>, first: TermId, second: TermId, guesses: &mut Vec<Guess>) {
    let terms = context.knowledge.terms;
    let only_in = |one, other| {
        terms.atoms(one).filter(|&atom| terms.atoms(other).all(|shared| shared != atom)).collect::<Vec<_>>()
    };
    let left = only_in(first, second);
    let right = only_in(second, first);
    for (own, other) in [(&left, &right), (&right, &left)] {
        for variable in own.iter().filter_map(|&atom| context.variables.named_by(atom)) {
            // Where the variable has company, that must go into a variable of the other side.
            let partner = other.iter().find(|&&atom| {
                own.len() > 1 && other.len() > 1 && context.variables.named_by(atom).is_some()
            });
            let mut meaning: Vec<_> = other.iter().copied().filter(|atom| Some(atom) != partner).collect();
            meaning.extend(
                partner
                    .and_then(|&atom| context.variables.named_by(atom))
                    .into_iter()
                    .flat_map(|partner| context.knowledge.common_genus(&[variable, partner])),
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
            align(context, first, second, guesses);
        }
    }
}
