//! Pairs of classes with one definition, where that of one or both is only likely.
//!
//! Ranking the definitions of every class would take longer than the rest of a check. So only those classes are
//! ranked whose words, at a glance, have the genus and filler of another class.

use dismatch_el::{ClassId, Statement};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::likely::{Likely, likely};
use super::problem::AllowedBelow;
use super::ranking::Ranker;
use super::screen::{Hint, WordScreen};
use crate::evidence::patterns::Patterns;
use crate::evidence::{features, model, odds};
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Suggestion, Suggestions};
use crate::knowledge::verify::{FactLimit, verify};
use crate::limits::MOST_SHARING;
use crate::search::context::SearchContext;
use crate::search::score::Scored;

/// The pairs, and for how many classes a budget ran out.
pub(crate) fn find(context: &SearchContext<'_>) -> (Vec<Scored>, usize) {
    let knowledge = &context.knowledge;
    let mut classes = context.knowledge.live_classes();
    classes.retain(|&class| {
        knowledge.is_undefined(class) && context.variables.has(class) && context.options.is_in_focus([class])
    });
    if classes.is_empty() || context.patterns().is_empty() {
        return (Vec::new(), 0);
    }
    let patterns = context.patterns();
    // Ranking would wait for the habits, which a search for a few classes seldom needs.
    let habits = || context.options.focus.is_none().then(|| patterns.habits(knowledge, context.branches));
    let (_, classes) = rayon::join(habits, || colliding(context, patterns, classes));
    let least_odds = odds::least_for(odds::LEAST_LIKELY, false);
    let ranker = Ranker {
        context,
        patterns,
        loose: None,
        is_asked: false,
        allowed_below: AllowedBelow::Duplicates,
        least_odds,
    };
    let each = classes.par_iter().map(|&class| {
        knowledge.check_time().map_err(|_| Obstacle::Budget)?;
        likely(&ranker, class, odds::LEAST_LIKELY)
    });
    let results: Vec<_> = each.collect();
    let undecided = results.iter().filter(|result| matches!(result, Err(Obstacle::Budget))).count();
    let found: Vec<_> = results.into_iter().flatten().flatten().collect();
    let mut firsts = FxHashMap::default();
    let mut pairs = Vec::new();
    for one in &found {
        let equivalences = one.suggestions.ranked[0].effects.equivalences.iter();
        let partners = equivalences
            .filter_map(|&(a, b)| (a == one.class).then_some(b).or((b == one.class).then_some(a)));
        match partners
            .filter(|&other| !knowledge.is_undefined(other))
            .min_by_key(|&other| knowledge.rank(other))
        {
            Some(other) => pairs.push(scored(context, &[one], other, one.suggestions.clone())),
            None => {
                let first: &Likely = firsts.entry(one.instance).or_insert(one);
                if first.class != one.class {
                    pairs.extend(both_defined(context, first, one));
                }
            }
        }
    }
    (pairs, undecided)
}

fn both_defined(context: &SearchContext<'_>, first: &Likely, second: &Likely) -> Option<Scored> {
    let knowledge = &context.knowledge;
    let mut terms = first.suggestions.terms.clone();
    let copied = terms.copy(&second.suggestions.terms, second.suggestions.ranked[0].definitions[0].1);
    let definitions = vec![first.suggestions.ranked[0].definitions[0], (second.class, copied)];
    let goal =
        Statement::equivalent(knowledge.ontology.term(first.class), knowledge.ontology.term(second.class));
    let effects = verify(
        knowledge,
        &terms,
        &definitions,
        &[context.holding(), vec![&goal]].concat(),
        FactLimit::Modest,
    )
    .ok()?
    .ok()?;
    let ranked = vec![Suggestion { definitions, effects }];
    Some(scored(context, &[first, second], second.class, Suggestions { terms, ranked }))
}

fn scored(
    context: &SearchContext<'_>,
    likely: &[&Likely],
    other: ClassId,
    mut suggestions: Suggestions,
) -> Scored {
    let pair = context.knowledge.ordered(likely[0].class, other);
    suggestions.ranked.retain(|suggestion| suggestion.effects.equivalences.contains(&pair));
    suggestions
        .ranked
        .iter_mut()
        .for_each(|suggestion| suggestion.effects.equivalences.retain(|&one| one != pair));
    let chance = likely.iter().map(|one| one.score).fold(1.0, f64::min);
    let score =
        model::by_likely_definitions(chance, &features::of_two_classes(&context.sources, pair.0, pair.1));
    let clues = likely.iter().flat_map(|one| one.reasons.iter().cloned()).collect();
    Scored { pair, suggestions, score: score.value(), reasons: score.reasons, clues }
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
