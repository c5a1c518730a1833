//! Choosing among weighted options, of which some sets exclude each other.
//!
//! A set is a dissubsumption that its options would break together, and becomes one negative clause. Options that
//! no clause connects are chosen apart.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{Clauses, Lit, Verdict};
use crate::space::Interrupted;
use crate::{Options, Stats};

/// How many maximal choices are compared in one part. The first takes the heaviest options first.
const MOST_CHOICES: usize = 16;

/// The positions of the chosen options, ascending. `weights` fall, and none is negative. `None` if a budget ran out.
pub fn select(weights: &[f64], conflicts: &[Vec<usize>], options: &Options) -> Option<Vec<usize>> {
    let mut parts = UnionFind::new(weights.len());
    conflicts.iter().flat_map(|set| set.windows(2)).for_each(|pair| _ = parts.union(pair[0], pair[1]));
    let mut by_part = FxHashMap::<usize, Vec<&[usize]>>::default();
    for set in conflicts.iter().filter(|set| !set.is_empty()) {
        by_part.entry(parts.find(set[0])).or_default().push(set);
    }
    let mut chosen: Vec<_> =
        (0..weights.len()).filter(|&at| !by_part.contains_key(&parts.find(at))).collect();
    for sets in by_part.values() {
        chosen.extend(heaviest(weights, sets, options).ok()?);
    }
    chosen.sort_unstable();
    Some(chosen)
}

fn heaviest(weights: &[f64], sets: &[&[usize]], options: &Options) -> Result<Vec<usize>, Interrupted> {
    // One set is the commonest part, and it needs no solver.
    if let [only] = sets {
        let lightest = only.iter().max();
        return Ok(only.iter().filter(|&at| Some(at) != lightest).copied().collect());
    }
    let mut part = Part::new(sets, options);
    let mut best = (-1.0, Vec::new());
    for _ in 0..MOST_CHOICES {
        let Some(taken) = part.next_choice()? else { break };
        let weight: f64 = taken.iter().map(|&at| weights[at]).sum();
        if weight > best.0 {
            best = (weight, taken);
        }
    }
    Ok(best.1)
}

/// Options that clauses connect.
struct Part<'a> {
    clauses: Clauses,
    /// Each option's literal and the sets that it is in, the heaviest option first.
    options: BTreeMap<usize, (Lit, Vec<&'a [usize]>)>,
}

impl<'a> Part<'a> {
    fn new(sets: &[&'a [usize]], solver_options: &Options) -> Self {
        let mut clauses = Clauses::new(solver_options);
        let mut options = BTreeMap::new();
        for &set in sets {
            for &at in set {
                options.entry(at).or_insert_with(|| (clauses.fresh(), Vec::new())).1.push(set);
            }
            clauses.add(set.iter().map(|at| !options[at].0));
        }
        Self { clauses, options }
    }

    /// A maximal choice that has not come up yet. It takes the heaviest options first.
    fn next_choice(&mut self) -> Result<Option<Vec<usize>>, Interrupted> {
        let stats = &mut Stats::default();
        if self.clauses.solve(&[], stats)? == Verdict::Unsat {
            return Ok(None);
        }
        // A model always stays at hand that has all taken options. The solver is asked only where adding an option
        // to that model would complete a set.
        let mut model = self.model();
        let mut taken = Vec::new();
        let mut assumed = Vec::new();
        let mut lacking = Vec::new();
        for (&at, (literal, sets)) in &self.options {
            let completes_a_set = |has: &dyn Fn(&usize) -> bool| {
                sets.iter().any(|set| set.iter().all(|other| *other == at || has(other)))
            };
            assumed.push(*literal);
            if !completes_a_set(&|other| model.contains(other)) {
                model.insert(at);
            } else if !completes_a_set(&|other| taken.binary_search(other).is_ok())
                && self.clauses.solve(&assumed, stats)? == Verdict::Sat
            {
                model = self.model();
            } else {
                assumed.pop();
                lacking.push(*literal);
                continue;
            }
            taken.push(at);
        }
        // The next choice must have an option that this one lacks.
        self.clauses.add(lacking);
        Ok(Some(taken))
    }

    fn model(&self) -> FxHashSet<usize> {
        self.options
            .iter()
            .filter(|(_, (literal, _))| self.clauses.value(*literal))
            .map(|(&at, _)| at)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heaviest_set_without_a_conflict_wins() {
        let conflicts = [vec![0, 1], vec![0, 2], vec![3, 4, 5], vec![6]];
        let chosen =
            |first| select(&[first, 3.0, 3.0, 2.0, 2.0, 1.0, 1.0, 0.0], &conflicts, &Options::default());
        assert_eq!(chosen(7.0), Some(vec![0, 3, 4, 7]));
        assert_eq!(chosen(5.0), Some(vec![1, 2, 3, 4, 7]));
    }

    #[test]
    fn a_small_choice_is_as_heavy_as_the_best_of_all_subsets() {
        // Seven options have at most 35 maximal choices, and these sparse conflicts leave fewer than are compared.
        const OPTIONS: usize = 7;
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut weights: Vec<_> = (0..OPTIONS).map(|_| f64::from(rng.u8(1..20))).collect();
            weights.sort_by(|a, b| b.total_cmp(a));
            let mut conflicts = Vec::new();
            for _ in 0..rng.usize(1..6) {
                let size = rng.usize(1..4);
                let mut set = rng.choose_multiple(0..OPTIONS, size);
                set.sort_unstable();
                conflicts.push(set);
            }
            let is_free =
                |chosen: &Vec<usize>| conflicts.iter().all(|set| set.iter().any(|at| !chosen.contains(at)));
            let weight = |chosen: Vec<usize>| chosen.into_iter().map(|at| weights[at]).sum::<f64>();
            let subsets =
                (0..1 << OPTIONS).map(|bits| (0..OPTIONS).filter(|at| bits >> at & 1 == 1).collect());
            let best = subsets.filter(is_free).map(weight).fold(0.0, f64::max);
            let chosen = select(&weights, &conflicts, &Options::default());
            assert_eq!(chosen.filter(is_free).map(weight), Some(best), "{weights:?} {conflicts:?}");
        }
    }
}
