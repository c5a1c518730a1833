//! A file's text while it is edited. Each step scans it, and splices it once.

use std::borrow::Cow;
use std::collections::BTreeSet;

use dismatch_el::Stop;
use dismatch_owl::Ontology;
use dismatch_reasoner::Exhausted;

use crate::focus::Focus;
use crate::job::{JobId, Objection, Objections, unless};
use crate::outline::{Entity, ItemId, Statement};
use crate::sources::Editable;
use crate::splice::{Splice, removals, spliced};
use crate::syntax::dialect::{Dialect, Page, Unfit};
use crate::vocabulary::is_built_in;

pub(super) struct Draft<'d> {
    pub(super) text: Cow<'d, str>,
    name: &'d str,
    dialect: &'static dyn Dialect,
    ontology: &'d Ontology,
    focus: &'d Focus,
    stop: &'d Stop,
}

/// The changes of one step.
pub(super) struct Step<'s> {
    pub(super) page: &'s Page<'s>,
    pub(super) splices: Vec<Splice>,
    pub(super) removed_items: Vec<ItemId>,
    removed_statements: Vec<&'s Statement>,
    failures: Vec<(JobId, Unfit)>,
}

impl<'d> Draft<'d> {
    pub(super) fn new(
        name: &'d str,
        file: &'d Editable,
        ontology: &'d Ontology,
        focus: &'d Focus,
        stop: &'d Stop,
    ) -> Self {
        Self { text: file.text.as_str().into(), name, dialect: file.dialect, ontology, focus, stop }
    }

    pub(super) fn step(&mut self, edit: impl FnOnce(&mut Step<'_>)) -> Result<(), Objections> {
        if self.stop.is_due() {
            return Err(Objection::out_of_budget(Exhausted::Stopped));
        }
        let in_file = |reason: Unfit| format!("in {}, {reason}", self.name);
        let outline =
            self.dialect.scan(&self.text, self.focus).map_err(|reason| Objection::to_all(in_file(reason)))?;
        let page = Page { text: &self.text, outline, ontology: self.ontology, dialect: self.dialect };
        let mut step = Step {
            page: &page,
            splices: Vec::new(),
            removed_items: Vec::new(),
            removed_statements: Vec::new(),
            failures: Vec::new(),
        };
        edit(&mut step);
        let Step { mut splices, mut removed_items, removed_statements, failures, .. } = step;
        unless(failures.into_iter().map(|(job, reason)| Objection::to(job, in_file(reason))).collect())?;
        removed_items.extend(page.outline.items_of(&removed_statements));
        splices.extend(removals(page.text, &page.outline, removed_items));
        if !splices.is_empty() {
            self.text = spliced(page.text, splices).into();
        }
        Ok(())
    }
}

impl<'s> Step<'s> {
    pub(super) fn fail(&mut self, job: JobId, reason: impl Into<Unfit>) {
        self.failures.push((job, reason.into()));
    }

    /// Takes the splices for a job, or the reason why there are none.
    pub(super) fn take(&mut self, job: JobId, result: Result<Vec<Splice>, Unfit>) {
        match result {
            Ok(splices) => self.splices.extend(splices),
            Err(reason) => self.fail(job, reason),
        }
    }

    pub(super) fn remove(&mut self, statement: &'s Statement) {
        self.removed_statements.push(statement);
    }

    /// Declares those of the entities that the file does not mention, and gives a frame to each class that needs one.
    pub(super) fn declare<'i>(
        &mut self,
        mut entities: BTreeSet<(Entity, &'i str)>,
        needing_frames: &BTreeSet<&'i str>,
    ) {
        let page = self.page;
        entities.extend(needing_frames.iter().map(|&class| (Entity::Class, class)));
        let declared: BTreeSet<_> =
            page.outline.declarations.iter().map(|known| (known.entity, &*known.iri)).collect();
        for (entity, iri) in entities {
            let is_missing = if needing_frames.contains(iri) {
                !page.outline.frames.contains_key(iri)
            } else {
                page.outline.mentions(iri).is_empty() && !is_built_in(iri)
            };
            if is_missing && !declared.contains(&(entity, iri)) {
                self.splices.extend(page.dialect.declare(page, iri, entity));
            }
        }
    }
}
