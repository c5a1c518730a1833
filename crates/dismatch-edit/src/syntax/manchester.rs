//! Manchester syntax: frames of sections, each a list with commas.

use dismatch_el::with_stack;

use super::dialect::{
    Addition, DEPRECATED, Dialect, EXACT_SYNONYM, Entity, Page, REPLACED_BY, Unfit, anchor, unwritable,
};
use super::tokens::{Class, Tokens};
use crate::expression::{Expression, Kind, THING};
use crate::outline::{Frame, Literal, Node, Outline, Span, Statement};
use crate::splice::{Splice, indent, line_end, line_start, starts_line};

pub(super) struct Manchester;

const FRAMES: [&str; 15] = [
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Individual:",
    "Datatype:",
    "Ontology:",
    "Prefix:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];
/// In the order in which the OWL API writes them.
const SECTIONS: [&str; 17] = [
    "Annotations:",
    "EquivalentTo:",
    "SubClassOf:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "HasKey:",
    "SuperClassOf:",
    "Domain:",
    "Range:",
    "Characteristics:",
    "SubPropertyOf:",
    "SubPropertyChain:",
    "InverseOf:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
];

fn among(keywords: &[&'static str], word: &str) -> Option<&'static str> {
    keywords.iter().copied().find(|keyword| word.ends_with(':') && keyword.eq_ignore_ascii_case(word))
}

fn is_at_end(tokens: &Tokens<'_>) -> bool {
    tokens.is_over() || among(&FRAMES, tokens.word()).or(among(&SECTIONS, tokens.word())).is_some()
}

fn name(tokens: &mut Tokens<'_>) -> Node {
    match tokens.eat("Thing").map(|span| (THING.to_owned(), span)).or_else(|| tokens.name()) {
        Some((iri, span)) => Node::name(span, &iri),
        None => Node::other(tokens.advance(), Vec::new()),
    }
}

fn expression(tokens: &mut Tokens<'_>) -> Node {
    let mut parts = vec![conjunction(tokens)];
    while tokens.eat("or").is_some() {
        parts.push(conjunction(tokens));
    }
    if parts.len() == 1 { parts.remove(0) } else { Node::or(parts[0].span.start..tokens.previous_end, parts) }
}

fn conjunction(tokens: &mut Tokens<'_>) -> Node {
    let (mut parts, mut separators) = (vec![with_stack(|| primary(tokens))], Vec::new());
    while let Some(separator) = tokens.eat("and").or_else(|| tokens.eat("that")) {
        separators.push(separator);
        parts.push(primary(tokens));
    }
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let (list, mut separators) = (tokens.outline.list(None), separators.into_iter());
    for part in &mut parts {
        let item = tokens.outline.item(list, part.span.clone());
        (part.item, tokens.outline.items[item.index()].separator) = (Some(item), separators.next());
    }
    Node::and(parts[0].span.start..tokens.previous_end, parts)
}

/// Its span has its brackets.
fn primary(tokens: &mut Tokens<'_>) -> Node {
    let start = tokens.span.start;
    if is_at_end(tokens) || matches!(tokens.word(), ")" | ",") {
        return Node::other(start..start, Vec::new());
    }
    let mut first = if tokens.eat("(").is_some() {
        let inner = expression(tokens);
        tokens.eat(")");
        Node { span: start..tokens.previous_end, ..inner }
    } else if tokens.eat("not").is_some() {
        let operand = with_stack(|| primary(tokens));
        return Node::other(start..tokens.previous_end, vec![operand]);
    } else if tokens.eat("inverse").is_some() {
        let is_bracketed = tokens.eat("(").is_some();
        name(tokens);
        is_bracketed.then(|| tokens.eat(")"));
        Node::other(start..tokens.previous_end, Vec::new())
    } else if tokens.word() == "{" {
        Node::other(start..start, Vec::new())
    } else {
        name(tokens)
    };
    if matches!(tokens.word(), "[" | "{") {
        while !tokens.is_over() && !matches!(&tokens.text[tokens.advance()], "]" | "}") {}
        first = Node::other(start..tokens.previous_end, Vec::new());
    }
    let keyword = tokens.word().to_ascii_lowercase();
    if !matches!(&*keyword, "some" | "only" | "value" | "min" | "max" | "exactly" | "self") {
        return first;
    }
    tokens.advance();
    matches!(&*keyword, "min" | "max" | "exactly").then(|| tokens.advance());
    let has_filler = keyword != "self" && !["and", "or", "that"].contains(&tokens.word());
    match (has_filler.then(|| with_stack(|| primary(tokens))), first.meaning.name()) {
        (Some(filler), Some(role)) if keyword == "some" => {
            Node::some(start..tokens.previous_end, role, filler)
        }
        (filler, _) => Node::other(start..tokens.previous_end, filler.into_iter().collect()),
    }
}

/// Takes the annotations before an item, and tells whether there are any.
fn skip_annotations(tokens: &mut Tokens<'_>) -> bool {
    let is_annotated = tokens.eat("Annotations:").is_some();
    while is_annotated && (annotation(tokens), tokens.eat(",")).1.is_some() {}
    is_annotated
}

fn annotation(tokens: &mut Tokens<'_>) -> (bool, Node, Option<Literal>, Node) {
    (with_stack(|| skip_annotations(tokens)), name(tokens), tokens.literal(), name(tokens))
}

fn section(tokens: &mut Tokens<'_>, subject: &Node, heading: &str, frame: &mut Frame) {
    let head = tokens.advance();
    let owner = tokens.outline.lone_item(head);
    let list = tokens.outline.list(Some(owner));
    loop {
        let (start, property) = (tokens.span.start, || subject.meaning.name().unwrap_or_default().to_owned());
        let (is_annotated, kind, literal, value) = match heading {
            "Annotations:" => {
                let (is_annotated, property, literal, value) = annotation(tokens);
                (is_annotated, Kind::Note(property.meaning.name().unwrap_or_default().into()), literal, value)
            }
            _ => {
                let kind = match heading {
                    "SubClassOf:" | "SuperClassOf:" => Kind::SubClass,
                    "EquivalentTo:" => Kind::Equivalent,
                    "DisjointWith:" => Kind::Disjoint,
                    "Domain:" => Kind::Domain(property()),
                    "Range:" => Kind::Range(property()),
                    _ => Kind::Other(heading.into()),
                };
                (skip_annotations(tokens), kind, None, expression(tokens))
            }
        };
        while !is_at_end(tokens) && tokens.word() != "," {
            name(tokens);
        }
        let body = start..tokens.previous_end.max(start);
        let item = tokens.outline.item(list, body.clone());
        let sides = match kind {
            Kind::Domain(_) | Kind::Range(_) => vec![value],
            _ if heading == "SuperClassOf:" => vec![value, subject.clone()],
            _ => vec![subject.clone(), value],
        };
        frame.entries.push((heading.into(), body.clone()));
        tokens.outline.statements.push(Statement {
            literal,
            is_annotated,
            ..Statement::new(kind, sides, heading, body, item)
        });
        tokens.outline.items[owner.index()].span.end = tokens.previous_end;
        let Some(comma) = tokens.eat(",") else { break };
        tokens.outline.items[item.index()].separator = Some(comma);
    }
}

fn frame(tokens: &mut Tokens<'_>, keyword: &str) {
    let start = tokens.advance().start;
    if keyword == "Prefix:" {
        return tokens.prefix();
    }
    let subject = if is_at_end(tokens) { Node::other(start..start, Vec::new()) } else { expression(tokens) };
    let mut frame = Frame { head: start..tokens.previous_end, entries: Vec::new() };
    if keyword == "Class:" {
        let item = tokens.outline.lone_item(frame.head.clone());
        tokens.outline.statements.push(Statement::new(
            Kind::Declaration,
            vec![subject.clone()],
            keyword,
            frame.head.clone(),
            item,
        ));
    }
    while !tokens.is_over() && among(&FRAMES, tokens.word()).is_none() {
        match among(&SECTIONS, tokens.word()) {
            Some(heading) => section(tokens, &subject, heading, &mut frame),
            None if tokens.class == Class::Mark => _ = tokens.advance(),
            None => _ = name(tokens),
        }
    }
    if let Some(iri) = subject.meaning.name().filter(|_| keyword == "Class:") {
        tokens.outline.offer_frame(iri, frame);
    }
}

/// `and` is what stands between conjuncts at the top.
fn written(page: &Page<'_>, expression: &Expression, and: &str) -> Result<String, Unfit> {
    let nested = |part: &Expression| {
        written(page, part, " and ")
            .map(|text| if part.name().is_some() { text } else { format!("({text})") })
    };
    match expression {
        Expression::Name(iri) => Ok(page.written(iri)),
        Expression::Some(role, filler) => Ok(format!("{} some {}", page.written(role), nested(filler)?)),
        Expression::And(parts) => Ok(parts.iter().map(nested).collect::<Result<Vec<_>, _>>()?.join(and)),
        Expression::Other(..) => Err(unwritable()),
    }
}

fn rank(heading: &str) -> Option<usize> {
    SECTIONS.iter().position(|&known| known == heading)
}

/// What stands before a section and before an item of it, as in the file's first section of this kind.
fn layout(page: &Page<'_>, heading: &str) -> (String, String) {
    let (Page { text, outline, .. }, statements) = (page, page.outline.statements.iter().rev());
    let model = statements
        .filter(|one| one.kind != Kind::Declaration && !one.is_annotated)
        .max_by_key(|one| one.heading == heading);
    let section = model.and_then(|one| outline.lists[outline.items[one.items[0].index()].list.index()].owner);
    let Some((model, start)) = model.zip(section.map(|item| outline.items[item.index()].span.start)) else {
        return ("\n    ".into(), " ".into());
    };
    let blanks_before = |at: usize| text[text[..at].trim_end().len()..at].to_owned();
    let first = outline.lists[outline.items[model.items[0].index()].list.index()].items[0];
    let item = if starts_line(text, model.body.start) {
        model.body.start
    } else {
        outline.items[first.index()].span.start
    };
    let lead = if text[..item].trim_end().ends_with(':') {
        blanks_before(item)
    } else {
        format!("\n{}", indent(text, item))
    };
    (blanks_before(start), lead)
}

impl Dialect for Manchester {
    fn scan(&self, text: &str) -> Result<Outline, Unfit> {
        let mut tokens = Tokens::new(text, false);
        while !tokens.is_over() {
            match among(&FRAMES, tokens.word()) {
                Some(keyword) => frame(&mut tokens, keyword),
                None => _ = tokens.advance(),
            }
        }
        Ok(tokens.outline)
    }

    fn rename(&self, page: &Page<'_>, span: Span, iri: &str) -> Vec<Splice> {
        vec![Splice { span, text: page.written(iri) }]
    }

    fn replace(&self, page: &Page<'_>, node: &Node, new: &Expression) -> Result<Splice, Unfit> {
        let (text, before) = (written(page, new, " and ")?, &page.text[..node.span.start]);
        let text = if new.name().is_none() && page.text[node.span.clone()].starts_with('(') {
            format!("({text})")
        } else {
            text
        };
        // The OWL API starts a new line for a nested conjunction, which a name does not need.
        let is_filler = new.name().is_some() && before.trim_end().ends_with(" some");
        let start = if is_filler { before.trim_end().len() } else { node.span.start };
        Ok(Splice { span: start..node.span.end, text: if is_filler { format!(" {text}") } else { text } })
    }

    fn declare(&self, page: &Page<'_>, iri: &str, entity: Entity) -> Option<Splice> {
        let (text, keyword) = (page.text, entity.keyword());
        let first =
            page.outline.statements.iter().find(|statement| {
                statement.kind == Kind::Declaration && starts_line(text, statement.body.start)
            });
        let like = text
            .find(&format!("\n{keyword}: "))
            .map(|at| at + 1)
            .or(first.map(|first| line_start(text, first.body.start)));
        let new = format!("{keyword}: {}", page.written(iri));
        Some(like.map_or_else(
            || Splice::insert(text.len(), format!("\n{new}\n")),
            |at| Splice::insert(at, format!("{new}\n\n")),
        ))
    }

    fn add(&self, page: &Page<'_>, subject: &str, additions: &[Addition<'_>]) -> Result<Vec<Splice>, Unfit> {
        let (frame, mut entries, mut splices) = (page.frame(subject)?, Vec::new(), Vec::new());
        let note = |property, value: &str| ("Annotations:", format!("{} {value}", page.written(property)));
        for &addition in additions {
            entries.push(match addition {
                Addition::Definition(expression) => {
                    let lead = layout(page, "EquivalentTo:").1;
                    let and = lead
                        .split_once('\n')
                        .map_or_else(|| " and ".to_owned(), |(_, blanks)| format!("\n{blanks} and "));
                    ("EquivalentTo:", written(page, expression, &and)?)
                }
                Addition::Synonym(label) => note(EXACT_SYNONYM, page.literal(label)),
                Addition::Deprecation => note(DEPRECATED, &page.truth()),
                Addition::ReplacedBy(iri) => note(REPLACED_BY, &page.written(iri)),
                Addition::Moved(statement) => {
                    (&*statement.heading, page.text[statement.body.clone()].to_owned())
                }
            });
        }
        entries.sort_by_key(|entry| rank(entry.0));
        for section in entries.chunk_by(|a, b| a.0 == b.0) {
            let (heading, (before_section, lead)) = (section[0].0, layout(page, section[0].0));
            let comma = format!(",{}", lead.find('\n').map_or(" ", |at| &lead[at..]));
            let items = section.iter().map(|entry| &*entry.1).collect::<Vec<_>>().join(&comma);
            splices.push(match anchor(frame, heading, rank) {
                Some((same, last)) if same == heading => Splice::insert(last.end, format!("{comma}{items}")),
                other => {
                    let end = other.map_or(frame.head.end, |entry| entry.1.end);
                    let has_comment = page.text[end..line_end(page.text, end)].trim_start().starts_with('#')
                        && before_section.contains('\n');
                    Splice::insert(
                        if has_comment { line_end(page.text, end) } else { end },
                        format!("{before_section}{heading}{lead}{items}"),
                    )
                }
            });
        }
        Ok(splices)
    }
}
