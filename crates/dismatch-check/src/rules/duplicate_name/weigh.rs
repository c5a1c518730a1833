//! How much a shared name matters.

use std::cmp::Reverse;

use super::excuses::{Habit, excuse};
use super::sharing::{Hold, Sharing};
use crate::evidence::features;
use crate::evidence::models::suggestion;
use crate::evidence::reasons;
use crate::evidence::thresholds::SHARED_LABEL;
use crate::finding::DraftFinding;
use crate::finding::report::Evidence;
use crate::limits::WEIGHED_NAMESAKES;
use crate::rules::context::RuleContext;
use crate::solve::context::SearchContext;

/// Scores a finding by its likest pair, and makes it minor if each pair with one of the user's classes has an excuse.
pub(super) fn weighed(
    context: &RuleContext<'_>,
    searching: &SearchContext<'_>,
    habit: &Habit,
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
        let is_firm = marks.iter().all(|mark| mark.1 >= Hold::Label);
        let score = (!is_firm).then(|| suggestion::score(&features::of_namesakes(sources, a, b)));
        let value = score.as_ref().map_or(SHARED_LABEL, |score| score.value().min(SHARED_LABEL));
        (excuse(context, searching, habit, marks, value), value, score)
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
