//! One folder for each syntax that can be edited, with what scans it and what writes it.

pub(crate) mod dialect;
mod functional;
pub(crate) mod manchester;
pub(crate) mod obo;
mod placement;
pub(crate) mod rdf;
mod rdf_xml;
pub(crate) mod tokens;
mod turtle;

use dismatch_owl::Syntax;

use self::dialect::{Dialect, Unfit};

pub(crate) fn dialect(syntax: Syntax) -> Result<&'static dyn Dialect, Unfit> {
    match syntax {
        Syntax::Obo => Ok(&obo::Obo),
        Syntax::Functional => Ok(&functional::Functional),
        Syntax::Manchester => Ok(&manchester::Manchester),
        Syntax::Turtle => Ok(&turtle::Turtle),
        Syntax::RdfXml => Ok(&rdf_xml::RdfXml),
        Syntax::OwlXml | Syntax::Json | Syntax::Krss => {
            Err("only OBO, functional syntax, Manchester, RDF/XML and Turtle are edited".into())
        }
    }
}
