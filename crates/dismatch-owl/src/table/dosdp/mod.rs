//! DOSDP tables with their patterns, as dosdp-tools fills them in.

mod bindings;
mod logic;
pub(super) mod pattern;
mod printf;
mod texts;

use rayon::iter::Either;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::bindings::Bindings;
use self::logic::Logic;
use self::pattern::{Field, Pattern};
pub(super) use self::texts::MadeLabels;
use self::texts::{Draft, Texts};
use super::dictionary::Sort;
use super::last_build::LastBuild;
use super::sheet::{DEFINED_CLASS, Row};
use super::writer::{Writer, Written};
use crate::cells::Column;
use crate::document::{Iri, Op};
use crate::notes::NoteKind;
use crate::{Error, NameKind, limits, notes};

/// What a build takes from the rows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Axioms {
    #[default]
    All,
    Logical,
    Annotations,
}

impl Axioms {
    pub(super) fn named(word: &str) -> Option<Self> {
        match &*word.to_lowercase() {
            "all" => Some(Self::All),
            "logical" => Some(Self::Logical),
            "annotation" => Some(Self::Annotations),
            _ => None,
        }
    }
}

/// What the options of dosdp-tools change.
#[derive(Clone, Default)]
pub(super) struct Restriction {
    pub(super) to: Axioms,
    /// A column that says so for each row.
    pub(super) column: Option<String>,
}

pub(super) struct Reader<'r> {
    pub(super) writer: Writer<'r>,
    pub(super) pattern: &'r Pattern,
    pub(super) restriction: &'r Restriction,
    /// It may know the labels that only a missing import has.
    pub(super) last_build: Option<&'r LastBuild<'r>>,
}

impl<'r> Reader<'r> {
    fn bindings(&self, row: &'r Row) -> Bindings<'r> {
        Bindings { pattern: self.pattern, sheet: self.writer.sheet, row }
    }

    fn key_column(&self) -> Column {
        self.writer.sheet.column(DEFINED_CLASS).unwrap_or(Column::new(0))
    }

    fn axioms_of(&self, row: &'r Row) -> Axioms {
        let cell = self.restriction.column.as_ref().and_then(|column| self.bindings(row).cell(column));
        cell.and_then(Axioms::named).unwrap_or(self.restriction.to)
    }

    fn property(&self, field: &Field) -> Option<String> {
        let name = field.property.as_deref()?.trim_matches('\'');
        let id = self.pattern.annotation_properties.get(name).and_then(Option::as_deref);
        self.writer.known(id.unwrap_or(name).trim(), Sort::AnnotationProperty)
    }

    /// The annotations that a check has a use for.
    fn wanted_fields(&self) -> Vec<(NoteKind, &'r Field)> {
        let kind = |field| self.writer.context.wanted.kind(&self.property(field)?);
        self.pattern.annotations.iter().filter_map(|field| Some((kind(field)?, field))).collect()
    }

    fn drafts(&self, row: &'r Row, field: &Field, made: &MadeLabels) -> Result<Vec<Draft>, Error> {
        let bindings = self.bindings(row);
        let drafts = Texts { bindings, writer: &self.writer, made }.of(field);
        drafts.map_err(|error| bindings.sheet.place(row, &bindings.columns(field), error))
    }

    /// Where a label is not known, the last build's text is taken, if it was made from the same classes.
    fn text(&self, subject: &str, kind: NoteKind, draft: &Draft) -> String {
        let is_comparable = |build: &&LastBuild<'_>| {
            draft.unlabelled().next().is_some() && draft.unlabelled().all(|iri| build.relates(subject, iri))
        };
        let mut built =
            self.last_build.filter(is_comparable).into_iter().flat_map(|build| build.texts(subject, kind));
        built.find(|text| draft.could_be(text)).map_or_else(|| draft.text(), String::from)
    }

    /// The texts of a field's own annotations, each with its property.
    fn annotations(
        &self,
        row: &'r Row,
        field: &Field,
        made: &MadeLabels,
    ) -> Result<Vec<(String, String)>, Error> {
        let mut annotations = Vec::new();
        for inner in &field.annotations {
            let property = self.property(inner).or(inner.property.clone()).unwrap_or_default();
            annotations
                .extend(self.drafts(row, inner, made)?.iter().map(|draft| (property.clone(), draft.text())));
        }
        Ok(annotations)
    }

    fn annotate(
        &mut self,
        row: &'r Row,
        subject: Iri,
        (kind, field): (NoteKind, &Field),
        made: &MadeLabels,
    ) -> Result<(), Error> {
        let drafts = self.drafts(row, field, made)?;
        if drafts.is_empty() {
            return Ok(());
        }
        let annotations = self.annotations(row, field, made)?;
        let kind = kind.annotated_with(&annotations);
        let overriding = field.r#override.as_ref().and_then(|column| self.writer.sheet.column(column));
        let column = overriding.or_else(|| self.bindings(row).columns(field).first().copied());
        for draft in drafts {
            let text = self.text(self.writer.document.text(subject), kind, &draft);
            if let Some(note) = self.writer.note((row, column), subject, kind, &text, None) {
                note.synonym_type = notes::synonym_type(&annotations);
            }
        }
        Ok(())
    }

    fn add_axioms(
        &mut self,
        row: &'r Row,
        subject: Iri,
        field: &Field,
        made: &MadeLabels,
    ) -> Result<(), Error> {
        let bindings = self.bindings(row);
        for axiom in (Logic { bindings, writer: &mut self.writer }).axioms(subject, field)? {
            for (property, value) in self.annotations(row, field, made)? {
                self.writer.document.remark(&property, &value);
            }
            self.writer.axiom(row, &bindings.columns(field), axiom);
        }
        Ok(())
    }

    /// Without its column, a variable silently takes every axiom away that uses it.
    fn warn_of_missing_columns(&mut self) {
        let sheet = self.writer.sheet;
        let used = self.pattern.logical_axioms.iter().flat_map(|field| &field.vars);
        let mut missing: Vec<_> = used.filter(|variable| sheet.column(variable).is_none()).collect();
        missing.sort_unstable();
        missing.dedup();
        for variable in missing.into_iter().filter(|_| !sheet.rows.is_empty()) {
            let message = format!(
                "there is no column `{variable}`, so no row gets the axioms of {} that use it",
                self.pattern.file
            );
            self.writer.document.warnings.push(crate::Warning::new(&sheet.name, 1, message));
        }
    }

    pub(super) fn read(mut self, made: &MadeLabels) -> Result<Written, Error> {
        let sheet = self.writer.sheet;
        let key = self.key_column();
        let fields = self.wanted_fields();
        self.warn_of_missing_columns();
        self.writer
            .document
            .left_out
            .extend(self.pattern.unsupported().into_iter().chain(self.pattern.unused_keys()));
        let (filled, empty): (Vec<_>, Vec<_>) = sheet.rows.iter().partition(|row| row.cell(key).is_some());
        self.writer.skip(&empty, key);
        for row in filled {
            let id = row.cell(key).unwrap_or_default();
            let iri = self
                .writer
                .identifier(id)
                .ok_or_else(|| sheet.error(row, key, format!("`{id}` is no id such as EX:1")))?;
            let subject = self.writer.document.iri(&iri);
            self.writer.declare(row, key, Op::Class, subject);
            if self.axioms_of(row) != Axioms::Logical {
                fields.iter().try_for_each(|&field| self.annotate(row, subject, field, made))?;
            }
            if self.axioms_of(row) != Axioms::Annotations {
                self.pattern
                    .logical_axioms
                    .iter()
                    .try_for_each(|field| self.add_axioms(row, subject, field, made))?;
            }
        }
        Ok(self.writer.finish(sheet.rows.iter(), Some(&self.pattern.file)))
    }
}

/// A row whose label has not been made yet.
struct Unlabelled<'u> {
    reader: &'u Reader<'u>,
    field: &'u Field,
    row: &'u Row,
    iri: String,
}

/// The labels of all rows. One may be made from another, so a row waits for those that it needs. An error shows when
/// its table is read.
pub(super) fn make_labels(readers: &[Reader<'_>]) -> MadeLabels {
    const LABEL: NoteKind = NoteKind::Name(NameKind::Label);
    let mut waiting = Vec::new();
    for reader in readers {
        let Some((_, field)) = reader.wanted_fields().into_iter().find(|field| field.0 == LABEL) else {
            continue;
        };
        for row in reader.writer.sheet.rows.iter().filter(|row| reader.axioms_of(row) != Axioms::Logical) {
            let iri = row.cell(reader.key_column()).and_then(|id| reader.writer.identifier(id));
            waiting.extend(iri.map(|iri| Unlabelled { reader, field, row, iri }));
        }
    }
    let mut made = MadeLabels::default();
    for _ in 0..limits::NESTING {
        let awaited: FxHashSet<_> = waiting.iter().map(|row| row.iri.clone()).collect();
        let (ready, still_waiting): (Vec<_>, Vec<_>) = waiting.into_par_iter().partition_map(|row| {
            let draft = row.reader.drafts(row.row, row.field, &made).unwrap_or_default().into_iter().next();
            if draft.iter().flat_map(Draft::unlabelled).any(|needed| awaited.contains(needed)) {
                return Either::Right(row);
            }
            Either::Left(draft.map(|draft| (row.reader.text(&row.iri, LABEL, &draft), row.iri)))
        });
        if ready.is_empty() {
            break;
        }
        for (label, iri) in ready.into_iter().flatten() {
            made.entry(iri).or_insert(label);
        }
        waiting = still_waiting;
    }
    made
}
