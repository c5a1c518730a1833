//! The statements of a table, as far as an edit of another file has to know them.

use dismatch_el::ClassId;
use dismatch_owl::{NameKind, Ontology};

use super::{Inventory, Record};
use crate::expression::{Expression, Literal};
use crate::fact::Fact;
use crate::vocabulary::{CROSS_REFERENCE, DEFINITION, EXACT_SYNONYM, LABEL, RELATED_SYNONYM};

/// What a table says of some classes, so that a merge does not give them a name or a definition twice.
pub(crate) fn of_table(ontology: &Ontology, file: u32, classes: &[ClassId]) -> Inventory {
    let mut records = Vec::new();
    for &class in classes {
        let entity = ontology.class(class);
        let mut add = |property, text, language| {
            let value = Expression::Literal(Literal::new(text, language, None));
            records.push(Record::plain(Fact::note(&entity.iri, property, value)));
        };
        for name in entity.names.iter().filter(|name| name.origin.file == file) {
            let property = match name.kind {
                NameKind::Label => LABEL,
                NameKind::ExactSynonym => EXACT_SYNONYM,
                _ => RELATED_SYNONYM,
            };
            add(property, &name.text, name.language.as_deref());
        }
        if entity.origin.is_some_and(|origin| origin.file == file) {
            entity.text_definition.iter().for_each(|text| add(DEFINITION, text, None));
            entity.cross_references.iter().for_each(|text| add(CROSS_REFERENCE, text, None));
        }
    }
    Inventory { records, unparsed: 0 }
}
