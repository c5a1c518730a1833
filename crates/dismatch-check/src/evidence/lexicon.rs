//! The words of every name and text definition, interned and weighted by how rare they are.

use std::hash::Hasher;
use std::ops::Range;

use dismatch_el::{ClassId, RoleId, id_type};
use dismatch_owl::{Entity, NameKind, Ontology};
use rust_stemmers::{Algorithm, Stemmer};
use rustc_hash::FxHashMap;

use super::words;

id_type! {
    /// A word in normal form.
    pub(crate) Word
}

id_type! {
    /// What is left of a word without its ending.
    pub(crate) Stem
}

/// How many names of one class are used.
const MOST_NAMES: usize = 16;
const MOST_BEARERS: usize = 2;
/// A preposition weighs this much, whatever its frequency. Other words weigh at least 1.
const PREPOSITION_WEIGHT: f64 = 0.5;

pub(crate) struct NameWords<'a> {
    /// In English compound order: "tip of rod" is `rod tip`.
    pub(crate) words: &'a [Word],
    pub(crate) kind: NameKind,
    /// Its position among the entity's names, unless it is the short name.
    pub(super) position: Option<usize>,
}

impl NameWords<'_> {
    pub(super) fn is_exact(&self) -> bool {
        self.kind <= NameKind::ExactSynonym
    }
}

#[derive(Clone)]
struct Span {
    words: Range<u32>,
    kind: NameKind,
    position: Option<u8>,
}

struct WordInfo {
    text: String,
    stem: Stem,
    is_marker: bool,
    is_preposition: bool,
}

#[derive(Default)]
pub(crate) struct Lexicon {
    words: Vec<WordInfo>,
    word_ids: FxHashMap<String, Word>,
    stems: Vec<(String, f64)>,
    stem_ids: FxHashMap<String, Stem>,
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
    pub(super) fn new(ontology: &Ontology) -> Self {
        let mut builder = Builder {
            lexicon: Self::default(),
            written: FxHashMap::default(),
            stemmer: Stemmer::create(Algorithm::English),
        };
        for entity in ontology.concept_names().map(|class| ontology.class(class)) {
            let names = builder.add_names(entity);
            let text = builder.add(
                entity.text_definition.as_deref().filter(|_| !entity.deprecated).unwrap_or_default(),
                false,
            );
            builder.lexicon.classes.push((names, text));
        }
        for role in ontology.roles() {
            let names = builder.add_names(ontology.role(role));
            builder.lexicon.roles.push(names);
        }
        let mut lexicon = builder.lexicon;
        let mut counts = vec![(0, usize::MAX); lexicon.stems.len()];
        for class in ontology.concept_names() {
            for word in lexicon.names(class).flat_map(|name| name.words).chain(lexicon.text_definition(class))
            {
                let (count, last) = &mut counts[lexicon.stem(*word).index()];
                (*count, *last) = (*count + usize::from(*last != class.index()), class.index());
            }
        }
        let total = lexicon.classes.len().max(100) as f64;
        for (stem, (count, _)) in lexicon.stems.iter_mut().zip(counts) {
            stem.1 = 1.0 + (total / count.max(1) as f64).ln() / 2.0;
        }
        lexicon.demote_common_synonyms();
        lexicon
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

    pub(super) fn label(&self, class: ClassId) -> &[Word] {
        self.names(class).next().map_or(&[], |name| name.words)
    }

    pub(super) fn role_label(&self, role: RoleId) -> &[Word] {
        self.names_in(&self.roles[role.index()]).next().map_or(&[], |name| name.words)
    }

    pub(crate) fn text_definition(&self, class: ClassId) -> &[Word] {
        &self.text[indices(&self.classes[class.index()].1)]
    }

    pub(super) fn text(&self, word: Word) -> &str {
        &self.words[word.index()].text
    }

    pub(super) fn stem(&self, word: Word) -> Stem {
        self.words[word.index()].stem
    }

    pub(crate) fn stem_text(&self, word: Word) -> &str {
        &self.stems[self.stem(word).index()].0
    }

    /// The stem of a word from elsewhere, if the ontology has it.
    pub(super) fn find_stem(&self, word: &str) -> Option<Stem> {
        self.stem_ids.get(&*Stemmer::create(Algorithm::English).stem(&words::normal_form(word))).copied()
    }

    pub(crate) fn weight(&self, word: Word) -> f64 {
        if self.is_preposition(word) { PREPOSITION_WEIGHT } else { self.stem_weight(self.stem(word)) }
    }

    pub(crate) fn stem_weight(&self, stem: Stem) -> f64 {
        self.stems[stem.index()].1
    }

    pub(crate) fn is_marker(&self, word: Word) -> bool {
        self.words[word.index()].is_marker
    }

    pub(super) fn is_preposition(&self, word: Word) -> bool {
        self.words[word.index()].is_preposition
    }

    /// A hash of the letters alone, which is the same for "foot plate" and "footplate".
    pub(crate) fn fused(&self, words: &[Word]) -> u64 {
        let mut hasher = rustc_hash::FxHasher::default();
        for &word in words {
            self.text(word)
                .bytes()
                .chain(self.is_marker(word).then_some(b' '))
                .for_each(|byte| hasher.write_u8(byte));
        }
        hasher.finish()
    }

    /// How alike two words are: equal, of one stem, or with most of their start in common.
    pub(super) fn kinship(&self, a: Word, b: Word) -> Kinship {
        if a == b {
            return Kinship::Same;
        }
        if self.is_marker(a) || self.is_marker(b) {
            return Kinship::None;
        }
        if self.stem(a) == self.stem(b) {
            return Kinship::Stem;
        }
        let (a, b) = (self.stem_text(a).as_bytes(), self.stem_text(b).as_bytes());
        let common = a.iter().zip(b).take_while(|(x, y)| x == y).count();
        if common >= 4 && common * 4 >= a.len().min(b.len()) * 3 { Kinship::Start } else { Kinship::None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kinship {
    None,
    Start,
    Stem,
    Same,
}

struct Builder {
    lexicon: Lexicon,
    /// Each spelling that was met; a filler word has no entry in the lexicon.
    written: FxHashMap<Box<str>, Option<Word>>,
    stemmer: Stemmer,
}

impl Builder {
    fn add_names(&mut self, entity: &Entity) -> Range<u32> {
        let start = self.lexicon.spans.len() as u32;
        let language = entity.names.first().map_or("en", |name| name.primary_language());
        if entity.names.first().is_none_or(|name| name.kind != NameKind::Label) {
            let words = self.add(&words::spaced(entity.short_name()), true);
            self.lexicon.spans.push(Span { words, kind: NameKind::Label, position: None });
        }
        let usable = (0..=u8::MAX)
            .zip(&entity.names)
            .filter(|(_, name)| name.primary_language() == language && !entity.deprecated);
        for (position, name) in usable.take(MOST_NAMES) {
            let is_identifier =
                !name.text.contains(' ') && name.text.starts_with(char::is_uppercase) && name.text.len() > 8;
            let words = if is_identifier {
                self.add(&words::spaced(&name.text), true)
            } else {
                self.add(&name.text, true)
            };
            self.lexicon.spans.push(Span { words, kind: name.kind, position: Some(position) });
        }
        start..self.lexicon.spans.len() as u32
    }

    fn add(&mut self, text: &str, is_name: bool) -> Range<u32> {
        let start = self.lexicon.text.len();
        // What follows "of" goes to the front of its phrase, which a preposition ends.
        let (mut phrase, mut insert_at) = (start, start);
        words::split(text, is_name, &mut |written| {
            let word = self.written.get(written).copied().unwrap_or_else(|| self.intern(written));
            match word {
                None if is_name && written.eq_ignore_ascii_case("of") => insert_at = phrase,
                None => {}
                Some(word) if self.lexicon.is_preposition(word) => {
                    self.lexicon.text.push(word);
                    (phrase, insert_at) = (self.lexicon.text.len(), self.lexicon.text.len());
                }
                Some(word) => {
                    self.lexicon.text.insert(insert_at, word);
                    insert_at += 1;
                }
            }
        });
        start as u32..self.lexicon.text.len() as u32
    }

    fn intern(&mut self, written: &str) -> Option<Word> {
        let lexicon = &mut self.lexicon;
        let word = (!words::is_filler(written)).then(|| {
            *lexicon.word_ids.entry(words::normal_form(written)).or_insert_with_key(|text| {
                let stem = *lexicon.stem_ids.entry(self.stemmer.stem(text).into_owned()).or_insert_with_key(
                    |stem| {
                        lexicon.stems.push((stem.clone(), 0.0));
                        Stem::new(lexicon.stems.len() - 1)
                    },
                );
                lexicon.words.push(WordInfo {
                    text: text.clone(),
                    stem,
                    is_marker: words::is_marker(text),
                    is_preposition: words::is_preposition(text),
                });
                Word::new(lexicon.words.len() - 1)
            })
        });
        self.written.insert(written.into(), word);
        word
    }
}
