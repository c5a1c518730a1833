//! A name against an expression: `… X …` and `… (G and r some F) …`, with `X` as filler or as genus.

use dismatch_el::{ClassId, TermId};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{KeyIndex, expression_keys, name_keys};
use super::slots::{Site, Slot, place};
use crate::limits::{MOST_CONJUNCTS, MOST_RIVALS, MOST_USES_IN_PLACE, SHORTLIST};
use crate::solve::context::SearchContext;
use crate::solve::pair::candidate::{Basis, Candidate};

pub(super) fn find(
    context: &SearchContext<'_>,
    sites: &[Site],
    slots: &[Slot<'_>],
    least: f64,
) -> Vec<Candidate> {
    let mut groups = FxHashMap::<u64, Vec<usize>>::default();
    let mut uses_in_place = FxHashMap::<(u64, ClassId), usize>::default();
    for (position, slot) in slots.iter().enumerate() {
        let group = place(slot.site.around, slot.company());
        let count = uses_in_place.entry((group, slot.variable)).or_default();
        *count += 1;
        if *count <= MOST_USES_IN_PLACE {
            groups.entry(group).or_default().push(position);
        }
    }
    // One name against another is no expression, unless the variable also takes in a conjunct beside it.
    let absorbs = |slot: &&Slot<'_>| absorbed(context, **slot).next().is_some();
    let absorbing: FxHashSet<_> =
        slots.iter().filter(absorbs).map(|slot| place(slot.site.around, slot.company())).collect();
    let is_of_use = |(_, group, atoms): &(ClassId, u64, Vec<TermId>)| {
        groups.contains_key(group) && (!is_one_name(context, atoms) || absorbing.contains(group))
    };
    let holes: Vec<_> = sites.par_iter().flat_map_iter(|site| expressions(site).filter(is_of_use)).collect();
    let mut index = KeyIndex::default();
    let mut indexed = FxHashSet::default();
    for &(_, group, _) in
        holes.iter().filter(|hole| groups[&hole.1].len() > SHORTLIST && indexed.insert(hole.1))
    {
        groups[&group].iter().for_each(|&position| {
            index.add(group, position, name_keys(&context.sources, slots[position].variable))
        });
    }
    let candidates = holes.par_iter().filter(|_| context.knowledge.check_time().is_ok()).flat_map_iter(
        |(class, group, expression)| {
            let members = &groups[group];
            let shortlist = if members.len() > SHORTLIST {
                index.best(
                    context.sources.vocabulary,
                    *group,
                    expression_keys(&context.sources, expression),
                    SHORTLIST,
                )
            } else {
                members.clone()
            };
            let only_fit =
                only_fit(context, members.iter().map(|&position| slots[position].variable), expression);
            let shortlist = shortlist.into_iter().chain(only_fit.map(|at| members[at]));
            shortlist.filter_map(move |position| {
                let basis = if only_fit.is_some_and(|at| members[at] == position) {
                    Basis::OnlyFit
                } else {
                    Basis::Guesses
                };
                let slot = slots[position];
                let meaning = with_genus(
                    context,
                    expression.iter().copied().chain(absorbed(context, slot)).collect(),
                    slot.variable,
                );
                Some(meaning)
                    .filter(|meaning| !is_one_name(context, meaning) && slot.site.class != *class)
                    .and_then(|meaning| {
                        Candidate::guessed(
                            context,
                            slot.site.class,
                            *class,
                            vec![(slot.variable, meaning)],
                            basis,
                        )
                        .if_plausible(context, least)
                    })
            })
        },
    );
    candidates.collect()
}

/// Each part of a site that a name could stand for, with the hash of the place that it leaves.
fn expressions(site: &Site) -> impl Iterator<Item = (ClassId, u64, Vec<TermId>)> {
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
    subsets.into_iter().filter(move |&subset| site.is_nested() || subset != all).map(move |subset| {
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

fn is_one_name(context: &SearchContext<'_>, atoms: &[TermId]) -> bool {
    matches!(*atoms, [only] if context.knowledge.terms.as_class(only).is_some())
}

/// The existentials beside a variable that it is below already.
fn absorbed<'s>(context: &'s SearchContext<'_>, slot: Slot<'s>) -> impl Iterator<Item = TermId> + 's {
    let knowledge = &context.knowledge;
    slot.site.atoms.iter().copied().filter(move |&atom| {
        knowledge.terms.as_class(atom).is_none() && knowledge.reasoner.is_below(slot.atom, atom)
    })
}

/// The position of the only variable that is below the expression's genus.
fn only_fit(
    context: &SearchContext<'_>,
    variables: impl ExactSizeIterator<Item = ClassId>,
    expression: &[TermId],
) -> Option<usize> {
    let knowledge = &context.knowledge;
    let genus = || expression.iter().copied().filter(|&atom| knowledge.terms.as_class(atom).is_some());
    let fits = |&(_, variable): &(usize, ClassId)| {
        let term = knowledge.ontology.term(variable);
        genus().all(|above| above != term && knowledge.reasoner.is_below(term, above))
    };
    genus().next().filter(|_| variables.len() <= MOST_RIVALS)?;
    let mut fitting = variables.enumerate().filter(fits);
    fitting.next().filter(|first| fitting.all(|other| other.1 == first.1)).map(|first| first.0)
}

fn with_genus(context: &SearchContext<'_>, mut atoms: Vec<TermId>, variable: ClassId) -> Vec<TermId> {
    if atoms.iter().all(|&atom| context.knowledge.terms.as_class(atom).is_none()) {
        atoms.extend(context.knowledge.common_genus(&[variable]));
    }
    atoms
}
