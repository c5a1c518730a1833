//! The search for the classes that requested terms may mean, and for the definitions that they would have.
//!
//! | file | finds |
//! |---|---|
//! | [`namesakes`] | the classes with a term's very name |
//! | [`index`], [`lookalikes`] | those with words like its own |
//! | [`matches`] | the best of both, and those that its definition is equivalent to |
//! | [`repeats`] | the terms that are asked for twice |

mod index;
mod lookalikes;
mod matches;
pub(crate) mod namesakes;
pub(crate) mod repeats;
pub(crate) mod training;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;

use self::matches::Match;
use self::namesakes::Namesakes;
use super::define::likely::{Likely, likely};
use super::define::ranking::Ranker;
use super::pairs::{candidates, scoring};
use super::road::{Road, Search, Solvable};
use crate::evidence::models::definition::{DefinitionModel, LEAST_LIKELY};
use crate::evidence::models::lookup::{REPLACEMENT, TOLD_APART};
use crate::evidence::thresholds::LEAST_ESTIMATE;
use crate::finding::answers::Existence;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::{Coverage, Evidence};
use crate::finding::rule::Rule;
use crate::finding::suggestion::{Effects, Suggestion, Suggestions};
use crate::knowledge::verify::FactLimit;
use crate::limits::MATCHES;
use crate::scope::Scope;
use crate::select::policy::{Conflicts, Grouping, Policy};
use crate::solve::context::SearchContext;
use crate::solve::definition::AllowedBelow;
use crate::solve::pair::candidate::Candidate;
use crate::solve::pair::guards::Guards;
use crate::solve::solver::Solver;

/// The pair of each of its proposals has the requested term first.
pub(crate) struct LookupSearch<'a> {
    pub(crate) requests: &'a [ClassId],
    pub(crate) namesakes: &'a Namesakes<'a>,
}

impl LookupSearch<'_> {
    fn matches(&self, context: &SearchContext<'_>) -> Vec<Match> {
        let each = lookalikes::find(&context.sources, self.requests, |request, lookalikes| {
            let namesakes = self.namesakes.get(&request).map_or(&[][..], Vec::as_slice);
            matches::best(&context.sources, request, lookalikes, namesakes)
        });
        each.into_iter().flatten().collect()
    }

    /// The classes that become equivalent to a given definition if undefined classes get one.
    fn propose_unifiable(&self, road: &mut Road<'_, '_>) {
        let context = road.context;
        let knowledge = &context.knowledge;
        let is_requested = |class| knowledge.ontology.is_requested(class);
        if self.requests.iter().all(|&request| knowledge.is_undefined(request)) {
            return;
        }
        let mut all = candidates::by_structure(context, LEAST_ESTIMATE);
        all.sort_by(|a, b| {
            let ranks = |(a, b)| (knowledge.rank(a), knowledge.rank(b));
            b.estimate.total_cmp(&a.estimate).then(ranks(a.pair).cmp(&ranks(b.pair)))
        });
        for &request in self.requests.iter().filter(|&&request| !knowledge.is_undefined(request)) {
            let own = all.iter().filter_map(|candidate| {
                let (a, b) = candidate.pair;
                let class =
                    [(a, b), (b, a)].into_iter().find(|pair| pair.0 == request && !is_requested(pair.1))?.1;
                Some(Unifiable { request, class, candidate })
            });
            road.solve_all(&Vec::from_iter(own.take(MATCHES)), |found| {
                let proposal =
                    scoring::solved_and_scored(context, found.candidate, Guards::On, FactLimit::Modest)?;
                Ok(Proposal { subject: found.subject(), ..proposal })
            });
        }
    }

    fn propose_definitions(&self, road: &mut Road<'_, '_>) {
        let context = road.context;
        let knowledge = &context.knowledge;
        let mut undefined = self.requests.to_vec();
        undefined.retain(|&request| knowledge.is_live(request) && knowledge.is_undefined(request));
        let ranker = Ranker::new(context, DefinitionModel::AnyClass, AllowedBelow::Duplicates, LEAST_LIKELY);
        road.solve_all(&undefined, |&request| likely(&ranker, request).map(Likely::into_proposal));
    }
}

/// A class that is like the term is a match whether or not the two can be made one. Only where they can does it get
/// a suggestion, and where the reasoner objects, that counts against it.
fn verified(context: &SearchContext<'_>, found: &Match) -> Result<Proposal, Obstacle> {
    let knowledge = &context.knowledge;
    let &Match { request, class, mut score, .. } = found;
    let mut evidence = found.evidence.clone();
    let mut suggestion = Suggestion { definitions: Vec::new(), effects: Effects::default() };
    let has_axioms = knowledge.stated_above(request).next().is_some();
    if has_axioms && score >= Existence::SIMILAR && context.is_open(request, class) {
        let solver = Solver::new(context, |constraint| constraint.holds_now, FactLimit::Modest);
        let given = knowledge.told.definition(request);
        let definition = given.map_or((request, knowledge.ontology.term(class)), |term| (class, term));
        let objection = match solver.confirm(knowledge.terms, vec![definition], None) {
            Ok(confirmed) if given.is_some() && knowledge.is_undefined(class) => {
                suggestion = confirmed;
                None
            }
            Err(Obstacle::Budget) => return Err(Obstacle::Budget),
            Err(Obstacle::Unsatisfiable(_)) => {
                Some("if the two were one, a class would be unsatisfiable".to_owned())
            }
            Err(Obstacle::Constraint(at)) => Some(format!(
                "if the two were one, the constraint `{}` would fail",
                context.options.constraints[at].text
            )),
            Ok(_) | Err(_) => None,
        };
        if let Some(text) = objection {
            score = score.min(TOLD_APART);
            evidence.push(Evidence { supports: false, text });
        } else if given.is_some() && !knowledge.is_undefined(class) {
            evidence.push(Evidence { supports: false, text: "its logical definition is another".into() });
            // One name is a clash even then.
            if score < REPLACEMENT {
                score = score.min(TOLD_APART);
            }
        }
    }
    let suggestions = Suggestions { terms: knowledge.terms.clone(), ranked: vec![suggestion] };
    Ok(Proposal::of_pair((request, class), suggestions, score, evidence))
}

impl Search for LookupSearch<'_> {
    fn rule(&self) -> Rule {
        Rule::UnifiableClasses
    }

    fn policy(&self) -> Policy<'_> {
        // Each term is answered as if it were the only one, so no suggestion stands in another's way.
        Policy {
            least_score: 0.0,
            top: None,
            scope: Scope::Listed,
            grouping: Grouping::Separate,
            conflicts: Conflicts::Marked,
        }
    }

    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted> {
        let context = road.context;
        let (matches, _) = rayon::join(
            || self.matches(context),
            || context.patterns().habits(&context.knowledge, context.branches),
        );
        road.solve_all(&matches, |found| verified(context, found));
        self.propose_unifiable(road);
        self.propose_definitions(road);
        context.knowledge.check_time()?;
        Ok(Coverage::Partial)
    }
}

impl Solvable for Match {
    fn subject(&self) -> Subject {
        Subject::Pair((self.request, self.class))
    }
}

struct Unifiable<'c> {
    request: ClassId,
    class: ClassId,
    candidate: &'c Candidate,
}

impl Solvable for Unifiable<'_> {
    fn subject(&self) -> Subject {
        Subject::Pair((self.request, self.class))
    }
}
