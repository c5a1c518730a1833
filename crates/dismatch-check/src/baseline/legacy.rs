//! Entries of version 1 have only an id and a message. Their classes are recovered from the labels in the
//! message, and confirmed by the id.

use std::cell::OnceCell;

use dismatch_owl::Ontology;
use dismatch_words::comparable;
use rustc_hash::FxHashMap;

use crate::finding::entry::BaselineEntry;
use crate::finding::id::FindingId;
use crate::finding::rule::Rule;

/// Every subset of up to this many like-named classes is tried.
const MOST_NAMESAKES: usize = 12;
/// What follows the classes in a message.
const PREDICATES: [&str; 4] =
    [" are equivalent", " share the name \"", " may mean the same", " become equivalent by defining "];

pub(crate) struct Recovery<'a> {
    ontology: &'a Ontology,
    /// IRIs by label.
    bearers: OnceCell<FxHashMap<&'a str, Vec<&'a str>>>,
}

impl<'a> Recovery<'a> {
    pub(crate) fn new(ontology: &'a Ontology) -> Self {
        Self { ontology, bearers: OnceCell::new() }
    }

    fn bearers(&self, label: &str) -> &[&'a str] {
        let bearers = self.bearers.get_or_init(|| {
            let mut bearers = FxHashMap::<_, Vec<_>>::default();
            for entity in self.ontology.classes().map(|class| self.ontology.class(class)) {
                let label = entity.label();
                let former = label.strip_prefix("obsolete ").filter(|_| entity.deprecated);
                bearers.entry(former.unwrap_or(label)).or_default().push(&*entity.iri);
            }
            bearers
        });
        bearers.get(label).map_or(&[], Vec::as_slice)
    }

    /// Fills in the classes that still exist, as far as they can be told.
    pub(crate) fn complete(&self, entry: &mut BaselineEntry) {
        let Some(rule) = Rule::named(&entry.rule) else { return };
        let Some((subject, rest)) =
            PREDICATES.iter().find_map(|predicate| entry.message.split_once(predicate))
        else {
            return;
        };
        // A long list ends in "and 3 more".
        let subject = &subject[..subject.rfind('\'').unwrap_or(0)];
        let labels: Vec<_> = subject
            .get(1..)
            .unwrap_or_default()
            .split("', '")
            .flat_map(|part| part.split("' and '"))
            .collect();
        let mut named: Vec<_> = labels.iter().flat_map(|label| self.bearers(label)).copied().collect();
        named.sort_unstable();
        named.dedup();
        let is_it = |iris: &Vec<&str>| FindingId::new(rule, "", iris.iter().copied()).as_str() == entry.id;
        let subset =
            |mask: usize| (0..named.len()).filter(|at| mask >> at & 1 == 1).map(|at| named[at]).collect();
        let mut subsets = (1..if named.len() <= MOST_NAMESAKES { 1 << named.len() } else { 0 }).map(subset);
        // A class may have been renamed since.
        let with_one_more = || {
            let others = self.ontology.classes().filter(|_| named.len() + 1 == labels.len());
            let mut groups = others.map(|class| {
                let mut iris = [&named[..], &[&self.ontology.class(class).iri]].concat();
                iris.sort_unstable();
                iris
            });
            groups.find(is_it)
        };
        let is_unambiguous = || {
            labels.iter().all(|label| {
                self.bearers(label).len() <= labels.iter().filter(|other| *other == label).count()
            })
        };
        let found =
            subsets.find(is_it).or_else(with_one_more).or_else(|| is_unambiguous().then(|| named.clone()));
        let Some(found) = found else { return };
        if rule == Rule::DuplicateName {
            entry.cause = vec![comparable(rest.strip_suffix('"').unwrap_or(rest))];
        }
        entry.classes = found.into_iter().map(String::from).collect();
    }
}
