//! What the reasoner can tell about merges and definitions before any text is touched.
//!
//! The edited text is verified in any case. Asking first is quicker, and tells which job is to blame.

pub(crate) mod harm;
mod left_behind;
pub(crate) mod trials;

use self::trials::Trials;
use crate::intent::Intent;
use crate::job::{Objection, Objections, Request, unless};
use crate::wording::Wording;
use dismatch_el::TermId;

/// Objects to the jobs that would do harm or need a decision, and adds the axioms that merges leave behind.
pub(crate) fn examine(
    request: &Request<'_>,
    trials: &mut Trials<'_>,
    intent: &mut Intent<'_>,
) -> Result<(), Objections> {
    let mut objections = Vec::new();
    for merge in &intent.merges {
        let is_empty = |&class: &_| request.reasoner.is_below(request.ontology.term(class), TermId::BOTTOM);
        if let Some(class) = [merge.loser, merge.named_survivor].into_iter().find(is_empty) {
            let reason =
                format!("{} is unsatisfiable. Mend that first", Wording(request.ontology).class(class));
            objections.push(Objection::to(merge.job, reason));
        }
    }
    unless(objections)?;
    trials.object_to_harm(intent)?;
    left_behind::choose(request, intent)
}
