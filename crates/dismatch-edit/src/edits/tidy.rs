//! Removes axioms and parts of them, and puts names in the place of expressions.

use std::collections::BTreeSet;
use std::mem::discriminant;

use dismatch_el::with_stack;
use rustc_hash::FxHashMap;

use super::draft::{Draft, Step};
use crate::expression::Expression;
use crate::intent::{Changes, Fate, FatedAxiom, Intent};
use crate::job::Objections;
use crate::outline::{Entity, Node, Statement};
use crate::sources::{FileId, files_of};
use crate::syntax::dialect::Unfit;
use crate::wording::Wording;

/// Writes another expression in the place of a node.
pub(super) fn replace(step: &mut Step<'_>, node: &Node, new: &Expression) -> Result<(), Unfit> {
    if node.is_shared {
        return Err("the expression is a blank node with triples of its own".into());
    }
    step.splices.push(step.page.dialect.replace(step.page, node, new)?);
    Ok(())
}

/// Goes down to the smallest parts that differ.
fn change(step: &mut Step<'_>, node: &Node, changes: &Changes) -> Result<(), Unfit> {
    let new = changes.applied(&node.meaning);
    let keeps_its_form = match (&node.meaning, &new) {
        (Expression::And(_), Expression::And(_)) => {
            let is_flat = node.parts.iter().all(|part| !matches!(part.meaning, Expression::And(_)));
            is_flat || !changes.conjuncts.iter().any(|entry| entry.0 == node.meaning)
        }
        (old, new) => discriminant(old) == discriminant(new),
    };
    if !keeps_its_form {
        return replace(step, node, &new);
    }
    for part in &node.parts {
        if changes.drops(&node.meaning, &part.meaning) {
            step.removed_items.extend(part.item);
        } else {
            with_stack(|| change(step, part, changes))?;
        }
    }
    Ok(())
}

fn meet<'s>(
    step: &mut Step<'s>,
    statements: &[&'s Statement],
    fate: &Fate,
    file: FileId,
) -> Result<(), Unfit> {
    match fate {
        Fate::Removed(_) => {
            if let Some(iri) = statements.iter().find_map(|statement| statement.enclosed.as_ref()) {
                let name = Wording(step.page.ontology).name(iri);
                return Err(format!(
                    "{name} is described inside the axiom, and that description would go with it"
                ));
            }
            statements.iter().for_each(|statement| step.remove(statement));
        }
        // The repeats are joined in the last step, like those that a merge brings.
        Fate::StatedOnce(home) if *home == file && statements.len() < 2 => {
            return Err("it is one triple with several sets of annotations".into());
        }
        Fate::StatedOnce(_) => {}
        Fate::Changed(changes) => {
            for node in statements.iter().flat_map(|statement| statement.nodes()) {
                change(step, node, changes)?;
            }
        }
    }
    Ok(())
}

pub(super) fn edit(draft: &mut Draft<'_>, intent: &Intent<'_>, file: FileId) -> Result<(), Objections> {
    let is_stated_here = |axiom| files_of(intent.ontology, axiom).contains(&file);
    let fates: Vec<&FatedAxiom> =
        intent.fates.iter().filter(|entry| is_stated_here(*entry.0)).map(|entry| entry.1).collect();
    if fates.is_empty() {
        return Ok(());
    }
    draft.step(|step| {
        let mut stated = FxHashMap::<_, Vec<_>>::default();
        for statement in step.page.outline.statements.iter().filter(|statement| statement.kind.is_logical()) {
            stated.entry(statement.fact()).or_default().push(statement);
        }
        let mut new_names = BTreeSet::new();
        for FatedAxiom { job, fact, fate } in fates {
            let statements =
                stated.get(fact).ok_or("the axiom is not written in a form that can be edited".into());
            if let Err(reason) = statements.and_then(|statements| meet(step, statements, fate, file)) {
                step.fail(*job, reason);
            }
            if let Fate::Changed(changes) = fate {
                new_names
                    .extend(changes.names.iter().filter_map(|(_, name)| Some((Entity::Class, name.name()?))));
            }
        }
        step.declare(new_names, &BTreeSet::new());
    })
}
