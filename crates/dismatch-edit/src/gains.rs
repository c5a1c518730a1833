//! The subsumptions that merges newly bring, sorted for a curator to read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dismatch_el::{Axiom, ClassId, TermId};
use dismatch_owl::{EntityKind, Ontology};
use dismatch_reasoner::{Budget, Reasoner};
use rustc_hash::FxHashMap;

use crate::foresight::trials::Consequences;
use crate::intent::Intent;
use crate::job::{JobId, Request};
use crate::verify::meaning::Closure;

/// Classes that are all newly below the same others.
pub struct Gain {
    /// The most general first. A loser among them speaks for all that was recorded with it.
    pub classes: Vec<ClassId>,
    /// The most specific first.
    pub superclasses: Vec<ClassId>,
}

#[derive(Default)]
pub(crate) struct Gains {
    /// For each job that merges, with the most general classes first.
    pub(crate) by_job: BTreeMap<JobId, Vec<Gain>>,
    /// What only follows from several jobs together.
    pub(crate) joint: Vec<Gain>,
}

type Pairs = BTreeSet<(ClassId, ClassId)>;

fn live(ontology: &Ontology, term: TermId) -> Option<ClassId> {
    let class = ontology.terms().as_class(term)?;
    let entity = ontology.class(class);
    (entity.kind == EntityKind::Class && !entity.deprecated).then_some(class)
}

/// What would follow if these classes were one, whether or not an edit can make them so. There is no answer if a
/// class would become unsatisfiable, or the budget runs out.
pub fn gains_of_merging(
    ontology: &Ontology,
    reasoner: &Reasoner,
    classes: &[ClassId],
    budget: &Budget,
) -> Option<Vec<Gain>> {
    let terms = ontology.terms();
    let merge = Axiom::Equivalent(classes.iter().map(|&class| ontology.term(class)).collect());
    let consequences = reasoner.try_axioms(terms, &[merge], budget).ok()?.consequences(terms);
    if consequences.iter().any(|&(_, sup)| sup == TermId::BOTTOM) {
        return None;
    }
    let pairs =
        consequences.into_iter().filter_map(|(sub, sup)| live(ontology, sub).zip(live(ontology, sup)));
    Some(grouped(ontology, reasoner, &pairs.collect()))
}

fn grouped(ontology: &Ontology, reasoner: &Reasoner, pairs: &Pairs) -> Vec<Gain> {
    let depth = |class: ClassId| reasoner.subsumers(ontology.term(class)).count();
    let by_depth = |&class: &ClassId| (depth(class), &ontology.class(class).iri);
    let mut groups = BTreeMap::<Vec<_>, Vec<_>>::new();
    for own in Vec::from_iter(pairs).chunk_by(|one, other| one.0 == other.0) {
        groups.entry(own.iter().map(|pair| pair.1).collect()).or_default().push(own[0].0);
    }
    let mut gains: Vec<_> =
        groups.into_iter().map(|(superclasses, classes)| Gain { classes, superclasses }).collect();
    for gain in &mut gains {
        gain.classes.sort_by_cached_key(by_depth);
        gain.superclasses.sort_by_cached_key(|&class| (Reverse(depth(class)), &ontology.class(class).iri));
    }
    gains.sort_by_cached_key(|gain| by_depth(&gain.classes[0]));
    gains
}

impl Gains {
    /// `alone` has what each job would bring by itself. Where the edited ontology has been classified, only what holds
    /// in it is kept of that.
    pub(crate) fn new(
        request: &Request<'_>,
        intent: &Intent<'_>,
        closure: Option<&Closure>,
        alone: &FxHashMap<JobId, Consequences>,
    ) -> Self {
        let ontology = request.ontology;
        let successors = intent.successors();
        let successor = |class: ClassId| successors[class.index()];
        let live = |term| live(ontology, term);
        let news = |pairs: &[(TermId, TermId)]| -> Pairs {
            let classes = pairs.iter().filter_map(|&(sub, sup)| Some((live(sub)?, successor(live(sup)?))));
            let is_news = |&(sub, sup): &(ClassId, ClassId)| {
                successor(sub) != sup
                    && !request.reasoner.is_below(ontology.term(sub), ontology.term(sup))
                    && closure.is_none_or(|edited| {
                        edited.reasoner.is_below(ontology.term(successor(sub)), ontology.term(sup))
                    })
            };
            classes.filter(is_news).collect()
        };
        let merging: BTreeSet<_> = intent.merges.iter().map(|merge| merge.job).collect();
        let defining = intent.definitions.iter().map(|new| new.job);
        let mut joint = closure.map(|edited| news(&edited.gained)).unwrap_or_default();
        let mut by_job = BTreeMap::new();
        for job in merging.iter().copied().chain(defining).collect::<BTreeSet<_>>() {
            let own = news(&alone[&job]);
            own.iter().for_each(|pair| _ = joint.remove(pair));
            if merging.contains(&job) {
                by_job.insert(job, grouped(ontology, request.reasoner, &own));
            }
        }
        Self { by_job, joint: grouped(ontology, request.reasoner, &joint) }
    }
}
