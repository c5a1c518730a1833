//! The template strings of a ROBOT template: what each column says of its row's entity.

use crate::Error;
use crate::cells::Column;
use crate::table::sheet::{Row, Sheet};

/// How a row's entity relates to what a cell names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Below,
    Equivalent,
    Disjoint,
    Inverse,
    /// The row's `CLASS_TYPE` or `PROPERTY_TYPE` says which.
    ByType,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value<'t> {
    /// With its language, if it has one.
    Text(Option<&'t str>),
    Iri,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning<'t> {
    Id,
    Type,
    ClassType,
    PropertyType,
    IndividualType,
    Characteristic,
    Annotation {
        property: &'t str,
        value: Value<'t>,
    },
    /// An annotation of the axiom that the column to its left gives.
    AxiomAnnotation {
        property: &'t str,
    },
    /// An annotation of an axiom's annotation. No check has a use for it.
    NestedAnnotation,
    Class(Relation),
    Property(Relation),
    Domain,
    Range,
    ClassAssertion,
    PropertyAssertion {
        property: &'t str,
    },
    SameIndividual,
    DifferentIndividual,
    /// An individual that the row's `INDIVIDUAL_TYPE` relates it to.
    Individual,
}

pub(super) struct Template<'t> {
    pub(super) column: Column,
    pub(super) meaning: Meaning<'t>,
    /// The expression that a cell is put into, in the place of each `%`.
    pub(super) frame: &'t str,
    /// What separates the values in one cell.
    split: Option<&'t str>,
}

impl Template<'_> {
    pub(super) fn values<'r>(&self, row: &'r Row) -> Vec<&'r str> {
        match (row.cell(self.column), self.split) {
            (Some(cell), Some(split)) => {
                cell.split(split).map(str::trim).filter(|value| !value.is_empty()).collect()
            }
            (cell, _) => Vec::from_iter(cell),
        }
    }
}

fn annotation<'t>(keyword: &str, rest: &'t str) -> Option<(&'t str, Value<'t>)> {
    let (property, value) = match keyword {
        "A" => (rest, Value::Text(None)),
        "AT" => (rest.split("^^").next()?, Value::Text(None)),
        "AL" => match rest.rsplit_once('@') {
            Some((property, language)) => (property, Value::Text(Some(language.trim()))),
            None => (rest, Value::Text(None)),
        },
        "AI" => (rest, Value::Iri),
        _ => return None,
    };
    Some((property.trim().trim_matches('\''), value)).filter(|_| !rest.is_empty())
}

fn meaning<'t>(keyword: &str, rest: &'t str) -> Option<Meaning<'t>> {
    Some(match (keyword, rest) {
        ("ID", "") => Meaning::Id,
        ("LABEL", "") => Meaning::Annotation { property: "rdfs:label", value: Value::Text(None) },
        ("TYPE", "") => Meaning::Type,
        ("CLASS_TYPE", "") => Meaning::ClassType,
        ("PROPERTY_TYPE", "") => Meaning::PropertyType,
        ("INDIVIDUAL_TYPE", "") => Meaning::IndividualType,
        ("CHARACTERISTIC", "") => Meaning::Characteristic,
        ("SC", _) => Meaning::Class(Relation::Below),
        ("EC", _) => Meaning::Class(Relation::Equivalent),
        ("DC", _) => Meaning::Class(Relation::Disjoint),
        ("C" | "CI", _) => Meaning::Class(Relation::ByType),
        ("SP", _) => Meaning::Property(Relation::Below),
        ("EP", _) => Meaning::Property(Relation::Equivalent),
        ("DP", _) => Meaning::Property(Relation::Disjoint),
        ("IP", _) => Meaning::Property(Relation::Inverse),
        ("P" | "PI", _) => Meaning::Property(Relation::ByType),
        ("DOMAIN", _) => Meaning::Domain,
        ("RANGE", _) => Meaning::Range,
        ("TI", _) => Meaning::ClassAssertion,
        ("SI", _) => Meaning::SameIndividual,
        ("DI", _) => Meaning::DifferentIndividual,
        ("I" | "II", "" | "%") => Meaning::Individual,
        ("I", property) => Meaning::PropertyAssertion { property: property.trim_matches('\'') },
        _ if keyword.starts_with(">>") => Meaning::NestedAnnotation,
        _ => match keyword.strip_prefix('>') {
            Some(keyword) => Meaning::AxiomAnnotation { property: annotation(keyword, rest)?.0 },
            None => {
                let (property, value) = annotation(keyword, rest)?;
                Meaning::Annotation { property, value }
            }
        },
    })
}

fn template(column: Column, text: &str) -> Option<Template<'_>> {
    let (text, split) = match text.split_once("SPLIT=") {
        Some((text, split)) => (text.trim(), Some(split.trim()).filter(|split| !split.is_empty())),
        None => (text, None),
    };
    let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let rest = rest.trim();
    let frame = if rest.contains('%') { rest } else { "%" };
    Some(Template { column, meaning: meaning(keyword, rest)?, frame, split })
}

/// A column without a template string is only for people, and is left out.
pub(super) fn templates<'t>(sheet: &Sheet, row: &'t Row) -> Result<Vec<Template<'t>>, Error> {
    let each = row.cells().map(|(column, text)| {
        template(column, text).ok_or_else(|| {
            sheet.error(row, column, format!("`{text}` is no template string of ROBOT")).with_help(
                "use one such as `ID`, `LABEL`, `SC %` or `A rdfs:comment`, or leave the cell empty to skip the column",
            )
        })
    });
    each.collect()
}
