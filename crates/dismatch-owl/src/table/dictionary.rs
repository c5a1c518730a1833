//! The names that cells may use: those of everything that is loaded, the rows of tables included.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use crate::document::{Document, Op};
use crate::names::{self, SUGGESTIONS};
use crate::notes::NoteKind;
use crate::{NameKind, vocabulary};

/// Which ontology a file belongs to: the user's, or one that it is compared against.
pub(crate) type Side = Option<usize>;

/// What a name has to stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Sort {
    Class,
    Property,
    AnnotationProperty,
    Individual,
}

impl Sort {
    pub(super) fn of(declaration: Op) -> Self {
        match declaration {
            Op::ObjectProperty | Op::DataProperty => Self::Property,
            Op::AnnotationProperty => Self::AnnotationProperty,
            Op::NamedIndividual => Self::Individual,
            _ => Self::Class,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Property => "property",
            Self::AnnotationProperty => "annotation property",
            Self::Individual => "individual",
        }
    }
}

#[derive(Default)]
struct Entity<'d> {
    iri: &'d str,
    /// One IRI may be declared as several things, or as nothing.
    declarations: SmallVec<[Op; 2]>,
    label: Option<&'d str>,
    is_label_english: bool,
    is_deprecated: bool,
    replacement: Option<&'d str>,
}

impl Entity<'_> {
    fn is(&self, sort: Sort) -> bool {
        self.declarations.is_empty() || self.declarations.iter().any(|&declared| Sort::of(declared) == sort)
    }
}

/// For each name, the positions of the entities that have it, and on which side.
type Index<'d> = FxHashMap<Cow<'d, str>, SmallVec<[(usize, Side); 1]>>;

#[derive(Default)]
pub(super) struct Dictionary<'d> {
    entities: Vec<Entity<'d>>,
    by_iri: FxHashMap<&'d str, usize>,
    by_label: Index<'d>,
    by_short_name: Index<'d>,
}

/// The entity that a name was taken for.
pub(super) struct Found<'d> {
    pub(super) iri: &'d str,
    /// Another one that it fits as well.
    pub(super) rival: Option<&'d str>,
}

/// A name without what a spreadsheet changes: curly apostrophes, kinds of space and how accents are written.
fn plain(name: &str) -> Cow<'_, str> {
    let has_plain_spaces = name.as_bytes().windows(2).all(|pair| pair[0] >= b' ' && pair != b"  ");
    if name.is_ascii() && has_plain_spaces {
        return name.into();
    }
    let words: Vec<_> = name.split_whitespace().collect();
    words.join(" ").nfc().collect::<String>().replace(['’', '‘'], "'").into()
}

impl<'d> Dictionary<'d> {
    fn position(&mut self, iri: &'d str, side: Side) -> usize {
        *self.by_iri.entry(iri).or_insert_with(|| {
            let position = self.entities.len();
            self.entities.push(Entity { iri, ..Entity::default() });
            self.by_short_name.entry(vocabulary::short_name(iri).into()).or_default().push((position, side));
            position
        })
    }

    pub(super) fn add(&mut self, document: &'d Document, side: Side) {
        for &(declared, iri, _) in &document.declarations {
            let position = self.position(document.text(iri), side);
            let declarations = &mut self.entities[position].declarations;
            if !declarations.contains(&declared) {
                declarations.push(declared);
            }
        }
        for note in &document.notes {
            let is_label = matches!(note.kind, NoteKind::Name(NameKind::Label) | NoteKind::SpareLabel);
            let is_name = is_label || note.kind == NoteKind::Name(NameKind::Shorthand);
            if !is_name && !matches!(note.kind, NoteKind::Deprecated | NoteKind::Replacement) {
                continue;
            }
            let position = self.position(document.text(note.subject), side);
            if is_name {
                self.by_label.entry(plain(&note.text)).or_default().push((position, side));
            }
            let entity = &mut self.entities[position];
            entity.is_deprecated |= note.kind == NoteKind::Deprecated;
            if note.kind == NoteKind::Replacement {
                entity.replacement = Some(&note.text);
            }
            if is_label && (entity.label.is_none() || note.is_english() && !entity.is_label_english) {
                entity.label = Some(&note.text);
                entity.is_label_english = note.is_english();
            }
        }
    }

    fn entity(&self, iri: &str) -> Option<&Entity<'d>> {
        self.by_iri.get(iri).map(|&position| &self.entities[position])
    }

    pub(super) fn label(&self, iri: &str) -> Option<&'d str> {
        self.entity(iri)?.label
    }

    pub(super) fn declarations(&self, iri: &str) -> &[Op] {
        self.entity(iri).map_or(&[], |entity| &entity.declarations)
    }

    /// Of several entities with one name, a live one on the table's own side is taken, and then the first. A new
    /// row that repeats a label is a finding, and must not change what the other rows mean.
    fn best(&self, index: &Index<'d>, name: &str, sort: Sort, side: Side) -> Option<Found<'d>> {
        let fitting = index.get(&*plain(name))?.iter().filter(|entry| self.entities[entry.0].is(sort));
        let rank = |entry: &&(usize, Side)| (entry.1 != side, self.entities[entry.0].is_deprecated);
        let best = fitting.clone().min_by_key(rank)?;
        let rival = fitting.into_iter().find(|other| other.0 != best.0 && rank(other) == rank(&best));
        Some(Found { iri: self.entities[best.0].iri, rival: rival.map(|other| self.entities[other.0].iri) })
    }

    pub(super) fn with_label(&self, label: &str, sort: Sort, side: Side) -> Option<Found<'d>> {
        self.best(&self.by_label, label, sort, side)
    }

    pub(super) fn with_short_name(&self, name: &str, sort: Sort, side: Side) -> Option<Found<'d>> {
        self.best(&self.by_short_name, name, sort, side)
    }

    /// What has replaced the obsolete entity that once had this label.
    pub(super) fn replacement(&self, label: &str, sort: Sort, side: Side) -> Option<&'d str> {
        let obsolete = self.with_label(&format!("obsolete {label}"), sort, side)?;
        self.entity(obsolete.iri).filter(|_| obsolete.rival.is_none())?.replacement
    }

    /// What to do about a name that means nothing.
    pub(super) fn help(&self, name: &str, sort: Sort) -> String {
        let wanted = names::comparable_start(name);
        let fitting = self.entities.iter().filter(|entity| entity.is(sort)).map(|entity| {
            let label = entity.label.unwrap_or(vocabulary::short_name(entity.iri));
            (strsim::levenshtein(&wanted, &names::comparable_start(label)), label, entity.iri)
        });
        let mut ranked: Vec<_> = fitting.collect();
        ranked.sort_unstable();
        let nearest = ranked.iter().take(SUGGESTIONS).map(|(_, label, iri)| format!("'{label}' <{iri}>"));
        match &nearest.collect::<Vec<_>>()[..] {
            [] => "use its id, or give the ontology that has it too".into(),
            nearest => format!("the nearest are {}", nearest.join(", ")),
        }
    }
}
