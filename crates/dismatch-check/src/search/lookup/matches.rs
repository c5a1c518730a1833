//! The classes that a requested term may mean, with their scores and evidence before the reasoner is asked.

use dismatch_el::ClassId;

use super::lookalikes::Lookalike;
use super::namesakes::{Namesake, Sameness};
use crate::evidence::feature::Feature;
use crate::evidence::models::lookup::{
    self as model, REPLACEMENT, SAME_DEFINITION, SAME_LABEL, SAME_SYNONYM, TOLD_APART,
};
use crate::evidence::reasons;
use crate::evidence::resemblance::Resemblance;
use crate::evidence::sources::Sources;
use crate::evidence::thresholds::{MOSTLY_FOUND, ONE_PATTERN};
use crate::finding::report::Evidence;
use crate::limits::MATCHES;

pub(super) struct Match {
    pub(super) request: ClassId,
    pub(super) class: ClassId,
    pub(super) score: f64,
    pub(super) evidence: Vec<Evidence>,
}

/// The best few, best first.
pub(super) fn best(
    sources: &Sources<'_>,
    request: ClassId,
    lookalikes: Vec<Lookalike>,
    namesakes: &[Namesake<'_>],
) -> Vec<Match> {
    let knowledge = &sources.knowledge;
    let scores = model::scores(&Vec::from_iter(lookalikes.iter().map(|one| &one.resemblances)));
    let mut scored: Vec<_> = scores.into_iter().zip(lookalikes).collect();
    for (score, _) in scored.iter_mut().filter(|(_, one)| model::are_told_apart(&one.features)) {
        *score = score.min(TOLD_APART);
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let by_words = scored.into_iter().take(MATCHES).map(|(score, lookalike)| Match {
        request,
        class: lookalike.class,
        score,
        evidence: evidence(sources, &lookalike),
    });
    let mut matches: Vec<_> = by_words.collect();
    let mut certain = Vec::new();
    for namesake in namesakes.iter().filter(|namesake| !knowledge.ontology.is_requested(namesake.class)) {
        certain.extend(by_name(sources, request, namesake));
    }
    certain.extend(by_definition(sources, request));
    for new in certain {
        match matches.iter_mut().find(|known| known.class == new.class) {
            // What the words say for or against it no longer matters.
            Some(known) if new.score > TOLD_APART && known.score < REPLACEMENT => *known = new,
            Some(known) => {
                known.score = if new.score > TOLD_APART { known.score.max(new.score) } else { new.score };
                known.evidence.extend(new.evidence);
            }
            None => matches.push(new),
        }
    }
    matches.sort_by(|a, b| {
        b.score.total_cmp(&a.score).then(knowledge.rank(a.class).cmp(&knowledge.rank(b.class)))
    });
    matches.truncate(MATCHES);
    matches
}

fn by_name(sources: &Sources<'_>, request: ClassId, namesake: &Namesake<'_>) -> Option<Match> {
    let knowledge = &sources.knowledge;
    let entity = knowledge.ontology.class(namesake.class);
    let kind = if namesake.is_label { "label" } else { "exact synonym" };
    let (class, mut score, text) = if entity.deprecated {
        let text = format!(
            "it replaces the obsolete {}, which has the {kind} \"{}\"",
            entity.short_name(),
            namesake.name
        );
        (knowledge.successor(namesake.class)?, REPLACEMENT, text)
    } else {
        let score = if namesake.sameness == Sameness::Label { SAME_LABEL } else { SAME_SYNONYM };
        (namesake.class, score, format!("it has the {kind} \"{}\"", namesake.name))
    };
    let mut evidence = vec![Evidence { supports: true, text }];
    if namesake.sameness == Sameness::OtherCase {
        score = TOLD_APART;
        evidence.push(Evidence { supports: false, text: "letter case tells the two symbols apart".into() });
    }
    Some(Match { request, class, score, evidence })
}

fn by_definition(sources: &Sources<'_>, request: ClassId) -> Vec<Match> {
    let knowledge = &sources.knowledge;
    let above = if knowledge.is_live(request) { knowledge.all_ancestors(request) } else { Vec::new() };
    let equivalent = above.into_iter().filter(|&class| {
        knowledge.is_below(class, request)
            && knowledge.is_live(class)
            && !knowledge.ontology.is_requested(class)
    });
    let each = equivalent.map(|class| {
        let text = "the reasoner shows that it is equivalent to the definition".into();
        Match { request, class, score: SAME_DEFINITION, evidence: vec![Evidence { supports: true, text }] }
    });
    each.collect()
}

fn evidence(sources: &Sources<'_>, Lookalike { features, resemblances, .. }: &Lookalike) -> Vec<Evidence> {
    let each = features.iter().filter_map(|&feature| {
        let supports = match feature {
            Feature::NamesAgree { share, .. } if share > 0.0 => true,
            Feature::TextsAgree(share) => share >= ONE_PATTERN,
            Feature::Reworded(_) | Feature::Lent(_) | Feature::SharedParent => true,
            Feature::NamesContrast(_)
            | Feature::OtherTags
            | Feature::SeparateEntries(_)
            | Feature::Convention(_)
            | Feature::OneBelowOther { .. }
            | Feature::Related => false,
            _ => return None,
        };
        Some((feature, supports))
    });
    let mut reasons: Vec<_> = each.collect();
    // That the names mean the same says more than how they are spelt.
    reasons.sort_by_key(|&(feature, supports)| {
        (
            !supports,
            matches!(feature, Feature::NamesAgree { .. }) == features.iter().any(Feature::is_rewording),
        )
    });
    let mut evidence = reasons::worded(sources, sources.knowledge.terms, &reasons);
    let places = [
        (Resemblance::InNames, "names"),
        (Resemblance::InText, "text"),
        (Resemblance::InContext, "names, text and parents"),
    ];
    let text = match places.into_iter().find(|&(input, _)| resemblances.get(input) >= MOSTLY_FOUND) {
        Some((_, place)) if resemblances.get(Resemblance::NamesAgree) < MOSTLY_FOUND => {
            Some(format!("most words of the term are in its {place}, or words like them"))
        }
        _ if evidence.iter().any(|reason| reason.supports) => None,
        _ if resemblances.get(Resemblance::InContext) > 0.0 => {
            Some("it has some words like those of the term".into())
        }
        _ => Some("it is above or near classes with words of the term".into()),
    };
    if let Some(text) = text {
        evidence
            .insert(evidence.partition_point(|reason| reason.supports), Evidence { supports: true, text });
    }
    evidence
}
