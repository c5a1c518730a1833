//! Pairs of classes with one definition, where that of one or both is only likely.
//!
//! Ranking the definitions of every class would take longer than the rest of a check. So only those classes are
//! ranked whose words, at a glance, have the genus and filler of another class.

use dismatch_el::{ClassId, Statement};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::evidence::models::definition::{DefinitionModel, LEAST_LIKELY};
use crate::evidence::models::suggestion;
use crate::evidence::patterns::Patterns;
use crate::evidence::{features, reasons};
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::Proposal;
use crate::finding::suggestion::Suggestions;
use crate::knowledge::verify::FactLimit;
use crate::limits::MOST_SHARING;
use crate::options::CheckOptions;
use crate::search::define::likely::{Likely, likely};
use crate::search::define::ranking::Ranker;
use crate::search::define::screen::{Hint, WordScreen};
use crate::solve::context::SearchContext;
use crate::solve::definition::AllowedBelow;
use crate::solve::solver::Solver;

#[derive(Default)]
pub(super) struct Found {
    pub(super) proposals: Vec<Proposal>,
    /// The classes for which a budget ran out.
    pub(super) undecided: Vec<ClassId>,
}

pub(super) fn find(context: &SearchContext<'_>) -> Found {
    let knowledge = &context.knowledge;
    let mut found = Found::default();
    if context.options.pairs.is_some() {
        return found;
    }
    let mut classes = knowledge.live_classes();
    classes.retain(|&class| {
        knowledge.is_undefined(class) && context.variables.has(class) && context.options.is_in_focus([class])
    });
    if classes.is_empty() || context.patterns().is_empty() {
        return found;
    }
    let patterns = context.patterns();
    // Ranking would wait for the habits, which a search for a few classes seldom needs.
    let habits = || context.options.focus.is_none().then(|| patterns.habits(knowledge, context.branches));
    let (_, classes) = rayon::join(habits, || colliding(context, patterns, classes));
    // A pair scores no more than its definitions do.
    let least_score =
        if context.options.wants_only_the_likely() { CheckOptions::DEFAULT_MIN_SCORE } else { LEAST_LIKELY };
    let ranker = Ranker::new(context, DefinitionModel::AnyClass, AllowedBelow::Duplicates, least_score);
    let results = classes.par_iter().map(|&class| {
        knowledge.check_time().map_err(|_| Obstacle::Budget)?;
        likely(&ranker, class)
    });
    let results: Vec<_> = results.collect();
    let mut first_with_instance = FxHashMap::default();
    for (&class, result) in classes.iter().zip(&results) {
        match result {
            Ok(one) => {
                if let Some(other) = defined_equivalent(context, one) {
                    found.proposals.push(proposal(context, &[one], other, one.suggestions.clone()));
                    continue;
                }
                let first: &Likely = first_with_instance.entry(one.instance).or_insert(one);
                if first.class != class {
                    found.proposals.extend(both_defined(context, first, one));
                }
            }
            Err(Obstacle::Budget) => found.undecided.push(class),
            Err(_) => {}
        }
    }
    found
}

/// Makes one proposal of two for the same pair, of which `new` rests on likely definitions. If those are good enough
/// they come first, as an expression tells a curator more than "this name is that name".
pub(super) fn absorb(known: &mut Proposal, new: Proposal, least_score: f64) {
    let is_by_names = known.joined_names().is_some();
    let comes_first = new.score > known.score || new.score >= least_score && is_by_names;
    if !comes_first {
        return;
    }
    let earlier = std::mem::replace(known, new);
    known.score = known.score.max(earlier.score);
    let mut alternative = earlier.best().clone();
    alternative.definitions = earlier.suggestions.best_in(&mut known.suggestions.terms);
    if known.suggestions.ranked.iter().all(|other| other.definitions != alternative.definitions) {
        known.suggestions.ranked.push(alternative);
    }
    if is_by_names {
        known.evidence.extend(earlier.evidence.into_iter().filter(|reason| reason.supports));
    }
}

/// The defined class, if any, that the likely definition would make the class equivalent to.
fn defined_equivalent(context: &SearchContext<'_>, likely: &Likely) -> Option<ClassId> {
    let knowledge = &context.knowledge;
    let partners = likely.suggestions.ranked[0].effects.equivalents_of(likely.class).into_iter();
    partners.filter(|&other| !knowledge.is_undefined(other)).min_by_key(|&other| knowledge.rank(other))
}

fn both_defined(context: &SearchContext<'_>, first: &Likely, second: &Likely) -> Option<Proposal> {
    let ontology = context.knowledge.ontology;
    let mut terms = first.suggestions.terms.clone();
    let mut definitions = first.suggestions.ranked[0].definitions.clone();
    definitions.extend(second.suggestions.best_in(&mut terms));
    let goal = Statement::equivalent(ontology.term(first.class), ontology.term(second.class));
    let solver = Solver::new(context, |constraint| constraint.holds_now, FactLimit::Modest);
    let ranked = vec![solver.confirm(&terms, definitions, Some(&goal)).ok()?];
    Some(proposal(context, &[first, second], second.class, Suggestions { terms, ranked }))
}

fn proposal(
    context: &SearchContext<'_>,
    likely: &[&Likely],
    other: ClassId,
    mut suggestions: Suggestions,
) -> Proposal {
    let pair = context.knowledge.ordered(likely[0].class, other);
    suggestions.ranked.retain(|suggestion| suggestion.effects.equivalences.contains(&pair));
    for suggestion in &mut suggestions.ranked {
        suggestion.effects.equivalences.retain(|&one| one != pair);
    }
    let chance = likely.iter().map(|one| one.score).fold(1.0, f64::min);
    let score = suggestion::by_likely_definitions(
        chance,
        &features::of_two_classes(&context.sources, pair.0, pair.1),
    );
    let mut evidence: Vec<_> = likely.iter().flat_map(|one| one.reasons.iter().cloned()).collect();
    evidence.extend(reasons::worded(&context.sources, &suggestions.terms, &score.reasons));
    Proposal::of_pair(pair, suggestions, score.value(), evidence)
}

/// Those of the classes that look as if they had another's definition.
fn colliding(context: &SearchContext<'_>, patterns: &Patterns, mut classes: Vec<ClassId>) -> Vec<ClassId> {
    let screen = WordScreen { sources: &context.sources, patterns };
    let hinted = classes
        .par_iter()
        .flat_map_iter(|&class| screen.hints(class).into_iter().map(move |hint| (hint, class)));
    let mut all: Vec<_> = hinted.collect();
    all.extend(patterns.models().map(|(class, one)| (((one.genus, one.fillers.0), Some(one.shape)), class)));
    all.sort_unstable();
    all.dedup();
    let mut found = Vec::new();
    for group in
        all.chunk_by(|a, b| a.0.0 == b.0.0).filter(|group| group.len() <= MOST_SHARING * MOST_SHARING)
    {
        let collide = |a: &(Hint, ClassId), b: &(Hint, ClassId)| {
            a.1 != b.1 && a.0.1.zip(b.0.1).is_none_or(|(a, b)| a == b)
        };
        found.extend(
            group.iter().filter(|one| group.iter().any(|other| collide(one, other))).map(|one| one.1),
        );
    }
    found.sort_unstable();
    classes.retain(|class| found.binary_search(class).is_ok());
    classes
}
