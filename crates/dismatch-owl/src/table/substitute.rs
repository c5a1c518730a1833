//! Puts tables in the place of the files that are generated from them, where they can be read in full.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::dictionary::Side;
use super::dosdp::pattern::Pattern;
use super::expand::{Surroundings, Table};
use super::layout::{Layout, Recipe, Settings};
use super::leftovers::Rows;
use super::prefixes::Prefixes;
use super::sheet::{DEFINED_CLASS, Kind, Sheet};
use super::writer::UnknownNames;
use crate::document::{Document, inherit};
use crate::files::is_same_file;
use crate::generated::{Generated, Reading};
use crate::notes::Wanted;
use crate::{Error, Source, Warning};

/// One file of an ontology.
pub(crate) struct Part {
    pub(crate) path: PathBuf,
    /// Empty for a table, and for a generated file that has not been built.
    pub(crate) document: Document,
    /// Its cells, if it is a table.
    pub(crate) sheet: Option<Sheet>,
    pub(crate) side: Side,
    pub(crate) presence: Presence,
    /// Only for a file that may give way to its tables.
    pub(crate) recipe: Option<Recipe>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Given,
    Imported,
    /// It is imported, and only its tables are there.
    Unbuilt,
}

/// The files once all tables have been read.
#[derive(Default)]
pub(crate) struct Substituted {
    pub(crate) documents: Vec<(Document, Side)>,
    /// How many of the first documents were asked for by name.
    pub(crate) given: usize,
    pub(crate) generated: Vec<Generated>,
    /// The patterns that were read, and the files that gave way.
    pub(crate) consulted: Vec<PathBuf>,
    /// The IRI of each import that has not been built and whose tables cannot be read, with the reason.
    pub(crate) missing: Vec<(String, Error)>,
    pub(crate) warnings: Vec<Warning>,
}

/// What has become of one file.
enum State {
    /// It is read as it is.
    Plain,
    /// It is a table, or gives way to some.
    Tables(Vec<Table>),
    /// Its tables could not be read, so it is read as it is.
    FallenBack(Error, Vec<Table>),
}

pub(crate) struct Substitution<'s> {
    pub(crate) layout: &'s Layout<'s>,
    pub(crate) wanted: Wanted,
    pub(crate) unknown_names: UnknownNames,
}

impl Substitution<'_> {
    /// Gives a DOSDP table its pattern.
    fn complete(&self, table: &mut Table, path: &Path) -> Result<(), Error> {
        if let Kind::Pattern = table.sheet.kind {
            let source = Source::open_in(self.layout.files, &self.layout.pattern_of(path)?)?;
            table.pattern = Some(Pattern::read(&source)?);
            for (prefix, namespace) in self.layout.usual_prefixes(path)? {
                table.settings.prefixes.entry(prefix).or_insert(namespace);
            }
        }
        Ok(())
    }

    /// A table behind a generated file, and whether it can be read in full. The ODK leaves an empty file where a
    /// pattern has no rows yet.
    fn open(&self, path: &Path, settings: &Settings, side: Side) -> (Option<Table>, Result<(), Error>) {
        let sheet = match Source::open_in(self.layout.files, path) {
            Ok(source) if source.text().trim().is_empty() => return (None, Ok(())),
            source => source.and_then(|source| Sheet::read(&source)),
        };
        let mut table = match sheet {
            Ok(sheet) => Table { sheet, pattern: None, settings: settings.clone(), side },
            Err(flaw) => return (None, Err(flaw)),
        };
        let completed = self.complete(&mut table, path);
        let result = completed.and_then(|()| table.pattern.as_ref().map_or(Ok(()), Pattern::check_supported));
        (Some(table), result)
    }

    /// `given` are the tables that were named, which are not read twice.
    fn state(&self, part: &mut Part, given: &[(PathBuf, Settings)]) -> Result<State, Error> {
        if let Some(sheet) = part.sheet.take() {
            let own = given.iter().find(|table| table.0 == part.path);
            let settings = own.map(|table| table.1.clone()).unwrap_or_default();
            let mut table = Table { sheet, pattern: None, settings, side: part.side };
            self.complete(&mut table, &part.path)?;
            return Ok(State::Tables(vec![table]));
        }
        let Some(recipe) = &part.recipe else { return Ok(State::Plain) };
        let is_given = |path: &Path| given.iter().any(|table| is_same_file(&table.0, path));
        let further = recipe.tables.par_iter().filter(|(path, _)| !is_given(path));
        let (tables, results): (Vec<_>, Vec<_>) =
            further.map(|(path, settings)| self.open(path, settings, part.side)).unzip();
        let tables = tables.into_iter().flatten().collect();
        Ok(match recipe.flaw.clone().or(results.into_iter().find_map(Result::err)) {
            Some(flaw) => State::FallenBack(flaw, tables),
            None => State::Tables(tables),
        })
    }

    /// For each part, the documents of its tables.
    fn expand(
        &self,
        parts: &[Part],
        states: &[State],
        prefixes: &Prefixes<'_>,
    ) -> Vec<Result<Vec<Document>, Error>> {
        let mut surroundings = Surroundings {
            documents: Vec::new(),
            generated: Vec::new(),
            prefixes,
            wanted: &self.wanted,
            unknown_names: self.unknown_names,
        };
        for (part, state) in parts.iter().zip(states) {
            match state {
                State::Tables(_) => surroundings.generated.push(&part.document),
                State::Plain | State::FallenBack(..) => {
                    surroundings.documents.push((&part.document, part.side))
                }
            }
        }
        let tables: Vec<_> = states.iter().flat_map(State::tables_in_use).collect();
        let mut documents = surroundings.expand(&tables).into_iter();
        let of_state =
            |state: &State| documents.by_ref().take(state.tables_in_use().len()).collect::<Vec<_>>();
        states.iter().map(of_state).map(|documents| documents.into_iter().collect()).collect()
    }

    pub(crate) fn run(mut self, mut parts: Vec<Part>) -> Result<Substituted, Error> {
        let given = given_tables(&parts);
        let states: Vec<_> = parts.par_iter_mut().map(|part| self.state(part, &given)).collect();
        let mut states = states.into_iter().collect::<Result<Vec<_>, _>>()?;
        if states.iter().all(|state| matches!(state, State::Plain)) {
            return Ok(Substituted::of(parts.into_iter().map(|part| (part, Outcome::Kept(None)))));
        }
        let documents: Vec<_> = parts.iter().map(|part| &part.document).collect();
        let prefixes = Prefixes::new(&self.layout.options.prefixes, &documents);
        // A file that is read after all brings names of its own, so the other tables are read again.
        let (outcomes, warnings) = loop {
            let mut outcomes = self.expand(&parts, &states, &prefixes);
            let warnings = hold_against_generated(&parts, &states, &mut outcomes);
            // A row may put an annotation property below one that gives names.
            let mut has_changed = inherit(&mut self.wanted, outcomes.iter().flatten().flatten());
            for ((part, state), outcome) in parts.iter().zip(&mut states).zip(&outcomes) {
                if let (Err(flaw), State::Tables(tables), Some(_)) = (outcome, &mut *state, &part.recipe) {
                    *state = State::FallenBack(flaw.clone(), std::mem::take(tables));
                    has_changed = true;
                }
            }
            if !has_changed {
                break (outcomes.into_iter().collect::<Result<Vec<_>, _>>()?, warnings);
            }
        };
        let outcomes = parts.iter().zip(states).zip(outcomes).map(|((part, state), documents)| match state {
            State::Plain => Outcome::Kept(None),
            State::Tables(_) => Outcome::Replaced(documents),
            State::FallenBack(flaw, _) if part.presence == Presence::Unbuilt => Outcome::Missing(flaw),
            State::FallenBack(flaw, tables) => Outcome::Kept(Some(Reading::FallenBack {
                cause: flaw.to_string(),
                rows: tables.iter().flat_map(|table| rows_by_iri(table, &prefixes)).collect(),
            })),
        });
        let outcomes: Vec<_> = outcomes.collect();
        Ok(Substituted { warnings, ..Substituted::of(parts.into_iter().zip(outcomes)) })
    }
}

impl State {
    fn tables_in_use(&self) -> &[Table] {
        if let Self::Tables(tables) = self { tables } else { &[] }
    }
}

/// The tables that were named. One that is also behind a generated file is read as the build reads it.
fn given_tables(parts: &[Part]) -> Vec<(PathBuf, Settings)> {
    let found = || parts.iter().flat_map(|part| &part.recipe).flat_map(|recipe| &recipe.tables);
    let each = parts.iter().filter(|part| part.sheet.is_some()).map(|part| {
        let settings = found().find(|table| is_same_file(&table.0, &part.path)).map(|table| table.1.clone());
        (part.path.clone(), settings.unwrap_or_default())
    });
    each.collect()
}

/// Where each row is, for a table whose cells could not be read.
fn rows_by_iri(table: &Table, prefixes: &Prefixes<'_>) -> Vec<(String, String)> {
    let sheet = &table.sheet;
    let key = match &sheet.kind {
        Kind::Template(strings) => strings.cells().find(|cell| cell.1 == "ID").map(|cell| cell.0),
        Kind::Pattern => sheet.column(DEFINED_CLASS),
    };
    let rows = sheet.rows.iter().filter_map(|row| {
        let iri = prefixes.iri(row.cell(key?)?, &table.settings.prefixes)?;
        Some((iri, format!("{}, row {}", sheet.name, row.number)))
    });
    rows.collect()
}

/// Refuses the tables that leave too much of their generated file unexplained, and warns where they leave a little.
fn hold_against_generated(
    parts: &[Part],
    states: &[State],
    expanded: &mut [Result<Vec<Document>, Error>],
) -> Vec<Warning> {
    let rows = Rows::of(expanded.iter().flatten().flatten());
    let verdicts = parts.iter().zip(states).zip(&*expanded).map(|((part, state), tables)| {
        match (&part.recipe, state, tables) {
            (Some(recipe), State::Tables(_), Ok(_)) => rows.account_for(&part.document, recipe.basis),
            _ => Ok(None),
        }
    });
    let verdicts: Vec<_> = verdicts.collect();
    let mut warnings = Vec::new();
    for (tables, verdict) in expanded.iter_mut().zip(verdicts) {
        match verdict {
            Ok(warning) => warnings.extend(warning),
            Err(flaw) => *tables = Err(flaw),
        }
    }
    warnings
}

enum Outcome {
    /// With the reason, if it has tables.
    Kept(Option<Reading>),
    Replaced(Vec<Document>),
    /// It has not been built, and its tables cannot be read.
    Missing(Error),
}

impl Substituted {
    fn of(outcomes: impl Iterator<Item = (Part, Outcome)>) -> Self {
        let mut result = Self::default();
        for (part, outcome) in outcomes {
            let file = part.path.display().to_string();
            match outcome {
                Outcome::Kept(reading) => {
                    result.generated.extend(reading.map(|reading| Generated { file, reading }));
                    result.documents.push((part.document, part.side));
                }
                Outcome::Missing(flaw) => {
                    result.missing.extend(part.document.identities.into_iter().map(|iri| (iri, flaw.clone())))
                }
                Outcome::Replaced(mut tables) => {
                    if part.recipe.is_some() {
                        let names = tables.iter().map(|table| table.name.clone()).collect();
                        result.generated.push(Generated { file, reading: Reading::Tables(names) });
                        result.consulted.push(part.path);
                    }
                    for table in &mut tables {
                        table.identities.clone_from(&part.document.identities);
                        result
                            .consulted
                            .extend(table.cells.iter().flat_map(|cells| &cells.pattern).map(PathBuf::from));
                    }
                    result.documents.extend(tables.into_iter().map(|table| (table, part.side)));
                    // Freeing the trees takes a while, and another core has nothing to do.
                    rayon::spawn(move || drop(part.document));
                }
            }
            if part.presence == Presence::Given {
                result.given = result.documents.len();
            }
        }
        result
    }
}
