//! What a row of a template is about, and its annotations.

use rustc_hash::FxHashMap;

use super::columns::{Meaning, Template, Value};
use crate::cells::Column;
use crate::document::{Iri, Op};
use crate::notes::{self, NoteKind};
use crate::table::dictionary::Sort;
use crate::table::sheet::Row;
use crate::table::writer::{UnknownNames, Writer};
use crate::{Error, NameKind, vocabulary};

/// The entity that a row is about.
#[derive(Clone, Copy)]
pub(super) struct Subject<'r> {
    pub(super) row: &'r Row,
    pub(super) iri: Iri,
    pub(super) kind: Op,
}

pub(super) struct Reader<'r> {
    pub(super) writer: Writer<'r>,
    /// The row of template strings.
    pub(super) strings: &'r Row,
    pub(super) templates: &'r [Template<'r>],
    /// The IRI of each annotation column's property, where it is known.
    properties: FxHashMap<Column, String>,
    label: Option<&'r Template<'r>>,
}

/// The kind of entity that a `TYPE` names. Any other type is the class of an individual.
pub(super) fn kind_named(name: &str) -> Option<Op> {
    let name = name.strip_prefix("owl:").or(name.strip_prefix(vocabulary::OWL)).unwrap_or(name);
    Some(match &*name.to_lowercase().replace(' ', "") {
        "class" => Op::Class,
        "objectproperty" => Op::ObjectProperty,
        "dataproperty" | "datatypeproperty" => Op::DataProperty,
        "annotationproperty" => Op::AnnotationProperty,
        "datatype" | "rdfs:datatype" => Op::Datatype,
        "individual" | "namedindividual" => Op::NamedIndividual,
        _ => return None,
    })
}

fn property_name<'t>(template: &Template<'t>) -> Option<&'t str> {
    match template.meaning {
        Meaning::Annotation { property, .. } | Meaning::AxiomAnnotation { property } => Some(property),
        _ => None,
    }
}

impl<'r> Reader<'r> {
    pub(super) fn new(writer: Writer<'r>, strings: &'r Row, templates: &'r [Template<'r>]) -> Self {
        let properties = templates.iter().filter_map(|template| {
            let name = property_name(template)?;
            let iri =
                writer.known(name, Sort::AnnotationProperty).or_else(|| notes::property_labelled(name))?;
            Some((template.column, iri))
        });
        let properties = properties.collect();
        let mut reader = Self { writer, strings, templates, properties, label: None };
        reader.label = templates.iter().find(|template| reader.is_label(template));
        reader
    }

    pub(super) fn template(&self, meaning: Meaning<'_>) -> Option<&'r Template<'r>> {
        self.templates.iter().find(|template| template.meaning == meaning)
    }

    fn note_kind(&self, template: &Template<'_>) -> Option<NoteKind> {
        let Meaning::Annotation { .. } = template.meaning else { return None };
        self.writer.context.wanted.kind(self.properties.get(&template.column)?)
    }

    fn is_label(&self, template: &Template<'_>) -> bool {
        self.note_kind(template) == Some(NoteKind::Name(NameKind::Label))
    }

    /// The column that says which entity a row is about. A template has one, or it would not have been recognised.
    pub(super) fn key_column(&self) -> Column {
        self.template(Meaning::Id).or(self.label).map_or(Column::new(0), |template| template.column)
    }

    /// Such a column holds no logic. Where an import is missing, nearly every template has some.
    pub(super) fn warn_of_unknown_properties(&mut self) {
        if self.writer.context.unknown_names == UnknownNames::GetStandIns {
            return;
        }
        for template in
            self.templates.iter().filter(|template| !self.properties.contains_key(&template.column))
        {
            if let Some(name) = property_name(template) {
                let help = self.writer.context.dictionary.help(name, Sort::AnnotationProperty);
                let message =
                    format!("the column is not read, as `{name}` is no known annotation property ({help})");
                self.writer.warn(self.strings, template.column, &message);
            }
        }
    }

    fn stated_kind(&self, row: &Row) -> Option<Op> {
        let types = self.template(Meaning::Type)?.values(row);
        types.first().map(|name| kind_named(name).unwrap_or(Op::NamedIndividual))
    }

    /// Without a `TYPE`, an entity stays what it is known as, and is else a class.
    fn kind(&self, row: &Row, iri: &str) -> Op {
        let declared = self.writer.context.dictionary.declarations(iri);
        let known = declared.first().copied().filter(|_| !declared.contains(&Op::Class));
        self.stated_kind(row).or(known).unwrap_or(Op::Class)
    }

    /// Declares and labels the entity of a row that has an id.
    pub(super) fn introduce(&mut self, row: &Row) {
        let id = self.template(Meaning::Id).and_then(|template| row.cell(template.column));
        let Some(text) = id.and_then(|id| self.writer.identifier(id)) else { return };
        let iri = self.writer.document.iri(&text);
        let kind = self.kind(row, &text);
        self.writer.document.declarations.push((kind, iri, row.lines.first));
        for template in self.templates {
            let kind = self.note_kind(template);
            if self.is_label(template) || matches!(kind, Some(NoteKind::Deprecated | NoteKind::Replacement)) {
                self.add_notes(row, iri, template);
            }
        }
    }

    pub(super) fn subject(&mut self, row: &'r Row) -> Result<Subject<'r>, Error> {
        let column = self.key_column();
        let name = row.cell(column).unwrap_or_default();
        let sorts = match self.stated_kind(row) {
            Some(kind) => vec![Sort::of(kind)],
            None => vec![Sort::Class, Sort::Property, Sort::Individual, Sort::AnnotationProperty],
        };
        let id = self.template(Meaning::Id).and_then(|_| self.writer.identifier(name));
        let Some(text) = id.or_else(|| sorts.iter().find_map(|&sort| self.writer.known(name, sort))) else {
            let error = self.writer.unknown(name, sorts[0]);
            let help = format!(
                "a new term needs an id such as EX:1 in an `ID` column; {}",
                error.help().unwrap_or_default()
            );
            return Err(self.writer.sheet.place(row, &[column], error.with_help(help)));
        };
        let subject = Subject { row, iri: self.writer.document.iri(&text), kind: self.kind(row, &text) };
        self.writer.declare(row, column, subject.kind, subject.iri);
        Ok(subject)
    }

    /// The properties and values of the `>A` columns that follow a column.
    pub(super) fn axiom_annotations(&self, row: &'r Row, column: Column) -> Vec<(String, &'r str)> {
        let following = self.templates.iter().skip_while(|template| template.column <= column);
        let about_axiom = following.take_while(|template| {
            matches!(template.meaning, Meaning::AxiomAnnotation { .. } | Meaning::NestedAnnotation)
        });
        let mut annotations = Vec::new();
        for template in about_axiom {
            let iri = self.properties.get(&template.column).map(String::as_str);
            if let Some(property) = iri.or(property_name(template)) {
                annotations
                    .extend(template.values(row).into_iter().map(|value| (property.to_owned(), value)));
            }
        }
        annotations
    }

    fn add_notes(&mut self, row: &Row, subject: Iri, template: &Template<'_>) {
        let Some(kind) = self.note_kind(template) else { return };
        let annotations = self.axiom_annotations(row, template.column);
        let kind = kind.annotated_with(&annotations);
        let synonym_type = annotations
            .iter()
            .find(|annotation| annotation.0 == vocabulary::SYNONYM_TYPE)
            .map(|&(_, name)| {
                let iri = self.writer.known(name, Sort::AnnotationProperty);
                Box::from(vocabulary::local_part(iri.as_deref().unwrap_or(name)))
            });
        for value in template.values(row) {
            let (iri, language) = match template.meaning {
                Meaning::Annotation { value: Value::Text(language), .. } => (None, language),
                _ => (self.writer.known(value, Sort::Class), None),
            };
            let text = iri.as_deref().unwrap_or(value);
            if let Some(note) = self.writer.note((row, Some(template.column)), subject, kind, text, language)
            {
                note.synonym_type.clone_from(&synonym_type);
            }
        }
    }

    pub(super) fn annotate(&mut self, subject: Subject<'_>) {
        for template in self.templates {
            self.add_notes(subject.row, subject.iri, template);
        }
    }
}
