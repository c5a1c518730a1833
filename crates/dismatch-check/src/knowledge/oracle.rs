//! The ontology as the solver sees it.

use std::cell::RefCell;

use dismatch_el::{ClassId, RoleId, Statement, Term, TermId, Terms};
use dismatch_owl::EntityKind;
use dismatch_reasoner::{Exhausted, Trial};
use dismatch_solver::{Background, Signature};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::told::Through;
use super::verify::{FactLimit, Refusal, verify};
use crate::finding::suggestion::Effects;

/// Which classes the solver takes to depend on a variable. Any other is ground to it, and the reasoner's
/// check makes up for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// None. A solution may then use a class that is itself defined by the variable, as curators do.
    Opaque,
    /// Those that lead to a variable in this way.
    Open(Through),
    /// All that lead to one, but a definition may come back to its variable through them.
    Circular,
}

/// The background of one problem.
pub(crate) struct Oracle<'a> {
    knowledge: &'a Knowledge<'a>,
    query: Trial<'a>,
    dependents: FxHashSet<ClassId>,
    /// Whether there are any beside the variables themselves.
    has_dependents: bool,
    variables: Vec<ClassId>,
    /// Undefined names, each with the variable that is equivalent to it.
    replaced: FxHashMap<ClassId, TermId>,
    view: View,
    /// What the problem mentions. Other symbols are interchangeable.
    mentioned: Vec<TermId>,
    /// Statements that are left to the reasoner alone.
    pub(crate) also_required: &'a [&'a Statement],
    pub(crate) fact_limit: FactLimit,
    /// The effects of each confirmed solution, in order.
    pub(crate) confirmed: &'a RefCell<Vec<Effects>>,
    /// Why the last solution that was not confirmed was not. A position is among `also_required`.
    pub(crate) refusal: Option<Refusal>,
    failure: Option<Exhausted>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(
        knowledge: &'a Knowledge<'a>,
        problem: &dismatch_solver::Problem,
        view: View,
        confirmed: &'a RefCell<Vec<Effects>>,
    ) -> Self {
        let through = match view {
            View::Opaque => Through::Definitions,
            View::Open(through) => through,
            View::Circular => Through::DefinitionsAndParents,
        };
        // A variable that is an alias takes the place of the name behind it.
        let aliases = problem.variables.iter().rev().filter_map(|&variable| {
            Some((knowledge.told.primitive_behind(variable)?, knowledge.ontology.term(variable)))
        });
        let replaced: FxHashMap<_, _> =
            aliases.filter(|(name, _)| !problem.variables.contains(name)).collect();
        let roots = problem.variables.iter().chain(replaced.keys()).copied();
        let dependents: FxHashSet<_> = knowledge.told.dependents(roots, through).into_iter().collect();
        Self {
            knowledge,
            query: knowledge.reasoner.query(knowledge.budget),
            has_dependents: dependents.len() > problem.variables.iter().collect::<FxHashSet<_>>().len(),
            variables: problem.variables.clone(),
            dependents,
            replaced,
            view,
            mentioned: problem.statements.iter().chain(&problem.given).flat_map(Statement::terms).collect(),
            also_required: &[],
            fact_limit: FactLimit::None,
            confirmed,
            refusal: None,
            failure: None,
        }
    }

    /// Whether a class is a variable, or stands for one.
    fn is_variable(&self, class: ClassId) -> bool {
        self.dependents.contains(&class)
            && (self.replaced.contains_key(&class) || self.variables.contains(&class))
    }

    /// Whether some choice of definitions could put a parent above a ground term. No primitive name that
    /// depends on a variable ever is.
    fn may_be_above(&mut self, terms: &Terms, ground: TermId, parent: TermId) -> bool {
        terms.atoms(parent).all(|atom| {
            let depends = terms.classes_in([atom]).iter().any(|class| self.dependents.contains(class));
            match terms.as_class(atom) {
                _ if !depends => self.entails(terms, ground, atom),
                _ if !self.is_acyclic_terminology() => false,
                Some(name) => self.is_variable(name) || self.knowledge.told.unfolding(name).is_some(),
                None => true,
            }
        })
    }

    fn or_give_up<T: Default>(&mut self, answer: Result<T, Exhausted>) -> T {
        answer.inspect_err(|&cause| self.failure = Some(cause)).unwrap_or_default()
    }
}

impl Background for Oracle<'_> {
    fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> bool {
        if self.knowledge.inconsistency().is_some() {
            return true;
        }
        let answer = self.query.entails(terms, sub, sup);
        self.or_give_up(answer)
    }

    fn successors(&mut self, terms: &mut Terms, term: TermId, role: RoleId) -> Vec<TermId> {
        let answer = self.query.successors(terms, term, role);
        self.or_give_up(answer)
    }

    fn is_subrole(&self, sub: RoleId, sup: RoleId) -> bool {
        self.knowledge.reasoner.is_subrole(sub, sup)
    }

    fn definition(&self, class: ClassId) -> Option<TermId> {
        let unfolding = || {
            self.knowledge
                .told
                .unfolding(class)
                .filter(|_| self.view != View::Opaque || !self.dependents.contains(&class))
        };
        self.replaced.get(&class).copied().or_else(unfolding)
    }

    fn parents(&self, class: ClassId) -> &[TermId] {
        // The variable in a name's place has its parents as goals.
        if self.replaced.contains_key(&class) { &[] } else { self.knowledge.told.parents(class) }
    }

    fn depends_on_variable(&self, class: ClassId) -> bool {
        self.view != View::Opaque && self.dependents.contains(&class)
    }

    fn is_class(&self, class: ClassId) -> bool {
        self.knowledge.ontology.class(class).kind == EntityKind::Class
    }

    /// A name is needed to tell a definition from `ground` only if all its parents may be above `ground`, as
    /// otherwise a parent does it too. Among unmentioned names, one stands for all with the same parents.
    fn signature(&mut self, terms: &Terms, ground: TermId) -> Signature {
        let Knowledge { ontology, told, .. } = self.knowledge;
        let reached =
            told.reachable(terms.classes_in(self.mentioned.iter().copied()), Through::DefinitionsAndParents);
        let axioms = reached
            .iter()
            .flat_map(|&class| told.parents(class).iter().copied().chain(told.unfolding(class)));
        let subterms: FxHashSet<_> =
            terms.subterms(axioms.chain(self.mentioned.iter().copied())).into_iter().collect();
        let mut signature = Signature::default();
        let mut parent_sets = FxHashSet::default();
        for class in ontology
            .classes()
            .filter(|&class| told.unfolding(class).is_none() && self.knowledge.is_live(class))
        {
            let mut parents = told.parents(class).to_vec();
            if self.is_variable(class)
                || !parents.iter().all(|&parent| self.may_be_above(terms, ground, parent))
            {
                continue;
            }
            parents.sort_unstable();
            let is_needed = subterms.contains(&ontology.term(class)) || parent_sets.insert(parents);
            if is_needed {
                signature.classes.push(class);
            }
            signature.has_stand_ins |= !is_needed;
        }
        let used: FxHashSet<_> = subterms
            .iter()
            .filter_map(|&term| if let Term::Some(role, _) = *terms.get(term) { Some(role) } else { None })
            .collect();
        let roles = ontology.roles().filter(|&role| ontology.role(role).kind == EntityKind::ObjectProperty);
        let (mentioned, others): (Vec<_>, Vec<_>) = roles.partition(|role| used.contains(role));
        signature.has_stand_ins |= others.len() > 1;
        signature.roles = mentioned.into_iter().chain(others.first().copied()).collect();
        signature
    }

    fn is_acyclic_terminology(&self) -> bool {
        self.view == View::Open(Through::DefinitionsAndParents)
            && self.knowledge.told.is_acyclic_terminology(self.knowledge.ontology)
    }

    fn admits_circular_definitions(&self) -> bool {
        self.has_dependents
    }

    fn keeps_dependent_names(&self) -> bool {
        self.view == View::Circular
    }

    fn confirm(
        &mut self,
        terms: &mut Terms,
        statements: &[&Statement],
        solution: &dismatch_solver::Solution,
    ) -> bool {
        let all = [self.also_required, statements].concat();
        match verify(self.knowledge, terms, solution, &all, self.fact_limit) {
            Ok(Ok(effects)) => {
                self.confirmed.borrow_mut().push(effects);
                return true;
            }
            Ok(Err(Refusal::Fails(position))) if position >= self.also_required.len() => {}
            Ok(Err(refusal)) => self.refusal = Some(refusal),
            Err(cause) => self.failure = Some(cause),
        }
        false
    }

    fn gave_up(&self) -> bool {
        self.failure.is_some()
    }
}
