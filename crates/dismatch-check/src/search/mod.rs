//! The searches, one a folder. They differ in what they propose, and share the [`road`] from there on.

pub(crate) mod across;
pub(crate) mod define;
pub(crate) mod lookup;
pub(crate) mod pairs;
pub(crate) mod road;
pub(crate) mod training;
