//! Semantic tags. SNOMED CT ends each full name with the kind of its concept, as in "Oyster (organism)".

use dismatch_owl::{Entity, NameKind, Ontology};

use super::thresholds::TAGGED_SHARE;

/// For each file, whether nearly all its labels have a tag. Elsewhere, words in brackets are a part of the name.
#[derive(Default)]
pub(crate) struct Tags(Vec<bool>);

fn split(name: &str) -> Option<(&str, &str)> {
    let (rest, tag) = name.strip_suffix(')')?.rsplit_once(" (")?;
    let is_tag = tag.len() > 2 && tag.chars().all(|c| c.is_lowercase() || " /".contains(c));
    is_tag.then_some((rest, tag))
}

fn written_tag(entity: &Entity) -> Option<&str> {
    let mut labels = entity.names.iter().take_while(|name| name.kind == NameKind::Label);
    labels.find_map(|name| Some(split(&name.text)?.1))
}

impl Tags {
    pub(super) fn new(ontology: &Ontology) -> Self {
        let live = || {
            ontology
                .classes()
                .filter(|&class| !ontology.is_requested(class))
                .map(|class| ontology.class(class))
                .filter(|entity| !entity.deprecated)
        };
        let named = || live().filter_map(|entity| Some((entity.names.first()?.origin.file as usize, entity)));
        // How many labels of each file may still lack a tag. Reading stops for a file once that is used up.
        let mut spare = vec![0.0; ontology.files().len()];
        named().for_each(|(file, _)| spare[file] += 1.0 - TAGGED_SHARE);
        for (file, entity) in named() {
            if spare[file] >= 0.0 && written_tag(entity).is_none() {
                spare[file] -= 1.0;
            }
        }
        Self(spare.into_iter().map(|spare| spare >= 0.0).collect())
    }

    pub(crate) fn of<'e>(&self, entity: &'e Entity) -> Option<&'e str> {
        let file = entity.names.first()?.origin.file;
        if self.0[file as usize] { written_tag(entity) } else { None }
    }

    pub(crate) fn differ(&self, a: &Entity, b: &Entity) -> bool {
        self.of(a).zip(self.of(b)).is_some_and(|(a, b)| a != b)
    }
}

/// The name without this tag.
pub(super) fn untagged<'n>(name: &'n str, tag: Option<&str>) -> &'n str {
    tag.and_then(|tag| split(name).filter(|parts| parts.1 == tag)).map_or(name, |parts| parts.0)
}
