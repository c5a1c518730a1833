//! RDF, as the triples that a parser gives. Each blank node is written out where it is used.

use dismatch_el::with_stack;
use dismatch_owl::{RdfTerm, Source};
use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use super::Record;
use crate::expression::{Expression, LIST, Literal};
use crate::fact::Kind;
use crate::syntax::dialect::Unfit;
use crate::syntax::rdf::is_general_axiom;
use crate::syntax::tokens::{Family, Tokens};
use crate::vocabulary::{OWL, RDF, TYPE};

/// A blank node that is shared is written out at each use. This bounds how often, on average.
const MOST_USES: usize = 100;
const DEEPEST: usize = 2_000;

#[derive(Clone, PartialEq, Eq)]
enum Term {
    Value(Expression),
    /// A position in [`Graph::blanks`].
    Blank(usize),
}

#[derive(Default)]
struct Blank {
    triples: Vec<(String, Term)>,
    is_an_object: bool,
}

impl Blank {
    fn object(&self, namespace: &str, local: &str) -> Option<&Term> {
        self.triples
            .iter()
            .find(|triple| triple.0.strip_prefix(namespace) == Some(local))
            .map(|triple| &triple.1)
    }

    /// The member and the rest of a list, if the node is a cell of one and no more.
    fn cell(&self) -> Option<(&Term, &Term)> {
        let types = self.triples.iter().filter(|triple| triple.0 == TYPE).count();
        self.object(RDF, "first").zip(self.object(RDF, "rest")).filter(|_| self.triples.len() == types + 2)
    }
}

#[derive(Default)]
struct Graph {
    /// Those whose subject has an IRI.
    triples: Vec<(Expression, String, Term)>,
    blanks: Vec<Blank>,
    positions: FxHashMap<String, usize>,
}

impl Graph {
    fn term(&mut self, term: RdfTerm<'_>) -> Term {
        match term {
            RdfTerm::Iri(iri) => Term::Value(Expression::named(iri)),
            RdfTerm::Literal { text, language, datatype } => {
                Term::Value(Expression::Literal(Literal::new(text, language, datatype)))
            }
            RdfTerm::Blank(name) => {
                let position = *self.positions.entry(name.into()).or_insert(self.blanks.len());
                self.blanks.resize_with(self.positions.len(), Blank::default);
                Term::Blank(position)
            }
        }
    }

    fn add(&mut self, subject: RdfTerm<'_>, predicate: &str, object: RdfTerm<'_>) {
        let object = self.term(object);
        if let Term::Blank(position) = object {
            self.blanks[position].is_an_object = true;
        }
        match self.term(subject) {
            Term::Value(subject) => self.triples.push((subject, predicate.into(), object)),
            Term::Blank(position) => self.blanks[position].triples.push((predicate.into(), object)),
        }
    }
}

/// Writes blank nodes out.
struct Unfolding<'g> {
    blanks: &'g [Blank],
    is_seen: Vec<bool>,
    /// The nodes that are being written out, so that a circle is noticed.
    path: Vec<usize>,
    allowance: usize,
}

impl Unfolding<'_> {
    fn visit(&mut self, position: usize) -> Result<(), Unfit> {
        self.is_seen[position] = true;
        let left = self.allowance.checked_sub(1).filter(|_| self.path.len() < DEEPEST);
        self.allowance = left.ok_or("its blank nodes are shared or nested too much to be compared")?;
        Ok(())
    }

    fn expression(&mut self, term: &Term) -> Result<Expression, Unfit> {
        let position = match *term {
            Term::Value(ref value) => return Ok(value.clone()),
            Term::Blank(position) if self.path.contains(&position) => {
                return Ok(Expression::tagged("circle", []));
            }
            Term::Blank(position) => position,
        };
        self.visit(position)?;
        self.path.push(position);
        let result = with_stack(|| match self.blanks[position].cell() {
            Some(_) => self.list(term),
            None => self.description(position),
        });
        self.path.pop();
        result
    }

    fn description(&mut self, position: usize) -> Result<Expression, Unfit> {
        let blanks = self.blanks;
        let triples = blanks[position].triples.iter().filter(|triple| !is_general_axiom(&triple.0));
        let each = triples.map(|(predicate, object)| Ok((&**predicate, self.expression(object)?)));
        Ok(Expression::described(each.collect::<Result<_, Unfit>>()?))
    }

    fn list(&mut self, first_cell: &Term) -> Result<Expression, Unfit> {
        let blanks = self.blanks;
        let mut members = Vec::new();
        let mut rest = first_cell;
        while let Term::Blank(position) = *rest
            && let Some((member, next)) = blanks[position].cell()
        {
            self.visit(position)?;
            members.push(self.expression(member)?);
            rest = next;
        }
        let end = self.expression(rest)?;
        if end.name().and_then(|iri| iri.strip_prefix(RDF)) != Some("nil") {
            members.push(Expression::tagged("broken end", [end]));
        }
        Ok(Expression::tagged(LIST, members))
    }

    /// The statement that a node annotates, if it names exactly one.
    fn reification(&mut self, position: usize) -> Result<Option<Record>, Unfit> {
        let blanks = self.blanks;
        let blank = &blanks[position];
        let is_own_part =
            |predicate: &str| predicate.strip_prefix(OWL).is_some_and(|local| local.starts_with("annotated"));
        let parts =
            ["annotatedSource", "annotatedProperty", "annotatedTarget"].map(|local| blank.object(OWL, local));
        let [Some(source), Some(Term::Value(Expression::Name(predicate))), Some(target)] = parts else {
            return Ok(None);
        };
        if blank.triples.iter().filter(|triple| is_own_part(&triple.0)).count() > parts.len() {
            return Ok(None);
        }
        self.visit(position)?;
        let axiom_type = Term::Value(Expression::Name(format!("{OWL}Axiom")));
        let mut annotations = Vec::new();
        for (property, value) in &blank.triples {
            if !is_own_part(property) && (property != TYPE || *value != axiom_type) {
                annotations.push(Expression::tagged(property, [self.expression(value)?]));
            }
        }
        let record = triple(self.expression(source)?, predicate, self.expression(target)?, annotations);
        Ok(Some(Record { is_reification: true, ..record }))
    }
}

fn triple(subject: Expression, predicate: &str, object: Expression, annotations: Vec<Expression>) -> Record {
    let kind = Kind::of_triple(&subject, predicate, &object);
    let sides = kind.sides(subject, object);
    Record::new(kind, sides, annotations)
}

pub(super) fn records(source: &Source) -> Result<Vec<Record>, Unfit> {
    let mut graph = Graph::default();
    let read = source.each_triple(|subject, predicate, object| graph.add(subject, predicate, object));
    read.map_err(|cause| cause.message().to_owned())?;
    let Graph { triples, blanks, .. } = graph;
    let allowance = (triples.len() + blanks.len()) * MOST_USES;
    let mut unfolding =
        Unfolding { blanks: &blanks, is_seen: vec![false; blanks.len()], path: Vec::new(), allowance };
    let mut records = Vec::new();
    for (subject, predicate, object) in triples {
        records.push(triple(subject, &predicate, unfolding.expression(&object)?, Vec::new()));
    }
    for (position, blank) in blanks.iter().enumerate() {
        records.extend(unfolding.reification(position)?);
        for (predicate, object) in blank.triples.iter().filter(|triple| is_general_axiom(&triple.0)) {
            let subject = unfolding.expression(&Term::Blank(position))?;
            records.push(triple(subject, predicate, unfolding.expression(object)?, Vec::new()));
        }
    }
    // What is left stands by itself, as a list of disjoint classes does. Nodes that only a circle leads to come last.
    let (objects, roots): (Vec<_>, Vec<_>) = (0..blanks.len()).partition(|&at| blanks[at].is_an_object);
    for position in roots.into_iter().chain(objects) {
        if !unfolding.is_seen[position] {
            let description = unfolding.expression(&Term::Blank(position))?;
            records.push(Record::new(Kind::Other("the blank node".into()), vec![description], Vec::new()));
        }
    }
    Ok(records)
}

pub(super) fn turtle_comments(text: &str) -> Vec<Record> {
    let mut tokens = Tokens::new(text, Family::Turtle);
    while !tokens.is_over() {
        tokens.advance();
    }
    tokens.comments.into_iter().map(Record::comment).collect()
}

pub(super) fn xml_comments(text: &str) -> Vec<Record> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut comments = Vec::new();
    loop {
        match reader.read_event() {
            Ok(Event::Comment(comment)) => {
                comments.push(Record::comment(String::from_utf8_lossy(&comment).trim()))
            }
            Ok(Event::Eof) | Err(_) => return comments,
            Ok(_) => {}
        }
    }
}
