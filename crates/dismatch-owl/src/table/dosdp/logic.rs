//! The axioms that a pattern gives a row.

use super::bindings::Bindings;
use super::pattern::{AxiomType, Clauses, Field};
use super::printf::{self, Part};
use crate::cells::{Column, Mention};
use crate::document::{Iri, Node, Op};
use crate::table::dictionary::Sort;
use crate::table::expression::{self, Phrase, check_length};
use crate::table::sheet::DEFINED_CLASS;
use crate::table::writer::Writer;
use crate::{Error, ErrorKind};

pub(super) struct Logic<'l, 'w> {
    pub(super) bindings: Bindings<'l>,
    pub(super) writer: &'l mut Writer<'w>,
}

impl Logic<'_, '_> {
    /// An error in the pattern, which shows when a row is filled in.
    fn blame_pattern(&self, error: Error) -> Error {
        let Bindings { pattern, sheet, row } = self.bindings;
        let message = format!("{}, for row {} of {}", error.message(), row.number, sheet.name);
        let blamed = Error::new(&pattern.file, message).of_kind(error.kind());
        error.help().map_or(blamed.clone(), |help| blamed.with_help(help))
    }

    /// The IRI of a name that the pattern lists, or of an id.
    fn listed(&self, name: &str, sort: Sort) -> Option<String> {
        if name.starts_with('<') {
            return self.writer.identifier(name);
        }
        let pattern = self.bindings.pattern;
        let lists = match sort {
            Sort::Property => vec![&pattern.relations, &pattern.object_properties, &pattern.data_properties],
            _ => vec![&pattern.classes],
        };
        let id = lists.into_iter().find_map(|list| list.get(name)?.as_deref());
        self.writer.known(id.unwrap_or(name).trim(), sort)
    }

    /// A cell's value as it stands in an expression, after the text that comes before it.
    fn filler(&mut self, variable: &str, value: &str, before: &str) -> Result<String, Error> {
        let Bindings { pattern, sheet, row } = self.bindings;
        if !pattern.is_class_variable(variable) && variable != DEFINED_CLASS {
            let range = pattern.data_vars.get(variable).or(pattern.data_list_vars.get(variable));
            let datatype = range.into_iter().flatten().find(|range| range.starts_with("xsd:"));
            let escaped = value.replace('\\', "\\\\").replace('"', "\\\"");
            if before.trim_end().ends_with("value") {
                return Ok(format!("\"{escaped}\"^^{}", datatype.map_or("xsd:string", String::as_str)));
            }
            return Ok(escaped);
        }
        let column = sheet.column(variable).unwrap_or(Column::new(0));
        let name = value.trim_matches('\'');
        let name = pattern.classes.get(name).and_then(Option::as_deref).unwrap_or(name);
        let iri = self.writer.resolve(row, column, name, Sort::Class);
        let iri = iri.map_err(|error| sheet.place(row, &[column], error))?;
        Ok(format!("<{}>", self.writer.document.text(iri)))
    }

    /// The text once for each value of its first list, and not at all if a variable has no value.
    fn filled(&mut self, text: &str, variables: &[String]) -> Result<Vec<String>, Error> {
        let bindings = self.bindings;
        if variables.iter().any(|variable| bindings.values(variable).is_empty()) {
            return Ok(Vec::new());
        }
        let parts = printf::parts(text, variables).map_err(|error| self.blame_pattern(error))?;
        let list = variables.iter().find(|variable| bindings.pattern.is_list(variable));
        let mut texts = Vec::new();
        let mut length = 0;
        for chosen in list.map_or(vec![""], |list| bindings.values(list)) {
            let mut filled = String::new();
            for part in &parts {
                let next = match *part {
                    Part::Text(text) => text.to_owned(),
                    Part::Slot(variable) if list.is_some_and(|list| list == variable) => {
                        self.filler(variable, chosen, &filled)?
                    }
                    Part::Slot(variable) => self.filler(variable, bindings.values(variable)[0], &filled)?,
                };
                length += next.len();
                check_length(length).map_err(|error| self.blame_pattern(error))?;
                filled.push_str(&next);
            }
            texts.push(filled);
        }
        Ok(texts)
    }

    fn parts(&mut self, clauses: &Clauses) -> Result<Vec<String>, Error> {
        let mut parts = Vec::new();
        for clause in &clauses.clauses {
            let filled = self.filled(&clause.text, &clause.vars)?;
            if filled.is_empty() {
                continue;
            }
            parts.extend(filled);
            for inner in &clause.sub_clauses {
                parts.extend(joined(self.parts(inner)?, inner.sep.as_deref()));
            }
        }
        Ok(parts)
    }

    fn parsed(&mut self, text: String, phrase: Phrase) -> Result<Node, Error> {
        let mut resolve = |name: &str, sort| match self.listed(name, sort) {
            Some(iri) => {
                let iri = self.writer.document.iri(&iri);
                // The cells have been put in as full IRIs.
                if !name.starts_with('<') {
                    self.writer.mention(self.bindings.row, None, iri, Mention::InPattern);
                }
                Ok(Node::Iri(iri))
            }
            None => Err(Error::new("", format!("the pattern does not list the {} `{name}`", sort.name()))
                .of_kind(ErrorKind::UnresolvedName)
                .with_help("add it with its id under `classes` or `relations`")),
        };
        let parsed = expression::parse(text, phrase, &mut resolve);
        parsed.map_err(|error| self.blame_pattern(error))
    }

    pub(super) fn axioms(&mut self, subject: Iri, field: &Field) -> Result<Vec<Node>, Error> {
        let (parts, separator) = match (&field.text, &field.multi_clause) {
            (Some(text), _) => (self.filled(text, &field.vars)?, None),
            (None, Some(clauses)) => (self.parts(clauses)?, clauses.sep.as_deref()),
            (None, None) => return Err(self.blame_pattern(Error::syntax("", "an axiom has no `text`"))),
        };
        let op = match field.axiom_type {
            Some(AxiomType::EquivalentTo) => Op::EquivalentClasses,
            Some(AxiomType::SubClassOf) => Op::SubClassOf,
            Some(AxiomType::DisjointWith) => Op::DisjointClasses,
            Some(AxiomType::General) => {
                return parts.into_iter().map(|text| self.parsed(text, Phrase::Axiom)).collect();
            }
            None => return Err(self.blame_pattern(Error::syntax("", "an axiom has no `axiom_type`"))),
        };
        let Some(text) = joined(parts, separator) else { return Ok(Vec::new()) };
        Ok(vec![op.of([Node::Iri(subject), self.parsed(text, Phrase::Class)?])])
    }
}

fn joined(parts: Vec<String>, separator: Option<&str>) -> Option<String> {
    let separator = separator.map(str::trim).filter(|word| !word.is_empty()).unwrap_or("and");
    let enclosed = parts.into_iter().map(|part| format!("({part})"));
    enclosed.reduce(|joined, next| joined + " " + separator + " " + &next)
}
