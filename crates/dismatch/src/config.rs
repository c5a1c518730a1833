//! `dismatch.toml`, which fills in what the command line leaves open.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use dismatch_check::Rule;
use dismatch_owl::{Error, LoadOptions, Source};
use dismatch_report::Format;
use serde::Deserialize;
use toml::Spanned;

use crate::arguments::Selection;
use crate::arguments::values::{self, Asserted, Engine, Level, Parents};
use crate::discover;
use crate::output::Destination;

pub(crate) const FILE_NAME: &str = "dismatch.toml";
pub(crate) const BASELINE_NAME: &str = "dismatch-baseline.json";
pub(crate) const CONSTRAINTS_NAME: &str = "dismatch-constraints.txt";
pub(crate) const VERSION: u32 = 1;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    version: Option<u32>,
    inputs: Vec<PathBuf>,
    base_iris: Vec<String>,
    include_imported: bool,
    catalog: Option<PathBuf>,
    ignore_missing_imports: bool,
    ignore_tables: bool,
    tables: BTreeMap<PathBuf, Vec<PathBuf>>,
    edited_files: Vec<PathBuf>,
    pattern_folders: Vec<PathBuf>,
    prefixes: BTreeMap<String, String>,
    variables: Option<PathBuf>,
    constraints: Option<PathBuf>,
    pairs: Option<PathBuf>,
    baseline: Option<PathBuf>,
    fail_on: Option<Level>,
    min_score: Option<Spanned<f64>>,
    top: Option<usize>,
    contrasts: Vec<Vec<String>>,
    asserted_equivalences: Option<Asserted>,
    identifier_properties: Vec<String>,
    vocabularies: Vec<PathBuf>,
    label_properties: Vec<String>,
    synonym_properties: Vec<String>,
    definition_properties: Vec<String>,
    engine: Option<Engine>,
    parents: Option<Parents>,
    max_steps: Option<u64>,
    max_facts: Option<u64>,
    timeout: Option<Spanned<f64>>,
    mapping_license: Option<String>,
    severities: BTreeMap<Rule, Level>,
    outputs: Vec<Output>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Output {
    path: PathBuf,
    format: Option<Spanned<String>>,
}

/// What the configuration says beyond the command's own options.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) path: Option<PathBuf>,
    /// The baseline where the command line names none. It need not exist yet.
    pub(crate) baseline: PathBuf,
    pub(crate) outputs: Vec<Destination>,
    pub(crate) mapping_license: Option<String>,
    pub(crate) fail_on: Option<Level>,
    pub(crate) loading: LoadOptions,
    /// Whether the inputs are those that the file names, if it names any.
    pub(crate) are_inputs_configured: Option<bool>,
}

/// The nearest configuration, up to the top of the repository.
fn find() -> Option<PathBuf> {
    let mut folder = PathBuf::new();
    for absolute in std::env::current_dir().ok()?.ancestors() {
        if absolute.join(FILE_NAME).is_file() {
            return Some(folder.join(FILE_NAME));
        }
        if absolute.join(".git").exists() {
            break;
        }
        folder.push("..");
    }
    None
}

fn parse(source: &Source) -> Result<File, Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<Spanned<u32>>,
    }
    let explain =
        |cause: toml::de::Error| source.error(cause.span().map_or(0, |span| span.start), cause.message());
    let Versioned { version } = toml::from_str(source.text()).map_err(explain)?;
    if let Some(version) = version.filter(|version| *version.get_ref() != VERSION) {
        return Err(source
            .error(version.span().start, format!("only version {VERSION} is known"))
            .with_help("upgrade dismatch"));
    }
    toml::from_str(source.text()).map_err(explain)
}

/// Paths in the file are relative to it. Its lists are only for a check of the ontology alone.
pub(crate) fn apply(check: &mut Selection, uses_lists: bool) -> Result<Extras, Error> {
    let Some(path) = check.config.clone().or_else(|| find().filter(|_| !check.no_config)) else {
        check.inputs = discover::files(&check.inputs)?;
        return Ok(Extras {
            baseline: BASELINE_NAME.into(),
            loading: check.loading.options(),
            ..Extras::default()
        });
    };
    let source = Source::open(&path)?;
    let file = parse(&source)?;
    let beside = |relative: PathBuf| {
        if relative == Path::new("-") { relative } else { path.with_file_name("").join(relative) }
    };
    check.inputs = discover::files(&check.inputs)?;
    let inputs: Vec<_> = file.inputs.into_iter().map(beside).collect();
    let canonical = |paths: &[PathBuf]| paths.iter().map(|path| path.canonicalize().ok()).collect::<Vec<_>>();
    let are_inputs_configured = (!inputs.is_empty())
        .then(|| check.inputs.is_empty() || canonical(&check.inputs) == canonical(&inputs));
    if check.inputs.is_empty() {
        check.inputs = discover::files(&inputs)?;
    }
    if check.base_iris.is_empty() {
        check.base_iris = file.base_iris;
    }
    let solving = &mut check.solving;
    let loading = &mut check.loading;
    let [variables, pairs] = [file.variables, file.pairs].map(|list| list.filter(|_| uses_lists));
    let files = [&mut check.variables, &mut check.constraints, &mut check.pairs, &mut loading.catalog];
    for (flag, value) in files.into_iter().zip([variables, file.constraints, pairs, file.catalog]) {
        *flag = flag.take().or(value.map(beside));
    }
    let min_score = file.min_score.map(|value| checked(&source, &value, values::score)).transpose()?;
    let timeout = file.timeout.map(|value| checked(&source, &value, values::seconds)).transpose()?;
    check.top = check.top.or(file.top.filter(|_| check.min_score.is_none()));
    check.min_score = check.min_score.or(min_score);
    check.asserted_equivalences = check.asserted_equivalences.or(file.asserted_equivalences);
    check.identifier_properties.extend(file.identifier_properties);
    check.vocabularies.extend(file.vocabularies.into_iter().map(beside));
    check.include_imported |= file.include_imported;
    check.severities.splice(0..0, file.severities);
    check.contrasts.extend(file.contrasts.iter().map(|group| group.join(",")));
    solving.engine = solving.engine.or(file.engine);
    solving.parents = solving.parents.or(file.parents);
    solving.max_steps = solving.max_steps.or(file.max_steps);
    loading.timeout = loading.timeout.or(timeout);
    loading.max_facts = loading.max_facts.or(file.max_facts);
    loading.ignore_missing_imports |= file.ignore_missing_imports;
    loading.ignore_tables |= file.ignore_tables;
    let outputs = file.outputs.into_iter().map(|output| {
        let format = output.format.map(|name| checked(&source, &name, format_named)).transpose()?;
        Destination::new(Some(beside(output.path)), format, values::is_for_check)
    });
    let mut loading = loading.options();
    loading.label_properties = file.label_properties;
    loading.synonym_properties = file.synonym_properties;
    loading.definition_properties = file.definition_properties;
    let tables = file.tables.into_iter();
    loading.tables.generated = tables
        .map(|(generated, tables)| (beside(generated), tables.into_iter().map(beside).collect()))
        .collect();
    loading.tables.pattern_folders = file.pattern_folders.into_iter().map(beside).collect();
    loading.tables.edited = file.edited_files.into_iter().map(beside).collect();
    loading.tables.prefixes = file.prefixes;
    Ok(Extras {
        loading,
        baseline: beside(file.baseline.unwrap_or(BASELINE_NAME.into())),
        outputs: outputs.collect::<Result<_, _>>()?,
        mapping_license: file.mapping_license,
        fail_on: file.fail_on,
        are_inputs_configured,
        path: Some(path),
    })
}

/// Reads a value as the option of the same name would be read.
fn checked<T>(
    source: &Source,
    value: &Spanned<impl ToString>,
    read: fn(&str) -> Result<T, &'static str>,
) -> Result<T, Error> {
    read(&value.get_ref().to_string()).map_err(|message| source.error(value.span().start, message))
}

fn format_named(name: &str) -> Result<Format, &'static str> {
    let found = Format::all().find(|&format| format.name() == name && values::is_for_check(format));
    found.ok_or("unknown format; `dismatch check --help` lists them")
}
