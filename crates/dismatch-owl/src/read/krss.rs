//! The part of KRSS that the UEL solver reads, and role declarations.

use std::ops::RangeInclusive;

use super::quoted::shown;
use crate::document::{Document, Lines, Node, Op};
use crate::source::LineCounter;
use crate::{Error, Source, limits, vocabulary};

/// An S-expression with its byte offset.
enum Form<'a> {
    Name(usize, &'a str),
    List(RangeInclusive<usize>, Vec<Form<'a>>),
}

impl Form<'_> {
    fn offset(&self) -> usize {
        match self {
            Self::Name(offset, _) => *offset,
            Self::List(brackets, _) => *brackets.start(),
        }
    }

    fn last_offset(&self) -> usize {
        if let Self::List(brackets, _) = self { *brackets.end() } else { self.offset() }
    }

    /// A list's keyword in lower case, and its operands.
    fn call(&self) -> Option<(String, &[Self])> {
        let Self::List(_, items) = self else { return None };
        let (Self::Name(_, keyword), operands) = items.split_first()? else { return None };
        Some((keyword.to_ascii_lowercase(), operands))
    }
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    let mut lines = LineCounter::default();
    for form in forms(source)? {
        let [first, last] =
            [form.offset(), form.last_offset()].map(|at| lines.line(source.text.as_bytes(), at));
        for axiom in (Reader { source, document }).axioms(&form)? {
            document.add(axiom, Lines { first, last });
        }
    }
    Ok(())
}

fn forms(source: &Source) -> Result<Vec<Form<'_>>, Error> {
    let mut open: Vec<(usize, Vec<Form<'_>>)> = Vec::new();
    let mut done = Vec::new();
    let mut rest = source.text.trim_start();
    while let Some(first) = rest.chars().next() {
        let offset = source.text.len() - rest.len();
        let length = match first {
            '(' if open.len() > limits::NESTING => return Err(source.too_deep(offset)),
            '(' => {
                open.push((offset, std::mem::take(&mut done)));
                1
            }
            ')' => {
                let (start, outer) =
                    open.pop().ok_or_else(|| source.error(offset, "this `)` closes nothing"))?;
                let list = Form::List(start..=offset, std::mem::replace(&mut done, outer));
                done.push(list);
                1
            }
            ';' | '#' => rest.find('\n').unwrap_or(rest.len()),
            '|' => {
                let end = rest[1..].find('|').ok_or_else(|| source.truncated("a name"))?;
                done.push(Form::Name(offset, &rest[1..=end]));
                end + 2
            }
            _ => {
                let end = rest.find(|c: char| c.is_whitespace() || "();".contains(c)).unwrap_or(rest.len());
                done.push(Form::Name(offset, &rest[..end]));
                end
            }
        };
        rest = rest[length..].trim_start();
    }
    if open.is_empty() { Ok(done) } else { Err(source.truncated("a bracket")) }
}

struct Reader<'a> {
    source: &'a Source,
    document: &'a mut Document,
}

impl Reader<'_> {
    fn axioms(&mut self, form: &Form<'_>) -> Result<Vec<Node>, Error> {
        let (keyword, operands) = form.call().unwrap_or_default();
        let op = match (keyword.as_str(), operands) {
            ("define-concept" | "defconcept" | "equivalent", [_, _]) => Op::EquivalentClasses,
            ("define-primitive-concept" | "defprimconcept" | "implies", [_, _]) => Op::SubClassOf,
            ("define-primitive-concept" | "defprimconcept", [name]) => {
                return Ok(vec![Op::Declaration.of([Op::Class.of([self.expression(name)?])])]);
            }
            ("disjoint", [_, _, ..]) => Op::DisjointClasses,
            ("define-primitive-role" | "defprimrole", [role, options @ ..]) => {
                return self.role(role, options);
            }
            _ => {
                let message = "expected (define-concept A C), (define-primitive-concept A [C]), (implies C D), \
                               (equivalent C D), (disjoint C D) or (define-primitive-role r …)";
                return Err(self.source.error(form.offset(), message));
            }
        };
        Ok(vec![op.of(self.expressions(operands)?)])
    }

    fn role(&mut self, role: &Form<'_>, options: &[Form<'_>]) -> Result<Vec<Node>, Error> {
        let role = self.expression(role)?;
        let mut axioms = vec![Op::Declaration.of([Op::ObjectProperty.of([role.clone()])])];
        for option in options.chunks(2) {
            let (key, value) = match option {
                [Form::Name(_, key), value] => (key.to_ascii_lowercase(), value),
                _ => (":parent".to_owned(), &option[0]),
            };
            let role = role.clone();
            let other = self.expression(value)?;
            axioms.push(match key.as_str() {
                _ if matches!(value, Form::Name(_, word) if word.eq_ignore_ascii_case("nil")) => continue,
                ":parent" => Op::SubObjectPropertyOf.of([role, other]),
                ":transitive" => Op::TransitiveObjectProperty.of([role]),
                ":domain" => Op::ObjectPropertyDomain.of([role, other]),
                ":range" => Op::ObjectPropertyRange.of([role, other]),
                ":right-identity" => {
                    Op::SubObjectPropertyOf.of([Op::ObjectPropertyChain.of([role.clone(), other]), role])
                }
                _ => {
                    return Err(self
                        .source
                        .error(option[0].offset(), format!("unknown role option {}", shown(&key))));
                }
            });
        }
        Ok(axioms)
    }

    fn expressions(&mut self, forms: &[Form<'_>]) -> Result<Vec<Node>, Error> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    fn expression(&mut self, form: &Form<'_>) -> Result<Node, Error> {
        if let Form::Name(_, name) = form {
            return Ok(match name.trim_matches('*').to_ascii_lowercase().as_str() {
                "top" => self.document.named(vocabulary::THING),
                "bottom" => self.document.named(vocabulary::NOTHING),
                _ => self.document.named(&vocabulary::minted_iri(name)),
            });
        }
        let (keyword, operands) = form.call().unwrap_or_default();
        let op = match (keyword.as_str(), operands) {
            ("and", []) => return Ok(self.document.named(vocabulary::THING)),
            ("and", _) => Op::ObjectIntersectionOf,
            ("or", _) => Op::ObjectUnionOf,
            ("not", [_]) => Op::ObjectComplementOf,
            ("some", [_, _]) => Op::ObjectSomeValuesFrom,
            ("all", [_, _]) => Op::ObjectAllValuesFrom,
            _ => {
                return Err(self
                    .source
                    .error(form.offset(), "expected a name, `top`, (and C …) or (some r C)"));
            }
        };
        Ok(op.of(self.expressions(operands)?))
    }
}
