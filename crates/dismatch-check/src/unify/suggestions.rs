//! A pair's verified solutions, scored and ranked.

use dismatch_el::TermId;
use dismatch_solver::Solution;

use super::attempts::Attempts;
use super::guards::Guards;
use super::{Basis, Unified, Verdict};
use crate::describe;
use crate::evidence::{Notes, Score};
use crate::verify::Effects;

const SUGGESTIONS: usize = 3;
/// What is left of the score of a suggestion that breaks a guard.
const UNGUARDED: f64 = 0.3;

pub(super) struct Suggestion {
    definitions: Solution,
    effects: Effects,
    score: Score,
    text: Vec<String>,
}

impl Attempts<'_, '_> {
    pub(super) fn consider(&mut self, definitions: Solution, mut effects: Effects, guards: Guards) {
        let (unifier, ontology) = (self.unifier, self.unifier.knowledge.ontology);
        if definitions.iter().any(|definition| definition.1 == TermId::TOP)
            || guards == Guards::On && self.breaks_guard(&definitions, &effects)
        {
            return;
        }
        let text: Vec<_> = definitions
            .iter()
            .map(|&(variable, term)| {
                format!("{} {}", ontology.class(variable).iri, ontology.functional(&self.terms, term))
            })
            .collect();
        // Defining A as B and B as A is one suggestion.
        let is_mirror = |other: &Suggestion| matches!((&other.definitions[..], &definitions[..]), (&[(a, as_a)], &[(b, as_b)]) if ontology.term(a) == as_b && ontology.term(b) == as_a);
        if self.found.iter().any(|other| other.text == text || is_mirror(other)) {
            return;
        }
        effects.equivalences.retain(|&pair| pair != self.pair);
        let guesses: Vec<_> = definitions
            .iter()
            .map(|&(variable, term)| (variable, self.terms.atoms(term).collect()))
            .collect();
        let mut score = unifier.scorer.score(&self.terms, self.pair, &guesses, Notes::Kept);
        if self.basis == Basis::OnlyFit {
            score.note_only_fit();
        }
        unifier.scorer.weigh_effects(self.pair, &guesses, &effects, &mut score);
        if guards == Guards::Off {
            score.weaken(UNGUARDED, || "a variable takes the place of a parent or a sibling, enters an unrelated branch, or is far from the pair".into());
        }
        self.found.push(Suggestion { definitions, effects, score, text });
    }

    pub(super) fn verdict(mut self) -> Verdict {
        self.found
            .sort_by(|a, b| b.score.value().total_cmp(&a.score.value()).then_with(|| a.text.cmp(&b.text)));
        let Some(best) = self.found.first() else {
            return if self.interrupted { Verdict::Undecided } else { Verdict::Distinct };
        };
        let ontology = self.unifier.knowledge.ontology;
        let compound = best
            .definitions
            .iter()
            .zip(&best.text)
            .filter(|(definition, _)| self.terms.as_class(definition.1).is_none());
        let suggestions = self
            .found
            .iter()
            .take(SUGGESTIONS)
            .map(|one| describe::solution(ontology, &self.terms, &one.definitions, &one.effects));
        Verdict::Unified(Unified {
            pair: self.pair,
            suggestions: suggestions.collect(),
            score: best.score.value(),
            evidence: best.score.evidence().to_vec(),
            variables: best.definitions.iter().map(|definition| definition.0).collect(),

            equivalences: best.effects.equivalences.clone(),
            twins: match best.definitions[..] {
                [(variable, term)] => {
                    self.terms.as_class(term).map(|other| self.unifier.knowledge.ordered(variable, other))
                }
                _ => None,
            },
            claims: compound.flat_map(|(_, text)| text.splitn(2, ' ').map(String::from)).collect(),
        })
    }
}
