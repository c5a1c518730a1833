//! The ontology as the solver sees it.

use std::cell::RefCell;

use dismatch_el::{ClassId, RoleId, Statement, Term, TermId, Terms};
use dismatch_owl::EntityKind;
use dismatch_reasoner::{Exhausted, Trial};
use dismatch_solver::{Background, Signature};
use rustc_hash::FxHashSet;

use super::Knowledge;
use super::told::Through;
use super::verify::{Reach, Refusal, verify};
use crate::finding::suggestion::Effects;

/// Which classes the solver takes to depend on a variable. Any other is ground to it, and the reasoner's
/// check makes up for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// None. A solution may then use a class that is itself defined by the variable, as curators do.
    Opaque,
    /// Those that lead to a variable in this way.
    Open(Through),
}

/// The background of one problem.
pub(crate) struct Oracle<'a> {
    knowledge: &'a Knowledge<'a>,
    query: Trial<'a>,
    dependents: FxHashSet<ClassId>,
    view: View,
    /// What the problem mentions. Other symbols are interchangeable.
    mentioned: Vec<TermId>,
    /// Statements that are left to the reasoner alone.
    pub(crate) also_required: &'a [&'a Statement],
    pub(crate) reach: Reach,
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
        let through = if let View::Open(through) = view { through } else { Through::Definitions };
        Self {
            knowledge,
            query: knowledge.reasoner.query(knowledge.budget),
            dependents: knowledge
                .told
                .dependents(problem.variables.iter().copied(), through)
                .into_iter()
                .collect(),
            view,
            mentioned: problem.statements.iter().chain(&problem.given).flat_map(Statement::terms).collect(),
            also_required: &[],
            reach: Reach::Any,
            confirmed,
            refusal: None,
            failure: None,
        }
    }

    fn or_give_up<T: Default>(&mut self, answer: Result<T, Exhausted>) -> T {
        answer.inspect_err(|&cause| self.failure = Some(cause)).unwrap_or_default()
    }
}

impl Background for Oracle<'_> {
    fn entails(&mut self, terms: &Terms, sub: TermId, sup: TermId) -> bool {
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
        self.knowledge
            .told
            .unfolding(class)
            .filter(|_| self.view != View::Opaque || !self.dependents.contains(&class))
    }

    fn parents(&self, class: ClassId) -> &[TermId] {
        self.knowledge.told.parents(class)
    }

    fn depends_on_variable(&self, class: ClassId) -> bool {
        self.view != View::Opaque && self.dependents.contains(&class)
    }

    fn is_class(&self, class: ClassId) -> bool {
        self.knowledge.ontology.class(class).kind == EntityKind::Class
    }

    /// A name tells a definition from `ground` best if all its parents are above `ground`, as otherwise a
    /// parent does it too. Among unmentioned names, one stands for all with the same parents.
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
            if self.dependents.contains(&class)
                || !parents.iter().all(|&parent| self.entails(terms, ground, parent))
            {
                continue;
            }
            parents.sort_unstable();
            let is_needed = subterms.contains(&ontology.term(class)) || parent_sets.insert(parents);
            signature.classes.extend(is_needed.then_some(class));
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

    fn confirm(
        &mut self,
        terms: &mut Terms,
        statements: &[&Statement],
        solution: &dismatch_solver::Solution,
    ) -> bool {
        let all = [self.also_required, statements].concat();
        match verify(self.knowledge, terms, solution, &all, self.reach) {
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
