//! What each rule's file says of it.

use dismatch_reasoner::Exhausted;

use super::context::RuleContext;
use crate::finding::DraftFinding;

pub(crate) type Finder = fn(&RuleContext<'_>) -> Result<Vec<DraftFinding>, Exhausted>;

pub(super) struct About {
    pub(super) summary: &'static str,
    /// Why it matters, with an example.
    pub(super) details: &'static str,
    pub(super) advice: &'static str,
    /// Absent for the rules whose findings come from a search.
    pub(super) find: Option<Finder>,
}
