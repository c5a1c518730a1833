//! Choosing among weighted options, of which some sets exclude each other.
//!
//! A set is a dissubsumption that its options would break together, and becomes one negative clause. Options that
//! no clause connects are chosen apart.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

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
    let mut clauses = Clauses::new(options);
    let mut members = sets.concat();
    members.sort_unstable();
    members.dedup();
    let literals: FxHashMap<_, _> = members.iter().map(|&at| (at, clauses.fresh())).collect();
    sets.iter().for_each(|set| clauses.add(set.iter().map(|at| !literals[at])));
    let mut best = (-1.0, Vec::new());
    let stats = &mut Stats::default();
    for _ in 0..MOST_CHOICES {
        if clauses.solve(&[], stats)? == Verdict::Unsat {
            break;
        }
        let mut taken = Vec::new();
        let mut assumed = Vec::<Lit>::new();
        for &at in &members {
            assumed.push(literals[&at]);
            match clauses.solve(&assumed, stats)? {
                Verdict::Sat => taken.push(at),
                Verdict::Unsat => _ = assumed.pop(),
            }
        }
        // The next choice must have an option that this one lacks.
        clauses.add(members.iter().filter(|at| taken.binary_search(at).is_err()).map(|at| literals[at]));
        let weight: f64 = taken.iter().map(|&at| weights[at]).sum();
        if weight > best.0 {
            best = (weight, taken);
        }
    }
    Ok(best.1)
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
}
