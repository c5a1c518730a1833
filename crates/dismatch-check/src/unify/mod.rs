//! From pairs of classes to verified, scored suggestions.

mod attempts;
mod branches;
mod candidates;
mod constraints;
mod guards;
mod search;
mod suggestions;

use dismatch_el::{ClassId, TermId};
use rustc_hash::FxHashSet;

use self::branches::Branches;
use crate::checker::Checker;
use crate::evidence::{Language, Scorer};
use crate::knowledge::Knowledge;
use crate::{CheckOptions, Evidence, Solution};

/// A variable, and the conjuncts that it would be defined by.
pub(crate) type Guess = (ClassId, Vec<TermId>);

/// A pair that is worth solving.
pub(crate) struct Candidate {
    /// In the order of their IRIs.
    pub(crate) pair: (ClassId, ClassId),
    /// What the variables would have to mean, by the look of the pair.
    guesses: Vec<Guess>,
    basis: Basis,
    /// The score that the guessed definitions would get if they changed nothing else.
    pub(crate) estimate: f64,
}

/// How a candidate came up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Basis {
    /// Through its guesses, whose variables are the only ones to try.
    Guesses,
    /// The same, and the variable is the only class that could stand for the expression.
    OnlyFit,
    /// The user asked for it, so every choice of variables is tried.
    Request,
}

pub(crate) enum Verdict {
    Unified(Unified),
    Distinct,
    Undecided,
}

/// A pair with its suggestions. All else is about the best of them.
pub(crate) struct Unified {
    pub(crate) pair: (ClassId, ClassId),
    pub(crate) suggestions: Vec<Solution>,
    pub(crate) score: f64,
    pub(crate) evidence: Vec<Evidence>,
    pub(crate) variables: Vec<ClassId>,

    pub(crate) equivalences: Vec<(ClassId, ClassId)>,
    /// The two classes that it makes one, if it only defines one name as another.
    pub(crate) twins: Option<(ClassId, ClassId)>,
    /// The variables and expressions that it pairs up, each of which can have only one partner.
    pub(crate) claims: Vec<String>,
}

pub(crate) struct Unifier<'a> {
    checker: &'a Checker<'a>,
    knowledge: &'a Knowledge<'a>,
    options: &'a CheckOptions,
    scorer: Scorer<'a>,
    branches: Branches,
    /// The user's variables, if there are any.
    listed: Option<FxHashSet<ClassId>>,
    constraints: Vec<constraints::Constraint<'a>>,
}

impl<'a> Unifier<'a> {
    pub(crate) fn new(checker: &'a Checker<'a>, language: Language) -> Self {
        let (knowledge, options) = (checker.knowledge, checker.options);
        let (scorer, branches) = (Scorer::new(knowledge, language), Branches::new(knowledge));
        let listed = options.variables.as_ref().map(|variables| variables.iter().copied().collect());
        let unifier = Self { checker, knowledge, options, scorer, branches, listed, constraints: Vec::new() };
        Self { constraints: unifier.analyse_constraints(), ..unifier }
    }

    /// Whether a class may be given a definition.
    fn is_variable(&self, class: ClassId) -> bool {
        self.listed
            .as_ref()
            .map_or_else(|| self.knowledge.told.is_undefined(class), |listed| listed.contains(&class))
            && self.knowledge.is_live(class)
    }

    fn as_variable(&self, term: TermId) -> Option<ClassId> {
        self.knowledge.terms.as_class(term).filter(|&class| self.is_variable(class))
    }

    /// The most specific classes above all of these, as terms.
    fn common_genus(&self, classes: &[ClassId]) -> Vec<TermId> {
        let knowledge = self.knowledge;
        let is_common = |&ancestor: &ClassId| {
            classes.iter().all(|&class| class != ancestor && knowledge.is_below(class, ancestor))
        };
        let common: Vec<_> =
            classes.iter().take(1).flat_map(|&first| knowledge.ancestors(first)).filter(is_common).collect();
        knowledge.most_specific(&common).into_iter().map(|class| knowledge.ontology.term(class)).collect()
    }
}
