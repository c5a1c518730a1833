//! What every stage of one search works with.

use dismatch_el::{ClassId, Statement};

use super::constraints::Constraint;
use super::variables::Variables;
use crate::evidence::lexicon::Lexicon;
use crate::evidence::sources::Sources;
use crate::knowledge::Knowledge;
use crate::knowledge::branches::Branches;
use crate::options::CheckOptions;

pub(crate) struct Context<'a> {
    pub(super) knowledge: Knowledge<'a>,
    pub(crate) sources: Sources<'a>,
    pub(super) branches: &'a Branches,
    pub(super) options: &'a CheckOptions,
    pub(super) variables: Variables<'a>,
    pub(super) constraints: Vec<Constraint<'a>>,
}

impl<'a> Context<'a> {
    /// `constraints` are those of the options, over the terms of `knowledge`.
    pub(crate) fn new(
        knowledge: Knowledge<'a>,
        lexicon: &'a Lexicon,
        branches: &'a Branches,
        options: &'a CheckOptions,
        constraints: &'a [Statement],
    ) -> Self {
        let variables = Variables::new(knowledge, options.variables.as_deref());
        let constraints = Constraint::analysed(&knowledge, &variables, constraints);
        let sources = Sources::new(knowledge, lexicon, &options.contrasts);
        Self { knowledge, sources, branches, options, variables, constraints }
    }

    /// Whether two classes could be a finding: both live, and not equivalent yet.
    pub(super) fn is_open(&self, a: ClassId, b: ClassId) -> bool {
        self.knowledge.is_live(a) && self.knowledge.is_live(b) && !self.knowledge.are_equivalent(a, b)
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
