//! With the user's variables: every two defined classes of which one depends on a variable.
//!
//! Two classes can become equivalent only if each has what the other requires at its top level, or has a
//! variable there to supply it. An index over those requirements leaves out no pair that the solver solves.

use dismatch_el::{ClassId, RoleId, Term, TermId};
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::told::Through;
use crate::unify::{Candidate, Unifier};

/// How many partners of one class are kept, by the words that they share with its variables, unless
/// more findings are asked for.
const MOST_PARTNERS: usize = 200;

/// If the index passes more pairs than this, only those are ranked where a definition names a variable.
const MOST_RANKED: usize = 200_000;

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

impl Unifier<'_> {
    /// The candidates, and at most how many more pairs pass the index.
    pub(super) fn pairs_over(&self, variables: &[ClassId]) -> Result<(Vec<Candidate>, usize), Exhausted> {
        let knowledge = self.knowledge;
        let dependents: FxHashSet<_> = knowledge
            .told
            .dependents(variables.iter().copied(), Through::DefinitionsAndParents)
            .into_iter()
            .collect();
        let defined = knowledge.defined_classes();
        let profiles: Vec<_> =
            defined.par_iter().map(|&class| self.profile(class, dependents.contains(&class))).collect();
        let mut providers = FxHashMap::<Need, Vec<&Profile>>::default();
        for profile in profiles.iter().filter(|profile| !profile.is_flexible) {
            let names =
                knowledge.ancestors(profile.class).map(|class| Need::Name(knowledge.ontology.term(class)));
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
            self.checker.check_time()?;
            let mentioned = knowledge.terms.classes_in(knowledge.told.definition(one.class));
            if is_vast && !mentioned.into_iter().any(|class| self.is_variable(class)) {
                return Ok((Vec::new(), count(one)));
            }
            let others = others(one).into_iter().flatten();
            let fitting = others.filter(|other| {
                self.can_meet(one, other) && self.can_meet(other, one) && self.is_open(one.class, other.class)
            });
            Ok(self.likeliest(one, fitting.copied().collect()))
        });
        let (candidates, unranked): (Vec<_>, Vec<_>) =
            per_class.collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        Ok((candidates.into_iter().flatten().collect(), unranked.into_iter().sum()))
    }

    fn profile(&self, class: ClassId, is_dependent: bool) -> Profile {
        let knowledge = self.knowledge;
        let mut todo = vec![knowledge.ontology.term(class)];
        let mut seen = FxHashSet::default();
        let mut needs = Vec::new();
        while let Some(atom) = todo.pop() {
            match *knowledge.terms.get(atom) {
                Term::Class(name) if self.is_variable(name) => {}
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
        let is_flexible = knowledge.ancestors(class).chain([class]).any(|above| self.is_variable(above));
        Profile {
            class,
            needs,
            roles: knowledge.reasoner.roles_of(knowledge.ontology.term(class)),
            is_flexible,
            is_dependent,
        }
    }

    fn can_meet(&self, provider: &Profile, needy: &Profile) -> bool {
        provider.is_flexible
            || needy.needs.iter().all(|need| match *need {
                Need::Name(name) => {
                    self.knowledge.reasoner.is_below(self.knowledge.ontology.term(provider.class), name)
                }
                Need::Role(role) => provider.roles.binary_search(&role).is_ok(),
            })
    }

    /// The likeliest partners as candidates, and the number of the rest, where a pair counts once.
    fn likeliest(&self, one: &Profile, mut partners: Vec<&Profile>) -> (Vec<Candidate>, usize) {
        let knowledge = self.knowledge;
        let variables = knowledge
            .told
            .reachable([one.class], Through::Definitions)
            .into_iter()
            .filter(|&class| self.is_variable(class));
        let stems: FxHashSet<_> =
            variables.flat_map(|variable| self.scorer.stems_of_class(variable)).collect();
        let most = self.options.top.unwrap_or(0).saturating_mul(2).max(MOST_PARTNERS);
        if partners.len() > most {
            partners.sort_by_cached_key(|other| {
                (
                    std::cmp::Reverse(self.scorer.shared_weight(other.class, &stems)),
                    knowledge.rank(other.class),
                )
            });
        }
        let rest =
            partners.iter().skip(most).filter(|other| !other.is_dependent || other.class > one.class).count();
        (partners.iter().take(most).map(|other| self.by_differences(one.class, other.class)).collect(), rest)
    }
}
