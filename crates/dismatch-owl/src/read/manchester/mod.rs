//! Manchester syntax, for ontologies and for the expressions in statements.

pub(crate) mod expression;
mod frames;
pub(crate) mod lexer;

pub(super) use frames::{read, starts_frame};
