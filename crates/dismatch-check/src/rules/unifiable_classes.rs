//! `unifiable-classes`

use super::about::About;
use super::context::{RuleContext, cited};
use crate::evidence::reasons;
use crate::evidence::sources::Sources;
use crate::finding::id::Identity;
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::search::score::Scored;

pub(super) const ABOUT: About = About {
    summary: "Two classes that are not yet equivalent become so if undefined classes get the suggested definitions.",
    details: "\
One idea was probably modelled twice, and no reasoner can see it while a definition is missing. Every
suggestion is confirmed by the reasoner. Whether it is what the authors meant is for a curator to say, and
the score ranks how likely that is. Other pairs with the same cause are listed with the suggestion.

    A EquivalentTo Patient and finding some 'head injury'
    B EquivalentTo Patient and finding some (injury and site some head)

Suggested: `'head injury' EquivalentTo injury and site some head`.",
    advice: "If the suggestion says what was meant, adopt it and merge the two classes. If they are meant to differ, sharpen a definition or a name until it shows how.",
    find: None,
};

/// The identity of the finding for pairs with one cause. The first stands for them all.
pub(crate) fn identity(context: &RuleContext<'_>, pairs: &[&Scored]) -> Identity {
    let ontology = context.knowledge.ontology;
    let first = pairs[0];
    let classes = |scored: &Scored| [scored.pair.0, scored.pair.1];
    let mut identity = context.identity(Rule::UnifiableClasses, &classes(first), "");
    identity.aliases =
        pairs[1..].iter().map(|other| context.id(Rule::UnifiableClasses, &classes(other), "")).collect();
    identity.aliases.push(context.id(Rule::DuplicateName, &classes(first), ""));
    let definitions =
        match first.joined_names().map(|(variable, other)| context.knowledge.ordered(variable, other)) {
            Some((a, b)) => vec![(a, ontology.term(b))],
            None => first.best().definitions.clone(),
        };
    for (variable, term) in definitions {
        let expression = ontology.functional(&first.suggestions.terms, term);
        identity.cause.push(format!("EquivalentClasses(<{}> {expression})", ontology.class(variable).iri));
    }
    identity
}

pub(crate) fn finding(
    context: &RuleContext<'_>,
    sources: &Sources<'_>,
    mut pairs: Vec<Scored>,
) -> DraftFinding {
    let identity = identity(context, &pairs.iter().collect::<Vec<_>>());
    let Scored { pair: (a, b), suggestions, score, reasons, mut clues } = pairs.swap_remove(0);
    let definitions =
        [a, b].into_iter().filter_map(|class| context.knowledge.told.definitions(class).first());
    clues.extend(reasons::worded(sources, &suggestions.terms, &reasons));
    DraftFinding {
        identity,
        score,
        reasons: clues,
        suggestions: Some(suggestions),
        explanation: cited(definitions.map(|definition| definition.1)),
        ..context.finding(Rule::UnifiableClasses, &[a, b], "", Claim::Unifiable)
    }
}
