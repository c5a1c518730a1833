//! Other names that a text definition gives its class.

use std::sync::LazyLock;

use memchr::memmem::Finder;

/// What stands between a name and its alias. A longer phrase comes before the one that it starts with.
const BEFORE_ALIAS: [&str; 13] = [
    "also known as ",
    "also called ",
    "also termed ",
    "also named ",
    "also referred to as ",
    "sometimes called ",
    "another name for ",
    "another term for ",
    "synonym for ",
    "synonym of ",
    "same as ",
    "a.k.a. ",
    "or ",
];
/// What stands between the kind of a class and what sets it apart.
const BEFORE_GIST: [&str; 7] = [
    "characterized by ",
    "characterised by ",
    "defined as ",
    "consisting of ",
    "refers to ",
    "involves ",
    "involving ",
];
const OPENINGS: [&str; 7] = ["it ", "this ", "which ", "is ", "a ", "an ", "the "];
/// No label is looked for in a longer phrase than this.
const LONGEST_PHRASE: usize = 80;

fn after<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    // The first letter nearly always says no.
    if !text.as_bytes().first()?.eq_ignore_ascii_case(start.as_bytes().first()?) {
        return None;
    }
    text.split_at_checked(start.len())
        .filter(|parts| parts.0.eq_ignore_ascii_case(start))
        .map(|parts| parts.1)
}

fn without_openings(text: &str) -> &str {
    OPENINGS.iter().fold(text, |rest, opening| after(rest, opening).unwrap_or(rest))
}

fn alias_at(text: &str) -> Option<&str> {
    let text = without_openings(text);
    let rest = BEFORE_ALIAS.iter().find_map(|phrase| after(text, phrase))?;
    let alias = rest.split([',', ';', '.', ')']).next()?.split(" is ").next()?;
    Some(without_openings(alias).trim_matches(['"', '\'', ' '])).filter(|alias| alias.len() <= LONGEST_PHRASE)
}

/// What a text calls the class with this label too. The alias must follow the label or open a sentence, because
/// elsewhere it is that of something else.
pub fn aliases<'t>(label: &str, text: &'t str) -> impl Iterator<Item = &'t str> {
    let after_label = after(without_openings(text), label)
        .and_then(|rest| [", ", " (", " is "].iter().find_map(|joint| rest.strip_prefix(joint)));
    let starts = text.match_indices('.').filter_map(|(at, _)| text[at + 1..].strip_prefix(' '));
    let sentences = starts.chain([text]).filter(|sentence| after(sentence, "or ").is_none());
    after_label.into_iter().chain(sentences).filter_map(alias_at)
}

/// All that a text says beyond the kind of its class, if that is as short as a label.
pub fn gist<'t>(label: &str, text: &'t str) -> Option<&'t str> {
    let text = without_openings(text.trim_end_matches('.'));
    let text = after(text, label).and_then(|rest| rest.strip_prefix(" is ")).unwrap_or(text);
    // Before its gist, a text has only the name of a kind and a few words.
    if text.len() > 3 * LONGEST_PHRASE {
        return None;
    }
    static FINDERS: LazyLock<[Finder<'_>; BEFORE_GIST.len()]> =
        LazyLock::new(|| BEFORE_GIST.map(Finder::new));
    let start = FINDERS.iter().find_map(|finder| Some(finder.find(text.as_bytes())? + finder.needle().len()));
    let gist = without_openings(&text[start.unwrap_or(0)..]);
    Some(gist)
        .filter(|gist| gist.len() <= LONGEST_PHRASE && gist.contains(' ') && !gist.contains(['.', ',', ';']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_alias_follows_the_label_or_opens_a_sentence() {
        for text in [
            "Tiller, or helm bar, is a lever.",
            "A tiller (also called the helm bar) turns the rudder.",
            "A lever. It is also known as \"helm bar\".",
            "Another name for helm bar.",
        ] {
            assert_eq!(Vec::from_iter(aliases("tiller", text)), ["helm bar"], "{text}");
        }
        assert_eq!(aliases("tiller", "A lever on the rudder, also called steering board.").count(), 0);
    }

    #[test]
    fn the_gist_is_what_follows_the_kind() {
        assert_eq!(
            gist("rust", "A sign that is characterized by a browning of iron."),
            Some("browning of iron")
        );
        assert_eq!(gist("rust", "Rust is the browning of iron."), Some("browning of iron"));
        assert_eq!(gist("rust", "A browning of iron, and its decay."), None);
    }
}
