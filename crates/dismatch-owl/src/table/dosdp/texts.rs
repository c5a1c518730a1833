//! The names and other texts that a pattern makes from the labels of a row's classes.

use rustc_hash::FxHashMap;

use super::bindings::{self, Bindings};
use super::pattern::{Clauses, Field, Substitution};
use super::printf::{self, Part};
use crate::Error;
use crate::table::expression::check_length;
use crate::table::writer::Writer;

/// The labels that patterns make, by IRI.
pub(in crate::table) type MadeLabels = FxHashMap<String, String>;

#[derive(Clone)]
pub(super) struct Piece {
    /// For a class without a label, the cell beside its id or else that id.
    pub(super) text: String,
    /// The IRI of that class.
    pub(super) unlabelled: Option<String>,
}

/// A text in which the labels of some classes may not be known.
#[derive(Clone, Default)]
pub(super) struct Draft(pub(super) Vec<Piece>);

impl Draft {
    fn of(text: &str) -> Self {
        Self(vec![Piece { text: text.to_owned(), unlabelled: None }])
    }

    pub(super) fn text(&self) -> String {
        self.0.iter().map(|piece| &*piece.text).collect()
    }

    pub(super) fn unlabelled(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| piece.unlabelled.as_deref())
    }

    /// Whether some labels for the classes that have none would make this the given text.
    pub(super) fn could_be(&self, text: &str) -> bool {
        let runs = self.0.split(|piece| piece.unlabelled.is_some());
        let runs: Vec<String> = runs.map(|run| run.iter().map(|piece| &*piece.text).collect()).collect();
        let [first, middle @ .., last] = &runs[..] else { return self.text() == text };
        let inside = text.strip_prefix(first.as_str()).and_then(|rest| rest.strip_suffix(last.as_str()));
        middle.iter().fold(inside, |rest, run| Some(rest?.split_once(run.as_str())?.1)).is_some()
    }

    fn joined(drafts: Vec<Self>, separator: &str) -> Option<Self> {
        drafts.into_iter().reduce(|mut joined, next| {
            joined.0.extend(Self::of(separator).0);
            joined.0.extend(next.0);
            joined
        })
    }

    /// As in dosdp-tools, the whole text gives way to the replacement, in which `\1` is the first group.
    fn substituted(self, substitution: &Substitution) -> Self {
        let text = self.text();
        let Some(groups) = substitution.regex.as_ref().and_then(|regex| regex.captures(&text)) else {
            return self;
        };
        let mut parts = substitution.sub.split('\\');
        let mut result = parts.next().unwrap_or_default().to_owned();
        for part in parts.take_while(|_| check_length(text.len() * substitution.sub.len()).is_ok()) {
            let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
            let group = part[..part.len() - rest.len()].parse().ok().and_then(|number| groups.get(number));
            result.push_str(group.map_or("", |group| group.as_str()));
            result.push_str(rest);
        }
        Self(vec![Piece { text: result, unlabelled: self.unlabelled().next().map(String::from) }])
    }
}

pub(super) struct Texts<'t> {
    pub(super) bindings: Bindings<'t>,
    pub(super) writer: &'t Writer<'t>,
    pub(super) made: &'t MadeLabels,
}

/// A list variable, and the one of its values that is being used.
type Chosen<'c> = Option<(&'c str, &'c Draft)>;

impl Texts<'_> {
    /// An id gives way to its class's label.
    fn label(&self, variable: &str, value: &str) -> Draft {
        let iri = self.writer.identifier(value).filter(|_| self.bindings.pattern.is_class_variable(variable));
        let Some(iri) = iri else { return Draft::of(value) };
        match self.writer.context.dictionary.label(&iri).or(self.made.get(&iri).map(String::as_str)) {
            Some(label) => Draft::of(label),
            None => {
                let text = self.bindings.cell(&format!("{variable}_label")).unwrap_or(value).to_owned();
                Draft(vec![Piece { text, unlabelled: Some(iri) }])
            }
        }
    }

    fn labels(&self, variable: &str) -> Vec<Draft> {
        self.bindings.values(variable).into_iter().map(|value| self.label(variable, value)).collect()
    }

    /// A substitution may use the results of those before it.
    fn values_after(&self, substitutions: &[Substitution], variable: &str) -> Vec<Draft> {
        let mut needed = Vec::new();
        let mut input = variable;
        for substitution in substitutions.iter().rev() {
            if substitution.out == input {
                needed.push(substitution);
                input = &substitution.r#in;
            }
        }
        let internal = self.bindings.pattern.internal_vars.iter().find(|internal| internal.var_name == input);
        let values =
            match internal.and_then(|internal| Some((&internal.input, internal.apply.join.as_ref()?))) {
                Some((list, join)) => Vec::from_iter(Draft::joined(self.labels(list), &join.sep)),
                None => self.labels(input),
            };
        let substituted =
            |value| needed.iter().rev().fold(value, |value: Draft, step| value.substituted(step));
        values.into_iter().map(substituted).collect()
    }

    fn values(&self, variable: &str) -> Vec<Draft> {
        self.values_after(&self.bindings.pattern.substitutions, variable)
    }

    /// Nothing if a variable has no value.
    fn filled(&self, text: &str, variables: &[String], chosen: Chosen<'_>) -> Result<Option<Draft>, Error> {
        let mut draft = Draft::default();
        let mut length = 0;
        for part in printf::parts(text, variables)? {
            let value = match (part, chosen) {
                (Part::Text(text), _) => Some(Draft::of(text)),
                (Part::Slot(variable), Some((list, value))) if list == variable => Some(value.clone()),
                (Part::Slot(variable), _) => self.values(variable).into_iter().next(),
            };
            let Some(value) = value else { return Ok(None) };
            length += value.0.iter().map(|piece| piece.text.len()).sum::<usize>();
            check_length(length)?;
            draft.0.extend(value.0);
        }
        Ok(Some(draft))
    }

    fn joined(&self, clauses: &Clauses, chosen: Chosen<'_>) -> Result<Option<Draft>, Error> {
        let mut drafts = Vec::new();
        for clause in &clauses.clauses {
            if let Some(draft) = self.filled(&clause.text, &clause.vars, chosen)? {
                drafts.push(draft);
                for inner in &clause.sub_clauses {
                    drafts.extend(self.joined(inner, chosen)?);
                }
            }
        }
        Ok(Draft::joined(drafts, clauses.sep.as_deref().unwrap_or(" ")))
    }

    fn one(&self, field: &Field, chosen: Chosen<'_>) -> Result<Option<Draft>, Error> {
        match (&field.text, &field.multi_clause) {
            (Some(text), _) => self.filled(text, &field.vars, chosen),
            (None, Some(clauses)) => self.joined(clauses, chosen),
            (None, None) => Ok(None),
        }
    }

    /// The values of an annotation. A text with a list in it is made once for each value of the list.
    pub(super) fn of(&self, field: &Field) -> Result<Vec<Draft>, Error> {
        if let Some(cell) = field.r#override.as_ref().and_then(|column| self.bindings.cell(column)) {
            return Ok(vec![Draft::of(cell)]);
        }
        if let Some(list) = &field.value {
            return Ok(self.values(list));
        }
        if let Some(variable) = &field.var {
            let iris =
                self.bindings.values(variable).into_iter().filter_map(|value| self.writer.identifier(value));
            return Ok(iris.map(|iri| Draft::of(&iri)).collect());
        }
        let is_filled_list = |variable: &&str| {
            self.bindings.pattern.is_list(variable) && self.bindings.cell(variable).is_some()
        };
        let Some(list) = bindings::variables(field).into_iter().find(is_filled_list) else {
            return Ok(Vec::from_iter(self.one(field, None)?));
        };
        let values = self.values(list);
        values.iter().filter_map(|value| self.one(field, Some((list, value))).transpose()).collect()
    }
}
