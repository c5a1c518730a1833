//! `dismatch init`

use std::path::{Path, PathBuf};

use dismatch_check::{main_namespace, sole_namespace};
use dismatch_owl::{Error, LoadOptions, Replacing};
use dismatch_report::one_line;
use toml::Value;

use super::load;
use crate::arguments::Init;
use crate::config::{BASELINE_NAME, FILE_NAME, VERSION};
use crate::{Exit, discover, output, terminal};

fn portable(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn run(arguments: &Init) -> Result<Exit, Error> {
    if Path::new(FILE_NAME).exists() && !arguments.force {
        return Err(Error::new(FILE_NAME, "the file exists already")
            .with_help("edit it, or pass --force to replace it"));
    }
    let here = [PathBuf::from(".")];
    let inputs = discover::files(if arguments.inputs.is_empty() { &here } else { &arguments.inputs })?;
    let mut loading = LoadOptions::default();
    loading.ignore_missing_imports = true;
    loading.search_for_imports = true;
    // A generated file shows the namespaces as well as its tables do.
    loading.tables.replacing = Replacing::Unbuilt;
    loading.catalog.clone_from(&arguments.catalog);
    let ontology = load(&inputs, &loading)?;
    if ontology.classes().next().is_none() {
        terminal::warn(&["the ontology has no classes; is this the right file?"]);
    }
    let paths: Vec<_> = inputs.iter().map(|path| portable(path)).collect();
    let catalog = arguments
        .catalog
        .iter()
        .map(|path| format!("catalog = {}\n", Value::from(portable(path))))
        .collect::<String>();
    let missing_imports = match ontology.import_help() {
        Some(_) => {
            "# Some imports were not found. Every report names them. Once they are here, remove this line.\nignore-missing-imports = true\n"
        }
        None if arguments.ignore_missing_imports => "ignore-missing-imports = true\n",
        None => "",
    };
    // A base IRI is only written where it hides nothing.
    let bases = match sole_namespace(ontology) {
        Some(base) => format!("base-iris = {}", Value::from(vec![base])),
        None => format!(
            "# base-iris = {}",
            one_line(&Value::from(Vec::from_iter(main_namespace(ontology))).to_string())
        ),
    };
    let text = format!(
        "version = {VERSION}

# Imports are followed through the catalog-v001.xml beside each input, or found by their IRIs.
inputs = {}
{catalog}{missing_imports}
# Only findings that involve a class whose IRI starts with one of these are reported.
# Without any, that is every class of the inputs and of the ontology's own modules.
{bases}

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
    );
    output::write_text(Some(Path::new(FILE_NAME)), &text)?;
    if let Some(help) = ontology.import_help() {
        let lines: Vec<_> = help.lines().map(one_line).collect();
        terminal::say(format!(
            "Checks will go on without the missing imports. To include them, {}",
            lines.join("\n  ")
        ));
    }
    terminal::say(format!(
        "Wrote {FILE_NAME} for {}. Next: `dismatch check`, then `dismatch check --update-baseline`.",
        if let [only] = &paths[..] { one_line(only) } else { format!("{} files", paths.len()) }
    ));
    Ok(Exit::Success)
}
