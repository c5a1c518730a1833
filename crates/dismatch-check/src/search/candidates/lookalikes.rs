//! Classes whose names or text definitions look alike: they share a key made of their words.

use dismatch_el::ClassId;
use dismatch_words::Word;
use rayon::prelude::*;

use super::candidate::{Basis, Candidate};
use super::index::summand;
use crate::limits::{KEY_LETTERS, MOST_SHARING, MOST_WORDS};
use crate::search::context::Context;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// A name with one word left out. It is matched with whole names only.
    Shortened,
}

pub(super) fn find(context: &Context<'_>, least: f64) -> Vec<Candidate> {
    let classes: Vec<_> =
        context.knowledge.ontology.classes().filter(|&class| context.knowledge.is_live(class)).collect();
    let mut keys: Vec<_> = classes
        .par_iter()
        .flat_map_iter(|&class| keys(context, class).into_iter().map(move |(key, fit)| (key, fit, class)))
        .collect();
    keys.par_sort_unstable();
    keys.dedup();
    let mut pairs = Vec::new();
    for sharing in keys.chunk_by(|a, b| a.0 == b.0) {
        let whole = sharing.partition_point(|key| key.1 == Fit::Whole);
        let partners = if sharing.len() <= MOST_SHARING { sharing.len() } else { whole };
        for (position, one) in sharing[..whole].iter().enumerate().filter(|_| whole <= MOST_SHARING) {
            pairs.extend(
                sharing[position + 1..partners].iter().map(|other| (one.2.min(other.2), one.2.max(other.2))),
            );
        }
    }
    pairs.par_sort_unstable();
    pairs.dedup();
    let plausible = pairs.into_par_iter().filter(|&(a, b)| {
        context.is_open(a, b)
            && !context.branches.are_unrelated(a, b)
            && context.knowledge.check_time().is_ok()
    });
    plausible
        .map(|(a, b)| Candidate::by_differences(context, a, b, Basis::Guesses))
        .filter(|candidate| candidate.estimate >= least)
        .collect()
}

fn keys(context: &Context<'_>, class: ClassId) -> Vec<(u64, Fit)> {
    let (lexicon, vocabulary) = (context.sources.lexicon, context.sources.vocabulary);
    let hash = |word: &Word| {
        let stem = vocabulary.stem_text(*word).as_bytes();
        let letters = if vocabulary.is_marker(*word) { stem } else { &stem[..stem.len().min(KEY_LETTERS)] };
        summand(letters)
    };
    let bag = |words: &[Word]| words.iter().map(hash).fold(0u64, u64::wrapping_add);
    let mut keys = Vec::new();
    let implied = context.sources.implied_name(class);
    for words in
        lexicon.names(class).map(|name| name.words).chain([&implied[..]]).filter(|words| !words.is_empty())
    {
        let whole = bag(words);
        keys.extend([(whole, Fit::Whole), (vocabulary.fused(words), Fit::Whole)]);
        if (2..=MOST_WORDS).contains(&words.len()) {
            keys.extend(
                words
                    .iter()
                    .filter(|&&word| !vocabulary.is_marker(word))
                    .map(|word| (whole.wrapping_sub(hash(word)), Fit::Shortened)),
            );
        }
    }
    let mut text = lexicon.text_definition(class).to_vec();
    text.sort_by(|&a, &b| {
        vocabulary
            .weight(b)
            .total_cmp(&vocabulary.weight(a))
            .then_with(|| vocabulary.stem_text(a).cmp(vocabulary.stem_text(b)))
    });
    text.dedup();
    // The rarest words of two definitions are the same if those differ only in common words.
    keys.extend(text.get(..3).map(|rarest| (!bag(rarest), Fit::Whole)));
    keys.extend((text.len() > 3).then(|| (!bag(&text), Fit::Whole)));
    keys
}
