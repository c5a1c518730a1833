//! Which annotations change when a class gets a new label or a weaker synonym.

use dismatch_check::SynonymScope;
use dismatch_el::ClassId;
use dismatch_owl::{AnnotationUse, NameKind};

use super::note_edit::{Destination, Here, NoteEdit, NoteEdits, Placed, is_label, is_synonym};
use crate::intent::{Intent, NameChange, NewName};
use crate::job::{Objection, Objections};
use crate::sources::home_of;
use crate::vocabulary::{BROAD_SYNONYM, NARROW_SYNONYM, RELATED_SYNONYM};
use crate::wording::Wording;

/// What becomes of each annotation that changes.
type Decisions<'s> = Vec<(Placed<'s>, Here, Option<Destination>)>;

/// Another class that has this name, or is to get it as its label.
fn other_bearer(intent: &Intent<'_>, class: ClassId, name: &str) -> Option<ClassId> {
    let ontology = intent.ontology;
    let name = name.to_lowercase();
    let new_label = |other: ClassId| {
        intent.name_changes.iter().find_map(|change| match change.change {
            NewName::Label(label) if change.class == other => Some(label),
            _ => None,
        })
    };
    let bears = |other: ClassId| {
        let names = ontology.class(other).names.iter().filter(|name| name.kind <= NameKind::ExactSynonym);
        let mut texts =
            names.map(|name| new_label(other).filter(|_| name.kind == NameKind::Label).unwrap_or(&name.text));
        texts.any(|text| text.to_lowercase() == name)
    };
    ontology.classes().find(|&other| other != class && !ontology.class(other).deprecated && bears(other))
}

fn relabelled<'s>(
    intent: &Intent<'_>,
    class: ClassId,
    notes: &[Placed<'s>],
    label: &str,
) -> Result<Decisions<'s>, String> {
    let ontology = intent.ontology;
    let old = ontology.class(class).names.first().filter(|name| name.kind == NameKind::Label);
    let old = old.ok_or("the class has no label to change")?;
    if label.is_empty() || label.trim() != label || label.contains(char::is_control) {
        return Err("a label is one line of text, with no blanks around it".into());
    }
    if *old.text == *label {
        return Err("the class has that label already".into());
    }
    if let Some(other) = other_bearer(intent, class, label) {
        return Err(format!("{} has that name too", Wording(ontology).class(other)));
    }
    let mut decisions = Vec::new();
    for &placed in notes {
        let Some(text) = placed.note.literal() else { continue };
        if text.language().zip(old.language.as_deref()).is_some_and(|(own, old)| own != old) {
            continue;
        }
        if is_label(ontology, placed.note.property) && text.text.trim() == &*old.text {
            decisions.push((placed, Here::Reworded(label.into()), None));
        } else if is_synonym(ontology, placed.note.property) && text.text == label {
            decisions.push((placed, Here::Goes, None));
        }
    }
    if decisions.iter().all(|decision| decision.1 == Here::Goes) {
        return Err("its label is not written in a form that can be edited".into());
    }
    Ok(decisions)
}

fn weakened<'s>(
    intent: &Intent<'_>,
    notes: &[Placed<'s>],
    synonym: &str,
    scope: SynonymScope,
) -> Result<Decisions<'s>, String> {
    let property = match scope {
        SynonymScope::Broad => BROAD_SYNONYM,
        SynonymScope::Narrow => NARROW_SYNONYM,
        _ => RELATED_SYNONYM,
    };
    let is_meant = |placed: &&Placed<'_>| {
        intent.ontology.annotation_use(placed.note.property) == Some(AnnotationUse::ExactSynonym)
            && placed
                .note
                .literal()
                .is_some_and(|text| text.text.trim().to_lowercase() == synonym.trim().to_lowercase())
    };
    let each = notes.iter().filter(is_meant).map(|&placed| {
        (
            placed,
            Here::Goes,
            Some(Destination { subject: placed.note.subject.into(), property: property.into() }),
        )
    });
    let decisions: Vec<_> = each.collect();
    if decisions.is_empty() { Err("the class has no such exact synonym".into()) } else { Ok(decisions) }
}

pub(super) fn decide(intent: &Intent<'_>, edits: &mut NoteEdits<'_>) -> Objections {
    let mut objections = Vec::new();
    for &NameChange { job, class, change } in &intent.name_changes {
        let notes = edits.notes_of(intent.iri(class));
        let decisions = match change {
            NewName::Label(label) => relabelled(intent, class, &notes, label),
            NewName::WeakerSynonym(synonym, scope) => weakened(intent, &notes, synonym, scope),
        };
        let home = home_of(intent.ontology, class);
        match decisions {
            // A file that cannot be read in full shows none of its names.
            Err(reason) => objections.push(Objection::to(
                job,
                edits.sources.refusal(home).filter(|_| notes.is_empty()).unwrap_or(reason),
            )),
            Ok(decisions) => {
                for (placed, here, copy) in decisions {
                    objections
                        .extend(edits.sources.refusal(placed.file).map(|reason| Objection::to(job, reason)));
                    edits.decide(placed, NoteEdit { job, here, copy });
                }
            }
        }
    }
    objections
}
