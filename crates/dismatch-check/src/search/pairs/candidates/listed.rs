//! With the user's variables: every two defined classes of which one depends on a variable.
//!
//! Two classes can become equivalent only if each has what the other requires at its top level, or has a
//! variable there to supply it. An index over those requirements leaves out no pair that the solver solves.

use dismatch_el::{ClassId, RoleId, Term, TermId};
use dismatch_reasoner::Exhausted;
use dismatch_words::Stem;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::evidence::thresholds::{NOT_SHARED, SHARED_AMONG_PARTNERS};
use crate::knowledge::told::Through;
use crate::limits::{MOST_PARTNERS, MOST_RANKED};
use crate::solve::context::SearchContext;
use crate::solve::pair::candidate::{Basis, Candidate};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Name(TermId),
    Role(RoleId),
}

struct Profile {
    class: ClassId,
    needs: Vec<Need>,
    roles: Vec<RoleId>,
    /// Whether a variable is above it, and so can give it anything.
    is_flexible: bool,
    is_dependent: bool,
}

/// The candidates, and at most how many more pairs pass the index.
pub(super) fn find(
    context: &SearchContext<'_>,
    variables: &[ClassId],
) -> Result<(Vec<Candidate>, usize), Exhausted> {
    let knowledge = &context.knowledge;
    let dependents: FxHashSet<_> = knowledge
        .told
        .dependents(variables.iter().copied(), Through::DefinitionsAndParents)
        .into_iter()
        .collect();
    let defined = knowledge.defined_classes();
    let profiles: Vec<_> =
        defined.par_iter().map(|&class| profile(context, class, dependents.contains(&class))).collect();
    let mut providers = FxHashMap::<Need, Vec<&Profile>>::default();
    for profile in profiles.iter().filter(|profile| !profile.is_flexible) {
        let names = knowledge
            .all_ancestors(profile.class)
            .into_iter()
            .map(|class| Need::Name(knowledge.ontology.term(class)));
        let all = names
            .chain([Need::Name(knowledge.ontology.term(profile.class))])
            .chain(profile.roles.iter().copied().map(Need::Role));
        all.for_each(|need| providers.entry(need).or_default().push(profile));
    }
    let (flexible, rigid): (Vec<_>, Vec<_>) = profiles.iter().partition(|profile| profile.is_flexible);
    let others = |one: &Profile| {
        let lists = one.needs.iter().map(|need| providers.get(need).map_or(&[][..], Vec::as_slice));
        [lists.min_by_key(|list| list.len()).unwrap_or(&rigid), &flexible]
    };
    let count = |one: &Profile| others(one).iter().map(|list| list.len()).sum::<usize>();
    let dependent: Vec<_> = profiles.iter().filter(|profile| profile.is_dependent).collect();
    let is_vast = dependent.iter().map(|one| count(one)).sum::<usize>() > MOST_RANKED;
    let per_class = dependent.par_iter().map(|one| {
        context.knowledge.check_time()?;
        let mentioned = knowledge.terms.classes_in(knowledge.told.definition(one.class));
        if is_vast && !mentioned.into_iter().any(|class| context.variables.has(class)) {
            return Ok((Vec::new(), count(one)));
        }
        let others = others(one).into_iter().flatten();
        let fitting = others.filter(|other| {
            can_meet(context, one, other)
                && can_meet(context, other, one)
                && context.is_open(one.class, other.class)
        });
        Ok(likeliest(context, one, fitting.copied().collect()))
    });
    let (candidates, unranked): (Vec<_>, Vec<_>) =
        per_class.collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
    Ok((candidates.into_iter().flatten().collect(), unranked.into_iter().sum()))
}

fn profile(context: &SearchContext<'_>, class: ClassId, is_dependent: bool) -> Profile {
    let knowledge = &context.knowledge;
    let mut todo = vec![knowledge.ontology.term(class)];
    let mut seen = FxHashSet::default();
    let mut needs = Vec::new();
    while let Some(atom) = todo.pop() {
        match *knowledge.terms.get(atom) {
            Term::Class(name) if context.variables.has(name) => {}
            Term::Class(name) => match knowledge.told.unfolding(name) {
                Some(definition) => {
                    todo.extend(knowledge.terms.atoms(definition).filter(|&part| seen.insert(part)))
                }
                None => needs.extend(
                    (knowledge.ontology.class(name).kind == dismatch_owl::EntityKind::Class)
                        .then_some(Need::Name(atom)),
                ),
            },
            Term::Some(role, _) => needs.push(Need::Role(role)),
            _ => {}
        }
    }
    let is_flexible =
        knowledge.all_ancestors(class).into_iter().chain([class]).any(|above| context.variables.has(above));
    Profile {
        class,
        needs,
        roles: knowledge.reasoner.roles_of(knowledge.ontology.term(class)),
        is_flexible,
        is_dependent,
    }
}

fn can_meet(context: &SearchContext<'_>, provider: &Profile, needy: &Profile) -> bool {
    provider.is_flexible
        || needy.needs.iter().all(|need| match *need {
            Need::Name(name) => {
                context.knowledge.reasoner.is_below(context.knowledge.ontology.term(provider.class), name)
            }
            Need::Role(role) => provider.roles.binary_search(&role).is_ok(),
        })
}

/// The likeliest partners as candidates, and the number of the rest, where a pair counts once.
fn likeliest(
    context: &SearchContext<'_>,
    one: &Profile,
    mut partners: Vec<&Profile>,
) -> (Vec<Candidate>, usize) {
    let knowledge = &context.knowledge;
    let variables = context.variables.reached([one.class], Through::Definitions).into_iter();
    let stems: FxHashSet<_> =
        variables.flat_map(|variable| context.sources.stems_of_class(variable)).collect();
    let most = context.options.top.unwrap_or(0).saturating_mul(2).max(MOST_PARTNERS);
    if partners.len() > most {
        partners.sort_by_cached_key(|other| {
            (std::cmp::Reverse(shared_weight(context, other.class, &stems)), knowledge.rank(other.class))
        });
    }
    let rest =
        partners.iter().skip(most).filter(|other| !other.is_dependent || other.class > one.class).count();
    (
        partners
            .iter()
            .take(most)
            .map(|other| Candidate::by_differences(context, one.class, other.class, Basis::Request))
            .collect(),
        rest,
    )
}

/// A rough measure of how many of these stems a class's definition has, less those that it has beside them.
fn shared_weight(context: &SearchContext<'_>, class: ClassId, stems: &FxHashSet<Stem>) -> i64 {
    let knowledge = &context.knowledge;
    let vocabulary = context.sources.vocabulary;
    let words = context.sources.label_words(knowledge.terms, knowledge.told.definition(class));
    let worth = |word| {
        let is_shared = stems.contains(&vocabulary.stem(word));
        vocabulary.weight(word) * if is_shared { SHARED_AMONG_PARTNERS } else { NOT_SHARED }
    };
    words.into_iter().map(|word| worth(word) as i64).sum()
}
