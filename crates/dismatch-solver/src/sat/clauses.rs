//! CaDiCaL behind typed literals, with constants folded away.

use std::fmt::Write;
use std::ops::Not;
use std::time::Instant;

use dismatch_el::Stop;

use crate::space::Interrupted;
use crate::{Options, Stats};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Lit(i32);

impl Lit {
    pub(crate) const TRUE: Self = Self(i32::MAX);
    pub(crate) const FALSE: Self = Self(-i32::MAX);
}

impl From<bool> for Lit {
    fn from(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Sat,
    Unsat,
}

struct Terminator(Stop);

impl cadical::Callbacks for Terminator {
    fn terminate(&mut self) -> bool {
        self.0.is_due()
    }
}

pub(crate) struct Clauses {
    solver: cadical::Solver<Terminator>,
    conflicts: Option<i32>,
    literals: i32,
    clauses: usize,
    /// How much of the two counts is in the statistics already.
    counted: (i32, usize),
    /// The clauses as DIMACS lines, where those are wanted.
    pub(crate) text: Option<String>,
    buffer: Vec<i32>,
}

impl Clauses {
    pub(crate) fn new(options: &Options) -> Self {
        let mut solver = cadical::Solver::new();
        solver.set_callbacks(Some(Terminator(options.stop.clone())));
        let conflicts = options.steps.map(|steps| i32::try_from(steps).unwrap_or(i32::MAX));
        Self { solver, conflicts, literals: 0, clauses: 0, counted: (0, 0), text: None, buffer: Vec::new() }
    }

    /// A new literal that is false unless needed: CaDiCaL tries true first, so it is a negated variable.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.literals += 1;
        Lit(-self.literals)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause.into_iter().filter(|&lit| lit != Lit::FALSE).map(|lit| lit.0));
        if self.buffer.contains(&Lit::TRUE.0) {
            return;
        }
        self.clauses += 1;
        self.solver.add_clause(self.buffer.iter().copied());
        if let Some(text) = &mut self.text {
            self.buffer.iter().for_each(|lit| _ = write!(text, "{lit} "));
            text.push_str("0\n");
        }
    }

    pub(crate) fn solve(&mut self, assumed: &[Lit], stats: &mut Stats) -> Result<Verdict, Interrupted> {
        stats.literals += (self.literals - self.counted.0) as usize;
        stats.clauses += self.clauses - self.counted.1;
        self.counted = (self.literals, self.clauses);
        if assumed.contains(&Lit::FALSE) {
            return Ok(Verdict::Unsat);
        }
        if let Some(conflicts) = self.conflicts {
            self.solver.set_limit("conflicts", conflicts).map_err(|_| Interrupted)?;
        }
        let started = Instant::now();
        self.solver.reserve(self.literals);
        let answer = self.solver.solve_with(assumed.iter().filter(|&&lit| lit != Lit::TRUE).map(|lit| lit.0));
        stats.sat_time += started.elapsed();
        answer.map(|sat| if sat { Verdict::Sat } else { Verdict::Unsat }).ok_or(Interrupted)
    }

    /// The value in the last model. No clause may have been added since.
    pub(crate) fn value(&self, lit: Lit) -> bool {
        match lit {
            Lit::TRUE => true,
            Lit::FALSE => false,
            _ => self.solver.value(lit.0.abs()).is_some_and(|value| value == (lit.0 > 0)),
        }
    }

    pub(crate) fn into_dimacs(self) -> String {
        format!("p cnf {} {}\n{}", self.literals, self.clauses, self.text.unwrap_or_default())
    }
}
