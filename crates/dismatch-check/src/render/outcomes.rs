//! What became of a listed pair, in words.

use dismatch_owl::{Line, Ontology};

use super::describe::{named, quoted};
use crate::finding::obstacle::{Guard, Obstacle};
use crate::finding::report::{ListedPair, PairOutcome};
use crate::finding::suggestion::Pair;
use crate::limits::MODEST_FACTS;

pub(crate) fn listed_pair(
    ontology: &Ontology,
    constraints: &[Line],
    pair: Pair,
    obstacle: Option<Obstacle>,
) -> ListedPair {
    let (outcome, reason) = match obstacle {
        Some(obstacle) => explained(ontology, constraints, obstacle),
        None => (PairOutcome::Unified, "the reasoner confirmed a suggestion".into()),
    };
    ListedPair { classes: [pair.0, pair.1].map(|class| named(ontology, class)), outcome, reason }
}

fn explained(ontology: &Ontology, constraints: &[Line], obstacle: Obstacle) -> (PairOutcome, String) {
    let name = |class| quoted(ontology, class);
    let guard = |reason| (PairOutcome::Guard, reason);
    match obstacle {
        Obstacle::NotLive(class) => {
            let state = if ontology.class(class).deprecated { "obsolete" } else { "unsatisfiable" };
            (PairOutcome::Unusable, format!("{} is {state}", name(class)))
        }
        Obstacle::AlreadyEquivalent => (PairOutcome::Equivalent, "they are equivalent already".into()),
        Obstacle::NoVariable => {
            (PairOutcome::NoSolution, "no class in which they differ may be given a definition".into())
        }
        Obstacle::NoSolution | Obstacle::NoPattern => {
            (PairOutcome::NoSolution, "no definitions were found that make them equivalent".into())
        }
        Obstacle::Unsatisfiable(Some(class)) => guard(format!("{} would become unsatisfiable", name(class))),
        Obstacle::Unsatisfiable(None) => guard("the ontology would become inconsistent".into()),
        Obstacle::Guard(Guard::Trivial { variable }) => {
            guard(format!("{} would have to be owl:Thing", name(variable)))
        }
        Obstacle::Guard(Guard::Swallows { variable, bystander }) => {
            guard(format!("{} would become equivalent to {} too", name(variable), name(bystander)))
        }
        Obstacle::Guard(Guard::EntersBranch { class, top }) => guard(format!(
            "{} would enter the branch of {}, which shares no class with its own",
            name(class),
            name(top)
        )),
        Obstacle::Guard(Guard::FarFetched) => {
            guard("a definition would need names that the pair does not lead to".into())
        }
        Obstacle::FarReaching => guard(format!("more than {MODEST_FACTS} new facts would follow")),
        Obstacle::Constraint(position) => {
            let Line { text, file, number, .. } = &constraints[position];
            (PairOutcome::Constraint, format!("the constraint `{text}` at {file}:{number} rules it out"))
        }
        Obstacle::Budget => (PairOutcome::Undecided, "--timeout, --max-steps or --max-facts ran out".into()),
    }
}
