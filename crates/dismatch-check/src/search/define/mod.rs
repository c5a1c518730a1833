//! From an undefined class to the definition that its curators would write.
//!
//! | stage | from | to |
//! |---|---|---|
//! | [`glance`] | all undefined classes | those whose words or axioms could spell a definition out |
//! | [`instances`] | the class's words and axioms | instances of the ontology's own patterns |
//! | [`ranking`] | those | the likeliest few, each solved as a dismatching [`problem`] and verified |
//! | [`likely`] | those | one definition with its alternatives, or nothing |
//! | [`together`] | all classes' definitions | those that can be adopted at once |

pub(super) mod duplicates;
mod instances;
pub(crate) mod likely;
mod problem;
mod ranking;
mod screen;
pub(crate) mod training;

use dismatch_el::ClassId;
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;

use self::likely::Likely;
use self::problem::AllowedBelow;
use self::ranking::Ranker;
use self::screen::WordScreen;
use super::context::SearchContext;
use crate::evidence::odds;
use crate::finding::obstacle::Obstacle;
use crate::finding::report::UndefinedClasses;
use crate::knowledge::ClassSet;
use crate::knowledge::superseded::Assertions;
use crate::knowledge::together::{self, Merges};
use crate::limits::BATCH;
use crate::options::Progress;

/// The definitions, best first, and what became of the other classes.
pub(crate) fn search(
    context: &SearchContext<'_>,
    own: &ClassSet,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<(Vec<Likely>, UndefinedClasses), Exhausted> {
    let knowledge = &context.knowledge;
    let options = context.options;
    let is_asked = context.variables.are_listed();
    let mut classes = knowledge.live_classes();
    classes.retain(|&class| {
        knowledge.is_undefined(class) && context.variables.has(class) && (is_asked || own.has(class))
    });
    let patterns = context.patterns();
    let mut counts = UndefinedClasses { tried: classes.len(), ..Default::default() };
    if patterns.is_empty() {
        return Ok((Vec::new(), UndefinedClasses { without_pattern: classes.len(), ..counts }));
    }
    let (loose, _) = rayon::join(
        || is_asked.then(|| patterns.loose_mentions(knowledge, context.sources.lexicon)),
        || patterns.habits(knowledge, context.branches),
    );
    let least_score = if options.top.is_some() { 0.0 } else { options.min_score };
    let least_odds = odds::least_for(least_score, is_asked);
    let ranker =
        Ranker { context, patterns, loose, is_asked, allowed_below: AllowedBelow::Subclasses, least_odds };
    let screen = WordScreen { sources: &context.sources, patterns };
    let mut found = Vec::new();
    for (done, batch) in classes.chunks(BATCH * BATCH).enumerate() {
        progress(Progress::Defining(done * BATCH * BATCH, classes.len()));
        let each = |&class: &ClassId| {
            knowledge.check_time().map_err(|_| Obstacle::Budget)?;
            if is_asked || screen.is_promising(class) {
                likely::likely(&ranker, class, least_score)
            } else {
                Ok(None)
            }
        };
        for result in batch.par_iter().map(each).collect::<Vec<_>>() {
            match result {
                Ok(Some(likely)) => found.push(likely),
                Ok(None) | Err(Obstacle::NoSolution) => counts.weak += 1,
                Err(Obstacle::Budget) => counts.undecided += 1,
                Err(Obstacle::Constraint(_)) => counts.constraint += 1,
                Err(_) => counts.guard += 1,
            }
        }
    }
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    let suggestions: Vec<_> = found.iter().map(|likely| &likely.suggestions).collect();
    let mut is_adoptable =
        together::adoptable(knowledge, &suggestions, &context.holding(), Merges::Forbidden)?.into_iter();
    let before = found.len();
    found.retain(|_| is_adoptable.next().unwrap_or(false));
    counts.conflicting = before - found.len();
    counts.beyond_top = found.len().saturating_sub(options.top.unwrap_or(usize::MAX));
    found.truncate(found.len() - counts.beyond_top);
    let assertions = Assertions::new(knowledge);
    found.par_iter_mut().try_for_each(|likely| assertions.note_superseded(&mut likely.suggestions))?;
    Ok((found, counts))
}
