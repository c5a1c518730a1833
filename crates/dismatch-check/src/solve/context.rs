//! What every stage of one search works with.

use std::sync::OnceLock;

use dismatch_el::{ClassId, Statement};

use super::constraints::Constraint;
use super::variables::Variables;
use crate::evidence::lexicon::Lexicon;
use crate::evidence::patterns::Patterns;
use crate::evidence::sources::Sources;
use crate::knowledge::Knowledge;
use crate::knowledge::branches::Branches;
use crate::knowledge::neighbours::Neighbours;
use crate::knowledge::verify::{FactLimit, Refusal, verify};
use crate::options::CheckOptions;

pub(crate) struct SearchContext<'a> {
    pub(crate) knowledge: Knowledge<'a>,
    pub(crate) sources: Sources<'a>,
    pub(crate) branches: &'a Branches,
    patterns: &'a OnceLock<Patterns>,
    pub(crate) options: &'a CheckOptions,
    pub(crate) variables: Variables<'a>,
    pub(crate) constraints: Vec<Constraint<'a>>,
}

impl<'a> SearchContext<'a> {
    /// `constraints` are those of the options, over the terms of `knowledge`.
    pub(crate) fn new(
        knowledge: Knowledge<'a>,
        (lexicon, patterns): (&'a Lexicon, &'a OnceLock<Patterns>),
        (branches, neighbours): &'a (Branches, Neighbours),
        options: &'a CheckOptions,
        constraints: &'a [Statement],
    ) -> Self {
        let variables = Variables::new(knowledge, options.variables.as_deref());
        let constraints = Constraint::analysed(&knowledge, &variables, constraints);
        let sources = Sources::new(knowledge, lexicon, neighbours, &options.contrasts);
        Self { knowledge, sources, branches, patterns, options, variables, constraints }
    }

    pub(crate) fn patterns(&self) -> &'a Patterns {
        self.patterns.get_or_init(|| Patterns::new(&self.knowledge, self.sources.lexicon))
    }

    /// The same with other words.
    pub(crate) fn with_lexicon<'l>(&self, lexicon: &'l Lexicon) -> SearchContext<'l>
    where
        'a: 'l,
    {
        SearchContext {
            sources: Sources::new(self.knowledge, lexicon, self.sources.neighbours, &self.options.contrasts),
            variables: Variables::new(self.knowledge, self.options.variables.as_deref()),
            constraints: self.constraints.clone(),
            ..*self
        }
    }

    /// Whether two classes could be a finding: both live, and not equivalent yet.
    pub(crate) fn is_open(&self, a: ClassId, b: ClassId) -> bool {
        self.knowledge.is_live(a) && self.knowledge.is_live(b) && !self.knowledge.are_equivalent(a, b)
    }

    /// The constraints that hold now, and must go on holding.
    pub(crate) fn holding(&self) -> Vec<&'a Statement> {
        self.constraints.iter().filter(|one| one.holds_now).map(|one| one.statement).collect()
    }

    /// Whether a constraint that holds now would fail if the two were one.
    pub(crate) fn keeps_apart(&self, a: ClassId, b: ClassId) -> bool {
        let knowledge = &self.knowledge;
        let statements = self.holding();
        let joined = || {
            verify(
                knowledge,
                knowledge.terms,
                &[(a, knowledge.ontology.term(b))],
                &statements,
                FactLimit::None,
            )
        };
        !statements.is_empty() && matches!(joined(), Ok(Err(Refusal::Fails(_))))
    }

    /// What is odd about the user's variables and constraints.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let knowledge = &self.knowledge;
        let unusable = self.options.variables.iter().flatten().filter_map(|&class| {
            let reason = match () {
                () if !knowledge.is_live(class) => "is deprecated or unsatisfiable, and is not used",
                () if !knowledge.is_undefined(class) => "has a definition already, which it keeps",
                () => return None,
            };
            Some(format!("the variable '{}' {reason}", knowledge.ontology.class(class).label()))
        });
        let lines = self.options.constraints.iter().zip(&self.constraints);
        let hopeless =
            lines.filter(|(_, constraint)| constraint.is_hopeless(knowledge, &self.variables, self.options));
        let hopeless = hopeless.map(|(line, _)| {
            format!("{}:{}: no solution can meet the constraint `{}`", line.file, line.number, line.text)
        });
        unusable.chain(hopeless).collect()
    }
}
