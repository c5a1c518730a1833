//! What the ontology's own labels and texts say about two names.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_words::{
    Vocabulary, Word, aliases, gist, initials, is_acronym, with_code, with_plain_numbers, without_empty_head,
};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::Rewording;
use super::labels::Labels;
use crate::limits::MOST_SHARING;

type Found = (ClassId, ClassId, Rewording);

/// Another name for a class, taken from its label or its text.
pub(super) struct Phrase {
    class: ClassId,
    rewording: Rewording,
    words: Vec<Word>,
}

pub(super) fn phrases(
    ontology: &Ontology,
    vocabulary: &mut Vocabulary,
    labels: &[(ClassId, &[Word])],
) -> Vec<Phrase> {
    let written = labels.par_iter().flat_map_iter(|&(class, _)| written_phrases(ontology, class));
    let each = written.collect::<Vec<_>>().into_iter().map(|(class, rewording, text)| {
        let mut words = Vec::new();
        vocabulary.read_name(&text, &mut words);
        Phrase { class, rewording, words }
    });
    each.collect()
}

fn written_phrases(ontology: &Ontology, class: ClassId) -> Vec<(ClassId, Rewording, String)> {
    let entity = ontology.class(class);
    let label = entity.label();
    let text = entity.text_definition.as_deref().unwrap_or_default();
    let mut phrases = Vec::new();
    phrases.extend(with_plain_numbers(label).map(|plain| (class, Rewording::Version, plain)));
    phrases.extend(without_empty_head(label).map(|rest| (class, Rewording::EmptyHead(class), rest.into())));
    phrases.extend(with_code(label).map(|coded| (class, Rewording::Code(class), coded)));
    phrases.extend(aliases(label, text).map(|alias| (class, Rewording::Alias(class), alias.into())));
    phrases.extend(gist(label, text).map(|gist| (class, Rewording::Gist(class), gist.into())));
    phrases
}

pub(super) fn find(labels: &Labels<'_>, phrases: &[Phrase]) -> Vec<Found> {
    let mut found = paraphrases(labels);
    for phrase in phrases {
        found.extend(labels.saying(&phrase.words).map(|label| (phrase.class, label.class, phrase.rewording)));
    }
    found.extend(versions(phrases));
    found
}

fn paraphrases(labels: &Labels<'_>) -> Vec<Found> {
    let mut found = Vec::new();
    for alike in labels.all.chunk_by(|a, b| a.sense == b.sense).filter(|alike| alike.len() > 1) {
        for label in alike {
            let reworded = labels.saying(label.words).filter(|other| other.words != label.words);
            for other in reworded {
                let are_single = label.words.len() == 1 && other.words.len() == 1;
                found.push((
                    label.class,
                    other.class,
                    if are_single { Rewording::WordForm } else { Rewording::Paraphrase },
                ));
            }
        }
    }
    found
}

/// Both labels may be decorated, as "Loom v4" and "Loom 4.0" are.
fn versions(phrases: &[Phrase]) -> Vec<Found> {
    let mut by_words = FxHashMap::<&[Word], Vec<ClassId>>::default();
    let mut found = Vec::new();
    for phrase in
        phrases.iter().filter(|phrase| phrase.rewording == Rewording::Version && !phrase.words.is_empty())
    {
        by_words.entry(&phrase.words).or_default().push(phrase.class);
    }
    for classes in by_words.values().filter(|classes| classes.len() <= MOST_SHARING) {
        found.extend(classes.iter().flat_map(|&a| classes.iter().map(move |&b| (a, b, Rewording::Version))));
    }
    found
}

pub(super) fn acronyms(ontology: &Ontology, labels: &[(ClassId, &[Word])]) -> Vec<Found> {
    let written = || labels.iter().map(|&(class, _)| (class, ontology.class(class).label()));
    let mut by_letters = FxHashMap::<&str, (Vec<ClassId>, Vec<ClassId>)>::default();
    for (class, label) in written().filter(|(_, label)| is_acronym(label)) {
        by_letters.entry(label).or_default().0.push(class);
    }
    if by_letters.is_empty() {
        return Vec::new();
    }
    let first_letters: FxHashSet<_> = by_letters.keys().map(|letters| letters.as_bytes()[0]).collect();
    let could_match = |label: &str| {
        label.bytes().next().is_some_and(|first| first_letters.contains(&first.to_ascii_uppercase()))
    };
    for (class, label) in written().filter(|(_, label)| could_match(label)) {
        if let Some((_, long_forms)) = initials(label).and_then(|letters| by_letters.get_mut(&*letters)) {
            long_forms.push(class);
        }
    }
    let mut found = Vec::new();
    for (short_forms, long_forms) in by_letters.values() {
        if short_forms.len() + long_forms.len() <= MOST_SHARING {
            for &short in short_forms {
                found.extend(long_forms.iter().map(|&long| (short, long, Rewording::Acronym(short))));
            }
        }
    }
    found
}
