//! The paper's case: `X and P` against `Y and Q`, where `X` says what `Q` does and `Y` what `P` does.

use dismatch_el::{ClassId, TermId};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::index::{KeyIndex, expression_keys, name_keys};
use super::slots::{Slot, place};
use crate::evidence::features;
use crate::evidence::models::explanation;
use crate::evidence::thresholds::LEAST_LEAD;
use crate::limits::{MOST_COMBINATIONS, SHORTLIST};
use crate::solve::context::SearchContext;
use crate::solve::pair::candidate::{Basis, Candidate};

pub(super) fn find(context: &SearchContext<'_>, slots: &[Slot<'_>], least: f64) -> Vec<Candidate> {
    let mut index = KeyIndex::default();
    let mut companies = FxHashMap::<u64, usize>::default();
    let mut sharing: Vec<Vec<Slot<'_>>> = Vec::new();
    let mut uses = FxHashMap::<(u64, ClassId), Vec<Slot<'_>>>::default();
    for &slot in slots.iter().filter(|slot| slot.site.atoms.len() > 1) {
        uses.entry((slot.site.around, slot.variable)).or_default().push(slot);
        let position = *companies.entry(place(slot.site.around, slot.company())).or_insert_with(|| {
            index.add(
                slot.site.around,
                sharing.len(),
                expression_keys(&context.sources, &slot.company().collect::<Vec<_>>()),
            );
            sharing.push(Vec::new());
            sharing.len() - 1
        });
        sharing[position].push(slot);
    }
    let candidates = uses.par_iter().filter(|_| context.knowledge.check_time().is_ok()).flat_map_iter(
        |(&(around, variable), own)| {
            let leads = index
                .best(context.sources.vocabulary, around, name_keys(&context.sources, variable), SHORTLIST)
                .into_iter()
                .map(|position| &sharing[position]);
            let is_strong = move |others: &&Vec<Slot<'_>>| {
                let company: Vec<_> = others[0].company().collect();
                explanation::support(&features::conjuncts(
                    &context.sources,
                    context.knowledge.terms,
                    variable,
                    &company,
                )) >= LEAST_LEAD
            };
            let is_in_focus = |slots: &[Slot<'_>]| {
                context.options.is_in_focus(slots.iter().flat_map(|slot| [slot.variable, slot.site.class]))
            };
            let is_worth_a_look = move |others: &&Vec<Slot<'_>>| {
                own.len() * others.len() <= MOST_COMBINATIONS && (is_in_focus(own) || is_in_focus(others))
            };
            leads
                .filter(is_worth_a_look)
                .filter(is_strong)
                .flat_map(|others| cross(context, own, others, least))
        },
    );
    candidates.collect()
}

/// Joins the uses of one variable with the slots whose company explains it.
fn cross(context: &SearchContext<'_>, own: &[Slot<'_>], others: &[Slot<'_>], least: f64) -> Vec<Candidate> {
    let combinations = own.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
    let candidates = combinations.filter_map(|(one, other)| {
        let only_in = |of: &Slot<'_>, not: &Slot<'_>| {
            of.company().filter(|atom| !not.site.atoms.contains(atom)).collect::<Vec<_>>()
        };
        let for_one = only_in(other, one);
        let for_other = only_in(one, other);
        let variables = [one.variable, other.variable];
        // Named classes alone could be dealt out to the two variables in any way.
        let only_names =
            |atoms: &[TermId]| atoms.iter().all(|&atom| context.knowledge.terms.as_class(atom).is_some());
        if only_names(&for_one)
            || only_names(&for_other)
            || other.site.atoms.contains(&one.atom)
            || one.site.atoms.contains(&other.atom)
        {
            return None;
        }
        let genus = context.knowledge.common_genus(&variables);
        let guesses = [
            (one.variable, [for_one, genus.clone()].concat()),
            (other.variable, [for_other, genus].concat()),
        ];
        let candidate =
            Candidate::guessed(context, one.site.class, other.site.class, guesses.into(), Basis::Guesses);
        candidate.if_plausible(context, least.max(LEAST_LEAD))
    });
    candidates.collect()
}
