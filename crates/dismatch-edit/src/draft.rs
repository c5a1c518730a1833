//! A file's text while it is edited. Each step scans it, and splices it once.

use std::collections::BTreeSet;

use dismatch_el::{AxiomId, ClassId};
use dismatch_owl::Ontology;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expression::{Changes, Expression, Fact, Kind, OWL};
use crate::outline::{ItemId, Node, Statement};
use crate::splice::{Splice, removals, spliced};
use crate::syntax::dialect::{Addition, Dialect, Entity, Page, Unfit};

pub(crate) struct Draft<'o> {
    pub(crate) text: String,
    pub(crate) dialect: &'static dyn Dialect,
    pub(crate) ontology: &'o Ontology,
    /// The edits that could not be made. If there are any, the text is of no use.
    pub(crate) failures: Vec<(Target, Unfit)>,
}

/// What an edit is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Axiom(AxiomId),
    Definition(ClassId),
    Loser(ClassId),
}

/// Takes the result of one edit among the many of a step.
pub(crate) type Collect<'c> = &'c mut dyn FnMut(Target, Result<Vec<Splice>, Unfit>);

/// What becomes of the statements of one axiom.
#[derive(Clone)]
pub(crate) enum Fate {
    Removed,
    /// One of them stays.
    StatedOnce,
    Changed(Changes),
}

const NOT_FOUND: &str = "the axiom is not written there in a form that can be edited";

impl Draft<'_> {
    /// `edit` returns the splices that cannot fail, and hands over those that can.
    pub(crate) fn step(
        &mut self,
        edit: impl FnOnce(&dyn Dialect, &Page<'_>, Collect<'_>) -> Vec<Splice>,
    ) -> Result<(), Unfit> {
        let (page, mut splices) = (
            Page { text: &self.text, outline: self.dialect.scan(&self.text)?, ontology: self.ontology },
            Vec::new(),
        );
        let sure = edit(self.dialect, &page, &mut |target, result| match result {
            Ok(more) => splices.extend(more),
            Err(reason) => self.failures.push((target, reason)),
        });
        splices.extend(sure);
        self.text = spliced(&self.text, splices);
        Ok(())
    }

    /// Declares those of these entities that the file does not mention, and gives those classes a frame that need one.
    pub(crate) fn declare(
        &mut self,
        entities: BTreeSet<(Entity, &str)>,
        framed: &[&str],
    ) -> Result<(), Unfit> {
        self.step(|dialect, page, _| {
            let is_missing = |iri: &str| match framed.contains(&iri) {
                true => !page.outline.frames.contains_key(iri),
                false => !page.outline.names.contains_key(iri) && !iri.starts_with(OWL),
            };
            let missing = entities.into_iter().filter(|entity| is_missing(entity.1));
            missing.filter_map(|(entity, iri)| dialect.declare(page, iri, entity)).collect()
        })
    }

    pub(crate) fn tidy(&mut self, fates: &[(&AxiomId, &(Fact, Fate))]) -> Result<(), Unfit> {
        let names =
            fates.iter().flat_map(
                |(_, (_, fate))| if let Fate::Changed(changes) = fate { &changes.names[..] } else { &[] },
            );
        let names: BTreeSet<_> = names.filter_map(|(_, name)| Some((Entity::Class, name.name()?))).collect();
        if !names.is_empty() {
            self.declare(names, &[])?;
        }
        self.step(|dialect, page, collect| {
            let (mut stated, mut edit) = (
                FxHashMap::<_, Vec<_>>::default(),
                Edit { dialect, page, splices: Vec::new(), items: Vec::new() },
            );
            let logical = page
                .outline
                .statements
                .iter()
                .filter(|statement| !matches!(statement.kind, Kind::Note(_) | Kind::Declaration));
            logical.for_each(|statement| stated.entry(statement.fact()).or_default().push(statement));
            for &(&axiom, (fact, fate)) in fates {
                let statements =
                    stated.get(&fact.map(Expression::blurred)).ok_or_else(|| NOT_FOUND.to_owned());
                let result = statements.and_then(|statements| edit.meet(statements, fate));
                collect(Target::Axiom(axiom), result.map(|()| std::mem::take(&mut edit.splices)));
            }
            removals(page.text, &page.outline, edit.items)
        })
    }

    pub(crate) fn define(&mut self, definitions: &[&(ClassId, Expression)]) -> Result<(), Unfit> {
        let (mut entities, mut todo) =
            (BTreeSet::new(), definitions.iter().map(|definition| &definition.1).collect::<Vec<_>>());
        while let Some(expression) = todo.pop() {
            match expression {
                Expression::Name(iri) => _ = entities.insert((Entity::Class, &**iri)),
                Expression::Some(role, _) => _ = entities.insert((Entity::ObjectProperty, &**role)),
                _ => {}
            }
            todo.extend(expression.parts());
        }
        let classes: Vec<_> =
            definitions.iter().map(|definition| &*self.ontology.class(definition.0).iri).collect();
        entities.extend(classes.iter().map(|&class| (Entity::Class, class)));
        self.declare(entities, &classes)?;
        self.step(|dialect, page, collect| {
            for ((class, expression), iri) in definitions.iter().zip(classes) {
                collect(
                    Target::Definition(*class),
                    dialect.add(page, iri, &[Addition::Definition(expression)]),
                );
            }
            Vec::new()
        })
    }
}

struct Edit<'e> {
    dialect: &'e dyn Dialect,
    page: &'e Page<'e>,
    splices: Vec<Splice>,
    items: Vec<ItemId>,
}

impl Edit<'_> {
    fn meet(&mut self, statements: &[&Statement], fate: &Fate) -> Result<(), Unfit> {
        match fate {
            Fate::Removed => self.items.extend(statements.iter().flat_map(|statement| &statement.items)),
            Fate::StatedOnce => {
                let reified: FxHashSet<_> =
                    statements.iter().filter(|one| one.is_reification).flat_map(|one| &one.items).collect();
                let mut triples: Vec<_> = statements.iter().filter(|one| !one.is_reification).collect();
                triples.sort_by_key(|one| {
                    !one.is_annotated && !one.items.iter().any(|item| reified.contains(item))
                });
                let repeats = triples
                    .get(1..)
                    .filter(|repeats| !repeats.is_empty())
                    .ok_or("it is one triple with several sets of annotations")?;
                let kept = |item: &&ItemId| !reified.contains(item) && !triples[0].items.contains(item);
                self.items.extend(repeats.iter().flat_map(|statement| &statement.items).filter(kept));
            }
            Fate::Changed(changes) => {
                let changes = changes.blurred();
                statements
                    .iter()
                    .flat_map(|statement| &statement.sides)
                    .try_for_each(|side| self.change(side, &changes))?;
            }
        }
        Ok(())
    }

    /// Goes down to the smallest parts that differ.
    fn change(&mut self, node: &Node, changes: &Changes) -> Result<(), Unfit> {
        let new = changes.applied(&node.meaning);
        let is_dropped = |part: &Node| changes.drops(&node.meaning, &part.meaning);
        let is_flat = node.parts.iter().all(|part| !matches!(part.meaning, Expression::And(_)));
        let keeps_its_form = match (&node.meaning, &new) {
            (Expression::And(_), Expression::And(_)) => {
                is_flat || !changes.conjuncts.iter().any(|entry| entry.0 == node.meaning)
            }
            (old, new) => std::mem::discriminant(old) == std::mem::discriminant(new),
        };
        if keeps_its_form {
            self.items.extend(node.parts.iter().filter(|part| is_dropped(part)).filter_map(|part| part.item));
            return node
                .parts
                .iter()
                .filter(|part| !is_dropped(part))
                .try_for_each(|part| self.change(part, changes));
        }
        if node.is_shared {
            return Err("the expression is a blank node with triples of its own".into());
        }
        self.splices.push(self.dialect.replace(self.page, node, &new)?);
        Ok(())
    }
}
