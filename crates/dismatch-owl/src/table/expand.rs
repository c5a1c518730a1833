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
use super::writer::{Context, StandIn, UnknownNames, Writer, Written};
use crate::document::{Document, Iri};
use crate::notes::{NoteKind, Wanted};
use crate::{Error, NameKind, Warning};

/// Of the names that no file has, this many get a warning of their own in each table.
const LISTED_STAND_INS: usize = 5;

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
        let each = written.into_iter().zip(tables);
        each.map(|(written, table)| Ok(settle_stand_ins(written?, &meanings, context, table))).collect()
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

/// The unlabelled entity that has replaced an obsolete one of this name. It is likely to be in the missing import.
fn replacement(stand_in: &StandIn, context: Context<'_>, table: &Table) -> Option<String> {
    let id = context.dictionary.replacement(&stand_in.name, stand_in.sort, table.side)?;
    context.prefixes.iri(id, &table.settings.prefixes).filter(|iri| context.dictionary.label(iri).is_none())
}

/// Puts what is known of each unknown name in its place, and warns of the others.
fn settle_stand_ins(
    written: Written,
    meanings: &FxHashMap<String, String>,
    context: Context<'_>,
    table: &Table,
) -> Document {
    let Written { mut document, stand_ins } = written;
    if stand_ins.is_empty() {
        return document;
    }
    let mut iris: Vec<_> = (0..document.iris.len()).map(Iri::new).collect();
    let mut unsettled = 0;
    for stand_in in &stand_ins {
        let StandIn { iri, name, sort, line, cell } = stand_in;
        let position = document.iri(iri);
        if let Some(meaning) = meanings.get(iri) {
            iris[position.index()] = document.iri(meaning);
            continue;
        }
        let outcome = match replacement(stand_in, context, table) {
            Some(meaning) => {
                iris[position.index()] = document.iri(&meaning);
                format!("It is taken for <{meaning}>, which has replaced 'obsolete {name}'")
            }
            None => {
                document.note(position, NoteKind::Name(NameKind::Label), name, None, *line);
                unsettled += 1;
                if unsettled > LISTED_STAND_INS {
                    continue;
                }
                format!(
                    "It is read as a name from a missing import; {}",
                    context.dictionary.help(name, *sort)
                )
            }
        };
        let message = format!("{cell}: no file here has the {} `{name}`. {outcome}", sort.name());
        document.warnings.push(Warning::new(&document.name, *line, message));
    }
    if let Some(more) = unsettled.checked_sub(LISTED_STAND_INS).filter(|&more| more > 0) {
        let message = format!("further names that no file here has: {more}");
        document.warnings.push(Warning::new(&document.name, 1, message));
    }
    document.axioms.iter_mut().for_each(|stated| stated.axiom.renumber(&iris));
    document
}
