//! From documents to the ontology: entities are interned, EL is kept and the rest is counted.

mod axioms;
mod expressions;

use dismatch_el::{Axiom, AxiomId, ClassId, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Document, Iri, Node, Note, NoteKind, Op};
use crate::{Entity, EntityKind, Error, Name, NameKind, Ontology, Origin, SourceFile, Span, vocabulary};

/// Why an axiom has no counterpart in EL.
enum Refusal {
    /// It uses this construct.
    Beyond(&'static str),
    /// This constructor has the wrong operands.
    Malformed(Op),
}

type Lowered<T> = Result<T, Refusal>;

/// What all documents together declare, which RDF and Manchester syntax need to be understood.
#[derive(Default)]
struct Declared {
    annotation_properties: FxHashSet<Box<str>>,
}

struct Lowering<'a> {
    ontology: &'a mut Ontology,
    document: &'a Document,
    declared: &'a Declared,
    /// The term of each of the document's IRIs as a class.
    class_terms: &'a mut [Option<TermId>],
    origin: Origin,
}

impl<'a> Lowering<'a> {
    fn new(
        ontology: &'a mut Ontology,
        document: &'a Document,
        declared: &'a Declared,
        file: usize,
        class_terms: &'a mut [Option<TermId>],
    ) -> Self {
        Self { ontology, document, declared, class_terms, origin: Origin { file: file as u32, line: 1 } }
    }

    fn text(&self, iri: Iri) -> &'a str {
        &self.document.iris[iri.index()]
    }

    fn concept(&mut self, iri: &str, kind: EntityKind) -> TermId {
        let id = self.ontology.intern_concept(iri, kind, Some(self.origin));
        self.ontology.term(id)
    }

    fn declare(&mut self) {
        for &(kind, iri, line) in &self.document.declarations {
            self.origin.line = line;
            match kind {
                Op::Class => _ = self.class(iri),
                Op::NamedIndividual => _ = self.concept(self.text(iri), EntityKind::Individual),
                Op::ObjectProperty => _ = self.role(&Node::Iri(iri)),
                Op::DataProperty => _ = self.data_role(&Node::Iri(iri)),
                _ => {}
            }
        }
    }

    /// Hands over what each axiom comes to in EL, and the kind of each that is left out.
    fn each_axiom(
        &mut self,
        mut accept: impl FnMut(&mut Ontology, Result<Vec<Axiom>, String>, Span) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for (node, lines) in &self.document.axioms {
            self.origin.line = lines.first;
            let Node::Op(op, parts) = node else { continue };
            let lowered = match self.axiom(*op, parts) {
                Ok(axioms) => Ok(axioms),
                Err(Refusal::Beyond(construct)) if construct == op.name() => Err(construct.to_owned()),
                Err(Refusal::Beyond(construct)) => Err(format!("{} with {construct}", op.name())),
                Err(Refusal::Malformed(op)) => {
                    let message = format!("{} is out of place here, or has the wrong operands", op.name());
                    return Err(Error::syntax(&self.document.name, message).on_line(lines.first));
                }
            };
            accept(self.ontology, lowered, Span { start: self.origin, last_line: lines.last })?;
        }
        Ok(())
    }
}

impl Ontology {
    /// `given` is the number of leading documents that were asked for by name.
    pub(crate) fn absorb(&mut self, mut documents: Vec<Document>, given: usize) -> Result<(), Error> {
        let mut declared = Declared::default();
        // Growing a table of IRIs would hash them all again.
        self.class_ids.reserve(documents.iter().map(|document| document.iris.len()).max().unwrap_or(0));
        let mut class_terms: Vec<_> =
            documents.iter().map(|document| vec![None; document.iris.len()]).collect();
        for (file, document) in documents.iter().enumerate() {
            let properties = document.declarations.iter().filter(|entry| entry.0 == Op::AnnotationProperty);
            declared
                .annotation_properties
                .extend(properties.map(|entry| document.iris[entry.1.index()].clone()));
            Lowering::new(self, document, &Declared::default(), file, &mut class_terms[file]).declare();
        }
        declared.annotation_properties.retain(|iri| !self.role_ids.contains_key(iri));
        let mut seen = FxHashMap::default();
        seen.reserve(documents.iter().map(|document| document.axioms.len()).sum());
        for (file, document) in documents.iter_mut().enumerate() {
            Lowering::new(self, document, &declared, file, &mut class_terms[file]).each_axiom(
                |ontology, lowered, span| {
                    match lowered {
                        Ok(axioms) => ontology.keep(axioms, span, &mut seen),
                        Err(kind) => *ontology.ignored.entry(kind).or_default() += 1,
                    }
                    Ok(())
                },
            )?;
            document.axioms = Vec::new();
        }
        self.iri = documents.first().and_then(|document| document.identities.first().cloned());
        for (file, document) in documents.into_iter().enumerate() {
            for note in document.notes {
                let class =
                    class_terms[file][note.subject.index()].and_then(|term| self.terms.as_class(term));
                let entity = match class {
                    Some(class) => Some(&mut self.classes[class.index()]),
                    None => self.entity_with_iri(&document.iris[note.subject.index()]),
                };
                if let Some(entity) = entity {
                    annotate(entity, note, file as u32);
                }
            }
            for (prefix, namespace) in document.prefixes {
                if self.prefixes.iter().all(|known| known.0 != prefix) {
                    self.prefixes.push((prefix, namespace));
                }
            }
            self.warnings.extend(document.warnings);
            self.files.push(SourceFile { name: document.name, imported: file >= given });
        }
        self.classes.iter_mut().chain(&mut self.roles).for_each(order_names);
        self.deprecate_obsolete_subclasses();
        self.terms.share();
        Ok(())
    }

    /// A document's axioms over this ontology's names, without adding them. All must be in EL.
    pub(crate) fn lower_apart(&mut self, document: &Document) -> Result<Vec<(Axiom, u32)>, Error> {
        let (declared, file) = (Declared::default(), self.files.len());
        self.files.push(SourceFile { name: document.name.clone(), imported: false });
        let mut found = Vec::new();
        let mut class_terms = vec![None; document.iris.len()];
        let mut lowering = Lowering::new(self, document, &declared, file, &mut class_terms);
        lowering.declare();
        lowering.each_axiom(|_, lowered, Span { start: origin, .. }| {
            let beyond =
                |kind| Error::syntax(&document.name, format!("{kind} is outside EL")).on_line(origin.line);
            found.extend(lowered.map_err(beyond)?.into_iter().map(|axiom| (axiom, origin.line)));
            Ok(())
        })?;
        Ok(found)
    }

    fn keep(&mut self, axioms: Vec<Axiom>, span: Span, seen: &mut FxHashMap<Axiom, AxiomId>) {
        for axiom in axioms {
            let next = AxiomId::new(self.axioms.len());
            let id = *seen.entry(axiom.clone()).or_insert(next);
            if id != next {
                self.further_spans.entry(id).or_default().push(span);
                continue;
            }
            if let Some(construct) = self.unused_half(&axiom) {
                *self.ignored.entry(format!("{construct} (partly used)")).or_default() += 1;
            }
            self.axioms.push(axiom);
            self.spans.push(span);
        }
    }

    /// A union on the right or a complement on the left, from which the reasoner draws only some conclusions.
    fn unused_half(&self, axiom: &Axiom) -> Option<&'static str> {
        let find =
            |terms: &[TermId], is_it: fn(&Term) -> bool| terms.iter().any(|&term| self.contains(term, is_it));
        let (left, right): (&[TermId], &[TermId]) = match axiom {
            Axiom::SubClass(sub, sup) => (std::slice::from_ref(sub), std::slice::from_ref(sup)),
            Axiom::Equivalent(members) => (members, members),
            Axiom::Disjoint(members) => (members, &[]),
            Axiom::Domain(_, term) | Axiom::Range(_, term) => (&[], std::slice::from_ref(term)),
            Axiom::SubRole(..) | Axiom::Reflexive(_) => return None,
        };
        let union = find(right, |term| matches!(term, Term::Or(_))).then_some(Op::ObjectUnionOf);
        union
            .or(find(left, |term| matches!(term, Term::Not(_))).then_some(Op::ObjectComplementOf))
            .map(Op::name)
    }

    fn contains(&self, term: TermId, is_it: fn(&Term) -> bool) -> bool {
        is_it(self.terms.get(term)) || self.terms.parts(term).iter().any(|&part| self.contains(part, is_it))
    }

    /// A class wins over an individual or a property with the same IRI.
    fn entity_with_iri(&mut self, iri: &str) -> Option<&mut Entity> {
        match self.class_with_iri(iri).or_else(|| self.class_ids.get(iri)?.first().copied()) {
            Some(id) => Some(&mut self.classes[id.index()]),
            None => self.role_ids.get(iri).map(|role| &mut self.roles[role.index()]),
        }
    }

    /// Older OBO conversions mark obsolete classes by a superclass.
    fn deprecate_obsolete_subclasses(&mut self) {
        let Some(obsolete) = self.class_with_iri(&format!("{}ObsoleteClass", vocabulary::OBO_IN_OWL)) else {
            return;
        };
        let below = self.axioms.iter().filter_map(|axiom| match *axiom {
            Axiom::SubClass(sub, sup) if sup == self.term(obsolete) => self.terms.as_class(sub),
            _ => None,
        });
        for class in below.chain([obsolete]).collect::<Vec<ClassId>>() {
            self.classes[class.index()].deprecated = true;
        }
    }
}

fn annotate(entity: &mut Entity, note: Note, file: u32) {
    let Note { text, language, line, .. } = note;
    match note.kind {
        NoteKind::Deprecated => entity.deprecated = true,
        NoteKind::Name(kind) => entity.names.push(Name::new(text, language, kind, Origin { file, line })),
        // The least text is taken so that the order of the files does not matter.
        NoteKind::Definition if language.is_none_or(|tag| tag.starts_with("en")) => {
            entity.text_definition = entity.text_definition.take().into_iter().chain([text]).min();
        }
        NoteKind::Definition => {}
    }
}

fn order_names(entity: &mut Entity) {
    fn key(name: &Name) -> (NameKind, bool, &str, &str) {
        (name.kind, name.primary_language() != "en", name.primary_language(), &name.text)
    }
    entity.names.sort_by(|a, b| key(a).cmp(&key(b)));
    entity.names.dedup_by(|a, b| key(a) == key(b));
    entity.names.shrink_to_fit();
    let labels = entity.names.iter().filter(|name| name.kind == NameKind::Label);
    entity.origin = labels.map(|name| name.origin).min().or(entity.origin);
}
