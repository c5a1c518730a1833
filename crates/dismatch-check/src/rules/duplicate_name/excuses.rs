//! Why two classes may have one name on purpose.

use dismatch_el::ClassId;
use dismatch_words::{comparable, differ_in_case_of_a_symbol, is_abbreviation};

use super::sharing::{Hold, Sharing};
use crate::evidence::features::kinds;
use crate::evidence::thresholds::{LEAST_BY_SYNONYMS, REPEATED_ON_PURPOSE};
use crate::finding::Mark;
use crate::limits::NAMESAKES_ASKED_ABOUT;
use crate::options::CheckOptions;
use crate::rules::context::RuleContext;
use crate::solve::context::SearchContext;

/// Whether the ontology gives one label to things of disjoint kinds again and again, as to an operation and its result.
#[derive(PartialEq, Eq)]
pub(super) enum Habit {
    RepeatsLabels,
    KeepsLabelsUnique,
}

impl Habit {
    /// Each group comes with its firmest mark.
    pub(super) fn new<'g>(
        context: &RuleContext<'_>,
        searching: &SearchContext<'_>,
        groups: impl Iterator<Item = (&'g [ClassId], &'g Sharing)>,
    ) -> Self {
        let own_pairs = groups.filter_map(|(classes, sharing)| {
            let pair = <[ClassId; 2]>::try_from(classes).ok()?;
            let is_own_label = pair.iter().all(|&class| context.own.has(class))
                && sharing.iter().all(|mark| mark.1 == Hold::Label);
            is_own_label.then_some(pair)
        });
        let mut asked: Vec<_> = own_pairs.collect();
        asked.sort_unstable_by_key(|pair| pair.map(|class| context.knowledge.rank(class)));
        asked.truncate(NAMESAKES_ASKED_ABOUT);
        let disjoint = asked.into_iter().filter(|&pair| kinds::are_disjoint(&searching.sources, pair));
        if disjoint.take(REPEATED_ON_PURPOSE).count() == REPEATED_ON_PURPOSE {
            Self::RepeatsLabels
        } else {
            Self::KeepsLabelsUnique
        }
    }
}

/// Whether the curators have put one of their classes below another project's, or made the two equivalent.
fn is_aligned(context: &RuleContext<'_>, own: ClassId, other: ClassId) -> bool {
    let ontology = context.knowledge.ontology;
    let namespace = |class| {
        let entity = ontology.class(class);
        entity.iri.strip_suffix(entity.short_name())
    };
    let is_only_mentioned = ontology.class(other).names.is_empty() && namespace(other) != namespace(own);
    context.own.has(own)
        && (!context.own.has(other) || is_only_mentioned)
        && context.knowledge.is_below(own, other)
}

/// `score` is how alike the two classes are.
pub(super) fn excuse(
    context: &RuleContext<'_>,
    searching: &SearchContext<'_>,
    habit: &Habit,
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
    let [longer, shorter] = if texts[0].len() > texts[1].len() { [a, b] } else { [b, a] };
    let has_other_parents =
        || knowledge.parent_atoms(a).all(|atom| knowledge.parent_atoms(b).all(|other| other != atom));
    Some(match marks[0].1.min(marks[1].1) {
        Hold::Label if is_aligned(context, a, b) || is_aligned(context, b, a) => {
            "your class is already placed below the other project's, or declared equal to it"
        }
        Hold::Identifier => return None,
        _ if sources.lexicon.tags.differ(knowledge.ontology.class(a), knowledge.ontology.class(b)) => {
            "the tags that end their labels name different kinds"
        }
        Hold::Abbreviation if score < CheckOptions::DEFAULT_MIN_SCORE => "the name is an abbreviation",
        _ if is_symbol && !is_variant && texts[0] != texts[1] => "letter case tells the two symbols apart",
        // As with a gene and its protein.
        _ if differ_in_case_of_a_symbol(texts[0], texts[1]) && has_other_parents() => {
            "letter case tells a symbol in the names apart, and the classes have different parents"
        }
        _ if is_plural && kinds::consists_of(sources, longer, shorter) => {
            "one is described in terms of the other"
        }
        // As ChEBI has benzene among the benzenes.
        hold if is_variant
            && (hold < Hold::Label || is_plural)
            && (knowledge.is_below(a, b) || knowledge.is_below(b, a)) =>
        {
            "the names are not written alike, and one class is below the other"
        }
        Hold::Label if *habit == Habit::RepeatsLabels && kinds::are_disjoint(sources, pair) => {
            "they are disjoint, and this ontology often gives one label to things of different kinds"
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
