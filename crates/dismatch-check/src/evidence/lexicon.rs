//! The words of every class's names and text definition.

use std::ops::Range;

use dismatch_el::{ClassId, RoleId};
use dismatch_owl::{Entity, NameKind, Ontology};
use dismatch_words::{Conventions, Vocabulary, Word, summand};
use rayon::iter::Either;
use rustc_hash::FxHashMap;

use super::lenders::{Lenders, is_imported};
use super::namesakes::is_short_form;
use super::rewordings::Rewordings;
use super::rewordings::kinds::Entry;
use super::rewordings::names::Names;
use super::shared::Shared;
use super::sieve::Sieve;
use super::tags::{Tags, untagged};
use super::thresholds::{MOST_BEARERS, SCOPED_SHARE};
use crate::limits::MOST_NAMES;

/// The names and the text of a class seldom have more words than this on average.
const USUAL_WORDS: usize = 64;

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
    pub(crate) rewordings: Rewordings,
    pub(crate) tags: Tags,
    text: Vec<Word>,
    spans: Vec<Span>,
    /// For each class its spans of names, and its text definition.
    classes: Vec<(Range<u32>, Range<u32>)>,
    roles: Vec<Range<u32>>,
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn is_worded_alike(a: &Entity, b: &Entity) -> bool {
    let [names, others] =
        [a, b].map(|entity| entity.names.iter().map(|name| (name.kind, &name.language, &name.text)));
    a.deprecated == b.deprecated && a.text_definition == b.text_definition && names.eq(others)
}

impl Lexicon {
    pub(crate) fn new(ontology: &Ontology) -> Self {
        Self::read(ontology, Vocabulary::default(), |_| None, &|_| true)
    }

    /// The same, but only the user's ontology and this other one count for how common something is.
    pub(crate) fn for_comparison(ontology: &Ontology, other: usize) -> Self {
        let is_counted = |class| ontology.other_with(class).is_none_or(|side| side == other);
        Self::read(ontology, Vocabulary::default(), |_| None, &is_counted)
    }

    /// The same, given that of another version, whose words need not be read again.
    pub(crate) fn after(ontology: &Ontology, other: &Ontology, mut read: Self) -> Self {
        let mut vocabulary = std::mem::take(&mut read.vocabulary);
        vocabulary.forget_substitutes();
        let known = |entity: &Entity| {
            let class = other
                .class_with_iri(&entity.iri)
                .filter(|&class| is_worded_alike(other.class(class), entity))?;
            // A synonym that has lost its words there may keep them here.
            read.names(class).all(|name| !name.words.is_empty()).then_some((&read, class))
        };
        Self::read(ontology, vocabulary, known, &|_| true)
    }

    /// `known` gives an entity's words as they are in another lexicon over the vocabulary.
    fn read<'k>(
        ontology: &Ontology,
        vocabulary: Vocabulary,
        known: impl Fn(&Entity) -> Option<(&'k Self, ClassId)>,
        is_compared: &(dyn Fn(ClassId) -> bool + Sync),
    ) -> Self {
        // A requested term is compared with the classes, but teaches nothing about their words.
        let is_counted = &|class| is_compared(class) && !ontology.is_requested(class);
        let mut lexicon = Self { vocabulary, tags: Tags::new(ontology), ..Self::default() };
        // Growing would copy all words again and again, whereas room that stays empty costs nothing.
        lexicon.text.reserve(USUAL_WORDS * ontology.concept_names().len());
        let mut all_words = Vec::new();
        for class in ontology.concept_names() {
            let entity = ontology.class(class);
            let start = lexicon.text.len();
            match known(entity) {
                Some((other, class_there)) => lexicon.copy_class(other, class_there),
                None => lexicon.add_class(entity),
            }
            if is_counted(class) {
                all_words.push(start..lexicon.text.len());
            }
        }
        lexicon.roles = ontology.roles().map(|role| lexicon.add_names(ontology.role(role))).collect();
        let lenders = Lenders::read(ontology, &mut lexicon.vocabulary);
        lexicon.vocabulary.weigh(all_words.into_iter().map(|words| &lexicon.text[words]));
        lexicon.vocabulary.link_adjectives();
        lexicon.demote_common_synonyms(is_counted);
        let Self { vocabulary, text, spans, classes, .. } = &mut lexicon;
        let text = &*text;
        let spans = &*spans;
        let classes = &*classes;
        let label = |class: ClassId| {
            spans[indices(&classes[class.index()].0)]
                .first()
                .map_or(&[][..], |span| &text[indices(&span.words)])
        };
        // Where synonyms have no scope, they are all read as related.
        let counted = || ontology.concept_names().filter(|&class| is_counted(class));
        let spans_of = |class: ClassId| &spans[indices(&classes[class.index()].0)];
        let count = |kind| counted().flat_map(spans_of).filter(|span| span.kind == kind).count();
        let has_scopes = count(NameKind::ExactSynonym) * SCOPED_SHARE >= count(NameKind::RelatedSynonym);
        let loosest = if has_scopes { NameKind::ExactSynonym } else { NameKind::RelatedSynonym };
        let close = counted().collect::<Vec<_>>().into_iter().map(|class| {
            let names = spans_of(class).iter().filter(|span| span.kind <= loosest);
            let side = ontology.other_with(class).map_or(0, |other| other + 1);
            (side, Either::Left(names.map(|span| &text[indices(&span.words)])))
        });
        let close = close.chain(lenders.concepts().map(|names| (usize::MAX, Either::Right(names))));
        ((), (lexicon.conventions, lexicon.shared)) = rayon::join(
            || vocabulary.learn_substitutes(close),
            || {
                rayon::join(
                    || Conventions::new(ontology.classes().filter(|&class| is_counted(class)).map(label)),
                    || Shared::new(ontology, is_counted, |class| &text[indices(&classes[class.index()].1)]),
                )
            },
        );
        let mut vocabulary = std::mem::take(&mut lexicon.vocabulary);
        let names = lexicon.compared(ontology, &lenders, is_compared, loosest);
        lexicon.rewordings = Rewordings::new(ontology, &mut vocabulary, &names);
        Self { vocabulary, ..lexicon }
    }

    /// The names in which rewordings are sought, and those that the vocabularies and imports lend.
    fn compared<'w>(
        &'w self,
        ontology: &Ontology,
        lenders: &'w Lenders,
        is_counted: &dyn Fn(ClassId) -> bool,
        loosest: NameKind,
    ) -> Names<'w> {
        let live = ontology.classes().filter(|&class| !ontology.class(class).deprecated && is_counted(class));
        let mut names = lenders.names(ontology);
        names.labels = live.map(|class| (class, self.label(class))).collect();
        let full_names = |class| {
            let entity = ontology.class(class);
            let close = self.names(class).filter(move |name| name.kind <= loosest);
            close
                .filter(move |name| name.position.is_none_or(|at| !is_short_form(&entity.names[at])))
                .map(|name| name.words)
        };
        for &(class, _) in names.labels.iter().filter(|&&(class, _)| is_imported(ontology, class)) {
            names.lent.extend(full_names(class).map(|words| (Entry::Import(class), words)));
        }
        names.lenders += usize::from(matches!(names.lent.last(), Some((Entry::Import(_), _))));
        if !names.lent.is_empty() {
            for &(class, _) in &names.labels {
                names.synonyms.extend(full_names(class).skip(1).map(|words| (class, words)));
            }
        }
        names
    }

    fn add_class(&mut self, entity: &Entity) {
        let names = self.add_names(entity);
        let text = entity.text_definition.as_deref().filter(|_| !entity.deprecated).unwrap_or_default();
        let text = self.add(text, Vocabulary::read_prose);
        self.classes.push((names, text));
    }

    fn copy_class(&mut self, other: &Self, class: ClassId) {
        let (names, text) = &other.classes[class.index()];
        let start = self.spans.len() as u32;
        let mut copy = |words: &Range<u32>| {
            self.text.extend_from_slice(&other.text[indices(words)]);
            (self.text.len() - words.len()) as u32..self.text.len() as u32
        };
        self.spans.extend(
            other.spans[indices(names)].iter().map(|span| Span { words: copy(&span.words), ..*span }),
        );
        self.classes.push((start..self.spans.len() as u32, copy(text)));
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
        let tag = self.tags.of(entity);
        for (position, name) in usable.take(MOST_NAMES) {
            let words = self.add(untagged(&name.text, tag), Vocabulary::read_name);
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
    fn demote_common_synonyms(&mut self, is_counted: &dyn Fn(ClassId) -> bool) {
        let words_of = |span: &Span| &self.text[indices(&span.words)];
        let keys: Vec<_> = self.spans.iter().map(|span| summand(words_of(span))).collect();
        let mut sieve = Sieve::new(keys.len());
        keys.iter().for_each(|&key| sieve.add(key));
        let mut bearers = FxHashMap::<&[Word], (u32, u32)>::default();
        for (class, (names, _)) in
            (0..).zip(&self.classes).filter(|&(class, _)| is_counted(ClassId::new(class as usize)))
        {
            for at in indices(names).filter(|&at| sieve.may_be_repeated(keys[at])) {
                let (count, last) = bearers.entry(words_of(&self.spans[at])).or_insert((0, u32::MAX));
                *count += u32::from(*last != class);
                *last = class;
            }
        }
        let is_common = |words| bearers.get(words).is_some_and(|&(count, _)| count as usize > MOST_BEARERS);
        for (span, &key) in self.spans.iter_mut().zip(&keys) {
            if span.position > Some(0)
                && sieve.may_be_repeated(key)
                && is_common(&self.text[indices(&span.words)])
            {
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
