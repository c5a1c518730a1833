//! How `check`, `define` and `check --against` grow with the ontology, and how `check` copes with awkward shapes.

#[path = "support/generate.rs"]
mod generate;
#[path = "support/measure.rs"]
mod measure;
#[path = "support/program.rs"]
mod program;

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Parser;
use measure::median;

type Generator = fn(usize, u64) -> String;

const SHAPES: [(&str, Generator); 2] = [("GO", generate::like_go), ("SNOMED", generate::like_snomed)];

const CHECK: &str = "check {}.ofn";
const DEFINE: &str = "define {}-less.ofn";
const COMPARE: &str = "check {}-mine.ofn --against {}-theirs.ofn";

/// A title, the start of the files' names, and the commands to time on them.
const ROWS: [(&str, &str, &[&str]); 3] = [
    ("many conflicts", "clashes", &[DEFINE, COMPARE]),
    ("like GO", "GO", &[CHECK, DEFINE, COMPARE]),
    ("like SNOMED", "SNOMED", &[CHECK, DEFINE, COMPARE]),
];

#[derive(Parser)]
struct Arguments {
    /// The smaller size, in classes. The larger one is ten times that
    #[arg(long, default_value_t = 50_000)]
    classes: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The median of this many runs is reported
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Only write the ontologies, into this folder
    #[arg(long)]
    write: Option<PathBuf>,
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let Some(folder) = &arguments.write else {
        // A child inherits its parent's peak memory, so the ontologies are made in another process.
        Command::new(std::env::current_exe()?)
            .args(std::env::args().skip(1))
            .arg("--write")
            .arg(scratch.path())
            .status()?;
        return report(&arguments, scratch.path());
    };
    let small = arguments.classes;
    let seed = arguments.seed;
    for classes in [small, 10 * small] {
        for (shape, like) in SHAPES {
            let whole = like(classes, seed);
            let half = like(classes / 2, seed);
            std::fs::write(
                folder.join(format!("{shape}-{classes}-less.ofn")),
                generate::less_defined(&whole),
            )?;
            std::fs::write(folder.join(format!("{shape}-{classes}.ofn")), whole)?;
            std::fs::write(
                folder.join(format!("{shape}-{classes}-theirs.ofn")),
                generate::counterpart(&half),
            )?;
            std::fs::write(folder.join(format!("{shape}-{classes}-mine.ofn")), half)?;
        }
        let [mine, theirs] = generate::clashing_matches(classes);
        std::fs::write(folder.join(format!("clashes-{classes}-mine.ofn")), mine)?;
        std::fs::write(folder.join(format!("clashes-{classes}-theirs.ofn")), theirs)?;
        std::fs::write(
            folder.join(format!("clashes-{classes}-less.ofn")),
            generate::clashing_definitions(classes),
        )?;
    }
    Ok(generate::awkward(2 * small)
        .into_iter()
        .try_for_each(|(name, text)| std::fs::write(folder.join(format!("{name}.ofn")), text))?)
}

fn dismatch(folder: &Path) -> Command {
    let mut command = Command::new(program::path());
    command.current_dir(folder);
    command
}

fn subsumptions(folder: &Path, file: &str) -> Result<f64, Box<dyn Error>> {
    let mut child =
        dismatch(folder).args(["classify", "--format", "closure", file]).stdout(Stdio::piped()).spawn()?;
    let count = BufReader::new(child.stdout.take().ok_or("no output")?).split(b'\n').count();
    child.wait()?;
    Ok(count as f64)
}

fn report(arguments: &Arguments, folder: &Path) -> Result<(), Box<dyn Error>> {
    let run = |words: &[String], runs| {
        median(runs, dismatch(folder).args(words).args(["--no-config", "--format", "json"]))
    };
    let sizes = [arguments.classes, 10 * arguments.classes];
    println!(
        "| shape | command | {} classes | {} classes | subsumptions grow | time grows | memory grows |\n|---|---|---|---|---|---|---|",
        sizes[0], sizes[1]
    );
    for (title, shape, commands) in ROWS {
        for command in commands {
            let [small, large] = sizes.map(|classes| {
                let words = command.split(' ').map(|word| word.replace("{}", &format!("{shape}-{classes}")));
                let words: Vec<_> = words.collect();
                Ok::<_, Box<dyn Error>>((run(&words, arguments.runs)?, subsumptions(folder, &words[1])?))
            });
            let (small, few) = small?;
            let (large, many) = large?;
            let name = command.split(' ').filter(|word| !word.contains("{}")).collect::<Vec<_>>().join(" ");
            println!(
                "| {title} | `{name}` | {small} | {large} | {:.1} | {:.1} | {:.1} |",
                many / few,
                large.seconds / small.seconds,
                large.megabytes / small.megabytes
            );
        }
    }
    println!("\n| shape | check |\n|---|---|");
    for (name, _) in generate::awkward(0) {
        println!("| {name} | {} |", run(&["check".into(), format!("{name}.ofn")], 1)?);
    }
    Ok(())
}
