//! The command as users run it.

mod against;
mod baseline;
mod check;
mod common;
mod docs;
mod first_run;
mod fix;
mod formats;
mod gate;
mod guarantees;
mod lookup;
mod meanings;
mod names;
mod own_classes;
mod review;
mod searches;
mod server;
mod since;
mod solve;
mod tables;
