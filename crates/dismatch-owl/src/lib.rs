//! Reads OWL and OBO ontologies into a compact model of OWL 2 EL, and the small files that refer to them.
//!
//! Readers keep logic with its annotations, names, text definitions, cross-references, deprecation and source
//! lines, and drop the rest unbuilt.
//! Nothing here touches the network.
//!
//! ```
//! use dismatch_owl::Ontology;
//!
//! let ontology = Ontology::from_text("hand.obo", "[Term]\nid: EX:1\nname: hand\nis_a: EX:2\n")?;
//! assert_eq!(ontology.axiom_text(&ontology.axioms()[0]), "hand SubClassOf EX_2");
//! # Ok::<(), dismatch_owl::Error>(())
//! ```

mod access;
mod carry;
mod catalog;
mod cells;
mod document;
mod error;
mod files;
mod generated;
mod imports;
mod limits;
mod lists;
mod load;
mod loader;
mod lower;
mod names;
mod notes;
mod numbers;
mod odk;
mod ontology;
mod read;
mod render;
mod requests;
mod source;
mod statements;
mod survey;
mod table;
mod thesaurus;

#[doc(hidden)]
pub mod vocabulary;
mod write;
mod yaml;

#[doc(hidden)]
pub use cells::{Column, Mention};
pub use error::{Error, ErrorKind, Warning};
pub use files::{Disk, Files};
#[doc(hidden)]
pub use generated::{Generated, Reading};
#[doc(hidden)]
pub use imports::catalogued_imports;
pub use load::LoadOptions;
pub use names::Names;
#[doc(hidden)]
pub use notes::AnnotationUse;
#[doc(hidden)]
pub use odk::declared_edit_file;
pub use ontology::{
    Entity, EntityKind, Identifier, Mapping, Name, NameKind, Ontology, Origin, SourceFile, Span,
};
#[doc(hidden)]
pub use read::{Syntax, obo::clause::unescape as unescape_obo, obo::ids::Ids as OboIds, rdf::Raw as RdfTerm};
pub use render::Style;
#[doc(hidden)]
pub use requests::{Expression, Request, RequestRow, Requested};
pub use source::Source;
pub use statements::Line;
#[doc(hidden)]
pub use survey::{Header, is_ontology_file, ontology_files, repository_top};
#[doc(hidden)]
pub use table::layout::{Replacing, TableOptions};
#[doc(hidden)]
pub use table::requests::Requests;
pub use write::{OwlSyntax, write_ontology};
