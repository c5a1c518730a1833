//! The clues to a definition, in words.

use dismatch_el::ClassId;
use dismatch_owl::Ontology;

use super::clues::{Clue, Clues, Observer};
use super::patterns::shape::Instance;
use super::patterns::wording::Places;
use crate::finding::report::Evidence;
use crate::limits::NAMED_RELATIVES;

pub(crate) fn worded(observer: &Observer<'_, '_>, instance: Instance, clues: &Clues) -> Vec<Evidence> {
    let ontology = observer.sources.knowledge.ontology;
    let label = observer.subject.label;
    let [name, filler] = [observer.subject.class, instance.fillers.0]
        .map(|class| format!("'{}'", ontology.class(class).label()));
    let counted = |clue, one: &str, many: &str| match clues.counted(clue) {
        0 => None,
        1 => Some(format!("1 {one}")),
        count => Some(format!("{count} {many}")),
    };
    let when = |clue, text: String| clues.has(clue).then_some(text);
    let cases =
        [Clue::TemplateCases, Clue::ModifierCases].into_iter().max_by_key(|&clue| clues.counted(clue));
    let wording = label.wording(instance.fillers.0, Places::default());
    let genus =
        instance.genus.map_or_else(Places::default, |genus| label.wording(genus, wording.places).places);
    let leftovers: Vec<_> = label
        .leftovers(wording.places.with(genus))
        .map(|word| observer.sources.vocabulary.text(word))
        .collect();
    let composed = observer.subject.composition(instance);
    let in_favour = [
        cases
            .and_then(|clue| counted(clue, "class that is defined so", "classes that are defined so"))
            .map(|classes| format!("the label {name} is built like that of {classes}"))
            .or(when(Clue::Explained, format!("the label {name} says no more than the definition"))),
        composed.and_then(|composed| family(ontology, &composed.relatives)),
        when(Clue::SynonymExplained, format!("a synonym of {name} spells the definition out"))
            .or(when(Clue::FillerInSynonym, format!("a synonym of {name} names {filler}"))),
        when(Clue::TextExplained, format!("the text of {name} spells the definition out"))
            .or(when(Clue::FillerInText, format!("the text of {name} names {filler}"))),
        when(Clue::Asserted, format!("each part is asserted of {name} already"))
            .or(when(Clue::Entailed, format!("each part follows for {name} already"))),
        when(Clue::SomeParentImplied, format!("it explains asserted superclasses of {name}")),
        when(Clue::ChildrenAgree, format!("subclasses of {name} meet it already")),
    ];
    let left = clues.superclasses_left();
    let against = [
        when(Clue::Leftovers, format!("it does not account for \"{}\" in the label {name}", leftovers.join(" ")))
            .filter(|_| clues.get(Clue::Leftovers) > 0.2),
        wording.lacks.map(|word| format!("the label {name} lacks the \"{}\" of {filler}", observer.sources.vocabulary.text(word))),
        (left > 0).then(|| format!("asserted superclasses of {name} that it does not imply, and that would hold for whatever meets it: {left}")),
        counted(Clue::Moved, "other class", "other classes")
            .filter(|_| !ontology.is_requested(observer.subject.class))
            .map(|classes| format!("{classes} would move below {name}")),
    ];
    let all = in_favour.into_iter().flatten().map(|text| Evidence { supports: true, text });
    all.chain(against.into_iter().flatten().map(|text| Evidence { supports: false, text })).collect()
}

fn family(ontology: &Ontology, relatives: &[ClassId]) -> Option<String> {
    let named =
        relatives.iter().take(NAMED_RELATIVES).map(|&class| format!("'{}'", ontology.class(class).label()));
    let named = named.reduce(|listed, next| format!("{listed} and {next}"))?;
    Some(match relatives.len() {
        1 => format!("the undefined {named} is built alike"),
        count if count <= NAMED_RELATIVES => format!("the undefined {named} are built alike"),
        count => format!("{count} other undefined classes are built alike, such as {named}"),
    })
}
