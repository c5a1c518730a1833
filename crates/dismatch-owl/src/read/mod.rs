//! One reader for each syntax, chosen by a file's content and never by its name.

pub(crate) mod entities;
mod functional;
mod json;
mod krss;
pub(crate) mod manchester;
pub(crate) mod obo;
mod obo_graphs;
mod owl_xml;
pub(crate) mod quoted;
pub(crate) mod rdf;
mod title;
pub(crate) mod xml;

use self::rdf::{Keep, Raw};
use crate::document::{Base, Document};
use crate::notes::Wanted;
use crate::{Error, Source};

pub(crate) fn document(source: &Source, wanted: Wanted, base: Base) -> Result<Document, Error> {
    let (document, result) = as_far_as_possible(source, wanted, base);
    result.map(|()| document)
}

/// What was read before the first error, and that error.
pub(crate) fn as_far_as_possible(
    source: &Source,
    wanted: Wanted,
    base: Base,
) -> (Document, Result<(), Error>) {
    let mut document = Document::new(&source.name, wanted, base);
    document.warnings.extend(source.warning.clone());
    let result = read(source, &mut document);
    document.title = title::of(source.text());
    document.resolve_references();
    (document, result)
}

/// How a file is written.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Obo,
    Functional,
    Manchester,
    /// Or N-Triples.
    Turtle,
    RdfXml,
    OwlXml,
    Json,
    Krss,
}

impl Source {
    /// The syntax of its text.
    #[doc(hidden)]
    pub fn syntax(&self) -> Result<Syntax, Error> {
        match recognised(self)? {
            Syntax::RdfXml => xml_syntax(&*entities::expanded(self)?),
            other => Ok(other),
        }
    }

    /// What relative IRIs mean in a given file that does not say.
    #[doc(hidden)]
    pub const DEFAULT_BASE: &str = Base::FIRST;

    /// Hands every triple of a text in Turtle or RDF/XML to `visit`, also those that no ontology is made of.
    #[doc(hidden)]
    pub fn each_triple(&self, mut visit: impl FnMut(Raw<'_>, &str, Raw<'_>)) -> Result<(), Error> {
        let mut document = Document::default();
        let visit = |_: &mut Document, subject: Raw<'_>, predicate: &str, object: Raw<'_>, _| {
            visit(subject, predicate, object);
        };
        match recognised(self)? {
            Syntax::RdfXml => rdf::each_triple(
                &*entities::expanded(self)?,
                Syntax::RdfXml,
                &mut document,
                Keep::Everything,
                visit,
            ),
            syntax => rdf::each_triple(self, syntax, &mut document, Keep::Everything, visit),
        }
    }
}

fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    match recognised(source)? {
        Syntax::Obo => obo::read(source, document),
        Syntax::Functional => functional::read(source, document),
        Syntax::Manchester => manchester::read(source, document),
        Syntax::Turtle => rdf::read(source, Syntax::Turtle, document),
        Syntax::Json => read_json(source, document),
        Syntax::Krss => krss::read(source, document),
        Syntax::RdfXml | Syntax::OwlXml => {
            let source = entities::expanded(source)?;
            if xml_syntax(&source)? == Syntax::OwlXml {
                owl_xml::read(&source, document)
            } else {
                rdf::read(&source, Syntax::RdfXml, document)
            }
        }
    }
}

/// Whether a text starts as one of the syntaxes does.
pub(crate) fn is_ontology(source: &Source) -> bool {
    recognised(source).is_ok()
}

/// Takes all XML for RDF/XML.
fn recognised(source: &Source) -> Result<Syntax, Error> {
    let is_content =
        |line: &str| !line.trim_start().is_empty() && !line.trim_start().starts_with(['#', '!', ';']);
    let Some((_, offset, _)) = source.lines().find(|(_, _, line)| is_content(line)) else {
        return Err(Error::syntax(&source.name, "the file is empty")
            .with_help("check the step that should have written it"));
    };
    let start = source.text[offset..].trim_start();
    let (word, rest) =
        start.split_at(start.find(|c: char| !c.is_ascii_alphabetic() && c != '-').unwrap_or(start.len()));
    let has_stanza = || source.lines().any(|(_, _, line)| obo::stanza_kind(line).is_some());
    Ok(match (word.to_ascii_lowercase().as_str(), rest.trim_start().chars().next()) {
        ("", Some('<')) if !starts_with_iri(start) => Syntax::RdfXml,
        ("prefix" | "ontology", Some('(')) => Syntax::Functional,
        ("format-version", Some(':')) => Syntax::Obo,
        ("prefix", Some(':')) if rest.starts_with(':') => Syntax::Manchester,
        ("prefix" | "base", _) | ("", Some('@' | '<' | '_')) => Syntax::Turtle,
        ("", Some('(')) => Syntax::Krss,
        ("", Some('{')) => Syntax::Json,
        ("", Some('[')) if start[1..].trim_start().starts_with('{') => Syntax::Json,
        _ if has_stanza() => Syntax::Obo,
        (word, Some(':')) if manchester::starts_frame(word) => Syntax::Manchester,
        ("", Some('[' | ':')) => Syntax::Turtle,
        _ => {
            return Err(source.error(offset, "this does not look like an ontology").with_help(
                "the syntaxes are RDF/XML, OWL/XML, functional, Manchester, Turtle, N-Triples, JSON-LD, OBO, \
                 OBO Graphs and KRSS, and ROBOT templates and DOSDP tables",
            ));
        }
    })
}

/// Tells Turtle's `<iri>` from an XML tag.
fn starts_with_iri(text: &str) -> bool {
    let inside = text[1..].split('>').next().unwrap_or_default();
    !inside.starts_with(['?', '!'])
        && !inside.contains(char::is_whitespace)
        && (inside.is_empty() || inside.contains([':', '#']))
}

fn read_json(source: &Source, document: &mut Document) -> Result<(), Error> {
    let outline = json::Outline::of(source)?;
    if outline.has_graphs {
        obo_graphs::read(source, document)
    } else {
        rdf::read_json_ld(source, &outline, document)
    }
}

fn xml_syntax(source: &Source) -> Result<Syntax, Error> {
    let (offset, root, has_subject) = xml::root(source)?;
    match root.to_ascii_lowercase().as_str() {
        "html" => Err(source
            .error(offset, "this is an HTML page, not an ontology")
            .with_help("a download probably gave an error page or a preview; fetch the raw file")),
        "rdf" => Ok(Syntax::RdfXml),
        "ontology" if !has_subject => Ok(Syntax::OwlXml),
        // One description may stand alone.
        _ if has_subject => Ok(Syntax::RdfXml),
        _ => Err(source.error(
            offset,
            format!("this XML has the root <{root}>, and an ontology has <rdf:RDF> or <Ontology>"),
        )),
    }
}
