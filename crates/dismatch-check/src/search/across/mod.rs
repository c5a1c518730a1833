//! The search for the user's classes that exist in other ontologies too.

mod differences;
mod languages;
pub(crate) mod matches;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use super::pairs::{candidates, scoring};
use super::road::{Road, Search, Solvable};
use crate::evidence::feature::Feature;
use crate::evidence::lexicon::Lexicon;
use crate::evidence::models::comparison;
use crate::evidence::reasons;
use crate::evidence::thresholds::LEAST_ESTIMATE;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::{Coverage, Evidence};
use crate::finding::rule::Rule;
use crate::finding::suggestion::{Pair, Suggestions};
use crate::knowledge::verify::FactLimit;
use crate::options::CheckOptions;
use crate::scope::Scope;
use crate::scope::sides::Sides;
use crate::select::policy::{Conflicts, Grouping, Policy};
use crate::solve::context::SearchContext;
use crate::solve::pair::guards::Guards;
use crate::solve::solver::Solver;

pub(crate) struct MatchSearch<'a> {
    sides: Sides<'a>,
    top: Option<usize>,
    least_score: f64,
}

/// Two classes that look alike. The suggestion is to define the user's class as the other.
struct Lookalikes {
    pair: Pair,
    mine: ClassId,
    theirs: ClassId,
    score: f64,
    evidence: Vec<Evidence>,
}

impl<'a> MatchSearch<'a> {
    pub(crate) fn new(options: &CheckOptions, sides: Sides<'a>) -> Self {
        let least_score = if options.top.is_some() { LEAST_ESTIMATE } else { options.min_score };
        Self { sides, top: options.top, least_score }
    }

    /// The pairs that a constraint wants to be equivalent, with the user's class first.
    fn asked(&self, context: &SearchContext<'_>) -> Vec<Pair> {
        let knowledge = &context.knowledge;
        let open = context.constraints.iter().filter(|constraint| !constraint.holds_now);
        let asked = open.filter_map(|constraint| {
            let [a, b] = knowledge.terms.classes_in(constraint.statement.terms())[..] else { return None };
            let [down, up] = [(a, b), (b, a)]
                .map(|(sub, sup)| (knowledge.ontology.term(sub), knowledge.ontology.term(sup)));
            let holds_with =
                |given: &[_]| constraint.statement.holds(&mut |sub, sup| given.contains(&(sub, sup)));
            let needs_both_ways = holds_with(&[down, up]) && !holds_with(&[down]) && !holds_with(&[up]);
            self.sides.oriented((a, b)).filter(|_| needs_both_ways)
        });
        asked.collect()
    }

    /// The pairs with one of the other ontologies. One that a constraint asks for has the top score.
    fn lookalikes(&self, context: &SearchContext<'_>, other: usize) -> Vec<Lookalikes> {
        let knowledge = &context.knowledge;
        let asked = self.asked(context);
        let each = matches::find(context, &self.sides, other, &asked).into_par_iter().filter_map(|found| {
            let (score, reasons) = if asked.contains(&found.pair) {
                (1.0, vec![(Feature::Asked, true)])
            } else {
                let score = comparison::score(&found.features);
                (score.value(), score.reasons)
            };
            if score < self.least_score {
                return None;
            }
            let (mine, theirs) = found.pair;
            let evidence = reasons::worded(&context.sources, knowledge.terms, &reasons);
            Some(Lookalikes { pair: knowledge.ordered(mine, theirs), mine, theirs, score, evidence })
        });
        each.collect()
    }

    /// How rare a word, a synonym or a cross-reference is decides what it counts for. That is judged between two
    /// ontologies at a time, so that a third changes no score.
    fn all_lookalikes(&self, context: &SearchContext<'_>) -> Vec<Lookalikes> {
        let others = self.sides.others();
        if let [only] = others[..] {
            return self.lookalikes(context, only);
        }
        let each = others.into_iter().flat_map(|other| {
            let lexicon = Lexicon::for_comparison(context.knowledge.ontology, other);
            self.lookalikes(&context.with_lexicon(&lexicon), other)
        });
        each.collect()
    }

    fn propose_lookalikes(&self, road: &mut Road<'_, '_>) {
        let context = road.context;
        let knowledge = &context.knowledge;
        let solver = Solver::new(context, |constraint| constraint.holds_now, FactLimit::None);
        road.solve_all(&self.all_lookalikes(context), |found| {
            let definition = (found.mine, knowledge.ontology.term(found.theirs));
            let mut suggestion = solver.confirm(knowledge.terms, vec![definition], None)?;
            suggestion.effects.equivalences.retain(|&pair| pair != found.pair);
            let suggestions = Suggestions { terms: knowledge.terms.clone(), ranked: vec![suggestion] };
            Ok(Proposal::of_pair(found.pair, suggestions, found.score, found.evidence.clone()))
        });
    }

    /// Definitions can unify where the ontologies share some classes and properties.
    fn propose_unifiable(&self, road: &mut Road<'_, '_>) {
        let context = road.context;
        let mut candidates = candidates::by_structure(context, self.least_score);
        candidates.retain(|candidate| self.sides.oriented(candidate.pair).is_some());
        road.solve_all(&candidates, |candidate| {
            let mut proposal = scoring::solved_and_scored(context, candidate, Guards::On, FactLimit::Modest)?;
            // Only the best suggestion is verified together with those of the other pairs.
            proposal.suggestions.ranked.truncate(1);
            Ok(proposal)
        });
    }
}

impl Search for MatchSearch<'_> {
    fn rule(&self) -> Rule {
        Rule::UnifiableClasses
    }

    fn policy(&self) -> Policy<'_> {
        Policy {
            least_score: self.least_score,
            top: self.top,
            scope: Scope::Across(self.sides),
            grouping: Grouping::Separate,
            conflicts: Conflicts::Matched(self.sides),
        }
    }

    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted> {
        self.propose_lookalikes(road);
        self.propose_unifiable(road);
        road.context.knowledge.check_time()?;
        // Whether a pair is chosen depends on which ontologies are compared, so no run shows that it is gone.
        Ok(Coverage::Partial)
    }
}

impl Solvable for Lookalikes {
    fn subject(&self) -> Subject {
        Subject::Pair(self.pair)
    }
}
