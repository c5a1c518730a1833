//! Finds the classes that a label or a text names.

use dismatch_el::ClassId;
use dismatch_words::Word;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::shape::scattered;
use super::wording::{Bag, Label, Places};
use crate::evidence::lexicon::{Lexicon, NameWords};
use crate::knowledge::Knowledge;
use crate::limits::{LOOSE_LETTERS, MOST_LOOSELY_NAMED, MOST_WORDS};

/// Classes by a sum over the words of their labels and exact synonyms.
pub(crate) struct Mentions {
    classes: FxHashMap<u64, SmallVec<[ClassId; 2]>>,
    is_loose: bool,
}

impl Mentions {
    /// Finds a name word for word.
    pub(crate) fn exact(knowledge: &Knowledge<'_>, lexicon: &Lexicon) -> Self {
        let mut classes = FxHashMap::<u64, SmallVec<[ClassId; 2]>>::default();
        classes.reserve(2 * knowledge.ontology.concept_names().len());
        for class in knowledge.existing_classes() {
            for name in lexicon.names(class).filter(|name| name.is_exact() && !name.words.is_empty()) {
                let adjectives =
                    if let &[noun] = name.words { lexicon.vocabulary.adjectives(noun) } else { &[] };
                for words in adjectives.chunks(1).chain([name.words]) {
                    let named = classes.entry(Bag::of(words.iter().copied()).0).or_default();
                    if named.last() != Some(&class) {
                        named.push(class);
                    }
                }
            }
        }
        Self { classes, is_loose: false }
    }

    /// Finds a name by how its words start, also if one is left out: "coastal" for "sea coast".
    pub(crate) fn loose(knowledge: &Knowledge<'_>, lexicon: &Lexicon) -> Self {
        let live = knowledge.existing_classes();
        let keyed = live.par_iter().flat_map_iter(|&class| {
            let names = lexicon
                .names(class)
                .filter(NameWords::is_exact)
                .filter(|name| name.words.len() <= MOST_WORDS);
            names.flat_map(move |name| {
                let keys = name.words.iter().map(|&word| start(lexicon, word));
                let whole = keys.clone().fold(0, u64::wrapping_add);
                let omitted = keys.filter(move |_| name.position <= Some(0) || name.words.len() <= 3);
                omitted.chain([0]).map(move |key| (whole.wrapping_sub(key), class))
            })
        });
        let mut classes = FxHashMap::<u64, SmallVec<[ClassId; 2]>>::default();
        for (key, class) in keyed.collect::<Vec<_>>() {
            let named = classes.entry(key).or_default();
            if named.last() != Some(&class) && named.len() <= MOST_LOOSELY_NAMED {
                named.push(class);
            }
        }
        classes.retain(|&key, named| key != 0 && named.len() <= MOST_LOOSELY_NAMED);
        Self { classes, is_loose: true }
    }

    fn sums(&self, lexicon: &Lexicon, words: &[Word]) -> SmallVec<[u64; 16]> {
        let keys =
            words.iter().map(|&word| if self.is_loose { start(lexicon, word) } else { scattered(word) });
        let sums = keys.scan(0u64, |sum, key| {
            *sum = sum.wrapping_add(key);
            Some(*sum)
        });
        std::iter::once(0).chain(sums).collect()
    }

    /// Visits what a run of the label's words names, or what is left without one. "Regulation of growth in roots"
    /// is `growth regulation in root` in compound order, which has "growth in roots" around its template.
    pub(crate) fn in_label(&self, label: &Label<'_>, visit: &mut impl FnMut(ClassId, Places)) {
        let sums = self.sums(label.lexicon, label.words);
        let count = label.words.len();
        let mut look = |key, places| {
            self.classes.get(&key).into_iter().flatten().for_each(|&class| visit(class, places))
        };
        for (start, end) in (0..count).flat_map(|start| (start + 1..=count).map(move |end| (start, end))) {
            let inside = sums[end].wrapping_sub(sums[start]);
            let places = Places::range(start, end);
            if end - start < count {
                look(inside, places);
            }
            if start > 0 && end < count {
                look(sums[count].wrapping_sub(inside), label.all().without(places));
            }
        }
    }

    /// Visits what a run of words names, unless a longer run around it names something too.
    pub(crate) fn in_text(&self, lexicon: &Lexicon, words: &[Word], visit: &mut impl FnMut(ClassId)) {
        let sums = self.sums(lexicon, words);
        let mut covered = 0;
        for start in 0..words.len() {
            let ends = (covered.max(start) + 1..=words.len().min(start + MOST_WORDS)).rev();
            let mut named =
                ends.filter_map(|end| Some((end, self.classes.get(&sums[end].wrapping_sub(sums[start]))?)));
            if let Some((end, classes)) = named.next() {
                classes.iter().for_each(|&class| visit(class));
                covered = end;
            }
        }
    }
}

fn start(lexicon: &Lexicon, word: Word) -> u64 {
    let vocabulary = &lexicon.vocabulary;
    let text = lexicon.vocabulary.text(word).as_bytes();
    match () {
        () if vocabulary.is_preposition(word) => 0,
        () if vocabulary.is_marker(word) => scattered(text),
        () => scattered(&text[..text.len().min(LOOSE_LETTERS)]),
    }
}
