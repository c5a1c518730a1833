//! Names that two classes share in a further language. Words are compared only in the language of each class's first
//! label, so these would be missed.

use dismatch_el::ClassId;
use dismatch_owl::{Entity, Name, Ontology};
use rustc_hash::FxHashMap;

use crate::evidence::feature::{Feature, Naming};
use crate::evidence::namesakes::{EntityName, namesakes};
use crate::finding::suggestion::Pair;
use crate::limits::MOST_SHARING;
use crate::scope::sides::Sides;
use crate::solve::context::SearchContext;

struct SharedName {
    namings: [Naming; 2],
    is_label_of_both: bool,
}

/// By pair, with the user's class first.
#[derive(Default)]
pub(super) struct Translations(FxHashMap<Pair, SharedName>);

fn first_language(entity: &Entity) -> &str {
    entity.names.first().map_or("en", Name::primary_language)
}

fn is_translation(entity: &Entity, name: &Name) -> bool {
    name.primary_language() != first_language(entity)
}

impl Translations {
    pub(super) fn new(context: &SearchContext<'_>, sides: &Sides<'_>, classes: &[ClassId]) -> Self {
        let entities = || classes.iter().map(|&class| context.knowledge.ontology.class(class));
        let mut translations = Self::default();
        if !entities().any(|entity| entity.names.iter().any(|name| is_translation(entity, name))) {
            return translations;
        }
        let is_translated = |name: &EntityName<'_>| {
            let entity = context.knowledge.ontology.class(classes[name.bearer]);
            name.position.is_some_and(|at| is_translation(entity, &entity.names[at]))
        };
        for group in namesakes(entities()).into_iter().filter(|group| group.len() <= MOST_SHARING) {
            let full_names = group.iter().filter(|name| !name.is_abbreviation());
            let (mine, theirs): (Vec<_>, Vec<_>) =
                full_names.partition(|name| sides.is_mine(classes[name.bearer]));
            for names in mine.iter().flat_map(|&one| theirs.iter().map(move |&other| [one, other])) {
                if names.into_iter().any(is_translated) {
                    translations.add((classes[names[0].bearer], classes[names[1].bearer]), names);
                }
            }
        }
        translations
    }

    fn add(&mut self, pair: Pair, names: [&EntityName<'_>; 2]) {
        if self.0.get(&pair).is_none_or(|known| !known.is_label_of_both) {
            let namings = names.map(|name| name.position.map_or(Naming::ShortName, Naming::Written));
            self.0.insert(
                pair,
                SharedName { namings, is_label_of_both: names.iter().all(|name| name.is_label()) },
            );
        }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.0.keys().copied()
    }

    /// Lets the shared name count among the features of a pair.
    pub(super) fn correct(&self, ontology: &Ontology, pair: Pair, features: &mut Vec<Feature>) {
        let Some(shared) = self.0.get(&pair) else { return };
        if first_language(ontology.class(pair.0)) != first_language(ontology.class(pair.1)) {
            // Words of two languages have been compared, which says nothing.
            features.retain(|feature| !feature.is_about_words());
            features.push(Feature::LabelsAgree(if shared.is_label_of_both { 1.0 } else { 0.0 }));
        }
        if !features.iter().any(|feature| matches!(feature, Feature::NamesAgree { share: 1.0, .. })) {
            features.retain(|feature| !matches!(feature, Feature::NamesAgree { .. }));
            let names = [(pair.0, shared.namings[0]), (pair.1, shared.namings[1])];
            features.insert(0, Feature::NamesAgree { names, share: 1.0 });
        }
    }
}
