//! Tables as sources: ROBOT templates, and DOSDP tables with their patterns.
//!
//! A table cannot be read alone, since its cells name what other files label. So [`sheet`] only splits it into
//! cells, and [`substitute`] reads all tables once the other files are loaded.

// Each module uses only those above it.
pub(crate) mod prefixes;
pub(crate) mod sheet;

mod dictionary;
mod expression;
mod writer;

mod last_build;
mod stand_ins;

mod dosdp;
mod robot;

pub(crate) mod layout;
pub(crate) mod requests;

mod expand;
mod leftovers;

pub(crate) mod substitute;

pub(crate) use dictionary::Side;
pub(crate) use writer::UnknownNames;
