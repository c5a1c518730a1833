//! Turns fixes into the smallest edits of an ontology's source files. Nothing here writes a file.
//!
//! Each syntax scans a text into one [`outline`] of statements with their byte ranges. What to remove, replace and add
//! is decided on that outline, once for all syntaxes. The edited text is then read back and compared with what was meant.
//!
//! This crate serves the `dismatch` command, and its items are no part of dismatch's public interface.
#![doc(hidden)]

// Each module uses only those above it.
mod expression;
mod outline;
mod splice;

mod syntax;

mod draft;
mod encoding;
mod merge;
mod snapshot;

mod intent;
mod read_back;

mod plan;

pub use plan::{Edited, Plan, Request, plan};
pub use snapshot::Snapshot;
