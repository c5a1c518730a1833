//! From the instances for one class to solved definitions with their odds. Each stage costs more, and sees fewer.

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_reasoner::{Exhausted, Trial};

use super::instances;
use super::problem::{self, AllowedBelow};
use crate::evidence::clues::{Clue, Clues, Observer, Subject};
use crate::evidence::odds::{self, log_odds};
use crate::evidence::patterns::mentions::Mentions;
use crate::evidence::patterns::shape::Instance;
use crate::evidence::patterns::{Patterns, classes_in};
use crate::finding::obstacle::Obstacle;
use crate::finding::suggestion::{Pair, Suggestion};
use crate::limits::INSTANCES;
use crate::search::context::SearchContext;

pub(crate) struct Proposal {
    pub(crate) instance: Instance,
    /// The instance as a term.
    pub(super) term: TermId,
    pub(crate) clues: Clues,
    pub(super) odds: f64,
    /// Until it is solved, no solution.
    pub(super) solved: Result<Suggestion, Obstacle>,
}

pub(super) struct Ranker<'r, 'a> {
    pub(super) context: &'r SearchContext<'a>,
    pub(super) patterns: &'r Patterns,
    pub(super) loose: Option<&'r Mentions>,
    pub(super) is_asked: bool,
    /// What a definition that explains the label may do.
    pub(super) allowed_below: AllowedBelow,
    /// A class none of whose instances could reach these log-odds is given up.
    pub(super) least_odds: f64,
}

impl<'a> Ranker<'_, 'a> {
    pub(super) fn observer<'o>(&'o self, subject: &'o Subject<'a>) -> Observer<'o, 'a> {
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
    pub(super) fn proposals(&self, class: ClassId, terms: &mut Terms) -> Result<Vec<Proposal>, Exhausted> {
        let sources = &self.context.sources;
        let knowledge = &self.context.knowledge;
        let patterns = self.patterns;
        let subject = &instances::subject(sources, patterns, class);
        let observer = self.observer(subject);
        let mut query = knowledge.reasoner.query(knowledge.budget);
        let found = instances::find(&observer, self.loose, self.is_asked).into_iter();
        let mut proposals: Vec<_> = found
            .map(|(instance, clues)| Proposal {
                instance,
                term: TermId::TOP,
                odds: 0.0,
                clues,
                solved: Err(Obstacle::NoSolution),
            })
            .collect();
        let stated = classes_in(knowledge, &knowledge.parent_atoms(class).collect::<Vec<_>>());
        let has_children = !knowledge.told.below_or_beside(class).is_empty();
        let by_place = odds::GAIN_BY_PLACE[usize::from(has_children)];
        let by_axioms =
            |one: &Proposal| odds::GAIN_BY_AXIOMS[usize::from(stated.contains(&one.instance.fillers.0))];
        self.narrow(&mut proposals, |one| by_axioms(one) + by_place, INSTANCES[0]);
        for Proposal { instance, term, clues, .. } in &mut proposals {
            let filled = patterns.shape(instance.shape).filled(terms, instance.fillers);
            observer.by_axioms(&mut query, terms, (*instance, filled), clues)?;
            *term = terms
                .and(instance.genus.map(|genus| knowledge.ontology.term(genus)).into_iter().chain([filled]));
        }
        self.narrow(&mut proposals, |_| by_place, 2 * INSTANCES[1]);
        if !self.is_asked && !proposals.iter().any(|proposal| self.is_sufficient(proposal)) {
            return Ok(Vec::new());
        }
        for Proposal { instance, term, clues, .. } in &mut proposals {
            observer.by_place(&mut query, terms, (*instance, *term), clues)?;
        }
        self.narrow(&mut proposals, |_| 0.0, usize::MAX);
        if !self.is_asked && !proposals.iter().any(|proposal| self.is_sufficient(proposal)) {
            return Ok(Vec::new());
        }
        let mut proposals = distinct(&mut query, terms, proposals)?;
        for proposal in &mut proposals {
            let allowed_below =
                if proposal.clues.is_accounted_for() { self.allowed_below } else { AllowedBelow::NoSibling };
            proposal.solved = problem::solve(self.context, terms, class, proposal.term, allowed_below);
            if let Ok(suggestion) = &proposal.solved {
                // A duplicate's subclasses belong below the class.
                let duplicates: Vec<_> =
                    suggestion.effects.equivalences.iter().flat_map(|&(a, b)| [a, b]).collect();
                let is_moved = |pair: &&Pair| {
                    pair.1 == class
                        && !duplicates.iter().any(|&duplicate| knowledge.is_below(pair.0, duplicate))
                };
                let moved = suggestion.effects.subsumptions.iter().filter(is_moved).count();
                proposal.clues.count(Clue::Moved, moved as f64);
            }
        }
        self.narrow(&mut proposals, |_| f64::INFINITY, usize::MAX);
        Ok(proposals)
    }

    pub(super) fn is_sufficient(&self, proposal: &Proposal) -> bool {
        odds::is_sufficient(&proposal.clues, self.patterns.wordiness(proposal.instance.shape))
    }

    /// Ranks, and drops what could neither be suggested nor rival what is.
    fn narrow(&self, proposals: &mut Vec<Proposal>, still_to_gain: impl Fn(&Proposal) -> f64, most: usize) {
        proposals.iter_mut().for_each(|proposal| {
            proposal.odds =
                log_odds(&proposal.clues, self.is_asked, self.patterns.wordiness(proposal.instance.shape))
        });
        proposals.sort_by(|a, b| b.odds.total_cmp(&a.odds));
        let best = proposals.first().map_or(f64::NEG_INFINITY, |best| best.odds);
        let gap = if self.least_odds.is_finite() { odds::RIVAL_GAP } else { f64::INFINITY };
        let has_hope = proposals.iter().any(|one| one.odds + still_to_gain(one) >= self.least_odds);
        proposals.retain(|one| has_hope && one.odds + still_to_gain(one) >= best.max(self.least_odds) - gap);
        proposals.truncate(most);
    }
}

fn distinct(
    query: &mut Trial<'_>,
    terms: &Terms,
    proposals: Vec<Proposal>,
) -> Result<Vec<Proposal>, Exhausted> {
    let mut kept = Vec::<Proposal>::new();
    for proposal in proposals {
        let mut is_new = kept.len() < INSTANCES[1];
        for better in &kept {
            is_new = is_new
                && !(query.entails(terms, better.term, proposal.term)?
                    && query.entails(terms, proposal.term, better.term)?);
        }
        if is_new {
            kept.push(proposal);
        }
    }
    Ok(kept)
}
