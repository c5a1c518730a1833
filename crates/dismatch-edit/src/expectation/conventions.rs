//! Which annotation properties a merge writes: those that the ontology uses already.

use dismatch_owl::{AnnotationUse, Syntax};
use rustc_hash::FxHashMap;

use crate::intent::Intent;
use crate::sources::Sources;
use crate::vocabulary::{
    ALTERNATIVE_LABEL, ALTERNATIVE_TERM, EXACT_SYNONYM, IS_REPLACED_BY, OBO, OBO_IN_OWL, OLDER_REPLACED_BY,
    REPLACED_BY, SKOS,
};

pub(super) struct Conventions {
    synonym: String,
    replaced_by: &'static str,
}

impl Conventions {
    pub(super) fn of(sources: &Sources<'_>, intent: &Intent<'_>) -> Self {
        let mut uses = FxHashMap::<&str, usize>::default();
        let own_files =
            sources.files.values().filter(|file| file.editable.is_ok() && !intent.merges.is_empty());
        for note in
            own_files.flat_map(|file| &file.inventory.records).filter_map(|record| record.fact.as_note())
        {
            *uses.entry(note.property).or_default() += 1;
        }
        let uses_any = |namespace: &str| uses.keys().any(|property| property.starts_with(namespace));
        let has_obo_ids = intent.merges.iter().any(|merge| intent.iri(merge.loser).starts_with(OBO));
        let is_skos = uses_any(SKOS) && !uses_any(OBO) && !uses_any(OBO_IN_OWL) && !has_obo_ids;
        let gives_synonyms = |property: &str| {
            [ALTERNATIVE_TERM, ALTERNATIVE_LABEL].contains(&property)
                || intent.ontology.annotation_use(property) == Some(AnnotationUse::ExactSynonym)
        };
        let synonyms = uses.iter().filter(|(property, _)| gives_synonyms(property));
        let most_used =
            synonyms.max_by_key(|&(property, count)| (count, *property == EXACT_SYNONYM, property));
        let replacements = [IS_REPLACED_BY, OLDER_REPLACED_BY, REPLACED_BY].into_iter();
        let replaced_by =
            replacements.filter(|property| uses.contains_key(property)).max_by_key(|property| uses[property]);
        let (usual_synonym, usual_replaced_by) =
            if is_skos { (ALTERNATIVE_LABEL, IS_REPLACED_BY) } else { (EXACT_SYNONYM, REPLACED_BY) };
        Self {
            synonym: most_used.map_or(usual_synonym, |(property, _)| property).into(),
            replaced_by: replaced_by.unwrap_or(usual_replaced_by),
        }
    }

    /// The property by which a loser's label names the survivor. The OBO format has a tag of its own for it.
    pub(super) fn synonym(&self, syntax: Option<Syntax>) -> &str {
        if syntax == Some(Syntax::Obo) { EXACT_SYNONYM } else { &self.synonym }
    }

    pub(super) fn replaced_by(&self, syntax: Option<Syntax>) -> &'static str {
        if syntax == Some(Syntax::Obo) { REPLACED_BY } else { self.replaced_by }
    }
}
