//! Where a curator has to go to change what comes from a table or from a generated file.

use dismatch_el::{AxiomId, ClassId};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::cells::{Column, Mention};
use crate::{Ontology, Origin, Warning};

/// A generated file whose tables were found.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Generated {
    pub file: String,
    pub reading: Reading,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Reading {
    /// These were read in its place.
    Tables(Vec<String>),
    /// The file itself was read.
    FallenBack {
        cause: String,
        /// For each IRI, its table and row.
        rows: FxHashMap<String, String>,
    },
}

impl Generated {
    pub(crate) fn warning(&self) -> Option<Warning> {
        let Reading::FallenBack { cause, .. } = &self.reading else { return None };
        Some(Warning::new(&self.file, 1, format!("this generated file is read, and not its tables: {cause}")))
    }
}

#[doc(hidden)]
impl Ontology {
    pub fn generated_files(&self) -> &[Generated] {
        &self.generated
    }

    /// The files that were used and are no part of the ontology: patterns, and files that gave way to their tables.
    pub fn consulted_files(&self) -> &[std::path::PathBuf] {
        &self.consulted
    }

    /// `file` is a position in [`Ontology::files`].
    pub fn is_table(&self, file: u32) -> bool {
        self.tables.contains_key(&file)
    }

    /// The number of the row at a place, if that is in a table.
    pub fn row_at(&self, origin: Origin) -> Option<u32> {
        Some(self.tables.get(&origin.file)?.row(origin.line))
    }

    /// As in `parts.tsv, row 3, column C ('Parent')`.
    fn cells_at(&self, origin: Origin, columns: &[Column]) -> Option<String> {
        let cells = self.tables.get(&origin.file)?;
        Some(format!("{}, {}", self.files[origin.file as usize].name, cells.place(origin.line, columns)))
    }

    /// Each place in a table that gives this axiom.
    pub fn cells_of_axiom(&self, axiom: AxiomId) -> Vec<String> {
        let each = self.spans(axiom).filter_map(|span| {
            let cells = self.cells_at(span.start, &span.columns)?;
            Some(match &self.tables[&span.start.file].pattern {
                Some(pattern) => format!("{cells}, or for all rows {pattern}"),
                None => cells,
            })
        });
        each.collect()
    }

    /// Each cell or pattern that mentions a class in a way that is asked for. Its own rows come first.
    pub fn cells_of_class(&self, class: ClassId, is_meant: impl Fn(&Mention) -> bool) -> Vec<String> {
        let iri = &self.class(class).iri;
        let mut found = Vec::new();
        for (&file, cells) in &self.tables {
            for cell in cells.mentions.iter().filter(|cell| cell.iri == *iri && is_meant(&cell.mention)) {
                let origin = Origin { file, line: cell.line };
                let place = match cell.mention {
                    Mention::InPattern => cells.pattern.clone(),
                    _ => self.cells_at(origin, cell.column.as_slice()),
                };
                found.extend(place.map(|place| (cell.mention != Mention::Subject, origin, place)));
            }
        }
        found.sort_unstable();
        let places: IndexSet<_> = found.into_iter().map(|(_, _, place)| place).collect();
        places.into_iter().collect()
    }

    /// The table and row of a class, where the file that is generated from them was read instead.
    pub fn unread_row(&self, file: u32, class: ClassId) -> Option<&str> {
        let generated =
            self.generated.iter().find(|generated| generated.file == self.files[file as usize].name)?;
        let Reading::FallenBack { rows, .. } = &generated.reading else { return None };
        rows.get(&*self.class(class).iri).map(String::as_str)
    }
}
