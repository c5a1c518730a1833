//! A session answers as separate runs would.

use std::ops::ControlFlow;

use dismatch_check::{Budget, CheckOptions, Session, SolveOptions, Status, check};
use dismatch_owl::{Error, ErrorKind, Line, Names, Ontology, Source};

const ONTOLOGY: &str = include_str!("fixtures/unifiable-classes.omn");

fn read(mut names: Names<'_>, text: &str) -> Result<Vec<Line>, Error> {
    let lines = names.statements(&Source::from_bytes("constraints", text.into())?);
    names.finish();
    lines
}

#[test]
fn constraints_that_were_read_apart_hold_together() {
    let ontology = Ontology::from_text("o.omn", ONTOLOGY).unwrap();
    let session = Session::new(ontology.clone(), &Budget::default()).unwrap();
    // Each has an expression that the ontology lacks, so both get the same id in their own stores.
    let texts =
        ["Tip_of_rod NotSubClassOf in some Rod", "Tip_of_rod NotSubClassOf part_of some Thing and Tip"];
    let mut options = CheckOptions::default();
    for (count, findings) in [(1, 2), (2, 1)] {
        let lines = texts[..count].iter().flat_map(|text| read(Names::of(session.ontology()), text).unwrap());
        options.constraints = lines.collect();
        let in_session = session.check(&options, &|_| {});
        let mut alone = ontology.clone();
        options.constraints = read(Names::known(&mut alone), &texts[..count].join("\n")).unwrap();
        let json = |report| serde_json::to_string(&report).unwrap();
        assert_eq!(in_session.findings.len(), findings);
        assert_eq!(json(in_session), json(check(&alone, &options, &|_| {})));
    }
}

#[test]
fn a_spent_budget_ends_only_its_own_question() {
    let session = Session::new(Ontology::from_text("o.omn", ONTOLOGY).unwrap(), &Budget::default()).unwrap();
    let goal = read(Names::of(session.ontology()), "Bent_rod_tip EquivalentTo Crooked_end").unwrap();
    let variables = Source::from_bytes("variables", "Tip_of_rod".into()).unwrap();
    let variables = Names::of(session.ontology()).variables(&variables).unwrap();
    for (is_stopped, status) in [(true, Status::Unknown), (false, Status::Solvable)] {
        let request = SolveOptions::new(variables.clone(), goal.clone());
        if is_stopped {
            request.budget.stop.request();
        }
        assert_eq!(session.solve(&request, &mut |_| ControlFlow::Break(())).status, status);
    }
}

#[test]
fn reading_beside_a_session_adds_no_name() {
    let ontology = Ontology::from_text("o.omn", ONTOLOGY).unwrap();
    for text in ["Tip SubClassOf Nowhere", "Tip SubClassOf in value 7"] {
        assert_eq!(read(Names::of(&ontology), text).unwrap_err().kind(), ErrorKind::UnresolvedName);
    }
}
