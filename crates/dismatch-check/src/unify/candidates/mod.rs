//! Which pairs to solve. Each source is an index; none looks at all pairs.

mod differences;
mod features;
mod listed;
mod lookalikes;
mod slots;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use super::{Basis, Candidate, Guess, Unifier};
use crate::evidence::Notes;

/// No guess below this is solved, even when the user asks for the best few whatever their score.
const LEAST_ESTIMATE: f64 = 0.3;

impl Unifier<'_> {
    /// The candidates by falling estimate, and how many more there are than can be ranked.
    pub(crate) fn candidates(&self, least_score: f64) -> Result<(Vec<Candidate>, usize), Exhausted> {
        let least = least_score.max(LEAST_ESTIMATE);
        let (mut candidates, unranked): (Vec<_>, _) = match (&self.options.pairs, &self.options.variables) {
            (Some(pairs), _) => (
                pairs
                    .iter()
                    .filter(|&&(a, b)| self.is_open(a, b))
                    .map(|&(a, b)| self.by_differences(a, b))
                    .collect(),
                0,
            ),
            (None, Some(variables)) => {
                let (by_structure, indexed) =
                    rayon::join(|| self.slot_candidates(least), || self.pairs_over(variables));
                let (indexed, unranked) = indexed?;
                let by_structure = by_structure
                    .into_iter()
                    .map(|candidate| Candidate { basis: Basis::Request, ..candidate });
                (by_structure.chain(indexed).collect(), unranked)
            }
            (None, None) => {
                let (by_structure, by_names) =
                    rayon::join(|| self.slot_candidates(least), || self.lookalikes(least));
                (by_structure.into_iter().chain(by_names).collect(), 0)
            }
        };
        self.checker.check_time()?;
        let iris = |candidate: &Candidate| {
            (self.knowledge.rank(candidate.pair.0), self.knowledge.rank(candidate.pair.1))
        };
        let variables = |candidate: &Candidate| {
            candidate.guesses.iter().map(|guess| self.knowledge.rank(guess.0)).collect::<Vec<_>>()
        };
        candidates.par_sort_by(|a, b| {
            b.estimate
                .total_cmp(&a.estimate)
                .then_with(|| iris(a).cmp(&iris(b)))
                .then_with(|| variables(a).cmp(&variables(b)))
        });
        let mut seen = rustc_hash::FxHashSet::default();
        candidates.retain(|candidate| seen.insert(candidate.pair));
        Ok((candidates, unranked))
    }

    /// Whether two classes could be a finding: both live, and not equivalent yet.
    fn is_open(&self, a: ClassId, b: ClassId) -> bool {
        let knowledge = self.knowledge;
        knowledge.is_live(a)
            && knowledge.is_live(b)
            && !(knowledge.is_below(a, b) && knowledge.is_below(b, a))
    }

    fn by_guesses(&self, a: ClassId, b: ClassId, guesses: Vec<Guess>, basis: Basis) -> Candidate {
        let pair = self.knowledge.ordered(a, b);
        let mut score = self.scorer.score(self.knowledge.terms, pair, &guesses, Notes::Dropped);
        if basis == Basis::OnlyFit {
            score.note_only_fit();
        }
        Candidate { pair, guesses, basis, estimate: score.value() }
    }

    /// The best reading of a pair: one name defined as another, or every differing variable defined.
    fn by_best_guess(&self, a: ClassId, b: ClassId) -> Candidate {
        let mut guesses = self.guesses(self.knowledge.ordered(a, b));
        if guesses
            .iter()
            .all(|guess| guess.1.len() == 1 && self.knowledge.terms.as_class(guess.1[0]).is_some())
            && guesses.len() <= 2
        {
            // Of two names, the narrower one is the one to define.
            guesses.sort_by_key(|guess| {
                !self.knowledge.reasoner.is_below(self.knowledge.ontology.term(guess.0), guess.1[0])
            });
            guesses.truncate(1);
        }
        let candidate = self.by_guesses(a, b, guesses, Basis::Guesses);
        // Definitions that differ in many places can be made equal in any number of meaningless ways.
        if candidate.guesses.len() > 2 { Candidate { estimate: 0.0, ..candidate } } else { candidate }
    }

    /// As `by_best_guess`, but the solver is to try every choice of variables.
    fn by_differences(&self, a: ClassId, b: ClassId) -> Candidate {
        Candidate { basis: Basis::Request, ..self.by_best_guess(a, b) }
    }
}
