//! The rules, one a file. Each opens with what it finds, why that matters, and an example.

pub(crate) mod duplicate_name;
mod equivalent_classes;
mod redundant_conjunct;
mod redundant_subclass_axiom;
pub(crate) mod unifiable_classes;
mod unsatisfiable_class;

use dismatch_reasoner::Exhausted;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Finding;
use crate::checker::Checker;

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
    /// Classes share a label or exact synonym.
    DuplicateName,
    /// A SubClassOf axiom follows from others.
    RedundantSubclassAxiom,
    /// A part of a definition follows from another part.
    RedundantConjunct,
}

type Finder = fn(&Checker<'_>) -> Result<Vec<Finding>, Exhausted>;

/// What each rule's file says of it.
pub(crate) struct About {
    name: &'static str,
    severity: Severity,
    summary: &'static str,
    /// Why it matters, with an example.
    details: &'static str,
    advice: &'static str,
    /// Absent for the rule that reports more than findings.
    find: Option<Finder>,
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
    ];

    fn about(self) -> &'static About {
        match self {
            Self::UnsatisfiableClass => &unsatisfiable_class::ABOUT,
            Self::EquivalentClasses => &equivalent_classes::ABOUT,
            Self::UnifiableClasses => &unifiable_classes::ABOUT,
            Self::DuplicateName => &duplicate_name::ABOUT,
            Self::RedundantSubclassAxiom => &redundant_subclass_axiom::ABOUT,
            Self::RedundantConjunct => &redundant_conjunct::ABOUT,
        }
    }

    /// The name in reports and options.
    pub fn name(self) -> &'static str {
        self.about().name
    }

    /// The default severity.
    pub fn severity(self) -> Severity {
        self.about().severity
    }

    /// What the rule finds, in one sentence.
    pub fn summary(self) -> &'static str {
        self.about().summary
    }

    /// Why that matters, with an example, in Markdown.
    pub fn details(self) -> &'static str {
        self.about().details
    }

    /// What a curator can do about a finding.
    pub fn advice(self) -> &'static str {
        self.about().advice
    }

    pub(crate) fn finder(self) -> Option<Finder> {
        self.about().find
    }
}
