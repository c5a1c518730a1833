//! What a check can be told.

use std::collections::BTreeMap;

use dismatch_el::ClassId;
use dismatch_owl::{Line, Ontology};
use dismatch_reasoner::Budget;
use dismatch_solver::Engine;
use rustc_hash::FxHashSet;

use crate::finding::rule::{Rule, Severity};

/// What a variable's own SubClassOf axioms mean for its definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parents {
    /// The definition must imply them.
    Implied,
    /// That is tried first. Otherwise they hold for whatever meets the definition.
    Adopted,
}

/// How to check. The default suits an ontology about which nothing is known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The classes that may be given a definition. By default, the undefined ones where a pair differs.
    pub variables: Option<Vec<ClassId>>,
    /// What every suggestion must satisfy.
    pub constraints: Vec<Line>,
    /// The only pairs to try.
    pub pairs: Option<Vec<(ClassId, ClassId)>>,
    /// Report this many of the best unifiable pairs, whatever their score.
    pub top: Option<usize>,
    /// The least score of a unifiable pair that was not asked for by variables, pairs or `top`.
    pub min_score: f64,
    /// Report only findings that involve a class whose IRI starts with one of these.
    pub base_iris: Vec<String>,
    /// Report findings that involve only imported classes too.
    pub include_imported: bool,
    /// Report equivalent classes also where axioms between their names say so.
    pub report_asserted_equivalences: bool,
    /// Severities other than the rules' own. `None` turns a rule off.
    pub severities: BTreeMap<Rule, Option<Severity>>,
    /// More groups of words that contrast with each other, as `left` and `right` do.
    pub contrasts: Vec<Vec<String>>,
    /// The solver's search method.
    pub engine: Engine,
    /// What a variable's own axioms mean.
    pub parents: Parents,
    /// The solver's budget for one problem.
    pub max_steps: u64,
    /// The reasoner's budget, and the whole run's deadline.
    pub budget: Budget,
    /// Findings that have nothing to do with these classes may be left out.
    pub(crate) focus: Option<FxHashSet<ClassId>>,
}

impl CheckOptions {
    /// The default for [`CheckOptions::min_score`].
    pub const DEFAULT_MIN_SCORE: f64 = 0.7;
    /// The default for [`CheckOptions::max_steps`].
    pub const DEFAULT_MAX_STEPS: u64 = 200_000;

    /// Turns `definable-class` on, unless it has a severity, and every other rule off.
    pub fn define_only(&mut self) {
        let severity = self.severity(Rule::DefinableClass).unwrap_or(Rule::DefinableClass.severity());
        self.severities = Rule::ALL
            .iter()
            .map(|&rule| (rule, (rule == Rule::DefinableClass).then_some(severity)))
            .collect();
    }

    /// The same options for another version of the ontology, to which the classes that they name are added.
    pub(crate) fn carried(&self, from: &Ontology, to: &mut Ontology) -> Self {
        let mut carry = |class| to.carry_class(from, class);
        let variables =
            self.variables.as_ref().map(|classes| classes.iter().map(|&class| carry(class)).collect());
        let pairs =
            self.pairs.as_ref().map(|pairs| pairs.iter().map(|&(a, b)| (carry(a), carry(b))).collect());
        Self { variables, pairs, constraints: to.carry_lines(from, &self.constraints), ..self.clone() }
    }

    /// A check has no use for telling "unsolvable" from "none found".
    pub(crate) fn for_solver(&self) -> dismatch_solver::Options {
        let mut options = dismatch_solver::Options::default();
        options.engine = self.engine;
        options.skip_refutation = true;
        options.steps = Some(self.max_steps);
        options.stop = self.budget.stop.clone();
        options
    }

    /// Whether a pair with less than the default least score is of no interest.
    pub(crate) fn wants_only_the_likely(&self) -> bool {
        self.top.is_none()
            && self.pairs.is_none()
            && self.variables.is_none()
            && self.min_score >= Self::DEFAULT_MIN_SCORE
    }

    pub(crate) fn is_in_focus(&self, classes: impl IntoIterator<Item = ClassId>) -> bool {
        self.focus.as_ref().is_none_or(|focus| classes.into_iter().any(|class| focus.contains(&class)))
    }

    pub(crate) fn severity(&self, rule: Rule) -> Option<Severity> {
        self.severities.get(&rule).copied().unwrap_or(rule.is_on().then(|| rule.severity()))
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            variables: None,
            constraints: Vec::new(),
            pairs: None,
            top: None,
            min_score: Self::DEFAULT_MIN_SCORE,
            base_iris: Vec::new(),
            include_imported: false,
            report_asserted_equivalences: false,
            severities: BTreeMap::new(),
            contrasts: Vec::new(),
            engine: Engine::default(),
            parents: Parents::Adopted,
            max_steps: Self::DEFAULT_MAX_STEPS,
            budget: Budget::default(),
            focus: None,
        }
    }
}

/// What a check is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Classifying the ontology.
    Reasoning,
    /// Applying the rules, and looking for pairs to try.
    Searching,
    /// Solving pairs: how many are done, and at most how many there are.
    Solving(usize, usize),
    /// Seeking definitions: for how many classes that is done, and how many there are.
    Defining(usize, usize),
}
