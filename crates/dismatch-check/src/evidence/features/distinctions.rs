//! Signs that the curators know of both classes and mean them to differ.

use dismatch_el::{ClassId, Term};
use dismatch_words::{Contrast, Kinship, Word, Words};

use crate::evidence::feature::Feature;
use crate::evidence::shared::is_citation;
use crate::evidence::sources::Sources;
use crate::evidence::thresholds;
use crate::limits::MOST_NEIGHBOURS;

/// `matched` are the two names that agree best.
pub(super) fn contrast(
    sources: &Sources<'_>,
    [a, b]: [ClassId; 2],
    matched: [&[Word]; 2],
    by_text: Option<f64>,
) -> Option<Feature> {
    let lexicon = sources.lexicon;
    let contrasts = &sources.contrasts;
    let in_names = contrasts
        .between(lexicon.label(a), lexicon.label(b))
        .or_else(|| contrasts.between(matched[0], matched[1]));
    in_names.map(Feature::NamesContrast).or_else(|| {
        by_text.filter(|&share| share > thresholds::ONE_PATTERN)?;
        contrasts
            .opposites(lexicon.text_definition(a), lexicon.text_definition(b))
            .map(Feature::TextsContrast)
    })
}

pub(super) fn convention(sources: &Sources<'_>, classes: [ClassId; 2]) -> Option<Feature> {
    let [a, b] = classes.map(|class| sources.lexicon.label(class));
    let pairs = sources.lexicon.conventions.pairs_like(sources.vocabulary, a, b);
    (pairs >= thresholds::CONVENTION_PAIRS).then_some(Feature::Convention(pairs))
}

pub(super) fn other_references(sources: &Sources<'_>, classes: [ClassId; 2]) -> Option<Feature> {
    let [a, b] = classes.map(|class| &sources.knowledge.ontology.class(class).cross_references);
    fn source(reference: &str) -> Option<&str> {
        reference.rsplit_once(['/', ':']).map(|(source, _)| source).filter(|_| !is_citation(reference))
    }
    let has_source = |one: &str| {
        source(one).is_some() && b.iter().take(MOST_NEIGHBOURS).any(|other| source(other) == source(one))
    };
    let are_apart = a.iter().all(|one| b.binary_search(one).is_err() || is_citation(one));
    (are_apart && a.iter().any(|one| has_source(one))).then_some(Feature::OtherReferences)
}

pub(super) fn separate_entries(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> Option<Feature> {
    sources
        .lexicon
        .rewordings
        .separate_entries(sources.knowledge.ontology, a, b)
        .map(Feature::SeparateEntries)
}

pub(super) fn other_tags(sources: &Sources<'_>, classes: [ClassId; 2]) -> Option<Feature> {
    let [a, b] = classes.map(|class| sources.knowledge.ontology.class(class));
    sources.lexicon.tags.differ(a, b).then_some(Feature::OtherTags)
}

pub(super) fn relation(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> Option<Feature> {
    let knowledge = &sources.knowledge;
    let mentions = |class: ClassId, other: ClassId| {
        let term = knowledge.ontology.term(other);
        let has_filler = |atom| matches!(*knowledge.terms.get(atom), Term::Some(_, filler) if filler == term);
        knowledge.stated_above(class).any(has_filler) || knowledge.ontology.has_filler_beyond_el(class, other)
    };
    if mentions(a, b) || mentions(b, a) {
        return Some(Feature::Related);
    }
    let (sub, sup) = [(a, b), (b, a)].into_iter().find(|&(sub, sup)| knowledge.is_below(sub, sup))?;
    Some(Feature::OneBelowOther { sub, sup })
}

/// For a pair whose variables lie inside its definitions. Labels with little in common say nothing, and neither
/// does a word that only repeats its class's definition, for which the suggestion is judged already, unless a
/// variable makes the class another kind of thing by it.
pub(super) fn of_outer_pair(
    sources: &Sources<'_>,
    classes: [ClassId; 2],
    variables: &[ClassId],
) -> Option<Feature> {
    let vocabulary = sources.vocabulary;
    let contrasts = &sources.contrasts;
    let labels = classes.map(|class| sources.lexicon.label(class));
    let (mut left, mut right) = sources.leftovers(labels[0], labels[1]);
    let is_content = |word: &&Word| !vocabulary.is_preposition(**word) && !vocabulary.is_marker(**word);
    if labels[0].iter().filter(is_content).count() == left.iter().filter(is_content).count() {
        return None;
    }
    for (lone, class) in [(&mut left, classes[0]), (&mut right, classes[1])] {
        let defining = sources.definition_words(class);
        let is_kind = |word: &Word| {
            (sources.lexicon.label(class).last() == Some(word) || contrasts.is_telling(*word))
                && variables.iter().any(|&variable| sources.lexicon.label(variable).contains(word))
        };
        lone.retain(|word| !defining.contains(word) || is_kind(word));
    }
    let is_polar = |&word: &Word| contrasts.is_telling(word) && !vocabulary.is_marker(word);
    let one_sided = || left.iter().chain(&right).copied().find(is_polar).map(Contrast::OneSided);
    let opposites =
        contrasts.opposites(labels[0], labels[1]).filter(|_| labels[0].len().max(labels[1].len()) > 2);
    let contrast = opposites.or_else(one_sided).map(Feature::PairContrast);
    contrast.or_else(|| spelt_out(sources, classes, (left, right), || sources.text_agreement(classes)))
}

/// Looks for a word of only one label that this class's text and axioms use more, or that the other's lack.
pub(super) fn spelt_out(
    sources: &Sources<'_>,
    classes: [ClassId; 2],
    (left, right): (Words, Words),
    by_text: impl FnOnce() -> Option<f64>,
) -> Option<Feature> {
    let lexicon = sources.lexicon;
    let vocabulary = sources.vocabulary;
    let labels = classes.map(|class| lexicon.label(class));
    if left.is_empty() && right.is_empty() || vocabulary.fused(labels[0]) == vocabulary.fused(labels[1]) {
        return None;
    }
    let contexts = classes.map(|class| sources.context_words(class));
    let count = |side: usize, word: Word| {
        let description = lexicon.text_definition(classes[side]).iter().chain(&contexts[side]);
        let stem = vocabulary.stem(word);
        let same_stem = description.filter(|&&other| vocabulary.stem(other) == stem);
        same_stem.filter(|&&other| vocabulary.kinship(word, other) >= Kinship::Stem).count()
    };
    let is_spelt_out = |&(own, word): &(usize, Word)| {
        let [mine, others] = [own, 1 - own].map(|side| count(side, word));
        let is_described = !lexicon.text_definition(classes[1 - own]).is_empty();
        !vocabulary.is_preposition(word) && (mine > others || is_described && others == 0)
    };
    let mut lone = left.into_iter().map(|word| (0, word)).chain(right.into_iter().map(|word| (1, word)));
    lone.find(is_spelt_out).map(|(_, word)| Feature::SpeltOut(word)).or_else(|| templated(by_text()))
}

/// One text for labels that follow one pattern is a copy that was not adapted, or a text for the whole family.
pub(super) fn copied(
    sources: &Sources<'_>,
    classes: [ClassId; 2],
    (left, right): (Words, Words),
) -> Option<Feature> {
    let text = sources.lexicon.text_definition(classes[0]);
    // A word that a large part of the ontology has, as "insect" in one of insects, makes no pattern.
    let is_common = |word: &&Word| !left.contains(word) && !sources.vocabulary.is_ubiquitous(**word);
    let common = sources.lexicon.label(classes[0]).iter().filter(is_common).count();
    let mut lone = left.iter().chain(&right);
    let is_pattern = common > 1 || left.is_empty() || right.is_empty();
    lone.find(|word| common > 0 && (is_pattern || text.contains(word))).map(|&word| Feature::Copied(word))
}

pub(super) fn templated(by_text: Option<f64>) -> Option<Feature> {
    by_text.filter(|share| (thresholds::ONE_PATTERN..1.0).contains(share)).map(|_| Feature::Templated)
}
