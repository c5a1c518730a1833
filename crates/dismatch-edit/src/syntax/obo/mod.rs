//! The OBO format: stanzas of `tag: value {qualifiers} ! comment` lines, with tags in a fixed order.

pub(crate) mod clause;
pub(crate) mod scan;
pub(crate) mod stanza;

use dismatch_owl::{OboIds, Source};

use self::clause::{Clause, Meaning, SCOPES, span_of};
use self::stanza::{Stanza, stanzas};
use super::dialect::{Addition, Dialect, Page, Unfit};
use super::placement::{Place, among, place};
use crate::expression::Expression;
use crate::focus::Focus;
use crate::outline::{Entity, Node, Outline, Remark, Span, Statement};
use crate::splice::{Splice, copied, line_end, line_start};
use crate::vocabulary::{CROSS_REFERENCE, REPLACED_BY};

pub(super) struct Obo;

/// In the order in which the OWL API writes them.
const TAGS: [&str; 23] = [
    "id",
    "is_anonymous",
    "name",
    "namespace",
    "alt_id",
    "def",
    "comment",
    "subset",
    "synonym",
    "xref",
    "builtin",
    "is_a",
    "intersection_of",
    "union_of",
    "equivalent_to",
    "disjoint_from",
    "relationship",
    "property_value",
    "is_obsolete",
    "replaced_by",
    "consider",
    "created_by",
    "creation_date",
];

fn id(page: &Page<'_>, iri: &str) -> String {
    let mut written = page.outline.mentions(iri).iter().map(|span| page.at(span));
    let by_convention = || page.ontology.split_iri(iri).map(|(prefix, _, local)| format!("{prefix}:{local}"));
    written.find(|&id| id != iri).map(String::from).or_else(by_convention).unwrap_or_else(|| iri.into())
}

/// The value of a line of a definition, with the comment that other lines have too.
fn value(page: &Page<'_>, expression: &Expression) -> Result<String, Unfit> {
    let (ids, class) = match (expression, expression.parts().first().and_then(Expression::name)) {
        (Expression::Name(iri), _) => (id(page, iri), &**iri),
        (Expression::Some(role, _), Some(iri)) => (format!("{} {}", id(page, role), id(page, iri)), iri),
        _ => return Err("the OBO format has no way to write a nested expression".into()),
    };
    match page.caption(class).filter(|_| page.text.contains(" ! ")) {
        Some(label) => Ok(format!("{ids} ! {label}")),
        None => Ok(ids),
    }
}

fn definition(page: &Page<'_>, expression: &Expression) -> Result<String, Unfit> {
    let tag = match expression {
        Expression::Name(_) => "equivalent_to",
        Expression::And(_) => "intersection_of",
        _ => return Err("the OBO format has no way to write a definition without a genus".into()),
    };
    let lines = expression.conjuncts().iter().map(|part| Ok(format!("{tag}: {}", value(page, part)?)));
    Ok(lines.collect::<Result<Vec<_>, Unfit>>()?.join("\n"))
}

/// The parts of a statement's line. Its ids are of no interest here.
fn parts<'t>(page: &Page<'t>, statement: &Statement) -> Option<(Clause<'t>, Meaning)> {
    let clause = Clause::parse(page.text, &page.text[statement.body.clone()])?;
    let nothing = Source::from_bytes("", Vec::new()).ok()?;
    let meaning = clause.meaning(&mut OboIds::scan(&nothing), "", true);
    Some((clause, meaning))
}

/// A label or a synonym as a synonym with this property's scope.
fn synonym(page: &Page<'_>, statement: &Statement, property: &str) -> Option<String> {
    let (scope, _) = SCOPES.iter().find(|scope| scope.1 == property)?;
    let (clause, meaning) = parts(page, statement)?;
    if let Some(old_scope) = &meaning.scope {
        return Some(copied(page.text, &statement.body, vec![Splice::replace(old_scope, (*scope).into())]));
    }
    let text =
        statement.value()?.literal()?.text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    let sources = meaning.sources.as_ref().map_or("[]", |sources| page.at(sources));
    Some(format!("synonym: \"{text}\" {scope} {sources}{}", &page.text[clause.value.end..clause.span.end]))
}

fn lines(page: &Page<'_>, addition: Addition<'_>) -> Result<String, Unfit> {
    match addition {
        Addition::Definition(expression) => definition(page, expression),
        Addition::Deprecation => Ok("is_obsolete: true".into()),
        Addition::Link { property: REPLACED_BY, target } => Ok(format!("replaced_by: {}", id(page, target))),
        Addition::Link { property, target } => Ok(format!("property_value: {property} {}", id(page, target))),
        Addition::Copy(statement) => {
            let lines: Vec<_> =
                statement.items.iter().map(|&item| page.at(&page.outline.span(item))).collect();
            Ok(lines.join("\n"))
        }
        Addition::CopyAs(statement, property) => synonym(page, statement, property)
            .ok_or_else(|| format!("`{}` cannot be written as a synonym", page.at(&statement.body))),
    }
}

/// The rank of a line's tag, and its value without regard to case.
fn order(line: &str) -> (usize, String) {
    let (tag, value) = line.split_once(':').unwrap_or((line, ""));
    let rank = TAGS.iter().position(|&known| known == tag).unwrap_or(TAGS.len());
    // A shorter text comes first, whatever follows its closing quote.
    (rank, value.trim().to_lowercase().replace('"', "\0"))
}

/// The OWL API sorts the stanzas of classes by their ids.
fn new_stanza(page: &Page<'_>, subject: &str, lines: &str) -> Result<Splice, Unfit> {
    let own_id = id(page, subject);
    let stanza = format!("[Term]\nid: {}\n{lines}", value(page, &Expression::named(subject))?);
    let is_later = |other: &Stanza<'_>| {
        let id = other.lines().filter_map(|(_, clause)| clause).find(|clause| clause.tag == "id");
        other.is_term() && id.is_some_and(|id| *id.value() > *own_id)
    };
    Ok(match stanzas(page.text).into_iter().find(is_later) {
        Some(next) => Splice::insert(span_of(page.text, next.text.trim_start()).start, stanza + "\n\n"),
        None => Splice::insert(page.outline.end, format!("\n\n{stanza}")),
    })
}

/// Puts `new` for the label `old`, in the comment that follows the id at this place.
fn new_caption(page: &Page<'_>, id: &Span, old: &str, new: &str) -> Option<Splice> {
    let line = &page.text[line_start(page.text, id.start)..line_end(page.text, id.end)];
    let clause = Clause::parse(page.text, line.trim())?;
    let comment = clause.comment.filter(|_| clause.value.end == id.end)?;
    let before = page.at(&comment).strip_suffix(old).filter(|before| before.ends_with([' ', '!']))?;
    Some(Splice::replace(&(comment.start + before.len()..comment.end), new.into()))
}

impl Dialect for Obo {
    fn scan(&self, text: &str, focus: &Focus) -> Result<Outline, Unfit> {
        scan::outline(text, focus)
    }

    fn rename(&self, page: &Page<'_>, name: &Span, old: &str, new: &str) -> Vec<Splice> {
        if page.text[..name.start].ends_with('<') {
            return vec![Splice::replace(name, new.into())];
        }
        let new_label = page.caption(new).unwrap_or_else(|| id(page, new));
        let caption = page.caption(old).and_then(|old_label| new_caption(page, name, &old_label, &new_label));
        caption.into_iter().chain([Splice::replace(name, id(page, new))]).collect()
    }

    fn replace(&self, _: &Page<'_>, _: &Node, _: &Expression) -> Result<Splice, Unfit> {
        Err("a definition would be left with a single line, which the OBO format does not allow".into())
    }

    fn declare(&self, _: &Page<'_>, _: &str, _: Entity) -> Option<Splice> {
        None
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let entries = additions.iter().map(|&addition| lines(page, addition));
        let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
        entries.sort_by_cached_key(|lines| order(lines));
        let Some(frame) = page.outline.frames.get(subject) else {
            return Ok(vec![new_stanza(page, subject, &entries.join("\n"))?]);
        };
        let known = page.outline.statements_in(frame);
        let below = |at: usize, lines: &str| Splice::insert(line_end(page.text, at), format!("\n{lines}"));
        let each = entries.iter().map(|lines| {
            match place(&known, |line| order(page.at(&line.body)), &order(lines)) {
                Place::After(previous) | Place::NewGroup(Some(previous)) => below(previous.body.end, lines),
                Place::Before(next) => {
                    Splice::insert(line_start(page.text, next.body.start), format!("{lines}\n"))
                }
                Place::NewGroup(None) => below(frame.head.end, lines),
            }
        });
        Ok(each.collect())
    }

    fn annotate(&self, page: &Page<'_>, statement: &Statement, remarks: &[&Remark]) -> Vec<Splice> {
        let Some((clause, meaning)) = parts(page, statement) else { return Vec::new() };
        let (sources, qualifiers): (Vec<&Remark>, Vec<&Remark>) =
            remarks.iter().partition(|remark| remark.meaning.tag() == CROSS_REFERENCE);
        let mut splices = Vec::new();
        for (new, list, [opening, closing]) in
            [(sources, meaning.sources, ['[', ']']), (qualifiers, clause.qualifiers, ['{', '}'])]
        {
            let is_inside =
                |remark: &&Remark| list.as_ref().is_some_and(|list| list.contains(&remark.span.start));
            let known: Vec<_> = statement.remarks.iter().filter(is_inside).collect();
            let joined = new.iter().map(|remark| page.at(&remark.span)).collect::<Vec<_>>().join(", ");
            match &list {
                _ if new.is_empty() => {}
                _ if !known.is_empty() => {
                    splices.extend(new.iter().filter_map(|new| among(page, &known, new, ", ")))
                }
                Some(list) if list.len() == 2 => splices.push(Splice::insert(list.start + 1, joined)),
                Some(list) => splices.push(Splice::insert(list.end - 1, format!(", {joined}"))),
                None => {
                    splices.push(Splice::insert(clause.value.end, format!(" {opening}{joined}{closing}")))
                }
            }
        }
        splices
    }

    fn escaped(&self, text: &str) -> String {
        let escape = |c: char| if "\\\"!{".contains(c) { format!("\\{c}") } else { c.into() };
        text.chars().map(escape).collect()
    }

    fn recaption(&self, page: &Page<'_>, iri: &str, old: &str, new: &str) -> Vec<Splice> {
        page.outline.mentions(iri).iter().filter_map(|id| new_caption(page, id, old, new)).collect()
    }
}
