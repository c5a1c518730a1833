//! The dismatching problem of one class and one instance of a pattern.
//!
//! The class `C` is the variable, and `E` is the instance:
//!
//! ```text
//! C ⊑ E                       it says what the pattern says
//! E ⊓ own axioms of C ⊑ C     and beyond that only what is known of C, or what a constraint asks for
//! P ⋢ C                       for each parent P, and for each class that an earlier solution swallowed
//! ```
//!
//! The user's constraints hold too. The most general solution is `E` itself if that will do, and else `E` with as
//! few further parts as tell `C` from the others.

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_reasoner::Exhausted;
use dismatch_solver::Problem;

use super::constraints::Constraint;
use super::context::SearchContext;
use super::solver::{Solver, Symbols};
use crate::finding::obstacle::{Guard, Obstacle};
use crate::finding::suggestion::{Effects, Suggestion};
use crate::knowledge::oracle::View;
use crate::knowledge::told::Through;
use crate::knowledge::verify::FactLimit;
use crate::limits::MOST_REFINEMENTS;
use crate::options::Parents;

/// What may come to lie below the class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AllowedBelow {
    /// No sibling.
    NoSibling,
    /// Whatever meets the definition, as the label says no more than that does.
    Subclasses,
    /// The same, and a class may become equivalent to it.
    Duplicates,
}

pub(crate) fn solve(
    context: &SearchContext<'_>,
    terms: &mut Terms,
    class: ClassId,
    instance: TermId,
    allowed_below: AllowedBelow,
) -> Result<Suggestion, Obstacle> {
    let knowledge = &context.knowledge;
    let variable = context.knowledge.ontology.term(class);
    let is_circular = |terms: &Terms, term| {
        knowledge.told.reachable(terms.classes_in([term]), Through::Definitions).contains(&class)
    };
    if is_circular(terms, instance) {
        return Err(Obstacle::NoSolution);
    }
    let is_required = |constraint: &Constraint<'_>| constraint.holds_now || constraint.variables == [class];
    let solver = Solver::new(context, is_required, FactLimit::Modest);
    let own = context.constraints.iter().filter(|one| one.mentions_any(&[class]) && is_required(one));
    let mut problem = Problem::new(vec![class], own.map(|one| one.statement.clone()).collect());
    let mut known: Vec<_> = knowledge.parent_atoms(class).collect();
    let parents = known.iter().copied().filter(|&atom| terms.as_class(atom).is_some());
    let swallowed: Vec<_> = parents.map(|parent| Statement::Subsumed(parent, variable).negated()).collect();
    problem.statements.iter().for_each(|statement| asked_of(variable, statement, &mut known));
    known.retain(|&atom| !is_circular(terms, atom));
    problem.statements.extend(swallowed);
    problem.given.extend(terms.atoms(instance).map(|atom| Statement::Subsumed(variable, atom)));
    problem.given.push(Statement::Subsumed(terms.and(known.into_iter().chain([instance])), variable));
    if context.options.parents == Parents::Implied {
        problem.given.extend(knowledge.own_axioms(&[class]));
    }
    // Where the problem has no solution, the reasoner tells whether that is for a constraint.
    let why_not = |terms: &Terms| match solver.confirm(terms, vec![(class, instance)], None) {
        Err(broken @ Obstacle::Constraint(_)) => broken,
        _ => Obstacle::NoSolution,
    };
    let mut obstacle = None;
    for _ in 0..=MOST_REFINEMENTS {
        let mut solved = solver.solve(terms, &problem, View::Opaque, Symbols::Local, 1);
        let Some(Suggestion { definitions, effects }) = solved.suggestions.pop() else {
            return Err(solved.obstacle.or(obstacle).unwrap_or_else(|| why_not(terms)));
        };
        let &(_, definition) = definitions.first().ok_or(Obstacle::NoSolution)?;
        if let Some(&(class, top)) =
            effects.subsumptions.iter().find(|&&(sub, sup)| context.branches.is_foreign(sub, sup))
        {
            return Err(Obstacle::Guard(Guard::EntersBranch { class, top }));
        }
        let mut bystanders = bystanders(context, class, &effects, allowed_below);
        bystanders.sort_unstable_by_key(|&other| knowledge.rank(other));
        let Some(&bystander) = bystanders.first() else {
            let definition =
                as_written(context, terms, instance, definition).map_err(|_| Obstacle::Budget)?;
            return Ok(Suggestion { definitions: vec![(class, definition)], effects });
        };
        obstacle = Some(Obstacle::Guard(Guard::Swallows { variable: class, bystander }));
        // A class that the label and the pattern make a duplicate must not be told apart by some further part.
        if allowed_below != AllowedBelow::NoSibling {
            break;
        }
        problem.statements.push(Statement::Subsumed(knowledge.ontology.term(bystander), variable).negated());
    }
    Err(obstacle.unwrap_or(Obstacle::NoSolution))
}

/// Adds what a constraint wants above the variable.
fn asked_of(variable: TermId, statement: &Statement, found: &mut Vec<TermId>) {
    match statement {
        &Statement::Subsumed(sub, sup) if sub == variable => found.push(sup),
        Statement::All(parts) | Statement::Any(parts) => {
            parts.iter().for_each(|part| asked_of(variable, part, found))
        }
        _ => {}
    }
}

fn bystanders(
    context: &SearchContext<'_>,
    class: ClassId,
    effects: &Effects,
    allowed_below: AllowedBelow,
) -> Vec<ClassId> {
    let knowledge = &context.knowledge;
    let merged = effects
        .equivalences
        .iter()
        .filter(|_| allowed_below != AllowedBelow::Duplicates)
        .flat_map(|&(a, b)| [a, b]);
    let is_sibling = |other| {
        knowledge.parent_atoms(other).any(|atom| {
            knowledge.terms.as_class(atom).is_some() && knowledge.parent_atoms(class).any(|own| own == atom)
        })
    };
    // One that has a definition is classified by it, which is what definitions are for.
    let is_swallowed = |&&(sub, sup): &&(ClassId, ClassId)| {
        allowed_below == AllowedBelow::NoSibling
            && sup == class
            && knowledge.is_undefined(sub)
            && is_sibling(sub)
    };
    merged
        .chain(effects.subsumptions.iter().filter(is_swallowed).map(|pair| pair.0))
        .filter(|&other| other != class)
        .collect()
}

/// The solver unfolds and reduces, and curators expect the pattern's own form.
fn as_written(
    context: &SearchContext<'_>,
    terms: &mut Terms,
    instance: TermId,
    solution: TermId,
) -> Result<TermId, Exhausted> {
    let mut query = context.knowledge.reasoner.query(context.knowledge.budget);
    let mut written = instance;
    for atom in
        context.knowledge.ontology.conjuncts(terms, solution).into_iter().filter(|_| solution != instance)
    {
        if !query.entails(terms, written, atom)? {
            written = terms.and([written, atom]);
        }
    }
    Ok(written)
}
