//! An ontology that is classified once and may be edited, with the files that hold what its curators decided.

use std::path::{Path, PathBuf};

use dismatch_check::{Baseline, Budget, CheckOptions, Ownership, Session};
use dismatch_edit::Snapshot;
use dismatch_owl::{Error, Names, Ontology, Source};

use crate::arguments::Selection;
use crate::config::{CONSTRAINTS_NAME, Extras};
use crate::settings::{self, Lists};
use crate::{output, terminal};

pub(crate) struct Project {
    pub(crate) selection: Selection,
    pub(crate) extras: Extras,
    pub(crate) baseline_path: PathBuf,
    /// It need not exist yet.
    pub(crate) constraints_path: PathBuf,
    /// Whether an option or the configuration names that file.
    pub(crate) has_named_constraints: bool,
    pub(crate) snapshot: Snapshot,
    pub(crate) session: Session<'static>,
    pub(crate) own: Ownership,
    options: CheckOptions,
}

impl Project {
    pub(crate) fn open(mut selection: Selection) -> Result<Self, Error> {
        let extras = settings::complete(&mut selection, true)?;
        let lists = [&selection.variables, &selection.constraints, &selection.pairs];
        if selection
            .inputs
            .iter()
            .chain(&selection.vocabularies)
            .chain(lists.into_iter().flatten())
            .any(|path| path == Path::new("-"))
        {
            return Err(
                Error::new("-", "standard input cannot be edited, nor read again").with_help("name a file")
            );
        }
        let baseline_path = selection.baseline.clone().unwrap_or(extras.baseline.clone());
        let constraints_path =
            selection.constraints.clone().unwrap_or_else(|| extras.baseline.with_file_name(CONSTRAINTS_NAME));
        let snapshot = Snapshot::default();
        let options = settings::options(&selection);
        let _spinner = terminal::spinner("Reading");
        let ontology = Ontology::load_from(&snapshot, &selection.inputs, &extras.loading)?;
        terminal::warn(ontology.warnings());
        output::check_distinct(
            [&baseline_path, &constraints_path],
            ontology.files().iter().map(|file| PathBuf::from(&file.name)),
        )?;
        let name = selection.inputs[0].display().to_string();
        let session = Session::new(ontology, &options.budget)
            .map_err(|cause| Error::new(name, format!("it was not classified, because {cause}")))?;
        let own = session.ownership(&options);
        let has_named_constraints = selection.constraints.is_some();
        let mut project = Self {
            has_named_constraints,
            selection,
            extras,
            baseline_path,
            constraints_path,
            snapshot,
            session,
            own,
            options,
        };
        project.read_lists().map(|()| project)
    }

    pub(crate) fn read_lists(&mut self) -> Result<(), Error> {
        self.selection.constraints = Some(self.constraints_path.clone()).filter(|path| path.exists());
        let mut names = Names::of(self.session.ontology());
        Lists::open(&self.selection)?.read(&mut names, &mut self.options)?;
        terminal::warn(&names.finish());
        Ok(())
    }

    /// Each question has the whole of `--timeout`.
    pub(crate) fn options(&self) -> CheckOptions {
        let mut options = self.options.clone();
        options.budget = self.budget();
        options
    }

    pub(crate) fn budget(&self) -> Budget {
        self.selection.loading.budget()
    }

    /// As it is on disk now.
    pub(crate) fn baseline(&self) -> Result<Baseline, Error> {
        if self.baseline_path.exists() {
            Baseline::parse(&Source::open(&self.baseline_path)?)
        } else {
            Ok(Baseline::default())
        }
    }

    /// Changes the baseline as it is on disk now, so that an edit made beside this one stays.
    pub(crate) fn change_baseline(&self, change: impl FnOnce(&mut Baseline)) -> Result<(), Error> {
        let mut baseline = self.baseline()?;
        let before = baseline.to_json();
        change(&mut baseline);
        Some(baseline.to_json())
            .filter(|after| *after != before)
            .map_or(Ok(()), |after| output::write_text(Some(&self.baseline_path), &after))
    }
}
