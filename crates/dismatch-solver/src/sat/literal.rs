//! The clause set `Cl(Γ)` exactly as section 6 defines it. It is cubic, and serves as an oracle for tests and
//! as a baseline for benchmarks.

use std::ops::ControlFlow;
use std::time::Instant;

use dismatch_el::{Term, TermId, Terms};
use rustc_hash::FxHashMap;

use super::clauses::{Clauses, Lit, Verdict};
use super::flatten::{Flat, Flattener};
use crate::engine::Assignment;
use crate::reduction::{Undecidable, reduce};
use crate::space::{Interrupted, Space, TermSet};
use crate::{NoOntology, Options, Outcome, Problem, Solution, Status};

/// Lists every solution that the paper's own encoding has, with no ontology and no tuning.
///
/// It honours [`Options::local`] and the budgets, and never claims more than [`Status::NoLocalSolution`].
pub fn solve_literally(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    sink: &mut dyn FnMut(&mut Terms, Solution) -> ControlFlow<()>,
) -> Outcome {
    let started = Instant::now();
    let mut background = NoOntology;
    let mut space = Space::new(terms, problem, &mut background, options);
    let mut status = None;
    let result = list(&mut space, problem, &mut |terms, solution| {
        status = Some(Status::Solvable);
        sink(terms, solution)
    });
    space.stats.total_time = started.elapsed();
    Outcome {
        status: status.unwrap_or(if result.is_ok() { Status::NoLocalSolution } else { Status::Unknown }),
        exhaustive: result.is_ok_and(|flow| flow.is_continue()),
        interrupted: result.is_err(),
        stats: space.stats,
    }
}

fn list(
    space: &mut Space<'_>,
    problem: &Problem,
    sink: &mut dyn FnMut(&mut Terms, Solution) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, Interrupted> {
    let mut goal =
        space.goals.conjunction(&problem.statements.iter().chain(&problem.given).collect::<Vec<_>>());
    if !space.options.local {
        goal = reduce(space, goal, Undecidable::Keep)?.goal;
    }
    let mut clauses = Clauses::new(space.options);
    let mut flattener = Flattener {
        space,
        clauses: &mut clauses,
        flat: Flat::default(),
        abbreviations: FxHashMap::default(),
    };
    flattener.goal(goal, Lit::TRUE);
    let flat = flattener.flat;
    let mut encoding = Encoding::new(space, &flat, clauses);
    encoding.translate(&flat);
    encoding.relate_atoms(space.terms);
    encoding.transitivity(space)?;
    encoding.witnesses();
    encoding.order(space.terms);
    let names: Vec<_> = problem.variables.iter().map(|&variable| space.terms.class(variable)).collect();
    while encoding.clauses.solve(&[], &mut space.stats)? == Verdict::Sat {
        let images = encoding.take_assignment(&names).substitution(space, &names);
        let reduced = images.into_iter().map(|image| space.terms.reduced(image));
        let solution = problem.variables.iter().copied().zip(reduced).collect();
        if sink(space.terms, solution).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

struct Encoding {
    clauses: Clauses,
    /// `At`, variables first.
    atoms: TermSet,
    variables: usize,
    /// `[C ⊑ D]`, by positions in `atoms`.
    subsumed: Vec<Vec<Lit>>,
}

impl Encoding {
    fn new(space: &mut Space<'_>, flat: &Flat, mut clauses: Clauses) -> Self {
        let sides = flat.subsumptions.iter().flat_map(|(_, left, right)| left.iter().chain([right]).copied());
        let roots = sides.chain(flat.dissubsumptions.iter().flat_map(|&(_, x, y)| [x, y]));
        let roots = roots.chain(flat.mentioned.iter().copied());
        let (mut atoms, others): (Vec<_>, Vec<_>) =
            space.terms.subterms(roots).into_iter().partition(|&atom| space.is_variable(atom));
        let variables = atoms.len();
        atoms.extend(others);
        space.stats.atoms = atoms.len();
        let subsumed = atoms.iter().map(|_| atoms.iter().map(|_| clauses.fresh()).collect()).collect();
        Self { clauses, atoms: atoms.into_iter().collect(), variables, subsumed }
    }

    fn position(&self, atom: TermId) -> usize {
        self.atoms.get_index_of(&atom).unwrap_or_default()
    }

    fn non_variables(&self) -> std::ops::Range<usize> {
        self.variables..self.atoms.len()
    }

    /// I: translation of the problem.
    fn translate(&mut self, flat: &Flat) {
        for (selector, left, right) in &flat.subsumptions {
            let left: Vec<_> = left.iter().map(|&atom| self.position(atom)).collect();
            let right = self.position(*right);
            let subsumed = &self.subsumed;
            let some_below = |atom: usize| left.iter().map(move |&c| subsumed[c][atom]).chain([!*selector]);
            if right >= self.variables {
                // I.a
                self.clauses.add(some_below(right));
                continue;
            }
            // I.b
            for atom in self.non_variables() {
                self.clauses.add(some_below(atom).chain([!subsumed[right][atom]]));
            }
        }
        // I.c
        for &(selector, x, y) in &flat.dissubsumptions {
            self.clauses.add([!selector, !self.subsumed[self.position(x)][self.position(y)]]);
        }
    }

    /// II: properties of subsumptions between non-variable atoms.
    fn relate_atoms(&mut self, terms: &Terms) {
        for c in self.non_variables() {
            for d in self.non_variables() {
                let lit = self.subsumed[c][d];
                match (terms.get(self.atoms[c]), terms.get(self.atoms[d])) {
                    // II.e
                    (&Term::Some(r, a), &Term::Some(s, b)) if r == s => {
                        let fillers = self.subsumed[self.position(a)][self.position(b)];
                        self.clauses.add([!lit, fillers]);
                        self.clauses.add([!fillers, lit]);
                    }
                    // II.a
                    _ if c == d => self.clauses.add([lit]),
                    // II.b, II.c and II.d
                    _ => self.clauses.add([!lit]),
                }
            }
        }
    }

    /// III: transitivity of subsumption.
    fn transitivity(&mut self, space: &mut Space<'_>) -> Result<(), Interrupted> {
        for first in &self.subsumed {
            for (&first_second, second) in first.iter().zip(&self.subsumed) {
                space.step()?;
                for (&second_third, &first_third) in second.iter().zip(first) {
                    self.clauses.add([!first_second, !second_third, first_third]);
                }
            }
        }
        Ok(())
    }

    /// IV: dissubsumptions with a variable on the right.
    fn witnesses(&mut self) {
        for c in 0..self.atoms.len() {
            for x in 0..self.variables {
                let mut choices = vec![self.subsumed[c][x]];
                for d in self.non_variables() {
                    let witness = self.clauses.fresh();
                    self.clauses.add([!witness, self.subsumed[x][d]]);
                    self.clauses.add([!witness, !self.subsumed[c][d]]);
                    choices.push(witness);
                }
                self.clauses.add(choices);
            }
        }
    }

    /// V: properties of `>`.
    fn order(&mut self, terms: &Terms) {
        let variables = 0..self.variables;
        let greater: Vec<Vec<_>> =
            variables.clone().map(|_| variables.clone().map(|_| self.clauses.fresh()).collect()).collect();
        for (x, above) in greater.iter().enumerate() {
            // V.a
            self.clauses.add([!above[x]]);
            // V.b
            for (y, middle) in greater.iter().enumerate() {
                variables.clone().for_each(|z| self.clauses.add([!above[y], !middle[z], above[z]]));
            }
            // V.c
            for d in self.non_variables() {
                if let Term::Some(_, filler) = *terms.get(self.atoms[d])
                    && let Some(&x_above_filler) = above.get(self.position(filler))
                {
                    self.clauses.add([!self.subsumed[x][d], x_above_filler]);
                }
            }
        }
    }

    /// The last model's assignment, which is then ruled out for the variables that are shown.
    fn take_assignment(&mut self, shown: &[TermId]) -> Assignment {
        let mut assignment = Assignment::default();
        let mut differences = Vec::new();
        for x in 0..self.variables {
            for d in self.non_variables() {
                let lit = self.subsumed[x][d];
                let chosen = self.clauses.value(self.subsumed[x][d]);
                let atoms = assignment.0.entry(self.atoms[x]).or_default();
                if chosen {
                    atoms.push(self.atoms[d]);
                }
                if shown.contains(&self.atoms[x]) {
                    differences.push(if chosen { !lit } else { lit });
                }
            }
        }
        self.clauses.add(differences);
        assignment
    }
}
