//! Breaks right edits on purpose, to show that verifying them can fail.

use std::sync::Arc;

use dismatch_check::{Budget, CheckOptions, Fix, Session};
use dismatch_owl::{LoadOptions, Names, Ontology};

use super::Attempt;
use crate::foresight::trials::Trials;
use crate::job::{Job, JobId, Request};
use crate::snapshot::Snapshot;
use crate::sources::Sources;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Merges 'boiler' into 'kettle', changes the edited text, and returns the objections to it.
fn objections(text: &str, tamper: impl Fn(&str) -> String) -> Outcome<Vec<String>> {
    let load = |files: &Snapshot| Ontology::load_from(files, &["o".into()], &LoadOptions::default());
    let snapshot = Snapshot::default().with([("o".into(), Arc::new(text.into()))]);
    let session = Session::new(load(&snapshot)?, &Budget::default())?;
    let mut names = Names::of(session.ontology());
    let merge =
        Fix::Merge { survivor: names.class("test", "kettle")?, loser: names.class("test", "boiler")? };
    let request = Request {
        ontology: session.ontology(),
        reasoner: session.reasoner(),
        snapshot: &snapshot,
        own: &session.ownership(&CheckOptions::default()),
        is_writable: &|_| true,
        load: &load,
        constraints: &[],
        budget: &Budget::default(),
        jobs: &[Job { fixes: vec![merge], is_chosen: true }],
    };
    let sources = Sources::read(&request);
    let mut trials = Trials::new(&request);
    let unmade = |objections| format!("the merge is not made: {objections:?}");
    let attempt = Attempt::prepare(&request, &sources, &mut trials, &[JobId::new(0)]).map_err(unmade)?;
    let mut files = attempt.edit().map_err(unmade)?;
    for file in files.values_mut() {
        file.bytes = Arc::new(tamper(std::str::from_utf8(&file.bytes)?).into());
    }
    let objections = attempt.verify(&mut trials, files).err().unwrap_or_default();
    Ok(objections.into_iter().map(|objection| objection.reason).collect())
}

/// Each breakage is a piece of the rightly edited text, and what takes its place.
fn assert_refused(text: &str, breakages: &[(&str, &str)]) -> Outcome<()> {
    assert_eq!(objections(text, str::to_owned)?, [""; 0]);
    for (right, wrong) in breakages {
        let tamper = |edited: &str| {
            assert!(edited.contains(right), "{right} is not in {edited}");
            edited.replace(right, wrong)
        };
        let reasons = objections(text, tamper)?;
        assert!(!reasons.is_empty(), "{wrong:?} passes for {right:?}");
        assert!(
            !reasons.concat().contains("cannot be read"),
            "{wrong:?} is only a syntax error: {reasons:?}"
        );
    }
    Ok(())
}

#[test]
fn a_broken_edit_of_obo_is_refused() -> Outcome<()> {
    let text = include_str!("../../tests/kettles/kettles.obo");
    assert_refused(
        text,
        &[
            ("[PMID:7]", "[]"),
            ("EXACT ABBREVIATION", "EXACT"),
            ("\"WB\" EXACT", "\"WB\" RELATED"),
            (" {source=\"PMID:8\"}", ""),
            ("holds X:901", "holds X:902"),
            ("comment: Only said here.\n", ""),
            ("! a note\n", ""),
            ("replaced_by: X:901\n", ""),
            ("obsolete boiler", "boiler"),
            ("name: vessel\n", "name: vessel\nxref: W:1\n"),
            ("subset: slim\n", ""),
        ],
    )
}

#[test]
fn a_broken_edit_of_functional_syntax_is_refused() -> Outcome<()> {
    let text = include_str!("../../tests/kettles/kettles.ofn");
    assert_refused(
        text,
        &[
            ("\"ketel\"@nl", "\"ketel\""),
            ("Annotation(oio:hasDbXref \"PMID:7\") ", ""),
            ("Annotation(oio:source \"PMID:8\") ", ""),
            ("ObjectAllValuesFrom(:holds :A)", "ObjectAllValuesFrom(:holds :B)"),
            ("HasKey(:A () (:serial))", ""),
            ("\"3\"^^xsd:integer", "\"3\""),
            ("# a note", ""),
            ("Declaration(Class(:Unused))", ""),
            ("SubClassOf(:Shelf :Furniture)", ""),
            ("SubClassOf(:Shelf :Furniture)", "SubClassOf(:Shelf :Furniture) DisjointClasses(:Shelf :A)"),
        ],
    )
}

#[test]
fn a_broken_edit_of_manchester_syntax_is_refused() -> Outcome<()> {
    let text = include_str!("../../tests/kettles/kettles.omn");
    assert_refused(
        text,
        &[
            ("\"ketel\"@nl", "\"ketel\"@de"),
            ("Annotations: oio:hasDbXref \"PMID:7\"", ""),
            ("Annotations: oio:source \"PMID:8\"", ""),
            ("holds only A", "holds only B"),
            ("holds only A", "holds max 1 A"),
            ("HasKey: serial", ""),
            ("# a note", ""),
            ("Characteristics: Functional", ""),
        ],
    )
}

#[test]
fn a_broken_edit_of_turtle_is_refused() -> Outcome<()> {
    let text = include_str!("../../tests/kettles/kettles.ttl");
    assert_refused(
        text,
        &[
            ("\"ketel\"@nl", "\"ketel\""),
            ("owl:annotatedSource :A", "owl:annotatedSource :B"),
            ("PMID:7", "PMID:8"),
            ("owl:allValuesFrom :A", "owl:allValuesFrom :B"),
            ("( :serial )", "( :colour )"),
            (":maker :city [ :name \"Delft\" ] .", ""),
            ("\"Delft\"", "\"Gouda\""),
            ("[] :name \"of nothing\" .", ""),
            ("# a note", ""),
        ],
    )
}

#[test]
fn a_broken_edit_of_rdf_xml_is_refused() -> Outcome<()> {
    let text = include_str!("../../tests/kettles/kettles.owl");
    assert_refused(
        text,
        &[
            (" xml:lang=\"nl\"", ""),
            ("<oio:hasDbXref>PMID:7</oio:hasDbXref>", ""),
            ("<rdfs:comment>Only said here.</rdfs:comment>", ""),
            ("allValuesFrom rdf:resource=\"#A\"", "allValuesFrom rdf:resource=\"#B\""),
            ("<!-- a note -->", ""),
        ],
    )
}
