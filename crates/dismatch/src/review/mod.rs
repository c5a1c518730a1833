//! `dismatch review`: the review page on a live session.
//!
//! Requests are answered side by side. Saving takes only the baseline's own lock, and never waits for reasoning.

mod actions;
mod applying;
mod connections;
mod constraints;
mod edits;
mod following;
mod guard;
mod questions;
mod saving;
mod server;
mod stamps;
mod status;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use server::run;

/// A request that has failed must not keep the others from saving.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
