//! Which class stays in a merge, where the curator has not said.

use std::cmp::Reverse;

use dismatch_el::ClassId;

use super::Ownership;
use crate::knowledge::Knowledge;
use crate::knowledge::branches::Branches;
use crate::scope::iris::namespace;

const UNRELATED: &str = "They have no parent in common, so they may be different things. If they are one, say which \
                         stays with --keep. Otherwise use --rename or --weaken, or reject the finding.";

/// What the choice of a survivor rests on.
pub(crate) struct Choosing<'a> {
    pub(crate) knowledge: Knowledge<'a>,
    pub(crate) own: &'a Ownership,
    /// They take time to find, and most fixes do without them.
    pub(crate) branches: &'a dyn Fn() -> &'a Branches,
}

impl Choosing<'_> {
    /// Whether two classes stand so close that one of them can be taken for the other.
    fn are_related(&self, a: ClassId, b: ClassId) -> bool {
        let knowledge = &self.knowledge;
        let ontology = knowledge.ontology;
        let mut parents = knowledge.stated_above(a).filter(|&atom| knowledge.terms.as_class(atom).is_some());
        let are_siblings = parents.any(|parent| knowledge.stated_above(b).any(|other| other == parent));
        if are_siblings || knowledge.is_below(a, b) || knowledge.is_below(b, a) {
            return true;
        }
        // Two projects that share only an upper class have not said that they mean the same things.
        if namespace(ontology, &ontology.class(a).iri) != namespace(ontology, &ontology.class(b).iri) {
            return false;
        }
        let is_unplaced = |class| knowledge.ancestors(class).next().is_none();
        let share_an_ancestor = knowledge.ancestors(a).any(|above| knowledge.is_below(b, above));
        is_unplaced(a) && is_unplaced(b) || share_an_ancestor && !(self.branches)().are_unrelated(a, b)
    }

    /// The survivor with the reason as a clause, or else a sentence that asks the curator.
    pub(super) fn survivor(
        &self,
        classes: &[ClassId],
        kept: &[ClassId],
    ) -> Result<(ClassId, String), String> {
        let knowledge = &self.knowledge;
        if let Some(&chosen) = classes.iter().find(|class| kept.contains(class)) {
            return Ok((chosen, "which was chosen to stay".into()));
        }
        let is_foreign = |class| self.own.is_foreign(knowledge.ontology, class);
        let mut ranked = classes.to_vec();
        ranked.sort_by_key(|&class| {
            (Reverse((is_foreign(class), knowledge.uses(class))), knowledge.rank(class))
        });
        let first = ranked[0];
        let second = ranked[1];
        if !ranked[1..].iter().all(|&loser| self.are_related(first, loser)) {
            return Err(UNRELATED.into());
        }
        let reason = match [first, second].map(|class| knowledge.uses(class)) {
            _ if is_foreign(first) && !is_foreign(second) => "which is another project's".into(),
            [most, next] if most > next => format!("which is used more ({most} against {next})"),
            _ => "which is used as often and has the earlier id".into(),
        };
        Ok((first, reason))
    }
}
