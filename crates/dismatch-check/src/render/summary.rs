//! All of a report but its findings: what was checked, and what was left out.

use std::collections::BTreeMap;
use std::fmt::Display;

use dismatch_owl::Ontology;

use super::outcomes;
use super::overlong;
use crate::finding::report::{DroppedPairs, OntologySummary, Report, Sight, Summary, UndefinedClasses};
use crate::finding::rule::Rule;
use crate::finding::tally::{Dropped, Tally};
use crate::knowledge::{ClassSet, Knowledge};
use crate::options::CheckOptions;
use crate::scope::examined::Examined;
use crate::scope::ownership;
use crate::search::road::Outcome;

impl Report {
    pub(crate) fn empty(ontology: &Ontology, options: &CheckOptions, own: &ClassSet) -> Self {
        let examined = Examined::new(ontology, options, own);
        let mut warnings = ownership::warnings(ontology, options);
        warnings.extend(overlong::warning(ontology));
        warnings.extend(examined.warning());
        Self {
            schema: Self::SCHEMA,
            ontology: OntologySummary::of(ontology),
            own_classes: examined.summary(),
            summary: Summary::default(),
            findings: Vec::new(),
            suppressed: Vec::new(),
            stale: Vec::new(),
            constraints: options.constraints.iter().map(|line| line.text.clone()).collect(),
            warnings,
            listed_pairs: Vec::new(),
            profiles: BTreeMap::new(),
            accepted: Vec::new(),
            noted: Vec::new(),
            sight: Sight::default(),
        }
    }

    /// Notes that these rules did not finish.
    pub(crate) fn give_up(&mut self, rules: &[Rule], cause: &dyn Display) {
        for rule in rules {
            self.summary.unfinished_rules.push(*rule);
            self.summary.stopped_by = Some(cause.to_string());
            self.sight.coverage.remove(rule);
        }
        self.summary.unfinished_rules.sort();
    }

    /// Notes what the search of this rule covered, and what it left out.
    pub(crate) fn account_for(
        &mut self,
        knowledge: &Knowledge<'_>,
        options: &CheckOptions,
        rule: Rule,
        outcome: &Outcome,
    ) {
        let tally = &outcome.tally;
        self.sight.coverage.insert(rule, outcome.coverage.clone());
        self.sight.unshown.extend_from_slice(&outcome.selection.unshown);
        self.summary.imported_findings += tally.count(Dropped::OutOfScope);
        for &(pair, obstacle) in &outcome.listed {
            self.listed_pairs.push(outcomes::listed_pair(
                knowledge.ontology,
                &options.constraints,
                pair,
                obstacle,
            ));
        }
        // The report's format has one set of counts for classes, and another for pairs.
        let candidate = if rule == Rule::DefinableClass {
            self.summary.undefined_classes = counts_of_classes(tally);
            "class"
        } else {
            add_counts_of_pairs(&mut self.summary, tally);
            "pair"
        };
        if tally.count(Dropped::Undecided) > 0 {
            self.summary.stopped_by = Some(match knowledge.check_time() {
                Err(cause) => cause.to_string(),
                Ok(()) => format!("a {candidate} needed more than --max-steps or --max-facts"),
            });
        }
    }
}

fn counts_of_classes(tally: &Tally) -> UndefinedClasses {
    UndefinedClasses {
        tried: tally.tried,
        without_pattern: tally.count(Dropped::NoPattern),
        weak: tally.count(Dropped::NoSolution) + tally.count(Dropped::LowScore),
        guard: tally.count(Dropped::Guard) + tally.count(Dropped::FarReaching),
        constraint: tally.count(Dropped::Constraint),
        conflicting: tally.count(Dropped::Conflict)
            + tally.count(Dropped::ConflictWithConstraint)
            + tally.count(Dropped::SameCause),
        beyond_top: tally.count(Dropped::BeyondTop),
        undecided: tally.count(Dropped::Undecided),
    }
}

fn add_counts_of_pairs(summary: &mut Summary, tally: &Tally) {
    summary.pairs_tried = tally.tried;
    summary.untried_pairs = tally.untried;
    summary.undecided_pairs = tally.count(Dropped::Undecided);
    summary.more_findings = tally.count(Dropped::BeyondTop);
    summary.dropped_pairs = DroppedPairs {
        no_solution: tally.count(Dropped::NoSolution) + tally.count(Dropped::NoPattern),
        guard: tally.count(Dropped::Guard) + tally.count(Dropped::Conflict),
        constraint: tally.count(Dropped::Constraint) + tally.count(Dropped::ConflictWithConstraint),
        far_reaching: tally.count(Dropped::FarReaching),
        low_score: tally.count(Dropped::LowScore),
        same_cause: tally.count(Dropped::SameCause),
    };
}
