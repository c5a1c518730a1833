//! Terms as a syntax reader gives them, and a buffer for the annotations of one blank node.
//!
//! Most blank nodes of a real file annotate an annotation. Holding their triples back until that is known spares
//! building them.

use std::ops::Range;

use oxrdf::{NamedOrBlankNode, Term};

/// A subject or object as a syntax reader gives it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Raw<'a> {
    Iri(&'a str),
    Blank(&'a str),
    Literal { text: &'a str, language: Option<&'a str>, datatype: Option<&'a str> },
}

impl<'a> Raw<'a> {
    pub(super) fn of_subject(subject: &'a NamedOrBlankNode) -> Self {
        match subject {
            NamedOrBlankNode::NamedNode(node) => Self::Iri(node.as_str()),
            NamedOrBlankNode::BlankNode(node) => Self::Blank(node.as_str()),
        }
    }

    pub(super) fn of_object(object: &'a Term) -> Self {
        match object {
            Term::NamedNode(node) => Self::Iri(node.as_str()),
            Term::BlankNode(node) => Self::Blank(node.as_str()),
            Term::Literal(value) => Self::Literal {
                text: value.value(),
                language: value.language(),
                datatype: Some(value.datatype().as_str()),
            },
        }
    }
}

enum Stored {
    Iri(Range<usize>),
    Blank(Range<usize>),
    Literal(Range<usize>, Option<Range<usize>>, Option<Range<usize>>),
}

#[derive(Default)]
pub(super) struct Held {
    pub(super) subject: String,
    text: String,
    triples: Vec<(Range<usize>, Stored, u32)>,
}

impl Held {
    pub(super) fn restart(&mut self, subject: &str) {
        subject.clone_into(&mut self.subject);
        self.text.clear();
        self.triples.clear();
    }

    pub(super) fn push(&mut self, predicate: &str, object: Raw<'_>, line: u32) {
        let mut store = |text: &str| {
            self.text.push_str(text);
            self.text.len() - text.len()..self.text.len()
        };
        let object = match object {
            Raw::Iri(iri) => Stored::Iri(store(iri)),
            Raw::Blank(label) => Stored::Blank(store(label)),
            Raw::Literal { text, language, datatype } => {
                Stored::Literal(store(text), language.map(&mut store), datatype.map(&mut store))
            }
        };
        self.triples.push((store(predicate), object, line));
    }

    /// Each predicate with its object and line.
    pub(super) fn triples(&self) -> impl Iterator<Item = (&str, Raw<'_>, u32)> {
        let text = |range: &Range<usize>| &self.text[range.clone()];
        self.triples.iter().map(move |(predicate, object, line)| {
            let object = match object {
                Stored::Iri(iri) => Raw::Iri(text(iri)),
                Stored::Blank(label) => Raw::Blank(text(label)),
                Stored::Literal(value, language, datatype) => Raw::Literal {
                    text: text(value),
                    language: language.as_ref().map(text),
                    datatype: datatype.as_ref().map(text),
                },
            };
            (text(predicate), object, *line)
        })
    }
}
