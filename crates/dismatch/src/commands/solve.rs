//! `dismatch solve`

use std::ops::ControlFlow;

use dismatch_check::{Answer, SolveOptions, Status, dimacs, solve};
use dismatch_owl::{Error, Names, Ontology};
use dismatch_report::{Format, Settings, SolutionWriter};

use super::{check_one_standard_input, files_of, load, open};
use crate::arguments::Solve;
use crate::arguments::values::{Engine, Solutions, is_for_solve};
use crate::output::{self, Destination};
use crate::{Exit, terminal};

pub(crate) fn run(arguments: &Solve) -> Result<Exit, Error> {
    if arguments.solutions == Solutions::All && arguments.solving.engine == Some(Engine::Rules) {
        let message = "the rules engine finds the most general solutions, and cannot list every local one";
        return Err(Error::new("--solutions all", message).with_help("use --engine sat"));
    }
    let files = [
        &arguments.goal,
        &arguments.positive,
        &arguments.negative,
        &arguments.constraints,
        &arguments.variables,
    ];
    check_one_standard_input(arguments.inputs.iter().chain(files.into_iter().flatten()))?;
    let budget = arguments.loading.budget();
    let destination = Destination::new(arguments.output.clone(), arguments.format, is_for_solve)?;
    let mut loading = arguments.loading.options();
    loading.thing_alias.clone_from(&arguments.thing_alias);
    let ontology = load(&arguments.inputs, &loading)?;
    output::check_distinct(
        destination.path.iter().chain(&arguments.dimacs),
        files_of(ontology).chain(files.into_iter().flatten().cloned()),
    )?;
    let mut request = request(arguments, ontology)?;
    request.budget = budget;

    let stop = request.budget.stop.clone();
    let on_interrupt = move || if stop.is_due() { std::process::exit(130) } else { stop.request() };
    if let Err(cause) = ctrlc::set_handler(on_interrupt) {
        terminal::warn(&[format!("Ctrl-C will not leave a partial answer: {cause}")]);
    }
    if let Some(path) = &arguments.dimacs {
        match dimacs(ontology, &request) {
            Some(text) => output::write_text(Some(path), &text)?,
            None => {
                terminal::warn(&["a budget ran out before the encoding was complete, so it was not written"])
            }
        }
    }
    let Some(answer) = list(ontology, &request, arguments.limit, &destination)? else {
        return Ok(Exit::Success);
    };
    if arguments.stats {
        let stats = &answer.stats;
        let atoms = stats.atoms;
        let literals = stats.literals;
        let clauses = stats.clauses;
        let steps = stats.steps;
        terminal::say(format!("atoms: {atoms}\nliterals: {literals}\nclauses: {clauses}\nsteps: {steps}"));
        terminal::say(format!("SAT time: {:.3?}\ntotal time: {:.3?}", stats.sat_time, stats.total_time));
    }
    Ok(match answer.status {
        _ if answer.interrupted => Exit::OutOfBudget,
        Status::Solvable => Exit::Success,
        _ => Exit::Failure,
    })
}

fn request(arguments: &Solve, ontology: &mut Ontology) -> Result<SolveOptions, Error> {
    let mut names = if arguments.inputs.is_empty() { Names::open(ontology) } else { Names::known(ontology) };
    let mut statements = Vec::new();
    for (path, negated) in [(&arguments.positive, false), (&arguments.negative, true)] {
        statements.extend(
            open(path.as_ref())?
                .map(|source| names.axioms_as_statements(&source, negated))
                .transpose()?
                .into_iter()
                .flatten(),
        );
    }
    for pair in arguments.pair.chunks_exact(2) {
        statements.push(names.equivalence("--pair", &pair[0], &pair[1])?);
    }
    for path in [&arguments.goal, &arguments.constraints] {
        statements.extend(
            open(path.as_ref())?.map(|source| names.statements(&source)).transpose()?.into_iter().flatten(),
        );
    }
    let variables = open(arguments.variables.as_ref())?
        .map(|source| names.variables(&source))
        .transpose()?
        .unwrap_or_default();
    terminal::warn(&names.finish());
    if variables.is_empty() {
        terminal::warn(&["there are no variables, so the goal is only tested; name them with --variables"]);
    }
    let mut request = SolveOptions::new(variables, statements);
    request.engine = arguments.solving.engine.map_or(request.engine, Into::into);
    request.parents = arguments.solving.parents.map_or(request.parents, Into::into);
    request.local = arguments.local;
    request.max_steps = arguments.solving.max_steps;
    if arguments.solutions == Solutions::All {
        request.solutions = dismatch_check::Solutions::All;
    }
    Ok(request)
}

/// Gives no answer if the reader went away before the search began.
fn list(
    ontology: &Ontology,
    request: &SolveOptions,
    limit: usize,
    destination: &Destination,
) -> Result<Option<Answer>, Error> {
    let limit = if matches!(destination.format, Format::Owl(_)) { 1 } else { limit };
    let mut settings = Settings::default();
    settings.colour = destination.has_colour();
    let mut result = None;
    let staged = output::stage(destination.path.as_deref(), |out| {
        let mut writer = SolutionWriter::new(out, destination.format, &settings)?;
        let mut written = Ok(());
        let mut count = 0;
        let answer = result.insert(solve(ontology, request, &mut |solution| {
            written = writer.add(&solution);
            count += 1;
            if written.is_err() || count == limit {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        }));
        written.and_then(|()| writer.finish(answer))
    });
    staged?.commit().map(|()| result)
}
