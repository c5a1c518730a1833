//! Which annotations of a loser go to the survivor. Whatever does not, stays with the loser, so nothing is lost.
//!
//! The rules follow OBO principle 19, and keep clear of what ROBOT's report flags.

use dismatch_el::ClassId;
use dismatch_owl::{AnnotationUse, NameKind};
use rustc_hash::FxHashMap;

use super::conventions::Conventions;
use super::note_edit::{Destination, Here, NoteEdit, NoteEdits, Placed, is_label, is_synonym};
use crate::expression::Literal;
use crate::fact::Note;
use crate::intent::{Intent, Merge};
use crate::job::Request;
use crate::vocabulary::{
    ALTERNATIVE_ID, DEPRECATED, EDITOR_PREFERRED_TERM, EXACT_SYNONYM, OBSOLETE, PREFERRED_LABEL,
    RELATED_SYNONYM, SKOS, short_name,
};
use crate::wording::Wording;

/// The texts that a survivor has, or is to get, each with its property.
type Texts<'s> = Vec<(String, &'s Literal)>;

/// Decides about the annotations of one loser.
struct Mover<'m, 's> {
    request: &'m Request<'m>,
    intent: &'m Intent<'m>,
    conventions: &'m Conventions,
    merge: Merge,
    survivor: ClassId,
    texts: &'m mut Texts<'s>,
    /// For each exact synonym in lower case, the classes that have it after the merges.
    exact_synonyms: &'m mut FxHashMap<String, Vec<ClassId>>,
    edits: &'m mut NoteEdits<'s>,
}

impl<'s> Mover<'_, 's> {
    /// The properties by which the survivor has this text.
    fn properties_with(&self, text: &Literal) -> Vec<&str> {
        self.texts.iter().filter(|known| known.1.is_same_name(text)).map(|known| &*known.0).collect()
    }

    fn edit(&mut self, placed: Placed<'s>, here: Here, property: Option<&str>) {
        let copy = property.map(|property| Destination {
            subject: self.intent.iri(self.survivor).into(),
            property: property.into(),
        });
        self.texts.extend(property.map(String::from).zip(placed.note.literal()));
        self.edits.decide(placed, NoteEdit { job: self.merge.job, here, copy });
    }

    fn hand_over(&mut self, placed: Placed<'s>) {
        self.edit(placed, Here::Goes, Some(placed.note.property));
    }

    /// A class has each name in one role only, and the survivor's own choice of role stands.
    fn synonym(&mut self, placed: Placed<'s>) {
        let ontology = self.intent.ontology;
        let Some(text) = placed.note.literal() else { return self.hand_over(placed) };
        let properties = self.properties_with(text);
        let other_scope = properties.iter().find(|property| is_synonym(ontology, property));
        if properties.contains(&placed.note.property) {
            self.hand_over(placed);
        } else if let Some(other) = other_scope {
            let remark = format!(
                "Left with the obsolete class, as the one that stays has it by {}: {} {}.",
                short_name(other),
                short_name(placed.note.property),
                Wording(ontology).expression(placed.note.value)
            );
            self.edits.remarks.push((self.merge.job, remark));
        } else if !properties
            .iter()
            .any(|property| is_label(ontology, property) && *property != EDITOR_PREFERRED_TERM)
        {
            self.hand_over(placed);
        }
    }

    /// The property by which a loser's label is to name the survivor, unless that has the name already.
    fn property_for_label(&mut self, placed: Placed<'s>, text: &Literal) -> Option<String> {
        let ontology = self.intent.ontology;
        if self
            .properties_with(text)
            .iter()
            .any(|known| is_label(ontology, known) || is_synonym(ontology, known))
        {
            return None;
        }
        // SKOS gives a class one preferred label in each language.
        let mut preferred = self.texts.iter().filter(|known| known.0 == PREFERRED_LABEL).peekable();
        if placed.note.property == PREFERRED_LABEL
            && preferred.peek().is_some()
            && preferred.all(|known| !known.1.may_share_language(text))
        {
            return Some(PREFERRED_LABEL.into());
        }
        let property = self.conventions.synonym(self.edits.sources.files[&placed.file].syntax);
        if property != EXACT_SYNONYM {
            return Some(property.into());
        }
        let bearers = self.exact_synonyms.entry(text.text.to_lowercase()).or_default();
        let Some(&other) = bearers.iter().find(|&&bearer| bearer != self.survivor) else {
            bearers.push(self.survivor);
            return Some(property.into());
        };
        let wording = Wording(ontology);
        let remark = format!(
            "{} becomes a related synonym, as it is an exact one of {}.",
            wording.expression(placed.note.value),
            wording.class(other)
        );
        self.edits.remarks.push((self.merge.job, remark));
        Some(RELATED_SYNONYM.into())
    }

    fn label(&mut self, placed: Placed<'s>) {
        let Some(text) = placed.note.literal() else { return };
        if !text.text.starts_with(OBSOLETE) {
            let property = self.property_for_label(placed, text);
            self.edit(placed, Here::MarkedObsolete, property.as_deref());
        }
    }

    /// The loser keeps its text definition, and a survivor of the user's own gets a copy if it has none.
    fn definition(&mut self, placed: Placed<'s>) {
        let ontology = self.intent.ontology;
        let Some(text) = placed.note.literal() else { return };
        let mut known = self
            .texts
            .iter()
            .filter(|known| ontology.annotation_use(&known.0) == Some(AnnotationUse::Definition));
        // SKOS allows a definition in each language, and OBO only one.
        let has_one =
            known.any(|known| !placed.note.property.starts_with(SKOS) || known.1.may_share_language(text));
        if !has_one && !self.request.own.is_foreign(ontology, self.survivor) {
            self.edit(placed, Here::Stays, Some(placed.note.property));
        }
    }

    /// Whether an annotation says what the loser corresponds to elsewhere, which is then true of the survivor.
    fn is_reference(&self, note: Note<'_>) -> bool {
        let is_mapping = note.property.strip_prefix(SKOS).is_some_and(|local| local.ends_with("Match"));
        let id = short_name(self.intent.iri(self.survivor)).replacen('_', ":", 1);
        let names_survivor = note.literal().is_some_and(|literal| literal.text == id)
            || self.intent.links_merged_classes(note.subject, note.value);
        let usage = self.intent.ontology.annotation_use(note.property);
        (is_mapping || note.property == ALTERNATIVE_ID || usage == Some(AnnotationUse::Reference))
            && !names_survivor
    }

    fn decide(&mut self) {
        let ontology = self.intent.ontology;
        let mut notes = self.edits.notes_of(self.intent.iri(self.merge.loser));
        notes.retain(|placed| self.edits.sources.refusal(placed.file).is_none());
        // A synonym knows its scope and sources, so it goes before a label with the same text.
        notes.sort_by_key(|placed| {
            let property = placed.note.property;
            (!is_synonym(ontology, property), property != EXACT_SYNONYM, property == EDITOR_PREFERRED_TERM)
        });
        for placed in notes {
            let property = placed.note.property;
            if is_label(ontology, property) {
                self.label(placed);
            } else if is_synonym(ontology, property) {
                self.synonym(placed);
            } else if ontology.annotation_use(property) == Some(AnnotationUse::Definition) {
                self.definition(placed);
            } else if property == DEPRECATED {
                self.edit(placed, Here::Goes, None);
            } else if self.is_reference(placed.note) || ontology.role_with_iri(property).is_some() {
                // RDF writes an assertion about an individual just as it writes an annotation.
                self.hand_over(placed);
            }
        }
    }
}

fn exact_synonyms(intent: &Intent<'_>) -> FxHashMap<String, Vec<ClassId>> {
    let ontology = intent.ontology;
    let names = intent.merges.iter().flat_map(|merge| &ontology.class(merge.loser).names);
    let mut bearers: FxHashMap<_, _> = names.map(|name| (name.text.to_lowercase(), Vec::new())).collect();
    for class in ontology.classes().filter(|&class| !ontology.class(class).deprecated) {
        for name in ontology.class(class).names.iter().filter(|name| name.kind == NameKind::ExactSynonym) {
            if let Some(bearers) = bearers.get_mut(&name.text.to_lowercase()) {
                bearers.push(intent.survivor(class));
            }
        }
    }
    bearers
}

pub(super) fn decide(
    request: &Request<'_>,
    intent: &Intent<'_>,
    conventions: &Conventions,
    edits: &mut NoteEdits<'_>,
) {
    if intent.merges.is_empty() {
        return;
    }
    let mut exact_synonyms = exact_synonyms(intent);
    let mut all_texts = FxHashMap::<ClassId, Texts<'_>>::default();
    for &merge in &intent.merges {
        let survivor = intent.survivor(merge.loser);
        let texts = all_texts.entry(survivor).or_insert_with(|| {
            let notes = edits.notes_of(intent.iri(survivor)).into_iter();
            notes.filter_map(|placed| Some((placed.note.property.into(), placed.note.literal()?))).collect()
        });
        let exact_synonyms = &mut exact_synonyms;
        Mover { request, intent, conventions, merge, survivor, texts, exact_synonyms, edits }.decide();
    }
}
