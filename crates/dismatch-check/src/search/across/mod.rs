//! Which of the user's classes exist in other ontologies too.
//!
//! The pairs are chosen together. A class has one partner in each ontology, no two classes of one ontology collapse,
//! nothing becomes unsatisfiable and the user's constraints hold. The SAT solver chooses by score, the reasoner
//! adopts the whole choice, and each fault that it finds becomes a clause for the next round.

mod conflicts;
pub(crate) mod matches;
pub(crate) mod sides;

use dismatch_el::{ClassId, TermId};
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::conflicts::{Judge, Outcome};
use self::sides::Sides;
use super::context::SearchContext;
use super::guards::Guards;
use super::score::{self, Scored};
use super::solve::{self, Demands};
use super::{Audience, Found, candidates};
use crate::evidence::feature::Feature;
use crate::evidence::model::{self, LEAST_ESTIMATE};
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Effects, Pair, Suggestion, Suggestions};
use crate::knowledge::verify::{FactLimit, verify};

pub(crate) fn search(context: &SearchContext<'_>, audience: &Audience<'_>) -> Result<Found, Exhausted> {
    let knowledge = &context.knowledge;
    let options = context.options;
    let sides = Sides { knowledge: *knowledge, own: audience.own };
    let least = if options.top.is_some() { LEAST_ESTIMATE } else { options.min_score };
    let (unified, undecided) = by_expressions(context, &sides, least);
    let mut offers = by_likeness(context, &sides, least);
    offers.extend(unified);
    knowledge.check_time()?;
    score::sort(context, &mut offers);
    let mut seen = FxHashSet::default();
    offers.retain(|offer| seen.insert(offer.pair));
    // A rejected pair displaces nothing. It stays a finding, for the baseline to suppress.
    let (rejected, offers): (Vec<_>, Vec<_>) =
        offers.into_iter().partition(|offer| (audience.has_rejected)(&[offer]));

    let mut terms = knowledge.terms.clone();
    let mut copied = |offer: &Scored| {
        let each = offer.best().definitions.iter();
        each.map(|&(class, term)| (class, terms.copy(&offer.suggestions.terms, term))).collect::<Vec<_>>()
    };
    let definitions: Vec<_> = offers.iter().map(&mut copied).collect();
    let context = &context.over(&terms);
    let judge = Judge { context, sides: &sides, definitions: &definitions };
    let mut found = Found { tried: offers.len() + undecided, undecided, ..Found::default() };
    let (chosen, followers) = choose(&judge, &offers, least, &mut found)?;

    let offers = offers
        .into_iter()
        .enumerate()
        .filter(|(at, _)| chosen.binary_search(at).is_ok())
        .map(|(_, offer)| offer);
    let all = offers.chain(followers).chain(rejected).collect::<Vec<_>>().into_par_iter();
    let described = all.map(|scored| with_effects(context, scored)).collect::<Result<Vec<_>, _>>()?;
    let mut described: Vec<_> = described.into_iter().flatten().collect();
    score::sort(context, &mut described);
    found.top = described.into_iter().map(|scored| vec![scored]).collect();
    found.beyond_top = found.top.split_off(options.top.unwrap_or(usize::MAX).min(found.top.len()));
    Ok(found)
}

fn offer(context: &SearchContext<'_>, (a, b): Pair, definitions: Vec<(ClassId, TermId)>) -> Scored {
    let ranked = vec![Suggestion { definitions, effects: Effects::default() }];
    let suggestions = Suggestions { terms: context.knowledge.terms.clone(), ranked };
    Scored {
        pair: context.knowledge.ordered(a, b),
        suggestions,
        score: 0.0,
        reasons: Vec::new(),
        clues: Vec::new(),
    }
}

/// Each defines the user's class as the other. A pair that a constraint asks for comes first.
fn by_likeness(context: &SearchContext<'_>, sides: &Sides<'_>, least: f64) -> Vec<Scored> {
    let knowledge = &context.knowledge;
    let open = context.constraints.iter().filter(|constraint| !constraint.holds_now);
    let asked = open.filter_map(|constraint| {
        let [a, b] = knowledge.terms.classes_in(constraint.statement.terms())[..] else { return None };
        let is_met = constraint
            .statement
            .holds(&mut |sub, sup| [sub, sup].iter().all(|&term| knowledge.terms.as_class(term).is_some()));
        sides.oriented((a, b)).filter(|_| is_met)
    });
    let asked: Vec<_> = asked.collect();
    let each = matches::find(context, sides, &asked).into_par_iter().filter_map(|found| {
        let score = model::across(&found.features);
        let (mine, theirs) = found.pair;
        let (score, reasons) = if asked.contains(&found.pair) {
            (1.0, vec![(Feature::Asked, true)])
        } else {
            (score.value(), score.reasons)
        };
        let definitions = || vec![(mine, knowledge.ontology.term(theirs))];
        (score >= least).then(|| Scored { score, reasons, ..offer(context, found.pair, definitions()) })
    });
    each.collect()
}

/// Defined classes that unify, where the ontologies share some classes and properties, and for how many pairs a
/// budget ran out.
fn by_expressions(context: &SearchContext<'_>, sides: &Sides<'_>, least: f64) -> (Vec<Scored>, usize) {
    let demands = Demands { guards: Guards::On, constraints: &context.constraints };
    let mut candidates = candidates::by_structure(context, least);
    candidates.retain(|candidate| sides.oriented(candidate.pair).is_some());
    let results: Vec<_> =
        candidates.par_iter().map(|candidate| solve::solve(context, candidate, demands)).collect();
    let undecided = results.iter().filter(|result| matches!(result, Err(Obstacle::Budget))).count();
    let verified = results.into_par_iter().filter_map(Result::ok);
    let mut scored: Vec<_> = verified
        .map(|verified| score::score(context, verified))
        .filter(|scored| scored.score >= least)
        .collect();
    // Only the best suggestion is verified with the others.
    scored.iter_mut().for_each(|scored| scored.suggestions.ranked.truncate(1));
    (scored, undecided)
}

/// The positions of the chosen offers, and the further pairs that those make equivalent.
fn choose(
    judge: &Judge<'_, '_>,
    offers: &[Scored],
    least: f64,
    found: &mut Found,
) -> Result<(Vec<usize>, Vec<Scored>), Exhausted> {
    let context = judge.context;
    let knowledge = &judge.context.knowledge;
    // One clear pair outweighs two that barely count.
    let weights: Vec<_> = offers.iter().map(|offer| (offer.score - least).powi(4) + f64::EPSILON).collect();
    let mut clauses = one_partner(judge.sides, offers);
    let mut blamed = FxHashMap::default();
    loop {
        knowledge.check_time()?;
        let chosen = dismatch_solver::select(&weights, &clauses, &context.options.for_solver())
            .ok_or(Exhausted::Stopped)?;
        let adopted = judge.adopt(&chosen)?;
        let before = clauses.len();
        let explainer = judge.explainer(&chosen);
        let culprits = adopted.faults.par_iter().map(|&fault| explainer.culprits(fault));
        for (set, fault) in culprits.collect::<Result<Vec<_>, _>>()?.into_iter().zip(&adopted.faults) {
            // Without an explanation the whole choice is ruled out, so that every round makes progress.
            let set = if set.is_empty() { chosen.clone() } else { set };
            set.iter().for_each(|&at| _ = blamed.entry(at).or_insert(*fault));
            clauses.push(set);
        }
        // A constraint that is not met binds the pairs that it mentions.
        for position in if clauses.len() == before { judge.unmet(&chosen)? } else { Vec::new() } {
            let mentioned = knowledge.terms.classes_in(context.constraints[position].statement.terms());
            for &at in chosen.iter().filter(|&&at| {
                judge.definitions[at].iter().any(|definition| mentioned.contains(&definition.0))
            }) {
                blamed.insert(at, Outcome::Fails(position));
                clauses.push(vec![at]);
            }
        }
        if clauses.len() > before {
            continue;
        }
        for at in (0..offers.len()).filter(|at| chosen.binary_search(at).is_err()) {
            *match blamed.get(&at) {
                Some(Outcome::Fails(_)) => &mut found.dropped.constraint,
                Some(_) => &mut found.dropped.guard,
                None => &mut found.dropped.same_cause,
            } += 1;
        }
        let named: FxHashSet<_> = chosen.iter().map(|&at| offers[at].pair).collect();
        let further =
            adopted.joined.iter().map(|&(a, b)| knowledge.ordered(a, b)).filter(|pair| !named.contains(pair));
        let followers = further.collect::<Vec<_>>().into_par_iter().map(|pair| {
            let set = explainer.culprits(Outcome::Equivalent(pair))?;
            let definitions = set.iter().flat_map(|&at| judge.definitions[at].clone()).collect();
            let score = set.iter().map(|&at| offers[at].score).fold(1.0, f64::min);
            Ok(Scored { score, reasons: vec![(Feature::Follows, true)], ..offer(context, pair, definitions) })
        });
        return Ok((chosen, followers.collect::<Result<_, _>>()?));
    }
}

/// Two offers exclude each other if they give one class two partners in one ontology.
fn one_partner(sides: &Sides<'_>, offers: &[Scored]) -> Vec<Vec<usize>> {
    let mut rivals = FxHashMap::<_, Vec<usize>>::default();
    let mut clauses = Vec::new();
    for (at, &Scored { pair: (a, b), .. }) in offers.iter().enumerate() {
        for (class, partner) in [(a, b), (b, a)] {
            let earlier = rivals.entry((class, sides.of(partner))).or_default();
            clauses.extend(earlier.iter().map(|&other| vec![other, at]));
            earlier.push(at);
        }
    }
    clauses
}

/// Adds what would follow from the suggestion alone. Only a rejected one can fail here.
fn with_effects(context: &SearchContext<'_>, mut scored: Scored) -> Result<Option<Scored>, Exhausted> {
    let verdict = verify(
        &context.knowledge,
        &scored.suggestions.terms,
        &scored.best().definitions,
        &[],
        FactLimit::None,
    )?;
    Ok(verdict.ok().map(|mut effects| {
        effects.equivalences.retain(|&pair| pair != scored.pair);
        scored.suggestions.ranked[0].effects = effects;
        scored
    }))
}
