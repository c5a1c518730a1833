//! The command as users run it.

mod check;
mod common;
mod docs;
mod formats;
mod gate;
mod solve;
