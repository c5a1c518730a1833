//! Helpers that the checks' tests share.

use dismatch_check::{CheckOptions, Report, check};
use dismatch_owl::{Error, Line, Names, Ontology, Source};
use fastrand::Rng;

/// An ontology with its variables and statements.
pub(crate) fn load(
    text: &str,
    variables: &str,
    statements: &str,
) -> Result<(Ontology, Vec<dismatch_el::ClassId>, Vec<Line>), Error> {
    let mut ontology = Ontology::from_text("test.omn", text)?;
    let mut names = Names::open(&mut ontology);
    let statements = names.statements(&Source::from_bytes("statements", statements.into())?)?;
    let variables = names.variables(&Source::from_bytes("variables", variables.into())?)?;
    names.finish();
    Ok((ontology, variables, statements))
}

pub(crate) fn checked(
    text: &str,
    variables: &str,
    constraints: &str,
    adjust: impl FnOnce(&mut CheckOptions),
) -> Result<Report, Error> {
    let (ontology, listed, constraints) = load(text, variables, constraints)?;
    let mut options = CheckOptions::default();
    options.variables = (!listed.is_empty()).then_some(listed);
    options.constraints = constraints;
    adjust(&mut options);
    Ok(check(&ontology, &options, &|_| {}))
}

/// A conjunction over the classes before `C{below}`.
pub(crate) fn expression(rng: &mut Rng, below: usize) -> String {
    let mut atom = |_| match rng.u32(..5) {
        0..3 => format!("C{}", rng.usize(..below)),
        role => format!("(r{role} some C{})", rng.usize(..below)),
    };
    let first = atom(0);
    (1..)
        .map(atom)
        .find(|second| *second != first)
        .map_or_else(String::new, |second| format!("{first} and {second}"))
}

/// An acyclic terminology: whether each class from `C2` on is defined, and by or below what.
pub(crate) fn terminology(rng: &mut Rng, classes: usize) -> Vec<(bool, String)> {
    (2..classes).map(|class| (class > 3 && rng.u32(..3) > 0, expression(rng, class))).collect()
}

pub(crate) fn frames(terminology: &[(bool, String)]) -> String {
    let each = (2..).zip(terminology).map(|(class, (is_defined, body))| {
        format!("Class: C{class} {}: {body}\n", if *is_defined { "EquivalentTo" } else { "SubClassOf" })
    });
    each.chain(["Class: C0 Class: C1".to_owned()]).collect()
}
