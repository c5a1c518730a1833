//! Questions about expressions, and axioms on trial.

use dismatch_el::{Axiom, ClassId, RoleId, Term, TermId, Terms, with_stack};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Exhausted};
use crate::context::{Context, ContextId, Fact};
use crate::equivalent_names::EquivalentNames;
use crate::index::{Addition, Indexer};
use crate::layered::Layered;
use crate::reasoner::Reasoner;
use crate::saturation::{Origin, Reason, Saturation};

/// For each term, some contexts that have derived it.
pub(crate) type Holders = FxHashMap<TermId, Vec<ContextId>>;

/// A private view of a [`Reasoner`], perhaps with extra axioms. Dropping it takes them back.
pub struct Trial<'a> {
    pub(crate) saturation: Saturation<'a>,
    equivalent_names: &'a EquivalentNames,
    pub(crate) satisfied: FxHashMap<(ContextId, TermId), bool>,
}

impl Reasoner {
    /// A view for asking about expressions.
    pub fn query(&self, budget: &Budget) -> Trial<'_> {
        let mut saturation = Saturation::new(&self.roles, &self.selves, &self.rules, budget);
        saturation.contexts = Layered::over(&self.contexts);
        saturation.shared_roots = Some(&self.roots);
        Trial { saturation, equivalent_names: &self.equivalent_names, satisfied: FxHashMap::default() }
    }

    /// A view in which these class axioms hold as well. The work is in proportion to what they change.
    pub fn try_axioms(
        &self,
        terms: &Terms,
        axioms: &[Axiom],
        budget: &Budget,
    ) -> Result<Trial<'_>, Exhausted> {
        let mut trial = self.query(budget);
        let mut groups = self.groups;
        let additions = self.index(terms, axioms, &mut trial.saturation, &mut groups);
        self.catch_up(terms, additions, &mut trial.saturation, &Holders::default())?;
        Ok(trial)
    }

    /// Adds the rules of class axioms. `groups` counts the sets of disjoint terms so far.
    pub(crate) fn index(
        &self,
        terms: &Terms,
        axioms: &[Axiom],
        saturation: &mut Saturation<'_>,
        groups: &mut usize,
    ) -> Vec<Addition> {
        debug_assert!(
            axioms.iter().all(|axiom| matches!(
                axiom,
                Axiom::SubClass(..) | Axiom::Equivalent(_) | Axiom::Disjoint(_)
            )),
            "only class axioms can be tried"
        );
        let mut indexer = Indexer::new(terms, &mut saturation.rules, *groups);
        axioms.iter().for_each(|axiom| indexer.add(axiom, None));
        if !self.equivalent_names.is_empty() {
            // A spare name may now be a premise, and must then be derived after all.
            let used = terms.subterms(axioms.iter().flat_map(Axiom::terms));
            for spare in used.into_iter().filter(|&term| self.is_spare(term)) {
                indexer.add(&Axiom::SubClass(self.equivalent_names.stand_in(spare), spare), None);
            }
        }
        indexer.finish();
        *groups = indexer.groups;
        indexer.additions
    }

    /// Applies new rules to the facts that were derived before they existed, and saturates. `later` has the facts that
    /// the trial has derived so far.
    pub(crate) fn catch_up(
        &self,
        terms: &Terms,
        additions: Vec<Addition>,
        saturation: &mut Saturation<'_>,
        later: &Holders,
    ) -> Result<(), Exhausted> {
        let holders = |term| self.holders(term).iter().chain(later.get(&term).into_iter().flatten()).copied();
        for addition in additions {
            match addition {
                Addition::Told(sub, sup) => {
                    for id in holders(sub) {
                        saturation.agenda.push(Fact::Subsumer(id, sup), Origin::Stated, Reason::default);
                    }
                }
                Addition::Disjoint(member, group) => {
                    holders(member).for_each(|id| saturation.meet_group(id, member, group, None));
                }
                Addition::Sought(term) => match *terms.get(term) {
                    Term::Some(role, filler) => {
                        holders(filler).for_each(|id| saturation.carry(id, role, filler, term))
                    }
                    Term::And(ref parts) => {
                        let rarest = parts.iter().copied().min_by_key(|&part| self.holders(part).len());
                        for id in rarest.into_iter().flat_map(holders) {
                            if parts.iter().all(|&part| saturation.at(id).has(part)) {
                                saturation.agenda.push(
                                    Fact::Subsumer(id, term),
                                    Origin::Composed,
                                    Reason::default,
                                );
                            }
                        }
                    }
                    _ => {}
                },
            }
        }
        saturation.run(terms, None).map(drop)
    }
}

impl Trial<'_> {
    /// Goes on under another budget.
    #[must_use]
    pub fn with_budget(mut self, budget: &Budget) -> Self {
        self.saturation.budget = budget.clone();
        self
    }

    fn saturated(&mut self, terms: &Terms, root: TermId) -> Result<ContextId, Exhausted> {
        let id = self.saturation.context(&[root]);
        self.saturation.run(terms, None)?;
        Ok(id)
    }

    /// Whether `sub ⊑ sup` follows.
    pub fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> Result<bool, Exhausted> {
        let id = self.saturated(terms, sub)?;
        Ok(self.saturation.at(id).has(TermId::BOTTOM) || self.satisfies(terms, id, sup))
    }

    /// The concept names above a term, or none if it is unsatisfiable.
    #[doc(hidden)]
    pub fn names_above(&mut self, terms: &Terms, term: TermId) -> Result<Vec<ClassId>, Exhausted> {
        let id = self.saturated(terms, term)?;
        let context = Some(self.saturation.at(id)).filter(|context| !context.has(TermId::BOTTOM));
        Ok(context
            .iter()
            .flat_map(|context| &context.subsumers)
            .flat_map(|&above| self.equivalent_names.expanded(above))
            .filter_map(|above| terms.as_class(above))
            .collect())
    }

    /// Evaluates a term in the canonical model, which spares indexing it for every context.
    fn satisfies(&mut self, terms: &Terms, id: ContextId, term: TermId) -> bool {
        let context = self.saturation.at(id);
        if context.has(self.equivalent_names.stand_in(term)) {
            return true;
        }
        let roles = self.saturation.roles;
        match *terms.get(term) {
            Term::And(ref parts) => parts.iter().all(|&part| self.satisfies(terms, id, part)),
            Term::Or(ref parts) => parts.iter().any(|&part| self.satisfies(terms, id, part)),
            Term::Some(role, filler) => {
                if let Some(&known) = self.satisfied.get(&(id, term)) {
                    return known;
                }
                let targets: Vec<_> =
                    context.links().filter(|&(link, _)| roles.is_below(link, role)).collect();
                let found =
                    with_stack(|| targets.iter().any(|&(_, target)| self.satisfies(terms, target, filler)));
                self.satisfied.insert((id, term), found);
                found
            }
            _ => false,
        }
    }

    /// The most specific terms `D` with `term ⊑ ∃role.D`.
    pub fn successors(
        &mut self,
        terms: &mut Terms,
        term: TermId,
        role: RoleId,
    ) -> Result<Vec<TermId>, Exhausted> {
        let id = self.saturated(terms, term)?;
        let saturation = &self.saturation;
        let links = saturation.at(id).links().filter(|&(link, _)| saturation.roles.is_below(link, role));
        let mut targets: Vec<_> = links.map(|(_, target)| saturation.at(target)).collect();
        targets.sort_by(|a, b| b.subsumers.len().cmp(&a.subsumers.len()).then_with(|| a.root.cmp(&b.root)));
        let mut kept: Vec<&Context> = Vec::new();
        for target in targets {
            if !kept.iter().any(|narrower| {
                target.root.iter().all(|&part| narrower.has(self.equivalent_names.stand_in(part)))
            }) {
                kept.push(target);
            }
        }
        let fillers = kept.iter().map(|target| {
            // A range is left out where the filler implies it anyway.
            let filler = saturation.shared_roots.and_then(|roots| roots.get(&target.root[..1]));
            let implied = |range: TermId| {
                filler.is_some_and(|&filler| saturation.at(filler).has(self.equivalent_names.stand_in(range)))
            };
            let ranges = target.root[1..].iter().copied().filter(|&range| !implied(range));
            terms.and(ranges.chain([target.root[0]]))
        });
        Ok(fillers.collect())
    }

    /// Each new `(name, name or ⊥)` subsumption that the axioms on trial caused, sorted.
    pub fn consequences(&self, terms: &Terms) -> Vec<(TermId, TermId)> {
        self.gained(terms, self.saturation.contexts.edits())
    }

    /// The same for these contexts, each before and after a change.
    pub(crate) fn gained<'c>(
        &self,
        terms: &Terms,
        changes: impl Iterator<Item = (&'c Context, &'c Context)>,
    ) -> Vec<(TermId, TermId)> {
        let is_name = |term: TermId| matches!(terms.get(term), Term::Top | Term::Bottom | Term::Class(_));
        let mut found = Vec::new();
        for (before, after) in changes {
            if let [root] = before.root[..]
                && is_name(root)
                && !before.has(TermId::BOTTOM)
                && after.subsumers.len() > before.subsumers.len()
            {
                let new = after.subsumers.iter().filter(|&&term| !before.has(term));
                // Subsumers are only ever added, so their number tells when all the new ones have been met.
                let gained =
                    new.take(after.subsumers.len() - before.subsumers.len()).filter(|&&term| is_name(term));
                found.extend(
                    gained.flat_map(|&term| self.equivalent_names.expanded(term)).map(|term| (root, term)),
                );
            }
        }
        found.sort_unstable();
        found
    }
}
