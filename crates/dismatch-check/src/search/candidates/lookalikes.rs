//! Classes whose names or text definitions look alike: they share a key made of their words.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::Word;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::candidate::{Basis, Candidate};
use super::index::summand;
use super::nearest::{self, Reach};
use crate::evidence::model::LEAST_OVERLAP;
use crate::limits::{KEY_LETTERS, MOST_SHARING, MOST_WORDS, NEAREST};
use crate::options::CheckOptions;
use crate::search::context::Context;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// A name with one word left out or replaced. It is matched with whole names only.
    Shortened,
}

pub(super) fn find(context: &Context<'_>, least: f64) -> Vec<Candidate> {
    let within = pairs_within(context, least < CheckOptions::DEFAULT_MIN_SCORE).into_par_iter();
    let candidates = within.filter(|_| context.knowledge.check_time().is_ok());
    let candidates = candidates.map(|(a, b)| Candidate::by_differences(context, a, b, Basis::Guesses));
    candidates.filter(|candidate| candidate.estimate >= least).collect()
}

/// A wide search also has the pairs that could score only below a report.
pub(crate) fn pairs_within(context: &Context<'_>, is_wide: bool) -> Vec<(ClassId, ClassId)> {
    let knowledge = &context.knowledge;
    let classes: Vec<_> = knowledge.ontology.classes().filter(|&class| knowledge.is_live(class)).collect();
    let mut pairs = by_keys(context, &classes);
    if is_wide {
        let reach = Reach { most: NEAREST[0], least: LEAST_OVERLAP[0], loosest: NameKind::ExactSynonym };
        pairs.extend(nearest::pairs(context, &classes, &classes, &reach));
        for &class in &classes {
            pairs.extend(
                knowledge
                    .parent_atoms(class)
                    .filter_map(|atom| Some((class, knowledge.terms.as_class(atom)?))),
            );
        }
    }
    pairs.iter_mut().for_each(|pair| *pair = (pair.0.min(pair.1), pair.0.max(pair.1)));
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs.retain(|&(a, b)| context.is_open(a, b) && !context.branches.are_unrelated(a, b));
    pairs
}

/// The pairs that share a key or a cross-reference, with repeats.
pub(crate) fn by_keys(context: &Context<'_>, classes: &[ClassId]) -> Vec<(ClassId, ClassId)> {
    let mut keys: Vec<_> = classes
        .par_iter()
        .flat_map_iter(|&class| keys(context, class).into_iter().map(move |(key, fit)| (key, fit, class)))
        .collect();
    // Most keys are a shortened name that no class has. A sieve drops nearly all of those, and spares sorting them.
    let mut sieve = FixedBitSet::with_capacity(8 * keys.len() + 1);
    let slot = |key: u64, slots: usize| (key % slots as u64) as usize;
    keys.iter().filter(|key| key.1 == Fit::Whole).for_each(|key| sieve.insert(slot(key.0, sieve.len())));
    keys.retain(|key| sieve.contains(slot(key.0, sieve.len())));
    keys.par_sort_unstable();
    keys.dedup();
    let mut pairs: Vec<_> = context.sources.lexicon.shared.pairs_by_reference().collect();
    for sharing in keys.chunk_by(|a, b| a.0 == b.0) {
        let whole = sharing.partition_point(|key| key.1 == Fit::Whole);
        let partners = if sharing.len() <= MOST_SHARING { sharing.len() } else { whole };
        for (position, one) in sharing[..whole].iter().enumerate().filter(|_| whole <= MOST_SHARING) {
            pairs.extend(
                sharing[position + 1..partners].iter().map(|other| (one.2.min(other.2), one.2.max(other.2))),
            );
        }
    }
    pairs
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
    let label = lexicon.label(class);
    for word in label {
        let rest = || bag(label).wrapping_sub(hash(word));
        keys.extend(
            vocabulary
                .substitutes(*word)
                .iter()
                .map(|other| (rest().wrapping_add(hash(other)), Fit::Shortened)),
        );
    }
    let mut text = lexicon.text_definition(class).to_vec();
    text.sort_unstable();
    text.dedup();
    if text.len() > 3 {
        text.select_nth_unstable_by(3, |&a, &b| {
            let by_letters = || vocabulary.stem_text(a).cmp(vocabulary.stem_text(b));
            vocabulary.weight(b).total_cmp(&vocabulary.weight(a)).then_with(by_letters)
        });
    }
    // The rarest words of two definitions are the same if those differ only in common words.
    keys.extend(text.get(..3).map(|rarest| (!bag(rarest), Fit::Whole)));
    keys.extend((text.len() > 3).then(|| (!bag(&text), Fit::Whole)));
    keys
}
