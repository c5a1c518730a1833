//! What a generated file shows of names that only a missing import has.
//!
//! The build had all imports. Where a row says `device` and the build wrote an IRI that nothing here labels, that IRI
//! is what the name means.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::{Dictionary, Sort};
use super::writer::Written;
use crate::document::{Document, Iri, Node, Note, Op};
use crate::notes::NoteKind;

/// For each entity, the IRIs in the axioms about it.
type Relations<'d> = FxHashMap<&'d str, FxHashSet<&'d str>>;

fn add_iris<'d>(document: &'d Document, node: &Node, iris: &mut FxHashSet<&'d str>) {
    match node {
        &Node::Iri(iri) => _ = iris.insert(document.text(iri)),
        Node::Op(_, parts) => parts.iter().for_each(|part| add_iris(document, part, iris)),
        Node::Literal(_) | Node::Anonymous | Node::Number(_) => {}
    }
}

/// The entity that an axiom is about.
fn subject(axiom: &Node) -> Option<Iri> {
    let Node::Op(op, parts) = axiom else { return None };
    let position = match op {
        Op::ClassAssertion | Op::ObjectPropertyAssertion | Op::DataPropertyAssertion | Op::Triple => 1,
        _ => 0,
    };
    if let Some(&Node::Iri(iri)) = parts.get(position) { Some(iri) } else { None }
}

fn add_relations<'d>(document: &'d Document, relations: &mut Relations<'d>) {
    for stated in &document.axioms {
        if let Some(iri) = subject(&stated.axiom) {
            add_iris(document, &stated.axiom, relations.entry(document.text(iri)).or_default());
        }
    }
}

/// The entities that a document says something of.
pub(super) fn described(document: &Document) -> FxHashSet<&str> {
    let subjects = document.axioms.iter().filter_map(|stated| subject(&stated.axiom));
    let subjects: FxHashSet<_> = subjects.chain(document.notes.iter().map(|note| note.subject)).collect();
    subjects.into_iter().map(|iri| document.text(iri)).collect()
}

/// The generated files that tables take the place of.
#[derive(Default)]
pub(super) struct LastBuild<'d> {
    relations: Relations<'d>,
    notes: FxHashMap<&'d str, Vec<&'d Note>>,
    sorts: FxHashMap<&'d str, Sort>,
}

impl<'d> LastBuild<'d> {
    pub(super) fn add(&mut self, document: &'d Document) {
        add_relations(document, &mut self.relations);
        for note in &document.notes {
            self.notes.entry(document.text(note.subject)).or_default().push(note);
        }
        self.sorts
            .extend(document.declarations.iter().map(|&(kind, iri, _)| (document.text(iri), Sort::of(kind))));
    }

    pub(super) fn relates(&self, subject: &str, iri: &str) -> bool {
        self.relations.get(subject).is_some_and(|iris| iris.contains(iri))
    }

    pub(super) fn texts(&self, subject: &str, kind: NoteKind) -> impl Iterator<Item = &'d str> {
        self.notes
            .get(subject)
            .into_iter()
            .flatten()
            .filter(move |note| note.kind == kind)
            .map(|note| &*note.text)
    }

    /// For each stand-in, how many rows have it, and in how many of those the build wrote each unexplained IRI.
    fn votes<'t>(
        &self,
        tables: &[&'t Written],
        dictionary: &Dictionary<'_>,
    ) -> Vec<(&'t str, usize, FxHashMap<&'d str, usize>)> {
        let stand_ins = tables.iter().flat_map(|table| &table.stand_ins);
        let mut votes: FxHashMap<_, _> =
            stand_ins.map(|stand_in| (&*stand_in.iri, (stand_in.sort, 0, FxHashMap::default()))).collect();
        let mut rows = Relations::default();
        for table in tables.iter().filter(|table| !table.stand_ins.is_empty()) {
            add_relations(&table.document, &mut rows);
        }
        for (subject, written) in &rows {
            let Some(built) = self.relations.get(subject) else { continue };
            for iri in written {
                let Some((sort, count, candidates)) = votes.get_mut(iri) else { continue };
                *count += 1;
                let unexplained =
                    built.iter().filter(|&iri| !written.contains(iri) && dictionary.label(iri).is_none());
                for &candidate in
                    unexplained.filter(|&iri| self.sorts.get(iri).is_none_or(|built| built == sort))
                {
                    *candidates.entry(candidate).or_default() += 1;
                }
            }
        }
        let mut votes: Vec<_> =
            votes.into_iter().map(|(iri, (_, count, candidates))| (iri, count, candidates)).collect();
        votes.sort_by_key(|&(iri, count, _)| (Reverse(count), iri));
        votes
    }

    /// The IRI for each stand-in that most of its rows agree on. One IRI has one name, which is the commonest.
    pub(super) fn meanings(
        &self,
        tables: &[&Written],
        dictionary: &Dictionary<'_>,
    ) -> FxHashMap<String, String> {
        let mut open = self.votes(tables, dictionary);
        let mut meanings = FxHashMap::default();
        let mut taken = FxHashSet::default();
        loop {
            let before = open.len();
            open.retain(|(stand_in, rows, candidates)| {
                let free = || candidates.iter().filter(|(iri, _)| !taken.contains(**iri));
                let most = free().map(|(_, &count)| count).max().unwrap_or(0);
                let best: Vec<_> = free().filter(|&(_, &count)| count == most).collect();
                let &[(&iri, _)] = &best[..] else { return true };
                if most * 2 <= *rows {
                    return true;
                }
                taken.insert(iri);
                meanings.insert((*stand_in).to_owned(), iri.to_owned());
                false
            });
            if open.len() == before {
                return meanings;
            }
        }
    }
}
