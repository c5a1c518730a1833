//! The ontology as the solver sees it, and the reasoner's last word on each solution.

use dismatch_el::{Axiom, ClassId, RoleId, Statement, Term, TermId, Terms};
use dismatch_owl::{EntityKind, Ontology};
use dismatch_reasoner::{Budget, Exhausted, Reasoner, Trial};
use dismatch_solver::{Background, Signature};
use rustc_hash::FxHashSet;

use crate::told::{Through, Told};

/// A definition that takes more names than this to write out is of no use, and counts as a spent budget.
const LARGEST_DEFINITION: usize = 100_000;

/// Definitions that give rise to more new facts than this rearrange an ontology rather than complete it.
const MODEST_FACTS: u64 = 50_000;

/// How much definitions may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Any,
    Modest,
}

/// An ontology with all that is derived from it.
pub(crate) struct Knowledge<'a> {
    pub(crate) ontology: &'a Ontology,
    pub(crate) terms: &'a Terms,
    pub(crate) told: Told<'a>,
    pub(crate) reasoner: Reasoner,
    pub(crate) budget: &'a Budget,
    descendants: std::sync::OnceLock<Vec<usize>>,
}

/// What adopting definitions changes between named classes.
#[derive(Clone, Default)]
pub(crate) struct Effects {
    /// New subsumptions that are not half of an equivalence.
    pub(crate) subsumptions: Vec<(ClassId, ClassId)>,
    /// Each pair in the order of its IRIs.
    pub(crate) equivalences: Vec<(ClassId, ClassId)>,
}

impl<'a> Knowledge<'a> {
    pub(crate) fn new(ontology: &'a Ontology, budget: &'a Budget) -> Result<Self, Exhausted> {
        let terms = ontology.terms();
        let (reasoner, told) =
            rayon::join(|| Reasoner::new(terms, ontology.axioms(), budget), || Told::new(ontology));
        Ok(Self { ontology, terms, told, reasoner: reasoner?, budget, descendants: Default::default() })
    }

    pub(crate) fn is_below(&self, sub: ClassId, sup: ClassId) -> bool {
        self.reasoner.is_below(self.ontology.term(sub), self.ontology.term(sup))
    }

    pub(crate) fn is_unsatisfiable(&self, class: ClassId) -> bool {
        self.reasoner.is_below(self.ontology.term(class), TermId::BOTTOM)
    }

    /// The term, owl:Thing or an individual, whose unsatisfiability makes the ontology inconsistent.
    pub(crate) fn inconsistency(&self) -> Option<TermId> {
        let individuals = self
            .ontology
            .concept_names()
            .filter(|&id| self.ontology.class(id).kind == EntityKind::Individual);
        let witnesses = std::iter::once(TermId::TOP).chain(individuals.map(|id| self.ontology.term(id)));
        witnesses.into_iter().find(|&term| self.reasoner.is_below(term, TermId::BOTTOM))
    }

    /// Whether a finding may be about this: a satisfiable class that is not deprecated.
    pub(crate) fn is_live(&self, class: ClassId) -> bool {
        let entity = self.ontology.class(class);
        entity.kind == EntityKind::Class && !entity.deprecated && !self.is_unsatisfiable(class)
    }

    /// The named classes above a class, itself left out.
    pub(crate) fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let names =
            self.reasoner.subsumers(self.ontology.term(class)).filter_map(|term| self.terms.as_class(term));
        names.filter(move |&other| other != class && self.ontology.class(other).kind == EntityKind::Class)
    }

    /// How many live classes are strictly below a class.
    pub(crate) fn descendants(&self, class: ClassId) -> usize {
        let counts = self.descendants.get_or_init(|| {
            let mut counts = vec![0; self.ontology.concept_names().len()];
            let live = self.ontology.classes().filter(|&class| self.is_live(class));
            live.flat_map(|class| self.ancestors(class)).for_each(|ancestor| counts[ancestor.index()] += 1);
            counts
        });
        counts[class.index()]
    }

    /// The most specific of these classes, in the order of their IRIs.
    pub(crate) fn most_specific(&self, classes: &[ClassId]) -> Vec<ClassId> {
        let mut classes = classes.to_vec();
        classes.sort_by_cached_key(|&class| {
            (std::cmp::Reverse(self.reasoner.subsumer_count(self.ontology.term(class))), self.iri(class))
        });
        let mut kept = Vec::new();
        for class in classes {
            if !kept.iter().any(|&narrower| self.is_below(narrower, class)) {
                kept.retain(|&wider| !self.is_below(class, wider));
                kept.push(class);
            }
        }
        kept.sort_by_key(|&class| self.iri(class));
        kept
    }

    pub(crate) fn iri(&self, class: ClassId) -> &'a str {
        &self.ontology.class(class).iri
    }

    /// A pair in the order of its IRIs, which unlike ids does not depend on the order of a file.
    pub(crate) fn ordered(&self, a: ClassId, b: ClassId) -> (ClassId, ClassId) {
        if self.iri(a) <= self.iri(b) { (a, b) } else { (b, a) }
    }

    /// The effects of adopting the definitions, if then all statements hold and no class is newly unsatisfiable.
    pub(crate) fn verify(
        &self,
        terms: &Terms,
        definitions: &[(ClassId, TermId)],
        statements: &[&Statement],
        reach: Reach,
    ) -> Result<Option<Effects>, Exhausted> {
        if definitions.iter().any(|definition| terms.written_size(definition.1) > LARGEST_DEFINITION) {
            return Err(Exhausted::Facts);
        }
        let axioms = definitions
            .iter()
            .map(|&(class, term)| Axiom::Equivalent([self.ontology.term(class), term].into()));
        let is_bounded = reach == Reach::Modest && MODEST_FACTS < self.budget.facts;
        let budget = Budget {
            facts: if is_bounded { MODEST_FACTS } else { self.budget.facts },
            ..self.budget.clone()
        };
        let mut trial = match self.reasoner.try_axioms(terms, &axioms.collect::<Vec<_>>(), &budget) {
            Err(Exhausted::Facts) if is_bounded => return Ok(None),
            other => other?.with_budget(self.budget),
        };
        let consequences = trial.consequences(terms);
        let mut failure = None;
        let mut entails = |sub, sup| {
            trial.entails(terms, sub, sup).inspect_err(|&cause| failure = Some(cause)).unwrap_or(false)
        };
        let holds = consequences.iter().all(|&(_, sup)| sup != TermId::BOTTOM)
            && statements.iter().all(|statement| statement.holds(&mut entails));
        failure.map_or_else(|| Ok(holds.then(|| self.effects(terms, &consequences))), Err)
    }

    fn effects(&self, terms: &Terms, consequences: &[(TermId, TermId)]) -> Effects {
        let mut effects = Effects::default();
        for &(sub, sup) in consequences {
            let Some((a, b)) = terms
                .as_class(sub)
                .zip(terms.as_class(sup))
                .filter(|&(a, b)| self.is_live(a) && self.is_live(b))
            else {
                continue;
            };
            if self.is_below(b, a) || consequences.binary_search(&(sup, sub)).is_ok() {
                effects.equivalences.push(self.ordered(a, b));
            } else {
                effects.subsumptions.push((a, b));
            }
        }
        effects.equivalences.sort_unstable();
        effects.equivalences.dedup();
        effects
    }
}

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
    pub(crate) confirmed: &'a std::cell::RefCell<Vec<Effects>>,
    failure: Option<Exhausted>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(
        knowledge: &'a Knowledge<'a>,
        problem: &dismatch_solver::Problem,
        view: View,
        confirmed: &'a std::cell::RefCell<Vec<Effects>>,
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
            && self.knowledge.told.is_acyclic_terminology()
    }

    fn confirm(
        &mut self,
        terms: &mut Terms,
        statements: &[&Statement],
        solution: &dismatch_solver::Solution,
    ) -> bool {
        let verdict =
            self.knowledge.verify(terms, solution, &[statements, self.also_required].concat(), self.reach);
        self.or_give_up(verdict).map(|effects| self.confirmed.borrow_mut().push(effects)).is_some()
    }

    fn gave_up(&self) -> bool {
        self.failure.is_some()
    }
}
