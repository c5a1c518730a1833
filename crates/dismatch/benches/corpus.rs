//! Whole-process time and memory of `classify` and `check` on a folder of ontologies, beside a peer's.

#[path = "support/measure.rs"]
mod measure;
#[path = "support/program.rs"]
mod program;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Parser;
use measure::{Measure, median};

const EXTENSIONS: [&str; 8] = ["owl", "obo", "ofn", "omn", "owx", "ttl", "nt", "gz"];

#[derive(Parser)]
struct Arguments {
    /// Ontologies, or folders of them. An Ontology Development Kit folder stands for its edit file
    #[arg(default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ontologies"))]
    paths: Vec<PathBuf>,
    /// A command that is given each ontology's path as its last argument
    #[arg(long)]
    peer: Option<String>,
    /// The median of this many runs is reported
    #[arg(long, default_value_t = 3)]
    runs: usize,
    #[arg(long, hide = true)]
    bench: bool,
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn ontologies(path: &Path, is_given: bool) -> Vec<PathBuf> {
    let mut edit_files = entries(&path.join("src/ontology"));
    edit_files.retain(|file| file.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with("-edit")));
    if path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known)) {
        vec![path.to_owned()]
    } else if edit_files.is_empty() && is_given {
        entries(path).iter().flat_map(|inner| ontologies(inner, false)).collect()
    } else {
        edit_files
    }
}

/// The seconds on a `classify 0.25 s` line of standard error.
fn reasoning_time(run: &Measure) -> Option<f64> {
    run.stderr.lines().find_map(|line| line.strip_prefix("classify ")?.strip_suffix(" s")?.parse().ok())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let peer = arguments.peer.as_deref().and_then(shlex::split).filter(|words| !words.is_empty());
    println!(
        "| ontology | classify | check | peer | peer ÷ classify | peer ÷ check | reasoning alone |\n|---|---|---|---|---|---|---|"
    );
    for path in arguments.paths.iter().flat_map(|path| ontologies(path, true)) {
        let ours = |words: &[&str]| {
            median(
                arguments.runs,
                Command::new(program::path()).args(words).arg("--ignore-missing-imports").arg(&path),
            )
        };
        let classify = ours(&["classify", "--format", "closure", "--stats"])?;
        let check = ours(&["check", "--no-config", "--format", "json"])?;
        print!("| {} | {classify} | {check} |", path.file_name().unwrap_or_default().display());
        let theirs = peer
            .as_ref()
            .map(|words| median(arguments.runs, Command::new(&words[0]).args(&words[1..]).arg(&path)))
            .transpose()?;
        match theirs {
            Some(theirs) if theirs.status == Some(0) => {
                let reasoning = reasoning_time(&classify).zip(reasoning_time(&theirs));
                let reasoning = reasoning
                    .map(|(ours, theirs)| format!("{ours:.3} s against {theirs:.2} s"))
                    .unwrap_or_default();
                println!(
                    " {theirs} | {:.1} | {:.1} | {reasoning} |",
                    theirs.seconds / classify.seconds,
                    theirs.seconds / check.seconds
                );
            }
            Some(_) => println!(" failed | | | |"),
            None => println!(" | | | |"),
        }
    }
    Ok(())
}
