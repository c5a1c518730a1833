//! The rows of a ROBOT template as requested terms. Unlike in an ontology, they need no ids.

use rustc_hash::FxHashMap;

use super::columns::{Meaning, Relation, Template, templates};
use crate::notes::{self, NoteKind};
use crate::requests::{Expression, Request, RequestRow};
use crate::table::sheet::{Kind, Row, Sheet, is_table};
use crate::{Error, NameKind, Source, cells, vocabulary};

type Headings = Vec<Vec<String>>;

fn note_kind(template: &Template<'_>) -> Option<NoteKind> {
    let Meaning::Annotation { property, .. } = template.meaning else { return None };
    notes::well_known(
        &notes::property_labelled(property).unwrap_or_else(|| vocabulary::obo_iri(property).into_owned()),
    )
}

fn value_of<'r>(templates: &[Template<'_>], row: &'r Row, meaning: Meaning<'_>) -> Option<&'r str> {
    row.cell(templates.iter().find(|template| template.meaning == meaning)?.column)
}

/// Nothing if the file is no template.
pub(in crate::table) fn read(source: &Source) -> Result<Option<(Headings, Vec<Request>)>, Error> {
    if !is_table(source) {
        return Ok(None);
    }
    let sheet = Sheet::read(source)?;
    let Kind::Template(strings) = &sheet.kind else { return Ok(None) };
    let templates = match templates(&sheet, strings) {
        Ok(templates) => templates,
        Err(error) if strings.cells().any(|(_, cell)| cell.contains('%')) => return Err(error),
        // Below a title, a plain table's headings may have `ID` or `LABEL` among them.
        Err(_) => return Ok(None),
    };
    if !templates.iter().any(|template| note_kind(template) == Some(NoteKind::Name(NameKind::Label))) {
        return Ok(None);
    }
    let is_class = |row: &&Row| {
        value_of(&templates, row, Meaning::Type).is_none_or(|kind| kind.to_lowercase().ends_with("class"))
    };
    let (classes, others): (Vec<_>, Vec<_>) = sheet.rows.iter().partition(is_class);
    let mut requests: Vec<_> = classes
        .iter()
        .map(|row| request(&sheet, &templates, row, value_of(&templates, row, Meaning::ClassType)))
        .collect();

    // The ontology does not know the ids that the rows give each other.
    let ids = classes
        .iter()
        .zip(&requests)
        .filter_map(|(row, request)| Some((value_of(&templates, row, Meaning::Id)?, request.label.clone())));
    let labels: FxHashMap<_, _> = ids.collect();
    for expression in
        requests.iter_mut().flat_map(|request| request.parents.iter_mut().chain(&mut request.definition))
    {
        if let Some(label) = labels.get(&*expression.value) {
            expression.value.clone_from(label);
        }
    }
    // A property or an individual has no label that could be looked up among the classes.
    requests.extend(
        others
            .iter()
            .map(|row| Request { row: Some(RequestRow::of(&sheet.name, row)), ..Request::default() }),
    );
    Ok(Some((vec![sheet.headings.clone(), strings.texts()], requests)))
}

fn request(sheet: &Sheet, templates: &[Template<'_>], row: &Row, class_type: Option<&str>) -> Request {
    let mut request = Request { row: Some(RequestRow::of(&sheet.name, row)), ..Request::default() };
    let is_defined = class_type.is_some_and(|kind| kind.eq_ignore_ascii_case("equivalent"));
    let is_below = class_type.is_none_or(|kind| kind.eq_ignore_ascii_case("subclass"));
    for template in templates {
        for value in template.values(row) {
            let expression = || Expression {
                origin: cells::place(row.number, &[template.column], &sheet.headings),
                frame: template.frame.to_owned(),
                value: value.to_owned(),
            };
            match (template.meaning, note_kind(template)) {
                (Meaning::Class(Relation::Below), _) => request.parents.push(expression()),
                (Meaning::Class(Relation::Equivalent), _) => request.definition.push(expression()),
                (Meaning::Class(Relation::ByType), _) if is_below => request.parents.push(expression()),
                (Meaning::Class(Relation::ByType), _) if is_defined => request.definition.push(expression()),
                (_, Some(NoteKind::Name(NameKind::Label))) if request.label.is_empty() => {
                    request.label = value.to_owned()
                }
                (_, Some(NoteKind::Name(NameKind::Label | NameKind::ExactSynonym))) => {
                    request.synonyms.push(value.to_owned())
                }
                (_, Some(NoteKind::Definition | NoteKind::SpareDefinition)) => {
                    request.text = Some(value.to_owned())
                }
                _ => {}
            }
        }
    }
    request
}
