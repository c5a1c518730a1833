//! `definable-class`

use super::about::About;
use super::context::{RuleContext, cited};
use crate::finding::rule::Rule;
use crate::finding::{Claim, DraftFinding};
use crate::search::define::likely::Likely;

pub(super) const ABOUT: About = About {
    summary: "An undefined class can be defined the way that the ontology defines others like it.",
    details: "\
Without a definition a reasoner cannot classify a class, nor see that it is a duplicate. The patterns are
learnt from the ontology's own definitions. The reasoner confirms every suggestion, and the first ones of a
report all together. `dismatch define` runs this rule; `check` does so only if it is given a severity.

    'hand bone' EquivalentTo bone and 'part of' some hand
    'foot bone' SubClassOf bone

Suggested: `'foot bone' EquivalentTo bone and 'part of' some foot`.",
    advice: "Adopt the definition if everything that meets it belongs to the class, and the other way round.",
    find: None,
};

pub(crate) fn finding(
    context: &RuleContext<'_>,
    Likely { class, suggestions, score, reasons, models, .. }: Likely,
) -> DraftFinding {
    let knowledge = &context.knowledge;
    let best = suggestions.ranked[0].definitions[0].1;
    // A verdict on one definition says nothing about another.
    let detail = knowledge.ontology.functional(&suggestions.terms, best);
    let definitions = models.into_iter().filter_map(|model| knowledge.told.definitions(model).first());
    DraftFinding {
        score,
        reasons,
        // The classes were chosen by scope, or by the user.
        is_own: true,
        place: knowledge.ontology.class(class).origin,
        suggestions: Some(suggestions),
        explanation: cited(definitions.map(|definition| definition.1)),
        ..context.finding(Rule::DefinableClass, &[class], &detail, Claim::Definable)
    }
}
