//! The classes whose names or texts have most of a requested name's words.

use dismatch_el::ClassId;
use dismatch_words::{NearWords, PerWord, Word};

use crate::evidence::sources::Sources;
use crate::limits::{LOOKED_UP_BY_NAME, LOOKED_UP_BY_TEXT, LOOKED_UP_WITHIN};

/// With this power of its share, only a name that is nearly all within the request is listed as such.
const WITHIN_POWER: i32 = 4;

/// Each list has the best first.
pub(super) struct Likest {
    pub(super) by_name: Vec<ClassId>,
    /// Those with the longest names that the request only adds words to.
    pub(super) within: Vec<ClassId>,
    pub(super) by_text: Vec<ClassId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Name,
    Text,
}

/// One name or text of a class.
struct Entry {
    class: ClassId,
    field: Field,
    /// The root of the sum of its words' squared weights.
    length: f64,
}

/// It has only the words that were asked about, and those near them.
pub(super) struct Index<'i, 'a> {
    sources: &'i Sources<'a>,
    near: &'i NearWords,
    entries: Vec<Entry>,
    /// The positions of the entries that have a word.
    postings: PerWord<Option<Vec<u32>>>,
}

/// What each entry shares with the name that is sought. It is blank between two names.
pub(super) struct Scratch {
    shared: Vec<f64>,
    /// For each entry, the last word that it got credit for, counted from 1.
    last_word: Vec<u32>,
    met: Vec<usize>,
}

impl<'i, 'a> Index<'i, 'a> {
    pub(super) fn new(sources: &'i Sources<'a>, near: &'i NearWords, classes: &[ClassId]) -> Self {
        let mut index =
            Self { sources, near, entries: Vec::new(), postings: sources.vocabulary.tabulated(|_| None) };
        for word in near.all() {
            index.postings[word] = Some(Vec::new());
        }
        for &class in classes {
            for name in sources.lexicon.names(class) {
                index.add(class, Field::Name, name.words);
            }
            index.add(class, Field::Text, sources.lexicon.text_definition(class));
        }
        index
    }

    fn add(&mut self, class: ClassId, field: Field, words: &[Word]) {
        let mut is_wanted = false;
        for &word in words {
            if let Some(postings) = &mut self.postings[word] {
                postings.push(self.entries.len() as u32);
                is_wanted = true;
            }
        }
        if is_wanted {
            let squares: f64 = words.iter().map(|&word| self.sources.vocabulary.weight(word).powi(2)).sum();
            self.entries.push(Entry { class, field, length: squares.sqrt() });
        }
    }

    pub(super) fn scratch(&self) -> Scratch {
        Scratch {
            shared: vec![0.0; self.entries.len()],
            last_word: vec![0; self.entries.len()],
            met: Vec::new(),
        }
    }

    pub(super) fn likest(&self, words: &[Word], scratch: &mut Scratch) -> Likest {
        for (number, &word) in (1..).zip(words) {
            // The likest word comes first, so each entry gets its best credit.
            for &(other, credit) in self.near.of(word) {
                let gain = credit * self.sources.vocabulary.weight(word).powi(2);
                for at in self.postings[other].iter().flatten().map(|&at| at as usize) {
                    let last_word = std::mem::replace(&mut scratch.last_word[at], number);
                    if last_word == 0 {
                        scratch.met.push(at);
                    }
                    if last_word != number {
                        scratch.shared[at] += gain;
                    }
                }
            }
        }
        let mut by_name = Shortlist::new(LOOKED_UP_BY_NAME);
        let mut within = Shortlist::new(LOOKED_UP_WITHIN);
        let mut by_text = Shortlist::new(LOOKED_UP_BY_TEXT);
        for at in scratch.met.drain(..) {
            scratch.last_word[at] = 0;
            let shared = std::mem::take(&mut scratch.shared[at]);
            let Entry { class, field, length } = self.entries[at];
            let listed = |score| Listed { score, rank: self.sources.knowledge.rank(class), class };
            match field {
                Field::Name => {
                    by_name.offer(shared / length, listed);
                    within.offer(shared * (shared / length.powi(2)).min(1.0).powi(WITHIN_POWER), listed);
                }
                // A text has many words beside those that name its class, so its length counts for less.
                Field::Text => by_text.offer(shared / length.sqrt(), listed),
            }
        }
        Likest { by_name: by_name.classes(), within: within.classes(), by_text: by_text.classes() }
    }
}

struct Listed {
    score: f64,
    rank: u32,
    class: ClassId,
}

impl Listed {
    fn beats(&self, other: &Self) -> bool {
        (self.score, other.rank) > (other.score, self.rank)
    }
}

/// The best classes so far, each once and the best first.
struct Shortlist {
    most: usize,
    best: Vec<Listed>,
}

impl Shortlist {
    fn new(most: usize) -> Self {
        Self { most, best: Vec::new() }
    }

    fn classes(self) -> Vec<ClassId> {
        self.best.into_iter().map(|listed| listed.class).collect()
    }

    /// Nearly all scores are too low, and for those nothing more is looked up.
    fn offer(&mut self, score: f64, listed: impl Fn(f64) -> Listed) {
        if self.best.get(self.most - 1).is_some_and(|last| score < last.score) {
            return;
        }
        let new = listed(score);
        self.best.retain(|known| known.class != new.class || !new.beats(known));
        if self.best.iter().all(|known| known.class != new.class) {
            self.best.insert(self.best.partition_point(|known| known.beats(&new)), new);
            self.best.truncate(self.most);
        }
    }
}
