//! For each class, the few whose names have most words in common with its own.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{Stem, Word};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::limits::{MOST_POSTINGS, MOST_WORDS};
use crate::solve::context::SearchContext;

/// How many partners to keep for a class, and the least weighted share of words that they have in common.
pub(crate) struct Closeness {
    pub(crate) most: usize,
    pub(crate) least: f64,
    pub(crate) loosest: NameKind,
}

/// Pairs of one class from each list.
pub(crate) fn pairs(
    context: &SearchContext<'_>,
    from: &[ClassId],
    among: &[ClassId],
    closeness: &Closeness,
) -> Vec<(ClassId, ClassId)> {
    let lexicon = context.sources.lexicon;
    let vocabulary = context.sources.vocabulary;
    let names = |class| {
        lexicon.names(class).filter(|name| name.kind <= closeness.loosest && name.words.len() <= MOST_WORDS)
    };
    let weight = |words: &[Word]| words.iter().map(|&word| vocabulary.weight(word)).sum::<f64>();
    let indexed: Vec<_> = among
        .iter()
        .flat_map(|&class| names(class).map(move |name| (class, name.words, weight(name.words))))
        .collect();
    let mut postings = FxHashMap::<Stem, Vec<u32>>::default();
    for (at, (_, words, _)) in (0..).zip(&indexed) {
        words.iter().for_each(|&word| postings.entry(vocabulary.stem(word)).or_default().push(at));
    }
    let partners = |&class: &ClassId| {
        let mut found = Vec::new();
        for name in names(class) {
            let alike = name.words.iter().flat_map(|word| vocabulary.substitutes(*word).iter().chain([word]));
            let stems: Vec<_> = alike.map(|&word| vocabulary.stem(word)).collect();
            let lists =
                stems.iter().filter_map(|stem| postings.get(stem)).filter(|list| list.len() <= MOST_POSTINGS);
            let own = weight(name.words);
            for &(other, words, total) in
                lists.flatten().map(|&at| &indexed[at as usize]).filter(|entry| entry.0 != class)
            {
                let common = words.iter().filter(|&&word| stems.contains(&vocabulary.stem(word)));
                let share = 2.0 * common.map(|&word| vocabulary.weight(word)).sum::<f64>() / (own + total);
                // Rounded, so that the order of additions does not show.
                if share >= closeness.least {
                    found.push(((-1000.0 * share) as i32, context.knowledge.rank(other), other));
                }
            }
        }
        found.sort_unstable();
        let mut best = Vec::new();
        for (_, _, other) in found {
            if best.len() < closeness.most && !best.contains(&(class, other)) {
                best.push((class, other));
            }
        }
        best
    };
    from.par_iter().filter(|_| context.knowledge.check_time().is_ok()).flat_map_iter(partners).collect()
}
