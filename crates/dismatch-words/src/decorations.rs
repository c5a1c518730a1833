//! Parts of a label that add nothing to it, and the short form of a label.

use crate::spelling::{is_filler, is_preposition, normal_form};

/// A last word that only says what sort of entry a name is.
const EMPTY_HEADS: [&str; 8] =
    ["syndrome", "disease", "disorder", "software", "program", "tool", "method", "technique"];
/// Two letters are the initials of too many names.
const ACRONYM_LETTERS: std::ops::RangeInclusive<usize> = 3..=8;

/// The label without a last word such as "syndrome", if it has one.
pub fn without_empty_head(label: &str) -> Option<&str> {
    let (rest, head) = label.rsplit_once([' ', '_'])?;
    EMPTY_HEADS.iter().any(|known| known.eq_ignore_ascii_case(head)).then_some(rest)
}

/// "Loom v4.0" and "Loom version 4" as "Loom 4", if that changes the label.
pub fn with_plain_numbers(label: &str) -> Option<String> {
    let starts_with_digit = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    if !label.contains(' ')
        || !label.contains(['.', 'v', 'V'])
        || !label.bytes().any(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let mut words: Vec<&str> = Vec::new();
    for word in label.split(' ') {
        let mut number = word.strip_prefix(['v', 'V']).unwrap_or(word);
        if !starts_with_digit(number) || !number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            words.push(word);
            continue;
        }
        // "V1" is more often an area of the brain or a lead than a version.
        if !word.starts_with('v') && !word.contains('.') {
            number = word;
        }
        words.pop_if(|last| ["version", "ver.", "v."].iter().any(|known| known.eq_ignore_ascii_case(last)));
        while let Some(shorter) = number.strip_suffix(".0") {
            number = shorter;
        }
        words.push(number);
    }
    Some(words.join(" ")).filter(|plain| plain != label)
}

/// "Lumbar vertebra 3" and "third lumbar vertebra" as "L3 vertebra", if the label is of that form.
pub fn with_code(label: &str) -> Option<String> {
    let (first, rest) = label.split_once([' ', '_'])?;
    let (middle, last) = rest.split_once([' ', '_']).filter(|(_, last)| !last.contains([' ', '_']))?;
    let number = |word: &str| {
        let could_count = word.starts_with(|c: char| c.is_ascii_digit() || "IVX".contains(c))
            || word.ends_with(['t', 'd', 'h']);
        if could_count { normal_form(word).parse::<u8>().ok() } else { None }
    };
    let (series, noun, number) = match number(first) {
        Some(number) => (middle, last, number),
        None => (first, middle, number(last)?),
    };
    let initial = series.chars().next().filter(char::is_ascii_alphabetic)?.to_ascii_uppercase();
    Some(format!("{initial}{number} {noun}"))
}

/// Whether a whole label is an acronym.
pub fn is_acronym(label: &str) -> bool {
    ACRONYM_LETTERS.contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// The acronym that a label would have.
pub fn initials(label: &str) -> Option<String> {
    let words = label.split([' ', '-', '_']).filter(|word| !is_filler(word) && !is_preposition(word));
    let letters: String =
        words.filter_map(|word| word.chars().next()).map(|c| c.to_ascii_uppercase()).collect();
    is_acronym(&letters).then_some(letters)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_loses_its_word_and_its_last_zeros() {
        for label in ["Loom 4.0", "Loom v4", "Loom Version 4.0.0", "Loom V4.0"] {
            assert_eq!(with_plain_numbers(label).as_deref(), Some("Loom 4"), "{label}");
        }
        for label in ["Loom 4.10", "Loom 40", "Loom 4.0.1", "area V4", "conversion 4", "4.0"] {
            assert_eq!(with_plain_numbers(label), None, "{label}");
        }
    }

    #[test]
    fn a_numbered_member_of_a_series_has_a_code() {
        assert_eq!(with_code("sacral nerve 2").as_deref(), Some("S2 nerve"));
        assert_eq!(with_code("Third_Molar_Tooth").as_deref(), Some("M3 Tooth"));
        assert_eq!([with_code("nerve 2"), with_code("sacral nerve root")], [None, None]);
    }

    #[test]
    fn initials_skip_small_words() {
        assert_eq!(initials("time-of-flight mass spectrometry").as_deref(), Some("TFMS"));
        assert_eq!(initials("bill of materials"), None);
    }
}
