//! Which files a build generates, and where the tables behind them are.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::dosdp::{Axioms, Restriction};
use super::prefixes::{self, Declared};
use crate::files::{absolute, beside, normalised};
use crate::odk::Project;
use crate::{Error, Files, Source};

const TABLE_EXTENSIONS: [&str; 3] = ["tsv", "csv", "tab"];
/// Where a DOSDP table's pattern is sought, from the table's folder.
const PATTERN_FOLDERS: [&str; 7] =
    [".", "../../dosdp-patterns", "../dosdp-patterns", "dosdp-patterns", "../patterns", "patterns", ".."];
/// Where the prefixes for dosdp-tools are sought, from the folder of its tables.
const PREFIX_FILES: [&str; 2] = ["../../prefixes.yaml", "../../../ontology/config/prefixes.yaml"];

/// What to do about a file that only looks generated.
pub(crate) const OVERRIDE: &str = "`edited-files` in dismatch.toml overrides that";

/// Where the user says that tables are.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// Generated files, each with its tables. A folder stands for the tables in it.
    pub generated: Vec<(PathBuf, Vec<PathBuf>)>,
    /// Files that people edit, though they look generated.
    pub edited: Vec<PathBuf>,
    /// Further folders of DOSDP patterns.
    pub pattern_folders: Vec<PathBuf>,
    /// Further prefixes of the ids in cells, each with its namespace.
    pub prefixes: Declared,
    /// Which generated imports give way to their tables.
    pub replacing: Replacing,
}

/// Which generated imports give way to their tables.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Replacing {
    #[default]
    None,
    /// Those that do not exist yet.
    Unbuilt,
    All,
}

/// What a build tells the tool that reads a table.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) prefixes: Declared,
    pub(super) restriction: Restriction,
}

/// Why a file is taken to be generated from some tables.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Basis {
    /// The project or the configuration says so.
    #[default]
    Declared,
    /// A table has its name, which may be chance.
    SameName,
}

/// How a file is generated.
#[derive(Default)]
pub(crate) struct Recipe {
    /// Those that are at hand.
    pub(super) tables: Vec<(PathBuf, Settings)>,
    /// What it is made from, in words.
    pub(crate) source: String,
    /// Why its tables cannot be known in full.
    pub(super) flaw: Option<Error>,
    pub(super) basis: Basis,
}

impl Recipe {
    fn made_from(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }

    pub(crate) fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }

    /// Whether there is something to read in the file's place, or to complain of.
    pub(crate) fn is_at_hand(&self) -> bool {
        self.has_tables() || self.flaw.is_some()
    }

    fn of_tables(paths: Vec<PathBuf>, settings: &Settings) -> Self {
        let source = match &paths[..] {
            [] => "tables".to_owned(),
            [only] => only.display().to_string(),
            [first, ..] => format!("{} and {} more", first.display(), paths.len() - 1),
        };
        Self {
            tables: paths.into_iter().map(|path| (path, settings.clone())).collect(),
            ..Self::made_from(source)
        }
    }
}

pub(crate) fn is_named_as_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    TABLE_EXTENSIONS.contains(&&*extension)
}

fn folder_name(file: &Path) -> String {
    absolute(file).parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
}

/// Each option of a command line with its value.
fn options(line: &str) -> Vec<(String, String)> {
    let words = shlex::split(line).unwrap_or_default();
    let each = words.iter().enumerate().map(|(at, word)| match word.split_once('=') {
        Some((option, value)) => (option.to_owned(), value.to_owned()),
        None => (word.clone(), words.get(at + 1).cloned().unwrap_or_default()),
    });
    each.collect()
}

/// What has been read at each path, so that many tables cause one reading.
struct Remembered<T>(Mutex<FxHashMap<PathBuf, T>>);

impl<T: Clone> Remembered<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, path: &Path, read: impl FnOnce() -> T) -> T {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(path.to_owned())
            .or_insert_with(read)
            .clone()
    }
}

pub(crate) struct Layout<'l> {
    pub(crate) files: &'l dyn Files,
    pub(crate) options: &'l TableOptions,
    /// The files of each folder that has been looked into. Asking git for each file that might exist is slow.
    listed: Remembered<Arc<[PathBuf]>>,
    /// By folder.
    projects: Remembered<Result<Arc<Project>, Error>>,
    prefix_files: Remembered<Result<Declared, Error>>,
}

impl<'l> Layout<'l> {
    pub(crate) fn new(files: &'l dyn Files, options: &'l TableOptions) -> Self {
        Self {
            files,
            options,
            listed: Remembered::new(),
            projects: Remembered::new(),
            prefix_files: Remembered::new(),
        }
    }

    fn has(&self, path: &Path) -> bool {
        let folder = path.with_file_name("");
        let files = self.listed.get(&folder, || self.files.list(&folder).into());
        files.iter().any(|file| file.file_name() == path.file_name())
    }

    fn tables_in(&self, folder: &Path) -> Vec<PathBuf> {
        // Office programs leave a lock file beside an open table.
        let is_hidden =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().starts_with(['.', '~']);
        self.files
            .list(folder)
            .into_iter()
            .filter(|path| is_named_as_table(path) && !is_hidden(path))
            .collect()
    }

    fn prefixes_in(&self, path: &Path) -> Result<Declared, Error> {
        if !self.has(path) {
            return Ok(Declared::new());
        }
        self.prefix_files.get(path, || prefixes::read(&Source::open_in(self.files, path)?))
    }

    /// An empty one where the folder has no `ID-odk.yaml`.
    fn project(&self, folder: &Path) -> Result<Arc<Project>, Error> {
        self.projects
            .get(folder, || Ok(Arc::new(Project::in_folder(self.files, folder)?.unwrap_or_default())))
    }

    /// `ontology_folder` is where the build runs.
    fn settings(&self, command_line: &str, ontology_folder: &Path) -> Result<Settings, Error> {
        let context = normalised(&ontology_folder.join("config/context.json"));
        let mut settings = Settings { prefixes: self.prefixes_in(&context)?, ..Settings::default() };
        for (option, value) in options(command_line) {
            match &*option {
                "--prefixes" | "--add-prefixes" => {
                    settings.prefixes.extend(self.prefixes_in(&normalised(&ontology_folder.join(value)))?);
                }
                "--prefix" | "--add-prefix" => {
                    let entry = value.split_once(':');
                    settings.prefixes.extend(
                        entry.map(|(prefix, namespace)| (prefix.trim().into(), namespace.trim().into())),
                    );
                }
                "--restrict-axioms-to" => settings.restriction.to = Axioms::named(&value).unwrap_or_default(),
                "--restrict-axioms-column" => settings.restriction.column = Some(value),
                _ => {}
            }
        }
        Ok(settings)
    }

    /// The ODK's `patterns/definitions.owl`.
    fn definitions(&self, path: &Path) -> Result<Recipe, Error> {
        let ontology_folder = beside(path, "../ontology");
        let project = self.project(&ontology_folder)?;
        let mut recipe = Recipe::made_from(format!("the tables in {}", beside(path, "data").display()));
        for (pipeline, command_line) in project.pipelines() {
            let settings = self.settings(command_line, &ontology_folder)?;
            let tables = self.tables_in(&beside(path, Path::new("data").join(pipeline)));
            recipe.tables.extend(tables.into_iter().map(|table| (table, settings.clone())));
        }
        Ok(recipe)
    }

    /// A file of `components` that the ODK's declaration says is generated.
    fn component(&self, path: &Path) -> Result<Option<Recipe>, Error> {
        let ontology_folder = beside(path, "..");
        let project = self.project(&ontology_folder)?;
        let Some(component) = project.component(&path.file_name().unwrap_or_default().to_string_lossy())
        else {
            return Ok(None);
        };
        if let Some(source) = &component.source {
            return Ok(Some(Recipe::made_from(source)));
        }
        if component.use_mappings {
            return Ok(Some(Recipe::made_from("a table of mappings")));
        }
        if !component.use_template {
            return Ok(None);
        }
        let names = match &component.templates {
            Some(names) => names.iter().map(PathBuf::from).collect(),
            None => vec![Path::new(path.file_name().unwrap_or_default()).with_extension("tsv")],
        };
        let tables: Vec<_> =
            names.iter().map(|name| beside(path, Path::new("../../templates").join(name))).collect();
        let settings =
            self.settings(component.template_options.as_deref().unwrap_or_default(), &ontology_folder)?;
        let is_any_at_hand = tables.iter().any(|table| self.has(table));
        let recipe = Recipe::of_tables(tables, &settings);
        Ok(Some(if is_any_at_hand { recipe } else { Recipe::made_from(recipe.source) }))
    }

    /// A table that has the file's name, and lies beside it or in a folder of templates.
    fn namesake(&self, path: &Path) -> Option<Recipe> {
        let folders = match &*folder_name(path) {
            "modules" | "components" => &[".", "../templates", "../../templates"][..],
            _ => &["."],
        };
        let name = Path::new(path.file_name()?);
        let mut candidates = folders.iter().flat_map(|folder| {
            TABLE_EXTENSIONS
                .map(|extension| beside(path, Path::new(folder).join(name.with_extension(extension))))
        });
        // A table of that name may as well be an export or a list of terms.
        let is_source = |table: &PathBuf| {
            self.has(table)
                && (folder_name(table) == "templates"
                    || Source::open_in(self.files, table).is_ok_and(|source| super::sheet::is_table(&source)))
        };
        let recipe = Recipe::of_tables(vec![candidates.find(is_source)?], &Settings::default());
        Some(Recipe { basis: Basis::SameName, ..recipe })
    }

    /// What the configuration says of a file.
    fn configured(&self, path: &Path) -> Option<Recipe> {
        let (_, named) = self.options.generated.iter().find(|entry| absolute(&entry.0) == absolute(path))?;
        let each = named.iter().map(|path| normalised(path));
        let tables = each.flat_map(|path| if path.is_dir() { self.tables_in(&path) } else { vec![path] });
        Some(Recipe::of_tables(tables.collect(), &Settings::default()))
    }

    pub(crate) fn is_edited(&self, path: &Path) -> bool {
        self.options.edited.iter().any(|edited| absolute(edited) == absolute(path))
    }

    /// Nothing for a file that people edit.
    pub(crate) fn recipe(&self, path: &Path) -> Option<Recipe> {
        if self.is_edited(path) {
            return None;
        }
        if let Some(recipe) = self.configured(path) {
            return Some(recipe);
        }
        let folder = folder_name(path);
        let declared = match (&*folder, path.file_stem()?.to_str()) {
            ("patterns", Some("definitions")) => self.definitions(path).map(Some),
            ("components", _) => self.component(path),
            _ => Ok(None),
        };
        match declared {
            Ok(Some(recipe)) => Some(recipe),
            Ok(None) => self.namesake(path).or_else(|| {
                (folder == "templates")
                    .then(|| Recipe::made_from(format!("a template (going by its folder; {OVERRIDE})")))
            }),
            Err(flaw) => Some(Recipe { flaw: Some(flaw), ..Recipe::made_from("tables") }),
        }
    }

    /// The pattern of a DOSDP table has the table's name.
    pub(super) fn pattern_of(&self, table: &Path) -> Result<PathBuf, Error> {
        let name = Path::new(
            table.file_name().unwrap_or_default().to_str().unwrap_or_default().trim_end_matches(".gz"),
        );
        let usual = PATTERN_FOLDERS.iter().map(|folder| beside(table, folder));
        let folders = self.options.pattern_folders.iter().cloned().chain(usual);
        let mut candidates = folders.flat_map(|folder| {
            ["yaml", "yml"].map(|extension| normalised(&folder.join(name.with_extension(extension))))
        });
        candidates.find(|path| self.has(path)).ok_or_else(|| {
            let message = format!("its pattern {} was not found", name.with_extension("yaml").display());
            let help = "put it beside the table or in ../../dosdp-patterns, \
                        or name its folder as `pattern-folders` in dismatch.toml";
            Error::new(table.display().to_string(), message).with_help(help)
        })
    }

    /// The prefixes that lie where the ODK's projects keep them for a DOSDP table.
    pub(super) fn usual_prefixes(&self, table: &Path) -> Result<Declared, Error> {
        let each = PREFIX_FILES.iter().map(|file| self.prefixes_in(&beside(table, file)));
        Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }
}

/// Whether a file's first comments say that it is generated. The OWL API says so of every file that it saves.
pub(crate) fn says_it_is_generated(text: &str) -> bool {
    const HEADER_LINES: usize = 20;
    const PHRASES: [&str; 6] = [
        "do not edit",
        "auto-generated",
        "autogenerated",
        "automatically generated",
        "generated automatically",
        "will be regenerated",
    ];
    let comments = text.lines().take(HEADER_LINES).map(str::trim_start);
    comments
        .filter(|line| {
            line.starts_with(['#', '!']) || line.starts_with("<!--") || line.starts_with("remark:")
        })
        .any(|line| {
            let line = line.to_lowercase();
            PHRASES.iter().any(|phrase| line.contains(phrase))
        })
}
