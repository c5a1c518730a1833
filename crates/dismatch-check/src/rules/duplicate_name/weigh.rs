//! How much a shared name matters.

use std::cmp::Reverse;

use dismatch_words::{comparable, is_abbreviation};

use super::sharing::{Hold, Sharing};
use crate::evidence::features::{self, kinds};
use crate::evidence::models::suggestion;
use crate::evidence::reasons;
use crate::evidence::thresholds::{LEAST_BY_SYNONYMS, SHARED_LABEL};
use crate::finding::report::Evidence;
use crate::finding::{DraftFinding, Mark};
use crate::limits::WEIGHED_NAMESAKES;
use crate::options::CheckOptions;
use crate::rules::context::RuleContext;
use crate::solve::context::SearchContext;

/// Scores a finding by its likest pair, and makes it minor if each pair with one of the user's classes has an excuse.
pub(super) fn weighed(
    context: &RuleContext<'_>,
    searching: &SearchContext<'_>,
    mut finding: DraftFinding,
    shared: &[Sharing],
) -> DraftFinding {
    let knowledge = &context.knowledge;
    let sources = &searching.sources;
    let classes = &finding.classes;
    let firmness = |at: usize| shared.iter().map(|sharing| sharing[at].1).max();
    let mut members: Vec<_> = (0..classes.len()).collect();
    members.sort_by_key(|&at| Reverse((context.own.has(classes[at]), firmness(at))));
    members.truncate(WEIGHED_NAMESAKES);
    let pairs = (0..members.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    let pairs = pairs.map(|pair| pair.map(|at| members[at])).filter(|pair| context.own.has(classes[pair[0]]));
    let judged = pairs.map(|[a, b]| {
        let strength = |sharing: &&Sharing| (sharing[a].1.min(sharing[b].1), sharing[a].1.max(sharing[b].1));
        let marks = shared
            .iter()
            .max_by_key(strength)
            .map_or([shared[0][a], shared[0][b]], |sharing| [sharing[a], sharing[b]]);
        let a = classes[a];
        let b = classes[b];
        let guess = [(a, vec![knowledge.ontology.term(b)])];
        let is_firm = marks.iter().all(|mark| mark.1 >= Hold::Label);
        let score = (!is_firm)
            .then(|| suggestion::score(&features::observe(sources, knowledge.terms, (a, b), &guess)));
        let value = score.as_ref().map_or(SHARED_LABEL, |score| score.value().min(SHARED_LABEL));
        (excuse(context, searching, marks, value), value, score)
    });
    let best = judged.min_by(|a, b| a.0.is_some().cmp(&b.0.is_some()).then(b.1.total_cmp(&a.1)));
    if let Some((excuse, value, score)) = best {
        let against = score.into_iter().flat_map(|score| score.reasons).filter(|reason| !reason.1);
        finding.reasons = match excuse {
            Some(text) => vec![Evidence { supports: false, text: text.into() }],
            None => reasons::worded(sources, knowledge.terms, &against.collect::<Vec<_>>()),
        };
        finding.score = value;
        finding.is_minor = excuse.is_some();
    }
    finding
}

/// Why two classes may have one mark on purpose. `score` is how alike they are.
fn excuse(
    context: &RuleContext<'_>,
    searching: &SearchContext<'_>,
    marks: [(Mark, Hold); 2],
    score: f64,
) -> Option<&'static str> {
    let sources = &searching.sources;
    let knowledge = &context.knowledge;
    let pair @ [a, b] = marks.map(|mark| mark.0.class(knowledge.ontology));
    let texts = marks.map(|mark| mark.0.written(knowledge.ontology).0);
    let are_own = context.own.has(a) && context.own.has(b);
    let is_variant = comparable(texts[0]) != comparable(texts[1]);
    let is_symbol = marks.iter().all(|mark| matches!(mark.0, Mark::Name(_, None)))
        || texts.into_iter().any(is_abbreviation);
    let is_plural = texts[0].ends_with('s') != texts[1].ends_with('s');
    Some(match marks[0].1.min(marks[1].1) {
        Hold::Identifier => return None,
        Hold::Abbreviation if score < CheckOptions::DEFAULT_MIN_SCORE => "the name is an abbreviation",
        _ if is_symbol && !is_variant && texts[0] != texts[1] => "letter case tells the two symbols apart",
        // As ChEBI has benzene among the benzenes.
        hold if is_variant
            && (hold < Hold::Label || is_plural)
            && (knowledge.is_below(a, b) || knowledge.is_below(b, a)) =>
        {
            "the names are not written alike, and one class is below the other"
        }
        Hold::Label if are_own && !is_variant => return None,
        _ if kinds::one_refers_to_other(sources, searching.branches, pair) => {
            "one is described in terms of the other"
        }
        Hold::Label if are_own => return None,
        _ if kinds::label_names_kind(sources, pair) => "one label says that it is another kind of thing",
        // An import's hierarchy may simply not be joined to the user's.
        _ if are_own && searching.branches.are_unrelated(a, b) => "they are in unrelated branches",
        _ if kinds::are_disjoint(sources, pair) => "they are disjoint",
        Hold::Synonym if marks[0].1 == marks[1].1 && score < LEAST_BY_SYNONYMS => {
            "the name is the label of neither, and little else agrees"
        }
        _ => return None,
    })
}
