//! What the rules work with.

use std::cmp::Reverse;

use dismatch_el::{AxiomId, ClassId};

use crate::finding::id::Identity;
use crate::finding::rule::Rule;
use crate::finding::{Cited, Claim, DraftFinding};
use crate::knowledge::{ClassSet, Knowledge};
use crate::options::CheckOptions;

pub(crate) struct RuleContext<'a> {
    pub(crate) knowledge: Knowledge<'a>,
    /// A finding about none of these will not be shown, and needs no explanation.
    pub(crate) own: &'a ClassSet,
    /// The same for each property.
    pub(crate) own_roles: &'a [bool],
    pub(crate) options: &'a CheckOptions,
}

impl RuleContext<'_> {
    /// A finding with the top score. It is placed at its fix, or else at the last of the user's own classes.
    pub(super) fn finding(
        &self,
        rule: Rule,
        classes: &[ClassId],
        detail: &str,
        claim: Claim,
    ) -> DraftFinding {
        let Knowledge { ontology, told, .. } = self.knowledge;
        let origin = |&class: &ClassId| {
            let definition = told.definitions(class).first();
            definition.map(|&(_, axiom)| ontology.origin(axiom)).or(ontology.class(class).origin)
        };
        let origins = classes.iter().filter(|&&class| self.own.has(class)).filter_map(origin);
        let place = match claim {
            Claim::Redundant(fix) => fix.place(ontology),
            // New terms mostly arrive as the rows of a table.
            _ => origins
                .max_by_key(|origin| (ontology.is_table(origin.file), Reverse(origin.file), origin.line)),
        };
        let identity = Identity::of(ontology, rule, classes, detail);
        let classes = classes.to_vec();

        let is_own = classes.is_empty() || self.own.has_any(&classes);
        DraftFinding {
            identity,
            claim,
            classes,
            is_own,
            score: 1.0,
            is_minor: false,
            is_adoptable: true,
            place,
            explanation: Vec::new(),
            suggestions: None,
            reasons: Vec::new(),
        }
    }
}

pub(super) fn cited(axioms: impl IntoIterator<Item = AxiomId>) -> Vec<Cited> {
    axioms.into_iter().map(Cited::Axiom).collect()
}
