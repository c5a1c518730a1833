//! The kinds of finding. What each one means is in its file under `rules/`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// Tidiness.
    Info,
    /// Worth a curator's look.
    Warning,
    /// Almost surely a mistake.
    Error,
}

impl Severity {
    /// The name in reports and options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A kind of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// A class can have no instance.
    UnsatisfiableClass,
    /// Named classes are equivalent, and no axiom says so.
    EquivalentClasses,
    /// Two classes become equivalent under suggested definitions.
    UnifiableClasses,
    /// Classes share a label, an exact synonym or an identifier.
    DuplicateName,
    /// A SubClassOf axiom follows from others.
    RedundantSubclassAxiom,
    /// A part of a definition follows from another part.
    RedundantConjunct,
    /// Properties have one name, or are equivalent and no axiom says so.
    DuplicateProperty,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::UnsatisfiableClass,
        Self::EquivalentClasses,
        Self::UnifiableClasses,
        Self::DuplicateName,
        Self::RedundantSubclassAxiom,
        Self::RedundantConjunct,
        Self::DuplicateProperty,
    ];

    /// The name in reports and options.
    pub fn name(self) -> &'static str {
        match self {
            Self::UnsatisfiableClass => "unsatisfiable-class",
            Self::EquivalentClasses => "equivalent-classes",
            Self::UnifiableClasses => "unifiable-classes",
            Self::DuplicateName => "duplicate-name",
            Self::RedundantSubclassAxiom => "redundant-subclass-axiom",
            Self::RedundantConjunct => "redundant-conjunct",
            Self::DuplicateProperty => "duplicate-property",
        }
    }

    /// The default severity.
    pub fn severity(self) -> Severity {
        match self {
            Self::UnsatisfiableClass | Self::EquivalentClasses => Severity::Error,
            Self::UnifiableClasses | Self::DuplicateName | Self::DuplicateProperty => Severity::Warning,
            Self::RedundantSubclassAxiom | Self::RedundantConjunct => Severity::Info,
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}
