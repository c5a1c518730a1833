//! The new subsumptions that `check` would report as errors.

use dismatch_el::{ClassId, TermId};
use dismatch_owl::{EntityKind, Ontology};
use petgraph::unionfind::UnionFind;

use crate::intent::Intent;
use crate::job::Request;
use crate::wording::Wording;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Harm {
    /// This class, or else the whole ontology, could have no instance.
    Unsatisfiable(Option<ClassId>),
    Equivalent(ClassId, ClassId),
    /// The constraint at this position would no longer hold.
    BrokenConstraint(usize),
}

impl Harm {
    pub(crate) fn reason(self, request: &Request<'_>) -> String {
        let wording = Wording(request.ontology);
        match self {
            Self::Unsatisfiable(None) => "the ontology would become inconsistent".into(),
            Self::Unsatisfiable(Some(class)) => format!(
                "{} would become unsatisfiable. Decide which of the axioms that clash is wrong",
                wording.class(class)
            ),
            Self::Equivalent(one, other) => format!(
                "{} and {} would become equivalent. Decide whether to merge them too, with --merge, or else what sets them apart",
                wording.class(one),
                wording.class(other)
            ),
            Self::BrokenConstraint(position) => {
                let line = &request.constraints[position];
                format!("it would break the constraint at {}:{}, {}", line.file, line.number, line.text)
            }
        }
    }
}

/// Tells harm from what the fixes are meant to bring.
pub(crate) struct Judge<'r> {
    ontology: &'r Ontology,
    /// The classes that are merged or defined as each other, with those that were equivalent to them already.
    meant_as_one: UnionFind<usize>,
}

impl<'r> Judge<'r> {
    pub(crate) fn new(request: &Request<'r>, intent: &Intent<'_>) -> Self {
        let Request { ontology, reasoner, .. } = *request;
        let merged = intent.merges.iter().map(|merge| [merge.loser, merge.named_survivor]);
        let aliases =
            intent.definitions.iter().filter_map(|new| Some([new.class, intent.terms.as_class(new.term)?]));
        let mut meant_as_one = UnionFind::new(ontology.concept_names().len());
        for pair in merged.chain(aliases) {
            meant_as_one.union(pair[0].index(), pair[1].index());
            for class in pair {
                let term = ontology.term(class);
                let equivalents = reasoner.subsumers(term).filter(|&above| reasoner.is_below(above, term));
                for other in equivalents.filter_map(|above| ontology.terms().as_class(above)) {
                    meant_as_one.union(class.index(), other.index());
                }
            }
        }
        Self { ontology, meant_as_one }
    }

    /// The first harm among new subsumptions between names. `is_below` answers for the ontology that has them.
    pub(crate) fn harm(
        &self,
        new: &[(TermId, TermId)],
        is_below: impl Fn(TermId, TermId) -> bool,
    ) -> Option<Harm> {
        let class = |term| {
            self.ontology
                .terms()
                .as_class(term)
                .filter(|&class| self.ontology.class(class).kind == EntityKind::Class)
        };
        let live = |term| class(term).filter(|&class| !self.ontology.class(class).deprecated);
        let each = new.iter().filter_map(|&(sub, sup)| {
            if sup == TermId::BOTTOM {
                return Some(Harm::Unsatisfiable(class(sub)));
            }
            let (one, other) = live(sub).zip(live(sup))?;
            let is_meant = self.meant_as_one.equiv(one.index(), other.index());
            (!is_meant && is_below(sup, sub)).then_some(Harm::Equivalent(one, other))
        });
        each.min()
    }
}
