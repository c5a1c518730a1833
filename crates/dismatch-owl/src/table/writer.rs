//! Writes what the rows of one table say into a document, and resolves the names in their cells.

use rustc_hash::FxHashSet;

use super::dictionary::{Dictionary, Found, Side, Sort};
use super::prefixes::{Declared, Prefixes};
use super::sheet::{Row, Sheet};
use crate::cells::{self, Cell, Column, Mention};
use crate::document::{Document, Iri, Node, Note, Op};
use crate::notes::{NoteKind, Wanted};
use crate::{Error, ErrorKind, NameKind, Warning, vocabulary};

/// What becomes of a name that nothing has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnknownNames {
    AreErrors,
    /// An import is missing, and may have it.
    GetStandIns,
}

/// What all tables are read against.
#[derive(Clone, Copy)]
pub(super) struct Context<'c> {
    pub(super) dictionary: &'c Dictionary<'c>,
    pub(super) prefixes: &'c Prefixes<'c>,
    pub(super) wanted: &'c Wanted,
    pub(super) unknown_names: UnknownNames,
}

/// A name that nothing has, and the first cell with it.
pub(super) struct StandIn {
    pub(super) iri: String,
    pub(super) name: String,
    pub(super) sort: Sort,
    pub(super) line: u32,
    pub(super) cell: String,
}

/// What a table says.
pub(super) struct Written {
    pub(super) document: Document,
    pub(super) stand_ins: Vec<StandIn>,
}

pub(super) struct Writer<'w> {
    pub(super) context: Context<'w>,
    pub(super) sheet: &'w Sheet,
    pub(super) document: Document,
    own_prefixes: &'w Declared,
    side: Side,
    cells: cells::Cells,
    stand_ins: Vec<StandIn>,
    /// The unknown and the ambiguous names that have been noted.
    noted: FxHashSet<(String, Sort)>,
}

/// The classes that need no declaration and no prefix.
fn built_in(name: &str) -> Option<String> {
    match name {
        "Thing" => Some(vocabulary::THING.into()),
        "Nothing" => Some(vocabulary::NOTHING.into()),
        "string" | "integer" | "decimal" | "float" | "double" | "boolean" | "dateTime" => {
            Some([vocabulary::XSD, name].concat())
        }
        _ => None,
    }
}

impl<'w> Writer<'w> {
    pub(super) fn new(
        context: Context<'w>,
        sheet: &'w Sheet,
        own_prefixes: &'w Declared,
        side: Side,
    ) -> Self {
        let mut document = Document::new(&sheet.name, context.wanted.clone(), Default::default());
        document.warnings.clone_from(&sheet.warnings);
        let cells = cells::Cells { headings: sheet.headings.clone(), ..Default::default() };
        Self {
            context,
            sheet,
            document,
            own_prefixes,
            side,
            cells,
            stand_ins: Vec::new(),
            noted: FxHashSet::default(),
        }
    }

    /// `rows` are those that a curator may be sent to, in their order.
    pub(super) fn finish<'r>(
        mut self,
        rows: impl Iterator<Item = &'r Row>,
        pattern: Option<&str>,
    ) -> Written {
        self.cells.rows = rows.map(|row| (row.lines.first, row.number)).collect();
        self.cells.pattern = pattern.map(String::from);
        self.document.cells = Some(self.cells);
        Written { document: self.document, stand_ins: self.stand_ins }
    }

    pub(super) fn identifier(&self, text: &str) -> Option<String> {
        self.context.prefixes.iri(text, self.own_prefixes)
    }

    fn lookup(&self, name: &str, sort: Sort) -> Option<(String, Option<&'w str>, Mention)> {
        let dictionary = self.context.dictionary;
        let as_found = |found: Found<'w>, mention| (found.iri.to_owned(), found.rival, mention);
        if let Some(found) = dictionary.with_label(name, sort, self.side) {
            return Some(as_found(found, Mention::ByLabel));
        }
        if let Some(iri) = self.identifier(name) {
            return Some((iri, None, Mention::ByIdentifier));
        }
        match dictionary.with_short_name(name, sort, self.side) {
            Some(found) => Some(as_found(found, Mention::ByIdentifier)),
            None => Some((built_in(name).filter(|_| sort == Sort::Class)?, None, Mention::ByIdentifier)),
        }
    }

    /// The IRI of what has this label, id or short name.
    pub(super) fn known(&self, name: &str, sort: Sort) -> Option<String> {
        self.lookup(name, sort).map(|found| found.0)
    }

    /// The entity that a cell names. The error is not placed yet.
    pub(super) fn resolve(
        &mut self,
        row: &Row,
        column: Column,
        name: &str,
        sort: Sort,
    ) -> Result<Iri, Error> {
        let Some((iri, rival, mention)) = self.lookup(name, sort) else {
            return self.stand_in(row, column, name, sort);
        };
        if let Some(rival) = rival
            && self.noted.insert((name.to_owned(), sort))
        {
            self.warn(
                row,
                column,
                &format!("`{name}` is taken for <{iri}>, but is the name of <{rival}> too"),
            );
        }
        let iri = self.document.iri(&iri);
        self.mention(row, Some(column), iri, mention);
        Ok(iri)
    }

    fn stand_in(&mut self, row: &Row, column: Column, name: &str, sort: Sort) -> Result<Iri, Error> {
        if self.context.unknown_names == UnknownNames::AreErrors {
            return Err(self.unknown(name, sort));
        }
        let iri = vocabulary::stand_in_iri(sort.name(), name);
        if self.noted.insert((name.to_owned(), sort)) {
            let cell = cells::place(row.number, &[column], &self.sheet.headings);
            self.stand_ins.push(StandIn {
                iri: iri.clone(),
                name: name.into(),
                sort,
                line: row.lines.first,
                cell,
            });
        }
        Ok(self.document.iri(&iri))
    }

    pub(super) fn unknown(&self, name: &str, sort: Sort) -> Error {
        Error::new(&self.sheet.name, format!("unknown {} `{name}`", sort.name()))
            .of_kind(ErrorKind::UnresolvedName)
            .with_help(self.context.dictionary.help(name, sort))
    }

    pub(super) fn warn(&mut self, row: &Row, column: Column, message: &str) {
        let place = cells::place(row.number, &[column], &self.sheet.headings);
        self.document.warnings.push(Warning::new(
            &self.sheet.name,
            row.lines.first,
            format!("{place}: {message}"),
        ));
    }

    /// Counts the rows that are about nothing. ROBOT skips them too.
    pub(super) fn skip(&mut self, rows: &[&Row], column: Column) {
        if let Some(first) = rows.first() {
            self.warn(
                first,
                column,
                &format!("this cell is empty, so its row is not read. Such rows: {}", rows.len()),
            );
        }
    }

    pub(super) fn mention(&mut self, row: &Row, column: Option<Column>, iri: Iri, mention: Mention) {
        let iri = self.document.text(iri).into();
        self.cells.mentions.push(Cell { line: row.lines.first, column, iri, mention });
    }

    pub(super) fn declare(&mut self, row: &Row, column: Column, kind: Op, subject: Iri) {
        self.document.declarations.push((kind, subject, row.lines.first));
        self.mention(row, Some(column), subject, Mention::Subject);
    }

    pub(super) fn axiom(&mut self, row: &Row, columns: &[Column], axiom: Node) {
        let count = self.document.axioms.len();
        self.document.add(axiom, row.lines);
        if let Some(stated) = self.document.axioms.get_mut(count) {
            stated.columns = columns.into();
        }
    }

    pub(super) fn note(
        &mut self,
        (row, column): (&Row, Option<Column>),
        subject: Iri,
        kind: NoteKind,
        text: &str,
        language: Option<&str>,
    ) -> Option<&mut Note> {
        match kind {
            NoteKind::Name(NameKind::Label) | NoteKind::SpareLabel => {
                self.mention(row, column, subject, Mention::Label)
            }
            NoteKind::Name(_) => self.mention(row, column, subject, Mention::Synonym(text.trim().into())),
            _ => {}
        }
        self.document.note(subject, kind, text, language, row.lines.first)
    }
}
