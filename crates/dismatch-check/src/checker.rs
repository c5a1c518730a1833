//! Runs the rules and puts their findings together.

use std::sync::atomic::{AtomicUsize, Ordering};

use dismatch_el::{AxiomId, ClassId};
use dismatch_owl::{Ontology, Origin};
use dismatch_reasoner::Exhausted;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::evidence::Language;
use crate::knowledge::Knowledge;
use crate::scope::Scope;
use crate::{
    CheckOptions, Class, Finding, OntologySummary, Progress, Report, Rule, Summary, describe, rules,
};

/// What the rules work with.
pub(crate) struct Checker<'a> {
    pub(crate) knowledge: &'a Knowledge<'a>,
    pub(crate) ontology: &'a Ontology,
    pub(crate) options: &'a CheckOptions,
    pub(crate) progress: &'a (dyn Fn(Progress) + Sync),
    pub(crate) scope: Scope,
    out_of_scope: AtomicUsize,
}

/// Applies every rule that is not turned off. If a budget runs out, the report says what is undecided.
pub fn check(ontology: &Ontology, options: &CheckOptions, progress: &(dyn Fn(Progress) + Sync)) -> Report {
    let (findings, suppressed, stale, warnings) = Default::default();
    let (summary, figures) = (Summary::default(), OntologySummary::of(ontology));
    let constraints = options.constraints.iter().map(|line| line.text.clone()).collect();
    let mut report = Report {
        schema: Report::SCHEMA,
        ontology: figures,
        summary,
        findings,
        suppressed,
        stale,
        constraints,
        warnings,
    };
    let is_unused =
        |base: &&String| !ontology.classes().any(|class| ontology.class(class).iri.starts_with(*base));
    report.warnings.extend(
        options.base_iris.iter().filter(is_unused).map(|base| format!("no class has the base IRI {base}")),
    );
    let mut active: Vec<_> =
        Rule::ALL.iter().copied().filter(|&rule| options.severity(rule).is_some()).collect();
    progress(Progress::Reasoning);
    // The reasoner works on one core, so what needs only the names is done beside it.
    let (knowledge, language) = rayon::join(
        || Knowledge::new(ontology, &options.budget),
        || active.contains(&Rule::UnifiableClasses).then(|| Language::new(ontology, &options.contrasts)),
    );
    let knowledge = match knowledge {
        Ok(knowledge) => knowledge,
        Err(cause) => {
            active.into_iter().for_each(|rule| report.record(rule, Err(cause)));
            return report;
        }
    };
    if knowledge.inconsistency().is_some() {
        report.warnings.push(
            "the ontology is inconsistent, so everything follows from it and only names were compared".into(),
        );
        active.retain(|rule| matches!(rule, Rule::UnsatisfiableClass | Rule::DuplicateName));
    }
    progress(Progress::Searching);
    let (scope, out_of_scope) = (Scope::new(ontology, options), AtomicUsize::new(0));
    let checker = Checker { knowledge: &knowledge, ontology, options, progress, scope, out_of_scope };
    let (_, results) = rayon::join(
        || {
            let language = language.filter(|_| active.contains(&Rule::UnifiableClasses));
            language.map(|language| rules::unifiable_classes::run(&checker, language, &mut report))
        },
        || active.par_iter().filter_map(|&rule| Some((rule, rule.finder()?(&checker)))).collect::<Vec<_>>(),
    );
    results.into_iter().for_each(|(rule, found)| report.record(rule, found));
    report.summary.imported_findings = checker.out_of_scope.into_inner();
    // Freeing millions of small sets takes a while, and nobody need wait for it.
    let reasoner = knowledge.reasoner;
    rayon::spawn(move || drop(reasoner));
    report.findings.sort_by(|a, b| {
        let iris = |finding: &'_ Finding| finding.classes.first().map(|class| class.name.iri.clone());
        let by_rank = b.severity.cmp(&a.severity).then(b.score.total_cmp(&a.score)).then(a.rule.cmp(&b.rule));
        by_rank.then_with(|| iris(a).cmp(&iris(b))).then_with(|| a.id.cmp(&b.id))
    });
    report
}

impl Report {
    pub(crate) fn record(&mut self, rule: Rule, found: Result<Vec<Finding>, Exhausted>) {
        match found {
            Ok(findings) => self.findings.extend(findings),
            Err(cause) => {
                self.summary.unfinished_rules.push(rule);
                self.summary.stopped_by = Some(cause.to_string());
            }
        }
    }
}

impl Checker<'_> {
    /// Whether a finding about these classes is to be reported. If not, it is counted.
    pub(crate) fn wants(&self, classes: &[ClassId]) -> bool {
        let wanted = classes.iter().any(|&class| self.scope.includes(class));
        self.out_of_scope.fetch_add(usize::from(!wanted), Ordering::Relaxed);
        wanted
    }

    pub(crate) fn check_time(&self) -> Result<(), Exhausted> {
        if self.options.budget.stop.is_due() { Err(Exhausted::Stopped) } else { Ok(()) }
    }

    /// A finding with the top score, placed at the last of the classes. `detail` tells it from other
    /// findings of the rule about the same classes.
    pub(crate) fn finding(&self, rule: Rule, classes: &[ClassId], detail: &str, message: String) -> Finding {
        let mut classes = classes.to_vec();
        classes.sort_by_key(|&class| self.knowledge.rank(class));
        let mut digest = Sha256::new();
        for part in [rule.name(), detail]
            .into_iter()
            .chain(classes.iter().map(|&class| &*self.ontology.class(class).iri))
        {
            digest.update(part);
            digest.update([0]);
        }
        let origins = classes
            .iter()
            .filter(|&&class| self.scope.includes(class))
            .filter_map(|&class| self.origin(class));
        Finding {
            id: digest.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect(),
            rule,
            severity: self.options.severity(rule).unwrap_or(rule.severity()),
            score: 1.0,
            message,
            location: describe::location(
                self.ontology,
                origins.max_by_key(|origin| (std::cmp::Reverse(origin.file), origin.line)),
            ),
            classes: classes.iter().map(|&class| self.class(class)).collect(),
            suggestions: Vec::new(),
            explanation: Vec::new(),
            evidence: Vec::new(),
            advice: rule.advice().to_owned(),
        }
    }

    /// A class's definition, or else the class itself.
    fn origin(&self, class: ClassId) -> Option<Origin> {
        let definition = self.knowledge.told.definitions(class).first();
        definition.map(|&(_, axiom)| self.ontology.origin(axiom)).or(self.ontology.class(class).origin)
    }

    fn class(&self, class: ClassId) -> Class {
        let definition = self.knowledge.told.definition(class);
        Class {
            name: describe::named(self.ontology, class),
            definition: definition
                .map_or_else(Vec::new, |term| describe::conjuncts(self.ontology, self.knowledge.terms, term)),
            text_definition: self.ontology.class(class).text_definition.as_deref().map(String::from),
        }
    }

    pub(crate) fn explanation(&self, axioms: Option<Vec<AxiomId>>) -> Vec<crate::Axiom> {
        axioms.unwrap_or_default().into_iter().map(|axiom| describe::axiom(self.ontology, axiom)).collect()
    }
}
