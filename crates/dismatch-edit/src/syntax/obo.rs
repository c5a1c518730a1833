//! The OBO format: stanzas of `tag: value {qualifiers} ! comment` lines, with tags in a fixed order.

use dismatch_owl::{OboIds, Source};

use super::dialect::{
    Addition, DEFINITION, DEPRECATED, Dialect, EXACT_SYNONYM, Entity, LABEL, Page, REPLACED_BY, Unfit, anchor,
};
use crate::expression::{Expression, Kind};
use crate::outline::{Frame, Literal, Node, Outline, Span, Statement};
use crate::splice::{Splice, line_end, line_start};

pub(super) struct Obo;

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
    "created_by",
    "creation_date",
    "is_obsolete",
    "replaced_by",
    "consider",
];
const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

struct Line<'t> {
    span: Span,
    tag: &'t str,
    /// From the value to the end of the line.
    rest: Span,
}

struct Scanner<'t, 'i> {
    text: &'t str,
    ids: OboIds<'i>,
    outline: Outline,
}

/// Where the qualifiers or the comment start.
fn value_end(text: &str, rest: &Span) -> usize {
    let value = &text[rest.clone()];
    let end = value.match_indices(['{', '!']).map(|found| found.0).find(|&at| !value[..at].ends_with('\\'));
    rest.start + value[..end.unwrap_or(value.len())].trim_end().len()
}

fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

impl Scanner<'_, '_> {
    fn name(&mut self, id: &str) -> Node {
        let (iri, span) = (self.ids.iri(id).to_owned(), span_of(self.text, id));
        self.outline.mention(&iri, span.clone());
        Node::name(span, &iri)
    }

    /// One id, or a relation and an id. Its span is the whole line.
    fn value(&mut self, line: &Line<'_>) -> Node {
        let (text, end) = (self.text, value_end(self.text, &line.rest));
        let mut ids: Vec<_> =
            text[line.rest.start..end].split_whitespace().take(2).map(|id| self.name(id)).collect();
        let qualifiers = &text[end..line.rest.end];
        if let Some((_, after)) = qualifiers.split_once("gci_filler=") {
            self.name(after.trim_start_matches('"').split(['"', ',', '}']).next().unwrap_or_default());
        }
        let is_plain = !["gci_", "ardinality=", "all_only="].iter().any(|key| qualifiers.contains(key));
        match (ids.pop().filter(|_| is_plain), ids.pop()) {
            (Some(filler), Some(role)) => {
                Node::some(line.span.clone(), role.meaning.name().unwrap_or_default(), filler)
            }
            (Some(name), None) => Node { span: line.span.clone(), ..name },
            (None, _) => Node::other(line.span.clone(), Vec::new()),
        }
    }

    fn literal(&self, line: &Line<'_>) -> Option<Literal> {
        let value = &self.text[line.rest.clone()];
        let content = match value.strip_prefix('"') {
            Some(inside) => {
                &inside[..inside
                    .match_indices('"')
                    .map(|found| found.0)
                    .find(|&at| !inside[..at].ends_with('\\'))?]
            }
            None if line.tag == "name" => value.split(" !").next()?.split(" {").next()?.trim_end(),
            None => return None,
        };
        Some(Literal { span: span_of(self.text, content), content: span_of(self.text, content) })
    }

    fn stanza(&mut self, is_term: bool, lines: &[Line<'_>]) {
        let Some(id) = lines.iter().find(|line| line.tag == "id") else { return };
        let text = self.text;
        let subject = self.name(&text[id.rest.start..value_end(text, &id.rest)]);
        let (iri, mut conjuncts) = (subject.meaning.name().unwrap_or_default().to_owned(), Vec::new());
        for line in lines {
            let item = self.outline.lone_item(line.span.clone());
            let words = &text[line.rest.clone()];
            let is_link = matches!(line.tag, "replaced_by" | "consider")
                || line.tag == "property_value" && !words.contains('"');
            let kind = match line.tag {
                "id" => Kind::Declaration,
                "relationship" if self.ids.is_annotation(words.split(' ').next().unwrap_or_default()) => {
                    self.value(line);
                    Kind::Note(line.tag.into())
                }
                "is_a" | "relationship" => Kind::SubClass,
                "equivalent_to" => Kind::Equivalent,
                "disjoint_from" => Kind::Disjoint,
                "union_of" | "domain" | "range" | "instance_of" => Kind::Other(line.tag.into()),
                "intersection_of" => {
                    conjuncts.push(Node { item: Some(item), ..self.value(line) });
                    continue;
                }
                "name" => Kind::Note(LABEL.into()),
                "def" => Kind::Note(DEFINITION.into()),
                "is_obsolete" => Kind::Note(DEPRECATED.into()),
                "replaced_by" => Kind::Note(REPLACED_BY.into()),
                "xref" => Kind::Note(format!("{OBO_IN_OWL}hasDbXref")),
                "alt_id" => Kind::Note(format!("{OBO_IN_OWL}hasAlternativeId")),
                "synonym" if words.contains("\" EXACT") => Kind::Note(EXACT_SYNONYM.into()),
                tag if tag.ends_with("synonym") => Kind::Note(format!("{OBO_IN_OWL}hasRelatedSynonym")),
                tag => Kind::Note(tag.into()),
            };
            let value =
                (is_link || !matches!(kind, Kind::Note(_) | Kind::Declaration)).then(|| self.value(line));
            let sides = [subject.clone()].into_iter().chain(value).collect();
            let is_annotated = text[value_end(text, &line.rest)..line.rest.end].trim_start().starts_with('{')
                || words.ends_with(']') && !words.ends_with("[]");
            let statement = Statement::new(kind, sides, line.tag, line.span.clone(), item);
            let statement = Statement { literal: self.literal(line), is_annotated, ..statement };
            self.outline.statements.extend(is_term.then_some(statement));
        }
        if let (Some(first), Some(last)) = (conjuncts.first(), conjuncts.last()) {
            let (body, items) = (
                first.span.start..last.span.end,
                conjuncts.iter().filter_map(|part| part.item).collect::<Vec<_>>(),
            );
            let statement = Statement::new(
                Kind::Equivalent,
                vec![subject, Node::and(body.clone(), conjuncts)],
                "intersection_of",
                body,
                items[0],
            );
            self.outline.statements.push(Statement { items, ..statement });
        }
        if is_term {
            let entries = lines.iter().map(|line| (line.tag.to_owned(), line.span.clone())).collect();
            self.outline.offer_frame(&iri, Frame { head: id.span.clone(), entries });
        }
    }

    /// What OBO cannot say is kept in the header, in functional syntax.
    fn embedded(&mut self, line: &Line<'_>) {
        for iri in self.text[line.rest.clone()]
            .split('<')
            .skip(1)
            .filter_map(|rest| rest.split_once('>'))
            .map(|found| found.0)
        {
            self.outline.mention(iri, span_of(self.text, iri));
        }
    }
}

fn id(page: &Page<'_>, iri: &str) -> String {
    let mut written = page.outline.names.get(iri).into_iter().flatten().map(|span| &page.text[span.clone()]);
    let by_convention = || page.ontology.split_iri(iri).map(|(prefix, _, local)| format!("{prefix}:{local}"));
    written.find(|&id| id != iri).map(String::from).or_else(by_convention).unwrap_or_else(|| iri.into())
}

/// ` ! label`, as other lines have it.
fn comment(page: &Page<'_>, iri: &str) -> String {
    let class = page.ontology.class_with_iri(iri).map(|class| page.ontology.class(class));
    let label = class
        .filter(|class| !class.names.is_empty() && page.text.contains(" ! "))
        .map(|class| class.label().replace(['\n', '\r'], " "));
    label.map_or_else(String::new, |label| format!(" ! {label}"))
}

/// The ids of a value, and its comment.
fn value(page: &Page<'_>, expression: &Expression) -> Result<(String, String), Unfit> {
    match (expression, expression.parts().first().and_then(Expression::name)) {
        (Expression::Name(iri), _) => Ok((id(page, iri), comment(page, iri))),
        (Expression::Some(role, _), Some(iri)) => {
            Ok((format!("{} {}", id(page, role), id(page, iri)), comment(page, iri)))
        }
        _ => Err("the OBO format has no way to write a nested expression".into()),
    }
}

fn definition(page: &Page<'_>, expression: &Expression) -> Result<(&'static str, String), Unfit> {
    let tag = match expression {
        Expression::Name(_) => "equivalent_to",
        Expression::And(_) => "intersection_of",
        _ => return Err("the OBO format has no way to write a definition without a genus".into()),
    };
    let lines = expression
        .conjuncts()
        .iter()
        .map(|part| value(page, part).map(|(ids, comment)| format!("{tag}: {ids}{comment}")));
    Ok((tag, lines.collect::<Result<Vec<_>, _>>()?.join("\n")))
}

fn rank(tag: &str) -> usize {
    TAGS.iter().position(|&known| known == tag).unwrap_or(TAGS.len())
}

impl Dialect for Obo {
    fn scan(&self, text: &str) -> Result<Outline, Unfit> {
        let source = Source::from_bytes("", text.into()).map_err(|cause| cause.message().to_owned())?;
        let outline = Outline { end: text.len(), ..Outline::default() };
        let (mut scanner, mut is_term, mut lines) =
            (Scanner { text, ids: OboIds::scan(&source), outline }, false, Vec::new());
        for line in text.lines().map(str::trim).chain(["["]) {
            if line.starts_with('[') {
                scanner.stanza(is_term, &std::mem::take(&mut lines));
                is_term = line.eq_ignore_ascii_case("[Term]");
            } else if let Some((tag, rest)) = line.split_once(':').filter(|_| !line.starts_with(['!', '#'])) {
                let line = Line {
                    span: span_of(text, line),
                    tag: tag.trim(),
                    rest: span_of(text, rest.trim_start()),
                };
                if line.tag == "owl-axioms" { scanner.embedded(&line) } else { lines.push(line) }
            }
        }
        Ok(scanner.outline)
    }

    fn rename(&self, page: &Page<'_>, span: Span, iri: &str) -> Vec<Splice> {
        let (text, end) = (page.text, line_end(page.text, span.end));
        if text[..span.start].ends_with('<') {
            return vec![Splice { span, text: iri.into() }];
        }
        let is_value = text[..span.start].ends_with(' ');
        let old_comment = text[span.end..end]
            .rfind(" ! ")
            .filter(|_| is_value)
            .map(|at| Splice { span: span.end + at..end, text: comment(page, iri) });
        old_comment.into_iter().chain([Splice { span, text: id(page, iri) }]).collect()
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        let (text, span) = (page.text, node.span.clone());
        if matches!(node.meaning, Expression::And(_)) {
            let is_unbroken =
                text[span.clone()].lines().count() == node.parts.len() && !text[span.clone()].contains('{');
            return is_unbroken
                .then_some(())
                .ok_or("its `intersection_of` lines are annotated, or have others among them")
                .map_err(Unfit::from)
                .and_then(|()| Ok(Splice { span, text: definition(page, new)?.1 }));
        }
        let (ids, comment) = value(page, new)?;
        let qualifiers = text[value_end(text, &span)..span.end].split(" ! ").next().unwrap_or_default();
        let tag = if text[line_start(text, span.start)..].starts_with("intersection_of") {
            "intersection_of"
        } else {
            "is_a"
        };
        Ok(Splice { span, text: format!("{tag}: {ids}{qualifiers}{comment}") })
    }

    fn declare(&self, _: &Page<'_>, _: &str, _: Entity) -> Option<Splice> {
        None
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let mut entries = Vec::new();
        for &addition in additions {
            entries.push(match addition {
                Addition::Definition(expression) => definition(page, expression)?,
                Addition::Synonym(label) => (
                    "synonym",
                    format!(
                        "synonym: \"{}\" EXACT []",
                        page.literal(label).replace("\\\"", "\"").replace('"', "\\\"")
                    ),
                ),
                Addition::Deprecation => ("is_obsolete", "is_obsolete: true".into()),
                Addition::ReplacedBy(iri) => ("replaced_by", format!("replaced_by: {}", id(page, iri))),
                Addition::Moved(statement) => {
                    let lines = statement
                        .items
                        .iter()
                        .map(|item| &page.text[page.outline.items[item.index()].span.clone()]);
                    (&*statement.heading, lines.collect::<Vec<_>>().join("\n"))
                }
            });
        }
        entries.sort_by_key(|entry| rank(entry.0));
        let Some(frame) = page.outline.frames.get(subject) else {
            let lines: String = entries.iter().map(|entry| format!("{}\n", entry.1)).collect();
            let stanza = format!("\n[Term]\nid: {}{}\n{lines}", id(page, subject), comment(page, subject));
            let at = page
                .text
                .find("\n[Typedef]")
                .map(|at| page.text[..at].trim_end_matches('\r').len())
                .filter(|&at| page.text[..at].ends_with('\n'));
            return Ok(vec![at.map_or_else(
                || Splice::insert(page.text.len(), format!("\n{stanza}")),
                |at| Splice::insert(at, stanza.clone()),
            )]);
        };
        let each = entries.into_iter().map(|(tag, lines)| {
            let after = anchor(frame, tag, rank).map_or(&frame.head, |entry| &entry.1);
            Splice::insert(line_end(page.text, after.end), format!("\n{lines}"))
        });
        Ok(each.collect())
    }

    fn has_room_for_two_definitions(&self) -> bool {
        false
    }
}
