//! The terms of one request that are one with an earlier term.

use dismatch_el::ClassId;
use rustc_hash::FxHashMap;

use super::namesakes::{Namesakes, Sameness};
use crate::evidence::sources::Sources;

/// From the most telling to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum InCommon {
    Name,
    Definition,
    Meaning,
    LikelyDefinition,
}

/// For each such term the earliest one, which has the least id. `likely` has each likely definition as a text.
pub(crate) fn find(
    sources: &Sources<'_>,
    requests: &[ClassId],
    namesakes: &Namesakes<'_>,
    likely: impl Fn(ClassId) -> Option<String>,
) -> FxHashMap<ClassId, (ClassId, InCommon)> {
    let knowledge = &sources.knowledge;
    let rewordings = &sources.lexicon.rewordings;
    let mut all = Vec::new();
    let mut first_defined_so = FxHashMap::default();
    for &request in requests {
        let firm = namesakes
            .get(&request)
            .into_iter()
            .flatten()
            .filter(|namesake| namesake.sameness > Sameness::OtherCase);
        all.extend(firm.map(|namesake| (request, namesake.class, InCommon::Name)));
        if knowledge.is_live(request) {
            let equivalent = knowledge.ancestors(request).filter(|&above| knowledge.is_below(above, request));
            all.extend(equivalent.map(|other| (request, other, InCommon::Definition)));
        }
        if let Some(definition) = likely(request) {
            all.push((
                request,
                *first_defined_so.entry(definition).or_insert(request),
                InCommon::LikelyDefinition,
            ));
        }
    }
    for (earlier, later) in rewordings.pairs() {
        let is_firm = rewordings.own(earlier, later).is_some_and(|own| own.is_firm())
            || rewordings.loan(earlier, later).is_some_and(|loan| loan.tie.is_firm());
        if is_firm {
            all.push((later, earlier, InCommon::Meaning));
        }
    }
    all.retain(|&(later, earlier, _)| earlier < later && knowledge.ontology.is_requested(earlier));
    all.sort_unstable();
    all.dedup_by_key(|entry| entry.0);
    all.into_iter().map(|(later, earlier, reason)| (later, (earlier, reason))).collect()
}
