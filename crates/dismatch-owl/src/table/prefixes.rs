//! From the ids in cells to IRIs.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::document::Document;
use crate::vocabulary::{self, DUBLIN_CORE_ELEMENTS, DUBLIN_CORE_TERMS, OBO, OBO_IN_OWL, SKOS};
use crate::{Error, Source, yaml};

/// Each prefix with its namespace.
pub(crate) type Declared = BTreeMap<String, String>;

/// Those that ROBOT or dosdp-tools know without being told.
const USUAL: [(&str, &str); 9] = [
    ("obo", OBO),
    ("oboInOwl", OBO_IN_OWL),
    ("oio", OBO_IN_OWL),
    ("skos", SKOS),
    ("dc", DUBLIN_CORE_TERMS),
    ("dct", DUBLIN_CORE_TERMS),
    ("dcterms", DUBLIN_CORE_TERMS),
    ("dc11", DUBLIN_CORE_ELEMENTS),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
];

/// Reads a YAML file of prefixes, or a JSON-LD context.
pub(super) fn read(source: &Source) -> Result<Declared, Error> {
    let value: Value = yaml::parse(source)?;
    let entries = value.get("@context").unwrap_or(&value).as_object().into_iter().flatten();
    let declared = entries.filter_map(|(prefix, entry)| {
        Some((prefix.clone(), entry.get("@id").unwrap_or(entry).as_str()?.to_owned()))
    });
    Ok(declared.collect())
}

/// The prefixes that hold for every table.
pub(super) struct Prefixes<'d>(FxHashMap<&'d str, &'d str>);

/// Whether a text is written as an IRI or as an id such as `GO:1`.
pub(super) fn is_identifier(text: &str) -> bool {
    let Some((prefix, local)) = text.trim_start_matches('<').split_once(':') else { return false };
    prefix.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
        && !local.is_empty()
        && !local.contains(char::is_whitespace)
}

/// For each prefix, where most IRIs that end like `/EFO_1` are. A build is told this on its command line.
fn in_use<'d>(documents: &[&'d Document]) -> FxHashMap<&'d str, &'d str> {
    let mut counts = FxHashMap::<_, usize>::default();
    for iri in documents.iter().flat_map(|document| &document.iris) {
        let name = vocabulary::short_name(iri);
        if let Some((prefix, number)) = name.rsplit_once('_')
            && number.starts_with(|c: char| c.is_ascii_digit())
            && let Some(namespace) = iri.strip_suffix(number)
        {
            *counts.entry((prefix, namespace)).or_default() += 1;
        }
    }
    let mut ranked: Vec<_> = counts.into_iter().map(|(entry, count)| (count, entry)).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

impl<'d> Prefixes<'d> {
    /// What the configuration declares comes first, then what the documents do.
    pub(super) fn new(configured: &'d Declared, documents: &[&'d Document]) -> Self {
        let mut namespaces = in_use(documents);
        namespaces.extend(USUAL);
        let declared = documents.iter().rev().flat_map(|document| &document.prefixes);
        namespaces.extend(declared.map(|(prefix, namespace)| (&**prefix, &**namespace)));
        namespaces.extend(vocabulary::STANDARD_PREFIXES);
        namespaces.extend(configured.iter().map(|(prefix, namespace)| (&**prefix, &**namespace)));
        Self(namespaces)
    }

    /// The IRI that an identifier stands for. An unknown prefix is an OBO one.
    pub(super) fn iri(&self, text: &str, of_table: &Declared) -> Option<String> {
        if !is_identifier(text) {
            return None;
        }
        if let Some(iri) = text.strip_prefix('<') {
            return iri.strip_suffix('>').map(vocabulary::mended_iri);
        }
        let (prefix, local) = text.split_once(':')?;
        let namespace = of_table.get(prefix).map(String::as_str).or(self.0.get(prefix).copied());
        let iri = match namespace.filter(|_| !local.starts_with("//")) {
            Some(namespace) => [namespace, local].concat().into(),
            None => vocabulary::obo_iri(text),
        };
        Some(vocabulary::mended_iri(&iri))
    }
}
