//! From the proposals for a requested term to its answer.

use dismatch_el::{ClassId, TermId, Terms};
use dismatch_owl::{Requested, Style};
use dismatch_words::LONGEST_NAME;

use super::describe::{self, named};
use crate::evidence::sources::Sources;
use crate::finding::answers::{Existence, Repeat, Term, TermDefinition, TermMatch};
use crate::finding::proposal::{Proposal, Subject};
use crate::finding::report::{Evidence, Solution};
use crate::finding::suggestion::Effects;
use crate::knowledge::ClassSet;
use crate::knowledge::placement::Placements;
use crate::limits::{LISTED_EFFECTS, MATCHES};
use crate::search::lookup::namesakes::{Namesake, Sameness};
use crate::search::lookup::repeats::InCommon;

/// All that was found for one term.
#[derive(Default)]
pub(crate) struct Found<'f> {
    pub(crate) pairs: Vec<&'f Proposal>,
    pub(crate) likely: Option<&'f Proposal>,
    pub(crate) namesakes: &'f [Namesake<'f>],
    pub(crate) repeats: Option<Repeat>,
}

pub(crate) struct Answering<'r, 'a> {
    pub(crate) sources: &'r Sources<'a>,
    pub(crate) own: &'r ClassSet,
    pub(crate) placements: Placements<'r, 'a>,
}

pub(crate) fn repeat(index: usize, label: &str, in_common: InCommon) -> Repeat {
    let reason = match in_common {
        InCommon::Name => "they have the same name",
        InCommon::Definition => "their definitions are equivalent",
        InCommon::Meaning => "their labels say the same in other words",
        InCommon::LikelyDefinition => "they would likely have the same definition",
    };
    Repeat { index, label: label.to_owned(), reason: reason.to_owned() }
}

impl Answering<'_, '_> {
    pub(crate) fn term(&self, request: &Requested, found: Found<'_>) -> Term {
        let knowledge = &self.sources.knowledge;
        let ontology = knowledge.ontology;
        let matches = self.matches(request.class, &found);
        let is_gone = |namesake: &&Namesake<'_>| {
            namesake.sameness > Sameness::OtherCase
                && ontology.class(namesake.class).deprecated
                && knowledge.successor(namesake.class).is_none()
        };
        let obsolete = found.namesakes.iter().filter(is_gone).take(MATCHES);
        let obsolete: Vec<_> =
            obsolete.map(|namesake| super::class(knowledge, self.own, namesake.class)).collect();
        let verdict = match Existence::of_score(matches.first().map_or(0.0, |best| best.score)) {
            _ if found.repeats.is_some() => Existence::Exists,
            Existence::New if !obsolete.is_empty() => Existence::Similar,
            by_score => by_score,
        };
        let placement = self
            .placements
            .of(request.class, found.likely.map_or(&Effects::default(), |likely| &likely.best().effects));
        Term {
            label: ontology.class(request.class).label().to_owned(),
            row: request.row,
            verdict,
            matches,
            obsolete,
            definition: self.definition(request, found.likely),
            repeats: found.repeats,
            parents: placement.parents.iter().map(|&class| named(ontology, class)).collect(),
            subclass_count: placement.subclasses.len(),
            subclasses: placement
                .subclasses
                .iter()
                .take(LISTED_EFFECTS)
                .map(|&class| named(ontology, class))
                .collect(),
            problems: self.problems(request),
        }
    }

    fn matches(&self, request: ClassId, found: &Found<'_>) -> Vec<TermMatch> {
        let knowledge = &self.sources.knowledge;
        let mut all = Vec::new();
        for proposal in &found.pairs {
            let Subject::Pair((_, class)) = proposal.subject else { continue };
            all.push((class, proposal.score, proposal.evidence.clone(), self.suggestion(proposal)));
        }
        if let Some(likely) = found.likely {
            let definition = knowledge.ontology.manchester(
                &likely.suggestions.terms,
                likely.best().definitions[0].1,
                Style::Labels,
            );
            for class in likely.best().effects.equivalents_of(request) {
                let reason = Evidence {
                    supports: true,
                    text: format!("it is equivalent to the term's likely definition, {definition}"),
                };
                match all.iter_mut().find(|known| known.0 == class) {
                    Some((_, score, evidence, _)) if *score < likely.score => {
                        (*score, *evidence) = (likely.score, vec![reason])
                    }
                    Some((_, _, evidence, _)) => evidence.push(reason),
                    None => all.push((class, likely.score, vec![reason], None)),
                }
            }
        }
        all.retain(|known| !knowledge.ontology.is_requested(known.0));
        all.sort_by(|a, b| b.1.total_cmp(&a.1).then(knowledge.rank(a.0).cmp(&knowledge.rank(b.0))));
        let each = all.into_iter().take(MATCHES).map(|(class, score, evidence, suggestion)| {
            let mut parents: Vec<_> =
                knowledge.stated_above(class).filter_map(|atom| knowledge.terms.as_class(atom)).collect();
            parents.retain(|&parent| !knowledge.ontology.is_requested(parent));
            TermMatch {
                class: super::class(knowledge, self.own, class),
                score: (score * 1000.0).floor() / 1000.0,
                evidence,
                parents: knowledge
                    .most_specific(&parents)
                    .into_iter()
                    .map(|parent| named(knowledge.ontology, parent))
                    .collect(),
                location: describe::location(knowledge.ontology, knowledge.ontology.class(class).origin),
                suggestion,
            }
        });
        each.collect()
    }

    /// Its effects are those among the existing classes.
    fn suggestion(&self, proposal: &Proposal) -> Option<Solution> {
        let ontology = self.sources.knowledge.ontology;
        let mut suggestion = proposal.best().clone();
        let is_existing =
            |&(a, b): &(ClassId, ClassId)| !ontology.is_requested(a) && !ontology.is_requested(b);
        suggestion.effects.subsumptions.retain(is_existing);
        suggestion.effects.equivalences.retain(is_existing);
        suggestion.definitions.first()?;
        Some(describe::solution(ontology, &proposal.suggestions.terms, &suggestion))
    }

    fn definition(&self, request: &Requested, likely: Option<&Proposal>) -> Option<TermDefinition> {
        let knowledge = &self.sources.knowledge;
        let written = |terms: &Terms, term: TermId| {
            let [manchester, expression] =
                [Style::Labels, Style::Iris].map(|style| knowledge.ontology.manchester(terms, term, style));
            TermDefinition { manchester, expression, score: None, evidence: Vec::new() }
        };
        match likely {
            Some(likely) => Some(TermDefinition {
                score: Some(likely.score),
                evidence: likely.evidence.clone(),
                ..written(&likely.suggestions.terms, likely.best().definitions[0].1)
            }),
            None => Some(written(knowledge.terms, request.definition?)),
        }
    }

    fn problems(&self, request: &Requested) -> Vec<String> {
        let knowledge = &self.sources.knowledge;
        let mut problems: Vec<_> = request.problems.iter().map(ToString::to_string).collect();
        if self.sources.lexicon.label(request.class).is_empty() {
            let cause = format!("the label has no word, or is longer than {LONGEST_NAME} bytes");
            problems.push(format!("{cause}, so its words were not compared"));
        }
        if knowledge.inconsistency().is_some() {
            return problems;
        }
        if knowledge.is_unsatisfiable(request.class) {
            problems.push("the class would be unsatisfiable: nothing can meet all that is said of it".into());
        }
        for parent in request.parents.iter().filter_map(|&parent| knowledge.terms.as_class(parent)) {
            let name = describe::quoted(knowledge.ontology, parent);
            if knowledge.ontology.class(parent).deprecated {
                problems.push(format!("the parent {name} is obsolete"));
            } else if !knowledge.is_below(request.class, parent) {
                problems.push(format!("the definition does not imply the parent {name}"));
            }
        }
        problems
    }
}
