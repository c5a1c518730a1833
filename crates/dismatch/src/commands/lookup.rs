//! `dismatch lookup`

use std::path::Path;

use dismatch_check::{Existence, lookup};
use dismatch_owl::{Error, Expression, Names, Request, Requests, Source};
use dismatch_report::{Format, Settings, lookup_summary, write_lookup};

use super::{check_one_standard_input, files_of, load};
use crate::arguments::lookup::{Lookup, is_for_lookup};
use crate::output::{self, Destination};
use crate::settings::{self, Lists};
use crate::{Exit, discover, terminal};

pub(crate) fn run(arguments: &Lookup) -> Result<Exit, Error> {
    let mut selection = arguments.selection();
    let mut extras = settings::complete(&mut selection, false)?;
    extras.loading.against = discover::files(&arguments.against)?;
    let lists = [&arguments.terms, &selection.constraints];
    let given = selection.inputs.iter().chain(&arguments.against).chain(&selection.vocabularies);
    check_one_standard_input(given.chain(lists.into_iter().flatten()))?;
    let destination = Destination::new(arguments.output.clone(), arguments.format, is_for_lookup)?;
    let requests = requests(arguments)?;
    terminal::warn(&requests.warnings);
    let mut options = settings::options(&selection);
    let constraints = Lists::open(&selection)?;

    let ontology = load(&selection.inputs, &extras.loading)?;
    let read = lists.into_iter().chain([&extras.path, &selection.loading.catalog]).flatten().cloned();
    output::check_distinct(&destination.path, files_of(ontology).chain(read))?;
    let mut names = Names::known(ontology);
    constraints.read(&mut names, &mut options)?;
    terminal::warn(&names.finish());
    let requested = ontology.add_requests(&requests.rows)?;
    let spinner = terminal::spinner("Searching");
    let report = lookup(ontology, &requested, &options);
    drop(spinner);
    let report = match report {
        Ok(report) => report,
        Err(cause) => {
            terminal::say(format!("Nothing was looked up, because {cause}."));
            return Ok(Exit::OutOfBudget);
        }
    };

    let mut settings = Settings::default();
    settings.verbose = arguments.verbose;
    settings.colour = destination.has_colour();
    output::stage(destination.path.as_deref(), |out| {
        write_lookup(out, &report, &requests, destination.format, &settings)
    })?
    .commit()?;
    if destination.path.is_some() || destination.format != Format::Text {
        terminal::warn(&Vec::from_iter(
            report.terms.iter().flat_map(|term| &term.problems).chain(&report.warnings),
        ));
        terminal::say(lookup_summary(&report));
    }
    Ok(if report.terms.iter().any(|term| term.verdict == Existence::Exists) {
        Exit::Failure
    } else if report.complete {
        Exit::Success
    } else {
        Exit::OutOfBudget
    })
}

fn requests(arguments: &Lookup) -> Result<Requests, Error> {
    if let Some(path) = &arguments.terms {
        return Requests::read(&Source::open(path)?);
    }
    let label = arguments.label.clone().unwrap_or_default();
    if label.trim().is_empty() {
        return Err(Error::new("lookup", "the label is empty")
            .with_help("give the name of the term that you are looking for"));
    }
    // With a configuration, nothing else would show that the label was forgotten.
    if label.contains(['.', '/']) && Path::new(&label).is_file() {
        return Err(Error::new(label, "this is a file, and stands where the label should")
            .with_help("give the label first, or look a whole file of terms up with --terms"));
    }
    Ok(Requests::one(Request {
        label,
        synonyms: arguments.synonyms.clone(),
        text: arguments.text.clone(),
        parents: arguments.parents.iter().map(|parent| Expression::new("--parent", parent)).collect(),
        definition: arguments
            .definition
            .iter()
            .map(|definition| Expression::new("--definition", definition))
            .collect(),
        row: None,
    }))
}
