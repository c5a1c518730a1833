//! Which offers are behind something that follows from them together.

use dismatch_el::{Axiom, AxiomId, TermId};
use dismatch_reasoner::{Exhausted, Reasoner};

use super::joint::{Fault, Offers};
use crate::finding::suggestion::Pair;
use crate::solve::context::SearchContext;

pub(super) struct Culprits<'c, 'a> {
    context: &'c SearchContext<'a>,
    offers: &'c Offers,
    reasoner: Reasoner,
    /// The ontology's, and then those of all offers.
    axioms: Vec<Axiom>,
    /// The offer that each of the latter is from.
    sources: Vec<usize>,
}

impl<'c, 'a> Culprits<'c, 'a> {
    pub(super) fn new(context: &'c SearchContext<'a>, offers: &'c Offers) -> Self {
        let mut axioms = context.knowledge.ontology.axioms().to_vec();
        let mut sources = Vec::new();
        for offer in 0..offers.definitions.len() {
            for axiom in offers.axioms(context, offer) {
                axioms.push(axiom);
                sources.push(offer);
            }
        }
        let sought: Vec<_> =
            context.constraints.iter().flat_map(|constraint| constraint.statement.terms()).collect();
        let reasoner = Reasoner::unclassified(&offers.terms, &axioms, &sought);
        Self { context, offers, reasoner, axioms, sources }
    }

    /// A minimal set of the offers in play from which a fault follows.
    pub(super) fn of_fault(
        &self,
        fault: Fault,
        is_in_play: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<usize>, Exhausted> {
        match fault {
            Fault::Unsatisfiable(term) => self.of_goals(&[(term, TermId::BOTTOM)], is_in_play),
            Fault::Merged(pair) => self.of_equivalence(pair, is_in_play),
            Fault::Breaks(position) => {
                let sides = self.context.constraints[position].statement.terms();
                self.of_goals(
                    &Vec::from_iter(sides.chunks_exact(2).map(|pair| (pair[0], pair[1]))),
                    is_in_play,
                )
            }
            Fault::DefinedTwice | Fault::Circular | Fault::Unconfirmed => Ok(Vec::new()),
        }
    }

    pub(super) fn of_equivalence(
        &self,
        (a, b): Pair,
        is_in_play: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<usize>, Exhausted> {
        let [a, b] = [a, b].map(|class| self.context.knowledge.ontology.term(class));
        self.of_goals(&[(a, b), (b, a)], is_in_play)
    }

    fn of_goals(
        &self,
        goals: &[(TermId, TermId)],
        is_in_play: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<usize>, Exhausted> {
        let knowledge = &self.context.knowledge;
        let terms = &self.offers.terms;
        let first = self.axioms.len() - self.sources.len();
        let source = |axiom: AxiomId| Some(self.sources[axiom.index().checked_sub(first)?]);
        let is_left_out = |axiom| source(axiom).is_some_and(|offer| !is_in_play(offer));
        let mut without_offers = knowledge.reasoner.query(knowledge.budget);
        let mut culprits = Vec::new();
        for &(sub, sup) in goals {
            if !without_offers.entails(terms, sub, sup)? {
                let used =
                    self.reasoner.justify(terms, &self.axioms, (sub, sup), &is_left_out, knowledge.budget)?;
                culprits.extend(used.into_iter().flatten().filter_map(source));
            }
        }
        culprits.sort_unstable();
        culprits.dedup();
        Ok(culprits)
    }
}
