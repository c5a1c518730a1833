//! One file for each syntax that can be edited.

pub(crate) mod dialect;
mod functional;
mod manchester;
mod obo;
mod rdf;
mod rdf_xml;
mod tokens;
mod turtle;
mod xml;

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
