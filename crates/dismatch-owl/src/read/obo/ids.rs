//! OBO ids as IRIs. That takes the header and every Typedef, wherever in the file they are.

use rustc_hash::FxHashMap;

use super::clause::{Clause, unescape};
use super::stanza_kind;
use crate::document::Op;
use crate::{Source, vocabulary};

#[derive(Clone, Default)]
struct Relation<'a> {
    /// The full id that a shorthand such as `part_of` stands for.
    full_id: Option<&'a str>,
    is_annotation: bool,
    is_class_level: bool,
}

/// The ids of one OBO file.
#[derive(Clone)]
pub struct Ids<'a> {
    ontology: &'a str,
    spaces: FxHashMap<&'a str, &'a str>,
    relations: FxHashMap<&'a str, Relation<'a>>,
    buffer: String,
}

/// The clauses from the start of the text to the next stanza.
fn clauses(text: &str) -> impl Iterator<Item = Clause<'_>> {
    text.lines()
        .take_while(|line| !line.trim_start().starts_with('['))
        .filter_map(|line| Clause::parse(0, 0, line))
}

impl<'a> Ids<'a> {
    /// Reads the header and the Typedefs.
    pub fn scan(source: &'a Source) -> Self {
        let spaces = vocabulary::STANDARD_PREFIXES.into_iter().collect();
        let mut ids =
            Self { ontology: "TEMP", spaces, relations: FxHashMap::default(), buffer: String::new() };
        let text = source.text.as_str();
        for clause in clauses(text) {
            let mut words = clause.words();
            match (clause.tag.as_ref(), words.next(), words.next()) {
                ("ontology", Some(name), _) => ids.ontology = name,
                ("idspace", Some(prefix), Some(namespace)) => _ = ids.spaces.insert(prefix, namespace),
                _ => {}
            }
        }
        let starts_line = |&at: &usize| at == 0 || text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
        for at in memchr::memchr_iter(b'[', text.as_bytes()).filter(starts_line) {
            let (line, body) = text[at..].split_once('\n').unwrap_or_default();
            if stanza_kind(line) == Some(Op::ObjectProperty) {
                ids.add_relation(body);
            }
        }
        let by_full_id = ids
            .relations
            .values()
            .filter(|relation| relation.is_annotation)
            .filter_map(|relation| relation.full_id);
        for id in by_full_id.collect::<Vec<_>>() {
            ids.relations.entry(id).or_default().is_annotation = true;
        }
        ids
    }

    fn add_relation(&mut self, body: &'a str) {
        let Some(id) =
            clauses(body).find(|clause| clause.tag == "id").and_then(|clause| clause.words().next())
        else {
            return;
        };
        let relation = self.relations.entry(id).or_default();
        for clause in clauses(body) {
            let Some(value) = clause.words().next() else { continue };
            let is_preferred = value.starts_with("BFO") || value.starts_with("RO");
            match clause.tag.as_ref() {
                "xref"
                    if !id.contains(':') && value != id && (relation.full_id.is_none() || is_preferred) =>
                {
                    relation.full_id = Some(value);
                }
                "is_metadata_tag" => relation.is_annotation = value.eq_ignore_ascii_case("true"),
                "is_class_level" => relation.is_class_level = value.eq_ignore_ascii_case("true"),
                _ => {}
            }
        }
    }

    /// Whether a relation is an annotation property.
    pub fn is_annotation(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.is_annotation)
    }

    /// The IRI of a property as `property_value` gives it.
    pub fn property_iri(&mut self, id: &str) -> &str {
        if matches!(id.split_once(':'), Some((space @ ("skos" | "oboInOwl"), _)) if !self.spaces.contains_key(space))
        {
            self.buffer = vocabulary::obo_iri(id).into_owned();
            return &self.buffer;
        }
        self.iri(id)
    }

    pub(super) fn is_class_level(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.is_class_level)
    }

    pub(super) fn is_shorthand(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.full_id.is_some())
    }

    /// The IRI of an id.
    pub fn iri(&mut self, id: &str) -> &str {
        let full_id = if id.contains(':') {
            None
        } else {
            self.relations.get(id).and_then(|relation| relation.full_id)
        };
        let id = unescape(full_id.unwrap_or(id));
        let parts = match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn", _)) => [&id, "", "", ""],
            Some((space, local)) => match self.spaces.get(space) {
                Some(namespace) => [namespace, local, "", ""],
                None => [vocabulary::OBO, space, if local.contains('_') { "#_" } else { "_" }, local],
            },
            None if self.ontology.contains("://") => [self.ontology, "#", &id, ""],
            None => [vocabulary::OBO, self.ontology, "#", &id],
        };
        self.buffer.clear();
        self.buffer.extend(parts);
        &self.buffer
    }
}
