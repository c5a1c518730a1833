//! What to run after a check, as a command that can be pasted.

use std::path::Path;

use clap::CommandFactory;
use clap::parser::ValueSource;
use dismatch_check::{Report, Rule};

use crate::arguments::Arguments;
use crate::repairs::jobs::asks_for_fix;

/// These say how one run reports, and the next would write over its files or hide its findings.
const ONLY_FOR_THIS_RUN: [&str; 5] = ["formats", "outputs", "since", "update_baseline", "verbose"];

/// The command `dismatch NAME` with those of this run's arguments that it takes too.
fn with_same_arguments(name: &str) -> Option<String> {
    let mut program = Arguments::command();
    let matches = program.try_get_matches_from_mut(std::env::args_os()).ok()?;
    let (_, given) = matches.subcommand()?;
    let mut words = vec!["dismatch".to_owned(), name.to_owned()];
    let mut arguments: Vec<_> = program.find_subcommand(name)?.get_arguments().collect();
    arguments.sort_by_key(|argument| !argument.is_positional());
    for argument in arguments {
        let id = argument.get_id().as_str();
        let is_given =
            given.try_contains_id(id).is_ok() && given.value_source(id) == Some(ValueSource::CommandLine);
        if !is_given || ONLY_FOR_THIS_RUN.contains(&id) {
            continue;
        }
        for value in given.get_raw(id)? {
            words.extend(argument.get_long().map(|long| format!("--{long}")));
            if argument.get_action().takes_values() {
                words.push(quoted(value.to_str()?)?);
            }
        }
    }
    Some(words.join(" "))
}

/// There is no way to paste standard input, or a word that a terminal would act on.
fn quoted(word: &str) -> Option<String> {
    if Path::new(word) == Path::new("-") || word.contains(char::is_control) {
        return None;
    }
    let is_plain = |c: char| c.is_alphanumeric() || "/._-=:,+@".contains(c) || cfg!(windows) && c == '\\';
    if !word.is_empty() && word.chars().all(is_plain) {
        Some(word.to_owned())
    } else if cfg!(windows) {
        Some(format!("\"{word}\""))
    } else {
        shlex::try_quote(word).ok().map(String::from)
    }
}

fn advice(purpose: &str, command: &str) -> String {
    format!("\nNext, {purpose}:\n  {command}")
}

pub(crate) fn after_check(report: &Report) -> Option<String> {
    let is_comparison = !report.ontology.against.is_empty();
    if !report.findings.is_empty() {
        let what = if is_comparison { "matches" } else { "findings" };
        Some(advice(&format!("go through the {what} in your browser"), &with_same_arguments("review")?))
    } else if is_comparison {
        None
    } else if report.suppressed.iter().any(asks_for_fix) {
        Some(advice("make the fixes that you have accepted", &with_same_arguments("fix")?))
    } else if report.is_complete() && report.listed_pairs.is_empty() {
        Some(advice("see which classes could be given a logical definition", &with_same_arguments("define")?))
    } else {
        None
    }
}

pub(crate) fn after_define(report: &Report) -> Option<String> {
    let mut definitions = report.suppressed.iter().filter(|entry| entry.rule == Rule::DefinableClass.name());
    if !report.findings.is_empty() {
        let command = with_same_arguments("review")? + " --definitions";
        Some(advice("go through the definitions in your browser", &command))
    } else if definitions.any(asks_for_fix) {
        Some(advice("add the definitions that you have accepted", &with_same_arguments("fix")?))
    } else {
        Some(advice("look for duplicates", &with_same_arguments("check")?))
    }
}
