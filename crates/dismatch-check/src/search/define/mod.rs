//! The search for the definition that an undefined class's curators would write.
//!
//! | file | from | to |
//! |---|---|---|
//! | [`screen`] | all undefined classes | those whose words or axioms could spell a definition out |
//! | [`instances`] | the class's words and axioms | instances of the ontology's own patterns |
//! | [`ranking`] | those | the likeliest few, each solved and verified |
//! | [`likely`] | those | one definition with its alternatives, or nothing |

mod instances;
pub(super) mod likely;
pub(super) mod ranking;
pub(super) mod screen;
pub(crate) mod training;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;

use self::likely::Likely;
use self::ranking::Ranker;
use self::screen::WordScreen;
use super::road::{Road, Search, Solvable};
use crate::evidence::models::definition::DefinitionModel;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::Subject;
use crate::finding::report::Coverage;
use crate::finding::rule::Rule;
use crate::limits::FAINT_DEFINITION;
use crate::options::CheckOptions;
use crate::scope::Scope;
use crate::select::policy::{Conflicts, Grouping, Policy};
use crate::solve::definition::AllowedBelow;

pub(crate) struct DefinitionSearch<'a> {
    options: &'a CheckOptions,
    scope: Scope<'a>,
    least_score: f64,
}

impl<'a> DefinitionSearch<'a> {
    pub(crate) fn new(options: &'a CheckOptions, scope: Scope<'a>) -> Self {
        let scope = if options.variables.is_some() { Scope::Listed } else { scope };
        let least_score = if options.top.is_some() { 0.0 } else { options.min_score };
        Self { options, scope, least_score }
    }

    /// Many classes have some weak definition, and finding it takes most of the time. So weak ones are sought only if
    /// the likely ones leave places in the top.
    fn solve_until_settled(&self, road: &mut Road<'_, '_>, classes: &[ClassId]) -> Result<(), Exhausted> {
        if self.options.top.is_none() || self.options.variables.is_some() {
            self.solve(road, classes, self.least_score);
            return Ok(());
        }
        let mut open = classes.to_vec();
        for least_score in [CheckOptions::DEFAULT_MIN_SCORE, FAINT_DEFINITION, self.least_score] {
            self.solve(road, &open, least_score);
            if road.last_of_top()?.is_some() {
                break;
            }
            open.retain(|class| road.obstacle(class.subject()).is_some_and(|met| met != Obstacle::Budget));
        }
        Ok(())
    }

    fn solve(&self, road: &mut Road<'_, '_>, classes: &[ClassId], least_score: f64) {
        let context = road.context;
        let patterns = context.patterns();
        let model = if context.variables.are_listed() {
            DefinitionModel::ListedClass
        } else {
            DefinitionModel::AnyClass
        };
        let (ranker, _) = rayon::join(
            || Ranker::new(context, model, AllowedBelow::Subclasses, least_score),
            || patterns.habits(&context.knowledge, context.branches),
        );
        let screen = WordScreen { sources: &context.sources, patterns };
        road.solve_all(classes, |&class| {
            if model == DefinitionModel::AnyClass && !screen.is_promising(class) {
                return Err(Obstacle::NoSolution);
            }
            likely::likely(&ranker, class).map(Likely::into_proposal)
        });
    }
}

impl Search for DefinitionSearch<'_> {
    fn rule(&self) -> Rule {
        Rule::DefinableClass
    }

    fn policy(&self) -> Policy<'_> {
        Policy {
            least_score: self.least_score,
            top: self.options.top,
            scope: self.scope,
            grouping: Grouping::Separate,
            conflicts: Conflicts::Dropped,
        }
    }

    fn propose(&self, road: &mut Road<'_, '_>) -> Result<Coverage, Exhausted> {
        let context = road.context;
        let knowledge = &context.knowledge;
        let mut undefined = knowledge.live_classes();
        undefined.retain(|&class| knowledge.is_undefined(class) && context.variables.has(class));
        let (classes, passed_over): (Vec<_>, Vec<_>) =
            undefined.into_iter().partition(|&class| self.scope.contains(&[class]));
        if context.patterns().is_empty() {
            road.solve_all(&classes, |_| Err(Obstacle::NoPattern));
        } else {
            self.solve_until_settled(road, &classes)?;
        }
        if context.variables.are_listed() || self.least_score > CheckOptions::DEFAULT_MIN_SCORE {
            return Ok(Coverage::Partial);
        }
        let iris = passed_over.into_iter().map(|class| knowledge.ontology.class(class).iri.to_string());
        Ok(Coverage::AllExcept(iris.collect()))
    }
}

impl Solvable for ClassId {
    fn subject(&self) -> Subject {
        Subject::Class(*self)
    }
}
