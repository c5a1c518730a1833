//! One pair: choose variables, state the guards, solve, verify and score.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dismatch_el::{ClassId, Statement, TermId, Terms};
use dismatch_solver::{Options, Problem, Solution, Status};

use super::{Basis, Candidate, Guess, Unified, Unifier, Verdict};
use crate::evidence::{Notes, Score};
use crate::oracle::{Oracle, View};
use crate::solve::own_axioms;
use crate::told::Through;
use crate::verify::{Effects, Reach};
use crate::{Parents, describe};

const SOLUTIONS_PER_PROBLEM: usize = 4;
const SUGGESTIONS: usize = 3;
/// With more variables than this in a pair, they are tried only all together.
const MOST_TRIED_SINGLY: usize = 6;
/// What is left of the score of a suggestion that breaks a guard.
const UNGUARDED: f64 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guards {
    On,
    /// Only for the user's own variables, and only if nothing else works.
    Off,
}

struct Suggestion {
    definitions: Solution,
    effects: Effects,
    score: Score,
    text: Vec<String>,
}

struct Attempts<'u, 'a> {
    unifier: &'u Unifier<'a>,
    pair: (ClassId, ClassId),
    basis: Basis,
    guesses: Vec<Guess>,
    goal: Statement,
    /// The constraints that the result must satisfy.
    required: Vec<&'a Statement>,
    /// The variables that constraints force to be defined.
    forced: Vec<ClassId>,
    terms: Terms,
    found: Vec<Suggestion>,
    interrupted: bool,
}

impl<'a> Unifier<'a> {
    pub(super) fn solve(&self, candidate: &Candidate, guards: Guards) -> Verdict {
        let (knowledge, (a, b)) = (self.knowledge, candidate.pair);
        let is_request = candidate.basis == Basis::Request;
        let guesses = if is_request { self.guesses(candidate.pair) } else { candidate.guesses.clone() };
        let differing: Vec<_> = guesses.iter().map(|guess| guess.0).collect();
        let mut near = differing.clone();
        if self.listed.is_some() {
            near = knowledge
                .told
                .reachable([a, b], Through::Definitions)
                .into_iter()
                .filter(|&class| self.is_variable(class))
                .collect();
        }
        let mut attempts = Attempts::new(self, candidate, guesses, &near);
        let singly = near
            .iter()
            .filter(|_| is_request && near.len() <= MOST_TRIED_SINGLY)
            .map(|&variable| vec![variable]);
        let mut sets: Vec<_> = singly.chain([near.clone(), differing]).collect();
        // Of two undefined classes one is defined as the other, never both as something else.
        sets.retain(|set| !set.is_empty() && !(set.contains(&a) && set.contains(&b)));
        sets.iter_mut().for_each(|set| set.sort_by_key(|&class| knowledge.rank(class)));
        sets.sort_by_key(|set| {
            (set.len(), set.iter().map(|&class| knowledge.rank(class)).collect::<Vec<_>>())
        });
        sets.dedup();
        sets.iter().for_each(|set| attempts.run(set, View::Opaque, guards));
        if is_request && attempts.found.is_empty() {
            sets.iter().for_each(|set| attempts.run(set, View::Open(Through::Definitions), guards));
        }
        if guards == Guards::Off && attempts.found.is_empty() {
            let mut far = knowledge.told.reachable([a, b], Through::DefinitionsAndParents);
            far.retain(|&class| self.is_variable(class));
            attempts.run(&far, View::Open(Through::DefinitionsAndParents), Guards::Off);
        }
        attempts.verdict()
    }
}

impl<'u, 'a> Attempts<'u, 'a> {
    /// A constraint that is false now, and has none of the pair's variables in it, is about other pairs.
    fn new(
        unifier: &'u Unifier<'a>,
        candidate: &Candidate,
        guesses: Vec<Guess>,
        variables: &[ClassId],
    ) -> Self {
        let Candidate { pair, basis, .. } = *candidate;
        let (mut required, mut forced) = (Vec::new(), Vec::new());
        for constraint in &unifier.constraints {
            let applies = constraint.variables.iter().any(|variable| variables.contains(variable));
            required.extend((applies || constraint.holds_now).then_some(constraint.statement));
            if applies && !constraint.holds_now && unifier.listed.is_some() {
                forced.extend(&constraint.variables);
            }
        }
        let knowledge = unifier.knowledge;
        let forms = |class: ClassId| {
            let definitions = knowledge.told.definitions(class).iter().map(|definition| definition.0);
            let is_its_own_form = knowledge.told.definition(class).is_none() || variables.contains(&class);
            if is_its_own_form { vec![knowledge.ontology.term(class)] } else { definitions.collect() }
        };
        let ways = forms(pair.0)
            .into_iter()
            .flat_map(|a| forms(pair.1).into_iter().map(move |b| Statement::equivalent(a, b)));
        let goal = Statement::Any(ways.collect());
        Self {
            unifier,
            pair,
            basis,
            guesses,
            goal,
            required,
            forced,
            terms: unifier.knowledge.terms.clone(),
            found: Vec::new(),
            interrupted: false,
        }
    }

    fn run(&mut self, variables: &[ClassId], view: View, guards: Guards) {
        let (unifier, knowledge) = (self.unifier, self.unifier.knowledge);
        let mut variables = [variables, &self.forced].concat();
        variables.sort_by_key(|&class| knowledge.rank(class));
        variables.dedup();
        if variables.is_empty() {
            return;
        }
        let mentions_variable = |constraint: &&super::constraints::Constraint<'_>| {
            constraint.variables.iter().any(|class| variables.contains(class))
        };
        let constraints = unifier
            .constraints
            .iter()
            .filter(mentions_variable)
            .map(|constraint| constraint.statement.clone());
        let mut problem = Problem::new(variables.clone(), constraints.chain([self.goal.clone()]).collect());
        if guards == Guards::On {
            problem.statements.extend(variables.iter().flat_map(|&variable| self.guards(variable)));
        }
        let axioms = own_axioms(knowledge, &variables);
        let may_adopt = unifier.options.parents == Parents::Adopted && !axioms.is_empty();
        // The most general solution often says too little: it need not repeat what the variable's axioms
        // supply. So it is first asked to be at least as specific as the other side of the pair.
        let guessed = self.guesses.iter().filter(|guess| variables.contains(&guess.0));
        let below = |variable, atom| Statement::Subsumed(knowledge.ontology.term(variable), atom);
        let as_guessed: Vec<_> =
            guessed.flat_map(|(variable, atoms)| atoms.iter().map(|&atom| below(*variable, atom))).collect();
        let genus = if variables.len() > 1 { unifier.common_genus(&variables) } else { Vec::new() };
        let in_genus: Vec<_> = variables
            .iter()
            .flat_map(|&variable| genus.iter().map(move |&atom| below(variable, atom)))
            .collect();
        let rounds = [
            (!as_guessed.is_empty()).then_some(as_guessed),
            (self.basis == Basis::Request || variables.len() > 1).then_some(in_genus),
        ];
        for wishes in rounds.into_iter().flatten() {
            problem.given = [&axioms[..], &wishes].concat();
            let mut is_solved = self.solve(&problem, view, guards);
            // Several variables can imply their parents by borrowing each other's, which is seldom what was meant.
            if may_adopt && (!is_solved || variables.len() > 1) {
                problem.given = wishes;
                is_solved |= self.solve(&problem, view, guards);
            }
            if is_solved {
                return;
            }
        }
    }

    /// Dissubsumptions that keep a variable from swallowing a parent or entering an unrelated branch.
    /// Disjointness, domains and ranges are the reasoner's part.
    fn guards(&self, variable: ClassId) -> Vec<Statement> {
        let (knowledge, branches) = (self.unifier.knowledge, &self.unifier.branches);
        let (term, pair) = (knowledge.ontology.term(variable), [self.pair.0, self.pair.1]);
        let is_the_finding = |parent: TermId| {
            pair.contains(&variable)
                && pair
                    .iter()
                    .any(|&class| knowledge.reasoner.is_below(parent, knowledge.ontology.term(class)))
        };
        let parents = knowledge
            .told
            .parent_atoms(variable)
            .filter(|&parent| knowledge.terms.as_class(parent).is_some() && !is_the_finding(parent));
        let swallowed = parents.chain([TermId::TOP]).map(|parent| Statement::Subsumed(parent, term));
        let mentioned = knowledge.terms.classes_in(
            pair.map(|class| knowledge.told.definition(class).unwrap_or(knowledge.ontology.term(class))),
        );
        let mut foreign: Vec<_> = mentioned
            .iter()
            .flat_map(|&class| branches.of(class))
            .filter(|&&top| branches.is_foreign(variable, top))
            .collect();
        foreign.sort_unstable();
        foreign.dedup();
        let crossed = foreign.into_iter().map(|&top| Statement::Subsumed(term, knowledge.ontology.term(top)));
        swallowed.chain(crossed).map(Statement::negated).collect()
    }

    /// Returns whether the problem has a solution.
    fn solve(&mut self, problem: &Problem, view: View, guards: Guards) -> bool {
        let (knowledge, settings) = (self.unifier.knowledge, self.unifier.options);
        let mut options = Options::default();
        // Under guards only local solutions are wanted: a symbol from elsewhere would meet a guard by accident.
        (options.engine, options.local, options.skip_refutation) =
            (settings.engine, guards == Guards::On, true);
        (options.steps, options.stop) = (Some(settings.max_steps), settings.budget.stop.clone());
        let confirmed = RefCell::default();
        let mut oracle = Oracle::new(knowledge, problem, view, &confirmed);
        oracle.also_required = &self.required;
        oracle.reach =
            if guards == Guards::Off && settings.pairs.is_some() { Reach::Any } else { Reach::Modest };
        let mut solutions = Vec::new();
        let outcome =
            dismatch_solver::solve(&mut self.terms, problem, &mut oracle, &options, &mut |_, solution| {
                solutions.push(solution);
                if solutions.len() < SOLUTIONS_PER_PROBLEM {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
        self.interrupted |= outcome.interrupted;
        for (solution, effects) in solutions.into_iter().zip(confirmed.take()) {
            let (solution, effects) = self.without_needless(solution, effects);
            self.consider(solution, effects, guards);
        }
        outcome.status == Status::Solvable
    }

    fn without_needless(&self, mut solution: Solution, mut effects: Effects) -> (Solution, Effects) {
        let statements = [&[&self.goal][..], &self.required].concat();
        for position in (0..solution.len()).rev() {
            let fewer = [&solution[..position], &solution[position + 1..]].concat();
            if !fewer.is_empty()
                && let Ok(Some(remaining)) =
                    self.unifier.knowledge.verify(&self.terms, &fewer, &statements, Reach::Modest)
            {
                (solution, effects) = (fewer, remaining);
            }
        }
        (solution, effects)
    }

    /// Whether a variable becomes equivalent to a bystander, or something is carried into an unrelated branch.
    fn breaks_guard(&self, definitions: &Solution, effects: &Effects) -> bool {
        let knowledge = self.unifier.knowledge;
        let is_intended = |variable: ClassId, other: ClassId| {
            let mut meant = definitions.iter().filter_map(|definition| self.terms.as_class(definition.1));
            let is_in_pair = |class| {
                [self.pair.0, self.pair.1]
                    .iter()
                    .any(|&member| knowledge.is_below(class, member) && knowledge.is_below(member, class))
            };
            is_in_pair(variable)
                || is_in_pair(other)
                || meant.any(|meant| knowledge.is_below(meant, other) && knowledge.is_below(other, meant))
        };
        let swallows = |variable, other| {
            definitions.iter().any(|definition| definition.0 == variable) && !is_intended(variable, other)
        };
        effects.equivalences.iter().any(|&(a, b)| swallows(a, b) || swallows(b, a))
            || effects.subsumptions.iter().any(|&(sub, sup)| self.unifier.branches.is_foreign(sub, sup))
    }

    fn consider(&mut self, definitions: Solution, mut effects: Effects, guards: Guards) {
        let (unifier, ontology) = (self.unifier, self.unifier.knowledge.ontology);
        if definitions.iter().any(|definition| definition.1 == TermId::TOP)
            || guards == Guards::On && self.breaks_guard(&definitions, &effects)
        {
            return;
        }
        let text: Vec<_> = definitions
            .iter()
            .map(|&(variable, term)| {
                format!("{} {}", ontology.class(variable).iri, ontology.functional(&self.terms, term))
            })
            .collect();
        // Defining A as B and B as A is one suggestion.
        let is_mirror = |other: &Suggestion| matches!((&other.definitions[..], &definitions[..]), (&[(a, as_a)], &[(b, as_b)]) if ontology.term(a) == as_b && ontology.term(b) == as_a);
        if self.found.iter().any(|other| other.text == text || is_mirror(other)) {
            return;
        }
        effects.equivalences.retain(|&pair| pair != self.pair);
        let guesses: Vec<_> = definitions
            .iter()
            .map(|&(variable, term)| (variable, self.terms.atoms(term).collect()))
            .collect();
        let mut score = unifier.scorer.score(&self.terms, self.pair, &guesses, Notes::Kept);
        if self.basis == Basis::OnlyFit {
            score.note_only_fit();
        }
        unifier.scorer.weigh_effects(self.pair, &guesses, &effects, &mut score);
        if guards == Guards::Off {
            score.weaken(UNGUARDED, || "a variable takes the place of a parent or a sibling, enters an unrelated branch, or is far from the pair".into());
        }
        self.found.push(Suggestion { definitions, effects, score, text });
    }

    fn verdict(mut self) -> Verdict {
        self.found
            .sort_by(|a, b| b.score.value().total_cmp(&a.score.value()).then_with(|| a.text.cmp(&b.text)));
        let Some(best) = self.found.first() else {
            return if self.interrupted { Verdict::Undecided } else { Verdict::Distinct };
        };
        let ontology = self.unifier.knowledge.ontology;
        let compound = best
            .definitions
            .iter()
            .zip(&best.text)
            .filter(|(definition, _)| self.terms.as_class(definition.1).is_none());
        let suggestions = self
            .found
            .iter()
            .take(SUGGESTIONS)
            .map(|one| describe::solution(ontology, &self.terms, &one.definitions, &one.effects));
        Verdict::Unified(Unified {
            pair: self.pair,
            suggestions: suggestions.collect(),
            score: best.score.value(),
            evidence: best.score.evidence().to_vec(),
            variables: best.definitions.iter().map(|definition| definition.0).collect(),

            equivalences: best.effects.equivalences.clone(),
            twins: match best.definitions[..] {
                [(variable, term)] => {
                    self.terms.as_class(term).map(|other| self.unifier.knowledge.ordered(variable, other))
                }
                _ => None,
            },
            claims: compound.flat_map(|(_, text)| text.splitn(2, ' ').map(String::from)).collect(),
        })
    }
}
