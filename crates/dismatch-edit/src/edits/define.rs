//! Adds logical definitions.

use std::collections::BTreeSet;

use super::draft::Draft;
use crate::expression::Expression;
use crate::intent::Intent;
use crate::job::Objections;
use crate::outline::Entity;
use crate::sources::{FileId, home_of};
use crate::syntax::dialect::Addition;

/// The classes and properties that some expressions name.
fn entities(mut expressions: Vec<&Expression>) -> BTreeSet<(Entity, &str)> {
    let mut entities = BTreeSet::new();
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::Name(iri) => _ = entities.insert((Entity::Class, &**iri)),
            Expression::Some(role, _) => _ = entities.insert((Entity::ObjectProperty, &**role)),
            _ => {}
        }
        expressions.extend(expression.parts());
    }
    entities
}

pub(super) fn edit(draft: &mut Draft<'_>, intent: &Intent<'_>, file: FileId) -> Result<(), Objections> {
    let mut definitions: Vec<_> =
        intent.definitions.iter().filter(|new| home_of(intent.ontology, new.class) == file).collect();
    if definitions.is_empty() {
        return Ok(());
    }
    definitions.sort_by_key(|new| intent.iri(new.class));
    let classes = definitions.iter().map(|new| intent.iri(new.class)).collect();
    draft.step(|step| {
        step.declare(entities(definitions.iter().map(|new| &new.expression).collect()), &classes)
    })?;
    draft.step(|step| {
        for new in definitions {
            let addition = Addition::Definition(&new.expression);
            step.take(new.job, step.page.dialect.add(step.page, intent.iri(new.class), &[addition]));
        }
    })
}
