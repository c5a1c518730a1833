//! The reasons why two names mean the same.

use std::cmp::Reverse;

use dismatch_el::ClassId;
use dismatch_owl::{Entity, Ontology};

/// What the ontology's own labels and texts show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rewording {
    /// The text of this class says that the other's label is another name for it.
    Alias(ClassId),
    /// The text of this class says no more than the other's label.
    Gist(ClassId),
    /// The labels have other words for the same, as "gastritis" and "stomach inflammation" do.
    Paraphrase,
    /// Each is one word, and those are two forms of a word or mean the same.
    WordForm,
    /// They write one number in two ways.
    Version,
    /// The label of this class only adds a last word such as "syndrome".
    EmptyHead(ClassId),
    /// The other's label has a letter and a number for two words of this class's, as "L3" for "lumbar" and "3".
    Code(ClassId),
    /// The label of this class is the initials of the other's.
    Acronym(ClassId),
}

impl Rewording {
    /// Whether the names then mean the same, however they are spelt.
    pub(crate) fn is_firm(self) -> bool {
        matches!(self, Self::Alias(_) | Self::Paraphrase | Self::Version | Self::Code(_))
    }

    /// The more telling one sorts first.
    pub(super) fn precedence(self, ontology: &Ontology) -> (u8, &str) {
        let iri = |class| &*ontology.class(class).iri;
        match self {
            Self::Alias(class) => (0, iri(class)),
            Self::Paraphrase | Self::WordForm => (1, ""),
            Self::Version => (2, ""),
            Self::Gist(class) => (3, iri(class)),
            Self::EmptyHead(class) => (4, iri(class)),
            Self::Code(class) => (5, iri(class)),
            Self::Acronym(class) => (6, iri(class)),
        }
    }
}

/// A class that lends its names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Entry {
    /// A position among the classes of the vocabularies.
    Vocabulary(usize),
    Import(ClassId),
}

impl Entry {
    pub(crate) fn entity(self, ontology: &Ontology) -> &Entity {
        match self {
            Self::Vocabulary(position) => &ontology.vocabulary_entries()[position],
            Self::Import(class) => ontology.class(class),
        }
    }
}

/// How a class is tied to an entry, from the loosest to the firmest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tie {
    /// By a cross-reference of the class that may be broad, or by a name within one of the entry's.
    Reference,
    /// A part of its label is a name of the entry.
    Part,
    /// One of its exact synonyms is.
    Synonym,
    /// The entry refers to it, or it has an exact mapping to the entry.
    Mapping,
    Label,
}

impl Tie {
    /// Whether the class then is what the entry stands for.
    pub(crate) fn is_firm(self) -> bool {
        self >= Self::Mapping
    }
}

/// Two classes are tied to one entry.
#[derive(Clone, Copy)]
pub(crate) struct Loan {
    pub(crate) entry: Entry,
    /// The looser of the two.
    pub(crate) tie: Tie,
}

impl Loan {
    /// The more telling one sorts first.
    pub(super) fn precedence(self, ontology: &Ontology) -> (Reverse<Tie>, &str) {
        (Reverse(self.tie), &self.entry.entity(ontology).iri)
    }
}
