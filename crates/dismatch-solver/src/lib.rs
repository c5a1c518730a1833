//! Disunification in the description logic EL, after Baader, Borgwardt and Morawska,
//! *Extending Unification in EL to Disunification*, LMCS 12(4:1), 2016 ("the paper").
//!
//! A [`Problem`] names some concept names as variables and states what must hold. [`solve`] looks for
//! definitions of the variables. An ontology takes part through [`Background`].
//!
//! ```
//! use std::ops::ControlFlow;
//! use dismatch_el::{ClassId, RoleId, Statement, Terms};
//! use dismatch_solver::{NoOntology, Options, Problem, Status, solve};
//!
//! let mut terms = Terms::new();
//! let [x, injury, head] = [0, 1, 2].map(|index| terms.class(ClassId::new(index)));
//! let (finding, site) = (RoleId::new(0), RoleId::new(1));
//! let on_head = terms.some(site, head);
//! let head_injury = terms.and([injury, on_head]);
//! let goal = Statement::equivalent(terms.some(finding, x), terms.some(finding, head_injury));
//! let problem = Problem::new(vec![ClassId::new(0)], vec![goal]);
//!
//! let mut found = Vec::new();
//! let outcome = solve(&mut terms, &problem, &mut NoOntology, &Options::default(), &mut |_, solution| {
//!     found.push(solution);
//!     ControlFlow::Continue(())
//! });
//! assert_eq!((outcome.status, outcome.exhaustive), (Status::Solvable, true));
//! assert_eq!(found, [vec![(ClassId::new(0), head_injury)]]);
//! ```

mod background;
mod driver;
mod engine;
mod fold;
mod goal;
mod problem;
mod reduction;
mod refutation;
mod rules;
mod sat;
mod space;

pub use background::{Background, NoOntology, Signature};
pub use driver::{conflict, dimacs, solve};
pub use problem::{Engine, Options, Outcome, Problem, Solution, Solutions, Stats, Status};
pub use sat::literal::solve_literally;
#[doc(hidden)]
pub use sat::selection::select;
