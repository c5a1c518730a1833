//! `dismatch init`

use std::path::{Path, PathBuf};

use dismatch_check::main_namespace;
use dismatch_owl::{Error, LoadOptions, Ontology};
use toml::Value;

use super::load;
use crate::arguments::Init;
use crate::config::{BASELINE_NAME, FILE_NAME, VERSION};
use crate::{Exit, output, terminal};

const EXTENSIONS: [&str; 7] = ["owl", "obo", "ofn", "omn", "owx", "ttl", "rdf"];
const ODK_FOLDER: &str = "src/ontology";

pub(crate) fn run(arguments: &Init) -> Result<Exit, Error> {
    if Path::new(FILE_NAME).exists() && !arguments.force {
        return Err(Error::new(FILE_NAME, "the file exists already")
            .with_help("edit it, or pass --force to replace it"));
    }
    let inputs = if arguments.inputs.is_empty() { vec![find_ontology()?] } else { arguments.inputs.clone() };
    let mut loading = LoadOptions::default();
    loading.ignore_missing_imports = true;
    let ontology = load(&inputs, &loading)?;
    let paths: Vec<_> =
        inputs.iter().map(|path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")).collect();
    let bases: Vec<_> = base_iri(&inputs[0], ontology).into_iter().collect();
    let missing_imports = match (arguments.ignore_missing_imports, ontology.missing_imports().is_empty()) {
        (true, _) => "ignore-missing-imports = true\n",
        (false, true) => "",
        (false, false) => {
            "# Some imports were not found. Add them to the catalog, or go on without them:\n# ignore-missing-imports = true\n"
        }
    };
    let text = format!(
        "version = {VERSION}

# Imports are followed through the catalog-v001.xml beside each input.
inputs = {}
{missing_imports}
# Only findings that involve a class whose IRI starts with one of these are reported.
base-iris = {}

# Reviewed findings. `dismatch check --update-baseline` writes the file.
baseline = \"{BASELINE_NAME}\"

# error, warning, info or off
fail-on = \"error\"

# constraints = \"dismatch-constraints.txt\"
# min-score = 0.7

[severities]
# redundant-subclass-axiom = \"off\"

# [[outputs]]
# path = \"reports/dismatch.html\"
",
        Value::from(paths.clone()),
        Value::from(bases),
    );
    output::write_text(Some(Path::new(FILE_NAME)), &text)?;
    terminal::say(format!(
        "Wrote {FILE_NAME} for {}. Next: `dismatch check`, then `dismatch check --update-baseline`.",
        paths.join(", ")
    ));
    Ok(Exit::Success)
}

fn ontologies_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| folder.join(entry.file_name())).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
    });
    paths.sort();
    paths
}

/// The `ID` of an Ontology Development Kit's `ID-edit.*`.
fn odk_id(path: &Path) -> Option<&str> {
    path.file_stem()?.to_str()?.strip_suffix("-edit")
}

fn find_ontology() -> Result<PathBuf, Error> {
    let here = ontologies_in(Path::new(""));
    let edit_files: Vec<_> = ontologies_in(Path::new(ODK_FOLDER))
        .into_iter()
        .chain(here.clone())
        .filter(|path| odk_id(path).is_some())
        .collect();
    match &(if edit_files.is_empty() { here } else { edit_files })[..] {
        [only] => Ok(only.clone()),
        found => {
            let message = if found.is_empty() {
                "there is no ontology here"
            } else {
                "there are several ontologies here"
            };
            Err(Error::new("init", message).with_help("name the one to check: `dismatch init ONTOLOGY`"))
        }
    }
}

/// The namespace that the project's id names, or else that of most classes.
fn base_iri(input: &Path, ontology: &Ontology) -> Option<String> {
    let mut split = ontology.classes().filter_map(|class| ontology.split_iri(&ontology.class(class).iri));
    let by_id = odk_id(input).and_then(|id| split.find(|(prefix, ..)| prefix.eq_ignore_ascii_case(id)));
    by_id.map(|(_, namespace, _)| namespace).or_else(|| main_namespace(ontology)).map(String::from)
}
