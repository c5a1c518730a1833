//! From typed findings to the report's plain data.

pub(crate) mod answers;
pub(crate) mod describe;
pub(crate) mod families;
pub(crate) mod outcomes;
mod overlong;
pub(crate) mod profiles;
pub(crate) mod summary;
mod topic;

use dismatch_el::ClassId;
use dismatch_owl::{Entity, NameKind, Ontology, Style};

use crate::finding::fix::{Remedy, Removal};
use crate::finding::report::{self, Axiom, Class, Named, SharedName};
use crate::finding::rule::Severity;
use crate::finding::{Cited, Claim, DraftFinding, Mark, name_text};
use crate::knowledge::{ClassSet, Knowledge};

pub(crate) fn finding(
    knowledge: &Knowledge<'_>,
    own: &ClassSet,
    finding: DraftFinding,
    severity: Severity,
    is_tentative: bool,
) -> report::Finding {
    let ontology = knowledge.ontology;
    let rule = finding.identity.rule;
    let suggestions = finding.suggestions.iter().flat_map(|suggestions| {
        suggestions
            .ranked
            .iter()
            .map(|suggestion| describe::solution(ontology, &suggestions.terms, suggestion))
    });
    let classes = match finding.claim {
        Claim::Inconsistent => vec![thing()],
        Claim::OneProperty(ref roles, _) => {
            roles.iter().map(|&role| property(ontology, ontology.role(role))).collect()
        }
        _ => finding.classes.iter().map(|&one| class(knowledge, own, one)).collect(),
    };
    let topic = topic::of(ontology, &finding);
    report::Finding {
        id: finding.identity.id.as_str().to_owned(),
        rule,
        severity,
        score: finding.score,
        message: message(ontology, &finding),
        location: describe::location(ontology, finding.place),
        classes,
        suggestions: suggestions.collect(),
        explanation: finding.explanation.iter().map(|&one| cited(ontology, one)).collect(),
        evidence: finding.reasons,
        tentative: is_tentative,
        conflicts: !finding.is_adoptable,
        advice: rule.advice().to_owned(),
        family: None,
        topic,
        shared_names: finding.explanation.iter().filter_map(|&one| shared_name(ontology, one)).collect(),
        remedy: Remedy {
            removal: if let Claim::Redundant(removal) = finding.claim { Some(removal) } else { None },
            classes: finding.classes,
            suggestions: finding.suggestions,
        },
        identity: finding.identity,
    }
}

fn message(ontology: &Ontology, finding: &DraftFinding) -> String {
    let classes = describe::listed(ontology, &finding.classes);
    match finding.claim {
        Claim::Inconsistent => "The ontology is inconsistent".into(),
        Claim::Unsatisfiable { because_of: None } => format!("{classes} is unsatisfiable"),
        Claim::Unsatisfiable { because_of: Some(cause) } => {
            format!("{classes} is unsatisfiable, because {} is", describe::quoted(ontology, cause))
        }
        Claim::Equivalent => format!("{classes} are equivalent"),
        Claim::Unifiable => {
            let best = finding.suggestions.iter().flat_map(|suggestions| &suggestions.ranked[0].definitions);
            let variables: Vec<_> = best.map(|definition| definition.0).collect();
            if variables.iter().all(|variable| finding.classes.contains(variable)) {
                format!("{classes} may mean the same")
            } else {
                format!("{classes} become equivalent by defining {}", describe::listed(ontology, &variables))
            }
        }
        Claim::Definable => format!("{classes} can be defined"),
        Claim::Shared(mark) => {
            let kind = match mark {
                Mark::Name(..) => "name",
                Mark::Identifier(_) => "identifier",
                Mark::Mapping(_) => "exact mapping",
                Mark::Id(_) => "id",
            };
            format!("{classes} share the {kind} \"{}\"", mark.written(ontology).0)
        }
        Claim::SameText => format!("{classes} have the same text definition"),
        Claim::OneProperty(ref roles, ref name) => {
            let properties = describe::entities(ontology, roles.iter().map(|&role| ontology.role(role)));
            match name {
                Some(name) => format!("The properties {properties} share the name \"{name}\""),
                None => format!("The properties {properties} are equivalent"),
            }
        }
        Claim::Redundant(Removal::Axiom(axiom)) => {
            format!("{} follows from other axioms", ontology.axiom_text(&ontology.axioms()[axiom.index()]))
        }
        Claim::Redundant(Removal::Repeat(axiom, _)) => {
            format!("{} is stated more than once", ontology.axiom_text(&ontology.axioms()[axiom.index()]))
        }
        Claim::Redundant(Removal::Conjunct { part, implied_by, .. }) => {
            let [part, other] =
                [part, implied_by].map(|term| ontology.manchester(ontology.terms(), term, Style::Labels));
            format!("In the definition of {classes}, {part} follows from {other}")
        }
        Claim::Redundant(Removal::Expression { expression, name, .. }) => {
            let name = describe::quoted(ontology, name);
            let expression = ontology.manchester(ontology.terms(), expression, Style::Labels);
            match finding.classes[..] {
                [subject, _] => format!(
                    "An axiom about {} spells out {name} as {expression}",
                    describe::quoted(ontology, subject)
                ),
                _ => format!("An axiom spells out {name} as {expression}"),
            }
        }
    }
}

fn cited(ontology: &Ontology, cited: Cited) -> Axiom {
    let name = |entity: &Entity, position: Option<usize>| match position.map(|at| &entity.names[at]) {
        Some(name) => (name_text(entity, name), Some(name.origin)),
        None => (format!("<{}> ends in \"{}\"", entity.iri, entity.short_name()), entity.origin),
    };
    let (text, origin) = match cited {
        Cited::Axiom(axiom) => return describe::axiom(ontology, axiom),
        Cited::Mark(Mark::Name(class, position)) => name(ontology.class(class), position),
        Cited::Mark(Mark::Id(class)) => name(ontology.class(class), None),
        Cited::PropertyName(role, position) => name(ontology.role(role), position),
        Cited::Text(class) => {
            let entity = ontology.class(class);
            let text = entity.text_definition.as_deref().unwrap_or_default();
            (format!("{} has the text \"{text}\"", entity.short_name()), entity.origin)
        }
        Cited::Mark(Mark::Mapping(position)) => {
            let mapping = &ontology.mappings()[position];
            let class = ontology.class(mapping.class);
            (
                format!("{} is an exact match of \"{}\"", class.short_name(), mapping.value),
                Some(mapping.origin),
            )
        }
        Cited::Mark(Mark::Identifier(position)) => {
            let identifier = &ontology.identifiers()[position];
            let class = ontology.class(identifier.class);
            let property = &ontology.identifier_properties()[identifier.property];
            (
                format!("{} has \"{}\" as <{property}>", class.short_name(), identifier.value),
                Some(identifier.origin),
            )
        }
    };
    Axiom { text, location: describe::location(ontology, origin), ranges: Vec::new() }
}

fn shared_name(ontology: &Ontology, cited: Cited) -> Option<SharedName> {
    let Cited::Mark(Mark::Name(class, Some(position))) = cited else { return None };
    let entity = ontology.class(class);
    let name = &entity.names[position];
    let class = entity.iri.to_string();
    match name.kind {
        // Only the preferred label can be changed.
        NameKind::Label if position == 0 => Some(SharedName::Label { class }),
        NameKind::ExactSynonym => Some(SharedName::Synonym { class, text: name.text.to_string() }),
        _ => None,
    }
}

fn property(ontology: &Ontology, entity: &Entity) -> Class {
    let text_definition = entity.text_definition.as_deref().map(String::from);
    Class {
        name: describe::name_of(ontology, entity),
        definition: Vec::new(),
        text_definition,
        foreign: false,
    }
}

fn class(knowledge: &Knowledge<'_>, own: &ClassSet, class: ClassId) -> Class {
    let ontology = knowledge.ontology;
    let definition = knowledge.told.definition(class);
    Class {
        name: describe::named(ontology, class),
        definition: definition
            .map_or_else(Vec::new, |term| describe::conjuncts(ontology, knowledge.terms, term)),
        text_definition: ontology.class(class).text_definition.as_deref().map(String::from),
        foreign: !own.has(class) || ontology.other_with(class).is_some(),
    }
}

fn thing() -> Class {
    let iri = "http://www.w3.org/2002/07/owl#Thing".into();
    let name = Named { iri, label: "Thing".into(), curie: Some("owl:Thing".into()) };
    Class { name, definition: Vec::new(), text_definition: None, foreign: false }
}
