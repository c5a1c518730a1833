//! Stage 3: the inference rules, applied until nothing new follows. `C →r D` is a link.

use std::collections::VecDeque;

use dismatch_el::{AxiomId, RoleId, Term, TermId, Terms};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::budget::{Budget, Exhausted};
use crate::context::{Context, ContextId, Fact, Incoming, Root, Roots};
use crate::index::{GroupId, Rules};
use crate::layered::Layered;
use crate::roles::{Chain, Roles};

/// The clock is read at the first inference, as there may be a great many short runs, and then once in this many.
const INFERENCES_PER_CLOCK_READ: u64 = 1 << 10;

/// Room for these is made at once, which spares growing each set step by step.
const USUAL_SUBSUMERS: usize = 14;

/// Whether a fact has to be taken apart, or was put together from parts that are there already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Stated,
    Composed,
}

/// The first inference that gave a fact.
#[derive(Default)]
pub(crate) struct Reason {
    pub(crate) premises: SmallVec<[Fact; 2]>,
    pub(crate) axiom: Option<AxiomId>,
}

fn from(premises: &[Fact]) -> Reason {
    Reason { premises: premises.into(), axiom: None }
}

/// Facts that wait to be processed.
#[derive(Default)]
pub(crate) struct Agenda {
    queue: VecDeque<(Fact, Origin)>,
    /// Present while a proof is wanted.
    pub(crate) reasons: Option<FxHashMap<Fact, Reason>>,
}

impl Agenda {
    #[inline]
    pub(crate) fn push(&mut self, fact: Fact, origin: Origin, reason: impl FnOnce() -> Reason) {
        self.queue.push_back((fact, origin));
        if let Some(reasons) = &mut self.reasons {
            reasons.entry(fact).or_insert_with(reason);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.queue.clear();
    }

    /// Depth first stays in the cache; breadth first finds short proofs.
    #[inline]
    fn pop(&mut self) -> Option<(Fact, Origin)> {
        if self.reasons.is_some() { self.queue.pop_front() } else { self.queue.pop_back() }
    }
}

pub(crate) struct Saturation<'a> {
    pub(crate) roles: &'a Roles,
    /// Every ∃r.Self that the ontology mentions.
    pub(crate) selves: &'a [(RoleId, TermId)],
    pub(crate) rules: Layered<'a, Rules>,
    pub(crate) contexts: Layered<'a, Context>,
    pub(crate) shared_roots: Option<&'a Roots>,
    pub(crate) roots: Roots,
    pub(crate) agenda: Agenda,
    pub(crate) left_out: Option<&'a dyn Fn(AxiomId) -> bool>,
    pub(crate) budget: Budget,
    pub(crate) facts: u64,
    /// How many facts were taken from the agenda, new or not. Time goes by this, and memory by `facts`.
    pub(crate) inferences: u64,
    /// With more than this many, a run gives up as if it had stored too many facts.
    pub(crate) most_inferences: u64,
}

impl<'a> Saturation<'a> {
    pub(crate) fn new(
        roles: &'a Roles,
        selves: &'a [(RoleId, TermId)],
        rules: &'a [Rules],
        budget: &Budget,
    ) -> Self {
        Self {
            roles,
            selves,
            rules: Layered::over(rules),
            contexts: Layered::over(&[]),
            shared_roots: None,
            roots: Roots::default(),
            agenda: Agenda::default(),
            left_out: None,
            budget: budget.clone(),
            facts: 0,
            inferences: 0,
            most_inferences: u64::MAX,
        }
    }

    #[inline]
    pub(crate) fn at(&self, id: ContextId) -> &Context {
        self.contexts.get(id.index())
    }

    /// ```text
    /// ─────    ─────    ────── r reflexive
    /// C ⊑ C    C ⊑ ⊤    C →r C
    /// ```
    pub(crate) fn context(&mut self, root: &[TermId]) -> ContextId {
        if let Some(&id) =
            self.shared_roots.and_then(|roots| roots.get(root)).or_else(|| self.roots.get(root))
        {
            return id;
        }
        let id = ContextId::new(self.contexts.len());
        let context = self.contexts.edit(id.index());
        context.root = root.into();
        context.subsumers.reserve(USUAL_SUBSUMERS);
        self.roots.insert(root, id);
        for &term in root.iter().chain(&[TermId::TOP]) {
            self.agenda.push(Fact::Subsumer(id, term), Origin::Stated, Reason::default);
        }
        for &role in &self.roles.reflexive {
            self.link_to_self(id, role, &[]);
        }
        id
    }

    /// The context for `root` as the target of `role`.
    fn target(&mut self, root: &[TermId], role: RoleId) -> ContextId {
        let ranges = &self.roles.get(role).ranges;
        if ranges.is_empty() {
            return self.context(root);
        }
        let mut extra: Root =
            root[1..].iter().chain(ranges).copied().filter(|&term| term != root[0]).collect();
        extra.sort_unstable();
        extra.dedup();
        extra.insert(0, root[0]);
        self.context(&extra)
    }

    /// Saturates, or stops as soon as `goal` or its root's unsatisfiability is derived and returns that.
    pub(crate) fn run(&mut self, terms: &Terms, goal: Option<Fact>) -> Result<Option<Fact>, Exhausted> {
        loop {
            if self.facts > self.budget.facts || self.inferences > self.most_inferences {
                return Err(Exhausted::Facts);
            }
            if self.inferences.is_multiple_of(INFERENCES_PER_CLOCK_READ) && self.budget.stop.is_due() {
                return Err(Exhausted::Stopped);
            }
            self.inferences += 1;
            match self.agenda.pop() {
                None => return Ok(None),
                Some((fact @ Fact::Subsumer(id, term), origin)) => {
                    if goal.is_some_and(|goal| {
                        matches!(goal, Fact::Subsumer(root, wanted)
                        if root == id && (term == wanted || term == TermId::BOTTOM))
                    }) {
                        return Ok(Some(fact));
                    }
                    self.add_subsumer(terms, id, term, origin);
                }
                Some((Fact::Link(source, role, target), origin)) => {
                    self.add_link(terms, source, role, target, origin)
                }
            }
        }
    }

    fn add_subsumer(&mut self, terms: &Terms, id: ContextId, term: TermId, origin: Origin) {
        if self.at(id).has(term) {
            return;
        }
        self.contexts.edit(id.index()).subsumers.insert(term);
        self.facts += 1;
        if origin == Origin::Stated {
            self.decompose(terms, id, term);
        }
        let rules = self.rules.get(term.index());
        // C ⊑ D
        // ───── D ⊑ E is an axiom
        // C ⊑ E
        let shortcuts = rules.shortcuts.as_deref().filter(|_| self.agenda.reasons.is_none());
        for &sup in shortcuts.into_iter().flatten() {
            self.agenda.push(Fact::Subsumer(id, sup), Origin::Stated, Reason::default);
        }
        for &(sup, axiom) in if shortcuts.is_some() { &[] } else { &rules.told[..] } {
            if !self.left_out.zip(axiom).is_some_and(|(left_out, axiom)| left_out(axiom)) {
                let reason = || Reason { premises: smallvec![Fact::Subsumer(id, term)], axiom };
                self.agenda.push(Fact::Subsumer(id, sup), Origin::Stated, reason);
            }
        }
        let existentials = rules.existentials.len();
        let groups = rules.disjoint.len();
        if !rules.conjunctions.is_empty() {
            self.compose_conjunctions(terms, id, term);
        }
        if !self.at(id).incoming.is_empty() {
            for slot in 0..existentials {
                let (role, existential) = self.rules.get(term.index()).existentials[slot];
                self.carry(id, role, term, existential);
            }
        }
        for slot in 0..groups {
            let (group, axiom) = self.rules.get(term.index()).disjoint[slot];
            self.meet_group(id, term, group, axiom);
        }
    }

    /// ```text
    /// C ⊑ D ⊓ E    C ⊑ ∃r.D                C ⊑ ∃r.Self    C →r D   D ⊑ ⊥
    /// ─────────    ────────────────────    ───────────    ──────────────
    ///   C ⊑ D      C →r (D ⊓ ranges(r))      C →r C           C ⊑ ⊥
    /// ```
    fn decompose(&mut self, terms: &Terms, id: ContextId, term: TermId) {
        let premise = Fact::Subsumer(id, term);
        match *terms.get(term) {
            Term::And(ref parts) => {
                for &part in parts {
                    self.agenda.push(Fact::Subsumer(id, part), Origin::Stated, || from(&[premise]));
                }
            }
            Term::Some(role, filler) => {
                let target = self.target(&[filler], role);
                self.agenda.push(Fact::Link(id, role, target), Origin::Stated, || from(&[premise]));
            }
            Term::HasSelf(role) => self.link_to_self(id, role, &[premise]),
            Term::Bottom => {
                for group in &self.contexts.get(id.index()).incoming {
                    for &source in &group.sources {
                        let reason = || from(&[premise, Fact::Link(source, group.role, id)]);
                        self.agenda.push(Fact::Subsumer(source, term), Origin::Stated, reason);
                    }
                }
            }
            Term::Top | Term::Class(_) | Term::Or(_) | Term::Not(_) => {}
        }
    }

    fn link_to_self(&mut self, id: ContextId, role: RoleId, premises: &[Fact]) {
        self.agenda.push(Fact::Link(id, role, id), Origin::Stated, || from(premises));
        let roles = self.roles;
        let wider =
            self.selves.iter().filter(|(other, _)| roles.is_below(role, *other)).map(|(_, term)| term);
        for &term in roles.get(role).ranges.iter().chain(wider) {
            self.agenda.push(Fact::Subsumer(id, term), Origin::Stated, || from(premises));
        }
    }

    /// ```text
    /// C ⊑ D   C ⊑ E
    /// ───────────── D ⊓ E is sought
    ///   C ⊑ D ⊓ E
    /// ```
    fn compose_conjunctions(&mut self, terms: &Terms, id: ContextId, term: TermId) {
        /// A binary search costs about this many set lookups.
        const SEARCH_COST: usize = 4;
        let context = self.contexts.get(id.index());
        let sought = &self.rules.get(term.index()).conjunctions;
        let mut compose = |conjunction: TermId| {
            let parts = terms.parts(conjunction);
            if parts.iter().all(|&part| context.has(part)) {
                let premises = || parts.iter().map(|&part| Fact::Subsumer(id, part)).collect();
                let reason = || Reason { premises: premises(), axiom: None };
                self.agenda.push(Fact::Subsumer(id, conjunction), Origin::Composed, reason);
            }
        };
        if sought.len() <= context.subsumers.len() * SEARCH_COST {
            sought.iter().filter(|(partner, _)| context.has(*partner)).for_each(|&(_, whole)| compose(whole));
            return;
        }
        for &partner in &context.subsumers {
            let from_partner = &sought[sought.partition_point(|&(other, _)| other < partner)..];
            from_partner
                .iter()
                .take_while(|(other, _)| *other == partner)
                .for_each(|&(_, whole)| compose(whole));
        }
    }

    /// ```text
    /// C →r D   D ⊑ E
    /// ────────────── r ⊑ s, ∃s.E is sought
    ///    C ⊑ ∃s.E
    /// ```
    pub(crate) fn carry(&mut self, id: ContextId, role: RoleId, filler: TermId, existential: TermId) {
        for slot in 0..self.at(id).incoming.len() {
            if !self.roles.is_below(self.at(id).incoming[slot].role, role) {
                continue;
            }
            let group = &mut self.contexts.edit(id.index()).incoming[slot];
            group.carried.push(existential);
            for &source in &group.sources {
                let reason = || from(&[Fact::Link(source, group.role, id), Fact::Subsumer(id, filler)]);
                self.agenda.push(Fact::Subsumer(source, existential), Origin::Composed, reason);
            }
        }
    }

    /// ```text
    /// C ⊑ D   C ⊑ E
    /// ───────────── D and E are disjoint
    ///     C ⊑ ⊥
    /// ```
    pub(crate) fn meet_group(&mut self, id: ContextId, term: TermId, group: GroupId, axiom: Option<AxiomId>) {
        let met = &mut self.contexts.edit(id.index()).disjoint;
        match met.binary_search_by_key(&group, |&(other, _)| other) {
            Err(slot) => met.insert(slot, (group, term)),
            Ok(slot) => {
                let premises = smallvec![Fact::Subsumer(id, met[slot].1), Fact::Subsumer(id, term)];
                self.agenda
                    .push(Fact::Subsumer(id, TermId::BOTTOM), Origin::Stated, || Reason { premises, axiom });
            }
        }
    }

    /// Sets up the incoming links of a role, and returns their position.
    fn open_incoming(&mut self, target: ContextId, role: RoleId) -> usize {
        let sought =
            self.at(target).subsumers.iter().flat_map(|term| &self.rules.get(term.index()).existentials);
        let carried =
            sought.filter(|(wider, _)| self.roles.is_below(role, *wider)).map(|&(_, term)| term).collect();
        let incoming = &mut self.contexts.edit(target.index()).incoming;
        incoming.push(Incoming { role, sources: Default::default(), carried });
        incoming.len() - 1
    }

    fn add_link(
        &mut self,
        terms: &Terms,
        source: ContextId,
        role: RoleId,
        target: ContextId,
        origin: Origin,
    ) {
        let slot = match self.at(target).incoming.iter().position(|group| group.role == role) {
            Some(slot) if self.at(target).incoming[slot].sources.contains(&source) => return,
            Some(slot) => slot,
            None => self.open_incoming(target, role),
        };
        self.facts += 1;
        let link = Fact::Link(source, role, target);
        let group = &mut self.contexts.edit(target.index()).incoming[slot];
        group.sources.insert(source);
        for &existential in &group.carried {
            let reason = || from(&[link, Fact::Subsumer(target, terms.parts(existential)[0])]);
            self.agenda.push(Fact::Subsumer(source, existential), Origin::Composed, reason);
        }
        if self.at(target).has(TermId::BOTTOM) {
            let reason = || from(&[link, Fact::Subsumer(target, TermId::BOTTOM)]);
            self.agenda.push(Fact::Subsumer(source, TermId::BOTTOM), Origin::Stated, reason);
        }
        let info = self.roles.get(role);
        for &(domain, axiom) in &info.domains {
            let reason = || Reason { premises: smallvec![link], axiom: Some(axiom) };
            self.agenda.push(Fact::Subsumer(source, domain), Origin::Stated, reason);
        }
        let context = self.contexts.edit(source.index());
        if info.ends_a_chain && origin == Origin::Stated {
            context.composable.push((role, target));
            self.compose_from_left(source, role, target);
        } else {
            context.outgoing.push((role, target));
        }
        for chain in &info.starts {
            for slot in 0..self.at(target).composable.len() {
                let (right, end) = self.at(target).composable[slot];
                if self.roles.is_below(right, chain.right) {
                    self.compose(chain, source, end, [link, Fact::Link(target, right, end)]);
                }
            }
        }
    }

    /// Joins every link into `middle` with the new link from it.
    fn compose_from_left(&mut self, middle: ContextId, right: RoleId, end: ContextId) {
        let roles = self.roles;
        for slot in 0..self.at(middle).incoming.len() {
            let left = self.at(middle).incoming[slot].role;
            for chain in roles.get(left).starts.iter().filter(|chain| roles.is_below(right, chain.right)) {
                let starts: SmallVec<[_; 16]> =
                    self.at(middle).incoming[slot].sources.iter().copied().collect();
                for start in starts {
                    self.compose(
                        chain,
                        start,
                        end,
                        [Fact::Link(start, left, middle), Fact::Link(middle, right, end)],
                    );
                }
            }
        }
    }

    /// ```text
    /// C →r D   D →s E
    /// ──────────────────── r ∘ s ⊑ t
    /// C →t (E ⊓ ranges(t))
    /// ```
    #[inline]
    fn compose(&mut self, chain: &Chain, start: ContextId, end: ContextId, premises: [Fact; 2]) {
        let root = &self.at(end).root;
        let end = if self.roles.get(chain.result).ranges.iter().all(|range| root.contains(range)) {
            end
        } else {
            self.target(&root.clone(), chain.result)
        };
        let origin = if chain.composable { Origin::Stated } else { Origin::Composed };
        self.agenda.push(Fact::Link(start, chain.result, end), origin, || from(&premises));
    }
}
