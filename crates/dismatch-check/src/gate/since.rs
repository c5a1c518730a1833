//! What a change introduced.

use dismatch_el::Axiom;
use dismatch_owl::Ontology;
use rustc_hash::FxHashSet;

use crate::baseline::ledger::{Ledger, record_of};
use crate::finding::report::{Finding, Report};
use crate::finding::rule::Rule;
use crate::finding::{BY_CARDINALITY, name_text};
use crate::knowledge::ClassSet;
use crate::options::CheckOptions;

/// The IRIs that a finding, and any that could stand for it, is about.
fn subjects(finding: &Finding) -> impl Iterator<Item = &str> {
    let in_cause = finding.identity.cause.iter().flat_map(|cause| cause.split(['<', '>']));
    let with_same_cause =
        finding.suggestions.iter().flat_map(|solution| &solution.new_equivalences).flatten();
    finding
        .identity
        .classes
        .iter()
        .chain(with_same_cause.map(|name| &name.iri))
        .map(String::as_str)
        .chain(in_cause)
}

impl Report {
    /// The options for a check of an `earlier` version that seeks only what bears on this report. `options` and
    /// `ontology` are those of this report.
    pub(crate) fn options_for_earlier(
        &self,
        options: &CheckOptions,
        ontology: &Ontology,
        earlier: &mut Ontology,
    ) -> CheckOptions {
        let mut options = options.carried(ontology, earlier);
        let is_found = |rule: Rule| {
            self.findings
                .iter()
                .any(|finding| finding.rule == rule || finding.rule.is_about_pairs() && rule.is_about_pairs())
        };
        options
            .severities
            .extend(Rule::ALL.iter().filter(|&&rule| !is_found(rule)).map(|&rule| (rule, None)));
        // What is among the best, or chosen in a comparison, depends on all the others.
        if options.wants_only_the_likely() && !ontology.has_others() {
            let iris = self.findings.iter().flat_map(subjects);
            options.focus = Some(iris.filter_map(|iri| earlier.class_with_iri(iri)).collect());
        }
        options
    }

    /// Keeps the findings that the report of an `earlier` version lacks, and points each at the first line of
    /// its explanation that is new.
    pub fn keep_introduced(&mut self, earlier: &Ontology, earlier_report: &Self) {
        let ledger = Ledger::new(earlier_report.findings.iter().map(record_of).collect());
        // A pair that stood behind another with the same cause was there before.
        let known: FxHashSet<_> =
            earlier_report.findings.iter().flat_map(|finding| &finding.identity.aliases).collect();
        let before = self.findings.len();
        self.findings.retain(|finding| {
            !known.contains(&finding.identity.id) && ledger.covering(&finding.identity).next().is_none()
        });
        self.summary.earlier_findings = before - self.findings.len();
        if let Some(cause) = &earlier_report.summary.stopped_by {
            self.warnings.push(format!(
                "the earlier version was not checked in full, because {cause}; what was not seen there counts as new"
            ));
        }
        let mut placed: Vec<_> =
            self.findings.iter_mut().filter(|finding| finding.remedy.removal.is_none()).collect();
        let cited = placed.iter().flat_map(|finding| &finding.explanation);
        if cited.clone().next().is_none() {
            return;
        }
        let written =
            written_in(earlier, &cited.map(|axiom| axiom.text.trim_end_matches(BY_CARDINALITY)).collect());
        for finding in &mut placed {
            let mut cited = finding.explanation.iter();
            if let Some(new) =
                cited.find(|axiom| !written.contains(axiom.text.trim_end_matches(BY_CARDINALITY)))
            {
                finding.location = new.location.clone();
            }
        }
    }
}

/// Those of the texts that are an axiom or a name of the ontology.
fn written_in(ontology: &Ontology, texts: &FxHashSet<&str>) -> FxHashSet<String> {
    // Writing everything out takes long, and most of it is about classes that the texts do not name.
    let used: FxHashSet<_> = texts.iter().flat_map(|text| words(text)).collect();
    let is_named = ClassSet::of(ontology, |class| {
        let entity = ontology.class(class);
        [entity.label(), entity.short_name()].iter().any(|name| words(name).all(|word| used.contains(word)))
    });
    let entities = ontology.classes().filter(|&class| is_named.has(class)).map(|class| ontology.class(class));
    let names = entities.flat_map(|entity| entity.names.iter().map(|name| name_text(entity, name)));
    let could_be_cited = |axiom: &&Axiom| {
        axiom
            .terms()
            .into_iter()
            .filter_map(|term| ontology.terms().as_class(term))
            .all(|class| is_named.has(class))
    };
    let axioms = ontology.axioms().iter().filter(could_be_cited).map(|axiom| ontology.axiom_text(axiom));
    axioms.chain(names).filter(|text| texts.contains(&**text)).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}
