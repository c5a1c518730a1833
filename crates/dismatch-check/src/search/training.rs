//! The pairs that a search compares, as the numbers that `fit/fit.py` fits weights to.

use rayon::prelude::*;
use serde::Serialize;

use super::across::matches::{self, Match};
use super::pairs::candidates::lookalikes::{self, Width};
use crate::evidence::features;
use crate::evidence::models::likeness;
use crate::evidence::signal::signals;
use crate::knowledge::ClassSet;
use crate::scope::sides::Sides;
use crate::solve::context::SearchContext;

/// Two classes with their signals.
#[derive(Serialize)]
pub struct Example {
    iris: [String; 2],
    labels: [String; 2],
    by_hand: f64,
    signals: Vec<(String, f64)>,
}

pub(crate) fn examples(context: &SearchContext<'_>, own: &ClassSet) -> Vec<Example> {
    let ontology = context.knowledge.ontology;
    let matches = if ontology.has_others() {
        matches::find(context, &Sides { knowledge: context.knowledge, own }, 0, &[])
    } else {
        let pairs = lookalikes::pairs_within(context, Width::Wide).into_par_iter();
        let pairs = pairs.filter(|&(a, b)| context.variables.has(a) || context.variables.has(b));
        pairs
            .map(|pair| Match { pair, features: features::of_two_classes(&context.sources, pair.0, pair.1) })
            .collect()
    };
    let each = matches.into_iter().map(|Match { pair: (a, b), features }| Example {
        iris: [a, b].map(|class| ontology.class(class).iri.to_string()),
        labels: [a, b].map(|class| ontology.class(class).label().to_owned()),
        by_hand: likeness::score(&features).value(),
        signals: features
            .into_iter()
            .flat_map(signals)
            .map(|(signal, value)| (format!("{signal:?}"), value))
            .collect(),
    });
    each.collect()
}
