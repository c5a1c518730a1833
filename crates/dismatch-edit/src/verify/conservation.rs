//! Compares all statements of a file, before and after: each is still there, or has gone the way that was expected.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::expectation::FileChanges;
use crate::expression::Expression;
use crate::fact::{Fact, Kind, marks_as_inferred};
use crate::intent::Intent;
use crate::inventory::{Inventory, Record};
use crate::job::{JobId, Objection, Objections, unless};
use crate::sources::File;
use crate::wording::Wording;

/// All the places where a file states one fact, taken together.
#[derive(Default)]
struct Stated<'r> {
    annotations: BTreeSet<&'r Expression>,
    /// Whether more than a reification states it.
    is_stated_outright: bool,
    /// How many more places state it than mark it as inferred.
    asserted: isize,
    job: Option<JobId>,
}

fn gathered<'r>(
    records: impl Iterator<Item = (Option<JobId>, &'r Record)>,
) -> FxHashMap<&'r Fact, Stated<'r>> {
    let mut facts = FxHashMap::<_, Stated<'_>>::default();
    for (job, record) in records {
        let stated = facts.entry(&record.fact).or_default();
        stated.annotations.extend(&record.annotations);
        stated.is_stated_outright |= !record.is_reification;
        stated.asserted += isize::from(!record.is_reification)
            - isize::from(record.annotations.iter().any(marks_as_inferred));
        stated.job = job.or(stated.job);
    }
    facts
}

/// Returns what the user must be told.
pub(super) fn compare(
    intent: &Intent<'_>,
    file: &File<'_>,
    changes: &FileChanges<'_>,
    after: &Inventory,
) -> Result<Vec<(JobId, String)>, Objections> {
    let wording = Wording(intent.ontology);
    let before = &file.inventory;
    if before.unparsed != after.unparsed {
        return Err(Objection::to_all(format!(
            "in {}, the edit would change an unrelated stanza",
            file.name
        )));
    }
    let staying = before.records.iter().enumerate().filter(|(at, _)| !changes.departures.contains_key(at));
    let arriving = changes.arrivals.iter().map(|(job, record)| (Some(*job), record));
    let expected = gathered(staying.map(|(_, record)| (None, record)).chain(arriving));
    let found = gathered(after.records.iter().map(|record| (None, record)));
    let departed: FxHashMap<_, _> =
        changes.departures.iter().map(|(&at, &job)| (&before.records[at].fact, job)).collect();
    let mut faults = BTreeSet::new();
    let mut remarks = BTreeSet::new();
    for (fact, wanted) in &expected {
        let Some(found) =
            found.get(fact).filter(|found| found.is_stated_outright >= wanted.is_stated_outright)
        else {
            faults.insert((wanted.job, format!("lack {}", wording.fact(fact))));
            continue;
        };
        for &missing in wanted.annotations.difference(&found.annotations) {
            let annotation = wording.annotations([Record::bare(missing)]);
            match wanted.job {
                Some(job) if marks_as_inferred(missing) && wanted.asserted > 0 => {
                    remarks.insert((
                        job,
                        format!("Removed, as {} is asserted too: {annotation}.", wording.fact(fact)),
                    ));
                }
                job => {
                    _ = faults
                        .insert((job, format!("lack the annotation {annotation} of {}", wording.fact(fact))))
                }
            }
        }
        for &extra in found.annotations.difference(&wanted.annotations) {
            let annotation = wording.annotations([Record::bare(extra)]);
            faults.insert((wanted.job, format!("annotate {} with {annotation}", wording.fact(fact))));
        }
    }
    // An edit declares the names that it brings into a file, under a heading where the others have one.
    let is_unmeant = |fact: &&&Fact| {
        !expected.contains_key(**fact) && !matches!(fact.kind, Kind::Declaration | Kind::Comment)
    };
    for fact in found.keys().filter(is_unmeant) {
        faults.insert((departed.get(fact).copied(), format!("state {}", wording.fact(fact))));
    }
    let objection =
        |(job, fault)| Objection { job, reason: format!("the edited text of {} would {fault}", file.name) };
    unless(faults.into_iter().map(objection).collect()).map(|()| remarks.into_iter().collect())
}
