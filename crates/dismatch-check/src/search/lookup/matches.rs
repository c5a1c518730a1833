//! The classes that a requested term may mean, with their scores and evidence before the reasoner is asked.

use dismatch_el::ClassId;
use dismatch_owl::NameKind;
use dismatch_words::Contrast;

use super::lookalikes::Lookalike;
use super::namesakes::{Namesake, Sameness};
use crate::evidence::feature::{Feature, Naming};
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
            Some(known) if known.score >= REPLACEMENT => {
                known.score = known.score.max(new.score);
                known.evidence.extend(new.evidence);
            }
            // What mere words say for or against it no longer matters.
            Some(known) => *known = new,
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
    let kind = namesake.kind;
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

fn evidence(sources: &Sources<'_>, Lookalike { class, features, resemblances }: &Lookalike) -> Vec<Evidence> {
    let supporting = |text| Evidence { supports: true, text };
    let worded = |is_wanted: fn(&Feature) -> bool, supports| {
        let reasons = features.iter().copied().filter(is_wanted).map(|feature| (feature, supports));
        reasons::worded(sources, sources.knowledge.terms, &Vec::from_iter(reasons))
    };
    let mut evidence = worded(Feature::is_rewording, true);
    evidence
        .extend(features.iter().find_map(|&feature| by_spelling(sources, *class, feature)).map(supporting));
    let places = [
        (Resemblance::InNames, "names"),
        (Resemblance::InText, "text"),
        (Resemblance::InContext, "names, text and parents"),
    ];
    if let Some((_, place)) = places.into_iter().find(|&(input, _)| resemblances.get(input) >= MOSTLY_FOUND)
        && resemblances.get(Resemblance::NamesAgree) < MOSTLY_FOUND
    {
        evidence.push(supporting(format!("most words of the term, or words like them, are in its {place}")));
    }
    evidence.extend(worded(
        |feature| matches!(feature, Feature::TextsAgree(ONE_PATTERN..) | Feature::SharedParent),
        true,
    ));
    if evidence.is_empty() {
        evidence.push(supporting("it, or a class below it, has words like those of the term".into()));
    }
    evidence.extend(worded(is_against, false));
    evidence
}

fn is_against(feature: &Feature) -> bool {
    match *feature {
        Feature::TextsAgree(share) => share < ONE_PATTERN,
        // In another person's wording, words that are nearly alike are often forms of one word.
        Feature::NamesContrast(contrast) => !matches!(contrast, Contrast::Near(..)),
        _ => matches!(
            feature,
            Feature::OtherTags
                | Feature::SeparateEntries(_)
                | Feature::OneBelowOther { .. }
                | Feature::Related
        ),
    }
}

fn by_spelling(sources: &Sources<'_>, class: ClassId, feature: Feature) -> Option<String> {
    let Feature::NamesAgree { names, share } = feature else { return None };
    let [(_, own), (_, asked)] = if names[0].0 == class { names } else { [names[1], names[0]] };
    let entity = sources.knowledge.ontology.class(class);
    let name = match own {
        Naming::Written(at) if *entity.names[at].text != *entity.label() => {
            let kind =
                if entity.names[at].kind <= NameKind::ExactSynonym { "synonym" } else { "inexact synonym" };
            format!("its {kind} \"{}\"", entity.names[at].text)
        }
        Naming::Written(_) | Naming::ShortName => "its label".to_owned(),
        Naming::Implied => "the wording of its logical definition".to_owned(),
    };
    let other = match asked {
        Naming::Written(0) | Naming::ShortName => "the term",
        Naming::Written(_) => "a synonym of the term",
        Naming::Implied => "the words of the given definition",
    };
    if share > 0.0 { Some(format!("{name} agrees with {other} to {:.0}%", 100.0 * share)) } else { None }
}
