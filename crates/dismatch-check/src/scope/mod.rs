//! Which findings concern the user.

pub(crate) mod examined;
pub(crate) mod iris;
mod merged;
pub(crate) mod ownership;
pub(crate) mod sides;

use dismatch_el::ClassId;

use self::sides::Sides;
use crate::finding::DraftFinding;
use crate::finding::entry::ACROSS;
use crate::knowledge::ClassSet;

#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// Those about at least one of these classes, which are the user's own.
    Own(&'a ClassSet),
    /// Those about one of the user's classes and one of another ontology.
    Across(Sides<'a>),
    /// All, because the user has listed the classes.
    Listed,
}

impl Scope<'_> {
    pub(crate) fn contains(&self, classes: &[ClassId]) -> bool {
        match self {
            Self::Own(own) => own.has_any(classes),
            Self::Across(sides) => {
                classes.iter().any(|&class| sides.is_mine(class))
                    && classes.iter().any(|&class| sides.is_theirs(class))
            }
            Self::Listed => true,
        }
    }

    /// Settles whether a finding is the user's, which its rule could tell only for a single ontology.
    pub(crate) fn apply_to(&self, finding: &mut DraftFinding) {
        if let Self::Across(_) = self {
            finding.is_own = self.contains(&finding.classes);
            // This mark keeps a later check of the one ontology from taking the baseline entry for stale.
            finding.identity.cause = vec![format!("{ACROSS} {}", finding.identity.classes.join(" "))];
        }
    }
}
