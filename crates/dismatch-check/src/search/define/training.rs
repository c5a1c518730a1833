//! The instances that are ranked for some classes, as the numbers that `fit/fit_definitions.py` fits weights to.

use dismatch_el::ClassId;
use rayon::prelude::*;
use serde::Serialize;

use super::ranking::Ranker;
use crate::evidence::models::definition::DefinitionModel;
use crate::solve::context::SearchContext;
use crate::solve::definition::AllowedBelow;

const SAMPLE: usize = 2000;

/// A class and one definition for it, with its clues.
#[derive(Serialize)]
pub struct DefinitionExample {
    iri: String,
    /// In functional syntax.
    definition: String,
    is_solved: bool,
    /// Whether the class was one of those given, and else is one of a sample of the other undefined classes.
    is_listed: bool,
    is_asked: bool,
    clues: Vec<(String, f64)>,
}

pub(crate) fn examples(context: &SearchContext<'_>, listed: &[ClassId]) -> Vec<DefinitionExample> {
    let ontology = context.knowledge.ontology;
    let mut others = context.knowledge.live_classes();
    others.retain(|&class| context.knowledge.is_undefined(class) && !listed.contains(&class));
    let sample = others.iter().step_by(others.len().div_ceil(SAMPLE).max(1));
    let [for_listed, for_any] = [DefinitionModel::ListedClass, DefinitionModel::AnyClass]
        .map(|model| Ranker::new(context, model, AllowedBelow::Subclasses, 0.0));
    let mut cases: Vec<_> =
        listed.iter().flat_map(|&class| [(class, &for_listed), (class, &for_any)]).collect();
    cases.extend(sample.map(|&class| (class, &for_any)));
    let each = cases.par_iter().flat_map_iter(|&(class, ranker)| {
        let mut terms = context.knowledge.terms.clone();
        let ranked = ranker.ranked(class, &mut terms).unwrap_or_default();
        ranked.into_iter().map(move |entry| DefinitionExample {
            iri: ontology.class(class).iri.to_string(),
            definition: ontology.functional(&terms, entry.term),
            is_solved: entry.solved.is_ok_and(|suggestion| suggestion.definitions[0].1 == entry.term),
            is_listed: listed.contains(&class),
            is_asked: ranker.model == DefinitionModel::ListedClass,
            clues: entry.clues.values().map(|(clue, value)| (format!("{clue:?}"), value)).collect(),
        })
    });
    each.collect()
}
