//! Times `define` and `check --since` beside a plain check of the same ontology.
//!
//! usage: beside_check ONTOLOGY, a single file that `dismatch fix` can edit

#[path = "support/measure.rs"]
mod measure;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;

use measure::median;

const ROUNDS: usize = 9;
const COMMANDS: [&str; 3] = ["check", "define", "check --since HEAD"];

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from)
    else {
        return Ok(());
    };
    let (scratch, text) = (tempfile::tempdir()?, std::fs::read(path)?);
    let command = |program: &str, words: &str| {
        let mut command = Command::new(program);
        command.args(words.split(' ')).current_dir(scratch.path());
        command
    };
    let (dismatch, file) = (env!("CARGO_BIN_EXE_dismatch"), scratch.path().join("ontology"));
    // The change that is timed brings the redundant axioms back.
    std::fs::write(&file, &text)?;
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
    let mut runs = COMMANDS.map(|_| Vec::new());
    // In turns, so that a slow spell of the machine meets all alike.
    for _ in 0..ROUNDS {
        for (words, runs) in COMMANDS.iter().zip(&mut runs) {
            runs.push(median(
                1,
                &mut command(dismatch, &format!("{words} ontology --no-config --format json")),
            )?);
        }
    }
    runs.iter_mut().for_each(|runs| runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds)));
    println!("| command | median | ÷ check |\n|---|---|---|");
    for (words, own) in COMMANDS.iter().zip(&runs) {
        println!(
            "| `{words}` | {} | {:.2} |",
            own[ROUNDS / 2],
            own[ROUNDS / 2].seconds / runs[0][ROUNDS / 2].seconds
        );
    }
    Ok(())
}
