//! How much two named classes look like one: by names, text definitions and place in the hierarchy.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{Sketch, Word, Words};
use smallvec::SmallVec;

use super::distinctions;
use crate::evidence::feature::{Feature, Naming};
use crate::evidence::sources::Sources;
use crate::evidence::{models, thresholds};
use crate::knowledge::neighbours::Direction;
use crate::limits::MOST_NEIGHBOURS;

/// The best match between a name of one class and a name of the other.
struct Match<'a> {
    share: f64,
    words: [&'a [Word]; 2],
    namings: [Naming; 2],
}

pub(crate) fn observe(sources: &Sources<'_>, a: ClassId, b: ClassId) -> Vec<Feature> {
    let classes = <[ClassId; 2]>::from(sources.knowledge.ordered(a, b));
    let implied = classes.map(|class| sources.implied_name(class));
    let labels = classes.map(|class| sources.lexicon.label(class));
    let lone_words = sources.leftovers(labels[0], labels[1]);
    let best = best_match(sources, classes, &implied, 0.0);
    // An id in place of a label says nothing either way.
    let is_unlabelled = labels.iter().any(|label| label.is_empty());
    let by_label = if is_unlabelled || best.words == labels {
        best.share
    } else {
        sources.similarity(labels[0], labels[1])
    };
    let by_text = sources.text_agreement(classes);
    let mut features = Vec::with_capacity(8);
    features.push(Feature::NamesAgree {
        names: [0, 1].map(|side| (classes[side], best.namings[side])),
        share: best.share,
    });
    features.push(Feature::LabelsAgree(by_label));
    features.extend(labels_in_context(sources, classes, &lone_words, by_label));
    features.extend(by_text.map(Feature::TextsAgree));
    features.extend(rewordings(sources, classes));
    match shared_parent(sources, classes) {
        Some(feature) => features.push(feature),
        // Only the model for reworded names weighs this.
        None if rewordings(sources, classes).next().is_some() => {
            features.extend(nearby_parent(sources, classes))
        }
        None => {}
    }
    features.extend(
        sources.lexicon.shared.reference(a, b).map(|(class, at)| Feature::SharedReference(class, at)),
    );
    features.extend(
        [Direction::Up, Direction::Down].into_iter().filter_map(|way| neighbours(sources, classes, way)),
    );
    features.extend(distinctions::contrast(sources, classes, best.words, by_text));
    features.extend(distinctions::convention(sources, classes));
    let loose = sources.vocabulary.loose_substitution(best.words[0], best.words[1]);
    features.extend(loose.map(|(a, b)| Feature::LooselyAlike(a, b)));
    let is_alias = best.words[0] == labels[1] || best.words[1] == labels[0];
    // An inexact synonym is often just the label with a word less or more.
    let is_reworded = !lone_words.0.is_empty() && !lone_words.1.is_empty();
    let in_wording = if is_alias && best.share > thresholds::RELATED_SYNONYM {
        None
    } else if is_alias && is_reworded {
        distinctions::templated(by_text)
    } else if by_text == Some(1.0) {
        distinctions::copied(sources, classes, lone_words)
    } else {
        distinctions::spelt_out(sources, classes, lone_words, || by_text)
    };
    features.extend(in_wording);
    features.extend(distinctions::other_references(sources, classes));
    features.extend(distinctions::separate_entries(sources, classes));
    features.extend(distinctions::other_tags(sources, classes));
    let relation = distinctions::relation(sources, classes);
    features.extend(relation);
    if let Some(Feature::OneBelowOther { sub, sup }) = relation {
        features.extend(needless_step(sources, sub, sup));
    }
    features
}

/// Features that score no less than those of [`observe`], as far as they are quick to tell.
pub(super) fn at_best(sources: &Sources<'_>, a: ClassId, b: ClassId) -> Vec<Feature> {
    let classes = <[ClassId; 2]>::from(sources.knowledge.ordered(a, b));
    if rewordings(sources, classes).next().is_some() {
        return observe(sources, a, b);
    }
    let lexicon = sources.lexicon;
    let labels = classes.map(|class| lexicon.label(class));
    let [text, other_text] = classes.map(|class| lexicon.text_definition(class));
    // Nothing makes up for a contrast, so the rest is then taken at its best.
    let contrast = sources.contrasts.between(labels[0], labels[1]).map(Feature::NamesContrast);
    let by_label = if contrast.is_some() || labels.iter().any(|label| label.is_empty()) {
        1.0
    } else {
        sources.similarity(labels[0], labels[1])
    };
    let mut features = Vec::with_capacity(8);
    features.extend([Feature::LabelsAgree(by_label), Feature::SharedParent]);
    features.push(Feature::TextsAgree(if text == other_text {
        1.0
    } else {
        thresholds::CREDITS.reworded_text
    }));
    features.extend(lexicon.shared.reference(a, b).map(|(class, at)| Feature::SharedReference(class, at)));
    features.extend(contrast.or_else(|| distinctions::relation(sources, classes)));
    features.push(Feature::NamesAgree { names: classes.map(|class| (class, Naming::ShortName)), share: 1.0 });
    // Comparing all names is the slow part, and is needless where the rest has settled the matter.
    if models::likeness::could_be_alike(&features) {
        let implied = classes.map(|class| sources.implied_name(class));
        let share = best_match(sources, classes, &implied, thresholds::UNLIKE_NAMES).share;
        features.pop();
        features.push(Feature::NamesAgree { names: classes.map(|class| (class, Naming::ShortName)), share });
        let lone_words = sources.leftovers(labels[0], labels[1]);
        features.extend(labels_in_context(sources, classes, &lone_words, by_label));
    }
    features
}

/// What makes curators fold a class into the one above it.
fn needless_step(sources: &Sources<'_>, sub: ClassId, sup: ClassId) -> SmallVec<[Feature; 2]> {
    let mut features = SmallVec::new();
    if sources.knowledge.descendants(sup) == sources.knowledge.descendants(sub) + 1 {
        features.push(Feature::OnlySubclassOf(sup));
    }
    let [narrow, wide] = [sub, sup].map(|class| sources.lexicon.label(class));
    if !wide.is_empty() && wide.len() < narrow.len() && wide.iter().all(|word| narrow.contains(word)) {
        features.push(Feature::AddsWords);
    }
    features
}

fn rewordings(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> impl Iterator<Item = Feature> {
    let rewordings = &sources.lexicon.rewordings;
    rewordings.loan(a, b).map(Feature::Lent).into_iter().chain(rewordings.own(a, b).map(Feature::Reworded))
}

/// The share of their neighbours that the other has too, or has a namesake of.
fn neighbours(sources: &Sources<'_>, classes: [ClassId; 2], direction: Direction) -> Option<Feature> {
    let [a, b] = classes.map(|class| sources.neighbours.of(class, direction));
    let is_same = |one: ClassId, other: ClassId| {
        one == other
            || !sources.lexicon.label(one).is_empty()
                && sources.lexicon.label(one) == sources.lexicon.label(other)
    };
    let is_small = a.len().max(b.len()) <= MOST_NEIGHBOURS;
    let matched = |own: &[ClassId], others: &[ClassId]| {
        own.iter().filter(|&&one| is_small && others.iter().any(|&other| is_same(one, other))).count()
    };
    let count = matched(a, b) + matched(b, a);
    (count > 0).then(|| Feature::NeighboursMatch(direction, count as f64 / (a.len() + b.len()) as f64))
}

fn shared_parent(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> Option<Feature> {
    let above = |class| sources.knowledge.stated_above(class);
    above(a).any(|parent| above(b).any(|other| other == parent)).then_some(Feature::SharedParent)
}

fn nearby_parent(sources: &Sources<'_>, [a, b]: [ClassId; 2]) -> Option<Feature> {
    let knowledge = &sources.knowledge;
    let has_parent_above = |class, other| {
        let mut parents = knowledge.parent_atoms(class).filter_map(|atom| knowledge.terms.as_class(atom));
        parents.any(|parent| knowledge.is_below(other, parent))
    };
    let are_nested = knowledge.is_below(a, b) || knowledge.is_below(b, a);
    (!are_nested && (has_parent_above(a, b) || has_parent_above(b, a))).then_some(Feature::NearbyParent)
}

/// A name, ready to be compared.
struct Weighed<'s> {
    /// What a match through it counts for.
    worth: f64,
    is_abbreviation: bool,
    sketch: Sketch<'s>,
    naming: Naming,
}

fn names<'s>(
    sources: &'s Sources<'_>,
    classes: [ClassId; 2],
    implied: &'s [Vec<Word>; 2],
) -> [SmallVec<[Weighed<'s>; 8]>; 2] {
    let vocabulary = sources.vocabulary;
    [0, 1].map(|side| {
        let written = sources.lexicon.names(classes[side]).map(|name| {
            let worth = match name.kind {
                NameKind::Label | NameKind::ExactSynonym => 1.0,
                NameKind::RelatedSynonym => thresholds::RELATED_SYNONYM,
                _ => thresholds::BROAD_OR_NARROW_SYNONYM,
            };
            let is_short = |word| {
                vocabulary.text(word).len() <= thresholds::ABBREVIATION_LETTERS || vocabulary.is_marker(word)
            };
            let is_abbreviation = name.position > Some(0) && matches!(name.words, &[only] if is_short(only));
            Weighed {
                worth,
                is_abbreviation,
                sketch: Sketch::new(vocabulary, name.words),
                naming: name.position.map_or(Naming::ShortName, Naming::Written),
            }
        });
        // Two definitions with the same words differ in their logic, which is no sign of sameness.
        let implied = Some(&implied[side][..]).filter(|_| implied[1 - side].is_empty());
        written
            .chain(implied.map(|words| Weighed {
                worth: thresholds::IMPLIED_NAME,
                is_abbreviation: false,
                sketch: Sketch::new(vocabulary, words),
                naming: Naming::Implied,
            }))
            .collect()
    })
}

/// Matches with no more than the `least` share are not looked for.
fn best_match<'s>(
    sources: &'s Sources<'_>,
    classes: [ClassId; 2],
    implied: &'s [Vec<Word>; 2],
    least: f64,
) -> Match<'s> {
    let mut best = Match { share: least, words: [&[]; 2], namings: [Naming::ShortName; 2] };
    let [firsts, seconds] = names(sources, classes, implied);
    for (first, second) in firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second))) {
        let worth = first.worth
            * second.worth
            * if first.is_abbreviation || second.is_abbreviation { thresholds::ABBREVIATION } else { 1.0 };
        if worth > best.share
            && worth * first.sketch.most_similarity(sources.vocabulary, &thresholds::CREDITS, &second.sketch)
                > best.share
        {
            let words = [first.sketch.words, second.sketch.words];
            let namings = [first.naming, second.naming];
            let share = worth * sources.similarity(words[0], words[1]);
            if share > best.share {
                best = Match { share, words, namings };
            }
        }
    }
    best
}

/// Where one label only adds words, how alike the labels are once the other class's text and parents
/// may supply them: "cardia of stomach", and a "cardia" that is part of the stomach.
fn labels_in_context(
    sources: &Sources<'_>,
    [a, b]: [ClassId; 2],
    lone_words: &(Words, Words),
    by_label: f64,
) -> Option<Feature> {
    let knowledge = &sources.knowledge;
    let lexicon = sources.lexicon;
    let (extra, short) = match lone_words {
        (left, right) if left.is_empty() => (right, a),
        (left, right) if right.is_empty() => (left, b),
        _ => return None,
    };
    let is_repeat = |word: &Word| lexicon.label(short).contains(word);
    if knowledge.is_below(a, b)
        || knowledge.is_below(b, a)
        || extra.iter().any(is_repeat)
        || lexicon.label(short).is_empty()
    {
        return None;
    }
    // A new last word makes another kind of thing, unless it only names the parent.
    let head = |class| {
        lexicon
            .label(class)
            .split(|&word| sources.vocabulary.is_preposition(word))
            .next()
            .and_then(<[Word]>::last)
    };
    let supplied = if head(a) == head(b) {
        let context = sources.context_words(short);
        let text = lexicon.text_definition(short);
        sources.coverage(extra, &[(&context, 1.0), (text, thresholds::IN_OTHER_TEXT)])
    } else {
        let parents = knowledge.parent_atoms(short).filter_map(|atom| knowledge.terms.as_class(atom));
        sources.coverage(extra, &[(&parents.filter_map(head).copied().collect::<Vec<_>>(), 1.0)])
    };
    let gain = (1.0 - by_label) * thresholds::FROM_CONTEXT * supplied;
    Some(Feature::LabelsAgreeInContext { share: by_label + gain, gain })
}
