//! The axioms that a row of a template gives.

use super::columns::{Meaning, Relation, Template};
use super::rows::{Reader, Subject, kind_named};
use crate::cells::Column;
use crate::document::{Node, Op};
use crate::read::manchester::expression::is_keyword;
use crate::table::dictionary::Sort;
use crate::table::expression::{self, Phrase};
use crate::{Error, vocabulary};

const CLASS_TYPES: [(&str, Relation); 3] =
    [("subclass", Relation::Below), ("equivalent", Relation::Equivalent), ("disjoint", Relation::Disjoint)];
const PROPERTY_TYPES: [(&str, Relation); 4] = [
    ("subproperty", Relation::Below),
    ("equivalent", Relation::Equivalent),
    ("disjoint", Relation::Disjoint),
    ("inverse", Relation::Inverse),
];
const INDIVIDUAL_TYPES: [(&str, Option<Op>); 3] =
    [("named", None), ("same", Some(Op::SameIndividual)), ("different", Some(Op::DifferentIndividuals))];
const CHARACTERISTICS: [(&str, Op); 7] = [
    ("functional", Op::FunctionalObjectProperty),
    ("inverse functional", Op::InverseFunctionalObjectProperty),
    ("reflexive", Op::ReflexiveObjectProperty),
    ("irreflexive", Op::IrreflexiveObjectProperty),
    ("symmetric", Op::SymmetricObjectProperty),
    ("asymmetric", Op::AsymmetricObjectProperty),
    ("transitive", Op::TransitiveObjectProperty),
];

struct Logic<'l, 'r> {
    reader: &'l mut Reader<'r>,
    subject: Subject<'r>,
}

/// Whether a cell that is no known name is meant as an expression, and not as one label.
fn is_expression(value: &str) -> bool {
    let is_quote = |c: char| "'‘’\"“".contains(c);
    let is_restriction = |word: &str| matches!(word, "some" | "only" | "exactly");
    let mut words = value.split_whitespace();
    value.starts_with(|c: char| is_quote(c) || "(<{".contains(c))
        || words.clone().skip(1).any(is_restriction)
        || words.clone().any(is_keyword) && words.any(|word| word.starts_with(is_quote) || word.contains(':'))
}

impl Logic<'_, '_> {
    fn node(&self) -> Node {
        Node::Iri(self.subject.iri)
    }

    fn placed<T>(&self, column: Column, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| self.reader.writer.sheet.place(self.subject.row, &[column], error))
    }

    fn name(&mut self, column: Column, name: &str, sort: Sort) -> Result<Node, Error> {
        let resolved = self.reader.writer.resolve(self.subject.row, column, name.trim_matches('\''), sort);
        self.placed(column, resolved.map(Node::Iri))
    }

    /// A cell's value as it stands in an expression. A label is written in the cell without quotes, unless a program
    /// has put double ones around it.
    fn filler(&self, frame: &str, value: &str) -> String {
        let bare = value.trim_matches(['"', '“', '”']);
        let sorts = [Sort::Class, Sort::Property, Sort::Individual];
        let is_name = sorts.iter().any(|&sort| self.reader.writer.known(bare, sort).is_some());
        let is_literal = frame.contains("value %") && (bare != value || value.parse::<f64>().is_ok());
        let is_count = value.parse::<u64>().is_ok() && frame != "%";
        if frame.contains("\"%\"") || !is_name && (is_literal || is_count || is_expression(value)) {
            return value.to_owned();
        }
        let escaped = bare.replace('\\', "\\\\").replace('\'', "\\'").replace('’', "\\’");
        format!("'{}'", escaped.replace('\n', " "))
    }

    /// A template string's expression, with a value in the place of each `%`.
    fn expression(&mut self, template: &Template<'_>, value: &str, phrase: Phrase) -> Result<Node, Error> {
        let filler = self.filler(template.frame, value);
        let length = template.frame.matches('%').count() * filler.len();
        self.placed(template.column, expression::check_length(length))?;
        let text = template.frame.replace("'%'", "%").replace('%', &filler);
        let Reader { writer, strings, .. } = &mut *self.reader;
        let row = self.subject.row;
        let mut resolve = |name: &str, sort| {
            let is_in_template_string = template.frame.contains(name) && !value.contains(name);
            let row = if is_in_template_string { *strings } else { row };
            writer.resolve(row, template.column, name, sort).map(Node::Iri)
        };
        let parsed = expression::parse(text, phrase, &mut resolve);
        self.placed(template.column, parsed)
    }

    fn add(&mut self, columns: &[Column], axiom: Node) {
        for &column in columns {
            for (property, value) in self.reader.axiom_annotations(self.subject.row, column) {
                self.reader.writer.document.remark(&property, value);
            }
        }
        self.reader.writer.axiom(self.subject.row, columns, axiom);
    }

    /// What a cell picks among some words.
    fn choice<T: Copy>(&self, column: Column, word: &str, choices: &[(&str, T)]) -> Result<T, Error> {
        let key = |word: &str| word.to_lowercase().replace(' ', "");
        let chosen = choices.iter().find(|choice| key(choice.0) == key(word));
        chosen.map(|choice| choice.1).ok_or_else(|| {
            let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            let error = self.reader.writer.sheet.error(
                self.subject.row,
                column,
                format!("`{word}` is not known here"),
            );
            error.with_help(format!("use one of {}", words.join(", ")))
        })
    }

    /// The row's choice in a column such as `CLASS_TYPE`. The first one is the default.
    fn chosen_type<T: Copy>(&self, meaning: Meaning<'_>, choices: &[(&str, T)]) -> Result<T, Error> {
        let column = self.reader.template(meaning).map(|template| template.column);
        match column.and_then(|column| Some((column, self.subject.row.cell(column)?))) {
            Some((column, word)) => self.choice(column, word, choices),
            None => Ok(choices[0].1),
        }
    }

    /// The expressions of all `EC` columns are the parts of one definition, and so are those of all `C` columns.
    fn class(&mut self) -> Result<(), Error> {
        let by_type = self.chosen_type(Meaning::ClassType, &CLASS_TYPES)?;
        for stated in [Relation::ByType, Relation::Below, Relation::Equivalent, Relation::Disjoint] {
            let relation = if stated == Relation::ByType { by_type } else { stated };
            let mut parts = Vec::new();
            let mut columns = Vec::new();
            for template in
                self.reader.templates.iter().filter(|template| template.meaning == Meaning::Class(stated))
            {
                for value in template.values(self.subject.row) {
                    let expression = self.expression(template, value, Phrase::Class)?;
                    match relation {
                        Relation::Equivalent => {
                            parts.push(expression);
                            columns.push(template.column);
                        }
                        Relation::Disjoint => {
                            self.add(&[template.column], Op::DisjointClasses.of([self.node(), expression]))
                        }
                        _ => self.add(&[template.column], Op::SubClassOf.of([self.node(), expression])),
                    }
                }
            }
            columns.dedup();
            let definition =
                if parts.len() > 1 { Some(Op::ObjectIntersectionOf.of(parts)) } else { parts.pop() };
            if let Some(definition) = definition {
                self.add(&columns, Op::EquivalentClasses.of([self.node(), definition]));
            }
        }
        Ok(())
    }

    fn property_axiom(&mut self, template: &Template<'_>, value: &str) -> Result<Option<Node>, Error> {
        let pick = |object, data| if self.subject.kind == Op::DataProperty { data } else { object };
        let (op, phrase) = match template.meaning {
            Meaning::Property(stated) => {
                let by_type = self.chosen_type(Meaning::PropertyType, &PROPERTY_TYPES)?;
                let op = match if stated == Relation::ByType { by_type } else { stated } {
                    Relation::Equivalent => {
                        pick(Op::EquivalentObjectProperties, Op::EquivalentDataProperties)
                    }
                    Relation::Disjoint => pick(Op::DisjointObjectProperties, Op::DisjointDataProperties),
                    Relation::Inverse => Op::InverseObjectProperties,
                    _ => pick(Op::SubObjectPropertyOf, Op::SubDataPropertyOf),
                };
                (op, Phrase::Property)
            }
            Meaning::Domain => (pick(Op::ObjectPropertyDomain, Op::DataPropertyDomain), Phrase::Class),
            Meaning::Range => (pick(Op::ObjectPropertyRange, Op::DataPropertyRange), Phrase::Class),
            Meaning::Characteristic => {
                let op =
                    pick(self.choice(template.column, value, &CHARACTERISTICS)?, Op::FunctionalDataProperty);
                return Ok(Some(op.of([self.node()])));
            }
            _ => return Ok(None),
        };
        Ok(Some(op.of([self.node(), self.expression(template, value, phrase)?])))
    }

    /// Only what it is below matters, since that may make it a synonym or a definition.
    fn annotation_property_axiom(&mut self, template: &Template<'_>, value: &str) -> Option<Node> {
        let Meaning::Property(Relation::Below | Relation::ByType) = template.meaning else { return None };
        let above = self.reader.writer.known(value.trim_matches('\''), Sort::AnnotationProperty)?;
        Some(Op::SubAnnotationPropertyOf.of([self.node(), self.reader.writer.document.named(&above)]))
    }

    fn assertion(&mut self, column: Column, property: &str, value: &str) -> Result<Node, Error> {
        let writer = &self.reader.writer;
        let declared =
            writer.known(property, Sort::Property).map(|iri| writer.context.dictionary.declarations(&iri));
        let is_data = declared.is_some_and(|declared| declared.contains(&Op::DataProperty));
        let property = self.name(column, property, Sort::Property)?;
        if !is_data {
            return Ok(Op::ObjectPropertyAssertion.of([
                property,
                self.node(),
                self.name(column, value, Sort::Individual)?,
            ]));
        }
        let literal = match value.rsplit_once("^^") {
            Some((text, datatype)) => Node::literal(text.trim(), None, Some(&vocabulary::obo_iri(datatype))),
            None => Node::literal(value, None, None),
        };
        Ok(Op::DataPropertyAssertion.of([property, self.node(), literal]))
    }

    fn individual_axiom(&mut self, template: &Template<'_>, value: &str) -> Result<Option<Node>, Error> {
        let op = match template.meaning {
            Meaning::Type if kind_named(value).is_some() => None,
            Meaning::Type | Meaning::ClassAssertion => {
                let class = self.expression(template, value, Phrase::Class)?;
                return Ok(Some(Op::ClassAssertion.of([class, self.node()])));
            }
            Meaning::PropertyAssertion { property } => {
                return self.assertion(template.column, property, value).map(Some);
            }
            Meaning::SameIndividual => Some(Op::SameIndividual),
            Meaning::DifferentIndividual => Some(Op::DifferentIndividuals),
            Meaning::Individual => self.chosen_type(Meaning::IndividualType, &INDIVIDUAL_TYPES)?,
            _ => None,
        };
        let Some(op) = op else { return Ok(None) };
        Ok(Some(op.of([self.node(), self.name(template.column, value, Sort::Individual)?])))
    }
}

/// As in ROBOT, a column that is for another kind of entity says nothing of this one.
pub(super) fn read<'r>(reader: &mut Reader<'r>, subject: Subject<'r>) -> Result<(), Error> {
    let templates = reader.templates;
    let mut logic = Logic { reader, subject };
    if subject.kind == Op::Class {
        return logic.class();
    }
    for template in templates {
        for value in template.values(subject.row) {
            let axiom = match subject.kind {
                Op::ObjectProperty | Op::DataProperty => logic.property_axiom(template, value)?,
                Op::AnnotationProperty => logic.annotation_property_axiom(template, value),
                Op::NamedIndividual => logic.individual_axiom(template, value)?,
                _ => None,
            };
            if let Some(axiom) = axiom {
                logic.add(&[template.column], axiom);
            }
        }
    }
    Ok(())
}
