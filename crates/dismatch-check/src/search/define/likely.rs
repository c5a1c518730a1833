//! The likeliest definition of one class, with its close alternatives and what a curator needs to judge it.

use std::cmp::Reverse;

use dismatch_el::ClassId;

use super::instances;
use super::ranking::{RankedInstance, Ranker};
use crate::evidence::clue_reasons;
use crate::evidence::clues::Observer;
use crate::evidence::models::definition::CLOSE_GAP;
use crate::evidence::patterns::shape::Instance;
use crate::finding::obstacle::Obstacle;
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::Evidence;
use crate::finding::suggestion::Suggestions;
use crate::limits::{MODELS, MOST_POSTINGS, SUGGESTIONS};

pub(crate) struct Likely {
    pub(crate) class: ClassId,
    pub(crate) instance: Instance,
    pub(crate) suggestions: Suggestions,
    pub(crate) score: f64,
    pub(crate) reasons: Vec<Evidence>,
    /// The defined classes that it is most like.
    pub(crate) models: Vec<ClassId>,
}

impl Likely {
    pub(crate) fn into_proposal(self) -> Proposal {
        let Self { class, suggestions, score, reasons, models, .. } = self;
        Proposal { subject: Subject::Class(class), suggestions, score, evidence: reasons, cited: models }
    }
}

/// Where the evidence is weak, there is no solution.
pub(crate) fn likely(ranker: &Ranker<'_, '_>, class: ClassId) -> Result<Likely, Obstacle> {
    let mut terms = ranker.context.knowledge.terms.clone();
    let mut instances = ranker.ranked(class, &mut terms).map_err(|_| Obstacle::Budget)?;
    if instances.iter().any(|entry| matches!(entry.solved, Err(Obstacle::Budget))) {
        return Err(Obstacle::Budget);
    }
    // What the user has ruled out is no rival. What a guard stops still is: the next best is seldom what was meant.
    let is_ruled_out = |entry: &RankedInstance| matches!(entry.solved, Err(Obstacle::Constraint(_)));
    let ruled_out = instances
        .first()
        .filter(|best| is_ruled_out(best))
        .and_then(|best| best.solved.as_ref().err().copied());
    instances.retain(|entry| !is_ruled_out(entry));
    let score = ranker.model.score_of_first(&competing_odds(&instances));
    let Some(best) =
        instances.first().filter(|best| score >= ranker.least_score && ranker.is_sufficient(best))
    else {
        return Err(ruled_out.unwrap_or(Obstacle::NoSolution));
    };
    best.solved.as_ref().map_err(|&obstacle| obstacle)?;
    let sources = &ranker.context.sources;
    let patterns = ranker.patterns;
    let subject = instances::subject(sources, patterns, class);
    let observer = ranker.observer(&subject);
    let instance = best.instance;
    let reasons = clue_reasons::worded(&observer, best.instance, &best.clues);
    let least_odds = best.odds - CLOSE_GAP;
    let close = instances.into_iter().take_while(|entry| entry.odds >= least_odds);
    let mut ranked: Vec<_> = close.filter_map(|entry| entry.solved.ok()).collect();
    ranked.dedup_by(|a, b| a.definitions == b.definitions);
    ranked.truncate(SUGGESTIONS);
    let models = models(&observer, instance);
    Ok(Likely { class, instance, suggestions: Suggestions { terms, ranked }, score, reasons, models })
}

/// Where the label is composed of a restriction, only another such restriction is a rival. The same one with another
/// genus is a mere variant.
fn competing_odds(instances: &[RankedInstance]) -> Vec<f64> {
    let Some((best, others)) = instances.split_first() else { return Vec::new() };
    let is_variant = |entry: &RankedInstance| {
        entry.instance.shape == best.instance.shape && entry.instance.fillers == best.instance.fillers
    };
    let is_composed = instances.iter().any(|entry| entry.composed.is_some() && is_variant(entry));
    let rivals = others.iter().filter(|entry| !is_composed || entry.composed.is_some() && !is_variant(entry));
    [best].into_iter().chain(rivals).map(|entry| entry.odds).collect()
}

/// Those with the same genus come first, then those with the most words of the label.
fn models(observer: &Observer<'_, '_>, instance: Instance) -> Vec<ClassId> {
    let all = &observer.patterns.shape(instance.shape).models;
    let words = observer.subject.label.words;
    let same_genus = all.iter().filter(|model| model.1.genus == instance.genus).take(MOST_POSTINGS);
    let mut models: Vec<_> = same_genus.chain(all.iter().take(MOST_POSTINGS)).collect();
    models.sort_by_cached_key(|&&(class, Instance { genus, .. })| {
        let label = observer.sources.lexicon.label(class);
        let shared = label.iter().filter(|word| words.contains(word)).count();
        (
            genus != instance.genus,
            Reverse(2 * shared as isize - label.len() as isize),
            observer.sources.knowledge.rank(class),
        )
    });
    models.dedup_by_key(|model| model.0);
    models.into_iter().take(MODELS).map(|model| model.0).collect()
}
