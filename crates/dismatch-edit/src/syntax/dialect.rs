//! What a syntax must be able to do, and what several of them do alike.

use dismatch_owl::Ontology;

use crate::expression::{Expression, Literal};
use crate::fact::Kind;
use crate::focus::Focus;
use crate::outline::{Entity, Frame, Node, Outline, Remark, Span, Statement};
use crate::splice::Splice;
use crate::vocabulary::{DEPRECATED, OWL, XSD};

/// Why a text is left as it is.
pub(crate) type Unfit = String;

/// Something new to say of a subject.
#[derive(Clone, Copy)]
pub(crate) enum Addition<'a> {
    Definition(&'a Expression),
    Deprecation,
    /// An annotation whose value is an IRI.
    Link {
        property: &'a str,
        target: &'a str,
    },
    /// What is said of some subject already, with its annotations.
    Copy(&'a Statement),
    /// The same, by another annotation property.
    CopyAs(&'a Statement, &'a str),
}

impl<'a> Addition<'a> {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Definition(_) => Kind::Equivalent,
            Self::Deprecation => Kind::Note(DEPRECATED.into()),
            Self::Link { property, .. } | Self::CopyAs(_, property) => Kind::Note(property.into()),
            Self::Copy(statement) => statement.kind.clone(),
        }
    }

    pub(crate) fn value(self) -> Option<Expression> {
        match self {
            Self::Definition(expression) => Some(expression.clone()),
            Self::Deprecation => Some(Expression::Literal(Literal::truth())),
            Self::Link { target, .. } => Some(Expression::named(target)),
            Self::Copy(statement) | Self::CopyAs(statement, _) => statement.value().cloned(),
        }
    }

    pub(crate) fn original(self) -> Option<&'a Statement> {
        match self {
            Self::Copy(statement) | Self::CopyAs(statement, _) => Some(statement),
            _ => None,
        }
    }
}

/// A text with its outline.
pub(crate) struct Page<'a> {
    pub(crate) text: &'a str,
    pub(crate) outline: Outline,
    pub(crate) ontology: &'a Ontology,
    pub(crate) dialect: &'static dyn Dialect,
}

pub(crate) trait Dialect: Sync {
    /// A scanner may skip what is out of focus.
    fn scan(&self, text: &str, focus: &Focus) -> Result<Outline, Unfit>;

    /// Names another entity in the place of a name.
    fn rename(&self, page: &Page<'_>, name: &Span, _old: &str, new: &str) -> Vec<Splice> {
        vec![Splice::replace(name, page.written(new))]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit>;

    /// A frame that says no more than what kind of entity this is, if the syntax has such a thing.
    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice>;

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit>;

    /// Gives a statement that has annotations those of other statements as well. They come sorted.
    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice>;

    /// A text as it is written between quotes.
    fn escaped(&self, text: &str) -> String {
        text.replace('\\', "\\\\").replace('"', "\\\"")
    }

    /// Brings the comments that repeat an entity's label up to date.
    fn recaption(&self, _page: &Page<'_>, _iri: &str, _old: &str, _new: &str) -> Vec<Splice> {
        Vec::new()
    }
}

pub(crate) fn unwritable() -> Unfit {
    "the expression has a part that is not a class or an existential restriction".into()
}

impl Page<'_> {
    pub(crate) fn at(&self, span: &Span) -> &str {
        &self.text[span.clone()]
    }

    /// As the file writes it already, or else with a prefix that the file uses, or else in full.
    pub(crate) fn written(&self, iri: &str) -> String {
        if let Some(span) = self.outline.mentions(iri).first() {
            return self.at(span).into();
        }
        let is_plain =
            |local: &str| !local.is_empty() && local.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_used = |prefix: &str| {
            let mut names = self.outline.names.values().map(|spans| self.at(&spans[0]));
            names.any(|name| name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(':')))
        };
        for (prefix, namespace) in &self.outline.prefixes {
            if let Some(local) = iri.strip_prefix(namespace)
                && is_plain(local)
                && (namespace == OWL || namespace == XSD || is_used(prefix))
            {
                return format!("{prefix}:{local}");
            }
        }
        format!("<{iri}>")
    }

    pub(crate) fn frame(&self, subject: &str) -> Result<&Frame, Unfit> {
        let missing = || format!("it has no place for statements about <{subject}>");
        self.outline.frames.get(subject).ok_or_else(missing)
    }

    pub(crate) fn truth(&self) -> String {
        format!("\"true\"^^{}", self.written(&format!("{XSD}boolean")))
    }

    /// A class's label on one line, for a comment.
    pub(crate) fn caption(&self, iri: &str) -> Option<String> {
        let class = self.ontology.class(self.ontology.class_with_iri(iri)?);
        (!class.names.is_empty()).then(|| class.label().replace(['\n', '\r'], " "))
    }
}
