//! What goes wrong when suggestions are adopted together, and which of them are to blame.

use dismatch_el::{Axiom, ClassId, TermId};
use dismatch_reasoner::{Exhausted, Reasoner, Trial};
use rustc_hash::FxHashSet;

use crate::finding::suggestion::Pair;
use crate::knowledge::Knowledge;
use crate::knowledge::neighbours::Direction;
use crate::limits::EXPLAINED_CLASHES;
use crate::scope::sides::Sides;
use crate::solve::context::SearchContext;

/// Something that follows from suggestions, and did not before.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Unsatisfiable(TermId),
    Equivalent(Pair),
    /// A position among the user's constraints.
    Fails(usize),
}

pub(super) struct Judge<'c, 'a> {
    pub(super) context: &'c SearchContext<'a>,
    pub(super) knowledge: Knowledge<'c>,
    pub(super) sides: &'c Sides<'c>,
    /// Each suggestion's definitions, over the terms of the context.
    pub(super) definitions: &'c [Vec<(ClassId, TermId)>],
}

/// The result of adopting some suggestions together.
pub(super) struct Adopted {
    /// Of many unsatisfiable classes only some. One change often mends all, and else the rest come up again.
    pub(super) faults: Vec<Outcome>,
    /// New equivalences between the sides, with the user's class first.
    pub(super) joined: Vec<Pair>,
}

impl Judge<'_, '_> {
    fn axioms(&self, at: usize) -> impl Iterator<Item = Axiom> {
        let ontology = self.knowledge.ontology;
        self.definitions[at]
            .iter()
            .map(|&(class, term)| Axiom::Equivalent([ontology.term(class), term].into()))
    }

    fn trial(&self, chosen: &[usize]) -> Result<Trial<'_>, Exhausted> {
        let knowledge = &self.knowledge;
        let axioms = Vec::from_iter(chosen.iter().flat_map(|&at| self.axioms(at)));
        knowledge.reasoner.try_axioms(knowledge.terms, &axioms, knowledge.budget)
    }

    fn fails(&self, trial: &mut Trial<'_>, constraint: usize) -> Result<bool, Exhausted> {
        let terms = self.knowledge.terms;
        let mut failure = Ok(());
        let mut entails = |sub, sup| {
            trial.entails(terms, sub, sup).inspect_err(|&cause| failure = Err(cause)).unwrap_or(false)
        };
        let holds = self.context.constraints[constraint].statement.holds(&mut entails);
        failure.map(|()| !holds)
    }

    pub(super) fn adopt(&self, chosen: &[usize]) -> Result<Adopted, Exhausted> {
        let knowledge = &self.knowledge;
        let mut trial = self.trial(chosen)?;
        let consequences = trial.consequences(knowledge.terms);
        let emptied: FxHashSet<_> =
            consequences.iter().filter(|entry| entry.1 == TermId::BOTTOM).map(|entry| entry.0).collect();
        let live = |term| {
            knowledge
                .terms
                .as_class(term)
                .filter(|&class| knowledge.is_live(class) && !emptied.contains(&term))
        };
        // What only inherits its fault is mended along with its parent or whole.
        let inherits = |term| {
            let above = |class| self.context.sources.neighbours.of(class, Direction::Up);
            let mut above = knowledge.terms.as_class(term).into_iter().flat_map(above);
            above.any(|&class| emptied.contains(&knowledge.ontology.term(class)))
        };
        let (heirs, roots): (Vec<_>, Vec<_>) = emptied.iter().partition(|&&term| inherits(term));
        let mut causes: Vec<TermId> = if roots.is_empty() { heirs } else { roots };
        causes.sort_by_key(|&term| knowledge.terms.as_class(term).map(|class| knowledge.rank(class)));
        let mut faults: Vec<_> = causes
            .iter()
            .copied()
            .step_by(causes.len() / EXPLAINED_CLASHES + 1)
            .map(Outcome::Unsatisfiable)
            .collect();
        let mut joined = Vec::new();
        for &(sub, sup) in &consequences {
            let Some((a, b)) = live(sub).zip(live(sup)) else { continue };
            if knowledge.is_below(b, a) || sub < sup && consequences.binary_search(&(sup, sub)).is_ok() {
                if self.sides.of(a) == self.sides.of(b) {
                    faults.push(Outcome::Equivalent(knowledge.ordered(a, b)));
                }
                joined.extend(self.sides.oriented((a, b)));
            }
        }
        for (position, constraint) in self.context.constraints.iter().enumerate() {
            if constraint.holds_now && self.fails(&mut trial, position)? {
                faults.push(Outcome::Fails(position));
            }
        }
        Ok(Adopted { faults, joined })
    }

    /// The constraints that did not hold before and do not hold with these suggestions.
    pub(super) fn unmet(&self, chosen: &[usize]) -> Result<Vec<usize>, Exhausted> {
        let constraints = &self.context.constraints;
        let mut unmet = Vec::new();
        let mut open = (0..constraints.len()).filter(|&at| !constraints[at].holds_now).peekable();
        if open.peek().is_some() {
            let mut trial = self.trial(chosen)?;
            for position in open {
                if self.fails(&mut trial, position)? {
                    unmet.push(position);
                }
            }
        }
        Ok(unmet)
    }

    /// Explains what follows from the chosen suggestions.
    pub(super) fn explainer(&self, chosen: &[usize]) -> Explainer<'_> {
        let knowledge = &self.knowledge;
        let mut sources = Vec::new();
        let mut axioms = knowledge.ontology.axioms().to_vec();
        for &at in chosen {
            axioms.extend(self.axioms(at).inspect(|_| sources.push(at)));
        }
        let sought: Vec<_> =
            self.context.constraints.iter().flat_map(|constraint| constraint.statement.terms()).collect();
        Explainer {
            context: self.context,
            knowledge: self.knowledge,
            reasoner: Reasoner::unclassified(knowledge.terms, &axioms, &sought),
            axioms,
            sources,
        }
    }
}

pub(super) struct Explainer<'a> {
    context: &'a SearchContext<'a>,
    knowledge: Knowledge<'a>,
    reasoner: Reasoner,
    /// The ontology's, and then those of the suggestions.
    axioms: Vec<Axiom>,
    /// The suggestion that each of the latter is from.
    sources: Vec<usize>,
}

impl Explainer<'_> {
    /// The suggestions in a minimal explanation of an outcome.
    pub(super) fn culprits(&self, outcome: Outcome) -> Result<Vec<usize>, Exhausted> {
        let knowledge = &self.knowledge;
        let mut goals = Vec::new();
        match outcome {
            Outcome::Unsatisfiable(term) => goals.push((term, TermId::BOTTOM)),
            Outcome::Equivalent((a, b)) => {
                goals.extend(
                    [(a, b), (b, a)]
                        .map(|(sub, sup)| (knowledge.ontology.term(sub), knowledge.ontology.term(sup))),
                );
            }
            Outcome::Fails(position) => {
                let sides = self.context.constraints[position].statement.terms();
                goals.extend(sides.chunks_exact(2).map(|pair| (pair[0], pair[1])));
            }
        }
        let first = self.axioms.len() - self.sources.len();
        let mut culprits = Vec::new();
        let mut before = knowledge.reasoner.query(knowledge.budget);
        for goal in goals {
            if !before.entails(knowledge.terms, goal.0, goal.1)? {
                let used = self.reasoner.justify(
                    knowledge.terms,
                    &self.axioms,
                    goal,
                    &|_| false,
                    knowledge.budget,
                )?;
                culprits.extend(
                    used.into_iter()
                        .flatten()
                        .filter_map(|id| Some(self.sources[id.index().checked_sub(first)?])),
                );
            }
        }
        culprits.sort_unstable();
        culprits.dedup();
        Ok(culprits)
    }
}
