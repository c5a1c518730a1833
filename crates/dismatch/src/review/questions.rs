//! What a curator can ask about the ontology. Nothing here changes a file.

use dismatch_check::{Question, lookup, uses};
use dismatch_el::ClassId;
use dismatch_owl::{Entity, Error, Expression, Names, Request, Source};
use dismatch_report::{Format, Settings, page_data, write_report};
use serde::Deserialize;
use serde_json::{Value, json};

use super::constraints;
use super::following::{Checked, Follower};
use crate::project::Project;

const COMPLETIONS: usize = 12;
/// Further uses of a class are only counted.
const LISTED_USES: usize = 200;

/// A term that somebody thinks of adding. Only its label must be given.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Term {
    label: String,
    text: String,
    parent: String,
    definition: String,
}

fn classes(project: &Project, names: &[String]) -> Result<Vec<ClassId>, Error> {
    let ontology = project.ontology();
    let mut classes = Vec::new();
    let mut known = Names::of(ontology);
    for name in names {
        match ontology.class_with_iri(name) {
            Some(class) => classes.push(class),
            None => {
                classes.extend(known.variables(&Source::from_bytes("the question", name.clone().into())?)?)
            }
        }
    }
    Ok(classes)
}

/// One class asks for its definition, and two for what makes them equivalent.
pub(super) fn ask(
    follower: &Follower,
    project: &Project,
    names: &[String],
    variables: &[String],
) -> Result<Value, Error> {
    let question = match classes(project, names)?[..] {
        [class] => Question::Definition(class),
        [a, b] if a != b => Question::Pair([a, b], classes(project, variables)?),
        _ => return Err(Error::new("the question", "name one class, or two different ones")),
    };
    let answer = project.session.answer(&question, &project.options());
    follower.remember(&answer.report);
    Ok(
        json!({ "data": page_data(&answer.report), "conflict": constraints::worded(project, &answer.conflict) }),
    )
}

pub(super) fn look_up(project: &Project, term: &Term) -> Result<Value, Error> {
    if term.label.trim().is_empty() {
        return Err(Error::new("the term", "its label is empty"));
    }
    let given = |text: &String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
    let expressions = |origin, text| Vec::from_iter(given(text).map(|text| Expression::new(origin, text)));
    let request = Request {
        label: term.label.clone(),
        text: given(&term.text),
        parents: expressions("the parent", &term.parent),
        definition: expressions("the logical definition", &term.definition),
        ..Request::default()
    };
    // A lookup adds the term as a class, which no other request must see.
    let mut ontology = project.ontology().clone();
    let requested = ontology.add_requests(&[request])?;
    let mut options = project.options();
    options.variables = None;
    options.pairs = None;
    let report = lookup(&ontology, &requested, &options)
        .map_err(|cause| Error::new("the term", format!("it was not looked up, because {cause}")))?;
    Ok(json!(report))
}

pub(super) fn uses_of(project: &Project, iri: &str) -> Result<Value, Error> {
    let ontology = project.ontology();
    let class = ontology.class_with_iri(iri).ok_or_else(|| Error::new(iri, "the class is gone"))?;
    let mut axioms = uses(ontology, class);
    let listed: Vec<_> = axioms.by_ref().take(LISTED_USES).collect();
    Ok(json!({ "total": listed.len() + axioms.count(), "axioms": listed }))
}

/// The accepted matches as an SSSOM mapping set.
pub(super) fn mappings(checked: &Checked) -> Result<Value, Error> {
    let project = &checked.reading.project;
    let report = checked.report.with_accepted_only(project.ontology(), &project.baseline.read()?);
    let mut settings = Settings::default();
    settings.mapping_license.clone_from(&project.extras.mapping_license);
    let mut text = Vec::new();
    write_report(&mut text, &report, Format::Sssom, &settings)
        .map_err(|cause| Error::new("review", cause.to_string()))?;
    Ok(json!({ "text": String::from_utf8_lossy(&text) }))
}

/// The classes and properties with the shortest labels that have this text, each with a name that is not ambiguous.
pub(super) fn completions(project: &Project, text: &str) -> Value {
    let ontology = project.ontology();
    let text = text.to_lowercase();
    let id = text.replace(':', "_");
    let classes = ontology.classes().map(|class| ontology.class(class));
    let entities = classes.chain(ontology.roles().map(|role| ontology.role(role)));
    let place = |entity: &Entity| {
        let by_id = || entity.short_name().eq_ignore_ascii_case(&id).then_some(0);
        entity.label().to_lowercase().find(&text).or_else(by_id)
    };
    let live = entities.filter(|entity| !entity.deprecated);
    let mut found: Vec<_> = live.filter_map(|entity| Some((place(entity)? > 0, entity))).collect();
    found.sort_by_key(|&(is_inside, entity)| (is_inside, entity.label().len(), entity.label(), &entity.iri));
    let each = found.iter().take(COMPLETIONS).map(|(_, entity)| {
        let namesakes = found.iter().filter(|other| other.1.label().eq_ignore_ascii_case(entity.label()));
        let name = if namesakes.count() == 1 {
            format!("'{}'", entity.label().replace('\'', "\\'"))
        } else {
            format!("<{}>", entity.iri)
        };
        json!({ "name": name, "label": entity.label(), "id": entity.short_name() })
    });
    each.collect()
}
