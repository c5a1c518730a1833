//! What is to become of every statement of the files: it stays, is moved or rewired, or is removed and listed.
//!
//! The edits are made from this, and the edited text is compared with it.

mod conventions;
mod merged_notes;
pub(crate) mod note_edit;
mod renamed_notes;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use self::conventions::Conventions;
use self::note_edit::{Here, NoteEdit, NoteEdits, is_label};
use crate::expression::{Expression, Literal, sorted};
use crate::fact::{Fact, Kind};
use crate::intent::{Changes, Fate, FatedAxiom, Ground, Intent};
use crate::inventory::{ON_OPERAND, Record};
use crate::job::{JobId, Objection, Objections, Request, unless};
use crate::sources::{File, FileId, Sources, files_of, home_of};
use crate::vocabulary::{DEPRECATED, OBSOLETE};
use crate::wording::Wording;

/// What marks a loser as gone, in the file that is its home.
pub(crate) struct Obsoletion<'r> {
    pub(crate) job: JobId,
    pub(crate) loser: &'r str,
    pub(crate) survivor: &'r str,
    /// The property that points from the one to the other.
    pub(crate) replaced_by: &'static str,
}

/// How one file is to change.
#[derive(Default)]
pub(crate) struct FileChanges<'r> {
    /// The records that do not stay as they are, by their positions in the inventory.
    pub(crate) departures: FxHashMap<usize, JobId>,
    /// What comes in their place, and what is new.
    pub(crate) arrivals: Vec<(JobId, Record)>,
    /// What rewiring turns into a statement that something is itself.
    pub(crate) trivial: FxHashSet<Fact>,
    /// By each annotation as it is once its value is rewired.
    pub(crate) note_edits: FxHashMap<Fact, NoteEdit>,
    pub(crate) obsoletions: Vec<Obsoletion<'r>>,
}

#[derive(Default)]
pub(crate) struct Expectation<'r> {
    pub(crate) files: BTreeMap<FileId, FileChanges<'r>>,
    /// What the user is told about each job, beside what the job says itself.
    pub(crate) remarks: Vec<(JobId, String)>,
}

struct Builder<'b, 'r> {
    request: &'b Request<'r>,
    intent: &'b Intent<'r>,
    fates: FxHashMap<&'b Fact, &'b FatedAxiom>,
    note_edits: NoteEdits<'b>,
    expectation: Expectation<'r>,
    /// The statements that go, with the annotations of all places where they stand.
    removed: BTreeMap<(JobId, &'b Fact), Removed<'b>>,
    objections: Objections,
}

struct Removed<'b> {
    /// Why it goes, unless its removal is the fix itself.
    why: Option<&'static str>,
    annotations: BTreeSet<&'b Expression>,
}

fn named_sides(fact: &Fact) -> usize {
    fact.sides.iter().filter(|side| side.name().is_some()).count()
}

impl<'b, 'r> Builder<'b, 'r> {
    fn wording(&self) -> Wording<'r> {
        Wording(self.intent.ontology)
    }

    fn file(&mut self, file: FileId) -> &mut FileChanges<'r> {
        self.expectation.files.entry(file).or_default()
    }

    fn remove(&mut self, job: JobId, record: &'b Record, why: Option<&'static str>) {
        let new = || Removed { why, annotations: BTreeSet::new() };
        let removed = self.removed.entry((job, &record.fact)).or_insert_with(new);
        removed.annotations.extend(record.annotations.iter().map(Record::bare));
    }

    /// Tells the user of annotations that go, or objects if nobody has asked for that.
    fn lose_annotations(&mut self, job: JobId, annotations: &str) {
        if self.request.jobs[job.index()].is_chosen {
            self.expectation.remarks.push((job, format!("Removed with it: {annotations}.")));
        } else {
            let reason = format!(
                "{annotations} would be lost with it. To agree, accept the finding or pass --finding"
            );
            self.objections.push(Objection::to(job, reason));
        }
    }

    /// A record with its inside changed. The annotations of an operand go with that operand.
    fn changed(&mut self, job: JobId, record: &Record, changes: &Changes) -> Record {
        let is_about_dropped = |annotation: &&Expression| {
            annotation.tag() == ON_OPERAND
                && record.fact.sides.iter().any(|side| changes.drops(side, &annotation.parts()[0]))
        };
        let (lost, kept): (Vec<_>, Vec<_>) = record.annotations.iter().partition(is_about_dropped);
        if !lost.is_empty() {
            self.lose_annotations(job, &self.wording().annotations(lost.into_iter().map(Record::bare)));
        }
        let fact = record.fact.map(|side| changes.applied(side));
        Record { fact, annotations: kept.into_iter().cloned().collect(), ..record.clone() }
    }

    /// The merge, if any, whose loser is named in a record.
    fn rewiring_job(&self, record: &Record) -> Option<JobId> {
        let sides = match record.fact.as_note() {
            Some(note) if self.intent.links_merged_classes(note.subject, note.value) => &[],
            Some(note) => std::slice::from_ref(note.value),
            None if record.fact.kind == Kind::Declaration => &[],
            None => &record.fact.sides[..],
        };
        sides
            .iter()
            .chain(&record.annotations)
            .find_map(|side| self.intent.merge_in(side))
            .map(|merge| merge.job)
    }

    /// The subject of an annotation is not rewired: whether the annotation moves is a matter of its own.
    fn rewired(&self, record: &Record) -> Record {
        let fact = match record.fact.as_note() {
            Some(note) if self.intent.links_merged_classes(note.subject, note.value) => record.fact.clone(),
            Some(note) => Fact::note(note.subject, note.property, self.intent.rewired(note.value)),
            None if record.fact.kind == Kind::Declaration => record.fact.clone(),
            None => record.fact.map(|side| self.intent.rewired(side)),
        };
        let annotations = sorted(record.annotations.iter().map(|one| self.intent.rewired(one)).collect());
        Record { fact, annotations, ..record.clone() }
    }

    /// What an annotation gives rise to, which is nothing if it just goes.
    fn edited_note(&mut self, file: FileId, old: &'b Record, rewired: Record, edit: NoteEdit) -> Vec<Record> {
        let Some(note) = rewired.fact.as_note() else { return Vec::new() };
        let with = |fact| Record { fact, ..rewired.clone() };
        let reworded = |text: String| {
            let literal = note.literal()?.reworded(text);
            Some(with(Fact::note(note.subject, note.property, Expression::Literal(literal))))
        };
        let here = match &edit.here {
            Here::Stays => Some(rewired.clone()),
            Here::Goes => None,
            Here::MarkedObsolete => {
                note.literal().and_then(|label| reworded(format!("{OBSOLETE}{}", label.text)))
            }
            Here::Reworded(text) => reworded(text.clone()),
        };
        let copy = edit
            .copy
            .as_ref()
            .map(|copy| with(Fact::note(&copy.subject, &copy.property, note.value.clone())));
        if here.is_none() && copy.is_none() {
            self.remove(edit.job, old, Some("the fix says otherwise"));
        }
        self.file(file).note_edits.insert(rewired.fact.clone(), edit);
        here.into_iter().chain(copy).collect()
    }

    /// What takes the place of a record, with the job that causes it. A record that stays gives nothing.
    fn successors(&mut self, file: FileId, old: &'b Record) -> Option<(JobId, Vec<Record>)> {
        let mut job = None;
        let mut record = None;
        match self.fates.get(&old.fact).copied() {
            Some(&FatedAxiom { job, fate: Fate::Removed(ground), .. }) => {
                let why = match ground {
                    Ground::Redundant => None,
                    Ground::SpareDefinition => Some("it follows from what is left"),
                    Ground::SelfRelation => Some("it would relate the class to itself"),
                };
                self.remove(job, old, why);
                return Some((job, Vec::new()));
            }
            Some(fated @ FatedAxiom { fate: Fate::Changed(changes), .. }) => {
                job = Some(fated.job);
                record = Some(self.changed(fated.job, old, changes));
            }
            Some(fated @ &FatedAxiom { fate: Fate::StatedOnce(home), .. }) if home == file => {
                job = Some(fated.job)
            }
            _ => {}
        }
        let edit = self.note_edits.get(file, &old.fact).cloned();
        let job = edit.as_ref().map(|edit| edit.job).or(job).or_else(|| self.rewiring_job(old))?;
        let record = self.rewired(record.as_ref().unwrap_or(old));
        if let Some(edit) = edit {
            return Some((job, self.edited_note(file, old, record, edit)));
        }
        if record.fact.is_trivial() {
            self.remove(job, old, Some("it would only say that the class is itself"));
            self.file(file).trivial.insert(record.fact);
            return Some((job, Vec::new()));
        }
        if record.fact.kind == Kind::Equivalent && named_sides(&record.fact) > named_sides(&old.fact).max(1) {
            let reason = format!(
                "the axiom would become {}, which asserts what `check` reports as an error. Decide whether to merge the two classes, or else what sets them apart",
                self.wording().fact(&record.fact)
            );
            self.objections.push(Objection::to(job, reason));
        }
        Some((job, vec![record]))
    }

    fn add_editable(&mut self, id: FileId, file: &'b File<'_>) {
        for (position, record) in file.inventory.records.iter().enumerate() {
            if let Some((job, successors)) = self.successors(id, record) {
                let changes = self.file(id);
                changes.departures.insert(position, job);
                changes.arrivals.extend(successors.into_iter().map(|record| (job, record)));
            }
        }
    }

    /// A file that is left alone must neither use a loser in its logic nor label it.
    fn add_uneditable(&mut self, file: &File<'_>, refusal: &str) {
        let intent = self.intent;
        let mut using = BTreeMap::new();
        for Record { fact, .. } in &file.inventory.records {
            let sides = match fact.as_note() {
                Some(note) if is_label(intent.ontology, note.property) => &fact.sides[..1],
                _ if fact.kind.is_logical() => &fact.sides[..],
                _ => &[],
            };
            let merges = sides.iter().flat_map(Expression::names).filter_map(|iri| intent.merge_of(iri));
            using.extend(merges.map(|merge| (merge.job, merge.loser)));
        }
        let hidden = intent.merges.iter().filter(|merge| file.may_hide_use_of(intent.iri(merge.loser)));
        using.extend(hidden.map(|merge| (merge.job, merge.loser)));
        for (job, loser) in using {
            self.objections
                .push(Objection::to(job, format!("{refusal}, and it uses {}", self.wording().class(loser))));
        }
    }

    /// Whether a job can change a file. Objects if it cannot.
    fn may_edit(&mut self, sources: &Sources<'_>, job: JobId, file: FileId) -> bool {
        let refusal = sources.refusal(file);
        let is_editable = refusal.is_none();
        self.objections.extend(refusal.map(|reason| Objection::to(job, reason)));
        is_editable
    }

    fn add_new_statements(&mut self, sources: &Sources<'_>, conventions: &Conventions) {
        let intent = self.intent;
        for definition in &intent.definitions {
            let home = home_of(intent.ontology, definition.class);
            if self.may_edit(sources, definition.job, home) {
                let sides =
                    vec![Expression::named(intent.iri(definition.class)), definition.expression.clone()];
                let record = self.rewired(&Record::plain(Fact::new(Kind::Equivalent, sides)));
                if record.fact.is_trivial() {
                    self.file(home).trivial.insert(record.fact);
                } else {
                    self.file(home).arrivals.push((definition.job, record));
                }
            }
        }
        for merge in &intent.merges {
            let home = home_of(intent.ontology, merge.loser);
            if self.may_edit(sources, merge.job, home) {
                let loser = intent.iri(merge.loser);
                let survivor = intent.survivor_iri(loser);
                let replaced_by = conventions.replaced_by(sources.files[&home].syntax);
                let changes = self.file(home);
                for fact in [
                    Fact::note(loser, DEPRECATED, Expression::Literal(Literal::truth())),
                    Fact::note(loser, replaced_by, Expression::named(survivor)),
                ] {
                    changes.arrivals.push((merge.job, Record::plain(fact)));
                }
                changes.obsoletions.push(Obsoletion { job: merge.job, loser, survivor, replaced_by });
            }
        }
    }

    fn list_removed(&mut self) {
        let wording = self.wording();
        for ((job, fact), Removed { why, annotations }) in std::mem::take(&mut self.removed) {
            if let Some(why) = why {
                self.expectation.remarks.push((job, format!("Removed, as {why}: {}.", wording.fact(fact))));
            }
            if !annotations.is_empty() {
                self.lose_annotations(job, &wording.annotations(annotations));
            }
        }
    }
}

impl<'r> Expectation<'r> {
    pub(crate) fn new(
        request: &Request<'r>,
        sources: &Sources<'_>,
        intent: &Intent<'r>,
    ) -> Result<Self, Objections> {
        let conventions = Conventions::of(sources, intent);
        let mut note_edits = NoteEdits::new(sources, intent);
        merged_notes::decide(request, intent, &conventions, &mut note_edits);
        let objections = renamed_notes::decide(intent, &mut note_edits);
        let mut builder = Builder {
            request,
            intent,
            fates: intent.fates.values().map(|fated| (&fated.fact, fated)).collect(),
            expectation: Self { remarks: std::mem::take(&mut note_edits.remarks), ..Self::default() },
            note_edits,
            removed: BTreeMap::new(),
            objections,
        };
        for (&axiom, fated) in &intent.fates {
            for file in files_of(intent.ontology, axiom) {
                if builder.may_edit(sources, fated.job, file) {
                    // If the axiom is not found there, the edit of that file says so.
                    builder.file(file);
                }
            }
        }
        for (&id, file) in &sources.files {
            match file.refusal() {
                None => builder.add_editable(id, file),
                Some(refusal) => builder.add_uneditable(file, &refusal),
            }
        }
        builder.add_new_statements(sources, &conventions);
        builder.list_removed();
        unless(builder.objections).map(|()| builder.expectation)
    }
}
