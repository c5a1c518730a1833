//! Stage 1: the role hierarchy, with chains cut into pairs and domains and ranges inherited.

use dismatch_el::{Axiom, AxiomId, RoleId, Stop, Term, TermId, Terms};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// Showing that a chain's links need not be composed only saves work, so it is given up after this many checks.
const REASSOCIATION_CHECKS: usize = 20_000_000;

/// `left ∘ right ⊑ result`
#[derive(Clone, Copy)]
pub(crate) struct Chain {
    pub(crate) left: RoleId,
    pub(crate) right: RoleId,
    pub(crate) result: RoleId,
    /// Whether a link made by this chain must be tried as the right part of chains. Where
    /// associativity gives the same result from the link's own parts, it need not.
    pub(crate) composable: bool,
}

/// What holds for one role, counting what it inherits from the roles above it.
#[derive(Default)]
pub(crate) struct Role {
    above: FixedBitSet,
    pub(crate) domains: Vec<(TermId, AxiomId)>,
    pub(crate) ranges: Vec<TermId>,
    /// The chains in which this role can be the left part.
    pub(crate) starts: Vec<Chain>,
    /// Whether this role can be the right part of a chain.
    pub(crate) ends_a_chain: bool,
}

#[derive(Default)]
pub(crate) struct Roles {
    roles: Vec<Role>,
    plain: Role,
    /// Roles from here on stand for the front of a long chain.
    named: usize,
    pub(crate) reflexive: Vec<RoleId>,
}

impl Roles {
    /// This takes time quadratic in the number of roles. Once `stop` is due the result is incomplete.
    pub(crate) fn new(terms: &Terms, axioms: &[Axiom], stop: &Stop) -> Self {
        let named = role_count(terms, axioms);
        let mut parents = vec![Vec::new(); named];
        let mut chains = Vec::new();
        let mut fronts = FxHashMap::default();
        let mut reflexive = Vec::new();
        for axiom in axioms {
            match axiom {
                Axiom::Reflexive(role) => reflexive.push(*role),
                Axiom::SubRole(chain, result) => match chain[..] {
                    [] => reflexive.push(*result),
                    [role] => parents[role.index()].push(*result),
                    [first, ref middle @ .., last] => {
                        let left = middle.iter().fold(first, |left, &right| {
                            *fronts.entry((left, right)).or_insert_with(|| {
                                let result = RoleId::new(parents.len());
                                parents.push(Vec::new());
                                chains.push(Chain { left, right, result, composable: true });
                                result
                            })
                        });
                        chains.push(Chain { left, right: last, result: *result, composable: true });
                    }
                },
                _ => {}
            }
        }

        let roles = (0..parents.len())
            .take_while(|_| !stop.is_due())
            .map(|role| Role { above: reachable(role, &parents), ..Role::default() });
        let mut this = Self { roles: roles.collect(), plain: Role::default(), named, reflexive };
        this.inherit_restrictions(axioms, stop);
        this.inherit_chains(&chains, stop);
        this.close_reflexive(&chains, stop);
        this
    }

    /// A chain of reflexive roles is reflexive.
    fn close_reflexive(&mut self, chains: &[Chain], stop: &Stop) {
        let loops = |this: &Self, role| this.reflexive.iter().any(|&known| this.is_below(known, role));
        while let Some(chain) = chains
            .iter()
            .find(|chain| loops(self, chain.left) && loops(self, chain.right) && !loops(self, chain.result))
            && !stop.is_due()
        {
            self.reflexive.push(chain.result);
        }
    }

    fn below(&mut self, top: RoleId) -> impl Iterator<Item = &mut Role> {
        self.roles.iter_mut().filter(move |role| role.above.contains(top.index()))
    }

    fn inherit_restrictions(&mut self, axioms: &[Axiom], stop: &Stop) {
        for (id, axiom) in axioms.iter().enumerate() {
            match *axiom {
                Axiom::Domain(..) | Axiom::Range(..) if stop.is_due() => return,
                Axiom::Domain(top, term) => {
                    self.below(top).for_each(|role| role.domains.push((term, AxiomId::new(id))));
                }
                Axiom::Range(top, term) => self.below(top).for_each(|role| role.ranges.push(term)),
                _ => {}
            }
        }
    }

    fn inherit_chains(&mut self, chains: &[Chain], stop: &Stop) {
        let mut allowance = REASSOCIATION_CHECKS;
        for chain in chains.iter().take_while(|_| !stop.is_due()) {
            let adds_range = self
                .get(chain.result)
                .ranges
                .iter()
                .any(|range| !self.get(chain.right).ranges.contains(range));
            let composable = adds_range
                || !spend(&mut allowance, chains.len())
                || chains.iter().any(|outer| {
                    self.is_below(chain.result, outer.right)
                        && !self.reassociates(outer, chain, chains, &mut allowance)
                });
            self.below(chain.left).for_each(|role| role.starts.push(Chain { composable, ..*chain }));
            self.below(chain.right).for_each(|role| role.ends_a_chain = true);
        }
    }

    /// Whether `(outer.left ∘ inner.left) ∘ inner.right` is seen to imply `outer.result` as well.
    fn reassociates(&self, outer: &Chain, inner: &Chain, chains: &[Chain], allowance: &mut usize) -> bool {
        let applies =
            |chain: &Chain, left, right| self.is_below(left, chain.left) && self.is_below(right, chain.right);
        spend(allowance, chains.len())
            && chains.iter().filter(|first| applies(first, outer.left, inner.left)).any(|first| {
                spend(allowance, chains.len())
                    && chains.iter().any(|second| {
                        applies(second, first.result, inner.right)
                            && self.is_below(second.result, outer.result)
                    })
            })
    }

    #[inline]
    pub(crate) fn get(&self, role: RoleId) -> &Role {
        self.roles.get(role.index()).unwrap_or(&self.plain)
    }

    #[inline]
    pub(crate) fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.get(sub).above.contains(sup.index())
    }

    /// The role and every role above it.
    pub(crate) fn above(&self, role: RoleId) -> impl Iterator<Item = RoleId> {
        let others = self.get(role).above.ones().map(RoleId::new).filter(move |&other| other != role);
        std::iter::once(role).chain(others)
    }

    pub(crate) fn is_named(&self, role: RoleId) -> bool {
        role.index() < self.named
    }
}

fn spend(allowance: &mut usize, cost: usize) -> bool {
    *allowance = allowance.saturating_sub(cost);
    *allowance > 0
}

fn role_count(terms: &Terms, axioms: &[Axiom]) -> usize {
    let in_terms = terms.ids().filter_map(|id| match *terms.get(id) {
        Term::Some(role, _) | Term::HasSelf(role) => Some(role),
        _ => None,
    });
    let in_axioms = axioms.iter().filter_map(|axiom| match axiom {
        Axiom::SubRole(chain, result) => chain.iter().chain([result]).max().copied(),
        Axiom::Reflexive(role) | Axiom::Domain(role, _) | Axiom::Range(role, _) => Some(*role),
        _ => None,
    });
    in_terms.chain(in_axioms).max().map_or(0, |role| role.index() + 1)
}

fn reachable(start: usize, parents: &[Vec<RoleId>]) -> FixedBitSet {
    let mut seen = FixedBitSet::new();
    let mut todo = vec![start];
    while let Some(role) = todo.pop() {
        if !seen.contains(role) {
            seen.grow_and_insert(role);
            todo.extend(parents[role].iter().map(|parent| parent.index()));
        }
    }
    seen
}
