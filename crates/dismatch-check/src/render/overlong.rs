//! The warning about names and texts that are too long to be compared.

use dismatch_owl::Ontology;
use dismatch_words::{LONGEST_NAME, LONGEST_TEXT};

pub(super) fn warning(ontology: &Ontology) -> Option<String> {
    let mut overlong = Vec::new();
    for entity in ontology.classes().map(|class| ontology.class(class)).filter(|entity| !entity.deprecated) {
        for name in entity.names.iter().filter(|name| name.text.len() > LONGEST_NAME) {
            overlong.push((Some(name.origin), entity, "a name", LONGEST_NAME));
        }
        if entity.text_definition.as_ref().is_some_and(|text| text.len() > LONGEST_TEXT) {
            overlong.push((entity.origin, entity, "the text definition", LONGEST_TEXT));
        }
    }
    let &(origin, entity, what, limit) = overlong.iter().min_by_key(|found| found.0)?;
    let place =
        origin.map(|origin| format!("{}:{}: ", ontology.files()[origin.file as usize].name, origin.line));
    let mut warning = format!(
        "{}{what} of {} is longer than the limit of {limit} bytes, so its words were not compared",
        place.unwrap_or_default(),
        entity.short_name()
    );
    if overlong.len() > 1 {
        warning += &format!(". In all, {} names and texts are too long", overlong.len());
    }
    Some(warning)
}
