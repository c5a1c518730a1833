//! Which pairs to solve. Each source is an index; none looks at all pairs.

mod crossed;
mod expressions;
mod index;
mod listed;
pub(crate) mod lookalikes;
pub(crate) mod nearest;
mod slots;

use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::solve::context::SearchContext;
use crate::solve::pair::candidate::{Basis, Candidate};

/// The candidates by falling estimate, and how many more there are than can be ranked.
pub(crate) fn find(context: &SearchContext<'_>, least: f64) -> Result<(Vec<Candidate>, usize), Exhausted> {
    let knowledge = &context.knowledge;
    let (mut candidates, unranked): (Vec<_>, _) = match (&context.options.pairs, &context.options.variables) {
        (Some(pairs), _) => {
            let open = pairs.par_iter().filter(|&&(a, b)| context.is_open(a, b));
            (open.map(|&(a, b)| Candidate::by_differences(context, a, b, Basis::Request)).collect(), 0)
        }
        (None, Some(variables)) => {
            let (by_structure, indexed) =
                rayon::join(|| by_structure(context, least), || listed::find(context, variables));
            let (indexed, unranked) = indexed?;
            let requested =
                by_structure.into_iter().map(|candidate| Candidate { basis: Basis::Request, ..candidate });
            (requested.chain(indexed).collect(), unranked)
        }
        (None, None) => {
            let (by_structure, by_names) =
                rayon::join(|| by_structure(context, least), || lookalikes::find(context, least));
            (by_structure.into_iter().chain(by_names).collect(), 0)
        }
    };
    knowledge.check_time()?;
    let iris = |candidate: &Candidate| (knowledge.rank(candidate.pair.0), knowledge.rank(candidate.pair.1));
    let variables = |candidate: &Candidate| {
        candidate.guesses.iter().map(|guess| knowledge.rank(guess.0)).collect::<Vec<_>>()
    };
    candidates.par_sort_by(|a, b| {
        b.estimate
            .total_cmp(&a.estimate)
            .then_with(|| iris(a).cmp(&iris(b)))
            .then_with(|| variables(a).cmp(&variables(b)))
    });
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| seen.insert(candidate.pair));
    Ok((candidates, unranked))
}

pub(crate) fn by_structure(context: &SearchContext<'_>, least: f64) -> Vec<Candidate> {
    let sites = slots::sites(&context.knowledge);
    let slots = slots::slots(&context.variables, &sites);
    let (mut one_sided, two_sided) = rayon::join(
        || expressions::find(context, &sites, &slots, least),
        || crossed::find(context, &slots, least),
    );
    one_sided.extend(two_sided);
    one_sided
}
