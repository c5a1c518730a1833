//! Carries what was read against one ontology over to another version of it, by IRI.

use dismatch_el::{ClassId, RoleId, Term, TermId, with_stack};

use crate::{Line, Ontology};

#[doc(hidden)]
impl Ontology {
    /// A class of another version, which is declared here if it is new.
    pub fn carry_class(&mut self, from: &Self, class: ClassId) -> ClassId {
        let entity = from.class(class);
        self.intern_concept(&entity.iri, entity.kind, None)
    }

    /// Uses the vocabularies that were loaded with another version.
    pub fn carry_vocabularies(&mut self, from: &Self) {
        self.thesaurus = from.thesaurus.clone();
    }

    /// Statements that were read against another version.
    pub fn carry_lines(&mut self, from: &Self, lines: &[Line]) -> Vec<Line> {
        let carried = lines.iter().map(|line| {
            let terms = line.terms.as_ref().unwrap_or(&from.terms);
            let statement = line.statement.map(&mut |term| self.carry_term(from, terms, term));
            Line { statement, terms: None, ..line.clone() }
        });
        let carried = carried.collect();
        self.terms.share();
        carried
    }

    fn carry_term(&mut self, from: &Self, terms: &dismatch_el::Terms, term: TermId) -> TermId {
        let mut role = |role: RoleId| self.intern_role(&from.role(role).iri, None);
        let shape = match *terms.get(term) {
            Term::Class(class) => Term::Class(self.carry_class(from, class)),
            Term::Some(property, filler) => Term::Some(role(property), filler),
            Term::HasSelf(property) => Term::HasSelf(role(property)),
            ref other => other.clone(),
        };
        let parts = terms.parts(term).iter().map(|&part| with_stack(|| self.carry_term(from, terms, part)));
        let mut parts = parts.collect::<Vec<_>>().into_iter();
        self.terms.rebuild(&shape, |_, part| parts.next().unwrap_or(part))
    }
}
