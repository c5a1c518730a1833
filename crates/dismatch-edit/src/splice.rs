//! Replacing bytes of a text, and taking items out of lists so that what is left looks untouched.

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

    fn remove(span: Span) -> Self {
        Self { span, text: String::new() }
    }
}

/// New text gets the line ends that the line around it has. A splice inside an earlier one is void.
pub(crate) fn spliced(text: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| {
        (splice.span.start, !splice.span.is_empty(), std::cmp::Reverse(splice.span.end))
    });
    splices.dedup();
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for Splice { span, text: new } in splices {
        if span.start >= done {
            result.push_str(&text[done..span.start]);
            let line_end = text[span.start..].find('\n').map(|at| span.start + at).or(text.rfind('\n'));
            let is_crlf = line_end.is_some_and(|at| text[..at].ends_with('\r'));
            result.push_str(&if is_crlf { new.replace("\r\n", "\n").replace('\n', "\r\n") } else { new });
            done = span.end;
        } else if new.is_empty() {
            done = done.max(span.end);
        }
    }
    result + &text[done..]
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

/// The whole lines of a span that has them to itself, or else the span with the blanks before it.
fn with_blanks(text: &str, span: Span) -> Span {
    let rest = text[span.end..].trim_start_matches([' ', '\t', '\r']);
    match starts_line(text, span.start) {
        true if rest.is_empty() || rest.starts_with('\n') => {
            line_start(text, span.start)..(text.len() - rest.len() + 1).min(text.len())
        }
        true => span.start..text.len() - text[span.end..].trim_start_matches([' ', '\t']).len(),
        false => text[..span.start].trim_end_matches([' ', '\t']).len()..span.end,
    }
}

pub(crate) fn removals(
    text: &str,
    outline: &Outline,
    items: impl IntoIterator<Item = ItemId>,
) -> Vec<Splice> {
    let (mut removed, mut todo) = (FxHashSet::default(), Vec::from_iter(items));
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
            let neighbours = match last_kept.is_some_and(|kept| kept > at) {
                true => Some((item, items[at + 1].0)),
                false => previous.map(|previous| (previous, item)),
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
