//! Replacing bytes of a text, and taking items out of lists so that what is left looks untouched.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::outline::{Item, ItemId, Outline, Span};

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Splice {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Splice {
    pub(crate) fn insert(at: usize, text: String) -> Self {
        Self { span: at..at, text }
    }

    pub(crate) fn replace(span: &Span, text: String) -> Self {
        Self { span: span.clone(), text }
    }

    pub(crate) fn remove(span: Span) -> Self {
        Self { span, text: String::new() }
    }
}

/// New text gets the line ends that the line around it has. A splice inside an earlier one is void.
/// What is inserted at one place keeps its order.
pub(crate) fn spliced(text: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| (splice.span.start, !splice.span.is_empty(), Reverse(splice.span.end)));
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for Splice { span, text: new } in splices {
        if span.start >= done {
            result.push_str(&text[done..span.start]);
            if new.contains('\n') && ends_in_crlf(text, span.start) {
                result.push_str(&new.replace("\r\n", "\n").replace('\n', "\r\n"));
            } else {
                result.push_str(&new);
            }
            done = span.end;
        } else if new.is_empty() {
            done = done.max(span.end);
        }
    }
    result + &text[done..]
}

fn ends_in_crlf(text: &str, at: usize) -> bool {
    let line_break = text[at..].find('\n').map(|length| at + length).or_else(|| text.rfind('\n'));
    line_break.is_some_and(|at| text[..at].ends_with('\r'))
}

/// A part of a text, with splices that lie inside that part.
pub(crate) fn copied(text: &str, part: &Span, mut splices: Vec<Splice>) -> String {
    for splice in &mut splices {
        splice.span = splice.span.start - part.start..splice.span.end - part.start;
    }
    spliced(&text[part.clone()], splices)
}

pub(crate) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |newline| newline + 1)
}

/// Before the line break.
pub(crate) fn line_end(text: &str, at: usize) -> usize {
    text[at..].find(['\r', '\n']).map_or(text.len(), |length| at + length)
}

pub(crate) fn starts_line(text: &str, at: usize) -> bool {
    text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
}

/// The blanks that put text below this place.
pub(crate) fn below(text: &str, at: usize) -> String {
    text[line_start(text, at)..at].chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
}

/// The blanks that start the line of this place.
pub(crate) fn indent(text: &str, at: usize) -> &str {
    let line = &text[line_start(text, at)..at];
    &line[..line.len() - line.trim_start().len()]
}

/// The white space that stands before this place.
pub(crate) fn blanks_before(text: &str, at: usize) -> &str {
    &text[text[..at].trim_end().len()..at]
}

/// Where the next line starts, if nothing but blanks comes before it.
fn next_line(text: &str, at: usize) -> Option<usize> {
    let rest = text[at..].trim_start_matches([' ', '\t', '\r']);
    let is_over = rest.is_empty() || rest.starts_with('\n');
    is_over.then(|| (text.len() - rest.len() + 1).min(text.len()))
}

/// The whole lines of a span that has them to itself, or else the span with the blanks beside it.
/// A paragraph takes the empty line after it along.
pub(crate) fn with_blanks(text: &str, span: Span) -> Span {
    if !starts_line(text, span.start) {
        return text[..span.start].trim_end_matches([' ', '\t']).len()..span.end;
    }
    let Some(end) = next_line(text, span.end) else {
        return span.start..text.len() - text[span.end..].trim_start_matches([' ', '\t']).len();
    };
    let follows_empty_line = blanks_before(text, span.start).matches('\n').count() > 1;
    let after_empty_line = next_line(text, end).filter(|_| follows_empty_line);
    line_start(text, span.start)..after_empty_line.unwrap_or(end)
}

pub(crate) fn removals(
    text: &str,
    outline: &Outline,
    items: impl IntoIterator<Item = ItemId>,
) -> Vec<Splice> {
    let mut removed = FxHashSet::default();
    let mut todo = Vec::from_iter(items);
    let list_of = |item: ItemId| &outline.lists[outline.items[item.index()].list.index()];
    while let Some(item) = todo.pop() {
        if removed.insert(item) && list_of(item).items.iter().all(|other| removed.contains(other)) {
            todo.extend(list_of(item).owner);
        }
    }
    let lists: FxHashSet<_> = removed.iter().map(|item| outline.items[item.index()].list).collect();
    let mut splices = Vec::new();
    for list in lists
        .into_iter()
        .map(|list| &outline.lists[list.index()])
        .filter(|list| list.owner.is_none_or(|owner| !removed.contains(&owner)))
    {
        let items: Vec<_> =
            list.items.iter().map(|id| (&outline.items[id.index()], removed.contains(id))).collect();
        let last_kept = items.iter().rposition(|item| !item.1);
        for (at, &(item, _)) in items.iter().enumerate().filter(|entry| entry.1.1) {
            let previous = at.checked_sub(1).map(|at| items[at].0);
            let neighbours = if last_kept.is_some_and(|kept| kept > at) {
                Some((item, items[at + 1].0))
            } else {
                previous.map(|previous| (previous, item))
            };
            splices.extend(removal(text, item, neighbours).into_iter().map(Splice::remove));
        }
    }
    splices
}

/// `neighbours` are the item and the one on the side whose separator goes with it.
fn removal(text: &str, item: &Item, neighbours: Option<(&Item, &Item)>) -> Vec<Span> {
    let Some((first, second, separator)) =
        neighbours.and_then(|(first, second)| Some((first, second, first.separator.clone()?)))
    else {
        return vec![with_blanks(text, item.span.clone())];
    };
    let has_comment = [first.span.end..separator.start, separator.end..second.span.start]
        .into_iter()
        .any(|gap| !text[gap].trim().is_empty());
    match std::ptr::eq(first, item) {
        _ if has_comment => vec![item.span.clone(), separator],
        true => vec![Span { start: first.span.start, end: second.span.start }],
        false => vec![Span { start: first.span.end, end: second.span.end }],
    }
}
