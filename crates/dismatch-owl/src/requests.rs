//! Terms that somebody asks for. They join the loaded ontology as classes that no file has, so that the reasoner can
//! place them. Their axioms say nothing new about any other class.

use dismatch_el::{Axiom, ClassId, TermId};

use crate::lists::unquoted;
use crate::read::manchester::expression::{Place, is_keyword};
use crate::{EntityKind, Error, Name, NameKind, Names, Ontology, Origin, Span, Warning};

const NAMESPACE: &str = "urn:dismatch:term:";
/// No report points at a requested term in a file.
const NOWHERE: Origin = Origin { file: 0, line: 1 };

/// One term, as it was written down.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Request {
    pub label: String,
    pub synonyms: Vec<String>,
    pub text: Option<String>,
    pub parents: Vec<Expression>,
    /// The parts of its logical definition.
    pub definition: Vec<Expression>,
    /// Where it stands, unless it comes from the command line.
    pub row: Option<RequestRow>,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct RequestRow {
    pub file: String,
    pub line: u32,
    /// As a spreadsheet counts.
    pub number: u32,
    pub cells: Vec<String>,
}

/// A name or a class expression in Manchester syntax.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Expression {
    /// What messages call the place where it was given.
    pub(crate) origin: String,
    /// The value stands for each `%` in this.
    pub(crate) frame: String,
    pub(crate) value: String,
}

impl Expression {
    pub fn new(origin: impl Into<String>, text: impl Into<String>) -> Self {
        Self { origin: origin.into(), frame: "%".into(), value: text.into() }
    }
}

/// A request that has become a class.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Requested {
    pub class: ClassId,
    pub row: Option<u32>,
    /// With a definition they are not asserted, as they would then hold for everything that meets it.
    pub parents: Vec<TermId>,
    pub definition: Option<TermId>,
    /// What of its row could not be used.
    pub problems: Vec<Warning>,
}

impl Requested {
    /// How many axioms it has added to the ontology.
    pub fn axiom_count(&self) -> usize {
        if self.definition.is_some() { 1 } else { self.parents.len() }
    }
}

struct Logic {
    parents: Vec<TermId>,
    definition: Option<TermId>,
    problems: Vec<Warning>,
}

impl Ontology {
    /// A faulty expression is an error on the command line. In a table it is left out, so that the other rows are
    /// still answered.
    #[doc(hidden)]
    pub fn add_requests(&mut self, requests: &[Request]) -> Result<Vec<Requested>, Error> {
        let first = self.classes.len();
        let mut number = 0;
        while self.classes.len() < first + requests.len() {
            number += 1;
            self.intern_concept(&format!("{NAMESPACE}{number}"), EntityKind::Class, None);
        }
        self.requested = first..self.classes.len();
        let classes: Vec<_> = self.requested.clone().map(ClassId::new).collect();
        let logic = self.logic_of(requests, &classes)?;
        let mut all = Vec::new();
        for ((request, class), Logic { parents, definition, problems }) in
            requests.iter().zip(classes).zip(logic)
        {
            self.name(class, request);
            let term = self.term(class);
            match definition {
                Some(definition) => self.assume(Axiom::Equivalent([term, definition].into())),
                None => parents.iter().for_each(|&parent| self.assume(Axiom::SubClass(term, parent))),
            }
            all.push(Requested {
                class,
                row: request.row.as_ref().map(|row| row.number),
                parents,
                definition,
                problems,
            });
        }
        Ok(all)
    }

    fn name(&mut self, class: ClassId, request: &Request) {
        let synonyms = request.synonyms.iter().map(|text| (text, NameKind::ExactSynonym));
        let names = [(&request.label, NameKind::Label)].into_iter().chain(synonyms);
        let entity = &mut self.classes[class.index()];
        entity.names = names.map(|(text, kind)| Name::new(text.trim().into(), None, kind, NOWHERE)).collect();
        entity.text_definition = request.text.as_deref().map(Box::from);
    }

    fn assume(&mut self, axiom: Axiom) {
        self.axioms.push(axiom);
        self.spans.push(Span {
            start: NOWHERE,
            last_line: NOWHERE.line,
            annotations: Box::default(),
            is_weakened: false,
            columns: Box::default(),
        });
    }

    fn logic_of(&mut self, requests: &[Request], classes: &[ClassId]) -> Result<Vec<Logic>, Error> {
        let mut names = Names::known(self);
        // A row may name another row, where the ontology has no class of that label.
        if requests.len() > 1
            && requests.iter().any(|request| request.parents.len() + request.definition.len() > 0)
        {
            for (request, &class) in requests.iter().zip(classes) {
                names.name_unless_taken(
                    class,
                    Name::new(request.label.trim().into(), None, NameKind::Label, NOWHERE),
                );
            }
        }
        let all = requests.iter().map(|request| names.logic_of(request)).collect();
        names.finish();
        all
    }
}

impl Names<'_> {
    fn logic_of(&mut self, request: &Request) -> Result<Logic, Error> {
        self.seeks_nearest = request.row.is_none();
        let mut problems = Vec::new();
        let mut read = |expressions: &[Expression], what: &str| {
            let mut terms = Vec::new();
            for expression in expressions {
                match (self.requested_term(expression), &request.row) {
                    (Ok(term), _) => terms.push(term),
                    (Err(error), None) => return Err(error),
                    (Err(error), Some(row)) => {
                        let message =
                            format!("{}: {}, so {what} is left out", expression.origin, error.message());
                        problems.push(Warning::new(&row.file, row.line, message));
                    }
                }
            }
            Ok(terms)
        };
        let parents = read(&request.parents, "this parent")?;
        let parts = read(&request.definition, "the logical definition")?;
        // A definition that lacks a part would be wider than what was meant.
        let is_whole = !parts.is_empty() && parts.len() == request.definition.len();
        let definition = if is_whole { Some(self.ontology.terms_mut().and(parts)) } else { None };
        Ok(Logic { parents, definition, problems })
    }

    fn requested_term(&mut self, Expression { origin, frame, value }: &Expression) -> Result<TermId, Error> {
        let is_expression =
            value.split_whitespace().skip(1).any(is_keyword) || value.trim_start().starts_with(['(', '{']);
        let filler = match self.class_in_cell(value) {
            Some(position) => format!("<{}>", self.ontology.classes[position].iri),
            None if frame.contains("value %") => value.clone(),
            None if is_expression && frame == "%" => value.clone(),
            None if is_expression => format!("({value})"),
            None => format!("'{}'", unquoted(value).replace('\\', "\\\\").replace('\'', "\\'")),
        };
        self.class_expression(origin, frame.replace("'%'", "%").replace('%', &filler))
    }

    /// People write a class as its label, as its id, or as both: `EX:1 ! keel` and `keel (EX:1)`.
    fn class_in_cell(&self, value: &str) -> Option<usize> {
        let find = |name: &str| self.find(&unquoted(name), Place::Class).ok();
        let before_comment = || find(value.split_once(" !")?.0);
        let in_brackets = || {
            let (label, id) = value.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
            let is_id = id.contains(':') && !id.contains(' ');
            find(id).filter(|_| is_id && !label.split_whitespace().last().is_some_and(is_keyword))
        };
        find(value).or_else(before_comment).or_else(in_brackets)
    }
}
