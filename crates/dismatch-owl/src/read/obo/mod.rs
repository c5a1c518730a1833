//! The OBO flat file format, mapped to OWL as the OWL API maps it.
//!
//! A damaged annotation line is a warning. A damaged logical line is an error.

pub(crate) mod clause;
pub(crate) mod ids;
mod notes;

use std::ops::Range;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use self::clause::Clause;
use self::ids::Ids;
use super::functional;
use crate::document::{Document, Iri, Lines, Node, Op};
use crate::notes::{Extent, NoteKind};
use crate::{Error, NameKind, Source, Warning, vocabulary};

/// A file is read by several threads, if each gets this many bytes.
const LEAST_PART: usize = 1 << 20;
/// How many bytes a line has on average, in the large ontologies.
const USUAL_LINE: usize = 64;

const LOGICAL_TAGS: [&str; 8] = [
    "id",
    "is_a",
    "relationship",
    "intersection_of",
    "union_of",
    "equivalent_to",
    "disjoint_from",
    "holds_over_chain",
];

/// The kind of entity that a line such as `[Term]` opens.
pub(super) fn stanza_kind(line: &str) -> Option<Op> {
    let name = line.trim_start().strip_prefix('[')?.split_once(']')?.0.trim();
    let kinds = [("Term", Op::Class), ("Typedef", Op::ObjectProperty), ("Instance", Op::NamedIndividual)];
    kinds.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, kind)| kind)
}

/// The qualifiers that change an axiom. Any other annotates it.
const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"];

fn qualifier<'a>(qualifiers: &[(&str, &'a str)], key: &str) -> Option<&'a str> {
    qualifiers.iter().find(|pair| pair.0 == key).map(|pair| pair.1)
}

struct Parser<'a> {
    source: &'a Source,
    document: &'a mut Document,
    ids: Ids<'a>,
    /// Parts of `intersection_of` and `union_of`, which may be spread over several stanzas.
    definitions: IndexMap<(Iri, bool), (Vec<Node>, Lines), FxBuildHasher>,
    view_relation: Option<&'a str>,
}

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Error> {
    document.leaves_property_kinds_open = true;
    let ids = Ids::scan(source);
    let parts = parts(&source.text, rayon::current_num_threads());
    let blank = || Document::new(&source.name, document.wanted.clone(), document.base.clone());
    let mut others: Vec<_> = parts[1..].iter().map(|_| blank()).collect();
    document.reserve(source.text.len() / USUAL_LINE);
    for (other, part) in others.iter_mut().zip(&parts[1..]) {
        other.reserve(part.len() / USUAL_LINE);
    }
    let mut parser = Parser::new(source, document, ids.clone());
    let (first, later): (_, Vec<_>) = rayon::join(
        || parser.stanzas(parts[0].clone()),
        || {
            let each = others.par_iter_mut().zip(&parts[1..]).map(|(document, part)| {
                let mut parser = Parser::new(source, document, ids.clone());
                (parser.stanzas(part.clone()), parser.definitions)
            });
            each.collect()
        },
    );
    first?;
    for (other, (result, definitions)) in others.into_iter().zip(later) {
        let iris = parser.document.append(other);
        result?;
        for ((class, is_union), (mut parts, lines)) in definitions {
            parts.iter_mut().for_each(|part| part.renumber(&iris));
            let whole =
                parser.definitions.entry((iris[class.index()], is_union)).or_insert((Vec::new(), lines));
            whole.0.extend(parts);
            whole.1.last = lines.last;
        }
    }
    for ((class, is_union), (parts, lines)) in std::mem::take(&mut parser.definitions) {
        let op = if is_union { Op::ObjectUnionOf } else { Op::ObjectIntersectionOf };
        if parts.len() == 1 {
            let message = "a lone intersection_of or union_of line makes the class equivalent to its value";
            parser.document.warnings.push(Warning::new(&source.name, lines.first, message));
        }
        parser.document.add(Op::EquivalentClasses.of([Node::Iri(class), op.of(parts)]), lines);
    }
    if let Some(relation) = parser.view_relation {
        parser.apply_view(relation);
    }
    Ok(())
}

/// At most this many runs of whole stanzas. The first has the header.
fn parts(text: &str, most: usize) -> Vec<Range<usize>> {
    let count = most.min(text.len() / LEAST_PART).max(1);
    let starts = (1..count).filter_map(|part| {
        let from = text.len() / count * part;
        Some(from + memchr::memmem::find(&text.as_bytes()[from..], b"\n[")? + 1)
    });
    let bounds: Vec<_> = [0].into_iter().chain(starts).chain([text.len()]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, document: &'a mut Document, ids: Ids<'a>) -> Self {
        Self { source, document, ids, definitions: IndexMap::default(), view_relation: None }
    }

    fn stanzas(&mut self, part: Range<usize>) -> Result<(), Error> {
        let source = self.source;
        let mut stanza = None;
        let mut clauses = Vec::new();
        for (line, offset, text) in source.lines_in(part) {
            let trimmed = text.trim_start();
            if trimmed.starts_with('[') {
                self.stanza(stanza, &clauses)?;
                clauses.clear();
                let unknown = || source.error(offset, "expected [Term], [Typedef] or [Instance]");
                stanza = Some((stanza_kind(text).ok_or_else(unknown)?, offset));
            } else if let Some(clause) = Clause::parse(line, offset, text) {
                clauses.push(clause);
            } else if !trimmed.is_empty() && !trimmed.starts_with(['!', '#']) {
                if offset + text.len() == source.text.len() {
                    return Err(source.truncated("a line"));
                }
                if LOGICAL_TAGS.contains(&trimmed.split_whitespace().next().unwrap_or_default()) {
                    return Err(source.error(offset, "expected `:` after the tag"));
                }
                let warning = Warning::new(&source.name, line, "skipped a line that is not `tag: value`");
                self.document.warnings.push(warning);
            }
        }
        self.stanza(stanza, &clauses)
    }

    fn stanza(&mut self, stanza: Option<(Op, usize)>, clauses: &[Clause<'a>]) -> Result<(), Error> {
        let Some((mut kind, offset)) = stanza else {
            clauses.iter().try_for_each(|clause| self.header(clause))?;
            let value = |tag| clauses.iter().find(|clause| clause.tag == tag).map(Clause::plain);
            let version = value("ontology").filter(|name| !name.contains("://")).zip(value("data-version"));
            self.document.identities.extend(
                version.map(|(name, version)| format!("{}{name}/{version}/{name}.owl", vocabulary::OBO)),
            );
            return Ok(());
        };
        let mut ids = clauses.iter().filter(|clause| clause.tag == "id");
        let id_clause =
            ids.next().ok_or_else(|| self.source.error(offset, "this stanza has no `id:` line"))?;
        if let Some(second) = ids.next() {
            return Err(self
                .source
                .error(second.offset, "a second `id:` in one stanza")
                .with_help("add the missing [Term] line"));
        }
        let [id] = self.ids_of(id_clause)?;
        if kind == Op::ObjectProperty && self.ids.is_annotation(id) {
            kind = Op::AnnotationProperty;
        }
        let subject = self.iri(id);
        self.document.declarations.push((kind, subject, id_clause.line));
        if kind == Op::ObjectProperty && self.ids.is_shorthand(id) {
            self.document.note(subject, NoteKind::Name(NameKind::Shorthand), id, None, id_clause.line);
        }
        for clause in clauses {
            notes::read(self.document, &mut self.ids, subject, clause);
            let axiom = match kind {
                Op::Class if self.document.wanted.extent == Extent::Names => None,
                Op::Class => self.class_axiom(subject, clause)?,
                Op::ObjectProperty => self.property_axiom(Node::Iri(subject), clause)?,
                Op::NamedIndividual => self.assertion(Node::Iri(subject), clause)?,
                _ if clause.tag == "is_a" => {
                    Some(Op::SubAnnotationPropertyOf.of([Node::Iri(subject), self.single(clause)?]))
                }
                _ => None,
            };
            if let Some(axiom) = axiom {
                for (key, value) in
                    clause.qualifiers().into_iter().filter(|(key, _)| !LOGICAL_QUALIFIERS.contains(key))
                {
                    self.document.remark(key, &clause::unescape(value));
                }
                self.document.add(axiom, clause.line);
            }
        }
        Ok(())
    }

    fn header(&mut self, clause: &Clause<'a>) -> Result<(), Error> {
        let mut words = clause.words();
        match (clause.tag.as_ref(), words.next(), words.next()) {
            ("ontology", Some(name), _) => self.document.identities.push(if name.contains("://") {
                name.to_owned()
            } else {
                format!("{}{name}.owl", vocabulary::OBO)
            }),
            ("logical-definition-view-relation", relation, _) => self.view_relation = relation,
            ("import", Some(iri), _) => {
                self.document.imports.push((clause::unescape(iri).into_owned(), clause.line))
            }
            ("idspace", Some(prefix), Some(iri)) => {
                self.document.prefixes.push((prefix.into(), clause::unescape(iri).into()))
            }
            ("owl-axioms", Some(_), _) => {
                let text = clause::unescape(clause.value).into_owned();
                let embedded = Source { name: self.source.name.clone(), text, warning: None };
                functional::read_embedded(&embedded, self.document, Some(clause.line)).map_err(|cause| {
                    self.source.error(clause.offset, format!("in owl-axioms: {}", cause.message()))
                })?;
            }
            (tag, ..) if LOGICAL_TAGS.contains(&tag) => {
                return Err(self
                    .source
                    .error(clause.offset, "this line belongs in a stanza")
                    .with_help("add the missing [Term] line"));
            }
            _ => {}
        }
        Ok(())
    }

    fn iri(&mut self, id: &str) -> Iri {
        self.document.iri(self.ids.iri(id))
    }

    fn named(&mut self, id: &str) -> Node {
        Node::Iri(self.iri(id))
    }

    /// The clause's ids, of which there must be just this many.
    fn ids_of<const N: usize>(&self, clause: &Clause<'a>) -> Result<[&'a str; N], Error> {
        let mut words = clause.words();
        let ids = [(); N].map(|()| words.next().unwrap_or_default());
        if ids.iter().any(|id| id.is_empty()) || words.next().is_some() || clause.has_bad_qualifiers() {
            let wanted = if N == 1 { "one id" } else { "two ids" };
            let message = format!(
                "expected {wanted} after `{}:`, then at most {{qualifiers}} and a `!` comment",
                clause.tag
            );
            return Err(self.source.error(clause.offset, message));
        }
        Ok(ids)
    }

    /// The header that asks for this puts each definition inside a restriction.
    fn apply_view(&mut self, relation: &str) {
        let relation = self.named(relation);
        for stated in &mut self.document.axioms {
            if let Node::Op(Op::EquivalentClasses, members) = &mut stated.axiom
                && members.iter().filter(|member| matches!(member, Node::Iri(_))).count() == 1
            {
                for member in members.iter_mut().filter(|member| !matches!(member, Node::Iri(_))) {
                    *member = Op::ObjectSomeValuesFrom
                        .of([relation.clone(), std::mem::replace(member, Node::Anonymous)]);
                }
            }
        }
    }

    fn class_axiom(&mut self, subject: Iri, clause: &Clause<'a>) -> Result<Option<Node>, Error> {
        let (op, other) = match clause.tag.as_ref() {
            "is_a" => (Op::SubClassOf, self.single(clause)?),
            "equivalent_to" => (Op::EquivalentClasses, self.single(clause)?),
            "disjoint_from" => (Op::DisjointClasses, self.single(clause)?),
            "relationship"
                if clause.words().next().is_some_and(|relation| self.ids.is_annotation(relation)) =>
            {
                return Ok(None);
            }
            "relationship" => (Op::SubClassOf, self.restriction(clause)?),
            tag @ ("intersection_of" | "union_of") => {
                let part =
                    if clause.words().count() < 2 { self.single(clause) } else { self.restriction(clause) }?;
                let definition = self.definitions.entry((subject, tag == "union_of"));
                let (parts, lines) = definition.or_insert((Vec::new(), clause.line.into()));
                parts.push(part);
                lines.last = clause.line;
                return Ok(None);
            }
            _ => return Ok(None),
        };
        let mut class = Node::Iri(subject);
        let qualifiers = clause.qualifiers();
        if let Some(relation) = qualifier(&qualifiers, "gci_relation") {
            let lone = || self.source.error(clause.offset, "gci_relation needs a gci_filler");
            let filler = qualifier(&qualifiers, "gci_filler").ok_or_else(lone)?;
            let context = Op::ObjectSomeValuesFrom.of([self.named(relation), self.named(filler)]);
            class = Op::ObjectIntersectionOf.of([class, context]);
        }
        Ok(Some(op.of([class, other])))
    }

    fn single(&mut self, clause: &Clause<'a>) -> Result<Node, Error> {
        self.ids_of(clause).map(|[id]| self.named(id))
    }

    fn restriction(&mut self, clause: &Clause<'a>) -> Result<Node, Error> {
        let [relation, filler] = self.ids_of(clause)?;
        let qualifiers = clause.qualifiers();
        let property = self.named(relation);
        let filler = self.iri(filler);
        let plain = |op: Op| op.of([property.clone(), Node::Iri(filler)]);
        let counted = |op: Op, count| op.of([Node::Number(count), property.clone(), Node::Iri(filler)]);
        let both = |first, second| Op::ObjectIntersectionOf.of([first, second]);
        let [exact, least, most] = ["cardinality", "minCardinality", "maxCardinality"].map(|key| {
            let count = qualifier(&qualifiers, key).map(str::parse::<u64>).transpose();
            count.map_err(|_| self.source.error(clause.offset, format!("expected a number as the {key}")))
        });
        let is_set =
            |key| qualifier(&qualifiers, key).is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let restriction = match (exact?, least?, most?) {
            (Some(count @ 1..), ..) => counted(Op::ObjectExactCardinality, count),
            (Some(0), ..) | (.., Some(0)) => plain(Op::ObjectAllValuesFrom),
            (_, Some(least), Some(most)) => {
                both(counted(Op::ObjectMinCardinality, least), counted(Op::ObjectMaxCardinality, most))
            }
            (_, Some(least), _) => counted(Op::ObjectMinCardinality, least),
            (.., Some(most)) => counted(Op::ObjectMaxCardinality, most),
            _ if is_set("all_only") && is_set("all_some") => {
                both(plain(Op::ObjectSomeValuesFrom), plain(Op::ObjectAllValuesFrom))
            }
            _ if is_set("all_only") => plain(Op::ObjectAllValuesFrom),
            _ if self.ids.is_class_level(relation) => plain(Op::ObjectHasValue),
            _ => return Ok(plain(Op::ObjectSomeValuesFrom)),
        };
        self.document.declarations.push((Op::Class, filler, clause.line));
        Ok(restriction)
    }

    fn property_axiom(&mut self, property: Node, clause: &Clause<'a>) -> Result<Option<Node>, Error> {
        let implied = |chain: Vec<Node>| {
            Some(Op::SubObjectPropertyOf.of([Op::ObjectPropertyChain.of(chain), property.clone()]))
        };
        let op = match clause.tag.as_ref() {
            "transitive_over" => return Ok(implied(vec![property.clone(), self.single(clause)?])),
            "holds_over_chain" | "equivalent_to_chain" => {
                if clause.words().count() < 2 {
                    self.ids_of::<2>(clause)?;
                }
                return Ok(implied(clause.words().map(|id| self.named(id)).collect()));
            }
            "is_a" => Op::SubObjectPropertyOf,
            "equivalent_to" => Op::EquivalentObjectProperties,
            "disjoint_from" => Op::DisjointObjectProperties,
            "inverse_of" => Op::InverseObjectProperties,
            "domain" => Op::ObjectPropertyDomain,
            "range" => Op::ObjectPropertyRange,
            flag => {
                let op = match flag {
                    "is_transitive" => Op::TransitiveObjectProperty,
                    "is_reflexive" => Op::ReflexiveObjectProperty,
                    "is_symmetric" => Op::SymmetricObjectProperty,
                    "is_asymmetric" => Op::AsymmetricObjectProperty,
                    "is_functional" => Op::FunctionalObjectProperty,
                    "is_inverse_functional" => Op::InverseFunctionalObjectProperty,
                    _ => return Ok(None),
                };
                let value = clause.plain().to_ascii_lowercase().parse::<bool>();
                let value =
                    value.map_err(|_| self.source.error(clause.offset, "expected `true` or `false`"))?;
                return Ok(value.then(|| op.of([property])));
            }
        };
        Ok(Some(op.of([property, self.single(clause)?])))
    }

    fn assertion(&mut self, individual: Node, clause: &Clause<'a>) -> Result<Option<Node>, Error> {
        Ok(match clause.tag.as_ref() {
            "instance_of" => Some(Op::ClassAssertion.of([self.single(clause)?, individual])),
            "relationship" => {
                let [relation, value] = self.ids_of(clause)?;
                Some(Op::Triple.of([self.named(relation), individual, self.named(value)]))
            }
            _ => None,
        })
    }
}
