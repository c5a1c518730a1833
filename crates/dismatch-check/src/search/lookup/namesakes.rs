//! The classes that have the very name or id of a requested term, in any language, and be they obsolete.

use std::cmp::Reverse;

use dismatch_el::ClassId;
use dismatch_owl::{Ontology, vocabulary};
use dismatch_words::{NameKey, NameKeys, differ_in_case_of_a_symbol, is_abbreviation};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::evidence::namesakes::{EntityName, names_of};
use crate::limits::CLASSES_PER_NAME_TASK;

/// How firmly two names are one, from the loosest to the firmest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sameness {
    /// They are symbols that letter case tells apart.
    OtherCase,
    /// It is an exact synonym of one of the two, and the label of the other.
    Synonym,
    Label,
}

#[derive(Clone, Copy)]
pub(crate) struct Namesake<'o> {
    pub(crate) class: ClassId,
    pub(crate) sameness: Sameness,
    /// As the class has it.
    pub(crate) name: &'o str,
    /// What that is to the class, in words.
    pub(crate) kind: &'static str,
}

/// For each request that has any, the firmest first. Other requests are among them.
pub(crate) type Namesakes<'o> = FxHashMap<ClassId, Vec<Namesake<'o>>>;

/// An obsolete class's name without the word that says so.
fn former_name(name: &str) -> &str {
    const MARK: &str = "obsolete";
    let start = name.split_at_checked(MARK.len()).filter(|(start, _)| start.eq_ignore_ascii_case(MARK));
    let rest = start.map(|(_, rest)| rest).filter(|rest| rest.starts_with([' ', '_', '.', ':']));
    rest.map_or(name, |rest| rest.trim_start_matches([' ', '_', '.', ':'])).trim_end_matches(" (obsolete)")
}

fn sameness(asked: &EntityName<'_>, found: &EntityName<'_>, text: &str) -> Option<Sameness> {
    let are_symbols = is_abbreviation(asked.text) || is_abbreviation(text);
    if are_symbols && asked.text != text && !found.is_label() || differ_in_case_of_a_symbol(asked.text, text)
    {
        return Some(Sameness::OtherCase);
    }
    match (asked.is_label(), found.is_label()) {
        (true, true) => Some(Sameness::Label),
        (true, false) | (false, true) => Some(Sameness::Synonym),
        (false, false) => None,
    }
}

pub(crate) fn find<'o>(ontology: &'o Ontology, requests: &[ClassId]) -> Namesakes<'o> {
    let mut keys = NameKeys::default();
    let mut asked = FxHashMap::<NameKey, Vec<_>>::default();
    for &request in requests {
        for name in names_of(0, ontology.class(request)) {
            for key in keys.of(name.text) {
                asked.entry(key).or_default().push((request, name));
            }
        }
    }
    let classes: Vec<_> = ontology.classes().collect();
    let found = classes.par_chunks(CLASSES_PER_NAME_TASK).flat_map_iter(|classes| {
        let mut keys = NameKeys::default();
        let mut found = Vec::new();
        for &class in classes {
            let entity = ontology.class(class);
            for name in names_of(0, entity) {
                let text = if entity.deprecated { former_name(name.text) } else { name.text };
                let forms =
                    keys.of(text).into_iter().take(if name.is_abbreviation() { 1 } else { usize::MAX });
                for (request, own) in
                    forms.filter_map(|key| asked.get(&key)).flatten().filter(|asked| asked.0 != class)
                {
                    let namesake = |sameness| Namesake {
                        class,
                        sameness,
                        name: name.text,
                        kind: if name.is_label() { "label" } else { "exact synonym" },
                    };
                    found.extend(sameness(own, &name, text).map(|sameness| (*request, namesake(sameness))));
                }
            }
        }
        found
    });
    let mut all = Namesakes::default();
    for (request, namesake) in found.collect::<Vec<_>>() {
        all.entry(request).or_default().push(namesake);
    }
    for &request in requests {
        let name = ontology.class(request).label();
        if let Some(class) =
            ontology.class_with_iri(&vocabulary::obo_iri(name)).filter(|&class| class != request)
        {
            all.entry(request).or_default().push(Namesake {
                class,
                sameness: Sameness::Label,
                name,
                kind: "id",
            });
        }
    }
    for namesakes in all.values_mut() {
        namesakes.sort_by_key(|namesake| (&ontology.class(namesake.class).iri, Reverse(namesake.sameness)));
        namesakes.dedup_by_key(|namesake| namesake.class);
        namesakes.sort_by_key(|namesake| Reverse(namesake.sameness));
    }
    all
}
