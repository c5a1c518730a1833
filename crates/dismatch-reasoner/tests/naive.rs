//! Compares the reasoner with a naive fixpoint on random ontologies.

use std::collections::BTreeSet;

use dismatch_el::{Axiom, AxiomId, ClassId, RoleId, Term, TermId, Terms};
use dismatch_reasoner::{Budget, Exhausted, Reasoner};
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CLASSES: usize = 5;
const EQUIVALENT_NAMES: usize = 32;
const ROLES: usize = 3;

fn role(rng: &mut Rng) -> RoleId {
    RoleId::new(rng.usize(..ROLES))
}

fn term(rng: &mut Rng, terms: &mut Terms, depth: u32) -> TermId {
    match rng.u32(..if depth == 0 { 10 } else { 20 }) {
        0 if rng.bool() => TermId::TOP,
        0..10 => terms.class(ClassId::new(rng.usize(..CLASSES))),
        10..16 => {
            let filler = term(rng, terms, depth - 1);
            terms.some(role(rng), filler)
        }
        _ => {
            let parts: Vec<_> = (0..rng.u32(2..4)).map(|_| term(rng, terms, depth - 1)).collect();
            terms.and(parts)
        }
    }
}

fn class_axiom(rng: &mut Rng, terms: &mut Terms) -> Axiom {
    let [a, b] = [1, 2].map(|depth| term(rng, terms, depth));
    match rng.u32(..12) {
        0 if a != b => Axiom::Disjoint([a, b].into()),
        0..4 => Axiom::Equivalent([a, b].into()),
        _ => Axiom::SubClass(a, b),
    }
}

fn ontology(rng: &mut Rng) -> (Terms, Vec<Axiom>) {
    let mut terms = Terms::new();
    // These come first, so that a class which joins them is a spare name.
    let group = (CLASSES..CLASSES + EQUIVALENT_NAMES).map(|index| terms.class(ClassId::new(index)));
    let mut group: Vec<_> = group.collect();
    for index in 0..CLASSES {
        let class = terms.class(ClassId::new(index));
        terms.some(RoleId::new(index % ROLES), class);
    }
    let axiom = |_| match rng.u32(..20) {
        0..4 => Axiom::SubRole((0..rng.u32(1..4)).map(|_| role(rng)).collect(), role(rng)),
        4 => {
            let role = role(rng);
            Axiom::SubRole([role, role].into(), role)
        }
        5 => Axiom::Domain(role(rng), term(rng, &mut terms, 1)),
        6 => Axiom::Range(role(rng), term(rng, &mut terms, 0)),
        7 if rng.bool() => Axiom::Reflexive(role(rng)),
        _ => class_axiom(rng, &mut terms),
    };
    let mut axioms: Vec<_> = (0..9).map(axiom).collect();
    if rng.u32(..3) == 0 {
        group.extend([0, 0, 1].map(|depth| term(rng, &mut terms, depth)));
        group.sort_unstable();
        group.dedup();
        axioms.push(Axiom::Equivalent(group.into()));
    }
    (terms, axioms)
}

/// Builds a model by applying every axiom to every element until nothing changes. An element stands for a
/// set of terms; a range sends a link on to the element that also has the range.
#[derive(Default)]
struct Model {
    seeds: Vec<BTreeSet<TermId>>,
    labels: BTreeSet<(usize, TermId)>,
    links: BTreeSet<(usize, RoleId, usize)>,
    /// Links from an element to the very same individual, not to another like it.
    loops: BTreeSet<RoleId>,
}

impl Model {
    fn element(&mut self, mut seeds: BTreeSet<TermId>) -> usize {
        seeds.insert(TermId::TOP);
        self.seeds.iter().position(|other| *other == seeds).unwrap_or_else(|| {
            self.labels.extend(seeds.iter().map(|&seed| (self.seeds.len(), seed)));
            self.seeds.push(seeds);
            self.seeds.len() - 1
        })
    }

    fn next(&self, from: usize, role: RoleId) -> impl Iterator<Item = usize> {
        let others = self.links.range((from, role, 0)..=(from, role, usize::MAX)).map(|link| link.2);
        others.chain(self.loops.contains(&role).then_some(from))
    }

    fn holds(&self, terms: &Terms, at: usize, term: TermId) -> bool {
        self.labels.contains(&(at, TermId::BOTTOM))
            || match *terms.get(term) {
                Term::And(ref parts) => parts.iter().all(|&part| self.holds(terms, at, part)),
                Term::Some(role, filler) => self.next(at, role).any(|to| self.holds(terms, to, filler)),
                _ => self.labels.contains(&(at, term)),
            }
    }

    fn apply(&mut self, terms: &Terms, at: usize, axiom: &Axiom) {
        let mut gained = Vec::new();
        match *axiom {
            Axiom::SubClass(sub, sup) if self.holds(terms, at, sub) => gained.push(sup),
            Axiom::Equivalent(ref all) if all.iter().any(|&one| self.holds(terms, at, one)) => {
                gained.extend(all)
            }
            Axiom::Disjoint(ref both) if both.iter().all(|&one| self.holds(terms, at, one)) => {
                gained.push(TermId::BOTTOM);
            }
            Axiom::Domain(role, domain) if self.next(at, role).next().is_some() => gained.push(domain),
            Axiom::Reflexive(role) => self.loops.extend([role]),
            Axiom::Range(role, range) if self.loops.contains(&role) => gained.push(range),
            Axiom::Range(role, range) => {
                for to in self.next(at, role).collect::<Vec<_>>() {
                    let to = self.element(self.seeds[to].iter().copied().chain([range]).collect());
                    self.links.insert((at, role, to));
                }
            }
            Axiom::SubRole(ref chain, result) => {
                if chain.iter().all(|role| self.loops.contains(role)) {
                    self.loops.insert(result);
                }
                let step =
                    |from: BTreeSet<usize>, &role| from.iter().flat_map(|&at| self.next(at, role)).collect();
                for to in chain.iter().fold(BTreeSet::from([at]), step) {
                    self.links.insert((at, result, to));
                }
            }
            _ => {}
        }
        self.labels.extend(gained.into_iter().map(|term| (at, term)));
    }

    fn new(terms: &Terms, axioms: &[Axiom], roots: &[TermId]) -> Self {
        let mut model = Self::default();
        let axioms = with_inherited_ranges(axioms);
        for &root in roots {
            model.element([root].into());
        }
        loop {
            let size = (model.labels.len(), model.links.len(), model.loops.len());
            for (at, term) in model.labels.clone() {
                match *terms.get(term) {
                    Term::And(ref parts) => model.labels.extend(parts.iter().map(|&part| (at, part))),
                    Term::Some(role, filler) => {
                        let to = model.element([filler].into());
                        model.links.insert((at, role, to));
                    }
                    _ => {}
                }
            }
            for (from, _, to) in model.links.clone() {
                if model.labels.contains(&(to, TermId::BOTTOM)) {
                    model.labels.insert((from, TermId::BOTTOM));
                }
            }
            for at in 0..model.seeds.len() {
                axioms.iter().for_each(|axiom| model.apply(terms, at, axiom));
            }
            if size == (model.labels.len(), model.links.len(), model.loops.len()) {
                return model;
            }
        }
    }

    fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> bool {
        let at = self.element([sub].into());
        self.holds(terms, at, sup)
    }
}

fn with_inherited_ranges(axioms: &[Axiom]) -> Vec<Axiom> {
    let mut all = axioms.to_vec();
    for axiom in axioms.iter().cycle().take(axioms.len() * ROLES) {
        for known in all.clone() {
            if let (Axiom::SubRole(chain, wider), Axiom::Range(role, range)) = (axiom, known)
                && (chain.len(), *wider) == (1, role)
                && !all.contains(&Axiom::Range(chain[0], range))
            {
                all.push(Axiom::Range(chain[0], range));
            }
        }
    }
    all
}

fn names(terms: &Terms) -> Vec<TermId> {
    terms.ids().filter(|&id| terms.as_class(id).is_some_and(|class| class.index() < CLASSES)).collect()
}

fn pairs(terms: &[TermId]) -> impl Iterator<Item = (TermId, TermId)> {
    terms.iter().flat_map(move |&sub| terms.iter().map(move |&sup| (sub, sup)))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn queries_and_trials_agree_with_the_fixpoint(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (mut terms, axioms) = ontology(rng);
        let budget = Budget::default();
        let reasoner = Reasoner::new(&terms, &axioms, &budget)?;
        let mut asked = names(&terms);
        asked.extend((0..4).map(|_| term(rng, &mut terms, 2)));
        let extra: Vec<_> = (0..2).map(|_| class_axiom(rng, &mut terms)).collect();
        for extra in [&extra[..], &[]] {
            let mut model = Model::new(&terms, &[&axioms, extra].concat(), &asked);
            let mut trial = reasoner.try_axioms(&terms, extra, &budget)?;
            let consequences = trial.consequences(&terms);
            for (sub, sup) in pairs(&asked) {
                prop_assert_eq!(trial.entails(&terms, sub, sup)?, model.entails(&terms, sub, sup));
            }
            for (sub, sup) in pairs(&names(&terms)) {
                let new = consequences.contains(&(sub, sup)) || consequences.contains(&(sub, TermId::BOTTOM));
                let above = || reasoner.subsumers(sub).filter(|&above| above == sup).count();
                prop_assert!(reasoner.is_below(sub, TermId::BOTTOM) || above() == usize::from(reasoner.is_below(sub, sup)));
                prop_assert_eq!(reasoner.is_below(sub, sup) || new, model.entails(&terms, sub, sup));
            }
        }
    }

    #[test]
    fn a_stepwise_trial_agrees_with_a_trial_of_the_axioms_that_it_kept(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (mut terms, axioms) = ontology(rng);
        let budget = Budget::default();
        let reasoner = Reasoner::new(&terms, &axioms[rng.usize(..5)..], &budget)?;
        let mut asked = names(&terms);
        asked.extend((0..3).map(|_| term(rng, &mut terms, 2)));
        let extra: Vec<_> = (0..6).map(|_| class_axiom(rng, &mut terms)).collect();
        let expected: Vec<_> = extra.iter().filter(|_| rng.bool()).flat_map(Axiom::terms).collect();
        let mut stepwise = reasoner.stepwise(&terms, &expected, &budget)?;
        let mut kept = Vec::new();
        for axiom in extra {
            let most_inferences = if rng.u32(..4) == 0 { rng.u64(..20) } else { u64::MAX };
            let Ok(gained) = stepwise.add(&terms, std::slice::from_ref(&axiom), most_inferences) else {
                stepwise.take_back();
                continue;
            };
            let mut before = reasoner.try_axioms(&terms, &kept, &budget)?;
            kept.push(axiom);
            let mut after = reasoner.try_axioms(&terms, &kept, &budget)?;
            for (sub, sup) in pairs(&asked) {
                prop_assert_eq!(stepwise.entails(&terms, sub, sup)?, after.entails(&terms, sub, sup)?);
            }
            for (sub, sup) in pairs(&names(&terms)) {
                let is_gained = gained.contains(&(sub, sup)) || gained.contains(&(sub, TermId::BOTTOM));
                prop_assert_eq!(before.entails(&terms, sub, sup)? || is_gained, after.entails(&terms, sub, sup)?);
            }
            if rng.bool() {
                stepwise.keep();
            } else {
                stepwise.take_back();
                kept.pop();
            }
        }
    }

    #[test]
    fn justifications_are_sufficient_and_minimal(seed: u64) {
        let (terms, axioms) = ontology(&mut Rng::with_seed(seed));
        let budget = Budget::default();
        let reasoner = Reasoner::new(&terms, &axioms, &budget)?;
        for (sub, sup) in pairs(&names(&terms)).step_by(3) {
            let found = reasoner.justify(&terms, &axioms, (sub, sup), &|_| false, &budget)?;
            prop_assert_eq!(found.is_some(), reasoner.is_below(sub, sup));
            let Some(found) = found else { continue };
            let follows = |without: Option<&AxiomId>| {
                let kept = found.iter().filter(|&id| Some(id) != without);
                let kept: Vec<_> = kept.map(|id| axioms[id.index()].clone()).collect();
                Model::new(&terms, &kept, &[sub]).entails(&terms, sub, sup)
            };
            prop_assert!(follows(None));
            prop_assert!(found.iter().all(|id| !follows(Some(id))));
        }
    }
}

#[test]
fn a_long_chain_stops_at_the_budget() {
    let mut terms = Terms::new();
    let classes: Vec<_> = (0..100).map(|index| terms.class(ClassId::new(index))).collect();
    let axioms: Vec<_> = classes.windows(2).map(|pair| Axiom::SubClass(pair[0], pair[1])).collect();
    let budget = Budget { facts: 1000, ..Budget::default() };
    assert_eq!(Reasoner::new(&terms, &axioms, &budget).err(), Some(Exhausted::Facts));
}

#[test]
fn many_names_with_one_definition_need_few_facts_each() -> Result<(), Exhausted> {
    let mut terms = Terms::new();
    let classes: Vec<_> = (0..2000).map(|index| terms.class(ClassId::new(index))).collect();
    let definition = terms.some(RoleId::new(0), TermId::TOP);
    let axioms: Vec<_> = classes.iter().map(|&class| Axiom::Equivalent([class, definition].into())).collect();
    let reasoner = Reasoner::new(&terms, &axioms, &Budget { facts: 100_000, ..Budget::default() })?;
    assert!(reasoner.is_below(classes[1500], classes[1999]));
    assert_eq!(
        reasoner.subsumers(classes[1999]).filter(|&term| terms.as_class(term).is_some()).count(),
        2000
    );
    Ok(())
}
