//! The result of a lookup. These types are also its JSON form.

use schemars::JsonSchema;
use serde::Serialize;

use super::report::{Class, Evidence, Location, Named, OntologySummary, Solution};

/// Whether the ontology has classes for some terms already.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct LookupReport {
    /// The version of this format.
    pub schema: u32,
    /// What was searched.
    pub ontology: OntologySummary,
    /// In the order in which they were asked.
    pub terms: Vec<Term>,
    /// Whether every search ran to its end. If not, a term may exist although no match says so.
    pub complete: bool,
    /// What was odd about the run.
    pub warnings: Vec<String>,
}

impl LookupReport {
    /// The value of [`LookupReport::schema`].
    pub const SCHEMA: u32 = 1;
}

/// The answer for one term.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Term {
    /// As it was asked.
    pub label: String,
    /// In a file of terms, its row as a spreadsheet numbers it.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub row: Option<u32>,
    /// The answer in one word.
    pub verdict: Existence,
    /// Up to ten classes, best first.
    pub matches: Vec<TermMatch>,
    /// An earlier term of the same request that has the same name or definition.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub repeats: Option<Repeat>,
    /// The obsolete classes with its name that nothing has replaced. A replacement is among the matches.
    pub obsolete: Vec<Class>,
    /// The logical definition that was given, or else the one that it would likely have.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub definition: Option<TermDefinition>,
    /// The nearest classes that the reasoner would place it below.
    pub parents: Vec<Named>,
    /// How many classes would be directly below it.
    pub subclass_count: usize,
    /// The first of them.
    pub subclasses: Vec<Named>,
    /// What is wrong with the request, or was left out of it.
    pub problems: Vec<String>,
}

/// Whether a class for a term exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Existence {
    /// A class, or an earlier term of the request, very likely means the same.
    Exists,
    /// A class may mean the same, or an obsolete one has the name.
    Similar,
    /// No class comes close.
    New,
}

impl Existence {
    /// The least score of a match that shows a term to exist, and of one that a curator should look at.
    pub(crate) const EXISTS: f64 = 0.7;
    pub(crate) const SIMILAR: f64 = 0.45;

    /// What a match with this score says of its term.
    pub fn of_score(score: f64) -> Self {
        if score >= Self::EXISTS {
            Self::Exists
        } else if score >= Self::SIMILAR {
            Self::Similar
        } else {
            Self::New
        }
    }

    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exists => "exists",
            Self::Similar => "similar",
            Self::New => "new",
        }
    }
}

/// A class that a term may mean.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct TermMatch {
    /// The class.
    pub class: Class,
    /// From 0 to 1. From 0.7 on the term exists, and from 0.45 on it is similar.
    pub score: f64,
    /// What the score rests on.
    pub evidence: Vec<Evidence>,
    /// The classes that it is asserted or defined to be below.
    pub parents: Vec<Named>,
    /// Where it is written.
    pub location: Location,
    /// Verified definitions of undefined classes that make it equivalent to the given definition.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub suggestion: Option<Solution>,
}

/// An earlier term that another one repeats.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Repeat {
    /// Its position among the terms, from 0.
    pub index: usize,
    /// Its label.
    pub label: String,
    /// What the two have in common.
    pub reason: String,
}

/// A term's logical definition.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct TermDefinition {
    /// In Manchester syntax, with labels.
    pub manchester: String,
    /// In Manchester syntax with full IRIs.
    pub expression: String,
    /// From 0 to 1, unless the definition was given.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub score: Option<f64>,
    /// What that score rests on.
    pub evidence: Vec<Evidence>,
}
