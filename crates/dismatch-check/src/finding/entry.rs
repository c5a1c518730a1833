//! What a curator decided about a finding, as a baseline and a report hold it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What starts the cause of a finding about two ontologies.
pub(crate) const ACROSS: &str = "across ontologies:";

/// What a curator made of a finding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Decision {
    /// It was there when the baseline was updated.
    #[default]
    Known,
    /// It is right, and is to be fixed.
    Accepted,
    /// It is wrong, or intended.
    Rejected,
    /// Nothing is decided. The entry only holds a note, and the finding is still reported.
    Open,
}

/// How closely a synonym that is not exact fits its class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SynonymScope {
    /// It means something else that is close.
    #[default]
    Related,
    /// It means more than the class.
    Broad,
    /// It means less than the class.
    Narrow,
}

impl SynonymScope {
    /// Every scope.
    pub const ALL: &[Self] = &[Self::Related, Self::Broad, Self::Narrow];

    /// As a baseline and the command line spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Related => "related",
            Self::Broad => "broad",
            Self::Narrow => "narrow",
        }
    }
}

/// A new label for a class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Renaming {
    /// The class's IRI.
    pub class: String,
    /// The label that it is to have.
    pub label: String,
}

/// A new scope for an exact synonym.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Weakening {
    /// The class's IRI.
    pub class: String,
    /// The synonym's text.
    pub synonym: String,
    /// The scope that it is to have.
    #[serde(default)]
    pub scope: SynonymScope,
}

/// One entry of a baseline. The rule, the classes and the cause find its finding again where the id has changed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Review")]
#[non_exhaustive]
pub struct BaselineEntry {
    /// The finding's id.
    pub id: String,
    /// The finding's rule.
    #[serde(default)]
    pub rule: String,
    /// The finding's message.
    #[serde(default)]
    pub message: String,
    /// The IRIs of the finding's classes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<String>,
    /// The names that they share, or the definitions that were suggested.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cause: Vec<String>,
    /// The definitions that the curator chose among the suggestions, in functional syntax.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choice: Vec<String>,
    /// The IRI of the class that is to survive a merge.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub keep: Option<String>,
    /// The IRIs of the classes that take no part in the merge.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub apart: Vec<String>,
    /// A new label for one of the classes, in place of a merge.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rename: Option<Renaming>,
    /// A weaker scope for a synonym of one of the classes, in place of a merge.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weaken: Option<Weakening>,
    /// The verdict.
    #[serde(default)]
    pub decision: Decision,
    /// The reason.
    #[serde(default)]
    pub note: String,
}

impl BaselineEntry {
    /// Whether it holds a curator's work, which no run can make again.
    pub(crate) fn is_curated(&self) -> bool {
        self.decision != Decision::Known || !self.note.is_empty()
    }

    /// Whether it keeps its finding out of a report.
    pub(crate) fn suppresses(&self) -> bool {
        self.decision != Decision::Open
    }

    /// Whether it is about a match with another ontology, which asks for no edit.
    #[doc(hidden)]
    pub fn is_from_comparison(&self) -> bool {
        self.cause.iter().any(|cause| cause.starts_with(ACROSS))
    }
}
