//! The checks that OBO projects run, as far as a fix can newly fail them. Each has its name in ROBOT's report.

use std::collections::{BTreeMap, BTreeSet};

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use rustc_hash::FxHashMap;

use crate::expectation::note_edit::{is_label, is_synonym};
use crate::expression::{Expression, Literal};
use crate::fact::{Fact, Kind};
use crate::intent::Intent;
use crate::inventory::{Inventory, Record};
use crate::job::{JobId, Objection, Objections, unless};
use crate::sources::{FileId, Sources};
use crate::vocabulary::{DEFINITION, LABEL, OBSOLETE};
use crate::wording::Wording;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Violation<'r> {
    /// `multiple_equivalent_classes`: the class has at least this many logical definitions.
    Definitions(usize),
    DefinedByItself,
    RepeatedOperand,
    /// `multiple_labels` and `multiple_definitions`: the class has at least this many values of the property.
    Values(&'static str, usize),
    /// `duplicate_scoped_synonym`
    TwoScopes(&'r Literal),
    /// `duplicate_label_synonym`
    LabelAsSynonym(&'r Literal),
}

impl Violation<'_> {
    /// What the class would do, and what a curator has to decide.
    fn reason(&self) -> String {
        match self {
            Self::Definitions(_) => "have two logical definitions. Decide which of them stays".into(),
            Self::DefinedByItself => "be defined by itself. Decide what becomes of that definition".into(),
            Self::RepeatedOperand => {
                "stand twice in one list of classes. Decide what becomes of the axiom that names both classes"
                    .into()
            }
            Self::Values(LABEL, _) => "have two labels. Decide which of them stays".into(),
            Self::Values(..) => "have two text definitions. Decide which of them stays".into(),
            Self::TwoScopes(name) => {
                format!("have the synonym \"{}\" in two scopes. Decide which is right", name.text)
            }
            Self::LabelAsSynonym(name) => format!("have its label \"{}\" as a synonym too", name.text),
        }
    }
}

/// The statements that name each of some classes.
fn statements_about<'r>(
    classes: &[&'r str],
    records: impl Iterator<Item = &'r Record>,
) -> FxHashMap<&'r str, Vec<&'r Record>> {
    let mut statements: FxHashMap<_, _> = classes.iter().map(|&iri| (iri, Vec::new())).collect();
    for record in records {
        for iri in record.fact.names() {
            if let Some(known) = statements.get_mut(iri) {
                known.push(record);
            }
        }
    }
    statements
}

fn violations<'r>(ontology: &Ontology, iri: &str, records: &[&'r Record]) -> BTreeSet<Violation<'r>> {
    let name = Expression::named(iri);
    let facts: BTreeSet<&Fact> = records.iter().map(|record| &record.fact).collect();
    let equivalences =
        facts.iter().filter(|fact| fact.kind == Kind::Equivalent && fact.sides.contains(&name));
    let definitions: BTreeSet<_> =
        equivalences.flat_map(|fact| &fact.sides).filter(|side| **side != name).collect();
    let mut violations: BTreeSet<_> = (2..=definitions.len()).map(Violation::Definitions).collect();
    if definitions.iter().any(|definition| definition.any(&|part| *part == name)) {
        violations.insert(Violation::DefinedByItself);
    }
    if records.iter().any(|record| record.repeats_operand) {
        violations.insert(Violation::RepeatedOperand);
    }
    let notes: Vec<_> =
        facts.iter().filter_map(|fact| fact.as_note()).filter(|note| note.subject == iri).collect();
    for property in [LABEL, DEFINITION] {
        let count = notes.iter().filter(|note| note.property == property).count();
        violations.extend((2..=count).map(|count| Violation::Values(property, count)));
    }
    for synonym in notes.iter().filter(|note| is_synonym(ontology, note.property)) {
        let Some(text) = synonym.literal() else { continue };
        for other in
            notes.iter().filter(|other| other.value == synonym.value && other.property != synonym.property)
        {
            if other.property == LABEL {
                violations.insert(Violation::LabelAsSynonym(text));
            } else if is_synonym(ontology, other.property) {
                violations.insert(Violation::TwoScopes(text));
            }
        }
    }
    violations
}

/// `deprecated_class_reference` and `missing_obsolete_label`: the first statement that a loser must not be left in.
fn leftover<'r>(ontology: &Ontology, loser: &str, records: &[&'r Record]) -> Option<&'r Fact> {
    records.iter().map(|record| &record.fact).find(|fact| match fact.as_note() {
        Some(note) if note.subject == loser && is_label(ontology, note.property) => {
            note.literal().is_some_and(|label| !label.text.starts_with(OBSOLETE))
        }
        _ => fact.kind.is_logical(),
    })
}

/// For each class that a fix changes, the job to blame and the classes that it stands for afterwards.
fn groups(intent: &Intent<'_>) -> BTreeMap<ClassId, (JobId, Vec<ClassId>)> {
    let defined = intent.definitions.iter().map(|new| (new.job, new.class));
    let renamed = intent.name_changes.iter().map(|change| (change.job, change.class));
    let merged = intent.merges.iter().map(|merge| (merge.job, merge.loser));
    let mut groups = BTreeMap::new();
    for (job, class) in defined.chain(renamed).chain(merged) {
        let survivor = intent.survivor(class);
        let group = groups.entry(survivor).or_insert((job, vec![survivor]));
        group.0 = job;
        group.1.push(class);
    }
    groups
}

pub(super) fn compare(
    intent: &Intent<'_>,
    sources: &Sources<'_>,
    edited: &BTreeMap<FileId, Inventory>,
) -> Result<(), Objections> {
    let ontology = intent.ontology;
    let wording = Wording(ontology);
    let groups = groups(intent);
    if groups.is_empty() {
        return Ok(());
    }
    let classes: Vec<_> =
        groups.values().flat_map(|group| &group.1).map(|&class| intent.iri(class)).collect();
    let before = statements_about(&classes, sources.records().map(|(_, record)| record));
    let inventories = sources.files.iter().map(|(id, file)| edited.get(id).unwrap_or(&file.inventory));
    let after = statements_about(&classes, inventories.flat_map(|inventory| &inventory.records));
    let mut objections = Vec::new();
    for merge in &intent.merges {
        let loser = intent.iri(merge.loser);
        if let Some(fact) = leftover(ontology, loser, &after[loser]) {
            objections
                .push(Objection::to(merge.job, format!("the class would be left in {}", wording.fact(fact))));
        }
    }
    for (survivor, (job, members)) in groups {
        let old = members
            .iter()
            .map(|&class| intent.iri(class))
            .flat_map(|iri| violations(ontology, iri, &before[iri]));
        let old: BTreeSet<_> = old.collect();
        let iri = intent.iri(survivor);
        if let Some(new) = violations(ontology, iri, &after[iri]).difference(&old).next() {
            objections
                .push(Objection::to(job, format!("{} would {}", wording.class(survivor), new.reason())));
        }
    }
    unless(objections)
}
