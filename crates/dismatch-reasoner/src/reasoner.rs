//! A saturated ontology.

use std::sync::OnceLock;

use dismatch_el::{Axiom, AxiomId, RoleId, Stop, Term, TermId, Terms};

use fixedbitset::FixedBitSet;

use crate::budget::{Budget, Exhausted};
use crate::context::{Context, ContextId, Roots};
use crate::equivalent_names::EquivalentNames;
use crate::index::{Indexer, Rules};
use crate::layered::Layered;
use crate::roles::Roles;
use crate::saturation::Saturation;

/// All subsumers of every concept name.
///
/// Methods take the [`Terms`] that the reasoner was built from, or a clone that has grown since. New terms
/// must not bring new roles.
pub struct Reasoner {
    pub(crate) roles: Roles,
    pub(crate) selves: Vec<(RoleId, TermId)>,
    pub(crate) rules: Vec<Rules>,
    pub(crate) groups: usize,
    pub(crate) equivalent_names: EquivalentNames,
    pub(crate) contexts: Vec<Context>,
    pub(crate) roots: Roots,
    /// The axioms about roles, which proofs do not record.
    pub(crate) role_axioms: Vec<AxiomId>,
    holders: OnceLock<Vec<Vec<ContextId>>>,
    inferences: u64,
}

impl Reasoner {
    /// Classifies every concept name in `terms`.
    pub fn new(terms: &Terms, axioms: &[Axiom], budget: &Budget) -> Result<Self, Exhausted> {
        let names = terms.ids().filter(|&id| matches!(terms.get(id), Term::Top | Term::Class(_)));
        Self::for_roots(terms, axioms, &[], names, budget)
    }

    /// [`unclassified`](Self::unclassified) and then [`classifying`](Self::classifying), both within the budget.
    #[doc(hidden)]
    pub fn for_roots(
        terms: &Terms,
        axioms: &[Axiom],
        sought: &[TermId],
        roots: impl IntoIterator<Item = TermId>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let indexed = Self::indexed(terms, axioms, sought, &budget.stop);
        if budget.stop.is_due() { Err(Exhausted::Stopped) } else { indexed.classifying(terms, roots, budget) }
    }

    /// Derives nothing yet, but is ready to [`justify`](Self::justify) that something is below a term of `sought`.
    pub fn unclassified(terms: &Terms, axioms: &[Axiom], sought: &[TermId]) -> Self {
        Self::indexed(terms, axioms, sought, &Stop::default())
    }

    fn indexed(terms: &Terms, axioms: &[Axiom], sought: &[TermId], stop: &Stop) -> Self {
        let mut rules = Layered::over(&[]);
        rules.edit(terms.ids().len() - 1);
        let mut indexer = Indexer::new(terms, &mut rules, 0);
        let mut role_axioms = Vec::new();
        for (index, axiom) in axioms.iter().enumerate() {
            indexer.add(axiom, Some(AxiomId::new(index)));
            if matches!(axiom, Axiom::SubRole(..) | Axiom::Reflexive(_) | Axiom::Range(..)) {
                role_axioms.push(AxiomId::new(index));
            }
        }
        sought.iter().for_each(|&term| indexer.seek(term));
        indexer.finish();
        let selves = terms.ids().filter_map(|id| match *terms.get(id) {
            Term::HasSelf(role) => Some((role, id)),
            _ => None,
        });
        let groups = indexer.groups;
        let mut rules = rules.into_added();
        Self {
            equivalent_names: EquivalentNames::new(terms, axioms, &mut rules),
            roles: Roles::new(terms, axioms, stop),
            selves: selves.collect(),
            groups,
            rules,
            contexts: Vec::new(),
            roots: Roots::default(),
            role_axioms,
            holders: OnceLock::new(),
            inferences: 0,
        }
    }

    /// Classifies these terms, in place of any that were classified before.
    pub fn classifying(
        self,
        terms: &Terms,
        roots: impl IntoIterator<Item = TermId>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut saturation = Saturation::new(&self.roles, &self.selves, &self.rules, budget);
        for root in self.siblings_together(terms, roots) {
            saturation.context(&[root]);
            saturation.run(terms, None)?;
        }
        let contexts = saturation.contexts.into_added();
        let roots = saturation.roots;
        let inferences = saturation.inferences;
        Ok(Self { contexts, roots, holders: OnceLock::new(), inferences, ..self })
    }

    /// How much work classifying took. Unlike its time, this is the same in every run.
    #[doc(hidden)]
    pub fn inferences(&self) -> u64 {
        self.inferences
    }

    /// The roots depth first along their first parents. Relatives need the same rules, which then stay in the cache.
    fn siblings_together(&self, terms: &Terms, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let parent = |term: TermId| {
            let told = self.rules.get(term.index()).into_iter().flat_map(|rules| &rules.told);
            told.flat_map(|told| terms.atoms(told.0)).find(|&atom| terms.as_class(atom).is_some())
        };
        let mut waiting = FixedBitSet::with_capacity(terms.ids().len());
        let roots: Vec<_> = roots.into_iter().filter(|root| !waiting.put(root.index())).collect();
        let mut edges: Vec<_> = roots
            .iter()
            .map(|&root| (parent(root).filter(|above| waiting.contains(above.index())), root))
            .collect();
        edges.sort_unstable();
        let mut order = Vec::with_capacity(roots.len());
        let mut todo = Vec::new();
        for &(_, start) in &edges {
            todo.push(start);
            while let Some(term) = todo.pop() {
                if waiting.contains(term.index()) {
                    waiting.remove(term.index());
                    order.push(term);
                    let children = &edges[edges.partition_point(|edge| edge.0 < Some(term))..];
                    todo.extend(children.iter().take_while(|edge| edge.0 == Some(term)).map(|edge| edge.1));
                }
            }
        }
        order
    }

    fn context(&self, term: TermId) -> Option<&Context> {
        self.roots.get(&[term][..]).map(|id| &self.contexts[id.index()])
    }

    /// Whether a classified term is below `sup`: a name, a sought term or one on the left of an axiom.
    /// [`Trial::entails`](crate::Trial::entails) answers for any two terms.
    pub fn is_below(&self, classified: TermId, sup: TermId) -> bool {
        let sup = self.equivalent_names.stand_in(sup);
        self.context(classified).is_some_and(|context| context.has(sup) || context.has(TermId::BOTTOM))
    }

    /// What was derived above a classified term: every name, and those other terms that axioms gave rise to.
    pub fn subsumers(&self, classified: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.derived(classified).flat_map(|term| self.equivalent_names.expanded(term))
    }

    /// The same without the names that [are spare](Self::is_spare), which can be a great many.
    #[doc(hidden)]
    pub fn subsumers_in_brief(&self, classified: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.derived(classified).filter(|&term| !self.is_spare(term))
    }

    /// Whether a name is a late one in a large group that axioms make equivalent, so that another stands for it.
    #[doc(hidden)]
    #[inline]
    pub fn is_spare(&self, term: TermId) -> bool {
        self.equivalent_names.stand_in(term) != term
    }

    fn derived(&self, classified: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.context(classified).into_iter().flat_map(|context| context.subsumers.iter().copied())
    }

    /// Each role `r` with `classified ⊑ ∃r.⊤`, sorted.
    pub fn roles_of(&self, classified: TermId) -> Vec<RoleId> {
        let links = self.context(classified).into_iter().flat_map(Context::links);
        let mut roles: Vec<_> =
            links.map(|(role, _)| role).filter(|&role| self.roles.is_named(role)).collect();
        roles.sort_unstable();
        roles.dedup();
        roles = roles.into_iter().flat_map(|role| self.roles.above(role)).collect();
        roles.sort_unstable();
        roles.dedup();
        roles
    }

    /// Whether `sub ⊑ sup` in the role hierarchy.
    pub fn is_subrole(&self, sub: RoleId, sup: RoleId) -> bool {
        self.roles.is_below(sub, sup)
    }

    /// The contexts that have derived a term.
    pub(crate) fn holders(&self, term: TermId) -> &[ContextId] {
        let holders = self.holders.get_or_init(|| {
            let mut holders = vec![Vec::new(); self.rules.len()];
            for (index, context) in self.contexts.iter().enumerate() {
                context.subsumers.iter().for_each(|term| holders[term.index()].push(ContextId::new(index)));
            }
            holders
        });
        holders.get(term.index()).map_or(&[], Vec::as_slice)
    }
}
