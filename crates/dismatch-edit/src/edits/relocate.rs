//! Rewires the uses of each loser, moves its statements to the survivor, and changes names.
//!
//! What moves is first copied to its new place, and removed from the old one in a step of its own.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::draft::{Draft, Step};
use crate::expectation::FileChanges;
use crate::expectation::note_edit::{Here, NoteEdit, is_label};
use crate::fact::Kind;
use crate::intent::Intent;
use crate::job::{JobId, Objections};
use crate::outline::{Entity, Span, Statement};
use crate::splice::Splice;
use crate::syntax::dialect::Addition;
use crate::vocabulary::OBSOLETE;

struct Relocation<'r> {
    intent: &'r Intent<'r>,
    changes: &'r FileChanges<'r>,
    /// The classes with an annotation that changes.
    edited_subjects: FxHashSet<&'r str>,
}

/// The places in a statement where a loser's name stays as it is.
fn kept_names(intent: &Intent<'_>, statement: &Statement) -> Vec<Span> {
    let Some(holder) = &statement.holder else { return Vec::new() };
    let mut kept = vec![holder.span.clone()];
    kept.extend(statement.reifications.iter().map(|reification| reification.subject.clone()));
    let is_link = |value| intent.links_merged_classes(&holder.iri, value);
    if matches!(statement.kind, Kind::Note(_)) && statement.value().is_some_and(is_link) {
        kept.extend(statement.nodes().skip(1).map(|value| value.span.clone()));
    }
    kept
}

impl Relocation<'_> {
    fn note_edit(&self, statement: &Statement) -> Option<&NoteEdit> {
        statement.holder().filter(|holder| self.edited_subjects.contains(holder))?;
        self.changes.note_edits.get(&statement.fact())
    }

    /// The job that moves a logical statement, with the class to which it does.
    fn axiom_move(&self, statement: &Statement) -> Option<(JobId, &str)> {
        let merge = self.intent.merge_of(statement.holder()?).filter(|_| statement.kind.is_logical())?;
        Some((merge.job, self.intent.iri(self.intent.survivor(merge.loser))))
    }

    fn rewire(&self, step: &mut Step<'_>) {
        let page = step.page;
        let is_merged = |iri: &str| self.intent.merge_of(iri).is_some();
        let involves_loser = |statement: &&Statement| {
            statement.holder().is_some_and(is_merged)
                || statement.value().and_then(|value| value.name()).is_some_and(is_merged)
        };
        let statements = page.outline.statements.iter().filter(involves_loser);
        let mut kept: Vec<_> = statements.flat_map(|statement| kept_names(self.intent, statement)).collect();
        kept.sort_by_key(|span| span.start);
        let is_kept = |name: &Span| {
            let candidates = &kept[..kept.partition_point(|span| span.start <= name.start)];
            candidates.last().is_some_and(|span| span.contains(&name.start))
        };
        let mut entities = BTreeSet::new();
        for merge in &self.intent.merges {
            let loser = self.intent.iri(merge.loser);
            let survivor = self.intent.survivor_iri(loser);
            for name in page.outline.mentions(loser).iter().filter(|name| !is_kept(name)) {
                step.splices.extend(page.dialect.rename(page, name, loser, survivor));
                entities.insert((Entity::Class, survivor));
            }
        }
        let moves = page.outline.statements.iter().filter_map(|statement| self.axiom_move(statement));
        let mut receivers: BTreeSet<_> = moves.map(|(_, survivor)| survivor).collect();
        for copy in self.changes.note_edits.values().filter_map(|edit| edit.copy.as_ref()) {
            receivers.insert(&copy.subject);
            entities.insert((Entity::AnnotationProperty, &copy.property));
        }
        for obsoletion in &self.changes.obsoletions {
            entities.extend([
                (Entity::Class, obsoletion.survivor),
                (Entity::AnnotationProperty, obsoletion.replaced_by),
            ]);
        }
        step.declare(entities, &receivers);
        // Once no axiom uses a loser, only its declaration says that it is a class.
        let declared = page.outline.declarations.iter().filter(|known| known.entity == Entity::Class);
        let declared: FxHashSet<_> = declared.map(|known| &*known.iri).collect();
        for obsoletion in
            self.changes.obsoletions.iter().filter(|obsoletion| !declared.contains(obsoletion.loser))
        {
            step.splices.extend(page.dialect.declare(page, obsoletion.loser, Entity::Class));
        }
    }

    fn reword(&self, step: &mut Step<'_>, statement: &Statement, edit: &NoteEdit) {
        let page = step.page;
        let Some(old) = statement.value().and_then(|value| value.literal()) else { return };
        let new = match &edit.here {
            Here::Stays | Here::Goes => return,
            Here::MarkedObsolete => {
                step.splices
                    .extend(statement.texts().map(|text| Splice::insert(text.start, OBSOLETE.into())));
                format!("{OBSOLETE}{}", old.text)
            }
            Here::Reworded(new) => {
                step.splices
                    .extend(statement.texts().map(|text| Splice::replace(text, page.dialect.escaped(new))));
                new.clone()
            }
        };
        if let (Kind::Note(property), Some(holder)) = (&statement.kind, statement.holder())
            && is_label(page.ontology, property)
        {
            step.splices.extend(page.dialect.recaption(page, holder, &old.text, &new));
        }
    }

    fn copy(&self, step: &mut Step<'_>) {
        let page = step.page;
        let mut additions = BTreeMap::<&str, (JobId, Vec<Addition<'_>>)>::new();
        let mut add =
            |subject, job, addition| additions.entry(subject).or_insert((job, Vec::new())).1.push(addition);
        for statement in &page.outline.statements {
            if let Some((job, survivor)) = self.axiom_move(statement) {
                add(survivor, job, Addition::Copy(statement));
            }
            let Some(edit) = self.note_edit(statement) else { continue };
            self.reword(step, statement, edit);
            match &edit.copy {
                Some(copy) if statement.kind == Kind::Note(copy.property.clone()) => {
                    add(&copy.subject, edit.job, Addition::Copy(statement));
                }
                Some(copy) => add(&copy.subject, edit.job, Addition::CopyAs(statement, &copy.property)),
                None => {}
            }
        }
        for obsoletion in &self.changes.obsoletions {
            let link = Addition::Link { property: obsoletion.replaced_by, target: obsoletion.survivor };
            add(obsoletion.loser, obsoletion.job, Addition::Deprecation);
            add(obsoletion.loser, obsoletion.job, link);
        }
        // A new frame may start just where another grows, and must then come after what that gets.
        let mut additions = Vec::from_iter(additions);
        additions.sort_by_key(|(subject, _)| !page.outline.frames.contains_key(*subject));
        for (subject, (job, additions)) in additions {
            step.take(job, page.dialect.add(page, subject, &additions));
        }
    }

    fn remove_originals(&self, step: &mut Step<'_>) {
        for statement in &step.page.outline.statements {
            let goes = self.note_edit(statement).is_some_and(|edit| edit.here == Here::Goes);
            if goes || self.axiom_move(statement).is_some() {
                step.remove(statement);
            }
        }
    }
}

pub(super) fn edit(
    draft: &mut Draft<'_>,
    intent: &Intent<'_>,
    changes: &FileChanges<'_>,
) -> Result<(), Objections> {
    if intent.merges.is_empty() && changes.note_edits.is_empty() {
        return Ok(());
    }
    let edited_subjects =
        changes.note_edits.keys().filter_map(|fact| Some(fact.as_note()?.subject)).collect();
    let relocation = Relocation { intent, changes, edited_subjects };
    draft.step(|step| relocation.rewire(step))?;
    draft.step(|step| relocation.copy(step))?;
    draft.step(|step| relocation.remove_originals(step))
}
