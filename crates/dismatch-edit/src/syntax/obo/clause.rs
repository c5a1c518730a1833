//! One `tag: value {qualifiers} ! comment` line, cut into parts that together leave nothing out.

use dismatch_owl::{OboIds, unescape_obo};

use crate::expression::{Expression, Literal};
use crate::fact::{Kind, LINE_COMMENT};
use crate::outline::{Mention, Remark, Span};
use crate::vocabulary::{
    ALTERNATIVE_ID, BROAD_SYNONYM, CROSS_REFERENCE, DEFINITION, DEPRECATED, EXACT_SYNONYM, LABEL,
    NARROW_SYNONYM, RELATED_SYNONYM, REPLACED_BY, SYNONYM_TYPE,
};

pub(super) const SCOPES: [(&str, &str); 4] = [
    ("EXACT", EXACT_SYNONYM),
    ("BROAD", BROAD_SYNONYM),
    ("NARROW", NARROW_SYNONYM),
    ("RELATED", RELATED_SYNONYM),
];

/// The qualifiers that change what a relationship says.
const COUNTING: [&str; 5] = ["cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"];

/// A line, with the places of its parts in the whole text.
pub(crate) struct Clause<'t> {
    text: &'t str,
    pub(crate) span: Span,
    pub(crate) tag: &'t str,
    pub(super) value: Span,
    /// With their braces.
    pub(super) qualifiers: Option<Span>,
    /// From the `!` on.
    pub(super) comment: Option<Span>,
}

/// What a line says of its stanza.
pub(crate) struct Meaning {
    pub(crate) kind: Kind,
    pub(crate) value: Expression,
    /// What narrows the subject, in a general axiom.
    pub(crate) condition: Option<Expression>,
    pub(crate) remarks: Vec<Remark>,
    pub(super) mentions: Vec<Mention>,
    /// The place of its text, without quotes.
    pub(super) text: Option<Span>,
    /// The word that gives a synonym's scope.
    pub(super) scope: Option<Span>,
    /// The list of sources, with its brackets.
    pub(super) sources: Option<Span>,
}

pub(super) fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// The characters that no backslash escapes, with their offsets.
fn unescaped_characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_escaped = false;
    text.char_indices().filter(move |&(_, character)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && character == '\\';
        !was_escaped && !is_escaped
    })
}

/// The same outside quotes.
fn marks(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_quoted = false;
    unescaped_characters(text).filter(move |&(_, character)| {
        is_quoted ^= character == '"';
        !is_quoted && character != '"'
    })
}

/// The items between the brackets or braces of a list.
fn items(list: &str) -> Vec<&str> {
    let inside = &list[1..list.len() - 1];
    let mut items = Vec::new();
    let mut start = 0;
    let mut is_in_braces = false;
    for (at, mark) in marks(inside).chain([(inside.len(), ',')]) {
        is_in_braces = mark == '{' || is_in_braces && mark != '}';
        if mark == ',' && (!is_in_braces || at == inside.len()) {
            items.push(inside[start..at].trim());
            start = at + 1;
        }
    }
    items.retain(|item| !item.is_empty());
    items
}

/// The text inside the quotes that open a value, and what follows them.
fn quoted(value: &str) -> Option<(&str, &str)> {
    let inside = value.strip_prefix('"')?;
    let (end, _) = unescaped_characters(inside).find(|&(_, character)| character == '"')?;
    Some((&inside[..end], inside[end + 1..].trim_start()))
}

impl<'t> Clause<'t> {
    /// `line` is a part of `text`. A line that is no clause gives nothing.
    pub(crate) fn parse(text: &'t str, line: &'t str) -> Option<Self> {
        let (tag, rest) = line.split_once(':').filter(|_| !line.starts_with(['!', '#']))?;
        let tag = tag.trim();
        let rest = rest.trim_start();
        // In running text a quote is a character like any other.
        let comment_start = match tag {
            "name" | "comment" | "remark" => unescaped_characters(rest).find(|found| found.1 == '!'),
            _ => marks(rest).find(|found| found.1 == '!'),
        };
        let (before, comment) = rest.split_at(comment_start.map_or(rest.len(), |found| found.0));
        let before = before.trim_end();
        let opening = marks(before).filter(|found| found.1 == '{').last().map(|found| found.0);
        let opening = opening.filter(|&at| before.ends_with('}') && before[at..].contains('='));
        let (value, qualifiers) = before.split_at(opening.unwrap_or(before.len()));
        let place = |part: &str| (!part.is_empty()).then(|| span_of(text, part));
        Some(Self {
            text,
            span: span_of(text, line),
            tag,
            value: span_of(text, value.trim_end()),
            qualifiers: place(qualifiers),
            comment: place(comment),
        })
    }

    pub(crate) fn value(&self) -> &'t str {
        &self.text[self.value.clone()]
    }

    /// The value with all that follows it.
    pub(crate) fn after_tag(&self) -> &'t str {
        &self.text[self.value.start..self.span.end]
    }

    fn remark(&self, property: &str, value: &str, written: &str) -> Remark {
        let meaning = Expression::tagged(property, [Expression::plain_text(value)]);
        Remark { meaning, span: span_of(self.text, written) }
    }

    /// `is_term` tells a class's stanza from those in which the same tags are about something else.
    pub(crate) fn meaning(&self, ids: &mut OboIds<'_>, subject: &str, is_term: bool) -> Meaning {
        let mut meaning = Meaning {
            kind: Kind::Note(self.tag.into()),
            value: Expression::plain_text(self.value()),
            condition: None,
            remarks: Vec::new(),
            mentions: Vec::new(),
            text: None,
            scope: None,
            sources: None,
        };
        self.read_value(ids, subject, is_term, &mut meaning);
        self.read_qualifiers(ids, &mut meaning);
        // After an id, a comment only repeats its label.
        if let Some(comment) = self.comment.clone().filter(|_| meaning.mentions.is_empty()) {
            let comment = &self.text[comment];
            meaning.remarks.push(self.remark(LINE_COMMENT, comment[1..].trim(), comment));
        }
        meaning
    }

    fn name(&self, ids: &mut OboIds<'_>, id: &str, meaning: &mut Meaning) -> Expression {
        let iri = ids.iri(id);
        meaning.mentions.push(Mention { iri: iri.into(), span: span_of(self.text, id) });
        Expression::named(iri)
    }

    fn read_value(&self, ids: &mut OboIds<'_>, subject: &str, is_term: bool, meaning: &mut Meaning) {
        let value = self.value();
        let note = |property: &str| Kind::Note(property.into());
        let words: Vec<_> = value.split_whitespace().take(3).collect();
        match (self.tag, &words[..]) {
            ("name", _) => self.read_text(LABEL, value, meaning),
            ("alt_id", _) => meaning.kind = note(ALTERNATIVE_ID),
            ("is_obsolete", _) if value.eq_ignore_ascii_case("true") => {
                meaning.kind = note(DEPRECATED);
                meaning.value = Expression::Literal(Literal::truth());
            }
            ("is_obsolete", _) => meaning.kind = note(DEPRECATED),
            ("xref" | "xref_analog", _) => self.read_cross_reference(meaning),
            (tag, _) if tag == "def" || tag.ends_with("synonym") => self.read_sourced_text(meaning),
            ("property_value", [property, first, ..]) if first.starts_with('"') => {
                self.read_data_value(ids, property, meaning);
            }
            ("replaced_by" | "consider", [id]) => {
                meaning.kind = note(if self.tag == "consider" { self.tag } else { REPLACED_BY });
                meaning.value = self.name(ids, id, meaning);
            }
            ("property_value" | "relationship", [property, id])
                if self.tag == "property_value" || ids.is_annotation(property) =>
            {
                meaning.kind = note(ids.property_iri(property));
                meaning.value = self.name(ids, id, meaning);
            }
            (tag, [_] | [_, _]) => {
                let Some(kind) = logical_kind(tag, subject, is_term) else { return };
                let names: Vec<_> = words.iter().map(|id| self.name(ids, id, meaning)).collect();
                meaning.kind = kind;
                meaning.value = match &names[..] {
                    [only] => only.clone(),
                    _ => Expression::constructed("SomeValuesFrom", names),
                };
            }
            _ => {}
        }
    }

    fn read_text(&self, property: &str, text: &str, meaning: &mut Meaning) {
        meaning.kind = Kind::Note(property.into());
        meaning.value = Expression::plain_text(&unescape_obo(text));
        meaning.text = Some(span_of(self.text, text));
    }

    fn read_cross_reference(&self, meaning: &mut Meaning) {
        let value = self.value();
        let (id, description) = value.split_at(value.find(" \"").unwrap_or(value.len()));
        self.read_text(CROSS_REFERENCE, id.trim_end(), meaning);
        if !description.is_empty() {
            meaning.remarks.push(self.remark(LABEL, description.trim().trim_matches('"'), description));
        }
    }

    fn read_data_value(&self, ids: &mut OboIds<'_>, property: &str, meaning: &mut Meaning) {
        let Some((text, datatype)) = quoted(self.value()[property.len()..].trim_start()) else { return };
        self.read_text(ids.property_iri(property), text, meaning);
        if !datatype.is_empty() {
            meaning.value =
                Expression::Literal(Literal::new(&unescape_obo(text), None, Some(ids.iri(datatype))));
        }
    }

    /// `"text" SCOPE TYPE [sources]`. A line in any other form counts as one text.
    fn read_sourced_text(&self, meaning: &mut Meaning) {
        let Some((text, rest)) = quoted(self.value()) else { return };
        let (words, sources) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        if words.contains('"') || !sources.is_empty() && !sources.ends_with(']') {
            return;
        }
        let mut words = words.split_whitespace().peekable();
        let scope_of = |word: &str| SCOPES.iter().find(|scope| scope.0.eq_ignore_ascii_case(word));
        let scope_word = words.next_if(|word| self.tag == "synonym" && scope_of(word).is_some());
        let scope = scope_word.or(self.tag.strip_suffix("_synonym")).and_then(scope_of);
        let property =
            if self.tag == "def" { DEFINITION } else { scope.map_or(RELATED_SYNONYM, |scope| scope.1) };
        self.read_text(property, text, meaning);
        meaning.scope = scope_word.map(|word| span_of(self.text, word));
        meaning.remarks.extend(words.map(|word| self.remark(SYNONYM_TYPE, word, word)));
        if !sources.is_empty() {
            meaning.sources = Some(span_of(self.text, sources));
            meaning
                .remarks
                .extend(items(sources).into_iter().map(|item| self.remark(CROSS_REFERENCE, item, item)));
        }
    }

    fn read_qualifiers(&self, ids: &mut OboIds<'_>, meaning: &mut Meaning) {
        let Some(qualifiers) = self.qualifiers.clone() else { return };
        let mut condition = Vec::new();
        let mut counts = Vec::new();
        for item in items(&self.text[qualifiers]) {
            let (key, value) = item.split_once('=').unwrap_or((item, ""));
            let key = key.trim();
            let value = value.trim().trim_matches('"');
            match key {
                "gci_relation" => condition.insert(0, self.name(ids, value, meaning)),
                "gci_filler" => condition.push(self.name(ids, value, meaning)),
                _ if COUNTING.contains(&key) => counts.push(self.remark(key, value, item).meaning),
                _ => meaning.remarks.push(self.remark(key, value, item)),
            }
        }
        if !condition.is_empty() {
            meaning.condition = Some(Expression::constructed("SomeValuesFrom", condition));
        }
        if !counts.is_empty() {
            counts.insert(0, meaning.value.clone());
            meaning.value = Expression::tagged("counted", counts);
        }
    }
}

/// The kind of a line whose value is an id, or a relation and an id.
fn logical_kind(tag: &str, subject: &str, is_term: bool) -> Option<Kind> {
    Some(match tag {
        "is_a" | "relationship" if is_term => Kind::SubClass,
        "equivalent_to" | "intersection_of" | "union_of" if is_term => Kind::Equivalent,
        "disjoint_from" if is_term => Kind::Disjoint,
        "instance_of" => Kind::Member,
        "domain" => Kind::Domain(subject.into()),
        "range" => Kind::Range(subject.into()),
        "relationship" => Kind::Other(tag.into()),
        _ => return None,
    })
}

impl Meaning {
    /// The subject of its axiom, in the stanza of this entity.
    pub(crate) fn subject(&self, iri: &str) -> Expression {
        Expression::and(std::iter::once(Expression::named(iri)).chain(self.condition.clone()))
    }
}
