//! `unifiable-classes`

use super::{About, Rule, Severity};
use crate::checker::Checker;
use crate::evidence::Language;
use crate::unify::{Unified, Unifier};
use crate::{Finding, Report, describe};

pub(super) const ABOUT: About = About {
    name: "unifiable-classes",
    severity: Severity::Warning,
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

pub(crate) fn run(checker: &Checker<'_>, language: Language, report: &mut Report) {
    let unifier = Unifier::new(checker, language);
    report.warnings.extend(unifier.warnings());
    let found = unifier.search(&mut report.summary);
    report.record(
        Rule::UnifiableClasses,
        found.map(|found| found.into_iter().map(|unified| finding(checker, unified)).collect()),
    );
}

fn finding(checker: &Checker<'_>, unified: Unified) -> Finding {
    let (ontology, pair) = (checker.ontology, [unified.pair.0, unified.pair.1]);
    let classes = describe::listed(ontology, &pair);
    let message = match unified.variables.iter().all(|variable| pair.contains(variable)) {
        true => format!("{classes} may mean the same"),
        false => format!(
            "{classes} become equivalent by defining {}",
            describe::listed(ontology, &unified.variables)
        ),
    };
    let definitions = pair.iter().filter_map(|&class| checker.knowledge.told.definitions(class).first());
    Finding {
        score: unified.score,
        suggestions: unified.suggestions,
        evidence: unified.evidence,
        explanation: checker.explanation(Some(definitions.map(|definition| definition.1).collect())),
        ..checker.finding(Rule::UnifiableClasses, &pair, "", message)
    }
}
