//! The words of every class's names and text definition.

use std::ops::Range;

use dismatch_el::{ClassId, RoleId};
use dismatch_owl::{Entity, NameKind, Ontology};
use dismatch_words::{Conventions, Vocabulary, Word};
use rustc_hash::FxHashMap;

use super::model::{MOST_BEARERS, SCOPED_SHARE};
use super::shared::Shared;
use crate::limits::MOST_NAMES;

pub(crate) struct NameWords<'a> {
    pub(crate) words: &'a [Word],
    pub(crate) kind: NameKind,
    /// Its position among the entity's names, unless it is the short name.
    pub(crate) position: Option<usize>,
}

impl NameWords<'_> {
    pub(crate) fn is_exact(&self) -> bool {
        self.kind <= NameKind::ExactSynonym
    }
}

struct Span {
    words: Range<u32>,
    kind: NameKind,
    position: Option<u8>,
}

#[derive(Default)]
pub(crate) struct Lexicon {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) conventions: Conventions,
    pub(crate) shared: Shared,
    text: Vec<Word>,
    spans: Vec<Span>,
    /// For each class its spans of names, and its text definition.
    classes: Vec<(Range<u32>, Range<u32>)>,
    roles: Vec<Range<u32>>,
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Lexicon {
    pub(crate) fn new(ontology: &Ontology) -> Self {
        let (mut lexicon, mut all_words) = (Self::default(), Vec::new());
        for entity in ontology.concept_names().map(|class| ontology.class(class)) {
            let (start, names) = (lexicon.text.len(), lexicon.add_names(entity));
            let text = entity.text_definition.as_deref().filter(|_| !entity.deprecated).unwrap_or_default();
            let text = lexicon.add(text, Vocabulary::read_prose);
            lexicon.classes.push((names, text));
            all_words.push(start..lexicon.text.len());
        }
        lexicon.roles = ontology.roles().map(|role| lexicon.add_names(ontology.role(role))).collect();
        lexicon.vocabulary.weigh(all_words.into_iter().map(|words| &lexicon.text[words]));
        lexicon.vocabulary.link_adjectives();
        lexicon.demote_common_synonyms();
        lexicon.conventions = Conventions::new(ontology.classes().map(|class| lexicon.label(class)));
        // Where synonyms have no scope, they are all read as related.
        let count = |kind| lexicon.spans.iter().filter(|span| span.kind == kind).count();
        let has_scopes = count(NameKind::ExactSynonym) * SCOPED_SHARE >= count(NameKind::RelatedSynonym);
        let loosest = if has_scopes { NameKind::ExactSynonym } else { NameKind::RelatedSynonym };
        let close = lexicon.classes.iter().enumerate().map(|(at, (names, _))| {
            let names = lexicon.spans[indices(names)].iter().filter(|span| span.kind <= loosest);
            let side = ontology.other_with(ClassId::new(at)).map_or(0, |other| other + 1);
            (side, names.map(|span| &lexicon.text[indices(&span.words)]))
        });
        lexicon.vocabulary.learn_substitutes(close);
        lexicon.shared =
            Shared::new(ontology, |class| &lexicon.text[indices(&lexicon.classes[class.index()].1)]);
        lexicon
    }

    fn add_names(&mut self, entity: &Entity) -> Range<u32> {
        let start = self.spans.len() as u32;
        let language = entity.names.first().map_or("en", |name| name.primary_language());
        if entity.names.first().is_none_or(|name| name.kind != NameKind::Label) {
            let words = self.add(entity.short_name(), Vocabulary::read_identifier);
            self.spans.push(Span { words, kind: NameKind::Label, position: None });
        }
        let usable = (0..=u8::MAX)
            .zip(&entity.names)
            .filter(|(_, name)| name.primary_language() == language && !entity.deprecated);
        for (position, name) in usable.take(MOST_NAMES) {
            let words = self.add(&name.text, Vocabulary::read_name);
            self.spans.push(Span { words, kind: name.kind, position: Some(position) });
        }
        start..self.spans.len() as u32
    }

    fn add(&mut self, text: &str, read: fn(&mut Vocabulary, &str, &mut Vec<Word>)) -> Range<u32> {
        let start = self.text.len() as u32;
        read(&mut self.vocabulary, text, &mut self.text);
        start..self.text.len() as u32
    }

    /// A synonym that many classes have is a category, and names none of them.
    fn demote_common_synonyms(&mut self) {
        let mut bearers = FxHashMap::<&[Word], (usize, usize)>::default();
        for (class, (names, _)) in self.classes.iter().enumerate() {
            for span in &self.spans[indices(names)] {
                let (count, last) =
                    bearers.entry(&self.text[indices(&span.words)]).or_insert((0, usize::MAX));
                (*count, *last) = (*count + usize::from(*last != class), class);
            }
        }
        for span in self.spans.iter_mut().filter(|span| span.position > Some(0)) {
            if bearers.get(&self.text[indices(&span.words)]).is_some_and(|entry| entry.0 > MOST_BEARERS) {
                span.words = 0..0;
            }
        }
    }

    fn names_in(&self, spans: &Range<u32>) -> impl Iterator<Item = NameWords<'_>> + Clone {
        self.spans[indices(spans)].iter().map(|span| NameWords {
            words: &self.text[indices(&span.words)],
            kind: span.kind,
            position: span.position.map(usize::from),
        })
    }

    /// The label comes first.
    pub(crate) fn names(&self, class: ClassId) -> impl Iterator<Item = NameWords<'_>> + Clone {
        self.names_in(&self.classes[class.index()].0)
    }

    pub(crate) fn label(&self, class: ClassId) -> &[Word] {
        self.names(class).next().map_or(&[], |name| name.words)
    }

    pub(crate) fn role_label(&self, role: RoleId) -> &[Word] {
        self.names_in(&self.roles[role.index()]).next().map_or(&[], |name| name.words)
    }

    pub(crate) fn text_definition(&self, class: ClassId) -> &[Word] {
        &self.text[indices(&self.classes[class.index()].1)]
    }
}
