//! Concept terms and axioms of the description logic EL, interned so that equal terms have equal ids.
//!
//! ```
//! use dismatch_el::{ClassId, RoleId, Terms};
//!
//! let mut terms = Terms::new();
//! let [injury, head] = [0, 1].map(|index| terms.class(ClassId::new(index)));
//! let on_head = terms.some(RoleId::new(0), head);
//! let head_injury = terms.and([injury, on_head]);
//! assert!(terms.is_subsumed(head_injury, injury));
//! assert!(!terms.is_subsumed(injury, head_injury));
//! ```

mod axiom;
mod ids;
mod minimal;
mod statement;
mod stop;
mod structural;
mod terms;

pub use axiom::Axiom;
pub use ids::{AxiomId, ClassId, RoleId, TermId};
pub use minimal::minimal_subset;
pub use statement::Statement;
pub use stop::Stop;
pub use structural::with_stack;
pub use terms::{Term, Terms};
