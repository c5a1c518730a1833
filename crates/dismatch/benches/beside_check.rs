//! Times `define`, `lookup`, `fix` and the costly options of `check` beside a plain check of the same ontology.
//!
//! usage: beside_check ONTOLOGY [MERGES]
//!
//! The ontology is a single file that `dismatch fix` can edit. MERGES is a table with a heading, in which each row
//! starts with a loser and its survivor.

#[path = "support/measure.rs"]
mod measure;
#[path = "support/program.rs"]
mod program;

use std::error::Error;
use std::process::Command;

use dismatch_owl::{LoadOptions, Ontology};
use measure::median;

const ROUNDS: usize = 9;
const TERMS: usize = 1000;
const COMMANDS: [&str; 9] = [
    "check --format json",
    "check --format json --top 500",
    "check --format json --min-score 0.25",
    "define --format json",
    "define --format json --top 500",
    "lookup --format json membrane",
    "lookup --format json --terms terms.txt",
    "check --format json --since HEAD",
    "fix --rule redundant-subclass-axiom --diff",
];

/// A name for the command that makes a table's merges, and its words.
fn merges(table: &str) -> (String, String) {
    let rows = table.lines().skip(1).map(|row| row.split('\t').take(2).collect::<Vec<_>>().join(" "));
    let options: Vec<_> = rows.map(|pair| format!("--merge {pair}")).collect();
    (format!("fix --diff with {} merges", options.len()), format!("fix --diff {}", options.join(" ")))
}

/// Labels from all over the ontology, each with its first word moved to its end, so that few of them exist.
fn terms(ontology: &Ontology) -> String {
    let labels: Vec<_> = ontology.classes().map(|class| ontology.class(class).label()).collect();
    let spread = labels.iter().step_by((labels.len() / TERMS).max(1)).take(TERMS);
    let each = spread.map(|label| match label.split_once(' ') {
        Some((first, rest)) => format!("{rest} {first}\n"),
        None => format!("{label}\n"),
    });
    each.collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let Some(path) = paths.next() else { return Ok(()) };
    let mut commands = Vec::from(COMMANDS.map(|words| (words.to_owned(), words.to_owned())));
    if let Some(table) = paths.next() {
        commands.push(merges(&std::fs::read_to_string(table)?));
    }
    let scratch = tempfile::tempdir()?;
    let text = std::fs::read(path)?;
    let command = |program: &str, words: &str| {
        let mut command = Command::new(program);
        command.args(words.split(' ')).current_dir(scratch.path());
        command
    };
    let dismatch = &*program::path();
    let file = scratch.path().join("ontology");
    // The change that is timed brings the redundant axioms back.
    std::fs::write(&file, &text)?;
    let ontology = Ontology::load(std::slice::from_ref(&file), &LoadOptions::default())?;
    std::fs::write(scratch.path().join("terms.txt"), terms(&ontology))?;
    for (program, words) in [
        (dismatch, "fix ontology --no-config --rule redundant-subclass-axiom"),
        ("git", "init"),
        ("git", "add ontology"),
        ("git", "-c user.name=bench -c user.email=bench@example.org commit -m earlier"),
    ] {
        let output = command(program, words).output()?;
        if !matches!(output.status.code(), Some(0 | 1)) {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
    }
    std::fs::write(&file, &text)?;
    let mut runs: Vec<_> = commands.iter().map(|_| Vec::new()).collect();
    // In turns, so that a slow spell of the machine meets all alike.
    for _ in 0..ROUNDS {
        for ((_, words), runs) in commands.iter().zip(&mut runs) {
            runs.push(median(1, &mut command(dismatch, &format!("{words} ontology --no-config")))?);
        }
    }
    runs.iter_mut().for_each(|runs| runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds)));
    println!("| command | median | ÷ check |\n|---|---|---|");
    for ((name, _), own) in commands.iter().zip(&runs) {
        println!(
            "| `{name}` | {} | {:.2} |",
            own[ROUNDS / 2],
            own[ROUNDS / 2].seconds / runs[0][ROUNDS / 2].seconds
        );
    }
    Ok(())
}
