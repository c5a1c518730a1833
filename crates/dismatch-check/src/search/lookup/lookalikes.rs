//! For each requested term, the classes that resemble it, and how.

use dismatch_el::ClassId;
use dismatch_words::{NearWords, Word};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::index::{Index, Scratch};
use crate::evidence::feature::Feature;
use crate::evidence::features;
use crate::evidence::resemblance::{self, Resemblance, Resemblances, Wanted};
use crate::evidence::sources::Sources;
use crate::limits::{LOOKED_UP_WITH_PARENTS, MOST_OWN, MOST_REQUESTED_WORDS};

pub(super) struct Lookalike {
    pub(super) class: ClassId,
    pub(super) features: Vec<Feature>,
    pub(super) resemblances: Resemblances,
}

/// Its label and synonyms, and the name that its definition spells out.
fn names(sources: &Sources<'_>, request: ClassId) -> Vec<Vec<Word>> {
    let written = sources.lexicon.names(request).take(MOST_OWN).map(|name| name.words.to_vec());
    let all = written.chain([sources.implied_name(request)]);
    all.filter(|words| (1..=MOST_REQUESTED_WORDS).contains(&words.len())).collect()
}

/// Calls `finish` with each request and its lookalikes, in the order of their IRIs.
pub(super) fn find<T: Send>(
    sources: &Sources<'_>,
    requests: &[ClassId],
    finish: impl Fn(ClassId, Vec<Lookalike>) -> T + Sync,
) -> Vec<T> {
    let knowledge = &sources.knowledge;
    let ontology = knowledge.ontology;
    let is_existing = |class: ClassId| !ontology.is_requested(class) && !ontology.class(class).deprecated;
    let texts = requests
        .iter()
        .map(|&request| sources.lexicon.text_definition(request))
        .filter(|text| text.len() <= MOST_REQUESTED_WORDS);
    let asked = requests.iter().flat_map(|&request| names(sources, request)).flatten();
    let near = NearWords::new(sources.vocabulary, asked.chain(texts.flatten().copied()));
    let index =
        Index::new(sources, &near, &Vec::from_iter(ontology.classes().filter(|&class| is_existing(class))));
    let mut reworded = FxHashMap::<_, Vec<_>>::default();
    for (a, b) in sources.lexicon.rewordings.pairs() {
        // A pair has the lesser id first, and requests have the highest.
        if ontology.is_requested(b) && is_existing(a) {
            reworded.entry(b).or_default().push(a);
        }
    }
    let each = requests.par_iter().map_init(
        || index.scratch(),
        |scratch: &mut Scratch, &request| {
            if knowledge.check_time().is_err() {
                return finish(request, Vec::new());
            }
            let names = names(sources, request);
            let names: Vec<_> = names.iter().map(|words| Wanted::new(sources, &near, words)).collect();
            let mut classes = reworded.get(&request).cloned().unwrap_or_default();
            for name in &names {
                let likest = index.likest(&name.words, scratch);
                // A term that is too fine for the ontology belongs to the parent of those like it.
                classes.extend(
                    likest
                        .by_name
                        .iter()
                        .take(LOOKED_UP_WITH_PARENTS)
                        .flat_map(|&class| parents(sources, class)),
                );
                classes.extend([likest.by_name, likest.within, likest.by_text].concat());
            }
            classes.extend(index.likest(sources.lexicon.text_definition(request), scratch).by_text);
            classes.retain(|&class| is_existing(class));
            classes.sort_unstable_by_key(|&class| knowledge.rank(class));
            classes.dedup();
            finish(request, observed(sources, request, &names, classes))
        },
    );
    each.collect()
}

fn parents<'a>(sources: &Sources<'a>, class: ClassId) -> impl Iterator<Item = ClassId> + use<'a> {
    let terms = sources.knowledge.terms;
    sources.knowledge.stated_above(class).filter_map(|atom| terms.as_class(atom))
}

fn observed(
    sources: &Sources<'_>,
    request: ClassId,
    names: &[Wanted<'_, '_>],
    classes: Vec<ClassId>,
) -> Vec<Lookalike> {
    let each = classes.into_iter().map(|class| {
        let features = features::of_request(sources, request, class);
        Lookalike { class, resemblances: resemblance::observe(sources, names, class, &features), features }
    });
    let mut all: Vec<_> = each.collect();
    for at in 0..all.len() {
        let overlap = all[at].resemblances.get(Resemblance::AnyName);
        for parent in parents(sources, all[at].class) {
            if let Some(above) = all.iter_mut().find(|other| other.class == parent) {
                above.resemblances.raise(Resemblance::Subclass, overlap);
            }
        }
    }
    all
}
