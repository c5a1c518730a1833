//! Which names a curator takes for one name.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::limits::LONGEST_NAME;
use crate::spelling::{self, comparable};
use crate::table::WordTable;

/// After these, a lone X is a number.
const COUNTED: [&str; 7] = ["type", "factor", "class", "stage", "grade", "group", "nerve"];
/// A name of one word with at most this many characters, mostly capitals, is an abbreviation.
const ABBREVIATION_LENGTH: usize = 7;

/// Two names are the same if they have a key in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameKey(u64);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Content,
    /// It keeps its distance from its neighbours, so that "NAD(P)" is not "NADP".
    Marker,
    /// It ends a phrase.
    Preposition,
    Of,
    Article,
}

struct Form {
    role: Role,
    /// With "ae" and "oe" read as British spelling, and as umlauts.
    texts: [Box<[u8]>; 2],
    has_two_readings: bool,
}

/// Makes keys, and remembers the words that it has seen.
#[derive(Default)]
pub struct NameKeys {
    positions: WordTable<usize>,
    forms: Vec<Form>,
    letters: Vec<u8>,
}

/// "Kuehnert" as "Kuhnert", and "tissue" as it is.
fn without_umlauts(word: &str, pairs: &[(&str, &str)]) -> String {
    let end = word.char_indices().rev().nth(1).filter(|_| word.len() > 4).map_or(0, |(at, _)| at);
    spelling::replaced(word[..end].to_owned(), pairs) + &word[end..]
}

impl Form {
    fn of(written: &str) -> Self {
        let umlauts = [("ue", "u"), ("ae", "a"), ("oe", "o")];
        let normal = |reading: &str| match spelling::normal_form(reading) {
            // "Genetics" is no plural.
            text if written.ends_with("ics") && text.ends_with("ic") => text + "s",
            text => text,
        };
        // In a short word that reading is too often another word, as with "faeces".
        let readings = [1, if written.len() > 6 { 3 } else { 1 }]
            .map(|count| without_umlauts(written, &umlauts[..count]));
        let first = normal(&readings[0]);
        let second = if readings[0] == readings[1] { first.clone() } else { normal(&readings[1]) };
        let texts = [first, second];
        let role = match &*texts[0] {
            "of" => Role::Of,
            "the" => Role::Article,
            text if spelling::is_preposition(text) => Role::Preposition,
            text if text.chars().count() == 1 || text.starts_with(|c: char| c.is_ascii_digit()) => {
                Role::Marker
            }
            _ => Role::Content,
        };
        Self { role, has_two_readings: texts[0] != texts[1], texts: texts.map(|text| spaced(&text, role)) }
    }
}

/// With a space around each marker, number and lone letter: "IL2" and "3b" are split where letters meet digits.
fn spaced(word: &str, role: Role) -> Box<[u8]> {
    let mut letters = Vec::new();
    for run in word.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let stands_apart = role == Role::Marker || run.len() == 1 || run[0].is_ascii_digit();
        if stands_apart && letters.last() != Some(&b' ') {
            letters.push(b' ');
        }
        letters.extend_from_slice(run);
        if stands_apart {
            letters.push(b' ');
        }
    }
    letters.into()
}

impl NameKeys {
    /// The first key ignores only case and spacing.
    pub fn of(&mut self, name: &str) -> SmallVec<[NameKey; 4]> {
        let mut keys = SmallVec::from_slice(&[NameKey(!FxBuildHasher.hash_one(comparable(name)))]);
        if name.len() > LONGEST_NAME {
            return keys;
        }
        let spaced = if name.contains(' ') { String::new() } else { spelling::spaced(name) };
        let name = if spaced.is_empty() { name } else { &spaced };
        let inverted = name
            .contains(',')
            .then(|| name.split_once(", "))
            .flatten()
            .map(|(head, modifier)| format!("{modifier} {head}"));
        // With more commas, or with numbers on both sides, it is a list.
        let is_list =
            || name.matches(", ").count() > 1 || name.split(", ").all(|part| part.contains(char::is_numeric));
        for text in [name].into_iter().chain(inverted.as_deref().filter(|_| !is_list())) {
            let words = self.words(text);
            let has_two = words.iter().any(|&at| self.forms[at].has_two_readings);
            for key in (0..=usize::from(has_two))
                .filter(|_| !words.is_empty())
                .map(|reading| self.key(&words, reading))
            {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }
        keys
    }

    fn form(&mut self, written: &str) -> usize {
        self.positions.get(written).unwrap_or_else(|| {
            self.forms.push(Form::of(written));
            self.positions.insert(written, self.forms.len() - 1);
            self.forms.len() - 1
        })
    }

    /// In English compound order: "tip of rod" is "rod tip".
    fn words(&mut self, name: &str) -> SmallVec<[usize; 12]> {
        let mut words = SmallVec::new();
        let mut phrase = 0;
        let mut insert_at = 0;
        let mut previous = "";
        spelling::split(name, true, &mut |written| {
            // A sign is not always a part of the name's own text.
            let before =
                name.get(..written.as_ptr().addr().wrapping_sub(name.as_ptr().addr())).unwrap_or_default();
            let is_ten = written == "X" && COUNTED.iter().any(|word| word.eq_ignore_ascii_case(previous));
            // "1.5" is not "1,5", and "m/s" is not "m s".
            let is_joined = before.ends_with('/')
                || before.ends_with(['.', ':'])
                    && previous.ends_with(char::is_numeric)
                    && written.starts_with(char::is_numeric);
            let joint = is_joined.then(|| &before[before.len() - 1..]);
            let is_possessive = written == "s" && before.ends_with(['\'', '’']);
            for word in
                joint.into_iter().chain((!is_possessive).then_some(if is_ten { "10" } else { written }))
            {
                let form = self.form(word);
                match self.forms[form].role {
                    Role::Article => {}
                    Role::Of if !words.is_empty() && !name.ends_with(word) => insert_at = phrase,
                    Role::Preposition => {
                        words.push(form);
                        phrase = words.len();
                        insert_at = words.len();
                    }
                    _ => {
                        words.insert(insert_at, form);
                        insert_at += 1;
                    }
                }
            }
            previous = written;
        });
        words
    }

    fn key(&mut self, words: &[usize], reading: usize) -> NameKey {
        self.letters.clear();
        for text in words.iter().map(|&at| &self.forms[at].texts[reading]) {
            self.letters.pop_if(|last| *last == b' ' && text.starts_with(b" "));
            self.letters.extend_from_slice(text);
        }
        NameKey(FxBuildHasher.hash_one(&self.letters))
    }
}

/// Whether a name looks like `LTD`, `pI` or `CO2`.
pub fn is_abbreviation(name: &str) -> bool {
    let is_word = || {
        name.matches(char::is_uppercase).count() <= 1 && !name.ends_with(char::is_uppercase) && name.len() > 2
    };
    name.len() <= ABBREVIATION_LENGTH && name.is_ascii() && !name.contains(' ') && !is_word()
}

/// Whether two names are the same but for the letter case of a word such as `recA`, where that carries meaning.
pub fn differ_in_case_of_a_symbol(a: &str, b: &str) -> bool {
    let is_symbol = |word: &str| {
        word.len() <= ABBREVIATION_LENGTH
            && word.contains(char::is_lowercase)
            && word.chars().skip(1).any(|c| c.is_uppercase() || c.is_ascii_digit())
    };
    let mut words = a.split([' ', '-']).zip(b.split([' ', '-']));
    comparable(a) == comparable(b) && words.any(|(a, b)| a != b && (is_symbol(a) || is_symbol(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_same(a: &str, b: &str) -> bool {
        let mut keys = NameKeys::default();
        let a = keys.of(a);
        let b = keys.of(b);
        a.iter().any(|key| b.contains(key))
    }

    #[test]
    fn variants_are_one_name() {
        for (a, b) in [
            ("Gill_Raker_Bud", "gill-raker buds"),
            ("GillRakerBud", "bud of the gill raker"),
            ("dystrophy, juvenile", "juvenile dystrophy"),
            ("syndrome, type 3", "syndrome type III"),
            ("myopathy type IIIb", "myopathy type 3B"),
            ("factor X", "factor 10"),
            ("TNFα receptor", "TNF-alpha receptor"),
            ("Kuehnert cell", "Kühnert cell"),
            ("Schoenlein purpura", "Schönlein purpura"),
            ("oesophagus", "Esophagus"),
            ("Bowman's capsule", "Bowman capsule"),
            ("foot plate", "footplate"),
            ("IL-2", "IL2"),
            ("neck vertebrae", "neck vertebra"),
            ("AIDS", "aids"),
            ("3′ end", "3'-end"),
            ("CD4⁺ cell", "CD4+ cell"),
            ("CD4⁻ cell", "CD4- cell"),
            ("ＣＤ８＋細胞", "CD8+細胞"),
            ("νεφρός", "ΝΕΦΡΟΣ"),
            ("αβ T cell", "alpha-beta T cell"),
            ("ılık su", "ILIK SU"),
            ("Gefäß", "GEFÄSS"),
            ("Teflon® tube", "Teflon tube"),
        ] {
            assert!(are_same(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn signs_primes_numbers_and_endings_tell_names_apart() {
        for (a, b) in [
            ("QR7+ cell", "QR7- cell"),
            ("QR7 cell", "QR7- cell"),
            ("Stage C cell", "Stage C' cell"),
            ("(?=[DE])", "(?![DE])"),
            ("controlled release", "controlling release"),
            ("chromosome X", "chromosome 10"),
            ("NAD(P)H oxidase", "NADPH oxidase"),
            ("1,2-diol", "12-diol"),
            ("grade 1.5", "grade 1,5"),
            ("m/s", "m s"),
            ("-1 frameshift", "1 frameshift"),
            ("tap water", "water tap"),
            ("ammonia", "ammonium"),
            ("aerinite", "erinite"),
            ("genetics", "genetic"),
            ("faeces", "face"),
            ("Mytilidae", "Mytilida"),
            ("QP2010S", "QP2010"),
            ("part of", "part"),
            ("()", "[]"),
            ("Na⁺ flux", "Na flux"),
            ("x ≠ 0", "x = 0"),
            ("pH ≥ 7", "pH ≤ 7"),
            ("A → B", "A ← B"),
            ("cost in €", "cost in £"),
            ("CD8－細胞", "CD8細胞"),
            (".net", "net"),
        ] {
            assert!(!are_same(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn abbreviations_are_short_and_have_capitals() {
        assert_eq!(
            ["LTD", "pI", "mRNA", "root", "Root", "肝"].map(is_abbreviation),
            [true, true, true, false, false, false]
        );
    }
}
