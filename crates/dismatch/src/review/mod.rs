//! `dismatch review`: the review page on a live session.

mod desk;
mod files;
mod guard;
mod server;

pub(crate) use server::run;
