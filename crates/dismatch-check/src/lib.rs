//! Finds redundancies in an ontology, verifies them with a reasoner, and ranks them.
//!
//! ```
//! use dismatch_check::{CheckOptions, Rule, check};
//! use dismatch_owl::Ontology;
//!
//! let text = "(define-concept A (some r F)) (define-concept B (some r F))";
//! let report = check(&Ontology::from_text("twins.krss", text)?, &CheckOptions::default(), &|_| {});
//! assert_eq!(report.findings[0].rule, Rule::EquivalentClasses);
//! # Ok::<(), dismatch_owl::Error>(())
//! ```

// Each module uses only those above it.
mod limits;

mod finding;

mod options;

mod knowledge;

mod evidence;

mod baseline;
mod scope;

mod solve;

mod select;

mod search;

mod rules;

mod render;

mod gate;

mod plan;

mod checking;
mod fixing;
mod goal;
mod hierarchy;
mod looking_up;

mod session;

mod refining;

pub use baseline::file::Baseline;
#[doc(hidden)]
pub use baseline::verdicts::Verdict;
pub use dismatch_el::Stop;
pub use dismatch_reasoner::{Budget, Exhausted};
pub use dismatch_solver::{Engine, Solutions};
#[doc(hidden)]
pub use finding::answers::{Existence, LookupReport, Repeat, Term, TermDefinition, TermMatch};
/// The earlier name of [`BaselineEntry`].
pub use finding::entry::BaselineEntry as Review;
pub use finding::entry::{BaselineEntry, Decision, Renaming, SynonymScope, Weakening};
pub use finding::report::{
    Axiom, Class, Conjunct, Definition, DroppedPairs, Evidence, Finding, GeneratedFile, ListedPair, Location,
    Named, OntologySummary, OwnClasses, PairOutcome, Report, Solution, SourceRange, Summary,
    UndefinedClasses,
};
pub use finding::rule::{Rule, Severity};
#[doc(hidden)]
pub use finding::{
    fix::{Fix, Removal},
    report::{AcceptedDuplicate, Profile, SharedName},
};
#[doc(hidden)]
pub use fixing::{Ownership, Repair, Wishes};
#[doc(hidden)]
pub use gate::{Gate, Inputs};
pub use goal::{Answer, SolveOptions, SolveStats, Status};
pub use hierarchy::Hierarchy;
pub use options::{CheckOptions, Parents, Progress};
#[doc(hidden)]
pub use refining::{Question, Refinement};
#[doc(hidden)]
pub use render::{
    describe::{label_and_id, location},
    profiles::uses,
};
#[doc(hidden)]
pub use scope::iris::Territory;
pub use scope::ownership::{main_namespace, sole_namespace};
#[doc(hidden)]
pub use search::{define::training::DefinitionExample, lookup::training::LookupExample, training::Example};
pub use session::{Session, check, solve};
#[doc(hidden)]
pub use session::{check_reviewed, check_since, dimacs, lookup};
