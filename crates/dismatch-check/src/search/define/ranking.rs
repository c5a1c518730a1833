//! From the instances for one class to solved definitions with their odds. Each stage costs more, and sees fewer.

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_reasoner::{Exhausted, Trial};

use super::instances::{self, Leftovers};
use crate::evidence::clues::{ClassToDefine, Clue, Clues, Observer};
use crate::evidence::models::composition;
use crate::evidence::models::definition::{self as odds, DefinitionModel};
use crate::evidence::patterns::families::Composed;
use crate::evidence::patterns::mentions::Mentions;
use crate::evidence::patterns::shape::Instance;
use crate::evidence::patterns::{Patterns, classes_in};
use crate::evidence::thresholds::LEAST_FAMILY;
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::limits::{COMPARED_INSTANCES, SOLVED_INSTANCES};
use crate::solve::context::SearchContext;
use crate::solve::definition::{self, AllowedBelow};

pub(crate) struct RankedInstance {
    pub(crate) instance: Instance,
    /// The instance as a term.
    pub(crate) term: TermId,
    pub(crate) clues: Clues,
    /// If the label is composed of it.
    pub(crate) composed: Option<Composed>,
    pub(crate) odds: f64,
    /// Until it is solved, no solution.
    pub(crate) solved: Result<Suggestion, Obstacle>,
}

pub(crate) struct Ranker<'r, 'a> {
    pub(super) context: &'r SearchContext<'a>,
    pub(super) patterns: &'r Patterns,
    pub(super) model: DefinitionModel,
    /// The classes that words name only loosely, which are tried for a listed class.
    loose: Option<&'r Mentions>,
    /// What a definition that explains the label may do.
    allowed_below: AllowedBelow,
    pub(super) least_score: f64,
    /// A class none of whose instances could reach these log-odds is given up.
    least_odds: f64,
}

impl<'r, 'a> Ranker<'r, 'a> {
    pub(crate) fn new(
        context: &'r SearchContext<'a>,
        model: DefinitionModel,
        allowed_below: AllowedBelow,
        least_score: f64,
    ) -> Self {
        let patterns = context.patterns();
        let loose = match model {
            DefinitionModel::AnyClass | DefinitionModel::RequestedTerm => None,
            DefinitionModel::ListedClass => {
                Some(patterns.loose_mentions(&context.knowledge, context.sources.lexicon))
            }
        };
        Self {
            context,
            patterns,
            model,
            loose,
            allowed_below,
            least_score,
            least_odds: model.least_odds_for(least_score),
        }
    }

    pub(crate) fn observer<'o>(&'o self, subject: &'o ClassToDefine<'a>) -> Observer<'o, 'a> {
        let SearchContext { sources, branches, knowledge, .. } = self.context;
        Observer {
            sources,
            patterns: self.patterns,
            habits: self.patterns.habits(knowledge, branches),
            branches,
            subject,
        }
    }

    /// Best first. No two are equivalent.
    pub(crate) fn ranked(&self, class: ClassId, terms: &mut Terms) -> Result<Vec<RankedInstance>, Exhausted> {
        let sources = &self.context.sources;
        let knowledge = &self.context.knowledge;
        let patterns = self.patterns;
        let subject = &instances::subject(sources, patterns, class);
        let observer = self.observer(subject);
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let leftovers = match self.model {
            DefinitionModel::AnyClass | DefinitionModel::RequestedTerm => Leftovers::Refused,
            DefinitionModel::ListedClass => Leftovers::Allowed,
        };
        let found = instances::find(&observer, self.loose, leftovers).into_iter();
        let mut ranked: Vec<_> = found
            .map(|(instance, clues)| RankedInstance {
                instance,
                term: TermId::TOP,
                composed: subject.composition(instance).cloned(),
                odds: 0.0,
                clues,
                solved: Err(Obstacle::NoSolution),
            })
            .collect();
        self.prefer_precedents(&mut ranked);
        let stated = classes_in(knowledge, &knowledge.parent_atoms(class).collect::<Vec<_>>());
        let has_children = !knowledge.told.below_or_beside(class).is_empty();
        let by_place = if has_children { odds::GAIN_WITH_SUBCLASSES } else { odds::GAIN_WITHOUT_SUBCLASSES };
        let by_axioms = |one: &RankedInstance| {
            if stated.contains(&one.instance.fillers.0) {
                odds::GAIN_WITH_STATED_FILLER
            } else {
                odds::GAIN_WITHOUT_STATED_FILLER
            }
        };
        self.narrow(&mut ranked, |one| by_axioms(one) + by_place, COMPARED_INSTANCES);
        for mut entry in std::mem::take(&mut ranked) {
            let instance = entry.instance;
            let filled = patterns.shape(instance.shape).filled(terms, instance.fillers);
            observer.by_axioms(&mut query, terms, (instance, filled), &mut entry.clues)?;
            entry.term = terms
                .and(instance.genus.map(|genus| knowledge.ontology.term(genus)).into_iter().chain([filled]));
            if !observer.has_borrowed_part(&mut query, terms, (instance, filled), &entry.clues)? {
                ranked.push(entry);
            }
        }
        self.narrow(&mut ranked, |_| by_place, 2 * SOLVED_INSTANCES);
        if !ranked.iter().any(|entry| self.is_sufficient(entry)) {
            return Ok(Vec::new());
        }
        for RankedInstance { instance, term, clues, .. } in &mut ranked {
            observer.by_place(&mut query, terms, (*instance, *term), clues)?;
        }
        self.narrow(&mut ranked, |_| 0.0, usize::MAX);
        if !ranked.iter().any(|entry| self.is_sufficient(entry)) {
            return Ok(Vec::new());
        }
        let mut ranked = distinct(&mut query, terms, ranked)?;
        for entry in &mut ranked {
            let allowed_below = if entry.clues.is_accounted_for() || entry.composed.is_some() {
                self.allowed_below
            } else {
                AllowedBelow::NoSibling
            };
            entry.solved = definition::solve(self.context, terms, class, entry.term, allowed_below);
            if let Ok(suggestion) = &entry.solved {
                // A duplicate's subclasses belong below the class.
                let duplicates: Vec<_> =
                    suggestion.effects.equivalences.iter().flat_map(|&(a, b)| [a, b]).collect();
                let is_moved = |pair: &&Pair| {
                    pair.1 == class
                        && !duplicates.iter().any(|&duplicate| knowledge.is_below(pair.0, duplicate))
                };
                let moved = suggestion.effects.subsumptions.iter().filter(is_moved).count();
                entry.clues.count(Clue::Moved, moved as f64);
            }
        }
        self.narrow(&mut ranked, |_| f64::INFINITY, usize::MAX);
        Ok(ranked)
    }

    /// Where the ontology defines many classes with labels like this one, that outranks what the label is composed of.
    fn prefer_precedents(&self, ranked: &mut Vec<RankedInstance>) {
        let has_precedents =
            |entry: &RankedInstance| entry.clues.counted(Clue::TemplateCases) >= LEAST_FAMILY;
        let Some(filler) = ranked
            .iter()
            .find(|entry| has_precedents(entry) && entry.clues.has(Clue::FillerByLabel))
            .map(|entry| entry.instance.fillers)
        else {
            return;
        };
        for entry in
            ranked.iter_mut().filter(|entry| entry.instance.fillers == filler && !has_precedents(entry))
        {
            entry.composed = None;
        }
        ranked.retain(|entry| {
            entry.composed.is_some() || !self.patterns.shape(entry.instance.shape).models.is_empty()
        });
    }

    /// Whether it may be suggested. For a listed class, nothing need show that an instance says all that the class means.
    pub(super) fn is_sufficient(&self, entry: &RankedInstance) -> bool {
        entry.composed.is_some() || self.is_sufficient_as_copy(entry)
    }

    fn is_sufficient_as_copy(&self, entry: &RankedInstance) -> bool {
        let shape = entry.instance.shape;
        !self.patterns.shape(shape).models.is_empty()
            && !entry.clues.is_narrower()
            && (self.model == DefinitionModel::ListedClass
                || odds::is_sufficient(&entry.clues, self.patterns.wordiness(shape)))
    }

    /// By the definitions that it would copy, or by what its label is composed of, whichever says more.
    fn log_odds(&self, entry: &RankedInstance) -> f64 {
        let as_copy = self.model.log_odds(&entry.clues, self.patterns.wordiness(entry.instance.shape));
        let Some(composed) = &entry.composed else { return as_copy };
        let as_composed = composition::log_odds(composed, &entry.clues);
        if self.is_sufficient_as_copy(entry) { as_copy.max(as_composed) } else { as_composed }
    }

    /// Ranks, and drops what could neither be suggested nor rival what is.
    fn narrow(
        &self,
        ranked: &mut Vec<RankedInstance>,
        still_to_gain: impl Fn(&RankedInstance) -> f64,
        most: usize,
    ) {
        for entry in ranked.iter_mut() {
            entry.odds = self.log_odds(entry);
        }
        ranked.sort_by(|a, b| b.odds.total_cmp(&a.odds));
        let best = ranked.first().map_or(f64::NEG_INFINITY, |best| best.odds);
        let gap = if self.least_odds.is_finite() { odds::RIVAL_GAP } else { f64::INFINITY };
        let has_hope = ranked.iter().any(|one| one.odds + still_to_gain(one) >= self.least_odds);
        ranked.retain(|one| has_hope && one.odds + still_to_gain(one) >= best.max(self.least_odds) - gap);
        ranked.truncate(most);
    }
}

fn distinct(
    query: &mut Trial<'_>,
    terms: &Terms,
    ranked: Vec<RankedInstance>,
) -> Result<Vec<RankedInstance>, Exhausted> {
    let mut kept = Vec::<RankedInstance>::new();
    for entry in ranked {
        let mut is_new = kept.len() < SOLVED_INSTANCES;
        for better in &kept {
            is_new = is_new
                && !(query.entails(terms, better.term, entry.term)?
                    && query.entails(terms, entry.term, better.term)?);
        }
        if is_new {
            kept.push(entry);
        }
    }
    Ok(kept)
}
