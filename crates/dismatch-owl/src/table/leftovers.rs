//! The terms of a generated file that have no row, and would be lost if the tables took its place.

use rustc_hash::FxHashSet;

use super::last_build;
use super::layout::Basis;
use crate::document::Document;
use crate::{Error, Warning, vocabulary};

/// Rows may have been deleted since the last build. But if more than this many entities of a generated file, and
/// more than one in so many, have no row, then the build has sources that were not found.
const MOST_WITHOUT_ROW: usize = 20;
const ONE_WITHOUT_ROW_IN: usize = 10;

/// The IRIs of the entities that have a row.
pub(super) struct Rows<'d>(FxHashSet<&'d str>);

impl<'d> Rows<'d> {
    pub(super) fn of(tables: impl Iterator<Item = &'d Document>) -> Self {
        Self(tables.flat_map(|table| table.declarations.iter().map(|entry| table.text(entry.1))).collect())
    }

    /// An error if the rows cannot be all that the file is made from, and a warning if some seem to have been deleted.
    pub(super) fn account_for(&self, generated: &Document, basis: Basis) -> Result<Option<Warning>, Error> {
        let described = last_build::described(generated);
        let without_row = described.iter().filter(|iri| !self.0.contains(*iri));
        let Some(example) = without_row.clone().min() else { return Ok(None) };
        let count = without_row.count();
        let total = described.len();
        let message = format!(
            "no table has a row for {count} of its {total} terms, such as {}",
            vocabulary::short_name(example)
        );
        let are_many = count > MOST_WITHOUT_ROW && count * ONE_WITHOUT_ROW_IN > total;
        let is_unrelated = basis == Basis::SameName && count > 1 && count == total;
        if are_many || is_unrelated {
            return Err(Error::new(&generated.name, message));
        }
        Ok(Some(Warning::new(&generated.name, 1, format!("{message}; what it says of them is left out"))))
    }
}
