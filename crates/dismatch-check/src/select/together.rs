//! Which suggestions can be adopted at once. Two that are each harmless can make a class unsatisfiable together.

use std::ops::Range;

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_reasoner::Exhausted;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::suggestion::{Pair, Suggestions};
use crate::knowledge::Knowledge;
use crate::knowledge::verify::{FactLimit, Refusal, verify};
use crate::limits::{FAR_REACHING_TRIAL, JOINT_TRIALS};

/// Whether the definitions may make named classes equivalent, or lead in a circle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Merges {
    Meant,
    Forbidden,
}

/// For the first of each list of suggestions, whether it goes with the earlier ones that do: no class is defined
/// twice or becomes unsatisfiable, and the statements hold. Each was verified alone.
pub(crate) fn adoptable(
    knowledge: &Knowledge<'_>,
    all: &[&Suggestions],
    statements: &[&Statement],
    merges: Merges,
) -> Result<Vec<bool>, Exhausted> {
    let mut terms = knowledge.terms.clone();
    let copied = |one: &&Suggestions| {
        one.ranked[0].definitions.iter().map(|&(class, term)| (class, terms.copy(&one.terms, term))).collect()
    };
    let sets: Vec<Vec<_>> = all.iter().map(copied).collect();
    let mut adoption = Adoption {
        knowledge,
        terms,
        is_open: vec![true; sets.len()],
        sets,
        statements,
        merges,
        trials_left: JOINT_TRIALS,
    };
    adoption.close_repeats_and_circles();
    adoption.settle(0..all.len())?;
    Ok(adoption.is_open)
}

struct Adoption<'a> {
    knowledge: &'a Knowledge<'a>,
    terms: Terms,
    sets: Vec<Vec<(ClassId, TermId)>>,
    /// Whether each is adopted, or may yet be.
    is_open: Vec<bool>,
    statements: &'a [&'a Statement],
    merges: Merges,
    trials_left: usize,
}

impl Adoption<'_> {
    fn close_repeats_and_circles(&mut self) {
        let mut defined = FxHashMap::default();
        for (set, is_open) in self.sets.iter().zip(&mut self.is_open) {
            let is_circular = |&(class, term): &(ClassId, TermId)| {
                let mut seen = FxHashSet::default();
                let mut todo = vec![term];
                while let Some(term) = todo.pop() {
                    let name = self.terms.as_class(term);
                    let unfolding = name
                        .and_then(|name| defined.get(&name).copied().or(self.knowledge.told.unfolding(name)));
                    todo.extend(
                        self.terms
                            .parts(term)
                            .iter()
                            .copied()
                            .chain(unfolding)
                            .filter(|&part| seen.insert(part)),
                    );
                }
                seen.contains(&self.knowledge.ontology.term(class))
            };
            *is_open = !set.iter().any(|one| {
                defined.contains_key(&one.0) || self.merges == Merges::Forbidden && is_circular(one)
            });
            defined.extend(set.iter().copied().filter(|_| *is_open));
        }
    }

    /// Those before the range go together. Halves it until each culprit stands alone.
    fn settle(&mut self, range: Range<usize>) -> Result<(), Exhausted> {
        while self.is_open[range.clone()].contains(&true) {
            let open = || (0..range.end).filter(|&at| self.is_open[at]);
            if open().nth(1).is_none() {
                break;
            }
            let definitions: Vec<_> = open().flat_map(|at| self.sets[at].iter().copied()).collect();
            // Merges feed on each other: thousands of doubtful ones can collapse an ontology, at great cost.
            let fact_limit = if self.merges == Merges::Meant { FactLimit::Joint } else { FactLimit::None };
            if fact_limit == FactLimit::Joint && self.trials_left == 0 {
                self.is_open[range.start.max(1)..range.end].fill(false);
                break;
            }
            let verdict = verify(self.knowledge, &self.terms, &definitions, self.statements, fact_limit)?;
            let cost = if matches!(verdict, Err(Refusal::FarReaching)) { FAR_REACHING_TRIAL } else { 1 };
            self.trials_left = self.trials_left.saturating_sub(cost);
            match verdict {
                Ok(effects) if self.merges == Merges::Meant || effects.equivalences.is_empty() => break,
                Ok(effects) if self.close_merged(&effects.equivalences, &range) => {}
                _ if range.len() == 1 => self.is_open[range.start] = false,
                _ => {
                    let middle = range.start + range.len() / 2;
                    self.settle(range.start..middle)?;
                    return self.settle(middle..range.end);
                }
            }
        }
        Ok(())
    }

    /// Closes the later definition of each pair that has one in the range. Returns whether there was any.
    fn close_merged(&mut self, pairs: &[Pair], range: &Range<usize>) -> bool {
        let open = range.clone().filter(|&at| self.is_open[at]);
        let positions: FxHashMap<_, _> =
            open.flat_map(|at| self.sets[at].iter().map(move |one| (one.0, at))).collect();
        let culprits: Vec<_> =
            pairs.iter().filter_map(|(a, b)| positions.get(a).max(positions.get(b))).collect();
        culprits.iter().for_each(|&&at| self.is_open[at] = false);
        !culprits.is_empty()
    }
}
