//! How `check` grows with the ontology, and how it copes with awkward shapes.

#[path = "support/generate.rs"]
mod generate;
#[path = "support/measure.rs"]
mod measure;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use measure::median;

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
    let (small, seed) = (arguments.classes, arguments.seed);
    for classes in [small, 10 * small] {
        std::fs::write(folder.join(format!("GO-{classes}.ofn")), generate::like_go(classes, seed))?;
        std::fs::write(folder.join(format!("SNOMED-{classes}.ofn")), generate::like_snomed(classes, seed))?;
    }
    Ok(generate::awkward(2 * small)
        .into_iter()
        .try_for_each(|(name, text)| std::fs::write(folder.join(format!("{name}.ofn")), text))?)
}

fn report(arguments: &Arguments, folder: &std::path::Path) -> Result<(), Box<dyn Error>> {
    let check = |name: &str, runs| {
        let path = folder.join(format!("{name}.ofn"));
        median(
            runs,
            Command::new(env!("CARGO_BIN_EXE_dismatch"))
                .args(["check", "--no-config", "--format", "json"])
                .arg(path),
        )
    };
    let sizes = [arguments.classes, 10 * arguments.classes];
    println!(
        "| shape | {} classes | {} classes | time grows | memory grows |\n|---|---|---|---|---|",
        sizes[0], sizes[1]
    );
    for shape in ["GO", "SNOMED"] {
        let [small, large] = sizes.map(|classes| check(&format!("{shape}-{classes}"), arguments.runs));
        let (small, large) = (small?, large?);
        println!(
            "| like {shape} | {small} | {large} | {:.1} | {:.1} |",
            large.seconds / small.seconds,
            large.megabytes / small.megabytes
        );
    }
    println!("\n| shape | check |\n|---|---|");
    for (name, _) in generate::awkward(0) {
        println!("| {name} | {} |", check(name, 1)?);
    }
    Ok(())
}
