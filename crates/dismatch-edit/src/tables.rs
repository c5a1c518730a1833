//! Fixes that would have to change a table. No table is edited, so a curator is sent to its cells.

use dismatch_check::Fix;
use dismatch_el::ClassId;
use dismatch_owl::{Mention, Ontology};

use crate::job::Job;
use crate::sources::{FileId, home_of};

/// Further places are only counted.
const LISTED_PLACES: usize = 5;

/// The row behind a class that is described in a generated file, where that file was read and not its tables.
fn unread_row(ontology: &Ontology, file: FileId, class: ClassId) -> Option<String> {
    let generated = &ontology.files()[file].name;
    Some(format!("{}, from which {generated} is generated", ontology.unread_row(file as u32, class)?))
}

fn places_of_class(ontology: &Ontology, class: ClassId, is_meant: impl Fn(&Mention) -> bool) -> Vec<String> {
    let mut places = ontology.cells_of_class(class, is_meant);
    places.extend(unread_row(ontology, home_of(ontology, class), class));
    places
}

fn places(ontology: &Ontology, fix: &Fix) -> Vec<String> {
    match *fix {
        Fix::Remove(removal) => {
            let mut places = ontology.cells_of_axiom(removal.axiom());
            let sides = ontology.axioms()[removal.axiom().index()].terms();
            let subject = sides.into_iter().find_map(|side| ontology.terms().as_class(side));
            let files = ontology.spans(removal.axiom()).map(|span| span.start.file as FileId);
            places.extend(files.filter_map(|file| unread_row(ontology, file, subject?)));
            places
        }
        Fix::Define(_, ref definitions) => {
            let classes = definitions.iter().map(|definition| definition.0);
            let in_tables = |&class: &ClassId| ontology.is_table(home_of(ontology, class) as u32);
            let rows = classes
                .clone()
                .filter(in_tables)
                .flat_map(|class| ontology.cells_of_class(class, |mention| *mention == Mention::Subject));
            rows.chain(classes.filter_map(|class| unread_row(ontology, home_of(ontology, class), class)))
                .collect()
        }
        Fix::Merge { loser, .. } => places_of_class(ontology, loser, |mention| {
            matches!(
                mention,
                Mention::Subject | Mention::ByIdentifier | Mention::ByLabel | Mention::InPattern
            )
        }),
        // A cell that uses the old label would break the next build.
        Fix::Rename { class, .. } => {
            places_of_class(ontology, class, |mention| matches!(mention, Mention::Label | Mention::ByLabel))
        }
        Fix::Weaken { class, ref synonym, .. } => places_of_class(
            ontology,
            class,
            |mention| matches!(mention, Mention::Synonym(text) if text.to_lowercase() == synonym.trim().to_lowercase()),
        ),
    }
}

/// Why a job is left to a curator, if it touches a table. It can follow "because".
pub(crate) fn refusal(ontology: &Ontology, job: &Job) -> Option<String> {
    let places: Vec<_> = job.fixes.iter().flat_map(|fix| places(ontology, fix)).collect();
    let mut listed =
        places.iter().take(LISTED_PLACES).cloned().reduce(|listed, next| format!("{listed}; {next}"))?;
    if places.len() > LISTED_PLACES {
        listed += &format!("; and {} more places", places.len() - LISTED_PLACES);
    }
    Some(format!("a table has to change: {listed}"))
}
