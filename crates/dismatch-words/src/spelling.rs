//! Splits names and text into words, in a form that ignores plurals and British spelling.

use unicode_normalization::UnicodeNormalization;

const ORDINALS: [&str; 12] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
    "eleventh", "twelfth",
];

const GREEK: [&str; 16] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "pi", "sigma", "tau", "omega",
];
const FILLERS: [&str; 12] =
    ["of", "the", "an", "is", "are", "that", "which", "has", "have", "any", "some", "s"];
const PREPOSITIONS: [&str; 17] = [
    "to", "from", "by", "in", "into", "on", "via", "during", "with", "for", "at", "across", "through", "and",
    "or", "as", "involved",
];

/// Calls `visit` with each word as it is written. Signs and primes are words, as they tell chemicals apart.
/// Inside a name, `a` is a letter as in "chlorophyll a" unless a word such as "of" or "to" comes before it.
pub(crate) fn split<'t>(text: &'t str, is_name: bool, visit: &mut impl FnMut(&'t str)) {
    let mut start = None;
    for (at, c) in text.char_indices().chain([(text.len(), ' ')]) {
        if c.is_alphanumeric() {
            start.get_or_insert(at);
            continue;
        }
        // The "in" of "in-degree" is no preposition, though the "to" of "head-to-tail" is.
        let is_prefix =
            |start: usize| c == '-' && is_preposition(&text[start..at]) && !text[..start].ends_with('-');
        let word = start.take().map(|start| &text[start..at + usize::from(is_prefix(start))]);
        let follows_noun = || {
            text[..at - 1]
                .split_whitespace()
                .next_back()
                .is_some_and(|before| !is_filler(before) && !is_preposition(before))
        };
        word.filter(|&word| word != "a" || !text[at..].starts_with(' ') || is_name && follows_noun())
            .into_iter()
            .for_each(&mut *visit);
        match c {
            '+' => visit("+"),
            '-' if text[at + 1..].starts_with(')') => visit("-"),
            '\'' | '′' if text[..at].ends_with(|before: char| before.is_ascii_digit() || before == '\'') => {
                visit("'")
            }
            _ => {}
        }
    }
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
        || normal.chars().count() == 1 && !normal.starts_with(|c| c >= '\u{2e80}')
}

pub(crate) fn normal_form(word: &str) -> String {
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let mut normal: String = word.nfkd().filter(|c| !is_accent(c)).flat_map(char::to_lowercase).collect();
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
    if normal.len() <= 3 || word.chars().skip(1).any(char::is_uppercase) {
        return normal;
    }
    if let Some(singular) = normal.strip_suffix("ies") {
        normal = format!("{singular}y");
    } else if ["sses", "xes", "ches", "shes"].iter().any(|ending| normal.ends_with(ending)) {
        normal.truncate(normal.len() - 2);
    } else if normal.ends_with('s') && !["ss", "us", "is"].iter().any(|ending| normal.ends_with(ending)) {
        normal.pop();
    }
    if normal.len() > 4 {
        let spellings = [
            ("ae", "e"),
            ("oe", "e"),
            ("sulph", "sulf"),
            ("isation", "ization"),
            ("ised", "ized"),
            ("lling", "ling"),
            ("fibre", "fiber"),
            ("centre", "center"),
            ("metre", "meter"),
            ("lour", "lor"),
            ("mour", "mor"),
            ("iour", "ior"),
            ("pour", "por"),
        ];
        normal = spellings.iter().fold(normal, |text, (british, american)| text.replace(british, american));
    }
    normal
}

/// As in ganglion and ganglia, or cortex and cortical.
pub(crate) fn is_latin_inflection(a: &str, b: &str) -> bool {
    const ENDINGS: [&str; 14] =
        ["", "a", "e", "i", "us", "um", "on", "is", "al", "ar", "ary", "ic", "ex", "ical"];
    let is_numbered = |word: &str| word.ends_with("ii");
    let mut roots = ENDINGS.iter().filter_map(|ending| a.strip_suffix(ending)).filter(|root| root.len() >= 4);
    !is_numbered(a)
        && !is_numbered(b)
        && roots.any(|root| b.strip_prefix(root).is_some_and(|rest| ENDINGS.contains(&rest)))
}

/// A name without regard to case and spacing.
pub fn comparable(text: &str) -> String {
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
    fn identifiers_are_split_or_dropped() {
        assert_eq!(spaced("NAMEDHeadInjury2"), "NAMED Head Injury 2");
        assert_eq!(spaced("GO_0008150"), "");
    }
}
