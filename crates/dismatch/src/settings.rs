//! From the command line and the configuration to the options of a check.

use dismatch_check::CheckOptions;
use dismatch_owl::{Error, Names, Source};

use crate::arguments::Selection;
use crate::arguments::values::Asserted;
use crate::config::{self, Extras};
use crate::discover;

/// Fills in what the configuration says.
pub(crate) fn complete(selection: &mut Selection, uses_lists: bool) -> Result<Extras, Error> {
    let mut extras = config::apply(selection, uses_lists)?;
    if selection.inputs.is_empty() {
        return Err(Error::new("check", "no ontology was given")
            .with_help("name a file, or a folder, or run `dismatch init` to write a dismatch.toml"));
    }
    extras.loading.identifier_properties.clone_from(&selection.identifier_properties);
    extras.loading.vocabularies = discover::files(&selection.vocabularies)?;
    Ok(extras)
}

pub(crate) fn options(arguments: &Selection) -> CheckOptions {
    let mut options = CheckOptions::default();
    options.top = arguments.top;
    options.min_score = arguments.min_score.unwrap_or(options.min_score);
    options.base_iris.clone_from(&arguments.base_iris);
    options.report_asserted_equivalences = matches!(arguments.asserted_equivalences, Some(Asserted::Report));
    options.include_imported = arguments.include_imported;
    options.severities = arguments.severities.iter().map(|&(rule, level)| (rule, level.severity())).collect();
    options.contrasts = arguments
        .contrasts
        .iter()
        .map(|group| group.split(',').map(|word| word.trim().to_owned()).collect())
        .collect();
    options.engine = arguments.solving.engine.map_or(options.engine, Into::into);
    options.parents = arguments.solving.parents.map_or(options.parents, Into::into);
    options.max_steps = arguments.solving.max_steps.unwrap_or(options.max_steps);
    options.budget = arguments.loading.budget();
    options
}

pub(crate) struct Lists {
    variables: Option<Source>,
    constraints: Option<Source>,
    pairs: Option<Source>,
}

impl Lists {
    pub(crate) fn open(selection: &Selection) -> Result<Self, Error> {
        let [variables, constraints, pairs] =
            [&selection.variables, &selection.constraints, &selection.pairs]
                .map(|path| path.as_deref().map(Source::open).transpose());
        Ok(Self { variables: variables?, constraints: constraints?, pairs: pairs? })
    }

    pub(crate) fn read(&self, names: &mut Names<'_>, options: &mut CheckOptions) -> Result<(), Error> {
        options.variables = self.variables.as_ref().map(|source| names.variables(source)).transpose()?;
        options.constraints =
            self.constraints.as_ref().map(|source| names.statements(source)).transpose()?.unwrap_or_default();
        options.pairs = self.pairs.as_ref().map(|source| names.pairs(source)).transpose()?;
        Ok(())
    }
}
