//! The lines of a stanza that are annotations.

use super::clause::{Clause, unescape};
use super::ids::Ids;
use crate::document::{Document, Iri};
use crate::notes::{Extent, NoteKind};
use crate::read::quoted::double_quoted;
use crate::{NameKind, Warning, vocabulary};

/// The scope that starts a text: `EXACT` after a synonym, or the older tag `exact_synonym`.
fn synonym_kind(text: &str) -> NameKind {
    let starts_with =
        |scope: &str| text.get(..scope.len()).is_some_and(|start| start.eq_ignore_ascii_case(scope));
    match ["exact", "broad", "narrow"].map(starts_with) {
        [true, ..] => NameKind::ExactSynonym,
        [false, false, false] => NameKind::RelatedSynonym,
        _ => NameKind::BroadOrNarrowSynonym,
    }
}

fn reference_kind(clause: &Clause<'_>) -> NoteKind {
    let sources = clause.qualifiers().into_iter().filter(|&(key, _)| key == "source");
    NoteKind::CrossReference
        .annotated_with(&Vec::from_iter(sources.map(|(_, value)| (vocabulary::SOURCE, value))))
}

pub(super) fn read(document: &mut Document, ids: &mut Ids<'_>, subject: Iri, clause: &Clause<'_>) {
    let is_wanted = document.wanted.extent != Extent::Logic;
    let (kind, text) = match clause.tag.as_ref() {
        "is_obsolete" => (NoteKind::Deprecated, clause.plain()),
        "replaced_by" if is_wanted => (NoteKind::Replacement, clause.plain()),
        "name" if is_wanted => (NoteKind::Name(NameKind::Label), clause.plain()),
        "xref" | "xref_analog" if is_wanted => {
            (reference_kind(clause), unescape(clause.words().next().unwrap_or_default()))
        }
        "property_value" => {
            let (property, value) = clause.value.split_once(char::is_whitespace).unwrap_or_default();
            let Some(kind) = document.wanted.kind(ids.property_iri(property)) else { return };
            match double_quoted(value.trim_start()) {
                Some((text, _)) => (kind, unescape(text)),
                None if matches!(kind, NoteKind::Name(_)) => return,
                None => (kind, unescape(clause.words().nth(1).unwrap_or_default())),
            }
        }
        "def" if document.wanted.extent != Extent::Names => {
            return quoted(document, subject, NoteKind::Definition, clause);
        }
        tag if tag.ends_with("synonym") => {
            return quoted(document, subject, NoteKind::Name(synonym_kind(tag)), clause);
        }
        _ => return,
    };
    document.note(subject, kind, &text, None, clause.line);
}

fn quoted(document: &mut Document, subject: Iri, kind: NoteKind, clause: &Clause<'_>) {
    let (text, after, damage) = clause.quoted();
    document.warnings.extend(
        damage.map(|damage| Warning::new(&document.name, clause.line, format!("`{}:` {damage}", clause.tag))),
    );
    if !document.wanted.keeps(kind) {
        return;
    }
    let is_synonym = clause.tag == "synonym";
    let kind = if is_synonym { NoteKind::Name(synonym_kind(after)) } else { kind };
    if let Some(note) =
        document.note(subject, kind, &unescape(text), None, clause.line).filter(|_| is_synonym)
    {
        let mut words = after.split_ascii_whitespace().take_while(|word| !word.starts_with(['[', '{', '!']));
        note.synonym_type = words.nth(1).map(|id| vocabulary::short_name(&vocabulary::obo_iri(id)).into());
    }
}
