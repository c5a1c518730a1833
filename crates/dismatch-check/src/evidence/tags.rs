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

/// The file of the label that has a tag, and that tag.
fn written_tag(entity: &Entity) -> Option<(u32, &str)> {
    let mut labels = entity.names.iter().take_while(|name| name.kind == NameKind::Label);
    labels.find_map(|name| Some((name.origin.file, split(&name.text)?.1)))
}

impl Tags {
    pub(super) fn new(ontology: &Ontology) -> Self {
        let mut labelled = vec![0.0; ontology.files().len()];
        let mut tagged = labelled.clone();
        for entity in
            ontology.classes().map(|class| ontology.class(class)).filter(|entity| !entity.deprecated)
        {
            if let Some(name) = entity.names.first() {
                labelled[name.origin.file as usize] += 1.0;
            }
            if let Some((file, _)) = written_tag(entity) {
                tagged[file as usize] += 1.0;
            }
        }
        Self(
            labelled
                .into_iter()
                .zip(tagged)
                .map(|(labelled, tagged)| tagged >= TAGGED_SHARE * labelled)
                .collect(),
        )
    }

    pub(crate) fn of<'e>(&self, entity: &'e Entity) -> Option<&'e str> {
        written_tag(entity).filter(|&(file, _)| self.0[file as usize]).map(|(_, tag)| tag)
    }

    pub(crate) fn differ(&self, a: &Entity, b: &Entity) -> bool {
        self.of(a).zip(self.of(b)).is_some_and(|(a, b)| a != b)
    }
}

/// The name without this tag.
pub(super) fn untagged<'n>(name: &'n str, tag: Option<&str>) -> &'n str {
    split(name).filter(|parts| Some(parts.1) == tag).map_or(name, |parts| parts.0)
}
