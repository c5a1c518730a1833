//! Fixes a text in memory.

use dismatch_check::{Budget, CheckOptions, Finding, Rule, Session, Wishes};
use dismatch_edit::{Request, Snapshot, plan};
use dismatch_owl::{LoadOptions, Ontology};

pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub(crate) struct Fixed {
    pub(crate) bytes: Vec<u8>,
    pub(crate) asked: usize,
    pub(crate) refused: Vec<String>,
}

fn load(files: &Snapshot) -> Result<Ontology, dismatch_owl::Error> {
    Ontology::load_from(files, &["o".into()], &LoadOptions::default())
}

pub(crate) fn read(bytes: &[u8]) -> Outcome<Ontology> {
    Ok(load(&Snapshot::default().with([("o".into(), bytes.to_vec())]))?)
}

pub(crate) fn fixed(bytes: &[u8], is_chosen: impl Fn(&Finding) -> bool) -> Outcome<Fixed> {
    let (snapshot, budget, mut options) = (
        Snapshot::default().with([("o".into(), bytes.to_vec())]),
        Budget::default(),
        CheckOptions::default(),
    );
    options.severities.insert(Rule::DefinableClass, Some(Rule::DefinableClass.severity()));
    let session = Session::new(load(&snapshot)?, &budget)?;
    let (findings, own) = (session.check(&options, &|_| {}).findings, session.ownership(&options));
    let repairs = findings
        .iter()
        .filter(|finding| is_chosen(finding))
        .filter_map(|finding| session.repair(finding, &own, Wishes::default()));
    let fixes: Vec<_> = repairs.map(|repair| repair.fixes).collect();
    let mut plan = plan(&Request {
        ontology: session.ontology(),
        snapshot: &snapshot,
        own_files: &own.files,
        load: &load,
        budget: &budget,
        fixes: &fixes,
    });
    let bytes = plan.files.pop().map_or_else(|| bytes.to_vec(), |file| file.bytes);
    Ok(Fixed { bytes, asked: fixes.len(), refused: plan.refused.into_values().collect() })
}
