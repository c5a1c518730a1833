//! Settles the names that no file has, while an import is missing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::Side;
use super::prefixes::Declared;
use super::writer::{Context, StandIn, Written};
use crate::document::{Document, Iri};
use crate::notes::NoteKind;
use crate::{NameKind, Warning};

/// This many get a warning of their own. Finding the nearest names takes a look at every entity.
const LISTED: usize = 10;

pub(super) struct StandIns<'s> {
    context: Context<'s>,
    /// What the last build shows them to be.
    meanings: FxHashMap<String, String>,
    /// Those that have been warned of or counted.
    told: FxHashSet<String>,
}

impl<'s> StandIns<'s> {
    pub(super) fn new(context: Context<'s>, meanings: FxHashMap<String, String>) -> Self {
        Self { context, meanings, told: FxHashSet::default() }
    }

    /// The unlabelled entity that has replaced an obsolete one of this name. It is likely to be in the missing import.
    fn replacement(&self, stand_in: &StandIn, prefixes: &Declared, side: Side) -> Option<String> {
        let dictionary = self.context.dictionary;
        let id = dictionary.replacement(&stand_in.name, stand_in.sort, side)?;
        self.context.prefixes.iri(id, prefixes).filter(|iri| dictionary.label(iri).is_none())
    }

    fn warning(&self, table: &str, stand_in: &StandIn, replacement: Option<&str>) -> Warning {
        let StandIn { name, sort, line, cell, .. } = stand_in;
        let outcome = match replacement {
            Some(iri) => format!("It is taken for <{iri}>, which has replaced 'obsolete {name}'"),
            None => format!(
                "It is read as a name from a missing import; {}",
                self.context.dictionary.help(name, *sort)
            ),
        };
        Warning::new(
            table,
            *line,
            format!("{cell}: no file here has the {} `{name}`. {outcome}", sort.name()),
        )
    }

    /// Puts what is known of each name in the place of its stand-in, and warns where that is a guess or nothing.
    pub(super) fn settle(&mut self, written: Written, prefixes: &Declared, side: Side) -> Document {
        let Written { mut document, stand_ins } = written;
        let mut iris: Vec<_> = (0..document.iris.len()).map(Iri::new).collect();
        let mut unlisted = 0;
        for stand_in in &stand_ins {
            let position = document.iri(&stand_in.iri);
            if let Some(meaning) = self.meanings.get(&stand_in.iri) {
                iris[position.index()] = document.iri(meaning);
                continue;
            }
            let replacement = self.replacement(stand_in, prefixes, side);
            match &replacement {
                Some(iri) => iris[position.index()] = document.iri(iri),
                None => {
                    _ = document.note(
                        position,
                        NoteKind::Name(NameKind::Label),
                        &stand_in.name,
                        None,
                        stand_in.line,
                    )
                }
            }
            if !self.told.insert(stand_in.iri.clone()) {
                continue;
            }
            if self.told.len() <= LISTED || replacement.is_some() {
                document.warnings.push(self.warning(&document.name, stand_in, replacement.as_deref()));
            } else {
                unlisted += 1;
            }
        }
        if unlisted > 0 {
            let message = format!("further names that no file here has: {unlisted}");
            document.warnings.push(Warning::new(&document.name, 1, message));
        }
        document.axioms.iter_mut().for_each(|stated| stated.axiom.renumber(&iris));
        document
    }
}
