//! From verified suggestions to a scored pair.

use dismatch_el::{ClassId, TermId};

use super::candidates::Basis;
use super::context::SearchContext;
use super::guards::Guards;
use super::solve::Verified;
use crate::evidence::feature::Feature;
use crate::evidence::features;
use crate::evidence::model::{self, Reason, Score};
use crate::finding::report::Evidence;
use crate::finding::suggestion::{Pair, Suggestion, Suggestions};
use crate::limits::SUGGESTIONS;

/// A pair with its suggestions. The score and the reasons are those of the best.
pub(crate) struct Scored {
    pub(crate) pair: Pair,
    pub(crate) suggestions: Suggestions,
    pub(crate) score: f64,
    pub(crate) reasons: Vec<Reason>,
    /// What points to the definitions, where they are likely ones.
    pub(crate) clues: Vec<Evidence>,
}

impl Scored {
    pub(crate) fn best(&self) -> &Suggestion {
        &self.suggestions.ranked[0]
    }

    /// Takes in the same pair as its likely definitions explain it. If those are good enough they come first, as an
    /// expression tells a curator more than "this name is that name".
    pub(super) fn absorb(&mut self, mut other: Self, least_score: f64) {
        if other.score > self.score || other.score >= least_score && self.joined_names().is_some() {
            std::mem::swap(self, &mut other);
            self.score = self.score.max(other.score);
            self.reasons
                .extend(other.reasons.iter().filter(|reason| reason.1 && other.joined_names().is_some()));
            let mut alternative = other.best().clone();
            let Suggestions { terms, ranked } = &mut self.suggestions;
            alternative
                .definitions
                .iter_mut()
                .for_each(|one| one.1 = terms.copy(&other.suggestions.terms, one.1));
            if ranked.iter().all(|known| known.definitions != alternative.definitions) {
                ranked.push(alternative);
            }
        }
    }

    /// The two classes that it makes one, if it only defines one name as another.
    pub(crate) fn joined_names(&self) -> Option<(ClassId, ClassId)> {
        let &[(variable, term)] = &self.best().definitions[..] else { return None };
        self.suggestions.terms.as_class(term).map(|other| (variable, other))
    }
}

/// Best first. Between equal scores the earlier IRIs win, so that a newer class does not take a finding over.
pub(super) fn sort(context: &SearchContext<'_>, scored: &mut [Scored]) {
    let iris =
        |scored: &Scored| (context.knowledge.rank(scored.pair.0), context.knowledge.rank(scored.pair.1));
    scored.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| iris(a).cmp(&iris(b))));
}

pub(super) fn score(context: &SearchContext<'_>, mut verified: Verified) -> Scored {
    let ontology = context.knowledge.ontology;
    let suggestions = std::mem::take(&mut verified.suggestions);
    let mut scored: Vec<_> =
        suggestions.into_iter().map(|one| (score_one(context, &verified, &one), one)).collect();
    let Verified { pair, terms, .. } = verified;
    let text = |suggestion: &Suggestion| {
        let each = |&(variable, term): &(ClassId, TermId)| {
            (&ontology.class(variable).iri, ontology.functional(&terms, term))
        };
        suggestion.definitions.iter().map(each).collect::<Vec<_>>()
    };
    scored.sort_by(|a, b| b.0.value().total_cmp(&a.0.value()).then_with(|| text(&a.1).cmp(&text(&b.1))));
    let (scores, ranked): (Vec<_>, _) = scored.into_iter().take(SUGGESTIONS).unzip();
    let best = scores.into_iter().next().unwrap_or_default();
    Scored {
        pair,
        suggestions: Suggestions { terms, ranked },
        score: best.value(),
        reasons: best.reasons,
        clues: Vec::new(),
    }
}

fn score_one(context: &SearchContext<'_>, verified: &Verified, suggestion: &Suggestion) -> Score {
    let knowledge = &context.knowledge;
    let terms = &verified.terms;
    let guesses = suggestion
        .definitions
        .iter()
        .map(|&(variable, term)| (variable, knowledge.ontology.conjuncts(terms, term)));
    let mut features =
        features::observe(&context.sources, terms, verified.pair, &guesses.collect::<Vec<_>>());
    if verified.basis == Basis::OnlyFit {
        features.overall.push(Feature::OnlyFit);
    }
    features.overall.push(features::moved(knowledge, verified.pair, suggestion));
    features.overall.extend(features::collapsed(knowledge, terms, suggestion));
    if verified.guards == Guards::Off {
        features.overall.push(Feature::Unguarded);
    }
    model::score(&features)
}
