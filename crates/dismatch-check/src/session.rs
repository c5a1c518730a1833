//! A loaded and classified ontology that answers many questions.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use dismatch_el::{ClassId, Statement};
use dismatch_owl::{Ontology, Requested};
use dismatch_reasoner::{Budget, Exhausted, Reasoner};

use crate::baseline::file::Baseline;
use crate::baseline::ledger::Ledger;
use crate::checking::Check;
use crate::evidence::lexicon::Lexicon;
use crate::evidence::patterns::Patterns;
use crate::finding::answers::LookupReport;
use crate::finding::report::{Finding, Report, Solution};
use crate::finding::rule::Rule;
use crate::fixing::survivor::Choosing;
use crate::fixing::{self, Ownership, Repair, Wishes};
use crate::goal::{self, Answer, SolveOptions};
use crate::knowledge::branches::Branches;
use crate::knowledge::neighbours::Neighbours;
use crate::knowledge::{Classification, Knowledge};
use crate::looking_up;
use crate::options::{CheckOptions, Progress};
use crate::rules::context::RuleContext;
use crate::scope::ownership;
use crate::search::define::{self, training::DefinitionExample};
use crate::search::lookup::{self, training::LookupExample};
use crate::search::training::{self, Example};
use crate::solve::context::SearchContext;

/// An ontology that is classified once. Each question brings its own options and budget.
///
/// ```
/// use dismatch_check::{Budget, CheckOptions, Session};
/// use dismatch_owl::{Names, Ontology, Source};
///
/// let text = "Class: Tumour_of_skin SubClassOf: Disease Class: SkinTumor SubClassOf: Disease";
/// let session = Session::new(Ontology::from_text("o.omn", text)?, &Budget::default())?;
/// let mut options = CheckOptions::default();
/// assert_eq!(session.check(&options, &|_| {}).findings.len(), 1);
///
/// let never = Source::from_bytes("never", "SkinTumor NotEquivalentTo Tumour_of_skin".into())?;
/// options.constraints = Names::of(session.ontology()).statements(&never)?;
/// assert!(session.check(&options, &|_| {}).findings.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session<'o> {
    ontology: Cow<'o, Ontology>,
    classification: Classification,
    lexicon: OnceLock<Lexicon>,
    places: OnceLock<(Branches, Neighbours)>,
    patterns: OnceLock<Patterns>,
}

/// Whether the first question will need the ontology's words.
enum Words<'a> {
    Now,
    /// And most of them have been read for this other version.
    NowAfter(&'a Ontology, Box<Lexicon>),
    OnDemand,
}

fn new_places(knowledge: &Knowledge<'_>) -> (Branches, Neighbours) {
    rayon::join(|| Branches::new(knowledge), || Neighbours::new(knowledge))
}

impl<'o> Session<'o> {
    /// Classifies an ontology.
    pub fn new(ontology: Ontology, budget: &Budget) -> Result<Self, Exhausted> {
        Self::open(Cow::Owned(ontology), budget, Words::Now)
    }

    fn open(ontology: Cow<'o, Ontology>, budget: &Budget, words: Words<'_>) -> Result<Self, Exhausted> {
        let is_for_searches = !matches!(words, Words::OnDemand);
        // The reasoner works on one core, so what needs only the names is done beside it.
        let (classified, lexicon) = rayon::join(
            || {
                let classification = Classification::new(&ontology, budget)?;
                let places = OnceLock::new();
                if is_for_searches {
                    places.get_or_init(|| {
                        new_places(&classification.view(&ontology, ontology.terms(), budget))
                    });
                }
                Ok((classification, places))
            },
            || match words {
                Words::Now => Lexicon::new(&ontology).into(),
                Words::NowAfter(other, read) => Lexicon::after(&ontology, other, *read).into(),
                Words::OnDemand => OnceLock::new(),
            },
        );
        let (classification, places) = classified?;
        Ok(Self { classification, ontology, lexicon, places, patterns: OnceLock::new() })
    }

    /// Hands on the words, if they were read.
    fn close(self) -> Option<Lexicon> {
        // Freeing millions of small sets takes a while, and nobody need wait for it.
        let derived = (self.classification, self.places, self.patterns);
        rayon::spawn(move || drop(derived));
        self.lexicon.into_inner()
    }

    /// The ontology.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    fn knowledge<'a>(&'a self, budget: &'a Budget) -> Knowledge<'a> {
        self.classification.view(&self.ontology, self.ontology.terms(), budget)
    }

    /// Applies every rule that is not turned off. If a budget runs out, the report says what is undecided.
    pub fn check(&self, options: &CheckOptions, progress: &(dyn Fn(Progress) + Sync)) -> Report {
        self.run(&Check { options, ledger: &Ledger::default(), progress })
    }

    /// As [`Session::check`], but a suggestion that the baseline rejects displaces no other.
    #[doc(hidden)]
    pub fn check_reviewed(&self, options: &CheckOptions, baseline: &Baseline) -> Report {
        self.run(&Check { options, ledger: &baseline.ledger(), progress: &|_| {} })
    }

    /// What is the user's to edit, whatever is reported.
    #[doc(hidden)]
    pub fn ownership(&self, options: &CheckOptions) -> Ownership {
        let options = CheckOptions { base_iris: options.base_iris.clone(), ..CheckOptions::default() };
        let classes = ownership::own_classes(&self.ontology, &options);
        Ownership { files: ownership::own_files(&self.ontology, &classes), classes }
    }

    /// The fixes for a finding of this session, or else a sentence on what a curator has to do.
    #[doc(hidden)]
    pub fn repair(&self, finding: &Finding, own: &Ownership, wishes: Wishes<'_>) -> Result<Repair, String> {
        let budget = Budget::default();
        let knowledge = self.knowledge(&budget);
        let choosing = Choosing { knowledge, own, branches: &|| &self.places(&knowledge).0 };
        fixing::repair(&choosing, finding, wishes)
    }

    /// The classified ontology.
    #[doc(hidden)]
    pub fn reasoner(&self) -> &Reasoner {
        &self.classification.reasoner
    }

    fn run(&self, check: &Check<'_>) -> Report {
        let options = check.options;
        let mut terms = self.ontology.terms().clone();
        let constraints: Vec<_> =
            options.constraints.iter().map(|line| line.statement_in(&mut terms)).collect();
        let knowledge = self.classification.view(&self.ontology, &terms, &options.budget);
        let own = ownership::own_classes(&self.ontology, options);
        let own_roles = ownership::own_roles(&self.ontology, options, &own);
        let context = RuleContext { knowledge, own: &own, own_roles: &own_roles, options };
        check.run(&context, || self.searching(knowledge, options, &constraints))
    }

    fn places(&self, knowledge: &Knowledge<'_>) -> &(Branches, Neighbours) {
        self.places.get().unwrap_or_else(|| {
            let built = new_places(knowledge);
            self.places.get_or_init(|| built)
        })
    }

    fn searching<'a>(
        &'a self,
        knowledge: Knowledge<'a>,
        options: &'a CheckOptions,
        constraints: &'a [Statement],
    ) -> SearchContext<'a> {
        // Building these runs other jobs of the thread pool, which must not find the cell locked.
        let lexicon = self.lexicon.get().unwrap_or_else(|| {
            let built = Lexicon::new(&self.ontology);
            self.lexicon.get_or_init(|| built)
        });
        let places = self.places(&knowledge);
        SearchContext::new(knowledge, (lexicon, &self.patterns), places, options, constraints)
    }

    /// What the model's weights are fitted to.
    #[doc(hidden)]
    pub fn examples(&self) -> Vec<Example> {
        let options = CheckOptions::default();
        let own = ownership::own_classes(&self.ontology, &options);
        training::examples(&self.searching(self.knowledge(&options.budget), &options, &[]), &own)
    }

    /// What the weights for definitions are fitted to.
    #[doc(hidden)]
    pub fn definition_examples(&self, classes: &[ClassId]) -> Vec<DefinitionExample> {
        let options = CheckOptions::default();
        let context = self.searching(self.knowledge(&options.budget), &options, &[]);
        define::training::examples(&context, classes)
    }

    /// What the weights for requested terms are fitted to.
    #[doc(hidden)]
    pub fn lookup_examples(&self, requests: &[Requested]) -> Vec<LookupExample> {
        let options = CheckOptions::default();
        let context = self.searching(self.knowledge(&options.budget), &options, &[]);
        lookup::training::examples(
            &context.sources,
            &Vec::from_iter(requests.iter().map(|request| request.class)),
        )
    }

    /// Hands each verified solution to `sink` as soon as it is found, until `sink` breaks.
    pub fn solve(&self, request: &SolveOptions, sink: &mut dyn FnMut(Solution) -> ControlFlow<()>) -> Answer {
        goal::solve(self.knowledge(&request.budget), request, sink)
    }
}

/// [`Session::check`] on an ontology that is asked nothing else.
pub fn check(ontology: &Ontology, options: &CheckOptions, progress: &(dyn Fn(Progress) + Sync)) -> Report {
    check_reviewed(ontology, options, &Baseline::default(), progress)
}

/// As [`check`], but a suggestion that the baseline rejects displaces no other. The baseline is not applied.
pub fn check_reviewed(
    ontology: &Ontology,
    options: &CheckOptions,
    baseline: &Baseline,
    progress: &(dyn Fn(Progress) + Sync),
) -> Report {
    check_since(ontology, options, baseline, progress, || None).0
}

/// As [`check_reviewed`], with what an earlier version has of the same findings. `earlier` is called after the check.
#[doc(hidden)]
pub fn check_since<'e>(
    ontology: &Ontology,
    options: &CheckOptions,
    baseline: &Baseline,
    progress: &(dyn Fn(Progress) + Sync),
    earlier: impl FnOnce() -> Option<&'e mut Ontology>,
) -> (Report, Option<(&'e Ontology, Report)>) {
    let check = Check { options, ledger: &baseline.ledger(), progress };
    let (report, lexicon) = check_once(ontology, &check, Words::Now);
    let Some(earlier) = earlier() else {
        rayon::spawn(move || drop(lexicon));
        return (report, None);
    };
    earlier.carry_vocabularies(ontology);
    let options = report.options_for_earlier(options, ontology, earlier);
    let words = lexicon.map_or(Words::Now, |read| Words::NowAfter(ontology, read.into()));
    let (earlier_report, _) = check_once(earlier, &Check { options: &options, ..check }, words);
    (report, Some((earlier, earlier_report)))
}

/// Reads `words` only if a rule needs them, and hands them on.
fn check_once(ontology: &Ontology, check: &Check<'_>, words: Words<'_>) -> (Report, Option<Lexicon>) {
    let needs_words =
        Rule::ALL.iter().any(|&rule| rule.finder().is_none() && check.options.severity(rule).is_some());
    (check.progress)(Progress::Reasoning);
    match Session::open(
        Cow::Borrowed(ontology),
        &check.options.budget,
        if needs_words { words } else { Words::OnDemand },
    ) {
        Ok(session) => {
            let report = session.run(check);
            (report, session.close())
        }
        Err(cause) => (check.unclassified(ontology, cause), None),
    }
}

/// Whether the ontology has classes for the terms that were added to it as requests.
#[doc(hidden)]
pub fn lookup(
    ontology: &Ontology,
    requests: &[Requested],
    options: &CheckOptions,
) -> Result<LookupReport, Exhausted> {
    let classes: Vec<_> = requests.iter().map(|request| request.class).collect();
    let (session, namesakes) = rayon::join(
        || Session::open(Cow::Borrowed(ontology), &options.budget, Words::Now),
        || lookup::namesakes::find(ontology, &classes),
    );
    let session = session?;
    let options = CheckOptions {
        focus: Some(classes.into_iter().collect()),
        top: None,
        min_score: 0.0,
        ..options.clone()
    };
    let mut terms = ontology.terms().clone();
    let constraints: Vec<_> = options.constraints.iter().map(|line| line.statement_in(&mut terms)).collect();
    let knowledge = session.classification.view(ontology, &terms, &options.budget);
    let report = looking_up::run(&session.searching(knowledge, &options, &constraints), requests, &namesakes);
    session.close();
    report
}

/// [`Session::solve`] on an ontology that is asked nothing else.
pub fn solve(
    ontology: &Ontology,
    request: &SolveOptions,
    sink: &mut dyn FnMut(Solution) -> ControlFlow<()>,
) -> Answer {
    let session = Session::open(Cow::Borrowed(ontology), &request.budget, Words::OnDemand);
    session.map_or_else(|_| Answer::unknown(ontology), |session| session.solve(request, sink))
}

/// The problem's SAT encoding in DIMACS format. `None` if a budget ran out.
pub fn dimacs(ontology: &Ontology, request: &SolveOptions) -> Option<String> {
    let session = Session::open(Cow::Borrowed(ontology), &request.budget, Words::OnDemand).ok()?;
    goal::dimacs(session.knowledge(&request.budget), request)
}
