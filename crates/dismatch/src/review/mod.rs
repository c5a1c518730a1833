//! `dismatch review`: the review page on a live session.

mod files;
mod guard;
mod server;
mod state;

pub(crate) use server::run;
