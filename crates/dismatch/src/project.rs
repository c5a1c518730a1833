//! An ontology that is classified once and may be edited, with the files that hold what its curators decided.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dismatch_check::{CheckOptions, Ownership, Session, Stop};
use dismatch_edit::Snapshot;
use dismatch_owl::{Error, Names, Ontology};

use crate::arguments::Selection;
use crate::baseline_file::BaselineFile;
use crate::config::{CONSTRAINTS_NAME, Extras};
use crate::settings::{self, Lists};
use crate::{discover, output, terminal};

/// A small file as it was read, or that it was not there.
#[derive(Clone)]
struct Seen {
    path: PathBuf,
    bytes: Option<Vec<u8>>,
}

impl Seen {
    fn now(path: &Path) -> Self {
        // A pipe can be read only once.
        let bytes = if path.is_file() { std::fs::read(path).ok() } else { None };
        Self { path: path.to_owned(), bytes }
    }

    fn has_changed(&self) -> bool {
        Self::now(&self.path).bytes != self.bytes
    }
}

/// A clone shares the ontology and its classification.
#[derive(Clone)]
pub(crate) struct Project {
    /// The options as the command line has them.
    given: Selection,
    against: Vec<PathBuf>,
    /// The same with what the configuration adds.
    pub(crate) selection: Selection,
    pub(crate) extras: Arc<Extras>,
    pub(crate) baseline: BaselineFile,
    /// It need not exist yet.
    pub(crate) constraints_path: PathBuf,
    /// Whether an option or the configuration names that file.
    pub(crate) has_named_constraints: bool,
    pub(crate) snapshot: Arc<Snapshot>,
    pub(crate) session: Arc<Session<'static>>,
    pub(crate) own: Arc<Ownership>,
    options: CheckOptions,
    configuration: Option<Seen>,
    lists: Vec<Seen>,
    /// A request to it ends the work that is done with this clone.
    pub(crate) stop: Stop,
}

impl Project {
    /// `against` are the ontologies to compare it with.
    pub(crate) fn open(given: &Selection, against: &[PathBuf]) -> Result<Self, Error> {
        let mut selection = given.clone();
        let mut extras = settings::complete(&mut selection, against.is_empty())?;
        let configuration = extras.path.as_deref().map(Seen::now);
        extras.loading.against = discover::files(against)?;
        let lists = [&selection.variables, &selection.constraints, &selection.pairs];
        let ontologies = selection.inputs.iter().chain(against).chain(&selection.vocabularies);
        if ontologies.chain(lists.into_iter().flatten()).any(|path| path == Path::new("-")) {
            return Err(
                Error::new("-", "standard input cannot be edited, nor read again").with_help("name a file")
            );
        }
        let baseline = BaselineFile::chosen(&selection, &extras);
        let constraints_path =
            selection.constraints.clone().unwrap_or_else(|| extras.baseline.with_file_name(CONSTRAINTS_NAME));
        let snapshot = Snapshot::default();
        let options = settings::options(&selection);
        let _spinner = terminal::spinner("Reading");
        let ontology = Ontology::load_from(&snapshot, &selection.inputs, &extras.loading)?;
        terminal::warn(ontology.warnings());
        output::check_distinct(
            [&baseline.path, &constraints_path],
            ontology.files().iter().map(|file| PathBuf::from(&file.name)),
        )?;
        let name = selection.inputs[0].display().to_string();
        let session = Session::new(ontology, &options.budget)
            .map_err(|cause| Error::new(name, format!("it was not classified, because {cause}")))?;
        let project = Self {
            given: given.clone(),
            against: against.to_vec(),
            has_named_constraints: selection.constraints.is_some(),
            selection,
            extras: extras.into(),
            baseline,
            constraints_path,
            snapshot: snapshot.into(),
            own: session.ownership(&options).into(),
            session: session.into(),
            options,
            configuration,
            lists: Vec::new(),
            stop: Stop::default(),
        };
        project.with_current_lists()
    }

    /// With all files as they are now, the configuration included.
    pub(crate) fn reopened(&self) -> Result<Self, Error> {
        Self::open(&self.given, &self.against)
    }

    /// With the constraints, variables and pairs that are on disk now.
    pub(crate) fn with_current_lists(mut self) -> Result<Self, Error> {
        self.lists = self.list_paths().map(Seen::now).collect();
        self.selection.constraints = Some(self.constraints_path.clone()).filter(|path| path.exists());
        let mut names = Names::of(self.session.ontology());
        Lists::open(&self.selection)?.read(&mut names, &mut self.options)?;
        terminal::warn(&names.finish());
        Ok(self)
    }

    pub(crate) fn list_paths(&self) -> impl Iterator<Item = &Path> {
        let named = self.selection.variables.iter().chain(&self.selection.pairs);
        named.chain([&self.constraints_path]).map(PathBuf::as_path)
    }

    pub(crate) fn ontology(&self) -> &Ontology {
        self.session.ontology()
    }

    /// Each question has the whole of `--timeout`.
    pub(crate) fn options(&self) -> CheckOptions {
        let mut options = self.options.clone();
        options.budget = self.selection.loading.budget();
        options.budget.stop = self.stop.with_deadline_of(&options.budget.stop);
        options
    }

    /// As for `define`, the configuration's lists and its number of findings are left to the check.
    pub(crate) fn options_for_definitions(&self) -> CheckOptions {
        let mut options = self.options();
        options.top = self.given.top;
        options.variables = options.variables.filter(|_| self.given.variables.is_some());
        options.pairs = None;
        options.define_only();
        options
    }

    /// The first part of the ontology, list or configuration that is no longer on disk as it was read.
    pub(crate) fn first_changed(&self) -> Option<PathBuf> {
        let small = self.configuration.iter().chain(&self.lists).find(|file| file.has_changed());
        small.map(|file| file.path.clone()).or_else(|| self.snapshot.first_changed())
    }
}
