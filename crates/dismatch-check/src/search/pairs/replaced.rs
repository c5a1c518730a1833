//! Classes whose definitions are the same once each obsolete class in them gives way to its replacement.

use dismatch_el::{ClassId, TermId, Terms};
use rustc_hash::FxHashMap;

use crate::evidence::feature::Feature;
use crate::evidence::reasons;
use crate::evidence::thresholds::SAME_BY_REPLACEMENT;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::suggestion::{Pair, Suggestions};
use crate::knowledge::Knowledge;
use crate::knowledge::verify::FactLimit;
use crate::limits::MOST_SHARING;
use crate::search::road::Solvable;
use crate::solve::context::SearchContext;
use crate::solve::solver::Solver;

pub(super) struct Outdated {
    pair: Pair,
    /// The class of the pair whose definition has the obsolete one.
    class: ClassId,
    obsolete: ClassId,
}

impl Solvable for Outdated {
    fn subject(&self) -> Subject {
        Subject::Pair(self.pair)
    }
}

fn updated(knowledge: &Knowledge<'_>, terms: &mut Terms, term: TermId) -> TermId {
    if let Some(class) = terms.as_class(term) {
        return knowledge.successor(class).map_or(term, |class| knowledge.ontology.term(class));
    }
    let shape = terms.get(term).clone();
    terms.rebuild(&shape, |terms, part| updated(knowledge, terms, part))
}

pub(super) fn find(context: &SearchContext<'_>) -> Vec<Outdated> {
    let knowledge = &context.knowledge;
    let mut terms = knowledge.terms.clone();
    let mut classes = knowledge.defined_classes();
    classes.sort_by_key(|&class| knowledge.rank(class));
    let definitions = || classes.iter().filter_map(|&class| Some((class, knowledge.told.definition(class)?)));
    let mut outdated = FxHashMap::<TermId, Vec<(ClassId, ClassId)>>::default();
    for (class, definition) in definitions() {
        let replaced =
            terms.classes_in([definition]).into_iter().filter(|&used| knowledge.successor(used).is_some());
        if let Some(obsolete) = replaced.min_by_key(|&used| knowledge.rank(used)) {
            outdated.entry(updated(knowledge, &mut terms, definition)).or_default().push((class, obsolete));
        }
    }
    outdated.retain(|_, alike| alike.len() <= MOST_SHARING);
    let among_outdated = outdated.values().map(|alike| (alike[0].0, &alike[1..]));
    let with_current =
        definitions().filter_map(|(other, definition)| Some((other, &outdated.get(&definition)?[..])));
    let mut found = Vec::new();
    for (other, alike) in with_current.chain(among_outdated) {
        let open = alike.iter().filter(|&&(class, _)| context.is_open(class, other));
        found.extend(open.map(|&(class, obsolete)| Outdated {
            pair: knowledge.ordered(class, other),
            class,
            obsolete,
        }));
    }
    found
}

/// The suggestion joins the two classes themselves, as an obsolete class must not get new axioms.
pub(super) fn solved(context: &SearchContext<'_>, found: &Outdated) -> Result<Proposal, Obstacle> {
    let knowledge = &context.knowledge;
    let other = if found.class == found.pair.0 { found.pair.1 } else { found.pair.0 };
    let solver = Solver::new(context, |constraint| constraint.holds_now, FactLimit::Modest);
    let definition = (found.class, knowledge.ontology.term(other));
    let mut suggestion = solver.confirm(knowledge.terms, vec![definition], None)?;
    suggestion.effects.equivalences.retain(|&pair| pair != found.pair);
    let suggestions = Suggestions { terms: knowledge.terms.clone(), ranked: vec![suggestion] };
    let evidence =
        reasons::worded(&context.sources, knowledge.terms, &[(Feature::Replaced(found.obsolete), true)]);
    Ok(Proposal::of_pair(found.pair, suggestions, SAME_BY_REPLACEMENT, evidence))
}
