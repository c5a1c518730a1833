//! Cross-references and text definitions that just two classes have.

use std::hash::BuildHasher;

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_words::Word;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::thresholds::{LEAST_TEXT_WORDS, MOST_BEARERS};

#[derive(Default)]
pub(crate) struct Shared {
    /// For two classes, the lesser id first: one of them, and the position of its cross-reference.
    references: FxHashMap<(ClassId, ClassId), (ClassId, usize)>,
    /// The classes whose text definition says little, or is that of many.
    boilerplate: FxHashSet<ClassId>,
}

/// The same for `GO:1`, `go_1` and an IRI that ends so.
pub(super) fn reference_key(reference: &str) -> u64 {
    let id = reference.rsplit(['/', '#']).next().filter(|end| end.contains(['_', ':'])).unwrap_or(reference);
    let plain = id.bytes().map(|byte| if byte == b':' { b'_' } else { byte.to_ascii_lowercase() });
    FxBuildHasher.hash_one(plain.collect::<smallvec::SmallVec<[u8; 64]>>())
}

/// Whether a cross-reference names a publication or a person. It then says who wrote about a class, and not what it is.
pub(crate) fn is_citation(reference: &str) -> bool {
    const SOURCES: [&str; 16] = [
        "arxiv", "doi", "go_ref", "goc", "isbn", "isbn-10", "isbn-13", "isbn10", "isbn13", "issn", "medline",
        "orcid", "pmc", "pmcid", "pmid", "pubmed",
    ];
    const SITES: [&str; 8] = [
        "doi.org/",
        "orcid.org/",
        "arxiv.org/",
        "europepmc.org/",
        "pubmed.ncbi.",
        "pmc.ncbi.",
        "/pubmed",
        "/pmc/",
    ];
    match reference.split_once(':') {
        Some((_, rest)) if rest.contains('/') && rest.contains("//") => {
            SITES.iter().any(|site| rest.contains(site))
        }
        Some((source, _)) => SOURCES.iter().any(|known| known.eq_ignore_ascii_case(source.trim())),
        None => false,
    }
}

impl Shared {
    pub(super) fn new<'w>(
        ontology: &Ontology,
        is_counted: &dyn Fn(ClassId) -> bool,
        text_of: impl Fn(ClassId) -> &'w [Word],
    ) -> Self {
        let live =
            || ontology.classes().filter(|&class| !ontology.class(class).deprecated && is_counted(class));
        let mut references = Vec::new();
        for class in live() {
            // A class's own id stands last, so that a reference to it counts too.
            let entity = ontology.class(class);
            let written = entity.cross_references.iter().enumerate().filter(|(_, text)| !is_citation(text));
            let all = written.chain([(entity.cross_references.len(), &entity.iri)]);
            references.extend(all.map(|(position, text)| (reference_key(text), class, position)));
        }
        references.sort_unstable();
        references.dedup_by_key(|entry| (entry.0, entry.1));
        let mut shared = Self::default();
        for bearers in references.chunk_by(|a, b| a.0 == b.0) {
            let &[(_, a, in_a), (_, b, in_b)] = bearers else { continue };
            let text =
                |&(class, position): &(ClassId, usize)| ontology.class(class).cross_references.get(position);
            let written = [(a, in_a), (b, in_b)].into_iter().chain(shared.references.get(&(a, b)).copied());
            let first = written.filter(|entry| text(entry).is_some()).min_by_key(text);
            shared.references.extend(first.map(|entry| ((a, b), entry)));
        }
        let mut bearers = FxHashMap::<_, usize>::default();
        bearers.reserve(ontology.concept_names().len());
        live().for_each(|class| *bearers.entry(text_of(class)).or_default() += 1);
        let says_little = |text: &[Word]| text.len() < LEAST_TEXT_WORDS || bearers[text] > MOST_BEARERS;
        shared.boilerplate =
            live().filter(|&class| !text_of(class).is_empty() && says_little(text_of(class))).collect();
        shared
    }

    pub(super) fn reference(&self, a: ClassId, b: ClassId) -> Option<(ClassId, usize)> {
        self.references.get(&(a.min(b), a.max(b))).copied()
    }

    pub(crate) fn pairs_by_reference(&self) -> impl Iterator<Item = (ClassId, ClassId)> + '_ {
        self.references.keys().copied()
    }

    pub(super) fn is_boilerplate(&self, class: ClassId) -> bool {
        self.boilerplate.contains(&class)
    }
}
