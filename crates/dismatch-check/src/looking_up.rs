//! One lookup, stage by stage.

use dismatch_el::ClassId;
use dismatch_owl::Requested;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::baseline::ledger::Ledger;
use crate::finding::answers::{Existence, LookupReport};
use crate::finding::groups::Groups;
use crate::finding::proposal::Subject;
use crate::finding::report::OntologySummary;
use crate::finding::tally::Dropped;
use crate::knowledge::placement::Placements;
use crate::render::answers::{self, Answering, Found};
use crate::scope::ownership;
use crate::search::lookup::namesakes::Namesakes;
use crate::search::lookup::{LookupSearch, repeats};
use crate::search::road;
use crate::solve::context::SearchContext;

const INCONSISTENT: &str = "the ontology is inconsistent, so only names and texts were compared";
const UNDECIDED: &str =
    "a definition or a match needed more than --max-steps or --max-facts, and is left out";

pub(crate) fn run(
    context: &SearchContext<'_>,
    requests: &[Requested],
    namesakes: &Namesakes<'_>,
) -> Result<LookupReport, Exhausted> {
    let knowledge = &context.knowledge;
    let ontology = knowledge.ontology;
    let classes: Vec<_> = requests.iter().map(|request| request.class).collect();
    let search = LookupSearch { requests: &classes, namesakes };
    let (outcome, (own, placements)) = rayon::join(
        || road::run(&search, context, &Ledger::default(), &Groups::default(), &|_| {}),
        || (ownership::own_classes(ontology, context.options), Placements::new(knowledge)),
    );
    let outcome = outcome?;

    let mut found = FxHashMap::<ClassId, Found<'_>>::default();
    for (_, proposal) in &outcome.selection.shown {
        match proposal.subject {
            Subject::Pair((request, _)) => found.entry(request).or_default().pairs.push(proposal),
            Subject::Class(request) => found.entry(request).or_default().likely = Some(proposal),
        }
    }
    let repeats = repeats::find(&context.sources, &classes, namesakes, |request| {
        let likely = found.get(&request)?.likely.filter(|likely| likely.score >= Existence::EXISTS)?;
        Some(ontology.functional(&likely.suggestions.terms, likely.best().definitions[0].1))
    });
    let each = requests.iter().map(|request| {
        let mut own = found.remove(&request.class).unwrap_or_default();
        own.namesakes = namesakes.get(&request.class).map_or(&[], Vec::as_slice);
        own.repeats = repeats.get(&request.class).map(|&(earlier, in_common)| {
            answers::repeat(
                classes.partition_point(|&class| class < earlier),
                ontology.class(earlier).label(),
                in_common,
            )
        });
        (request, own)
    });
    let answering = Answering { sources: &context.sources, own: &own, placements };
    let terms = Vec::from_iter(each).into_par_iter().map(|(request, found)| answering.term(request, found));

    let complete = outcome.tally.count(Dropped::Undecided) == 0;
    let mut warnings = context.warnings();
    if knowledge.inconsistency().is_some() {
        warnings.push(INCONSISTENT.into());
    }
    if !complete {
        warnings.push(UNDECIDED.into());
    }
    let mut summary = OntologySummary::of(ontology);
    summary.classes -= requests.len();
    summary.axioms -= requests.iter().map(Requested::axiom_count).sum::<usize>();
    Ok(LookupReport {
        schema: LookupReport::SCHEMA,
        ontology: summary,
        terms: terms.collect(),
        complete,
        warnings,
    })
}
