//! Classes whose names or text definitions look alike: they share a key made of their words.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{PerWord, Word, latin_root, summand};
use rayon::prelude::*;

use super::nearest::{self, Closeness};
use crate::evidence::sieve::Sieve;
use crate::evidence::sources::Sources;
use crate::evidence::thresholds::LEAST_OVERLAP_WITHIN;
use crate::knowledge::ClassSet;
use crate::limits::{CLASSES_PER_QUERY, KEY_LETTERS, MOST_SHARING, MOST_WORDS, NEAREST_WITHIN, RAREST_WORDS};
use crate::options::CheckOptions;
use crate::solve::context::SearchContext;
use crate::solve::pair::candidate::{Basis, Candidate};
use crate::solve::pair::guards::may_cross_branches;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// A name with one word left out or replaced. It is matched with whole names only.
    Shortened,
}

type Keyed = (u64, Fit, ClassId);

pub(super) fn find(context: &SearchContext<'_>, least: f64) -> Vec<Candidate> {
    let width = if least < CheckOptions::DEFAULT_MIN_SCORE { Width::Wide } else { Width::Narrow };
    // Pairs with many synonyms stand together and take far longer, so no thread gets a large piece.
    let within = pairs_within(context, width).into_par_iter().with_max_len(CLASSES_PER_QUERY);
    let candidates = within.filter(|_| context.knowledge.check_time().is_ok());
    let candidates = candidates.map(|(a, b)| Candidate::by_differences(context, a, b, Basis::Guesses));
    candidates.filter(|candidate| candidate.estimate >= least).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    /// Also the pairs that could score only below a report.
    Wide,
}

/// The endings that make no difference to a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Endings {
    English,
    /// Two teams write "larynx muscle" and "laryngeal muscle". Within one ontology, such an ending is mostly meant.
    AlsoLatin,
}

pub(crate) fn pairs_within(context: &SearchContext<'_>, width: Width) -> Vec<(ClassId, ClassId)> {
    let knowledge = &context.knowledge;
    let classes: Vec<_> = knowledge.ontology.classes().filter(|&class| knowledge.is_live(class)).collect();
    let mut pairs = by_keys(context, &classes, Endings::English);
    if width == Width::Wide {
        let closeness =
            Closeness { most: NEAREST_WITHIN, least: LEAST_OVERLAP_WITHIN, loosest: NameKind::ExactSynonym };
        pairs.extend(nearest::pairs(context, &classes, &classes, &closeness));
        for &class in &classes {
            pairs.extend(
                knowledge
                    .parent_atoms(class)
                    .filter_map(|atom| Some((class, knowledge.terms.as_class(atom)?))),
            );
        }
    }
    // Two defined classes are about the variables in which they differ.
    let parts = |class| {
        knowledge.told.definition(class).into_iter().flat_map(|term| knowledge.terms.classes_in([term]))
    };
    if context.options.focus.is_some() {
        let near = ClassSet::of(knowledge.ontology, |class| {
            context.options.is_in_focus(parts(class).chain([class]))
        });
        pairs.retain(|&(a, b)| near.has_any(&[a, b]));
    }
    pairs.iter_mut().for_each(|pair| *pair = (pair.0.min(pair.1), pair.0.max(pair.1)));
    pairs.par_sort_unstable();
    pairs.dedup();
    let is_possible = |&(a, b): &(ClassId, ClassId)| {
        context.is_open(a, b)
            && (!context.branches.are_unrelated(a, b) || may_cross_branches(context, (a, b)))
    };
    pairs.into_par_iter().filter(is_possible).collect()
}

/// The pairs that share a key or a cross-reference, or whose names mean the same, with repeats.
pub(crate) fn by_keys(
    context: &SearchContext<'_>,
    classes: &[ClassId],
    ignored: Endings,
) -> Vec<(ClassId, ClassId)> {
    let keyer = &Keyer::new(context, ignored);
    let keyed = |visit: &(dyn Fn(ClassId, &mut Vec<Keyed>) + Sync)| {
        let batches = classes.par_chunks(CLASSES_PER_QUERY).map(|classes| {
            let mut keys = Vec::new();
            classes.iter().for_each(|&class| visit(class, &mut keys));
            keys
        });
        batches.collect::<Vec<_>>()
    };
    let whole = keyed(&|class, keys| keyer.whole(class, &mut |key| keys.push((key, Fit::Whole, class))));
    let mut sieve = Sieve::new(whole.iter().map(Vec::len).sum());
    whole.iter().flatten().for_each(|key| sieve.add(key.0));
    let shortened = keyed(&|class, keys| {
        keyer.shortened(class, &mut |key| {
            if sieve.may_have(key) {
                keys.push((key, Fit::Shortened, class));
            }
        });
    });
    shortened.iter().flatten().for_each(|key| sieve.add(key.0));
    let all = whole.into_iter().chain(shortened).flatten();
    let mut keys: Vec<_> = all.filter(|key| sieve.may_be_repeated(key.0)).collect();
    keys.par_sort_unstable();
    keys.dedup();
    let mut pairs: Vec<_> = context.sources.lexicon.shared.pairs_by_reference().collect();
    pairs.extend(context.sources.lexicon.rewordings.pairs());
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

struct Keyer<'k, 'a> {
    sources: &'k Sources<'a>,
    /// Words that start alike have one hash.
    hashes: PerWord<u64>,
}

impl<'k, 'a> Keyer<'k, 'a> {
    fn new(context: &'k SearchContext<'a>, ignored: Endings) -> Self {
        let vocabulary = context.sources.vocabulary;
        let hashes = vocabulary.tabulated(|word| {
            let stem = vocabulary.stem_text(word);
            let root = if ignored == Endings::AlsoLatin { latin_root(stem) } else { stem }.as_bytes();
            summand(if vocabulary.is_marker(word) {
                stem.as_bytes()
            } else {
                &root[..root.len().min(KEY_LETTERS)]
            })
        });
        Self { sources: &context.sources, hashes }
    }

    fn bag(&self, words: &[Word]) -> u64 {
        words.iter().map(|&word| self.hashes[word]).fold(0, u64::wrapping_add)
    }

    fn each_name(&self, class: ClassId, visit: impl FnMut(&[Word])) {
        let implied = self.sources.implied_name(class);
        let written = self.sources.lexicon.names(class);
        written
            .map(|name| name.words)
            .chain([&implied[..]])
            .filter(|words| !words.is_empty())
            .for_each(visit);
    }

    fn whole(&self, class: ClassId, visit: &mut impl FnMut(u64)) {
        let vocabulary = self.sources.vocabulary;
        self.each_name(class, |words| {
            [self.bag(words), vocabulary.fused(words)].into_iter().for_each(&mut *visit)
        });
        let mut text = self.sources.lexicon.text_definition(class).to_vec();
        text.sort_unstable();
        text.dedup();
        let is_rarer = |a: Word, b: Word| {
            let by_letters = || vocabulary.stem_text(a).cmp(vocabulary.stem_text(b));
            vocabulary.weight(b).total_cmp(&vocabulary.weight(a)).then_with(by_letters).is_lt()
        };
        if text.len() > RAREST_WORDS {
            visit(!self.bag(&text));
        }
        // The rarest words of two definitions are the same if those differ only in common words.
        for mut at in 1..text.len() {
            while at > 0 && is_rarer(text[at], text[at.min(RAREST_WORDS) - 1]) {
                text.swap(at, at.min(RAREST_WORDS) - 1);
                at = at.min(RAREST_WORDS) - 1;
            }
        }
        text.get(..RAREST_WORDS).into_iter().for_each(|rarest| visit(!self.bag(rarest)));
    }

    fn shortened(&self, class: ClassId, visit: &mut impl FnMut(u64)) {
        let vocabulary = self.sources.vocabulary;
        self.each_name(class, |words| {
            let whole = self.bag(words);
            let can_go =
                |word: &&Word| (2..=MOST_WORDS).contains(&words.len()) && !vocabulary.is_marker(**word);
            words.iter().filter(can_go).for_each(|&word| visit(whole.wrapping_sub(self.hashes[word])));
        });
        let label = self.sources.lexicon.label(class);
        let whole = self.bag(label);
        for &word in label {
            let rest = whole.wrapping_sub(self.hashes[word]);
            vocabulary
                .substitutes(word)
                .iter()
                .for_each(|&other| visit(rest.wrapping_add(self.hashes[other])));
        }
    }
}
