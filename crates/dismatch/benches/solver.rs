//! Time to the first solution for the tuned encoding, the paper's literal one and the rules engine.
//!
//! All three get the same problem, with the terminology unfolded into it as the UEL solver does.

#[path = "support/measure.rs"]
mod measure;

use std::error::Error;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use clap::Parser;
use dismatch_el::{Axiom, ClassId, RoleId, Statement, Stop, TermId, Terms};
use dismatch_owl::{LoadOptions, Names, Ontology, Source};
use dismatch_solver::{Engine, NoOntology, Options, Problem, solve, solve_literally};
use fastrand::Rng;

const TIME_LIMIT: Duration = Duration::from_secs(20);
/// Beyond this many atoms the literal encoding needs several gigabytes, and is not run.
const MOST_LITERAL_ATOMS: usize = 260;

#[derive(Parser)]
struct Arguments {
    /// A folder of problems, each a folder with ontology.ofn, positive.ofn, negative.ofn and variables.txt
    problems: Option<PathBuf>,
    /// One measurement, in a process of its own
    #[arg(long, num_args = 2, hide = true)]
    one: Vec<String>,
    #[arg(long, hide = true)]
    bench: bool,
}

/// Two copies of a random tree of definitions. In one, some definitions are missing.
fn terminology(atoms: usize) -> (Terms, Problem) {
    let mut terms = Terms::new();
    let mut rng = Rng::with_seed(1);
    let mut problem = Problem::default();
    let nodes = atoms * 2 / 9;
    let name = |terms: &mut Terms, side: usize, node: usize| terms.class(ClassId::new(2 * node + side));
    for node in 0..nodes {
        let genus = terms.class(ClassId::new(2 * nodes + rng.usize(..nodes)));
        let children: Vec<_> = (3 * node + 1..nodes.min(3 * node + 4))
            .map(|child| (RoleId::new(rng.usize(..4)), child))
            .collect();
        let missing = (node > 0 && rng.u32(..8) == 0).then(|| rng.usize(..2));
        for side in 0..2 {
            problem.variables.push(ClassId::new(2 * node + side));
            let mut parts = vec![genus];
            for &(role, child) in &children {
                let filler = name(&mut terms, side, child);
                parts.push(terms.some(role, filler));
            }
            let definition = Statement::equivalent(name(&mut terms, side, node), terms.and(parts));
            if missing != Some(side) {
                problem.statements.push(definition);
            }
        }
    }
    problem.statements.push(Statement::equivalent(name(&mut terms, 0, 0), name(&mut terms, 1, 0)));
    (terms, problem)
}

/// Random 3-SAT at the hardest ratio, reduced to unification: each literal is a variable that is `True` or `False`.
fn three_sat(propositions: usize) -> (Terms, Problem) {
    let mut terms = Terms::new();
    let mut rng = Rng::with_seed(1);
    let role = RoleId::new(0);
    let variables: Vec<_> = (2..2 + 2 * propositions).map(ClassId::new).collect();
    let literals: Vec<_> = variables.iter().map(|&variable| terms.class(variable)).collect();
    let values = [0, 1].map(|index| terms.class(ClassId::new(index)));
    let mut both = |pair: &[TermId]| {
        let halves = [pair[0], pair[1]].map(|filler| terms.some(role, filler));
        terms.and(halves)
    };
    let mut statements: Vec<_> =
        literals.chunks(2).map(|pair| Statement::equivalent(both(pair), both(&values))).collect();
    for _ in 0..propositions * 426 / 100 {
        let clause = terms.and((0..3).map(|_| literals[rng.usize(..literals.len())]));
        statements.push(Statement::Subsumed(clause, values[0]));
    }
    (terms, Problem::new(variables, statements))
}

/// Every class with axioms becomes a variable; a primitive one equals its parents and a new constant.
fn unfolded(folder: &Path) -> Result<(Terms, Problem), dismatch_owl::Error> {
    let mut ontology = Ontology::load(&[folder.join("ontology.ofn")], &LoadOptions::default())?;
    let mut names = Names::known(&mut ontology);
    let mut problem =
        Problem::new(names.variables(&Source::open(&folder.join("variables.txt"))?)?, Vec::new());
    for (file, negated) in [("positive.ofn", false), ("negative.ofn", true)] {
        problem.statements.extend(
            names
                .axioms_as_statements(&Source::open(&folder.join(file))?, negated)?
                .into_iter()
                .map(|line| line.statement),
        );
    }
    names.finish();
    let mut terms = ontology.terms().clone();
    for class in ontology.classes() {
        let name = ontology.term(class);
        let mut parents = Vec::new();
        let mut definition = None;
        for axiom in ontology.axioms() {
            match axiom {
                &Axiom::SubClass(sub, sup) if sub == name => parents.push(sup),
                Axiom::Equivalent(members) if members.contains(&name) => {
                    definition = members.iter().copied().find(|&other| other != name)
                }
                _ => {}
            }
        }
        if problem.variables.contains(&class) {
            problem.statements.push(Statement::Subsumed(name, terms.and(parents)));
        } else if definition.is_some() || !parents.is_empty() {
            parents.push(terms.class(ClassId::new(ontology.concept_names().len() + class.index())));
            problem
                .statements
                .push(Statement::equivalent(name, definition.unwrap_or_else(|| terms.and(parents))));
            problem.variables.push(class);
        }
    }
    Ok((terms, problem))
}

fn problem_named(name: &str) -> Result<(Terms, Problem), Box<dyn Error>> {
    Ok(match name.split_once(' ') {
        Some(("terminology", atoms)) => terminology(atoms.parse()?),
        Some(("3-SAT", propositions)) => three_sat(propositions.parse()?),
        _ => unfolded(Path::new(name))?,
    })
}

/// Prints atoms, status and time to standard error.
fn run_one(name: &str, method: &str) -> Result<(), Box<dyn Error>> {
    let (mut terms, problem) = problem_named(name)?;
    let mut options = Options::default();
    options.stop = Stop::after(TIME_LIMIT);
    options.engine = if method == "rules" { Engine::Rules } else { Engine::Sat };
    let first = &mut |_: &mut Terms, _| ControlFlow::Break(());
    let outcome = match method {
        "literal" => solve_literally(&mut terms, &problem, &options, first),
        _ => solve(&mut terms, &problem, &mut NoOntology, &options, first),
    };
    let time = if outcome.interrupted {
        format!("over {TIME_LIMIT:?}")
    } else {
        format!("{:.1} ms", outcome.stats.total_time.as_secs_f64() * 1e3)
    };
    eprint!("{}\t{:?}\t{time}", outcome.stats.atoms, outcome.status);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    if let [name, method] = &arguments.one[..] {
        return run_one(name, method);
    }
    let folders =
        arguments.problems.iter().flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
    let mut names: Vec<_> =
        folders.filter(|path| path.is_dir()).map(|path| path.display().to_string()).collect();
    names.sort();
    names.extend([100, 200, 500, 1000, 5000].map(|atoms| format!("terminology {atoms}")));
    names.extend([25, 50, 100, 200].map(|propositions| format!("3-SAT {propositions}")));
    println!("| problem | atoms | status | tuned | rules | literal |\n|---|---|---|---|---|---|");
    for name in names {
        let run = |method: &str| {
            measure::median(1, Command::new(std::env::current_exe()?).args(["--one", &name, method]))
        };
        let field = |run: &measure::Measure, at: usize| {
            run.stderr.split('\t').nth(at).map_or_else(|| run.to_string(), String::from)
        };
        let cell = |run: &measure::Measure| format!("{}, {:.0} MB", field(run, 2), run.megabytes);
        let tuned = run("tuned")?;
        let literal = if field(&tuned, 0).parse::<usize>()? <= MOST_LITERAL_ATOMS {
            cell(&run("literal")?)
        } else {
            "not run".into()
        };
        let short = name.rsplit('/').next().unwrap_or_default();
        println!(
            "| {short} | {} | {} | {} | {} | {literal} |",
            field(&tuned, 0),
            field(&tuned, 1),
            cell(&tuned),
            cell(&run("rules")?)
        );
    }
    Ok(())
}
