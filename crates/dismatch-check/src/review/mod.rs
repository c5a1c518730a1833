//! Which findings a user is shown: scope, the baseline, and comparison with an earlier version.

pub(crate) mod baseline;
pub(crate) mod gate;
pub(crate) mod ledger;
mod legacy;
pub(crate) mod scope;
mod since;
