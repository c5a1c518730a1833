//! Takes a report through the baseline and the comparison with an earlier version.
//!
//! An entry is stale only where the run shows that its finding is gone. A run that could not have seen the
//! finding says nothing about it.

mod accepted;
mod since;

use std::cell::LazyCell;
use std::collections::BTreeSet;

use dismatch_el::Axiom;
use dismatch_owl::Ontology;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::baseline::file::Baseline;
use crate::baseline::ledger::{Ledger, is_about_groups};
use crate::baseline::legacy::Recovery;
use crate::finding::entry::BaselineEntry;
use crate::finding::id::Identity;
use crate::finding::report::Report;
use crate::finding::rule::Rule;

/// The files that a run was given, named as the baseline names them.
pub struct Inputs<'a> {
    /// Relative to the baseline's folder.
    pub given: BTreeSet<String>,
    /// Whether they are the project's own, where a configuration says what those are.
    pub are_configured: Option<bool>,
    /// Whether a file so named is still there.
    pub exists: &'a dyn Fn(&str) -> bool,
}

/// What stands between a check's findings and the user.
pub struct Gate<'a> {
    /// What was checked.
    pub ontology: &'a Ontology,
    /// The reviewed findings.
    pub baseline: &'a mut Baseline,
    /// Where the ontology came from.
    pub inputs: Inputs<'a>,
    /// An earlier version and its report, whose findings are left out.
    pub earlier: Option<(&'a Ontology, &'a Report)>,
    /// Whether to add the findings to the baseline, and drop its stale entries.
    pub updates: bool,
}

/// How a run's files compare with those that the baseline is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InputsMatch {
    Same,
    Part,
    /// Perhaps another version, perhaps another ontology.
    Other,
}

impl Gate<'_> {
    /// Returns the entries that an update dropped.
    pub fn pass(self, report: &mut Report) -> Vec<BaselineEntry> {
        let inputs_match = self.inputs_match();
        let ledger = self.ledger(report);
        let mut stale = self.stale(report, &ledger, inputs_match);
        if let Some((ontology, earlier)) = self.earlier {
            report.keep_introduced(ontology, earlier);
        }
        let dropped = if self.updates { std::mem::take(&mut stale) } else { Vec::new() };
        if self.updates {
            dropped.iter().for_each(|entry| self.baseline.remove(&entry.id));
            self.baseline.add_after(&report.findings, &ledger);
            if inputs_match == InputsMatch::Same {
                drop_superseded(self.baseline, report, &ledger);
                self.baseline.inputs.clear();
            }
            self.baseline.inputs.extend(self.inputs.given);
        }
        self.baseline.apply_with(report, stale, &ledger);
        report.accepted = accepted::duplicates(self.ontology, &report.suppressed);
        dropped
    }

    fn inputs_match(&self) -> InputsMatch {
        let Inputs { given, are_configured, exists } = &self.inputs;
        let is_read = |name: &String| given.contains(name) || !exists(name);
        match are_configured {
            Some(true) => InputsMatch::Same,
            Some(false) => InputsMatch::Part,
            None if self.baseline.inputs.iter().all(is_read) => InputsMatch::Same,
            None if given.is_subset(&self.baseline.inputs) => InputsMatch::Part,
            None => InputsMatch::Other,
        }
    }

    fn ledger(&self, report: &Report) -> Ledger {
        let found: FxHashSet<_> = seen(report).map(|finding| finding.id.as_str()).collect();
        let recovery = Recovery::new(self.ontology);
        let mut records = Vec::from_iter(self.baseline.entries.values().cloned());
        let is_lost = |record: &&mut BaselineEntry| record.classes.is_empty() && !found.contains(&*record.id);
        records.iter_mut().filter(is_lost).for_each(|record| recovery.complete(record));
        Ledger::new(records)
    }

    fn stale(&self, report: &Report, ledger: &Ledger, inputs_match: InputsMatch) -> Vec<BaselineEntry> {
        let in_use: FxHashSet<_> =
            seen(report).flat_map(|finding| ledger.covering(finding)).map(|entry| &entry.id).collect();
        let mut groups = FxHashMap::<_, Vec<_>>::default();
        for finding in seen(report).filter(|finding| is_about_groups(finding.rule)) {
            finding
                .classes
                .iter()
                .for_each(|iri| groups.entry((finding.rule, iri)).or_default().push(&finding.id));
        }
        let are_together = |rule, classes: &[String]| {
            let mut ids: Vec<_> =
                classes.iter().filter_map(|iri| groups.get(&(rule, iri))).flatten().collect();
            ids.sort_unstable();
            ids.windows(2).any(|pair| pair[0] == pair[1])
        };
        let live = |iri: &&String| {
            self.ontology.class_with_iri(iri).is_some_and(|class| !self.ontology.class(class).deprecated)
        };
        let defined = LazyCell::new(|| defined_classes(self.ontology));
        let is_gone = |entry: &BaselineEntry| {
            let Some(rule) = Rule::named(&entry.rule) else {
                return !entry.is_curated()
                    && Rule::ALL
                        .iter()
                        .all(|rule| !rule.is_on() || report.sight.covers(*rule, &entry.classes));
            };
            let has_looked = report.sight.covers(rule, &entry.classes);
            let remaining = entry.classes.iter().filter(live).count();
            match rule {
                // Whether a pair is chosen depends on which ontologies are compared.
                _ if entry.is_from_comparison() => false,
                _ if !entry.is_curated() => has_looked,
                _ if !self.ontology.missing_imports().is_empty()
                    || inputs_match == InputsMatch::Other && remaining == 0 =>
                {
                    false
                }
                // A verdict on a pair holds whatever its score, which any edit can move across a threshold.
                Rule::UnifiableClasses if remaining == 2 => {
                    are_together(Rule::EquivalentClasses, &entry.classes)
                }
                // So does a verdict on a definition, until the class has one.
                Rule::DefinableClass if remaining == 1 => {
                    entry.classes.iter().all(|iri| defined.contains(&**iri))
                }
                // The group may only have grown.
                _ => has_looked && !are_together(rule, &entry.classes),
            }
        };
        let gone = ledger.records.iter().filter(|entry| {
            inputs_match != InputsMatch::Part && !in_use.contains(&entry.id) && is_gone(entry)
        });
        gone.filter_map(|entry| self.baseline.entries.get(&entry.id)).cloned().collect()
    }
}

/// The IRIs of the classes that an equivalence axiom is about.
fn defined_classes(ontology: &Ontology) -> FxHashSet<&str> {
    let members = ontology.axioms().iter().flat_map(|axiom| match axiom {
        Axiom::Equivalent(members) => &members[..],
        _ => &[],
    });
    let beyond_el = ontology.classes().filter(|&class| ontology.class(class).defined_beyond_el);
    let classes = members.filter_map(|&term| ontology.terms().as_class(term)).chain(beyond_el);
    classes.map(|class| &*ontology.class(class).iri).collect()
}

fn seen(report: &Report) -> impl Iterator<Item = &Identity> {
    report.findings.iter().map(|finding| &finding.identity).chain(&report.sight.unshown)
}

/// Removes each entry whose decision and note now stand under another id, so that a class which has left
/// its group cannot come back unnoticed.
fn drop_superseded(baseline: &mut Baseline, report: &Report, ledger: &Ledger) {
    let found: FxHashSet<_> = seen(report).map(|finding| finding.id.as_str()).collect();
    let hidden: FxHashSet<_> =
        report.sight.unshown.iter().flat_map(|finding| ledger.covering(finding)).map(|old| &old.id).collect();
    for finding in
        report.findings.iter().filter(|finding| report.sight.covers(finding.rule, &finding.identity.classes))
    {
        for old in ledger
            .covering(&finding.identity)
            .filter(|old| !found.contains(&*old.id) && !hidden.contains(&old.id))
        {
            let is_carried = |new: &BaselineEntry| {
                let has_decision = new.decision == old.decision || !old.suppresses();
                !old.is_curated() || has_decision && new.note == old.note
            };
            if baseline.entries.get(&finding.id).is_some_and(is_carried) {
                baseline.remove(&old.id);
            }
        }
    }
}
