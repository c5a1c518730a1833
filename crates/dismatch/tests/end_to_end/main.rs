//! The command as users run it.

mod baseline;
mod check;
mod common;
mod docs;
mod first_run;
mod formats;
mod gate;
mod guarantees;
mod since;
mod solve;
