//! One question at a time, asked again as a curator adds constraints.

use dismatch_el::{ClassId, minimal_subset};
use dismatch_owl::Line;

use crate::finding::entry::BaselineEntry;
use crate::finding::report::{Finding, Report};
use crate::finding::rule::Rule;
use crate::options::CheckOptions;
use crate::session::Session;

/// What a curator wants to know.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    /// Which definitions make two classes equivalent: of these variables, or else of the classes in which they differ.
    Pair([ClassId; 2], Vec<ClassId>),
    /// How a class could be defined.
    Definition(ClassId),
}

/// The answer to a question.
#[doc(hidden)]
pub struct Refinement {
    /// It has the finding, if there is one.
    pub report: Report,
    /// Otherwise, a minimal set of the constraints without which there would be one.
    pub conflict: Vec<Line>,
}

#[doc(hidden)]
impl Session<'_> {
    pub fn answer(&self, question: &Question, options: &CheckOptions) -> Refinement {
        let mut options = CheckOptions {
            pairs: None,
            top: None,
            base_iris: Vec::new(),
            include_imported: true,
            ..options.clone()
        };
        let rule = match question {
            Question::Pair([a, b], variables) => {
                options.pairs = Some(vec![(*a, *b)]);
                options.variables = Some(variables.clone()).filter(|listed| !listed.is_empty());
                Rule::UnifiableClasses
            }
            &Question::Definition(class) => {
                options.variables = Some(vec![class]);
                options.top = Some(1);
                Rule::DefinableClass
            }
        };
        let severity = options.severity(rule).unwrap_or(rule.severity());
        options.severities =
            Rule::ALL.iter().map(|&other| (other, (other == rule).then_some(severity))).collect();
        let report = self.check(&options, &|_| {});
        let lines = std::mem::take(&mut options.constraints);
        let mut is_hopeless = |positions: &[usize]| {
            options.constraints = positions.iter().map(|&at| lines[at].clone()).collect();
            self.check(&options, &|_| {}).findings.is_empty()
        };
        let is_conflict =
            report.findings.is_empty() && report.is_complete() && !lines.is_empty() && !is_hopeless(&[]);
        let positions = if is_conflict {
            minimal_subset(&Vec::from_iter(0..lines.len()), is_hopeless)
        } else {
            Vec::new()
        };
        Refinement { report, conflict: positions.into_iter().map(|at| lines[at].clone()).collect() }
    }

    /// The question that an entry of a baseline answers, if its finding has suggestions.
    pub fn question_of(&self, entry: &BaselineEntry) -> Option<Question> {
        let class = |iri: &str| self.ontology().class_with_iri(iri);
        let variables = entry.choice.iter().filter_map(|axiom| class(axiom.split(['<', '>']).nth(1)?));
        match (Rule::named(&entry.rule)?, &entry.classes[..]) {
            (Rule::UnifiableClasses, [a, b]) => {
                Some(Question::Pair([class(a)?, class(b)?], variables.collect()))
            }
            (Rule::DefinableClass, [only]) => class(only).map(Question::Definition),
            _ => None,
        }
    }

    /// The finding that an entry was made for, with the position of the suggestion that was chosen. It is solved
    /// again if the report lacks it, as a curator may have come to it by a question.
    pub fn finding_of(
        &self,
        entry: &BaselineEntry,
        reported: Option<&Finding>,
        options: &CheckOptions,
    ) -> Option<(Finding, usize)> {
        let chosen = |finding: &Finding| {
            let is_meant = |at: usize| {
                if entry.choice.is_empty() {
                    at == 0
                        && (finding.rule != Rule::UnifiableClasses
                            || entry.cause.is_empty()
                            || entry.cause == finding.identity.cause)
                } else {
                    finding.suggestions.get(at).is_some_and(|one| {
                        one.definitions.iter().map(|definition| &definition.axiom).eq(&entry.choice)
                    })
                }
            };
            let is_same =
                !entry.choice.is_empty() || finding.rule != Rule::DefinableClass || finding.id == entry.id;
            (0..finding.suggestions.len().max(1))
                .find(|&at| is_same && is_meant(at))
                .map(|at| (finding.clone(), at))
        };
        let asked =
            |question: Question| self.answer(&question, options).report.findings.first().and_then(chosen);
        reported.and_then(chosen).or_else(|| match self.question_of(entry)? {
            Question::Pair(pair, variables) => {
                asked(Question::Pair(pair, Vec::new())).or_else(|| asked(Question::Pair(pair, variables)))
            }
            other => asked(other),
        })
    }
}
