//! The result of a check. These types are also its JSON form.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Serialize;

use super::entry::BaselineEntry;
use super::fix::Remedy;
use super::id::Identity;
use super::rule::{Rule, Severity};

/// Everything that a check found.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub schema: u32,
    /// What was checked.
    pub ontology: OntologySummary,
    /// How much of that is the user's.
    // It is always written, but reports of earlier releases lack it and must still fit the schema.
    #[schemars(skip_serializing_if = "never")]
    pub own_classes: OwnClasses,
    /// What was left out of the findings, and why.
    pub summary: Summary,
    /// By severity, then by falling score.
    pub findings: Vec<Finding>,
    /// The baseline's entries that are in force. Their findings are left out.
    pub suppressed: Vec<BaselineEntry>,
    /// The baseline's entries that match no finding.
    pub stale: Vec<BaselineEntry>,
    /// The user's constraints, as they were written.
    pub constraints: Vec<String>,
    /// What was odd about the run.
    pub warnings: Vec<String>,
    /// What became of each pair that the user listed.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub listed_pairs: Vec<ListedPair>,
    /// By IRI, the classes of the findings and those above them.
    #[doc(hidden)]
    #[serde(skip)]
    pub profiles: BTreeMap<String, Profile>,
    /// The duplicates among the baseline's entries in force that a curator has accepted.
    #[doc(hidden)]
    #[serde(skip)]
    pub accepted: Vec<AcceptedDuplicate>,
    /// The baseline's entries that only hold a note.
    #[doc(hidden)]
    #[serde(skip)]
    pub noted: Vec<BaselineEntry>,
    #[serde(skip)]
    pub(crate) sight: Sight,
}

/// Classes that a curator has confirmed to be one.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct AcceptedDuplicate {
    pub id: String,
    pub rule: Rule,
    /// Those of an ontology that was compared against come last.
    pub classes: Vec<Named>,
}

/// What a curator needs to know of a class to tell it from another.
#[doc(hidden)]
#[derive(Clone, Debug, Default, Serialize)]
pub struct Profile {
    pub label: String,
    /// The IRIs of the named classes that it is asserted or defined to be below.
    pub parents: Vec<String>,
    /// The rest is given only for a class of a finding.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub restrictions: Vec<String>,
    /// The labels of the classes that it is equivalent to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub equivalents: Vec<String>,
    /// Each with its scope.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synonyms: Vec<(String, &'static str)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub references: Vec<String>,
    /// How many axioms about other things mention it.
    pub uses: usize,
}

/// What a run saw beside its findings, which tells a finding that is gone from one that is not shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sight {
    /// Findings that are out of scope, or beyond the number asked for.
    pub(crate) unshown: Vec<Identity>,
    /// A rule that is missing here did not run, or gave up.
    pub(crate) coverage: BTreeMap<Rule, Coverage>,
}

/// Where a rule looked for all that it would find with default settings.
#[derive(Clone, Debug)]
pub(crate) enum Coverage {
    /// Nowhere for certain.
    Partial,
    /// Everywhere but at the classes with these IRIs.
    AllExcept(FxHashSet<String>),
}

impl Coverage {
    pub(crate) fn all() -> Self {
        Self::AllExcept(FxHashSet::default())
    }
}

impl Sight {
    /// Whether a finding of this rule about these classes would have been seen.
    pub(crate) fn covers(&self, rule: Rule, iris: &[String]) -> bool {
        match self.coverage.get(&rule) {
            Some(Coverage::AllExcept(passed_over)) => iris.iter().all(|iri| !passed_over.contains(iri)),
            Some(Coverage::Partial) | None => false,
        }
    }
}

/// A pair that the user asked about.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ListedPair {
    /// The two classes.
    pub classes: [Named; 2],
    /// What became of them.
    pub outcome: PairOutcome,
    /// Which guard, constraint or budget it was, in words.
    pub reason: String,
}

/// What became of a listed pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PairOutcome {
    /// It has a verified suggestion.
    Unified,
    /// The classes are equivalent already.
    Equivalent,
    /// One of them is deprecated or unsatisfiable.
    Unusable,
    /// No definitions were found that make them equivalent.
    NoSolution,
    /// The definitions that were found would make nonsense.
    Guard,
    /// They break one of the user's constraints.
    Constraint,
    /// A budget ran out.
    Undecided,
}

/// Pairs that were tried and are no finding, by what stopped them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct DroppedPairs {
    /// None of their solutions meets the guards and constraints that the solver was given.
    pub no_solution: usize,
    /// The reasoner showed that their solutions break a guard.
    pub guard: usize,
    /// The reasoner showed that their solutions break a constraint.
    pub constraint: usize,
    /// Too many new facts would follow from their solutions.
    pub far_reaching: usize,
    /// They unify, with less than the least score.
    pub low_score: usize,
    /// They unify, and a finding has the same cause or explains the same class better.
    pub same_cause: usize,
}

/// The classes that `definable-class` tried, and those that are no finding by what stopped them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct UndefinedClasses {
    /// All of them.
    pub tried: usize,
    /// The ontology has no definition or restriction to learn a pattern from.
    pub without_pattern: usize,
    /// No definition has enough evidence.
    pub weak: usize,
    /// The likeliest one would make a class equivalent to another or unsatisfiable, or breaks another guard.
    pub guard: usize,
    /// It breaks a constraint.
    pub constraint: usize,
    /// It cannot be adopted together with the better suggestions.
    pub conflicting: usize,
    /// It is beyond the number asked for.
    pub beyond_top: usize,
    /// A budget ran out.
    pub undecided: usize,
}

impl UndefinedClasses {
    fn is_empty(&self) -> bool {
        self.tried == 0
    }
}

impl DroppedPairs {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Report {
    /// The value of [`Report::schema`], and of the same field in the answer of `solve`.
    pub const SCHEMA: u32 = 1;

    /// Whether every rule that is on ran to its end.
    pub fn is_complete(&self) -> bool {
        self.summary.undecided_pairs + self.summary.undefined_classes.undecided == 0
            && self.summary.unfinished_rules.is_empty()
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
    /// Its title.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub title: Option<String>,
    /// The files that were read, imports last.
    pub files: Vec<String>,
    /// Those of them that belong to the ontologies that it was compared against.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub against: Vec<String>,
    /// Named classes, deprecated ones included.
    pub classes: usize,
    /// Logical axioms that were used.
    pub axioms: usize,
    /// Axioms outside the supported logic, by kind.
    pub ignored_axioms: BTreeMap<String, usize>,
    /// Imports that could not be found.
    pub missing_imports: Vec<String>,
    /// The generated imports whose tables were found.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub generated: Vec<GeneratedFile>,
}

/// A file that a build makes from tables.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct GeneratedFile {
    /// Its path.
    pub file: String,
    /// The tables that were read in its place.
    pub tables: Vec<String>,
    /// Why its tables were not used, if the file itself was read.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub problem: Option<String>,
}

/// The user's own classes, which are those that findings are about.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct OwnClasses {
    /// How many there are, without the deprecated ones.
    pub examined: usize,
    /// How many other classes the given files describe, as a release does with its imports.
    pub merged: usize,
    /// The namespaces that were taken for the user's, where there are such classes and no base IRI was given.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub inferred_namespaces: Vec<String>,
}

/// Counts of what is not among the findings.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// Pairs that were given to the solver.
    pub pairs_tried: usize,
    /// Pairs for which a budget ran out.
    pub undecided_pairs: usize,
    /// Pairs that were tried and are no finding.
    #[serde(skip_serializing_if = "DroppedPairs::is_empty", default)]
    pub dropped_pairs: DroppedPairs,
    /// Verified unifiable pairs beyond the number asked for.
    pub more_findings: usize,
    /// At most this many lower-ranked candidate pairs were not tried, or not in every way.
    pub untried_pairs: usize,
    /// What became of the classes for which a definition was sought.
    #[serde(skip_serializing_if = "UndefinedClasses::is_empty", default)]
    pub undefined_classes: UndefinedClasses,
    /// Findings that involve only imported classes, or none with a base IRI.
    pub imported_findings: usize,
    /// Findings that the earlier version of the ontology has too.
    pub earlier_findings: usize,
    /// Rules that a budget or an inconsistency kept from finishing.
    pub unfinished_rules: Vec<Rule>,
    /// What kept the check from finishing, in words.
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
    /// The classes concerned, or for `duplicate-property` the properties.
    pub classes: Vec<Class>,
    /// Verified definitions that make the classes equivalent, or that define the class, best first.
    pub suggestions: Vec<Solution>,
    /// A minimal set of axioms from which an entailed finding follows; for `definable-class` the definitions
    /// that it is modelled on; the names or definitions otherwise.
    pub explanation: Vec<Axiom>,
    /// What the score rests on.
    pub evidence: Vec<Evidence>,
    /// Whether it is merely possible: it scores below the least score, and is shown because more was asked for.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub tentative: bool,
    /// Whether the reasoner did not confirm its first suggestion together with those of the findings before it.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub conflicts: bool,
    /// For `definable-class`, the first suggestion with its filler left open, where several findings have it in common.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub family: Option<String>,
    /// What a curator can do about it.
    pub advice: String,
    #[serde(skip)]
    pub(crate) identity: Identity,
    /// What it has in common with other findings of its rule, in words.
    #[doc(hidden)]
    #[serde(skip)]
    pub topic: Option<String>,
    /// The names that could be changed in place of a merge.
    #[doc(hidden)]
    #[serde(skip)]
    pub shared_names: Vec<SharedName>,
    #[serde(skip)]
    pub(crate) remedy: Remedy,
}

/// A name that a class has in common with another. `class` is its IRI.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum SharedName {
    Label { class: String },
    Synonym { class: String, text: String },
}

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Location {
    /// The path, as it was given.
    pub file: String,
    /// From 1.
    pub line: u32,
    /// In a table, the row as a spreadsheet numbers it. Below a cell with a line break it is less than the line.
    #[serde(skip_serializing_if = "Option::is_none", default)]
    pub row: Option<u32>,
}

impl std::fmt::Display for Location {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}", self.file, self.line)?;
        match self.row {
            Some(row) if row != self.line => write!(out, " (row {row})"),
            _ => Ok(()),
        }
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
    /// Whether it is another project's: from an import, or from an ontology that was compared against.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub foreign: bool,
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
    /// For `definable-class`, the first of the asserted axioms that would follow from the definition.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub redundant_axioms: Vec<Axiom>,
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
    /// Every place where the axiom is stated, unless that is just the one line.
    #[serde(skip_serializing_if = "Vec::is_empty", default)]
    pub ranges: Vec<SourceRange>,
}

/// Lines of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SourceRange {
    /// The first line.
    #[serde(flatten)]
    pub start: Location,
    /// The last line.
    pub last_line: u32,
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
