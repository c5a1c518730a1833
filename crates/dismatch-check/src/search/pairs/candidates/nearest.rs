//! For each class, the few whose names have most words in common with its own.

use std::cmp::Reverse;
use std::ops::Range;

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::{Stem, Word};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::limits::{CLASSES_PER_QUERY, MOST_POSTINGS, MOST_WORDS};
use crate::solve::context::SearchContext;

/// Weights are whole numbers of this many parts of one, so that the order of additions does not show.
const PARTS_OF_A_WEIGHT: f64 = 65_536.0;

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
    let index = NameIndex::new(context, among, closeness);
    let batches =
        from.par_chunks(CLASSES_PER_QUERY).with_max_len(1).filter(|_| context.knowledge.check_time().is_ok());
    let pairs = batches.flat_map_iter(|classes| {
        let mut scratch = index.scratch();
        let mut pairs = Vec::new();
        for &class in classes {
            let partners = index.partners(class, &mut scratch);
            pairs.extend(partners.into_iter().map(|partner| (class, partner.class)));
        }
        pairs
    });
    pairs.collect()
}

struct NameIndex<'i, 'a> {
    context: &'i SearchContext<'a>,
    closeness: &'i Closeness,
    names: Vec<IndexedName>,
    /// For each stem that few names have, their positions and what its word weighs.
    rare_stems: FxHashMap<Stem, Vec<Posting>>,
    /// A number for each stem that too many names have to be followed.
    common_stems: FxHashMap<Stem, u32>,
    /// The words with those stems, name after name.
    common_words: Vec<CommonWord>,
}

struct IndexedName {
    class: ClassId,
    weight: u32,
    /// Where its common words stand in the index, and what they weigh together.
    common_words: Range<u32>,
    common_weight: u32,
}

struct Posting {
    name: u32,
    weight: u32,
}

struct CommonWord {
    stem_number: u32,
    weight: u32,
}

/// What is known about the name whose partners are sought. It is blank between two names.
struct Scratch {
    /// For each indexed name, the weight of the rare words that it shares.
    rare_weights: Vec<u32>,
    /// The names that share any.
    met: Vec<usize>,
    has_common_stem: Vec<bool>,
}

/// The best sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Partner {
    /// The share of words in thousandths.
    share: Reverse<u64>,
    rank: u32,
    class: ClassId,
}

impl<'i, 'a> NameIndex<'i, 'a> {
    fn new(context: &'i SearchContext<'a>, classes: &[ClassId], closeness: &'i Closeness) -> Self {
        let vocabulary = context.sources.vocabulary;
        let mut index = Self {
            context,
            closeness,
            names: Vec::new(),
            rare_stems: FxHashMap::default(),
            common_stems: FxHashMap::default(),
            common_words: Vec::new(),
        };
        let names = classes.iter().flat_map(|&class| index.names_of(class).map(move |words| (class, words)));
        let names: Vec<_> = names.collect();
        for (name, &(_, words)) in (0..).zip(&names) {
            for &word in words {
                let posting = Posting { name, weight: index.weight(word) };
                index.rare_stems.entry(vocabulary.stem(word)).or_default().push(posting);
            }
        }
        let common = index.rare_stems.extract_if(|_, postings| postings.len() > MOST_POSTINGS);
        index.common_stems = common.map(|(stem, _)| stem).zip(0..).collect();
        for (class, words) in names {
            index.add_name(class, words);
        }
        index
    }

    fn add_name(&mut self, class: ClassId, words: &[Word]) {
        let start = self.common_words.len() as u32;
        let mut name = IndexedName { class, weight: 0, common_words: start..start, common_weight: 0 };
        for &word in words {
            let weight = self.weight(word);
            name.weight += weight;
            if let Some(&stem_number) = self.common_stems.get(&self.context.sources.vocabulary.stem(word)) {
                self.common_words.push(CommonWord { stem_number, weight });
                name.common_words.end += 1;
                name.common_weight += weight;
            }
        }
        self.names.push(name);
    }

    fn scratch(&self) -> Scratch {
        Scratch {
            rare_weights: vec![0; self.names.len()],
            met: Vec::new(),
            has_common_stem: vec![false; self.common_stems.len()],
        }
    }

    fn names_of(&self, class: ClassId) -> impl Iterator<Item = &'a [Word]> + use<'a> {
        let loosest = self.closeness.loosest;
        let names = self.context.sources.lexicon.names(class);
        names
            .filter(move |name| name.kind <= loosest && name.words.len() <= MOST_WORDS)
            .map(|name| name.words)
    }

    /// Never zero, so that a name that shares a word can be told from one that shares none.
    fn weight(&self, word: Word) -> u32 {
        ((PARTS_OF_A_WEIGHT * self.context.sources.vocabulary.weight(word)) as u32).max(1)
    }

    fn partners(&self, class: ClassId, scratch: &mut Scratch) -> Vec<Partner> {
        let least_share = (1000.0 * self.closeness.least) as u64;
        let mut best: Vec<Partner> = Vec::new();
        for words in self.names_of(class) {
            self.mark_shared(words, scratch);
            let own_weight: u32 = words.iter().map(|&word| self.weight(word)).sum();
            for at in scratch.met.drain(..) {
                let other = &self.names[at];
                let rare_weight = std::mem::take(&mut scratch.rare_weights[at]);
                let both_weights = u64::from(own_weight + other.weight);
                let needed = best.get(self.closeness.most - 1).map_or(least_share, |last| last.share.0);
                let is_enough = |shared: u32| 2000 * u64::from(shared) >= needed * both_weights;
                // Most names could not enter the list even with all their common words, and need no closer look.
                if other.class == class || !is_enough(rare_weight + other.common_weight) {
                    continue;
                }
                let shared = rare_weight + self.shared_common_weight(other, &scratch.has_common_stem);
                if is_enough(shared) {
                    let share = Reverse(2000 * u64::from(shared) / both_weights);
                    let rank = self.context.knowledge.rank(other.class);
                    self.admit(Partner { share, rank, class: other.class }, &mut best);
                }
            }
            scratch.has_common_stem.fill(false);
        }
        best
    }

    /// Fills the scratch for a name. The substitutes of its words count as its own.
    fn mark_shared(&self, words: &[Word], scratch: &mut Scratch) {
        let vocabulary = self.context.sources.vocabulary;
        let alike = words.iter().flat_map(|word| vocabulary.substitutes(*word).iter().chain([word]));
        let mut stems: Vec<_> = alike.map(|&word| vocabulary.stem(word)).collect();
        stems.sort_unstable();
        stems.dedup();
        for stem in stems {
            if let Some(&number) = self.common_stems.get(&stem) {
                scratch.has_common_stem[number as usize] = true;
            }
            for posting in self.rare_stems.get(&stem).map_or(&[][..], Vec::as_slice) {
                let at = posting.name as usize;
                if scratch.rare_weights[at] == 0 {
                    scratch.met.push(at);
                }
                scratch.rare_weights[at] += posting.weight;
            }
        }
    }

    fn shared_common_weight(&self, name: &IndexedName, has_common_stem: &[bool]) -> u32 {
        let words = &self.common_words[name.common_words.start as usize..name.common_words.end as usize];
        // Multiplying is much faster here than a branch, which the processor could not predict.
        words.iter().map(|word| word.weight * u32::from(has_common_stem[word.stem_number as usize])).sum()
    }

    /// `best` stays sorted, and has each class once.
    fn admit(&self, new: Partner, best: &mut Vec<Partner>) {
        best.retain(|known| known.class != new.class || *known <= new);
        if best.iter().all(|known| known.class != new.class) {
            best.insert(best.partition_point(|known| *known < new), new);
            best.truncate(self.closeness.most);
        }
    }
}
