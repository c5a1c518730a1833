//! From a candidate pair to a proposal: its suggestions, ranked by their scores.

use dismatch_el::{ClassId, TermId};

use crate::evidence::feature::Feature;
use crate::evidence::models::score::Score;
use crate::evidence::models::suggestion;
use crate::evidence::{features, reasons};
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::Proposal;
use crate::finding::suggestion::{Suggestion, Suggestions};
use crate::knowledge::verify::FactLimit;
use crate::limits::SUGGESTIONS;
use crate::solve::context::SearchContext;
use crate::solve::pair::attempts::{self, Constraints, Demands, Verified};
use crate::solve::pair::candidate::{Basis, Candidate};
use crate::solve::pair::guards::Guards;

pub(crate) fn solved_and_scored(
    context: &SearchContext<'_>,
    candidate: &Candidate,
    guards: Guards,
    fact_limit: FactLimit,
) -> Result<Proposal, Obstacle> {
    let ontology = context.knowledge.ontology;
    let demands = Demands { guards, constraints: Constraints::Binding, fact_limit };
    let mut verified = attempts::solve(context, candidate, demands)?;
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
    let evidence = reasons::worded(&context.sources, &terms, &best.reasons);
    Ok(Proposal::of_pair(pair, Suggestions { terms, ranked }, best.value(), evidence))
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
    features.overall.extend(features::moved(knowledge, verified.pair, suggestion));
    features.overall.extend(features::collapsed(knowledge, terms, suggestion));
    if verified.guards == Guards::Off {
        features.overall.push(Feature::Unguarded);
    }
    suggestion::score(&features)
}
