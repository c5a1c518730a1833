//! The result of a check. These types are also its JSON form.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::{Review, Rule, Severity};

/// Everything that a check found.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub schema: u32,
    /// What was checked.
    pub ontology: OntologySummary,
    /// What was left out of the findings, and why.
    pub summary: Summary,
    /// By severity, then by falling score.
    pub findings: Vec<Finding>,
    /// The baseline's entries that are in force. Their findings are left out.
    pub suppressed: Vec<Review>,
    /// The baseline's entries that match no finding.
    pub stale: Vec<Review>,
    /// The user's constraints, as they were written.
    pub constraints: Vec<String>,
    /// What was odd about the constraints and variables.
    pub warnings: Vec<String>,
}

impl Report {
    /// The value of [`Report::schema`], and of the same field in the answer of `solve`.
    pub const SCHEMA: u32 = 1;

    /// Whether no budget ran out.
    pub fn is_complete(&self) -> bool {
        self.summary.undecided_pairs == 0 && self.summary.unfinished_rules.is_empty()
    }

    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }
}

/// An ontology in figures.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct OntologySummary {
    /// The first file's ontology IRI.
    pub iri: Option<String>,
    /// The files that were read, imports last.
    pub files: Vec<String>,
    /// Named classes, deprecated ones included.
    pub classes: usize,
    /// Logical axioms that were used.
    pub axioms: usize,
    /// Axioms outside the supported logic, by kind.
    pub ignored_axioms: BTreeMap<String, usize>,
    /// Imports that could not be found.
    pub missing_imports: Vec<String>,
}

/// Counts of what is not among the findings.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// Pairs that were given to the solver.
    pub pairs_tried: usize,
    /// Pairs for which a budget ran out.
    pub undecided_pairs: usize,
    /// Verified unifiable pairs beyond the number asked for.
    pub more_findings: usize,
    /// At most this many lower-ranked candidate pairs were not tried, or not in every way.
    pub untried_pairs: usize,
    /// Findings that involve only imported classes, or none with a base IRI.
    pub imported_findings: usize,
    /// Findings that the earlier version of the ontology has too.
    pub earlier_findings: usize,
    /// Rules that a budget kept from finishing.
    pub unfinished_rules: Vec<Rule>,
    /// Which budget ran out, in words.
    pub stopped_by: Option<String>,
}

/// One redundancy.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Finding {
    /// Stays the same when the file is reordered, converted, or edited elsewhere.
    pub id: String,
    /// The rule that found it.
    pub rule: Rule,
    /// How much it matters.
    pub severity: Severity,
    /// From 0 to 1. It ranks findings and is no probability.
    pub score: f64,
    /// What is wrong, in one sentence.
    pub message: String,
    /// Where to look.
    pub location: Location,
    /// The classes concerned.
    pub classes: Vec<Class>,
    /// Verified definitions that make the classes equivalent, best first.
    pub suggestions: Vec<Solution>,
    /// A minimal set of axioms from which an entailed finding follows; the names or definitions otherwise.
    pub explanation: Vec<Axiom>,
    /// What the score rests on.
    pub evidence: Vec<Evidence>,
    /// What a curator can do about it.
    pub advice: String,
}

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Location {
    /// The path, as it was given.
    pub file: String,
    /// From 1.
    pub line: u32,
}

impl std::fmt::Display for Location {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

/// A class or property.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Named {
    /// The IRI.
    pub iri: String,
    /// The label, or else the name that ends the IRI.
    pub label: String,
    /// The IRI shortened by the OBO convention or a declared prefix.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curie: Option<String>,
}

/// A class of a finding.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Class {
    /// Its names.
    #[serde(flatten)]
    pub name: Named,
    /// The conjuncts of its logical definition, if it has one.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub definition: Vec<Conjunct>,
    /// Its definition in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text_definition: Option<String>,
}

/// One part of a conjunction.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Conjunct {
    /// In Manchester syntax, with labels.
    pub manchester: String,
    /// In Manchester syntax with full IRIs, as a constraints file takes it.
    pub expression: String,
    /// The property's label, if this is an existential restriction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property: Option<String>,
    /// The conjuncts of the restriction's filler.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub filler: Vec<Conjunct>,
}

/// Definitions that solve a problem together.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Solution {
    /// One for each variable.
    pub definitions: Vec<Definition>,
    /// How many subsumptions between named classes would newly follow, beside those that were sought.
    pub new_subsumption_count: usize,
    /// The first of them, each as subclass and superclass.
    pub new_subsumptions: Vec<[Named; 2]>,
    /// How many other pairs would become equivalent.
    pub new_equivalence_count: usize,
    /// The first of them.
    pub new_equivalences: Vec<[Named; 2]>,
}

/// A definition for a variable.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Definition {
    /// The class that is defined.
    pub variable: Named,
    /// The expression in Manchester syntax, with labels.
    pub manchester: String,
    /// The definition in functional syntax with full IRIs, the variable first.
    pub axiom: String,
    /// The expression's parts.
    pub conjuncts: Vec<Conjunct>,
}

/// An axiom, name or statement, and where it is written.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Axiom {
    /// Its text, with labels.
    pub text: String,
    /// Where it is.
    #[serde(flatten)]
    pub location: Location,
}

/// One reason for a score.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Evidence {
    /// Whether it speaks for the finding or against it.
    pub supports: bool,
    /// The reason.
    pub text: String,
}
