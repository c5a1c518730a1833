//! The features that moved a score, in words.

use dismatch_el::{ClassId, Terms};
use dismatch_owl::{NameKind, Ontology, Style};
use dismatch_words::Contrast;

use super::feature::{Feature, Naming, Support};
use super::models::score::Reason;
use super::rewordings::kinds::{Entry, Loan, Rewording, Tie};
use super::sources::Sources;
use crate::finding::report::Evidence;
use crate::knowledge::neighbours::Direction;

pub(crate) fn worded(sources: &Sources<'_>, terms: &Terms, reasons: &[Reason]) -> Vec<Evidence> {
    let each = reasons
        .iter()
        .map(|&(feature, supports)| Evidence { supports, text: text(sources, terms, feature, supports) });
    each.collect()
}

fn text(sources: &Sources<'_>, terms: &Terms, feature: Feature, supports: bool) -> String {
    let ontology = sources.knowledge.ontology;
    let vocabulary = sources.vocabulary;
    let name = |class: ClassId| format!("'{}'", ontology.class(class).label());
    let percent = |share: f64| format!("{:.0}%", 100.0 * share);
    let differing = |variable, contrast: Contrast| {
        format!("{} and the suggestion differ in {}", name(variable), contrast.describe(vocabulary))
    };
    match feature {
        Feature::NamesAgree { names: [a, b], share } => {
            format!("{} and {} agree to {}", naming(ontology, a), naming(ontology, b), percent(share))
        }
        Feature::LabelsAgree(share) => format!("their labels agree to {}", percent(share)),
        Feature::LabelsAgreeInContext { .. } => "what one label adds, the other's text or parents say".into(),
        Feature::TextsAgree(share) => format!("their text definitions agree to {}", percent(share)),
        Feature::Reworded(rewording) => reworded(ontology, rewording),
        Feature::Lent(loan) => lent(ontology, loan),
        Feature::SeparateEntries([a, b]) => format!("a vocabulary keeps them apart, as {} and {}", entry(ontology, a), entry(ontology, b)),
        Feature::OtherTags => "the tags that end their labels name different kinds".into(),
        Feature::Replaced(obsolete) => {
            format!("their logical definitions are the same once the obsolete {} gives way to its replacement", name(obsolete))
        }
        Feature::SharedReference(class, position) => {
            format!("{} is linked to these two and no other class", ontology.class(class).cross_references[position])
        }
        Feature::OtherReferences => "their cross-references name different entries of one source".into(),
        Feature::NeighboursMatch(Direction::Up, _) => "they are kinds or parts of matching classes".into(),
        Feature::NeighboursMatch(Direction::Down, share) => format!("their subclasses and parts match to {}", percent(share)),
        Feature::DefinitionsMatch => "their logical definitions consist of matching classes and properties".into(),
        Feature::LoneWordsAlike(share) => format!("the words in which their labels differ are alike to {}", percent(share)),
        Feature::Taken => "one of them clearly matches another class".into(),
        Feature::LoneWordsAbove(_) => "words that only one label has are in the labels above the other class".into(),
        Feature::DifferAsAgreed(a, b) => format!("their labels differ as those of {} and {} do, which match", name(a), name(b)),
        Feature::Outdone(_) => "one of them has a name that agrees better with another class's".into(),
        Feature::SharedParent => "they have an asserted superclass in common".into(),
        Feature::NearbyParent => "an asserted superclass of one is above the other too".into(),
        Feature::OnlySubclassOf(sup) => format!("{} has no other subclass", name(sup)),
        Feature::AddsWords => "one label only adds words to the other".into(),
        Feature::NamesContrast(contrast) => format!("their names differ in {}", contrast.describe(vocabulary)),
        Feature::TextsContrast(contrast) => format!("their text definitions differ in {}", contrast.describe(vocabulary)),
        Feature::Convention(pairs) => format!("{pairs} pairs of labels differ in the same way"),
        Feature::SpeltOut(word) => {
            format!("only one label has \"{}\", and their definitions bear that out", vocabulary.text(word))
        }
        Feature::Copied(word) => format!("only one label has \"{}\", so their text may be a mere copy", vocabulary.text(word)),
        Feature::LooselyAlike(a, b) => format!("only some synonyms use \"{}\" for \"{}\"", vocabulary.text(a), vocabulary.text(b)),
        Feature::Templated => "their labels differ, and so do text definitions that follow one pattern".into(),
        Feature::Related => "an axiom relates one to the other".into(),
        Feature::OneBelowOther { sub, sup } => format!("{} is below {} already, perhaps on purpose", name(sub), name(sup)),
        Feature::PairContrast(contrast) => {
            format!("the names of the two classes differ in {}", contrast.describe(vocabulary))
        }
        Feature::NameCovered { variable, share } => {
            format!("the suggestion has {} of the words in the name of {}", percent(share), name(variable))
        }
        Feature::Conjunct { variable, atom, support, .. } => {
let name = name(variable);
let part = ontology.manchester(terms, atom, Style::Labels);
            match support {
                Support::Entailed => format!("{name} is already below {part}"),
                Support::Words(_) if supports => format!("the names or text of {name} mention {part}"),
                Support::Words(_) => format!("little about {name} points to {part}"),
            }
        }
        Feature::ParentsRestated { variable, restated, parents } => {
            format!("it restates the asserted superclasses of {}: {restated} of {parents}", name(variable))
        }
        Feature::Subclasses { variable, count } => {
            format!("the classes below {}, {count} in all, would have to meet it too", name(variable))
        }
        Feature::Opposed { variable, contrast } => differing(variable, contrast),
        Feature::Unexplained { variable, word } => differing(variable, Contrast::OneSided(word)),
        Feature::Substituted { variable, own, other } => {
            let [own, other] = [own, other].map(|word| vocabulary.text(word));
            format!("{} says \"{own}\" where the suggestion says \"{other}\"", name(variable))
        }
        Feature::NarrowerGenus { variable, genus } => {
            format!("{} is a kind of {}, and not the other way round", name(genus), name(variable))
        }
        Feature::OnlyFit => {
            "among definitions of this shape, no other class of that genus stands in the expression's place".into()
        }
        Feature::Asked => "a constraint asks for it".into(),
        Feature::Follows => "it follows from pairs that are reported too".into(),
        Feature::Moved(0) => "no other class would move below the classes concerned".into(),
        Feature::Moved(1) => "1 other class would move below the classes concerned".into(),
        Feature::Moved(moved) => format!("{moved} other classes would move below the classes concerned"),
        Feature::Collapses { sub, sup } => format!("{} would no longer be narrower than {}", name(sub), name(sup)),
        Feature::Unguarded => {
            "it breaks a safeguard: a class that it defines takes the place of a parent or a sibling, enters an unrelated branch, or is far from the pair".into()
        }
    }
}

fn reworded(ontology: &Ontology, rewording: Rewording) -> String {
    let label = |class| ontology.class(class).label();
    match rewording {
        Rewording::Alias(class) => {
            format!("the text of '{}' gives the other's label as another name", label(class))
        }
        Rewording::Gist(class) => {
            format!("the text of '{}' says no more than the other's label", label(class))
        }
        Rewording::Paraphrase | Rewording::WordForm => "their labels say the same in other words".into(),
        Rewording::Version => "their labels write one number in two ways".into(),
        Rewording::EmptyHead(class) => {
            format!("the last word of '{}' adds nothing to the other's label", label(class))
        }
        Rewording::Code(class) => {
            format!("the other's label shortens '{}' to a letter and a number", label(class))
        }
        Rewording::Acronym(class) => format!("'{}' is the initials of the other's label", label(class)),
    }
}

fn entry(ontology: &Ontology, entry: Entry) -> String {
    let entity = entry.entity(ontology);
    match ontology.split_iri(&entity.iri) {
        Some((prefix, _, local)) => format!("'{}' ({prefix}:{local})", entity.label()),
        None => format!("'{}' (<{}>)", entity.label(), entity.iri),
    }
}

fn lent(ontology: &Ontology, loan: Loan) -> String {
    let source = if matches!(loan.entry, Entry::Import(_)) { "an import" } else { "a vocabulary" };
    let entry = entry(ontology, loan.entry);
    match loan.tie {
        Tie::Label => format!("both labels are names of {entry} in {source}"),
        Tie::Synonym => format!("each has a name of {entry} in {source}"),
        Tie::Part => format!("their labels differ only by two names of {entry} in {source}"),
        Tie::Mapping | Tie::Reference => {
            format!("cross-references or names lead from both to {entry} in {source}")
        }
    }
}

fn naming(ontology: &Ontology, (class, naming): (ClassId, Naming)) -> String {
    let entity = ontology.class(class);
    match naming {
        Naming::Written(at) if *entity.names[at].text == *entity.label() => {
            format!("the label \"{}\"", entity.label())
        }
        Naming::Written(at) if entity.names[at].kind == NameKind::Label => {
            format!("the label \"{}\" of '{}'", entity.names[at].text, entity.label())
        }
        Naming::Written(at) => format!("the synonym \"{}\" of '{}'", entity.names[at].text, entity.label()),
        Naming::Implied => format!("the words in the definition of '{}'", entity.label()),
        Naming::ShortName => format!("the name \"{}\"", entity.label()),
    }
}
