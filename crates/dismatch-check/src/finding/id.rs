//! What makes a finding the same one in another run. Baselines store this, so it must not change.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;
use sha2::{Digest, Sha256};

use super::rule::Rule;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FindingId(String);

impl FindingId {
    /// `detail` tells the finding from others of the rule about the same classes, whose IRIs come sorted.
    pub(crate) fn new<'a>(rule: Rule, detail: &'a str, iris: impl IntoIterator<Item = &'a str>) -> Self {
        let mut digest = Sha256::new();
        for part in [rule.name(), detail].into_iter().chain(iris) {
            digest.update(part);
            digest.update([0]);
        }
        let start = digest.finalize().iter().take(8).fold(0, |start, &byte| start << 8 | u64::from(byte));
        Self(format!("{start:016x}"))
    }

    /// `classes` come in the order of their IRIs.
    pub(crate) fn of(ontology: &Ontology, rule: Rule, classes: &[ClassId], detail: &str) -> Self {
        Self::new(rule, detail, classes.iter().map(|&class| &*ontology.class(class).iri))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

/// A finding in terms that outlast one loading of the ontology.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) rule: Rule,
    pub(crate) id: FindingId,
    /// Other ids under which it may have been reviewed.
    pub(crate) aliases: Vec<FindingId>,
    /// IRIs, sorted.
    pub(crate) classes: Vec<String>,
    /// The names that the classes share, or the definitions that unify them. Sorted.
    pub(crate) cause: Vec<String>,
}

impl Identity {
    /// One without aliases or a cause. `classes` come in the order of their IRIs.
    pub(crate) fn of(ontology: &Ontology, rule: Rule, classes: &[ClassId], detail: &str) -> Self {
        Self {
            rule,
            id: FindingId::of(ontology, rule, classes, detail),
            aliases: Vec::new(),
            classes: classes.iter().map(|&class| ontology.class(class).iri.to_string()).collect(),
            cause: Vec::new(),
        }
    }
}
