//! The lookalikes of requested terms, as the numbers that `fit/fit_lookup.py` fits weights to.

use dismatch_el::ClassId;
use serde::Serialize;

use super::lookalikes;
use crate::evidence::sources::Sources;

/// The classes that compete for one term.
#[derive(Serialize)]
pub struct LookupExample {
    iris: Vec<String>,
    resemblances: Vec<Vec<(String, f64)>>,
}

pub(crate) fn examples(sources: &Sources<'_>, requests: &[ClassId]) -> Vec<LookupExample> {
    lookalikes::find(sources, requests, |_, found| {
        let named = |(input, value)| (format!("{input:?}"), value);
        LookupExample {
            iris: found
                .iter()
                .map(|one| sources.knowledge.ontology.class(one.class).iri.to_string())
                .collect(),
            resemblances: found.iter().map(|one| one.resemblances.values().map(named).collect()).collect(),
        }
    })
}
