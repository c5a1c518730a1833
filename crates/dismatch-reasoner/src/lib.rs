//! A consequence-based reasoner for OWL 2 EL, after ELK (Kazakov, Krötzsch and Simančík, JAR 2014).
//!
//! A [`Reasoner`] holds a saturated ontology and never changes. A [`Trial`] lies on top of it, copies
//! only what it alters, and is taken back by dropping it, so threads can share one reasoner.
//!
//! ```
//! use dismatch_el::{Axiom, ClassId, Terms};
//! use dismatch_reasoner::{Budget, Reasoner};
//!
//! let mut terms = Terms::new();
//! let [a, b, c] = [0, 1, 2].map(|index| terms.class(ClassId::new(index)));
//! let budget = Budget::default();
//! let reasoner = Reasoner::new(&terms, &[Axiom::SubClass(a, b)], &budget)?;
//! let mut trial = reasoner.try_axioms(&terms, &[Axiom::SubClass(b, c)], &budget)?;
//! assert!(trial.entails(&terms, a, c)?);
//! assert!(!reasoner.is_below(a, c));
//! # Ok::<(), dismatch_reasoner::Exhausted>(())
//! ```

mod budget;
mod context;
mod equivalent_names;
mod index;
mod justify;
mod layered;
mod reasoner;
mod roles;
mod saturation;
mod stepwise;
mod trial;

pub use budget::{Budget, Exhausted};
pub use reasoner::Reasoner;
#[doc(hidden)]
pub use stepwise::StepwiseTrial;
pub use trial::Trial;
