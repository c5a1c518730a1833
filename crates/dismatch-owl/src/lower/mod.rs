//! From documents to the ontology: entities are interned, EL is kept and the rest is counted.

pub(crate) mod annotate;
mod axioms;
mod expressions;
mod fillers;

use dismatch_el::{Axiom, AxiomId, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Document, Iri, Node, Op, Stated};
use crate::{EntityKind, Error, Ontology, Origin, SourceFile, Span};

/// Fewer trees than this are freed at once, and not on another core.
const MANY_AXIOMS: usize = 10_000;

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
    /// Whether the expression at hand may be replaced by one that it implies.
    may_weaken: bool,
    /// The construct that was so replaced in the axiom at hand.
    weakened: Option<Op>,
}

/// What one statement comes to in EL.
struct Lowerings<'a> {
    /// Or else the kind of what is left out.
    axioms: Result<Vec<Axiom>, String>,
    stated: &'a Stated,
    span: Span,
    weakened: Option<Op>,
}

impl<'a> Lowering<'a> {
    fn new(
        ontology: &'a mut Ontology,
        document: &'a Document,
        declared: &'a Declared,
        file: usize,
        class_terms: &'a mut [Option<TermId>],
    ) -> Self {
        let origin = Origin { file: file as u32, line: 1 };
        Self { ontology, document, declared, class_terms, origin, may_weaken: false, weakened: None }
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
        mut accept: impl FnMut(&mut Ontology, Lowerings<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for stated @ Stated { axiom: node, lines, annotations, .. } in &self.document.axioms {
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
            if lowered.is_err() {
                for (subject, filler) in fillers::of_axiom(*op, parts) {
                    let [subject, filler] = [subject, filler].map(|iri| self.text(iri).into());
                    self.ontology.fillers_beyond_el.entry(subject).or_default().insert(filler);
                }
            }
            let weakened = self.weakened.take().filter(|_| lowered.is_ok());
            let start = self.origin;
            let annotations = annotations.clone();
            let is_weakened = weakened.is_some();
            let columns = stated.columns.clone();
            let span = Span { start, last_line: lines.last, annotations, is_weakened, columns };
            accept(self.ontology, Lowerings { axioms: lowered, stated, span, weakened })?;
        }
        Ok(())
    }
}

impl Ontology {
    /// `given` is the number of leading documents that were asked for by name.
    pub(crate) fn absorb(&mut self, mut documents: Vec<Document>, given: usize) -> Result<(), Error> {
        let mut declared = Declared::default();
        // Growing these would copy them, and hash all IRIs again.
        let iris = documents.iter().map(|document| document.iris.len()).max().unwrap_or(0);
        let axioms = documents.iter().map(|document| document.axioms.len()).sum();
        self.class_ids.reserve(iris);
        self.classes.reserve(iris);
        self.axioms.reserve(axioms);
        self.spans.reserve(axioms);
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
        seen.reserve(axioms);
        for (file, document) in documents.iter_mut().enumerate() {
            Lowering::new(self, document, &declared, file, &mut class_terms[file]).each_axiom(
                |ontology, lowered| {
                    ontology.keep(lowered, &mut seen);
                    Ok(())
                },
            )?;
            // Freeing the trees takes a while, and another core has nothing to do.
            let trees = std::mem::take(&mut document.axioms);
            if trees.len() >= MANY_AXIOMS {
                rayon::spawn(move || drop(trees));
            }
        }
        self.iri = documents.first().and_then(|document| document.identities.first().cloned());
        self.title = documents.first().and_then(|document| document.title.clone());
        self.wanted = documents.first().map(|document| document.wanted.clone()).unwrap_or_default();
        self.annotate(&mut documents, &class_terms);
        for (terms, other) in class_terms.iter().zip(&self.other_of_file) {
            let classes = terms.iter().flatten().filter_map(|&term| self.terms.as_class(term));
            for (class, other) in classes.filter_map(|class| Some((class, (*other)?))) {
                self.other_of_class.entry(class).or_insert(other);
            }
        }
        for (file, document) in documents.into_iter().enumerate() {
            for (prefix, namespace) in document.prefixes {
                if self.prefixes.iter().all(|known| known.0 != prefix) {
                    self.prefixes.push((prefix, namespace));
                }
            }
            self.warnings.extend(document.warnings);
            document.left_out.into_iter().for_each(|kind| self.count_ignored(kind));
            self.tables.extend(document.cells.map(|cells| (file as u32, cells)));
            self.files.push(SourceFile {
                generated_from: document.generated_from,
                name: document.name,
                imported: file >= given,
                iri: document.identities.into_iter().next(),
            });
        }
        self.terms.share();
        Ok(())
    }

    /// A document's axioms over this ontology's names, without adding them. All must be in EL.
    pub(crate) fn lower_apart(&mut self, document: &Document) -> Result<Vec<(Axiom, u32)>, Error> {
        let declared = Declared::default();
        let file = self.files.len();
        self.files.push(SourceFile {
            name: document.name.clone(),
            imported: false,
            iri: None,
            generated_from: None,
        });
        let mut found = Vec::new();
        let mut class_terms = vec![None; document.iris.len()];
        let mut lowering = Lowering::new(self, document, &declared, file, &mut class_terms);
        lowering.declare();
        lowering.each_axiom(
            |_, Lowerings { axioms, span: Span { start: origin, .. }, stated, weakened }| {
                let lowered = weakened.map_or(axioms, |op| Err(op.name().to_owned()));
                if stated.is_reification
                    && lowered.iter().flatten().all(|axiom| found.iter().any(|(known, _)| known == axiom))
                {
                    return Ok(());
                }
                let beyond = |kind| {
                    Error::syntax(&document.name, format!("{kind} is outside EL")).on_line(origin.line)
                };
                found.extend(lowered.map_err(beyond)?.into_iter().map(|axiom| (axiom, origin.line)));
                Ok(())
            },
        )?;
        Ok(found)
    }

    fn keep(
        &mut self,
        Lowerings { axioms, stated, span, weakened }: Lowerings<'_>,
        seen: &mut FxHashMap<Axiom, AxiomId>,
    ) {
        let axioms = match axioms {
            Ok(axioms) => axioms,
            // Its triple has been counted.
            Err(kind) if stated.is_reification && self.ignored.contains_key(&kind) => return,
            Err(kind) => return self.count_ignored(kind),
        };
        let mut is_counted = false;
        for axiom in axioms {
            let next = AxiomId::new(self.axioms.len());
            let id = *seen.entry(axiom.clone()).or_insert(next);
            if id != next && stated.is_reification && self.annotate_triple(id, &span) {
                continue;
            }
            let partly_used =
                weakened.map(Op::name).or_else(|| self.unused_half(&axiom).filter(|_| id == next));
            if let Some(construct) = partly_used.filter(|_| !std::mem::replace(&mut is_counted, true)) {
                self.count_ignored(format!("{construct} (partly used)"));
            }
            if id == next {
                self.axioms.push(axiom);
                self.spans.push(span.clone());
            } else {
                self.further_spans.entry(id).or_default().push(span.clone());
            }
        }
    }

    fn count_ignored(&mut self, kind: String) {
        *self.ignored.entry(kind).or_default() += 1;
    }

    /// Gives a reification's annotations to a triple of its file that has none yet, if there is one.
    fn annotate_triple(&mut self, axiom: AxiomId, reification: &Span) -> bool {
        let mut spans = std::iter::once(&mut self.spans[axiom.index()])
            .chain(self.further_spans.get_mut(&axiom).into_iter().flatten());
        let triple = spans.find(|span| {
            (span.start.file, span.is_weakened) == (reification.start.file, reification.is_weakened)
                && span.annotations.is_empty()
        });
        triple.map(|span| span.annotations.clone_from(&reification.annotations)).is_some()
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
}
