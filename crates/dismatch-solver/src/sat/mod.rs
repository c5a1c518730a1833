//! Section 6: local disunification as propositional satisfiability.

mod clauses;
mod flatten;
pub(crate) mod literal;
mod order;
pub(crate) mod selection;
pub(crate) mod tuned;
