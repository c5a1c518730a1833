//! Asks the reasoner whether a requested term and a class could be one.
//!
//! A class that is like the term is a match either way. It gets a suggestion only if the reasoner confirms one, and
//! where the reasoner objects, that counts against it.

use super::matches::Match;
use crate::evidence::models::lookup::{contradicted, defined_otherwise};
use crate::finding::answers::Existence;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::Proposal;
use crate::finding::report::Evidence;
use crate::finding::suggestion::{Effects, Suggestion, Suggestions};
use crate::knowledge::verify::FactLimit;
use crate::solve::context::SearchContext;
use crate::solve::solver::Solver;

pub(super) fn proposal(context: &SearchContext<'_>, found: &Match) -> Result<Proposal, Obstacle> {
    let knowledge = &context.knowledge;
    let &Match { request, class, score, .. } = found;
    let none = Suggestion { definitions: Vec::new(), effects: Effects::default() };
    let suggestions = Suggestions { terms: knowledge.terms.clone(), ranked: vec![none] };
    let mut proposal = Proposal::of_pair((request, class), suggestions, score, found.evidence.clone());
    // A mere name can stand for any class.
    let has_axioms = knowledge.stated_above(request).next().is_some();
    if !has_axioms || score < Existence::SIMILAR || !context.is_open(request, class) {
        return Ok(proposal);
    }
    let solver = Solver::new(context, |constraint| constraint.holds_now, FactLimit::Modest);
    let given = knowledge.told.definition(request);
    let joined = given.map_or((request, knowledge.ontology.term(class)), |definition| (class, definition));
    let (score, text) = match solver.confirm(knowledge.terms, vec![joined], None) {
        Err(Obstacle::Budget) => return Err(Obstacle::Budget),
        Err(Obstacle::Unsatisfiable(_)) => {
            (contradicted(score), "if the two were one, a class would be unsatisfiable".to_owned())
        }
        Err(Obstacle::Constraint(at)) => {
            let constraint = &context.options.constraints[at].text;
            (contradicted(score), format!("if the two were one, the constraint `{constraint}` would fail"))
        }
        _ if given.is_none() => return Ok(proposal),
        _ if !knowledge.is_undefined(class) => {
            (defined_otherwise(score), "it has another logical definition".to_owned())
        }
        // A class that the definition itself is made of, or is a kind of, cannot be what it defines.
        Ok(confirmed)
            if !knowledge.is_below(request, class) && !knowledge.terms.classes_in(given).contains(&class) =>
        {
            proposal.suggestions.ranked = vec![confirmed];
            return Ok(proposal);
        }
        Ok(_) | Err(_) => return Ok(proposal),
    };
    proposal.score = score;
    proposal.evidence.push(Evidence { supports: false, text });
    Ok(proposal)
}
