//! The `dismatch` command.

mod arguments;
mod baseline_file;
mod commands;
mod config;
mod discover;
mod git;
mod next_step;
mod output;
mod paths;
mod project;
mod repairs;
mod review;
mod settings;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use dismatch_owl::Error;

use crate::arguments::{Arguments, Command};
use crate::commands::check::Task;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// How a run ended.
#[derive(Clone, Copy)]
enum Exit {
    /// Clean, or solvable.
    Success = 0,
    /// Findings that fail the build, a term that exists, or no solution.
    Failure = 1,
    BadInput = 2,
    OutOfBudget = 3,
}

fn main() -> ExitCode {
    let exit = run(Arguments::parse()).unwrap_or_else(|error| {
        terminal::error(&error);
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

fn run(arguments: Arguments) -> Result<Exit, Error> {
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|cause| Error::new("--threads", cause.to_string()))?;
    }
    match arguments.command {
        Command::Check(arguments) => commands::check::run(*arguments, Task::Check),
        Command::Define(arguments) => commands::check::run(*arguments, Task::Define),
        Command::Lookup(arguments) => commands::lookup::run(&arguments),
        Command::Review(arguments) => review::run(&arguments),
        Command::Fix(arguments) => commands::fix::run(&arguments),
        Command::Solve(arguments) => commands::solve::run(&arguments),
        Command::Classify(arguments) => commands::classify::run(&arguments),
        Command::Init(arguments) => commands::init::run(&arguments),
        Command::Explain { rule } => commands::manuals::explain(rule),
        Command::Schema { command } => commands::manuals::schema(command),
        Command::Completions { shell } => commands::manuals::completions(shell),
        Command::Man { directory } => commands::manuals::man_pages(&directory),
    }
}
