//! A quick test for text that has nothing to do with an edit, and so need not be parsed.

use aho_corasick::AhoCorasick;

/// The classes that an edit is about.
pub(crate) struct Focus {
    /// Finds the ends of their IRIs. Without it, every text is in focus.
    searcher: Option<AhoCorasick>,
}

/// The last run of letters and digits, which every syntax writes as it is, whatever the prefix.
fn ending(iri: &str) -> &str {
    let mut runs = iri.rsplit(|c: char| !c.is_ascii_alphanumeric());
    runs.find(|run| !run.is_empty()).unwrap_or_default()
}

impl Focus {
    pub(crate) fn on<'i>(iris: impl IntoIterator<Item = &'i str>) -> Self {
        let mut endings: Vec<_> = iris.into_iter().map(ending).collect();
        endings.sort_unstable();
        endings.dedup();
        Self { searcher: AhoCorasick::new(endings).ok() }
    }

    #[cfg(test)]
    pub(crate) fn on_everything() -> Self {
        Self { searcher: None }
    }

    /// Whether a text may name one of the classes.
    pub(crate) fn is_in(&self, text: &str) -> bool {
        self.searcher.as_ref().is_none_or(|searcher| searcher.is_match(text))
    }
}
