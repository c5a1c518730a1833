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

mod baseline;
mod checker;
mod classify;
mod describe;
mod evidence;
mod knowledge;
mod options;
mod oracle;
mod report;
mod rules;
mod scope;
mod since;
mod solve;
mod told;
mod unify;
mod verify;

pub use baseline::{Baseline, Decision, Review};
pub use checker::check;
pub use classify::Hierarchy;
pub use dismatch_el::Stop;
pub use dismatch_reasoner::{Budget, Exhausted};
pub use dismatch_solver::{Engine, Solutions};
pub use options::{CheckOptions, Parents, Progress};
pub use report::{
    Axiom, Class, Conjunct, Definition, Evidence, Finding, Location, Named, OntologySummary, Report,
    Solution, Summary,
};
pub use rules::{Rule, Severity};
pub use scope::main_namespace;
pub use solve::{Answer, SolveOptions, SolveStats, Status, dimacs, solve};
