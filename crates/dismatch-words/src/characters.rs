//! What a character outside ASCII is to a name: a letter, an accent, a sign or mere punctuation.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// In the order of Unicode, which has two sigmas.
pub(crate) const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];
/// This many Greek letters in a row are a Greek word. Fewer are symbols, as in "αβ T cell".
const GREEK_WORD: usize = 4;
/// Unicode writes `≠` as `=` with this stroke, which is no accent.
const NEGATING_STROKE: char = '\u{338}';

fn is_accent(c: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&c) && c != NEGATING_STROKE
}

/// Whether the character `c` at this place is a part of a word.
pub(crate) fn is_letter(text: &str, at: usize, c: char) -> bool {
    if greek_name(c).is_some() {
        return is_in_greek_word(text, at);
    }
    let only_picks_a_glyph = ('\u{fe00}'..='\u{fe0f}').contains(&c);
    c.is_alphanumeric() || c.general_category_group() == GeneralCategoryGroup::Mark && !only_picks_a_glyph
}

fn is_in_greek_word(text: &str, at: usize) -> bool {
    fn greek_run(characters: impl Iterator<Item = char>) -> usize {
        characters
            .filter(|&c| !is_accent(c))
            .take(GREEK_WORD)
            .take_while(|&c| greek_name(c).is_some())
            .count()
    }
    greek_run(text[..at].chars().rev()) + greek_run(text[at..].chars()) >= GREEK_WORD
}

pub(crate) fn greek_name(c: char) -> Option<&'static str> {
    if !matches!(c, 'µ' | '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}') {
        return None;
    }
    let plain = std::iter::once(c).nfkd().default_case_fold().next()?;
    GREEK.get((plain as usize).checked_sub('α' as usize)?).copied()
}

/// Whether it changes what a name means, as `⁺`, `≥` and `♀` do.
pub(crate) fn is_sign(c: char) -> bool {
    use GeneralCategory::{CurrencySymbol, MathSymbol, OtherSymbol};
    // The minus sign is often typed for a hyphen, so its neighbours decide.
    !c.is_ascii()
        && !"−®©™".contains(c)
        && matches!(c.general_category(), MathSymbol | OtherSymbol | CurrencySymbol)
}

/// Without accents, ligatures and letter case.
pub(crate) fn folded(word: &str) -> String {
    let mut plain = String::new();
    for c in word.nfkd().default_case_fold().filter(|&c| !is_accent(c)) {
        match c {
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            // The capital of the Turkish dotless i is I.
            'ı' => plain.push('i'),
            '−' => plain.push('-'),
            _ => plain.push(c),
        }
    }
    plain
}
