//! What a syntax must be able to do, and what several of them do alike.

use dismatch_owl::Ontology;

use crate::expression::{Expression, Kind, OWL};
use crate::outline::{Frame, Node, Outline, Span, Statement};
use crate::splice::Splice;

pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub(crate) const DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
pub(crate) const EXACT_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";

/// Why a text is left as it is.
pub(crate) type Unfit = String;

/// Something new to say of a subject.
#[derive(Clone, Copy)]
pub(crate) enum Addition<'a> {
    Definition(&'a Expression),
    /// An exact synonym with the text of this label.
    Synonym(&'a Statement),
    Deprecation,
    ReplacedBy(&'a str),
    /// What is said of another subject, with its annotations.
    Moved(&'a Statement),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entity {
    Class,
    ObjectProperty,
    AnnotationProperty,
}

impl Entity {
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Class => "Class",
            Self::ObjectProperty => "ObjectProperty",
            Self::AnnotationProperty => "AnnotationProperty",
        }
    }
}

/// A text with its outline.
pub(crate) struct Page<'a> {
    pub(crate) text: &'a str,
    pub(crate) outline: Outline,
    pub(crate) ontology: &'a Ontology,
}

pub(crate) trait Dialect: Sync {
    fn scan(&self, text: &str) -> Result<Outline, Unfit>;

    /// What names another entity in the place of a name.
    fn rename(&self, page: &Page<'_>, name: Span, iri: &str) -> Vec<Splice>;

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit>;

    /// A frame that says no more than what kind of entity this is, if the syntax has such a thing.
    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice>;

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit>;

    /// Whether a class's second definition stays one of its own.
    fn has_room_for_two_definitions(&self) -> bool {
        true
    }

    /// What an annotation with a text says, in a form in which two can be compared.
    fn wording<'t>(&self, text: &'t str, statement: &Statement) -> &'t str {
        &text[statement.literal.as_ref().map_or(statement.body.clone(), |literal| literal.content.clone())]
    }
}

pub(crate) fn unwritable() -> Unfit {
    "the expression has a part that is not a class or an existential restriction".into()
}

impl Page<'_> {
    /// As the file writes it already, or else an IRI of the same namespace, or else in full.
    pub(crate) fn written(&self, iri: &str) -> String {
        if let Some(span) = self.outline.names.get(iri).and_then(|spans| spans.first()) {
            return self.text[span.clone()].into();
        }
        let is_plain =
            |local: &&str| !local.is_empty() && local.chars().all(|c| c.is_alphanumeric() || c == '_');
        let mut short =
            self.outline.prefixes.iter().filter_map(|(prefix, namespace)| {
                Some((prefix, iri.strip_prefix(namespace).filter(is_plain)?))
            });
        let is_used = |prefix: &str| {
            self.outline.names.values().any(|spans| {
                self.text[spans[0].clone()].strip_prefix(prefix).is_some_and(|rest| rest.starts_with(':'))
            })
        };
        short
            .find(|(prefix, _)| is_used(prefix) || iri.starts_with(OWL) || iri.starts_with(XSD))
            .map_or_else(|| format!("<{iri}>"), |(prefix, local)| format!("{prefix}:{local}"))
    }

    pub(crate) fn frame(&self, subject: &str) -> Result<&Frame, Unfit> {
        self.outline
            .frames
            .get(subject)
            .ok_or_else(|| format!("it has no place for statements about <{subject}>"))
    }

    pub(crate) fn literal(&self, label: &Statement) -> &str {
        label.literal.as_ref().map_or("", |literal| &self.text[literal.span.clone()])
    }

    pub(crate) fn truth(&self) -> String {
        format!("\"true\"^^{}", self.written(&format!("{XSD}boolean")))
    }
}

/// The last entry that belongs before one with this heading.
pub(crate) fn anchor<'f, R: Ord>(
    frame: &'f Frame,
    heading: &str,
    rank: impl Fn(&str) -> R,
) -> Option<&'f (String, Span)> {
    let same = frame.entries.iter().rfind(|entry| entry.0 == heading);
    same.or_else(|| {
        frame
            .entries
            .iter()
            .filter(|entry| rank(&entry.0) <= rank(heading))
            .max_by_key(|entry| rank(&entry.0))
    })
}

/// The kind of a statement with an RDF predicate.
pub(crate) fn kind_of_predicate(predicate: &str, subject: Option<&str>) -> Kind {
    let property = || subject.unwrap_or_default().to_owned();
    match (predicate.strip_prefix(RDFS), predicate.strip_prefix(OWL), predicate.strip_prefix(RDF)) {
        (Some("subClassOf"), ..) => Kind::SubClass,
        (Some("domain"), ..) => Kind::Domain(property()),
        (Some("range"), ..) => Kind::Range(property()),
        (_, Some("equivalentClass"), _) => Kind::Equivalent,
        (_, Some("disjointWith"), _) => Kind::Disjoint,
        (.., Some("type")) => Kind::Declaration,
        (_, Some(local), _) if !matches!(local, "deprecated" | "versionInfo") => {
            Kind::Other(predicate.into())
        }
        _ => Kind::Note(predicate.into()),
    }
}
