//! Names that say one thing in other words: "gastritis" and "inflamed stomach", "thickened skin" and "skin thickening".

use rustc_hash::FxHashMap;

use crate::similarity::Words;
use crate::spelling::normal_form;
use crate::table::summand;
use crate::vocabulary::{PerWord, Vocabulary, Word, stem_of};

/// The start of a compound that is not listed must have this many letters, and be a word with one of these endings.
const LEAST_START: usize = 5;
const NOUN_ENDINGS: [&str; 6] = ["", "e", "a", "us", "um", "is"];
/// Each of these adjectives has a second meaning: "cervical" is of the neck or of the cervix.
const AMBIGUOUS: [&str; 8] =
    ["caudal", "cerebral", "cervical", "cranial", "digital", "dorsal", "enteric", "optic"];

/// A hash of what a name says. It ignores the order of words, so [`Senses::are_paraphrases`] has the last word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sense(u64);

impl Sense {
    /// The sense of a name in which one part is replaced by another.
    pub fn replacing(self, part: Self, by: Self) -> Self {
        Self(self.0.wrapping_sub(part.0).wrapping_add(by.0))
    }
}

/// What each word of a vocabulary says.
pub struct Senses<'a> {
    vocabulary: &'a Vocabulary,
    of_words: PerWord<u64>,
}

fn lines(list: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '))
}

/// The built-in lists.
struct Glossary {
    /// For a word in normal form, the one that stands for its group.
    plain: FxHashMap<String, &'static str>,
    starts: FxHashMap<&'static str, &'static str>,
    endings: Vec<(&'static str, &'static str)>,
}

impl Glossary {
    fn new() -> Self {
        let groups = lines(include_str!("adjectives.txt")).chain(lines(include_str!("synonyms.txt")));
        let plain = groups.flat_map(|(first, others)| {
            others
                .split(' ')
                .filter(|word| !AMBIGUOUS.contains(word))
                .chain([first])
                .map(move |word| (normal_form(word), first))
        });
        let parts = || lines(include_str!("compounds.txt"));
        Self {
            plain: plain.collect(),
            starts: parts().filter_map(|(part, words)| Some((part.strip_suffix('-')?, words))).collect(),
            endings: parts().filter_map(|(part, words)| Some((part.strip_prefix('-')?, words))).collect(),
        }
    }

    fn of_word(&self, vocabulary: &Vocabulary, word: Word) -> u64 {
        let text = vocabulary.text(word);
        self.of_compound(vocabulary, text).unwrap_or_else(|| self.of_simple(text, vocabulary.stem_text(word)))
    }

    fn of_simple(&self, text: &str, stem: &str) -> u64 {
        match self.plain.get(text) {
            Some(&first) => summand(first),
            None if stem != text && (is_participle(text) || is_action(text)) => summand((stem, "verb")),
            None => summand(text),
        }
    }

    fn of_phrase(&self, phrase: &str) -> u64 {
        let each = phrase.split(' ').map(normal_form);
        each.map(|text| self.of_simple(&text, &stem_of(&text))).fold(0, u64::wrapping_add)
    }

    fn of_compound(&self, vocabulary: &Vocabulary, text: &str) -> Option<u64> {
        self.endings.iter().find_map(|(ending, words)| {
            let start = self.of_start(vocabulary, text.strip_suffix(ending)?)?;
            Some(start.wrapping_add(self.of_phrase(words)))
        })
    }

    /// One part, or two as in "hyper-kal-emia" and "gastro-enter-itis".
    fn of_start(&self, vocabulary: &Vocabulary, start: &str) -> Option<u64> {
        let listed = |part: &str| {
            let words = self.starts.get(part).or_else(|| self.starts.get(part.strip_suffix('o')?))?;
            Some(self.of_phrase(words))
        };
        let of_two = || {
            let mut splits = start.char_indices().map(|(at, _)| start.split_at(at));
            splits.find_map(|(first, second)| Some(listed(first)?.wrapping_add(listed(second)?)))
        };
        let unlisted = || {
            let root =
                Some(start.strip_suffix('o').unwrap_or(start)).filter(|root| root.len() >= LEAST_START)?;
            let noun =
                NOUN_ENDINGS.iter().find_map(|ending| vocabulary.find_word(&format!("{root}{ending}")))?;
            Some(self.of_simple(vocabulary.text(noun), vocabulary.stem_text(noun)))
        };
        listed(start).or_else(of_two).or_else(unlisted)
    }
}

fn is_participle(text: &str) -> bool {
    text.ends_with("ed")
}

fn is_action(text: &str) -> bool {
    ["ing", "ion", "ment"].iter().any(|ending| text.ends_with(ending))
}

impl<'a> Senses<'a> {
    /// For the words that have been read so far.
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        let glossary = Glossary::new();
        Self { vocabulary, of_words: vocabulary.tabulated(|word| glossary.of_word(vocabulary, word)) }
    }

    /// The sense of a name.
    pub fn of(&self, words: &[Word]) -> Sense {
        Sense(words.iter().map(|&word| self.of_words[word]).fold(0, u64::wrapping_add))
    }

    /// Whether two names say the same, be it in the same words or in others.
    pub fn are_paraphrases(&self, a: &[Word], b: &[Word]) -> bool {
        let common = |own: &[Word], other: &[Word]| -> Words {
            own.iter().copied().filter(|word| other.contains(word)).collect()
        };
        self.of(a) == self.of(b)
            && common(a, b) == common(b, a)
            && self.have_fitting_verb_forms(a, b)
            && !self.has_other_head(a, b)
            && !self.has_other_head(b, a)
    }

    /// Whether `name` is about the thing that `other` only has an adjective for: a "rib neck" is no "cervical rib".
    fn has_other_head(&self, name: &[Word], other: &[Word]) -> bool {
        let (Some(&head), Some((_, modifiers))) = (name.last(), other.split_last()) else { return false };
        self.vocabulary.adjectives(head).iter().any(|adjective| modifiers.contains(adjective))
    }

    /// "Thickened skin" is "skin thickening", but "controlled release" is not "controlling release".
    fn have_fitting_verb_forms(&self, a: &[Word], b: &[Word]) -> bool {
        let vocabulary = self.vocabulary;
        let is_turned = |state: Word, described: &[Word], action: Word, name: &[Word]| {
            described.first() == Some(&state)
                && is_participle(vocabulary.text(state))
                && name.last() == Some(&action)
        };
        let pairs = a.iter().flat_map(|&one| b.iter().map(move |&other| (one, other)));
        pairs
            .filter(|&(one, other)| !b.contains(&one) && vocabulary.stem(one) == vocabulary.stem(other))
            .all(|(one, other)| is_turned(one, a, other, b) || is_turned(other, b, one, a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_paraphrases(a: &str, b: &str) -> bool {
        let mut vocabulary = Vocabulary::default();
        let [a, b] = [a, b].map(|name| {
            let mut words = Vec::new();
            vocabulary.read_name(name, &mut words);
            words
        });
        vocabulary.link_adjectives();
        Senses::new(&vocabulary).are_paraphrases(&a, &b)
    }

    #[test]
    fn compounds_adjectives_and_verb_forms_say_the_same() {
        for (a, b) in [
            ("chronic nephritis", "chronic renal inflammation"),
            ("glossitis", "inflamed tongue"),
            ("urethritis", "inflammation of the urethra"),
            ("myalgia", "muscle ache"),
            ("splenomegaly", "enlarged spleen"),
            ("hyperkalaemia", "raised blood potassium"),
            ("thickened cuticle", "cuticle thickening"),
            ("hardened valve", "hardening of the valve"),
            ("lunar crater", "moon crater"),
        ] {
            assert!(are_paraphrases(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn other_organs_degrees_orders_and_voices_do_not() {
        for (a, b) in [
            ("gastritis", "liver inflammation"),
            ("gastritis", "stomach pain"),
            ("hypotension", "high blood pressure"),
            ("controlled release", "controlling release"),
            ("binding protein", "protein binding"),
            ("cardiac muscle", "heart of muscle"),
            ("cervical cancer", "neck cancer"),
            ("water tap", "tap water"),
            ("renal cell to duct flow", "kidney duct to cell flow"),
        ] {
            assert!(!are_paraphrases(a, b), "{a} and {b}");
        }
    }
}
