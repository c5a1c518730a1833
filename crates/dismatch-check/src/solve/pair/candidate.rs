//! A pair that is worth solving, and the score that it may get.

use dismatch_el::ClassId;

use super::differences;
use crate::evidence::feature::{Feature, Features};
use crate::evidence::features::{self, Guess};
use crate::evidence::models::suggestion;
use crate::finding::suggestion::Pair;
use crate::options::CheckOptions;
use crate::solve::context::SearchContext;

pub(crate) struct Candidate {
    pub(crate) pair: Pair,
    /// What the variables would have to mean, by the look of the pair.
    pub(crate) guesses: Vec<Guess>,
    pub(crate) basis: Basis,
    /// The score that the guessed definitions would get if they changed nothing else.
    pub(crate) estimate: f64,
}

/// How a candidate came up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// Through its guesses, whose variables are the only ones to try.
    Guesses,
    /// The same, and the variable is the only class that could stand for the expression.
    OnlyFit,
    /// The user asked for it, so every choice of variables is tried.
    Request,
}

impl Candidate {
    pub(crate) fn guessed(
        context: &SearchContext<'_>,
        a: ClassId,
        b: ClassId,
        guesses: Vec<Guess>,
        basis: Basis,
    ) -> Self {
        let pair = context.knowledge.ordered(a, b);
        let sources = &context.sources;
        let terms = context.knowledge.terms;
        let score = |mut features: Features| {
            if basis == Basis::OnlyFit {
                features.overall.push(Feature::OnlyFit);
            }
            suggestion::score(&features).value()
        };
        let is_hopeless = !context.options.is_in_focus(guesses.iter().map(|guess| guess.0).chain([a, b]))
            || context.options.wants_only_the_likely()
                && !context.knowledge.ontology.has_others()
                && score(features::at_best(sources, terms, pair, &guesses)) < CheckOptions::DEFAULT_MIN_SCORE;
        let estimate =
            if is_hopeless { 0.0 } else { score(features::observe(sources, terms, pair, &guesses)) };
        Self { pair, guesses, basis, estimate }
    }

    /// The best reading of a pair: one name defined as another, or every differing variable defined.
    pub(crate) fn by_differences(context: &SearchContext<'_>, a: ClassId, b: ClassId, basis: Basis) -> Self {
        let knowledge = &context.knowledge;
        let pair = knowledge.ordered(a, b);
        let mut guesses = differences::guesses(context, pair);
        // Definitions that differ in many places can be made equal in any number of meaningless ways.
        if guesses.len() > 2 {
            return Self { pair, guesses, basis, estimate: 0.0 };
        }
        if guesses
            .iter()
            .all(|guess| matches!(guess.1[..], [only] if knowledge.terms.as_class(only).is_some()))
        {
            // Of two names, the narrower one is the one to define.
            guesses.sort_by_key(|guess| {
                !knowledge.reasoner.is_below(knowledge.ontology.term(guess.0), guess.1[0])
            });
            guesses.truncate(1);
        }
        Self::guessed(context, a, b, guesses, basis)
    }

    /// Keeps a guessed candidate that is likely enough, still open and not circular.
    pub(crate) fn if_plausible(self, context: &SearchContext<'_>, least: f64) -> Option<Self> {
        let is_circular =
            |guess: &Guess| context.knowledge.terms.classes_in(guess.1.iter().copied()).contains(&guess.0);
        (self.estimate >= least
            && context.is_open(self.pair.0, self.pair.1)
            && !self.guesses.iter().any(is_circular))
        .then_some(self)
    }
}
