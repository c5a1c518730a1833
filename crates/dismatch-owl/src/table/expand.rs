//! Reads all tables against each other and against the other files.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::dictionary::{Dictionary, Side};
use super::dosdp::{self, pattern::Pattern};
use super::last_build::LastBuild;
use super::layout::Settings;
use super::prefixes::Prefixes;
use super::robot;
use super::sheet::{Kind, Sheet};
use super::stand_ins::StandIns;
use super::writer::{Context, UnknownNames, Writer, Written};
use crate::document::Document;
use crate::notes::{NoteKind, Wanted};
use crate::{Error, NameKind};

/// A table that has been opened, and whose cells are still text.
pub(super) struct Table {
    pub(super) sheet: Sheet,
    /// That of a DOSDP table.
    pub(super) pattern: Option<Pattern>,
    pub(super) settings: Settings,
    pub(super) side: Side,
}

/// What tables are read against.
pub(super) struct Surroundings<'s> {
    pub(super) documents: Vec<(&'s Document, Side)>,
    /// The generated files that the tables take the place of.
    pub(super) generated: Vec<&'s Document>,
    pub(super) prefixes: &'s Prefixes<'s>,
    pub(super) wanted: &'s Wanted,
    pub(super) unknown_names: UnknownNames,
}

impl Table {
    fn writer<'w>(&'w self, context: Context<'w>) -> Writer<'w> {
        Writer::new(context, &self.sheet, &self.settings.prefixes, self.side)
    }

    fn pattern_reader<'w>(
        &'w self,
        context: Context<'w>,
        last_build: Option<&'w LastBuild<'w>>,
    ) -> Option<dosdp::Reader<'w>> {
        let restriction = &self.settings.restriction;
        Some(dosdp::Reader {
            pattern: self.pattern.as_ref()?,
            writer: self.writer(context),
            restriction,
            last_build,
        })
    }
}

impl Surroundings<'_> {
    fn context<'c>(&'c self, dictionary: &'c Dictionary<'c>) -> Context<'c> {
        Context {
            dictionary,
            prefixes: self.prefixes,
            wanted: self.wanted,
            unknown_names: self.unknown_names,
        }
    }

    fn last_build(&self) -> Option<LastBuild<'_>> {
        if self.unknown_names == UnknownNames::AreErrors {
            return None;
        }
        let mut build = LastBuild::default();
        self.generated.iter().for_each(|document| build.add(document));
        Some(build)
    }

    fn dictionary(&self) -> Dictionary<'_> {
        let mut dictionary = Dictionary::default();
        self.documents.iter().for_each(|&(document, side)| dictionary.add(document, side));
        dictionary
    }

    /// One document for each table, in their order.
    pub(super) fn expand(&self, tables: &[&Table]) -> Vec<Result<Document, Error>> {
        let (mut dictionary, last_build) = rayon::join(|| self.dictionary(), || self.last_build());
        let last_build = last_build.as_ref();

        // The labels of templates come first, since patterns make theirs from others.
        let template_names: Vec<_> = tables
            .par_iter()
            .filter_map(|table| {
                let Kind::Template(strings) = &table.sheet.kind else { return None };
                let names = robot::read_names(table.writer(self.context(&dictionary)), strings).ok()?;
                Some((names.document, table.side))
            })
            .collect();
        template_names.iter().for_each(|(document, side)| dictionary.add(document, *side));
        let readers =
            tables.iter().filter_map(|table| table.pattern_reader(self.context(&dictionary), last_build));
        let made = dosdp::make_labels(&readers.collect::<Vec<_>>());
        let pattern_names = self.document_of(&made);
        dictionary.add(&pattern_names, None);

        let context = self.context(&dictionary);
        let read = |table: &&Table| match (&table.sheet.kind, table.pattern_reader(context, last_build)) {
            (Kind::Template(strings), _) => robot::read(table.writer(context), strings),
            (Kind::Pattern, Some(reader)) => reader.read(&made),
            (Kind::Pattern, None) => Err(Error::new(&table.sheet.name, "the table has no pattern")),
        };
        let written: Vec<_> = tables.par_iter().map(read).collect();
        let meanings = match last_build {
            Some(build) => build.meanings(&written.iter().flatten().collect::<Vec<_>>(), &dictionary),
            None => FxHashMap::default(),
        };
        let mut stand_ins = StandIns::new(context, meanings);
        let settle = |(written, table): (Result<Written, Error>, &&Table)| {
            Ok(stand_ins.settle(written?, &table.settings.prefixes, table.side))
        };
        written.into_iter().zip(tables).map(settle).collect()
    }

    fn document_of(&self, labels: &dosdp::MadeLabels) -> Document {
        let mut document = Document::new("", self.wanted.clone(), Default::default());
        for (iri, label) in labels {
            let subject = document.iri(iri);
            document.note(subject, NoteKind::Name(NameKind::Label), label, None, 1);
        }
        document
    }
}
