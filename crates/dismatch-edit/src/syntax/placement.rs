//! Where the OWL API would write something new, so that the next save in Protégé does not move it.

use super::dialect::Page;
use crate::outline::{Declaration, Entity, Remark, Statement};
use crate::splice::{Splice, line_start, starts_line};

/// Where a new statement goes in a frame. A group is what stands under one tag, section or predicate.
pub(super) enum Place<'s> {
    /// After one of its own group.
    After(&'s Statement),
    /// Before the first of its own group.
    Before(&'s Statement),
    /// In a group of its own, which follows this statement or else opens the frame.
    NewGroup(Option<&'s Statement>),
}

/// `order` gives the group of a statement, and its place inside the group. `new` is the same for the new one.
pub(super) fn place<'s, Group: Ord, Key: Ord>(
    frame: &[&'s Statement],
    order: impl Fn(&Statement) -> (Group, Key),
    new: &(Group, Key),
) -> Place<'s> {
    let entries: Vec<_> = frame.iter().map(|&statement| (order(statement), statement)).collect();
    let mut group = entries.iter().filter(|((group, _), _)| *group == new.0);
    if let Some((_, before)) = group.clone().rfind(|(order, _)| order <= new) {
        return Place::After(before);
    }
    if let Some((_, first)) = group.next() {
        return Place::Before(first);
    }
    let earlier = entries.iter().filter(|((group, _), _)| *group < new.0);
    Place::NewGroup(earlier.max_by_key(|((group, _), _)| group).map(|entry| entry.1))
}

/// Where a new declaration goes among those of a file.
pub(super) enum Neighbour<'o> {
    Before(&'o Declaration),
    After(&'o Declaration),
    None,
}

/// `rank` gives the order of the kinds of entity.
pub(super) fn neighbour<'o, Rank: Ord>(
    page: &'o Page<'_>,
    iri: &str,
    entity: Entity,
    rank: impl Fn(Entity) -> Rank,
) -> Neighbour<'o> {
    let all = &page.outline.declarations;
    let mut alike = all.iter().filter(|known| known.entity == entity);
    if let Some(next) = alike.clone().find(|known| *known.iri > *iri) {
        return Neighbour::Before(next);
    }
    let previous = alike.next_back().or_else(|| all.iter().rfind(|known| rank(known.entity) < rank(entity)));
    match (previous, all.first()) {
        (Some(previous), _) => Neighbour::After(previous),
        (None, Some(first)) => Neighbour::Before(first),
        (None, None) => Neighbour::None,
    }
}

/// Where the comment starts that heads what is at this place, if it opens like this. Otherwise the place itself.
pub(super) fn with_heading(text: &str, at: usize, opening: &str) -> usize {
    let previous_end = text[..at].trim_end().len();
    let previous = text[line_start(text, previous_end)..previous_end].trim_start();
    if starts_line(text, at) && previous.starts_with(opening) { previous_end - previous.len() } else { at }
}

/// Puts a copy of `new` among a statement's annotations, of which there must be some, in the order of their meanings.
pub(super) fn among(page: &Page<'_>, known: &[&Remark], new: &Remark, separator: &str) -> Option<Splice> {
    let text = page.at(&new.span);
    match known.iter().find(|known| known.meaning > new.meaning) {
        Some(next) => Some(Splice::insert(next.span.start, format!("{text}{separator}"))),
        None => Some(Splice::insert(known.last()?.span.end, format!("{separator}{text}"))),
    }
}
