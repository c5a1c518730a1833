//! What IRIs say of the project that they belong to.

use dismatch_owl::Ontology;

const OBO: &str = "purl.obolibrary.org/obo/";

/// Hosts, and folders on them, below which the next name is another project's.
const REGISTRIES: [&str; 8] = [
    OBO,
    "purl.bioontology.org/ontology/",
    "purl.org/net/",
    "w3id.org/def/",
    "www.w3.org/ns/",
    "www.ebi.ac.uk/efo/",
    "www.semanticweb.org/",
    "www.owl-ontologies.com/",
];
/// Hosts that only redirect to other projects.
const SHARED_HOSTS: [&str; 3] = ["w3id.org/", "purl.org/", "identifiers.org/"];

/// The start that an IRI shares with the others of its ontology.
pub(crate) fn namespace<'a>(ontology: &'a Ontology, iri: &'a str) -> &'a str {
    ontology
        .split_iri(iri)
        .map_or_else(|| &iri[..iri.rfind(['#', '/']).map_or(0, |at| at + 1)], |(_, namespace, _)| namespace)
}

fn without_scheme(iri: &str) -> &str {
    iri.split_once("://").map_or(iri, |(_, rest)| rest)
}

/// The start that an IRI shares with all others of its project: its host, or its name in a registry. An IRI that is
/// not on the web has none.
pub(super) fn project(iri: &str) -> Option<&str> {
    let rest = iri.strip_prefix("http://").or(iri.strip_prefix("https://"))?;
    let end = match REGISTRIES.iter().chain(&SHARED_HOSTS).find(|start| rest.starts_with(*start)) {
        Some(start) => rest[start.len()..].find(['/', '#', '_', '.', ':']).map(|at| start.len() + at),
        None => rest.find(['/', '#']),
    };
    Some(rest[..end.unwrap_or(rest.len())].trim_start_matches("www."))
}

/// The `GO` of an IRI that ends in `GO_1`.
pub(super) fn id_prefix(iri: &str) -> Option<&str> {
    let (prefix, number) = iri.rsplit(['/', '#']).next()?.rsplit_once('_')?;
    (!number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())).then_some(prefix)
}

/// What an ontology's file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Classes,
    /// Then every class from the same web site counts as the ontology's.
    OnlyImports,
}

/// The IRIs that those of some ontologies point to, as `obo/go.owl` does to `obo/GO_1`.
#[doc(hidden)]
#[derive(Default)]
pub struct Territory {
    /// In lower case and without the scheme.
    starts: Vec<String>,
}

impl Territory {
    /// That of an ontology with classes.
    pub fn of(ontology_iri: &str) -> Self {
        let mut territory = Self::default();
        territory.add(ontology_iri, Content::Classes);
        territory
    }

    pub(super) fn add(&mut self, ontology_iri: &str, content: Content) {
        self.starts.extend(starts(ontology_iri, content));
        self.starts.sort();
        self.starts.dedup();
    }

    /// Whether the IRI is one of them.
    pub fn has(&self, iri: &str) -> bool {
        let iri = without_scheme(iri);
        let is_start =
            |start: &String| iri.get(..start.len()).is_some_and(|front| front.eq_ignore_ascii_case(start));
        self.starts.iter().any(is_start)
    }
}

fn starts(ontology_iri: &str, content: Content) -> Vec<String> {
    let iri = without_scheme(ontology_iri).trim_end_matches(['/', '#']).to_lowercase();
    if let Some(rest) = iri.strip_prefix(OBO) {
        // A variant is named like `go-edit`, `go_edit` or `go-base`. Some ids have such a sign themselves.
        let name = rest.split(['/', '.']).next().unwrap_or(rest);
        let id = name.split(['-', '_']).next().unwrap_or(name);
        return [name, id]
            .iter()
            .flat_map(|id| ["_", "#", "/"].map(|end| format!("{OBO}{id}{end}")))
            .collect();
    }
    let folder = &iri[..iri.rfind('/').map_or(0, |at| at + 1)];
    let stem =
        iri.rfind('.').filter(|&at| at > folder.len() && !folder.is_empty()).map_or(&*iri, |at| &iri[..at]);
    let mut starts = vec![format!("{iri}#"), format!("{stem}#"), format!("{stem}/"), format!("{stem}_")];
    let is_below_host = folder.matches('/').count() > 1;
    if !folder.is_empty()
        && !REGISTRIES.contains(&folder)
        && (is_below_host || content == Content::OnlyImports)
    {
        starts.push(folder.to_owned());
    }
    starts
}
