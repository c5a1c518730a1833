//! Classes whose names or text definitions look alike: they share a key made of their words.

use std::hash::BuildHasher;

use dismatch_el::ClassId;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::evidence::Word;
use crate::unify::{Candidate, Unifier};

/// A key that more classes share than this is a pattern and no coincidence.
const MOST_SHARING: usize = 8;
/// Words agree in a key if they start with the same letters, this many of them.
const KEY_LETTERS: usize = 6;
/// Longer names are not tried with a word left out.
const MOST_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// A name with one word left out. It is matched with whole names only.
    Shortened,
}

impl Unifier<'_> {
    pub(super) fn lookalikes(&self, least: f64) -> Vec<Candidate> {
        let classes: Vec<_> =
            self.knowledge.ontology.classes().filter(|&class| self.knowledge.is_live(class)).collect();
        let mut keys: Vec<_> = classes
            .par_iter()
            .flat_map_iter(|&class| self.keys(class).into_iter().map(move |(key, fit)| (key, fit, class)))
            .collect();
        keys.par_sort_unstable();
        keys.dedup();
        let mut pairs = Vec::new();
        for sharing in keys.chunk_by(|a, b| a.0 == b.0) {
            let whole = sharing.partition_point(|key| key.1 == Fit::Whole);
            let partners = if sharing.len() <= MOST_SHARING { sharing.len() } else { whole };
            for (position, one) in sharing[..whole].iter().enumerate().filter(|_| whole <= MOST_SHARING) {
                pairs.extend(
                    sharing[position + 1..partners]
                        .iter()
                        .map(|other| (one.2.min(other.2), one.2.max(other.2))),
                );
            }
        }
        pairs.par_sort_unstable();
        pairs.dedup();
        let plausible = pairs.into_par_iter().filter(|&(a, b)| {
            self.is_open(a, b) && !self.branches.are_unrelated(a, b) && self.checker.check_time().is_ok()
        });
        plausible
            .map(|(a, b)| self.by_best_guess(a, b))
            .filter(|candidate| candidate.estimate >= least)
            .collect()
    }

    fn keys(&self, class: ClassId) -> Vec<(u64, Fit)> {
        let lexicon = self.scorer.lexicon();
        let hash = |word: &Word| {
            let stem = lexicon.stem_text(*word).as_bytes();
            let letters = if lexicon.is_marker(*word) { stem } else { &stem[..stem.len().min(KEY_LETTERS)] };
            FxBuildHasher
                .hash_one(letters)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(31)
                .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        let bag = |words: &[Word]| words.iter().map(hash).fold(0u64, u64::wrapping_add);
        let mut keys = Vec::new();
        let implied = self.scorer.implied_name(class);
        for words in lexicon
            .names(class)
            .map(|name| name.words)
            .chain([&implied[..]])
            .filter(|words| !words.is_empty())
        {
            let whole = bag(words);
            keys.extend([(whole, Fit::Whole), (lexicon.fused(words), Fit::Whole)]);
            if (2..=MOST_WORDS).contains(&words.len()) {
                keys.extend(
                    words
                        .iter()
                        .filter(|&&word| !lexicon.is_marker(word))
                        .map(|word| (whole.wrapping_sub(hash(word)), Fit::Shortened)),
                );
            }
        }
        let mut text = lexicon.text_definition(class).to_vec();
        text.sort_by(|&a, &b| {
            lexicon
                .weight(b)
                .total_cmp(&lexicon.weight(a))
                .then_with(|| lexicon.stem_text(a).cmp(lexicon.stem_text(b)))
        });
        text.dedup();
        // The rarest words of two definitions are the same if those differ only in common words.
        keys.extend(text.get(..3).map(|rarest| (!bag(rarest), Fit::Whole)));
        keys.extend((text.len() > 3).then(|| (!bag(&text), Fit::Whole)));
        keys
    }
}
