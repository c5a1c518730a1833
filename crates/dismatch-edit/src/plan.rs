//! From fixes to edited files that have been read back. A fix that fails is left out, and the others are made.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use dismatch_check::Fix;
use dismatch_owl::{Error, Ontology, Source};
use dismatch_reasoner::Budget;
use similar::TextDiff;

use crate::draft::{Draft, Target};
use crate::encoding::Encoded;
use crate::intent::Intent;
use crate::read_back::{Closure, compare_statements};
use crate::snapshot::Snapshot;
use crate::{merge, syntax};

/// An ontology, and the fixes to make in it.
pub struct Request<'r> {
    /// What the fixes' ids refer to.
    pub ontology: &'r Ontology,
    /// The files that it was read from.
    pub snapshot: &'r Snapshot,
    /// For each of them, whether it is the user's to edit.
    pub own_files: &'r [bool],
    /// Reads it again, in the same way, from other bytes.
    pub load: &'r (dyn Fn(&Snapshot) -> Result<Ontology, Error> + Sync),
    /// For classifying it.
    pub budget: &'r Budget,
    /// The fixes of each finding, which are made all or not at all.
    pub fixes: &'r [Vec<Fix>],
}

/// A file with its new bytes.
pub struct Edited {
    /// As the ontology names it.
    pub path: PathBuf,
    /// The whole file.
    pub bytes: Vec<u8>,
    texts: [String; 2],
}

impl Edited {
    /// The edit as a unified diff.
    pub fn diff(&self) -> String {
        let [old, new] = ["a", "b"]
            .map(|side| format!("{side}/{}", self.path.display().to_string().trim_start_matches('/')));
        TextDiff::configure()
            .algorithm(similar::Algorithm::Patience)
            .diff_lines(&self.texts[0], &self.texts[1])
            .unified_diff()
            .header(&old, &new)
            .to_string()
    }
}

/// What can be done.
#[derive(Default)]
pub struct Plan {
    /// The files that change.
    pub files: Vec<Edited>,
    /// The positions of the findings whose fixes are not among the edits, each with the reason.
    pub refused: BTreeMap<usize, String>,
}

/// Each attempt reads the ontology again. After this many, what has not been verified waits for another run.
const MOST_ATTEMPTS: usize = 48;

/// Edits the texts, and reads them back.
pub fn plan(request: &Request<'_>) -> Plan {
    let mut planner = Planner {
        request,
        closure: None,
        verdicts: BTreeMap::new(),
        made: Vec::new(),
        attempts: 0,
        plan: Plan::default(),
    };
    let (mut open, mut all) = (Vec::new(), Intent::empty(request.ontology));
    for (at, fixes) in request.fixes.iter().enumerate() {
        match Intent::new(request.ontology, fixes)
            .and_then(|intent| planner.check_files(&intent))
            .and_then(|()| fixes.iter().try_for_each(|fix| all.add(fix)))
        {
            Ok(()) => open.push(at),
            Err(reason) => _ = planner.plan.refused.insert(at, reason),
        }
    }
    // Whether the closure stays can only be seen before anything is added.
    let (tidying, others): (Vec<_>, Vec<_>) =
        open.into_iter().partition(|&at| is_tidying(&request.fixes[at]));
    planner.settle(&tidying);
    planner.settle(&others);
    planner.plan
}

fn is_tidying(fixes: &[Fix]) -> bool {
    fixes.iter().all(|fix| matches!(fix, Fix::Remove(_)))
}

fn is_about(fix: &Fix, target: Target) -> bool {
    match fix {
        Fix::Remove(removal) => target == Target::Axiom(removal.axiom()),
        Fix::Define(_, definitions) => {
            definitions.iter().any(|definition| target == Target::Definition(definition.0))
        }
        Fix::Merge { loser, .. } => target == Target::Loser(*loser),
    }
}

/// The edited files, or else the edits that could not be made.
type Edits = Result<Vec<Edited>, Vec<(Target, String)>>;

struct Planner<'p> {
    request: &'p Request<'p>,
    closure: Option<Closure>,
    /// Whether each file that a fix needs can be edited at all.
    verdicts: BTreeMap<usize, Result<(), String>>,
    made: Vec<usize>,
    attempts: usize,
    plan: Plan,
}

impl<'p> Planner<'p> {
    fn name(&self, file: usize) -> &'p str {
        &self.request.ontology.files()[file].name
    }

    fn check_files(&mut self, intent: &Intent<'_>) -> Result<(), String> {
        let stating = intent.fates.keys().flat_map(|&axiom| intent.files_of(axiom));
        let defining = intent.definitions.iter().map(|definition| intent.home_of(definition.0));
        for file in
            stating.chain(defining).chain(intent.merges.iter().flat_map(|merge| intent.files_with(merge.0)))
        {
            if !self.verdicts.contains_key(&file) {
                let opened = if self.request.own_files[file] {
                    self.open(file).map(drop)
                } else {
                    Err("it is an import from another project".into())
                };
                self.verdicts.insert(
                    file,
                    opened.map_err(|reason| format!("{} is not edited: {reason}", self.name(file))),
                );
            }
            self.verdicts[&file].clone()?;
        }
        Ok(())
    }

    /// Adds as many of these findings' fixes as can be, by halving.
    fn settle(&mut self, findings: &[usize]) {
        if findings.is_empty() {
            return;
        }
        let all = [&self.made, findings].concat();
        match self.attempt(&all) {
            Ok(Ok(files)) => (self.made, self.plan.files) = (all, files),
            Ok(Err(failures)) => {
                let reason = |at: usize| {
                    failures
                        .iter()
                        .find(|failure| self.request.fixes[at].iter().any(|fix| is_about(fix, failure.0)))
                };
                let refused: BTreeMap<_, _> =
                    findings.iter().filter_map(|&at| Some((at, reason(at)?.1.clone()))).collect();
                let (others, stuck): (Vec<_>, Vec<_>) =
                    findings.iter().partition(|at| !refused.contains_key(at) && !refused.is_empty());
                self.plan.refused.extend(
                    stuck.into_iter().map(|at| (at, refused.get(&at).unwrap_or(&failures[0].1).clone())),
                );
                self.settle(&others);
            }
            Err(_) if findings.len() > 1 && self.attempts < MOST_ATTEMPTS => {
                let (first, second) = findings.split_at(findings.len() / 2);
                self.settle(first);
                self.settle(second);
            }
            Err(reason) if findings.len() > 1 => {
                let reason = format!("it was tried together with others, of which one failed: {reason}");
                self.plan.refused.extend(findings.iter().map(|&at| (at, reason.clone())));
            }
            Err(reason) => _ = self.plan.refused.insert(findings[0], reason),
        }
    }

    fn attempt(&mut self, findings: &[usize]) -> Result<Edits, String> {
        let Request { ontology, snapshot, load, budget, fixes, .. } = *self.request;
        let intent = Intent::new(ontology, findings.iter().flat_map(|&at| &fixes[at]))?;
        let files = match self.edited(&intent)? {
            Ok(files) => files,
            failures => return Ok(failures),
        };
        self.attempts += 1;
        let edited = snapshot.with(files.iter().map(|file| (file.path.clone(), file.bytes.clone())));
        let read_back = || {
            let new = load(&edited)
                .map_err(|cause| format!("the edited text cannot be read: {}", cause.message()))?;
            compare_statements(ontology, &new, &intent)?;
            Closure::of(&new, budget).map(|closure| (new, closure))
        };
        let (before, after) =
            rayon::join(|| self.closure.take().map_or_else(|| Closure::of(ontology, budget), Ok), read_back);
        let before = self.closure.insert(before?);
        let (new, after) = after?;
        before.compare(&after, &new, findings.iter().all(|&at| is_tidying(&fixes[at])))?;
        Ok(Ok(files))
    }

    fn open(&self, file: usize) -> Result<(Encoded, String, Draft<'p>), String> {
        let bytes = self.request.snapshot.bytes(Path::new(self.name(file))).ok_or("it is no file")?;
        let (encoded, text) = Encoded::read(&bytes)?;
        let syntax = Source::from_bytes(self.name(file), bytes.to_vec()).and_then(|source| source.syntax());
        let dialect = syntax::dialect(syntax.map_err(|cause| cause.message().to_owned())?)?;
        Ok((
            encoded,
            text.clone(),
            Draft { text, dialect, ontology: self.request.ontology, failures: Vec::new() },
        ))
    }

    fn edited(&self, intent: &Intent<'_>) -> Result<Edits, String> {
        let (mut edited, mut failures) = (Vec::new(), Vec::new());
        let merged_in: Vec<_> = intent.merges.iter().map(|merge| intent.files_with(merge.0)).collect();
        for file in (0..self.request.own_files.len()).filter(|&file| self.request.own_files[file]) {
            let fates: Vec<_> =
                intent.fates.iter().filter(|entry| intent.files_of(*entry.0).contains(&file)).collect();
            let definitions: Vec<_> =
                intent.definitions.iter().filter(|one| intent.home_of(one.0) == file).collect();
            let merges = intent.merges.iter().zip(&merged_in).filter(|(_, files)| files.contains(&file));
            let merges: Vec<_> =
                merges.map(|((loser, merge), _)| (*loser, merge, intent.home_of(*loser) == file)).collect();
            if fates.is_empty() && definitions.is_empty() && merges.is_empty() {
                continue;
            }
            let ((encoded, old, mut draft), in_file) =
                (self.open(file)?, |reason| format!("in {}, {reason}", self.name(file)));
            let edit = || {
                (!fates.is_empty()).then(|| draft.tidy(&fates)).transpose()?;
                (!definitions.is_empty()).then(|| draft.define(&definitions)).transpose()?;
                merge::edit(&mut draft, merges)?;
                Ok(encoded.write(&draft.text)?)
            };
            let bytes = edit().map_err(in_file)?;
            failures.extend(draft.failures.into_iter().map(|(target, reason)| (target, in_file(reason))));
            edited.push(Edited { path: self.name(file).into(), bytes, texts: [old, draft.text] });
        }
        Ok(if failures.is_empty() { Ok(edited) } else { Err(failures) })
    }
}
