//! The rules, one a file. Each opens with what it finds, why that matters, and an example.

mod about;
pub(crate) mod context;
mod definable_class;
pub(crate) mod duplicate_name;
mod duplicate_property;
pub(crate) mod duplicate_text;
mod equivalent_classes;
pub(crate) mod proposed;
mod redundant_conjunct;
mod redundant_subclass_axiom;
pub(crate) mod slips;
mod spelled_out_class;
mod unifiable_classes;
mod unsatisfiable_class;

use self::about::{About, Finder};
use crate::finding::rule::Rule;

impl Rule {
    fn about(self) -> &'static About {
        match self {
            Self::UnsatisfiableClass => &unsatisfiable_class::ABOUT,
            Self::EquivalentClasses => &equivalent_classes::ABOUT,
            Self::UnifiableClasses => &unifiable_classes::ABOUT,
            Self::DuplicateName => &duplicate_name::ABOUT,
            Self::RedundantSubclassAxiom => &redundant_subclass_axiom::ABOUT,
            Self::DuplicateProperty => &duplicate_property::ABOUT,
            Self::RedundantConjunct => &redundant_conjunct::ABOUT,
            Self::DefinableClass => &definable_class::ABOUT,
            Self::SpelledOutClass => &spelled_out_class::ABOUT,
            Self::DuplicateText => &duplicate_text::ABOUT,
        }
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
