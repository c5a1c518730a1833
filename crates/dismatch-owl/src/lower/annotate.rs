//! Gives the entities their names, text definitions and cross-references.

use dismatch_el::{Axiom, ClassId, TermId};
use rayon::prelude::*;

use crate::document::{Document, Note};
use crate::notes::{self, NoteKind};
use crate::{Entity, Identifier, Mapping, Name, NameKind, Ontology, Origin, vocabulary};

impl Ontology {
    /// `class_terms` has, for each document, the term of each of its IRIs as a class.
    pub(super) fn annotate(&mut self, documents: &mut [Document], class_terms: &[Vec<Option<TermId>>]) {
        let is_spare =
            |note: &mut Note| matches!(note.kind, NoteKind::SpareLabel | NoteKind::SpareDefinition);
        let mut spare = Vec::new();
        for (file, document) in documents.iter_mut().enumerate() {
            spare.extend(document.notes.extract_if(.., is_spare).map(|note| (file, note)));
            self.make_room_for_names(&document.notes, &class_terms[file]);
            for note in std::mem::take(&mut document.notes) {
                self.apply(note, document, &class_terms[file], file);
            }
        }
        // The least text comes first, so that the order of the files does not matter.
        spare.sort_by(|a, b| (!a.1.is_english(), &a.1.text).cmp(&(!b.1.is_english(), &b.1.text)));
        spare
            .into_iter()
            .for_each(|(file, note)| self.apply(note, &documents[file], &class_terms[file], file));
        self.classes.par_iter_mut().chain(&mut self.roles).for_each(put_in_order);
        self.deprecate_obsolete_subclasses();
    }

    /// The notes of one class mostly stand together, so its list of names need not grow and then shrink again.
    fn make_room_for_names(&mut self, notes: &[Note], class_terms: &[Option<TermId>]) {
        for run in notes.chunk_by(|a, b| a.subject == b.subject) {
            if let Some(class) =
                class_terms[run[0].subject.index()].and_then(|term| self.terms.as_class(term))
            {
                let count = run.iter().filter(|note| matches!(note.kind, NoteKind::Name(_))).count();
                self.classes[class.index()].names.reserve_exact(count);
            }
        }
    }

    fn apply(&mut self, note: Note, document: &Document, class_terms: &[Option<TermId>], file: usize) {
        let class = class_terms[note.subject.index()].and_then(|term| self.terms.as_class(term));
        let property = match note.kind {
            NoteKind::Identifier(position) => Some(usize::from(position)),
            kind if kind.is_reference() => {
                let is_reference = |iri: &String| notes::well_known(iri).is_some_and(NoteKind::is_reference);
                self.identifier_properties.iter().position(is_reference)
            }
            _ => None,
        };
        if (property.is_some() || matches!(note.kind, NoteKind::ExactMapping | NoteKind::Replacement))
            && let Some(class) = class.or_else(|| self.class_with_iri(document.text(note.subject)))
        {
            let origin = Origin { file: file as u32, line: note.line };
            let value = note.text.clone();
            match property {
                Some(property) => self.identifiers.push(Identifier { class, property, value, origin }),
                None if note.kind == NoteKind::ExactMapping => {
                    self.mappings.push(Mapping { class, value, origin })
                }
                None => self.replacements.entry(class).or_default().push(vocabulary::obo_iri(&value).into()),
            }
        }
        let entity = match class {
            Some(class) => &mut self.classes[class.index()],
            None => match self.entity_with_iri(document.text(note.subject)) {
                Some(entity) => entity,
                None => return,
            },
        };
        let is_english = note.is_english();
        let Note { text, language, synonym_type, line, .. } = note;
        let has_label = || entity.names.iter().any(|name| name.kind == NameKind::Label);
        let name = |text, kind| Name {
            text,
            language,
            kind,
            synonym_type,
            origin: Origin { file: file as u32, line },
        };
        match note.kind {
            NoteKind::Name(kind) => entity.names.push(name(text, kind)),
            NoteKind::SpareLabel if has_label() => entity.names.push(name(text, NameKind::ExactSynonym)),
            NoteKind::SpareLabel => entity.names.push(name(text, NameKind::Label)),
            NoteKind::Definition if is_english => {
                entity.text_definition = entity.text_definition.take().into_iter().chain([text]).min()
            }
            NoteKind::SpareDefinition if is_english => _ = entity.text_definition.get_or_insert(text),
            NoteKind::Definition
            | NoteKind::SpareDefinition
            | NoteKind::Identifier(_)
            | NoteKind::Replacement => {}
            NoteKind::CrossReference | NoteKind::ExactMapping => entity.cross_references.push(text),
            NoteKind::Deprecated => entity.deprecated = true,
        }
    }

    /// A class wins over an individual or a property with the same IRI.
    fn entity_with_iri(&mut self, iri: &str) -> Option<&mut Entity> {
        match self.class_with_iri(iri).or_else(|| self.class_ids.get(iri)?.first().copied()) {
            Some(id) => Some(&mut self.classes[id.index()]),
            None => self.role_ids.get(iri).map(|role| &mut self.roles[role.index()]),
        }
    }

    /// Older OBO conversions mark obsolete classes by a superclass.
    fn deprecate_obsolete_subclasses(&mut self) {
        let Some(obsolete) = self.class_with_iri(&format!("{}ObsoleteClass", vocabulary::OBO_IN_OWL)) else {
            return;
        };
        let below = self.axioms.iter().filter_map(|axiom| match *axiom {
            Axiom::SubClass(sub, sup) if sup == self.term(obsolete) => self.terms.as_class(sub),
            _ => None,
        });
        for class in below.chain([obsolete]).collect::<Vec<ClassId>>() {
            self.classes[class.index()].deprecated = true;
        }
    }
}

pub(crate) fn put_in_order(entity: &mut Entity) {
    fn key(name: &Name) -> (NameKind, bool, &str, &str) {
        (name.kind, name.primary_language() != "en", name.primary_language(), &name.text)
    }
    entity.names.sort_by(|a, b| key(a).cmp(&key(b)));
    entity.names.dedup_by(|later, kept| {
        let is_same = key(later) == key(kept);
        kept.synonym_type = kept.synonym_type.take().or_else(|| later.synonym_type.take_if(|_| is_same));
        is_same
    });
    entity.cross_references.sort_unstable();
    entity.cross_references.dedup();
    entity.names.shrink_to_fit();
    let labels = entity.names.iter().filter(|name| name.kind == NameKind::Label);
    entity.origin = labels.map(|name| name.origin).min().or(entity.origin);
}
