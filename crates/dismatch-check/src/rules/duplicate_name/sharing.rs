//! Which classes share a name or an identifier.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use dismatch_el::ClassId;
use dismatch_owl::{Entity, Ontology, vocabulary};
use dismatch_words::comparable;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::evidence::namesakes::namesakes;
use crate::finding::Mark;
use crate::rules::context::RuleContext;

/// How firmly a class has a mark.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    Abbreviation,
    Synonym,
    Label,
    Identifier,
}

/// One mark as each class of a group has it.
pub(super) type Sharing = Vec<(Mark, Hold)>;

/// The firmest mark of each group comes first.
pub(super) fn groups(
    context: &RuleContext<'_>,
    classes: &[ClassId],
    identifiers: impl Iterator<Item = Mark>,
) -> BTreeMap<Vec<ClassId>, Vec<Sharing>> {
    let knowledge = &context.knowledge;
    let ontology = context.knowledge.ontology;
    let names = namesakes(classes.iter().map(|&class| ontology.class(class))).into_iter().map(|names| {
        let each = names.iter().map(|name| {
            let hold = match () {
                () if name.is_label() => Hold::Label,
                () if name.is_abbreviation() => Hold::Abbreviation,
                () => Hold::Synonym,
            };
            (Mark::Name(classes[name.bearer], name.position), hold)
        });
        each.collect()
    });
    let mut groups = BTreeMap::<_, Vec<Sharing>>::new();
    for mut sharing in names.chain(by_identifiers(ontology, classes, identifiers)) {
        sharing.sort_by_key(|entry| knowledge.rank(entry.0.class(ontology)));
        sharing.dedup_by_key(|entry| entry.0.class(ontology));
        if sharing.len() > 1 {
            groups
                .entry(sharing.iter().map(|entry| entry.0.class(ontology)).collect())
                .or_default()
                .push(sharing);
        }
    }
    let firm = |sharing: &Sharing| sharing.iter().filter(|entry| entry.1 >= Hold::Label).count();
    for shared in groups.values_mut() {
        shared.sort_by_cached_key(|sharing| (Reverse(firm(sharing)), cause(ontology, sharing)));
    }
    groups
}

/// An id such as `EX_0000001`.
fn obo_id(entity: &Entity) -> Option<&str> {
    let (prefix, number) = entity.short_name().split_once('_')?;
    let is_id = prefix.len() > 1 && prefix.starts_with(char::is_uppercase) && number.parse::<u64>().is_ok();
    is_id.then(|| entity.short_name())
}

/// The values of identifier properties and the exact mappings, of all classes.
pub(super) fn identifiers(ontology: &Ontology) -> impl Iterator<Item = Mark> + use<> {
    let values = (0..ontology.identifiers().len()).map(Mark::Identifier);
    values.chain((0..ontology.mappings().len()).map(Mark::Mapping))
}

/// What the classes with one identifier have in common.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    /// The position of an identifier property, and a value.
    Value(usize, &'a str),
    /// The IRI that an exact mapping leads to.
    Target(Cow<'a, str>),
    Address(&'a str),
}

/// Those identifiers, and IRIs that differ only by a slip in their host or before their id.
fn by_identifiers(
    ontology: &Ontology,
    classes: &[ClassId],
    identifiers: impl Iterator<Item = Mark>,
) -> Vec<Sharing> {
    let compared = FxHashSet::from_iter(classes);
    // Nearly every key is one class's alone.
    let mut marks = FxHashMap::<_, SmallVec<[_; 1]>>::default();
    marks.reserve(classes.len());
    for mark in identifiers.filter(|mark| compared.contains(&mark.class(ontology))) {
        let value = mark.written(ontology).0;
        let key = match mark {
            Mark::Identifier(position) => Key::Value(ontology.identifiers()[position].property, value),
            _ => Key::Target(vocabulary::obo_iri(value)),
        };
        marks.entry(key).or_default().push((mark, Hold::Identifier));
    }
    let address = |class: ClassId| {
        let iri = &*ontology.class(class).iri;
        iri.split_once("://").map_or(iri, |(_, rest)| rest.trim_start_matches("www."))
    };
    for &class in classes {
        let key = Key::Address(obo_id(ontology.class(class)).unwrap_or_else(|| address(class)));
        marks.entry(key).or_default().push((Mark::Id(class), Hold::Identifier));
    }
    // Two projects may number their classes alike, and then label them differently.
    let is_one = |(key, sharing): &(Key<'_>, SmallVec<[(Mark, Hold); 1]>)| {
        let steps = |class| address(class).split(['/', '#']);
        let classes = || sharing.iter().map(|entry| entry.0.class(ontology));
        !matches!(key, Key::Address(_))
            || classes().filter(|&class| !ontology.class(class).names.is_empty()).count() < 2
            || classes().all(|class| steps(class).eq(steps(sharing[0].0.class(ontology))))
    };
    marks
        .into_iter()
        .filter(|entry| entry.1.len() > 1 && is_one(entry))
        .map(|entry| entry.1.into_vec())
        .collect()
}

/// The form of a mark that most classes have.
pub(super) fn cause(ontology: &Ontology, sharing: &Sharing) -> String {
    let mut forms: Vec<_> = sharing.iter().map(|entry| comparable(entry.0.written(ontology).0)).collect();
    forms.sort();
    forms
        .chunk_by(|a, b| a == b)
        .min_by_key(|run| Reverse(run.len()))
        .map(|run| run[0].clone())
        .unwrap_or_default()
}

/// Whether two of the classes have a label, synonym or identifier that is written alike.
pub(super) fn is_literal(ontology: &Ontology, shared: &[Sharing]) -> bool {
    shared.iter().any(|sharing| {
        let written =
            sharing.iter().filter(|entry| !matches!(entry.0, Mark::Name(_, None) | Mark::Mapping(_)));
        let mut forms = FxHashSet::default();
        written.map(|entry| comparable(entry.0.written(ontology).0)).any(|form| !forms.insert(form))
    })
}
