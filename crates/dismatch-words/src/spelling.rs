//! Splits names and text into words, in a form that ignores plurals and British spelling.

use unicode_normalization::UnicodeNormalization;

use crate::characters::{self, GREEK, greek_name};
use crate::chemistry::is_substance;

const ORDINALS: [&str; 12] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
    "eleventh", "twelfth",
];

/// Endings of plurals and of their singulars. A general rule for `-a` would make ammonia of ammonium.
const PLURALS: [(&str, &str); 20] = [
    ("teeth", "tooth"),
    ("feet", "foot"),
    ("mice", "mouse"),
    ("leaves", "leaf"),
    ("viruses", "virus"),
    ("sinuses", "sinus"),
    ("ganglia", "ganglion"),
    ("mitochondria", "mitochondrion"),
    ("bacteria", "bacterium"),
    ("thelia", "thelium"),
    ("foramina", "foramen"),
    ("phalanges", "phalanx"),
    ("nuclei", "nucleus"),
    ("bronchi", "bronchus"),
    ("uli", "ulus"),
    ("oli", "olus"),
    ("yses", "ysis"),
    ("trices", "trix"),
    ("ae", "a"),
    ("ies", "y"),
];
/// Marks that change what a name means.
const SYMBOLS: &str = "+=!?<>*#%@^~|±";
const FILLERS: [&str; 12] =
    ["of", "the", "an", "is", "are", "that", "which", "has", "have", "any", "some", "s"];
const PREPOSITIONS: [&str; 17] = [
    "to", "from", "by", "in", "into", "on", "via", "during", "with", "for", "at", "across", "through", "and",
    "or", "as", "involved",
];

/// Calls `visit` with each word as it is written. Signs and primes are words, as they tell chemicals apart.
/// Inside a name, `a` is a letter as in "chlorophyll a" unless a word such as "of" or "to" comes before it.
pub(crate) fn split<'t>(text: &'t str, is_name: bool, visit: &mut impl FnMut(&'t str)) {
    let mut start = 0;
    let mut next = 0;
    while next <= text.len() {
        let at =
            next + text.as_bytes()[next..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let c = text[at..].chars().next().unwrap_or(' ');
        next = at + c.len_utf8();
        if !c.is_ascii() && characters::is_letter(text, at, c) {
            continue;
        }
        // The "in" of "in-degree" is no preposition, though the "to" of "head-to-tail" is.
        let is_prefix = c == '-' && is_preposition(&text[start..at]) && !text[..start].ends_with('-');
        let word = (start < at).then(|| &text[start..at + usize::from(is_prefix)]);
        start = next;
        let follows_noun = || {
            text[..at - 1]
                .split_whitespace()
                .next_back()
                .is_some_and(|before| !is_filler(before) && !is_preposition(before))
        };
        word.filter(|&word| word != "a" || !text[at..].starts_with(' ') || is_name && follows_noun())
            .into_iter()
            .for_each(&mut *visit);
        if !matches!(c, ' ' | ',') {
            sign(text, at, c, is_name).into_iter().for_each(&mut *visit);
        }
    }
}

/// The word that the character `c` at this place stands for, if it is more than punctuation.
fn sign(text: &str, at: usize, c: char, is_name: bool) -> Option<&str> {
    let before = &text[..at];
    let after = &text[at + c.len_utf8()..];
    let last_word = || before.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let is_code = || !last_word().is_empty() && !last_word().ends_with(char::is_lowercase);
    match c {
        '+' => Some("+"),
        '-' | '−' | '–' if after.starts_with(')') => Some("-"),
        // As in "CD4- cell", and not as in "pre- and postnatal".
        '-' | '−' if is_name && (after.is_empty() || after.starts_with([' ', ',', '/']) && is_code()) => {
            Some("-")
        }
        '-' | '−'
            if is_name
                && after.starts_with(|c: char| c.is_ascii_digit())
                && (before.is_empty() || before.ends_with(' ')) =>
        {
            Some("-")
        }
        // Scripts without spaces have none after the sign.
        '－' if is_name && is_code() && !after.starts_with(|c: char| c.is_ascii_alphanumeric()) => Some("-"),
        // As in the file extension ".sql".
        '.' if is_name && before.is_empty() && after.starts_with(char::is_alphabetic) => Some("."),
        '.' => None,
        '′' => Some("'"),
        '″' => Some("''"),
        '\'' | '’' if before.ends_with(|c: char| c.is_ascii_digit() || c == '\'') => Some("'"),
        '\'' | '’' if is_name && (is_code() || last_word().len() == 1) && !after.starts_with('s') => {
            Some("'")
        }
        '=' | '@' if before.is_empty() => None,
        _ if is_name && SYMBOLS.contains(c) || characters::is_sign(c) => Some(&text[at..at + c.len_utf8()]),
        _ => greek_name(c),
    }
}

/// `IIIb` as `3b`. A lone X is more often a letter.
fn from_roman(word: &str) -> Option<String> {
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let is_capital = word.starts_with(['I', 'V', 'X']);
    let digits = if is_capital { ['I', 'V', 'X'] } else { ['i', 'v', 'x'] };
    let rest = word.trim_start_matches(digits);
    let numeral = word[..word.len() - rest.len()].to_ascii_lowercase();
    let is_part = rest.len() == 1 && rest.starts_with(|c| matches!(c, 'a'..='e' | 'A'..='E'));
    let fits = rest.is_empty() && (is_capital || numeral.len() > 1)
        || is_part && (is_capital || numeral.starts_with("ii"));
    let units = numeral.trim_start_matches('x');
    let tens = numeral.len() - units.len();
    let number = 10 * tens + UNITS.iter().position(|known| *known == units)?;
    // XX and XXX are karyotypes.
    (fits && !number.is_multiple_of(10) && tens < 3).then(|| format!("{number}{}", rest.to_ascii_lowercase()))
}

/// A name such as `HeadInjury` with spaces between its words. An id such as `GO_0001` has no words.
pub(crate) fn spaced(name: &str) -> String {
    let digits = name.chars().filter(char::is_ascii_digit).count();
    if digits >= 4 && digits * 2 >= name.len() {
        return String::new();
    }
    let chars: Vec<_> = name.chars().collect();
    let mut text = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let previous = at.checked_sub(1).map_or(' ', |before| chars[before]);
        let ends_acronym =
            previous.is_uppercase() && chars.get(at + 1).is_some_and(|next| next.is_lowercase());
        if c.is_uppercase() && (previous.is_lowercase() || ends_acronym)
            || c.is_ascii_digit() && previous.is_lowercase()
        {
            text.push(' ');
        }
        text.push(c);
    }
    text
}

pub(crate) fn is_filler(word: &str) -> bool {
    FILLERS.iter().any(|filler| *filler == word || word.len() > 2 && filler.eq_ignore_ascii_case(word))
        || word == "Of"
}

pub(crate) fn is_preposition(normal: &str) -> bool {
    PREPOSITIONS.contains(&normal)
}

/// Whether a word numbers or locates something: `2`, `JAK1`, `II`, `beta`, `L`, `+`.
pub(crate) fn is_marker(normal: &str) -> bool {
    let is_roman = normal.len() <= 4 && normal.bytes().all(|byte| b"ivx".contains(&byte));
    normal.contains(|c: char| c.is_ascii_digit())
        || is_roman
        || GREEK.contains(&normal)
        || normal == "''"
        || normal.chars().count() == 1 && !normal.starts_with(|c| c >= '\u{2e80}')
}

/// Whether a word ends as the name of a family of organisms does, or is that of a well-known species.
fn is_taxon(normal: &str) -> bool {
    normal == "coli"
        || ["idae", "inae", "aceae"].iter().any(|ending| normal.ends_with(ending)) && normal.len() > 7
}

pub(crate) fn normal_form(word: &str) -> String {
    if let Some(number) = from_roman(word) {
        return number;
    }
    let mut normal = if word.is_ascii() { word.to_ascii_lowercase() } else { characters::folded(word) };
    if let Some(position) = ORDINALS.iter().position(|known| *known == normal) {
        return (position + 1).to_string();
    }
    let number = ["st", "nd", "rd", "th"]
        .iter()
        .find_map(|ending| normal.strip_suffix(ending))
        .filter(|digits| digits.parse::<u32>().is_ok());
    if let Some(number) = number {
        return number.to_owned();
    }
    let is_shouted = word.len() > 5 && word.chars().all(char::is_uppercase);
    let is_code = !is_shouted && word.chars().skip(1).any(char::is_uppercase);
    if normal == "grey" {
        return "gray".into();
    }
    if normal.len() <= 3 || is_code {
        return normal;
    }
    if let Some((root, ending)) = PLURALS
        .iter()
        .find_map(|(plural, ending)| Some((normal.strip_suffix(plural)?, ending)))
        .filter(|_| !is_taxon(&normal))
    {
        normal = format!("{root}{ending}");
    } else if ["sses", "xes", "ches", "shes"].iter().any(|ending| normal.ends_with(ending)) {
        normal.truncate(normal.len() - 2);
    } else if normal.ends_with('s') && !["ss", "us", "is"].iter().any(|ending| normal.ends_with(ending)) {
        normal.pop();
    }
    // "aer" is air, and no spelling of "er".
    if normal.len() > 4 && !normal.starts_with("aer") {
        let spellings = [
            ("ae", "e"),
            ("oe", "e"),
            ("sulph", "sulf"),
            ("aluminium", "aluminum"),
            ("isation", "ization"),
            ("ised", "ized"),
            ("elling", "eling"),
            ("nalling", "naling"),
            ("fibre", "fiber"),
            ("centre", "center"),
            ("metre", "meter"),
            ("lour", "lor"),
            ("mour", "mor"),
            ("iour", "ior"),
            ("pour", "por"),
        ];
        normal = replaced(normal, &spellings);
    }
    normal
}

/// Each replacement of two or more letters in turn. Most words have none, which is quicker to see than to search for.
pub(crate) fn replaced(word: String, replacements: &[(&str, &str)]) -> String {
    let has = |text: &str, part: &str| {
        let part = part.as_bytes();
        text.as_bytes()
            .windows(part.len())
            .any(|bytes| bytes[0] == part[0] && bytes[1] == part[1] && bytes == part)
    };
    replacements
        .iter()
        .fold(word, |text, (old, new)| if has(&text, old) { text.replace(old, new) } else { text })
}

const LEAST_ROOT: usize = 4;
const LONGEST_LATIN_ENDING: usize = 4;
const LATIN_ENDINGS: [&str; 24] = [
    "", "a", "e", "i", "us", "um", "on", "is", "al", "ar", "ary", "ic", "ex", "ical", "eal", "ial", "ian",
    "y", "atic", "x", "geal", "lar", "ous", "es",
];

/// A stem without what is left of a Latin ending, so that "pelvis" and "pelvic" or "larynx" and "laryngeal" meet.
pub fn latin_root(stem: &str) -> &str {
    let roots = LATIN_ENDINGS.iter().chain(&["g"]).filter_map(|ending| stem.strip_suffix(ending));
    let root = roots.filter(|root| root.len() >= LEAST_ROOT).min_by_key(|root| root.len()).unwrap_or(stem);
    // It is doubled in "tonsillar", and not in "alveolar".
    root.trim_end_matches('l')
}

/// As in ganglion and ganglia, or cortex and cortical.
pub(crate) fn is_latin_inflection(a: &str, b: &str) -> bool {
    // As in TFII and TFIIA.
    let is_numbered = |word: &str| matches!(word.as_bytes(), [.., b'i', b'i'] | [.., b'i', b'i', _]);
    let is_ending = |word: &str, root| word.get(root..).is_some_and(|rest| LATIN_ENDINGS.contains(&rest));
    let common = a.bytes().zip(b.bytes()).take_while(|(one, other)| one == other).count();
    let shortest_root = a.len().max(b.len()).saturating_sub(LONGEST_LATIN_ENDING).max(LEAST_ROOT);
    (shortest_root..=common).any(|root| is_ending(a, root) && is_ending(b, root))
        && !is_numbered(a)
        && !is_numbered(b)
        && !is_substance(a)
        && !is_substance(b)
}

/// A name without regard to case and spacing.
pub fn comparable(text: &str) -> String {
    // Without an early exit, these are done many bytes at a time.
    let bytes = text.as_bytes();
    let is_plain = bytes.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    let has_gap =
        bytes.iter().zip(bytes.iter().skip(1)).fold(false, |any, (&a, &b)| any | (a == b' ') & (b == b' '));
    if is_plain && !has_gap && text.trim_ascii().len() == text.len() {
        return text.to_ascii_lowercase();
    }
    let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if spaced.is_ascii() {
        spaced.to_ascii_lowercase()
    } else {
        spaced.nfc().collect::<String>().to_lowercase()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<String> {
        let mut found = Vec::new();
        split(text, true, &mut |word| found.push(normal_form(word)));
        found
    }

    #[test]
    fn spelling_plurals_and_ordinals_do_not_matter() {
        assert_eq!(words("Third tumour arteries, haemorrhages"), words("3rd tumor artery hemorrhage"));
    }

    #[test]
    fn signs_and_primes_do() {
        assert_eq!(words("(-)-menthol 3'-end"), ["-", "menthol", "3", "'", "end"]);
    }

    #[test]
    fn roman_numerals_and_greek_letters_are_their_plain_forms() {
        assert_eq!(words("IIIb XIV ii TNFα"), words("3b 14 2 TNF alpha"));
        assert_eq!(words("X XX via vic i"), ["x", "xx", "via", "vic", "i"]);
    }

    #[test]
    fn latin_endings_follow_a_common_root() {
        assert_eq!(LATIN_ENDINGS.map(str::len).into_iter().max(), Some(LONGEST_LATIN_ENDING));
        assert!(is_latin_inflection("cortex", "cortical") && is_latin_inflection("ganglia", "ganglion"));
        assert!(!is_latin_inflection("tfii", "tfiia") && !is_latin_inflection("cortex", "cortisol"));
    }

    #[test]
    fn identifiers_are_split_or_dropped() {
        assert_eq!(spaced("NAMEDHeadInjury2"), "NAMED Head Injury 2");
        assert_eq!(spaced("GO_0008150"), "");
    }
}
