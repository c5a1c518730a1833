//! Pairs of classes whose names mean the same although they are spelt differently.
//!
//! Each source turns a name into other forms, and looks those up among the labels. None compares all pairs.

pub(crate) mod kinds;
mod labels;
mod lent;
pub(crate) mod names;
mod own;

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use dismatch_words::{Senses, Vocabulary};
use rustc_hash::FxHashMap;

use self::kinds::{Entry, Loan, Rewording};
use self::labels::Labels;
use self::lent::Bearers;
use self::names::Names;

/// By pair, with the lesser id first.
#[derive(Default)]
pub(crate) struct Rewordings {
    own: FxHashMap<(ClassId, ClassId), Rewording>,
    loans: FxHashMap<(ClassId, ClassId), Loan>,
    bearers: Bearers,
}

fn key(a: ClassId, b: ClassId) -> (ClassId, ClassId) {
    (a.min(b), a.max(b))
}

impl Rewordings {
    pub(crate) fn new(ontology: &Ontology, vocabulary: &mut Vocabulary, names: &Names<'_>) -> Self {
        let phrases = own::phrases(ontology, vocabulary, &names.labels);
        let senses = Senses::new(vocabulary);
        let labels = Labels::new(&senses, &names.labels);
        let bearers = Bearers::new(ontology, vocabulary, &senses, names);

        // Several reasons may hold for a pair. Which is kept must not depend on the order of a file.
        let mut own = own::find(&labels, &phrases);
        own.extend(own::acronyms(ontology, &names.labels));
        own.sort_by_key(|&(_, _, rewording)| rewording.precedence(ontology));
        let mut loans = bearers.loans();
        loans.extend(lent::by_parts(&labels, names));
        loans.sort_by_key(|&(_, _, loan)| loan.precedence(ontology));
        Self { own: first_of_each(own), loans: first_of_each(loans), bearers }
    }

    pub(crate) fn own(&self, a: ClassId, b: ClassId) -> Option<Rewording> {
        self.own.get(&key(a, b)).copied()
    }

    pub(crate) fn loan(&self, a: ClassId, b: ClassId) -> Option<Loan> {
        self.loans.get(&key(a, b)).copied()
    }

    /// An entry for each class, if the vocabularies know both and have none for the two together.
    pub(crate) fn separate_entries(&self, ontology: &Ontology, a: ClassId, b: ClassId) -> Option<[Entry; 2]> {
        self.bearers.separate_entries(ontology, a, b)
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = (ClassId, ClassId)> + '_ {
        self.own.keys().chain(self.loans.keys()).copied()
    }
}

fn first_of_each<T>(found: Vec<(ClassId, ClassId, T)>) -> FxHashMap<(ClassId, ClassId), T> {
    let mut first = FxHashMap::default();
    for (a, b, reason) in found.into_iter().filter(|&(a, b, _)| a != b) {
        first.entry(key(a, b)).or_insert(reason);
    }
    first
}
