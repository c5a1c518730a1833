//! Output formats, one a file. In each of them, text from an ontology stays text.
//!
//! ```
//! use dismatch_check::{CheckOptions, check};
//! use dismatch_owl::Ontology;
//! use dismatch_report::{Format, Settings, write_report};
//!
//! let ontology = Ontology::from_text("twins.krss", "(define-concept A (some r F)) (define-concept B (some r F))")?;
//! let mut text = Vec::new();
//! write_report(&mut text, &check(&ontology, &CheckOptions::default(), &|_| {}), Format::Github, &Settings::default())?;
//! assert!(text.starts_with(b"::error file=twins.krss,line=1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod github;
mod hierarchy;
mod html;
mod json;
mod junit;
mod lookup;
mod markdown;
mod overview;
mod owl;
mod prose;
mod robot_report;
mod robot_template;
mod sarif;
mod solutions;
mod sssom;
mod table;
mod text;

pub use format::{CheckedFile, Format, Settings, write_report};
pub use hierarchy::write_hierarchy;
#[doc(hidden)]
pub use html::{live_page, page_data};
#[doc(hidden)]
pub use json::lookup_schema;
pub use json::{check_schema, solve_schema};
#[doc(hidden)]
pub use lookup::{lookup_summary, write_lookup};
#[doc(hidden)]
pub use overview::Screen;
pub use prose::{one_line, summary_line};
pub use solutions::SolutionWriter;
