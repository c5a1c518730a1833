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
    /// An undefined class has a likely definition.
    DefinableClass,
    /// An expression inside an axiom is equivalent to a named class.
    SpelledOutClass,
    /// Two classes have one text definition, and no other rule reports them.
    DuplicateText,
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
        Self::DefinableClass,
        Self::SpelledOutClass,
        Self::DuplicateText,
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
            Self::DefinableClass => "definable-class",
            Self::SpelledOutClass => "spelled-out-class",
            Self::DuplicateText => "duplicate-text",
        }
    }

    /// The default severity.
    pub fn severity(self) -> Severity {
        match self {
            Self::UnsatisfiableClass | Self::EquivalentClasses => Severity::Error,
            Self::UnifiableClasses | Self::DuplicateName | Self::DuplicateProperty => Severity::Warning,
            Self::RedundantSubclassAxiom
            | Self::RedundantConjunct
            | Self::DefinableClass
            | Self::SpelledOutClass
            | Self::DuplicateText => Severity::Info,
        }
    }

    /// Whether a check applies the rule without being given a severity for it.
    pub fn is_on(self) -> bool {
        self != Self::DefinableClass
    }

    /// Whether its findings come from the search for duplicates.
    pub(crate) fn is_about_pairs(self) -> bool {
        matches!(self, Self::UnifiableClasses | Self::DuplicateName)
    }

    /// Whether a score decides which of its findings are reported.
    pub(crate) fn is_ranked(self) -> bool {
        matches!(self, Self::UnifiableClasses | Self::DefinableClass)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}
