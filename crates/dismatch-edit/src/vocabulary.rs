//! The IRIs that an edit reads or writes.

pub(crate) use dismatch_owl::vocabulary::{
    NOTHING, OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, STANDARD_PREFIXES, SYNONYM_TYPE, THING, XSD,
};

pub(crate) const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
pub(crate) const EQUIVALENT_CLASS: &str = "http://www.w3.org/2002/07/owl#equivalentClass";

pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";
pub(crate) const EDITOR_PREFERRED_TERM: &str = "http://purl.obolibrary.org/obo/IAO_0000111";
pub(crate) const DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";

pub(crate) const EXACT_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";
pub(crate) const RELATED_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasRelatedSynonym";
pub(crate) const BROAD_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasBroadSynonym";
pub(crate) const NARROW_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasNarrowSynonym";
pub(crate) const ALTERNATIVE_TERM: &str = "http://purl.obolibrary.org/obo/IAO_0000118";
pub(crate) const ALTERNATIVE_LABEL: &str = "http://www.w3.org/2004/02/skos/core#altLabel";

pub(crate) const CROSS_REFERENCE: &str = "http://www.geneontology.org/formats/oboInOwl#hasDbXref";
pub(crate) const ALTERNATIVE_ID: &str = "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId";

pub(crate) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub(crate) const OLDER_REPLACED_BY: &str = "http://www.geneontology.org/formats/oboInOwl#replacedBy";
pub(crate) const IS_REPLACED_BY: &str = "http://purl.org/dc/terms/isReplacedBy";

/// What OBO principle 19 puts before the label of a class that has gone.
pub(crate) const OBSOLETE: &str = "obsolete ";

/// Whether OWL or RDF itself gives this IRI its meaning.
pub(crate) fn is_built_in(iri: &str) -> bool {
    STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace))
}

/// The name that ends an IRI. A keyword such as `HasKey:` stays whole.
pub(crate) fn short_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['/', '#']);
    trimmed.rsplit(['/', '#']).next().unwrap_or(trimmed)
}
