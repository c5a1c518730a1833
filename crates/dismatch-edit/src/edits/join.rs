//! Clears up after the other steps: no operand stands twice, and statements that now say the same become one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dismatch_el::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Step};
use super::tidy::replace;
use crate::expectation::FileChanges;
use crate::fact::{Fact, Kind, LINE_COMMENT, marks_as_inferred};
use crate::job::{JobId, Objections};
use crate::outline::{Node, Remark, Statement};
use crate::syntax::dialect::Unfit;
use crate::vocabulary::{LABEL, SYNONYM_TYPE};

/// Of operands that are the same, keeps the one with the longest text, which has any annotations that they have.
fn drop_repeats(step: &mut Step<'_>, operands: &[Node]) -> Result<(), Unfit> {
    let mut longest_first = Vec::from_iter(operands);
    longest_first.sort_by_key(|operand| Reverse(operand.span.len()));
    let mut seen = FxHashSet::default();
    for operand in longest_first {
        match operand.item {
            Some(item) if !seen.insert(&operand.meaning) => step.removed_items.push(item),
            _ => with_stack(|| drop_repeats_inside(step, operand))?,
        }
    }
    Ok(())
}

fn drop_repeats_inside(step: &mut Step<'_>, node: &Node) -> Result<(), Unfit> {
    let is_one_operand = node.parts.iter().all(|part| part.item.is_some() && part.meaning == node.meaning);
    if node.parts.len() > 1 && is_one_operand {
        replace(step, node, &node.meaning)
    } else {
        drop_repeats(step, &node.parts)
    }
}

fn drop_repeated_operands(step: &mut Step<'_>, statement: &Statement) -> Result<(), Unfit> {
    if statement.kind == Kind::Equivalent {
        drop_repeats(step, &statement.sides)?;
        return statement
            .reifications
            .iter()
            .try_for_each(|reification| drop_repeats_inside(step, &reification.value));
    }
    statement.nodes().try_for_each(|node| drop_repeats_inside(step, node))
}

/// Whether a statement can have only one annotation of this kind, so that it is no mere source.
fn is_singular(remark: &Remark) -> bool {
    [SYNONYM_TYPE, LABEL, LINE_COMMENT].contains(&remark.meaning.tag())
}

fn is_inferred(statement: &Statement) -> bool {
    statement.remarks.iter().any(|remark| marks_as_inferred(&remark.meaning))
}

fn has(statement: &Statement, remark: &Remark) -> bool {
    statement.remarks.iter().any(|own| own.meaning == remark.meaning)
}

/// The annotations that `keeper` needs in order to stand for `other`, if it can.
fn needed<'s>(keeper: &Statement, other: &'s Statement) -> Option<Vec<&'s Remark>> {
    // What a curator asserted must not look inferred, or a build that renews the inferred axioms would remove it.
    let is_outdated = |remark: &Remark| marks_as_inferred(&remark.meaning) && !is_inferred(keeper);
    let new: Vec<_> =
        other.remarks.iter().filter(|remark| !has(keeper, remark) && !is_outdated(remark)).collect();
    let has_room =
        new.is_empty() || !keeper.remarks.is_empty() && !new.iter().any(|remark| is_singular(remark));
    (has_room && other.enclosed.is_none()).then_some(new)
}

/// Makes as few statements as possible of some that say the same, with all their annotations.
fn join<'s>(step: &mut Step<'s>, mut statements: Vec<&'s Statement>) {
    statements.sort_by_key(|statement| {
        let singular = statement.remarks.iter().filter(|remark| is_singular(remark)).count();
        (
            statement.items.is_empty(),
            is_inferred(statement),
            Reverse(singular),
            statement.remarks.is_empty(),
            statement.enclosed.is_none(),
        )
    });
    while !statements.is_empty() {
        let keeper = statements.remove(0);
        let mut remarks = Vec::new();
        statements.retain(|other| {
            let Some(new) = needed(keeper, other) else { return true };
            remarks.extend(new);
            step.remove(other);
            false
        });
        remarks.sort_by_key(|remark| &remark.meaning);
        remarks.dedup_by_key(|remark| &remark.meaning);
        if !remarks.is_empty() {
            step.splices.extend(step.page.dialect.annotate(step.page, keeper, &remarks));
        }
    }
}

pub(super) fn edit(draft: &mut Draft<'_>, changes: &FileChanges<'_>) -> Result<(), Objections> {
    if changes.arrivals.is_empty() && changes.trivial.is_empty() {
        return Ok(());
    }
    let arrivals: FxHashMap<&Fact, JobId> =
        changes.arrivals.iter().map(|(job, record)| (&record.fact, *job)).collect();
    draft.step(|step| {
        for statement in step.page.outline.statements.iter().filter(|statement| statement.kind.is_logical()) {
            let fact = statement.fact();
            if changes.trivial.contains(&fact) {
                step.remove(statement);
            } else if let Some(&job) = arrivals.get(&fact)
                && let Err(reason) = drop_repeated_operands(step, statement)
            {
                step.fail(job, reason);
            }
        }
    })?;
    draft.step(|step| {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for statement in &step.page.outline.statements {
            let fact = statement.fact();
            if arrivals.contains_key(&fact) {
                // Two classes may each say that they are disjoint with, or equivalent to, the other.
                let is_symmetric = matches!(fact.kind, Kind::Disjoint | Kind::Equivalent);
                groups
                    .entry((fact, statement.holder().filter(|_| is_symmetric)))
                    .or_default()
                    .push(statement);
            }
        }
        groups.into_values().for_each(|statements| join(step, statements));
    })
}
