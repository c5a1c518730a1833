//! What the vocabularies and imports say about two names.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_words::{Sense, Senses, Vocabulary, Word};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::kinds::{Entry, Loan, Tie};
use super::labels::Labels;
use super::names::{LentName, Names};
use crate::evidence::shared::{is_citation, reference_key};
use crate::evidence::thresholds::MOST_BEARERS;
use crate::limits::{MOST_LENT_WORDS, MOST_SHARING, MOST_WORDS};

type Found = (ClassId, ClassId, Loan);

#[derive(Clone, Copy)]
struct Bearer {
    entry: Entry,
    class: ClassId,
    tie: Tie,
    /// A hash of the letters of the class's name, if a name ties it.
    name: Option<u64>,
}

/// The classes that are tied to each entry.
#[derive(Default)]
pub(super) struct Bearers {
    /// Sorted by entry, with only the firmest tie of each class.
    all: Vec<Bearer>,
    entries_of: FxHashMap<ClassId, SmallVec<[(Entry, Tie); 1]>>,
}

/// Names of entries by what they say, and by their letters.
struct NameIndex<'w> {
    vocabulary: &'w Vocabulary,
    senses: &'w Senses<'w>,
    by_sense: FxHashMap<Sense, SmallVec<[LentName<'w>; 1]>>,
    by_letters: FxHashMap<u64, SmallVec<[Entry; 1]>>,
}

impl<'w> NameIndex<'w> {
    fn new(vocabulary: &'w Vocabulary, senses: &'w Senses<'w>, names: &[LentName<'w>]) -> Self {
        let mut index =
            Self { vocabulary, senses, by_sense: FxHashMap::default(), by_letters: FxHashMap::default() };
        for &(entry, words) in names.iter().filter(|(_, words)| !words.is_empty()) {
            index.by_sense.entry(senses.of(words)).or_default().push((entry, words));
            index.by_letters.entry(vocabulary.fused(words)).or_default().push(entry);
        }
        index
    }

    /// A name that more than the `most` entries have names none of them.
    fn entries_named(&self, words: &[Word], most: usize) -> SmallVec<[Entry; 2]> {
        let mut entries = SmallVec::<[Entry; 2]>::new();
        entries.extend(self.by_letters.get(&self.vocabulary.fused(words)).into_iter().flatten().copied());
        if entries.is_empty() {
            let alike = self.by_sense.get(&self.senses.of(words)).into_iter().flatten();
            entries.extend(
                alike.filter(|(_, name)| self.senses.are_paraphrases(words, name)).map(|name| name.0),
            );
        }
        entries.dedup();
        if entries.len() > most { SmallVec::new() } else { entries }
    }
}

impl Bearers {
    pub(super) fn new(
        ontology: &Ontology,
        vocabulary: &Vocabulary,
        senses: &Senses<'_>,
        names: &Names<'_>,
    ) -> Self {
        if names.lent.is_empty() {
            return Self::default();
        }
        let mut all = by_mappings(ontology, names);
        let index = NameIndex::new(vocabulary, senses, &names.lent);
        let by_reference = NameIndex::new(vocabulary, senses, &names.lent_by_reference);
        for (index, own, tie) in [
            (&index, &names.labels, Tie::Label),
            (&index, &names.synonyms, Tie::Synonym),
            (&by_reference, &names.labels, Tie::Reference),
        ] {
            for &(class, words) in own {
                let name = Some(vocabulary.fused(words));
                for entry in index.entries_named(words, MOST_BEARERS * names.lenders) {
                    all.push(Bearer { entry, class, tie, name });
                }
            }
        }
        all.retain(|bearer| bearer.entry != Entry::Import(bearer.class));
        all.sort_unstable_by_key(|bearer| (bearer.entry, bearer.class, Reverse(bearer.tie), bearer.name));
        all.dedup_by_key(|bearer| (bearer.entry, bearer.class));
        let mut entries_of = FxHashMap::<_, SmallVec<_>>::default();
        for bearer in &all {
            entries_of.entry(bearer.class).or_default().push((bearer.entry, bearer.tie));
        }
        Self { all, entries_of }
    }

    /// Two classes with the very same name learn nothing from an entry that has it too.
    pub(super) fn loans(&self) -> Vec<Found> {
        let mut found = Vec::new();
        for bearers in self.all.chunk_by(|a, b| a.entry == b.entry).filter(|all| all.len() <= MOST_SHARING) {
            for (position, one) in bearers.iter().enumerate() {
                let has_other_name = |other: &&Bearer| one.name.is_none() || other.name != one.name;
                for other in bearers[..position].iter().filter(has_other_name) {
                    let loan = Loan { entry: one.entry, tie: one.tie.min(other.tie) };
                    found.push((one.class, other.class, loan));
                }
            }
        }
        found
    }

    pub(super) fn separate_entries(&self, ontology: &Ontology, a: ClassId, b: ClassId) -> Option<[Entry; 2]> {
        let [first, second] = [self.entries_of.get(&a)?, self.entries_of.get(&b)?];
        let firmest = |entries: &[(Entry, Tie)]| {
            let firm =
                entries.iter().filter(|(entry, tie)| tie.is_firm() && matches!(entry, Entry::Vocabulary(_)));
            firm.map(|&(entry, _)| entry).min_by_key(|entry| &entry.entity(ontology).iri)
        };
        if first.iter().any(|one| second.iter().any(|other| one.0 == other.0)) {
            return None;
        }
        Some([firmest(first)?, firmest(second)?])
    }
}

fn by_mappings(ontology: &Ontology, names: &Names<'_>) -> Vec<Bearer> {
    let classes = || names.labels.iter().map(|&(class, _)| (class, ontology.class(class)));
    let class_with: FxHashMap<_, _> =
        classes().map(|(class, entity)| (reference_key(&entity.iri), class)).collect();
    let mut entries: Vec<_> = names.lent.iter().map(|&(entry, _)| entry).collect();
    entries.dedup();
    let mut entry_with = FxHashMap::default();
    let mut bearers = Vec::new();
    for entry in entries {
        let entity = entry.entity(ontology);
        entry_with.insert(reference_key(&entity.iri), entry);
        let references = entity.cross_references.iter().filter(|reference| !is_citation(reference));
        let referred =
            references.chain([&entity.iri]).filter_map(|text| class_with.get(&reference_key(text)));
        bearers.extend(referred.map(|&class| Bearer { entry, class, tie: Tie::Mapping, name: None }));
    }
    let exact = ontology.mappings().iter().map(|mapping| (mapping.class, &mapping.value, Tie::Mapping));
    let others = classes().flat_map(|(class, entity)| {
        entity.cross_references.iter().map(move |reference| (class, reference, Tie::Reference))
    });
    for (class, reference, tie) in exact.chain(others) {
        if let Some(&entry) = entry_with.get(&reference_key(reference)) {
            bearers.push(Bearer { entry, class, tie, name: None });
        }
    }
    bearers
}

/// The labels that differ only in that one has a name of an entry where the other has another, as "chronic hepatitis"
/// and "chronic liver inflammation" do.
pub(super) fn by_parts(labels: &Labels<'_>, all: &Names<'_>) -> Vec<Found> {
    let senses = labels.senses;
    let mut entries_with = FxHashMap::<&[Word], SmallVec<[_; 1]>>::default();
    for names in all.lent.chunk_by(|a, b| a.0 == b.0).filter(|names| names.len() > 1) {
        let short = names.iter().map(|&(_, words)| words).filter(|words| words.len() <= MOST_LENT_WORDS);
        for words in short.collect::<BTreeSet<_>>() {
            entries_with.entry(words).or_default().push(names);
        }
    }
    let mut found = Vec::new();
    for label in labels.all.iter().filter(|label| !entries_with.is_empty() && label.words.len() <= MOST_WORDS)
    {
        let lengths = 1..label.words.len().min(MOST_LENT_WORDS + 1);
        for (start, part) in lengths.flat_map(|length| label.words.windows(length).enumerate()) {
            // A name of several entries of one vocabulary is too vague.
            let Some(entries) = entries_with.get(part).filter(|entries| entries.len() <= all.lenders) else {
                continue;
            };
            for &(entry, name) in entries.iter().copied().flatten() {
                let sense = label.sense.replacing(senses.of(part), senses.of(name));
                if name.is_empty() || sense == label.sense || labels.with_sense(sense).is_empty() {
                    continue;
                }
                let reworded = [&label.words[..start], name, &label.words[start + part.len()..]].concat();
                let loan = Loan { entry, tie: Tie::Part };
                found.extend(labels.saying(&reworded).map(|other| (label.class, other.class, loan)));
            }
        }
    }
    found
}
