//! Random fixes lose nothing, make nothing worse, and give the same ontology in every syntax.

#[path = "../common/mod.rs"]
mod common;
mod model;
mod writers;

use std::collections::{BTreeMap, BTreeSet};

use common::{Fixed, Outcome, Project};
use dismatch_check::{Fix, Rule, Severity};
use dismatch_el::{AxiomId, ClassId};
use dismatch_owl::{Ontology, Style};
use fastrand::Rng;
use model::{Class, MODULES, Profile, id};
use writers::{COMMENT, KEY, SYNTAXES, Syntax};

const SEEDS: u64 = 48;

/// Reasons for which the edit itself would be at fault.
const FAULTS: [&str; 4] = ["edited text", "would be left in", "is not edited", "form that can be edited"];

fn iri(class: usize) -> String {
    format!("http://purl.obolibrary.org/obo/X_{}", id(class))
}

/// One random ontology in one syntax, before and after some random fixes.
struct Case<'c> {
    name: String,
    syntax: &'c Syntax,
    before: Project,
    old_text: String,
    after: Project,
    new_text: String,
    fixed: Fixed,
    rules: BTreeSet<Rule>,
    /// For each loser's IRI, its survivor's.
    heirs: BTreeMap<String, String>,
}

/// Some of the findings, and two merges that no finding asks for. The choice does not depend on the syntax.
fn chosen_jobs(project: &Project, seed: u64) -> Vec<(Option<Rule>, Vec<Fix>)> {
    let mut rng = Rng::with_seed(seed);
    let digits = rng.u16(..);
    let mut findings = project.findings();
    findings.retain(|finding| {
        u16::from_str_radix(&finding.id[..1], 16).is_ok_and(|digit| digits >> digit & 1 == 1)
    });
    findings.sort_by(|one, other| one.id.cmp(&other.id));
    let found = findings.iter().filter_map(|finding| Some((Some(finding.rule), project.fixes_for(finding)?)));
    let mut class = || project.session.ontology().class_with_iri(&iri(rng.usize(8..24)));
    let pairs = (0..2).filter_map(|_| class().zip(class())).filter(|(loser, survivor)| loser != survivor);
    found.chain(pairs.map(|(loser, survivor)| (None, vec![Fix::Merge { survivor, loser }]))).collect()
}

impl<'c> Case<'c> {
    fn new(seed: u64, syntax: &'c Syntax, classes: &[Class], line_end: &str) -> Outcome<Self> {
        let texts = (0..MODULES).map(|module| Ok((syntax.write)(classes, module)?.replace('\n', line_end)));
        let texts = texts.collect::<Outcome<Vec<_>>>()?;
        let before = Project::new(&texts)?;
        let jobs = chosen_jobs(&before, seed);
        let fixed = before.fixed(jobs.iter().map(|job| job.1.clone()).collect())?;
        let iri = |class| before.session.ontology().class(class).iri.to_string();
        let heirs = fixed.made.iter().flat_map(|&at| &jobs[at].1).filter_map(|fix| match *fix {
            Fix::Merge { survivor, loser } => Some((iri(loser), iri(survivor))),
            _ => None,
        });
        let after = Project::new(&fixed.files)?;
        let is_gone = |iri: &str| {
            let ontology = after.session.ontology();
            ontology.class_with_iri(iri).is_some_and(|class| ontology.class(class).deprecated)
        };
        Ok(Self {
            name: format!("seed {seed}, {}", syntax.name),
            syntax,
            old_text: texts.concat(),
            new_text: String::from_utf8(fixed.files.concat())?,
            rules: fixed.made.iter().filter_map(|&at| jobs[at].0).collect(),
            heirs: heirs.filter(|(loser, _)| is_gone(loser)).collect(),
            after,
            before,
            fixed,
        })
    }

    fn heir<'i>(&'i self, iri: &'i str) -> &'i str {
        self.heirs.get(iri).map_or(iri, |next| self.heir(next))
    }

    fn assert_text_is_kept(&self, sources: &[String], line_end: &str) {
        let Self { name, old_text, new_text, fixed, .. } = self;
        for reason in &fixed.refused {
            assert!(!FAULTS.iter().any(|fault| reason.contains(fault)), "{name}: {reason}");
        }
        assert_eq!(new_text != old_text, !fixed.made.is_empty(), "{name}");
        for text in [COMMENT, KEY] {
            assert_eq!(new_text.matches(text).count(), old_text.matches(text).count(), "{name}: {text}");
        }
        for source in sources {
            let is_listed = fixed.remarks.iter().any(|remark| remark.contains(source));
            assert!(new_text.contains(source) || is_listed, "{name}: {source} is lost");
        }
        assert_eq!(new_text.matches('\n').count(), new_text.matches(line_end).count(), "{name}");
        assert_eq!(new_text.contains('\r'), line_end != "\n", "{name}");
    }

    fn assert_uses_outside_el_are_rewired(&self, classes: usize) {
        // RDF/XML gets a name that is new to the file in full.
        let new_text = self.new_text.replace("\"http://purl.obolibrary.org/obo/", "\"&obo;");
        for class in (0..classes).filter(|&class| self.old_text.contains(&(self.syntax.only)(class))) {
            let own = iri(class);
            let heir = (0..classes).find(|&other| iri(other) == self.heir(&own));
            let is_used = |class| new_text.contains(&(self.syntax.only)(class));
            assert!(
                heir.is_some_and(is_used) && (heir == Some(class) || !is_used(class)),
                "{}: {own}",
                self.name
            );
        }
    }

    fn assert_synonyms_follow_their_class(&self) {
        let synonyms = |project: &Project| {
            let ontology = project.session.ontology();
            let classes = ontology.classes().map(|class| ontology.class(class));
            let names = classes.flat_map(|class| class.names.iter().map(move |name| (class, name)));
            let names = names.filter(|(_, name)| name.text.starts_with("naïve"));
            names
                .map(|(class, name)| (class.iri.to_string(), name.text.clone(), name.language.clone()))
                .collect()
        };
        let old: BTreeSet<_> = synonyms(&self.before);
        let moved = old.into_iter().map(|(iri, text, language)| (self.heir(&iri).to_owned(), text, language));
        assert_eq!(moved.collect::<BTreeSet<_>>(), synonyms(&self.after), "{}", self.name);
    }

    fn assert_no_worse(&self) {
        let new = subsumptions(&self.after);
        let old = subsumptions(&self.before);
        for (sub, sup) in &old {
            let moved = (self.heir(sub).to_owned(), self.heir(sup).to_owned());
            assert!(
                moved.0 == moved.1 || new.contains(&moved),
                "{}: {sub} is no longer below {sup}",
                self.name
            );
        }
        if self.heirs.is_empty() && !self.rules.contains(&Rule::DefinableClass) {
            assert_eq!(new, old, "{}", self.name);
        }
        let errors = |project: &Project| -> BTreeSet<String> {
            let findings =
                project.findings().into_iter().filter(|finding| finding.severity == Severity::Error);
            findings
                .flat_map(|finding| finding.classes)
                .map(|class| self.heir(&class.name.iri).to_owned())
                .collect()
        };
        assert!(errors(&self.after).is_subset(&errors(&self.before)), "{}", self.name);
    }
}

fn subsumptions(project: &Project) -> BTreeSet<(String, String)> {
    let ontology = project.session.ontology();
    let iri = |class: ClassId| ontology.class(class).iri.to_string();
    let is_below = |sub, sup| project.session.reasoner().is_below(ontology.term(sub), ontology.term(sup));
    let pairs = ontology.classes().flat_map(|sub| ontology.classes().map(move |sup| (sub, sup)));
    pairs
        .filter(|&(sub, sup)| sub != sup && is_below(sub, sup))
        .map(|(sub, sup)| (iri(sub), iri(sup)))
        .collect()
}

/// Its axioms with whether they are annotated, and its classes' names.
fn content(ontology: &Ontology) -> BTreeSet<String> {
    let axioms = ontology.axioms().iter().enumerate().map(|(at, axiom)| {
        let is_annotated = ontology.spans(AxiomId::new(at)).any(|span| !span.annotations.is_empty());
        format!("{} {is_annotated}", ontology.axiom_in(axiom, Style::Iris))
    });
    let classes = ontology.classes().map(|class| ontology.class(class));
    let names = classes.flat_map(|class| {
        class
            .names
            .iter()
            .map(move |name| format!("{} {:?} {} {}", class.iri, name.kind, name.text, class.deprecated))
    });
    axioms.chain(names).collect()
}

#[test]
fn random_fixes_give_one_ontology_in_every_syntax() -> Outcome<()> {
    let mut rules = BTreeSet::new();
    let mut merges = 0;
    for seed in 0..SEEDS {
        let profile = if seed % 2 == 0 { Profile::Flat } else { Profile::Rich };
        let line_end = if seed % 4 < 2 { "\n" } else { "\r\n" };
        let (classes, sources) = model::ontology(seed, profile);
        let mut results = BTreeMap::new();
        for syntax in SYNTAXES.iter().filter(|syntax| profile == Profile::Flat || syntax.name != "obo") {
            let case = Case::new(seed, syntax, &classes, line_end)?;
            case.assert_text_is_kept(&sources, line_end);
            case.assert_uses_outside_el_are_rewired(classes.len());
            case.assert_synonyms_follow_their_class();
            case.assert_no_worse();
            rules.extend(case.rules.iter().copied());
            merges += case.heirs.len();
            results.insert(syntax.name, (content(case.after.session.ontology()), case.fixed.refused));
        }
        for (syntax, (result, refused)) in &results {
            let difference: Vec<_> = result.symmetric_difference(&results["ofn"].0).collect();
            assert!(difference.is_empty(), "seed {seed}, {syntax}: {difference:?}, refused: {refused:?}");
        }
    }
    let wanted = [
        Rule::DuplicateName,
        Rule::RedundantSubclassAxiom,
        Rule::RedundantConjunct,
        Rule::DefinableClass,
        Rule::SpelledOutClass,
    ];
    assert!(wanted.iter().all(|rule| rules.contains(rule)), "{rules:?}");
    assert!(merges as u64 > 4 * SEEDS, "only {merges} merges were made");
    Ok(())
}
