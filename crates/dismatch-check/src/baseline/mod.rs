//! The findings that curators have seen, and what they decided.

pub(crate) mod file;
pub(crate) mod ledger;
pub(crate) mod legacy;
pub(crate) mod verdicts;
