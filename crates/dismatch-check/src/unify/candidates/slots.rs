//! Definitions that are the same but for one place.
//!
//! A definition with a hole in it is hashed, so that definitions which agree around the hole meet in one
//! group. Words and asserted parents then choose within the group.

use std::hash::BuildHasher;

use dismatch_el::{ClassId, Term, TermId};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::features::{Feature, FeatureIndex};
use crate::evidence::Notes;
use crate::unify::{Basis, Candidate, Guess, Unifier};

/// How many partners are scored for one expression or variable.
const SHORTLIST: usize = 12;
/// Every subset of a conjunction of up to this size may be what a name stands for.
const MOST_CONJUNCTS: usize = 7;
/// How many of the definitions that have the same name in the same place are used.
const MOST_TWINS: usize = 2;
/// For a variable on each side, one of the two must be explained this well by the other side's conjuncts.
const LEAST_LEAD: f64 = 0.5;

/// In a larger group, no variable is tested for being the only one that fits.
const MOST_RIVALS: usize = 300;

/// One conjunction inside a definition.
struct Site {
    class: ClassId,
    /// The hash of the definition around the conjunction.
    around: u64,
    atoms: Vec<TermId>,
    is_nested: bool,
}

/// A variable that is a conjunct of a site.
#[derive(Clone, Copy)]
struct Slot<'s> {
    site: &'s Site,
    variable: ClassId,
    atom: TermId,
}

impl Slot<'_> {
    fn company(&self) -> impl Iterator<Item = TermId> {
        self.site.atoms.iter().copied().filter(|&other| other != self.atom)
    }
}

/// The hash of a place with these conjuncts beside it, in any order.
fn place(around: u64, beside: impl Iterator<Item = TermId>) -> u64 {
    let mix = |value: u64| {
        (value ^ value >> 31)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    beside.fold(mix(around), |sum, atom| sum.wrapping_add(mix(FxBuildHasher.hash_one(atom))))
}

impl Unifier<'_> {
    pub(super) fn slot_candidates(&self, least: f64) -> Vec<Candidate> {
        let mut classes = self.knowledge.defined_classes();
        classes.sort_by_key(|&class| self.knowledge.rank(class));
        let mut sites = Vec::new();
        for class in classes {
            self.knowledge
                .told
                .definitions(class)
                .iter()
                .for_each(|definition| self.add_sites(class, 0, definition.0, &mut sites));
        }
        let slots = sites.iter().flat_map(|site| {
            site.atoms
                .iter()
                .filter_map(move |&atom| Some(Slot { site, variable: self.as_variable(atom)?, atom }))
        });
        let slots: Vec<_> = slots.collect();
        let (mut one_sided, two_sided) = rayon::join(
            || self.names_against_expressions(&sites, &slots, least),
            || self.variables_on_each_side(&slots, least),
        );
        one_sided.extend(two_sided);
        one_sided
    }

    fn add_sites(&self, class: ClassId, around: u64, conjunction: TermId, sites: &mut Vec<Site>) {
        let terms = self.knowledge.terms;
        for atom in terms.atoms(conjunction) {
            if let Term::Some(role, filler) = *terms.get(atom) {
                let outside = place(around, terms.atoms(conjunction).filter(|&other| other != atom));
                self.add_sites(class, FxBuildHasher.hash_one((outside, role, 1)), filler, sites);
            }
        }
        sites.push(Site { class, around, atoms: terms.atoms(conjunction).collect(), is_nested: around != 0 });
    }

    fn name_features(&self, class: ClassId) -> impl Iterator<Item = Feature> {
        self.scorer
            .stems_of_class(class)
            .map(Feature::Word)
            .chain(self.knowledge.told.parent_atoms(class).map(Feature::Atom))
    }

    fn expression_features(&self, atoms: &[TermId]) -> impl Iterator<Item = Feature> {
        let words = self.scorer.label_stems(self.knowledge.terms, atoms).into_iter().map(Feature::Word);
        words.chain(atoms.iter().copied().map(Feature::Atom))
    }

    fn offer(
        &self,
        a: ClassId,
        b: ClassId,
        guesses: Vec<Guess>,
        basis: Basis,
        least: f64,
    ) -> Option<Candidate> {
        let is_circular =
            |guess: &Guess| self.knowledge.terms.classes_in(guess.1.iter().copied()).contains(&guess.0);
        let candidate = self.by_guesses(a, b, guesses, basis);
        (candidate.estimate >= least && self.is_open(a, b) && !candidate.guesses.iter().any(is_circular))
            .then_some(candidate)
    }

    /// `… X …` against `… (G and r some F) …`, with `X` as filler or as genus.
    fn names_against_expressions(&self, sites: &[Site], slots: &[Slot<'_>], least: f64) -> Vec<Candidate> {
        let mut groups = FxHashMap::<u64, Vec<usize>>::default();
        let mut twins = FxHashMap::<(u64, ClassId), usize>::default();
        for (position, slot) in slots.iter().enumerate() {
            let group = place(slot.site.around, slot.company());
            let count = twins.entry((group, slot.variable)).or_default();
            *count += 1;
            groups.entry(group).or_default().extend((*count <= MOST_TWINS).then_some(position));
        }
        // One name against another is no expression, unless the variable also takes in a conjunct beside it.
        let absorbs = |slot: &&Slot<'_>| self.absorbed(**slot).next().is_some();
        let absorbing: FxHashSet<_> =
            slots.iter().filter(absorbs).map(|slot| place(slot.site.around, slot.company())).collect();
        let is_of_use = |(_, group, atoms): &(ClassId, u64, Vec<TermId>)| {
            groups.contains_key(group) && (!self.is_one_name(atoms) || absorbing.contains(group))
        };
        let holes: Vec<_> =
            sites.par_iter().flat_map_iter(|site| self.expressions(site).filter(is_of_use)).collect();
        let mut index = FeatureIndex::default();
        let mut indexed = FxHashSet::default();
        for &(_, group, _) in
            holes.iter().filter(|hole| groups[&hole.1].len() > SHORTLIST && indexed.insert(hole.1))
        {
            groups[&group].iter().for_each(|&position| {
                index.add(group, position, self.name_features(slots[position].variable))
            });
        }
        let candidates = holes.par_iter().filter(|_| self.checker.check_time().is_ok()).flat_map_iter(
            |(class, group, expression)| {
                let members = &groups[group];
                let shortlist = if members.len() > SHORTLIST {
                    index.best(self.scorer.lexicon(), *group, self.expression_features(expression), SHORTLIST)
                } else {
                    members.clone()
                };
                let only_fit =
                    self.only_fit(members.iter().map(|&position| slots[position].variable), expression);
                let shortlist = shortlist.into_iter().chain(only_fit.map(|at| members[at]));
                shortlist.filter_map(move |position| {
                    let basis = if only_fit.is_some_and(|at| members[at] == position) {
                        Basis::OnlyFit
                    } else {
                        Basis::Guesses
                    };
                    let slot = slots[position];
                    let meaning = self.with_genus(
                        expression.iter().copied().chain(self.absorbed(slot)).collect(),
                        slot.variable,
                    );
                    Some(meaning)
                        .filter(|meaning| !self.is_one_name(meaning) && slot.site.class != *class)
                        .and_then(|meaning| {
                            self.offer(slot.site.class, *class, vec![(slot.variable, meaning)], basis, least)
                        })
                })
            },
        );
        candidates.collect()
    }

    /// Each part of a site that a name could stand for, with the hash of the place that it leaves.
    fn expressions<'s>(&'s self, site: &'s Site) -> impl Iterator<Item = (ClassId, u64, Vec<TermId>)> + 's {
        let size = site.atoms.len().min(u64::BITS as usize - 1);
        let all = (1u64 << size) - 1;
        let few = || {
            (0..size)
                .flat_map(|i| (0..=i).map(move |j| 1 << i | 1 << j))
                .chain((0..size).map(|i| all & !(1 << i)))
                .chain([all])
                .collect()
        };
        let subsets: Vec<u64> = if size <= MOST_CONJUNCTS { (1..=all).collect() } else { few() };
        subsets.into_iter().filter(move |&subset| site.is_nested || subset != all).map(move |subset| {
            let atoms = move |inside: bool| {
                site.atoms
                    .iter()
                    .enumerate()
                    .filter(move |(i, _)| (*i < size && subset >> i & 1 == 1) == inside)
                    .map(|(_, &atom)| atom)
            };
            (site.class, place(site.around, atoms(false)), atoms(true).collect())
        })
    }

    fn is_one_name(&self, atoms: &[TermId]) -> bool {
        matches!(*atoms, [only] if self.knowledge.terms.as_class(only).is_some())
    }

    /// The existentials beside a variable that it is below already.
    fn absorbed<'s>(&'s self, slot: Slot<'s>) -> impl Iterator<Item = TermId> + 's {
        let knowledge = self.knowledge;
        slot.site.atoms.iter().copied().filter(move |&atom| {
            knowledge.terms.as_class(atom).is_none() && knowledge.reasoner.is_below(slot.atom, atom)
        })
    }

    /// The position of the only variable that is below the expression's genus.
    fn only_fit(
        &self,
        variables: impl ExactSizeIterator<Item = ClassId>,
        expression: &[TermId],
    ) -> Option<usize> {
        let knowledge = self.knowledge;
        let genus = || expression.iter().copied().filter(|&atom| knowledge.terms.as_class(atom).is_some());
        let fits = |&(_, variable): &(usize, ClassId)| {
            let term = knowledge.ontology.term(variable);
            genus().all(|above| above != term && knowledge.reasoner.is_below(term, above))
        };
        genus().next().filter(|_| variables.len() <= MOST_RIVALS)?;
        let mut fitting = variables.enumerate().filter(fits);
        fitting.next().filter(|first| fitting.all(|other| other.1 == first.1)).map(|first| first.0)
    }

    fn with_genus(&self, mut atoms: Vec<TermId>, variable: ClassId) -> Vec<TermId> {
        if atoms.iter().all(|&atom| self.knowledge.terms.as_class(atom).is_none()) {
            atoms.extend(self.common_genus(&[variable]));
        }
        atoms
    }

    /// The paper's case: `X and P` against `Y and Q`, where `X` says what `Q` does and `Y` what `P` does.
    fn variables_on_each_side(&self, slots: &[Slot<'_>], least: f64) -> Vec<Candidate> {
        let mut index = FeatureIndex::default();
        let mut companies = FxHashMap::<u64, usize>::default();
        let mut sharing: Vec<Vec<Slot<'_>>> = Vec::new();
        let mut uses = FxHashMap::<(u64, ClassId), Vec<Slot<'_>>>::default();
        for &slot in slots.iter().filter(|slot| slot.site.atoms.len() > 1) {
            uses.entry((slot.site.around, slot.variable)).or_default().push(slot);
            let position = *companies.entry(place(slot.site.around, slot.company())).or_insert_with(|| {
                index.add(
                    slot.site.around,
                    sharing.len(),
                    self.expression_features(&slot.company().collect::<Vec<_>>()),
                );
                sharing.push(Vec::new());
                sharing.len() - 1
            });
            sharing[position].push(slot);
        }
        let candidates = uses.par_iter().filter(|_| self.checker.check_time().is_ok()).flat_map_iter(
            |(&(around, variable), own)| {
                let leads = index
                    .best(self.scorer.lexicon(), around, self.name_features(variable), SHORTLIST)
                    .into_iter()
                    .map(|position| &sharing[position]);
                let is_strong = move |others: &&Vec<Slot<'_>>| {
                    self.scorer.support(
                        self.knowledge.terms,
                        variable,
                        &others[0].company().collect::<Vec<_>>(),
                        Notes::Dropped,
                    ) >= LEAST_LEAD
                };
                leads.filter(is_strong).flat_map(|others| self.cross(own, others, least))
            },
        );
        candidates.collect()
    }

    /// Joins the uses of one variable with the slots whose company explains it.
    fn cross(&self, own: &[Slot<'_>], others: &[Slot<'_>], least: f64) -> Vec<Candidate> {
        /// Beyond this many combinations the variable is a generic genus, which such a pair does not explain.
        const MOST_COMBINATIONS: usize = 400;
        if own.len() * others.len() > MOST_COMBINATIONS {
            return Vec::new();
        }
        let combinations = own.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
        let candidates = combinations.filter_map(|(one, other)| {
            let only_in = |of: &Slot<'_>, not: &Slot<'_>| {
                of.company().filter(|atom| !not.site.atoms.contains(atom)).collect::<Vec<_>>()
            };
            let (for_one, for_other, variables) =
                (only_in(other, one), only_in(one, other), [one.variable, other.variable]);
            // Named classes alone could be dealt out to the two variables in any way.
            let only_names =
                |atoms: &[TermId]| atoms.iter().all(|&atom| self.knowledge.terms.as_class(atom).is_some());
            if only_names(&for_one)
                || only_names(&for_other)
                || other.site.atoms.contains(&one.atom)
                || one.site.atoms.contains(&other.atom)
            {
                return None;
            }
            let genus = self.common_genus(&variables);
            let guesses = [
                (one.variable, [for_one, genus.clone()].concat()),
                (other.variable, [for_other, genus].concat()),
            ];
            self.offer(
                one.site.class,
                other.site.class,
                guesses.into(),
                Basis::Guesses,
                least.max(LEAST_LEAD),
            )
        });
        candidates.collect()
    }
}
