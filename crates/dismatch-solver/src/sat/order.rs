//! Clause group V: the order `>` on variables must have no cycle.

use dismatch_el::TermId;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::clauses::{Clauses, Lit};

type Edges = IndexMap<TermId, Lit, FxBuildHasher>;

/// The literals `[X > Y]` that some atom can make true.
#[derive(Default)]
pub(crate) struct Order(IndexMap<TermId, Edges, FxBuildHasher>);

impl Order {
    pub(crate) fn greater(&mut self, clauses: &mut Clauses, above: TermId, below: TermId) -> Lit {
        // V.a
        if above == below {
            return Lit::FALSE;
        }
        *self.0.entry(above).or_default().entry(below).or_insert_with(|| clauses.fresh())
    }

    /// V.b, lazily: clauses against the cycles of the last model. There are none if it is acyclic.
    pub(crate) fn cycles(&self, clauses: &Clauses) -> Vec<Vec<Lit>> {
        enum Visit {
            OnPathAt(usize),
            Done,
        }
        let mut visits = FxHashMap::default();
        let mut found = Vec::new();
        for &start in self.0.keys() {
            // Each entry: a variable, the edge that led to it, and how many of its edges were followed.
            let mut path = vec![(start, Lit::TRUE, 0)];
            visits.entry(start).or_insert(Visit::OnPathAt(0));
            while let Some((variable, _, followed)) = path.last_mut() {
                let edge = self.0.get(variable).and_then(|edges| edges.get_index(*followed));
                *followed += 1;
                match edge {
                    None => {
                        visits.insert(*variable, Visit::Done);
                        path.pop();
                    }
                    Some((&next, &edge)) if clauses.value(edge) => match visits.get(&next) {
                        Some(Visit::Done) => {}
                        Some(&Visit::OnPathAt(at)) => {
                            found.push(path[at + 1..].iter().map(|entry| !entry.1).chain([!edge]).collect());
                        }
                        None => {
                            visits.insert(next, Visit::OnPathAt(path.len()));
                            path.push((next, edge, 0));
                        }
                    },
                    Some(_) => {}
                }
            }
        }
        found
    }

    /// V.b in full, over the variables that can lie on a cycle.
    pub(crate) fn add_transitivity(&mut self, clauses: &mut Clauses) {
        let has_incoming = |variable: &TermId| self.0.values().any(|edges| edges.contains_key(variable));
        let variables: Vec<_> = self.0.keys().copied().filter(has_incoming).collect();
        for &x in &variables {
            for &y in variables.iter().filter(|&&y| y != x) {
                for &z in variables.iter().filter(|&&z| z != y) {
                    let [xy, yz, xz] = [(x, y), (y, z), (x, z)].map(|(a, b)| self.greater(clauses, a, b));
                    clauses.add([!xy, !yz, xz]);
                }
            }
        }
    }
}
