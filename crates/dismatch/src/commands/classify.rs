//! `dismatch classify`

use std::time::Instant;

use dismatch_check::Hierarchy;
use dismatch_owl::Error;
use dismatch_report::{Format, write_hierarchy};

use super::{check_one_standard_input, files_of, load};
use crate::arguments::Classify;
use crate::arguments::values::is_for_classify;
use crate::output::{self, Destination};
use crate::{Exit, terminal};

pub(crate) fn run(arguments: &Classify) -> Result<Exit, Error> {
    check_one_standard_input(&arguments.inputs)?;
    let started = Instant::now();
    let budget = arguments.loading.budget();
    let destination = Destination::new(arguments.output.clone(), arguments.format, is_for_classify)?;
    let mut loading = arguments.loading.options();
    loading.logic_only = destination.format == Format::Closure;
    let ontology = load(&arguments.inputs, &loading)?;
    output::check_distinct(&destination.path, files_of(ontology))?;
    let ignored: usize = ontology.ignored().values().sum();
    if loading.logic_only && ignored > 0 {
        terminal::warn(&[format!(
            "axioms outside the supported logic: {ignored}; the text and JSON formats list their kinds"
        )]);
    }
    let loaded = started.elapsed();
    let spinner = terminal::spinner("Reasoning");
    let hierarchy = Hierarchy::of(ontology, &budget);
    drop(spinner);
    if arguments.stats {
        terminal::say(format!(
            "load {:.3} s\nclassify {:.3} s",
            loaded.as_secs_f64(),
            (started.elapsed() - loaded).as_secs_f64()
        ));
    }
    match hierarchy {
        Ok(hierarchy) => {
            output::stage(destination.path.as_deref(), |out| {
                write_hierarchy(out, &hierarchy, destination.format)
            })?
            .commit()?;
            Ok(Exit::Success)
        }
        Err(cause) => {
            terminal::error(
                &Error::new("classify", format!("{cause}, so there is no hierarchy"))
                    .with_help("raise --max-facts or --timeout"),
            );
            Ok(Exit::OutOfBudget)
        }
    }
}
