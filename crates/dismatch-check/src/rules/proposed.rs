//! The findings of the rules that have a search: `unifiable-classes` and `definable-class`.

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use super::context::{RuleContext, cited};
use crate::finding::id::Identity;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::{Claim, DraftFinding};
use crate::knowledge::superseded::Assertions;

pub(crate) fn findings(
    context: &RuleContext<'_>,
    selected: Vec<(Identity, Proposal)>,
) -> Result<Vec<DraftFinding>, Exhausted> {
    let knowledge = &context.knowledge;
    let assertions = Assertions::new(knowledge);
    let each = selected.into_par_iter().map(|(identity, mut proposal)| {
        let mut finding = match proposal.subject {
            Subject::Pair((a, b)) => context.finding(identity.rule, &[a, b], "", Claim::Unifiable),
            Subject::Class(class) => {
                assertions.note_superseded(&mut proposal.suggestions)?;
                let place = knowledge.ontology.class(class).origin;
                DraftFinding { place, ..context.finding(identity.rule, &[class], "", Claim::Definable) }
            }
        };
        let definitions =
            proposal.cited.iter().filter_map(|&class| knowledge.told.definitions(class).first());
        finding.explanation = cited(definitions.map(|definition| definition.1));
        finding.identity = identity;
        // The selection has applied the scope.
        finding.is_own = true;
        finding.score = proposal.score;
        finding.reasons = proposal.evidence;
        finding.suggestions = Some(proposal.suggestions);
        Ok(finding)
    });
    each.collect()
}
