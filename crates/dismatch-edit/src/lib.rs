//! Turns fixes into the smallest edits of an ontology's source files. Nothing here writes a file.
//!
//! An [`attempt`] has five stages:
//!
//! 1. [`intent`] gathers what the fixes ask for.
//! 2. [`foresight`] asks the reasoner whether that does harm, and which axioms a merge leaves behind.
//! 3. [`expectation`] says what is to become of every statement in the files' [`inventory`].
//! 4. [`edits`] change the text, on the [`outline`] that each [`syntax`] scans it into.
//! 5. [`verify`] reads the new text, and compares it with the expectation. It never looks at an outline.
//!
//! This crate serves the `dismatch` command, and its items are no part of dismatch's public interface.
#![doc(hidden)]

// Each module uses only those above it.
mod vocabulary;

mod expression;
mod fact;
mod focus;
mod outline;
mod splice;
mod wording;

mod syntax;

mod encoding;
mod inventory;
mod snapshot;

mod diff;
mod job;
mod sources;
mod tables;

mod intent;

mod foresight;

mod expectation;

mod edits;
mod verify;

mod gains;

mod attempt;

mod plan;

pub use diff::Edited;
pub use gains::{Gain, gains_of_merging};
pub use job::{Job, Request};
pub use plan::{Outcome, Plan, draft, plan};
pub use snapshot::Snapshot;
