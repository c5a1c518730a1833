//! A template for `robot template` that adds the suggested definitions.

use std::collections::BTreeMap;
use std::io::{self, Write};

use dismatch_check::Report;

use crate::{owl, table};

/// Splits an expression into its IRIs and what is between them. A literal may hold anything.
fn pieces(mut text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    std::iter::from_fn(move || {
        let mut is_quoted = false;
        let mut is_escaped = false;
        let start = text.find(|c| {
            is_quoted ^= c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            c == '<' && !is_quoted
        });
        let (between, rest) = text.split_at(start.unwrap_or(text.len()));
        let iri = rest.split_once('>');
        text = iri.map_or("", |(_, after)| after);
        (!between.is_empty() || iri.is_some()).then(|| (between, iri.map(|(iri, _)| &iri[1..])))
    })
}

/// ROBOT's parser takes no `<IRI>`. It takes a bare one, in quotes if a part of it could be read as syntax.
fn bare(expression: &str) -> String {
    let each = pieces(expression).map(|(between, iri)| match iri {
        None => between.to_owned(),
        Some(iri) if between.ends_with("^^") => {
            format!("{between}{}", iri.replace("http://www.w3.org/2001/XMLSchema#", "xsd:"))
        }
        Some(iri) if iri.contains(|c| "()[]{},=@?^'".contains(c)) => {
            format!("{between}'{}'", iri.replace('\'', "\\'"))
        }
        Some(iri) => format!("{between}{iri}"),
    });
    each.collect()
}

/// The kind of each entity of an axiom in functional syntax.
fn add_kinds<'a>(axiom: &'a str, kinds: &mut BTreeMap<&'a str, &'static str>) {
    // What the next IRIs are, as the constructor before them says.
    let mut expected: &[&'static str] = &[];
    for (between, iri) in pieces(axiom) {
        let constructor =
            between.trim_end_matches('(').rsplit([' ', '(', ')']).next().filter(|_| between.ends_with('('));
        expected = match constructor.unwrap_or_default() {
            "ObjectSomeValuesFrom" | "ObjectHasSelf" => &["owl:ObjectProperty"],
            "ObjectHasValue" => &["owl:ObjectProperty", "owl:NamedIndividual"],
            "ObjectOneOf" => &["owl:NamedIndividual"],
            "DataSomeValuesFrom" => &["owl:DatatypeProperty", "rdfs:Datatype"],
            "DataHasValue" => &["owl:DatatypeProperty"],
            "" => expected.get(1..).unwrap_or_default(),
            _ => &[],
        };
        let is_declared =
            |iri: &&str| !between.ends_with("^^") && !iri.starts_with("http://www.w3.org/2001/XMLSchema#");
        kinds.extend(
            iri.filter(is_declared).map(|iri| (iri, expected.first().copied().unwrap_or("owl:Class"))),
        );
    }
}

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let definitions = owl::best_definitions(report);
    let mut kinds = BTreeMap::new();
    definitions.iter().for_each(|definition| add_kinds(&definition.axiom, &mut kinds));
    definitions.iter().for_each(|definition| _ = kinds.remove(&*definition.variable.iri));
    // With the kinds given, the template needs neither prefixes nor an input ontology.
    let declared = kinds.into_iter().map(|(iri, kind)| [iri, kind, "", "", ""].map(String::from));
    let defined = definitions.iter().map(|definition| {
        let parts: Vec<_> =
            definition.conjuncts.iter().map(|conjunct| format!("({})", bare(&conjunct.expression))).collect();
        let iri = definition.variable.iri.clone();
        let label = definition.variable.label.clone();
        [iri, "owl:Class".into(), parts.join(" and "), label, definition.manchester.clone()]
    });
    // The last two columns are for people.
    let directives = ["ID", "TYPE", "EC %", "", ""].map(String::from);
    let header = ["ID", "Type", "Equivalent class", "Label", "Equivalent class with labels"];
    table::write(out, header, [directives].into_iter().chain(declared).chain(defined))
}
