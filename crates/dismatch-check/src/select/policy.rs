//! What a search asks of the selection.

use crate::scope::Scope;
use crate::scope::sides::Sides;

#[derive(Clone, Copy)]
pub(crate) struct Policy<'a> {
    pub(crate) least_score: f64,
    pub(crate) top: Option<usize>,
    pub(crate) scope: Scope<'a>,
    pub(crate) grouping: Grouping,
    pub(crate) conflicts: Conflicts<'a>,
}

/// Which proposals are one finding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// Each is a finding of its own.
    Separate,
    /// Those with one suggestion, and those that a better one's suggestion makes equivalent.
    BySuggestion,
    /// The same, and a class or an expression keeps only its best explanation.
    ByBestExplanation,
}

/// What happens to a suggestion that cannot be adopted together with the better ones.
#[derive(Clone, Copy)]
pub(crate) enum Conflicts<'a> {
    /// Its finding is shown with a mark.
    Marked,
    /// It is dropped, as is one that would make two classes equivalent or lead in a circle.
    Dropped,
    /// The suggestions match the classes of two ontologies. A class gets one partner in each, no two classes of one
    /// ontology merge, and the set with the highest scores wins.
    Matched(Sides<'a>),
}
