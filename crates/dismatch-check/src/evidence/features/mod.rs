//! Observing features, one a function. None of them weighs anything.

mod distinctions;
mod explanation;
pub(crate) mod kinds;
mod likeness;

use dismatch_el::{ClassId, TermId, Terms};
use rustc_hash::FxHashSet;

pub(crate) use self::explanation::conjuncts;
pub(crate) use self::likeness::observe as of_two_classes;
use super::feature::{Feature, Features, Naming, OfPair, Reading};
use super::sources::Sources;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::knowledge::Knowledge;

/// A variable, and the conjuncts that it would be defined by.
pub(crate) type Guess = (ClassId, Vec<TermId>);

/// What can be observed of definitions before they are verified.
pub(crate) fn observe(sources: &Sources<'_>, terms: &Terms, (a, b): Pair, guesses: &[Guess]) -> Features {
    let mut features = observe_with(likeness::observe, explanation::observe, sources, terms, (a, b), guesses);
    if let Some(pair) = &mut features.pair {
        pair.distinction = distinctions::of_outer_pair(
            sources,
            [a, b],
            &Vec::from_iter(guesses.iter().map(|guess| guess.0)),
        );
    }
    features
}

/// What shows whether two classes with a synonym in common are one. That a class could be folded into its parent
/// says nothing about that.
pub(crate) fn of_namesakes(sources: &Sources<'_>, a: ClassId, b: ClassId) -> Features {
    let mut features = likeness::observe(sources, a, b);
    features.retain(|feature| !matches!(feature, Feature::OnlySubclassOf(_) | Feature::AddsWords));
    Features { definitions: vec![Reading::AsName(features)], pair: None, overall: Vec::new() }
}

/// A request is another person's wording. So where a synonym is the likest name, only that can contrast with it.
pub(crate) fn of_request(sources: &Sources<'_>, request: ClassId, class: ClassId) -> Vec<Feature> {
    let mut features = likeness::observe(sources, request, class);
    let words = |(class, naming)| {
        let Naming::Written(at) = naming else { return None };
        sources.lexicon.names(class).find(|name| name.position == Some(at)).map(|name| name.words)
    };
    if let Some(&Feature::NamesAgree { names: [one, other], .. }) = features.first()
        && let (Some(one), Some(other)) = (words(one), words(other))
    {
        features.retain(|feature| !matches!(feature, Feature::NamesContrast(_)));
        features.extend(sources.contrasts.between(one, other).map(Feature::NamesContrast));
    }
    features
}

/// Features that are quicker to observe. If they score too low to be reported unasked, so do the true ones.
pub(crate) fn at_best(sources: &Sources<'_>, terms: &Terms, pair: Pair, guesses: &[Guess]) -> Features {
    observe_with(likeness::at_best, explanation::at_best, sources, terms, pair, guesses)
}

fn observe_with(
    likeness: fn(&Sources<'_>, ClassId, ClassId) -> Vec<Feature>,
    explanation: fn(&Sources<'_>, &Terms, ClassId, &[TermId]) -> Vec<Feature>,
    sources: &Sources<'_>,
    terms: &Terms,
    (a, b): Pair,
    guesses: &[Guess],
) -> Features {
    let read = |(variable, atoms): &Guess| match atoms[..] {
        [only] => terms.as_class(only).map(|other| Reading::AsName(likeness(sources, *variable, other))),
        _ => None,
    };
    let definitions = guesses.iter().map(|guess| {
        read(guess).unwrap_or_else(|| Reading::AsExpression(explanation(sources, terms, guess.0, &guess.1)))
    });
    let is_inside = !guesses.is_empty() && guesses.iter().all(|guess| guess.0 != a && guess.0 != b);
    let pair = is_inside.then(|| OfPair { likeness: likeness(sources, a, b), distinction: None });
    Features { definitions: definitions.collect(), pair, overall: Vec::new() }
}

/// A definition that was meant all along pulls in few classes that were not there before.
pub(crate) fn moved(knowledge: &Knowledge<'_>, pair: Pair, suggestion: &Suggestion) -> Option<Feature> {
    let concerned = || suggestion.definitions.iter().map(|definition| definition.0).chain([pair.0, pair.1]);
    let moves = |&&(sub, sup): &&(ClassId, ClassId)| {
        concerned().any(|class| class == sup) && !concerned().any(|above| knowledge.is_below(sub, above))
    };
    let moved = suggestion.effects.subsumptions.iter().filter(moves).map(|subsumption| subsumption.0);
    let count = moved.collect::<FxHashSet<_>>().len();
    // The subclasses of the two get each other's ancestors. That is no fault, but to say that nothing moves would mislead.
    let others_gain =
        suggestion.effects.subsumptions.iter().any(|&(sub, _)| concerned().all(|class| class != sub));
    (count > 0 || !others_gain).then_some(Feature::Moved(count))
}

/// An expression that was meant all along leaves the distinctions that curators have drawn.
pub(crate) fn collapsed(
    knowledge: &Knowledge<'_>,
    terms: &Terms,
    suggestion: &Suggestion,
) -> Option<Feature> {
    suggestion.definitions.iter().find(|definition| terms.as_class(definition.1).is_none())?;
    let both_ways = suggestion.effects.equivalences.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let nested = both_ways.filter(|&(sub, sup)| knowledge.is_below(sub, sup));
    let (sub, sup) = nested.min_by_key(|&(sub, sup)| (knowledge.rank(sub), knowledge.rank(sup)))?;
    Some(Feature::Collapses { sub, sup })
}
